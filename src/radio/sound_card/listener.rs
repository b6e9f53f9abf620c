//! The thread that decodes one sound input.

use std::time::{Duration, Instant};

use super::{
    speech::SpeechDetector,
    state::{Meter, RadioState},
    tones::ToneHint,
};
use crate::{
    audio::{self, StreamFault},
    controller::{RadioReport, Reception},
    dsc::{Band, Frequency},
    links::RETRY_INTERVAL,
    modem::{Decoded, Receiver},
    radio::wiring::AudioIn,
    worker::Stop,
};

/// A device delivers many times a second, so one that is still for this long has gone. Silence is
/// fine: a squelch gives that.
const STALL_TIMEOUT: Duration = Duration::from_secs(3);
/// How soon a muted input stops counting as a watch. Each check is two questions to the sound server.
const CHECK_INTERVAL: Duration = Duration::from_millis(500);

pub fn run(state: &RadioState, index: usize, input: &AudioIn, stop: &Stop) {
    let label = format!("{input} (input)");
    let mut listener = Listener {
        state,
        index,
        input,
        label,
        busy_on: None,
    };
    while let Err(cause) = listener.listen(stop) {
        listener.set_busy(None);
        listener.change_meter(|meter| {
            *meter = Meter {
                name: meter.name.clone(),
                ..Meter::default()
            }
        });
        state.set_fault(&listener.label, Some(cause));
        if stop.wait(RETRY_INTERVAL) {
            break;
        }
    }
}

struct Listener<'a> {
    state: &'a RadioState,
    index: usize,
    input: &'a AudioIn,
    label: String,
    busy_on: Option<Frequency>,
}

impl Listener<'_> {
    fn listen(&mut self, stop: &Stop) -> Result<(), String> {
        let recording = audio::open_input(&self.input.device)?;
        tracing::info!("sound input {} is open at {} Hz", self.input, recording.rate);
        let mut modem = Receiver::at_nearest_rate(self.state.signal(), recording.rate);
        let mut tones = ToneHint::new(recording.rate);
        let mut speech = SpeechDetector::new(recording.rate);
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
                    self.change_meter(|meter| meter.open = checked.is_ok());
                    self.state.set_fault(&self.label, checked.err());
                    next_check = Instant::now() + CHECK_INTERVAL;
                }
            }
            if let Ok(block) = block {
                self.decode(&block, &mut modem);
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

    fn decode(&mut self, block: &[f32], modem: &mut Receiver) {
        for call in modem.feed(block) {
            self.pass_on(call);
        }
        self.set_busy(if modem.is_busy() { self.frequency() } else { None });
        let peak = block.iter().fold(0.0f32, |peak, sample| peak.max(sample.abs()));
        self.change_meter(|meter| {
            meter.level = peak.max(meter.level * 0.9);
            meter.busy = modem.is_busy();
            meter.mistuning = modem.mistuning();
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

    fn pass_on(&self, call: Decoded) {
        let status = self.state.status.lock();
        let mut ours = status
            .echoes
            .iter()
            .filter(|(until, _)| Instant::now() < *until)
            .map(|(_, ours)| ours);
        let is_echo = ours.clone().any(|ours| ours.sequence().is_identical(&call.sequence));
        // The radio's own audio may be a sidetone, which proves nothing.
        let is_proof = call.valid
            && ours
                .any(|ours| ours.sequence().is_identical(&call.sequence) && self.input.watch == Some(ours.frequency()));
        drop(status);
        match self.frequency() {
            Some(frequency) if is_proof => self.state.report(RadioReport::HeardOwn(frequency, call.sequence)),
            _ if is_echo => {}
            frequency => {
                let reception = Reception {
                    sequence: call.sequence,
                    frequency,
                    quality: Some(call.snr),
                    ..Reception::default()
                };
                self.state.report(RadioReport::Heard(reception));
            }
        }
    }

    fn set_busy(&mut self, on: Option<Frequency>) {
        let before = std::mem::replace(&mut self.busy_on, on);
        if before == on {
            return;
        }
        if before.is_some() {
            self.state.report(RadioReport::Busy(before, false));
        }
        if on.is_some() {
            self.state.report(RadioReport::Busy(on, true));
        }
    }

    fn change_meter(&self, change: impl FnOnce(&mut Meter)) {
        if let Some(meter) = self.state.status.lock().meters.get_mut(self.index) {
            change(meter);
        }
    }
}
