//! What a call can look like (Tables A1-4.1 to A1-4.11), as chances and not as rules.
//!
//! The layout says where a call ends. Looking for the first end of sequence would not do, because
//! a telecommand or the ECC can have the same value. Real radios depart from the tables, so a
//! symbol that is clearly heard always wins over what is expected of it.

use std::sync::LazyLock;

use Expect::{AnyOf, Anything, Digits, DigitsOr, End, LastOfIdentity};

pub const ALERT: u8 = 112;
/// An alert is the shortest call in the tables.
pub const ALERT_LENGTH: usize = 16;
/// With room to spare: the longest call in the tables is one of the telephone service.
pub const LONGEST: usize = 40;

/// The chance that a symbol is not of the kind that the tables give.
const DEPARTURE: f64 = 0.003;

pub struct Layout {
    /// How common it is.
    pub share: f64,
    /// For each symbol through the end of sequence, the chance of each value.
    pub symbols: Vec<[f32; 128]>,
}

#[derive(Clone, Copy)]
enum Expect {
    AnyOf(&'static [u8]),
    Digits,
    DigitsOr(&'static [u8]),
    /// An identity's tenth digit is nearly always zero (§ 5.2).
    LastOfIdentity,
    End,
    Anything,
}

const IDENTITY: &[Expect] = &[Digits, Digits, Digits, Digits, LastOfIdentity];
const FILLED: Expect = DigitsOr(&[126]);
const CATEGORY: &[Expect] = &[AnyOf(&[100, 106, 108, 110, 112])];
const TELECOMMANDS: &[Expect] = &[
    AnyOf(&[100, 101, 103, 104, 105, 106, 109, 111, 113, 115, 116, 118, 119, 120, 121, 123, 124, 126]),
    AnyOf(&[100, 101, 102, 103, 104, 105, 106, 107, 108, 109, 110, 111, 112, 113, 120, 121, 122, 123, 124, 125, 126]),
];
const NATURE: Expect = AnyOf(&[100, 101, 102, 103, 104, 105, 106, 107, 108, 109, 110, 112]);
/// Nature, position, time, and how the traffic will follow.
const DISTRESS: &[Expect] =
    &[NATURE, Digits, Digits, Digits, Digits, Digits, Digits, Digits, AnyOf(&[100, 109, 113, 115, 126])];

pub static CALLS: LazyLock<Vec<Layout>> = LazyLock::new(|| {
    let mut layouts = vec![Layout::new(0.2, &[&[AnyOf(&[ALERT])], IDENTITY, DISTRESS])];
    let addresses: [(f64, &[Expect]); 3] = [
        (0.45, &[&[AnyOf(&[120, 114])], IDENTITY].concat()),
        (0.2, &[AnyOf(&[116])]),
        (0.1, &[AnyOf(&[102]), Digits, Digits, Digits, Digits, Digits]),
    ];
    for (share, address) in addresses {
        let about_distress = [address, &[AnyOf(&[112])], IDENTITY, &[AnyOf(&[110, 112])], &[FILLED; 5], DISTRESS];
        layouts.push(Layout::new(0.25 * share, &about_distress));
        for (part, message) in [(0.65, 6), (0.01, 7), (0.09, 8)] {
            layouts
                .push(Layout::new(part * share, &[address, CATEGORY, IDENTITY, TELECOMMANDS, &vec![FILLED; message]]));
        }
    }
    // The telephone service has a channel or a position, and then a number (§ 8.3.3).
    for length in 3..=18 {
        let message = vec![DigitsOr(&[105, 106, 126]); length];
        layouts.push(Layout::new(0.002, &[&[AnyOf(&[123])], IDENTITY, CATEGORY, IDENTITY, TELECOMMANDS, &message]));
    }
    layouts.extend((1..LONGEST).map(|length| Layout::new(1e-5, &[&vec![Anything; length]])));
    layouts
});

/// The symbols that can begin a field of an expansion.
pub const SPECIFIERS: &[u8] = &[100, 101, 102, 103, 104, 105, 106];

/// The shares leave room for the usual case, which is no expansion at all.
pub static EXPANSIONS: LazyLock<Vec<Layout>> = LazyLock::new(|| {
    let data = DigitsOr(&[100, 101, 102, 103, 104, 105, 106, 110, 126]);
    let others = (1..LONGEST - 1).map(|length| Layout::new(3e-4, &[&[AnyOf(SPECIFIERS)], &vec![data; length]]));
    others.chain([Layout::new(0.1, &[&[AnyOf(&[100])], &[Digits; 4]])]).collect()
});

impl Layout {
    fn new(share: f64, fields: &[&[Expect]]) -> Self {
        let chances = |expect: Expect| std::array::from_fn(|symbol| expect.chance(symbol as u8) as f32);
        Self { share, symbols: fields.concat().into_iter().chain([End]).map(chances).collect() }
    }
}

impl Expect {
    fn chance(self, symbol: u8) -> f64 {
        let among = |symbols: &[u8]| f64::from(symbols.contains(&symbol)) / symbols.len() as f64;
        let digits = f64::from(symbol < 100) / 100.0;
        let by_the_tables = match self {
            End => return among(&[117, 122, 127]),
            AnyOf(symbols) => among(symbols),
            Digits => digits,
            DigitsOr(symbols) => 0.8 * digits + 0.2 * among(symbols),
            LastOfIdentity => 0.2 * digits + 0.8 * among(&[0, 10, 20, 30, 40, 50, 60, 70, 80, 90]),
            Anything => 1.0 / 128.0,
        };
        (1.0 - DEPARTURE) * by_the_tables + DEPARTURE / 128.0
    }
}
