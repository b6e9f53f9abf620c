//! Beside the radio: the hint, the voices on the channel, and the trainee's handset.

use std::time::Duration;

use egui::Ui;
use strum::IntoEnumIterator;

use super::TrainingScreens;
use crate::{
    sim::{ExerciseStage, Guidance, Instruction, Phrase, RecordEntry, SeatEvent},
    ui::{
        command::UiCommand,
        context::ScreenContext,
        page::{Page, TrainingPage},
        theme::{self, TEXT},
        widgets::{ButtonStyle, write},
    },
};

/// Chosen by judgement: time to read a MAYDAY and answer it.
const CAPTION_TIMEOUT: Duration = Duration::from_secs(45);

impl TrainingScreens {
    pub fn coach(&self, ui: &mut Ui, cx: &ScreenContext) {
        let Some(course) = self.trainer.course() else { return };
        cx.scrolled(ui, "coach", |ui| {
            self.captions(ui, cx, 2);
            if let Some(goal) = course.next_goal(cx.now.elapsed)
                && !goal.rule.hint.is_empty()
            {
                write(ui, &goal.rule.hint, theme::bold(TEXT), cx.tokens.accent);
            }
            for paragraph in &course.exercise.briefing {
                cx.muted_text(ui, paragraph);
            }
            if course.stage() == ExerciseStage::Running(Guidance::Hints) && cx.button(ui, "instructor-map") {
                cx.open_page(Page::Training(TrainingPage::Map));
            }
        });
    }

    /// What has lately been said on the working channel, the newest first.
    pub fn captions(&self, ui: &mut Ui, cx: &ScreenContext, most: usize) {
        let world_view = self.trainer.world_view();
        let caption = |entry: &RecordEntry| match &entry.what {
            SeatEvent::Told(_, _, words) => Some(cx.fill("caption", &[("words", words)])),
            SeatEvent::Spoke(phrase, _) => Some(cx.fill("caption-own", &[("words", &cx.name("phrase", *phrase))])),
            _ => None,
        };
        let recent = world_view
            .record
            .iter()
            .rev()
            .take_while(|entry| cx.now.elapsed < entry.at + CAPTION_TIMEOUT);
        // One scope, so that a caption coming or going does not change the identity of what is drawn after it.
        ui.scope(|ui| {
            for words in recent.filter_map(caption).take(most) {
                cx.block(ui, cx.tokens.section, |ui| cx.body(ui, &words));
            }
        });
    }
}

pub fn speak(ui: &mut Ui, cx: &ScreenContext) {
    let channel = cx
        .view
        .snapshot
        .channel
        .map(|channel| cx.frequency(channel.transmit))
        .unwrap_or_default();
    cx.title(ui, &cx.fill("speak-title", &[("channel", &channel)]));
    cx.footer(ui, "speak", |ui| {
        if cx.button(ui, "back") {
            cx.open_page(Page::Watch);
        }
    });
    cx.scrolled(ui, "speak", |ui| {
        cx.muted_text(ui, &cx.text("speak-explained"));
        ui.horizontal_wrapped(|ui| {
            for phrase in Phrase::iter() {
                if cx
                    .styled_button(ui, &cx.name("phrase", phrase), ButtonStyle::Transmit, true)
                    .clicked()
                {
                    cx.issue(UiCommand::Instruct(Instruction::Speak(phrase)));
                    cx.open_page(Page::Watch);
                }
            }
        });
    });
}
