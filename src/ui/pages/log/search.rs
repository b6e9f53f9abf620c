//! Finding the entries and notes that fit, a few in each frame.

use std::{collections::VecDeque, ops::Range};

use super::wording;
use crate::{
    store::{LogView, Logbook, Note, Period},
    ui::context::ScreenContext,
};

/// Entries searched in one frame, so that a long log never stalls the screen.
/// Chosen by judgement; `bench_screens` times such a frame.
const SEARCHED_PER_FRAME: usize = 150;

#[derive(Clone, Default, PartialEq)]
pub struct Question {
    /// `None` is all three views, with the notes.
    pub view: Option<LogView>,
    pub period: Period,
    /// In small letters.
    pub words: String,
}

/// A place among a logbook's entries, or among its notes.
#[derive(Clone, Copy)]
pub enum Place {
    Entry(usize),
    Note(usize),
}

/// What fits, found once and added to as the log grows.
#[derive(Default)]
pub struct SearchResults {
    question: Question,
    /// Of the logbook that the places are in.
    dropped: [usize; 3],
    revision: u64,
    /// The entries that have been looked through.
    looked: Range<usize>,
    entries: VecDeque<usize>,
    notes: Vec<usize>,
    /// The two together. Like them, it has the newest first.
    pub places: Vec<Place>,
}

impl SearchResults {
    /// True once the whole logbook has been looked through.
    pub fn advance(&mut self, cx: &ScreenContext, log: &Logbook, question: Question) -> bool {
        let entries = log.entries();
        let is_new = self.question != question || self.dropped != log.dropped || self.looked.end > entries.len();
        if is_new || self.looked.is_empty() {
            *self = Self {
                question,
                dropped: log.dropped,
                looked: entries.len()..entries.len(),
                ..Self::default()
            };
        } else if self.looked.start == 0 && self.revision == log.revision {
            return true;
        }
        let Question { view, period, words } = &self.question;
        if self.revision != log.revision && view.is_none() {
            let fits = |note: &Note| {
                let text = format!("{} {}", wording::time(note.time), note.note).to_lowercase();
                period.contains(note.time) && words.split_whitespace().all(|word| text.contains(word))
            };
            let notes = log.notes();
            self.notes = (0..notes.len()).rev().filter(|&place| fits(&notes[place])).collect();
        }
        let fits = |&place: &usize| {
            let logged = &entries[place];
            view.is_none_or(|view| view == logged.view)
                && period.contains(logged.entry.time)
                && (words.is_empty() || wording::mentions(cx, logged, words))
        };
        for place in (self.looked.end..entries.len()).filter(fits) {
            self.entries.push_front(place);
        }
        let step = if words.is_empty() {
            100 * SEARCHED_PER_FRAME
        } else {
            SEARCHED_PER_FRAME
        };
        let start = self.looked.start.saturating_sub(step);
        self.entries.extend((start..self.looked.start).rev().filter(fits));
        self.looked = start..entries.len();
        self.revision = log.revision;
        self.merge(log);
        start == 0
    }

    fn merge(&mut self, log: &Logbook) {
        self.places.clear();
        let mut notes = self.notes.iter().copied().peekable();
        for &entry in &self.entries {
            while let Some(note) = notes.next_if(|&note| log.notes()[note].time >= log.entries()[entry].entry.time) {
                self.places.push(Place::Note(note));
            }
            self.places.push(Place::Entry(entry));
        }
        self.places.extend(notes.map(Place::Note));
    }
}
