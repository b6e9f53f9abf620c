//! Putting a fast packet together from its frames.
//!
//! A frame begins with a sequence number, in three bits, and its own number, in five. Frame 0 then
//! has the length and six bytes, and each later one seven.

use std::{net::SocketAddr, ops::Range, time::Duration};

use super::packet::{ByteOrder, DSC_CALL, FRAME_LENGTH};
use crate::instruments::Unusable;

/// After its latest frame. On the bus they follow within milliseconds, but a gateway's link may stall.
const TIMEOUT: Duration = Duration::from_secs(2);
/// For one input: one from each address that a bus can have, at under 400 bytes each.
const MAX_UNFINISHED: usize = 256;
/// A packet that so many others have overtaken has lost its remaining frames, and its sequence number
/// will soon be used again. That takes seven, of which some may be lost. One or two may be interleaving.
const DEAD_WHEN_OVERTAKEN_BY: u32 = 3;
const IN_FIRST_FRAME: usize = 6;
const IN_LATER_FRAMES: usize = 7;
const LONGEST: usize = IN_FIRST_FRAME + 31 * IN_LATER_FRAMES;

/// With the sequence number, this tells interleaved packets apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Key {
    /// The gateway, on a link that several can send on.
    pub sender: Option<SocketAddr>,
    pub source: u8,
    pub pgn: u32,
    /// For a frame that is being tried both ways round.
    pub tried_as: Option<ByteOrder>,
}

impl Key {
    /// A program may send each datagram from a new port.
    fn is_same_but_for_port(self, other: Self) -> bool {
        let sender = other.sender;
        self.sender.map(|it| it.ip()) == sender.map(|it| it.ip()) && other == Self { sender, ..self }
    }
}

struct Unfinished {
    key: Key,
    sequence: u8,
    data: Vec<u8>,
    /// A bit for each frame that is still to come.
    missing: u32,
    latest_frame: Vec<u8>,
    latest_at: Duration,
    others: Others,
}

/// The other packets of the same source and PGN since a packet's latest frame, with a bit for each
/// sequence number.
#[derive(Default)]
struct Others {
    /// Since the last one that overtook it ended.
    begun: u8,
    /// Those that began and ended, one after another, or that came without their beginning.
    overtaken_by: u8,
}

#[derive(Clone, Copy)]
enum Progress {
    Begins,
    Ends,
    LacksBeginning,
}

#[derive(Default)]
pub struct FastPackets {
    unfinished: Vec<Unfinished>,
    /// The packets that were given up on, for the caller to count and clear.
    pub dropped: Vec<Key>,
}

impl FastPackets {
    /// The message, once this frame completes it.
    pub fn take(&mut self, now: Duration, key: Key, frame: &[u8]) -> Result<Option<Vec<u8>>, Unusable> {
        self.expire(now);
        let (&head, bytes) = frame.split_first().ok_or(Unusable::Field("frame"))?;
        let (sequence, number) = (head >> 5, usize::from(head & 31));
        let index = self.find(key, sequence, number);
        if let Some(index) = index
            && number > 0
            && self.unfinished[index].latest_frame == frame
        {
            // CAN can deliver a frame twice.
            return Ok(None);
        }
        if let Some(index) = index
            && number > 0
            && bytes.len() < self.unfinished[index].span(number).len()
        {
            // Its line was cut, and may yet come whole.
            return Err(Unusable::Field("frame"));
        }
        let earlier = index.map(|index| self.unfinished.swap_remove(index));
        let (mut packet, bytes) = if number == 0 {
            self.dropped.extend(earlier.map(|earlier| earlier.key));
            self.note_progress(key, sequence, Progress::Begins);
            let (&length, bytes) = bytes.split_first().ok_or(Unusable::Field("length"))?;
            (Unfinished::new(key, sequence, length.into())?, bytes)
        } else if let Some(earlier) = earlier {
            (earlier, bytes)
        } else {
            self.note_progress(key, sequence, Progress::LacksBeginning);
            return Err(Unusable::Field("first frame"));
        };
        let span = packet.span(number);
        // A number that has come already is another packet's, and the two must not be mixed.
        if packet.missing & 1 << number == 0 || bytes.len() < span.len() || frame.len() > FRAME_LENGTH {
            self.dropped.push(packet.key);
            return Err(Unusable::Field("frame"));
        }
        if span.end == packet.data.len() {
            self.note_progress(key, sequence, Progress::Ends);
        }
        packet.data[span.clone()].copy_from_slice(&bytes[..span.len()]);
        packet.missing &= !(1 << number);
        if packet.missing == 0 {
            return Ok(Some(packet.data));
        }
        packet.latest_frame = frame.to_vec();
        packet.latest_at = now;
        packet.others = Others::default();
        self.make_room();
        self.unfinished.push(packet);
        Ok(None)
    }

    fn find(&self, key: Key, sequence: u8, number: usize) -> Option<usize> {
        let exact = |packet: &Unfinished| packet.key == key && packet.sequence == sequence;
        // A program may send each datagram from a new port.
        let from_same_host = |packet: &Unfinished| {
            packet.key.is_same_but_for_port(key)
                && packet.sequence == sequence
                && packet.missing.trailing_zeros() as usize == number
        };
        let packets = || self.unfinished.iter();
        packets().position(exact).or_else(|| packets().position(from_same_host))
    }

    /// Drops the packets that this one shows to be dead, before they can take a later one's frames.
    fn note_progress(&mut self, key: Key, sequence: u8, progress: Progress) {
        let bit = 1 << sequence;
        for packet in &mut self.unfinished {
            if packet.sequence == sequence || !packet.key.is_same_but_for_port(key) {
                continue;
            }
            let others = &mut packet.others;
            match progress {
                Progress::Begins => others.begun |= bit,
                Progress::Ends if others.begun & bit == 0 => {}
                Progress::Ends | Progress::LacksBeginning => {
                    others.begun = 0;
                    others.overtaken_by |= bit;
                }
            }
        }
        let is_dead = |packet: &mut Unfinished| packet.others.overtaken_by.count_ones() >= DEAD_WHEN_OVERTAKEN_BY;
        let dead = self.unfinished.extract_if(.., is_dead);
        self.dropped.extend(dead.map(|packet| packet.key));
    }

    /// A call is the last to go, and one that is under way goes after one that has only begun.
    fn make_room(&mut self) {
        if self.unfinished.len() < MAX_UNFINISHED {
            return;
        }
        let worth = |packet: &Unfinished| (packet.key.pgn == DSC_CALL, packet.missing & 2 == 0, packet.latest_at);
        let least = (0..self.unfinished.len()).min_by_key(|&index| worth(&self.unfinished[index]));
        self.dropped
            .extend(least.map(|index| self.unfinished.swap_remove(index).key));
    }

    pub fn expire(&mut self, now: Duration) {
        let expired = self
            .unfinished
            .extract_if(.., |packet| now >= packet.latest_at + TIMEOUT);
        self.dropped.extend(expired.map(|packet| packet.key));
    }

    pub fn deadline(&self) -> Option<Duration> {
        self.unfinished.iter().map(|packet| packet.latest_at + TIMEOUT).min()
    }
}

impl Unfinished {
    fn new(key: Key, sequence: u8, length: usize) -> Result<Self, Unusable> {
        // None of our messages fits in its first frame.
        if !(IN_FIRST_FRAME + 1..=LONGEST).contains(&length) {
            return Err(Unusable::Field("length"));
        }
        let last = (length - IN_FIRST_FRAME).div_ceil(IN_LATER_FRAMES);
        Ok(Self {
            key,
            sequence,
            data: vec![0; length],
            missing: u32::MAX >> (31 - last),
            latest_frame: Vec::new(),
            latest_at: Duration::ZERO,
            others: Others::default(),
        })
    }

    /// Where a frame's bytes go.
    fn span(&self, number: usize) -> Range<usize> {
        let end_of = |number: usize| self.data.len().min(IN_FIRST_FRAME + number * IN_LATER_FRAMES);
        number.checked_sub(1).map_or(0, end_of)..end_of(number)
    }
}
