//! The middle of the screen while a procedure is on show: what happened, the facts, the advised
//! next step and the valid options.

mod calls;
mod man_overboard;
mod options;
mod question;
mod received_distress;
mod sending_distress;

pub use question::question;

use egui::{Align, Layout, Ui, vec2};

use super::{
    channel_16,
    context::ScreenContext,
    theme::{self, TEXT, TITLE},
    widgets::{Figure, write_line},
};
use crate::{
    controller::{Card, Stage, procedures::ProcedureKind},
    dsc::{Category, Channel},
};

/// Lines of history on show. The log has them all.
/// Chosen by judgement.
const HISTORY_SHOWN: usize = 20;
/// Between the rows of a page. Less than elsewhere, since height is what these pages lack.
const SPACING: f32 = 6.0;
/// With this much height the rows are set further apart. Chosen by trial, so that the longest page still fits.
const ROOMY: f32 = 22.0 * theme::LINE;

pub fn show(ui: &mut Ui, cx: &ScreenContext, card: &Card, closing: bool) {
    let procedure = &card.procedure;
    ui.spacing_mut().item_spacing.y = SPACING;
    header(ui, cx, card);
    cx.footer(ui, "options", |ui| {
        if let ProcedureKind::ManOverboard(search) = &procedure.kind {
            man_overboard::options(ui, cx, card, search);
        }
        options::show(ui, cx, card);
        // Not while it is we who must speak: our own voice would come back into the microphone.
        let is_ours = matches!(
            procedure.kind,
            ProcedureKind::SendingDistress(_) | ProcedureKind::SendingCall(_)
        );
        if !is_ours && procedure.behaviour().priority() != Category::Routine {
            channel_16::short_controls(ui, cx);
        }
    });
    cx.scrolled(ui, (procedure.id, <&str>::from(card.stage)), |ui| {
        if ui.available_height() >= ROOMY {
            ui.spacing_mut().item_spacing.y = theme::PAD;
        }
        if closing && procedure.kind.is_unacknowledged_own_distress() {
            cx.banner(ui, cx.tokens.alarm, &cx.text("closing-with-cancel"));
        }
        announcements(ui, cx, card);
        match &procedure.kind {
            ProcedureKind::SendingDistress(own) => sending_distress::show(ui, cx, card, own),
            ProcedureKind::ReceivedDistress(received) => received_distress::show(ui, cx, card, received),
            ProcedureKind::ManOverboard(search) => man_overboard::show(ui, cx, card, search),
            ProcedureKind::SendingCall(sent) => calls::sent(ui, cx, card, sent),
            ProcedureKind::ReceivedCall(received) => calls::received(ui, cx, card, received),
            ProcedureKind::Communications(_) => cx.show_advice(ui, &card.advice),
        }
        if !procedure.heard_on.is_empty() {
            let frequencies = cx.frequencies(procedure.heard_on.iter().copied());
            cx.muted_text(ui, &cx.fill("announce-heard", &[("frequencies", &frequencies)]));
        }
        if procedure.restored {
            cx.muted_text(ui, &cx.text("procedure-restored"));
        }
        history(ui, cx, card);
    });
}

fn header(ui: &mut Ui, cx: &ScreenContext, card: &Card) {
    let (procedure, tokens) = (&card.procedure, &cx.tokens);
    let title = match &procedure.kind {
        ProcedureKind::SendingDistress(own) => {
            format!(
                "{} · {}",
                cx.text("title-own-distress"),
                cx.code("nature", &own.distress.nature)
            )
        }
        ProcedureKind::ReceivedDistress(received) => received_distress::title(cx, received),
        ProcedureKind::ManOverboard(search) => man_overboard::title(cx, search),
        ProcedureKind::SendingCall(sent) if sent.is_late() => sent
            .answer
            .as_ref()
            .map_or_else(|| cx.text("title-late-answer"), |answer| cx.headline(answer, false)),
        ProcedureKind::SendingCall(sent) => cx.headline(&sent.call, true),
        ProcedureKind::ReceivedCall(received) => cx.headline(&received.call, false),
        ProcedureKind::Communications(_) => cx.text("title-voice"),
    };
    cx.title(ui, &title);
    let row = vec2(ui.available_width(), TITLE + theme::GAP);
    ui.allocate_ui_with_layout(row, Layout::left_to_right(Align::Center), |ui| {
        let paint = match card.stage {
            _ if card.is_over => tokens.spent(),
            Stage::NotSent => tokens.warning,
            Stage::Acknowledged | Stage::Cancelled | Stage::Talking => tokens.selected,
            _ => tokens.priority(procedure.behaviour().priority()),
        };
        cx.badge(ui, paint, &cx.stage(card));
        let key = if procedure.behaviour().acknowledged_at().is_some() {
            "elapsed-since"
        } else {
            "elapsed"
        };
        let time = cx.elapsed(procedure);
        let elapsed = Figure::within(cx.fill(key, &[("time", &time)]), &time);
        let ink = if card.is_over { tokens.muted } else { tokens.text };
        ui.label(elapsed.job(TITLE, ink, theme::regular(TEXT), tokens.muted));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            write_line(
                ui,
                &cx.text(if card.active { "active" } else { "on-hold" }),
                theme::bold(TEXT),
                tokens.muted,
            );
        });
    });
}

/// What is about to happen by itself, and what has gone wrong.
fn announcements(ui: &mut Ui, cx: &ScreenContext, card: &Card) {
    let (procedure, tokens) = (&card.procedure, &cx.tokens);
    if let Some(why) = &procedure.failure {
        cx.banner(ui, tokens.warning, &cx.not_sent(why));
    }
    if let Some(ends) = procedure.ends_at {
        cx.banner(
            ui,
            tokens.caution,
            &cx.fill("announce-timeout", &[("seconds", &cx.seconds_until(ends).to_string())]),
        );
    }
    let about = |key: &str, channel: Channel, seconds: u64| {
        cx.fill(
            key,
            &[("channel", &cx.channel(channel)), ("seconds", &seconds.to_string())],
        )
    };
    let text = match (procedure.tuning.proposal, procedure.tuning.channel) {
        (Some(proposal), _) if !card.active => about("announce-tuning-held", proposal.channel, 0),
        (Some(proposal), _) => match proposal.due {
            Some(due) => about("announce-tuning", proposal.channel, cx.seconds_until(due)),
            None if cx.ship().radio.on_watch && procedure.kind.is_unacknowledged_own_distress() => {
                about("announce-awaiting-ack", proposal.channel, 0)
            }
            None if cx.ship().radio.on_watch => about("announce-on-watch", proposal.channel, 0),
            None => about("announce-tuning-offer", proposal.channel, 0),
        },
        // Only the radio's own word says that it is there.
        (None, Some(channel)) if card.active && cx.ship().radio.tunes && cx.view.snapshot.channel != Some(channel) => {
            about("announce-not-tuned", channel, 0)
        }
        (None, Some(channel)) if !cx.ship().radio.tunes => about("announce-tune-by-hand", channel, 0),
        (None, Some(channel)) => match cx.view.snapshot.back_on_watch {
            Some(at) if card.active => about("announce-off-watch", channel, cx.seconds_until(at)),
            _ => return,
        },
        (None, None) => return,
    };
    cx.banner(ui, tokens.caution, &text);
}

/// The latest first (5.4.3.3.1 f, k).
fn history(ui: &mut Ui, cx: &ScreenContext, card: &Card) {
    if card.procedure.history.is_empty() {
        return;
    }
    ui.separator();
    ui.spacing_mut().item_spacing.y = 2.0;
    for exchange in card.procedure.history.iter().rev().take(HISTORY_SHOWN) {
        let mut line = cx.headline(&exchange.call, exchange.sent);
        if !exchange.sent {
            line = cx.fill("history-to", &[("call", &line), ("to", &cx.address(&exchange.call.to))]);
        }
        if let Some(frequency) = exchange.frequency.filter(|frequency| !frequency.is_vhf()) {
            line = format!("{line} · {}", cx.frequency(frequency));
        }
        ui.horizontal_top(|ui| {
            cx.muted_text(ui, &exchange.time.format("%H:%M:%S").to_string());
            ui.vertical(|ui| cx.muted_text(ui, &line));
        });
    }
}
