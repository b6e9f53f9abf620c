//! Names for ships, coast stations and groups (Part 2 4.3.4).

use std::{path::PathBuf, sync::Arc};

use egui::{ScrollArea, Ui, vec2};

use super::footer::back;
use crate::ui::page::Page;
use crate::{
    dsc::Mmsi,
    station::Request,
    store::{self, Contact, Directory},
    ui::{
        background_task::BackgroundTask,
        scene::Scene,
        theme::{self, GAP, TEXT, TOUCH},
        widgets::{Look, write_line},
    },
};

#[derive(Default)]
pub struct Form {
    search: String,
    editing: Option<Edit>,
    files: Option<Files>,
}

#[derive(Default)]
struct Files {
    path: String,
    import: Option<BackgroundTask<(Directory, usize)>>,
    /// What was imported has gone to the station.
    saved: bool,
    export: Option<BackgroundTask<PathBuf>>,
}

#[derive(Default)]
struct Edit {
    /// `None` for a new entry.
    original: Option<Mmsi>,
    mmsi: String,
    name: String,
}

impl Form {
    pub fn show(&mut self, ui: &mut Ui, scene: &Scene) {
        scene.title(ui, &scene.text("page-directory"));
        if let Some(edit) = &mut self.editing {
            if edit.show(ui, scene) {
                self.editing = None;
            }
            return;
        }
        if let Some(files) = &mut self.files {
            if files.show(ui, scene) {
                self.files = None;
            }
            return;
        }
        scene.footer(ui, "directory", |ui| {
            back(ui, scene);
            if scene.button(ui, "directory-add") {
                self.editing = Some(Edit::default());
            }
            if scene.button(ui, "directory-files") {
                self.files = Some(Files::default());
            }
        });
        scene.text_box(ui, "form-search", &mut self.search);
        let search = self.search.trim().to_lowercase();
        let fits = |contact: &&Contact| {
            search.is_empty()
                || contact.name.to_lowercase().contains(&search)
                || contact.mmsi.to_string().contains(&search)
        };
        let contacts: Vec<&Contact> = scene.view.directory.contacts().iter().filter(fits).collect();
        if contacts.is_empty() {
            return scene.aside(ui, &scene.text("nothing-here"));
        }
        ScrollArea::vertical()
            .id_salt("directory")
            .auto_shrink(false)
            .show_rows(ui, TOUCH, contacts.len(), |ui, rows| {
                for contact in &contacts[rows] {
                    let colours = (scene.tokens.button, scene.tokens.button_border);
                    let tile = scene.tile(ui, &contact.name, vec2(ui.available_width(), TOUCH), colours, |ui| {
                        ui.add_space(GAP - 1.0);
                        write_line(
                            ui,
                            &scene.station(&contact.mmsi.into()),
                            theme::regular(TEXT),
                            scene.tokens.text,
                        );
                    });
                    if tile.clicked() {
                        self.editing = Some(Edit {
                            original: Some(contact.mmsi),
                            mmsi: contact.mmsi.to_string(),
                            name: contact.name.clone(),
                        });
                    }
                }
            });
    }
}

impl Edit {
    /// True when it is done with.
    fn show(&mut self, ui: &mut Ui, scene: &Scene) -> bool {
        let contact = self.mmsi.parse().ok().and_then(|mmsi| Contact::new(mmsi, &self.name));
        let mut done = false;
        scene.footer(ui, "contact", |ui| {
            done = scene.button(ui, "back");
            let save = scene
                .key(ui, &scene.text("directory-save"), Look::Plain, contact.is_some())
                .clicked();
            if let Some(original) = self.original
                && scene.button(ui, "directory-call")
            {
                scene.turn_to(Page::CallTo(original));
            }
            if save || (self.original.is_some() && scene.button(ui, "directory-remove")) {
                let mut directory = Directory::clone(&scene.view.directory);
                self.original
                    .into_iter()
                    .for_each(|original| directory.remove(original));
                contact
                    .into_iter()
                    .filter(|_| save)
                    .for_each(|contact| directory.put(contact));
                scene.request(Request::SaveDirectory(directory));
                done = true;
            }
        });
        scene.scrolled(ui, "contact", |ui| {
            scene.form_row(ui, "form-name", |ui| scene.text_box(ui, "form-name", &mut self.name));
            if let Ok(Some(mmsi)) = scene.entry::<Mmsi>(ui, "form-contact-mmsi", &mut self.mmsi) {
                scene.facts(ui, &[("fact-read-as", scene.station(&mmsi.into()))]);
            }
        });
        done
    }
}

impl Files {
    /// True when it is done with.
    fn show(&mut self, ui: &mut Ui, scene: &Scene) -> bool {
        let mut done = false;
        scene.footer(ui, "files", |ui| {
            done = scene.button(ui, "back");
            let (directory, typed) = (Arc::clone(&scene.view.directory), self.path.trim());
            if scene
                .key(ui, &scene.text("directory-import"), Look::Plain, !typed.is_empty())
                .clicked()
            {
                let (path, mut directory) = (scene.data_folder.join(typed), Directory::clone(&directory));
                self.import = Some(BackgroundTask::start(move || {
                    directory.import(&path).map(|count| (directory, count))
                }));
                self.saved = false;
            } else if scene.button(ui, "directory-export") {
                // Under a new name, so that no file of the operator's is overwritten.
                let path = scene
                    .data_folder
                    .join(format!("directory-{}.csv", scene.now.utc.format("%Y%m%d-%H%M%S")));
                self.export = Some(BackgroundTask::start(move || {
                    store::replace(&path, &directory.to_csv()).map(|()| path)
                }));
            }
        });
        scene.scrolled(ui, "files", |ui| {
            scene.form_row(ui, "form-file", |ui| scene.text_box(ui, "form-file", &mut self.path));
            scene.aside(ui, &scene.text("directory-file-hint"));
            if let Some((directory, count)) = self.import.as_ref().and_then(|import| import.show(ui, scene)) {
                if !std::mem::replace(&mut self.saved, true) {
                    scene.request(Request::SaveDirectory(directory.clone()));
                }
                scene.body(ui, &scene.fill("directory-imported", &[("count", &count.to_string())]));
            }
            if let Some(path) = self.export.as_ref().and_then(|export| export.show(ui, scene)) {
                scene.body(ui, &scene.fill("exported-to", &[("path", &path.display().to_string())]));
            }
        });
        done
    }
}
