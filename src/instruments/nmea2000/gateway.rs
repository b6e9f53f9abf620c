//! The gateways' lines, each told by its shape.

use base64::{Engine, engine::general_purpose::STANDARD_NO_PAD};

use super::packet::{FRAME_LENGTH, Form, Packet};
use crate::instruments::{Sentence, Unusable, line::BadLine};

const MALFORMED: Unusable = Unusable::Field("NMEA 2000 data");

/// The iKonvert's messages and status lines.
pub fn never_has_checksum(sentence: &Sentence) -> bool {
    matches!(sentence.field(0), "!PDGY" | "$PDGY")
}

/// A `$MXPGN` that is cut short. Read backwards, its bytes would all be out of place.
pub fn is_part_of_frame(sentence: &Sentence) -> bool {
    sentence.field(0) == "$MXPGN" && sentence.field(3).len() < 2 * FRAME_LENGTH
}

/// `Ok(None)` for a sentence that is no gateway's.
pub fn read_sentence(sentence: &Sentence) -> Result<Option<Packet>, Unusable> {
    let packet = match sentence.field(0) {
        "$PCDIN" => seasmart(sentence),
        "$MXPGN" => miniplex(sentence),
        "!PDGY" => ikonvert(sentence),
        _ => return Ok(None),
    };
    packet.map(Some).ok_or(MALFORMED)
}

/// For a line that is no sentence.
pub fn read_text(text: &str) -> Result<Packet, Unusable> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let fields: Vec<&str> = text.split(',').map(str::trim).collect();
    match (&words[..], &fields[..]) {
        ([time, "R" | "T", identifier, bytes @ ..], _) if time.contains(':') => {
            yacht_devices(identifier, bytes).ok_or(MALFORMED)
        }
        ([time, addresses, pgn, data], _) if is_actisense_time(time) => {
            actisense(addresses, pgn, data).ok_or(MALFORMED)
        }
        (_, [_time, _priority, pgn, source, _destination, length, bytes @ ..]) => {
            canboat(pgn, source, length, bytes).ok_or(BadLine::Noise.into())
        }
        _ => Err(BadLine::Noise.into()),
    }
}

/// `$PCDIN,PGN,time,source,data`.
fn seasmart(sentence: &Sentence) -> Option<Packet> {
    Some(Packet {
        pgn: hex_number(sentence.field(1))?,
        source: hex_number(sentence.field(3))?.try_into().ok()?,
        data: hex_bytes(sentence.field(4))?,
        form: Form::Message,
    })
}

/// `$MXPGN,PGN,attributes,data`. The attributes end in the source.
fn miniplex(sentence: &Sentence) -> Option<Packet> {
    let data = hex_bytes(sentence.field(3))?;
    Some(Packet {
        pgn: hex_number(sentence.field(1))?,
        source: hex_number(sentence.field(2))? as u8,
        form: Form::FrameInEitherOrder,
        data,
    })
}

/// `!PDGY,PGN,priority,source,destination,time,base64`.
fn ikonvert(sentence: &Sentence) -> Option<Packet> {
    let data = STANDARD_NO_PAD.decode(sentence.field(6).trim_end_matches('=')).ok()?;
    if data.is_empty() {
        return None;
    }
    Some(Packet {
        pgn: sentence.field(1).parse().ok()?,
        source: sentence.field(3).parse().ok()?,
        data,
        form: Form::Message,
    })
}

/// `hh:mm:ss.mmm R identifier byte byte ...`.
fn yacht_devices(identifier: &str, bytes: &[&str]) -> Option<Packet> {
    if identifier.len() != 8 || bytes.len() > FRAME_LENGTH {
        return None;
    }
    let identifier = hex_number(identifier)?;
    Some(Packet {
        // In an addressed message the low byte is the destination, but none of ours is addressed.
        pgn: identifier >> 8 & 0x3_FFFF,
        source: identifier as u8,
        data: separate_bytes(bytes)?,
        form: Form::Frame,
    })
}

fn is_actisense_time(word: &str) -> bool {
    word.strip_prefix('A').is_some_and(|time| time.parse::<f64>().is_ok())
}

/// `Ahhmmss.mmm SSDDP PGN data`: source, destination and priority.
fn actisense(addresses: &str, pgn: &str, data: &str) -> Option<Packet> {
    Some(Packet {
        pgn: hex_number(pgn)?,
        source: (hex_number(addresses)? >> 12).try_into().ok()?,
        data: hex_bytes(data)?,
        form: Form::Message,
    })
}

/// `time,priority,PGN,source,destination,length,byte,byte,...`, of a frame or a whole message.
fn canboat(pgn: &str, source: &str, length: &str, bytes: &[&str]) -> Option<Packet> {
    let data = separate_bytes(bytes.get(..length.parse().ok()?)?)?;
    Some(Packet {
        pgn: pgn.parse().ok()?,
        source: source.parse().ok()?,
        form: if data.len() > FRAME_LENGTH {
            Form::Message
        } else {
            Form::Frame
        },
        data,
    })
}

fn hex_number(text: &str) -> Option<u32> {
    u32::from_str_radix(text, 16).ok()
}

fn hex_bytes(text: &str) -> Option<Vec<u8>> {
    let byte = |pair: &[u8]| match *pair {
        [high, low] => Some((char::from(high).to_digit(16)? << 4 | char::from(low).to_digit(16)?) as u8),
        _ => None,
    };
    if text.is_empty() {
        return None;
    }
    text.as_bytes().chunks(2).map(byte).collect()
}

fn separate_bytes(words: &[&str]) -> Option<Vec<u8>> {
    if words.iter().any(|word| word.len() != 2) {
        return None;
    }
    hex_bytes(&words.concat())
}
