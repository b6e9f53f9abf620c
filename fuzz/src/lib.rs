//! What each fuzz target does. The parsers are private to Watchkeeper, so their sources are
//! compiled in here, which also spares building the window.

#![allow(dead_code, unused_imports)]

#[path = "../../src/dsc/mod.rs"]
mod dsc;
#[path = "../../src/modem/mod.rs"]
mod modem;
#[path = "../../src/sentences/mod.rs"]
mod sentences;

#[path = "../../src/radio"]
mod radio {
    pub mod rig;

    pub enum RigLink {
        Icom(()),
        Fsi(()),
        Rigctld(()),
    }

    pub mod link {
        pub trait Stream: std::io::Read + std::io::Write + Send {}

        pub fn is_quiet(_: &std::io::Error) -> bool {
            false
        }
    }
}

use std::io::{self, Cursor, Read, Write};

use dsc::{Call, Extra, Frequency, Sendable, Sequence, framing};
use modem::{Receiver, Signal};
use radio::{RigLink, rig};
use sentences::{Assembler, Meaning, Sentence, Splitter};

/// A byte is a symbol, or above 127 a damaged one. 255 begins the expansion.
pub fn symbols(bytes: &[u8]) {
    let mut parts = bytes.splitn(2, |&byte| byte == 255);
    let mut part = || parts.next().map(|part| part.iter().map(|&byte| (byte < 128).then_some(byte)).collect());
    read(&Sequence { symbols: part().unwrap_or_default(), expansion: part() });
}

/// Whatever can be read can be reported, and whatever may be sent reads back as itself.
fn read(sequence: &Sequence) {
    sequence.expansion.as_deref().map(Extra::read);
    let Ok(call) = Call::read(sequence) else { return };
    for sentence in sentences::report(&call) {
        assert!(matches!(Splitter::default().feed(format!("{sentence}\r\n").as_bytes())[..], [Ok(_)]));
    }
    for on in [Frequency::CHANNEL_70, Frequency::Hz(2_187_500)] {
        if let Ok(sendable) = Sendable::new(call.clone(), on) {
            assert_eq!(Call::read(sendable.sequence()).unwrap().sequence(), call.sequence());
        }
    }
}

/// A frame of any symbols is sent as audio, with the bits that follow a 255 turned over.
pub fn frames(bytes: &[u8]) {
    let mut parts = bytes.splitn(2, |&byte| byte == 255);
    let sent: Vec<u8> = parts.next().unwrap_or_default().iter().take(45).map(|byte| byte & 127).collect();
    let mut bits = framing::bits(20, &framing::slots(&sent, None));
    for pair in parts.next().unwrap_or_default().chunks_exact(2) {
        let place = usize::from(u16::from_le_bytes([pair[0], pair[1]])) % bits.len();
        bits[place] ^= true;
    }
    let mut receiver = Receiver::new(Signal::Vhf, 9600);
    let calls = [receiver.feed(&modem::modulate(Signal::Vhf, &bits, 9600)), receiver.finish()].concat();
    for call in calls {
        assert_eq!(call.valid, call.sequence.is_whole());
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
    let mut ais = Assembler::default();
    for sentence in Splitter::default().feed(&with_checksums(bytes)).into_iter().flatten() {
        match sentence.meaning("200000001".parse().ok()) {
            Ok(Meaning::Fix(position, ..)) => assert!(position.lat().abs() <= 90.0 && position.lon().abs() <= 180.0),
            Ok(Meaning::Call(call)) => read(&Sequence { symbols: call.symbols, expansion: None }),
            Ok(Meaning::Expansion(expansion)) => drop(Extra::read(&expansion.symbols)),
            Ok(Meaning::Ais(fragment)) => drop(ais.take(fragment)),
            _ => {}
        }
    }
}

/// A radio that says these bytes a line at a time, whatever it is asked.
struct Babble(Cursor<Vec<u8>>);

impl Read for Babble {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let rest = &self.0.get_ref()[self.0.position() as usize..];
        let line = rest.iter().position(|&byte| byte == b'\n').map_or(rest.len(), |end| end + 1).min(buffer.len());
        self.0.read(&mut buffer[..line])
    }
}

impl Write for Babble {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl radio::link::Stream for Babble {}

pub fn rig_replies(bytes: &[u8]) {
    let dial = rig::Dial::new(Frequency::Hz(2_187_500).into(), 1700).unwrap();
    for (kind, said) in [
        (RigLink::Icom(()), with_checksums(bytes)),
        (RigLink::Fsi(()), with_checksums(bytes)),
        (RigLink::Rigctld(()), bytes.to_vec()),
    ] {
        if let Ok(mut rig) = rig::connect(&kind, Box::new(Babble(Cursor::new(said))), None) {
            let _ = (rig.verify(dial), rig.tune(dial), rig.is_keyed(), rig.key(true), rig.step(dial));
        }
    }
}
