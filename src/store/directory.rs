//! `directory.json`: names for ships, coast stations and groups (Part 2 4.3.4).

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use super::{Contact, Document, Error, Folder, sheet, text};
use crate::dsc::Mmsi;

/// Bounds what an import can cost. A round number, assumed to be far above what a ship needs.
const MAX_CONTACTS: usize = 50_000;
/// In characters. A round number, five times the 20 of a ship's name in AIS.
const MAX_NAME_LENGTH: usize = 100;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Directory {
    /// In order of name.
    #[serde(default)]
    contacts: Vec<Contact>,
}

impl Contact {
    /// The name is kept to one line of plain text.
    pub fn new(mmsi: Mmsi, name: &str) -> Option<Self> {
        let words = name
            .split(|letter: char| letter.is_whitespace() || letter.is_control())
            .filter(|word| !word.is_empty());
        let name = words.collect::<Vec<_>>().join(" ");
        if name.is_empty() || name.chars().count() > MAX_NAME_LENGTH {
            return None;
        }
        Some(Self { mmsi, name })
    }
}

impl Directory {
    /// Takes in all of a CSV file, and says how many contacts that was, or else takes none.
    pub fn import(&mut self, path: &Path) -> Result<usize, Error> {
        let refused = |cause: String| Error::Damaged {
            path: path.to_owned(),
            cause: cause + "; nothing was imported",
        };
        let imported = sheet::contacts(&text::read_names(path)?).map_err(refused)?;
        let by_identity: BTreeMap<Mmsi, &Contact> = self
            .contacts
            .iter()
            .chain(&imported)
            .map(|contact| (contact.mmsi, contact))
            .collect();
        if by_identity.len() > MAX_CONTACTS {
            return Err(refused(format!("a directory holds at most {MAX_CONTACTS} entries")));
        }
        self.contacts = by_identity.into_values().cloned().collect();
        self.contacts.sort_by_cached_key(|contact| contact.name.to_lowercase());
        Ok(imported.len())
    }

    pub fn contacts(&self) -> &[Contact] {
        &self.contacts
    }

    pub fn name(&self, mmsi: Mmsi) -> Option<&str> {
        self.contacts
            .iter()
            .find(|contact| contact.mmsi == mmsi)
            .map(|contact| contact.name.as_str())
    }

    /// Adds the contact, or renames it.
    pub fn put(&mut self, contact: Contact) {
        self.remove(contact.mmsi);
        let place = self
            .contacts
            .partition_point(|other| other.name.to_lowercase() <= contact.name.to_lowercase());
        self.contacts.insert(place, contact);
    }

    pub fn remove(&mut self, mmsi: Mmsi) {
        self.contacts.retain(|contact| contact.mmsi != mmsi);
    }
}

impl Document for Directory {
    const VERSION: u64 = 1;

    fn path(folder: &Folder) -> PathBuf {
        folder.config.join("directory.json")
    }
}

impl Directory {
    /// With a byte-order mark, without which Excel takes it for the Windows code page.
    pub fn to_csv(&self) -> Vec<u8> {
        let mut csv = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());
        let rows = self
            .contacts()
            .iter()
            .map(|contact| [contact.mmsi.to_string(), sheet::as_text(&contact.name)]);
        // Writing to memory cannot fail.
        [["mmsi", "name"].map(str::to_owned)]
            .into_iter()
            .chain(rows)
            .try_for_each(|row| csv.write_record(row))
            .ok();
        csv.into_inner().unwrap_or_default()
    }
}
