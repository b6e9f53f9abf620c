//! What every made-up station has in common.

use std::{ops::Range, time::Duration};

use rand::{RngExt, rngs::Xoshiro256PlusPlus};

use super::Class;
use crate::{
    controller::{Now, RadioCommand, RadioReport},
    dsc::{Call, Frequency, Mmsi, Position, TimeOfDay},
    instruments::Sentence,
    sim::{Phrase, ScriptAction, Track},
};

pub type Rng = Xoshiro256PlusPlus;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum ActorKind {
    #[default]
    Ship,
    Coast,
    Mob,
    Epirb,
}

/// A station as an exercise or the panel describes it.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub sort: ActorKind,
    pub mmsi: Mmsi,
    pub name: String,
    pub track: Track,
    /// Of its antenna, in metres.
    pub height: f64,
    pub class: Class,
    pub answers: bool,
    /// A coast station that relays each alert that it acknowledges.
    pub relays: bool,
    /// Answers after a short, fixed time.
    pub brisk: bool,
    /// A ship that calls the other ships now and then.
    pub chatty: bool,
    /// The only DSC frequencies that it hears, or with none all of them.
    pub watch: Vec<Frequency>,
    /// The vessel or group that a closed-loop man-overboard device calls first.
    pub calls: Option<Mmsi>,
    /// A man-overboard device made to the 2017 edition of EN 300 338-6.
    pub of_2017: bool,
}

impl Member {
    pub fn new(sort: ActorKind, mmsi: Mmsi, name: &str, track: Track) -> Self {
        Self {
            sort,
            mmsi,
            name: name.to_owned(),
            track,
            height: match sort {
                ActorKind::Ship => 15.0,
                ActorKind::Coast => 100.0,
                ActorKind::Mob | ActorKind::Epirb => 0.3,
            },
            class: Class::A,
            answers: true,
            relays: false,
            brisk: false,
            chatty: false,
            watch: Vec::new(),
            calls: None,
            of_2017: false,
        }
    }
}

impl ActorKind {
    /// No country has the digits 200, and no maker of beacons the digits 00.
    pub fn identity(self, serial: u32) -> Mmsi {
        Mmsi::new(match self {
            Self::Ship => 200_000_000 + serial % 1_000_000,
            Self::Coast => 2_000_000 + serial % 10_000,
            Self::Mob => 972_000_000 + serial % 10_000,
            Self::Epirb => 974_000_000 + serial % 10_000,
        })
    }

    pub fn is_beacon(self) -> bool {
        matches!(self, Self::Mob | Self::Epirb)
    }
}

/// What a station puts into the world.
#[derive(Debug)]
pub enum Emission {
    /// From a controller, which has done its own listening first.
    Radio(RadioCommand),
    /// Goes once the channel has been free for so long.
    Call(Box<Call>, Frequency, Duration),
    /// Drops the calls that still wait for the channel.
    Withdraw,
    Voice(Frequency, String),
    /// With the position that the beacon is giving.
    Ais(Option<Position>, Sentence),
    /// The satellites have located a beacon.
    Located(Option<Position>),
}

/// A station's moment to act.
pub struct Turn<'a> {
    pub now: Now,
    pub me: &'a Member,
    pub has_gnss: bool,
    /// The ships that make small talk.
    pub company: &'a [Mmsi],
    pub rng: &'a mut Rng,
    pub emissions: Vec<Emission>,
}

impl Turn<'_> {
    pub fn position(&self) -> Option<Position> {
        self.me.track.at(self.now.elapsed).position().filter(|_| self.has_gnss)
    }

    pub fn time(&self) -> TimeOfDay {
        TimeOfDay::of(&self.now.utc)
    }

    pub fn draw(&mut self, seconds: Range<f64>) -> Duration {
        Duration::from_secs_f64(self.rng.random_range(seconds))
    }

    /// A moment so many seconds from now.
    pub fn after(&mut self, seconds: Range<f64>) -> Duration {
        self.now.elapsed + self.draw(seconds)
    }

    pub fn is_due(&self, moment: Option<Duration>) -> bool {
        moment.is_some_and(|at| at <= self.now.elapsed)
    }

    pub fn emit(&mut self, emission: Emission) {
        self.emissions.push(emission);
    }
}

pub trait Actor: Send {
    fn order(&mut self, deed: &ScriptAction, turn: &mut Turn);

    fn wake(&mut self, turn: &mut Turn);

    fn deadline(&self) -> Option<Duration>;

    fn report(&mut self, _report: RadioReport, _turn: &mut Turn) {}

    /// The trainee, who is called `name`, has spoken within range.
    fn listen(&mut self, _name: &str, _phrase: Phrase, _on: Frequency, _turn: &mut Turn) {}
}

/// To a tenth of a minute, as it is spoken and as it can be typed.
pub fn spoken(position: Position) -> String {
    let angle = |degrees: f64, sides: [char; 2]| {
        let tenths = (degrees.abs() * 600.0).round() as u32;
        format!(
            "{} {:02}.{}{}",
            tenths / 600,
            tenths % 600 / 10,
            tenths % 10,
            sides[usize::from(degrees < 0.0)]
        )
    };
    format!(
        "{} {}",
        angle(position.lat(), ['N', 'S']),
        angle(position.lon(), ['E', 'W'])
    )
}
