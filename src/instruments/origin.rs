//! Where a line came from.

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    net::SocketAddr,
    sync::Arc,
    time::Duration,
};

/// Between two reports of one call. A radio's sentence or a network may lag a sound card by a second or two.
pub const ROUTES_AGREE_WITHIN: Duration = Duration::from_secs(3);

/// Whether a link's sentences need a checksum. One that is there must always be right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Checksum {
    #[default]
    Required,
    Optional,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// The input's name.
    pub link: Arc<str>,
    /// Who sent it, on a link that several can send on.
    pub sender: Option<SocketAddr>,
    pub checksum: Checksum,
}

impl Origin {
    /// A number for the way that a call came: this origin, and on NMEA 2000 the radio's `source` address.
    pub fn route(&self, source: Option<u8>) -> u64 {
        let mut hasher = DefaultHasher::new();
        (&self.link, self.sender, source).hash(&mut hasher);
        hasher.finish()
    }
}
