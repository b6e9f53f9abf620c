//! The simulator's own screens.

use egui::{Rect, Shape, vec2};

use super::fixture::{Fixture, LARGE, SMALLEST, no_folder};
use crate::{
    dsc::Band,
    sim::{Course, ExerciseSource, Library, Results, Trainer},
    station::{Clock, View},
    store::{Document, Folder},
    ui::{Mode, theme::Tokens},
};

fn in_exercise(source: ExerciseSource, size: [f32; 2]) -> Fixture {
    in_exercise_with_folder(source, size, &no_folder())
}

fn in_exercise_with_folder(source: ExerciseSource, size: [f32; 2], folder: &Folder) -> Fixture {
    let exercise = source.exercise(7).unwrap();
    let ((station, panel), (settings, directory)) = (exercise.station(), exercise.settings_and_directory());
    let (view, beginning) = (View::new(&station, settings, directory), exercise.beginning());
    let clock = Clock::paced(exercise.start, 0);
    let trainer = Trainer::open(panel, clock, folder, Some(Course::new(source, exercise)));
    let mut fixture = Fixture::with(station, view, Some(trainer), size, "training");
    fixture.state().now = beginning;
    fixture.settle();
    fixture
}

fn built_in(name: &str, size: [f32; 2]) -> Fixture {
    in_exercise(Library::built_in().find(name.as_ref()).unwrap(), size)
}

/// Where the ring of guided mode is drawn.
fn ring(fixture: &Fixture) -> Option<Rect> {
    let yellow = Tokens::of(Default::default()).caution.fill;
    fixture
        .harness
        .output()
        .shapes
        .iter()
        .find_map(|clipped| match &clipped.shape {
            Shape::Rect(shape) if shape.stroke.color == yellow && shape.stroke.width > 0.0 => Some(shape.rect),
            _ => None,
        })
}

fn click(fixture: &mut Fixture, at: egui::Pos2) -> &mut Fixture {
    fixture.pointer(at, true).pointer(at, false)
}

#[test]
fn the_first_exercise_is_one_press_away_and_ends_in_a_debrief_that_is_kept() {
    let mut practice = Fixture::simulator(Band::Vhf);
    let Some(Mode::Exercise(first, _)) = practice.press("Next exercise").state().reopened.take() else {
        panic!()
    };
    let mut fixture = in_exercise(first, LARGE);
    fixture
        .shot("1-briefing")
        .press("Start with hints")
        .press("Call")
        .press("Westhaven Coastguard")
        .shot("2-guided");
    fixture.press("Test").press("Send call").wait(30).shot("3-debrief");
    let (path, bytes) = &fixture.state().saved[0];
    let results: Results = serde_json::from_slice(bytes).unwrap();
    assert!(path.ends_with("training/results.json") && results.has_passed("test-call"));
}

#[test]
fn the_debrief_says_when_its_result_is_not_kept() {
    let directory = tempfile::tempdir().unwrap();
    let folder = Folder::at(directory.path());
    let path = Results::path(&folder.training());
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(path, "{\"version\": 1, \"attem").unwrap();
    let source = Library::built_in().find("test-call".as_ref()).unwrap();
    let mut fixture = in_exercise_with_folder(source, LARGE, &folder);
    fixture.press("Start as an exam").press("Finish");
    assert!(fixture.shows("Try again") && fixture.shows("new ones are not kept"));
    assert!(fixture.state().saved.is_empty());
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
        let mut fixture = built_in(name, LARGE);
        fixture.press("Start with hints");
        for _ in 0..40 {
            match ring(&fixture) {
                _ if !fixture.state().saved.is_empty() => break,
                Some(place) if place == fixture.place("DISTRESS") => fixture.hold_distress(),
                Some(place) => click(&mut fixture, place.center()),
                None => fixture.wait(if name == "epirb" { 30 } else { 7 }),
            };
        }
        assert!(fixture.shows("Passed: 100 of 100"), "{name}");
    }
}

#[test]
fn an_exam_gives_no_hints_and_names_the_mistake() {
    let mut fixture = built_in("hear-an-alert", LARGE);
    fixture.press("Start as an exam").wait(24);
    assert!(ring(&fixture).is_none() && !fixture.shows("Press Silence"));
    fixture
        .press("Send acknowledgement")
        .press("Yes, send acknowledgement")
        .wait(10)
        .shot("4-debrief-failed");
    assert!(fixture.shows("Not passed") && fixture.shows("You acknowledged the alert by DSC"));
    let sent = fixture.state().sent.len();
    fixture.press("Show me how").press("Stop clock").hold_distress();
    assert!(fixture.shows("TRAINING: replay") && fixture.state().sent.len() == sent);
    assert!(fixture.press("Leave replay").shows("Not passed"));
}

#[test]
fn voices_are_captions_and_the_handset_answers() {
    let mut fixture = built_in("hear-an-alert", LARGE);
    fixture
        .press("Start with hints")
        .wait(45)
        .press("Silence")
        .press("Silence")
        .shot("5-captions");
    assert!(fixture.shows("MAYDAY, this is KITTIWAKE"));
    let mut fixture = built_in("hear-an-alert", SMALLEST);
    fixture
        .press("Start with hints")
        .wait(45)
        .press("Silence")
        .wait(10)
        .press("Silence")
        .shot("6-captions-smallest")
        .press("Speak");
    assert!(fixture.press("RECEIVED MAYDAY").wait(60).shows("Passed: 100 of 100"));
}

#[test]
fn names_from_a_file_stay_text_in_the_report() {
    let text = "watchkeeper-exercise 1\ntitle <script>1</script>\nship a range=2: <img src=x> & \"Co\"\n\
        at 1 a call to=own\ngoal g sent test: Call <b>{a}</b>\nwhy <i>\nclause <u>";
    let mut fixture = in_exercise(
        ExerciseSource {
            name: "<svg>".to_owned(),
            file: String::new(),
            text: text.into(),
        },
        LARGE,
    );
    fixture
        .press("Start as an exam")
        .wait(5)
        .press("Finish")
        .press("Save report");
    assert!(fixture.shows("The report goes to"));
    let report = String::from_utf8(fixture.state().saved.pop().unwrap().1).unwrap();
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
    let mut fixture = Fixture::simulator_with(Default::default(), LARGE, "training");
    fixture.press("Exercises").shot("7-exercises").press("Instructor");
    let chart = egui_kittest::kittest::Queryable::get_by_role(&fixture.harness, egui::Role::Image).rect();
    click(fixture.press("Add EPIRB"), chart.center() + vec2(-12.0, 14.0))
        .press("Set it off")
        .wait(200);
    assert!(
        fixture
            .state()
            .view
            .snapshot
            .beacons
            .iter()
            .any(|beacon| beacon.position.is_some())
    );
    // The beacon's card has moved the chart down.
    let chart = egui_kittest::kittest::Queryable::get_by_role(&fixture.harness, egui::Role::Image).rect();
    click(fixture.press("Add ship"), chart.center() + vec2(-90.0, 120.0))
        .press("Urgency call")
        .wait(2)
        .shot("8-instructor");
    assert!(fixture.shows("Urgency: 200001001"));
    click(fixture.press("Move it"), chart.left_top() + vec2(10.0, 50.0))
        .press("Dead transmitter")
        .press("Routine call")
        .wait(2);
    assert_eq!(fixture.state().view.snapshot.cards.len(), 1);
}

#[test]
fn an_exercise_may_be_closed_on_a_live_alert_but_free_practice_may_not() {
    let mut fixture = built_in("distress-alert", LARGE);
    fixture.press("Start as an exam").hold_distress().wait(5);
    assert!(fixture.state().view.snapshot.open_alert().is_some() && fixture.request_close());
    assert!(!Fixture::simulator(Band::Vhf).hold_distress().wait(5).request_close());
}
