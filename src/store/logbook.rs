//! The latest part of the log in memory, with its amendments applied.

use crate::dsc::symbols::FORMAT_ALERT;
use std::{collections::BTreeMap, sync::Arc};

use chrono::{DateTime, Utc};

use super::{Error, Folder, LogLine, Note, Period};
use crate::{
    controller::{BeaconState, Direction, Entry, Record},
    dsc::{Call, Kind},
};

/// Entries of each view, so that a flood in one takes nothing from another. The rest are on the disk. A round
/// number, near what one log file holds.
const MAX_IN_MEMORY: usize = 10_000;

/// A round number: a note an hour for nearly three months.
const MAX_NOTES_IN_MEMORY: usize = 2000;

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
    /// It is the answer to a test call, and came whole.
    answers_test: bool,
}

impl From<Entry> for Logged {
    fn from(entry: Entry) -> Self {
        let call = Call::read(&entry.sequence);
        let distress = || match &call {
            Ok(call) => call.distress().is_some(),
            Err(_) => entry.sequence.symbols.first() == Some(&Some(FORMAT_ALERT)),
        };
        let is_active_beacon = entry
            .beacon
            .as_ref()
            .is_some_and(|beacon| beacon.state == BeaconState::Active);
        let view = match entry.direction {
            Direction::Sent => LogView::Sent,
            Direction::Received if is_active_beacon || distress() => LogView::Distress,
            Direction::Received => LogView::Received,
        };
        let answers_test = view == LogView::Received
            && entry.sequence.is_whole()
            && call.is_ok_and(|call| call.kind() == Kind::TestAck);
        Self {
            entry,
            view,
            answers_test,
        }
    }
}

/// Cheap to clone: a screen's copy shares the entries.
#[derive(Clone, Debug, Default)]
pub struct Logbook {
    /// Oldest first, and so in order of number.
    entries: Arc<Vec<Arc<Logged>>>,
    notes: Arc<Vec<Arc<Note>>>,
    totals: [usize; 3],
    unread: [usize; 3],
    /// It stays when the other entries of its age are let go.
    test_answer: Option<Arc<Logged>>,
    /// How many of each view have been let go. When it changes, so do the places of the rest.
    pub dropped: [usize; 3],
    /// Changes whenever the entries or the notes do.
    pub revision: u64,
}

impl Logbook {
    /// With a message for each line that could not be read. `earlier` are entries to keep on show
    /// even if they are too far back to be read.
    pub fn load<'a>(folder: &Folder, earlier: impl Iterator<Item = &'a Entry>) -> Result<(Self, Vec<String>), Error> {
        let mut logbook = Self::default();
        let mut skipped = Vec::new();
        let mut earlier: BTreeMap<u64, &Entry> = earlier.map(|entry| (entry.id, entry)).collect();
        let mut keep_before = |id: u64, logbook: &mut Self| {
            let before = std::mem::take(&mut earlier)
                .into_values()
                .take_while(|entry| entry.id < id);
            for entry in before {
                logbook.apply(Record::Entry(entry.clone()));
            }
        };
        folder.read_recent_log(|line| match line {
            Ok(LogLine::Call(record)) => {
                if let Record::Entry(entry) = &record {
                    keep_before(entry.id, &mut logbook);
                }
                logbook.apply(record);
            }
            Ok(LogLine::Note(note)) => logbook.add_note(note),
            Err(message) => skipped.push(message),
        })?;
        keep_before(u64::MAX, &mut logbook);
        Ok((logbook, skipped))
    }

    pub fn apply(&mut self, record: Record) {
        self.revision += 1;
        match record {
            Record::Entry(entry) => {
                let logged = Arc::new(Logged::from(entry));
                self.count(&logged, 1);
                self.note_test_answer(&logged);
                Arc::make_mut(&mut self.entries).push(Arc::clone(&logged));
                self.trim(logged.view);
            }
            Record::Amendment(amendment) => {
                let Some(index) = self.index(amendment.amends) else {
                    return;
                };
                let mut entry = self.entries[index].entry.clone();
                entry.amend(&amendment);
                let logged = Arc::new(Logged::from(entry));
                self.count(&logged, 1);
                self.note_test_answer(&logged);
                let old = std::mem::replace(&mut Arc::make_mut(&mut self.entries)[index], logged);
                self.count(&old, -1);
            }
        }
    }

    fn note_test_answer(&mut self, logged: &Arc<Logged>) {
        if logged.answers_test && self.test_answer().is_none_or(|last| last.id <= logged.entry.id) {
            self.test_answer = Some(Arc::clone(logged));
        }
    }

    /// The latest answer to a test call.
    pub fn test_answer(&self) -> Option<&Entry> {
        self.test_answer.as_ref().map(|logged| &logged.entry)
    }

    /// Lets the oldest go, a good many at a time.
    fn trim(&mut self, view: LogView) {
        let held = self.total(view).saturating_sub(self.dropped[view as usize]);
        if held > MAX_IN_MEMORY + MAX_IN_MEMORY / 10 {
            let oldest = Arc::make_mut(&mut self.entries)
                .extract_if(.., |logged| logged.view == view)
                .take(held - MAX_IN_MEMORY);
            self.unread[view as usize] -= oldest.filter(|logged| !logged.entry.read).count();
            self.dropped[view as usize] += held - MAX_IN_MEMORY;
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

    pub fn add_note(&mut self, note: Note) {
        self.revision += 1;
        let notes = Arc::make_mut(&mut self.notes);
        if notes.len() == MAX_NOTES_IN_MEMORY {
            notes.remove(0);
        }
        notes.push(Arc::new(note));
    }

    /// Oldest first.
    pub fn notes(&self) -> &[Arc<Note>] {
        &self.notes
    }

    /// False if some of that period may be only on the disk.
    pub fn has_all_of(&self, period: Period) -> bool {
        let is_before = |time: DateTime<Utc>| period.first().is_some_and(|first| time.date_naive() < first);
        let unbroken = self
            .entries
            .chunk_by(|earlier, later| earlier.entry.id.saturating_add(1) == later.entry.id);
        let oldest = unbroken.last().map(|run| &run[0].entry);
        oldest.is_none_or(|oldest| oldest.id == 1 || is_before(oldest.time))
            && (self.notes.len() < MAX_NOTES_IN_MEMORY || is_before(self.notes[0].time))
    }

    pub fn next_id(&self) -> u64 {
        self.entries
            .last()
            .map_or(1, |logged| logged.entry.id.saturating_add(1))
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
}
