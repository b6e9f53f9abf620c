//! The window over a station on its own thread, in real time.

use std::time::Duration;

use egui_kittest::{
    Harness,
    kittest::{NodeT, Queryable},
};

use super::fixture::LARGE;
use crate::{
    radio::LinkTest,
    sim::ExerciseSource,
    station::{Part, Request},
    store::{Document, Folder, Language, Settings},
    ui::{Mode, session::StationOwner, theme, window::Window},
};

const PRACTICE: Mode = Mode::Simulator(None, Some(1));

/// For half a minute at most.
#[track_caller]
fn wait_until(mut done: impl FnMut() -> bool) {
    for _ in 0..3000 {
        if done() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("it never happened");
}

#[test]
fn an_exercise_opens_in_place_of_free_practice() {
    let home = tempfile::tempdir().unwrap();
    let folder = Folder::at(home.path());
    let mut settings = Settings::default();
    settings.screen.language = Some(Language::En);
    std::fs::create_dir_all(folder.training().data()).unwrap();
    std::fs::write(Settings::path(&folder.training()), settings.to_bytes()).unwrap();
    let owner = StationOwner::new(folder);
    let frame = |ui: &mut egui::Ui, window: &mut Window| {
        window.before_frame(ui.ctx());
        window.show(ui);
    };
    let mut harness = Harness::builder()
        .with_size(LARGE)
        .with_context_setup(theme::install)
        .build_ui_state(frame, Window::new(owner.clone(), owner.open(PRACTICE).unwrap()));
    harness.get_by_label_contains("Next exercise").click();
    wait_until(|| {
        harness.step();
        harness.query_by_label("Start with hints").is_some()
    });
    assert!(!harness.get_by_label("Start with hints").accesskit_node().is_disabled());
    owner.stop();
}

#[test]
fn a_station_that_will_not_open_brings_back_the_former_one_with_the_cause() {
    let home = tempfile::tempdir().unwrap();
    let owner = StationOwner::new(Folder::at(home.path()));
    owner.open(PRACTICE).unwrap();
    let unreadable = ExerciseSource {
        name: "unreadable".to_owned(),
        file: String::new(),
        text: "nonsense".into(),
    };
    let session = owner.reopen(Mode::Exercise(unreadable, None), PRACTICE).unwrap();
    assert!(matches!(session.mode, Mode::Simulator(..)));
    let reopen = Part::File("reopen".to_owned());
    wait_until(|| session.station.view().faults.iter().any(|fault| fault.part == reopen));
    owner.stop();
}

#[test]
fn the_devices_are_listed_and_the_link_is_tested_on_request() {
    let home = tempfile::tempdir().unwrap();
    let owner = StationOwner::new(Folder::at(home.path()));
    let station = owner.open(PRACTICE).unwrap().station;
    assert!(station.view().devices.is_none());
    station.mailbox.send(Request::ListDevices);
    station.mailbox.send(Request::TestLink);
    wait_until(|| station.view().devices.is_some() && station.view().link_test() == LinkTest::Asked);
    owner.stop();
}
