//! The lines of a debrief: what happened, in order, beside what should have.

use super::{Exercise, Finding, Marks, RecordEntry, ResultLine, Rule, SeatEvent, Topic, Verdict};

/// Like events closer than this read as one. Chosen by judgement, to be longer than the gap between
/// the copies of an alert.
const COPY_WITHIN_SECONDS: u64 = 10;

/// The trainee's language. A debrief is kept in the words in which it was first read.
pub trait DebriefWords {
    fn happened(&self, event: &SeatEvent) -> String;
    fn verdict(&self, verdict: Verdict) -> String;
    /// A goal that was met late, with the time that was allowed.
    fn late(&self, rule: &Rule, allowed_seconds: u64) -> String;
    /// Fills in `expected`, `why` and `clause`, which for a false alert no exercise gives.
    fn false_alert(&self, still_standing: bool, line: &mut ResultLine);
}

/// In order of time, with the goals that were never reached at the end.
pub fn lines(exercise: &Exercise, record: &[RecordEntry], marks: &Marks, words: &dyn DebriefWords) -> Vec<ResultLine> {
    let mut lines = Vec::new();
    for (index, entry) in record.iter().enumerate() {
        let unjudged = ResultLine {
            seconds: Some(entry.at.as_secs()),
            happened: words.happened(&entry.what),
            ..ResultLine::default()
        };
        let before = lines.len();
        for finding in marks.findings.iter().filter(|finding| finding.entry == Some(index)) {
            lines.push(judged(unjudged.clone(), exercise, finding, words));
        }
        let is_repeat = index > 0 && is_copy(&record[index - 1], entry);
        if lines.len() == before && !is_repeat {
            lines.push(unjudged);
        }
    }
    for missed in marks.findings.iter().filter(|finding| finding.entry.is_none()) {
        lines.push(judged(ResultLine::default(), exercise, missed, words));
    }
    lines
}

/// The five alerts of an attempt read as one, and so do several presses of Silence.
fn is_copy(earlier: &RecordEntry, later: &RecordEntry) -> bool {
    let same = match (earlier.what.call(), later.what.call()) {
        (Some(first), Some(second)) => first.sequence().is_identical(&second.sequence()),
        _ => earlier.what == later.what,
    };
    same && earlier.what.frequency() == later.what.frequency()
        && (later.at - earlier.at).as_secs() < COPY_WITHIN_SECONDS
}

fn judged(mut line: ResultLine, exercise: &Exercise, finding: &Finding, words: &dyn DebriefWords) -> ResultLine {
    line.verdict = words.verdict(finding.verdict);
    line.good = finding.verdict == Verdict::Done;
    match finding.subject {
        Topic::Rule(index) => {
            let rule = &exercise.rules[index];
            line.expected = match rule.within {
                Some(allowed) if finding.verdict == Verdict::Late => words.late(rule, allowed.as_secs()),
                _ => rule.text.clone(),
            };
            line.why = rule.why.clone();
            line.clause = rule.clause.clone();
        }
        Topic::FalseAlert => words.false_alert(finding.verdict == Verdict::Fail, &mut line),
    }
    line
}
