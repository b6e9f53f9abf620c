//! From symbols to the bits on the air (§ 1, § 3, § 9, § 10).
//!
//! Every symbol is sent twice. The slots alternate between the first copy (DX) and the second
//! (RX), which comes five slots after it:
//!
//! ```text
//! DX: 125 125 125 125 125 125  F   F  body...         EOS ECC EOS EOS
//! RX: 111 110 109 108 107 106 105 104  F   F  body...         EOS ECC
//! ```

use std::time::Duration;

use super::{Sendable, Symbol, sequence::NO_INFORMATION};

pub const PHASING_DX: [u8; 6] = [125; 6];
pub const PHASING_RX: [u8; 8] = [111, 110, 109, 108, 107, 106, 105, 104];

/// Seven bits, the lowest first, then the count of zeros among them, the highest first (§ 1.1.1).
pub fn character(symbol: u8) -> [bool; 10] {
    let zeros = 7 - (symbol & 127).count_ones();
    std::array::from_fn(|i| {
        if i < 7 {
            (symbol >> i) & 1 == 1
        } else {
            (zeros >> (9 - i)) & 1 == 1
        }
    })
}

/// The error-check character over one format specifier through one end of sequence (§ 10.2).
pub fn ecc(symbols: &[u8]) -> u8 {
    symbols.iter().fold(0, |sum, symbol| sum ^ symbol)
}

/// The symbols of a call and its expansion in the order that they are sent.
pub fn slots(symbols: &[u8], expansion: Option<&[u8]>) -> Vec<u8> {
    let mut dx = PHASING_DX.to_vec();
    let mut rx = PHASING_RX.to_vec();
    dx.extend(symbols.first());
    rx.extend(symbols.first());
    for part in [Some(symbols), expansion].into_iter().flatten() {
        // An expansion has no phasing of its own, so two RX slots are spare before it.
        rx.resize(dx.len() + 2, NO_INFORMATION);
        for stream in [&mut dx, &mut rx] {
            stream.extend(part);
            stream.push(ecc(part));
        }
        dx.extend([part.last(), part.last()].into_iter().flatten());
    }
    dx.into_iter().zip(rx).flat_map(|(dx, rx)| [dx, rx]).collect()
}

pub fn bits(dots: usize, slots: &[u8]) -> Vec<bool> {
    (0..dots)
        .map(|i| i % 2 == 1)
        .chain(slots.iter().copied().flat_map(character))
        .collect()
}

pub fn baud(vhf: bool) -> u32 {
    if vhf { 1200 } else { 100 }
}

impl Sendable {
    pub(crate) fn bits(&self) -> Vec<bool> {
        let good = |symbols: &[Symbol]| symbols.iter().flatten().copied().collect::<Vec<u8>>();
        let sequence = self.sequence();
        let expansion = sequence.expansion.as_deref().map(good);
        bits(self.dots(), &slots(&good(&sequence.symbols), expansion.as_deref()))
    }

    pub(crate) fn air_time(&self) -> Duration {
        Duration::from_secs(self.bits().len() as u64) / baud(self.frequency().is_vhf())
    }
}
