//! The Fourier transform, over `phastft`, which picks the processor's vector instructions as it runs.

use std::f32::consts::PI;

use num_complex::Complex32;
use phastft::planner::{Direction, PlannerDit32};

/// Complex samples or bins, with the parts kept apart as the transform wants them.
#[derive(Clone, Default)]
pub struct Block {
    pub re: Vec<f32>,
    pub im: Vec<f32>,
}

impl Block {
    pub fn zeros(length: usize) -> Self {
        Self {
            re: vec![0.0; length],
            im: vec![0.0; length],
        }
    }

    pub fn len(&self) -> usize {
        self.re.len()
    }

    /// Negative places count back from the end, where the negative frequencies are.
    pub fn get(&self, place: isize) -> Complex32 {
        let index = self.index(place);
        Complex32::new(self.re[index], self.im[index])
    }

    pub fn set(&mut self, place: isize, value: Complex32) {
        let index = self.index(place);
        self.re[index] = value.re;
        self.im[index] = value.im;
    }

    pub fn powers(&self) -> Vec<f32> {
        self.re.iter().zip(&self.im).map(|(re, im)| re * re + im * im).collect()
    }

    /// The length is a power of two.
    fn index(&self, place: isize) -> usize {
        place.cast_unsigned() & (self.len() - 1)
    }
}

impl FromIterator<Complex32> for Block {
    fn from_iter<I: IntoIterator<Item = Complex32>>(values: I) -> Self {
        let (re, im) = values.into_iter().map(|value| (value.re, value.im)).unzip();
        Self { re, im }
    }
}

/// For blocks of one length, which is a power of two.
pub struct Fft {
    planner: PlannerDit32,
    length: usize,
}

impl Fft {
    pub fn new(length: usize) -> Self {
        Self {
            planner: PlannerDit32::new(length),
            length,
        }
    }

    /// The shortest that has at least so many places.
    pub fn at_least(length: f64) -> Self {
        Self::new((length.ceil() as usize).next_power_of_two())
    }

    pub fn len(&self) -> usize {
        self.length
    }

    pub fn forward(&self, mut samples: Block) -> Block {
        phastft::fft_f32_dit_with_planner(&mut samples.re, &mut samples.im, Direction::Forward, &self.planner);
        samples
    }

    /// Undoes [`Self::forward`], scale and all.
    pub fn inverse(&self, mut bins: Block) -> Block {
        phastft::fft_f32_dit_with_planner(&mut bins.re, &mut bins.im, Direction::Inverse, &self.planner);
        bins
    }
}

pub fn hann(length: usize) -> Vec<f32> {
    (0..length)
        .map(|i| (PI * i as f32 / length as f32).sin().powi(2))
        .collect()
}

/// The middle value, or nothing for none. It reorders them.
pub fn median(values: &mut [f32]) -> f32 {
    if values.is_empty() {
        return 0.0;
    }
    *values.select_nth_unstable_by(values.len() / 2, f32::total_cmp).1
}
