//! What the operator is told to do and say next, and whether the program may close.

use super::Set;
use crate::{
    controller::{Action, Advice, Closing, Command, NextStep, SpokenMessage},
    dsc::{Band, DistressBand, Frequency, Mmsi},
};

const SINKING: &str = "20 0 0 0 20 105 15 2 0 4 10 11 58";

fn advice(set: &Set) -> Advice {
    set.controller.snapshot().cards[0].advice.clone()
}

fn after_hearing(band: Band, on: Frequency, symbols: &str) -> Set {
    let mut set = Set::new(200_000_001, band);
    set.hear(on, symbols.parse().unwrap());
    set
}

fn after_our_alert() -> Set {
    let mut set = Set::new(200_000_001, Band::Vhf);
    set.press_distress();
    set.wait(10);
    set.act(Action::ReleaseDistress);
    set
}

#[test]
fn our_alert_leads_to_a_mayday_and_its_cancel_to_the_voice_cancel() {
    let mut set = after_our_alert();
    let channel_16 = Some(Band::Vhf.home().voice().into());
    let mayday = advice(&set);
    assert_eq!((mayday.step, mayday.channel), (NextStep::Mayday, channel_16));
    assert!(matches!(mayday.spoken, Some(SpokenMessage::Mayday(_))));

    let sent_at = set.controller.snapshot().cards[0].procedure.history[0].time;
    set.command(Command::Cancel);
    assert_eq!(advice(&set).step, NextStep::CancelGoing);
    set.wait(5);
    let voice_cancel = Advice {
        step: NextStep::VoiceCancel,
        channel: channel_16,
        spoken: Some(SpokenMessage::Cancel(sent_at)),
    };
    assert_eq!(advice(&set), voice_cancel);
    set.command(Command::VoiceDone);
    assert_eq!(advice(&set).step, NextStep::CancelDone);
}

#[test]
fn a_distress_is_answered_by_voice_except_on_hf() {
    let vhf = advice(&after_hearing(
        Band::Vhf,
        Frequency::CHANNEL_70,
        &format!("112 {SINKING} 100 127"),
    ));
    assert_eq!(vhf.step, NextStep::Distress);
    assert!(matches!(vhf.spoken, Some(SpokenMessage::ReceivedMayday(_))));

    let band = DistressBand::Mhz8;
    let listen = Advice {
        step: NextStep::DistressHf,
        channel: Some(band.voice().into()),
        spoken: None,
    };
    assert_eq!(
        advice(&after_hearing(
            Band::MfHf,
            band.dsc(),
            &format!("112 {SINKING} 109 127")
        )),
        listen
    );
}

#[test]
fn a_call_to_us_is_accepted_on_its_channel_and_then_answered_by_voice() {
    let call = "120 20 0 0 0 10 100 20 0 0 0 20 100 126 90 0 72 126 126 126 117";
    let mut set = after_hearing(Band::Vhf, Frequency::CHANNEL_70, call);
    assert_eq!(
        (advice(&set).step, advice(&set).channel),
        (NextStep::Comply, "72".parse().ok())
    );
    set.command(Command::Hold);
    assert_eq!(advice(&set).step, NextStep::Activate);
    let id = set.controller.snapshot().cards[0].procedure.id;
    set.act(Action::On(Some(id), Command::Activate));
    set.command(Command::Comply);
    set.wait(5);
    assert_eq!(advice(&set).step, NextStep::Linked);
    assert_eq!(
        advice(&set).spoken,
        Some(SpokenMessage::Answer(Mmsi::new(200_000_002).into()))
    );
}

#[test]
fn the_program_may_not_close_until_our_alert_is_cancelled_by_voice_too() {
    assert_eq!(
        Set::new(200_000_001, Band::Vhf).controller.snapshot().closing(),
        Closing::Allowed
    );
    let mut set = after_our_alert();
    let Closing::Refused { instead: Some(cancel) } = set.controller.snapshot().closing() else {
        panic!("no cancel is offered");
    };
    set.act(cancel);
    assert!(
        set.controller.snapshot().question.is_some(),
        "nothing is cancelled unasked"
    );
    set.act(Action::Confirm);
    assert_eq!(set.controller.snapshot().closing(), Closing::Refused { instead: None });
    set.wait(5);
    assert_ne!(set.controller.snapshot().closing(), Closing::Allowed);
    set.command(Command::VoiceDone);
    assert_eq!(set.controller.snapshot().closing(), Closing::Allowed);
}

#[test]
fn the_program_may_close_once_our_alert_is_acknowledged() {
    let mut set = after_our_alert();
    let acknowledgement = "116 112 0 20 0 0 10 110 20 0 0 0 10 107 15 1 50 4 7 0 0 100 127";
    set.hear(Frequency::CHANNEL_70, acknowledgement.parse().unwrap());
    assert_eq!(advice(&set).step, NextStep::MaydayAcknowledged);
    assert_eq!(set.controller.snapshot().closing(), Closing::Allowed);
}
