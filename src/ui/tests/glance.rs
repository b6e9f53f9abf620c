//! What can be read without scrolling, and what stands out.

use egui::{Color32, Shape};
use strum::IntoEnumIterator;

use super::{
    fit::Text,
    fixture::{Fixture, LARGE, SMALLEST},
};
use crate::{
    controller::{RadioReport, procedures::ProcedureKind},
    dsc::{Band, Category},
    sim::{CallTemplate, Instruction},
    station::{Fault, Input, Part},
    store::{Language, Palette, Settings},
    ui::{theme::Tokens, words::Words},
};

/// The width of [`LARGE`], with room for all of a page.
const TALL: [f32; 2] = [1280.0, 1600.0];
/// Remarks that may lie below a scroll, as the history may.
const REMARKS: [&str; 3] = [
    "alert-resend-hint",
    "procedure-restored",
    "advice-acknowledge-on-recovery",
];

/// The title, the facts, the steps and the words: all that is drawn from the stage to the history.
fn page<'a>(texts: &'a [Text], words: &Words) -> Vec<&'a str> {
    let is_state = |text: &&Text| {
        ["active", "on-hold"]
            .iter()
            .any(|key| text.galley.text() == words.get(key))
    };
    let from_stage = texts.iter().skip_while(|text| !is_state(text));
    let is_time = |text: &str| chrono::NaiveTime::parse_from_str(text, "%H:%M:%S").is_ok();
    from_stage
        .map(|text| text.galley.text())
        .take_while(|text| !is_time(text))
        .filter(|text| text.parse::<u8>().is_err() && !REMARKS.iter().any(|key| *text == words.get(key)))
        .collect()
}

impl Fixture {
    /// In each language: what a distress page hides at 1280 x 800, and our own MAYDAY if 1024 x 600 hides it.
    pub fn out_of_sight(&mut self) -> Vec<String> {
        let state = self.harness.state_mut();
        let (on_show, snapshot) = (state.app.on_show(), state.view.snapshot.clone());
        let Some(card) = snapshot.cards.iter().find(|card| Some(card.procedure.id) == on_show) else {
            return Vec::new();
        };
        if card.procedure.behaviour().priority() != Category::Distress || snapshot.question.is_some() {
            return Vec::new();
        }
        let is_ours = matches!(card.procedure.kind, ProcedureKind::SendingDistress(_));
        let mut hidden = Vec::new();
        for language in Language::iter() {
            let all = self.second_window.draw(state, language, TALL);
            let whole = page(&all, &Words::new(language));
            assert!(whole.len() > 2, "{whole:?}");
            let mayday = whole.iter().copied().filter(|text| is_ours && text.contains("THIS IS"));
            for (size, wanted) in [(SMALLEST, mayday.collect()), (LARGE, whole)] {
                let drawn = self.second_window.draw(state, language, size);
                for text in wanted {
                    if !drawn.iter().any(|it| it.is_in_sight() && it.galley.text() == text) {
                        hidden.push(format!("{language:?} {size:?}: \"{text}\" needs scrolling"));
                    }
                }
            }
        }
        hidden
    }

    #[track_caller]
    fn is_read_at_a_glance(&mut self) -> &mut Self {
        assert_eq!(self.out_of_sight(), [""; 0]);
        self
    }

    /// The colours that lie under the middle of a control, the uppermost first.
    fn fills_at(&self, at: egui::Pos2) -> Vec<Color32> {
        let shapes = self.harness.output().shapes.iter().rev();
        let fill = |shape: &Shape| match shape {
            Shape::Rect(it) if it.fill.is_opaque() && it.rect.contains(at) => Some(it.fill),
            _ => None,
        };
        shapes.filter_map(|clipped| fill(&clipped.shape)).collect()
    }

    fn is_solid(&self, label: &str) -> bool {
        self.fills_at(self.place(label).center())[0] != Tokens::of(Palette::Day).button
    }
}

fn crowded(band: Band) -> Fixture {
    let settings = Settings {
        band,
        ship_name: "Northern Endeavour".to_owned(),
        ..Settings::default()
    };
    let mut fixture = Fixture::simulator_with(settings, LARGE, "");
    fixture.instruct(Instruction::Answering(false));
    fixture.state().view.faults.push(Fault {
        part: Part::Speaker,
        detail: String::new(),
    });
    fixture.bring(CallTemplate::Routine).bring(CallTemplate::Safety);
    fixture
}

#[test]
fn our_alert_is_read_at_a_glance_with_a_long_name_other_calls_and_a_fault() {
    for band in [Band::Vhf, Band::MfHf] {
        let mut fixture = crowded(band);
        fixture.press("Compose distress").press("Piracy").hold_distress();
        fixture.wait(2).is_read_at_a_glance().wait(60).is_read_at_a_glance();
        fixture
            .wait_until_shown("pause it if you are talking")
            .is_read_at_a_glance();
        fixture
            .instruct(Instruction::Answering(true))
            .wait(120)
            .is_read_at_a_glance();
        assert!(fixture.shows("You have been heard"));
    }
}

#[test]
fn an_alert_that_failed_is_read_at_a_glance_beside_other_calls() {
    let mut fixture = crowded(Band::Vhf);
    let failure = RadioReport::Failed(1, "the transmitter would not key".to_owned());
    fixture.hold_distress().input(Input::Radio(failure)).wait(1);
    assert!(fixture.is_read_at_a_glance().shows("NOT SENT"));
}

#[test]
fn anothers_distress_is_read_at_a_glance_beside_other_calls() {
    for band in [Band::Vhf, Band::MfHf] {
        let mut fixture = crowded(band);
        fixture.bring(CallTemplate::Distress).is_read_at_a_glance();
        fixture
            .press("Activate")
            .is_read_at_a_glance()
            .wait(310)
            .is_read_at_a_glance();
        fixture.bring(CallTemplate::DistressAck).is_read_at_a_glance();
    }
}

#[test]
fn only_the_advised_option_is_solid() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    let solid =
        |fixture: &Fixture| ["Send acknowledgement", "Send relay", "Hold", "End"].map(|it| fixture.is_solid(it));
    fixture.instruct(Instruction::Answering(false));
    assert_eq!(solid(fixture.bring(CallTemplate::Distress)), [false; 4]);
    assert_eq!(solid(fixture.wait(301)), [false, true, false, false]);
    assert!(
        !fixture
            .press("Send acknowledgement")
            .is_solid("Yes, send acknowledgement")
    );

    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture.bring(CallTemplate::Routine);
    assert!(fixture.is_solid("Send accept") && !fixture.is_solid("Send refusal"));
}

#[test]
fn a_cancelled_distress_loses_its_red_and_sinks_below_a_routine_call() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    let red = Tokens::of(Palette::Day).alarm.fill;
    let state = |fixture: &mut Fixture| {
        for _ in 0..2 {
            fixture.press("Silence");
        }
        let (distress, routine) = (fixture.place("Distress: "), fixture.place("Routine: "));
        let stripe = fixture.fills_at(distress.left_center() + egui::vec2(4.0, 0.0))[0];
        (stripe == red, distress.left() < routine.left())
    };
    fixture.bring(CallTemplate::Distress).bring(CallTemplate::Routine);
    assert_eq!(state(&mut fixture), (true, true));
    assert_eq!(state(fixture.bring(CallTemplate::DistressAck).wait(1)), (true, true));
    assert_eq!(
        state(fixture.bring(CallTemplate::DistressCancel).wait(2)),
        (false, false)
    );
}

#[test]
fn an_hf_alert_on_the_air_does_not_say_that_nothing_has_gone_out() {
    let mut fixture = Fixture::simulator(Band::MfHf);
    fixture
        .press("Compose distress")
        .press("One frequency")
        .hold_distress()
        .wait(19);
    assert!(fixture.shows("Going out on") && !fixture.shows("Nothing has gone out") && !fixture.shows("Alert sent"));
}

#[test]
fn silence_answers_for_a_fault_that_stands() {
    let mut fixture = crowded(Band::Vhf);
    fixture.press("Silence").press("Log");
    assert!(!fixture.shows("Nothing is sounding"));
    assert!(fixture.press("Silence").shows("Nothing is sounding") && fixture.shows("No sound device"));
    assert!(!fixture.wait(5).shows("Nothing is sounding") && fixture.shows("No sound device"));
}
