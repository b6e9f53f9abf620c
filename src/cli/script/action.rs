//! `do ACTION [KEY=VALUE...]`.

use std::str::FromStr;

use anyhow::{Result, anyhow, bail};
use strum::IntoEnumIterator;

use crate::{
    controller::{Action, AlertDraft, Answer, CallDraft, CallKind, Command, Recipient, Refusal, RelayDraft},
    dsc::{Area, Coded, Position, Purpose, Reason},
};

pub fn parse(name: &str, words: &[&str]) -> Result<Result<Action, Refusal>> {
    let pairs = words.iter().map(|word| {
        word.split_once('=')
            .ok_or_else(|| anyhow!("\"{word}\" is not KEY=VALUE"))
    });
    let mut keys = Keys {
        pairs: pairs.collect::<Result<_>>()?,
        refusal: None,
    };
    let action = keys.action(name)?;
    if let Some((key, _)) = keys.pairs.first() {
        bail!("{name} takes no key \"{key}\", or takes it only once");
    }
    Ok(keys.refusal.map_or(Ok(action), Err))
}

/// The keys that have not been used yet.
struct Keys<'a> {
    pairs: Vec<(&'a str, &'a str)>,
    refusal: Option<Refusal>,
}

impl Keys<'_> {
    fn action(&mut self, name: &str) -> Result<Action> {
        let id = self.parsed("id")?;
        Ok(match name {
            "open-cover" => Action::OpenCover,
            "close-cover" => Action::CloseCover,
            "press-distress" => Action::PressDistress,
            "release-distress" => Action::ReleaseDistress,
            "compose-distress" => {
                let list = |text: &str| text.split(',').map(|khz| khz.parse().ok()).collect();
                Action::ComposeDistress(AlertDraft {
                    nature: self.take("nature", symbol)?,
                    frequencies: self.take("frequencies", list)?.unwrap_or_default(),
                })
            }
            "call" => Action::Call(self.call()?),
            "drobose" => Action::Relay(RelayDraft {
                to: self.take("to", recipient)?,
                casualty: self
                    .take("casualty", |text| {
                        if text == "unknown" {
                            Some(None)
                        } else {
                            text.parse().ok().map(Some)
                        }
                    })?
                    .flatten(),
                nature: self.take("nature", symbol)?,
                position: self.parsed("position")?,
                time: self.parsed("time")?,
                on: self.parsed("on")?,
            }),
            "position" => Action::EnterPosition(
                self.parsed::<Position>("position")?
                    .ok_or_else(|| anyhow!("write `do position position=LAT,LON [time=HH:MM]`"))?,
                self.parsed("time")?,
            ),
            "use-gnss" => Action::UseReceiver,
            "talk" => Action::Talk(self.parsed("channel")?),
            "silence" => Action::Silence,
            "confirm" => Action::Confirm,
            "back" => Action::Back,
            _ => Action::On(id, self.command(name)?),
        })
    }

    fn command(&mut self, name: &str) -> Result<Command> {
        Ok(match name {
            "activate" => Command::Activate,
            "hold" => Command::Hold,
            "end" => Command::End,
            "keep" => Command::Keep,
            "pause" => Command::Pause,
            "resume" => Command::Resume,
            "resend" => Command::Resend,
            "cancel" => Command::Cancel,
            "voice-done" => Command::VoiceDone,
            "acknowledge" => Command::Acknowledge(self.answer()?),
            "relay" => Command::Relay(self.answer()?),
            "comply" => Command::Comply,
            "change" => Command::Change(self.parsed("channel")?, self.take("mode", symbol::<Purpose>)?),
            "refuse" => Command::Refuse(self.take("reason", symbol)?.unwrap_or(Reason::NotGiven)),
            "accept-tuning" => Command::AcceptTuning,
            "pause-tuning" => Command::PauseTuning,
            "watch" => Command::Watch,
            "tune" => Command::Tune(self.parsed("channel")?),
            _ => bail!("there is no action \"{name}\""),
        })
    }

    fn call(&mut self) -> Result<CallDraft> {
        let kind = |text: &str| match text {
            "acs" => Some((Some(CallKind::Voice), true)),
            "telex" => Some((Some(CallKind::Fec), false)),
            // A call of the standard, but not one that a ship may make.
            "polling" | "poll" => Some((None, false)),
            _ => text.parse().ok().map(|kind| (Some(kind), false)),
        };
        let (kind, by_acs) = self.take("kind", kind)?.unwrap_or((Some(CallKind::Voice), false));
        if kind.is_none() {
            self.refusal = Some(Refusal::IllegalCall);
        }
        let switch = |text: &str| {
            ["off", "on"]
                .iter()
                .position(|&word| word == text)
                .map(|index| index == 1)
        };
        Ok(CallDraft {
            to: self.take("to", recipient)?,
            kind: kind.unwrap_or_default(),
            category: self.take("category", symbol)?,
            channel: self.parsed("channel")?,
            on: self.parsed("on")?,
            acs: self.take("acs", switch)?.unwrap_or(by_acs),
        })
    }

    fn answer(&mut self) -> Result<Answer> {
        Ok(Answer {
            device: self.parsed("device")?,
            to: self.take("to", recipient)?,
            on: self.parsed("on")?,
        })
    }

    fn parsed<T: FromStr>(&mut self, key: &str) -> Result<Option<T>> {
        self.take(key, |text| text.parse().ok())
    }

    /// A number that is out of range is the operator's slip, and is refused. Anything else that
    /// cannot be read is a fault in the script.
    fn take<T>(&mut self, key: &str, read: impl Fn(&str) -> Option<T>) -> Result<Option<T>> {
        let Some(index) = self.pairs.iter().position(|(name, _)| *name == key) else {
            return Ok(None);
        };
        let (_, text) = self.pairs.remove(index);
        let value = read(text);
        let digits = text.trim_start_matches("area:");
        if value.is_none() && (digits.is_empty() || !digits.chars().all(|c| c.is_ascii_digit() || ".,-".contains(c))) {
            bail!("\"{text}\" is not a value for {key}");
        }
        if value.is_none() {
            self.refusal = Some(if key == "to" {
                Refusal::BadAddress
            } else {
                Refusal::BadValue
            });
        }
        Ok(value)
    }
}

/// By its number, or by its name.
fn symbol<T: Coded + IntoEnumIterator + Copy + Into<&'static str>>(text: &str) -> Option<T> {
    text.parse()
        .ok()
        .and_then(|number| T::decode(&[number]))
        .or_else(|| T::iter().find(|&value| value.into() == text))
}

fn recipient(text: &str) -> Option<Recipient> {
    let (kind, numbers) = text.split_once(':').unwrap_or((text, ""));
    let numbers: Option<Vec<f64>> = numbers
        .split_terminator(',')
        .map(|number| number.parse().ok())
        .collect();
    Some(match (kind, &numbers?[..]) {
        ("all", []) => Recipient::AllShips,
        ("area", []) => Recipient::AroundUs,
        ("area", &[lat, lon, miles]) => Recipient::Area(Area::around(Position::new(lat, lon)?, miles).ok()?),
        ("box", &[north, west, height, width]) => Recipient::Area(Area::covering(north, west, height, width).ok()?),
        (mmsi, []) => Recipient::Station(mmsi.parse().ok()?),
        _ => return None,
    })
}
