//! What each fuzz target does. `watchkeeper::fuzzing` reaches the parsers that are not public.

use watchkeeper::{
    dsc::{Call, Frequency, Sendable, Sequence, Symbol},
    fuzzing,
    modem::{Receiver, Signal},
};

const SAMPLE_RATE: u32 = 9600;

/// A byte is a symbol, or above 127 a damaged one. 255 begins the expansion.
pub fn symbols(bytes: &[u8]) {
    let symbol = |&byte: &u8| -> Symbol { if byte < 128 { Some(byte) } else { None } };
    let mut parts = bytes
        .splitn(2, |&byte| byte == 255)
        .map(|part| part.iter().map(symbol).collect());
    let call = parts.next().unwrap_or_default();
    read(&Sequence::new(call, parts.next()));
}

/// Whatever can be read can be reported, and whatever may be sent reads back as itself.
fn read(sequence: &Sequence) {
    fuzzing::read_expansion(sequence);
    let Ok(call) = Call::read(sequence) else { return };
    assert!(fuzzing::reports_cleanly(&call));
    for on in [Frequency::CHANNEL_70, Frequency::Hz(2_187_500)] {
        if let Ok(sendable) = Sendable::new(call.clone(), on) {
            let read_back = Call::read(sendable.sequence()).unwrap();
            assert_eq!(Sendable::new(read_back, on).unwrap().sequence(), sendable.sequence());
        }
    }
}

/// A frame of any symbols is sent as audio. Each pair of bytes after a 255 names a bit to invert.
pub fn frames(bytes: &[u8]) {
    let mut parts = bytes.splitn(2, |&byte| byte == 255);
    let sent: Vec<u8> = parts
        .next()
        .unwrap_or_default()
        .iter()
        .take(45)
        .map(|byte| byte & 127)
        .collect();
    let pairs = parts.next().unwrap_or_default().chunks_exact(2);
    let flips: Vec<usize> = pairs
        .map(|pair| u16::from_le_bytes([pair[0], pair[1]]).into())
        .collect();
    let audio = fuzzing::frame_audio(&sent, &flips, SAMPLE_RATE);
    let mut receiver = Receiver::new(Signal::Vhf, SAMPLE_RATE).unwrap();
    for call in [receiver.feed(&audio), receiver.finish()].concat() {
        assert_eq!(call.valid, call.sequence.symbols.iter().all(Option::is_some));
        read(&call.sequence);
    }
}

/// Each line is tried as it is and with a right checksum, which chance would seldom find.
fn with_checksums(bytes: &[u8]) -> Vec<u8> {
    let checked = |line: &[u8]| {
        let sum = line.iter().skip(1).fold(0, |sum, byte| sum ^ byte);
        [line, b"\n", line, format!("*{sum:02X}\r\n").as_bytes()].concat()
    };
    bytes.split(|&byte| byte == b'\n').flat_map(checked).collect()
}

pub fn sentences(bytes: &[u8]) {
    read_lines(&with_checksums(bytes));
}

fn read_lines(bytes: &[u8]) {
    let (positions, calls) = fuzzing::read_sentences(bytes);
    for position in positions {
        assert!(position.lat().abs() <= 90.0 && position.lon().abs() <= 180.0);
    }
    for call in calls {
        read(&call);
    }
}

/// Each part between two 0xFE bytes is an NMEA 2000 message, and then its frames. Its first byte picks the PGN.
pub fn nmea2000(bytes: &[u8]) {
    const PGNS: [u32; 7] = [129_025, 129_026, 129_029, 129_038, 129_039, 129_802, 129_808];
    let hex = |bytes: &[u8], gap: &str| -> String { bytes.iter().map(|byte| format!("{gap}{byte:02X}")).collect() };
    let mut lines = String::new();
    for (&pick, data) in bytes.split(|&byte| byte == 0xFE).filter_map(<[u8]>::split_first) {
        let (pgn, source) = (PGNS[usize::from(pick) % PGNS.len()], pick >> 6);
        lines += &format!("A000000.000 {source:02X}FF3 {pgn:05X} {}\n", hex(data, ""));
        for frame in data.chunks(8) {
            lines += &format!(
                "00:00:00.000 R {:08X}{}\n",
                pgn << 8 | u32::from(source),
                hex(frame, " ")
            );
            lines += &format!("$MXPGN,{pgn:06X},38{source:02X},{}\n", hex(frame, ""));
        }
    }
    read_lines(lines.as_bytes());
}

pub fn rig_replies(bytes: &[u8]) {
    fuzzing::work_rigs(&with_checksums(bytes), bytes).unwrap();
}
