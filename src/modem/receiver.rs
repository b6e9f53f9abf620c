//! The streaming receiver: audio in, calls out, in constant memory.

use std::{fmt, ops::RangeInclusive};

use super::{
    bank::TunerBank,
    decoded::Decoded,
    selector::{Heard, Selector},
    signal::{self, BadSampleRate, Pitch, Signal},
};

/// Finds calls in a stream of audio, in constant memory. To listen for both signals, run two.
pub struct Receiver {
    setup: Setup,
    bank: TunerBank,
    selector: Selector,
}

#[derive(Clone, Copy, Debug)]
struct Setup {
    signal: Signal,
    sample_rate: u32,
    expected: Pitch,
    searches: bool,
}

impl fmt::Debug for Receiver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Receiver")
            .field("signal", &self.setup.signal)
            .field("sample_rate", &self.setup.sample_rate)
            .finish_non_exhaustive()
    }
}

impl Receiver {
    pub(crate) const SAMPLE_RATES: RangeInclusive<u32> = signal::SAMPLE_RATES;

    /// A receiver for one channel of audio at `sample_rate` Hz, which must be from 6,000 to 384,000.
    ///
    /// ```
    /// use watchkeeper::modem::{Receiver, Signal};
    ///
    /// assert!(Receiver::new(Signal::Vhf, 44_100).is_ok());
    /// assert!(Receiver::new(Signal::Vhf, 0).is_err());
    /// ```
    pub fn new(signal: Signal, sample_rate: u32) -> Result<Self, BadSampleRate> {
        signal::check_sample_rate(sample_rate)?;
        Ok(Self::at_nearest_rate(signal, sample_rate))
    }

    /// An MF/HF receiver that also finds calls centred anywhere from 400 to 2600 Hz, in either sense, and
    /// several at once. [`Decoded::centre`] and [`Decoded::inverted`] say where each was.
    pub fn any_pitch(sample_rate: u32) -> Result<Self, BadSampleRate> {
        signal::check_sample_rate(sample_rate)?;
        Ok(Self::searching(Pitch::STANDARD, sample_rate))
    }

    pub(crate) fn at_nearest_rate(signal: Signal, sample_rate: u32) -> Self {
        Self::start(Setup {
            signal,
            sample_rate,
            expected: Pitch::STANDARD,
            searches: false,
        })
    }

    /// Like [`Self::any_pitch`]. It always listens at `expected`, and only what is heard there makes it busy.
    pub(crate) fn searching(expected: Pitch, sample_rate: u32) -> Self {
        Self::start(Setup {
            signal: Signal::Hf,
            sample_rate,
            expected,
            searches: true,
        })
    }

    fn start(mut setup: Setup) -> Self {
        setup.sample_rate = setup
            .sample_rate
            .clamp(*Self::SAMPLE_RATES.start(), *Self::SAMPLE_RATES.end());
        let centres = setup.searches.then_some(Pitch::CENTRES);
        Self {
            setup,
            bank: TunerBank::new(setup.signal, setup.expected, centres, f64::from(setup.sample_rate)),
            selector: Selector::default(),
        }
    }

    /// Takes the next samples, with full scale at 1. One that is not finite counts as silence.
    ///
    /// Gives each call about six characters after its end, when it is clear that no expansion
    /// follows, or else at the end of the expansion. Under an interfering carrier it is up to a second later.
    pub fn feed(&mut self, samples: &[f32]) -> Vec<Decoded> {
        let copies = self.bank.feed(samples);
        self.select(copies, self.bank.horizon())
    }

    /// Ends the stream: gives any call that was still being received, and starts afresh with the
    /// time at zero.
    pub fn finish(&mut self) -> Vec<Decoded> {
        let copies = self.bank.flush();
        let calls = self.select(copies, f64::INFINITY);
        *self = Self::start(self.setup);
        calls
    }

    /// Whether a dot pattern or a call is being heard now.
    pub fn is_busy(&self) -> bool {
        self.bank.expected().is_busy()
    }

    /// How far the tones of the present or last call are above where they should be, in Hz.
    pub(crate) fn mistuning(&self) -> Option<f32> {
        let centre = self.bank.expected().last_centre()?;
        Some((centre - f64::from(self.setup.expected.centre)) as f32)
    }

    fn select(&mut self, copies: Vec<Heard>, horizon: f64) -> Vec<Decoded> {
        for heard in copies {
            self.selector.offer(heard);
        }
        self.selector
            .take(horizon)
            .into_iter()
            .map(|heard| heard.call)
            .collect()
    }
}
