//! Audio from a file or from standard input, a block at a time.
//!
//! This uses symphonia itself and not rodio's decoder over it, which needs to seek and takes any
//! fault in a file for its end.

use std::{
    fs::File,
    io::{self, BufRead, Cursor, ErrorKind, Read},
    panic::{self, AssertUnwindSafe},
    path::Path,
};

use anyhow::{Context, Result, anyhow, bail};
use symphonia::core::{
    audio::AudioBuffer,
    codecs::{CODEC_TYPE_MP3, CodecParameters, Decoder, DecoderOptions},
    errors::Error,
    formats::{FormatOptions, FormatReader, Packet},
    io::{MediaSource, MediaSourceStream, MediaSourceStreamOptions, ReadOnlySource},
    meta::MetadataOptions,
    probe::Hint,
};

const NOT_AUDIO: &str = "it is not WAV, FLAC, MP3 or Ogg Vorbis audio, or its header is damaged";

/// A program that writes a WAV as it goes puts at least this in place of the length.
const UNKNOWN_BYTES: u64 = 0x7FF0_0000;

pub struct Block {
    pub sample_rate: u32,
    /// The samples of each channel.
    pub channels: Vec<Vec<f32>>,
}

pub enum Recording {
    /// Signed 16-bit little-endian samples of one channel.
    Raw {
        sample_rate: u32,
        input: Box<dyn BufRead>,
        odd_byte: Option<u8>,
    },
    Container(Container),
}

pub struct Container {
    reader: Box<dyn FormatReader>,
    decoder: Box<dyn Decoder>,
    track: u32,
    /// The length by the header, where that can be believed.
    declared_length: Option<u64>,
    delivered: u64,
    unreadable_packets: u64,
    /// An MP3 decoder holds a frame back, which may have the end of a call in it. This pushes it out.
    silent_frame: Option<Packet>,
}

impl Recording {
    pub fn file(path: &Path) -> Result<Self> {
        let file = File::open(path)?;
        match file.metadata()? {
            about if about.is_dir() => bail!("it is a folder"),
            about if about.is_file() && about.len() == 0 => bail!("it is empty"),
            _ => catch_panic(|| Container::open(Box::new(file))).map(Self::Container),
        }
    }

    /// Raw samples if there is a rate for them and no WAV header.
    pub fn standard_input(raw_rate: Option<u32>) -> Result<Self> {
        let mut start = Vec::new();
        io::stdin().take(4).read_to_end(&mut start)?;
        if start.is_empty() {
            bail!("it is empty");
        }
        let raw_rate = raw_rate.filter(|_| start != b"RIFF");
        let has_header = matches!(start[..], [b'R', b'I', b'F', b'F'] | [b'f', b'L', b'a', b'C'])
            || matches!(
                start[..],
                [b'O', b'g', b'g', b'S'] | [b'I', b'D', b'3', _] | [0xFF, 0xE2..=0xFB, ..]
            );
        let input = Cursor::new(start).chain(io::stdin());
        match raw_rate {
            Some(sample_rate) => Ok(Self::Raw {
                sample_rate,
                input: Box::new(io::BufReader::new(input)),
                odd_byte: None,
            }),
            None if !has_header => bail!("it has no header, so give the rate of its samples with --rate"),
            None => {
                let container = catch_panic(|| Container::open(Box::new(ReadOnlySource::new(input))))?;
                // Whatever writes to a pipe cannot go back and put the length in.
                Ok(Self::Container(Container {
                    declared_length: None,
                    ..container
                }))
            }
        }
    }

    /// The share that has been read, if the length is known.
    pub fn progress(&self) -> Option<f64> {
        match self {
            Self::Raw { .. } => None,
            Self::Container(container) => Some(container.delivered as f64 / container.declared_length? as f64),
        }
    }

    /// `None` at the end. Damage is reported last, after all that can be read.
    pub fn next_block(&mut self) -> Result<Option<Block>> {
        match self {
            Self::Container(container) => catch_panic(|| container.next_block()),
            Self::Raw {
                sample_rate,
                input,
                odd_byte,
            } => {
                // Whatever has arrived, so that a live call is printed without delay.
                let arrived = input.fill_buf()?;
                let count = arrived.len();
                let bytes = [odd_byte.as_slice(), arrived].concat();
                input.consume(count);
                let (pairs, rest) = bytes.as_chunks();
                *odd_byte = rest.first().copied();
                let samples = pairs
                    .iter()
                    .map(|&pair| f32::from(i16::from_le_bytes(pair)) / 32768.0)
                    .collect();
                Ok((count > 0).then_some(Block {
                    sample_rate: *sample_rate,
                    channels: vec![samples],
                }))
            }
        }
    }
}

impl Container {
    fn open(source: Box<dyn MediaSource>) -> Result<Self> {
        let stream = MediaSourceStream::new(source, MediaSourceStreamOptions::default());
        // Gapless playback would trim an MP3 to the length in its header, which is often wrong.
        let options = FormatOptions {
            enable_gapless: false,
            ..FormatOptions::default()
        };
        let probed =
            symphonia::default::get_probe().format(&Hint::new(), stream, &options, &MetadataOptions::default());
        Self::start(probed.map_err(|_| anyhow!(NOT_AUDIO))?.format)
    }

    fn start(reader: Box<dyn FormatReader>) -> Result<Self> {
        let (decoder, track) = first_track(&*reader)?;
        let declared_length = declared_length(decoder.codec_params());
        Ok(Self {
            reader,
            decoder,
            track,
            declared_length,
            delivered: 0,
            unreadable_packets: 0,
            silent_frame: None,
        })
    }

    fn next_block(&mut self) -> Result<Option<Block>> {
        loop {
            let packet = match self.reader.next_packet() {
                Ok(packet) if packet.track_id() == self.track => {
                    self.silent_frame =
                        (self.decoder.codec_params().codec == CODEC_TYPE_MP3).then(|| silenced(&packet));
                    packet
                }
                Ok(_) => continue,
                Err(Error::IoError(error)) if error.kind() == ErrorKind::UnexpectedEof => {
                    match self.silent_frame.take() {
                        Some(packet) => packet,
                        None => return self.end(),
                    }
                }
                // One Ogg stream follows another.
                Err(Error::ResetRequired) => {
                    (self.decoder, self.track) = first_track(&*self.reader)?;
                    self.declared_length = None;
                    continue;
                }
                Err(error) => bail!("it is damaged: {error}"),
            };
            let Ok(decoded) = self.decoder.decode(&packet) else {
                self.unreadable_packets += 1;
                continue;
            };
            let mut samples: AudioBuffer<f32> = decoded.make_equivalent();
            decoded.convert(&mut samples);
            self.delivered += decoded.frames() as u64;
            let channels = samples
                .planes()
                .planes()
                .iter()
                .map(|channel| channel.to_vec())
                .collect();
            return Ok(Some(Block {
                sample_rate: decoded.spec().rate,
                channels,
            }));
        }
    }

    fn end(&self) -> Result<Option<Block>> {
        match self.declared_length {
            _ if self.delivered == 0 => bail!("it holds no audio"),
            _ if self.unreadable_packets > 0 => {
                bail!("it is damaged: {} blocks were unreadable", self.unreadable_packets)
            }
            Some(declared_length) if self.delivered < declared_length => {
                bail!(
                    "it is cut short, after {} of its {declared_length} samples",
                    self.delivered
                )
            }
            _ => Ok(None),
        }
    }
}

fn first_track(reader: &dyn FormatReader) -> Result<(Box<dyn Decoder>, u32)> {
    let track = reader.default_track().context(NOT_AUDIO)?;
    let decoder = symphonia::default::get_codecs().make(&track.codec_params, &DecoderOptions::default());
    Ok((
        decoder.map_err(|_| anyhow!("its audio is not PCM, FLAC, MP3 or Vorbis"))?,
        track.id,
    ))
}

/// An MP3 frame with nothing after its four bytes of header.
fn silenced(frame: &Packet) -> Packet {
    let mut frame = frame.clone();
    frame.data.iter_mut().skip(4).for_each(|byte| *byte = 0);
    frame
}

fn declared_length(track: &CodecParameters) -> Option<u64> {
    let bytes_each = u64::from(track.bits_per_sample.unwrap_or(0) / 8) * track.channels?.count() as u64;
    track
        .n_frames
        .filter(|length| track.codec != CODEC_TYPE_MP3 && length.saturating_mul(bytes_each) < UNKNOWN_BYTES)
}

/// Symphonia panics on some damaged files, such as a WAV whose rate is zero. That must not end the run.
fn catch_panic<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(AssertUnwindSafe(read));
    panic::set_hook(hook);
    outcome.unwrap_or_else(|_| Err(anyhow!("it is damaged")))
}
