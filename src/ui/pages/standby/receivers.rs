//! A tile for each watch receiver.

use std::time::Duration;

use egui::{Align, Layout, Margin, Sides, Ui, vec2};

use super::{lamp::Lamp, waterfall};
use crate::{
    station::{ReceiverKind, ReceiverState, WatchReceiver},
    ui::{
        context::ScreenContext,
        theme::{self, GAP, LARGE, LINE, PAD, TEXT},
        widgets::write_line,
    },
};

/// Room for the longest frequency and the longest state, in every language.
const MIN_TILE_WIDTH: f32 = 186.0;
/// From this width, a tile's words stand two to a line.
const WIDE_TILE: f32 = 540.0;
const LAMP: f32 = 20.0;

pub fn show(ui: &mut Ui, cx: &ScreenContext, receivers: &[WatchReceiver]) {
    // How many stand side by side, and the height of a waterfall.
    let (across, height) = match receivers.len() {
        0 => return,
        1 => (1, 96.0),
        2 => (1, 48.0),
        count => {
            let room = ((ui.available_width() + GAP) / (MIN_TILE_WIDTH + GAP)) as usize;
            (room.clamp(1, if count == 4 { 2 } else { 3 }), 36.0)
        }
    };
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = GAP;
        for (row, receivers) in receivers.chunks(across).enumerate() {
            ui.columns(across, |columns| {
                for (column, (ui, receiver)) in columns.iter_mut().zip(receivers).enumerate() {
                    let frame = cx.panel().fill(cx.tokens.bar);
                    let margin = Margin::symmetric(if across == 1 { PAD } else { GAP } as i8, GAP as i8 - 2);
                    let index = row * across + column;
                    frame.inner_margin(margin).show(ui, |ui| {
                        ui.with_layout(Layout::top_down(Align::Min), |ui| {
                            ui.set_width(ui.available_width());
                            ui.spacing_mut().item_spacing = vec2(GAP, 2.0);
                            if across == 1 {
                                full_tile(ui, cx, index, receiver, height);
                            } else {
                                small_tile(ui, cx, index, receiver, height);
                            }
                        });
                    });
                }
            });
        }
    });
}

fn full_tile(ui: &mut Ui, cx: &ScreenContext, index: usize, receiver: &WatchReceiver, height: f32) {
    let last_call = match receiver.last_call {
        Some(call) => {
            let text = cx.fill("receiver-last-call", &[("ago", &ago(cx, call.at))]);
            match call.quality {
                Some(decibels) => cx.fill(
                    "receiver-quality",
                    &[("call", &text), ("decibels", &format!("{decibels:.0}"))],
                ),
                None => text,
            }
        }
        None => cx.text("receiver-no-call"),
    };
    let heading = |ui: &mut Ui| {
        title(ui, cx, receiver, LARGE);
        write_line(
            ui,
            &cx.name("receiver", receiver.state),
            theme::regular(TEXT),
            cx.tokens.text,
        );
    };
    let is_wide = ui.available_width() >= WIDE_TILE && receiver.kind != ReceiverKind::Scanning;
    if is_wide {
        let right = |ui: &mut Ui| write_line(ui, &last_call, theme::regular(TEXT), cx.tokens.muted);
        Sides::new().height(LINE + GAP / 2.0).show(ui, heading, right);
    } else {
        ui.horizontal(heading);
    }
    if let Some(signal) = &receiver.signal {
        waterfall::show(ui, cx, index, signal, height);
    }
    let mut source = vec![cx.name("receiver-kind", receiver.kind)];
    if receiver.kind == ReceiverKind::Scanning {
        source.push(cx.frequencies(receiver.frequencies.iter().copied()));
    } else if !receiver.name.is_empty() {
        source.push(receiver.name.clone());
    }
    cx.muted_text(ui, &source.join(" · "));
    if receiver.kind == ReceiverKind::Nmea {
        cx.muted_text(ui, &line_counts(cx));
    }
    if !is_wide {
        cx.muted_text(ui, &last_call);
    }
}

/// The state is spelt out in place of the last call, unless it is simply watching.
fn small_tile(ui: &mut Ui, cx: &ScreenContext, index: usize, receiver: &WatchReceiver, height: f32) {
    ui.horizontal(|ui| title(ui, cx, receiver, TEXT));
    match &receiver.signal {
        Some(signal) => waterfall::show(ui, cx, index, signal, height),
        None if receiver.kind == ReceiverKind::Simulated => {}
        None => {
            let size = vec2(ui.available_width(), height);
            ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
                ui.set_min_size(size);
                write_line(
                    ui,
                    &cx.name("receiver", receiver.state),
                    theme::bold(TEXT),
                    cx.tokens.text,
                );
            });
        }
    }
    let text = match receiver.last_call {
        _ if receiver.signal.is_some() && receiver.state != ReceiverState::Watching => {
            cx.name("receiver", receiver.state)
        }
        Some(call) => cx.fill("receiver-call", &[("ago", &ago(cx, call.at))]),
        None => cx.text("receiver-no-call"),
    };
    cx.muted_text(ui, &text);
}

fn title(ui: &mut Ui, cx: &ScreenContext, receiver: &WatchReceiver, size: f32) {
    let lamp = match receiver.state {
        ReceiverState::Watching | ReceiverState::Receiving => Lamp::Good,
        ReceiverState::LinkOpen | ReceiverState::Away => Lamp::Neutral,
        ReceiverState::Down => Lamp::Failed,
    };
    lamp.show(ui, cx, LAMP, LINE);
    let text = match receiver.frequencies[..] {
        [] => cx.text("fact-radio"),
        [one] => cx.frequency(one),
        _ => cx.fill("watch-count", &[("count", &receiver.frequencies.len().to_string())]),
    };
    write_line(ui, &text, theme::bold(size), cx.tokens.text);
}

pub fn line_counts(cx: &ScreenContext) -> String {
    let counts = &cx.view.line_counts;
    cx.fill(
        "lines-count",
        &[("good", &counts.good.to_string()), ("bad", &counts.bad.to_string())],
    )
}

/// In its largest unit: "4 min ago".
fn ago(cx: &ScreenContext, moment: Duration) -> String {
    let seconds = cx.now.elapsed.saturating_sub(moment).as_secs();
    let (key, number) = match seconds {
        0..60 => ("standby-seconds", seconds),
        60..3600 => ("minutes", seconds / 60),
        3600..172_800 => ("standby-hours", seconds / 3600),
        _ => ("standby-days", seconds / 86_400),
    };
    cx.fill("ago", &[("time", &cx.fill(key, &[("number", &number.to_string())]))])
}
