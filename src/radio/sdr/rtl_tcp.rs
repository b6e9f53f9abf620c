//! The rtl_tcp protocol: a greeting, then endless I and Q one way and unacknowledged commands the other.

use std::time::{Duration, Instant};

use super::{
    source::{DirectSampling, Sdr},
    span::Span,
};
use crate::{
    links::{Stream, is_quiet},
    worker::Stop,
};

/// A dongle delivers eight times a second, so one that is still for this long has gone.
const STALL_TIMEOUT: Duration = Duration::from_secs(3);
/// rtl_tcp takes up to 5 s to let its last client go, and a connection that gave up meanwhile is one more.
const GREETING_TIMEOUT: Duration = Duration::from_secs(8);
/// 32 ms at 1.024 MS/s: often enough for channel access, which works in tenths of a second.
const BLOCK_BYTES: usize = 1 << 16;
/// Midway between 0 and 255.
const ZERO: f32 = 127.5;

const MAGIC: &[u8] = b"RTL0";
/// The one tuner that is sold with a converter for MF and HF.
const TUNER_R828D: u32 = 6;
/// The R820T's lower limit, which is the lowest of the common tuners.
const LOWEST_TUNED_HZ: u32 = 24_000_000;
/// Real tuners have up to 29.
const MAX_GAIN_STEPS: u32 = 256;

#[derive(Clone, Copy)]
enum Command {
    Centre = 1,
    SampleRate = 2,
    ManualGain = 3,
    GainTenths = 4,
    DirectSampling = 9,
    GainStep = 13,
}

pub struct RtlTcp {
    stream: Box<dyn Stream>,
    tuner: u32,
    gain_steps: u32,
    bytes: Vec<u8>,
    /// 1 if the last read ended between an I and its Q.
    left_over: usize,
    has_backlog: bool,
    last_read: Instant,
    /// When the samples last differed from each other.
    last_signal: Instant,
}

impl RtlTcp {
    /// Nothing is sent until the server has shown what it is.
    pub fn connect(sdr: &Sdr, stop: &Stop) -> Result<Self, String> {
        let mut server = Self {
            stream: sdr.link().open_for_input().map_err(|error| error.to_string())?,
            tuner: 0,
            gain_steps: 0,
            bytes: vec![0; BLOCK_BYTES],
            left_over: 0,
            has_backlog: false,
            last_read: Instant::now(),
            last_signal: Instant::now(),
        };
        let mut greeting = [[0; 4]; 3];
        let mut filled = 0;
        while let Some(rest @ [_, ..]) = greeting.as_flattened_mut().get_mut(filled..) {
            if stop.is_set() || server.last_read.elapsed() > GREETING_TIMEOUT {
                return Err("it sends no rtl_tcp greeting: it is another kind of server, or in use".to_owned());
            }
            filled += read(server.stream.as_mut(), rest)?;
            let so_far = &greeting.as_flattened()[..filled];
            if so_far.iter().zip(MAGIC).any(|(theirs, ours)| theirs != ours) {
                return Err(format!(
                    "it does not speak rtl_tcp, but began \"{}\"",
                    so_far.escape_ascii()
                ));
            }
        }
        server.tuner = u32::from_be_bytes(greeting[1]);
        server.gain_steps = u32::from_be_bytes(greeting[2]).min(MAX_GAIN_STEPS);
        server.last_read = Instant::now();
        server.last_signal = Instant::now();
        Ok(server)
    }

    /// A server keeps what its last client set, so even the usual values are sent.
    pub fn tune(&mut self, span: &Span, direct_sampling: DirectSampling) -> Result<(), String> {
        let branch = match direct_sampling {
            DirectSampling::Auto if span.centre_hz < LOWEST_TUNED_HZ && self.tuner != TUNER_R828D => 2,
            DirectSampling::Auto | DirectSampling::Off => 0,
            DirectSampling::I => 1,
            DirectSampling::Q => 2,
        };
        self.send(Command::DirectSampling, branch)?;
        self.send(Command::SampleRate, span.sample_rate)?;
        self.send(Command::Centre, span.centre_hz)
    }

    pub fn gain_steps(&self) -> u32 {
        self.gain_steps
    }

    pub fn set_gain_step(&mut self, step: u32) -> Result<(), String> {
        self.send(Command::ManualGain, 1)?;
        self.send(Command::GainStep, step)
    }

    /// `None` leaves it to the tuner.
    pub fn set_gain_db(&mut self, gain: Option<f32>) -> Result<(), String> {
        let Some(gain) = gain else {
            return self.send(Command::ManualGain, 0);
        };
        self.send(Command::ManualGain, 1)?;
        self.send(Command::GainTenths, ((gain * 10.0).round() as i32).cast_unsigned())
    }

    /// Replaces `samples` with those that come within a moment, which may be none. Full scale is 1.
    pub fn read(&mut self, samples: &mut Vec<[f32; 2]>) -> Result<(), String> {
        samples.clear();
        let count = read(self.stream.as_mut(), &mut self.bytes[self.left_over..])?;
        if count > 0 {
            self.last_read = Instant::now();
        } else if self.last_read.elapsed() > STALL_TIMEOUT {
            return Err("it has stopped delivering samples".to_owned());
        }
        let filled = self.left_over + count;
        let (pairs, odd) = self.bytes[..filled].as_chunks::<2>();
        if pairs.iter().any(|pair| *pair != pairs[0]) {
            self.last_signal = Instant::now();
        } else if self.last_read > self.last_signal + STALL_TIMEOUT {
            return Err("it sends no signal, not even noise".to_owned());
        }
        samples.extend(
            pairs
                .iter()
                .map(|&[i, q]| [(i as f32 - ZERO) / ZERO, (q as f32 - ZERO) / ZERO]),
        );
        self.has_backlog = filled == BLOCK_BYTES;
        self.left_over = odd.len();
        self.bytes.copy_within(filled - self.left_over..filled, 0);
        Ok(())
    }

    /// Whether there was any signal or noise in the last samples.
    pub fn has_signal(&self) -> bool {
        self.last_signal >= self.last_read
    }

    /// Whether more samples were probably waiting after the last read.
    pub fn has_backlog(&self) -> bool {
        self.has_backlog
    }

    fn send(&mut self, command: Command, value: u32) -> Result<(), String> {
        let [a, b, c, d] = value.to_be_bytes();
        self.stream
            .write_all(&[command as u8, a, b, c, d])
            .map_err(|error| format!("it takes no commands: {error}"))
    }
}

/// 0 if nothing came in time.
fn read(stream: &mut dyn Stream, buffer: &mut [u8]) -> Result<usize, String> {
    match stream.read(buffer) {
        Ok(0) => Err("it closed the connection".to_owned()),
        Ok(count) => Ok(count),
        Err(error) if is_quiet(&error) => Ok(0),
        Err(error) => Err(error.to_string()),
    }
}
