//! Long seeded runs: any call with any damage, any action, failing radios, and waits of hours.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::IndexedRandom};
use strum::IntoEnumIterator;

use super::{
    rules::Broken,
    trial::{Findings, Trial},
};
use crate::{controller::Choice, dsc::Band};

/// `S` is one of a few ships, `M` a man-overboard device, `C` any casualty, `N` a nature, and `P` a
/// position with its time.
const CALLS: [&str; 26] = [
    "112 S N P VOICE 127",
    "112 S N P VOICE 127",
    "116 112 COAST 110 C N P VOICE 127",
    "116 112 S 110 S N P VOICE 127",
    "116 112 COAST 112 C N P VOICE 127",
    "116 112 COAST 112 C N P VOICE 122",
    "102 AREA 112 COAST 112 C N P VOICE 127",
    "120 US 112 COAST 112 C N P VOICE 117",
    "120 US 112 COAST 112 C N P VOICE 122",
    "116 112 COAST 110 US 107 HERE 12 0 VOICE 127",
    "112 M 110 P 126 127",
    "120 US 112 M 112 M 110 P 126 117",
    "114 GROUP 112 M 112 M 110 P 126 127",
    "116 112 COAST 110 M 110 P 126 127",
    "120 US 100 S VOICE 126 CHANNEL 117",
    "120 US 110 S VOICE 126 CHANNEL 117",
    "120 US 100 S VOICE 126 CHANNEL 122",
    "120 US 100 S 104 102 CHANNEL 122",
    "120 US 100 S VOICE 126 90 0 99 126 126 126 117",
    "116 110 S VOICE 126 CHANNEL 127",
    "114 GROUP 100 S VOICE 126 CHANNEL 127",
    "120 US 108 S 118 126 NOTHING 117",
    "120 US 108 S 121 126 NOTHING 117",
    "120 US 100 COAST 103 126 NOTHING 117",
    "120 US 106 S VOICE 122 CHANNEL 117",
    "102 AREA 108 COAST VOICE 126 CHANNEL 127",
];

const ACTIONS: [&str; 20] = [
    "do open-cover",
    "do close-cover",
    "do press-distress",
    "do release-distress",
    "do silence",
    "do silence",
    "do silence",
    "do silence",
    "do back",
    "do talk",
    "do compose-distress nature=fire frequencies=8414.5",
    "do compose-distress nature=sinking",
    "do position position=50.25,-4.125",
    "do position position=49.9,-5",
    "do use-gnss",
    "set telex_cancel on",
    "set telex_cancel off",
    "LIVE-FIX",
    "LIVE-FIX",
    "FROZEN-FIX",
];

const RECIPIENTS: [&str; 6] = ["002000001", "020000001", "200000002", "200000003", "all", "area"];
const KINDS: [&str; 9] = [
    "voice", "test", "position", "medical", "neutral", "data", "fec", "arq", "acs",
];
const WAITS: [f64; 14] = [
    0.1, 0.5, 2.9, 3.0, 3.0, 12.0, 12.0, 35.0, 70.0, 70.0, 300.0, 1000.0, 4000.0, 20_000.0,
];

struct Run {
    trial: Trial,
    rng: Xoshiro256PlusPlus,
}

impl Run {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        *items.choose(&mut self.rng).unwrap()
    }

    fn frequency(&mut self) -> String {
        self.pick(&self.trial.snapshot().ship.band.distress_bands())
            .dsc()
            .to_string()
    }

    fn call(&mut self) -> String {
        let ship = self.pick(&["SHIP", "SHIP", "OTHER", "20 0 0 0 40"]);
        let device = self.pick(&["MOB1", "MOB1", "MOB2", "97 20 0 0 30"]);
        let casualty = self.pick(&[ship, ship, ship, "UNKNOWN", "UNKNOWN", "US", "MOB1"]);
        let nature = self.pick(&["105", "105", "105", "107", "110"]);
        let place = self.pick(&["NEAR", "NEAR", "HERE", "ELSEWHERE", "FAR"]);
        let timed = format!(
            "{place} {}",
            self.pick(&["NOW", "NOW", "11 58", "20 0", "88 88", "24 0"])
        );
        let position = self.pick(&[&timed, &timed, &timed, &timed, "NOWHERE", "0 0 0 0 0 0 0"]);
        let fill = |word| match word {
            "S" => ship,
            "M" => device,
            "C" => casualty,
            "N" => nature,
            "P" => position,
            _ => word,
        };
        let words: Vec<&str> = self.pick(&CALLS).split(' ').map(fill).collect();
        let mut symbols: Vec<String> = self.trial.spell(&words.join(" "))[0]
            .split(' ')
            .map(str::to_owned)
            .collect();
        while self.rng.random_bool(0.25) {
            let place = self.rng.random_range(0..symbols.len());
            let wrong = self.rng.random_bool(0.15);
            symbols[place] = if wrong {
                self.rng.random_range(0..128).to_string()
            } else {
                "?".to_owned()
            };
        }
        format!("receive {}: {}", self.frequency(), symbols.join(" "))
    }

    /// One of the options on offer, more often the active procedure's.
    fn offered(&mut self) -> Option<String> {
        let mut offered = Vec::new();
        for card in &self.trial.snapshot().cards {
            for _ in 0..if card.active { 4 } else { 1 } {
                offered.extend(card.options.iter().map(|&choice| command(card.procedure.id, choice)));
            }
        }
        offered.choose(&mut self.rng).cloned()
    }

    /// With whether it was on offer, and so may not be refused.
    fn next_move(&mut self) -> (String, bool) {
        let text = match self.rng.random_range(0..110) {
            0..26 => self.call(),
            26..50 => return self.offered().map_or((String::new(), false), |line| (line, true)),
            50..60 => "do confirm".to_owned(),
            60..63 => command(
                self.rng.random_range(1..9),
                self.pick(&Choice::iter().collect::<Vec<_>>()),
            ),
            63..77 => self.pick(&ACTIONS).to_owned(),
            77..81 => {
                let category = self.pick(&[
                    "",
                    "",
                    "",
                    "category=routine",
                    "category=safety",
                    "category=urgency",
                    "category=distress",
                ]);
                format!(
                    "do call to={} kind={} {category}",
                    self.pick(&RECIPIENTS),
                    self.pick(&KINDS)
                )
            }
            81..83 => format!(
                "do drobose to={} {}",
                self.pick(&RECIPIENTS),
                self.pick(&["", "casualty=200000002 nature=105"])
            ),
            83 => "DISTRESS".to_owned(),
            84..87 => format!("busy {}", self.pick(&[1, 8, 40, 200])),
            87 => format!("busy 100 {}", self.frequency()),
            88..90 => "fail".to_owned(),
            _ => format!("wait {}", self.pick(&WAITS)),
        };
        (text, false)
    }
}

fn command(id: u32, choice: Choice) -> String {
    let keys = if choice == Choice::Relay { " to=002000001" } else { "" };
    format!("do {} id={id}{keys}", <&str>::from(choice))
}

fn run(seeds: std::ops::Range<u64>, moves: usize) {
    let mut findings = Findings::default();
    for seed in seeds {
        let band = Band::iter().cycle().nth(seed as usize % 3).unwrap();
        let mut run = Run {
            trial: Trial::new(band),
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
        };
        let mut script = Vec::new();
        let start =
            "set group 020000001; set medical_calls on; set neutral_calls on; do position position=50.25,-4.125";
        // Half of the runs begin with the telex on.
        let telex = if seed % 2 == 0 { "on" } else { "off" };
        let (mut text, mut offered) = (format!("{start}; set telex_cancel {telex}"), false);
        for _ in 0..moves {
            let mut broken = Broken::default();
            for line in run.trial.spell(&text) {
                run.trial.play(&line, &mut broken);
                script.push(line);
            }
            if offered && run.trial.was_refused() {
                broken.0.push("an option on offer was refused");
            }
            for rule in broken.0 {
                findings.add(rule, band, &script);
            }
            (text, offered) = run.next_move();
        }
    }
    findings.assert_none();
}

#[test]
fn the_invariants_hold_whatever_happens() {
    run(0..300, 120);
}

#[test]
#[ignore = "long: scripts/deep-search runs it"]
fn deep_search_by_long_seeded_runs() {
    let runs = std::env::var("RUNS").map_or(6000, |runs| runs.parse().unwrap());
    run(1000..1000 + runs, 500);
    println!("{runs} runs of 500 moves, and no rule was broken");
}
