//! A link that is read from, with what may be chosen for that.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::link::{BadLink, Link};
use crate::instruments::Checksum;

const CHECKSUM_OPTIONAL: &str = "/checksum=optional";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct InputLink {
    pub link: Link,
    pub checksum: Checksum,
}

impl FromStr for InputLink {
    type Err = BadLink;

    fn from_str(text: &str) -> Result<Self, BadLink> {
        let (link, checksum) = match text.split_once(CHECKSUM_OPTIONAL) {
            Some((before, after)) if after.trim().is_empty() || after.starts_with('/') => {
                (format!("{before}{after}"), Checksum::Optional)
            }
            _ => (text.to_owned(), Checksum::Required),
        };
        Ok(Self {
            link: link.parse()?,
            checksum,
        })
    }
}

impl fmt::Display for InputLink {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.checksum {
            Checksum::Required => self.link.fmt(f),
            Checksum::Optional => write!(f, "{}{CHECKSUM_OPTIONAL}", self.link),
        }
    }
}

crate::stored_as_text!(InputLink);
