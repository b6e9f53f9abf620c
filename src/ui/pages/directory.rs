//! Names for ships, coast stations and groups (Part 2 4.3.4).

use std::{fs::File, path::PathBuf, sync::Arc};

use egui::{ScrollArea, Ui, vec2};

use super::footer::back;
use crate::{
    dsc::Mmsi,
    station::Request,
    store::{self, BadName, Contact, Directory, ImportReport, Remark, RowProblem},
    ui::{
        background_task::BackgroundTask,
        context::ScreenContext,
        directory_search::DirectorySearch,
        page::Page,
        theme::{self, GAP, TEXT, TOUCH},
        widgets::{ButtonStyle, write_line},
    },
};

/// The command line gives them all.
const MAX_REMARKS_SHOWN: usize = 50;

#[derive(Default)]
pub struct DirectoryPage {
    search: String,
    results: DirectorySearch,
    editing: Option<ContactEditor>,
    files: Option<ImportExport>,
}

#[derive(Default)]
struct ImportExport {
    path: String,
    import: Option<BackgroundTask<(Arc<Directory>, ImportReport)>>,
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
                let path = cx.data_folder.join(typed);
                self.import = Some(BackgroundTask::start(move || {
                    directory
                        .with_imported(&path)
                        .map(|(merged, report)| (Arc::new(merged), report))
                }));
                self.saved = false;
            } else if cx.button(ui, "directory-export") {
                let dated = format!("directory-{}.csv", cx.now.utc.format("%Y%m%d-%H%M%S"));
                let path = cx.data_folder.join(if typed.is_empty() { &dated } else { typed });
                self.export = Some(BackgroundTask::start(move || {
                    // No file of the operator's is overwritten.
                    File::create_new(&path).map_err(store::Error::at(&path))?;
                    store::replace(&path, &directory.to_csv()).map(|()| path)
                }));
            }
        });
        cx.scrolled(ui, "files", |ui| {
            cx.form_row(ui, "form-file", |ui| cx.text_box(ui, "form-file", &mut self.path));
            cx.muted_text(ui, &cx.text("directory-file-hint"));
            if let Some((directory, report)) = self.import.as_ref().and_then(|import| import.show(ui, cx)) {
                if !std::mem::replace(&mut self.saved, true) {
                    cx.request(Request::SaveDirectory(Arc::clone(directory)));
                }
                show_report(ui, cx, report);
            }
            if let Some(path) = self.export.as_ref().and_then(|export| export.show(ui, cx)) {
                cx.body(ui, &cx.fill("exported-to", &[("path", &path.display().to_string())]));
            }
        });
        done
    }
}

fn show_report(ui: &mut Ui, cx: &ScreenContext, report: &ImportReport) {
    cx.body(
        ui,
        &cx.fill("directory-imported", &[("count", &report.imported.to_string())]),
    );
    if let Some(Contact { mmsi, name }) = &report.first {
        cx.muted_text(
            ui,
            &cx.fill("import-first", &[("mmsi", &mmsi.to_string()), ("name", name)]),
        );
    }
    if !report.remarks.is_empty() {
        let count = report.remarks.len().to_string();
        cx.banner(ui, cx.tokens.caution, &cx.fill("import-remarks", &[("count", &count)]));
    }
    for remark in report.remarks.iter().take(MAX_REMARKS_SHOWN) {
        cx.body(ui, &remark_text(cx, remark));
    }
    if report.remarks.len() > MAX_REMARKS_SHOWN {
        let count = (report.remarks.len() - MAX_REMARKS_SHOWN).to_string();
        cx.muted_text(ui, &cx.fill("import-more", &[("count", &count)]));
    }
}

fn remark_text(cx: &ScreenContext, remark: &Remark) -> String {
    let line = remark.line.to_string();
    let about = |key: &str, mmsi: Mmsi| cx.fill(key, &[("line", &line), ("mmsi", &mmsi.to_string())]);
    match remark.problem {
        RowProblem::NoMmsi => cx.fill("import-no-mmsi", &[("line", &line)]),
        RowProblem::Name(mmsi, BadName::Blank) => about("import-no-name", mmsi),
        RowProblem::Name(mmsi, BadName::TooLong) => about("import-long-name", mmsi),
        RowProblem::Duplicate { mmsi, earlier_line } => cx.fill(
            "import-duplicate",
            &[
                ("line", &line),
                ("mmsi", &mmsi.to_string()),
                ("earlier", &earlier_line.to_string()),
            ],
        ),
    }
}
