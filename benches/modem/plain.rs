//! A plain decoder to compare with: it decides each bit by itself, and takes whichever copy of a symbol passes
//! its count of zeros.

use std::f64::consts::TAU;

use num_complex::Complex64;

/// Whether it reads this call, in audio that has the call's phasing begin within a few bits of `start` seconds.
/// It is given the best of every timing there, which no real one is.
pub fn reads(call: &[u8], audio: &[f64], rate: f64, vhf: bool, start: f64) -> bool {
    let (baud, deviation) = if vhf { (1200.0, 400.0) } else { (100.0, 85.0) };
    let [one, zero] = [-deviation, deviation].map(|hz| running_sums(audio, (1700.0 + hz) / rate));
    let bit_at = |time: f64| {
        let (from, to) = ((time * rate) as usize, ((time + 1.0 / baud) * rate) as usize);
        let energy = |sums: &[Complex64]| sums.get(to).map_or(0.0, |end| (end - sums[from]).norm_sqr());
        energy(&one) > energy(&zero)
    };
    let ecc = call.iter().fold(0, |ecc, symbol| ecc ^ symbol);
    (-8..32).any(|eighths| {
        let symbol_in = |slot: usize| {
            let bit = |i: usize| bit_at(start + ((10 * slot + i) as f64 + f64::from(eighths) / 8.0) / baud);
            let symbol = (0..7).fold(0u8, |symbol, i| symbol | u8::from(bit(i)) << i);
            let zeros = (7..10).fold(0, |zeros, i| 2 * zeros + u32::from(bit(i)));
            (symbol.count_zeros() - 1 == zeros).then_some(symbol)
        };
        let expected = |slot: usize| {
            if slot.is_multiple_of(2) {
                125
            } else {
                111 - slot as u8 / 2
            }
        };
        let phased = (0..12).filter(|&slot| symbol_in(slot) == Some(expected(slot))).count() >= 3;
        let mut places = (0..).zip(call.iter().chain([&ecc]));
        phased && places.all(|(place, &sent)| symbol_in(14 + 2 * place).or(symbol_in(19 + 2 * place)) == Some(sent))
    })
}

fn running_sums(audio: &[f64], cycles: f64) -> Vec<Complex64> {
    let step = Complex64::cis(-TAU * cycles);
    let (mut sum, mut phasor) = (Complex64::ZERO, Complex64::ONE);
    let add = |sample: &f64| {
        sum += phasor * sample;
        phasor *= step;
        sum
    };
    audio.iter().map(add).collect()
}
