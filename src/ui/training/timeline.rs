//! The record and its marks, put into words.

use crate::{
    dsc::{Call, Detail, Message, Position},
    sim::{Exercise, Finding, Marks, RecordEntry, ResultLine, SeatEvent, Topic, Verdict},
    ui::scene::{Scene, minutes_and_seconds},
};

/// In order of time, with the goals that were never reached at the end.
pub fn lines(scene: &Scene, exercise: &Exercise, record: &[RecordEntry], marks: &Marks) -> Vec<ResultLine> {
    let mut lines: Vec<ResultLine> = Vec::new();
    for (index, entry) in record.iter().enumerate() {
        let plain = ResultLine {
            seconds: Some(entry.at.as_secs()),
            happened: happened(scene, &entry.what),
            ..ResultLine::default()
        };
        let findings = marks.findings.iter().filter(|finding| finding.entry == Some(index));
        let judged: Vec<ResultLine> = findings
            .map(|finding| judged(scene, exercise, finding, plain.clone()))
            .collect();
        let repeated = index
            .checked_sub(1)
            .is_some_and(|before| is_copy(&record[before], entry));
        lines.extend((judged.is_empty() && !repeated).then_some(plain));
        lines.extend(judged);
    }
    let missed = marks.findings.iter().filter(|finding| finding.entry.is_none());
    lines.extend(missed.map(|finding| judged(scene, exercise, finding, ResultLine::default())));
    lines
}

/// The five alerts of an attempt read as one, and so do several presses of Silence.
fn is_copy(earlier: &RecordEntry, later: &RecordEntry) -> bool {
    let calls = earlier.what.call().zip(later.what.call());
    let same = calls.map_or(earlier.what == later.what, |(a, b)| {
        a.sequence().is_identical(&b.sequence())
    });
    same && earlier.what.frequency() == later.what.frequency() && (later.at - earlier.at).as_secs() < 10
}

fn judged(scene: &Scene, exercise: &Exercise, finding: &Finding, line: ResultLine) -> ResultLine {
    let (expected, why, clause) = match finding.subject {
        Topic::Rule(index) => {
            let rule = &exercise.rules[index];
            let allowed = rule.within.filter(|_| finding.verdict == Verdict::Late).map(|within| {
                scene.fill(
                    "time-was-allowed",
                    &[("task", &rule.text), ("time", &minutes_and_seconds(within.as_secs()))],
                )
            });
            (
                allowed.unwrap_or_else(|| rule.text.clone()),
                rule.why.clone(),
                rule.clause.clone(),
            )
        }
        Topic::FalseAlert => (
            scene.text(if finding.verdict == Verdict::Fail {
                "false-alert-standing"
            } else {
                "false-alert-cancelled"
            }),
            scene.text("false-alert-why"),
            scene.text("false-alert-clause"),
        ),
    };
    let (verdict, good) = (scene.name("verdict", finding.verdict), finding.verdict == Verdict::Done);
    ResultLine {
        verdict,
        good,
        expected,
        why,
        clause,
        ..line
    }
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
