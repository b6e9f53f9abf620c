//! Judges a record against an exercise.

use std::{collections::BTreeSet, time::Duration};

use super::{Exercise, Phrase, RecordEntry, Rule, RuleKind, SeatEvent};
use crate::dsc::{Call, DistressBand, Kind};

/// Our own choice, from no syllabus: with every goal on time, one mistake passes and two fail.
const PASS_MARK: u32 = 70;
/// Chosen together with the pass mark.
const MISTAKE_PENALTY: u32 = 20;
/// Time to see the last thing happen before the debrief comes. An assumption.
const DEBRIEF_DELAY: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Verdict {
    Done,
    /// Earns half.
    Late,
    /// Before the step that it follows, or before its time.
    Early,
    /// The right act with the wrong address, channel, band or content.
    Wrong,
    Missed,
    Mistake,
    Fail,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Rule(usize),
    /// Judged in every exercise in which own ship is not in distress.
    FalseAlert,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Finding {
    pub subject: Topic,
    pub verdict: Verdict,
    /// The entry of the record that it rests on.
    pub entry: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Marks {
    pub findings: Vec<Finding>,
    pub score: u32,
    pub passed: bool,
    /// When the exercise is over, unless more happens first.
    pub ends: Duration,
    /// The first goal not yet met, and when its time comes: `None` while it awaits a cue.
    pub next: Option<(usize, Option<Duration>)>,
}

/// For each rule, the entry at which it was first seen.
pub fn first_matches(rules: &[Rule], record: &[RecordEntry]) -> Vec<Option<usize>> {
    let mut seen: Vec<Option<usize>> = Vec::new();
    for rule in rules {
        seen.push(first_match(rule, &seen, record));
    }
    seen
}

/// The first entry that may count for the rule, and the time that its delays run from.
fn window_start(rule: &Rule, seen: &[Option<usize>], record: &[RecordEntry]) -> Option<(usize, Duration)> {
    let Some(after) = rule.after else {
        return Some((0, Duration::ZERO));
    };
    let index = (*seen.get(after)?)?;
    Some((index + 1, record.get(index)?.at))
}

fn first_match(rule: &Rule, seen: &[Option<usize>], record: &[RecordEntry]) -> Option<usize> {
    let (first, since) = window_start(rule, seen, record)?;
    let end = rule
        .before
        .and_then(|before| *seen.get(before)?)
        .unwrap_or(record.len());
    // A goal that is met late is still met.
    let closes = match rule.within {
        Some(within) if rule.kind != RuleKind::Goal => since + within,
        _ => Duration::MAX,
    };
    let mut frequencies = BTreeSet::new();
    let counts =
        |entry: &RecordEntry| (since + rule.earliest..=closes).contains(&entry.at) && rule.pattern.matches(&entry.what);
    let mut candidates = record
        .iter()
        .enumerate()
        .take(end)
        .skip(first)
        .filter(|(_, entry)| counts(entry));
    let completes = |(_, entry): &(usize, &RecordEntry)| {
        frequencies.insert(entry.what.frequency());
        frequencies.len() >= rule.bands
    };
    candidates.find(completes).map(|(index, _)| index)
}

fn judge_goal(index: usize, rule: &Rule, seen: &[Option<usize>], record: &[RecordEntry]) -> (Verdict, Option<usize>) {
    let since = window_start(rule, seen, record).map_or(Duration::ZERO, |(_, since)| since);
    if let Some(entry) = seen[index] {
        let late = rule.within.is_some_and(|within| record[entry].at > since + within);
        return (if late { Verdict::Late } else { Verdict::Done }, Some(entry));
    }
    // What met another goal is no attempt at this one.
    let attempt = |like: &dyn Fn(&SeatEvent) -> bool| {
        (0..record.len()).find(|&entry| !seen.contains(&Some(entry)) && like(&record[entry].what))
    };
    let by_trainee = |what: &SeatEvent| {
        matches!(
            what,
            SeatEvent::Sent(..) | SeatEvent::Spoke(..) | SeatEvent::EnteredPosition(_)
        )
    };
    match attempt(&|what| rule.bands == 1 && by_trainee(what) && rule.pattern.matches(what)) {
        Some(entry) => (Verdict::Early, Some(entry)),
        None => attempt(&|what| by_trainee(what) && rule.pattern.resembles(what))
            .map_or((Verdict::Missed, None), |entry| (Verdict::Wrong, Some(entry))),
    }
}

/// The first alert, and when it had been taken back by DSC and by voice on every band that carried it.
fn false_alert(record: &[RecordEntry]) -> Option<(usize, Option<Duration>)> {
    let is_alert =
        |entry: &RecordEntry| matches!(&entry.what, SeatEvent::Sent(call, _) if call.kind() == Kind::DistressAlert);
    let first = record.iter().position(is_alert)?;
    let mut uncancelled = BTreeSet::new();
    let mut cleared = None;
    for entry in &record[first..] {
        match &entry.what {
            SeatEvent::Sent(_, on) if is_alert(entry) => {
                uncancelled.extend([*on, DistressBand::nearest(*on).voice()]);
                cleared = None;
            }
            SeatEvent::Sent(call, on) if call.kind() == Kind::DistressCancel => {
                uncancelled.remove(on);
            }
            // Once acknowledged, an alert can be taken back only by voice.
            SeatEvent::Heard(call, _) if call.kind() == Kind::DistressAck && is_about(call, &record[first]) => {
                uncancelled.retain(|&on| DistressBand::of(on).is_none());
            }
            SeatEvent::Spoke(Phrase::Cancel, on) => {
                let band = DistressBand::nearest(*on);
                uncancelled.remove(&if *on == band.telex() { band.voice() } else { *on });
            }
            _ => {}
        }
        if cleared.is_none() && uncancelled.is_empty() {
            cleared = Some(entry.at);
        }
    }
    Some((first, cleared))
}

fn is_about(ack: &Call, alert: &RecordEntry) -> bool {
    let casualty = |call: &Call| call.distress().and_then(|distress| distress.known_casualty());
    casualty(ack) == alert.what.call().and_then(casualty)
}

pub fn mark(exercise: &Exercise, record: &[RecordEntry]) -> Marks {
    let record = &record[..record.partition_point(|entry| entry.at <= exercise.limit)];
    let seen = first_matches(&exercise.rules, record);
    let finding = |(index, rule): (usize, &Rule)| {
        let (verdict, entry) = match rule.kind {
            RuleKind::Cue => return None,
            RuleKind::Goal => judge_goal(index, rule, &seen, record),
            RuleKind::Avoid => (Verdict::Mistake, Some(seen[index]?)),
            RuleKind::Forbid => (Verdict::Fail, Some(seen[index]?)),
        };
        Some(Finding {
            subject: Topic::Rule(index),
            verdict,
            entry,
        })
    };
    let mut findings: Vec<Finding> = exercise.rules.iter().enumerate().filter_map(finding).collect();
    let time = |finding: &Finding| finding.entry.map(|entry| record[entry].at);
    let failed_at = findings
        .iter()
        .filter(|finding| finding.verdict == Verdict::Fail)
        .filter_map(time)
        .min();
    let unmet = exercise.goals().find(|(index, _)| seen[*index].is_none());
    let met_at = if unmet.is_none() {
        findings.iter().filter_map(time).max()
    } else {
        None
    };
    let mut over = failed_at.or(met_at.map(|at| at.max(exercise.min_duration)));

    if !exercise.in_distress
        && let Some((entry, cleared)) = false_alert(record)
    {
        let asked_for = exercise
            .goals()
            .any(|(_, goal)| goal.pattern.resembles(&record[entry].what));
        if cleared.is_none() || !asked_for {
            let verdict = if cleared.is_none() {
                Verdict::Fail
            } else {
                Verdict::Mistake
            };
            findings.push(Finding {
                subject: Topic::FalseAlert,
                verdict,
                entry: Some(entry),
            });
        }
        // There is always time to cancel.
        over = over.zip(cleared).map(|(over, cleared)| over.max(cleared));
    }

    let count = |verdict| findings.iter().filter(|finding| finding.verdict == verdict).count() as u32;
    let earned = (100 * count(Verdict::Done) + 50 * count(Verdict::Late)) / (exercise.goals().count() as u32).max(1);
    let score = if count(Verdict::Fail) > 0 {
        0
    } else {
        earned.saturating_sub(MISTAKE_PENALTY * count(Verdict::Mistake))
    };
    Marks {
        score,
        passed: unmet.is_none() && score >= PASS_MARK,
        ends: over.map_or(exercise.limit, |over| (over + DEBRIEF_DELAY).min(exercise.limit)),
        next: unmet.map(|(index, goal)| {
            (
                index,
                window_start(goal, &seen, record).map(|(_, since)| since + goal.earliest),
            )
        }),
        findings,
    }
}
