//! Putting a fast packet together from its frames.
//!
//! A frame begins with a sequence number, in three bits, and its own number, in five. Frame 0 then
//! has the length and six bytes, and each later one seven.

use std::{net::SocketAddr, time::Duration};

use super::packet::{ByteOrder, DSC_CALL, FRAME_LENGTH};
use crate::instruments::Unusable;

/// After its latest frame. On the bus they follow within milliseconds, but a gateway's link may stall.
const TIMEOUT: Duration = Duration::from_secs(2);
/// For one input: one from each address that a bus can have, at under 400 bytes each.
const MAX_UNFINISHED: usize = 256;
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

struct Unfinished {
    key: Key,
    sequence: u8,
    data: Vec<u8>,
    /// A bit for each frame that is still to come.
    missing: u32,
    latest_frame: Vec<u8>,
    latest_at: Duration,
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
        let earlier = index.map(|index| self.unfinished.swap_remove(index));
        let (mut packet, start, bytes) = if number == 0 {
            self.dropped.extend(earlier.map(|earlier| earlier.key));
            let (&length, bytes) = bytes.split_first().ok_or(Unusable::Field("length"))?;
            (Unfinished::new(key, sequence, length.into())?, 0, bytes)
        } else {
            let start = IN_FIRST_FRAME + (number - 1) * IN_LATER_FRAMES;
            (earlier.ok_or(Unusable::Field("first frame"))?, start, bytes)
        };
        let room = if number == 0 { IN_FIRST_FRAME } else { IN_LATER_FRAMES };
        let wanted = packet.data.len().saturating_sub(start).min(room);
        // A number that has come already is another packet's, and the two must not be mixed.
        if packet.missing & 1 << number == 0 || bytes.len() < wanted || frame.len() > FRAME_LENGTH {
            self.dropped.push(packet.key);
            return Err(Unusable::Field("frame"));
        }
        packet.data[start..start + wanted].copy_from_slice(&bytes[..wanted]);
        packet.missing &= !(1 << number);
        if packet.missing == 0 {
            return Ok(Some(packet.data));
        }
        packet.latest_frame = frame.to_vec();
        packet.latest_at = now;
        self.make_room();
        self.unfinished.push(packet);
        Ok(None)
    }

    fn find(&self, key: Key, sequence: u8, number: usize) -> Option<usize> {
        let exact = |packet: &Unfinished| packet.key == key && packet.sequence == sequence;
        // A program may send each datagram from a new port.
        let from_same_host = |packet: &Unfinished| {
            let sender = packet.key.sender;
            sender.map(|it| it.ip()) == key.sender.map(|it| it.ip())
                && (packet.key, packet.sequence) == (Key { sender, ..key }, sequence)
                && packet.missing.trailing_zeros() as usize == number
        };
        let packets = || self.unfinished.iter();
        packets().position(exact).or_else(|| packets().position(from_same_host))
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
        })
    }
}
