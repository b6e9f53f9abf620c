//! `directory.json`: names for ships, coast stations and groups (Part 2 4.3.4).

use std::{
    cmp::Reverse,
    fmt::Write as _,
    ops::Range,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize, Serializer};

use super::{
    Contact, Document, Error, Folder, ImportReport, Renamed,
    contact::MAX_CONTACTS,
    sheet::{self, cell},
    text,
};
use crate::dsc::Mmsi;

/// Room for 200,000 rows of 600 bytes.
const MAX_SHEET_MEGABYTES: u64 = 128;

/// The names lie in one string, so that copying or dropping a national register holds up neither the screen nor
/// the station.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "Stored")]
pub struct Directory {
    text: String,
    by_name: Vec<Entry>,
    by_mmsi: Vec<Entry>,
}

/// Its name begins at `start` in the text. Its key, for sorting and searching, follows at once.
#[derive(Clone, Copy, Debug)]
struct Entry {
    mmsi: Mmsi,
    start: u32,
    key_start: u32,
    end: u32,
}

impl Entry {
    fn name(self, text: &str) -> &str {
        &text[self.start as usize..self.key_start as usize]
    }

    fn key(self, text: &str) -> &str {
        &text[self.key_start as usize..self.end as usize]
    }
}

impl Directory {
    /// Of two contacts with one MMSI, the later is kept.
    pub fn of(contacts: Vec<Contact>) -> Self {
        let mut directory = Self::default();
        let mut entries: Vec<Entry> = contacts.iter().map(|contact| directory.add_text(contact)).collect();
        entries.sort_unstable_by_key(|entry| (entry.mmsi, Reverse(entry.start)));
        entries.dedup_by_key(|entry| entry.mmsi);
        directory.by_mmsi.clone_from(&entries);
        // A stored directory is in order of name already, which makes the slower sort a single pass.
        entries.sort_unstable_by_key(|entry| entry.start);
        entries.sort_by_key(|entry| entry.key(&directory.text));
        directory.by_name = entries;
        directory
    }

    fn add_text(&mut self, contact: &Contact) -> Entry {
        let name = text::one_line(&contact.name);
        let start = self.text.len() as u32;
        self.text += &name;
        let key_start = self.text.len() as u32;
        write!(self.text, "{}\n{}", text::folded(&name), contact.mmsi).ok();
        Entry {
            mmsi: contact.mmsi,
            start,
            key_start,
            end: self.text.len() as u32,
        }
    }

    /// This directory with a sheet's contacts added, or renamed.
    pub fn with_imported(&self, path: &Path) -> Result<(Self, ImportReport), Error> {
        let refused = |cause: String| Error::Damaged {
            path: path.to_owned(),
            cause: cause + "; nothing was imported",
        };
        let (text, garbled) = text::read_names(path, MAX_SHEET_MEGABYTES)?;
        if let Some(cause) = garbled {
            return Err(refused(cause));
        }
        let (imported, mut report) = sheet::read(&text).map_err(refused)?;
        report.renamed = imported.iter().filter_map(|contact| self.renamed_by(contact)).collect();
        let is_saved = |contact: &Contact| self.name(contact.mmsi) == Some(&contact.name);
        if let Some(Renamed { mmsi, old, new }) = report.renamed.first()
            && report.is_doubtful
            && !imported.iter().any(is_saved)
        {
            return Err(refused(format!(
                "it may have no column of names, and would rename {mmsi} from \"{old}\" to \"{new}\"; \
                 if that is right, give the column the heading \"name\""
            )));
        }
        let present = self.contacts().map(|(mmsi, name)| Contact {
            mmsi,
            name: name.to_owned(),
        });
        let merged = Self::of(present.chain(imported).collect());
        if merged.contacts().len() > MAX_CONTACTS {
            return Err(refused(format!("a directory holds at most {MAX_CONTACTS} entries")));
        }
        Ok((merged, report))
    }

    fn renamed_by(&self, contact: &Contact) -> Option<Renamed> {
        let old = self.name(contact.mmsi).filter(|&old| old != contact.name)?;
        Some(Renamed {
            mmsi: contact.mmsi,
            old: old.to_owned(),
            new: contact.name.clone(),
        })
    }

    /// In order of name.
    pub fn contacts(&self) -> impl ExactSizeIterator<Item = (Mmsi, &str)> {
        self.by_name.iter().map(|entry| (entry.mmsi, entry.name(&self.text)))
    }

    /// Among the contacts at these places in order of name, those that have each word of `search` in their name or
    /// MMSI. Capitals and accents make no difference.
    pub fn find(&self, search: &str, places: Range<usize>) -> Vec<Mmsi> {
        let search = text::folded(search);
        let words: Vec<&str> = search.split_whitespace().collect();
        let entries = self.by_name.iter().take(places.end).skip(places.start);
        entries
            .filter(|entry| words.iter().all(|word| entry.key(&self.text).contains(word)))
            .map(|entry| entry.mmsi)
            .collect()
    }

    fn place_by_mmsi(&self, mmsi: Mmsi) -> Result<usize, usize> {
        self.by_mmsi.binary_search_by_key(&mmsi, |entry| entry.mmsi)
    }

    pub fn name(&self, mmsi: Mmsi) -> Option<&str> {
        let place = self.place_by_mmsi(mmsi).ok()?;
        Some(self.by_mmsi[place].name(&self.text))
    }

    /// Adds the contact, or renames it.
    pub fn put(&mut self, contact: Contact) {
        self.remove(contact.mmsi);
        let entry = self.add_text(&contact);
        let key = entry.key(&self.text);
        let place = self.by_name.partition_point(|other| other.key(&self.text) < key);
        self.by_name.insert(place, entry);
        let place = self.by_mmsi.partition_point(|other| other.mmsi < entry.mmsi);
        self.by_mmsi.insert(place, entry);
    }

    pub fn remove(&mut self, mmsi: Mmsi) {
        if let Ok(place) = self.place_by_mmsi(mmsi) {
            self.by_mmsi.remove(place);
            self.by_name.retain(|entry| entry.mmsi != mmsi);
        }
    }

    /// With a byte-order mark, without which Excel takes it for the Windows code page.
    pub fn to_csv(&self) -> Vec<u8> {
        let mut csv = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());
        // Writing to memory cannot fail.
        csv.write_record(["mmsi", "name"]).ok();
        for (mmsi, name) in self.contacts() {
            csv.write_record([mmsi.to_string(), cell::as_text(name)]).ok();
        }
        csv.into_inner().unwrap_or_default()
    }
}

#[derive(Deserialize)]
struct Stored {
    #[serde(default)]
    contacts: Vec<Contact>,
}

impl From<Stored> for Directory {
    fn from(stored: Stored) -> Self {
        Self::of(stored.contacts)
    }
}

impl Serialize for Directory {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Named<'a> {
            mmsi: Mmsi,
            name: &'a str,
        }
        #[derive(Serialize)]
        struct List<'a> {
            contacts: Vec<Named<'a>>,
        }
        let contacts = self.contacts().map(|(mmsi, name)| Named { mmsi, name }).collect();
        List { contacts }.serialize(serializer)
    }
}

impl Document for Directory {
    const VERSION: u64 = 1;
    /// Enough for the most contacts, each with the longest name, so that whatever was saved opens again.
    const MAX_MEGABYTES: u64 = 256;

    fn path(folder: &Folder) -> PathBuf {
        folder.config.join("directory.json")
    }

    fn read_unedited(text: &str) -> Option<Self> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Unedited {
            version: u64,
            contacts: Vec<Contact>,
        }
        let file: Unedited = serde_json::from_str(text).ok()?;
        (file.version == Self::VERSION).then(|| Self::of(file.contacts))
    }
}
