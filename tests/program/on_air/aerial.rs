//! What passes between a mock radio and other stations. Sound gets through, either way, only in
//! those moments when the radio is really in a state to pass it.

use std::{
    collections::VecDeque,
    fs::File,
    io::{Read, Write},
    path::{Path, PathBuf},
    process::Stdio,
    sync::{Arc, Mutex},
    thread,
    time::{Duration, Instant},
};

use serde_json::Value;

use super::{Air, Helper, mock::Radio, until};
use crate::{json_lines, watchkeeper};

const RATE: u32 = 12_000;
const SHAPE: hound::WavSpec = hound::WavSpec {
    channels: 1,
    sample_rate: RATE,
    bits_per_sample: 16,
    sample_format: hound::SampleFormat::Int,
};
const BLOCK_TIME: Duration = Duration::from_millis(20);
const BLOCK: usize = 240;
/// Sound takes this long to come through the server on a busy machine. It is also VOX's hang time.
const SOUND_DELAY: Duration = Duration::from_millis(100);

/// Where a radio must be for a DSC frequency. In upper sideband the tones are centred on 1700 Hz.
pub fn dial(frequency: &str) -> u32 {
    if frequency == "70" {
        156_525_000
    } else {
        (frequency.parse::<f64>().unwrap() * 1000.0) as u32 - 1700
    }
}

fn band(frequency: &str) -> &'static str {
    if frequency == "70" { "vhf" } else { "hf" }
}

/// Another station's transmission: its dial, and what is left of it.
type Incoming = (u32, VecDeque<i16>);
/// Blocks of the terminal's sound, each with the dial on which it went out, if it did.
type Outgoing = Vec<(Option<u32>, Vec<i16>)>;

/// Adds the sound input `receiver` and the output `transmitter` to a sound server.
pub struct Aerial {
    incoming: Arc<Mutex<Incoming>>,
    outgoing: Arc<Mutex<Outgoing>>,
    recorder: Option<Helper>,
}

impl Aerial {
    pub fn new(air: &Air, radio: &Arc<Mutex<Radio>>) -> Self {
        // A pipe has no clock or reserve of its own, so a change of frequency is heard at once.
        let pipe = air.path("receiver");
        let shape = format!("format=s16le rate={RATE} channels=1");
        assert!(air.pactl(&format!(
            "load-module module-pipe-source source_name=receiver file={} {shape}",
            pipe.display()
        )));
        assert!(air.pactl(&format!(
            "load-module module-null-sink sink_name=transmitter {shape} norewinds=1"
        )));
        let mut recorder = air.command("parec");
        recorder.args([
            "--device=transmitter.monitor",
            "--format=s16le",
            "--channels=1",
            "--latency-msec=20",
        ]);
        let mut recorder = Helper(
            recorder
                .arg(format!("--rate={RATE}"))
                .stdout(Stdio::piped())
                .spawn()
                .unwrap(),
        );

        let (incoming, outgoing) = (Arc::default(), Arc::<Mutex<Outgoing>>::default());
        let (pipe, sound) = (
            File::options().write(true).open(pipe).unwrap(),
            recorder.0.stdout.take().unwrap(),
        );
        let (its_radio, its_incoming) = (Arc::clone(radio), Arc::clone(&incoming));
        thread::spawn(move || receive(&its_radio, &its_incoming, pipe));
        let (its_radio, its_outgoing) = (Arc::clone(radio), Arc::clone(&outgoing));
        thread::spawn(move || transmit(&its_radio, &its_outgoing, sound));
        until(|| !outgoing.lock().unwrap().is_empty());
        Self {
            incoming,
            outgoing,
            recorder: Some(recorder),
        }
    }

    /// Another station begins a call.
    pub fn play_call(&self, air: &Air, frequency: &str, dots: u32, symbols: &str) {
        let clip = air.path("played.wav");
        let mut encode = watchkeeper();
        encode.args([
            "encode",
            "--band",
            band(frequency),
            "--rate",
            &RATE.to_string(),
            "--dots",
            &dots.to_string(),
        ]);
        assert!(
            encode
                .arg("--output")
                .arg(&clip)
                .args(symbols.split(' '))
                .status()
                .unwrap()
                .success()
        );
        self.play(dial(frequency), &clip);
    }

    pub fn play(&self, dial: u32, clip: &Path) {
        let mut clip = hound::WavReader::open(clip).unwrap();
        assert_eq!(clip.spec().sample_rate, RATE);
        let samples = clip.samples::<i16>().map(|sample| sample.unwrap() / 2).collect();
        *self.incoming.lock().unwrap() = (dial, samples);
    }

    pub fn is_playing(&self) -> bool {
        !self.incoming.lock().unwrap().1.is_empty()
    }

    /// The whole calls that a station on this frequency has heard since it was last asked.
    pub fn far_end(&self, air: &Air, frequency: &str) -> Vec<Value> {
        thread::sleep(SOUND_DELAY * 2);
        let blocks = std::mem::take(&mut *self.outgoing.lock().unwrap());
        let (clip, here) = (air.path("heard.wav"), Some(dial(frequency)));
        let mut writer = hound::WavWriter::create(&clip, SHAPE).unwrap();
        for (on, block) in blocks.into_iter().skip_while(|(on, _)| *on != here) {
            for sample in block {
                writer.write_sample(if on == here { sample } else { 0 }).unwrap();
            }
        }
        // The decoder needs a moment after the last call.
        for _ in 0..RATE {
            writer.write_sample(0_i16).unwrap();
        }
        writer.finalize().unwrap();
        let decoded = watchkeeper()
            .args(["decode", "--band", band(frequency)])
            .arg(clip)
            .output()
            .unwrap();
        assert!(decoded.status.success());
        json_lines(&decoded.stdout)
            .into_iter()
            .filter(|call| call["valid"] == true)
            .collect()
    }

    /// A WAV file of all that has gone out on this frequency.
    pub fn recording(&self, air: &Air, frequency: &str) -> PathBuf {
        let clip = air.path(&format!("{frequency}.wav"));
        let mut writer = hound::WavWriter::create(&clip, SHAPE).unwrap();
        let blocks = self.outgoing.lock().unwrap();
        for (_, block) in blocks.iter().filter(|(on, _)| *on == Some(dial(frequency))) {
            for &sample in block {
                writer.write_sample(sample).unwrap();
            }
        }
        writer.finalize().unwrap();
        clip
    }

    pub fn unplug_transmitter(&mut self, air: &Air) {
        // The server would move the recorder to another device, along with the terminal's sound.
        self.recorder = None;
        air.unplug("transmitter");
    }
}

/// Ends with the sound server.
fn receive(radio: &Mutex<Radio>, incoming: &Mutex<Incoming>, mut pipe: File) {
    let (mut due, mut noise) = (Instant::now(), 1_u32);
    loop {
        let (Ok(radio), Ok(mut incoming)) = (radio.lock(), incoming.lock()) else {
            return;
        };
        let heard = radio.hears(incoming.0);
        let mut bytes = Vec::new();
        for _ in 0..BLOCK {
            // A live receiver is never perfectly silent.
            noise = noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let hiss = (noise >> 26) as i16 - 32;
            let signal = incoming.1.pop_front().filter(|_| heard).unwrap_or(0);
            bytes.extend((signal + hiss).to_le_bytes());
        }
        drop((radio, incoming));
        if pipe.write_all(&bytes).is_err() {
            return;
        }
        due += BLOCK_TIME;
        thread::sleep(due.saturating_duration_since(Instant::now()));
    }
}

/// Ends with the recorder.
fn transmit(radio: &Mutex<Radio>, outgoing: &Mutex<Outgoing>, mut sound: impl Read) {
    let mut bytes = [0; BLOCK * 2];
    let (mut loud_until, mut radiating) = (Instant::now(), (None, Instant::now()));
    while sound.read_exact(&mut bytes).is_ok() {
        let block: Vec<i16> = bytes
            .chunks(2)
            .map(|pair| i16::from_le_bytes([pair[0], pair[1]]))
            .collect();
        let now = Instant::now();
        if block.iter().any(|sample| sample.unsigned_abs() > 1000) {
            loud_until = now + SOUND_DELAY;
        }
        let Ok(mut radio) = radio.lock() else { return };
        radio.has_sound = now < loud_until;
        if radio.is_transmitting() {
            radiating = (radio.radiates(), now + SOUND_DELAY);
        }
        drop(radio);
        outgoing
            .lock()
            .unwrap()
            .push((radiating.0.filter(|_| now < radiating.1), block));
    }
}
