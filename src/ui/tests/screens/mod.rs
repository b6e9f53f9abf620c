//! Every stage of every procedure, worked through with the mouse and compared with its picture.

mod calls;
mod chart;
mod distress;
mod first_run;
mod receivers;
mod setup;
mod standby;

use super::fixture::{FOUR_K, Fixture, LARGE, SMALLEST};
use crate::{
    controller::{Abilities, RadioReport, Reception},
    dsc::{Band, Frequency},
    sim::{CallTemplate, Instruction},
    station::{Fault, Input, Part},
    store::{Language, Palette, Screen, Settings},
};

fn busy(on: bool) -> Input {
    Input::Radio(RadioReport::Busy(None, on))
}

fn heard(symbols: &str) -> Input {
    Input::Radio(RadioReport::Heard(Reception::on(
        Frequency::CHANNEL_70,
        symbols.parse().unwrap(),
    )))
}

fn main_screens(palette: Palette, language: Language, size: [f32; 2], prefix: &str) {
    let screen = Screen {
        language: Some(language),
        ..Screen::default()
    };
    let mut fixture = Fixture::simulator_with(
        Settings {
            palette,
            screen,
            ..Settings::default()
        },
        size,
        prefix,
    );
    let [call, distress, silence] = ["page-call", "category-distress", "silence"].map(|key| fixture.label_for(key));
    fixture
        .shot("standby")
        .press(&call)
        .shot("call")
        .bring(CallTemplate::Routine)
        .bring(CallTemplate::Distress);
    fixture.press(&format!("{distress}: ")).shot("distress");
    fixture.press(&silence).hold_distress().wait(5).shot("own-distress");
}

/// Message 1 from an active beacon, or from a ship under way.
fn position_report(mmsi: u32, position: crate::dsc::Position) -> String {
    let mut payload = [0; 28];
    let mut bits = aivdm::bits::BitWriter::new(&mut payload);
    let status = if mmsi > 970_000_000 { 14 } else { 0 };
    let steps = |degrees: f64| (degrees * 600_000.0) as i64;
    for (value, width) in [
        (1, 6),
        (0, 2),
        (mmsi.into(), 30),
        (status, 4),
        (0, 19),
        (steps(position.lon()), 28),
        (steps(position.lat()), 27),
        (0, 52),
    ] {
        bits.write_bits(value as u64 & ((1 << width) - 1), width).unwrap();
    }
    format!("!AIVDM,1,1,,A,{},0", String::from_utf8_lossy(bits.finish().unwrap().0))
}
