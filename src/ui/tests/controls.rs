//! Working the screens by keyboard alone, and by touch alone.

use egui::{Event, Key, Modifiers, Pos2, Shape, TouchDeviceId, TouchId, TouchPhase};
use egui_kittest::kittest::NodeT;

use super::fixture::{Fixture, SMALLEST};
use crate::{
    controller::Button,
    dsc::Band,
    sim::CallTemplate,
    store::{Palette, Settings},
    ui::theme::Tokens,
};

impl Fixture {
    fn send(&mut self, event: Event) -> &mut Self {
        self.harness.event(event);
        self.harness.step();
        self.settle()
    }

    fn key(&mut self, key: Key, pressed: bool) -> &mut Self {
        self.send(Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers: Modifiers::NONE,
        })
    }

    pub fn stroke(&mut self, key: Key) -> &mut Self {
        self.key(key, true).key(key, false)
    }

    fn write(&mut self, text: &str) -> &mut Self {
        self.send(Event::Text(text.to_owned()))
    }

    fn in_focus(&self) -> Option<String> {
        self.controls()
            .iter()
            .find(|node| node.accesskit_node().is_focused())?
            .accesskit_node()
            .label()
    }

    fn tab_to(&mut self, label: &str) -> &mut Self {
        let reached = (0..80).any(|_| self.stroke(Key::Tab).in_focus().as_deref() == Some(label));
        assert!(reached, "Tab never comes to {label}");
        self
    }

    /// As a touch screen reports it: the touch, a pointer that follows it, and then no pointer.
    fn touch(&mut self, at: Pos2, down: bool) -> &mut Self {
        let phase = if down { TouchPhase::Start } else { TouchPhase::End };
        self.harness.event(Event::Touch {
            device_id: TouchDeviceId(0),
            id: TouchId(0),
            phase,
            pos: at,
            force: None,
        });
        self.pointer(at, down);
        if down { self } else { self.send(Event::PointerGone) }
    }

    fn tap(&mut self, label: &str) -> &mut Self {
        let at = self.place(label).center();
        self.touch(at, true).touch(at, false)
    }

    fn tap_out(&mut self, text: &str) -> &mut Self {
        text.chars()
            .fold(self, |fixture, key| fixture.tap(&key.to_string().replace(' ', "Space")))
    }

    fn has(&self, label: &str) -> bool {
        self.controls()
            .iter()
            .any(|node| node.accesskit_node().label().as_deref() == Some(label))
    }
}

#[test]
fn escape_silences_even_while_typing_and_the_typing_goes_on() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture.stroke(Key::F1).write("2000").bring(CallTemplate::Urgency);
    assert_eq!(fixture.state().view.snapshot.alarms.len(), 1);
    assert!(fixture.stroke(Key::Escape).state().view.snapshot.alarms.is_empty());
    assert!(fixture.write("00002").shows("200000002 · Northern Tern"));
    assert!(fixture.state().sent.is_empty());
}

#[test]
fn a_call_is_made_by_keyboard_alone() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .stroke(Key::F1)
        .write("200000002")
        .stroke(Key::Enter)
        .stroke(Key::Tab)
        .stroke(Key::Tab);
    assert_eq!(fixture.in_focus().as_deref(), Some("Send call"));
    fixture.shot("keyboard-focus").stroke(Key::Enter);
    assert_eq!(fixture.state().sent.len(), 1);
}

#[test]
fn tab_comes_to_every_control_and_rings_it_in_sight() {
    let focus = Tokens::of(Palette::Day).focus;
    let mut fixture = Fixture::simulator_with(Settings::default(), SMALLEST, "small");
    fixture.bring(CallTemplate::Routine).bring(CallTemplate::Safety);
    for page in [None, Some(Key::F2), Some(Key::F5), Some(Key::F7)] {
        page.map(|key| fixture.stroke(key));
        let enabled = fixture
            .controls()
            .into_iter()
            .filter(|node| !node.accesskit_node().is_disabled());
        let mut unvisited: Vec<String> = enabled.filter_map(|node| node.accesskit_node().label()).collect();
        for _ in 0..unvisited.len() + 2 {
            let Some(label) = fixture.stroke(Key::Tab).in_focus() else {
                continue;
            };
            let place = fixture
                .controls()
                .iter()
                .find(|node| node.accesskit_node().is_focused())
                .unwrap()
                .rect();
            let ringed = fixture.harness.output().shapes.iter().any(|clipped| {
                matches!(&clipped.shape, Shape::Rect(ring) if ring.stroke.color == focus
                    && ring.rect.intersects(place) && clipped.clip_rect.contains(ring.rect.center()))
            });
            assert!(ringed, "{label} shows no focus");
            unvisited.retain(|other| *other != label);
        }
        assert!(unvisited.is_empty(), "{page:?}: {unvisited:?}");
    }
}

#[test]
fn by_keyboard_the_alert_still_takes_two_actions_and_the_hold() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    // The second key-down is the keyboard's own repeat.
    fixture
        .stroke(Key::F12)
        .key(Key::Space, true)
        .wait(1)
        .key(Key::Space, true)
        .wait(5);
    assert_eq!(fixture.state().view.snapshot.button, Button::Covered);
    fixture
        .key(Key::Space, false)
        .key(Key::Space, true)
        .wait(2)
        .key(Key::Space, false)
        .wait(2);
    assert!(fixture.state().sent.is_empty());
    fixture.key(Key::Space, true).wait(3);
    assert_eq!(fixture.state().sent.len(), 1);
}

#[test]
fn enter_does_not_go_on_to_a_transmitting_button_that_takes_the_place_of_another() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .bring(CallTemplate::Routine)
        .press("Hold")
        .tab_to("Activate")
        .key(Key::Enter, true)
        .key(Key::Enter, true);
    assert!(
        fixture
            .key(Key::Enter, false)
            .stroke(Key::Enter)
            .wait(2)
            .state()
            .sent
            .is_empty()
    );
    assert!(fixture.has("Send accept"));
}

#[test]
fn page_down_scrolls_the_page_and_the_next_call_starts_at_its_top() {
    let mut fixture = Fixture::simulator_with(Settings::default(), SMALLEST, "small");
    let top = fixture.press("Distress relay").place("One station");
    assert!(fixture.stroke(Key::PageDown).place("One station").top() < top.top());
    assert_eq!(fixture.press("Back").press("Distress relay").place("One station"), top);
}

#[test]
fn a_position_is_entered_by_touch_alone() {
    let mut fixture = Fixture::simulator_with(Settings::default(), SMALLEST, "small");
    fixture.tap("Enter position");
    assert!(!fixture.has("Erase"));
    fixture
        .tap("Position")
        .tap_out("50 15.3")
        .tap("Erase")
        .tap_out("2N 4 7.5")
        .tap("Other characters")
        .tap("w");
    assert!(fixture.shot("keypad").shows("50°15.2000'N 004°07.5000'W"));
    assert!(!fixture.tap("Hide the keypad").has("Erase"));
}

#[test]
fn a_call_and_an_alert_are_sent_by_touch_alone() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .tap("Call")
        .tap_out("200000002")
        .shot("keypad")
        .tap("Send call")
        .wait(2);
    assert_eq!(fixture.state().sent.len(), 1);
    let button = fixture.place("DISTRESS").center();
    fixture.tap("Call").tap("DISTRESS").touch(button, true).wait(3);
    assert!(fixture.state().sent[1].starts_with("112 "));
}

#[test]
fn a_mouse_brings_the_keypad_only_if_it_is_set_to() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    assert!(!fixture.press("Call").has("Erase"));
    assert!(
        fixture
            .press("Setup")
            .press("Screen")
            .press("Always show the keypad")
            .press("Call")
            .has("Erase")
    );
}
