//! The log in memory, with its amendments applied, and its export.

use std::{io, sync::Arc};

use serde_json::{Map, Value, json};

use super::{Error, Folder, LogLine, fields};
use crate::{
    controller::{Direction, Entry, Record},
    dsc::Call,
};

/// Part 2 5.3.4 d), e) and f).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum LogView {
    #[default]
    Distress,
    Received,
    Sent,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Logged {
    pub entry: Entry,
    pub view: LogView,
}

impl From<Entry> for Logged {
    fn from(entry: Entry) -> Self {
        let distress = || {
            Call::read(&entry.sequence)
                .map_or(entry.sequence.symbols.first() == Some(&Some(112)), |call| call.distress().is_some())
        };
        let view = match entry.direction {
            Direction::Sent => LogView::Sent,
            Direction::Received if distress() => LogView::Distress,
            Direction::Received => LogView::Received,
        };
        Self { entry, view }
    }
}

/// Cheap to clone: a screen's copy shares the entries.
#[derive(Clone, Debug, Default)]
pub struct Logbook {
    /// Oldest first, and so in order of number.
    entries: Arc<Vec<Arc<Logged>>>,
    totals: [usize; 3],
    unread: [usize; 3],
    /// Changes whenever the entries do.
    pub revision: u64,
}

impl Logbook {
    /// With a message for each line that could not be read.
    pub fn load(folder: &Folder) -> Result<(Self, Vec<String>), Error> {
        let (mut logbook, mut skipped) = (Self::default(), Vec::new());
        folder.read_log(|line| match line {
            Ok(LogLine::Call(record)) => logbook.apply(record),
            Ok(LogLine::Note(_)) => {}
            Err(message) => skipped.push(message),
        })?;
        Ok((logbook, skipped))
    }

    pub fn apply(&mut self, record: Record) {
        self.revision += 1;
        match record {
            // A write that failed part-way is made again, so an entry can stand twice in the file.
            Record::Entry(entry) if self.get(entry.id).is_some_and(|known| known.entry.time == entry.time) => {}
            Record::Entry(entry) => {
                let logged = Arc::new(Logged::from(entry));
                self.count(&logged, 1);
                Arc::make_mut(&mut self.entries).push(logged);
            }
            Record::Amendment(amendment) => {
                let Some(index) = self.index(amendment.amends) else { return };
                let mut entry = self.entries[index].entry.clone();
                entry.amend(&amendment);
                let logged = Arc::new(Logged::from(entry));
                self.count(&logged, 1);
                let old = std::mem::replace(&mut Arc::make_mut(&mut self.entries)[index], logged);
                self.count(&old, -1);
            }
        }
    }

    fn count(&mut self, logged: &Logged, change: isize) {
        let view = logged.view as usize;
        self.totals[view] = self.totals[view].saturating_add_signed(change);
        self.unread[view] = self.unread[view].saturating_add_signed(if logged.entry.read { 0 } else { change });
    }

    fn index(&self, id: u64) -> Option<usize> {
        self.entries.binary_search_by_key(&id, |logged| logged.entry.id).ok()
    }

    pub fn get(&self, id: u64) -> Option<&Logged> {
        self.entries.get(self.index(id)?).map(Arc::as_ref)
    }

    pub fn entries(&self) -> &[Arc<Logged>] {
        &self.entries
    }

    pub fn next_id(&self) -> u64 {
        self.entries.last().map_or(1, |logged| logged.entry.id.saturating_add(1))
    }

    pub fn total(&self, view: LogView) -> usize {
        self.totals[view as usize]
    }

    pub fn unread_in(&self, view: LogView) -> usize {
        self.unread[view as usize]
    }

    pub fn unread(&self) -> usize {
        self.unread.iter().sum()
    }

    pub fn to_csv(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        Logged::write_csv(self.entries.iter().map(|logged| logged.to_json()), &mut bytes).ok();
        bytes
    }
}

impl Logged {
    /// The entry as it now stands, with the call's fields by name.
    pub fn to_json(&self) -> Map<String, Value> {
        let mut object = json!(self.entry).as_object().cloned().unwrap_or_default();
        object.insert("view".to_owned(), fields::name(Some(self.view)));
        object.extend(fields::named(&self.entry.sequence));
        object
    }

    pub fn write_csv(rows: impl Iterator<Item = Map<String, Value>>, out: impl io::Write) -> io::Result<()> {
        const COLUMNS: [&str; 21] = [
            "time",
            "direction",
            "kind",
            "category",
            "from",
            "to",
            "casualty",
            "nature",
            "lat",
            "lon",
            "position_time",
            "mode",
            "channels",
            "reason",
            "frequencies",
            "copies",
            "outcome",
            "read",
            "symbols",
            "expansion",
            "note",
        ];
        fn cell(value: &Value, absent: &str) -> String {
            match value {
                Value::Null => absent.to_owned(),
                Value::String(text) => text.clone(),
                Value::Array(items) => items.iter().map(|item| cell(item, "?")).collect::<Vec<_>>().join(" "),
                other => other.to_string(),
            }
        }
        let mut csv = csv::Writer::from_writer(out);
        csv.write_record(COLUMNS)?;
        for mut row in rows {
            if let Some(Value::Array(channels)) = row.get_mut("channels") {
                channels.retain(|channel| !channel.is_null());
            }
            let value = |column: &str| row.get(column).or_else(|| row.get("position")?.get(column));
            csv.write_record(COLUMNS.map(|column| value(column).map_or(String::new(), |value| cell(value, ""))))?;
        }
        csv.flush()
    }
}
