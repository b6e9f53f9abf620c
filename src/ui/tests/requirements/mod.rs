//! What Part 2 wants on the screen, read from the text that is drawn. No picture is compared.

mod calls;
mod general;
mod own_distress;
mod received_distress;

use std::time::Duration;

use chrono::DateTime;
use egui::{Color32, Shape};
use strum::IntoEnumIterator;

use super::{
    fit::{Text, texts},
    fixture::{FOUR_K, Fixture, LARGE, SMALLEST},
};
use crate::{
    controller::{Action, Now, RadioReport, Reception, Setup, Ship},
    dsc::{Band, Frequency, Mmsi, Position},
    radio::IdealRadio,
    station::{Input, Station},
    store::{Directory, Language, Logbook, Settings},
    ui::{theme, words::sources},
};

/// Room for all of a call without scrolling, for what only has to be available.
const TALL: [f32; 2] = [1280.0, 1600.0];

const US: &str = "20 0 0 0 10";
const SHIP: &str = "20 0 0 0 20";
const COAST: &str = "0 20 0 0 10";
/// 200000002 is sinking at 50°20'N 004°10'W, as of 11:58.
const SINKING: &str = "20 0 0 0 20 105 15 2 0 4 10 11 58";
/// 200000002 asks us for channel 72.
const ROUTINE: &str = "120 20 0 0 0 10 100 20 0 0 0 20 100 126 90 0 72 126 126 126 117";
const SAFETY: &str = "116 108 0 20 0 0 10 100 126 90 0 67 126 126 126 127";

/// Ship 200000001 at 50°15'N 004°07.5'W at noon, with a faultless radio and nobody to answer it.
fn fixture(band: Band, size: [f32; 2]) -> Fixture {
    let settings = Settings {
        mmsi: Some(Mmsi::new(200_000_001)),
        band,
        ..Settings::default()
    };
    let noon = DateTime::parse_from_rfc3339("2026-01-01T12:00:00Z").unwrap().to_utc();
    let ship = Ship {
        mmsi: settings.mmsi,
        band,
        ..Ship::default()
    };
    let radio = Box::new(IdealRadio::new(band));
    let station = Station::new(
        Now {
            elapsed: Duration::ZERO,
            utc: noon,
        },
        ship,
        Some(radio),
        Logbook::default(),
        1,
    );
    let mut fixture = Fixture::new(station, settings, Directory::default(), None, size, "");
    fixture.input(Input::fix(Position::new(50.25, -4.125).unwrap()));
    fixture
}

impl Fixture {
    fn hear(&mut self, symbols: &str) -> &mut Self {
        self.input(Input::Radio(RadioReport::Heard(Reception::on(
            Frequency::CHANNEL_70,
            symbols.parse().unwrap(),
        ))))
    }

    fn hear_on(&mut self, khz: f64, symbols: &str) -> &mut Self {
        self.input(Input::Radio(RadioReport::Heard(Reception::on(
            Frequency::khz(khz),
            symbols.parse().unwrap(),
        ))))
    }

    fn channel_busy(&mut self, busy: bool) -> &mut Self {
        self.input(Input::Radio(RadioReport::Busy(None, busy)))
    }

    fn wait_half_a_second(&mut self) -> &mut Self {
        let state = self.state();
        state.now = state
            .station
            .run_until(state.now, state.now.elapsed + Duration::from_millis(500));
        self.settle()
    }

    /// The texts that can be read whole, without scrolling.
    fn in_sight(&self) -> Vec<Text> {
        let mut all = texts(&self.harness.output().shapes);
        all.retain(Text::is_in_sight);
        all
    }

    /// Those texts in the order of drawing, so that a label is followed by `|` and its value.
    fn reading(&self) -> String {
        self.in_sight()
            .iter()
            .map(|text| format!("|{}", text.galley.text()))
            .collect::<String>()
            + "|"
    }

    #[track_caller]
    fn reads(&mut self, wanted: &[&str]) -> &mut Self {
        let reading = self.reading();
        let missing: Vec<_> = wanted.iter().filter(|text| !reading.contains(*text)).collect();
        assert!(missing.is_empty(), "{missing:?} is not in {reading}");
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(!self.reading().contains(text), "\"{text}\" is in {}", self.reading());
        self
    }

    /// The colour behind the text that begins so.
    fn ground_of(&self, start: &str) -> Color32 {
        let text = self
            .in_sight()
            .into_iter()
            .find(|text| text.galley.text().starts_with(start))
            .unwrap();
        let fill = |shape: &Shape| match shape {
            Shape::Rect(it) if it.fill.is_opaque() && it.rect.contains(text.rect.center()) => Some(it.fill),
            _ => None,
        };
        self.harness
            .output()
            .shapes
            .iter()
            .rev()
            .find_map(|clipped| fill(&clipped.shape))
            .unwrap()
    }
}
