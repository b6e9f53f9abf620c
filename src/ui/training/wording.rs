//! The record and its marks, put into words.

use crate::{
    dsc::{Call, Detail, Message, Position},
    sim::{Attempt, DebriefWords, ResultLine, Rule, SeatEvent, Verdict},
    ui::context::{ScreenContext, minutes_and_seconds},
};

impl DebriefWords for ScreenContext<'_> {
    fn happened(&self, event: &SeatEvent) -> String {
        happened(self, event)
    }

    fn verdict(&self, verdict: Verdict) -> String {
        self.name("verdict", verdict)
    }

    fn late(&self, rule: &Rule, allowed_seconds: u64) -> String {
        let time = minutes_and_seconds(allowed_seconds);
        self.fill("time-was-allowed", &[("task", &rule.text), ("time", &time)])
    }

    fn false_alert(&self, still_standing: bool, line: &mut ResultLine) {
        line.expected = if still_standing {
            self.text("false-alert-standing")
        } else {
            self.text("false-alert-cancelled")
        };
        line.why = self.text("false-alert-why");
        line.clause = self.text("false-alert-clause");
    }
}

pub fn outcome(cx: &ScreenContext, attempt: &Attempt) -> String {
    cx.fill(
        if attempt.passed {
            "attempt-passed"
        } else {
            "attempt-failed"
        },
        &[("score", &attempt.score.to_string())],
    )
}

pub fn happened(cx: &ScreenContext, what: &SeatEvent) -> String {
    let on = what.frequency().map(|on| cx.frequency(on)).unwrap_or_default();
    let (key, party, words) = match what {
        SeatEvent::Sent(call, _) => ("happened-sent", cx.address(&call.to), described(cx, call)),
        SeatEvent::Heard(call, _) => ("happened-heard", cx.who(&call.from), described(cx, call)),
        SeatEvent::Spoke(phrase, _) => ("happened-spoke", String::new(), cx.name("phrase", *phrase)),
        SeatEvent::Told(_, _, words) => ("happened-told", String::new(), words.clone()),
        SeatEvent::Beacon(mmsi, position) => ("happened-beacon", cx.short_name(*mmsi), place(cx, *position)),
        SeatEvent::EnteredPosition(position) => ("happened-position", String::new(), position.to_string()),
        SeatEvent::Fault(fault, true) => ("happened-fault", String::new(), cx.name("trouble", *fault)),
        SeatEvent::Fault(fault, false) => ("happened-mended", String::new(), cx.name("trouble", *fault)),
        SeatEvent::Tuned(_) => ("happened-tuned", String::new(), String::new()),
        SeatEvent::Silenced => ("happened-silenced", String::new(), String::new()),
        SeatEvent::ReadLog => ("happened-log", String::new(), String::new()),
    };
    cx.fill(key, &[("party", &party), ("what", &words), ("on", &on)])
}

fn place(cx: &ScreenContext, position: Option<Position>) -> String {
    position.map_or_else(|| cx.text("without-position"), |position| position.to_string())
}

/// With the particulars that a goal may turn on.
fn described(cx: &ScreenContext, call: &Call) -> String {
    let mut particulars = Vec::new();
    if let Some(distress) = call.distress() {
        particulars.push(cx.code("nature", &distress.nature));
        particulars.push(place(cx, distress.known_position()));
    }
    if let Some(general) = call.general() {
        match (general.detail.good(), general.message.good()) {
            (Some(Detail::Because(reason)), _) => particulars.push(cx.name("reason", reason)),
            (
                _,
                Some(Message::Frequencies {
                    receive: Some(channel), ..
                }),
            ) => particulars.push(cx.frequency(channel)),
            _ => {}
        }
    }
    if particulars.is_empty() {
        cx.kind(call)
    } else {
        format!("{} ({})", cx.kind(call), particulars.join(", "))
    }
}
