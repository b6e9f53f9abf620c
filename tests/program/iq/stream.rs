//! I and Q, and the files that hold it, made from ITU-R M.493-16 without the program's own code.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::modem::signals::{Dice, bits};

pub const CHANNEL_70: f64 = 156_525_000.0;
const AMPLITUDE: f64 = 0.2;
const NOISE: f64 = 0.02;
const DOTS: usize = 20;

pub struct Stream {
    pub centre: f64,
    pub rate: u32,
    pub samples: Vec<Complex64>,
}

impl Stream {
    /// Noise alone.
    pub fn new(centre: f64, rate: u32, seconds: f64) -> Self {
        let mut dice = Dice::new(14);
        let count = (seconds * f64::from(rate)) as usize;
        let samples = (0..count).map(|_| dice.normal() * NOISE).collect();
        Self { centre, rate, samples }
    }

    /// Adds a call whose phasing begins at this time. A one is the lower tone (Annex 1 § 1.3, § 1.4).
    pub fn with(mut self, hz: f64, seconds: f64, call: &[u8]) -> Self {
        let (is_vhf, rate) = (hz > 30e6, f64::from(self.rate));
        let baud = if is_vhf { 1200.0 } else { 100.0 };
        let bits = bits(DOTS, call);
        let first = ((seconds - DOTS as f64 / baud) * rate) as usize;
        let (mut carrier, mut tone) = (0.3, 0.0);
        for (index, sample) in self.samples[first..].iter_mut().enumerate() {
            let Some(&bit) = bits.get((index as f64 * baud / rate) as usize) else {
                break;
            };
            let side = if bit { -1.0 } else { 1.0 };
            carrier += TAU * (hz - self.centre) / rate;
            tone += TAU * if is_vhf { 1700.0 + 400.0 * side } else { 85.0 * side } / rate;
            let phase = carrier + if is_vhf { 2.0 * tone.sin() } else { tone };
            *sample += Complex64::from_polar(AMPLITUDE, phase);
        }
        self
    }

    /// By SigMF's name for the type, with `ci24_le` added.
    pub fn bytes(&self, datatype: &str) -> Vec<u8> {
        let (kind, order) = datatype.split_once('_').unwrap_or((datatype, "le"));
        let bits: usize = kind[2..].parse().unwrap();
        let half = 2f64.powi(bits as i32 - 1);
        let mut bytes = Vec::new();
        for value in self.samples.iter().flat_map(|sample| [sample.re, sample.im]) {
            let word = match &kind[..2] {
                "cf" if bits == 32 => (value as f32).to_bits().into(),
                "cf" => value.to_bits(),
                "cu" => (value * half + half) as u64,
                _ => (value * half).round() as i64 as u64,
            };
            let word = &mut word.to_le_bytes()[..bits / 8];
            if order == "be" {
                word.reverse();
            }
            bytes.extend(&*word);
        }
        bytes
    }

    /// A WAV file, with these chunks after its `fmt `.
    pub fn wav(&self, datatype: &str, chunks: &[Vec<u8>]) -> Vec<u8> {
        let bits: u16 = datatype[2..].trim_end_matches("_le").parse().unwrap();
        let tag: u16 = if datatype.starts_with("cf") { 3 } else { 1 };
        let format = [
            &tag.to_le_bytes()[..],
            &2_u16.to_le_bytes(),
            &self.rate.to_le_bytes(),
            &(self.rate * u32::from(bits / 4)).to_le_bytes(),
            &(bits / 4).to_le_bytes(),
            &bits.to_le_bytes(),
        ];
        let body = [b"WAVE".to_vec(), chunk(b"fmt ", &format.concat()), chunks.concat()];
        chunk(b"RIFF", &body.concat())
    }

    pub fn plain_wav(&self, datatype: &str) -> Vec<u8> {
        self.wav(datatype, &[chunk(b"data", &self.bytes(datatype))])
    }

    /// With the centre in an `auxi` chunk, after two times.
    pub fn auxi_wav(&self, datatype: &str) -> Vec<u8> {
        let auxi = [&[0; 32][..], &(self.centre as u32).to_le_bytes(), &[0; 128]].concat();
        let chunks = [
            chunk(b"JUNK", b"odd"),
            chunk(b"auxi", &auxi),
            chunk(b"data", &self.bytes(datatype)),
            chunk(b"LIST", b"INFO"),
        ];
        self.wav(datatype, &chunks)
    }

    /// A time stamp before each 512 samples.
    pub fn kiwi_wav(&self) -> Vec<u8> {
        let stamped = |part: &[u8]| [chunk(b"kiwi", &[1; 10]), chunk(b"data", part)];
        let chunks: Vec<_> = self.bytes("ci16_le").chunks(2048).flat_map(stamped).collect();
        self.wav("ci16_le", &chunks)
    }
}

fn chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let padding = vec![0; body.len() % 2];
    [&name[..], &(body.len() as u32).to_le_bytes(), body, &padding].concat()
}
