//! One burst on the air: tune, read back, key, play, unkey.

use std::{
    sync::mpsc::RecvTimeoutError,
    time::{Duration, Instant},
};

use super::{audio::Playback, listener::signal, operator::Operator};
use crate::{
    controller::{Burst, RadioCommand, RadioReport},
    dsc::{Frequency, framing},
    modem::modulate,
    radio::{Ptt, devices::Devices},
};

const TICK: Duration = Duration::from_millis(5);
/// How late a sound device may be, in starting or in finishing.
const SOUND_PATIENCE: Duration = Duration::from_secs(3);
const KEY_CHECK: Duration = Duration::from_secs(1);
/// After our burst has ended, for the sound still on its way through the input.
const ECHO_TIME: Duration = Duration::from_secs(4);

impl Operator {
    /// Reports `Finished` only if every step was confirmed.
    pub(super) fn transmit(&mut self, burst: &Burst) {
        let prepared = self.prepare(burst);
        let played = prepared.as_ref().map_err(String::clone).and_then(|playback| self.play(burst, playback));
        if let Ok(playback) = &prepared {
            playback.tape().samples.clear();
        }
        let unkeyed = self.controls.unkey().map_err(|error| error.to_string());
        self.shack.report(match played.and(unkeyed) {
            Ok(()) => RadioReport::Finished(burst.ticket),
            Err(cause) => RadioReport::Failed(burst.ticket, cause),
        });
    }

    /// Everything that can fail or be slow, before the key goes down.
    fn prepare(&mut self, burst: &Burst) -> Result<Playback, String> {
        let on: Frequency = burst.calls.first().ok_or("there is nothing to send")?.frequency();
        if let Some(fixed) = self.shack.wiring.fixed_frequency(self.shack.band).filter(|&fixed| fixed != on) {
            return Err(format!("the radio is fixed on {fixed}, and cannot be tuned to {on} from here"));
        }
        let name = self.shack.wiring.audio_out.clone().ok_or("no audio output is set up")?;
        let opened = Playback::open(&Devices::connect(), &name);
        self.shack.fault(&name, opened.as_ref().err().map(|cause| cause as &dyn std::fmt::Display));
        let playback = opened.map_err(|cause| format!("{name}: {cause}"))?;
        self.controls.connect().and_then(|()| self.go_to(on.into(), true)).map_err(|error| error.to_string())?;
        Ok(playback)
    }

    fn play(&mut self, burst: &Burst, playback: &Playback) -> Result<(), String> {
        let wiring = self.shack.wiring.clone();
        let (rate, baud) =
            (u64::from(playback.rate), u64::from(framing::baud(self.shack.band == crate::dsc::Band::Vhf)));
        // VOX keys on sound, so its lead-in is more dot pattern. Otherwise it is silence.
        let lead_in = (u64::from(wiring.lead_in_ms) * baud / 2000 * 2) as usize;
        let (mut bits, mut ends) = (framing::bits(lead_in, &[]), Vec::new());
        for call in &burst.calls {
            bits.extend(call.bits());
            ends.push((bits.len() as u64 * rate).div_ceil(baud) as usize);
        }
        let mut samples = modulate(signal(self.shack.band), &bits, playback.rate);
        let silent = if wiring.keying() == Ptt::Vox { 0 } else { (lead_in as u64 * rate / baud) as usize };
        let level = wiring.level_percent as f32 / 100.0;
        samples.iter_mut().enumerate().for_each(|(index, sample)| *sample *= if index < silent { 0.0 } else { level });

        let length = Duration::from_secs(samples.len() as u64) / playback.rate;
        let give_up = Instant::now() + (length + SOUND_PATIENCE).min(Duration::from_secs(wiring.max_key_down_s.into()));
        let mut panel = self.shack.panel.lock();
        panel.echoes.retain(|(until, _)| Instant::now() < *until);
        panel.echoes.extend(burst.calls.iter().map(|call| (give_up + ECHO_TIME, call.sequence().clone())));
        drop(panel);
        // The order may have been taken back while the radio was being tuned.
        if self.next_order(Duration::ZERO)? {
            return Err("stopped before it began".to_owned());
        }
        self.controls.key().map_err(|error| error.to_string())?;
        playback.tape().samples = samples;

        let (mut started, mut checked, mut stopping) = (0, Instant::now(), false);
        loop {
            stopping |= self.next_order(TICK)?;
            let mut tape = playback.tape();
            // The call that the device has reached is the one to finish.
            let current = ends.iter().position(|&end| tape.taken <= end).unwrap_or(ends.len() - 1);
            if stopping {
                tape.samples.truncate(ends[current]);
            }
            let all_taken = tape.taken >= tape.samples.len();
            let heard = all_taken
                && tape.heard_by.is_some_and(|at| at + Duration::from_millis(wiring.tail_ms.into()) <= Instant::now());
            let (running, failure) = (tape.taken > 0, tape.failure.take());
            drop(tape);
            while running && started <= current {
                started += 1;
                self.shack.report(RadioReport::Started(burst.ticket));
            }
            match failure {
                Some(cause) => return Err(format!("the sound output failed: {cause}")),
                None if heard => return Ok(()),
                None if Instant::now() > give_up => return Err("the sound output stalled".to_owned()),
                None => {}
            }
            if !all_taken && checked.elapsed() > KEY_CHECK {
                checked = Instant::now();
                if !self.controls.is_still_keyed().map_err(|error| error.to_string())? {
                    return Err("the radio stopped transmitting".to_owned());
                }
            }
        }
    }

    /// Whether to stop after this call. Other orders wait until the burst is over.
    fn next_order(&mut self, mut wait: Duration) -> Result<bool, String> {
        crate::worker::beat();
        let mut stop = false;
        loop {
            match self.orders.recv_timeout(std::mem::take(&mut wait)) {
                Ok(RadioCommand::StopAfterCall) => stop = true,
                Ok(RadioCommand::Abort) | Err(RecvTimeoutError::Disconnected) => return Err("cut short".to_owned()),
                Ok(other) => self.deferred.push_back(other),
                Err(RecvTimeoutError::Timeout) => return Ok(stop),
            }
        }
    }
}
