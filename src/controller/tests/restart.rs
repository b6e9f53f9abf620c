//! Restarts, a clock that steps, and the alarm test.

use chrono::TimeDelta;

use super::*;
use crate::dsc::{self, DistressBand, Nature};

/// Another program, on what the first would have stored, some time later.
pub fn restarted(set: &Set, later: TimeDelta) -> Set {
    let stored = serde_json::to_string(&set.controller.snapshot().standing_alert(set.now)).unwrap();
    let alert: Option<StandingAlert> = serde_json::from_str(&stored).unwrap();
    let mut next = Set::new(200_000_001, set.controller.ship().band);
    next.controller.shared.ship.fix = None;
    next.now.utc = set.now.utc + later;
    next.controller.restore(next.now, None, alert.as_ref(), &[]);
    next.pump();
    next
}

fn in_distress(band: Band) -> Set {
    let mut set = Set::new(200_000_001, band);
    set.act(Action::ComposeDistress(AlertDraft {
        nature: Some(Nature::Fire),
        frequencies: Vec::new(),
    }));
    set.press_distress();
    set.wait(100);
    set
}

#[test]
fn our_alert_comes_back_with_a_warning_and_is_resent_as_it_was_after_ten_seconds() {
    for band in [Band::Vhf, Band::Mf, Band::MfHf] {
        let set = in_distress(band);
        let mut next = restarted(&set, TimeDelta::minutes(2));
        assert_eq!(
            (next.stages(), next.controller.snapshot().sounding),
            (vec![Stage::WaitingForAck], Some(Sound::Warning))
        );
        assert_eq!(
            next.controller.snapshot().cards[0]
                .procedure
                .elapsed(next.now.elapsed)
                .as_secs()
                / 60,
            3
        );
        next.wait(9);
        assert!(
            !next
                .commands
                .iter()
                .any(|command| matches!(command, RadioCommand::Transmit(_)))
        );
        next.wait(100);
        assert!(!set.aired.is_empty() && next.aired == set.aired, "{band:?}");
    }
}

#[test]
fn a_restored_alert_can_be_paused_and_then_cancelled_on_every_band_that_it_used() {
    let mut next = restarted(&in_distress(Band::MfHf), TimeDelta::minutes(2));
    next.command(Command::Pause);
    next.wait(600);
    assert!(next.aired.is_empty());
    next.insist(Action::On(None, Command::Cancel));
    next.wait(200);
    assert!(
        next.aired
            .iter()
            .all(|call| call.call().kind() == dsc::Kind::DistressCancel)
    );
    let mut bands: Vec<_> = next.aired.iter().map(Sendable::frequency).collect();
    bands.sort();
    assert!(
        bands
            .into_iter()
            .eq(Band::MfHf.distress_bands().into_iter().map(DistressBand::dsc))
    );
}

#[test]
fn no_alert_leaves_after_a_restart_if_it_was_old_paused_being_cancelled_or_over() {
    let alerts = |set: &Set, later| {
        let mut next = restarted(set, later);
        next.wait(600);
        (
            next.stages(),
            next.aired
                .iter()
                .filter(|call| call.call().kind() == dsc::Kind::DistressAlert)
                .count(),
        )
    };
    let (mut set, soon) = (in_distress(Band::Vhf), TimeDelta::minutes(1));
    assert_eq!(alerts(&set, TimeDelta::days(1)), (vec![Stage::WaitingForAck], 0));
    set.command(Command::Pause);
    assert_eq!(alerts(&set, soon), (vec![Stage::WaitingForAck], 0));
    set.insist(Action::On(None, Command::Cancel));
    set.wait(10);
    assert_eq!(alerts(&set, soon), (vec![Stage::Cancelling], 0));
    set.command(Command::VoiceDone);
    assert_eq!(alerts(&set, soon), (vec![], 0));
}

#[test]
fn our_alert_keeps_its_age_to_the_second_however_long_the_program_was_off() {
    let set = in_distress(Band::Vhf);
    for off in [7, 3 * 3600] {
        let next = restarted(&set, TimeDelta::seconds(off));
        // The button was pressed 100 s before the stop, and held for three.
        let age = next.controller.snapshot().cards[0].procedure.elapsed(next.now.elapsed);
        assert_eq!(age.as_secs() as i64, 97 + off);
    }
}

#[test]
fn another_ships_distress_keeps_its_age_so_the_relay_need_not_wait_again() {
    let mut set = Set::new(200_000_001, Band::Vhf);
    set.hear(
        DistressBand::Vhf.dsc(),
        "112 20 0 0 0 20 105 15 2 0 4 10 11 58 100 127".parse().unwrap(),
    );
    let Some(Record::Entry(entry)) = set.log.first() else {
        panic!("the alert was not logged")
    };
    for (off, early) in [(170, true), (190, false)] {
        let mut next = Set::new(200_000_001, Band::Vhf);
        next.now.utc = set.now.utc + TimeDelta::seconds(off);
        next.controller
            .restore(next.now, None, None, std::slice::from_ref(entry));
        assert_eq!(
            next.controller.snapshot().cards[0]
                .procedure
                .elapsed(next.now.elapsed)
                .as_secs() as i64,
            off
        );
        let to = Some(Recipient::Station(Mmsi::new(2_000_001)));
        next.act(Action::On(
            None,
            Command::Relay(Answer {
                to,
                ..Answer::default()
            }),
        ));
        assert_eq!(next.controller.snapshot().question.is_some(), early);
    }
}

#[test]
fn a_typed_position_keeps_its_age() {
    let set = Set::new(200_000_001, Band::Vhf);
    let mut next = Set::new(200_000_001, Band::Vhf);
    next.now.utc = set.now.utc + TimeDelta::hours(3);
    next.controller
        .restore(next.now, set.controller.snapshot().typed_position.as_ref(), None, &[]);
    next.wait(3599);
    assert_eq!(next.controller.snapshot().position_fault, None);
    next.wait(1);
    assert_eq!(next.controller.snapshot().position_fault, Some(PositionFault::Old));
}

#[test]
fn a_step_of_the_system_clock_moves_no_timer() {
    let deadlines = [0, -400, 400].map(|days| {
        let mut set = in_distress(Band::Vhf);
        set.now.utc += TimeDelta::days(days);
        set.act(Action::Silence);
        (
            set.deadline(),
            set.controller.shared.position.deadline(),
            set.aired.len(),
        )
    });
    assert!(deadlines[0].0.is_some() && deadlines.iter().all(|stepped| *stepped == deadlines[0]));
}

#[test]
fn an_alarm_test_ends_by_itself_and_never_hides_a_real_alarm() {
    let mut set = Set::new(200_000_001, Band::Vhf);
    set.act(Action::TestAlarm(Sound::Routine));
    set.wait(11);
    assert!(set.controller.snapshot().alarms.is_empty());
    set.act(Action::TestAlarm(Sound::TwoTone));
    assert_eq!(set.controller.snapshot().sounding, Some(Sound::TwoTone));
    set.act(Action::ReportFault);
    set.act(Action::TestAlarm(Sound::TwoTone));
    assert_eq!(
        (set.controller.snapshot().sounding, set.refusals()),
        (Some(Sound::Warning), vec![Refusal::NotAvailable])
    );
}
