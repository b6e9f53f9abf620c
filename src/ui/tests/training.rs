//! The simulator's own screens.

use egui::{Rect, Shape, vec2};

use super::desk::{Desk, LARGE, SMALLEST, no_folder};
use crate::{
    dsc::Band,
    sim::{Course, ExerciseSource, Library, Results, Trainer},
    station::{Clock, View},
    ui::{Mode, theme::Tokens},
};

fn lesson(source: ExerciseSource, size: [f32; 2]) -> Desk {
    let exercise = source.exercise(7).unwrap();
    let ((station, panel), (settings, directory)) = (exercise.station(), exercise.furnishings());
    let (view, beginning) = (View::new(&station, settings, directory), exercise.beginning());
    let clock = Clock::paced(exercise.start, 0);
    let trainer = Trainer::open(panel, clock, &no_folder(), Some(Course::new(source, exercise)));
    let mut desk = Desk::with(station, view, Some(trainer), size, "training");
    desk.world().now = beginning;
    desk.settle();
    desk
}

fn built_in(name: &str, size: [f32; 2]) -> Desk {
    lesson(Library::built_in().find(name.as_ref()).unwrap(), size)
}

/// Where the ring of guided mode is drawn.
fn ring(desk: &Desk) -> Option<Rect> {
    let yellow = Tokens::of(Default::default()).caution.fill;
    desk.harness
        .output()
        .shapes
        .iter()
        .find_map(|clipped| match &clipped.shape {
            Shape::Rect(shape) if shape.stroke.color == yellow && shape.stroke.width > 0.0 => Some(shape.rect),
            _ => None,
        })
}

fn click(desk: &mut Desk, at: egui::Pos2) -> &mut Desk {
    desk.pointer(at, true).pointer(at, false)
}

#[test]
fn the_first_exercise_is_one_press_away_and_ends_in_a_debrief_that_is_kept() {
    let mut practice = Desk::simulator(Band::Vhf);
    let Some(Mode::Exercise(first, _)) = practice.press("Next exercise").world().reopened.take() else {
        panic!()
    };
    let mut desk = lesson(first, LARGE);
    desk.shot("1-briefing")
        .press("Start with hints")
        .press("Call")
        .press("Westhaven Coastguard")
        .shot("2-guided");
    desk.press("Test").press("Send call").wait(30).shot("3-debrief");
    let (path, bytes) = &desk.world().saved[0];
    let results: Results = serde_json::from_slice(bytes).unwrap();
    assert!(path.ends_with("training/results.json") && results.has_passed("test-call"));
}

#[test]
fn pressing_only_what_is_ringed_passes() {
    for name in [
        "routine-call",
        "distress-alert",
        "cancel-alert",
        "change-channel",
        "epirb",
    ] {
        let mut desk = built_in(name, LARGE);
        desk.press("Start with hints");
        for _ in 0..40 {
            match ring(&desk) {
                _ if !desk.world().saved.is_empty() => break,
                Some(place) if place == desk.place("DISTRESS") => desk.hold_distress(),
                Some(place) => click(&mut desk, place.center()),
                None => desk.wait(if name == "epirb" { 30 } else { 7 }),
            };
        }
        assert!(desk.shows("Passed: 100 of 100"), "{name}");
    }
}

#[test]
fn an_exam_gives_no_hints_and_names_the_mistake() {
    let mut desk = built_in("hear-an-alert", LARGE);
    desk.press("Start as an exam").wait(24);
    assert!(ring(&desk).is_none() && !desk.shows("Press Silence"));
    desk.press("Send acknowledgement")
        .press("Yes, send acknowledgement")
        .wait(10)
        .shot("4-debrief-failed");
    assert!(desk.shows("Not passed") && desk.shows("You acknowledged the alert by DSC"));
    let sent = desk.world().sent.len();
    desk.press("Show me how").press("Stop clock").hold_distress();
    assert!(desk.shows("TRAINING: replay") && desk.world().sent.len() == sent);
    assert!(desk.press("Leave replay").shows("Not passed"));
}

#[test]
fn voices_are_captions_and_the_handset_answers() {
    let mut desk = built_in("hear-an-alert", LARGE);
    desk.press("Start with hints")
        .wait(45)
        .press("Silence")
        .press("Silence")
        .shot("5-captions");
    assert!(desk.shows("MAYDAY, this is KITTIWAKE"));
    let mut desk = built_in("hear-an-alert", SMALLEST);
    desk.press("Start with hints")
        .wait(45)
        .press("Silence")
        .wait(10)
        .press("Silence")
        .shot("6-captions-smallest")
        .press("Speak");
    assert!(desk.press("RECEIVED MAYDAY").wait(60).shows("Passed: 100 of 100"));
}

#[test]
fn names_from_a_file_stay_text_in_the_report() {
    let text = "watchkeeper-exercise 1\ntitle <script>1</script>\nship a range=2: <img src=x> & \"Co\"\n\
        at 1 a call to=own\ngoal g sent test: Call <b>{a}</b>\nwhy <i>\nclause <u>";
    let mut desk = lesson(
        ExerciseSource {
            name: "<svg>".to_owned(),
            file: String::new(),
            text: text.into(),
        },
        LARGE,
    );
    desk.press("Start as an exam")
        .wait(5)
        .press("Finish")
        .press("Save report");
    assert!(desk.shows("The report goes to"));
    let report = String::from_utf8(desk.world().saved.pop().unwrap().1).unwrap();
    assert!(
        ["<script", "<img", "<b>", "<i>", "<u>", "<svg"]
            .iter()
            .all(|tag| !report.contains(tag)),
        "{report}"
    );
    assert!(
        report.contains("from &lt;img src=x&gt; &amp; &quot;Co&quot;"),
        "{report}"
    );
}

#[test]
fn the_instructor_places_a_beacon_sets_it_off_and_makes_a_ship_call() {
    let mut desk = Desk::simulator_with(Default::default(), LARGE, "training");
    desk.press("Exercises").shot("7-exercises").press("Instructor");
    let chart = egui_kittest::kittest::Queryable::get_by_role(&desk.harness, egui::Role::Image).rect();
    click(desk.press("Add EPIRB"), chart.center() + vec2(-12.0, 14.0))
        .press("Set it off")
        .wait(200);
    assert!(
        desk.world()
            .view
            .snapshot
            .beacons
            .iter()
            .any(|beacon| beacon.position.is_some())
    );
    click(desk.press("Add ship"), chart.center() + vec2(-90.0, 120.0))
        .press("Urgency call")
        .wait(2)
        .shot("8-instructor");
    assert!(desk.shows("Urgency: 200001001"));
    click(desk.press("Move it"), chart.left_top() + vec2(10.0, 50.0))
        .press("Dead transmitter")
        .press("Routine call")
        .wait(2);
    assert_eq!(desk.world().view.snapshot.cards.len(), 1);
}

#[test]
fn an_exercise_may_be_closed_on_a_live_alert_but_free_practice_may_not() {
    let mut desk = built_in("distress-alert", LARGE);
    desk.press("Start as an exam").hold_distress().wait(5);
    assert!(desk.world().view.snapshot.open_alert().is_some() && desk.request_close());
    assert!(!Desk::simulator(Band::Vhf).hold_distress().wait(5).request_close());
}
