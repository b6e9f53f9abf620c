//! Streams of mono samples to and from a sound device.

use std::{
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        mpsc::{self, Receiver},
    },
    time::{Duration, Instant},
};

use rodio::cpal::{
    self, BufferSize, Device, FromSample, SampleFormat, SizedSample, Stream, StreamConfig, SupportedStreamConfig,
    traits::{DeviceTrait, StreamTrait},
};

use crate::radio::devices::{Devices, is_fatal};

const OPENING_TIME: Option<Duration> = Some(Duration::from_secs(3));
/// Blocks of input that may wait for the modem: some seconds' worth.
const INPUT_BLOCKS: usize = 1024;

/// An input that first speaks later than this delivers too seldom for channel access and scanning.
const PROMPT: Duration = Duration::from_millis(400);
/// An output is fed in so many blocks a second, and holds one in reserve.
const OUTPUT_BLOCKS: u32 = 8;

type Builder<'a> = &'a dyn Fn(StreamConfig) -> Result<Stream, cpal::Error>;

/// Tries short blocks first. A sound server's own choice can be seconds long.
fn build(config: &SupportedStreamConfig, blocks_a_second: u32, build: Builder) -> Result<Stream, String> {
    let short =
        StreamConfig { buffer_size: BufferSize::Fixed(config.sample_rate() / blocks_a_second), ..config.config() };
    start(build(short).or_else(|_| build(config.config())))
}

fn start(stream: Result<Stream, cpal::Error>) -> Result<Stream, String> {
    stream.and_then(|stream| stream.play().map(|()| stream)).map_err(|error| error.to_string())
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

pub struct Recording {
    pub rate: u32,
    /// An error ends the recording.
    pub blocks: Receiver<Result<Vec<f32>, String>>,
    _streams: Vec<Stream>,
}

impl Recording {
    /// Asked for short blocks, PulseAudio keeps only one, and drops sound whenever the machine is
    /// busy. So the short stream only sets the pace, and one with the server's own deep buffer is
    /// read. Where that cannot be opened, or does not take the pace, the short one is read.
    pub fn open(devices: &Devices, name: &str) -> Result<Self, String> {
        let device = devices.find(name, true)?;
        let config = device.default_input_config().map_err(|error| error.to_string())?;
        let ((to_short, short), (to_deep, deep)) = (mpsc::sync_channel(INPUT_BLOCKS), mpsc::sync_channel(INPUT_BLOCKS));
        let open =
            |shape, to: &mpsc::SyncSender<_>| in_format!(config.sample_format(), record(&device, shape, to.clone()));
        let mut streams = vec![build(&config, 40, &|shape| open(shape, &to_short))?];
        let running = short.recv_timeout(OPENING_TIME.unwrap_or_default()).is_ok();
        let prompt = |_: &Stream| running && (0..3).all(|_| matches!(deep.recv_timeout(PROMPT), Ok(Ok(_))));
        streams.extend(start(open(config.config(), &to_deep)).ok().filter(prompt));
        Ok(Self {
            rate: config.sample_rate(),
            blocks: if streams.len() == 2 { deep } else { short },
            _streams: streams,
        })
    }
}

/// The channels are added, so the radio may be on either.
fn record<T: SizedSample>(
    device: &Device,
    shape: StreamConfig,
    blocks: mpsc::SyncSender<Result<Vec<f32>, String>>,
) -> Result<Stream, cpal::Error>
where
    f32: FromSample<T>,
{
    let (channels, errors) = (usize::from(shape.channels).max(1), blocks.clone());
    let mix = move |frame: &[T]| frame.iter().map(|sample| sample.to_sample::<f32>()).sum::<f32>() / channels as f32;
    let on_data = move |data: &[T], _: &_| drop(blocks.try_send(Ok(data.chunks(channels).map(mix).collect())));
    let on_error = move |error: cpal::Error| {
        if is_fatal(&error) {
            errors.try_send(Err(error.to_string())).ok();
        }
    };
    device.build_input_stream(shape, on_data, on_error, OPENING_TIME)
}

/// An output that plays silence until it is given samples.
pub struct Playback {
    pub rate: u32,
    tape: Arc<Mutex<Tape>>,
    _stream: Stream,
}

#[derive(Default)]
pub struct Tape {
    pub samples: Vec<f32>,
    /// How many the device has taken.
    pub taken: usize,
    /// When the last of those will have been heard. `None` until the device is running.
    pub heard_by: Option<Instant>,
    pub failure: Option<String>,
}

impl Playback {
    pub fn open(devices: &Devices, name: &str) -> Result<Self, String> {
        let device = devices.find(name, false)?;
        let config = device.default_output_config().map_err(|error| error.to_string())?;
        let tape = Arc::default();
        let stream = build(&config, OUTPUT_BLOCKS, &|shape| {
            in_format!(config.sample_format(), play(&device, shape, Arc::clone(&tape)))
        })?;
        Ok(Self { rate: config.sample_rate(), tape, _stream: stream })
    }

    pub fn tape(&self) -> MutexGuard<'_, Tape> {
        self.tape.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn play<T: SizedSample + FromSample<f32>>(
    device: &Device,
    shape: StreamConfig,
    tape: Arc<Mutex<Tape>>,
) -> Result<Stream, cpal::Error> {
    let (channels, rate, on_error_tape) = (usize::from(shape.channels).max(1), shape.sample_rate, Arc::clone(&tape));
    let mut dry_at = Instant::now();
    let on_data = move |data: &mut [T], info: &cpal::OutputCallbackInfo| {
        data.fill(T::EQUILIBRIUM);
        let mut tape = tape.lock().unwrap_or_else(PoisonError::into_inner);
        let rest = tape.samples.get(tape.taken..).unwrap_or_default();
        let count =
            data.chunks_mut(channels).zip(rest).map(|(frame, &sample)| frame.fill(T::from_sample(sample))).count();
        // A sound server does not report running dry, so its reserve is reckoned here.
        let (now, length) = (Instant::now(), Duration::from_secs(count as u64) / rate);
        if tape.taken == 0 {
            dry_at = now + Duration::from_secs(1) / OUTPUT_BLOCKS;
        } else if count > 0 && now > dry_at {
            tape.failure = Some("it ran dry in the middle of the call".to_owned());
        }
        dry_at += length;
        tape.taken += count;
        if count > 0 || tape.heard_by.is_none() {
            let delay = info.timestamp().playback.saturating_duration_since(info.timestamp().callback);
            tape.heard_by = Some(now + delay + length);
        }
    };
    let on_error = move |error: cpal::Error| {
        let mut tape = on_error_tape.lock().unwrap_or_else(PoisonError::into_inner);
        // A gap in the middle of a call spoils it.
        if is_fatal(&error) || (error.kind() == cpal::ErrorKind::Xrun && (1..tape.samples.len()).contains(&tape.taken))
        {
            tape.failure = Some(error.to_string());
        }
    };
    device.build_output_stream(shape, on_data, on_error, OPENING_TIME)
}
