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
        scene::Scene,
        theme::{self, GAP, LARGE, PAD, Paint, TEXT, TOUCH},
        widgets::{Look, write_line},
    },
};

const REFUSAL_SHOWN: Duration = Duration::from_secs(5);

/// `on_show` is the procedure in the middle of the screen, which gives its own warnings.
pub fn alarm_band(ui: &mut Ui, scene: &Scene, on_show: Option<Id>) {
    let (tokens, snapshot) = (&scene.tokens, &scene.view.snapshot);
    let refusal = scene
        .view
        .refusal
        .filter(|(_, at)| scene.now.elapsed < *at + REFUSAL_SHOWN);
    let notices = notices(scene);
    let (text, others, paint) = match (snapshot.alarms.first(), refusal, notices.first()) {
        _ if scene.view.is_frozen() => (scene.text("fault-station"), 0, tokens.alarm),
        (alarm, ..)
            if !alarm.is_some_and(|alarm| alarm.manual || alarm.cause == Cause::Button)
                && let Some(text) = countdown(scene, on_show) =>
        {
            (text, 0, tokens.caution)
        }
        (Some(alarm), ..) => {
            let (text, paint) = reason(scene, alarm);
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
                snapshot.alarms.iter().skip(1).filter(|other| other.manual).count(),
                if scene.flash() { paint } else { dark },
            )
        }
        (None, Some((refusal, _)), _) => (scene.name("refusal", refusal), 0, tokens.caution),
        (None, None, Some((notice, _))) => (notice.clone(), notices.len() - 1, tokens.caution),
        (None, None, None) => (
            scene.text("no-alarm"),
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
                    if scene.key(ui, &scene.text("silence"), Look::Silence, true).clicked() {
                        scene.act(Action::Silence);
                    }
                    if others > 0 {
                        write_line(
                            ui,
                            &scene.fill("and-more", &[("count", &others.to_string())]),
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
fn countdown(scene: &Scene, on_show: Option<Id>) -> Option<String> {
    let card = scene
        .view
        .snapshot
        .cards
        .iter()
        .find(|card| card.active && Some(card.procedure.id) != on_show)?;
    if let Some(AlertState::Waiting { repeats }) = card.procedure.kind.open_alert().map(|own| &own.state)
        && scene.seconds_until(*repeats) <= REPEAT_WARNING_SECONDS
    {
        return Some(scene.fill(
            "alarm-repeats-soon",
            &[("seconds", &scene.seconds_until(*repeats).to_string())],
        ));
    }
    let proposal = card.procedure.tuning.proposal?;
    let seconds = scene.seconds_until(proposal.due?).to_string();
    Some(scene.fill(
        "announce-tuning",
        &[("channel", &scene.channel(proposal.channel)), ("seconds", &seconds)],
    ))
}

fn reason(scene: &Scene, alarm: &Alarm) -> (String, Paint) {
    let (tokens, snapshot) = (&scene.tokens, &scene.view.snapshot);
    match &alarm.cause {
        Cause::Call(call) => {
            let nature = call
                .distress()
                .map(|distress| format!(" · {}", scene.code("nature", &distress.nature)));
            (
                scene.headline(call, false) + &nature.unwrap_or_default(),
                tokens.priority(call.category().unwrap_or(Category::Routine)),
            )
        }
        Cause::Button => {
            let text = match (snapshot.button, snapshot.open_alert()) {
                (Button::Held { sends }, _) => {
                    scene.fill("alarm-holding", &[("seconds", &scene.seconds_until(sends).to_string())])
                }
                (_, Some(alert)) => scene.fill("alarm-own-alert", &[("stage", &scene.name("stage", alert.stage))]),
                _ => scene.text("our-alert"),
            };
            (text, tokens.alarm)
        }
        Cause::Position(fault) => (scene.name("position-fault", *fault), tokens.warning),
        Cause::Beacon(mmsi) => {
            let beacon = snapshot.beacons.iter().find(|beacon| beacon.mmsi == *mmsi);
            (
                beacon.map_or_else(|| scene.short_name(*mmsi), |beacon| scene.beacon_headline(beacon)),
                tokens.warning,
            )
        }
        Cause::Timeout => (scene.text("alarm-timeout"), tokens.caution),
        Cause::ListFull => (scene.text("notice-list-full"), tokens.caution),
        Cause::NoIdentity => (scene.text("notice-no-mmsi"), tokens.caution),
        Cause::Restored => (scene.text("alarm-restored"), tokens.alarm),
        Cause::Fault => (scene.text("alarm-fault"), tokens.warning),
        Cause::Test => (
            scene.fill("alarm-test", &[("sound", &scene.name("sound", alarm.sound))]),
            tokens.caution,
        ),
        Cause::NotSent => {
            let card = snapshot
                .cards
                .iter()
                .find(|card| Some(card.procedure.id) == alarm.procedure);
            let text = match card.and_then(|card| card.procedure.failure.as_ref()) {
                Some(NotSent::Radio(_)) => scene.text("alarm-not-sent"),
                Some(why) => scene.not_sent(why),
                None => scene.text("alarm-not-sent-gone"),
            };
            (text, tokens.warning)
        }
    }
}

/// What is wrong for as long as it is: a line for the band, and any detail for the standby screen.
pub fn notices(scene: &Scene) -> Vec<(String, Option<String>)> {
    let snapshot = &scene.view.snapshot;
    let faults = scene.view.faults.iter().map(|fault| match &fault.part {
        Part::Link(name) | Part::Radio(name) => {
            (scene.fill("fault-link", &[("link", name)]), Some(fault.detail.clone()))
        }
        Part::NoRadio => (scene.name("fault", &fault.part), None),
        part => (scene.name("fault", part), Some(fault.detail.clone())),
    });
    let states = [
        snapshot.ship.mmsi.is_none().then(|| scene.text("notice-no-mmsi")),
        snapshot
            .ship
            .radio
            .watching
            .as_ref()
            .filter(|watching| watching.is_empty() && !snapshot.cards.iter().any(|card| card.on_air))
            .map(|_| scene.text("notice-watch-away")),
        snapshot.list_full.then(|| scene.text("notice-list-full")),
        snapshot.position_fault.map(|fault| scene.name("position-fault", fault)),
        snapshot
            .is_position_corrected()
            .then(|| scene.text("notice-position-corrected")),
    ];
    faults
        .chain(states.into_iter().flatten().map(|text| (text, None)))
        .collect()
}
