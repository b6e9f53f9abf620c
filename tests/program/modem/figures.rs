//! The figures of `docs/performance.md`, on fewer calls than the benchmark's and with other seeds. Each level
//! and share is the least that the receiver has to reach.

use watchkeeper::modem::{Receiver, Signal};

use super::{
    interference::{
        Distortion,
        Interference::{self, Carrier, Crashes, Drifting, Keyed, Telex},
    },
    iq::Transmission,
    signals::{Conditions, Dice},
    trials::{Outcome, Trial, distorted, from_iq, listen},
};

const SEED: u64 = 9000;

#[track_caller]
fn assert_share(outcome: Outcome, share: f64) {
    assert!(outcome.share() >= share && outcome.wrong == 0, "{outcome:?}");
    assert!(outcome.decoded + outcome.damaged <= outcome.sent, "{outcome:?}");
}

fn under(interference: &'static [Interference], eb_n0_db: f64, count: usize) -> Outcome {
    Trial::under(interference, eb_n0_db).run(count, SEED).unwrap()
}

#[test]
fn nine_in_ten_mf_hf_calls_get_through_white_noise_at_3_6_db() {
    assert_share(under(&[], 3.6, 40), 0.9);
}

#[test]
fn nine_in_ten_vhf_calls_get_through_white_noise_at_2_8_db() {
    assert_share(
        Trial::new(Conditions::new(true, 8000, 2.8)).run(200, SEED).unwrap(),
        0.9,
    );
}

#[test]
fn a_steady_carrier_on_or_near_the_tones_loses_no_call() {
    for carrier in [&[Carrier(10.0)], &[Carrier(25.0)], &[Carrier(40.0)]] {
        assert_share(under(carrier, 12.0, 4), 1.0);
    }
}

#[test]
fn a_keyed_or_drifting_carrier_loses_no_call() {
    for carrier in [&[Keyed(25.0)], &[Drifting(25.0)]] {
        assert_share(under(carrier, 12.0, 3), 1.0);
    }
}

#[test]
fn calls_get_through_crashes_of_static() {
    assert_share(under(&[Crashes(30.0)], 8.0, 20), 0.95);
}

#[test]
fn calls_get_through_crashes_and_a_carrier_at_once() {
    assert_share(under(&[Crashes(30.0), Carrier(25.0)], 12.0, 10), 0.9);
}

#[test]
fn nine_in_ten_calls_get_through_two_paths_at_11_5_db() {
    let fading = Conditions {
        fading: true,
        ..Conditions::new(false, 8000, 11.5)
    };
    assert_share(Trial::new(fading).run(100, SEED).unwrap(), 0.9);
}

#[test]
fn calls_at_any_pitch_and_in_either_sense_are_found_once_each_whether_weak_or_strong() {
    let trial = Trial {
        any_pitch: true,
        ..Trial::new(Conditions::new(false, 8000, 0.0))
    };
    assert_share(trial.at(4.0).run(20, SEED).unwrap(), 0.9);
    assert_share(trial.at(50.0).run(3, SEED).unwrap(), 1.0);
}

#[test]
fn every_clipped_or_lopsided_call_that_a_plain_decoder_reads_is_read() {
    for distortion in [Distortion::Clipping, Distortion::Lopsided] {
        let comparison = distorted(true, distortion, 40, SEED).unwrap();
        assert!(comparison.read_by_plain >= 20, "{comparison:?}");
        assert_eq!((comparison.only_by_plain, comparison.outcome.wrong), (0, 0));
    }
}

/// Without its guard against errors that repeat, the receiver takes this seed's third call for another.
#[test]
fn buzz_that_strikes_both_copies_alike_makes_no_wrong_call() {
    let outcome = distorted(true, Distortion::Hum, 40, 703).unwrap().outcome;
    assert_share(outcome, 0.75);
}

#[test]
fn no_distortion_makes_a_wrong_call() {
    for distortion in Distortion::ALL {
        assert_eq!(distorted(true, distortion, 15, SEED).unwrap().outcome.wrong, 0);
    }
}

#[test]
fn nine_in_ten_calls_are_read_from_i_and_q_6_db_under_the_noise() {
    assert_share(from_iq(Transmission::new(48_000, 5000.0, -6.0), 30, SEED).unwrap(), 0.9);
}

#[test]
fn a_strong_transmitter_that_wanders_and_over_deviates_is_read_from_i_and_q() {
    let transmission = Transmission {
        drift: 2000.0,
        index: (2.8, 3.2),
        error_ppm: 20.0,
        ..Transmission::new(48_000, 0.0, 15.0)
    };
    assert_share(from_iq(transmission, 8, SEED).unwrap(), 1.0);
}

#[test]
fn interference_alone_is_no_call() {
    let mut dice = Dice::new(SEED);
    for interference in [
        &[Carrier(25.0)],
        &[Drifting(25.0)],
        &[Keyed(25.0)],
        &[Crashes(30.0)],
        &[Telex(10.0)],
    ] {
        let mut trial = Trial::under(interference, 12.0);
        trial.conditions.pause_seconds = 15.0;
        let mut receivers = [Receiver::new(Signal::Vhf, 8000).unwrap(), trial.receiver().unwrap()];
        assert_eq!(listen(&mut receivers, [trial.audio(Vec::new(), &mut dice)]), []);
    }
}
