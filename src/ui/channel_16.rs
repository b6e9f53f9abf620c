//! The controls for hearing channel 16, which several screens have.

use std::time::Duration;

use egui::Ui;

use super::{
    context::{ScreenContext, minutes_and_seconds},
    widgets::ButtonStyle,
};
use crate::{
    audio::{Clip, Voice, VoiceStatus},
    controller::Entry,
    script::VoiceAction,
    station::Request,
    store::RecordingId,
};

/// Round figures, chosen by judgement.
const LAST_WORDS: Duration = Duration::from_secs(30);
const LAST_EXCHANGE: Duration = Duration::from_secs(2 * 60);
const REPLAYS: [Duration; 3] = [LAST_WORDS, LAST_EXCHANGE, Voice::MEMORY];
/// Speech has pauses as long as this.
const STILL_SPEAKING: Duration = Duration::from_secs(1);
/// Often enough for a count of seconds.
const REDRAW_INTERVAL: Duration = Duration::from_millis(500);

/// Nothing, unless a receiver is set up for it.
pub fn controls(ui: &mut Ui, cx: &ScreenContext) {
    if !cx.view.hears_channel_16 {
        return;
    }
    let status = cx.view.voice_status();
    cx.heading(ui, &cx.text("channel-16"));
    ui.horizontal_wrapped(|ui| {
        buttons(ui, cx, &status, "channel-16-listen", &REPLAYS);
    });
    cx.muted_text(ui, &summary(cx, &status));
    ui.ctx().request_repaint_after(REDRAW_INTERVAL);
}

/// The two that fit among a procedure's options.
pub fn short_controls(ui: &mut Ui, cx: &ScreenContext) {
    if cx.view.hears_channel_16 {
        buttons(
            ui,
            cx,
            &cx.view.voice_status(),
            "channel-16-listen-to",
            &[LAST_EXCHANGE],
        );
    }
}

fn buttons(ui: &mut Ui, cx: &ScreenContext, status: &VoiceStatus, listen_key: &str, replays: &[Duration]) {
    match cx.switch(ui, listen_key, status.is_listening) {
        Some(true) => cx.request(Request::Voice(VoiceAction::Listen)),
        Some(false) => cx.request(Request::Voice(VoiceAction::StopListening)),
        None => {}
    }
    if status.playing.is_some() {
        return stop_button(ui, cx);
    }
    for &time in replays {
        let label = cx.fill("channel-16-replay", &[("time", &clock(time))]);
        let can_play = cx.view.is_audible() && status.quiet_for.is_some_and(|quiet| quiet < time);
        if cx.styled_button(ui, &label, ButtonStyle::Plain, can_play).clicked() {
            cx.request(Request::Voice(VoiceAction::Replay(Some(time))));
        }
    }
}

/// What the loudspeaker has of it, and when anyone last spoke.
pub fn summary(cx: &ScreenContext, status: &VoiceStatus) -> String {
    let activity = match status.quiet_for {
        _ if !status.is_received => cx.text("channel-16-not-received"),
        Some(quiet) if quiet < STILL_SPEAKING => cx.text("channel-16-in-use"),
        Some(quiet) => cx.fill("channel-16-last-heard", &[("time", &clock(quiet))]),
        None => cx.text("channel-16-nothing-heard"),
    };
    let speaker = match status.playing {
        _ if !cx.view.is_audible() => cx.text("channel-16-no-speaker"),
        Some(progress) => cx.fill(
            "channel-16-playing",
            &[("played", &clock(progress.played)), ("length", &clock(progress.length))],
        ),
        None if !status.is_received => return activity,
        None if status.is_listening => cx.text("channel-16-on"),
        None => cx.text("channel-16-off"),
    };
    format!("{speaker} · {activity}")
}

/// The button for what was kept with a log entry, if anything was.
pub fn recording_button(ui: &mut Ui, cx: &ScreenContext, entry: &Entry) {
    let Some(&length) = cx.view.recordings.get(&RecordingId::of(entry)) else {
        return;
    };
    let playing = cx.view.voice_status().playing;
    if playing.is_some_and(|progress| progress.clip == Clip::Recording(entry.id)) {
        return stop_button(ui, cx);
    }
    let label = cx.fill("channel-16-play", &[("time", &clock(length))]);
    if cx
        .styled_button(ui, &label, ButtonStyle::Plain, cx.view.is_audible())
        .clicked()
    {
        cx.request(Request::Voice(VoiceAction::Play(entry.id)));
    }
}

fn stop_button(ui: &mut Ui, cx: &ScreenContext) {
    if cx.button(ui, "channel-16-stop") {
        cx.request(Request::Voice(VoiceAction::StopPlaying));
    }
}

fn clock(time: Duration) -> String {
    minutes_and_seconds(time.as_secs())
}
