//! A WAV, FLAC, MP3 or Ogg Vorbis file.
//!
//! This uses symphonia itself and not rodio's decoder over it, which needs to seek and takes any
//! fault in a file for its end.

use std::{
    io::ErrorKind,
    panic::{self, AssertUnwindSafe},
};

use anyhow::{Context, Result, anyhow, bail};
use symphonia::core::{
    audio::AudioBuffer,
    codecs::{CODEC_TYPE_MP3, CodecParameters, Decoder, DecoderOptions},
    errors::Error,
    formats::{FormatOptions, FormatReader, Packet},
    io::{MediaSource, MediaSourceStream, MediaSourceStreamOptions},
    meta::MetadataOptions,
    probe::Hint,
};

use super::{
    block::{Block, Iq, Samples},
    source::Recording,
};

const NOT_AUDIO: &str =
    "it is not WAV, FLAC, MP3 or Ogg Vorbis audio, or its header is damaged. For raw I and Q, add --iq";

/// A program that writes a WAV as it goes puts at least this in place of the length.
pub const UNKNOWN_BYTES: u64 = 0x7FF0_0000;

pub struct AudioFile {
    reader: Box<dyn FormatReader>,
    decoder: Box<dyn Decoder>,
    track: u32,
    /// The user has said that its two channels are I and Q, about this frequency.
    centre_hz: Option<u32>,
    /// The length by the header, where that can be believed.
    declared_length: Option<u64>,
    delivered: u64,
    unreadable_packets: u64,
    /// An MP3 decoder holds a frame back, which may have the end of a call in it. This pushes it out.
    silent_frame: Option<Packet>,
}

impl Recording for AudioFile {
    fn next_block(&mut self) -> Result<Option<Block>> {
        catch_panic(|| self.decode_block())
    }

    fn progress(&self) -> Option<f64> {
        Some(self.delivered as f64 / self.declared_length? as f64)
    }
}

impl AudioFile {
    pub fn open(source: Box<dyn MediaSource>, centre_hz: Option<u32>) -> Result<Self> {
        catch_panic(|| Self::probe(source)).map(|file| Self { centre_hz, ..file })
    }

    pub fn without_length(self) -> Self {
        Self {
            declared_length: None,
            ..self
        }
    }

    fn probe(source: Box<dyn MediaSource>) -> Result<Self> {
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
            centre_hz: None,
            declared_length,
            delivered: 0,
            unreadable_packets: 0,
            silent_frame: None,
        })
    }

    fn decode_block(&mut self) -> Result<Option<Block>> {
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
            let samples = match (self.centre_hz, samples.planes().planes()) {
                (None, channels) => Samples::Audio(channels.iter().map(|channel| channel.to_vec()).collect()),
                (Some(centre_hz), [i, q]) => Samples::Iq(Iq {
                    centre_hz,
                    pairs: i.iter().zip(*q).map(|(&i, &q)| [i, q]).collect(),
                }),
                (Some(_), channels) => bail!("I and Q are two channels, and it has {}", channels.len()),
            };
            return Ok(Some(Block {
                sample_rate: decoded.spec().rate,
                samples,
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
