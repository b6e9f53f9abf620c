//! The system's own sound layer, through cpal: ALSA, CoreAudio or WASAPI.

use std::{
    sync::{Arc, Mutex, mpsc::SyncSender},
    time::{Duration, Instant},
};

use rodio::cpal::{
    self, BufferSize, Device, ErrorKind, FromSample, SampleFormat, SizedSample, StreamConfig, SupportedStreamConfig,
    traits::{DeviceTrait, HostTrait, StreamTrait},
};

use super::device::{
    AudioInput, AudioStream, DEFAULT, Playback, SharedFeed, SoundDevice, StreamDirection, StreamFault, lock,
};

/// Well short of the time after which a thread counts as stalled.
const OPEN_TIMEOUT: Option<Duration> = Some(Duration::from_secs(3));
/// Often enough for channel access and scanning, which work in tenths of a second.
const INPUT_BLOCKS_A_SECOND: u32 = 40;
/// The device holds one more in reserve, which rides out a busy machine.
const OUTPUT_BLOCKS_A_SECOND: u32 = 8;
/// A device's delay is an estimate, and a gap of one bit spoils a call, so a reserve that is all but spent
/// counts as a gap. Assumed: with these blocks it is about 15 ms.
const DELAY_UNCERTAIN_TO_ONE_IN: u32 = 8;

fn devices() -> Vec<(Device, SoundDevice)> {
    let describe = |device: Device| {
        let described = SoundDevice {
            name: device.id().ok()?.id().to_owned(),
            description: device
                .description()
                .map(|description| description.name().to_owned())
                .unwrap_or_default(),
            input: device.supports_input(),
            output: device.supports_output(),
        };
        Some((device, described))
    };
    cpal::default_host()
        .devices()
        .into_iter()
        .flatten()
        .filter_map(describe)
        .collect()
}

/// Opens none of them.
pub fn list() -> Vec<SoundDevice> {
    devices().into_iter().map(|(_, described)| described).collect()
}

/// By its name, or else by its description.
fn find(name: &str, direction: StreamDirection) -> Result<Device, String> {
    let host = cpal::default_host();
    let found = match direction {
        StreamDirection::Input if name == DEFAULT => host.default_input_device(),
        StreamDirection::Output if name == DEFAULT => host.default_output_device(),
        _ => {
            let mut suitable = devices();
            suitable.retain(|(_, device)| {
                if direction == StreamDirection::Input {
                    device.input
                } else {
                    device.output
                }
            });
            let by_name = suitable.iter().position(|(_, device)| device.name == name);
            let index = by_name.or_else(|| suitable.iter().position(|(_, device)| device.description == name));
            index.map(|index| suitable.swap_remove(index).0)
        }
    };
    found.ok_or_else(|| direction.no_such_device())
}

/// What a stream's callbacks have seen.
#[derive(Default)]
struct Status {
    failure: Option<String>,
    /// How many samples had been written at the last callback, and when they will all have played.
    drained: Option<(u64, Instant)>,
    /// How much sooner than that the device may run dry.
    drained_margin: Duration,
}

struct SystemStream {
    _stream: cpal::Stream,
    status: Arc<Mutex<Status>>,
    rate: u32,
}

impl AudioStream for SystemStream {
    fn check(&self) -> Result<(), StreamFault> {
        lock(&self.status)
            .failure
            .clone()
            .map_or(Ok(()), |cause| Err(StreamFault::Lost(cause)))
    }

    fn sockets(&self) -> Vec<String> {
        Vec::new()
    }

    fn played(&self) -> Result<u64, StreamFault> {
        let Some((written, drained_at)) = lock(&self.status).drained else {
            return Ok(0);
        };
        let queued = drained_at.saturating_duration_since(Instant::now());
        Ok(written.saturating_sub((queued.as_secs_f64() * f64::from(self.rate)) as u64))
    }
}

/// Calls a function with the Rust type of a sample format.
macro_rules! in_format {
    ($format:expr, $function:ident($($argument:expr),*)) => {
        match $format {
            SampleFormat::F32 => $function::<f32>($($argument),*),
            SampleFormat::I32 => $function::<i32>($($argument),*),
            SampleFormat::I24 => $function::<cpal::I24>($($argument),*),
            SampleFormat::U8 => $function::<u8>($($argument),*),
            _ => $function::<i16>($($argument),*),
        }
    };
}

/// Tries short blocks first. The device's own choice can be seconds long.
fn start(
    config: &SupportedStreamConfig,
    blocks_a_second: u32,
    build: impl Fn(StreamConfig, Arc<Mutex<Status>>) -> Result<cpal::Stream, cpal::Error>,
) -> Result<Box<dyn AudioStream>, String> {
    let (rate, status) = (config.sample_rate(), Arc::default());
    let short = StreamConfig {
        buffer_size: BufferSize::Fixed(rate / blocks_a_second),
        ..config.config()
    };
    let stream = build(short, Arc::clone(&status)).or_else(|_| build(config.config(), Arc::clone(&status)));
    let stream = stream.map_err(|error| error.to_string())?;
    stream.play().map_err(|error| error.to_string())?;
    Ok(Box::new(SystemStream {
        _stream: stream,
        status,
        rate,
    }))
}

/// Back ends report many errors that they get over. For those, a stream is judged by whether its
/// samples keep moving.
fn note_error(error: &cpal::Error, status: &Mutex<Status>) {
    if matches!(
        error.kind(),
        ErrorKind::DeviceNotAvailable | ErrorKind::HostUnavailable | ErrorKind::StreamInvalidated
    ) {
        lock(status).failure = Some(error.to_string());
    }
}

pub fn open_input(name: &str) -> Result<AudioInput, String> {
    let device = find(name, StreamDirection::Input)?;
    let config = device.default_input_config().map_err(|error| error.to_string())?;
    let (sender, blocks) = AudioInput::channel();
    let stream = start(&config, INPUT_BLOCKS_A_SECOND, |shape, status| {
        in_format!(config.sample_format(), record(&device, shape, sender.clone(), status))
    })?;
    Ok(AudioInput {
        rate: config.sample_rate(),
        blocks,
        stream,
    })
}

/// The channels are added, so the radio may be on either.
fn record<T: SizedSample>(
    device: &Device,
    shape: StreamConfig,
    blocks: SyncSender<Vec<f32>>,
    status: Arc<Mutex<Status>>,
) -> Result<cpal::Stream, cpal::Error>
where
    f32: FromSample<T>,
{
    let channels = usize::from(shape.channels).max(1);
    let mix = move |frame: &[T]| frame.iter().map(|sample| sample.to_sample::<f32>()).sum::<f32>() / channels as f32;
    let on_data = move |data: &[T], _: &_| {
        blocks.try_send(data.chunks(channels).map(mix).collect()).ok();
    };
    device.build_input_stream(shape, on_data, move |error| note_error(&error, &status), OPEN_TIMEOUT)
}

/// Its streams never move, so each is pinned.
pub fn open_output(name: &str, _pinned: bool) -> Result<Playback, String> {
    let device = find(name, StreamDirection::Output)?;
    let config = device.default_output_config().map_err(|error| error.to_string())?;
    let feed = SharedFeed::new();
    let stream = start(&config, OUTPUT_BLOCKS_A_SECOND, |shape, status| {
        in_format!(config.sample_format(), play(&device, shape, feed.clone(), status))
    })?;
    Ok(Playback {
        rate: config.sample_rate(),
        feed,
        stream,
    })
}

fn play<T: SizedSample + FromSample<f32>>(
    device: &Device,
    shape: StreamConfig,
    feed: SharedFeed,
    status: Arc<Mutex<Status>>,
) -> Result<cpal::Stream, cpal::Error> {
    let (channels, rate) = (usize::from(shape.channels).max(1), shape.sample_rate);
    let (error_feed, error_status) = (feed.clone(), Arc::clone(&status));
    let on_data = move |data: &mut [T], info: &cpal::OutputCallbackInfo| {
        let (now, mut feed, mut status) = (Instant::now(), feed.lock(), lock(&status));
        // Not every device says that it ran dry.
        if let Some((written, drained_at)) = status.drained
            && drained_at < now + status.drained_margin
        {
            feed.note_gap(written);
        }
        for frame in data.chunks_mut(channels) {
            frame.fill(T::from_sample(feed.take()));
        }
        let delay = info
            .timestamp()
            .playback
            .saturating_duration_since(info.timestamp().callback);
        let length = Duration::from_secs((data.len() / channels) as u64) / rate;
        status.drained = Some((feed.written, now + delay + length));
        status.drained_margin = delay / DELAY_UNCERTAIN_TO_ONE_IN;
        feed.last_taken = now;
    };
    let on_error = move |error: cpal::Error| {
        note_error(&error, &error_status);
        if error.kind() == ErrorKind::Xrun {
            let mut feed = error_feed.lock();
            let written = feed.written;
            feed.note_gap(written);
        }
    };
    device.build_output_stream(shape, on_data, on_error, OPEN_TIMEOUT)
}

/// The system's name for the device.
#[cfg(not(target_os = "linux"))]
pub fn sockets_in_name(name: &str) -> Vec<String> {
    let id = find(name, StreamDirection::Output)
        .ok()
        .and_then(|device| device.id().ok());
    vec![id.map_or(name.to_owned(), |id| id.id().to_owned())]
}
