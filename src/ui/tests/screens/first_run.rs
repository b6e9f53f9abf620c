//! The first run, the link builder, the live check, and the questions before a watch ends or begins.

use egui::{ViewportCommand, ViewportId};
use egui_kittest::kittest::NodeT;

use super::*;
use crate::{
    controller::Ship,
    instruments::Splitter,
    links::{BaudEvidence, BaudStatus, LinkEvent},
    station::{DeviceList, InputStatus, Station},
    store::{Directory, Logbook},
    ui::Mode,
};

const ALERT: &str = "$CDDSC,12,2000000790,12,06,00,1423108312,1159,,,S";

fn first_start() -> Fixture {
    let mut fixture = Fixture::terminal(None);
    let state = fixture.state();
    state.view.faults.push(Fault {
        part: Part::NoRadio,
        detail: String::new(),
    });
    state.app.start_first_run(&state.view);
    fixture.prefix = "first-run".to_owned();
    fixture.wait(4);
    fixture
}

fn is_disabled(fixture: &Fixture, label: &str) -> bool {
    fixture.control(label).accesskit_node().is_disabled()
}

fn inputs(fixture: &mut Fixture) -> Vec<String> {
    fixture
        .state()
        .view
        .settings
        .nmea
        .iter()
        .map(ToString::to_string)
        .collect()
}

/// As the link's thread would say it.
fn tell(fixture: &mut Fixture, event: LinkEvent) -> &mut Fixture {
    let state = fixture.state();
    state.view.take_input(0, event, &mut state.station, state.now);
    fixture.settle()
}

fn baud(rate: u32, evidence: BaudEvidence) -> LinkEvent {
    LinkEvent::Baud(BaudStatus { rate, evidence })
}

fn bytes(bytes: &[u8]) -> LinkEvent {
    LinkEvent::Lines(None, Splitter::default().lines(bytes))
}

#[test]
fn from_the_ships_name_to_a_live_check_that_claims_only_what_it_has_seen() {
    let mut fixture = first_start();
    fixture.state().view.devices = Some(
        DeviceList {
            serial_ports: vec!["/dev/ttyUSB0".to_owned()],
            ..DeviceList::default()
        }
        .into(),
    );
    fixture
        .enter("Ship's name", "Kittiwake")
        .enter("Call sign", "TRN1")
        .enter("Our MMSI", "200000001")
        .enter("Once more", "200000001")
        .shot("1-ship")
        .press("Store MMSI and go on")
        .shot("2-equipment")
        .press("A DSC radio");
    assert!(is_disabled(&fixture, "Connect and check"));
    fixture
        .press("/dev/ttyUSB0")
        .shot("3-serial")
        .press("Connect and check");
    assert!(matches!(fixture.state().reopened, Some(Mode::Terminal(_))));
    assert_eq!(inputs(&mut fixture), ["/dev/ttyUSB0@auto"]);
    let view = &mut fixture.state().view;
    assert_eq!(
        (&*view.settings.ship_name, &*view.settings.call_sign),
        ("Kittiwake", "TRN1")
    );
    assert_eq!(view.settings.mmsi, "200000001".parse().ok());

    view.faults.clear();
    view.inputs = vec![InputStatus::new(view.settings.nmea[0].clone())];
    tell(&mut fixture, baud(4800, BaudEvidence::Unheard));
    tell(&mut fixture, LinkEvent::Open).shot("4-silent");
    assert!(fixture.shows("Nothing has been heard to judge") && fixture.shows("only a call proves"));
    tell(&mut fixture, bytes(b"\x80\x00\x1b\x98\n"));
    tell(&mut fixture, baud(38_400, BaudEvidence::Found));
    let lines = b"\r\n$GPGLL,4220.0000,N,08255.0000,W,120000,A,A*00\r\n$GPGLL,,,,,,V,N*64\r\n";
    tell(&mut fixture, bytes(lines)).shot("4-lines");
    for text in [
        r"\x80\x00\x1b\x98",
        "the checksum is wrong",
        "No fix yet",
        "Found: 38400",
        "None has come",
    ] {
        assert!(fixture.shows(text), "{text}");
    }
    fixture.press("Pause the list");
    assert!(!tell(&mut fixture, bytes(b"later\r\n")).shows("later"));
    assert!(fixture.press("Pause the list").shows("later"));
    assert!(
        fixture
            .line(ALERT)
            .press("Setup")
            .press("Check")
            .shows("Distress alert from")
    );
}

#[test]
fn an_mmsi_is_stored_only_if_it_is_a_vessels_and_typed_twice_and_then_for_good() {
    for (first, second) in [
        ("200000001", "200000010"),
        ("200000001", ""),
        ("002000001", "002000001"),
    ] {
        let mut fixture = first_start();
        fixture.enter("Our MMSI", first).enter("Once more", second);
        assert!(is_disabled(&fixture, "Store MMSI"), "{first} {second}");
    }
    let mut fixture = first_start();
    fixture.enter("Our MMSI", "200000001").enter("Once more", "200000001");
    assert!(fixture.press("Store MMSI").press("Back").shows("only an installer"));
    let is_mmsi_box = |node: &egui_kittest::Node| node.accesskit_node().label().as_deref() == Some("Our MMSI");
    assert!(!fixture.controls().iter().any(is_mmsi_box));
}

#[test]
fn neither_back_nor_a_distress_call_nor_a_long_absence_loses_what_was_typed() {
    let mut fixture = first_start();
    fixture
        .press("Next")
        .press("A network")
        .enter("Address", "127.0.0.1:2000");
    fixture.press("Back").press("Back").press("Next").press("A network");
    assert!(fixture.wait(3600).shot("3-network").shows("tcp://127.0.0.1:2000"));
    assert!(!fixture.line(ALERT).shows("Step 3"));
    fixture.press("Silence").press("Setup").press("Set up step by step");
    assert!(fixture.shows("tcp://127.0.0.1:2000") && fixture.shows("End the calls in hand first"));
    assert!(is_disabled(&fixture, "Connect and check"));
}

#[test]
fn going_back_replaces_the_link_and_more_equipment_adds_to_it() {
    let mut fixture = first_start();
    fixture.press("Next").press("An NMEA 2000").enter("Port", "/dev/ttyS1");
    fixture
        .press("Connect and")
        .press("Back")
        .enter("Port", "0")
        .press("115200");
    assert_eq!(inputs(fixture.press("Connect and")), ["/dev/ttyS10@115200"]);
    fixture.press("Add more").press("A network").press("IEC 61162-450");
    fixture.shot("3-multicast").enter("Our address", "127.0.0.1");
    fixture.press("Take lines that").press("Connect and");
    assert_eq!(
        inputs(&mut fixture),
        [
            "/dev/ttyS10@115200",
            "udp://239.192.0.6:60006/interface=127.0.0.1/checksum=optional"
        ]
    );
}

#[test]
fn an_address_is_completed_from_either_half_and_nonsense_is_refused() {
    for (kind, field, typed, expected) in [
        (
            "Network (TCP)",
            "Address",
            "plotter.local",
            Some("tcp://plotter.local:10110"),
        ),
        ("Network (TCP)", "Address", "2000", Some("tcp://127.0.0.1:2000")),
        ("Network (TCP)", "Address", "udp://:2000", Some("udp://127.0.0.1:2000")),
        ("Network (TCP)", "Address", "plotter:70000", None),
        ("Network (TCP)", "Address", "plotter 2000", None),
        ("UDP", "UDP port", "2000", Some("udp://0.0.0.0:2000")),
        ("It connects", "TCP port", "2000", Some("listen://127.0.0.1:2000")),
        ("Serial or", "Port", "127.0.0.1:10110", Some("tcp://127.0.0.1:10110")),
        ("Serial or", "Port", "COM3@fast", None),
    ] {
        let mut fixture = Fixture::terminal(Some("200000001"));
        fixture
            .press("Setup")
            .press("Radio")
            .press("Add…")
            .press(kind)
            .enter(field, typed);
        match expected {
            Some(link) => assert_eq!(inputs(fixture.press("Use this")), [link]),
            None => assert!(is_disabled(&fixture, "Use this") && fixture.shows("Write an address like")),
        }
    }
}

#[test]
fn a_sound_card_needs_its_sound_and_with_rig_control_its_rig() {
    let mut fixture = first_start();
    fixture
        .press("Next")
        .press("A radio on a sound card, with")
        .press("Add…");
    fixture.enter("Device", "plughw:CARD=Radio,DEV=0").press("Use this");
    assert!(is_disabled(fixture.shot("3-sound-card"), "Connect and check"));
    fixture.press("Change…").enter("Port", "/dev/ttyUSB0").press("9600");
    fixture.shot("3-rig").press("Use this").press("Connect and check");
    assert_eq!(
        fixture.state().view.settings.radio.rig,
        "icom:/dev/ttyUSB0@9600".parse().ok()
    );
    assert!(fixture.state().reopened.is_some());
}

#[test]
fn a_software_radio_needs_nothing_typed_and_practice_needs_no_mmsi() {
    let mut fixture = first_start();
    fixture.press("Next").press("A software radio").shot("3-software-radio");
    fixture.press("Connect and").press("Back").press("Connect and");
    assert_eq!(
        fixture.state().view.settings.radio.sdr,
        ["rtl_tcp:127.0.0.1:1234".parse().unwrap()]
    );
    let mut fixture = first_start();
    fixture.press("Next").press("Nothing");
    assert!(matches!(fixture.state().reopened, Some(Mode::Simulator(..))));
}

#[test]
fn closing_the_terminal_asks_first_and_names_the_open_distresses() {
    let mut fixture = Fixture::terminal(Some("200000001"));
    fixture.press("Enter position").enter("Position", "50.25 -4.125");
    assert!(!fixture.request_close() && !fixture.request_close());
    assert!(fixture.shows("The watch ends") && fixture.shows("No distress is open"));
    assert!(fixture.press("No, keep").press("Use this position").shows("50°15"));

    assert!(!fixture.line(ALERT).request_close());
    assert!(fixture.shot("close").shows("Distresses still open: 1"));
    assert!(fixture.press("Silence").shows("The watch ends"));
    fixture.control("Yes, end the watch").click();
    let is_told_to_close = (0..4).any(|_| {
        fixture.harness.step();
        let commands = &fixture.harness.output().viewport_output[&ViewportId::ROOT].commands;
        commands.contains(&ViewportCommand::Close)
    });
    assert!(is_told_to_close && fixture.request_close());
    assert!(!fixture.request_close(), "a yes counts once");
}

#[test]
fn the_way_into_training_and_the_way_out_are_both_confirmed() {
    let mut fixture = Fixture::terminal(Some("200000001"));
    fixture.press("Setup").press("Open the simulator").shot("to-training");
    assert!(fixture.press("No, keep").state().reopened.is_none());
    fixture.press("Setup").press("Open the simulator").press("Yes, stop");
    assert!(matches!(fixture.state().reopened, Some(Mode::Simulator(..))));

    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture.press("Setup").press("Leave training").shot("leave-training");
    assert!(fixture.state().reopened.is_none());
    assert!(matches!(
        fixture.press("Yes, open").state().reopened,
        Some(Mode::Terminal(_))
    ));
}

#[test]
fn our_own_alert_bars_the_simulator_and_overrules_a_yes_to_closing() {
    let mut fixture = Fixture::terminal(None);
    let ship = Ship {
        mmsi: "200000001".parse().ok(),
        ..Ship::default()
    };
    let radio = Box::new(crate::radio::IdealRadio::new(Band::Vhf));
    let station = Station::new(fixture.state().now, ship, Some(radio), Logbook::default(), 1);
    let mut fixture = Fixture::new(
        station,
        Settings::default(),
        Directory::default(),
        None,
        LARGE,
        "terminal",
    );
    assert!(!fixture.request_close());
    fixture.press("Yes, end the watch").hold_distress().wait(5);
    assert!(!fixture.request_close());
    fixture.press("Setup").press("Open the simulator");
    assert!(fixture.shows("Not while our own alert stands") && is_disabled(&fixture, "Yes, stop"));
}
