//! The state of each link and part, and a way to hear each alarm.

use std::{fs, path::PathBuf};

use egui::Ui;
use strum::IntoEnumIterator;

use crate::{
    controller::{Action, Sound},
    station::{self, Part, Sleep},
    store::Folder,
    ui::{background_task::BackgroundTask, context::ScreenContext, widgets::ButtonStyle},
};

#[derive(Default)]
pub struct SelfTestTab {
    report: Option<BackgroundTask<PathBuf>>,
}

impl SelfTestTab {
    pub fn buttons(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        if !cx.training && cx.button(ui, "self-test-report") {
            let path = cx
                .data_folder
                .join(format!("report-{}.txt", cx.now.utc.format("%Y%m%d-%H%M%S")));
            let (folder, settings) = (
                Folder::at(cx.data_folder),
                serde_json::to_string_pretty(&*cx.view.settings),
            );
            self.report = Some(BackgroundTask::start(move || {
                fs::write(&path, station::bug_report(&folder, &settings?)).map(|()| path)
            }));
        }
    }

    pub fn show(&self, ui: &mut Ui, cx: &ScreenContext) {
        if let Some(path) = self.report.as_ref().and_then(|report| report.show(ui, cx)) {
            cx.body(
                ui,
                &cx.fill("self-test-report-saved", &[("path", &path.display().to_string())]),
            );
        }
        parts_and_alarms(ui, cx);
    }
}

fn parts_and_alarms(ui: &mut Ui, cx: &ScreenContext) {
    let view = cx.view;
    let fault = |wanted: &dyn Fn(&Part) -> bool| view.faults.iter().find(|fault| wanted(&fault.part));
    let links = view
        .links
        .iter()
        .map(|name| (name.clone(), fault(&|part| part.link() == Some(name))));
    let parts = [
        (cx.text("self-test-speaker"), fault(&|part| *part == Part::Speaker)),
        (
            cx.text("self-test-disk"),
            fault(&|part| matches!(part, Part::Disk | Part::File(_))),
        ),
        (
            cx.text("self-test-threads"),
            fault(&|part| matches!(part, Part::Thread(_) | Part::Station)),
        ),
    ];
    for (name, fault) in links.chain(parts) {
        ui.horizontal_wrapped(|ui| {
            match fault {
                Some(_) => cx.badge(ui, cx.tokens.caution, &cx.text("self-test-fault")),
                None => cx.badge(ui, cx.tokens.quiet(), &cx.text("self-test-working")),
            }
            cx.body(ui, &name);
        });
        if let Some(fault) = fault {
            cx.muted_text(ui, &fault.detail);
        }
    }
    if let Some(Sleep::Possible(cause)) = &view.sleep {
        cx.body(ui, &cx.text("self-test-may-sleep"));
        cx.muted_text(ui, cause);
    }
    if !cx.training {
        let (good, bad) = (view.line_counts.good.to_string(), view.line_counts.bad.to_string());
        cx.muted_text(ui, &cx.fill("self-test-lines", &[("good", &good), ("bad", &bad)]));
    }
    cx.heading(ui, &cx.text("self-test-alarms"));
    ui.horizontal_wrapped(|ui| {
        for sound in Sound::iter() {
            if cx
                .styled_button(ui, &cx.name("sound", sound), ButtonStyle::Plain, true)
                .clicked()
            {
                cx.act(Action::TestAlarm(sound));
            }
        }
    });
}
