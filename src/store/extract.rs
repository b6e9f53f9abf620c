//! A part of the whole log: that of a period, or of one incident.

use std::{collections::HashSet, io};

use super::{
    Error, Folder, Logbook, Period, Row,
    incident::{DistressCall, Incident},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Period(Period),
    /// The distress that the entry with this number is about.
    Incident(u64),
}

impl Default for Scope {
    fn default() -> Self {
        Self::Period(Period::default())
    }
}

impl Folder {
    /// Oldest first, with every line that could not be read, since nobody knows what it was about.
    /// `recent` adds whatever has not reached the disk yet.
    pub fn read_extract(
        &self,
        scope: Scope,
        recent: &Logbook,
        mut take: impl FnMut(Row) -> io::Result<()>,
    ) -> Result<(), Error> {
        let mut belongs: Box<dyn FnMut(&Row) -> bool> = match scope {
            Scope::Period(period) => Box::new(move |row| row.time().is_none_or(|time| period.contains(time))),
            Scope::Incident(id) => {
                let mut incident = self.find_incident(id, recent)?;
                Box::new(move |row| match row {
                    Row::Call(logged) => incident.admit(logged),
                    Row::Note(note) => incident.has_note(note),
                    Row::Skipped(_) => true,
                })
            }
        };
        self.read_with_recent(recent, |row| if belongs(&row) { take(row) } else { Ok(()) })
    }

    fn find_incident(&self, id: u64, recent: &Logbook) -> Result<Incident, Error> {
        let mut calls = Vec::new();
        self.read_with_recent(recent, |row| {
            if let Row::Call(logged) = row {
                calls.extend(DistressCall::of(&logged));
            }
            Ok(())
        })?;
        Incident::around(id, &calls).ok_or(Error::NoIncident(id))
    }

    fn read_with_recent(&self, recent: &Logbook, mut take: impl FnMut(Row) -> io::Result<()>) -> Result<(), Error> {
        let mut last_entry = 0;
        let mut notes_seen = HashSet::new();
        self.read_whole_log(|mut row| {
            match &mut row {
                Row::Call(logged) => {
                    last_entry = logged.entry.id;
                    // Its latest amendment may be waiting too.
                    if let Some(latest) = recent.get(last_entry).filter(|it| it.entry.time == logged.entry.time) {
                        logged.clone_from(latest);
                    }
                }
                Row::Note(note) => drop(notes_seen.insert((note.time, note.note.clone()))),
                Row::Skipped(_) => {}
            }
            take(row)
        })?;
        let entries = recent.entries().iter().filter(|logged| logged.entry.id > last_entry);
        let mut waiting: Vec<Row> = entries.map(|logged| Row::Call((**logged).clone())).collect();
        for note in recent.notes() {
            if !notes_seen.contains(&(note.time, note.note.clone())) {
                waiting.push(Row::Note((**note).clone()));
            }
        }
        waiting.sort_by_key(Row::time);
        waiting.into_iter().try_for_each(take).map_err(Error::Output)
    }
}
