//! The receiver, on calls that are damaged in known ways. The program's tests try it on signals
//! from another generator, on real recordings, and against another modem.

use proptest::prelude::*;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use super::{Decoded, IqReceiver, Receiver, Signal, modulate};
use crate::{
    dsc::{
        Frequency,
        framing::{self, ecc},
    },
    testing::seeded,
};

const RATE: u32 = 9600;
/// On VHF at that rate.
const BIT: usize = 8;
const DOTS: usize = 20;

const ALERT: &[u8] = &[112, 20, 0, 0, 0, 10, 105, 15, 2, 0, 4, 10, 11, 58, 100, 127];
const ROUTINE: &[u8] = &[
    120, 20, 0, 0, 0, 20, 100, 20, 0, 0, 0, 10, 100, 126, 90, 0, 6, 126, 126, 126, 117,
];
const REFINEMENT: &[u8] = &[100, 12, 34, 56, 78, 127];

/// The DX and the RX slot of the symbol in a place. The second format specifier is in place 0.
fn copies(place: usize) -> [usize; 2] {
    [14 + 2 * place, 19 + 2 * place]
}

fn audio(slots: &[u8]) -> Vec<f32> {
    modulate(Signal::Vhf, &framing::bits(DOTS, slots), RATE)
}

fn call(symbols: &[u8]) -> Vec<f32> {
    audio(&framing::slots(symbols, None))
}

fn silenced(mut audio: Vec<f32>, slots: impl IntoIterator<Item = usize>) -> Vec<f32> {
    for slot in slots {
        audio[(DOTS + 10 * slot) * BIT..][..10 * BIT].fill(0.0);
    }
    audio
}

/// Adds noise that is nearly Gaussian, for a VHF signal of full strength.
fn noisy(audio: &[f32], eb_n0_db: f32, seed: u64) -> Vec<f32> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let deviation = (0.81 * BIT as f32 / 4.0 / 10f32.powf(eb_n0_db / 10.0)).sqrt();
    audio
        .iter()
        .map(|sample| sample + deviation * (0..3).map(|_| rng.random_range(-1.0..1.0)).sum::<f32>())
        .collect()
}

fn heard_as(signal: Signal, rate: u32, audio: &[f32]) -> Vec<Decoded> {
    let mut receiver = Receiver::at_nearest_rate(signal, rate);
    [receiver.feed(audio), receiver.finish()].concat()
}

fn heard(audio: &[f32]) -> Vec<Decoded> {
    heard_as(Signal::Vhf, RATE, audio)
}

fn only(calls: Vec<Decoded>) -> Decoded {
    <[Decoded; 1]>::try_from(calls).map(|[call]| call).unwrap()
}

fn whole(symbols: &[u8]) -> Vec<Option<u8>> {
    symbols.iter().copied().map(Some).collect()
}

#[track_caller]
fn assert_valid(call: &Decoded, symbols: &[u8]) {
    assert_eq!((&call.sequence.symbols, call.valid), (&whole(symbols), true));
}

/// Also that no symbol is wrong. Gives the places that are marked.
#[track_caller]
fn assert_damaged(call: &Decoded, symbols: &[u8]) -> Vec<usize> {
    let heard = &call.sequence.symbols;
    assert!(!call.valid && !call.sequence.is_whole(), "{call:?}");
    assert!(
        heard
            .iter()
            .enumerate()
            .all(|(place, symbol)| symbol.is_none() || symbol.as_ref() == symbols.get(place)),
        "{call:?}"
    );
    (0..heard.len()).filter(|&place| heard[place].is_none()).collect()
}

#[test]
fn the_transmitter_keeps_time_and_phase_at_a_rate_that_is_no_multiple_of_the_baud() {
    let bits = framing::bits(1200, &[]);
    let samples = modulate(Signal::Vhf, &bits, 44_100);
    assert_eq!(samples.len(), 44_100);
    let steepest = 0.9 * std::f32::consts::TAU * 2100.0 / 44_100.0;
    assert!(samples.windows(2).all(|pair| (pair[1] - pair[0]).abs() <= steepest));
}

#[test]
fn a_one_is_the_lower_tone_and_a_zero_the_higher() {
    for (signal, bit, hz) in [
        (Signal::Vhf, true, 1300),
        (Signal::Vhf, false, 2100),
        (Signal::Hf, true, 1615),
        (Signal::Hf, false, 1785),
    ] {
        let second = modulate(signal, &vec![bit; signal.baud() as usize], 48_000);
        assert_eq!(
            second.windows(2).filter(|pair| pair[0] > 0.0 && pair[1] <= 0.0).count(),
            hz
        );
    }
}

#[test]
fn a_call_that_fills_the_recording_is_heard_at_any_common_rate() {
    let bits = framing::bits(0, &framing::slots(ALERT, None));
    for rate in [8000, 11_025, 22_050, 44_100, 48_000, 192_000] {
        assert_valid(
            &only(heard_as(Signal::Vhf, rate, &modulate(Signal::Vhf, &bits, rate))),
            ALERT,
        );
    }
    assert_valid(
        &only(heard_as(Signal::Hf, 11_025, &modulate(Signal::Hf, &bits, 11_025))),
        ALERT,
    );
}

#[test]
fn the_end_is_found_by_the_layout_whatever_the_symbols_are() {
    let from = [20, 0, 0, 0, 10];
    let general =
        |format: u8, category: u8, rest: &[u8]| [&[format, 20, 0, 0, 0, 20, category], &from[..], rest].concat();
    let mut calls = vec![
        // ACS with two calls to come, frequencies to 10 Hz, a position report, and the telephone service.
        general(120, 106, &[109, 122, 8, 29, 40, 8, 29, 40, 117]),
        general(120, 100, &[113, 126, 41, 25, 21, 65, 41, 25, 21, 65, 122]),
        general(120, 108, &[121, 126, 15, 2, 0, 4, 10, 126, 11, 58, 122]),
        general(
            123,
            100,
            &[100, 126, 90, 0, 26, 106, 0, 12, 34, 56, 78, 90, 12, 34, 56, 117],
        ),
        general(
            120,
            112,
            &[&[112, 126, 126, 126, 126, 126], &ALERT[6..15], &[117]].concat(),
        ),
        [&[116, 108], &from[..], &[100, 126, 90, 0, 6, 126, 126, 126, 127]].concat(),
        // In no table.
        vec![99, 127, 117, 5, 122],
        general(120, 101, &[127, 127, 127, 117, 122, 0, 0, 0, 117]),
    ];
    for end in [117, 122, 127] {
        let digits = (0..10_000).map(|n| [&ALERT[..9], &[(n / 100) as u8, (n % 100) as u8], &ALERT[11..]].concat());
        calls.extend(digits.into_iter().find(|call| ecc(call) == end));
    }
    assert_eq!(calls.len(), 11);
    for symbols in calls {
        assert_valid(&only(heard(&call(&symbols))), &symbols);
    }
}

#[test]
fn five_alerts_without_a_gap_are_five_calls_and_the_last_has_the_expansion() {
    let bits = |expansion| framing::bits(DOTS, &framing::slots(ALERT, expansion));
    let attempt = [bits(None).repeat(4), bits(Some(REFINEMENT))].concat();
    let calls = heard(&modulate(Signal::Vhf, &attempt, RATE));
    let expansions: Vec<_> = calls.iter().map(|call| call.sequence.expansion.clone()).collect();
    assert_eq!(expansions, [None, None, None, None, Some(whole(REFINEMENT))]);
    for (call, before) in calls.iter().zip(0..) {
        assert_valid(call, ALERT);
        assert!((call.start.as_secs_f64() * 1200.0 - f64::from(20 + 540 * before)).abs() < 0.5);
    }
}

#[test]
fn an_expansion_may_have_several_fields() {
    let expansion = [100, 12, 34, 56, 78, 102, 1, 25, 104, 29, 15, 11, 106, 110, 127];
    let call = only(heard(&audio(&framing::slots(ALERT, Some(&expansion)))));
    assert_eq!(call.sequence.expansion, Some(whole(&expansion)));
}

#[test]
fn an_expansion_that_fails_its_ecc_gives_no_data_and_leaves_the_call_valid() {
    let mut slots = framing::slots(ALERT, Some(REFINEMENT));
    (slots[54], slots[59]) = (13, 13);
    let call = only(heard(&audio(&slots)));
    assert_valid(&call, ALERT);
    assert_eq!(
        call.sequence.expansion,
        Some(vec![Some(100), None, None, None, None, None])
    );
}

#[test]
fn either_copy_of_every_symbol_is_enough() {
    for first in [12, 17] {
        assert_valid(&only(heard(&silenced(call(ROUTINE), (first..62).step_by(2)))), ROUTINE);
    }
}

#[test]
fn the_ecc_chooses_between_two_copies_that_differ() {
    for slot in [copies(3), copies(21)].concat() {
        let mut slots = framing::slots(ROUTINE, None);
        slots[slot] = 77;
        assert_valid(&only(heard(&audio(&slots))), ROUTINE);
    }
}

#[test]
fn the_ecc_restores_one_lost_symbol_but_not_two() {
    assert_valid(&only(heard(&silenced(call(ROUTINE), copies(3)))), ROUTINE);
    let two_lost = only(heard(&silenced(call(ROUTINE), [copies(3), copies(9)].concat())));
    assert_eq!(assert_damaged(&two_lost, ROUTINE), [3, 9]);
}

#[test]
fn a_call_sent_with_a_wrong_ecc_is_never_repaired_into_another() {
    for (error, level) in (0..7)
        .map(|bit| 1 << bit)
        .chain([3, 127])
        .zip([8.0, 12.0, 40.0].into_iter().cycle())
    {
        let mut slots = framing::slots(ALERT, None);
        for slot in copies(ALERT.len()) {
            slots[slot] ^= error;
        }
        assert_damaged(&only(heard(&noisy(&audio(&slots), level, error.into()))), ALERT);
    }
}

#[test]
fn a_call_whose_ecc_never_arrived_is_not_valid() {
    assert_damaged(&only(heard(&silenced(call(ALERT), copies(ALERT.len())))), ALERT);
}

#[test]
fn an_alert_needs_its_format_specifier_twice_and_an_individual_call_once() {
    for lost in [[12, 17], copies(0)] {
        assert_eq!(assert_damaged(&only(heard(&silenced(call(ALERT), lost))), ALERT), [0]);
        assert_valid(&only(heard(&silenced(call(ROUTINE), lost))), ROUTINE);
    }
}

#[test]
fn three_phasing_characters_are_enough() {
    for kept in [[0, 6, 11], [1, 2, 15], [3, 9, 13], [11, 13, 15]] {
        let lost = (0..16).filter(|slot| !kept.contains(slot) && ![12, 14].contains(slot));
        assert_valid(&only(heard(&noisy(&silenced(call(ALERT), lost), 20.0, 1))), ALERT);
    }
}

#[test]
fn an_alert_that_is_cut_off_keeps_what_arrived_and_does_not_hide_the_next_call() {
    let cut = &call(ALERT)[..(DOTS + 10 * 32) * BIT];
    let alone = only(heard(cut));
    assert!(assert_damaged(&alone, ALERT).iter().all(|&place| place >= 7));
    for gap in [0, 35, 160, 1000] {
        let calls = heard(&[cut, &vec![0.0; gap], &call(ROUTINE)].concat());
        assert!(assert_damaged(&calls[0], ALERT).iter().all(|&place| place >= 7));
        assert_valid(&calls[1], ROUTINE);
    }
}

#[test]
fn repeats_that_are_each_too_weak_add_up_to_a_valid_alert() {
    let attempt = noisy(&call(ALERT).repeat(5), -0.5, 2);
    assert!(
        attempt
            .chunks(attempt.len() / 5)
            .flat_map(heard)
            .all(|call| !call.valid)
    );
    assert_valid(heard(&attempt).iter().find(|call| call.valid).unwrap(), ALERT);
}

#[test]
fn another_ships_alert_is_not_used_as_a_repeat() {
    let other = [&ALERT[..3], &[47], &ALERT[4..]].concat();
    let damaged = silenced(call(&other), [copies(3), copies(9)].concat());
    for earlier in [call(ALERT), silenced(call(ALERT), [copies(6), copies(12)].concat())] {
        assert_eq!(
            assert_damaged(&heard(&[&earlier[..], &damaged].concat())[1], &other),
            [3, 9]
        );
    }
}

#[test]
fn the_size_of_the_chunks_and_a_few_bad_samples_change_nothing() {
    let mut audio = call(ROUTINE);
    (audio[900], audio[2000], audio[3000]) = (f32::NAN, f32::INFINITY, f32::MIN);
    let mut receiver = Receiver::at_nearest_rate(Signal::Vhf, RATE);
    for size in [1, 7, 1000] {
        let calls: Vec<Decoded> = audio.chunks(size).flat_map(|chunk| receiver.feed(chunk)).collect();
        let call = only([calls, receiver.finish()].concat());
        assert_valid(&call, ROUTINE);
        assert_eq!(call.start.as_millis(), 16);
    }
}

#[test]
fn the_channel_is_busy_from_the_dots_until_the_call_is_given_just_after_its_end() {
    for (signal, dots) in [(Signal::Vhf, 20), (Signal::Hf, 200)] {
        let bit = (RATE / signal.baud()) as usize;
        let bits = framing::bits(dots, &framing::slots(ROUTINE, None));
        let audio = noisy(
            &[
                vec![0.0; 100 * bit],
                modulate(signal, &bits, RATE),
                vec![0.0; 100 * bit],
            ]
            .concat(),
            15.0,
            3,
        );
        let mut receiver = Receiver::at_nearest_rate(signal, RATE);
        let by_bit: Vec<_> = audio
            .chunks(bit)
            .map(|bit| (receiver.feed(bit).len(), receiver.is_busy()))
            .collect();
        let given = by_bit.iter().position(|&(calls, _)| calls == 1).unwrap();
        assert!((100..165).contains(&(given - bits.len())), "{given}");
        assert!(by_bit[143..given].iter().all(|&(_, busy)| busy));
        assert!(by_bit[..100].iter().chain(&by_bit[given..]).all(|&(_, busy)| !busy));
    }
}

#[test]
fn noise_and_a_steady_tone_are_neither_busy_nor_a_call() {
    let tone = modulate(Signal::Vhf, &[true; 6000], RATE);
    for signal in [Signal::Vhf, Signal::Hf] {
        let mut receiver = Receiver::at_nearest_rate(signal, RATE);
        for chunk in [noisy(&vec![0.0; 10 * RATE as usize], 0.0, 4), noisy(&tone, 10.0, 5)]
            .concat()
            .chunks(80)
        {
            assert!(receiver.feed(chunk).is_empty() && !receiver.is_busy());
        }
        assert_eq!((receiver.finish(), receiver.mistuning()), (vec![], None));
    }
}

#[test]
fn the_mistuning_is_measured() {
    let bits = framing::bits(DOTS, &framing::slots(ALERT, None));
    let mut cycles = 0.0;
    let sample = |i: usize| {
        cycles += (f64::from(Signal::Hf.tone_hz(bits[i / 80])) + 34.0) / 8000.0;
        (std::f64::consts::TAU * cycles).sin() as f32
    };
    let mut receiver = Receiver::at_nearest_rate(Signal::Hf, 8000);
    receiver.feed(&(0..80 * bits.len()).map(sample).collect::<Vec<_>>());
    let measured = receiver.mistuning().unwrap();
    assert!((measured - 34.0).abs() < 1.0, "{measured}");
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn no_samples_or_bits_after_the_phasing_cause_a_panic_or_a_whole_call_that_is_not_valid(
        slots in prop::collection::vec(0..128u8, 0..90),
        bits in prop::collection::vec(any::<bool>(), 0..300),
        samples in prop::collection::vec(prop::num::f32::ANY, 0..3000),
        exponent in -30..8,
    ) {
        let slots = [&framing::slots(ALERT, None)[..20], &slots].concat();
        let mut audio = modulate(Signal::Vhf, &[framing::bits(DOTS, &slots), bits].concat(), RATE);
        audio.iter_mut().for_each(|sample| *sample *= 10f32.powi(exponent));
        audio.extend(samples);
        for call in [heard(&audio), heard_as(Signal::Hf, RATE, &audio)].concat() {
            prop_assert_eq!(call.valid, call.sequence.is_whole());
            prop_assert!(call.snr.is_finite());
        }
    }

    #[test]
    fn no_i_and_q_at_any_rate_causes_a_panic_or_a_call(
        rate in 8000..50_000u32,
        is_vhf: bool,
        share_off in -1.0..1.0f64,
        pairs in prop::collection::vec(prop::array::uniform2(prop::num::f32::ANY), 1..500),
    ) {
        let (frequency, hz) = if is_vhf { (Frequency::CHANNEL_70, 156_525e3) } else { (Frequency::Hz(16_804_500), 16_804.5e3) };
        let centre = (hz + share_off * (f64::from(rate / 2) - 4000.0)).round() as u32;
        let mut receiver = IqReceiver::new(centre, rate, &[frequency]).unwrap();
        let calls = receiver.feed(&pairs.repeat(rate as usize / 4 / pairs.len()));
        prop_assert_eq!([calls, receiver.finish()].concat(), []);
    }
}
