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

/// Seconds before a spoken message is answered. An assumption: a natural pause.
pub const VOICE_REPLY_DELAY: Range<f64> = 2.0..4.0;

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
pub struct ActorSpec {
    pub kind: ActorKind,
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
    pub answers_quickly: bool,
    /// A ship that calls the other ships now and then.
    pub makes_routine_calls: bool,
    /// The only DSC frequencies that it hears, or with none all of them.
    pub watch: Vec<Frequency>,
    /// The vessel or group that a closed-loop man-overboard device calls first.
    pub calls: Option<Mmsi>,
    /// A man-overboard device made to the 2017 edition of EN 300 338-6.
    pub of_2017: bool,
}

impl ActorSpec {
    pub fn new(kind: ActorKind, mmsi: Mmsi, name: &str, track: Track) -> Self {
        Self {
            kind,
            mmsi,
            name: name.to_owned(),
            track,
            // Assumed as typical: a masthead, a mast on a headland, and a beacon afloat.
            height: match kind {
                ActorKind::Ship => 15.0,
                ActorKind::Coast => 100.0,
                ActorKind::Mob | ActorKind::Epirb => 0.3,
            },
            class: Class::A,
            answers: true,
            relays: false,
            answers_quickly: false,
            makes_routine_calls: false,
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

/// What a station knows while it acts, and where it puts what it sends.
pub struct ActorContext<'a> {
    pub now: Now,
    pub me: &'a ActorSpec,
    pub has_gnss: bool,
    /// The ships that call each other now and then.
    pub routine_callers: &'a [Mmsi],
    pub rng: &'a mut Rng,
    pub emissions: Vec<Emission>,
}

impl ActorContext<'_> {
    pub fn position(&self) -> Option<Position> {
        if !self.has_gnss {
            return None;
        }
        self.me.track.at(self.now.elapsed).position()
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
    fn perform(&mut self, action: &ScriptAction, context: &mut ActorContext);

    fn wake(&mut self, context: &mut ActorContext);

    fn deadline(&self) -> Option<Duration>;

    fn report(&mut self, _report: RadioReport, _turn: &mut ActorContext) {}

    /// The trainee, who is called `name`, has spoken within range.
    fn listen(&mut self, _name: &str, _phrase: Phrase, _on: Frequency, _turn: &mut ActorContext) {}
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
