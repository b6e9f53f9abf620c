//! Getting the radio ready for a burst, and saying how it went.

use std::{
    io, thread,
    time::{Duration, Instant},
};

use super::{DialSetting, RigWorker, TICK};
use crate::{
    controller::{Burst, Content, RadioReport},
    dsc::Kind,
    radio::{rig::is_refusal, sound_card::transmit::Transmission},
};

/// A call waits this long for a keyed radio, which covers the hang time of a VOX.
const KEYED_TIMEOUT: Duration = Duration::from_secs(1);

impl RigWorker {
    pub(super) fn transmit(&mut self, burst: &Burst) {
        self.sending = true;
        self.report_abilities();
        let outcome = self.tune_and_send(burst);
        self.sending = false;
        if !self.controls.has_rig() || self.controls.may_be_keyed() {
            self.forget_radio();
        }
        self.report_abilities();
        match &outcome {
            Ok(()) => tracing::info!("burst {} went out", burst.ticket),
            Err(cause) => tracing::warn!("burst {} was not sent: {cause}", burst.ticket),
        }
        self.state.report(match outcome {
            Ok(()) => RadioReport::Finished(burst.ticket),
            Err(cause) => RadioReport::Failed(burst.ticket, cause),
        });
        // An answer, if one comes at once, comes here.
        self.scan.hang();
    }

    fn tune_and_send(&mut self, burst: &Burst) -> Result<(), String> {
        let (on, place, kind) = match &burst.content {
            Content::Calls(calls) => {
                let first = calls.first().ok_or("there is nothing to send")?;
                let (on, kind) = (first.frequency(), first.call().kind());
                tracing::info!("burst {} is {} of {kind:?} on {on}", burst.ticket, calls.len());
                (on, DialSetting::Dsc(on), Some(kind))
            }
            // Its frequency is the working channel.
            Content::Telex(telex) => {
                let on = telex.frequency();
                tracing::info!("burst {} is a telex on {on}", burst.ticket);
                (on, DialSetting::Voice(on.into()), None)
            }
        };
        if let Some(fixed) = self
            .state
            .wiring
            .fixed_frequency(self.state.band)
            .filter(|&fixed| fixed != on)
        {
            return Err(format!(
                "the radio is fixed on {fixed}, and cannot be tuned to {on} from here"
            ));
        }
        // Everything that can fail or be slow is done before the key goes down.
        self.output.ready(&self.state)?;
        self.controls.connect().map_err(|error| error.to_string())?;
        let was_keyed = self.await_hand_key().map_err(|error| error.to_string())?;
        let already_keyed = Err("the radio was already transmitting: let go of its microphone".to_owned());
        if was_keyed && kind != Some(Kind::DistressAlert) {
            return already_keyed;
        }
        self.go_to(place).map_err(|error| error.to_string())?;
        if matches!(place, DialSetting::Voice(_)) {
            self.report_channel();
        }
        let output = self.output.ready(&self.state)?;
        Transmission {
            state: &self.state,
            burst,
            output,
            orders: &mut self.orders,
        }
        .run(&mut self.controls)?;
        let dial = self.dial(place).map_err(|error| error.to_string())?;
        if let Err(error) = self.controls.verify(dial)
            && is_refusal(&error)
        {
            self.set_place(None);
            return Err(format!("the radio was changed in mid-call: {error}"));
        }
        // An alert is worth trying even so, but the radio was probably sending its microphone.
        if was_keyed { already_keyed } else { Ok(()) }
    }

    /// Whether the radio is still keyed by hand after a moment's wait.
    fn await_hand_key(&mut self) -> io::Result<bool> {
        let deadline = Instant::now() + KEYED_TIMEOUT;
        while self.ask_hand_key()? && Instant::now() < deadline {
            thread::sleep(TICK);
        }
        Ok(self.hand_keyed)
    }
}
