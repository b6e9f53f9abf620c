//! What a call can look like (Tables A1-4.1 to A1-4.11), as chances and not as rules.
//!
//! The layout says where a call ends. Looking for the first end of sequence would not do, because
//! a telecommand or the ECC can have the same value. Real radios depart from the tables, so a
//! symbol that is clearly heard always wins over what is expected of it.

use std::sync::LazyLock;

use super::characters::{Odds, sum};
use crate::dsc::symbols::{
    CATEGORY_DISTRESS, END_ANSWER, END_PLAIN, END_REQUEST, FORMAT_ALERT, FORMAT_ALL_SHIPS, FORMAT_AREA, FORMAT_GROUP,
    FORMAT_INDIVIDUAL, FORMAT_TELEPHONE, TELECOMMAND_DISTRESS_ACK, TELECOMMAND_DISTRESS_RELAY,
};
use Expect::{AnyOf, Anything, Digits, DigitsOr, LastOfIdentity};

/// An alert is the shortest call in the tables.
pub const ALERT_LENGTH: usize = 16;
/// With room to spare: the longest call in the tables is one of the telephone service.
pub const MAX_LENGTH: usize = 40;

/// The format specifiers (§ 4.1).
pub const FORMATS: [u8; 6] = [
    FORMAT_ALERT,
    FORMAT_ALL_SHIPS,
    FORMAT_AREA,
    FORMAT_GROUP,
    FORMAT_INDIVIDUAL,
    FORMAT_TELEPHONE,
];

/// The ends of sequence (§ 9).
pub const ENDS: [usize; 3] = [END_REQUEST as usize, END_ANSWER as usize, END_PLAIN as usize];

/// The chance that a symbol is not of the kind that the tables give. Assumed, like every share in this file.
const DEPARTURE_CHANCE: f64 = 0.003;

pub struct Layout {
    /// How common it is.
    pub share: f64,
    /// Up to the end of sequence, which is not among them.
    pub symbols: Vec<Expect>,
}

/// What the tables have in one place.
#[derive(Clone, Copy)]
pub enum Expect {
    AnyOf(&'static [u8]),
    Digits,
    DigitsOr(&'static [u8]),
    /// An identity's tenth digit is nearly always zero (§ 5.2).
    LastOfIdentity,
    Anything,
}

const IDENTITY: &[Expect] = &[Digits, Digits, Digits, Digits, LastOfIdentity];
const FILLED: Expect = DigitsOr(&[126]);
const CATEGORY: &[Expect] = &[AnyOf(&[100, 106, 108, 110, 112])];
const TELECOMMANDS: &[Expect] = &[
    AnyOf(&[
        100, 101, 103, 104, 105, 106, 109, 111, 113, 115, 116, 118, 119, 120, 121, 123, 124, 126,
    ]),
    AnyOf(&[
        100, 101, 102, 103, 104, 105, 106, 107, 108, 109, 110, 111, 112, 113, 120, 121, 122, 123, 124, 125, 126,
    ]),
];
const NATURE: Expect = AnyOf(&[100, 101, 102, 103, 104, 105, 106, 107, 108, 109, 110, 112]);
/// Nature, position, time, and how the traffic will follow.
const DISTRESS: &[Expect] = &[
    NATURE,
    Digits,
    Digits,
    Digits,
    Digits,
    Digits,
    Digits,
    Digits,
    AnyOf(&[100, 109, 113, 115, 126]),
];

pub static CALLS: LazyLock<Vec<Layout>> = LazyLock::new(|| {
    let mut layouts = vec![Layout::new(0.2, &[&[AnyOf(&[FORMAT_ALERT])], IDENTITY, DISTRESS])];
    let addresses: [(f64, &[Expect]); 3] = [
        (0.45, &[&[AnyOf(&[FORMAT_INDIVIDUAL, FORMAT_GROUP])], IDENTITY].concat()),
        (0.2, &[AnyOf(&[FORMAT_ALL_SHIPS])]),
        (0.1, &[AnyOf(&[FORMAT_AREA]), Digits, Digits, Digits, Digits, Digits]),
    ];
    for (share, address) in addresses {
        let about_distress = [
            address,
            &[AnyOf(&[CATEGORY_DISTRESS])],
            IDENTITY,
            &[AnyOf(&[TELECOMMAND_DISTRESS_ACK, TELECOMMAND_DISTRESS_RELAY])],
            &[FILLED; 5],
            DISTRESS,
        ];
        layouts.push(Layout::new(0.25 * share, &about_distress));
        for (part, message) in [(0.65, 6), (0.01, 7), (0.09, 8)] {
            layouts.push(Layout::new(
                part * share,
                &[address, CATEGORY, IDENTITY, TELECOMMANDS, &vec![FILLED; message]],
            ));
        }
    }
    // The telephone service has a channel or a position, and then a number (§ 8.3.3).
    for length in 3..=18 {
        let message = vec![DigitsOr(&[105, 106, 126]); length];
        layouts.push(Layout::new(
            0.002,
            &[
                &[AnyOf(&[FORMAT_TELEPHONE])],
                IDENTITY,
                CATEGORY,
                IDENTITY,
                TELECOMMANDS,
                &message,
            ],
        ));
    }
    layouts.extend((1..MAX_LENGTH).map(|length| Layout::new(1e-5, &[&vec![Anything; length]])));
    layouts
});

/// The symbols that can begin a field of an expansion.
pub const SPECIFIERS: &[u8] = &[100, 101, 102, 103, 104, 105, 106];

/// The shares leave room for the usual case, which is no expansion at all.
pub static EXPANSIONS: LazyLock<Vec<Layout>> = LazyLock::new(|| {
    let data = DigitsOr(&[100, 101, 102, 103, 104, 105, 106, 110, 126]);
    let others = (1..MAX_LENGTH - 1).map(|length| Layout::new(3e-4, &[&[AnyOf(SPECIFIERS)], &vec![data; length]]));
    others
        .chain([Layout::new(0.1, &[&[AnyOf(&[100])], &[Digits; 4]])])
        .collect()
});

impl Layout {
    fn new(share: f64, fields: &[&[Expect]]) -> Self {
        Self {
            share,
            symbols: fields.concat(),
        }
    }

    /// Through the end of sequence.
    pub fn length(&self) -> usize {
        self.symbols.len() + 1
    }
}

impl Expect {
    /// The mean of `odds` over the symbols that may stand here, the likelier counting for more.
    /// The two sums are the same for every layout, so the caller works them out once.
    pub fn mean(self, odds: &Odds, Sums { digits, all }: Sums) -> f64 {
        let (digit, listed, symbols) = self.shares();
        let listed = listed * symbols.iter().map(|&symbol| odds[usize::from(symbol)]).sum::<f64>();
        self.any_share() * all + digit * digits + listed
    }

    /// The chance of each symbol.
    pub fn chances(self) -> Odds {
        let (digit, listed, symbols) = self.shares();
        let mut chances = [self.any_share(); 128];
        chances[..100].fill(self.any_share() + digit);
        for &symbol in symbols {
            chances[usize::from(symbol)] += listed;
        }
        chances
    }

    /// The chance that every symbol has, whatever the tables say.
    fn any_share(self) -> f64 {
        if matches!(self, Anything) {
            1.0 / 128.0
        } else {
            DEPARTURE_CHANCE / 128.0
        }
    }

    /// What is added to that for each pair of digits, and for each symbol in a list.
    fn shares(self) -> (f64, f64, &'static [u8]) {
        let (digits, listed, symbols): (f64, f64, &[u8]) = match self {
            AnyOf(symbols) => (0.0, 1.0, symbols),
            Digits => (1.0, 0.0, &[]),
            DigitsOr(symbols) => (0.8, 0.2, symbols),
            LastOfIdentity => (0.2, 0.8, &[0, 10, 20, 30, 40, 50, 60, 70, 80, 90]),
            Anything => (0.0, 0.0, &[]),
        };
        (digits / 100.0, listed / symbols.len().max(1) as f64, symbols)
    }
}

/// Of the odds in one place.
#[derive(Clone, Copy)]
pub struct Sums {
    digits: f64,
    pub all: f64,
}

impl Sums {
    pub fn of(odds: &Odds) -> Self {
        let digits = sum(&odds[..100]);
        Self {
            digits,
            all: digits + sum(&odds[100..]),
        }
    }
}
