//! `directory.json`: names for ships, coast stations and groups (Part 2 4.3.4).

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Document, Folder};
use crate::dsc::Mmsi;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Directory {
    /// In order of name.
    #[serde(default)]
    contacts: Vec<Contact>,
}

/// Its kind is told by its identity.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Contact {
    pub mmsi: Mmsi,
    pub name: String,
}

impl Directory {
    pub fn contacts(&self) -> &[Contact] {
        &self.contacts
    }

    pub fn name(&self, mmsi: Mmsi) -> Option<&str> {
        self.contacts.iter().find(|contact| contact.mmsi == mmsi).map(|contact| contact.name.as_str())
    }

    /// Adds the contact, or renames it.
    pub fn put(&mut self, contact: Contact) {
        self.remove(contact.mmsi);
        let place = self.contacts.partition_point(|other| other.name.to_lowercase() <= contact.name.to_lowercase());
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
