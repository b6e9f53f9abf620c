//! What goes into the log, with the alerts of one attempt made into one entry (5.3.4).

use std::time::Duration;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::{
    BeaconRecord, BeaconState, Now, Reception,
    access::{NotSent, SendProgress, TelexProgress},
    copies::{attempt_length, is_copy},
};
use crate::{
    dsc::{Call, Frequency, Sendable, Sequence, Symbol},
    modem::Telex,
};

const ALERT: Symbol = Some(crate::dsc::symbols::FORMAT_ALERT);
/// No entry is added to for longer than this after its last copy.
const MAX_ATTEMPT: Duration = Duration::from_secs(60);
/// More attempts than this cannot be on the air at once.
const OPEN_ENTRIES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    Received,
    Sent,
}

/// How a call of ours fared. `Started` stays if the program stopped in the middle of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr, strum::EnumIter)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Outcome {
    Started,
    Sent,
    Failed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub id: u64,
    pub time: DateTime<Utc>,
    pub direction: Direction,
    pub frequencies: Vec<Frequency>,
    #[serde(flatten)]
    pub sequence: Sequence,
    /// The text of a telex, which has no symbols.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub telex: Option<String>,
    /// The start or the end of an AIS beacon, which has none either.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub beacon: Option<Box<BeaconRecord>>,
    /// How many calls of the attempt were heard or started.
    pub copies: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub outcome: Option<Outcome>,
    /// Our own call, decoded by our own watch receiver.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub heard: bool,
    pub read: bool,
}

/// What has changed in an earlier entry. The log is only ever appended to.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Amendment {
    pub amends: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub repaired: Option<Sequence>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub frequencies: Option<Vec<Frequency>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub copies: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub outcome: Option<Outcome>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub heard: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub read: Option<bool>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Record {
    Entry(Entry),
    Amendment(Amendment),
}

/// Whether `fuller` is the same call, but perhaps for what `earlier` gave as unknown.
fn is_filled_in(earlier: &Sequence, fuller: &Sequence) -> bool {
    // Nines are an unknown position, and eights an unknown time.
    let fits = |(earlier, fuller): (&Symbol, &Symbol)| {
        earlier == fuller || fuller.is_none() || matches!(earlier, None | Some(88 | 99 | 126))
    };
    let sender = |sequence| Call::read(sequence).ok().and_then(|call| call.from.good());
    let same_sender = sender(earlier).is_none_or(|from| sender(fuller) == Some(from));
    earlier.is_identical(fuller)
        || (same_sender
            && earlier.symbols.len() == fuller.symbols.len()
            && earlier.symbols.iter().zip(&fuller.symbols).all(fits))
}

impl Entry {
    pub fn amend(&mut self, amendment: &Amendment) {
        let Amendment {
            amends: _,
            repaired,
            frequencies,
            copies,
            outcome,
            heard,
            read,
        } = amendment;
        if let Some(repaired) = repaired {
            self.sequence.clone_from(repaired);
        }
        if let Some(frequencies) = frequencies {
            self.frequencies.clone_from(frequencies);
        }
        self.copies = copies.unwrap_or(self.copies);
        self.outcome = outcome.or(self.outcome);
        self.heard = heard.unwrap_or(self.heard);
        self.read = read.unwrap_or(self.read);
    }

    fn add_copy(&mut self, sequence: &Sequence, frequency: Option<Frequency>, copies: u32) -> Record {
        let before = self.sequence.clone();
        if before.is_identical(sequence) {
            self.sequence.repair(sequence);
        } else if copies == 0 {
            // It is a fuller report of the same transmission.
            self.sequence.clone_from(sequence);
        }
        let new_frequency = frequency.filter(|frequency| !self.frequencies.contains(frequency));
        self.frequencies.extend(new_frequency);
        self.copies += copies;
        Record::Amendment(Amendment {
            amends: self.id,
            repaired: if self.sequence == before {
                None
            } else {
                Some(self.sequence.clone())
            },
            frequencies: new_frequency.map(|_| self.frequencies.clone()),
            copies: Some(self.copies),
            ..Amendment::default()
        })
    }
}

/// A received entry that another copy may still join.
#[derive(Clone)]
struct Open {
    entry: Entry,
    first: Duration,
    last: Duration,
}

#[derive(Clone)]
pub struct Journal {
    next: u64,
    open: Vec<Open>,
    sending: Option<Entry>,
    /// The call before that, which may still be on its way through the receiver.
    sent_before: Option<Entry>,
    /// The entry of the telex that is on the air.
    telex: Option<u64>,
}

impl Journal {
    pub fn new(next: u64) -> Self {
        Self {
            next,
            open: Vec::new(),
            sending: None,
            sent_before: None,
            telex: None,
        }
    }

    fn entry(
        &mut self,
        now: Now,
        sequence: &Sequence,
        frequency: Option<Frequency>,
        outcome: Option<Outcome>,
    ) -> Entry {
        self.next += 1;
        Entry {
            id: self.next - 1,
            time: now.utc,
            direction: if outcome.is_some() {
                Direction::Sent
            } else {
                Direction::Received
            },
            frequencies: frequency.into_iter().collect(),
            sequence: sequence.clone(),
            telex: None,
            beacon: None,
            copies: 1,
            outcome,
            heard: false,
            read: outcome.is_some(),
        }
    }

    /// The entry that the call belongs to, and the record to write.
    pub fn received(&mut self, now: Now, reception: &Reception, vhf: bool) -> (u64, Record) {
        let Reception {
            sequence,
            frequency,
            expansion_update,
            ..
        } = reception;
        self.open.retain(|open| now.elapsed <= open.last + MAX_ATTEMPT);
        let joins = |open: &&mut Open| {
            let alert = [&open.entry.sequence, sequence]
                .iter()
                .any(|copy| copy.symbols.first() == Some(&ALERT));
            let another_frequency = frequency.is_some_and(|frequency| !open.entry.frequencies.contains(&frequency));
            let in_time = another_frequency || now.elapsed <= open.first + attempt_length(vhf);
            if *expansion_update {
                return is_filled_in(&open.entry.sequence, sequence);
            }
            alert && in_time && is_copy(&open.entry.sequence, sequence, now.elapsed - open.last, vhf)
        };
        if let Some(open) = self.open.iter_mut().rev().find(joins) {
            open.last = now.elapsed;
            return (
                open.entry.id,
                open.entry.add_copy(sequence, *frequency, u32::from(!expansion_update)),
            );
        }
        let entry = self.entry(now, sequence, *frequency, None);
        if self.open.len() == OPEN_ENTRIES {
            self.open.remove(0);
        }
        self.open.push(Open {
            entry: entry.clone(),
            first: now.elapsed,
            last: now.elapsed,
        });
        (entry.id, Record::Entry(entry))
    }

    /// A call is logged as sent only when the radio says that it finished.
    pub fn sent(&mut self, now: Now, progress: &SendProgress) -> Option<Record> {
        match (progress, &mut self.sending) {
            (SendProgress::Started { call, continues: true }, Some(entry)) => {
                Some(entry.add_copy(call.sequence(), Some(call.frequency()), 1))
            }
            (SendProgress::Started { call, .. }, _) => {
                let entry = self.own_entry(now, call, Outcome::Started);
                self.sent_before = self.sending.replace(entry.clone());
                Some(Record::Entry(entry))
            }
            (
                SendProgress::Failed {
                    call,
                    started: false,
                    why,
                },
                _,
            ) => {
                // A call that is withdrawn says nothing of the one on the air.
                if matches!(why, NotSent::Radio(_)) {
                    self.sending = None;
                }
                Some(Record::Entry(Entry {
                    copies: 0,
                    ..self.own_entry(now, call, Outcome::Failed)
                }))
            }
            // An attempt that got out on one frequency stays sent if a later one fails.
            (_, Some(entry)) if entry.outcome != Some(Outcome::Sent) => {
                entry.outcome = Some(if matches!(progress, SendProgress::Finished { .. }) {
                    Outcome::Sent
                } else {
                    Outcome::Failed
                });
                Some(Record::Amendment(Amendment {
                    amends: entry.id,
                    outcome: entry.outcome,
                    ..Amendment::default()
                }))
            }
            _ => None,
        }
    }

    /// Only the start of an active beacon waits to be read.
    pub fn beacon(&mut self, now: Now, beacon: BeaconRecord) -> Record {
        Record::Entry(Entry {
            read: beacon.state != BeaconState::Active || beacon.end.is_some(),
            beacon: Some(Box::new(beacon)),
            ..self.entry(now, &Sequence::default(), None, None)
        })
    }

    pub fn sent_telex(&mut self, now: Now, telex: &Telex, progress: &TelexProgress) -> Option<Record> {
        let (outcome, copies) = match progress {
            TelexProgress::Started => (Outcome::Started, 1),
            TelexProgress::Failed { started: false, .. } => (Outcome::Failed, 0),
            TelexProgress::Failed { started: true, .. } => return self.end_telex(Outcome::Failed),
            TelexProgress::Finished => return self.end_telex(Outcome::Sent),
        };
        let entry = Entry {
            telex: Some(telex.text().to_owned()),
            copies,
            ..self.entry(now, &Sequence::default(), Some(telex.frequency()), Some(outcome))
        };
        self.telex = Some(entry.id);
        Some(Record::Entry(entry))
    }

    fn end_telex(&mut self, outcome: Outcome) -> Option<Record> {
        Some(Record::Amendment(Amendment {
            amends: self.telex.take()?,
            outcome: Some(outcome),
            ..Amendment::default()
        }))
    }

    pub fn heard_own(&mut self, sequence: &Sequence) -> Option<Record> {
        let mut latest = self.sending.iter_mut().chain(&mut self.sent_before);
        let entry = latest
            .find(|entry| entry.sequence.is_identical(sequence))
            .filter(|entry| !entry.heard)?;
        entry.heard = true;
        Some(Record::Amendment(Amendment {
            amends: entry.id,
            heard: Some(true),
            ..Amendment::default()
        }))
    }

    fn own_entry(&mut self, now: Now, call: &Sendable, outcome: Outcome) -> Entry {
        self.entry(now, call.sequence(), Some(call.frequency()), Some(outcome))
    }
}
