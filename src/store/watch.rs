//! `watch.json`: what the watch was in the middle of, for the next start to take up.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Document, Folder, LogView, Logbook};
use crate::controller::{BeaconRecord, Entry, Now, Snapshot, StandingAlert};

/// Part 2 5.3.4 d) and f).
const MIN_KEPT_PER_VIEW: usize = 20;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SavedWatch {
    pub alert: Option<StandingAlert>,
    /// The calls of each received distress that nobody has acknowledged, oldest first.
    pub unanswered: Vec<Entry>,
    /// The last distress calls, sent calls and answer to a test call, which no flood may push off the log screen.
    pub latest: Vec<Entry>,
    pub beacons: Vec<BeaconRecord>,
}

impl SavedWatch {
    pub fn of(snapshot: &Snapshot, log: &Logbook, now: Now) -> Self {
        let latest = |view| {
            let of_view = log.entries().iter().rev().filter(move |logged| logged.view == view);
            of_view
                .take(log.total(view))
                .filter(|logged| logged.entry.beacon.is_none())
                .take(MIN_KEPT_PER_VIEW)
                .map(|logged| logged.entry.clone())
        };
        Self {
            alert: snapshot.standing_alert(now),
            unanswered: snapshot
                .unanswered()
                .into_iter()
                .filter_map(|id| Some(log.get(id)?.entry.clone()))
                .collect(),
            latest: latest(LogView::Distress)
                .chain(latest(LogView::Sent))
                .chain(log.test_answer().cloned())
                .collect(),
            beacons: snapshot.beacon_records(),
        }
    }
}

impl Document for SavedWatch {
    const VERSION: u64 = 1;

    fn path(folder: &Folder) -> PathBuf {
        folder.data.join("watch.json")
    }
}
