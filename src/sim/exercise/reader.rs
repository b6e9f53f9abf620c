//! Reads an exercise file line by line. The seed decides each value that the file leaves open.

use std::{ops::RangeInclusive, time::Duration};

use chrono::NaiveTime;
use rand::{RngExt, SeedableRng};

use super::{
    Exercise, Rule, RuleKind, TimelineEntry,
    labels::{Labels, place_of},
    pattern::read_pattern,
};
use crate::{
    dsc::{Band, Mmsi, Position, TimeOfDay},
    script::{
        LineWords, Names, Parsed, Place, parse_action, split_first_word,
        values::{either, list, minutes_and_seconds, named, number, typed},
    },
    sim::{
        ActorKind, ActorSpec, ScriptAction, Track,
        world::{Class, Rng},
    },
};

const HEADING: &str = "watchkeeper-exercise";
const VERSION: &str = "1";
/// Bounds the work that a file can ask for. It also leaves half of the 9,990 coast or beacon identities free to
/// draw.
const MAX_STATIONS: usize = 5000;
/// Bounds the work of marking. A round number, far above any built-in exercise.
const MAX_RULES: usize = 200;

struct ExerciseReader {
    exercise: Exercise,
    /// The file's label for each of the other stations.
    labels: Vec<String>,
    rng: Rng,
}

/// A fault comes with its line number.
pub fn read(text: &str, blank: Exercise) -> Result<Exercise, (usize, String)> {
    let mut reader = ExerciseReader {
        rng: Rng::seed_from_u64(blank.seed),
        exercise: blank,
        labels: Vec::new(),
    };
    let mut lines = (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    let (mut last, first) = lines.next().unwrap_or((1, ""));
    match first.to_lowercase().split_whitespace().collect::<Vec<_>>()[..] {
        [HEADING, VERSION] => {}
        [HEADING, other] => {
            return Err((
                last,
                format!("this Watchkeeper reads format {VERSION}, and not {other}"),
            ));
        }
        _ => return Err((last, format!("an exercise begins with `{HEADING} {VERSION}`"))),
    }
    for (number, line) in lines {
        reader.line(line).map_err(|cause| (number, cause))?;
        last = number;
    }
    match reader.exercise {
        Exercise { ref title, .. } if title.is_empty() => Err((last, "the file ends without a title".to_owned())),
        ref exercise if exercise.goals().next().is_none() => Err((last, "the file ends without a goal".to_owned())),
        exercise => Ok(exercise),
    }
}

impl ExerciseReader {
    fn labels(&self) -> Labels<'_> {
        Labels {
            exercise: &self.exercise,
            labels: &self.labels,
        }
    }

    fn line(&mut self, line: &str) -> Parsed<()> {
        let (verb, rest) = split_first_word(line);
        let verb = verb.to_lowercase();
        match verb.as_str() {
            "title" => self.exercise.title = self.labels().fill(rest)?,
            "briefing" => self.exercise.briefing.push(self.labels().fill(rest)?),
            "hint" => self.last_rule()?.hint = self.labels().fill(rest)?,
            "why" => self.last_rule()?.why = self.labels().fill(rest)?,
            "clause" => self.last_rule()?.clause = rest.to_owned(),
            _ => {
                let mut words = LineWords::with_text(rest);
                self.statement(&verb, &mut words)?;
                words.finish()?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, verb: &str, words: &mut LineWords) -> Parsed<()> {
        match verb {
            "radio" | "own" if !self.exercise.stations.is_empty() => {
                return Err(format!("`{verb}` must come before the other stations"));
            }
            "radio" => self.exercise.band = named(words.word("the kind of radio")?)?,
            "level" => self.exercise.level = named(words.word("the level")?)?,
            "start" => {
                let start = typed::<TimeOfDay>(words.word("the time, UTC,")?)?.to_string();
                let start = NaiveTime::parse_from_str(&start, "%H:%M").map_err(|error| error.to_string())?;
                self.exercise.start = self.exercise.start.date_naive().and_time(start).and_utc();
            }
            "lasts" => {
                self.exercise.limit = minutes_and_seconds(words.word("the time allowed")?)?;
                self.exercise.min_duration = words.take("least", minutes_and_seconds)?.unwrap_or_default();
            }
            "in-distress" => self.exercise.in_distress = true,
            "own" => {
                let near = words
                    .take("near", typed::<Position>)?
                    .map_or(self.exercise.own.track.from, Into::into);
                self.exercise.own.track.from = near;
                self.exercise.own.track = self.track(words, self.exercise.own.track)?;
            }
            "traffic" => {
                let count = number(words.word("the number of ships")?, &(0.0..=MAX_STATIONS as f64))?;
                let radius = words
                    .take("range", |text| number(text, &(1.0..=3000.0)))?
                    .unwrap_or(25.0);
                for _ in 0..count as usize {
                    self.background_ship(radius)?;
                }
            }
            "at" => self.timeline_entry(None, words)?,
            "after" => self.timeline_entry(Some(self.rule_named(words.word("the goal or cue")?)?), words)?,
            "model" => {
                let action = parse_action(words, Place::Model, &self.labels())?;
                self.last_rule()?.model.push(action);
            }
            _ => match (named(verb), named(verb)) {
                (Ok(kind), _) => self.station(kind, words)?,
                (_, Ok(kind)) => self.rule(kind, words)?,
                _ => return Err(format!("no line begins with \"{verb}\"")),
            },
        }
        Ok(())
    }

    fn draw(&mut self, words: &mut LineWords, key: &str, allowed: RangeInclusive<f64>) -> Parsed<Option<f64>> {
        words.take(key, |text| {
            draw_from_range(text, &mut self.rng, |text| number(text, &allowed))
        })
    }

    /// From own ship's starting place.
    fn track(&mut self, words: &mut LineWords, usual: Track) -> Parsed<Track> {
        let range = self.draw(words, "range", 0.0..=5000.0)?.unwrap_or_default();
        let bearing = self
            .draw(words, "bearing", 0.0..=360.0)?
            .unwrap_or_else(|| self.rng.random_range(0.0..360.0));
        Ok(Track {
            from: self.exercise.own.track.from.moved(bearing, range),
            since: Duration::ZERO,
            course: self.draw(words, "course", 0.0..=360.0)?.unwrap_or(usual.course),
            knots: self.draw(words, "knots", 0.0..=60.0)?.unwrap_or(usual.knots),
        })
    }

    fn fresh_identity(&mut self, kind: ActorKind) -> Parsed<Mmsi> {
        if self.exercise.stations.len() >= MAX_STATIONS {
            return Err(format!("an exercise has at most {MAX_STATIONS} stations"));
        }
        loop {
            let mmsi = kind.identity(
                self.rng
                    .random_range(10..if kind == ActorKind::Ship { 1_000_000 } else { 10_000 }),
            );
            if self.exercise.stations.iter().all(|member| member.mmsi != mmsi) {
                return Ok(mmsi);
            }
        }
    }

    fn station(&mut self, kind: ActorKind, words: &mut LineWords) -> Parsed<()> {
        let label = words.word("the station's label")?;
        if self.labels().is_taken(label) {
            return Err(format!("the label \"{label}\" is taken"));
        }
        let name = if words.text.is_empty() { label } else { words.text };
        let mut member = ActorSpec::new(
            kind,
            self.fresh_identity(kind)?,
            name,
            self.track(words, Track::default())?,
        );
        member.height = self.draw(words, "height", 0.1..=3000.0)?.unwrap_or(member.height);
        let yes = |text| either(text, "no", "yes");
        match kind {
            ActorKind::Ship => member.class = words.take("class", named::<Class>)?.unwrap_or_default(),
            ActorKind::Coast => {
                member.relays = words.take("relays", yes)?.unwrap_or(false);
                member.watch = words.take("watch", list)?.unwrap_or_default();
            }
            ActorKind::Mob if self.exercise.band != Band::Vhf => {
                return Err("a MOB device needs `radio vhf`".to_owned());
            }
            ActorKind::Mob => {
                member.calls = words.take("calls", |label| self.labels().identity(label))?;
                member.of_2017 = words
                    .take("edition", |text| either(text, "2026", "2017"))?
                    .unwrap_or(false);
            }
            ActorKind::Epirb => {}
        }
        if !kind.is_beacon() {
            member.answers = words.take("answers", yes)?.unwrap_or(true);
        }
        member
            .class
            .radio(self.exercise.band)
            .ok_or("that class of equipment does not work this exercise's band")?;
        self.labels.push(label.to_owned());
        self.exercise.stations.push(member);
        Ok(())
    }

    fn background_ship(&mut self, radius: f64) -> Parsed<()> {
        let bearing = self.rng.random_range(0.0..360.0);
        // The square root spreads the ships evenly over the circle.
        let miles = radius * self.rng.random::<f64>().sqrt();
        let track = Track {
            from: self.exercise.own.track.from.moved(bearing, miles),
            since: Duration::ZERO,
            course: self.rng.random_range(0.0..360.0),
            knots: self.rng.random_range(5.0..20.0),
        };
        let mmsi = self.fresh_identity(ActorKind::Ship)?;
        self.labels.push(String::new());
        self.exercise.stations.push(ActorSpec {
            makes_routine_calls: true,
            ..ActorSpec::new(ActorKind::Ship, mmsi, &mmsi.to_string(), track)
        });
        Ok(())
    }

    fn timeline_entry(&mut self, after: Option<usize>, words: &mut LineWords) -> Parsed<()> {
        let seconds = draw_from_range(words.word("the time")?, &mut self.rng, |text| {
            Ok(minutes_and_seconds(text)?.as_secs_f64())
        })?;
        let &ActorSpec { mmsi: who, kind, .. } = self.labels().member(words.word("the station")?)?;
        let place = match kind {
            ActorKind::Ship => Place::Ship,
            ActorKind::Coast => Place::Coast,
            ActorKind::Mob | ActorKind::Epirb => Place::Beacon,
        };
        let action = parse_action(words, place, &self.labels())?;
        if who == self.exercise.own.mmsi && !matches!(action, ScriptAction::Fault(..)) {
            return Err("the trainee works own ship: a timeline can only give it a fault".to_owned());
        }
        self.exercise.timeline.push(TimelineEntry {
            after,
            delay: Duration::from_secs_f64(seconds),
            who,
            action,
        });
        Ok(())
    }

    fn rule_named(&self, name: &str) -> Parsed<usize> {
        let found = place_of(name, self.exercise.rules.iter().map(|rule| &rule.name));
        found.ok_or_else(|| format!("no goal or cue \"{name}\" is named above this line"))
    }

    fn last_rule(&mut self) -> Parsed<&mut Rule> {
        self.exercise
            .rules
            .last_mut()
            .ok_or_else(|| "this line belongs under a goal, avoid or forbid".to_owned())
    }

    fn rule(&mut self, kind: RuleKind, words: &mut LineWords) -> Parsed<()> {
        let name = words.word("its name")?;
        if self.exercise.rules.iter().any(|rule| rule.name == name) {
            return Err(format!("the name \"{name}\" is taken"));
        }
        if self.exercise.rules.len() >= MAX_RULES {
            return Err(format!("an exercise has at most {MAX_RULES} cues, goals and mistakes"));
        }
        let rule = Rule {
            name: name.to_owned(),
            kind,
            pattern: read_pattern(words, &self.labels())?,
            after: words.take("after", |name| self.rule_named(name))?,
            before: words.take("before", |name| self.rule_named(name))?,
            earliest: words.take("earliest", minutes_and_seconds)?.unwrap_or_default(),
            within: words.take("within", minutes_and_seconds)?,
            bands: words
                .take("bands", |text| number(text, &(1.0..=6.0)))?
                .map_or(1, |bands| bands as usize),
            text: self.labels().fill(words.text)?,
            hint: String::new(),
            why: String::new(),
            clause: String::new(),
            model: Vec::new(),
        };
        if rule.text.is_empty() && kind != RuleKind::Cue {
            return Err("end the line with a colon and what the trainee is to read".to_owned());
        }
        self.exercise.rules.push(rule);
        Ok(())
    }
}

/// One value, or `LOW..HIGH` for the seed to choose from. Either takes one random draw.
fn draw_from_range(text: &str, rng: &mut Rng, read: impl Fn(&str) -> Parsed<f64>) -> Parsed<f64> {
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    let low = read(low)?;
    let high = read(high)?;
    if low > high {
        return Err(format!("\"{text}\" runs backwards"));
    }
    Ok(low + (high - low) * rng.random::<f64>())
}
