//! Saving a period or an incident, as a page to print or as CSV.

use std::{io::BufWriter, path::PathBuf};

use egui::Ui;

use super::{printed::PrintJob, wording};
use crate::{
    store::{self, Folder, Format, Scope},
    ui::{
        background_task::BackgroundTask,
        context::ScreenContext,
        file_chooser::{Chosen, FileChooser},
    },
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Page,
    Csv,
}

pub struct HandOver {
    scope: Scope,
    choosing: Option<(Form, FileChooser)>,
    saving: Option<(Form, BackgroundTask<PathBuf>)>,
}

impl HandOver {
    pub fn new(scope: Scope) -> Self {
        Self {
            scope,
            choosing: None,
            saving: None,
        }
    }

    /// True when it is done with.
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) -> bool {
        if let Some((form, chooser)) = &mut self.choosing {
            let Some(chosen) = chooser.show(ui, cx) else {
                return false;
            };
            if let Chosen::File(path) = chosen {
                self.saving = Some((*form, save(cx, self.scope, *form, path)));
            }
            self.choosing = None;
            return false;
        }
        let mut done = false;
        cx.title(ui, &cx.text("hand-over-title"));
        cx.footer(ui, "hand-over", |ui| done = cx.button(ui, "back"));
        cx.scrolled(ui, "hand-over", |ui| {
            let (stem, what) = match self.scope {
                Scope::Period(period) => (
                    "log",
                    cx.fill("hand-over-period", &[("period", &wording::period(cx, period))]),
                ),
                Scope::Incident(_) => ("incident", cx.text("hand-over-incident")),
            };
            let stem = if cx.training {
                format!("training-{stem}")
            } else {
                stem.to_owned()
            };
            cx.body(ui, &what);
            ui.horizontal_wrapped(|ui| {
                for (form, key, extension) in [(Form::Page, "hand-over-page", "html"), (Form::Csv, "log-export", "csv")]
                {
                    if cx.button(ui, key) {
                        self.choosing = Some((form, FileChooser::to_save(ui, cx, key, &stem, extension)));
                    }
                }
            });
            if let Some((form, task)) = &self.saving
                && let Some(path) = task.show(ui, cx)
            {
                cx.body(ui, &cx.fill("exported-to", &[("path", &path.display().to_string())]));
                if *form == Form::Page {
                    cx.muted_text(ui, &cx.text("hand-over-how"));
                }
            }
        });
        done
    }
}

fn save(cx: &ScreenContext, scope: Scope, form: Form, path: PathBuf) -> BackgroundTask<PathBuf> {
    let job = PrintJob {
        folder: Folder::at(cx.data_folder),
        view: cx.view.clone(),
        now: cx.now,
        training: cx.training,
        language: cx.words.language,
        scope,
    };
    BackgroundTask::start(move || {
        match form {
            Form::Page => store::replace(&path, job.page()?.as_bytes())?,
            Form::Csv => store::replace_with(&path, |file| {
                job.folder
                    .export_log(Format::Csv, scope, "", &job.view.log, BufWriter::new(file), |_| {})
            })?,
        }
        Ok::<_, store::Error>(path)
    })
}
