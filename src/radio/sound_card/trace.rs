//! What each receiver hears, for the standby screen.

use crate::{
    dsc::{Band, Frequency},
    modem::Waterfall,
    radio::wiring::Wiring,
};

/// One sound input, or one frequency of a software radio.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// Its receiver's place among the meters.
    pub meter: usize,
    /// `None` for the radio's own receiver, which goes where the radio is tuned.
    pub frequency: Option<Frequency>,
    pub is_software_radio: bool,
    pub signal: Signal,
}

#[derive(Clone, Debug, Default)]
pub struct Signal {
    /// Where 1 is full scale: a sound input's recent peak, or a software radio's root mean square on the frequency.
    pub level: f32,
    /// It hears DSC tones.
    pub busy: bool,
    pub waterfall: Waterfall,
}

impl Trace {
    pub fn all_of(wiring: &Wiring, band: Band) -> Vec<Self> {
        let mut traces = Vec::new();
        for (meter, input) in wiring.audio_in.iter().enumerate() {
            traces.push(Self {
                meter,
                frequency: input.watch,
                ..Self::default()
            });
        }
        for (meter, sdr) in (wiring.audio_in.len()..).zip(&wiring.sdr) {
            traces.extend(sdr.watches(band).into_iter().map(|frequency| Self {
                meter,
                frequency: Some(frequency),
                is_software_radio: true,
                ..Self::default()
            }));
        }
        traces
    }
}
