//! Beside the radio: the hint, the voices on the channel, and the trainee's handset.

use std::time::Duration;

use egui::Ui;
use strum::IntoEnumIterator;

use super::Training;
use crate::{
    sim::{ExerciseStage, Guidance, Instruction, Phrase, RecordEntry, SeatEvent},
    ui::{
        command::UiCommand,
        page::{Page, TrainingPage},
        scene::Scene,
        theme::{self, TEXT},
        widgets::{Look, write},
    },
};

const CAPTION_STAYS: Duration = Duration::from_secs(45);

impl Training {
    pub fn coach(&self, ui: &mut Ui, scene: &Scene) {
        let Some(course) = self.trainer.course() else { return };
        scene.scrolled(ui, "coach", |ui| {
            self.captions(ui, scene, 2);
            if let Some(goal) = course.next_goal(scene.now.elapsed)
                && !goal.rule.hint.is_empty()
            {
                write(ui, &goal.rule.hint, theme::bold(TEXT), scene.tokens.accent);
            }
            for paragraph in &course.exercise.briefing {
                scene.aside(ui, paragraph);
            }
            if course.stage() == ExerciseStage::Running(Guidance::Hints) && scene.button(ui, "instructor-map") {
                scene.turn_to(Page::Training(TrainingPage::Map));
            }
        });
    }

    /// What has lately been said on the working channel, the newest first.
    pub fn captions(&self, ui: &mut Ui, scene: &Scene, most: usize) {
        let world_view = self.trainer.world_view();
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
