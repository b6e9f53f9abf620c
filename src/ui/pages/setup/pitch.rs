//! The pitch and sense of the MF/HF tones in a sound input.

use egui::Ui;

use crate::{modem::Pitch, radio::Wiring, ui::context::ScreenContext};

/// Common pitches of telex and CW modes, chosen by judgement. The steps reach any other.
const USUAL_HZ: [u32; 5] = [800, 1000, 1500, 1700, 2210];
const STEPS_HZ: [i32; 4] = [-100, -10, 10, 100];

pub fn show(ui: &mut Ui, cx: &ScreenContext, wiring: &Wiring) {
    if let Some(pitch) = choose(ui, cx, "pitch-radio", wiring.radio_pitch()) {
        cx.change_settings(|settings| {
            settings.radio.set_pitch(pitch.centre);
            settings.radio.inverted = pitch.inverted;
        });
    }
    if wiring.audio_in.iter().any(|input| input.watch.is_some())
        && let Some(pitch) = choose(ui, cx, "pitch-watch", wiring.watch_receiver_pitch())
    {
        cx.change_settings(|settings| {
            settings.radio.watch_pitch = Some(pitch.centre);
            settings.radio.watch_inverted = Some(pitch.inverted);
        });
    }
}

/// The new pitch, if anything was pressed.
fn choose(ui: &mut Ui, cx: &ScreenContext, key: &str, before: Pitch) -> Option<Pitch> {
    let mut pitch = before;
    cx.heading(ui, &cx.fill(key, &[("hertz", &before.centre.to_string())]));
    if let Some(centre) = cx.choices(ui, Some(before.centre), USUAL_HZ.map(|hz| (hz, hz.to_string()))) {
        pitch.centre = centre;
    }
    if let Some(step) = cx.choices(ui, None, STEPS_HZ.map(|step| (step, format!("{step:+}")))) {
        let moved = before.centre.saturating_add_signed(step);
        pitch.centre = moved.clamp(*Pitch::CENTRES.start(), *Pitch::CENTRES.end());
    }
    if let Some(inverted) = cx.switch(ui, "pitch-inverted", before.inverted) {
        pitch.inverted = inverted;
    }
    (pitch != before).then_some(pitch)
}
