//! A call as raw symbols.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::{BadText, symbols::CATEGORY_DISTRESS};

/// A seven-bit symbol, or `None` where it arrived damaged.
pub type Symbol = Option<u8>;

/// The symbol that fills a field with nothing to say (Table A1-3).
pub const NO_INFORMATION: u8 = 126;

/// The information symbols of a call: one format specifier through one end of sequence.
///
/// As text it is `112 20 ? 0 + 100 12`, with `?` for a damaged symbol and `+` before an expansion.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sequence {
    /// The call itself, with each symbol once and without the error-check character.
    pub symbols: Vec<Symbol>,
    /// The M.821 expansion, from its first specifier through one end of sequence.
    #[serde(default)]
    pub expansion: Option<Vec<Symbol>>,
}

impl Sequence {
    /// From symbols that came from elsewhere than the modem. Any above 127 spell nothing.
    pub fn new(symbols: Vec<Symbol>, expansion: Option<Vec<Symbol>>) -> Self {
        Self { symbols, expansion }
    }

    /// Whether every symbol of the call itself is good.
    pub(crate) fn is_whole(&self) -> bool {
        self.symbols.iter().all(Option::is_some)
    }

    /// No call with an address is 16 symbols long, and few are 23 (Tables A1-4.1 to A1-4.4).
    pub(crate) fn has_length_of_alert_or_relay_to_all(&self) -> bool {
        self.symbols.len() == 16 || (self.symbols.len() == 23 && self.symbols[1] == Some(CATEGORY_DISTRESS))
    }

    /// Whether the two could be copies of one call (Annex 4 2.15).
    pub(crate) fn is_identical(&self, other: &Self) -> bool {
        identical(&self.symbols, &other.symbols)
    }

    /// Fills damaged symbols from an identical copy. A good symbol is never changed.
    pub(crate) fn repair(&mut self, copy: &Self) {
        repair(&mut self.symbols, &copy.symbols);
        match (&mut self.expansion, &copy.expansion) {
            (Some(ours), Some(theirs)) if identical(ours, theirs) => repair(ours, theirs),
            (ours, Some(theirs)) if ours.is_none() || whole(theirs).is_some() => {
                *ours = Some(theirs.clone());
            }
            _ => {}
        }
    }
}

/// A damaged symbol matches anything (Annex 4 2.15).
pub fn identical(a: &[Symbol], b: &[Symbol]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.is_none() || b.is_none() || a == b)
}

pub fn repair(ours: &mut [Symbol], copy: &[Symbol]) {
    for (ours, theirs) in ours.iter_mut().zip(copy) {
        *ours = ours.or(*theirs);
    }
}

pub fn whole(symbols: &[Symbol]) -> Option<Vec<u8>> {
    symbols.iter().copied().collect()
}

/// Symbols 0 to 99 each carry two decimal digits (Table A1-2).
pub fn number(symbols: &[u8]) -> Option<u64> {
    symbols.iter().try_fold(0u64, |sum, &pair| {
        if pair >= 100 {
            return None;
        }
        sum.checked_mul(100)?.checked_add(u64::from(pair))
    })
}

/// The last `count` digit pairs of `number`.
pub fn pairs(number: u64, count: u32) -> Vec<u8> {
    (0..count)
        .rev()
        .map(|place| (number / 100u64.pow(place) % 100) as u8)
        .collect()
}

/// Reads `112 23 ? 0 + 100 12 34`, the form that [`fmt::Display`] writes.
impl FromStr for Sequence {
    type Err = BadText;

    fn from_str(text: &str) -> Result<Self, BadText> {
        let list = |text: &str| {
            let symbol = |word: &str| match word {
                "?" => Ok(None),
                _ => word.parse().ok().filter(|&n| n < 128).map(Some).ok_or(BadText::Symbol),
            };
            let symbols: Vec<Symbol> = text.split_whitespace().map(symbol).collect::<Result<_, _>>()?;
            if symbols.is_empty() {
                Err(BadText::Symbol)
            } else {
                Ok(symbols)
            }
        };
        let (call, expansion) = text.split_once('+').map_or((text, None), |(a, b)| (a, Some(b)));
        Ok(Self {
            symbols: list(call)?,
            expansion: expansion.map(list).transpose()?,
        })
    }
}

impl fmt::Display for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |symbols: &[Symbol]| {
            let word = |symbol: &Symbol| symbol.map_or("?".to_owned(), |n| n.to_string());
            symbols.iter().map(word).collect::<Vec<_>>().join(" ")
        };
        f.write_str(&list(&self.symbols))?;
        if let Some(expansion) = &self.expansion {
            write!(f, " + {}", list(expansion))?;
        }
        Ok(())
    }
}
