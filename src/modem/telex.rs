//! Text to the bits of a telex broadcast with forward error correction: ITU-R M.625, collective mode B.
//!
//! It has the speed and the tones of MF/HF DSC, and Y is the lower tone in both, so [`Signal::Hf`] carries it.

use std::{iter::repeat_n, time::Duration};

use super::Signal;
use crate::dsc::Frequency;

/// Seven units, in the order that they are sent. Four are B and three are Y.
type Code = &'static [u8; 7];

/// A to Z (Table 1).
const LETTERS: [Code; 26] = [
    b"BBBYYYB", b"YBYYBBB", b"BYBBBYY", b"BBYYBYB", b"YBBYBYB", b"BBYBBYY", b"BYBYBBY", b"BYYBYBB", b"BYBBYYB",
    b"BBBYBYY", b"YBBBBYY", b"BYBYYBB", b"BYYBBBY", b"BYYBBYB", b"BYYYBBB", b"BYBBYBY", b"YBBBYBY", b"BYBYBYB",
    b"BBYBYYB", b"YYBYBBB", b"YBBBYYB", b"YYBBBBY", b"BBBYYBY", b"YBYBBBY", b"BBYBYBY", b"BBYYYBB",
];
/// What each of those prints after a figure shift, with a space where it prints nothing.
const FIGURES: &str = "-?: 3   8 ().,9014'57=2/6+";
const CARRIAGE_RETURN: Code = b"YYYBBBB";
const LINE_FEED: Code = b"YYBBYBB";
const LETTER_SHIFT: Code = b"YBYBBYB";
const FIGURE_SHIFT: Code = b"YBBYBBY";
const SPACE: Code = b"YYBBBYB";
/// Idle signal α, which is also phasing signal 1 (Table 2).
const ALPHA: Code = b"BBBBYYY";
const PHASING_2: Code = b"YBBYYBB";

/// The least that may open a transmission.
const OPENING_PAIRS: usize = 16;
/// Four pairs in every hundred are phasing again, for a receiver that comes in late.
const REPHASING_PAIRS: usize = 4;
const TRAFFIC_BETWEEN_PHASING: usize = 96;
/// Four other signals lie between the first copy (DX) and the second (RX), which so goes two pairs later.
const RX_DELAY: usize = 2;
/// 2.1 s of α, where 2 s tell a receiver that the transmission is over.
const CLOSING_PAIRS: usize = 15;

/// A text to all stations, and its frequency. It holds only what a teleprinter can print.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Telex {
    frequency: Frequency,
    text: String,
}

impl Telex {
    pub fn new(frequency: Frequency, text: &str) -> Self {
        let lines: Vec<String> = text.lines().map(Self::printable).collect();
        Self {
            frequency,
            text: lines.join("\n"),
        }
    }

    /// One line in capitals, with no accents, and a space for whatever the code lacks.
    pub fn printable(line: &str) -> String {
        let capitals = deunicode::deunicode(line).to_ascii_uppercase();
        let words: Vec<&str> = capitals
            .split(|character| code_of(character).is_none())
            .filter(|word| !word.is_empty())
            .collect();
        words.join(" ")
    }

    pub fn frequency(&self) -> Frequency {
        self.frequency
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// A one is Y.
    pub fn bits(&self) -> Vec<bool> {
        let mut first_copies = vec![PHASING_2; OPENING_PAIRS - REPHASING_PAIRS];
        for part in self.traffic().chunks(TRAFFIC_BETWEEN_PHASING) {
            first_copies.extend([PHASING_2; REPHASING_PAIRS]);
            first_copies.extend(part);
        }
        first_copies.extend([ALPHA; RX_DELAY + CLOSING_PAIRS]);
        let repeated = first_copies
            .iter()
            .map(|&code| if code == PHASING_2 { ALPHA } else { code });
        let second_copies = repeat_n(ALPHA, RX_DELAY).chain(repeated);
        let signals = first_copies.iter().zip(second_copies).flat_map(|(&dx, rx)| [dx, rx]);
        signals.flatten().map(|&unit| unit == b'Y').collect()
    }

    pub fn air_time(&self) -> Duration {
        Duration::from_secs(self.bits().len() as u64) / Signal::Hf.baud()
    }

    /// A receiver prints nothing until a new line has begun.
    fn traffic(&self) -> Vec<Code> {
        let mut codes = vec![CARRIAGE_RETURN, LINE_FEED];
        for line in self.text.lines() {
            // Each line gives its own shift, so that a lost one spoils no other.
            let mut shifted = None;
            for character in line.chars() {
                let Some((shift, code)) = code_of(character) else {
                    codes.push(SPACE);
                    // Some receivers go back to letters at a space, and some do not.
                    shifted.take_if(|shift| *shift == FIGURE_SHIFT);
                    continue;
                };
                if shifted != Some(shift) {
                    codes.push(shift);
                    shifted = Some(shift);
                }
                codes.push(code);
            }
            codes.extend([CARRIAGE_RETURN, LINE_FEED]);
        }
        codes
    }
}

/// The shift that a letter or figure needs, and its code.
fn code_of(character: char) -> Option<(Code, Code)> {
    match character {
        'A'..='Z' => Some((LETTER_SHIFT, LETTERS[character as usize - 'A' as usize])),
        ' ' => None,
        _ => FIGURES.find(character).map(|index| (FIGURE_SHIFT, LETTERS[index])),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    // The expected codes are written as fldigi and other receivers list them: the first unit is the
    // lowest bit, and B is a one.
    const PHASING: [u8; 2] = [0x66, 0x0F];

    fn signals(text: &str) -> Vec<u8> {
        let number = |units: &[bool]| units.iter().rev().fold(0, |code, &y| code << 1 | u8::from(!y));
        let telex = Telex::new(Frequency::Hz(2_174_500), text);
        telex.bits().chunks(7).map(number).collect()
    }

    #[test]
    fn a_telex_is_phasing_then_each_signal_twice_with_four_between_then_two_seconds_of_alpha() {
        let signals = signals("A3 3");
        assert_eq!(signals[..32], PHASING.repeat(16));
        let traffic = [0x78, 0x6C, 0x5A, 0x47, 0x36, 0x56, 0x5C, 0x36, 0x56, 0x78, 0x6C];
        for (index, code) in traffic.into_iter().enumerate() {
            assert_eq!((signals[32 + 2 * index], signals[37 + 2 * index]), (code, code));
        }
        let closing = &signals[36 + 2 * traffic.len()..];
        assert!(closing.len() * 70 >= 2000 && closing.iter().all(|&code| code == 0x0F));
    }

    #[test]
    fn every_signal_is_four_b_and_three_y_and_no_two_characters_are_alike() {
        let mut seen = Vec::new();
        for character in ('A'..='Z').chain('0'..='9').chain("-?:().,'=/+".chars()) {
            let signals = signals(&character.to_string());
            assert!(signals.iter().all(|code| code.count_ones() == 4));
            assert!(!seen.contains(&signals), "{character}");
            seen.push(signals);
        }
    }

    #[test]
    fn a_long_text_has_four_pairs_of_phasing_in_every_hundred() {
        let signals = signals(&"RY".repeat(200));
        let first_copies: Vec<u8> = signals
            .into_iter()
            .step_by(2)
            .take_while(|&code| code != 0x0F)
            .collect();
        for hundred in first_copies.chunks_exact(100) {
            assert!(hundred.windows(4).any(|four| four == [PHASING[0]; 4]));
        }
    }

    #[test]
    fn what_a_teleprinter_lacks_is_spelt_otherwise_or_left_out() {
        assert_eq!(Telex::printable(" Étoile  d'Øst\n#2 & ß\u{7}"), "ETOILE D'OST 2 SS");
    }
}
