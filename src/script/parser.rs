//! Reads one action, wherever it is written.
//!
//! A `do` line stands for an operator, whose slips the controller refuses. An exercise is checked when it
//! is loaded, so there every slip is a fault in the file.

use super::{
    action::ScriptAction,
    keys::{Key, KeyValues, keys_of},
    names::{Names, NoNames},
    values::{Parsed, named, on_or_off, typed},
    vocabulary::{Place, Verb},
    words::LineWords,
};
use crate::{
    controller::{Action, AlertDraft, Answer, CallDraft, Choice, Command, Refusal, RelayDraft},
    dsc::Reason,
};

const POSITION_USAGE: &str = "write `do position position=LAT,LON [time=HH:MM]`";

/// Takes an action from an exercise's line. What is left of the line is the caller's to check.
pub fn parse_action(words: &mut LineWords, place: Place, names: &dyn Names) -> Parsed<ScriptAction> {
    let verb = place.verb(words.word("what it does")?)?;
    let mut parser = ActionParser::new(words, place, names);
    if place == Place::Model && matches!(verb, Verb::Procedure(_)) {
        parser.read_key(Key::Id)?;
    }
    parser.action(verb)
}

/// Reads `do WORD PAIRS`. The outer error is a fault in the script, and the inner one an operator's slip.
pub fn parse_do(word: &str, pairs: &str, place: Place) -> Parsed<Result<ScriptAction, Refusal>> {
    let verb = place.verb(word)?;
    let mut words = LineWords::new(pairs);
    if let Some(bare) = words.bare_word() {
        return Err(format!("\"{bare}\" is not KEY=VALUE"));
    }
    let mut parser = ActionParser::new(&mut words, place, &NoNames);
    parser.read_key(Key::Id)?;
    let action = parser.action(verb)?;
    if let Some((key, _)) = parser.words.left_over().and_then(|pair| pair.split_once('=')) {
        return Err(format!("{word} takes no key \"{key}\", or takes it only once"));
    }
    Ok(match parser.refusal {
        Some(refusal) => Err(refusal),
        None => Ok(action),
    })
}

struct ActionParser<'a, 'line> {
    words: &'a mut LineWords<'line>,
    place: Place,
    names: &'a dyn Names,
    values: KeyValues,
    /// For the last slip in a `do` line.
    refusal: Option<Refusal>,
}

impl<'a, 'line> ActionParser<'a, 'line> {
    fn new(words: &'a mut LineWords<'line>, place: Place, names: &'a dyn Names) -> Self {
        Self {
            words,
            place,
            names,
            values: KeyValues::default(),
            refusal: None,
        }
    }

    fn action(&mut self, verb: Verb) -> Parsed<ScriptAction> {
        let exercise = self.place.is_exercise();
        if verb == Verb::Alert && self.words.has("on") && self.words.has("frequencies") {
            return Err("an alert takes on= or frequencies=, not both".into());
        }
        for &key in keys_of(verb, self.place) {
            // An exercise may write `change 72` for `change channel=72`.
            let may_be_bare =
                exercise && verb != Verb::Call && matches!(key, Key::Channel | Key::Reason | Key::Station);
            if may_be_bare && let Some(text) = self.words.bare_word() {
                self.values.read(key, text, self.names)?;
            } else {
                self.read_key(key)?;
            }
            match (verb, key) {
                (Verb::Call, Key::To) if exercise && self.values.to.is_none() => return Err("a call needs to=".into()),
                (Verb::EnterPosition, Key::Position) if self.values.position.is_none() => {
                    if !exercise {
                        return Err(POSITION_USAGE.into());
                    }
                    self.values.position = Some(self.names.position("own")?);
                }
                _ => {}
            }
        }
        if exercise && let Some(cause) = self.missing_from_exercise(verb) {
            return Err(cause.into());
        }
        self.build(verb)
    }

    fn read_key(&mut self, key: Key) -> Parsed<()> {
        let name: &str = key.into();
        let Some(text) = self.words.value(name) else {
            return Ok(());
        };
        let Err(cause) = self.values.read(key, text, self.names) else {
            return Ok(());
        };
        if self.place.is_exercise() {
            return Err(format!("{name}: {cause}"));
        }
        self.refusal = Some(refusal_for(key, text).ok_or_else(|| format!("\"{text}\" is not a value for {name}"))?);
        Ok(())
    }

    /// What a `do` line may leave to the controller, but an exercise must say.
    fn missing_from_exercise(&self, verb: Verb) -> Option<&'static str> {
        let values = &self.values;
        match verb {
            Verb::Drobose if values.to.is_none() => Some("a relay needs to="),
            Verb::Talk | Verb::Procedure(Choice::Change) if values.channel.is_none() && values.mode.is_none() => {
                Some("the channel is missing")
            }
            Verb::Procedure(Choice::Refuse) if values.reason.is_none() => Some("the reason is missing"),
            Verb::Procedure(Choice::Acknowledge) if self.place == Place::Coast && values.device.is_none() => {
                Some("a coast station needs casualty=")
            }
            _ => None,
        }
    }

    fn build(&mut self, verb: Verb) -> Parsed<ScriptAction> {
        let values = &self.values;
        let alert = || AlertDraft {
            nature: values.nature,
            frequencies: values.frequencies.clone(),
        };
        Ok(match verb {
            Verb::OpenCover => Action::OpenCover.into(),
            Verb::CloseCover => Action::CloseCover.into(),
            Verb::PressDistress => Action::PressDistress.into(),
            Verb::ReleaseDistress => Action::ReleaseDistress.into(),
            Verb::ComposeDistress => Action::ComposeDistress(alert()).into(),
            Verb::Alert => ScriptAction::Alert(alert()),
            Verb::Call => ScriptAction::Call(CallDraft {
                to: values.to,
                kind: values.kind,
                category: values.category,
                channel: values.channel,
                on: values.on,
                acs: values.acs,
            }),
            Verb::Drobose => ScriptAction::Relay(RelayDraft {
                to: values.to,
                casualty: values.casualty,
                nature: values.nature,
                position: values.position,
                time: values.time.or(self.names.default_time()),
                on: values.on,
            }),
            Verb::EnterPosition => Action::EnterPosition(values.position.ok_or(POSITION_USAGE)?, values.time).into(),
            Verb::UseGnss => Action::UseReceiver.into(),
            Verb::Talk => Action::Talk(values.channel).into(),
            Verb::Silence => ScriptAction::Silence,
            Verb::Confirm => Action::Confirm.into(),
            Verb::Back => Action::Back.into(),
            Verb::Procedure(choice) => Action::On(values.id, command(choice, values)).into(),
            Verb::Select => ScriptAction::Select(values.station.ok_or("the station is missing")?),
            Verb::ReadLog => ScriptAction::ReadLog,
            Verb::Speak => ScriptAction::Speak(named(self.words.word("the message")?)?),
            Verb::Say if self.words.text.is_empty() => return Err("write `say CHANNEL: the words`".into()),
            Verb::Say => ScriptAction::Say(
                typed(self.words.word("the channel")?)?,
                self.names.fill(self.words.text)?,
            ),
            Verb::SwitchOn => ScriptAction::SwitchOn,
            Verb::SelfTest => ScriptAction::SelfTest,
            Verb::SwitchOff => ScriptAction::SwitchOff,
            Verb::Fault => {
                let fault = named(self.words.word("the fault")?)?;
                ScriptAction::Fault(fault, on_or_off(self.words.word("on or off")?)?)
            }
        })
    }
}

fn command(choice: Choice, values: &KeyValues) -> Command {
    let answer = Answer {
        device: values.device,
        to: values.to,
        on: values.on,
    };
    match choice {
        Choice::Activate => Command::Activate,
        Choice::Hold => Command::Hold,
        Choice::End => Command::End,
        Choice::Keep => Command::Keep,
        Choice::Pause => Command::Pause,
        Choice::Resume => Command::Resume,
        Choice::Resend => Command::Resend,
        Choice::Cancel => Command::Cancel,
        Choice::VoiceDone => Command::VoiceDone,
        Choice::ByTelex => Command::ByTelex,
        Choice::ByVoice => Command::ByVoice,
        Choice::Acknowledge => Command::Acknowledge(answer),
        Choice::Relay => Command::Relay(answer),
        Choice::Comply => Command::Comply,
        Choice::Change => Command::Change(values.channel, values.mode),
        Choice::Refuse => Command::Refuse(values.reason.unwrap_or(Reason::NotGiven)),
        Choice::AcceptTuning => Command::AcceptTuning,
        Choice::PauseTuning => Command::PauseTuning,
        Choice::Watch => Command::Watch,
        Choice::Tune => Command::Tune(values.channel),
    }
}

/// A number that is out of range is the operator's slip, and is refused. Anything else that cannot be
/// read is a fault in the script, and gives `None`.
fn refusal_for(key: Key, text: &str) -> Option<Refusal> {
    let digits = text.trim_start_matches("area:");
    let is_number = !digits.is_empty() && digits.chars().all(|c| c.is_ascii_digit() || ".,-".contains(c));
    match key {
        // A call of the standard, but not one that a ship may make.
        Key::Kind if matches!(text, "polling" | "poll") => Some(Refusal::IllegalCall),
        Key::To if is_number => Some(Refusal::BadAddress),
        _ if is_number => Some(Refusal::BadValue),
        _ => None,
    }
}
