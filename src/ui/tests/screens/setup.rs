//! Setup, the first run, and each palette, language and size.

use super::*;

#[test]
fn directory_and_setup() {
    let mut fixture = Fixture::simulator(Band::MfHf);
    fixture
        .press("Directory")
        .press("Add")
        .enter("Name", "Harbour Pilot")
        .enter("MMSI", "200 000 009")
        .press("Save")
        .shot("directory");
    fixture
        .press("Setup")
        .shot("setup-1-ship")
        .press("Calls")
        .press("Offer medical")
        .shot("setup-2-calls")
        .press("Limits")
        .press("Never")
        .shot("setup-3-limits");
    let view = &fixture.state().view;
    assert_eq!(view.directory.name("200000009".parse().unwrap()), Some("Harbour Pilot"));
    assert!(view.snapshot.ship.setup.medical_calls && view.snapshot.ship.setup.call_timeout.is_none());
}

#[test]
fn the_first_run_of_a_terminal() {
    let mut fixture = Fixture::terminal(None);
    fixture
        .wait(4)
        .enter("Our MMSI", "200000001")
        .enter("Once more", "200000010")
        .shot("first-run");
    let mut fixture = Fixture::terminal(None);
    fixture
        .enter("Our MMSI", "200000001")
        .enter("Once more", "200000001")
        .press("Store MMSI");
    assert_eq!(fixture.state().view.settings.mmsi, "200000001".parse().ok());
    fixture.state().view.faults.push(Fault {
        part: Part::Speaker,
        detail: "no output device was found".to_owned(),
    });
    fixture
        .wait(70)
        .shot("standby")
        .press("Enter position")
        .enter("Position", "50 15.2N 4 7.5W")
        .shot("position")
        .press("Use this position");
    fixture
        .press("Setup")
        .press("Radio")
        .press("Add…")
        .press("Network (TCP)")
        .enter("Address", "127.0.0.1:10110")
        .press("Use this")
        .shot("setup-radio");
    assert_eq!(
        fixture.state().view.settings.nmea,
        ["tcp://127.0.0.1:10110".parse().unwrap()]
    );
    fixture.state().view.radio_status.lock().meters = vec![crate::radio::Meter {
        name: "plughw:CARD=Radio,DEV=0".to_owned(),
        open: true,
        level: 0.3,
        busy: true,
        mistuning: Some(-12.0),
        ..Default::default()
    }];
    fixture.press("Check").shot("setup-check");
}

#[test]
fn a_radio_that_only_receives() {
    let mut fixture = Fixture::terminal(Some("200000001"));
    fixture
        .line("$GPGLL,4223.0000,N,08250.0000,W,120000,A,A")
        .line("$CDDSC,12,2000000790,12,06,00,1422808241,1159,,,S,E")
        .line("$CDDSE,1,1,A,2000000790,00,45894494");
    assert!(fixture.shot("distress").shows("42°28.4589'N 082°41.4494'W"));
    assert!(
        fixture
            .press("Silence")
            .press("DISTRESS")
            .shot("cannot-send")
            .shows("on the radio itself")
    );
}

#[test]
fn each_palette_and_the_smallest_window() {
    main_screens(Palette::Dusk, Language::En, LARGE, "dusk");
    main_screens(Palette::Night, Language::En, LARGE, "night");
    main_screens(Palette::Day, Language::En, SMALLEST, "small");
}

#[test]
fn each_language_in_the_smallest_window() {
    main_screens(Palette::Day, Language::Fr, SMALLEST, "french");
    main_screens(Palette::Day, Language::Es, SMALLEST, "spanish");
}

#[test]
fn the_largest_window() {
    let mut fixture = Fixture::simulator_with(
        Settings {
            palette: Palette::Dusk,
            ..Settings::default()
        },
        FOUR_K,
        "4k",
    );
    fixture
        .bring(CallTemplate::Routine)
        .bring(CallTemplate::Distress)
        .shot("distress");
}
