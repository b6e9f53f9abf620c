//! Reads the parts of a line that name stations: deeds, signs and text with blanks.

use super::{
    Act, EventPattern,
    keys::{Keys, Parsed, either, list, named, typed},
    reader::Reader,
};
use crate::{
    controller::{AlertDraft, Answer, CallDraft, Recipient, RelayDraft},
    dsc::{Band, Mmsi, Position, TimeOfDay},
    sim::{ActorKind, Member, ScriptAction, calls::FLEET, world::spoken},
};

impl Reader {
    pub fn member(&self, label: &str) -> Parsed<&Member> {
        let found = self
            .labels
            .iter()
            .position(|known| known == label)
            .and_then(|index| self.exercise.cast.get(index));
        let own = (label == "own").then_some(&self.exercise.own);
        found
            .or(own)
            .ok_or_else(|| format!("no station \"{label}\" is named above this line"))
    }

    pub fn identity(&self, label: &str) -> Parsed<Mmsi> {
        if label == "fleet" {
            Ok(FLEET)
        } else {
            Ok(self.member(label)?.mmsi)
        }
    }

    fn position(&self, label: &str) -> Parsed<Position> {
        self.member(label)?
            .track
            .from
            .position()
            .ok_or_else(|| format!("{label} is off the chart"))
    }

    fn recipient(&self, label: &str) -> Parsed<Recipient> {
        match (label, self.exercise.band) {
            ("all", Band::Vhf) => Ok(Recipient::AllShips),
            ("all", _) => Ok(Recipient::AroundUs),
            _ => self.identity(label).map(Recipient::Station),
        }
    }

    /// Fills in `{label}`, `{label.mmsi}` and `{label.position}`.
    pub fn filled(&self, text: &str) -> Parsed<String> {
        let mut pieces = text.split('{');
        let mut filled = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (blank, rest) = piece.split_once('}').ok_or("a { has no }")?;
            filled += &match blank.split_once('.') {
                None => self.member(blank)?.name.clone(),
                Some((label, "mmsi")) => self.identity(label)?.to_string(),
                Some((label, "position")) => spoken(self.position(label)?),
                Some((_, other)) => return Err(format!("a station has an mmsi and a position, but no \"{other}\"")),
            };
            filled += rest;
        }
        Ok(filled)
    }

    fn answer(&self, keys: &mut Keys) -> Parsed<Answer> {
        Ok(Answer {
            device: keys.take("casualty", |label| self.identity(label))?,
            to: keys.take("to", |label| self.recipient(label))?,
            on: keys.take("on", typed)?,
        })
    }

    /// For a station of this sort, or with `None` for the trainee's model.
    pub fn deed(&self, keys: &mut Keys, by: Option<ActorKind>) -> Parsed<ScriptAction> {
        let verb = keys.word("what it does")?;
        let possible: &[&str] = match by {
            Some(ActorKind::Ship) => &["alert", "cancel", "call", "relay", "say", "fault"],
            Some(ActorKind::Coast) => &["call", "relay", "acknowledge", "say", "fault"],
            Some(ActorKind::Mob | ActorKind::Epirb) => &["switch-on", "self-test", "switch-off", "fault"],
            None => &[
                "alert",
                "cancel",
                "voice-done",
                "call",
                "relay",
                "pass-on",
                "acknowledge",
                "accept",
                "change",
                "refuse",
                "select",
                "silence",
                "end",
                "tune",
                "enter-position",
                "read-log",
                "speak",
            ],
        };
        Ok(match if possible.contains(&verb) { verb } else { "" } {
            "alert" => ScriptAction::Alert(AlertDraft {
                nature: keys.take("nature", named)?,
                frequencies: keys.take("on", list)?.unwrap_or_default(),
            }),
            "call" => ScriptAction::Call(CallDraft {
                to: Some(
                    keys.take("to", |label| self.recipient(label))?
                        .ok_or("a call needs to=")?,
                ),
                kind: keys.take("kind", named)?.unwrap_or_default(),
                category: keys.take("category", named)?,
                channel: keys.take("channel", typed)?,
                on: keys.take("on", typed)?,
                acs: false,
            }),
            "relay" => {
                let Answer {
                    device: casualty,
                    to,
                    on,
                } = self.answer(keys)?;
                let (nature, position) = (keys.take("nature", named)?, keys.take("near", |at| self.position(at))?);
                let (to, time) = (
                    Some(to.ok_or("a relay needs to=")?),
                    Some(TimeOfDay::of(&self.exercise.start)),
                );
                ScriptAction::Relay(RelayDraft {
                    to,
                    casualty,
                    nature,
                    position,
                    time,
                    on,
                })
            }
            "pass-on" => ScriptAction::PassOn(self.answer(keys)?),
            "acknowledge" => match self.answer(keys)? {
                Answer { device: None, .. } if by.is_some() => return Err("a coast station needs casualty=".into()),
                answer => ScriptAction::Acknowledge(answer),
            },
            "cancel" => ScriptAction::Cancel,
            "voice-done" => ScriptAction::VoiceDone,
            "accept" => ScriptAction::Accept,
            "change" => ScriptAction::Change(typed(keys.word("the channel")?)?),
            "refuse" => ScriptAction::Refuse(named(keys.word("the reason")?)?),
            "select" => ScriptAction::Select(self.identity(keys.word("the station")?)?),
            "silence" => ScriptAction::Silence,
            "end" => ScriptAction::End,
            "tune" => ScriptAction::Tune(typed(keys.word("the channel")?)?),
            "enter-position" => ScriptAction::EnterPosition(self.position("own")?),
            "read-log" => ScriptAction::ReadLog,
            "speak" => ScriptAction::Speak(named(keys.word("the message")?)?),
            "say" if keys.text.is_empty() => return Err("write `say CHANNEL: the words`".into()),
            "say" => ScriptAction::Say(typed(keys.word("the channel")?)?, self.filled(keys.text)?),
            "switch-on" => ScriptAction::SwitchOn,
            "self-test" => ScriptAction::SelfTest,
            "switch-off" => ScriptAction::SwitchOff,
            "fault" => ScriptAction::Fault(
                named(keys.word("the fault")?)?,
                either(keys.word("on or off")?, "off", "on")?,
            ),
            _ => return Err(format!("\"{verb}\" is not one of {}", possible.join(", "))),
        })
    }

    pub fn sign(&self, keys: &mut Keys) -> Parsed<EventPattern> {
        let verb = keys.word("what to look for")?;
        let mut object = |what| {
            keys.word(what)
                .map(|word| Some(word).filter(|&word| word != "anything"))
        };
        let act = match verb {
            "sent" => Act::Sent(object("the kind of call")?.map(named).transpose()?),
            "heard" => Act::Heard(object("the kind of call")?.map(named).transpose()?),
            "spoke" => Act::Spoke(object("the message")?.map(named).transpose()?),
            "told" => Act::Told,
            "beacon" => Act::Beacon,
            "tuned" => Act::Tuned,
            "silenced" => Act::Silenced,
            "entered-position" => Act::EnteredPosition,
            "read-log" => Act::ReadLog,
            _ => {
                let known = "sent, heard, spoke, told, beacon, tuned, silenced, entered-position, read-log";
                return Err(format!("\"{verb}\" is not one of {known}"));
            }
        };
        Ok(EventPattern {
            act,
            to: keys.take("to", |label| {
                if label == "all" {
                    Ok(None)
                } else {
                    self.identity(label).map(Some)
                }
            })?,
            from: keys.take("from", |label| self.identity(label))?,
            casualty: keys.take("casualty", |label| self.identity(label))?,
            category: keys.take("category", named)?,
            nature: keys.take("nature", named)?,
            reason: keys.take("reason", named)?,
            on: keys.take("on", typed)?,
            channel: keys.take("channel", typed)?,
            near: keys.take("near", |label| Ok(self.member(label)?.track.from))?,
        })
    }
}
