//! Our own distress, others', and beacons.

use super::*;

#[test]
fn sending_a_distress_alert() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .shot("standby")
        .press("Compose distress")
        .press("Flooding")
        .press("DISTRESS")
        .shot("own-distress-1-composed");
    let button = fixture.place("DISTRESS").center();
    fixture
        .instruct(Instruction::Answering(false))
        .pointer(button, true)
        .wait(1)
        .shot("own-distress-2-holding");
    fixture
        .input(busy(true))
        .wait(2)
        .pointer(button, false)
        .shot("own-distress-3-channel-busy");
    fixture.input(busy(false)).wait(1).shot("own-distress-4-transmitting");
    fixture
        .wait(10)
        .shot("own-distress-5-waiting")
        .press("Pause repeats")
        .shot("own-distress-6-paused")
        .press("Resume repeats");
    fixture.wait_until_shown("pause it if you are talking");
    fixture
        .shot("own-distress-7-about-to-repeat")
        .instruct(Instruction::Answering(true))
        .wait(40)
        .shot("own-distress-8-acknowledged");
    assert_eq!(fixture.state().sent.len(), 10);
    fixture
        .press("Silence")
        .press("End")
        .shot("warning-end")
        .press("Yes, end it");
    assert!(fixture.state().view.snapshot.cards.is_empty());
}

#[test]
fn cancelling_a_false_alert() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .hold_distress()
        .wait(4)
        .press("Send cancel")
        .shot("cancel-1-warning")
        .press("Yes, send cancel")
        .shot("cancel-2-dsc");
    fixture
        .wait(2)
        .shot("cancel-3-voice")
        .press("Voice cancel done")
        .wait(30)
        .shot("cancel-4-done");
    assert!(fixture.state().sent[5].starts_with("116 112 20 0 0 0 10 110 20 0 0 0 10 107 "));
}

#[test]
fn a_cancel_that_waits_for_the_channel_is_not_shown_as_done() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .instruct(Instruction::Answering(false))
        .hold_distress()
        .wait(4)
        .input(busy(true));
    fixture
        .press("Send cancel")
        .press("Yes, send cancel")
        .wait(31)
        .press("Voice cancel done")
        .shot("cancel-5-waiting");
    assert!(fixture.shows("Until then the cancel is not complete") && !fixture.shows("Cancelled"));
    fixture.input(heard(
        "116 112 0 20 0 0 10 110 20 0 0 0 10 107 99 99 99 99 99 88 88 100 127",
    ));
    assert!(
        fixture
            .press("Silence")
            .shot("cancel-6-acknowledged")
            .shows("Tell them by voice that it is cancelled")
    );
    assert!(fixture.input(busy(false)).wait(2).shows("Cancelled"));
}

#[test]
fn cancelling_by_telex_shows_each_band_and_is_logged() {
    let mut fixture = Fixture::simulator(Band::MfHf);
    fixture
        .instruct(Instruction::Answering(false))
        .press("Setup")
        .enter("Ship's name", " Puffin")
        .press("Calls")
        .press("Offer the cancel by telex")
        .press("Back");
    fixture
        .hold_distress()
        .wait(60)
        .press("Send cancel")
        .press("Yes, send cancel")
        .wait(65)
        .press("Voice cancel done")
        .press("Send by telex")
        .wait(40)
        .shot("telex-1-going");
    assert!(fixture.shows("by telex on 4177.5 kHz") && fixture.shows("telex sent"));
    // Six alerts, six DSC cancels and one telex went before it.
    let failure = RadioReport::Failed(14, "the transmitter would not key".to_owned());
    fixture
        .input(Input::Radio(failure))
        .wait(100)
        .press("Silence")
        .shot("telex-2-failed");
    assert!(fixture.shows("telex NOT SENT") && fixture.shows("Say this on 4125.0 kHz"));
    fixture.press("Send by telex").wait(5).press("Stop telex");
    assert!(fixture.shows("voice cancel to come") && !fixture.shows("NOT SENT"));
    assert!(fixture.press("Send by telex").wait(40).shows("Cancelled"));
    fixture.press("End").press("Log").press("Sent").shot("telex-3-log");
    assert!(fixture.shows("Not sent"));
    assert!(
        fixture
            .enter("Search", "16695")
            .press("Distress cancel by telex")
            .shows("PUFFIN TRN1 MMSI 200000001")
    );
}

#[test]
fn with_one_receiver_the_screen_says_what_cannot_be_heard() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    let mut abilities = fixture.state().view.snapshot.ship.radio.clone();
    abilities.shares_receiver = true;
    let on_watch = Abilities {
        on_watch: true,
        ..abilities.clone()
    };
    fixture
        .instruct(Instruction::Answering(false))
        .input(Input::Radio(RadioReport::Abilities(on_watch)));
    fixture.hold_distress().wait(5).shot("one-receiver-1-listening");
    assert!(fixture.shows("No voice on Ch 16 can be heard") && fixture.shows("Press \"Go to Ch 16\", and call"));
    let alert = fixture.state().sent[0].parse().unwrap();
    fixture
        .input(Input::Radio(RadioReport::HeardOwn(Frequency::CHANNEL_70, alert)))
        .press("Go to Ch 16");
    fixture.input(Input::Radio(RadioReport::Abilities(Abilities {
        watching: Some(Vec::new()),
        ..abilities
    })));
    fixture.wait(4).shot("one-receiver-2-voice");
    assert!(fixture.shows("Back on watch in 26 s") && fixture.shows("heard it on the air: Ch 70"));
    assert!(fixture.press("Back to DSC watch").shows("The traffic is on Ch 16"));
}

#[test]
fn for_our_own_crew_the_advice_is_our_own_mayday() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .bring(CallTemplate::ManOverboardToUs)
        .press("Silence")
        .shot("overboard-4-own-crew");
    assert!(fixture.shows("send our own distress alert") && fixture.shows("MAYDAY, MAYDAY, MAYDAY"));
    let mut fixture = Fixture::simulator(Band::Vhf);
    assert!(
        fixture.bring(CallTemplate::ManOverboard).shows("MAYDAY RELAY") && !fixture.shows("our own distress alert")
    );
}

#[test]
fn a_typed_correction_stands_until_the_gnss_is_chosen_again() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .wait(2)
        .press("Enter position")
        .enter("Position", "49 30N 6 30W")
        .press("Use this position")
        .wait(70);
    assert!(fixture.shows("49°30.0000'N") && fixture.shows("The typed position is used in place of the GNSS"));
    fixture
        .press("Enter position")
        .shot("position-corrected")
        .press("Use GNSS again");
    assert!(!fixture.shows("49°30.0000'N") && !fixture.shows("in place of the GNSS"));
}

#[test]
fn an_alert_that_the_radio_fails_to_send() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture.hold_distress().input(Input::Radio(RadioReport::Failed(
        1,
        "the transmitter would not key".to_owned(),
    )));
    assert!(!fixture.wait(2).shows("Alert sent"));
    fixture.shot("own-distress-not-sent");
}

#[test]
fn sending_and_cancelling_on_six_bands() {
    let mut fixture = Fixture::simulator(Band::MfHf);
    fixture
        .shot("standby")
        .instruct(Instruction::Answering(false))
        .press("Compose distress")
        .press("Fire")
        .shot("own-distress-1-composed");
    fixture
        .hold_distress()
        .wait(20)
        .shot("own-distress-2-transmitting")
        .wait(40)
        .shot("own-distress-3-waiting");
    fixture.wait_until_shown("pause it if you are talking");
    fixture
        .press("Pause repeats")
        .press("Other band")
        .shot("own-distress-4-band")
        .press("4125.0 kHz");
    fixture
        .press("Send cancel")
        .shot("cancel-1-warning")
        .press("Yes, send cancel")
        .wait(25)
        .shot("cancel-2-dsc")
        .wait(40);
    fixture
        .press("Voice cancel done")
        .press("Voice cancel done")
        .shot("cancel-3-voice");
    for _ in 0..4 {
        fixture.press("Voice cancel done");
    }
    fixture
        .shot("cancel-4-done")
        .press("End")
        .instruct(Instruction::Answering(true));
    fixture
        .press("Compose distress")
        .press("One frequency")
        .hold_distress()
        .wait(60)
        .shot("own-distress-5-acknowledged");
    assert_eq!(fixture.state().sent.len(), 6 + 6 + 5);
}

#[test]
fn receiving_a_distress() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .press("Its alert, damaged")
        .shot("distress-1-damaged")
        .press("A ship in distress")
        .shot("distress-2-alarm");
    fixture
        .press("Silence")
        .wait(75)
        .press("Send acknowledgement")
        .shot("distress-3-warning")
        .press("No, go back");
    fixture
        .press("Send relay")
        .press("Westhaven Coastguard")
        .shot("distress-4-relay")
        .press("Send relay")
        .input(busy(true));
    fixture
        .press("Yes, send relay")
        .shot("distress-5-relay-channel-busy")
        .input(busy(false))
        .wait(2)
        .shot("distress-6-relay-sent");
    fixture
        .wait(5)
        .press("Silence")
        .press("End")
        .press("Yes, end it")
        .press("Distress: Silver Harvest");
    fixture
        .press("Coast acknowledges it")
        .shot("distress-7-acknowledged")
        .press("Silence")
        .press("It cancels")
        .wait(2)
        .shot("distress-8-cancelled");
    fixture
        .press("End")
        .press("Relay to us")
        .press("Silence")
        .shot("relay-to-us-1")
        .press("Send acknowledgement")
        .press("Send acknowledgement");
    fixture
        .shot("relay-to-us-2-transmitting")
        .wait(2)
        .shot("relay-to-us-3-acknowledged");
    assert_eq!(fixture.state().sent.len(), 2);
}

#[test]
fn a_distress_that_nobody_answers() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .instruct(Instruction::Answering(false))
        .bring(CallTemplate::Distress)
        .press("Silence")
        .wait(310);
    assert!(
        fixture
            .shot("distress-unanswered")
            .shows("No coast station has answered")
    );
}

#[test]
fn receiving_a_distress_on_mf_and_hf() {
    let mut fixture = Fixture::simulator(Band::MfHf);
    let alert = Reception::on(
        Frequency::khz(8414.5),
        "112 20 0 0 0 30 101 14 80 60 8 40 11 58 109 127".parse().unwrap(),
    );
    fixture
        .input(Input::Radio(RadioReport::Heard(alert)))
        .wait(2)
        .shot("distress-1-tuning")
        .press("Silence")
        .press("Stay here")
        .shot("distress-2-paused");
    fixture
        .press("Change now")
        .press("Send acknowledgement")
        .shot("distress-3-band")
        .press("Send acknowledgement")
        .shot("distress-4-warning");
    fixture
        .press("Yes, send acknowledgement")
        .wait(2)
        .shot("distress-5-transmitting")
        .wait(10)
        .shot("distress-6-acknowledged");
    fixture
        .press("Distress relay")
        .press("Area by radius")
        .enter("Radius, NM", "200")
        .shot("relay-for-other");
}

#[test]
fn relaying_for_someone_else() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .press("Distress relay")
        .press("All ships")
        .enter("Their position", "50 01.5N 4 30W")
        .press("Man overboard")
        .shot("relay-for-other-1");
    fixture
        .press("Send relay")
        .shot("relay-for-other-2-warning")
        .press("Yes, send relay")
        .wait(2)
        .shot("relay-for-other-3-sent");
    assert_eq!(
        fixture.state().sent,
        ["116 112 20 0 0 0 10 112 126 126 126 126 126 110 15 0 10 4 30 88 88 100 127 + 100 50 0 0 0 127"]
    );
}

#[test]
fn people_in_the_water() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .bring(CallTemplate::ManOverboardToUs)
        .wait(20)
        .bring(CallTemplate::ManOverboardToGroup)
        .wait(15)
        .bring(CallTemplate::ManOverboard)
        .shot("overboard-1");
    fixture
        .press("Silence")
        .press("Send acknowledgement")
        .shot("overboard-2-warning");
    for _ in 0..2 {
        fixture
            .press("Yes, send acknowledgement")
            .wait(2)
            .press("Send acknowledgement");
    }
    fixture
        .press("Yes, send acknowledgement")
        .wait(2)
        .shot("overboard-3-acknowledged");
    let formats: Vec<&str> = fixture.state().sent.iter().map(|call| &call[..3]).collect();
    assert_eq!(formats, ["120", "114", "116"]);
}

#[test]
fn a_search_for_several_people_with_their_drift() {
    let mut fixture = Fixture::terminal(Some("200000001"));
    let start = crate::dsc::Position::new(50.2, -4.3).unwrap();
    for minute in 0..9 {
        fixture.line("$GPRMC,120800,A,5011.7000,N,00418.4000,W,6.0,40.0,010126,,,A");
        for device in 1..=3 {
            if minute == 0 {
                fixture.line(&format!("$CDDSC,12,97200000{device}0,12,10,26,9999999999,8888,,,S,"));
            }
            let drifted = start
                .moved(f64::from(device) * 110.0, 0.12)
                .moved(70.0 + f64::from(minute * device) * 3.0, f64::from(minute) * 0.04);
            fixture.line(&position_report(972_000_000 + device, drifted));
        }
        fixture.wait(60);
    }
    assert!(fixture.press("Silence").shot("overboard-search").shows("At 6 kn"));
}

#[test]
fn with_a_radio_that_only_receives_a_beacon_is_relayed_by_voice() {
    let mut fixture = Fixture::terminal(Some("200000001"));
    let position = crate::dsc::Position::new(50.2, -4.3).unwrap();
    fixture
        .line("$GPRMC,120000,A,5008.0000,N,00422.0000,W,6.0,40.0,010126,,,A")
        .line(&position_report(972_000_001, position));
    let words = "MAYDAY 972000001\nPosition 50°12.0' North 004°18.0' West\nPerson overboard.";
    assert!(fixture.press("MOB beacon").shot("beacon").shows(words));
    assert!(fixture.press("Distress relay…").shot("relay-by-voice").shows(words));
    assert!(fixture.press("Sinking").shows("West\nSinking."));
}

#[test]
fn an_epirb_and_the_relay_filled_in_from_it() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    for payload in [
        "1>Pp?PNP00ObO30LSI80000;P000,0",
        ">>Pp?P@w4C0C8?@7GPHH8HH,2",
        ">>Nv;0@lt:1@E=@,2",
    ] {
        fixture.line(&format!("!AIVDM,1,1,,A,{payload}"));
    }
    assert!(fixture.press("EPIRB 974000001").shot("epirb").shows("United Kingdom"));
    fixture
        .press("Silence")
        .press("Standby")
        .press("Relay…")
        .press("Westhaven Coastguard")
        .press("Send relay");
    assert_eq!(
        fixture.state().sent,
        ["120 0 20 0 0 10 112 20 0 0 0 10 112 97 40 0 0 10 107 14 95 40 4 42 12 0 100 117 + 100 0 0 0 0 117"]
    );
}
