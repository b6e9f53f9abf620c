//! The screens of faults, restarts and the self-test.

use super::desk::Desk;
use crate::{
    controller::Sound,
    dsc::Band,
    station::{Fault, Part},
    store::{KeptPosition, SavedWatch},
};

#[test]
fn the_self_test_shows_each_link_and_plays_an_alarm() {
    let mut desk = Desk::terminal(Some("200000001"));
    let view = &mut desk.world().view;
    view.links = vec!["/dev/ttyUSB0".to_owned(), "tcp://127.0.0.1:10110".to_owned()];
    let detail = "/dev/ttyUSB0: No such file or directory".to_owned();
    view.faults.push(Fault {
        part: Part::Link(view.links[0].clone()),
        detail,
    });
    desk.press("Setup").press("Self-test").shot("self-test");
    assert!(desk.shows("No such file") && desk.shows("tcp://127.0.0.1:10110"));
    assert_eq!(
        desk.press("Two-tone").world().view.snapshot.sounding,
        Some(Sound::TwoTone)
    );
    assert!(desk.shows("Alarm test: Two-tone"));
}

#[test]
fn a_station_that_has_stopped_is_shown_above_every_alarm() {
    let mut desk = Desk::terminal(Some("200000001"));
    desk.line("$CDDSC,12,2000000020,12,05,00,1502000410,1158,,,S,");
    desk.world().view.faults.push(Fault {
        part: Part::Station,
        detail: String::new(),
    });
    assert!(desk.settle().shows("NO WATCH"));
}

#[test]
fn a_restored_alert_warns_and_can_be_paused() {
    let mut before = Desk::simulator(Band::Vhf);
    let world = before.hold_distress().wait(4).world();
    let watch = SavedWatch::of(&world.view.snapshot, &world.view.log, world.now);
    let mut desk = Desk::simulator(Band::Vhf);
    let world = desk.world();
    world.station.restore(world.now, &watch, &KeptPosition::default());
    desk.wait(2).shot("own-distress-restored");
    assert!(desk.shows("Restarted with our distress alert"));
    assert!(desk.press("Pause").wait(60).world().sent.is_empty());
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
        let mut desk = Desk::terminal(Some("200000001"));
        desk.press("Directory")
            .press("Import or export")
            .enter("File", &path.to_string_lossy())
            .press("Import");
        desk.wait_for_background_task();
        assert!(desk.settle().shows(outcome));
        assert_eq!(desk.world().view.directory.name("002320014".parse().unwrap()), name);
    }
}
