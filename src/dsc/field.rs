//! One field of a received call, which may have arrived damaged.

use super::sequence::{self, Symbol};

/// A value with a spelling in symbols.
pub(crate) trait Coded: Sized {
    fn encode(&self) -> Vec<u8>;
    fn decode(symbols: &[u8]) -> Option<Self>;
}

/// One field of a call, which may have arrived damaged.
#[derive(Clone, Debug, PartialEq)]
pub enum Field<T> {
    /// Every symbol arrived, and they spell this value.
    Good(T),
    /// Symbols were lost, or they spell nothing possible. What did arrive is kept, to be shown
    /// and repaired  (M.493-16 Annex 4 3.1.7).
    Damaged(Vec<Symbol>),
}

impl<T> Field<T> {
    pub(crate) fn is_good(&self) -> bool {
        matches!(self, Self::Good(_))
    }

    /// Every symbol arrived, and together they spell nothing possible.
    pub(crate) fn is_odd(&self) -> bool {
        matches!(self, Self::Damaged(symbols) if symbols.iter().all(Option::is_some))
    }
}

impl<T: Clone> Field<T> {
    /// The value, or `None` if the field is damaged.
    pub fn good(&self) -> Option<T> {
        match self {
            Self::Good(value) => Some(value.clone()),
            Self::Damaged(_) => None,
        }
    }
}

#[expect(private_bounds, reason = "none of these methods is public")]
impl<T: Coded + Clone + PartialEq> Field<T> {
    pub(crate) fn read(symbols: &[Symbol]) -> Self {
        sequence::whole(symbols)
            .and_then(|symbols| T::decode(&symbols))
            .map_or_else(|| Self::Damaged(symbols.to_vec()), Self::Good)
    }

    pub(crate) fn is(&self, value: T) -> bool {
        *self == Self::Good(value)
    }

    pub(crate) fn symbols(&self) -> Vec<Symbol> {
        match self {
            Self::Good(value) => value.encode().into_iter().map(Some).collect(),
            Self::Damaged(symbols) => symbols.clone(),
        }
    }

    /// The decimal digits, with `?` in the place of each one that was lost.
    pub(crate) fn digits(&self) -> String {
        let pair = |symbol: Symbol| match symbol {
            Some(pair) if pair < 100 => format!("{pair:02}"),
            _ => "??".to_owned(),
        };
        self.symbols().into_iter().map(pair).collect()
    }

    /// Whether the two could hold the same value.
    pub(crate) fn agrees(&self, other: &Self) -> bool {
        sequence::identical(&self.symbols(), &other.symbols())
    }

    /// Takes what is missing from another copy of the same value.
    pub(crate) fn repair(&mut self, copy: &Self) {
        if self.is_good() {
            return;
        }
        if copy.is_good() {
            *self = copy.clone();
        } else if self.agrees(copy) {
            let mut symbols = self.symbols();
            sequence::repair(&mut symbols, &copy.symbols());
            *self = Self::read(&symbols);
        }
    }
}

impl<T> From<T> for Field<T> {
    fn from(value: T) -> Self {
        Self::Good(value)
    }
}
