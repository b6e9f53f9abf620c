//! The middle of the screen while a procedure is on show: what happened, the facts, the advised
//! next step and the valid options.

mod calls;
mod man_overboard;
mod options;
mod question;
mod received_distress;
mod sending_distress;

pub use question::question;

use egui::{Align, Layout, Ui};

use super::{
    scene::Scene,
    theme::{self, TEXT},
    widgets::write_line,
};
use crate::{
    controller::{Card, Stage, procedures::Kind},
    dsc::Channel,
};

/// Lines of history on show. The log has them all.
const HISTORY_SHOWN: usize = 20;

pub fn show(ui: &mut Ui, scene: &Scene, card: &Card) {
    let procedure = &card.procedure;
    header(ui, scene, card);
    scene.footer(ui, "options", |ui| options::show(ui, scene, card));
    scene.scrolled(ui, (procedure.id, <&str>::from(card.stage)), |ui| {
        announcements(ui, scene, card);
        if procedure.restored {
            scene.aside(ui, &scene.text("procedure-restored"));
        }
        match &procedure.kind {
            Kind::SendingDistress(own) => sending_distress::show(ui, scene, card, own),
            Kind::ReceivedDistress(received) => received_distress::show(ui, scene, card, received),
            Kind::ManOverboard(search) => man_overboard::show(ui, scene, card, search),
            Kind::SendingCall(sent) => calls::sent(ui, scene, card, sent),
            Kind::ReceivedCall(received) => calls::received(ui, scene, card, received),
            Kind::Communications(_) => scene.show_advice(ui, &card.advice),
        }
        history(ui, scene, card);
    });
}

fn header(ui: &mut Ui, scene: &Scene, card: &Card) {
    let (procedure, tokens) = (&card.procedure, &scene.tokens);
    let title = match &procedure.kind {
        Kind::SendingDistress(own) => {
            format!(
                "{} · {}",
                scene.text("title-own-distress"),
                scene.code("nature", &own.distress.nature)
            )
        }
        Kind::ReceivedDistress(received) => received_distress::title(scene, received),
        Kind::ManOverboard(_) => scene.text("title-overboard"),
        Kind::SendingCall(sent) if sent.is_late() => sent.answer.as_ref().map_or_else(
            || scene.text("title-late-answer"),
            |answer| scene.headline(answer, false),
        ),
        Kind::SendingCall(sent) => scene.headline(&sent.call, true),
        Kind::ReceivedCall(received) => scene.headline(&received.call, false),
        Kind::Communications(_) => scene.text("title-voice"),
    };
    scene.title(ui, &title);
    ui.horizontal(|ui| {
        let paint = match card.stage {
            Stage::NotSent => tokens.warning,
            Stage::Acknowledged | Stage::Cancelled | Stage::Talking => tokens.selected,
            _ => tokens.priority(procedure.behaviour().priority()),
        };
        scene.badge(ui, paint, &scene.stage(card));
        let key = if procedure.behaviour().acknowledged_at().is_some() {
            "elapsed-since"
        } else {
            "elapsed"
        };
        write_line(
            ui,
            &scene.fill(key, &[("time", &scene.elapsed(procedure))]),
            theme::regular(TEXT),
            tokens.muted,
        );
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            write_line(
                ui,
                &scene.text(if card.active { "active" } else { "on-hold" }),
                theme::bold(TEXT),
                tokens.muted,
            );
        });
    });
}

/// What is about to happen by itself, and what has gone wrong.
fn announcements(ui: &mut Ui, scene: &Scene, card: &Card) {
    let (procedure, tokens) = (&card.procedure, &scene.tokens);
    if let Some(why) = &procedure.failure {
        scene.banner(ui, tokens.warning, &scene.not_sent(why));
    }
    if !procedure.heard_on.is_empty() {
        let frequencies = scene.frequencies(procedure.heard_on.iter().copied());
        scene.aside(ui, &scene.fill("announce-heard", &[("frequencies", &frequencies)]));
    }
    if let Some(ends) = procedure.ends_at {
        scene.banner(
            ui,
            tokens.caution,
            &scene.fill(
                "announce-timeout",
                &[("seconds", &scene.seconds_until(ends).to_string())],
            ),
        );
    }
    let about = |key: &str, channel: Channel, seconds: u64| {
        scene.fill(
            key,
            &[("channel", &scene.channel(channel)), ("seconds", &seconds.to_string())],
        )
    };
    let text = match (procedure.tuning.proposal, procedure.tuning.channel) {
        (Some(proposal), _) if !card.active => about("announce-tuning-held", proposal.channel, 0),
        (Some(proposal), _) => match proposal.due {
            Some(due) => about("announce-tuning", proposal.channel, scene.seconds_until(due)),
            None if scene.ship().radio.on_watch && procedure.kind.is_unacknowledged_own_distress() => {
                about("announce-awaiting-ack", proposal.channel, 0)
            }
            None if scene.ship().radio.on_watch => about("announce-on-watch", proposal.channel, 0),
            None => about("announce-tuning-offer", proposal.channel, 0),
        },
        // Only the radio's own word says that it is there.
        (None, Some(channel))
            if card.active && scene.ship().radio.tunes && scene.view.snapshot.channel != Some(channel) =>
        {
            about("announce-not-tuned", channel, 0)
        }
        (None, Some(channel)) if !scene.ship().radio.tunes => about("announce-tune-by-hand", channel, 0),
        (None, Some(channel)) => match scene.view.snapshot.back_on_watch {
            Some(at) if card.active => about("announce-off-watch", channel, scene.seconds_until(at)),
            _ => return,
        },
        (None, None) => return,
    };
    scene.banner(ui, tokens.caution, &text);
}

fn history(ui: &mut Ui, scene: &Scene, card: &Card) {
    if card.procedure.history.is_empty() {
        return;
    }
    scene.heading(ui, &scene.text("history"));
    ui.spacing_mut().item_spacing.y = 2.0;
    for exchange in card.procedure.history.iter().rev().take(HISTORY_SHOWN) {
        let mut line = scene.headline(&exchange.call, exchange.sent);
        if !exchange.sent {
            line = scene.fill(
                "history-to",
                &[("call", &line), ("to", &scene.address(&exchange.call.to))],
            );
        }
        if let Some(frequency) = exchange.frequency.filter(|frequency| !frequency.is_vhf()) {
            line = format!("{line} · {}", scene.frequency(frequency));
        }
        scene.row(ui, &exchange.time.format("%H:%M:%S").to_string(), theme::LINE, |ui| {
            scene.body(ui, &line)
        });
    }
}
