//! The action words: what each means, and where it may stand.

use super::values::Parsed;
use crate::controller::Choice;

/// Where an action is written, and so who carries it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// A `do` line of a replay script.
    Replay,
    /// A `do` line given to a headless terminal, which may be on the air.
    Terminal,
    /// A `model` line of an exercise: what the trainee should do.
    Model,
    /// An exercise's timeline, for another ship.
    Ship,
    /// An exercise's timeline, for a coast station.
    Coast,
    /// An exercise's timeline, for a man-overboard device or an EPIRB.
    Beacon,
}

/// What an action word means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    OpenCover,
    CloseCover,
    PressDistress,
    ReleaseDistress,
    ComposeDistress,
    /// Composes an alert, opens the cover and presses the button.
    Alert,
    Call,
    /// A distress relay on behalf of someone else.
    Drobose,
    EnterPosition,
    UseGnss,
    Talk,
    Silence,
    Confirm,
    Back,
    /// One of the options that a procedure offers.
    Procedure(Choice),
    Select,
    ReadLog,
    Speak,
    Say,
    SwitchOn,
    SelfTest,
    SwitchOff,
    Fault,
}

const DO_LINES: &[Place] = &[Place::Replay, Place::Terminal];
const OWN_SHIP: &[Place] = &[Place::Replay, Place::Terminal, Place::Model];
const ANY_SHIP: &[Place] = &[Place::Replay, Place::Terminal, Place::Model, Place::Ship];
const SHIP_OR_COAST: &[Place] = &[Place::Replay, Place::Terminal, Place::Model, Place::Ship, Place::Coast];

/// Each word, its meaning, and the places that understand it. Another ship takes few of them, since
/// its simulated operator works its procedures.
const WORDS: &[(&str, Verb, &[Place])] = &[
    ("open-cover", Verb::OpenCover, OWN_SHIP),
    ("close-cover", Verb::CloseCover, OWN_SHIP),
    ("press-distress", Verb::PressDistress, OWN_SHIP),
    ("release-distress", Verb::ReleaseDistress, OWN_SHIP),
    ("compose-distress", Verb::ComposeDistress, OWN_SHIP),
    // Not for a terminal, where one line must never be enough to send a real alert.
    ("alert", Verb::Alert, &[Place::Replay, Place::Model, Place::Ship]),
    ("call", Verb::Call, SHIP_OR_COAST),
    ("drobose", Verb::Drobose, SHIP_OR_COAST),
    ("position", Verb::EnterPosition, OWN_SHIP),
    ("enter-position", Verb::EnterPosition, OWN_SHIP),
    ("use-gnss", Verb::UseGnss, OWN_SHIP),
    ("talk", Verb::Talk, OWN_SHIP),
    ("silence", Verb::Silence, OWN_SHIP),
    // A model confirms each warning by itself.
    ("confirm", Verb::Confirm, DO_LINES),
    ("back", Verb::Back, DO_LINES),
    ("activate", Verb::Procedure(Choice::Activate), OWN_SHIP),
    ("hold", Verb::Procedure(Choice::Hold), OWN_SHIP),
    ("end", Verb::Procedure(Choice::End), OWN_SHIP),
    ("keep", Verb::Procedure(Choice::Keep), OWN_SHIP),
    ("pause", Verb::Procedure(Choice::Pause), OWN_SHIP),
    ("resume", Verb::Procedure(Choice::Resume), OWN_SHIP),
    ("resend", Verb::Procedure(Choice::Resend), OWN_SHIP),
    ("cancel", Verb::Procedure(Choice::Cancel), ANY_SHIP),
    ("voice-done", Verb::Procedure(Choice::VoiceDone), OWN_SHIP),
    // An exercise begins with the telex off.
    ("by-telex", Verb::Procedure(Choice::ByTelex), DO_LINES),
    ("by-voice", Verb::Procedure(Choice::ByVoice), DO_LINES),
    (
        "acknowledge",
        Verb::Procedure(Choice::Acknowledge),
        &[Place::Replay, Place::Terminal, Place::Model, Place::Coast],
    ),
    ("relay", Verb::Procedure(Choice::Relay), SHIP_OR_COAST),
    ("pass-on", Verb::Procedure(Choice::Relay), OWN_SHIP),
    ("comply", Verb::Procedure(Choice::Comply), OWN_SHIP),
    ("accept", Verb::Procedure(Choice::Comply), OWN_SHIP),
    ("change", Verb::Procedure(Choice::Change), OWN_SHIP),
    ("refuse", Verb::Procedure(Choice::Refuse), OWN_SHIP),
    ("accept-tuning", Verb::Procedure(Choice::AcceptTuning), OWN_SHIP),
    ("pause-tuning", Verb::Procedure(Choice::PauseTuning), OWN_SHIP),
    ("watch", Verb::Procedure(Choice::Watch), OWN_SHIP),
    ("tune", Verb::Procedure(Choice::Tune), OWN_SHIP),
    // It looks at the list of procedures, which a terminal's reader of lines does not have.
    ("select", Verb::Select, &[Place::Replay, Place::Model]),
    // The rest mean something only to the simulator.
    ("read-log", Verb::ReadLog, &[Place::Model]),
    ("speak", Verb::Speak, &[Place::Model]),
    ("say", Verb::Say, &[Place::Ship, Place::Coast]),
    ("switch-on", Verb::SwitchOn, &[Place::Beacon]),
    ("self-test", Verb::SelfTest, &[Place::Beacon]),
    ("switch-off", Verb::SwitchOff, &[Place::Beacon]),
    ("fault", Verb::Fault, &[Place::Ship, Place::Coast, Place::Beacon]),
];

/// The words that mean something else in an exercise. Stored files rely on both meanings.
const IN_AN_EXERCISE: &[(&str, Verb)] = &[("relay", Verb::Drobose), ("tune", Verb::Talk)];

impl Place {
    pub fn is_exercise(self) -> bool {
        !DO_LINES.contains(&self)
    }

    /// What the word means here.
    pub(super) fn verb(self, word: &str) -> Parsed<Verb> {
        let word = word.to_lowercase();
        let entry = WORDS
            .iter()
            .find(|(known, _, places)| *known == word && places.contains(&self));
        let Some(&(_, usual, _)) = entry else {
            return Err(self.unknown_word(&word));
        };
        match IN_AN_EXERCISE.iter().find(|(known, _)| *known == word) {
            Some(&(_, verb)) if self.is_exercise() => Ok(verb),
            _ => Ok(usual),
        }
    }

    /// An exercise's author is offered the everyday words, and not every synonym and button.
    fn unknown_word(self, word: &str) -> String {
        let is_known_elsewhere = WORDS.iter().any(|(known, ..)| *known == word);
        let suggestions = match self {
            Self::Replay if is_known_elsewhere => return format!("there is no action \"{word}\" in a replay script"),
            Self::Terminal if is_known_elsewhere => return format!("there is no action \"{word}\" in a terminal"),
            Self::Replay | Self::Terminal => return format!("there is no action \"{word}\""),
            Self::Model => {
                "alert, cancel, voice-done, call, relay, pass-on, acknowledge, accept, change, refuse, select, \
                 silence, end, tune, enter-position, read-log, speak"
            }
            Self::Ship => "alert, cancel, call, relay, say, fault",
            Self::Coast => "call, relay, acknowledge, say, fault",
            Self::Beacon => "switch-on, self-test, switch-off, fault",
        };
        format!("\"{word}\" is not one of {suggestions}")
    }
}
