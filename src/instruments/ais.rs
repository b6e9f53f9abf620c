//! AIS messages from `!AIVDM`, as far as a DSC terminal needs them (ITU-R M.1371).
//!
//! Fields are read straight from the bits, so that a beacon's message is not lost for a flaw in a
//! part that we do not use.

use crate::controller::Ais;
use aivdm::bits::BitReader;

use super::{Sentence, Unusable};
use crate::dsc::{Mmsi, Position};

/// Five slots, the longest that a message can be.
const MAX_PAYLOAD: usize = 200;
/// Two channels, and a few receivers behind a multiplexer.
const MAX_UNFINISHED: usize = 20;

/// One sentence of a message that may take several.
#[derive(Clone, Debug, PartialEq)]
pub struct Fragment {
    count: u8,
    number: u8,
    /// The sequence number and channel, which tell interleaved messages apart.
    key: String,
    payload: Vec<u8>,
    fill_bits: u8,
}

impl Fragment {
    pub fn read(sentence: &Sentence) -> Result<Self, Unusable> {
        let digit = |number, range: std::ops::RangeInclusive<u8>| {
            sentence
                .field(number)
                .parse()
                .ok()
                .filter(|digit| range.contains(digit))
        };
        let payload = sentence.field(5).as_bytes().to_vec();
        let armoured = !payload.is_empty() && payload.iter().all(|byte| matches!(byte, b'0'..=b'W' | b'`'..=b'w'));
        let fragment = || {
            let count = digit(1, 1..=9)?;
            let key = format!("{},{}", sentence.field(3), sentence.field(4));
            Some(Self {
                count,
                number: digit(2, 1..=count)?,
                key,
                payload,
                fill_bits: if sentence.field(6).is_empty() {
                    0
                } else {
                    digit(6, 0..=5)?
                },
            })
        };
        match fragment() {
            Some(fragment) if armoured => Ok(fragment),
            _ => Err(Unusable::Field("AIS payload")),
        }
    }
}

#[derive(Default)]
pub struct Assembler {
    unfinished: Vec<Fragment>,
}

impl Assembler {
    /// `Ok(None)` for a part that is awaiting the rest, and for a message of no use here. The
    /// count is of messages given up on, because a part of them never came.
    pub fn take(&mut self, mut fragment: Fragment) -> (Result<Option<Ais>, Unusable>, u64) {
        let mut abandoned = 0;
        if fragment.count > 1 {
            let earlier = self
                .unfinished
                .iter()
                .position(|other| other.key == fragment.key)
                .map(|index| self.unfinished.remove(index));
            match earlier {
                _ if fragment.number == 1 => abandoned += u64::from(earlier.is_some()),
                Some(earlier) if (earlier.count, earlier.number + 1) == (fragment.count, fragment.number) => {
                    fragment.payload = [earlier.payload, fragment.payload].concat();
                }
                _ => return (Err(Unusable::Field("first part")), 0),
            }
        }
        if fragment.payload.len() > MAX_PAYLOAD {
            return (Err(Unusable::Field("AIS payload")), abandoned);
        }
        if fragment.number == fragment.count {
            return (decode(&fragment).ok_or(Unusable::Field("AIS payload")), abandoned);
        }
        if self.unfinished.len() == MAX_UNFINISHED {
            self.unfinished.remove(0);
            abandoned += 1;
        }
        self.unfinished.push(fragment);
        (Ok(None), abandoned)
    }
}

/// `None` if it is too short for its type.
fn decode(message: &Fragment) -> Option<Option<Ais>> {
    let length = message.payload.len() * 6 - usize::from(message.fill_bits);
    let at = |start: usize| {
        let mut reader = BitReader::new(&message.payload, message.fill_bits);
        reader.skip(start as u32).ok().map(|()| reader)
    };
    let unsigned = |start, bits| at(start)?.read_u32(bits).ok();
    let text = |start: usize, characters: usize| {
        let letter = |index| {
            unsigned(start + 6 * index, 6).map(|code| char::from(if code < 32 { code + 64 } else { code } as u8))
        };
        let text: String = (0..characters).map(letter).collect::<Option<_>>()?;
        // An @ ends the text; the rest is padding.
        Some(text.split('@').next().unwrap_or_default().trim().to_owned())
    };
    let mmsi = unsigned(8, 30)
        .filter(|&digits| digits < 1_000_000_000)
        .map(Mmsi::new)?;
    let report = |status: Option<u8>, start: usize| {
        // In ten-thousandths of a minute. 181° and 91° say that there is none.
        let degrees = |start, bits| Some(f64::from(at(start)?.read_i32(bits).ok()?) / 600_000.0);
        let (lat, lon) = (degrees(start + 28, 27)?, degrees(start, 28)?);
        // Exactly 0°N 0°E is what a receiver says before it has found itself.
        let position = Position::new(lat, lon).filter(|_| (lat, lon) != (0.0, 0.0));
        // Some encoders drop the last two of the 168 bits.
        (length >= 166).then_some(Ais::Position {
            mmsi,
            position,
            status,
            fix_lost: unsigned(start + 76, 6)? == 63,
        })
    };
    Some(Some(match unsigned(0, 6)? {
        1..=3 => report(Some(unsigned(38, 4)? as u8), 61)?,
        18 | 19 => report(None, 57)?,
        14 => Ais::Text(mmsi, text(40, length.checked_sub(40)? / 6)?),
        5 if length >= 420 => Ais::Name(mmsi, text(112, 20)?),
        5 => return None,
        24 if unsigned(38, 2)? == 0 => Ais::Name(mmsi, text(40, 20)?),
        _ => return Some(None),
    }))
}
