//! What the operator is told to do and say next, and whether the program may close.

use super::Set;
use crate::{
    controller::{
        Action, Advice, Answer, Choice, Closing, Command, Recipient, SpokenMessage, StepKind,
        StepState::{self, Caution, Done, Later, Now},
        Warning,
    },
    dsc::{Band, DistressBand, Frequency, Mmsi},
};

const SINKING: &str = "20 0 0 0 20 105 15 2 0 4 10 11 58";

fn advice(set: &Set) -> Advice {
    set.controller.snapshot().cards[0].advice.clone()
}

fn step(set: &Set) -> StepKind {
    advice(set).next_step().unwrap()
}

fn steps(set: &Set) -> Vec<(StepState, StepKind)> {
    advice(set).steps.iter().map(|step| (step.state, step.kind)).collect()
}

fn spoken(set: &Set) -> Option<SpokenMessage> {
    advice(set).steps.into_iter().find_map(|step| step.spoken)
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
    assert_eq!((step(&set), advice(&set).channel), (StepKind::Mayday, channel_16));
    assert!(matches!(spoken(&set), Some(SpokenMessage::Mayday(_))));

    let sent_at = set.controller.snapshot().cards[0].procedure.history[0].time;
    set.command(Command::Cancel);
    assert_eq!(step(&set), StepKind::CancelGoing);
    set.wait(5);
    assert_eq!(
        steps(&set),
        [(Done, StepKind::CancelSent), (Now, StepKind::VoiceCancel)]
    );
    assert_eq!(
        (advice(&set).channel, advice(&set).option),
        (channel_16, Some(Choice::VoiceDone))
    );
    assert_eq!(spoken(&set), Some(SpokenMessage::Cancel(sent_at)));
    set.command(Command::VoiceDone);
    assert_eq!(step(&set), StepKind::CancelDone);
}

#[test]
fn a_distress_is_answered_by_voice_except_on_hf() {
    let vhf = after_hearing(Band::Vhf, Frequency::CHANNEL_70, &format!("112 {SINKING} 100 127"));
    assert_eq!(step(&vhf), StepKind::ListenAndTell);
    assert!(matches!(spoken(&vhf), Some(SpokenMessage::ReceivedMayday(_))));

    let band = DistressBand::Mhz8;
    let hf = after_hearing(Band::MfHf, band.dsc(), &format!("112 {SINKING} 109 127"));
    assert_eq!((step(&hf), spoken(&hf)), (StepKind::ListenOnHf, None));
    assert_eq!(advice(&hf).channel, Some(band.voice().into()));
}

fn relay_to_the_coast() -> Command {
    Command::Relay(Answer {
        to: Some(Recipient::Station(Mmsi::new(2_000_001))),
        ..Answer::default()
    })
}

#[test]
fn a_relay_is_advised_after_five_minutes_without_a_coast_station_and_an_acknowledgement_never() {
    use StepKind::{ListenAndTell, NoCoastAnswered, OfferHelp, RelayToCoast, Relayed, WaitForCoast};
    let mut set = after_hearing(Band::Vhf, Frequency::CHANNEL_70, &format!("112 {SINKING} 100 127"));
    set.wait(299);
    assert_eq!(
        steps(&set),
        [(Now, ListenAndTell), (Later, WaitForCoast), (Later, OfferHelp)]
    );
    assert_eq!(advice(&set).option, None);
    set.wait(1);
    assert_eq!(
        steps(&set),
        [(Caution, NoCoastAnswered), (Now, OfferHelp), (Later, RelayToCoast)]
    );
    assert_eq!(advice(&set).option, Some(Choice::Relay));
    set.command(relay_to_the_coast());
    set.wait(5);
    assert_eq!(steps(&set), [(Done, Relayed), (Now, ListenAndTell), (Later, OfferHelp)]);
}

#[test]
fn what_a_coast_station_has_relayed_is_not_to_be_relayed_back() {
    let relay = format!("116 112 0 20 0 0 10 112 {SINKING} 100 127");
    let mut set = after_hearing(Band::Vhf, Frequency::CHANNEL_70, &relay);
    set.wait(600);
    assert_eq!(
        (steps(&set)[0], advice(&set).option),
        ((Done, StepKind::CoastKnows), None)
    );
}

/// M.493-16 Annex 4 3.4.
#[test]
fn the_warning_of_an_early_relay_goes_after_three_minutes_and_the_question_stays() {
    let mut set = after_hearing(Band::Vhf, Frequency::CHANNEL_70, &format!("112 {SINKING} 100 127"));
    let warnings = |set: &Set| set.controller.snapshot().question.unwrap().warnings;
    set.wait(60);
    set.act(Action::On(None, relay_to_the_coast()));
    set.wait(119);
    assert_eq!(warnings(&set), [Warning::EarlyRelay]);
    set.wait(1);
    assert_eq!(warnings(&set), []);
    assert_eq!(set.controller.snapshot().cards.len(), 1);
    set.act(Action::Confirm);
    assert_eq!(set.controller.snapshot().cards.len(), 2);
}

#[test]
fn a_call_to_us_is_accepted_on_its_channel_and_then_answered_by_voice() {
    let call = "120 20 0 0 0 10 100 20 0 0 0 20 100 126 90 0 72 126 126 126 117";
    let mut set = after_hearing(Band::Vhf, Frequency::CHANNEL_70, call);
    assert_eq!(
        (step(&set), advice(&set).channel),
        (StepKind::Comply, "72".parse().ok())
    );
    set.command(Command::Hold);
    assert_eq!(step(&set), StepKind::Activate);
    let id = set.controller.snapshot().cards[0].procedure.id;
    set.act(Action::On(Some(id), Command::Activate));
    set.command(Command::Comply);
    set.wait(5);
    assert_eq!(step(&set), StepKind::Linked);
    assert_eq!(spoken(&set), Some(SpokenMessage::Answer(Mmsi::new(200_000_002).into())));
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
    assert_eq!(step(&set), StepKind::MaydayAcknowledged);
    assert_eq!(set.controller.snapshot().closing(), Closing::Allowed);
}
