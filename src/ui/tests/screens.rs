//! Every stage of every procedure, worked through with the mouse and compared with its picture.

use super::desk::{Desk, FOUR_K, LARGE, SMALLEST};
use crate::{
    controller::{Abilities, RadioReport, Reception},
    dsc::{Band, Frequency},
    sim::{Incoming, Instruction},
    station::{Fault, Input, Part},
    store::{Language, Palette, Screen, Settings},
};

fn busy(on: bool) -> Input {
    Input::Radio(RadioReport::Busy(None, on))
}

fn heard(symbols: &str) -> Input {
    Input::Radio(RadioReport::Heard(Reception::on(
        Frequency::CHANNEL_70,
        symbols.parse().unwrap(),
    )))
}

#[test]
fn sending_a_distress_alert() {
    let mut desk = Desk::simulator(Band::Vhf);
    desk.shot("standby")
        .press("Compose distress")
        .press("Flooding")
        .press("DISTRESS")
        .shot("own-distress-1-composed");
    let button = desk.place("DISTRESS").center();
    desk.instruct(Instruction::Answering(false))
        .pointer(button, true)
        .wait(1)
        .shot("own-distress-2-holding");
    desk.input(busy(true))
        .wait(2)
        .pointer(button, false)
        .shot("own-distress-3-channel-busy");
    desk.input(busy(false)).wait(1).shot("own-distress-4-transmitting");
    desk.wait(10)
        .shot("own-distress-5-waiting")
        .press("Pause repeats")
        .shot("own-distress-6-paused")
        .press("Resume repeats");
    desk.wait_until_shown("pause it if you are talking");
    desk.shot("own-distress-7-about-to-repeat")
        .instruct(Instruction::Answering(true))
        .wait(40)
        .shot("own-distress-8-acknowledged");
    assert_eq!(desk.world().sent.len(), 10);
    desk.press("Silence")
        .press("End")
        .shot("warning-end")
        .press("Yes, end it");
    assert!(desk.world().view.snapshot.cards.is_empty());
}

#[test]
fn cancelling_a_false_alert() {
    let mut desk = Desk::simulator(Band::Vhf);
    desk.hold_distress()
        .wait(4)
        .press("Send cancel")
        .shot("cancel-1-warning")
        .press("Yes, send cancel")
        .shot("cancel-2-dsc");
    desk.wait(2)
        .shot("cancel-3-voice")
        .press("Voice cancel done")
        .wait(30)
        .shot("cancel-4-done");
    assert!(desk.world().sent[5].starts_with("116 112 20 0 0 0 10 110 20 0 0 0 10 107 "));
}

#[test]
fn a_cancel_that_waits_for_the_channel_is_not_shown_as_done() {
    let mut desk = Desk::simulator(Band::Vhf);
    desk.instruct(Instruction::Answering(false))
        .hold_distress()
        .wait(4)
        .input(busy(true));
    desk.press("Send cancel")
        .press("Yes, send cancel")
        .wait(31)
        .press("Voice cancel done")
        .shot("cancel-5-waiting");
    assert!(desk.shows("Until then the cancel is not complete") && !desk.shows("Cancelled"));
    desk.input(heard(
        "116 112 0 20 0 0 10 110 20 0 0 0 10 107 99 99 99 99 99 88 88 100 127",
    ));
    assert!(
        desk.press("Silence")
            .shot("cancel-6-acknowledged")
            .shows("Tell them by voice that it is cancelled")
    );
    assert!(desk.input(busy(false)).wait(2).shows("Cancelled"));
}

#[test]
fn with_one_receiver_the_screen_says_what_cannot_be_heard() {
    let mut desk = Desk::simulator(Band::Vhf);
    let mut abilities = desk.world().view.snapshot.ship.radio.clone();
    abilities.shares_receiver = true;
    let on_watch = Abilities {
        on_watch: true,
        ..abilities.clone()
    };
    desk.instruct(Instruction::Answering(false))
        .input(Input::Radio(RadioReport::Abilities(on_watch)));
    desk.hold_distress().wait(5).shot("one-receiver-1-listening");
    assert!(desk.shows("No voice on Ch 16 can be heard") && desk.shows("Press \"Go to Ch 16\", and call"));
    let alert = desk.world().sent[0].parse().unwrap();
    desk.input(Input::Radio(RadioReport::HeardOwn(Frequency::CHANNEL_70, alert)))
        .press("Go to Ch 16");
    desk.input(Input::Radio(RadioReport::Abilities(Abilities {
        watching: Some(Vec::new()),
        ..abilities
    })));
    desk.wait(4).shot("one-receiver-2-voice");
    assert!(desk.shows("Back on watch in 26 s") && desk.shows("heard it on the air: Ch 70"));
    assert!(desk.press("Back to DSC watch").shows("The traffic is on Ch 16"));
}

#[test]
fn for_our_own_crew_the_advice_is_our_own_mayday() {
    let mut desk = Desk::simulator(Band::Vhf);
    desk.bring(Incoming::ManOverboardToUs)
        .press("Silence")
        .shot("overboard-4-own-crew");
    assert!(desk.shows("Send our own distress alert") && desk.shows("MAYDAY, MAYDAY, MAYDAY"));
    let mut desk = Desk::simulator(Band::Vhf);
    assert!(desk.bring(Incoming::ManOverboard).shows("MAYDAY RELAY") && !desk.shows("our own distress alert"));
}

#[test]
fn a_typed_correction_stands_until_the_gnss_is_chosen_again() {
    let mut desk = Desk::simulator(Band::Vhf);
    desk.wait(2)
        .press("Enter position")
        .enter("Position", "49 30N 6 30W")
        .press("Use this position")
        .wait(70);
    assert!(desk.shows("49°30.0000'N") && desk.shows("The typed position is used in place of the GNSS"));
    desk.press("Enter position")
        .shot("position-corrected")
        .press("Use GNSS again");
    assert!(!desk.shows("49°30.0000'N") && !desk.shows("in place of the GNSS"));
}

#[test]
fn an_alert_that_the_radio_fails_to_send() {
    let mut desk = Desk::simulator(Band::Vhf);
    desk.hold_distress().input(Input::Radio(RadioReport::Failed(
        1,
        "the transmitter would not key".to_owned(),
    )));
    assert!(!desk.wait(2).shows("Alert sent"));
    desk.shot("own-distress-not-sent");
}

#[test]
fn sending_and_cancelling_on_six_bands() {
    let mut desk = Desk::simulator(Band::MfHf);
    desk.shot("standby")
        .instruct(Instruction::Answering(false))
        .press("Compose distress")
        .press("Fire")
        .shot("own-distress-1-composed");
    desk.hold_distress()
        .wait(20)
        .shot("own-distress-2-transmitting")
        .wait(40)
        .shot("own-distress-3-waiting");
    desk.wait_until_shown("pause it if you are talking");
    desk.press("Pause repeats")
        .press("Other band")
        .shot("own-distress-4-band")
        .press("4125.0 kHz");
    desk.press("Send cancel")
        .shot("cancel-1-warning")
        .press("Yes, send cancel")
        .wait(25)
        .shot("cancel-2-dsc")
        .wait(40);
    desk.press("Voice cancel done")
        .press("Voice cancel done")
        .shot("cancel-3-voice");
    for _ in 0..4 {
        desk.press("Voice cancel done");
    }
    desk.shot("cancel-4-done")
        .press("End")
        .instruct(Instruction::Answering(true));
    desk.press("Compose distress")
        .press("One frequency")
        .hold_distress()
        .wait(60)
        .shot("own-distress-5-acknowledged");
    assert_eq!(desk.world().sent.len(), 6 + 6 + 5);
}

#[test]
fn receiving_a_distress() {
    let mut desk = Desk::simulator(Band::Vhf);
    desk.press("Its alert, damaged")
        .shot("distress-1-damaged")
        .press("A ship in distress")
        .shot("distress-2-alarm");
    desk.press("Silence")
        .wait(75)
        .press("Send acknowledgement")
        .shot("distress-3-warning")
        .press("No, go back");
    desk.press("Send relay")
        .press("Westhaven Coastguard")
        .shot("distress-4-relay")
        .press("Send relay")
        .input(busy(true));
    desk.press("Yes, send relay")
        .shot("distress-5-relay-channel-busy")
        .input(busy(false))
        .wait(2)
        .shot("distress-6-relay-sent");
    desk.wait(5)
        .press("Silence")
        .press("End")
        .press("Yes, end it")
        .press("Distress: Silver Harvest");
    desk.press("Coast acknowledges it")
        .shot("distress-7-acknowledged")
        .press("Silence")
        .press("It cancels")
        .wait(2)
        .shot("distress-8-cancelled");
    desk.press("End")
        .press("Relay to us")
        .press("Silence")
        .shot("relay-to-us-1")
        .press("Send acknowledgement")
        .press("Send acknowledgement");
    desk.shot("relay-to-us-2-transmitting")
        .wait(2)
        .shot("relay-to-us-3-acknowledged");
    assert_eq!(desk.world().sent.len(), 2);
}

#[test]
fn receiving_a_distress_on_mf_and_hf() {
    let mut desk = Desk::simulator(Band::MfHf);
    let alert = Reception::on(
        Frequency::khz(8414.5),
        "112 20 0 0 0 30 101 14 80 60 8 40 11 58 109 127".parse().unwrap(),
    );
    desk.input(Input::Radio(RadioReport::Heard(alert)))
        .wait(2)
        .shot("distress-1-tuning")
        .press("Silence")
        .press("Stay here")
        .shot("distress-2-paused");
    desk.press("Change now")
        .press("Send acknowledgement")
        .shot("distress-3-band")
        .press("Send acknowledgement")
        .shot("distress-4-warning");
    desk.press("Yes, send acknowledgement")
        .wait(2)
        .shot("distress-5-transmitting")
        .wait(10)
        .shot("distress-6-acknowledged");
    desk.press("Distress relay")
        .press("Area by radius")
        .enter("Radius, NM", "200")
        .shot("relay-for-other");
}

#[test]
fn relaying_for_someone_else() {
    let mut desk = Desk::simulator(Band::Vhf);
    desk.press("Distress relay")
        .press("All ships")
        .enter("Their position", "50 01.5N 4 30W")
        .press("Man overboard")
        .shot("relay-for-other-1");
    desk.press("Send relay")
        .shot("relay-for-other-2-warning")
        .press("Yes, send relay")
        .wait(2)
        .shot("relay-for-other-3-sent");
    assert_eq!(
        desk.world().sent,
        ["116 112 20 0 0 0 10 112 126 126 126 126 126 110 15 0 10 4 30 88 88 100 127 + 100 50 0 0 0 127"]
    );
}

#[test]
fn people_in_the_water() {
    let mut desk = Desk::simulator(Band::Vhf);
    desk.bring(Incoming::ManOverboardToUs)
        .wait(20)
        .bring(Incoming::ManOverboardToGroup)
        .wait(15)
        .bring(Incoming::ManOverboard)
        .shot("overboard-1");
    desk.press("Silence")
        .press("Send acknowledgement")
        .shot("overboard-2-warning");
    for _ in 0..2 {
        desk.press("Yes, send acknowledgement")
            .wait(2)
            .press("Send acknowledgement");
    }
    desk.press("Yes, send acknowledgement")
        .wait(2)
        .shot("overboard-3-acknowledged");
    let formats: Vec<&str> = desk.world().sent.iter().map(|call| &call[..3]).collect();
    assert_eq!(formats, ["120", "114", "116"]);
}

#[test]
fn making_calls() {
    for band in [Band::Vhf, Band::MfHf] {
        let mut desk = Desk::simulator(band);
        desk.press("Call")
            .shot("call-1-compose")
            .press("Northern Tern")
            .input(busy(true))
            .press("Send call")
            .shot("call-2-channel-busy");
        desk.press("Hold").input(busy(false)).press("Activate").wait(1);
        assert!(desk.shows("NOT SENT: it was set aside") && desk.world().sent.is_empty());
        desk.press("Send again").wait(if band == Band::Vhf { 0 } else { 1 });
        if band == Band::MfHf {
            desk.shot("call-3-transmitting").wait(8);
        }
        desk.wait(2)
            .shot("call-4-waiting")
            .wait(8)
            .shot("call-5-linked")
            .press("End")
            .press("Yes, end it");
        desk.press("Call")
            .press(if band == Band::Vhf {
                "All ships"
            } else {
                "Area by radius"
            })
            .press("Urgency")
            .shot("call-6-urgency");
        desk.press("Send call");
        if band == Band::Vhf {
            desk.shot("call-3-transmitting");
        }
        desk.wait(10).shot("call-7-urgency-sent");
        assert_eq!(desk.world().sent.len(), 2);
    }
}

#[test]
fn calls_that_come_to_nothing_or_are_answered_late() {
    let mut desk = Desk::simulator(Band::Vhf);
    desk.press("Call")
        .press("Kittiwake")
        .press("Position request")
        .press("Send call")
        .wait(1)
        .press("End")
        .press("Yes, end it");
    desk.wait(5)
        .shot("call-late-answer")
        .press("End")
        .instruct(Instruction::Answering(false));
    desk.press("Call")
        .press("Northern Tern")
        .press("Send call")
        .input(Input::Radio(RadioReport::Failed(
            2,
            "the transmitter would not key".to_owned(),
        )));
    desk.shot("call-not-sent").wait(1).press("Send again").wait(2);
    desk.input(heard("120 20 0 0 0 10 100 20 0 0 0 20 104 102 90 0 6 126 126 126 122"))
        .wait(3)
        .shot("call-refused");
}

#[test]
fn answering_calls() {
    for band in [Band::Vhf, Band::MfHf] {
        let mut desk = Desk::simulator(band);
        desk.bring(Incoming::Routine)
            .shot("received-1-call")
            .press("Send refusal")
            .press("Busy")
            .shot("received-2-refuse")
            .press("Back");
        desk.press("Send other channel")
            .shot("received-3-change")
            .press("Back")
            .input(busy(true))
            .press("Send accept")
            .shot("received-4-channel-busy");
        desk.input(busy(false))
            .wait(10)
            .shot("received-5-linked")
            .press("Send again")
            .press("Yes, send again")
            .shot("received-6-transmitting");
        desk.wait(10)
            .press("End")
            .press("Yes, end it")
            .bring(Incoming::Safety)
            .wait(3)
            .shot("received-7-safety");
        let sent = &desk.world().sent;
        assert_eq!(sent[0], sent[1]);
    }
}

#[test]
fn calls_by_acs() {
    let mut desk = Desk::simulator(Band::MfHf);
    desk.press("Call")
        .press("Northern Tern")
        .press("Try each band")
        .shot("acs-1-compose")
        .press("Send call")
        .wait(60)
        .shot("acs-2-linked");
    assert_eq!(desk.world().sent.len(), 6);
}

#[test]
fn several_calls_at_once() {
    let mut desk = Desk::simulator(Band::Vhf);
    desk.press("Voice")
        .press("72")
        .shot("voice-1-choose")
        .press("Use this channel")
        .shot("voice-2-talking")
        .wait(22)
        .shot("voice-3-timeout")
        .press("Keep open");
    for incoming in [
        Incoming::Routine,
        Incoming::Group,
        Incoming::Safety,
        Incoming::PositionRequest,
        Incoming::Urgency,
        Incoming::Distress,
    ] {
        desk.bring(incoming).wait(2);
    }
    desk.shot("list-full")
        .press("Silence")
        .press("Silence")
        .press("Log")
        .shot("log-1-distress")
        .press("Received")
        .shot("log-2-received");
    desk.enter("Search", "kittiwake")
        .press("Urgency call from Kittiwake")
        .shot("log-3-entry");
    assert_eq!(desk.world().view.log.unread(), 5);
    assert!(!desk.press("Back").shows("Routine call from"));
}

#[test]
fn directory_and_setup() {
    let mut desk = Desk::simulator(Band::MfHf);
    desk.press("Directory")
        .press("Add")
        .enter("Name", "Harbour Pilot")
        .enter("MMSI", "200 000 009")
        .press("Save")
        .shot("directory");
    desk.press("Setup")
        .shot("setup-1-ship")
        .press("Calls")
        .press("Offer medical")
        .shot("setup-2-calls")
        .press("Limits")
        .press("Never")
        .shot("setup-3-limits");
    let view = &desk.world().view;
    assert_eq!(view.directory.name("200000009".parse().unwrap()), Some("Harbour Pilot"));
    assert!(view.snapshot.ship.setup.medical_calls && view.snapshot.ship.setup.call_timeout.is_none());
}

#[test]
fn the_first_run_of_a_terminal() {
    let mut desk = Desk::terminal(None);
    desk.wait(4)
        .enter("Our MMSI", "200000001")
        .enter("Once more", "200000010")
        .shot("first-run");
    let mut desk = Desk::terminal(None);
    desk.enter("Our MMSI", "200000001")
        .enter("Once more", "200000001")
        .press("Store MMSI");
    assert_eq!(desk.world().view.settings.mmsi, "200000001".parse().ok());
    desk.world().view.faults.push(Fault {
        part: Part::Speaker,
        detail: "no output device was found".to_owned(),
    });
    desk.wait(70)
        .shot("standby")
        .press("Enter position")
        .enter("Position", "50 15.2N 4 7.5W")
        .shot("position")
        .press("Use this position");
    desk.press("Setup")
        .press("Radio")
        .press("Add…")
        .enter("Or type it", "tcp://127.0.0.1:10110")
        .press("Use this")
        .shot("setup-radio");
    assert_eq!(
        desk.world().view.settings.nmea,
        ["tcp://127.0.0.1:10110".parse().unwrap()]
    );
    desk.world().view.radio_status.lock().meters = vec![crate::radio::Meter {
        name: "plughw:CARD=Radio,DEV=0".to_owned(),
        open: true,
        level: 0.3,
        busy: true,
        mistuning: Some(-12.0),
    }];
    desk.press("Check").shot("setup-check");
}

#[test]
fn a_radio_that_only_receives() {
    let mut desk = Desk::terminal(Some("200000001"));
    desk.line("$GPGLL,4220.0000,N,08255.0000,W,120000,A,A")
        .line("$CDDSC,12,2000000790,12,06,00,1423108312,1159,,,S,E")
        .line("$CDDSE,1,1,A,2000000790,00,45894494");
    assert!(desk.shot("distress").shows("42°31.4589'N 083°12.4494'W"));
    assert!(
        desk.press("Silence")
            .press("DISTRESS")
            .shot("cannot-send")
            .shows("on the radio itself")
    );
}

fn main_screens(palette: Palette, language: Language, size: [f32; 2], prefix: &str) {
    let screen = Screen {
        language: Some(language),
        ..Screen::default()
    };
    let mut desk = Desk::simulator_with(
        Settings {
            palette,
            screen,
            ..Settings::default()
        },
        size,
        prefix,
    );
    let [call, distress, silence] = ["page-call", "category-distress", "silence"].map(|key| desk.world_label(key));
    desk.shot("standby")
        .press(&call)
        .shot("call")
        .bring(Incoming::Routine)
        .bring(Incoming::Distress);
    desk.press(&format!("{distress}: ")).shot("distress");
    desk.press(&silence).hold_distress().wait(5).shot("own-distress");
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
    let mut desk = Desk::simulator_with(
        Settings {
            palette: Palette::Dusk,
            ..Settings::default()
        },
        FOUR_K,
        "4k",
    );
    desk.bring(Incoming::Routine).bring(Incoming::Distress).shot("distress");
}

/// Message 1 from an active beacon, or from a ship under way.
fn position_report(mmsi: u32, position: crate::dsc::Position) -> String {
    let mut payload = [0; 28];
    let mut bits = aivdm::bits::BitWriter::new(&mut payload);
    let status = if mmsi > 970_000_000 { 14 } else { 0 };
    let steps = |degrees: f64| (degrees * 600_000.0) as i64;
    for (value, width) in [
        (1, 6),
        (0, 2),
        (mmsi.into(), 30),
        (status, 4),
        (0, 19),
        (steps(position.lon()), 28),
        (steps(position.lat()), 27),
        (0, 52),
    ] {
        bits.write_bits(value as u64 & ((1 << width) - 1), width).unwrap();
    }
    format!("!AIVDM,1,1,,A,{},0", String::from_utf8_lossy(bits.finish().unwrap().0))
}

#[test]
fn a_search_for_several_people_with_their_drift() {
    let mut desk = Desk::terminal(Some("200000001"));
    let start = crate::dsc::Position::new(50.2, -4.3).unwrap();
    for minute in 0..9 {
        desk.line("$GPRMC,120800,A,5011.7000,N,00418.4000,W,6.0,40.0,010126,,,A");
        for device in 1..=3 {
            if minute == 0 {
                desk.line(&format!("$CDDSC,12,97200000{device}0,12,10,26,9999999999,8888,,,S,"));
            }
            let drifted = start
                .moved(f64::from(device) * 110.0, 0.12)
                .moved(70.0 + f64::from(minute * device) * 3.0, f64::from(minute) * 0.04);
            desk.line(&position_report(972_000_000 + device, drifted));
        }
        desk.wait(60);
    }
    assert!(desk.press("Silence").shot("overboard-search").shows("at 6 kn"));
}

#[test]
fn an_epirb_and_the_relay_filled_in_from_it() {
    let mut desk = Desk::simulator(Band::Vhf);
    for payload in [
        "1>Pp?PNP00ObO30LSI80000;P000,0",
        ">>Pp?P@w4C0C8?@7GPHH8HH,2",
        ">>Nv;0@lt:1@E=@,2",
    ] {
        desk.line(&format!("!AIVDM,1,1,,A,{payload}"));
    }
    assert!(desk.press("EPIRB 974000001").shot("epirb").shows("United Kingdom"));
    desk.press("Silence")
        .press("Standby")
        .press("Relay…")
        .press("Westhaven Coastguard")
        .press("Send relay");
    assert_eq!(
        desk.world().sent,
        ["120 0 20 0 0 10 112 20 0 0 0 10 112 97 40 0 0 10 107 14 95 40 4 42 12 0 100 117 + 100 0 0 0 0 117"]
    );
}

#[test]
fn a_ship_heard_by_ais_can_be_called_by_name() {
    let mut desk = Desk::simulator(Band::Vhf);
    desk.line("!AIVDM,2,1,0,A,52vg21h00001P000000M8EV1<D4h00000000000000000000000000000000,0")
        .line("!AIVDM,1,1,,A,B2vg220007s53h79hp00002P0000,0");
    desk.line("!AIVDM,2,2,0,A,00000000000,2")
        .line("!AIVDM,1,1,,A,12vg21vP00Oc`BPLaWT0000;P000,0")
        .line("!AIVDM,1,1,,A,H2vg2211DHHTp000000000000000,0");
    assert!(desk.wait(1).press("Call").shows("PUFFIN · 4.9 NM"));
    assert!(
        desk.press("GREY SEAL")
            .press("Send call")
            .shows("Routine call to GREY SEAL")
    );
    assert!(desk.world().sent[0].starts_with("120 20 0 0 0 70 "));
}

#[test]
fn an_area_call_across_the_date_line() {
    let mut desk = Desk::simulator(Band::MfHf);
    desk.press("Call")
        .press("Area by radius")
        .input(Input::fix(crate::dsc::Position::new(-17.3, 179.6).unwrap()))
        .enter("Radius, NM", "150");
    assert!(desk.shot("area-date-line").shows("14°S–20°S 176°E–177°W"));
}
