//! The thread that decodes one sound input.

use std::time::{Duration, Instant};

use super::{Meter, Shack, audio::Recording};
use crate::{
    controller::{RadioReport, Reception},
    dsc::{Band, Frequency},
    modem::{Decoded, Receiver, Signal},
    radio::{AudioIn, devices::Devices, link::RETRY},
    worker::Stop,
};

/// A device that delivers nothing for this long has gone. Silence is fine: a squelch gives that.
const STALLED: Duration = Duration::from_secs(4);
/// A sound server moves a stream elsewhere when its device goes, and says nothing.
const PRESENCE_CHECK: Duration = Duration::from_secs(2);

pub fn signal(band: Band) -> Signal {
    if band == Band::Vhf { Signal::Vhf } else { Signal::Hf }
}

pub fn run(shack: &Shack, index: usize, input: &AudioIn, stop: &Stop) {
    let mut listener = Listener { shack, index, input, busy_on: None };
    while let Err(cause) = listener.listen(stop) {
        listener.set_busy(None);
        listener.meter(|meter| *meter = Meter { name: meter.name.clone(), ..Meter::default() });
        shack.fault(&input.device, Some(&cause));
        if stop.wait(RETRY * 2) {
            break;
        }
    }
}

struct Listener<'a> {
    shack: &'a Shack,
    index: usize,
    input: &'a AudioIn,
    busy_on: Option<Frequency>,
}

impl Listener<'_> {
    fn listen(&mut self, stop: &Stop) -> Result<(), String> {
        let devices = Devices::connect();
        let recording = Recording::open(&devices, &self.input.device)?;
        let mut modem = Receiver::new(signal(self.shack.band), recording.rate);
        let (mut last_block, mut last_check, mut open) = (Instant::now(), Instant::now(), false);
        while !stop.is_set() {
            if last_check.elapsed() > PRESENCE_CHECK {
                devices.find(&self.input.device, true)?;
                last_check = Instant::now();
            }
            let Ok(block) = recording.blocks.recv_timeout(Duration::from_millis(100)) else {
                if last_block.elapsed() > STALLED {
                    return Err("it has stopped delivering sound".to_owned());
                }
                continue;
            };
            let block = block?;
            last_block = Instant::now();
            if !std::mem::replace(&mut open, true) {
                self.shack.fault(&self.input.device, None);
            }
            modem.feed(&block).into_iter().for_each(|call| self.pass_on(call));
            self.set_busy(self.frequency().filter(|_| modem.is_busy()));
            let peak = block.iter().fold(0.0f32, |peak, sample| peak.max(sample.abs()));
            self.meter(|meter| {
                (meter.open, meter.level, meter.busy, meter.mistuning) =
                    (true, peak.max(meter.level * 0.9), modem.is_busy(), modem.mistuning())
            });
        }
        Ok(())
    }

    /// On VHF there is only one place for DSC.
    fn frequency(&self) -> Option<Frequency> {
        let vhf = (self.shack.band == Band::Vhf).then_some(Frequency::CHANNEL_70);
        self.input.watch.or(vhf).or_else(|| self.shack.panel.lock().receiver_on)
    }

    fn pass_on(&self, call: Decoded) {
        let is_echo = self
            .shack
            .panel
            .lock()
            .echoes
            .iter()
            .any(|(until, ours)| Instant::now() < *until && ours.is_identical(&call.sequence));
        if !is_echo {
            let reception = Reception {
                sequence: call.sequence,
                frequency: self.frequency(),
                quality: Some(call.snr),
                ..Reception::default()
            };
            self.shack.report(RadioReport::Heard(reception));
        }
    }

    fn set_busy(&mut self, on: Option<Frequency>) {
        let before = std::mem::replace(&mut self.busy_on, on);
        if before != on {
            before.into_iter().for_each(|frequency| self.shack.report(RadioReport::Busy(Some(frequency), false)));
            on.into_iter().for_each(|frequency| self.shack.report(RadioReport::Busy(Some(frequency), true)));
        }
    }

    fn meter(&self, change: impl FnOnce(&mut Meter)) {
        self.shack.panel.lock().meters.get_mut(self.index).map(change);
    }
}
