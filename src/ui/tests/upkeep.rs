//! The screens of faults, restarts and the self-test.

use super::fixture::Fixture;
use crate::{
    controller::{Action, Sound},
    dsc::{Band, ChannelPlan},
    station::{Fault, Input, Part, Sleep},
    store::{KeptPosition, SavedWatch},
};

#[test]
fn the_self_test_shows_each_link_and_plays_an_alarm() {
    let mut fixture = Fixture::terminal(Some("200000001"));
    let view = &mut fixture.state().view;
    view.links = vec!["/dev/ttyUSB0".to_owned(), "tcp://127.0.0.1:10110".to_owned()];
    let detail = "/dev/ttyUSB0: No such file or directory".to_owned();
    view.faults.push(Fault {
        part: Part::Link(view.links[0].clone()),
        detail,
    });
    fixture.press("Setup").press("Self-test").shot("self-test");
    assert!(fixture.shows("No such file") && fixture.shows("tcp://127.0.0.1:10110"));
    assert_eq!(
        fixture.press("Two-tone").state().view.snapshot.sounding,
        Some(Sound::TwoTone)
    );
    assert!(fixture.shows("Alarm test: Two-tone"));
}

#[test]
fn the_self_test_says_if_the_computer_may_sleep() {
    let mut fixture = Fixture::terminal(Some("200000001"));
    fixture.state().view.sleep = Some(Sleep::Inhibited);
    assert!(!fixture.press("Setup").press("Self-test").shows("may go to sleep"));
    fixture.state().view.sleep = Some(Sleep::Possible("No such file or directory".to_owned()));
    fixture.settle().shot("self-test-may-sleep");
    assert!(fixture.shows("may go to sleep") && fixture.shows("No such file"));
}

#[test]
fn a_station_that_has_stopped_is_shown_above_every_alarm() {
    let mut fixture = Fixture::terminal(Some("200000001"));
    fixture.line("$CDDSC,12,2000000020,12,05,00,1502000410,1158,,,S,");
    fixture.state().view.faults.push(Fault {
        part: Part::Station,
        detail: String::new(),
    });
    assert!(fixture.settle().shows("NO WATCH"));
}

#[test]
fn a_restored_alert_warns_and_can_be_paused() {
    let mut before = Fixture::simulator(Band::Vhf);
    let state = before.hold_distress().wait(4).state();
    let watch = SavedWatch::of(&state.view.snapshot, &state.view.log, state.now);
    let mut fixture = Fixture::simulator(Band::Vhf);
    let state = fixture.state();
    state.station.restore(state.now, &watch, &KeptPosition::default());
    fixture.wait(2).shot("own-distress-restored");
    assert!(fixture.shows("Restarted with our distress alert"));
    assert!(fixture.press("Pause").wait(60).state().sent.is_empty());
}

#[test]
fn the_channel_plan_is_chosen_in_setup_and_its_channels_have_both_names() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .press("Setup")
        .press("Calls")
        .press("USA")
        .shot("setup-channel-plan");
    assert_eq!(fixture.state().view.settings.setup.channel_plan, ChannelPlan::Usa);
    fixture.input(Input::Action(Action::Talk("22A".parse().ok()))).wait(1);
    assert!(fixture.shows("1022 (22A)"));
}

#[test]
fn a_directory_is_imported_from_the_screen_or_refused_with_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    for (sheet, outcome, name) in [
        ("2320014;Falmouth", "Entries imported: 1", Some("Falmouth")),
        ("Falmouth", "no columns", None),
    ] {
        let path = folder.path().join("in.csv");
        std::fs::write(&path, sheet).unwrap();
        let mut fixture = Fixture::terminal(Some("200000001"));
        fixture
            .press("Directory")
            .press("Import or export")
            .press("Import")
            .enter("File", &path.to_string_lossy())
            .press("Import");
        fixture.wait_for_background_task().wait_for_background_task();
        assert!(fixture.settle().shows(outcome));
        assert_eq!(fixture.state().view.directory.name("002320014".parse().unwrap()), name);
    }
}
