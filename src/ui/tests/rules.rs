//! What must be true of the screens, apart from how they look.

use egui::{Color32, Event};
use egui_kittest::kittest::NodeT;
use strum::IntoEnumIterator;

use super::fixture::Fixture;
use crate::{
    controller::{
        Choice, NotSent, PositionFault, Refusal, Stage, Warning,
        procedures::{DscCancel, VoiceCancel},
    },
    dsc::{BadText, Band, Category, End, Kind, Nature, Purpose, Reason},
    instruments::LikelyCause,
    sim::CallTemplate,
    station::Part,
    store::{Language, Palette},
    ui::{theme::Tokens, words::Words},
};

pub fn hold_on_every_screen(fixture: &Fixture) {
    let window = fixture.harness.ctx.content_rect();
    let controls = fixture.controls();
    let (silence, distress) = (fixture.label_for("silence"), fixture.label_for("distress"));
    let fixed = |node: &&egui_kittest::Node| {
        node.accesskit_node()
            .label()
            .is_some_and(|label| label == silence || label.starts_with(&format!("{distress}:")))
    };
    assert_eq!(
        controls.iter().filter(fixed).count(),
        2,
        "Silence and DISTRESS are on every screen"
    );
    for node in controls.iter().filter(fixed) {
        assert!(
            window.contains_rect(node.rect()) && !node.accesskit_node().is_disabled(),
            "{node:?} can be reached"
        );
    }
    for node in &controls {
        assert!(
            node.accesskit_node().label().is_some_and(|label| !label.is_empty()),
            "{node:?} has a name"
        );
        assert!(
            node.rect().height() >= 47.5 && node.rect().width() >= 47.5,
            "{node:?} is big enough to touch"
        );
        assert!(node.rect().right() <= window.right(), "{node:?} runs off the screen");
    }
}

#[test]
fn a_routine_call_takes_two_presses_and_its_address() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture.press("Call");
    fixture.harness.event(Event::Text("200 000 002".to_owned()));
    fixture.harness.step();
    fixture.settle().press("Send call");
    assert_eq!(fixture.state().presses, 2);
    assert_eq!(
        fixture.state().sent,
        ["120 20 0 0 0 20 100 20 0 0 0 10 100 126 90 0 6 126 126 126 117"]
    );
}

#[test]
fn nothing_invalid_can_be_sent_from_the_call_page() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    let disabled = |fixture: &Fixture| fixture.control("Send call").accesskit_node().is_disabled();
    assert!(disabled(fixture.press("Call")));
    assert!(disabled(fixture.enter("MMSI", "20000000")));
    assert!(!disabled(fixture.enter("MMSI", "2")));
    assert!(disabled(fixture.enter("Other channel", "16")));
    assert!(fixture.shows("A routine call cannot use a distress channel"));
}

#[test]
fn a_page_opens_with_its_defaults_and_not_the_last_choices() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .press("Call")
        .enter("MMSI", "200000002")
        .press("Urgency")
        .press("Back");
    fixture.press("Call").enter("MMSI", "200000003").press("Send call");
    fixture
        .wait(10)
        .press("Distress relay")
        .enter("Their MMSI", "200000004")
        .press("Sinking")
        .press("Back");
    fixture
        .press("Distress relay")
        .press("Westhaven Coastguard")
        .press("Send relay");
    let sent = &fixture.state().sent;
    assert!(sent[0].starts_with("120 20 0 0 0 30 100 "), "routine again: {sent:?}");
    assert!(
        sent[1].ends_with("112 126 126 126 126 126 107 99 99 99 99 99 88 88 100 117"),
        "all unknown again: {sent:?}"
    );
}

#[test]
fn what_was_being_typed_survives_a_distress_call() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .press("Call")
        .enter("MMSI", "20000")
        .bring(CallTemplate::Distress);
    assert!(fixture.shows("Distress: Silver Harvest"));
    fixture
        .press("Silence")
        .press("Call")
        .enter("MMSI", "0002")
        .press("Send call");
    assert!(fixture.state().sent[0].starts_with("120 20 0 0 0 20 "));
}

#[test]
fn an_idle_page_closes_after_ten_minutes() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    assert!(fixture.press("Call").wait(599).shows("Make a call"));
    assert!(!fixture.wait(1).shows("Make a call"));
}

#[test]
fn one_long_press_on_the_covered_button_sends_nothing() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    let button = fixture.place("DISTRESS").center();
    fixture.pointer(button, true).wait(10).pointer(button, false).wait(10);
    assert!(fixture.state().sent.is_empty());
}

#[test]
fn the_distress_button_lets_go_early_and_when_the_window_loses_focus() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    let button = fixture.place("DISTRESS").center();
    fixture
        .press("DISTRESS")
        .pointer(button, true)
        .wait(2)
        .pointer(button, false)
        .wait(5);
    fixture.pointer(button, true).wait(2);
    fixture.harness.event(Event::WindowFocused(false));
    fixture.harness.step();
    fixture.wait(5).pointer(button, false);
    assert!(fixture.state().sent.is_empty());
    fixture.pointer(button, true).wait(3);
    assert_eq!(fixture.state().sent.len(), 1);
}

#[test]
fn pressing_again_and_again_where_silence_is_never_transmits() {
    for incoming in CallTemplate::iter().filter(|&incoming| {
        incoming.suits(Band::Vhf) && !matches!(incoming, CallTemplate::Test | CallTemplate::Polling)
    }) {
        let mut fixture = Fixture::simulator(Band::Vhf);
        let silence = fixture.bring(incoming).place("Silence");
        for _ in 0..3 {
            fixture
                .pointer(silence.center(), true)
                .pointer(silence.center(), false)
                .wait(1);
            assert_eq!(fixture.place("Silence"), silence);
        }
        assert!(
            fixture.state().sent.is_empty() && fixture.state().view.snapshot.alarms.is_empty(),
            "{incoming:?}"
        );
    }
}

#[test]
fn a_call_on_hold_can_be_read_without_taking_the_radio() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .bring(CallTemplate::Routine)
        .bring(CallTemplate::Safety)
        .press("View");
    assert!(fixture.shows("Safety call from Westhaven Coastguard"));
    let active = |fixture: &mut Fixture| {
        fixture
            .state()
            .view
            .snapshot
            .cards
            .iter()
            .map(|card| card.active)
            .collect::<Vec<_>>()
    };
    assert_eq!(active(&mut fixture), [true, false]);
    assert_eq!(active(fixture.press("Safety: ")), [false, true]);
}

#[test]
fn every_value_that_can_be_shown_has_its_words() {
    fn all<T: IntoEnumIterator>(kind: &str) -> impl Iterator<Item = String>
    where
        &'static str: From<T>,
    {
        T::iter().map(move |value| format!("{kind}-{}", <&str>::from(value)))
    }
    let keys = all::<Refusal>("refusal")
        .chain(all::<Warning>("warning"))
        .chain(all::<Choice>("option"))
        .chain(all::<Stage>("stage"))
        .chain(all::<DscCancel>("cancel-dsc"))
        .chain(all::<VoiceCancel>("cancel-voice"))
        .chain(all::<NotSent>("not-sent").filter(|key| key != "not-sent-radio"))
        .chain(all::<PositionFault>("position-fault"))
        .chain(all::<BadText>("bad"))
        .chain(all::<Category>("category"))
        .chain(all::<Category>("call"))
        .chain(all::<End>("end"))
        .chain(all::<Kind>("kind"))
        .chain(all::<Nature>("nature"))
        .chain(all::<Nature>("say-nature"))
        .chain(all::<Purpose>("mode"))
        .chain(all::<Reason>("reason"))
        .chain(all::<LikelyCause>("fault-input"))
        .chain(all::<Part>("fault").filter(|key| key != "fault-input"));
    let words = Words::new(Language::En);
    for key in keys {
        assert_ne!(words.fill(&key, &[("link", "")]), key);
    }
}

#[test]
fn no_text_uses_the_standards_jargon() {
    let text = include_str!("../../../locales/en/screens.ftl");
    for line in text
        .lines()
        .filter_map(|line| line.split_once(" = "))
        .map(|(_, text)| text.to_lowercase())
    {
        assert!(
            ["procedure", "drobose", "telecommand", "j3e"]
                .iter()
                .all(|word| !line.contains(word)),
            "{line}"
        );
    }
}

/// As WCAG 2 defines it.
fn contrast(a: Color32, b: Color32) -> f64 {
    let luminance = |colour: Color32| {
        let linear = |part: u8| match f64::from(part) / 255.0 {
            dark if dark <= 0.04045 => dark / 12.92,
            light => ((light + 0.055) / 1.055).powf(2.4),
        };
        0.2126 * linear(colour.r()) + 0.7152 * linear(colour.g()) + 0.0722 * linear(colour.b()) + 0.05
    };
    (luminance(a) / luminance(b)).max(luminance(b) / luminance(a))
}

#[test]
fn all_text_has_a_contrast_of_four_and_a_half() {
    for palette in Palette::iter() {
        let t = Tokens::of(palette);
        let mut pairs = vec![
            (t.background, t.accent),
            (t.text, t.alarm_container),
            (t.disabled, t.background),
        ];
        pairs.extend([t.selected, t.alarm, t.warning, t.caution].map(|paint| (paint.ink, paint.fill)));
        pairs.extend(
            [t.sea, t.land]
                .into_iter()
                .flat_map(|ground| [(t.text, ground), (t.muted, ground)]),
        );
        for ground in [t.background, t.section, t.bar, t.button] {
            pairs.extend([t.text, t.muted, t.accent].map(|ink| (ink, ground)));
        }
        for (ink, ground) in pairs {
            assert!(
                contrast(ink, ground) >= 4.5,
                "{palette:?}: {ink:?} on {ground:?} is {:.2}",
                contrast(ink, ground)
            );
        }
    }
}
