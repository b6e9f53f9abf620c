//! The thread that keeps a watch with one software radio.

use std::time::{Duration, Instant};

use super::{
    reporter::{Echo, Reporter},
    state::{RadioState, SdrReading},
};
use crate::{
    audio::Voice,
    dsc::Frequency,
    links::RETRY_INTERVAL,
    modem::{Decoded, IqReceiver},
    radio::sdr::{GainControl, Pace, PaceFault, RtlTcp, Sdr, Span},
    worker::Stop,
};

/// A stream that has lost its pace is still decoded, for at most this long: about an MF/HF attempt.
const MAX_OUT_OF_PACE: Duration = Duration::from_secs(40);
/// The level is taken from so many samples of each block.
const METERED_SAMPLES: usize = 512;

const _: () = assert!(IqReceiver::VOICE_RATE == Voice::RATE);

pub fn run(state: &RadioState, index: usize, sdr: &Sdr, span: &Span, voice: &Voice, stop: &Stop) {
    let mut listener = SdrListener {
        reporter: Reporter::new(state, index, sdr.name()),
        index,
        sdr,
        voice,
        pace_fault: None,
    };
    while let Err(cause) = listener.connect_and_listen(span, stop) {
        if stop.is_set() {
            break;
        }
        listener.reporter.closed(cause);
        if stop.wait(RETRY_INTERVAL) {
            break;
        }
    }
}

struct SdrListener<'a> {
    reporter: Reporter<'a>,
    index: usize,
    sdr: &'a Sdr,
    voice: &'a Voice,
    /// It outlasts the connection, until a stream has kept time again.
    pace_fault: Option<PaceFault>,
}

impl SdrListener<'_> {
    fn connect_and_listen(&mut self, span: &Span, stop: &Stop) -> Result<(), String> {
        let mut server = RtlTcp::connect(self.sdr, stop)?;
        let mut modem =
            IqReceiver::new(span.centre_hz, span.sample_rate, &span.frequencies).map_err(|error| error.to_string())?;
        if let Some(error) = self.sdr.error_ppm {
            modem.set_error_ppm(error);
        }
        modem.listen_to_channel_16();
        modem.keep_spectra();
        server.tune(span, self.sdr.direct_sampling)?;
        tracing::info!("{} is tuned to {span:?}", self.sdr);
        let outcome = self.listen(&mut server, &mut modem, span, stop);
        // The stream may have ended just after a call, or in the middle of one.
        self.pass_on(modem.finish());
        outcome
    }

    fn listen(&mut self, server: &mut RtlTcp, modem: &mut IqReceiver, span: &Span, stop: &Stop) -> Result<(), String> {
        let mut gain = self.set_first_gain(server, span)?;
        let mut pace = Pace::new(span.sample_rate, self.pace_fault);
        let (connected, mut in_pace_at) = (Instant::now(), Instant::now());
        let mut reported = None;
        let mut samples = Vec::new();
        while !stop.is_set() {
            server.read(&mut samples)?;
            if samples.is_empty() {
                continue;
            }
            pace.note(connected.elapsed(), samples.len());
            let is_busy = self.decode(&samples, modem, span);
            // A change of gain would harm the call that is coming in.
            if !is_busy && let Some(step) = gain.as_mut().and_then(|gain| gain.feed(&samples)) {
                server.set_gain_step(step)?;
            }
            self.reporter.change_meter(|meter| {
                meter.level = peak(&samples).max(meter.level * 0.9);
                meter.busy = is_busy;
                meter.sdr = Some(SdrReading {
                    frequencies: span.frequencies.clone(),
                    level: span.frequencies.first().map_or(0.0, |&first| modem.level(first)),
                    gain_step: gain.as_ref().map(|gain| (gain.step + 1, gain.steps)),
                    error_ppm: modem.error_ppm(),
                });
            });

            let fault = pace.fault();
            let works = pace.is_proven() && server.has_signal();
            if (fault.is_some() || works) && reported != Some(fault) {
                reported = Some(fault);
                self.pace_fault = fault;
                self.reporter.set_fault(fault.map(|fault| fault.to_string()));
            }
            let Some(fault) = fault else {
                in_pace_at = Instant::now();
                continue;
            };
            // Connecting again throws away what has not been decoded, which may be an alert.
            let nothing_to_lose = fault == PaceFault::Shortfall && !is_busy && !server.has_backlog();
            if nothing_to_lose || in_pace_at.elapsed() > MAX_OUT_OF_PACE {
                return Err(fault.to_string());
            }
        }
        Ok(())
    }

    /// Gives what is to adjust it from then on, unless it is set or the server has no steps.
    fn set_first_gain(&self, server: &mut RtlTcp, span: &Span) -> Result<Option<GainControl>, String> {
        if self.sdr.gain_db.is_some() || server.gain_steps() < 2 {
            server.set_gain_db(self.sdr.gain_db)?;
            return Ok(None);
        }
        let gain = GainControl::new(server.gain_steps(), span.sample_rate);
        server.set_gain_step(gain.step)?;
        Ok(Some(gain))
    }

    /// Whether a call is being heard.
    fn decode(&self, samples: &[[f32; 2]], modem: &mut IqReceiver, span: &Span) -> bool {
        self.pass_on(modem.feed(samples));
        self.voice.hear(self.index, Instant::now(), &modem.take_voice());
        let busy: Vec<Frequency> = span
            .frequencies
            .iter()
            .copied()
            .filter(|&it| modem.is_busy(it))
            .collect();
        self.reporter.set_busy(&busy);
        for &frequency in &span.frequencies {
            let columns = modem.take_spectra(frequency);
            self.reporter.change_signal(Some(frequency), |signal| {
                signal.level = modem.level(frequency);
                signal.busy = busy.contains(&frequency);
                signal.waterfall.extend(columns);
            });
        }
        !busy.is_empty()
    }

    fn pass_on(&self, calls: Vec<Decoded>) {
        for call in calls {
            let frequency = call.frequency;
            self.reporter.pass_on(call, frequency, Echo::IsProof);
        }
    }
}

fn peak(samples: &[[f32; 2]]) -> f32 {
    let metered = samples.iter().take(METERED_SAMPLES).flatten();
    metered.fold(0.0, |peak, part| part.abs().max(peak))
}
