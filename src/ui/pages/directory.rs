//! Names for ships, coast stations and groups (Part 2 4.3.4).

use std::{path::PathBuf, sync::Arc};

use egui::{ScrollArea, Ui, vec2};

use super::footer::back;
use crate::{
    dsc::Mmsi,
    station::Request,
    store::{self, Contact, Directory},
    ui::{
        background_task::BackgroundTask,
        context::ScreenContext,
        page::Page,
        theme::{self, GAP, TEXT, TOUCH},
        widgets::{ButtonStyle, write_line},
    },
};

#[derive(Default)]
pub struct DirectoryPage {
    search: String,
    editing: Option<ContactEditor>,
    files: Option<ImportExport>,
}

#[derive(Default)]
struct ImportExport {
    path: String,
    import: Option<BackgroundTask<(Directory, usize)>>,
    /// What was imported has gone to the station.
    saved: bool,
    export: Option<BackgroundTask<PathBuf>>,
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
        cx.title(ui, &cx.text("page-directory"));
        if let Some(edit) = &mut self.editing {
            if edit.show(ui, cx) {
                self.editing = None;
            }
            return;
        }
        if let Some(files) = &mut self.files {
            if files.show(ui, cx) {
                self.files = None;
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
        let search = self.search.trim().to_lowercase();
        let fits = |contact: &&Contact| {
            search.is_empty()
                || contact.name.to_lowercase().contains(&search)
                || contact.mmsi.to_string().contains(&search)
        };
        let contacts: Vec<&Contact> = cx.view.directory.contacts().iter().filter(fits).collect();
        if contacts.is_empty() {
            return cx.muted_text(ui, &cx.text("nothing-here"));
        }
        ScrollArea::vertical()
            .id_salt("directory")
            .auto_shrink(false)
            .show_rows(ui, TOUCH, contacts.len(), |ui, rows| {
                for contact in &contacts[rows] {
                    let colours = (cx.tokens.button, cx.tokens.button_border);
                    let tile = cx.tile(ui, &contact.name, vec2(ui.available_width(), TOUCH), colours, |ui| {
                        ui.add_space(GAP - 1.0);
                        write_line(
                            ui,
                            &cx.station(&contact.mmsi.into()),
                            theme::regular(TEXT),
                            cx.tokens.text,
                        );
                    });
                    if tile.clicked() {
                        self.editing = Some(ContactEditor {
                            original: Some(contact.mmsi),
                            mmsi: contact.mmsi.to_string(),
                            name: contact.name.clone(),
                        });
                    }
                }
            });
    }
}

impl ContactEditor {
    /// True when it is done with.
    fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) -> bool {
        let contact = self.mmsi.parse().ok().and_then(|mmsi| Contact::new(mmsi, &self.name));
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
                cx.request(Request::SaveDirectory(directory));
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

impl ImportExport {
    /// True when it is done with.
    fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) -> bool {
        let mut done = false;
        cx.footer(ui, "files", |ui| {
            done = cx.button(ui, "back");
            let (directory, typed) = (Arc::clone(&cx.view.directory), self.path.trim());
            if cx
                .styled_button(ui, &cx.text("directory-import"), ButtonStyle::Plain, !typed.is_empty())
                .clicked()
            {
                let (path, mut directory) = (cx.data_folder.join(typed), Directory::clone(&directory));
                self.import = Some(BackgroundTask::start(move || {
                    directory.import(&path).map(|count| (directory, count))
                }));
                self.saved = false;
            } else if cx.button(ui, "directory-export") {
                // Under a new name, so that no file of the operator's is overwritten.
                let path = cx
                    .data_folder
                    .join(format!("directory-{}.csv", cx.now.utc.format("%Y%m%d-%H%M%S")));
                self.export = Some(BackgroundTask::start(move || {
                    store::replace(&path, &directory.to_csv()).map(|()| path)
                }));
            }
        });
        cx.scrolled(ui, "files", |ui| {
            cx.form_row(ui, "form-file", |ui| cx.text_box(ui, "form-file", &mut self.path));
            cx.muted_text(ui, &cx.text("directory-file-hint"));
            if let Some((directory, count)) = self.import.as_ref().and_then(|import| import.show(ui, cx)) {
                if !std::mem::replace(&mut self.saved, true) {
                    cx.request(Request::SaveDirectory(directory.clone()));
                }
                cx.body(ui, &cx.fill("directory-imported", &[("count", &count.to_string())]));
            }
            if let Some(path) = self.export.as_ref().and_then(|export| export.show(ui, cx)) {
                cx.body(ui, &cx.fill("exported-to", &[("path", &path.display().to_string())]));
            }
        });
        done
    }
}
