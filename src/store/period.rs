//! A run of days, in UTC.

use chrono::{DateTime, NaiveDate, Utc};

/// Both of its days are in it, and either end may be open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Period {
    first: Option<NaiveDate>,
    last: Option<NaiveDate>,
}

impl Period {
    /// `None` if it runs backwards.
    pub fn new(first: Option<NaiveDate>, last: Option<NaiveDate>) -> Option<Self> {
        match (first, last) {
            (Some(first), Some(last)) if last < first => None,
            _ => Some(Self { first, last }),
        }
    }

    pub fn first(self) -> Option<NaiveDate> {
        self.first
    }

    pub fn last(self) -> Option<NaiveDate> {
        self.last
    }

    pub fn contains(self, time: DateTime<Utc>) -> bool {
        let day = time.date_naive();
        self.first.is_none_or(|first| first <= day) && self.last.is_none_or(|last| day <= last)
    }

    /// Only with the year first, since 01/02/2026 is two different days.
    pub fn parse_day(text: &str) -> Option<NaiveDate> {
        let text = text.trim().replace(['/', '.', ' '], "-");
        let format = match text.find('-') {
            Some(4) => "%Y-%m-%d",
            None if text.len() == 8 => "%Y%m%d",
            _ => return None,
        };
        NaiveDate::parse_from_str(&text, format).ok()
    }
}
