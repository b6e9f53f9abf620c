//! Plays the lines of a replay script under the monitor's eye.

use std::{collections::BTreeMap, sync::Arc, time::Duration};

use chrono::DateTime;

use super::{
    message::Message,
    rules::{Broken, Monitor},
    step::{Input, Step, View, minute_of_day},
};
use crate::{
    controller::{Action, Now, RadioCommand, RadioReport, Ship, Snapshot, tests::Set},
    dsc::{Band, Frequency, Mmsi, Position, TimeOfDay},
    instruments::{Meaning, Sentence, Splitter},
    radio::RadioTransport,
    script::{self, Place, ScriptLine},
};

/// Words for symbols. No country has the digits 200, so none of these is a real station.
const WORDS: [(&str, &str); 16] = [
    ("US", "20 0 0 0 10"),
    ("SHIP", "20 0 0 0 20"),
    ("OTHER", "20 0 0 0 30"),
    ("COAST", "0 20 0 0 10"),
    ("GROUP", "2 0 0 0 10"),
    ("MOB1", "97 20 0 0 10"),
    ("MOB2", "97 20 0 0 20"),
    ("UNKNOWN", "126 126 126 126 126"),
    ("HERE", "15 1 50 4 7"),
    ("NEAR", "15 2 0 4 10"),
    // A hundred miles off, and nearly three thousand.
    ("ELSEWHERE", "14 93 0 6 30"),
    ("FAR", "10 50 0 3 0"),
    ("NOWHERE", "99 99 99 99 99 88 88"),
    ("AREA", "15 50 20 20 30"),
    ("NOTHING", "126 126 126 126 126 126"),
    ("DISTRESS", "do open-cover; do press-distress; wait 3"),
];

#[derive(Clone)]
pub struct Trial {
    set: Set,
    monitor: Monitor,
    view: Arc<View>,
    busy_until: BTreeMap<Option<Frequency>, Duration>,
}

impl Trial {
    pub fn new(band: Band) -> Self {
        let utc = DateTime::parse_from_rfc3339("2026-01-01T12:00:00Z").unwrap().to_utc();
        let ship = Ship {
            mmsi: Some(Mmsi::new(200_000_001)),
            band,
            ..Ship::default()
        };
        let set = Set::starting(
            Now {
                elapsed: Duration::ZERO,
                utc,
            },
            ship,
            0,
        );
        let view = Arc::new(View::new(set.controller.snapshot()));
        Self {
            set,
            monitor: Monitor::default(),
            view,
            busy_until: BTreeMap::new(),
        }
    }

    pub fn snapshot(&self) -> &Snapshot {
        &self.view.snapshot
    }

    pub fn was_refused(&self) -> bool {
        !self.set.refusals().is_empty()
    }

    /// The script lines for a move, which has `;` between them and words in place of symbols.
    pub fn spell(&self, text: &str) -> Vec<String> {
        let vhf = self.snapshot().ship.is_vhf();
        let minute = minute_of_day(self.set.now.elapsed);
        let gnss = |time: &str, lat: &str| Sentence::new("$GPGLL", &[lat, "N", "00407.5000", "W", time, "A", "A"]);
        let word = |word: &str| match word {
            "NOW" => format!("{} {}", minute / 60, minute % 60),
            "VOICE" => if vhf { "100" } else { "109" }.to_owned(),
            "CHANNEL" => if vhf { "90 0 72 126 126 126" } else { "2 4 80 2 4 80" }.to_owned(),
            "LIVE-FIX" => format!(
                "nmea {}",
                gnss(&format!("{:02}{:02}00", minute / 60, minute % 60), "5025.0000")
            ),
            "FROZEN-FIX" => format!("nmea {}", gnss("120000", "5005.0000")),
            _ => WORDS
                .iter()
                .find(|(name, _)| *name == word)
                .map_or(word, |(_, symbols)| symbols)
                .to_owned(),
        };
        let text: Vec<String> = text.replace(';', " ;").split_whitespace().map(word).collect();
        text.join(" ")
            .split(';')
            .map(|line| line.trim().to_owned())
            .filter(|line| !line.is_empty())
            .collect()
    }

    pub fn play(&mut self, line: &str, broken: &mut Broken) {
        let band = self.snapshot().ship.band;
        // A terminal's words are each one action, which is the monitor's step.
        match script::parse_line(line, Place::Terminal).unwrap() {
            None
            | Some(
                ScriptLine::Station(..)
                | ScriptLine::Show
                | ScriptLine::Voice(_)
                | ScriptLine::Note { .. }
                | ScriptLine::Do(Err(_)),
            ) => {}
            Some(ScriptLine::Seed(seed)) => self.set.controller.reseed(seed),
            Some(ScriptLine::Set(setting)) => {
                self.act(
                    Action::Setup(setting.applied_to(self.snapshot().ship.setup.clone()).unwrap()),
                    broken,
                );
            }
            Some(ScriptLine::Fix(position)) => self.fix(position, None, broken),
            Some(ScriptLine::Nmea(text)) => {
                let sentence = Splitter::default()
                    .feed(format!("{text}\n").as_bytes())
                    .remove(0)
                    .unwrap();
                match sentence.meaning(self.snapshot().ship.mmsi).unwrap() {
                    Meaning::Fix(position, time, _) => self.fix(position, time, broken),
                    Meaning::Call(call) => self.play(
                        &format!(
                            "receive {}",
                            crate::dsc::Sequence {
                                symbols: call.symbols,
                                expansion: None
                            }
                        ),
                        broken,
                    ),
                    other => panic!("the monitor does not take {other:?}"),
                }
            }
            Some(ScriptLine::Receive(on, sequence)) => {
                let on = on.unwrap_or(band.home().dsc());
                self.step(Input::Call(sequence.symbols.clone()), broken, |set| {
                    set.hear(on, sequence)
                });
            }
            Some(ScriptLine::Busy(time, on)) => {
                let until = self.busy_until.entry(on).or_default();
                *until = (self.set.now.elapsed + time).max(*until);
                self.set_busy(on, true, broken);
            }
            Some(ScriptLine::Fail) => self.step(Input::Other, broken, |set| {
                set.commands.push(RadioCommand::Abort);
                set.radio.command(set.now, RadioCommand::Abort);
                set.pump();
            }),
            Some(ScriptLine::Wait(time)) => self.wait(time, broken),
            Some(ScriptLine::Do(Ok(action))) => self.act(action.single_action().unwrap(), broken),
        }
    }

    fn act(&mut self, action: Action, broken: &mut Broken) {
        self.step(Input::Operator(action.clone()), broken, |set| set.act(action));
    }

    fn fix(&mut self, position: Position, time: Option<TimeOfDay>, broken: &mut Broken) {
        let minute_of_day = time.map(|time| time.minutes_since(TimeOfDay::new(0, 0).unwrap()).into());
        self.step(Input::Fix(position.into(), minute_of_day), broken, |set| {
            set.controller.handle_fix(set.now, position, time);
            set.pump();
        });
    }

    fn set_busy(&mut self, on: Option<Frequency>, busy: bool, broken: &mut Broken) {
        self.step(Input::Busy(on, busy), broken, |set| {
            set.report(RadioReport::Busy(on, busy))
        });
    }

    fn wait(&mut self, time: Duration, broken: &mut Broken) {
        let end = self.set.now.elapsed + time;
        for _ in 0..100_000 {
            let next = self
                .busy_until
                .values()
                .copied()
                .chain(self.set.deadline())
                .fold(end, Duration::min);
            assert!(next >= self.set.now.elapsed, "a deadline lies in the past");
            self.step(Input::Other, broken, |set| set.wake(next));
            let freed: Vec<_> = self.busy_until.extract_if(.., |_, until| *until <= next).collect();
            for (on, _) in freed {
                self.set_busy(on, false, broken);
            }
            if next == end {
                return;
            }
        }
        broken.0.push("time does not move on");
    }

    fn step(&mut self, input: Input, broken: &mut Broken, deliver: impl FnOnce(&mut Set)) {
        let set = &mut self.set;
        set.events.clear();
        set.commands.clear();
        set.aired.clear();
        deliver(set);
        set.log.clear();
        let after = Arc::new(View::new(set.controller.snapshot()));
        let step = Step {
            now: set.now.elapsed,
            heard: if let Input::Call(symbols) = &input {
                Message::read(symbols)
            } else {
                None
            },
            input: &input,
            before: &self.view,
            after: &after,
            events: &set.events,
            commands: &set.commands,
            aired: &set.aired,
            on_air: set.radio.next_deadline().is_some(),
            cut: set
                .commands
                .iter()
                .any(|command| matches!(command, RadioCommand::Abort)),
        };
        self.monitor.check(&step, broken);
        self.view = after;
    }
}

fn breaks(band: Band, lines: &[String], rule: &str) -> bool {
    let (mut trial, mut broken) = (Trial::new(band), Broken::default());
    lines.iter().any(|line| {
        trial.play(line, &mut broken);
        broken.0.contains(&rule)
    })
}

/// For each rule that was broken, the shortest script that broke it.
#[derive(Default)]
pub struct Findings(BTreeMap<&'static str, (Band, Vec<String>)>);

impl Findings {
    pub fn add(&mut self, rule: &'static str, band: Band, lines: &[String]) {
        if self.0.get(rule).is_none_or(|(_, known)| lines.len() < known.len()) {
            self.0.insert(rule, (band, lines.to_vec()));
        }
    }

    pub fn merge(&mut self, other: Self) {
        for (rule, (band, lines)) in other.0 {
            self.add(rule, band, &lines);
        }
    }

    /// Prints each script, less every line that it can do without.
    #[track_caller]
    pub fn assert_none(self) {
        let mut report = String::new();
        for (rule, (band, mut lines)) in self.0 {
            let mut length = usize::MAX;
            while lines.len() < length {
                length = lines.len();
                for index in (0..lines.len()).rev() {
                    let line = lines.remove(index);
                    if !breaks(band, &lines, rule) {
                        lines.insert(index, line);
                    }
                }
            }
            report += &format!(
                "\n# {rule}\nstation 200000001 {}\n{}\nshow\n",
                <&str>::from(band),
                lines.join("\n")
            );
        }
        assert!(report.is_empty(), "for `watchkeeper replay`:\n{report}");
    }
}
