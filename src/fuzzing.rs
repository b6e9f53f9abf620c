//! What the targets in `fuzz/` need beyond the public library. None of it is promised.

use std::{
    io::{self, Cursor, Read, Write},
    time::Duration,
};

use crate::{
    dsc::{Call, Extra, Frequency, Position, Sequence, framing},
    instruments::{self, Checksum, Known, LineReader, Origin, Reading, Splitter},
    links::{Link, Stream},
    modem::{self, Signal},
    radio::{KeyInput, RigLink, rig},
};

/// VHF audio of any symbols, legal or not, with the bits at `flips` inverted.
pub fn frame_audio(symbols: &[u8], flips: &[usize], sample_rate: u32) -> Vec<f32> {
    let mut bits = framing::bits(20, &framing::slots(symbols, None));
    for flip in flips {
        let place = flip % bits.len();
        bits[place] = !bits[place];
    }
    modem::modulate(Signal::Vhf, &bits, sample_rate)
}

/// Reads every field of the expansion, if there is one.
pub fn read_expansion(sequence: &Sequence) {
    if let Some(expansion) = &sequence.expansion {
        Extra::read(expansion);
    }
}

/// Whether each sentence that reports the call to a plotter reads back as one good line.
pub fn reports_cleanly(call: &Call) -> bool {
    instruments::report(call).iter().all(|sentence| {
        let lines = Splitter::default().feed(format!("{sentence}\r\n").as_bytes());
        matches!(lines[..], [Ok(_)])
    })
}

/// Reads the bytes as an input does, NMEA 0183 and 2000 alike, and gives the positions and the calls among them.
pub fn read_sentences(bytes: &[u8]) -> (Vec<Position>, Vec<Sequence>) {
    let mut reader = LineReader::default();
    let origin = Origin {
        checksum: Checksum::Optional,
        ..Origin::default()
    };
    let known = Known {
        own: "200000001".parse().ok(),
        nature_of: &|_| None,
        can_be_cancelled: &|_, _| true,
    };
    let mut positions = Vec::new();
    let mut calls = Vec::new();
    let mut now = Duration::ZERO;
    for line in Splitter::default().lines(bytes) {
        now += Duration::from_millis(50);
        let reading = reader.read(now, &origin, &line, known);
        reader.count(now, &origin, &line, reading.as_ref().err().copied());
        reader.poll(now);
        match reading {
            Ok(Some(Reading::Fix(fix))) => positions.push(fix.position),
            Ok(Some(Reading::Call(call, _))) => calls.push(Sequence::new(call.symbols, None)),
            Ok(Some(Reading::BusCall(call))) => calls.push(call.sequence),
            Ok(Some(Reading::Expansion(expansion, _))) => drop(Extra::read(&expansion.symbols)),
            _ => {}
        }
    }
    (positions, calls)
}

/// Works each rig protocol against a radio that gives these replies: `sentences` for the two that
/// speak NMEA 0183, and `lines` for `rigctld`.
pub fn work_rigs(sentences: &[u8], lines: &[u8]) -> io::Result<()> {
    let dial = rig::Dial::new(Frequency::Hz(2_187_500).into(), 1700)?;
    // It only selects the protocol, and is never opened.
    let link = || Link::Tcp(String::new());
    for (kind, replies) in [
        (RigLink::Icom(link()), sentences),
        (RigLink::Fsi(link()), sentences),
        (RigLink::Rigctld(link()), lines),
    ] {
        let stream = Box::new(ScriptedRadio(Cursor::new(replies.to_vec())));
        let mut rig = rig::new(&kind, stream, None, KeyInput::Auto);
        if rig.start().is_ok() {
            // Errors are expected. Only a panic or a hang is a finding.
            rig.verify(dial).ok();
            rig.tune(dial).ok();
            rig.is_keyed().ok();
            rig.key(true).ok();
            rig.makes_power().ok();
            rig.step(dial).ok();
        }
    }
    Ok(())
}

/// A radio that says these bytes a line at a time, whatever it is asked.
struct ScriptedRadio(Cursor<Vec<u8>>);

impl Read for ScriptedRadio {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let rest = &self.0.get_ref()[self.0.position() as usize..];
        let line = rest
            .iter()
            .position(|&byte| byte == b'\n')
            .map_or(rest.len(), |end| end + 1)
            .min(buffer.len());
        self.0.read(&mut buffer[..line])
    }
}

impl Write for ScriptedRadio {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Stream for ScriptedRadio {}
