//! One burst on the air: key, play, unkey, and weigh the evidence that it went out.
//!
//! A sign that it cannot be going out ends it at once. A mere doubt lets it finish, since it may be
//! our alert and may be heard, but it is then not reported as sent.

use std::{
    collections::VecDeque,
    io::ErrorKind,
    sync::{
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{Receiver, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

use super::{
    controls::{Controls, NO_PTT},
    state::RadioState,
};
use crate::{
    audio::AudioOutput,
    controller::{Burst, Content, RadioCommand, RadioReport},
    dsc::{Band, Sendable, framing},
    modem::{modulate, modulate_at},
    radio::{rig::is_refusal, wiring::Ptt},
};

/// How often the sound output is looked at. The briefest mute that a hand can make lasts longer.
const TICK: Duration = Duration::from_millis(10);
/// How late a sound device may be, in starting or in finishing.
const SOUND_TIMEOUT: Duration = Duration::from_secs(3);
/// Between questions to the rig: a few fit in the shortest call, which takes 0.45 s.
const QUESTION_INTERVAL: Duration = Duration::from_millis(100);
/// For a power meter, and a VOX, to follow the start of the tones. Assumed.
const METER_LAG: Duration = Duration::from_millis(150);
/// The longest that a question to a rig can take. None is asked so near the key-down limit.
const MAX_QUESTION: Duration = Duration::from_secs(3);
/// A radio that has let several questions go is shown as at fault, although its call goes on.
const SILENCE_IS_FAULT: Duration = Duration::from_secs(3);
/// After our burst has ended, for the sound still on its way through the input.
const ECHO_TIME: Duration = Duration::from_secs(4);

/// The controller's orders, of which only two can be obeyed in the middle of a burst.
pub struct Orders {
    pub incoming: Receiver<RadioCommand>,
    pub deferred: VecDeque<RadioCommand>,
}

impl Orders {
    /// Whether to stop after this call.
    fn during_burst(&mut self, mut wait: Duration) -> Result<bool, String> {
        crate::worker::beat();
        let mut stop = false;
        loop {
            match self.incoming.recv_timeout(std::mem::take(&mut wait)) {
                Ok(RadioCommand::StopAfterCall) => stop = true,
                Ok(RadioCommand::Abort) | Err(RecvTimeoutError::Disconnected) => return Err("cut short".to_owned()),
                Ok(other) => self.deferred.push_back(other),
                Err(RecvTimeoutError::Timeout) => return Ok(stop),
            }
        }
    }
}

/// A burst as sound, with where its parts fall, in samples.
struct Waveform {
    samples: Vec<f32>,
    tones_begin: u64,
    call_ends: Vec<u64>,
}

impl Waveform {
    fn new(burst: &Burst, state: &RadioState, sample_rate: u32) -> Self {
        let wiring = &state.wiring;
        let (rate, baud) = (
            u64::from(sample_rate),
            u64::from(framing::baud(state.band == Band::Vhf)),
        );
        // VOX keys on sound, so its lead-in is more dot pattern. Otherwise it is silence.
        let lead_in_bits = u64::from(wiring.lead_in_ms) * baud / 2000 * 2;
        let mut bits = framing::bits(lead_in_bits as usize, &[]);
        let mut call_ends = Vec::new();
        let calls = match &burst.content {
            Content::Calls(calls) => calls.iter().map(Sendable::bits).collect(),
            Content::Telex(telex) => vec![telex.bits()],
        };
        for call in calls {
            bits.extend(call);
            call_ends.push((bits.len() as u64 * rate).div_ceil(baud));
        }
        let tones_begin = lead_in_bits * rate / baud;
        let silent = if wiring.keying() == Ptt::Vox {
            0
        } else {
            tones_begin as usize
        };
        let level = wiring.level_percent as f32 / 100.0;
        let mut samples = if state.band == Band::Vhf {
            modulate(state.signal(), &bits, sample_rate)
        } else {
            modulate_at(wiring.radio_pitch(), &bits, sample_rate)
        };
        for (index, sample) in samples.iter_mut().enumerate() {
            *sample *= if index < silent { 0.0 } else { level };
        }
        Self {
            samples,
            tones_begin,
            call_ends,
        }
    }
}

/// How the thread that plays and the thread that questions the rig keep in step.
#[derive(Default)]
struct Flags {
    /// The tones have been on long enough for the power meter to show them, and will last a little longer.
    tones_on: AtomicBool,
    sound_over: AtomicBool,
    key_dropped: AtomicBool,
    /// The radio can no longer be told to stop, so no further call is begun.
    link_broken: AtomicBool,
}

/// What the rig said while the sound played.
#[derive(Default)]
struct Evidence {
    /// It was asked after the sound had ended, and was still keyed.
    keyed_to_the_end: bool,
    /// It had stopped answering some time before the end, and may have been restarting.
    fell_silent: bool,
    cannot_key: bool,
    power_readings: Vec<bool>,
}

impl Evidence {
    fn gather(controls: &mut Controls, flags: &Flags, last_question: Instant) -> Self {
        let mut evidence = Self::default();
        let mut last_answer = Instant::now();
        while Instant::now() < last_question {
            let sound_over = flags.sound_over.load(Relaxed);
            let answer = controls.is_still_keyed();
            if answer.is_ok() {
                last_answer = Instant::now();
            }
            evidence.fell_silent = last_answer.elapsed() > SILENCE_IS_FAULT;
            match answer {
                Ok(Some(true)) => evidence.keyed_to_the_end = sound_over,
                Ok(Some(false)) => flags.key_dropped.store(true, Relaxed),
                Ok(None) => evidence.cannot_key = true,
                Err(error) => {
                    tracing::warn!("a question to the keyed radio went unanswered: {error}");
                    if error.kind() != ErrorKind::TimedOut && !is_refusal(&error) {
                        flags.link_broken.store(true, Relaxed);
                    }
                    if evidence.fell_silent {
                        controls.note_rig_fault(&error);
                    }
                }
            }
            if flags.link_broken.load(Relaxed) {
                break;
            }
            if sound_over || flags.key_dropped.load(Relaxed) {
                break;
            }
            if flags.tones_on.load(Relaxed)
                && let Some(power) = controls.makes_power()
                && flags.tones_on.load(Relaxed)
            {
                evidence.power_readings.push(power);
            }
            let next = Instant::now() + QUESTION_INTERVAL;
            while Instant::now() < next && !flags.sound_over.load(Relaxed) {
                thread::sleep(TICK);
            }
        }
        evidence
    }

    /// One reading of nothing among others may be the meter's own fault.
    fn lacks_power(&self) -> bool {
        self.power_readings == [false] || self.power_readings.windows(2).any(|pair| pair == [false, false])
    }
}

pub struct Transmission<'a> {
    pub state: &'a RadioState,
    pub burst: &'a Burst,
    pub output: &'a AudioOutput,
    pub orders: &'a mut Orders,
}

impl Transmission<'_> {
    /// The radio is tuned already. `Ok` only if the burst went out, as far as anything can tell.
    pub fn run(mut self, controls: &mut Controls) -> Result<(), String> {
        let waveform = Waveform::new(self.burst, self.state, self.output.rate());
        // The order may have been taken back while the radio was being tuned.
        if self.orders.during_burst(Duration::ZERO)? {
            return Err("stopped before it began".to_owned());
        }
        let key_down_limit = Instant::now() + Duration::from_secs(self.state.wiring.max_key_down_s.into());
        let flags = Flags::default();
        let played = controls.key().map_err(|error| error.to_string()).and_then(|()| {
            thread::scope(|scope| {
                let question = || Evidence::gather(controls, &flags, key_down_limit - MAX_QUESTION);
                let questioner = thread::Builder::new()
                    .name("rig status".to_owned())
                    .spawn_scoped(scope, question);
                let played = self.play(waveform, &flags, key_down_limit);
                self.output.stop_after(0);
                flags.sound_over.store(true, Relaxed);
                let evidence = questioner.ok().and_then(|questioner| questioner.join().ok());
                played.map(|()| evidence.unwrap_or_default())
            })
        });
        let unkeyed = controls.unkey();
        self.expect_echoes(Instant::now());
        let evidence = played?;
        if flags.key_dropped.load(Relaxed) {
            return Err("the radio stopped transmitting".to_owned());
        }
        if flags.link_broken.load(Relaxed) {
            return Err("the link to the radio broke in mid-call".to_owned());
        }
        if evidence.cannot_key {
            return Err(NO_PTT.to_owned());
        }
        if evidence.lacks_power() {
            return Err("the radio made no power: check its data mode, its input and the transmit level".to_owned());
        }
        if evidence.fell_silent {
            return Err("the radio stopped answering in mid-call".to_owned());
        }
        // A radio that missed only the last question is believed if it took the order to stop.
        match unkeyed {
            Err(error) if !evidence.keyed_to_the_end => Err(error.to_string()),
            _ => Ok(()),
        }
    }

    fn expect_echoes(&self, burst_ends: Instant) {
        let mut status = self.state.status.lock();
        status
            .echoes
            .retain(|(until, call)| Instant::now() < *until && !self.burst.calls().contains(call));
        status.echoes.extend(
            self.burst
                .calls()
                .iter()
                .map(|call| (burst_ends + ECHO_TIME, call.clone())),
        );
    }

    fn play(&mut self, waveform: Waveform, flags: &Flags, key_down_limit: Instant) -> Result<(), String> {
        let Waveform {
            samples,
            tones_begin,
            mut call_ends,
        } = waveform;
        let rate = self.output.rate();
        let in_samples = |time: Duration| (time.as_secs_f64() * f64::from(rate)) as u64;
        let tail = in_samples(Duration::from_millis(self.state.wiring.tail_ms.into()));
        let length = Duration::from_secs(samples.len() as u64 + tail) / rate;
        let give_up = key_down_limit.min(Instant::now() + length + SOUND_TIMEOUT);
        let failed = |cause: &dyn std::fmt::Display| format!("the sound output failed: {cause}");
        self.expect_echoes(give_up);
        self.output.play(samples.into_iter());

        let mut started = 0;
        loop {
            let stopping = self.orders.during_burst(TICK)? || flags.link_broken.load(Relaxed);
            self.output.check().map_err(|fault| failed(&fault))?;
            let progress = self.output.progress().map_err(|fault| failed(&fault))?;
            if stopping && let Some(current) = call_ends.iter().position(|&end| progress.taken <= end) {
                // The call that the device has reached is the one to finish.
                call_ends.truncate(current + 1);
                self.output.stop_after(call_ends[current]);
            }
            let end = call_ends.last().copied().unwrap_or_default();
            if progress.first_gap.is_some_and(|gap| gap < end) {
                return Err(failed(&"it ran dry in the middle of the call"));
            }
            let begun = 1 + call_ends.iter().filter(|&&end| end <= progress.played).count();
            while started < begun.min(call_ends.len()) {
                started += 1;
                self.state.report(RadioReport::Started(self.burst.ticket));
            }
            let tones = tones_begin + in_samples(METER_LAG)..end.saturating_sub(in_samples(2 * TICK));
            flags.tones_on.store(tones.contains(&progress.played), Relaxed);
            if flags.key_dropped.load(Relaxed) {
                return Err("the radio stopped transmitting".to_owned());
            }
            if progress.played >= end + tail {
                return Ok(());
            }
            if Instant::now() > give_up {
                return Err("the sound output stalled".to_owned());
            }
        }
    }
}
