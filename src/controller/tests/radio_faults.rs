//! A radio that fails, or says nothing: the controller never claims what was not confirmed.

use super::Set;
use crate::{
    controller::{
        Action, CallDraft, Command, Duty, Outcome, RadioCommand, RadioReport, Recipient, Record, Refusal, Ship, Stage,
    },
    dsc::{Band, Frequency, Mmsi},
};

fn unplugged(band: Band) -> Set {
    Set {
        unplugged: true,
        ..Set::new(200_000_001, band)
    }
}

fn outcomes(set: &Set) -> Vec<Outcome> {
    let outcome = |record: &Record| match record {
        Record::Entry(entry) => entry.outcome,
        Record::Amendment(amendment) => amendment.outcome,
    };
    set.log.iter().filter_map(outcome).collect()
}

fn call(to: u32) -> Action {
    Action::Call(CallDraft {
        to: Some(Recipient::Station(Mmsi::new(to))),
        ..CallDraft::default()
    })
}

#[test]
fn a_failed_alert_is_shown_and_logged_as_failed_and_tried_again() {
    let mut set = unplugged(Band::Vhf);
    set.press_distress();
    set.wait(3);
    set.report(RadioReport::Started(1));
    set.report(RadioReport::Failed(1, "no power".to_owned()));
    assert_eq!(
        (set.stages(), outcomes(&set)),
        (vec![Stage::NotSent], vec![Outcome::Started, Outcome::Failed])
    );
    set.unplugged = false;
    set.wait(10);
    assert_eq!((set.stages(), set.aired.len()), (vec![Stage::WaitingForAck], 5));
}

#[test]
fn a_radio_that_never_answers_is_unkeyed_and_the_call_counts_as_not_sent() {
    let mut set = unplugged(Band::Vhf);
    set.act(call(200_000_002));
    set.wait(20);
    set.report(RadioReport::Finished(1));
    assert_eq!(
        (set.stages(), outcomes(&set)),
        (vec![Stage::NotSent], vec![Outcome::Failed])
    );
    assert!(matches!(set.commands.last(), Some(RadioCommand::Abort)));
}

#[test]
fn one_band_failing_does_not_stop_the_others() {
    let mut set = unplugged(Band::MfHf);
    set.press_distress();
    set.wait(3);
    set.unplugged = false;
    set.report(RadioReport::Failed(1, "the tuner failed".to_owned()));
    set.wait(60);
    assert_eq!((set.stages(), set.aired.len()), (vec![Stage::WaitingForAck], 5));
}

#[test]
fn an_answer_that_failed_acknowledges_nothing() {
    let mut set = unplugged(Band::Vhf);
    set.hear(
        Frequency::CHANNEL_70,
        "120 20 0 0 0 10 100 20 0 0 0 20 100 126 90 0 72 126 126 126 117"
            .parse()
            .unwrap(),
    );
    set.command(Command::Comply);
    set.report(RadioReport::Failed(1, "no power".to_owned()));
    assert_eq!(set.stages(), [Stage::WaitingToAck]);
    assert!(
        !set.commands
            .iter()
            .any(|command| matches!(command, RadioCommand::Tune(_)))
    );
}

#[test]
fn the_channel_is_the_one_that_the_radio_confirmed() {
    let mut set = unplugged(Band::Vhf);
    set.act(Action::Talk("72".parse().ok()));
    assert_eq!(set.controller.snapshot().channel, "16".parse().ok());
}

#[test]
fn the_general_receiver_waits_on_the_coast_stations_half_of_a_calling_channel() {
    let mut set = Set::new(200_000_001, Band::MfHf);
    set.act(call(2_000_001));
    set.wait(20);
    set.command(Command::Hold);
    let listens: Vec<_> = set
        .commands
        .iter()
        .filter_map(|command| {
            if let RadioCommand::Duty(on) = command {
                Some(on.clone())
            } else {
                None
            }
        })
        .collect();
    assert_eq!(listens, [Duty::Listen(vec![Frequency::khz(2177.0)]), Duty::Watch]);
}

#[test]
fn without_an_mmsi_nothing_can_be_sent_and_once_set_it_stays() {
    let mut set = Set::new(200_000_001, Band::Vhf);
    set.controller = super::Controller::new(
        set.now,
        Ship {
            mmsi: None,
            ..set.controller.ship().clone()
        },
        1,
        1,
    );
    for action in [
        Action::OpenCover,
        call(200_000_002),
        Action::Identify(Mmsi::new(200_000_001)),
        Action::Identify(Mmsi::new(200_000_003)),
    ] {
        set.act(action);
    }
    assert_eq!(
        set.refusals(),
        [Refusal::NoIdentity, Refusal::NoIdentity, Refusal::IdentityFixed]
    );
}
