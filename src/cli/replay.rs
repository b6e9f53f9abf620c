//! `watchkeeper replay`: the controller on a virtual clock, with an ideal radio.

use std::{
    collections::BTreeMap,
    io::{self, BufWriter, Write},
    path::Path,
    time::Duration,
};

use anyhow::{Error, Result, anyhow, bail};
use chrono::DateTime;

use crate::{
    controller::{Action, Event, Now, RadioReport, Reception, Refusal, Ship},
    dsc::{Band, Frequency, Mmsi},
    instruments::{Origin, Splitter},
    radio::IdealRadio,
    script::{self, Place, ScriptAction, ScriptLine, card_of},
    station::{Input, Station, StationOutput, events},
    store::{Logbook, text},
};

/// 2026-01-01T12:00:00Z.
const START: i64 = 1_767_268_800;

pub fn run(script: &Path) -> Result<()> {
    let name = if script == Path::new("-") {
        Path::new("standard input")
    } else {
        script
    };
    let text = if name == script {
        text::read(script)?
    } else {
        text::read_from(io::stdin(), name)?
    };
    let mut out = BufWriter::new(io::stdout().lock());
    let mut runner: Option<ScriptRunner> = None;
    for (index, line) in text.lines().enumerate() {
        let step = script::parse_line(line, Place::Replay)
            .map_err(Error::msg)
            .and_then(|line| match (line, &mut runner) {
                (None, _) => Ok(()),
                (Some(ScriptLine::Station(mmsi, band)), None) => {
                    runner = Some(ScriptRunner::new(mmsi, band));
                    Ok(())
                }
                (Some(_), None) => bail!("a script begins with `station MMSI vhf|mf|mfhf`"),
                (Some(line), Some(runner)) => runner.step(line),
            });
        if let Some(runner) = &mut runner {
            runner.print(&mut out)?;
        }
        if let Err(cause) = step {
            out.flush()?;
            bail!("{}, line {}: {cause}", name.display(), index + 1);
        }
    }
    let mut runner = runner.ok_or_else(|| {
        anyhow!(
            "{} is empty: a script begins with `station MMSI vhf|mf|mfhf`",
            name.display()
        )
    })?;
    runner.station.flush(runner.now);
    runner.print(&mut out)?;
    Ok(out.flush()?)
}

struct ScriptRunner {
    station: Station,
    now: Now,
    /// `None` stands for every frequency.
    busy_until: BTreeMap<Option<Frequency>, Duration>,
    lines: Vec<serde_json::Value>,
}

impl ScriptRunner {
    fn new(mmsi: Mmsi, band: Band) -> Self {
        let now = Now {
            elapsed: Duration::ZERO,
            utc: DateTime::from_timestamp(START, 0).unwrap_or_default(),
        };
        let ship = Ship {
            mmsi: Some(mmsi),
            band,
            ..Ship::default()
        };
        let station = Station::new(now, ship, Some(Box::new(IdealRadio::new(band))), Logbook::default(), 0);
        Self {
            station,
            now,
            busy_until: BTreeMap::new(),
            lines: Vec::new(),
        }
    }

    fn step(&mut self, line: ScriptLine) -> Result<()> {
        // A DSE comes straight after its DSC or not at all.
        if !matches!(line, ScriptLine::Nmea(_)) {
            self.station.flush(self.now);
        }
        self.collect();
        let band = self.station.ship().band;
        match line {
            ScriptLine::Station(..) => bail!("there is a station already"),
            ScriptLine::Seed(seed) => self.station.reseed(seed),
            ScriptLine::Set(setting) => {
                let setup = setting
                    .applied_to(self.station.ship().setup.clone())
                    .map_err(Error::msg)?;
                self.input(Input::Action(Action::Setup(setup)));
            }
            ScriptLine::Fix(position) => self.input(Input::fix(position)),
            ScriptLine::Nmea(text) => {
                for line in Splitter::default().lines(format!("{text}\n").as_bytes()) {
                    self.input(Input::Line(Origin::default(), line));
                }
            }
            ScriptLine::Receive(on, sequence) => {
                let on = on.unwrap_or(band.home().dsc());
                if on.is_vhf() != (band == Band::Vhf) {
                    bail!("a {} radio cannot receive on {on}", <&str>::from(band));
                }
                if band.reaches(on) {
                    self.input(Input::Radio(RadioReport::Heard(Reception::on(on, sequence))));
                }
            }
            ScriptLine::Busy(time, on) => {
                let until = self.busy_until.entry(on).or_default();
                *until = (self.now.elapsed + time).max(*until);
                self.input(Input::Radio(RadioReport::Busy(on, true)));
                self.wait(Duration::ZERO);
            }
            ScriptLine::Fail => self.input(Input::Unkey),
            ScriptLine::Wait(time) => self.wait(time),
            ScriptLine::Do(Ok(ScriptAction::Select(mmsi))) if card_of(mmsi, &self.station.snapshot()).is_none() => {
                self.lines
                    .push(events::event(self.now, &Event::Refused(Refusal::NoSuchProcedure)));
            }
            ScriptLine::Do(Ok(script_action)) => {
                for action in script_action.actions(&self.station.snapshot()) {
                    self.input(Input::Action(action));
                }
            }
            ScriptLine::Do(Err(refusal)) => self.lines.push(events::event(self.now, &Event::Refused(refusal))),
            ScriptLine::Voice(_) => bail!("only a terminal hears channel 16"),
            ScriptLine::Note { .. } => bail!("only a terminal keeps a log"),
            ScriptLine::Show => self.lines.push(events::state(self.now, &self.station, &[])),
        }
        Ok(())
    }

    fn input(&mut self, input: Input) {
        self.station.handle(self.now, input);
    }

    fn wait(&mut self, time: Duration) {
        let end = self.now.elapsed + time;
        let mut freed: Vec<_> = self.busy_until.extract_if(.., |_, free| *free <= end).collect();
        freed.sort_by_key(|(_, free)| *free);
        for (on, free) in freed {
            self.now = self.station.run_until(self.now, free);
            self.input(Input::Radio(RadioReport::Busy(on, false)));
        }
        self.now = self.station.run_until(self.now, end);
    }

    fn collect(&mut self) {
        // No time passes before the expansion comes, so the call can still be printed ahead of its alarm.
        if self.station.awaits_expansion() {
            return;
        }
        while let Some(output) = self.station.poll_output() {
            if let StationOutput::Event(now, event) = output {
                self.lines.push(events::event(now, &event));
            }
        }
    }

    fn print(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.collect();
        self.lines.drain(..).try_for_each(|line| writeln!(out, "{line}"))
    }
}
