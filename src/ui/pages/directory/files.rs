//! Importing and exporting the directory.

use std::{path::PathBuf, sync::Arc};

use egui::Ui;

use crate::{
    dsc::Mmsi,
    station::Request,
    store::{self, BadName, Contact, Directory, ImportReport, NameColumn, Remark, Renamed, RowProblem},
    ui::{
        background_task::BackgroundTask,
        context::ScreenContext,
        file_chooser::{Chosen, FileChooser},
    },
};

/// Of each list in the report. The command line gives them all.
const MAX_LINES_SHOWN: usize = 50;

#[derive(Default)]
pub enum ImportExport {
    #[default]
    Idle,
    ChoosingImport(FileChooser),
    ChoosingExport(FileChooser),
    Importing {
        task: BackgroundTask<(Arc<Directory>, ImportReport)>,
        /// What was imported has gone to the station.
        saved: bool,
    },
    Exporting(BackgroundTask<PathBuf>),
}

impl ImportExport {
    /// True when it is done with.
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) -> bool {
        let (Self::ChoosingImport(chooser) | Self::ChoosingExport(chooser)) = self else {
            return self.show_outcome(ui, cx);
        };
        let directory = Arc::clone(&cx.view.directory);
        match (chooser.show(ui, cx), &self) {
            (None, _) => {}
            (Some(Chosen::Nothing), _) => *self = Self::Idle,
            (Some(Chosen::File(path)), Self::ChoosingImport(_)) => {
                let import = move || {
                    directory
                        .with_imported(&path)
                        .map(|(merged, report)| (Arc::new(merged), report))
                };
                *self = Self::Importing {
                    task: BackgroundTask::start(import),
                    saved: false,
                };
            }
            (Some(Chosen::File(path)), _) => {
                let export = move || store::replace(&path, &directory.to_csv()).map(|()| path);
                *self = Self::Exporting(BackgroundTask::start(export));
            }
        }
        false
    }

    fn show_outcome(&mut self, ui: &mut Ui, cx: &ScreenContext) -> bool {
        cx.title(ui, &cx.text("page-directory"));
        let mut done = false;
        cx.footer(ui, "files", |ui| {
            done = cx.button(ui, "back");
            if cx.button(ui, "directory-import") {
                *self = Self::ChoosingImport(FileChooser::to_open(ui, cx, "import-title"));
            }
            if cx.button(ui, "directory-export") {
                *self = Self::ChoosingExport(FileChooser::to_save(ui, cx, "export-title", "directory", "csv"));
            }
        });
        cx.scrolled(ui, "files", |ui| match self {
            Self::Importing { task, saved } => {
                if let Some((directory, report)) = task.show(ui, cx) {
                    if !std::mem::replace(saved, true) {
                        cx.request(Request::SaveDirectory(Arc::clone(directory)));
                    }
                    show_report(ui, cx, report);
                }
            }
            Self::Exporting(task) => {
                if let Some(path) = task.show(ui, cx) {
                    cx.body(ui, &cx.fill("exported-to", &[("path", &path.display().to_string())]));
                }
            }
            _ => cx.muted_text(ui, &cx.text("directory-file-hint")),
        });
        done
    }
}

fn show_report(ui: &mut Ui, cx: &ScreenContext, report: &ImportReport) {
    cx.body(
        ui,
        &cx.fill("directory-imported", &[("count", &report.imported.to_string())]),
    );
    for column in report.name_columns.iter().take(MAX_LINES_SHOWN) {
        cx.muted_text(ui, &column_text(cx, column));
    }
    if let Some(Contact { mmsi, name }) = &report.first {
        cx.muted_text(
            ui,
            &cx.fill("import-first", &[("mmsi", &mmsi.to_string()), ("name", name)]),
        );
    }
    show_list(ui, cx, "import-renames", &report.renamed, renamed_text);
    show_list(ui, cx, "import-remarks", &report.remarks, remark_text);
}

fn show_list<T>(ui: &mut Ui, cx: &ScreenContext, title: &str, items: &[T], text: fn(&ScreenContext, &T) -> String) {
    if !items.is_empty() {
        let count = items.len().to_string();
        cx.banner(ui, cx.tokens.caution, &cx.fill(title, &[("count", &count)]));
    }
    for item in items.iter().take(MAX_LINES_SHOWN) {
        cx.body(ui, &text(cx, item));
    }
    if items.len() > MAX_LINES_SHOWN {
        let count = (items.len() - MAX_LINES_SHOWN).to_string();
        cx.muted_text(ui, &cx.fill("import-more", &[("count", &count)]));
    }
}

fn column_text(cx: &ScreenContext, column: &NameColumn) -> String {
    match column {
        NameColumn::Headed { number, heading } => cx.fill(
            "import-column-headed",
            &[("number", &number.to_string()), ("heading", heading)],
        ),
        NameColumn::Unheaded { number } => cx.fill("import-column", &[("number", &number.to_string())]),
        NameColumn::BesideMmsi => cx.text("import-beside-mmsi"),
    }
}

fn renamed_text(cx: &ScreenContext, Renamed { mmsi, old, new }: &Renamed) -> String {
    cx.fill(
        "import-renamed",
        &[("mmsi", &mmsi.to_string()), ("old", old), ("new", new)],
    )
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
