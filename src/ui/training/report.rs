//! An attempt as one printable HTML page.

use super::wording::outcome;
use crate::{
    sim::{Attempt, ResultLine},
    ui::context::{ScreenContext, minutes_and_seconds},
};

const STYLE: &str = "body{font:11pt/1.4 sans-serif;max-width:60em;margin:2em auto;padding:0 1em}\
    table{border-collapse:collapse;width:100%}th,td{border-top:1px solid #999;padding:.4em;text-align:left;\
    vertical-align:top}tr{break-inside:avoid}.fault td:last-child{border-left:4px solid #000}small{display:block}";

/// Everything that is not markup goes through this: names and words come from exercise files.
fn text(words: &str) -> String {
    words
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

pub fn html(cx: &ScreenContext, attempt: &Attempt) -> String {
    let word = |key: &str| text(&cx.text(key));
    let row = |line: &ResultLine| {
        format!(
            "<tr{}><td>{}</td><td>{}</td><td><strong>{}</strong> {}<small>{}</small><small>{}</small></td></tr>\n",
            if line.good || line.verdict.is_empty() {
                ""
            } else {
                " class=\"fault\""
            },
            line.seconds.map(minutes_and_seconds).unwrap_or_default(),
            text(&line.happened),
            text(&line.verdict),
            text(&line.expected),
            text(&line.why),
            text(&line.clause),
        )
    };
    let (time, seed) = (
        attempt.finished.format("%Y-%m-%d %H:%M").to_string(),
        attempt.seed.to_string(),
    );
    let values = [("name", attempt.exercise.as_str()), ("time", &time), ("seed", &seed)];
    format!(
        "<!DOCTYPE html>\n<html lang=\"{language}\">\n<meta charset=\"utf-8\">\n<title>{title}</title>\n<style>{STYLE}</style>\n\
         <h1>{title}</h1>\n<h2>{outcome}</h2>\n<p>{facts}</p>\n\
         <table>\n<thead><tr><th>{time}</th><th>{happened}</th><th>{expected}</th></tr></thead>\n{rows}</table>\n\
         <p><small>{notice}</small></p>\n</html>\n",
        language = <&str>::from(cx.words.language),
        title = text(&attempt.title),
        outcome = text(&outcome(cx, attempt)),
        facts = text(&cx.fill(if attempt.exam { "report-exam" } else { "report-guided" }, &values)),
        time = word("debrief-time"),
        happened = word("debrief-happened"),
        expected = word("debrief-expected"),
        rows = attempt.debrief.iter().map(row).collect::<String>(),
        notice = word("report-notice"),
    )
}
