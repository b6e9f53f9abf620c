//! What takes over the middle of the top bar: the reason for an alarm (Part 2 5.2.3), or brief news.

use std::time::Duration;

use crate::{
    controller::{
        Alarm, Button, Cause, Id, NotSent,
        procedures::{AlertState, REPEAT_WARNING_SECONDS},
    },
    dsc::Category,
    station::Trouble,
    ui::{context::ScreenContext, theme::Paint, troubles},
};

/// Chosen by judgement: time to read one line.
const NEWS_SHOWN: Duration = Duration::from_secs(5);

/// `on_show` is the procedure in the middle of the screen, which gives its own warnings. `silenced` is
/// when Silence was last pressed with no call's alarm to silence.
pub fn alarm_band(cx: &ScreenContext, on_show: Option<Id>, silenced: Option<Duration>) -> Option<(String, Paint)> {
    let (tokens, alarms) = (&cx.tokens, &cx.view.snapshot.alarms);
    if cx.view.is_frozen() {
        return Some((cx.text("fault-station"), tokens.alarm));
    }
    let is_pressing = |alarm: &Alarm| alarm.until_silenced || alarm.cause == Cause::Button;
    if !alarms.first().is_some_and(is_pressing)
        && let Some(text) = countdown(cx, on_show)
    {
        return Some((text, tokens.caution));
    }
    if let [alarm, others @ ..] = &alarms[..] {
        let (mut text, paint) = reason(cx, alarm);
        let waiting = others.iter().filter(|other| other.until_silenced).count();
        if waiting > 0 {
            text = cx.fill("and-more", &[("text", &text), ("count", &waiting.to_string())]);
        }
        return Some((text, if cx.flash() { paint } else { tokens.unlit(paint) }));
    }
    let is_recent = |at: Duration| cx.now.elapsed < at + NEWS_SHOWN;
    if let Some((refusal, at)) = cx.view.refusal
        && is_recent(at)
    {
        return Some((cx.name("refusal", refusal), tokens.caution));
    }
    if silenced.is_some_and(is_recent) && !cx.view.warnings().is_empty() {
        return Some((cx.text("silenced-fault"), tokens.quiet()));
    }
    None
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
        Cause::Fault => {
            let text = match &cx.view.faults[..] {
                [only] => troubles::describe(cx, &Trouble::Fault(only.clone())).0,
                _ => cx.text("alarm-fault"),
            };
            (text, tokens.warning)
        }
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
