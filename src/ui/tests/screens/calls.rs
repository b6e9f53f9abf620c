//! Calls without distress information.

use super::*;

#[test]
fn making_calls() {
    for band in [Band::Vhf, Band::MfHf] {
        let mut fixture = Fixture::simulator(band);
        fixture
            .press("Call")
            .shot("call-1-compose")
            .press("Northern Tern")
            .input(busy(true))
            .press("Send call")
            .shot("call-2-channel-busy");
        fixture.press("Hold").input(busy(false)).press("Activate").wait(1);
        assert!(fixture.shows("NOT SENT: it was set aside") && fixture.state().sent.is_empty());
        fixture.press("Send again").wait(if band == Band::Vhf { 0 } else { 1 });
        if band == Band::MfHf {
            fixture.shot("call-3-transmitting").wait(8);
        }
        fixture
            .wait(2)
            .shot("call-4-waiting")
            .wait(8)
            .shot("call-5-linked")
            .press("End")
            .press("Yes, end it");
        fixture
            .press("Call")
            .press(if band == Band::Vhf {
                "All ships"
            } else {
                "Area by radius"
            })
            .press("Urgency")
            .shot("call-6-urgency");
        fixture.press("Send call");
        if band == Band::Vhf {
            fixture.shot("call-3-transmitting");
        }
        fixture.wait(10).shot("call-7-urgency-sent");
        assert_eq!(fixture.state().sent.len(), 2);
    }
}

#[test]
fn calls_that_come_to_nothing_or_are_answered_late() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .press("Call")
        .press("Kittiwake")
        .press("Position request")
        .press("Send call")
        .wait(1)
        .press("End")
        .press("Yes, end it");
    fixture
        .wait(5)
        .shot("call-late-answer")
        .press("End")
        .instruct(Instruction::Answering(false));
    fixture
        .press("Call")
        .press("Northern Tern")
        .press("Send call")
        .input(Input::Radio(RadioReport::Failed(
            2,
            "the transmitter would not key".to_owned(),
        )));
    fixture.shot("call-not-sent").wait(1).press("Send again").wait(2);
    fixture
        .input(heard("120 20 0 0 0 10 100 20 0 0 0 20 104 102 90 0 6 126 126 126 122"))
        .wait(3)
        .shot("call-refused");
}

#[test]
fn answering_calls() {
    for band in [Band::Vhf, Band::MfHf] {
        let mut fixture = Fixture::simulator(band);
        fixture
            .bring(CallTemplate::Routine)
            .shot("received-1-call")
            .press("Send refusal")
            .press("Busy")
            .shot("received-2-refuse")
            .press("Back");
        fixture
            .press("Send other channel")
            .shot("received-3-change")
            .press("Back")
            .input(busy(true))
            .press("Send accept")
            .shot("received-4-channel-busy");
        fixture
            .input(busy(false))
            .wait(10)
            .shot("received-5-linked")
            .press("Send again")
            .press("Yes, send again")
            .shot("received-6-transmitting");
        fixture
            .wait(10)
            .press("End")
            .press("Yes, end it")
            .bring(CallTemplate::Safety)
            .wait(3)
            .shot("received-7-safety");
        let sent = &fixture.state().sent;
        assert_eq!(sent[0], sent[1]);
    }
}

#[test]
fn calls_by_acs() {
    let mut fixture = Fixture::simulator(Band::MfHf);
    fixture
        .press("Call")
        .press("Northern Tern")
        .press("Try each band")
        .shot("acs-1-compose")
        .press("Send call")
        .wait(60)
        .shot("acs-2-linked");
    assert_eq!(fixture.state().sent.len(), 6);
}

#[test]
fn several_calls_at_once() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .press("Voice")
        .press("72")
        .shot("voice-1-choose")
        .press("Use this channel")
        .shot("voice-2-talking")
        .wait(22)
        .shot("voice-3-timeout")
        .press("Keep open");
    for incoming in [
        CallTemplate::Routine,
        CallTemplate::Group,
        CallTemplate::Safety,
        CallTemplate::PositionRequest,
        CallTemplate::Urgency,
        CallTemplate::Distress,
    ] {
        fixture.bring(incoming).wait(2);
    }
    fixture
        .shot("list-full")
        .press("Silence")
        .press("Silence")
        .press("All calls in hand")
        .shot("list-of-cards")
        .press("Log")
        .shot("log-1-distress")
        .press("Received")
        .shot("log-2-received");
    fixture
        .enter("Search", "kittiwake")
        .press("Urgency call from Kittiwake")
        .shot("log-3-entry");
    assert_eq!(fixture.state().view.log.unread(), 5);
    assert!(!fixture.press("Back").shows("Routine call from"));
}

#[test]
fn a_ship_heard_by_ais_can_be_called_by_name() {
    let mut fixture = Fixture::simulator(Band::Vhf);
    fixture
        .line("!AIVDM,2,1,0,A,52vg21h00001P000000M8EV1<D4h00000000000000000000000000000000,0")
        .line("!AIVDM,1,1,,A,B2vg220007s53h79hp00002P0000,0");
    fixture
        .line("!AIVDM,2,2,0,A,00000000000,2")
        .line("!AIVDM,1,1,,A,12vg21vP00Oc`BPLaWT0000;P000,0")
        .line("!AIVDM,1,1,,A,H2vg2211DHHTp000000000000000,0");
    assert!(fixture.wait(1).press("Call").shows("PUFFIN · 4.9 NM"));
    assert!(
        fixture
            .press("GREY SEAL")
            .press("Send call")
            .shows("Routine call to GREY SEAL")
    );
    assert!(fixture.state().sent[0].starts_with("120 20 0 0 0 70 "));
}

#[test]
fn an_area_call_across_the_date_line() {
    let mut fixture = Fixture::simulator(Band::MfHf);
    fixture
        .press("Call")
        .press("Area by radius")
        .input(Input::fix(crate::dsc::Position::new(-17.3, 179.6).unwrap()))
        .enter("Radius, NM", "150");
    assert!(fixture.shot("area-date-line").shows("14°S–20°S 176°E–177°W"));
}
