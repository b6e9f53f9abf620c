//! The thread that decodes one sound input.

use std::time::{Duration, Instant};

use super::{
    reporter::{Echo, Reporter},
    speech::SpeechDetector,
    state::{OtherPitch, RadioState},
    tones::ToneHint,
};
use crate::{
    audio::{self, StreamFault},
    dsc::{Band, Call, Frequency},
    links::RETRY_INTERVAL,
    modem::{Decoded, Pitch, Receiver, SpectrumAnalyser},
    radio::wiring::AudioIn,
    worker::Stop,
};

/// A device delivers many times a second, so one that is still for this long has gone. Silence is
/// fine: a squelch gives that.
const STALL_TIMEOUT: Duration = Duration::from_secs(3);
/// How soon a muted input stops counting as a watch. Each check is two questions to the sound server.
const CHECK_INTERVAL: Duration = Duration::from_millis(500);
/// Tones within this of the set pitch are a mistuned call on our frequency. It is more than the modem follows
/// without searching, and well short of halfway to the next DSC frequency.
const SAME_PITCH_HZ: f32 = 125.0;

pub fn run(state: &RadioState, index: usize, input: &AudioIn, stop: &Stop) {
    let listener = Listener {
        state,
        input,
        reporter: Reporter::new(state, index, format!("{input} (input)")),
    };
    while let Err(cause) = listener.listen(stop) {
        listener.reporter.closed(cause);
        if stop.wait(RETRY_INTERVAL) {
            break;
        }
    }
}

struct Listener<'a> {
    state: &'a RadioState,
    input: &'a AudioIn,
    reporter: Reporter<'a>,
}

impl Listener<'_> {
    fn listen(&self, stop: &Stop) -> Result<(), String> {
        let recording = audio::open_input(&self.input.device)?;
        tracing::info!("sound input {} is open at {} Hz", self.input, recording.rate);
        let mut modem = match self.pitch() {
            Some(pitch) => Receiver::searching(pitch, recording.rate),
            None => Receiver::at_nearest_rate(self.state.signal(), recording.rate),
        };
        let mut tones = ToneHint::new(self.pitch().unwrap_or(Pitch::STANDARD).centre, recording.rate);
        let mut speech = SpeechDetector::new(recording.rate);
        let mut analyser = SpectrumAnalyser::new(recording.rate.into());
        let (mut last_block, mut next_check) = (Instant::now(), Instant::now());
        while !stop.is_set() {
            let block = recording.blocks.recv_timeout(Duration::from_millis(100));
            if block.is_ok() {
                last_block = Instant::now();
            } else if last_block.elapsed() > STALL_TIMEOUT {
                return Err("it has stopped delivering sound".to_owned());
            }
            if next_check <= Instant::now() {
                let checked = recording.check();
                if let Err(StreamFault::Lost(cause)) = checked {
                    return Err(cause);
                }
                // It works only once sound has really come.
                if block.is_ok() || checked.is_err() {
                    self.reporter.set_fault(checked.err().map(|fault| fault.to_string()));
                    next_check = Instant::now() + CHECK_INTERVAL;
                }
            }
            if let Ok(block) = block {
                self.decode(&block, &mut modem, &mut analyser);
                if self.input.watch.is_none() {
                    self.classify(&block, &mut speech, &mut tones);
                }
            }
        }
        Ok(())
    }

    /// What the rig's thread needs to know of the radio's own receiver.
    fn classify(&self, block: &[f32], speech: &mut SpeechDetector, tones: &mut ToneHint) {
        speech.feed(block);
        tones.feed(block);
        let mut status = self.state.status.lock();
        if speech.hears_speech() {
            status.last_speech = Some(Instant::now());
        }
        if tones.may_be_tones() {
            status.tones_since.get_or_insert_with(Instant::now);
        } else {
            status.tones_since = None;
        }
    }

    fn decode(&self, block: &[f32], modem: &mut Receiver, analyser: &mut SpectrumAnalyser) {
        for call in modem.feed(block) {
            self.pass_on(call);
        }
        let busy_on = if modem.is_busy() { self.frequency() } else { None };
        self.reporter.set_busy(busy_on.as_slice());
        let peak = block.iter().fold(0.0f32, |peak, sample| peak.max(sample.abs()));
        self.reporter.change_meter(|meter| {
            meter.level = peak.max(meter.level * 0.9);
            meter.busy = modem.is_busy();
            meter.mistuning = modem.mistuning();
        });
        let columns = analyser.feed(block);
        self.reporter.change_signal(self.input.watch, |signal| {
            signal.level = peak.max(signal.level * 0.9);
            signal.busy = modem.is_busy();
            signal.waterfall.extend(columns);
        });
    }

    fn frequency(&self) -> Option<Frequency> {
        match self.input.watch {
            Some(watch) => Some(watch),
            // On VHF there is only one place for DSC.
            None if self.state.band == Band::Vhf => Some(Frequency::CHANNEL_70),
            None => self.state.status.lock().receiver_on,
        }
    }

    /// `None` on VHF, where FM leaves the tones as they were sent.
    fn pitch(&self) -> Option<Pitch> {
        match self.input.watch {
            _ if self.state.band == Band::Vhf => None,
            Some(_) => Some(self.state.wiring.watch_receiver_pitch()),
            None => Some(self.state.wiring.radio_pitch()),
        }
    }

    fn pass_on(&self, call: Decoded) {
        let is_in_place = self.pitch().is_none_or(|pitch| is_at(pitch, &call));
        if call.valid {
            self.reporter.change_meter(|meter| {
                meter.other_pitch = (!is_in_place).then(|| other_pitch(meter.other_pitch, &call));
            });
        }
        // At another pitch it may be on a neighbouring frequency, where an answer of ours would not be heard.
        // But a distress must not be missed for a wrong setting.
        let is_distress = || call.valid && Call::read(&call.sequence).is_ok_and(|call| call.distress().is_some());
        if !is_in_place && !is_distress() {
            return;
        }
        // The radio's own audio may be a sidetone.
        let echo = if is_in_place && self.input.watch.is_some() {
            Echo::IsProof
        } else {
            Echo::ProvesNothing
        };
        self.reporter.pass_on(call, self.frequency(), echo);
    }
}

fn is_at(pitch: Pitch, call: &Decoded) -> bool {
    call.inverted == pitch.inverted && (call.centre - pitch.centre as f32).abs() <= SAME_PITCH_HZ
}

fn other_pitch(before: Option<OtherPitch>, call: &Decoded) -> OtherPitch {
    let calls_before = match before {
        Some(before) if is_at(before.pitch, call) => before.calls,
        _ => 0,
    };
    OtherPitch {
        pitch: Pitch {
            // To 10 Hz, which is as close as a transmitter has to be.
            centre: (call.centre / 10.0).round() as u32 * 10,
            inverted: call.inverted,
        },
        calls: calls_before.saturating_add(1),
    }
}
