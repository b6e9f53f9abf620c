//! Names for ships, coast stations and groups (Part 2 4.3.4).

mod files;

use std::sync::Arc;

use egui::{ScrollArea, Ui, vec2};

use self::files::ImportExport;
use super::footer::back;
use crate::{
    dsc::Mmsi,
    station::Request,
    store::{Contact, Directory},
    ui::{
        context::ScreenContext,
        directory_search::DirectorySearch,
        page::Page,
        theme::{self, GAP, TEXT, TOUCH},
        widgets::{ButtonStyle, write_line},
    },
};

#[derive(Default)]
pub struct DirectoryPage {
    search: String,
    results: DirectorySearch,
    editing: Option<ContactEditor>,
    files: Option<ImportExport>,
}

#[derive(Default)]
struct ContactEditor {
    /// `None` for a new entry.
    original: Option<Mmsi>,
    mmsi: String,
    name: String,
}

impl DirectoryPage {
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        if let Some(files) = &mut self.files {
            if files.show(ui, cx) {
                self.files = None;
            }
            return;
        }
        cx.title(ui, &cx.text("page-directory"));
        if let Some(edit) = &mut self.editing {
            if edit.show(ui, cx) {
                self.editing = None;
            }
            return;
        }
        cx.footer(ui, "directory", |ui| {
            back(ui, cx);
            if cx.button(ui, "directory-add") {
                self.editing = Some(ContactEditor::default());
            }
            if cx.button(ui, "directory-files") {
                self.files = Some(ImportExport::default());
            }
        });
        cx.text_box(ui, "form-search", &mut self.search);
        let finished = self.results.advance(ui, &cx.view.directory, &self.search);
        let contacts = &self.results.found;
        if finished && contacts.is_empty() {
            return cx.muted_text(ui, &cx.text("nothing-here"));
        }
        ScrollArea::vertical()
            .id_salt("directory")
            .auto_shrink(false)
            .show_rows(ui, TOUCH, contacts.len(), |ui, rows| {
                for &mmsi in &contacts[rows] {
                    let name = cx.short_name(mmsi);
                    let colours = (cx.tokens.button, cx.tokens.button_border);
                    let tile = cx.tile(ui, &name, vec2(ui.available_width(), TOUCH), colours, |ui| {
                        ui.add_space(GAP - 1.0);
                        write_line(ui, &cx.station(&mmsi.into()), theme::regular(TEXT), cx.tokens.text);
                    });
                    if tile.clicked() {
                        self.editing = Some(ContactEditor {
                            original: Some(mmsi),
                            mmsi: mmsi.to_string(),
                            name,
                        });
                    }
                }
            });
    }
}

impl ContactEditor {
    /// True when it is done with.
    fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) -> bool {
        let contact = self
            .mmsi
            .parse()
            .ok()
            .and_then(|mmsi| Contact::new(mmsi, &self.name).ok());
        let mut done = false;
        cx.footer(ui, "contact", |ui| {
            done = cx.button(ui, "back");
            let save = cx
                .styled_button(ui, &cx.text("directory-save"), ButtonStyle::Plain, contact.is_some())
                .clicked();
            if let Some(original) = self.original
                && cx.button(ui, "directory-call")
            {
                cx.open_page(Page::CallTo(original));
            }
            if save || (self.original.is_some() && cx.button(ui, "directory-remove")) {
                let mut directory = Directory::clone(&cx.view.directory);
                if let Some(original) = self.original {
                    directory.remove(original);
                }
                if save && let Some(contact) = contact {
                    directory.put(contact);
                }
                cx.request(Request::SaveDirectory(Arc::new(directory)));
                done = true;
            }
        });
        cx.scrolled(ui, "contact", |ui| {
            cx.form_row(ui, "form-name", |ui| cx.text_box(ui, "form-name", &mut self.name));
            if let Ok(Some(mmsi)) = cx.entry::<Mmsi>(ui, "form-contact-mmsi", &mut self.mmsi) {
                cx.details(ui, &[("fact-read-as", cx.station(&mmsi.into()))]);
            }
        });
        done
    }
}
