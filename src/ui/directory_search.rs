//! A search of the directory, spread over frames so that none of them is slow.

use std::sync::{Arc, Weak};

use crate::{dsc::Mmsi, store::Directory};

/// So that 200,000 take twenty frames. `bench_directory` times such a frame.
const SEARCHED_PER_FRAME: usize = 10_000;

#[derive(Default)]
pub struct DirectorySearch {
    directory: Weak<Directory>,
    search: String,
    /// How many contacts have been looked at.
    looked: usize,
    /// In order of name.
    pub found: Vec<Mmsi>,
}

impl DirectorySearch {
    /// Goes on, or begins again if the directory or the words have changed. True once all is found.
    pub fn advance(&mut self, ui: &egui::Ui, directory: &Arc<Directory>, search: &str) -> bool {
        if self.search != search || self.directory.as_ptr() != Arc::as_ptr(directory) {
            *self = Self {
                directory: Arc::downgrade(directory),
                search: search.to_owned(),
                ..Self::default()
            };
        }
        let total = directory.contacts().len();
        let end = total.min(self.looked + SEARCHED_PER_FRAME);
        self.found.extend(directory.find(search, self.looked..end));
        self.looked = end;
        if end < total {
            ui.ctx().request_repaint();
        }
        end == total
    }
}
