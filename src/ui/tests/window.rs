//! The window over a station on its own thread, in real time.

use std::{net::TcpListener, time::Duration};

use egui_kittest::{
    Harness,
    kittest::{NodeT, Queryable},
};

use super::fixture::LARGE;
use crate::{
    radio::LinkTest,
    sim::ExerciseSource,
    station::{Overrides, Part, Request},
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

/// In English, whatever the system's language.
fn open_window(folder: Folder, mode: Mode) -> (StationOwner, Harness<'static, Window>) {
    let mut settings = Settings::default();
    settings.screen.language = Some(Language::En);
    settings.save(&folder).unwrap();
    settings.save(&folder.training()).unwrap();
    let owner = StationOwner::new(folder);
    let frame = |ui: &mut egui::Ui, window: &mut Window| {
        window.before_frame(ui.ctx());
        window.show(ui);
    };
    let harness = Harness::builder()
        .with_size(LARGE)
        .with_context_setup(theme::install)
        .build_ui_state(frame, Window::new(owner.clone(), owner.open(mode).unwrap()));
    (owner, harness)
}

#[test]
fn after_a_time_in_training_the_terminal_has_the_radio_of_its_command_line_again() {
    let (home, radio) = (tempfile::tempdir().unwrap(), TcpListener::bind("127.0.0.1:0").unwrap());
    radio.set_nonblocking(true).unwrap();
    let overrides = Overrides {
        mmsi: "200000001".parse().ok(),
        nmea: vec![radio.local_addr().unwrap().to_string().parse().unwrap()],
        alarm_out: Some("no such device".to_owned()),
        ..Overrides::default()
    };
    let (owner, mut harness) = open_window(Folder::at(home.path()), Mode::Terminal(overrides));
    let mut press = |label: &str| {
        wait_until(|| {
            harness.run_steps(3);
            harness
                .query_by_label(label)
                .is_some_and(|it| !it.accesskit_node().is_disabled())
        });
        harness.get_by_label(label).click();
        harness.run_steps(3);
    };
    for label in [
        "Setup",
        "Open the simulator…",
        "Yes, stop the watch",
        "Setup",
        "Leave training for the real radio…",
    ] {
        press(label);
    }
    while radio.accept().is_ok() {}
    press("Yes, open the real terminal");
    wait_until(|| radio.accept().is_ok());
    owner.stop();
}

#[test]
fn an_exercise_opens_in_place_of_free_practice() {
    let home = tempfile::tempdir().unwrap();
    let (owner, mut harness) = open_window(Folder::at(home.path()), PRACTICE);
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
