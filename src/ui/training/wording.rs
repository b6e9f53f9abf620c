//! The record and its marks, put into words.

use crate::{
    dsc::{Call, Detail, Message, Position},
    sim::{Attempt, DebriefWords, ResultLine, Rule, SeatEvent, Verdict},
    ui::scene::{Scene, minutes_and_seconds},
};

impl DebriefWords for Scene<'_> {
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

pub fn outcome(scene: &Scene, attempt: &Attempt) -> String {
    scene.fill(
        if attempt.passed {
            "attempt-passed"
        } else {
            "attempt-failed"
        },
        &[("score", &attempt.score.to_string())],
    )
}

pub fn happened(scene: &Scene, what: &SeatEvent) -> String {
    let on = what.frequency().map(|on| scene.frequency(on)).unwrap_or_default();
    let (key, party, words) = match what {
        SeatEvent::Sent(call, _) => ("happened-sent", scene.address(&call.to), described(scene, call)),
        SeatEvent::Heard(call, _) => ("happened-heard", scene.who(&call.from), described(scene, call)),
        SeatEvent::Spoke(phrase, _) => ("happened-spoke", String::new(), scene.name("phrase", *phrase)),
        SeatEvent::Told(_, _, words) => ("happened-told", String::new(), words.clone()),
        SeatEvent::Beacon(mmsi, position) => ("happened-beacon", scene.short_name(*mmsi), place(scene, *position)),
        SeatEvent::EnteredPosition(position) => ("happened-position", String::new(), position.to_string()),
        SeatEvent::Fault(fault, true) => ("happened-fault", String::new(), scene.name("trouble", *fault)),
        SeatEvent::Fault(fault, false) => ("happened-mended", String::new(), scene.name("trouble", *fault)),
        SeatEvent::Tuned(_) => ("happened-tuned", String::new(), String::new()),
        SeatEvent::Silenced => ("happened-silenced", String::new(), String::new()),
        SeatEvent::ReadLog => ("happened-log", String::new(), String::new()),
    };
    scene.fill(key, &[("party", &party), ("what", &words), ("on", &on)])
}

fn place(scene: &Scene, position: Option<Position>) -> String {
    position.map_or_else(|| scene.text("without-position"), |position| position.to_string())
}

/// With the particulars that a goal may turn on.
fn described(scene: &Scene, call: &Call) -> String {
    let mut particulars = Vec::new();
    if let Some(distress) = call.distress() {
        particulars.push(scene.code("nature", &distress.nature));
        particulars.push(place(scene, distress.known_position()));
    }
    if let Some(general) = call.general() {
        match (general.detail.good(), general.message.good()) {
            (Some(Detail::Because(reason)), _) => particulars.push(scene.name("reason", reason)),
            (
                _,
                Some(Message::Frequencies {
                    receive: Some(channel), ..
                }),
            ) => particulars.push(scene.frequency(channel)),
            _ => {}
        }
    }
    if particulars.is_empty() {
        scene.kind(call)
    } else {
        format!("{} ({})", scene.kind(call), particulars.join(", "))
    }
}
