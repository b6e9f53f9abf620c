//! The state of each link and part, and a way to hear each alarm.

use std::{fs, path::PathBuf};

use egui::Ui;
use strum::IntoEnumIterator;

use crate::{
    controller::{Action, Sound},
    station::{self, Part},
    store::Folder,
    ui::{background_task::BackgroundTask, scene::Scene, widgets::Look},
};

#[derive(Default)]
pub struct Form {
    report: Option<BackgroundTask<PathBuf>>,
}

impl Form {
    pub fn buttons(&mut self, ui: &mut Ui, scene: &Scene) {
        if !scene.training && scene.button(ui, "self-test-report") {
            let path = scene
                .data_folder
                .join(format!("report-{}.txt", scene.now.utc.format("%Y%m%d-%H%M%S")));
            let (folder, settings) = (
                Folder::at(scene.data_folder),
                serde_json::to_string_pretty(&*scene.view.settings),
            );
            self.report = Some(BackgroundTask::start(move || {
                fs::write(&path, station::bug_report(&folder, &settings?)).map(|()| path)
            }));
        }
    }

    pub fn show(&self, ui: &mut Ui, scene: &Scene) {
        if let Some(path) = self.report.as_ref().and_then(|report| report.show(ui, scene)) {
            scene.body(
                ui,
                &scene.fill("self-test-report-saved", &[("path", &path.display().to_string())]),
            );
        }
        parts_and_alarms(ui, scene);
    }
}

fn parts_and_alarms(ui: &mut Ui, scene: &Scene) {
    let view = scene.view;
    let fault = |wanted: &dyn Fn(&Part) -> bool| view.faults.iter().find(|fault| wanted(&fault.part));
    let links = view
        .links
        .iter()
        .map(|name| (name.clone(), fault(&|part| part.link() == Some(name))));
    let parts = [
        (scene.text("self-test-speaker"), fault(&|part| *part == Part::Speaker)),
        (
            scene.text("self-test-disk"),
            fault(&|part| matches!(part, Part::Disk | Part::File(_))),
        ),
        (
            scene.text("self-test-threads"),
            fault(&|part| matches!(part, Part::Thread(_) | Part::Station)),
        ),
    ];
    for (name, fault) in links.chain(parts) {
        ui.horizontal_wrapped(|ui| {
            match fault {
                Some(_) => scene.badge(ui, scene.tokens.caution, &scene.text("self-test-fault")),
                None => scene.badge(ui, scene.tokens.quiet(), &scene.text("self-test-working")),
            }
            scene.body(ui, &name);
        });
        fault.into_iter().for_each(|fault| scene.aside(ui, &fault.detail));
    }
    if !scene.training {
        let (good, bad) = (view.line_counts.good.to_string(), view.line_counts.bad.to_string());
        scene.aside(ui, &scene.fill("self-test-lines", &[("good", &good), ("bad", &bad)]));
    }
    scene.heading(ui, &scene.text("self-test-alarms"));
    ui.horizontal_wrapped(|ui| {
        for sound in Sound::iter() {
            if scene.key(ui, &scene.name("sound", sound), Look::Plain, true).clicked() {
                scene.act(Action::TestAlarm(sound));
            }
        }
    });
}
