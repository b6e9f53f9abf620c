//! The phasing sequence (§ 3.2).

use crate::dsc::framing::{PHASING_DX, PHASING_RX};

/// Through the last phasing character. Two of these slots hold the format specifier.
pub const PHASING_SLOTS: usize = 2 * PHASING_RX.len();
pub const PHASING_BITS: usize = 10 * PHASING_SLOTS;

/// § 3.3 settles for so many characters.
pub const MIN_PHASING_CHARACTERS: usize = 3;

/// The symbol that the phasing has in a slot.
pub fn phasing(slot: usize) -> Option<u8> {
    if slot.is_multiple_of(2) {
        PHASING_DX.get(slot / 2)
    } else {
        PHASING_RX.get(slot / 2)
    }
    .copied()
}
