//! Which alarm sounds, and for how long (5.2.3, Annex D).

use std::time::Duration;

use super::{Id, PositionFault};
use crate::dsc::{Call, Mmsi};

/// A call below urgency is signalled again at this interval until it is noticed, and for no
/// longer than this (Annex 4 2.3).
const REMINDER_INTERVAL: Duration = Duration::from_secs(30);
const REMINDERS_LAST: Duration = Duration::from_secs(300);
/// One round of its tune.
const REMINDER_LENGTH: Duration = Duration::from_secs(2);

/// How long a silence from the bridge's alert panel lasts. Assumed, from common practice.
const MUTE: Duration = Duration::from_secs(30);

/// In rising order of precedence: there is one speaker, and the greatest sound has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Sound {
    Warning,
    RoutineAck,
    Routine,
    /// Annex D's name for the short beep of a repeated call. Other sounds may end by themselves too.
    SelfTerminating,
    Discrete,
    UrgencyAck,
    Urgency,
    DistressAck,
    TwoTone,
    Steady,
    Count,
}

impl Sound {
    /// How long it sounds when it ends by itself.
    pub fn length(self) -> Duration {
        Duration::from_secs(match self {
            Self::SelfTerminating | Self::Discrete => 1,
            Self::Steady | Self::RoutineAck => 2,
            Self::Count | Self::Warning => 3,
            Self::TwoTone | Self::DistressAck | Self::Urgency | Self::UrgencyAck => 5,
            Self::Routine => 10,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SoundChange {
    Starts { sound: Sound, until_silenced: bool },
    Stops,
}

/// The "shutdown" of Table D.1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ends {
    ByOperator,
    ByItself,
}

/// What a distress call is to sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DistressAlarm {
    New(Sound, Ends),
    /// The operator already knows of this distress.
    RepeatBeep,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    Call(Box<Call>),
    Position(PositionFault),
    Beacon(Mmsi),
    Button,
    Timeout,
    ListFull,
    NoIdentity,
    NotSent,
    /// Our own alert has come back after a restart.
    Restored,
    Fault,
    Test,
}

/// What an alarm is about, for those who silence one from elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Procedure(Id),
    Beacon(Mmsi),
    Position,
    /// Every fault of the equipment shares one alarm.
    Equipment,
}

#[derive(Clone, Debug)]
pub struct Alarm {
    pub sound: Sound,
    /// Only the operator ends it.
    pub until_silenced: bool,
    pub cause: Cause,
    pub procedure: Option<Id>,
    raised: Duration,
    serial: u64,
    /// It has had the speaker.
    pub(super) has_sounded: bool,
    /// It keeps quiet, and out of sight, until our own alert is over.
    deferred: bool,
    muted_until: Duration,
}

impl Alarm {
    pub fn subject(&self) -> Option<Subject> {
        match self.cause {
            Cause::Beacon(mmsi) => Some(Subject::Beacon(mmsi)),
            Cause::Position(_) => Some(Subject::Position),
            Cause::Fault => Some(Subject::Equipment),
            _ => self.procedure.map(Subject::Procedure),
        }
    }

    /// Whether a distress call, or the acknowledgement of one, raised it.
    pub fn is_for_distress(&self) -> bool {
        matches!(self.sound, Sound::TwoTone | Sound::DistressAck) && matches!(self.cause, Cause::Call(_))
    }

    pub fn casualty(&self) -> Option<Mmsi> {
        match &self.cause {
            Cause::Call(call) => call.distress()?.known_casualty(),
            _ => None,
        }
    }

    pub fn is_muted(&self, now: Duration) -> bool {
        now < self.muted_until
    }

    fn ends(&self) -> Option<Duration> {
        let lasts = if self.sound == Sound::Routine && self.cause != Cause::Test {
            REMINDERS_LAST
        } else {
            self.sound.length()
        };
        if self.until_silenced {
            None
        } else {
            Some(self.raised + lasts)
        }
    }

    /// Whether it sounds at `now`, and when that next changes.
    fn phase(&self, now: Duration) -> (bool, Option<Duration>) {
        if self.is_muted(now) {
            return (false, Some(self.muted_until).into_iter().chain(self.ends()).min());
        }
        if self.sound != Sound::Routine {
            return (true, self.ends());
        }
        let round = (now.saturating_sub(self.raised).as_secs() / REMINDER_INTERVAL.as_secs()) as u32;
        let start = self.raised + REMINDER_INTERVAL * round;
        let stop = start
            + if round == 0 {
                self.sound.length()
            } else {
                REMINDER_LENGTH
            };
        if now < stop {
            (true, Some(stop))
        } else {
            (false, Some(start + REMINDER_INTERVAL))
        }
    }
}

#[derive(Clone, Default)]
pub struct Alarms {
    raised: Vec<Alarm>,
    serial: u64,
    /// The alarm that has the speaker.
    playing: Option<u64>,
}

impl Alarms {
    pub fn raise(&mut self, now: Duration, sound: Sound, ends: Ends, cause: Cause, procedure: Option<Id>) {
        self.clear(|alarm| alarm.cause == Cause::Test);
        let until_silenced = ends == Ends::ByOperator;
        // A new alarm takes the place only of its like. Any other still has to be heard.
        self.clear(|old| {
            let both_for_calls = matches!((&old.cause, &cause), (Cause::Call(_), Cause::Call(_)));
            let same_reason = old.cause == cause || (both_for_calls && procedure.is_some());
            old.procedure == procedure && old.sound == sound && old.until_silenced == until_silenced && same_reason
        });
        if until_silenced && procedure.is_some() && sound != Sound::Warning {
            self.clear(|old| !old.until_silenced && old.procedure == procedure);
        }
        self.serial += 1;
        self.raised.push(Alarm {
            sound,
            until_silenced,
            cause,
            procedure,
            raised: now,
            serial: self.serial,
            has_sounded: false,
            deferred: false,
            muted_until: Duration::ZERO,
        });
    }

    /// Holds these alarms back, and lets all others sound.
    pub fn defer(&mut self, which: impl Fn(&Alarm) -> bool) {
        for alarm in &mut self.raised {
            alarm.deferred = which(alarm);
        }
    }

    pub fn clear(&mut self, which: impl Fn(&Alarm) -> bool) {
        self.raised.retain(|alarm| !which(alarm));
    }

    /// Lets a procedure's alarms outlive it.
    pub fn detach(&mut self, procedure: Id) {
        self.clear(|alarm| {
            alarm.procedure == Some(procedure) && !matches!(alarm.cause, Cause::Call(_) | Cause::NotSent)
        });
        // Of the brief ones, the newest is enough to send the operator to the log.
        if self.raised.iter().any(|alarm| alarm.procedure == Some(procedure)) {
            self.clear(|alarm| {
                alarm.procedure.is_none() && !alarm.until_silenced && matches!(alarm.cause, Cause::Call(_))
            });
        }
        for alarm in self
            .raised
            .iter_mut()
            .filter(|alarm| alarm.procedure == Some(procedure))
        {
            alarm.procedure = None;
        }
    }

    /// Ends the alarm on show, and those that have nothing more to tell. A manual alarm of
    /// another sound takes its turn next, unless it is a warning that was already heard.
    pub fn silence(&mut self) -> Vec<Alarm> {
        let shown = self
            .shown()
            .into_iter()
            .find(|alarm| alarm.cause != Cause::Button)
            .map(|alarm| alarm.sound);
        let stays = |alarm: &Alarm| {
            let news = !alarm.has_sounded || matches!(alarm.cause, Cause::Call(_) | Cause::Beacon(_));
            alarm.deferred
                || alarm.sound == Sound::Count
                || (alarm.until_silenced && Some(alarm.sound) != shown && news)
        };
        self.raised.extract_if(.., |alarm| !stays(alarm)).collect()
    }

    pub fn silence_one(&mut self, subject: Subject) -> Vec<Alarm> {
        self.raised
            .extract_if(.., |alarm| !alarm.deferred && alarm.subject() == Some(subject))
            .collect()
    }

    /// For a while only. The distress button's own sounds are not muted.
    pub fn mute(&mut self, now: Duration, subject: Option<Subject>) {
        let named =
            |alarm: &&mut Alarm| alarm.cause != Cause::Button && (subject.is_none() || alarm.subject() == subject);
        for alarm in self.raised.iter_mut().filter(named) {
            alarm.muted_until = now + MUTE;
        }
    }

    pub fn any(&self, which: impl Fn(&Alarm) -> bool) -> bool {
        self.raised.iter().any(which)
    }

    /// The greatest first, and of equals the newest.
    pub fn shown(&self) -> Vec<Alarm> {
        let mut alarms = self.raised.clone();
        alarms.retain(|alarm| !alarm.deferred);
        alarms.sort_by_key(|alarm| std::cmp::Reverse((alarm.sound, alarm.until_silenced, alarm.serial)));
        alarms
    }

    pub fn sounding(&self) -> Option<Sound> {
        self.raised
            .iter()
            .find(|alarm| Some(alarm.serial) == self.playing)
            .map(|alarm| alarm.sound)
    }

    /// Gives the speaker to the greatest alarm. `None` if that is the one that has it already.
    pub fn choose_sound(&mut self, now: Duration) -> Option<SoundChange> {
        self.clear(|alarm| alarm.ends().is_some_and(|end| end <= now));
        let audible = self
            .raised
            .iter_mut()
            .filter(|alarm| !alarm.deferred && alarm.phase(now).0);
        let greatest = audible.max_by_key(|alarm| (alarm.sound, alarm.until_silenced, alarm.serial));
        let before = std::mem::replace(&mut self.playing, greatest.as_ref().map(|alarm| alarm.serial));
        if before == self.playing {
            return None;
        }
        let Some(alarm) = greatest else {
            return Some(SoundChange::Stops);
        };
        alarm.has_sounded = true;
        Some(SoundChange::Starts {
            sound: alarm.sound,
            until_silenced: alarm.until_silenced,
        })
    }

    pub fn deadline(&self, now: Duration) -> Option<Duration> {
        self.raised.iter().filter_map(|alarm| alarm.phase(now).1).min()
    }
}
