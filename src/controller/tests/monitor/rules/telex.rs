//! Rule 4, for the voice cancel by telex: it goes only when asked for, and counts only when it has gone.

use std::time::Duration;

use super::{
    super::step::{Step, seconds},
    Broken,
};
use crate::{
    controller::{
        Action, Card, Choice, Command, Event, Stage,
        procedures::{AlertState, CancelStep, ProcedureKind, VoiceCancel},
    },
    dsc::{Band, Frequency},
};

/// Each DSC distress frequency and its telex frequency, in Hz (Radio Regulations Appendix 15, before 2024).
const FREQUENCIES: [(u32, u32); 6] = [
    (2_187_500, 2_174_500),
    (4_207_500, 4_177_500),
    (6_312_000, 6_268_000),
    (8_414_500, 8_376_500),
    (12_577_000, 12_520_000),
    (16_804_500, 16_695_000),
];
/// The least key-down limit that can be set.
const KEY_DOWN: Duration = seconds(45);

#[derive(Clone, Default)]
pub struct Telex {
    asked_for: bool,
    /// Where one is on the air, since when, and how long its text must take at least.
    on_air: Option<(Frequency, Duration, Duration)>,
    sent: Vec<Frequency>,
}

fn steps(card: &Card) -> &[CancelStep] {
    match &card.procedure.kind {
        ProcedureKind::SendingDistress(own) => match &own.state {
            AlertState::Cancelling(cancel) | AlertState::Cancelled(cancel, _) => &cancel.steps,
            _ => &[],
        },
        _ => &[],
    }
}

fn is_telex_of(step: &CancelStep, on: Frequency) -> bool {
    FREQUENCIES
        .iter()
        .any(|&(dsc, telex)| (step.band.dsc(), on) == (Frequency::Hz(dsc), Frequency::Hz(telex)))
}

impl Telex {
    pub fn check(&mut self, step: &Step, broken: &mut Broken) {
        let card = step.after.own_alert().and_then(|own| step.after.card(own.card));
        let steps = card.map_or(&[][..], steps);
        self.note(step, broken);
        if steps.is_empty() {
            self.asked_for = false;
            self.sent.clear();
        }
        for event in step.events {
            if let Event::TransmittingTelex(telex) = event {
                let on = telex.frequency();
                broken.unless(self.asked_for, "4: a telex went that nobody had asked for");
                broken.unless(
                    steps.iter().any(|band| is_telex_of(band, on)),
                    "4: a telex went on a band that had no alert",
                );
                broken.unless(!self.sent.contains(&on), "4: a telex went twice");
                // Each character goes twice, as seven bits at 100 baud.
                self.on_air = Some((on, step.now, Duration::from_millis(140) * telex.text().len() as u32));
            }
        }
        for band in steps {
            let has_gone = self.sent.iter().any(|&on| is_telex_of(band, on));
            broken.unless(
                band.voice != VoiceCancel::TelexSent || has_gone,
                "4: a telex was shown as sent before it had gone",
            );
        }
        let Some(card) = card else { return };
        let allowed = step.after.snapshot.ship.setup.telex_cancel && step.band() != Band::Vhf;
        broken.unless(
            allowed || !card.options.contains(&Choice::ByTelex),
            "4: the telex is offered although it is off",
        );
        if self.on_air.is_some() || steps.iter().any(|band| band.voice == VoiceCancel::TelexWaiting) {
            broken.unless(
                card.stage == Stage::Cancelling && card.sending && card.options.contains(&Choice::ByVoice),
                "4: a telex has stalled, cannot be stopped, or has outlived its cancel",
            );
        }
    }

    fn note(&mut self, step: &Step, broken: &mut Broken) {
        if let Some(Action::On(_, command)) = step.action()
            && !step.events.iter().any(|event| matches!(event, Event::Refused(_)))
        {
            match command {
                Command::ByTelex => self.asked_for = true,
                Command::ByVoice => self.asked_for = false,
                _ => {}
            }
        }
        let Some((on, since, least)) = self.on_air else { return };
        broken.unless(step.now <= since + KEY_DOWN, "4: a telex outlasted the key-down limit");
        let next_began = step
            .events
            .iter()
            .any(|event| matches!(event, Event::Transmitting(_) | Event::TransmittingTelex(_)));
        if next_began || !step.on_air {
            self.on_air = None;
            if !step.cut && step.now >= since + least {
                self.sent.push(on);
            }
        }
    }
}
