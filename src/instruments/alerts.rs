//! Bridge alert management: ALF, ALC, ARC and HBT out, and ACN in.

use chrono::{DateTime, Utc};

use super::{Sentence, Unusable};

/// ALC entries that fit in one sentence of 82 characters.
const ENTRIES_A_SENTENCE: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PanelState {
    Unacknowledged,
    Silenced,
    /// A caution is in this state for as long as it lasts.
    Acknowledged,
    Normal,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alert {
    pub id: u32,
    pub instance: u32,
    /// 1 to 99, and one more at each change.
    pub revision: u8,
    /// Otherwise it is a caution.
    pub warning: bool,
    /// It may not be acknowledged from the panel. Otherwise it is of category B.
    pub category_a: bool,
    pub state: PanelState,
    /// At most 16 characters.
    pub title: &'static str,
    pub description: String,
    pub changed: DateTime<Utc>,
}

/// ACN. An `id` or `instance` of 0 means every one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AlertCommand {
    /// Empty for the standard's own alerts, which are all that we have.
    pub maker: String,
    pub id: u32,
    pub instance: u32,
    /// A to acknowledge, S to silence, Q to repeat, O to take over.
    pub command: char,
}

fn time(at: DateTime<Utc>) -> String {
    at.format("%H%M%S.00").to_string()
}

impl AlertCommand {
    pub fn read(sentence: &Sentence) -> Result<Self, Unusable> {
        let number = |field| {
            if sentence.field(field).is_empty() {
                Some(0)
            } else {
                sentence.field(field).parse().ok()
            }
        };
        let command = sentence
            .field(5)
            .parse()
            .ok()
            .filter(|&command| "ASQO".contains(command) && sentence.field(6) == "C");
        let (id, instance) = number(3).zip(number(4)).ok_or(Unusable::Field("alert number"))?;
        Ok(Self {
            maker: sentence.field(2).to_owned(),
            id,
            instance,
            command: command.ok_or(Unusable::Field("command"))?,
        })
    }

    pub fn refusal(&self, now: DateTime<Utc>) -> Sentence {
        Sentence::new(
            "$CDARC",
            &[
                time(now),
                self.maker.clone(),
                self.id.to_string(),
                self.instance.to_string(),
                self.command.to_string(),
            ],
        )
    }
}

impl Alert {
    fn identity(&self) -> [String; 4] {
        [
            String::new(),
            self.id.to_string(),
            self.instance.to_string(),
            self.revision.to_string(),
        ]
    }

    /// The first has the title, and the second the description.
    pub fn sentences(&self, sequence: u8) -> [Sentence; 2] {
        let state = match self.state {
            PanelState::Unacknowledged => "V",
            PanelState::Silenced => "S",
            PanelState::Acknowledged => "A",
            PanelState::Normal => "N",
        };
        let category = if self.category_a { "A" } else { "B" };
        let sentence = |number: &str, status: [&str; 4], text: &str| {
            let (sequence, identity) = ((sequence % 10).to_string(), self.identity());
            Sentence::new(
                "$CDALF",
                &[
                    &["2", number, &sequence][..],
                    &status,
                    &identity.each_ref().map(String::as_str),
                    &["0", text],
                ]
                .concat(),
            )
        };
        [
            sentence(
                "1",
                [
                    &time(self.changed),
                    category,
                    if self.warning { "W" } else { "C" },
                    state,
                ],
                self.title,
            ),
            sentence("2", [""; 4], &self.description),
        ]
    }
}

/// ALC, which goes even when it is empty.
pub fn alert_list<'a>(alerts: impl Iterator<Item = &'a Alert>, sequence: u8) -> Vec<Sentence> {
    let entries: Vec<[String; 4]> = alerts.map(Alert::identity).take(99 * ENTRIES_A_SENTENCE).collect();
    let parts: Vec<&[[String; 4]]> = if entries.is_empty() {
        vec![&[]]
    } else {
        entries.chunks(ENTRIES_A_SENTENCE).collect()
    };
    let sentence = |(index, part): (usize, &&[[String; 4]])| {
        let head = [
            format!("{:02}", parts.len()),
            format!("{:02}", index + 1),
            format!("{:02}", sequence % 100),
            part.len().to_string(),
        ];
        Sentence::new("$CDALC", &[&head[..], part.as_flattened()].concat())
    };
    parts.iter().enumerate().map(sentence).collect()
}

pub fn heartbeat(interval_seconds: u64, working: bool, sequence: u8) -> Sentence {
    let status = if working { "A" } else { "V" };
    Sentence::new(
        "$CDHBT",
        &[
            interval_seconds.to_string(),
            status.to_owned(),
            (sequence % 10).to_string(),
        ],
    )
}
