//! Standby: the headline, the receivers, the latest calls and the test call.

use std::f32::consts::TAU;

use chrono::TimeDelta;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use super::*;
use crate::{
    dsc::{DistressBand, Position},
    modem::SpectrumAnalyser,
    radio::{Meter, Trace, Wiring},
    station::Verdict,
};

const DEVICE: &str = "plughw:CARD=Radio,DEV=0";
const SAFETY: &str = "116 108 0 20 0 0 10 100 126 90 0 67 126 126 126 127";
const TEST_ANSWER: &str = "120 20 0 0 0 10 108 0 20 0 0 10 118 126 126 126 126 126 126 126 122";

/// A ship with these sound inputs, all working. Each has had a minute of noise, with two tones in it for a time.
fn wired(band: Band, inputs: &[String], watching: Vec<Frequency>) -> Fixture {
    let mut fixture = Fixture::terminal_on(band, Some("200000001"));
    fixture.prefix = "standby".to_owned();
    let wiring = Wiring {
        audio_in: inputs.iter().map(|input| input.parse().unwrap()).collect(),
        ..Wiring::default()
    };
    let (tones, seconds) = if band == Band::Vhf {
        ([1300.0, 2100.0], 1)
    } else {
        ([1615.0, 1785.0], 7)
    };
    let mut traces = Trace::all_of(&wiring, band);
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for trace in &mut traces {
        let start = 50 - 3 * trace.meter;
        let sample = |n: usize| {
            let tone = (TAU * tones[n / 80 % 2] * (n % 8000) as f32 / 8000.0).sin();
            let is_on = trace.meter % 2 == 0 && (start..start + seconds).contains(&(n / 8000));
            rng.random_range(-0.1..0.1) + if is_on { 0.1 * tone } else { 0.0 }
        };
        let audio: Vec<f32> = (0..60 * 8000).map(sample).collect();
        trace
            .signal
            .waterfall
            .extend(SpectrumAnalyser::new(8000.0).feed(&audio));
        trace.signal.level = 0.1;
    }
    let meter = Meter {
        open: true,
        ..Meter::named(DEVICE.to_owned())
    };
    let status = fixture.state().view.radio_status.clone();
    status.lock().meters = vec![meter; inputs.len()];
    status.lock().traces = traces;
    fixture.state().view.inputs.clear();
    fixture.input(Input::Radio(RadioReport::Abilities(Abilities {
        transmits: true,
        watching: Some(watching),
        watch_receivers: wiring.audio_in.iter().filter_map(|input| input.watch).collect(),
        ..Abilities::default()
    })));
    fixture.input(Input::fix(Position::new(50.25, -4.125).unwrap()));
    fixture
}

fn vhf() -> Fixture {
    wired(Band::Vhf, &[DEVICE.to_owned()], vec![Frequency::CHANNEL_70])
}

fn distress_frequencies() -> Vec<Frequency> {
    Band::MfHf.distress_bands().into_iter().map(DistressBand::dsc).collect()
}

impl Fixture {
    fn verdict(&mut self) -> Verdict {
        self.settle().state().view.health().verdict
    }

    fn waterfalls(&self) -> usize {
        use egui_kittest::kittest::Queryable;
        self.harness.query_all_by_label_contains("Waterfall").count()
    }

    /// It is heard, silenced and ended.
    fn take_call(&mut self, receiver: usize, frequency: Frequency, symbols: &str) -> &mut Self {
        self.input(Input::Radio(RadioReport::Heard(Reception {
            receiver,
            quality: Some(18.0),
            ..Reception::on(frequency, symbols.parse().unwrap())
        })));
        self.press("Silence");
        if !self.state().view.snapshot.cards.is_empty() {
            self.press("End");
        }
        self
    }
}

#[test]
fn a_sound_input_with_its_waterfall_and_the_latest_calls() {
    let mut fixture = vhf();
    assert!(fixture.shows("No call yet") && fixture.shows("Due"));
    fixture.take_call(1, Frequency::CHANNEL_70, TEST_ANSWER).wait(20);
    fixture.take_call(1, Frequency::CHANNEL_70, SAFETY).wait(25).shot("vhf");
    assert!(fixture.shows("all is well") && fixture.shows("Last call 25 s ago, 18 dB"));
    assert_eq!(fixture.waterfalls(), 1);

    assert!(fixture.press("12:00 002000001: Safety call").shows("Symbols"));
    assert!(fixture.state().view.log.get(2).unwrap().entry.read);
}

#[test]
fn six_receivers_and_then_one_of_them_lost() {
    let frequencies = distress_frequencies();
    let inputs: Vec<String> = frequencies.iter().map(|it| format!("{DEVICE}={it}")).collect();
    let mut fixture = wired(Band::MfHf, &inputs, frequencies.clone());
    fixture.take_call(3, frequencies[2], TEST_ANSWER).wait(30).shot("six");
    assert_eq!((fixture.verdict(), fixture.waterfalls()), (Verdict::Well, 6));
    let receivers = fixture.state().view.receivers();
    let has_called: Vec<bool> = receivers.iter().map(|it| it.last_call.is_some()).collect();
    assert_eq!(has_called, [false, false, true, false, false, false]);

    fixture.state().view.radio_status.lock().meters[4].open = false;
    assert_eq!((fixture.verdict(), fixture.waterfalls()), (Verdict::Impaired, 5));
    assert!(fixture.shot("one-lost").shows("Not working"));
}

#[test]
fn a_waterfall_asks_for_frames_only_while_it_is_on_show() {
    let delay = |fixture: &mut Fixture| {
        fixture.harness.run_steps(10);
        fixture.harness.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay
    };
    let for_the_clock = delay(&mut Fixture::terminal(Some("200000001")));
    let mut fixture = vhf();
    assert!(delay(&mut fixture) < for_the_clock && !delay(&mut fixture).is_zero());
    assert_eq!(delay(fixture.press("Log")), for_the_clock);
}

#[test]
fn a_scanning_receiver_names_its_frequencies() {
    let mut fixture = wired(Band::MfHf, &[DEVICE.to_owned()], distress_frequencies());
    assert!(fixture.shot("scanning").shows("Scanning · 2187.5, 4207.5"));
}

#[test]
fn a_receiver_with_no_signal_data_has_no_waterfall() {
    let simulator = Fixture::simulator(Band::MfHf);
    assert!(simulator.shows("16804.5 kHz") && simulator.waterfalls() == 0);
    let nmea = Fixture::terminal(Some("200000001"));
    assert!(nmea.shows("NMEA link") && nmea.waterfalls() == 0);
}

#[test]
fn all_is_well_only_on_evidence() {
    let fault = |part| Fault {
        part,
        detail: "no such file or directory".to_owned(),
    };
    let with_fault = |part| {
        let mut fixture = vhf();
        fixture.state().view.faults.push(fault(part));
        fixture.verdict()
    };
    assert_eq!(with_fault(Part::Speaker), Verdict::Impaired);
    assert_eq!(with_fault(Part::Station), Verdict::NoWatch);
    assert_eq!(
        wired(Band::Vhf, &[DEVICE.to_owned()], Vec::new()).verdict(),
        Verdict::NoWatch
    );
    let routine_only = vec![Frequency::khz(2177.0)];
    assert_eq!(
        wired(Band::MfHf, &[DEVICE.to_owned()], routine_only).verdict(),
        Verdict::Impaired
    );

    let mut fixture = vhf();
    fixture.input(heard("112 20 0 0 0 20 105 15 2 0 4 10 11 58 100 127"));
    assert_eq!(fixture.verdict(), Verdict::Engaged);

    // The input has gone, and the controller has not been told yet.
    let mut fixture = vhf();
    fixture.state().view.radio_status.lock().meters[0].open = false;
    assert_eq!(fixture.verdict(), Verdict::NoWatch);

    let mut fixture = Fixture::terminal(Some("200000001"));
    fixture.prefix = "standby".to_owned();
    assert!(fixture.verdict() == Verdict::Impaired && fixture.shows("No position yet"));
    fixture.line("$GPGLL,5011.7000,N,00418.4000,W,120000,A,A").shot("nmea");
    assert_eq!(fixture.verdict(), Verdict::Unconfirmed);
    fixture.state().view.inputs[0].is_open = false;
    let link = fixture.state().view.inputs[0].link.to_string();
    fixture.state().view.faults.push(fault(Part::Link(link)));
    assert!(fixture.settle().shot("no-watch").shows("may not be heard"));
}

#[test]
fn a_test_call_falls_due_a_week_after_its_answer() {
    let mut fixture = vhf();
    // Neither a damaged answer nor another station's own test is an answer.
    for symbols in [
        TEST_ANSWER.replacen("108 0", "108 ?", 1),
        TEST_ANSWER.replace("122", "117"),
    ] {
        let mut other = vhf();
        assert!(other.input(heard(&symbols)).state().view.log.test_answer().is_none());
    }
    fixture.take_call(1, Frequency::CHANNEL_70, TEST_ANSWER);
    assert!(fixture.shows("Answered today at 12:00") && !fixture.shows("Due"));
    fixture.state().now.utc += TimeDelta::weeks(1) - TimeDelta::minutes(1);
    assert!(!fixture.settle().shows("Due"));
    fixture.state().now.utc += TimeDelta::minutes(1);
    assert!(fixture.settle().shows("Due") && fixture.shows("Answered 7 days ago"));
    assert!(fixture.press("Test now").shows("Make a call"));
}

#[test]
fn the_answer_to_a_test_call_outlasts_a_restart_and_the_log_file_that_held_it() {
    use crate::store::{Folder, Logbook, SavedWatch};
    let mut fixture = vhf();
    let state = fixture.take_call(1, Frequency::CHANNEL_70, TEST_ANSWER).state();
    let saved = serde_json::to_vec(&SavedWatch::of(&state.view.snapshot, &state.view.log, state.now)).unwrap();
    let watch: SavedWatch = serde_json::from_slice(&saved).unwrap();
    let empty = tempfile::tempdir().unwrap();
    let (log, _) = Logbook::load(&Folder::at(empty.path()), watch.latest.iter()).unwrap();
    assert_eq!(log.test_answer().map(|entry| entry.time), Some(state.now.utc));
}
