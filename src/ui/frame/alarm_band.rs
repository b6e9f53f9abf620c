//! The reason for the alarm, and the way to silence it (Part 2 5.2.3). Nothing ever covers it,
//! and nothing that transmits is ever drawn in it.

use std::time::Duration;

use egui::{Align, Frame, Layout, Margin, Ui, vec2};

use crate::{
    controller::{
        Action, Alarm, Button, Cause, Id, NotSent,
        procedures::{AlertState, REPEAT_WARNING_SECONDS},
    },
    dsc::Category,
    station::Part,
    ui::{
        context::ScreenContext,
        theme::{self, GAP, LARGE, PAD, Paint, TEXT, TOUCH},
        widgets::{ButtonStyle, write_line},
    },
};

/// Chosen by judgement: time to read one line.
const REFUSAL_SHOWN: Duration = Duration::from_secs(5);

/// `on_show` is the procedure in the middle of the screen, which gives its own warnings.
pub fn alarm_band(ui: &mut Ui, cx: &ScreenContext, on_show: Option<Id>) {
    let (tokens, snapshot) = (&cx.tokens, &cx.view.snapshot);
    let refusal = cx.view.refusal.filter(|(_, at)| cx.now.elapsed < *at + REFUSAL_SHOWN);
    let notices = notices(cx);
    let (text, others, paint) = match (snapshot.alarms.first(), refusal, notices.first()) {
        _ if cx.view.is_frozen() => (cx.text("fault-station"), 0, tokens.alarm),
        (alarm, ..)
            if !alarm.is_some_and(|alarm| alarm.until_silenced || alarm.cause == Cause::Button)
                && let Some(text) = countdown(cx, on_show) =>
        {
            (text, 0, tokens.caution)
        }
        (Some(alarm), ..) => {
            let (text, paint) = reason(cx, alarm);
            let dark = if paint == tokens.alarm {
                Paint {
                    fill: tokens.alarm_container,
                    ink: tokens.text,
                }
            } else {
                tokens.quiet()
            };
            (
                text,
                snapshot
                    .alarms
                    .iter()
                    .skip(1)
                    .filter(|other| other.until_silenced)
                    .count(),
                if cx.flash() { paint } else { dark },
            )
        }
        (None, Some((refusal, _)), _) => (cx.name("refusal", refusal), 0, tokens.caution),
        (None, None, Some((notice, _))) => (notice.clone(), notices.len() - 1, tokens.caution),
        (None, None, None) => (
            cx.text("no-alarm"),
            0,
            Paint {
                fill: tokens.section,
                ink: tokens.muted,
            },
        ),
    };
    let alarmed = !snapshot.alarms.is_empty();
    Frame::new()
        .fill(paint.fill)
        .inner_margin(Margin {
            left: (GAP + PAD) as i8,
            right: GAP as i8,
            top: 4,
            bottom: 4,
        })
        .show(ui, |ui| {
            ui.allocate_ui_with_layout(
                vec2(ui.available_width(), TOUCH),
                Layout::right_to_left(Align::Center),
                |ui| {
                    if cx
                        .styled_button(ui, &cx.text("silence"), ButtonStyle::Silence, true)
                        .clicked()
                    {
                        cx.act(Action::Silence);
                    }
                    if others > 0 {
                        write_line(
                            ui,
                            &cx.fill("and-more", &[("count", &others.to_string())]),
                            theme::regular(TEXT),
                            paint.ink,
                        );
                    }
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        write_line(
                            ui,
                            &text,
                            if alarmed {
                                theme::bold(LARGE)
                            } else {
                                theme::regular(TEXT)
                            },
                            paint.ink,
                        );
                    });
                },
            );
        });
}

/// What is about to happen to the radio by itself (Part 2 5.4.2.10, 5.4.3.7 a, 5.4.5.6 a).
fn countdown(cx: &ScreenContext, on_show: Option<Id>) -> Option<String> {
    let card = cx
        .view
        .snapshot
        .cards
        .iter()
        .find(|card| card.active && Some(card.procedure.id) != on_show)?;
    if let Some(AlertState::Waiting { repeats }) = card.procedure.kind.open_alert().map(|own| &own.state)
        && cx.seconds_until(*repeats) <= REPEAT_WARNING_SECONDS
    {
        return Some(cx.fill(
            "alarm-repeats-soon",
            &[("seconds", &cx.seconds_until(*repeats).to_string())],
        ));
    }
    let proposal = card.procedure.tuning.proposal?;
    let seconds = cx.seconds_until(proposal.due?).to_string();
    Some(cx.fill(
        "announce-tuning",
        &[("channel", &cx.channel(proposal.channel)), ("seconds", &seconds)],
    ))
}

fn reason(cx: &ScreenContext, alarm: &Alarm) -> (String, Paint) {
    let (tokens, snapshot) = (&cx.tokens, &cx.view.snapshot);
    match &alarm.cause {
        Cause::Call(call) => {
            let nature = call
                .distress()
                .map(|distress| format!(" · {}", cx.code("nature", &distress.nature)));
            (
                cx.headline(call, false) + &nature.unwrap_or_default(),
                tokens.priority(call.category().unwrap_or(Category::Routine)),
            )
        }
        Cause::Button => {
            let text = match (snapshot.button, snapshot.open_alert()) {
                (Button::Held { sends }, _) => {
                    cx.fill("alarm-holding", &[("seconds", &cx.seconds_until(sends).to_string())])
                }
                (_, Some(alert)) => cx.fill("alarm-own-alert", &[("stage", &cx.name("stage", alert.stage))]),
                _ => cx.text("our-alert"),
            };
            (text, tokens.alarm)
        }
        Cause::Position(fault) => (cx.name("position-fault", *fault), tokens.warning),
        Cause::Beacon(mmsi) => {
            let beacon = snapshot.beacons.iter().find(|beacon| beacon.mmsi == *mmsi);
            (
                beacon.map_or_else(|| cx.short_name(*mmsi), |beacon| cx.beacon_headline(beacon)),
                tokens.warning,
            )
        }
        Cause::Timeout => (cx.text("alarm-timeout"), tokens.caution),
        Cause::ListFull => (cx.text("notice-list-full"), tokens.caution),
        Cause::NoIdentity => (cx.text("notice-no-mmsi"), tokens.caution),
        Cause::Restored => (cx.text("alarm-restored"), tokens.alarm),
        Cause::Fault => (cx.text("alarm-fault"), tokens.warning),
        Cause::Test => (
            cx.fill("alarm-test", &[("sound", &cx.name("sound", alarm.sound))]),
            tokens.caution,
        ),
        Cause::NotSent => {
            let card = snapshot
                .cards
                .iter()
                .find(|card| Some(card.procedure.id) == alarm.procedure);
            let text = match card.and_then(|card| card.procedure.failure.as_ref()) {
                Some(NotSent::Radio(_)) => cx.text("alarm-not-sent"),
                Some(why) => cx.not_sent(why),
                None => cx.text("alarm-not-sent-gone"),
            };
            (text, tokens.warning)
        }
    }
}

/// What is wrong for as long as it is: a line for the band, and any detail for the standby screen.
pub fn notices(cx: &ScreenContext) -> Vec<(String, Option<String>)> {
    let snapshot = &cx.view.snapshot;
    let faults = cx.view.faults.iter().map(|fault| match &fault.part {
        Part::Link(name) | Part::Radio(name) => (cx.fill("fault-link", &[("link", name)]), Some(fault.detail.clone())),
        Part::Settings => (cx.text("fault-settings"), Some(fault.detail.clone())),
        Part::NoRadio => (cx.name("fault", &fault.part), None),
        part => (cx.name("fault", part), Some(fault.detail.clone())),
    });
    let mut notices: Vec<_> = faults.collect();
    let mut add = |text| notices.push((text, None));
    if snapshot.ship.mmsi.is_none() {
        add(cx.text("notice-no-mmsi"));
    }
    let watching_nothing = snapshot
        .ship
        .radio
        .watching
        .as_ref()
        .is_some_and(|watching| watching.is_empty());
    if watching_nothing && !snapshot.cards.iter().any(|card| card.on_air) {
        add(cx.text("notice-watch-away"));
    }
    if snapshot.list_full {
        add(cx.text("notice-list-full"));
    }
    if let Some(fault) = snapshot.position_fault {
        add(cx.name("position-fault", fault));
    }
    if snapshot.is_position_corrected() {
        add(cx.text("notice-position-corrected"));
    }
    notices
}
