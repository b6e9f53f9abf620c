//! The sound output to the transmitter. It is kept open, so that a fault shows before a call needs it.

use super::state::RadioState;
use crate::audio::{AudioOutput, StreamFault};

#[derive(Default)]
pub struct TransmitOutput(Option<AudioOutput>);

impl TransmitOutput {
    /// Opens it if need be, and raises or clears its standing warning.
    pub fn ready(&mut self, state: &RadioState) -> Result<&AudioOutput, String> {
        let name = state.wiring.audio_out.as_ref().ok_or("no audio output is set up")?;
        let label = format!("{name} (output)");
        let outcome = self.open_and_check(name);
        state.set_fault(&label, outcome.as_ref().err());
        outcome.map_err(|cause| format!("{label}: {cause}"))
    }

    fn open_and_check(&mut self, name: &str) -> Result<&AudioOutput, String> {
        let output = match self.0.take() {
            Some(output) if !matches!(output.check(), Err(StreamFault::Lost(_))) => output,
            lost => {
                drop(lost);
                AudioOutput::open(name)?
            }
        };
        let output = self.0.insert(output);
        output.check().map_err(|fault| fault.to_string())?;
        Ok(output)
    }
}
