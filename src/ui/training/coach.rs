//! Beside the radio: the hint, the voices on the channel, and the trainee's handset.

use std::time::Duration;

use egui::Ui;
use strum::IntoEnumIterator;

use super::{Stage, Training, TrainingPage};
use crate::{
    sim::{Instruction, Phrase, RecordEntry, SeatEvent},
    ui::{
        pages::Page,
        scene::{Scene, UiCommand},
        theme::{self, TEXT},
        widgets::{Look, write},
    },
};

const CAPTION_STAYS: Duration = Duration::from_secs(45);

impl Training {
    pub fn coach(&self, ui: &mut Ui, scene: &Scene) {
        let Some(lesson) = &self.lesson else { return };
        scene.scrolled(ui, "coach", |ui| {
            self.captions(ui, scene, 2);
            if let Some((_, goal, _)) = self.task(scene).filter(|(_, goal, _)| !goal.hint.is_empty()) {
                write(ui, &goal.hint, theme::bold(TEXT), scene.tokens.accent);
            }
            lesson
                .exercise
                .briefing
                .iter()
                .for_each(|paragraph| scene.aside(ui, paragraph));
            if lesson.stage == Stage::Guided && scene.button(ui, "instructor-map") {
                scene.turn_to(Page::Training(TrainingPage::Map));
            }
        });
    }

    /// What has lately been said on the working channel, the newest first.
    pub fn captions(&self, ui: &mut Ui, scene: &Scene, most: usize) {
        let world_view = self.world_view();
        let caption = |entry: &RecordEntry| match &entry.what {
            SeatEvent::Told(_, _, words) => Some(scene.fill("caption", &[("words", words)])),
            SeatEvent::Spoke(phrase, _) => {
                Some(scene.fill("caption-own", &[("words", &scene.name("phrase", *phrase))]))
            }
            _ => None,
        };
        let recent = world_view
            .record
            .iter()
            .rev()
            .take_while(|entry| scene.now.elapsed < entry.at + CAPTION_STAYS);
        // One scope, so that a caption coming or going does not change the identity of what is drawn after it.
        ui.scope(|ui| {
            for words in recent.filter_map(caption).take(most) {
                scene.block(ui, scene.tokens.section, |ui| scene.body(ui, &words));
            }
        });
    }
}

pub fn speak(ui: &mut Ui, scene: &Scene) {
    let channel = scene
        .view
        .snapshot
        .channel
        .map(|channel| scene.frequency(channel.transmit))
        .unwrap_or_default();
    scene.title(ui, &scene.fill("speak-title", &[("channel", &channel)]));
    scene.footer(ui, "speak", |ui| {
        if scene.button(ui, "back") {
            scene.turn_to(Page::Watch);
        }
    });
    scene.scrolled(ui, "speak", |ui| {
        scene.aside(ui, &scene.text("speak-explained"));
        ui.horizontal_wrapped(|ui| {
            for phrase in Phrase::iter() {
                if scene
                    .key(ui, &scene.name("phrase", phrase), Look::Transmit, true)
                    .clicked()
                {
                    scene.issue(UiCommand::Instruct(Instruction::Speak(phrase)));
                    scene.turn_to(Page::Watch);
                }
            }
        });
    });
}
