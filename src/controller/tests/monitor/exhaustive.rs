//! Every sequence of moves to a given depth, from each starting state, on each band.

use std::{sync::Mutex, thread};

use strum::IntoEnumIterator;

use super::{
    rules::Broken,
    trial::{Findings, Trial},
};
use crate::dsc::Band;

const POSITION: &str = "do position position=50.25,-4.125";

const CALLS: [&str; 17] = [
    "receive 112 SHIP 105 NEAR NOW VOICE 127",
    "receive 112 SHIP 105 ELSEWHERE 20 0 VOICE 127",
    "receive 112 20 0 0 0 ? 105 ELSEWHERE NOW VOICE 127",
    "receive 112 OTHER 100 0 0 0 0 0 0 0 VOICE 127",
    "receive 112 US 105 HERE NOW VOICE 127",
    "receive 116 112 COAST 110 SHIP 105 NEAR NOW VOICE 127",
    "receive 116 112 SHIP 110 SHIP 105 NEAR NOW VOICE 127",
    "receive 116 112 COAST 110 US 107 HERE 12 0 VOICE 127",
    "receive 120 20 0 0 0 ? 112 COAST 112 SHIP 105 NEAR 11 58 VOICE 117",
    "receive 120 OTHER 112 COAST 112 SHIP 105 NEAR 11 ? VOICE 117",
    "receive 120 US 112 COAST 112 US 107 HERE 12 0 VOICE 117",
    "receive 120 US 112 COAST 112 SHIP 105 NEAR 11 58 VOICE 122",
    "receive 116 112 COAST 112 UNKNOWN 107 NEAR NOW VOICE 127",
    "receive 116 112 COAST 112 UNKNOWN 107 ELSEWHERE NOW VOICE 127",
    "receive 116 112 COAST 112 UNKNOWN 107 NEAR NOW VOICE 122",
    "receive 116 108 COAST VOICE 126 CHANNEL 127",
    "receive 120 US 110 OTHER VOICE 126 CHANNEL 117",
];

const VHF_CALLS: [&str; 3] = [
    "receive 120 US 112 MOB1 112 MOB1 110 NOWHERE 126 117",
    "receive 112 MOB2 110 NEAR NOW 126 127",
    "receive 116 112 COAST 110 MOB1 110 NEAR NOW 126 127",
];

const MF_MOVES: [&str; 3] = [
    "receive 112 SHIP 105 FAR 24 0 109 127",
    "receive 102 AREA 112 COAST 112 SHIP 105 FAR 11 58 109 127",
    "fail",
];

const HF_MOVES: [&str; 3] = [
    "receive 8414.5: 102 AREA 112 COAST 112 SHIP 105 FAR 11 58 109 127",
    "busy 100 8414.5",
    "do tune channel=8291",
];

const ACTIONS_AND_WAITS: [&str; 15] = [
    "do silence",
    "do acknowledge",
    "do relay to=002000001",
    "do confirm",
    "do hold",
    "do activate",
    "do end",
    "do compose-distress nature=piracy; DISTRESS",
    "do cancel; do confirm",
    "do voice-done",
    "do resend",
    "busy 100",
    "wait 35",
    "wait 300",
    "wait 2400",
];

const STARTS: [&str; 7] = [
    "",
    "receive 112 SHIP 105 NEAR 11 58 VOICE 127; do silence; wait 200",
    "receive 116 112 COAST 112 SHIP 105 NEAR 11 58 VOICE 127; do silence; busy 50",
    "DISTRESS; wait 60",
    "DISTRESS; wait 60; do cancel; do confirm; wait 60",
    "DISTRESS; wait 60; receive 116 112 COAST 110 US 107 HERE 12 0 VOICE 127; do silence",
    // One short of a full list, with distresses that are over and one that is not.
    "receive 120 US 100 SHIP VOICE 126 CHANNEL 117; receive 112 20 0 2 0 0 105 NEAR 11 58 VOICE 127; \
     receive 116 112 20 0 2 1 0 110 20 0 2 1 0 105 NEAR 11 58 VOICE 127; \
     receive 116 112 20 0 2 2 0 110 20 0 2 2 0 105 NEAR 11 58 VOICE 127; \
     receive 116 112 COAST 110 20 0 2 3 0 105 NEAR 11 58 VOICE 127; \
     receive 116 112 COAST 110 20 0 2 4 0 105 NEAR 11 58 VOICE 127; do silence; do silence",
];

/// Our own position hardly meets the procedures, so it has a short alphabet that is searched deeper.
const POSITION_MOVES: [&str; 8] = [
    "LIVE-FIX",
    "FROZEN-FIX",
    "do position position=49.5,-6.5",
    "do silence",
    "DISTRESS; wait 5; do pause",
    "wait 60",
    "wait 540; FROZEN-FIX",
    "wait 7200; FROZEN-FIX",
];

/// The cancel by telex is long and has few moves that bear on it, so it too is searched deeper.
const TELEX_START: &str = "set telex_cancel on; do compose-distress frequencies=2187.5,8414.5; DISTRESS; wait 30; \
                           do cancel; do confirm; wait 25";
const TELEX_MOVES: [&str; 10] = [
    "do by-telex",
    "do by-voice",
    "do voice-done",
    "busy 40 8414.5; do tune channel=8291; do resend; do confirm",
    "DISTRESS; wait 30; do cancel; do confirm; wait 25",
    "receive 116 112 COAST 110 US 107 HERE 12 0 VOICE 127",
    "set telex_cancel off",
    "fail",
    "wait 20",
    "wait 100",
];

/// A part of the search: what follows one first move.
struct Branch {
    band: Band,
    start: String,
    alphabet: Vec<&'static str>,
    first: &'static str,
    depth: usize,
}

struct Search<'a> {
    branch: &'a Branch,
    script: Vec<String>,
    steps: u64,
    findings: Findings,
}

impl Search<'_> {
    fn make(&mut self, trial: &mut Trial, text: &str) {
        let mut broken = Broken::default();
        for line in trial.spell(text) {
            trial.play(&line, &mut broken);
            self.script.push(line);
        }
        for rule in broken.0 {
            self.findings.add(rule, self.branch.band, &self.script);
        }
    }

    fn explore(&mut self, mut trial: Trial, next: &str, depth: usize) {
        let length = self.script.len();
        self.make(&mut trial, next);
        self.steps += 1;
        if depth > 1 {
            for next in &self.branch.alphabet {
                self.explore(trial.clone(), next, depth - 1);
            }
        }
        self.script.truncate(length);
    }
}

fn branches(depth: usize, position_depth: usize) -> Vec<Branch> {
    let mut branches = Vec::new();
    let mut add = |band, start: String, alphabet: &[&'static str], depth| {
        for first in alphabet {
            branches.push(Branch {
                band,
                start: start.clone(),
                alphabet: alphabet.to_vec(),
                first,
                depth,
            });
        }
    };
    for band in Band::iter() {
        let own_moves = match band {
            Band::Vhf => VHF_CALLS,
            Band::Mf => MF_MOVES,
            Band::MfHf => HF_MOVES,
        };
        let alphabet = [&CALLS[..], &own_moves, &ACTIONS_AND_WAITS].concat();
        for start in STARTS {
            add(band, format!("{POSITION}; {start}"), &alphabet, depth);
        }
    }
    add(Band::Vhf, String::new(), &POSITION_MOVES, position_depth);
    branches
}

fn telex_branches(depth: usize) -> Vec<Branch> {
    let branch = |first| Branch {
        band: Band::MfHf,
        start: format!("{POSITION}; {TELEX_START}"),
        alphabet: TELEX_MOVES.to_vec(),
        first,
        depth,
    };
    TELEX_MOVES.map(branch).into()
}

/// The number of moves made.
fn search(branches: Vec<Branch>) -> u64 {
    let queue = Mutex::new(branches);
    let outcome = Mutex::new((0, Findings::default()));
    let next = || queue.lock().unwrap().pop();
    let work = || {
        while let Some(branch) = next() {
            let mut search = Search {
                branch: &branch,
                script: Vec::new(),
                steps: 0,
                findings: Findings::default(),
            };
            let mut trial = Trial::new(branch.band);
            search.make(&mut trial, &branch.start);
            search.explore(trial, branch.first, branch.depth);
            let mut outcome = outcome.lock().unwrap();
            outcome.0 += search.steps;
            outcome.1.merge(search.findings);
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
    });
    let (steps, findings) = outcome.into_inner().unwrap();
    findings.assert_none();
    steps
}

#[test]
fn no_two_moves_break_a_rule() {
    assert_eq!(search(branches(2, 4)), 21 * (35 + 35 * 35) + 8 + 64 + 512 + 4096);
}

#[test]
fn no_four_moves_break_a_rule_in_a_cancel_by_telex() {
    assert_eq!(search(telex_branches(4)), 10 + 100 + 1000 + 10_000);
}

#[test]
#[ignore = "long: scripts/deep-search runs it"]
fn deep_search_of_every_sequence() {
    let depth = std::env::var("DEPTH").map_or(4, |depth| depth.parse().unwrap());
    println!(
        "depth {depth}: {} moves, and no rule was broken",
        search(branches(depth, depth + 3))
    );
}
