//! The cancel by telex, where a replay script cannot reach.

use chrono::TimeDelta;

use super::{restart::restarted, *};
use crate::dsc::DistressBand;

fn switch_on(set: &mut Set) {
    set.act(Action::Setup(Setup {
        telex_cancel: true,
        ..Setup::default()
    }));
}

/// Its DSC cancel has gone.
fn cancelling() -> Set {
    let mut set = Set::new(200_000_001, Band::Mf);
    switch_on(&mut set);
    set.press_distress();
    set.wait(100);
    set.command(Command::Cancel);
    set.wait(20);
    set
}

fn telexes(set: &Set) -> Vec<(u64, &str)> {
    let bursts = set.commands.iter().filter_map(|command| match command {
        RadioCommand::Transmit(Burst {
            ticket,
            content: Content::Telex(telex),
        }) => Some((*ticket, telex.text())),
        _ => None,
    });
    bursts.collect()
}

fn logged(set: &Set) -> Vec<(Option<Outcome>, u32)> {
    let mut entries: Vec<Entry> = Vec::new();
    for record in &set.log {
        match record {
            Record::Entry(entry) if entry.telex.is_some() => entries.push(entry.clone()),
            Record::Entry(_) => {}
            Record::Amendment(amendment) => {
                for entry in entries.iter_mut().filter(|entry| entry.id == amendment.amends) {
                    entry.amend(amendment);
                }
            }
        }
    }
    entries.iter().map(|entry| (entry.outcome, entry.copies)).collect()
}

#[test]
fn a_telex_counts_only_when_the_radio_says_that_it_began_and_finished() {
    type Reports = &'static [fn(u64) -> RadioReport];
    let cases: [(Reports, Stage, Outcome, u32); 4] = [
        (&[], Stage::Cancelling, Outcome::Failed, 0),
        (&[RadioReport::Started], Stage::Cancelling, Outcome::Failed, 1),
        (&[RadioReport::Finished], Stage::Cancelling, Outcome::Failed, 0),
        (
            &[RadioReport::Started, RadioReport::Finished],
            Stage::Cancelled,
            Outcome::Sent,
            1,
        ),
    ];
    for (reports, stage, outcome, copies) in cases {
        let mut set = cancelling();
        set.unplugged = true;
        set.command(Command::ByTelex);
        let ticket = telexes(&set)[0].0;
        for report in reports {
            set.report(report(ticket));
        }
        set.wait(60);
        assert_eq!(
            (set.stages(), logged(&set)),
            (vec![stage], vec![(Some(outcome), copies)])
        );
        let snapshot = set.controller.snapshot();
        let failed = outcome == Outcome::Failed;
        assert_eq!(snapshot.sounding == Some(Sound::Warning), failed);
        assert_eq!(snapshot.cards[0].options.contains(&Choice::VoiceDone), failed);
    }
}

#[test]
fn after_a_restart_the_cancel_begins_again_and_no_telex_goes_unasked() {
    let mut set = cancelling();
    set.command(Command::ByTelex);
    set.wait(10);
    assert_eq!(logged(&set), [(Some(Outcome::Started), 1)]);
    let mut next = restarted(&set, TimeDelta::minutes(5));
    switch_on(&mut next);
    next.wait(600);
    assert_eq!((next.stages(), telexes(&next).len()), (vec![Stage::Cancelling], 0));
    next.command(Command::ByTelex);
    next.wait(60);
    assert_eq!(next.stages(), [Stage::Cancelled]);
    assert!(telexes(&next)[0].1.contains("ALERT OF 00:00 UTC"));
}

#[test]
fn a_radio_that_cannot_tune_or_cannot_send_is_offered_no_telex() {
    for (transmits, tunes, refusal) in [
        (true, false, Refusal::CannotTune),
        (false, true, Refusal::CannotTransmit),
    ] {
        let mut set = cancelling();
        set.report(RadioReport::Abilities(Abilities {
            transmits,
            tunes,
            ..Abilities::default()
        }));
        assert!(!set.controller.snapshot().cards[0].options.contains(&Choice::ByTelex));
        set.command(Command::ByTelex);
        set.command(Command::VoiceDone);
        assert_eq!((set.refusals(), set.stages()), (vec![refusal], vec![Stage::Cancelled]));
    }
}

#[test]
fn the_longest_telex_is_no_longer_than_five_alerts() {
    let mut set = cancelling();
    // Each of these characters needs a shift.
    set.act(Action::Rename {
        name: "A1".repeat(500),
        call_sign: "1A".repeat(500),
    });
    let telex = set
        .controller
        .ship()
        .compose_telex_cancel(set.now.utc, DistressBand::Mhz2);
    assert!(telex.text().contains("A1A1 1A1A") && telex.text().contains("MMSI 200000001"));
    assert!(telex.air_time() <= Duration::from_secs(38), "{:?}", telex.air_time());
}

#[test]
fn a_lone_receiver_does_not_count_down_to_the_watch_during_a_telex() {
    let mut set = cancelling();
    set.report(RadioReport::Abilities(Abilities {
        shares_receiver: true,
        watching: Some(Vec::new()),
        ..set.controller.snapshot().ship.radio.clone()
    }));
    assert!(set.controller.snapshot().back_on_watch.is_some());
    set.command(Command::ByTelex);
    set.wait(5);
    assert_eq!(
        (telexes(&set).len(), set.controller.snapshot().back_on_watch),
        (1, None)
    );
}
