//! The log that is handed over: notes, periods, incidents and the printed page.

use std::{fs, path::Path, process::Output};

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::{json_lines, replay::spell, text, watchkeeper};

fn run(folder: &Path, words: &[&str]) -> Output {
    let mut command = watchkeeper();
    command.arg("--data-dir").arg(folder).args(words).output().unwrap()
}

/// 200000002 sinks on the first day, and is in trouble again on the third. 200000003 is on fire meanwhile.
fn three_days() -> TempDir {
    let call = |id: u64, time: &str, direction: &str, symbols: &str| {
        let symbols: Vec<Option<u8>> = spell(symbols).split(' ').map(|symbol| symbol.parse().ok()).collect();
        let mut line = json!({
            "version": 1, "id": id, "time": format!("2026-03-0{time}:00Z"), "direction": direction,
            "frequencies": ["70"], "symbols": symbols, "expansion": null, "copies": 1, "read": true,
        });
        if direction == "sent" {
            line["outcome"] = json!("failed");
        }
        line
    };
    let note = |time: &str, note: &str, about: Option<u64>| json!({ "version": 1, "time": format!("2026-03-0{time}:00Z"), "note": note, "typed": true, "about": about });
    let lines = [
        note("1T08:00", "before", None),
        call(1, "1T23:50", "received", "112 SHIP 105 NEAR 11 58 100 127"),
        note("1T23:51", "=heard <script>&\u{1b}[2J\u{202e}", None),
        call(2, "1T23:52", "received", "112 OTHER 100 AWAY 11 58 100 127"),
        note("1T23:53", "the fire", Some(2)),
        call(3, "1T23:56", "sent", "120 COAST 112 US 112 SHIP 105 NEAR 11 58 100 117"),
        call(
            4,
            "2T00:00",
            "received",
            "116 112 COAST 110 20 ? 0 0 20 105 NEAR 11 58 100 127",
        ),
        call(
            5,
            "2T00:10",
            "received",
            "120 US 108 COAST 100 126 90 0 67 126 126 126 117",
        ),
        call(
            6,
            "2T00:20",
            "received",
            "120 US 100 OTHER 100 126 90 0 72 126 126 126 117",
        ),
        call(7, "3T12:00", "received", "112 SHIP 105 NEAR 11 58 100 127"),
        note("3T13:00", "afterthought", Some(1)),
    ];
    let folder = tempdir().unwrap();
    fs::write(
        folder.path().join("log.jsonl"),
        lines.map(|line| format!("{line}\n")).concat(),
    )
    .unwrap();
    folder
}

/// Each entry's id, and the first word of each note.
fn outline(folder: &Path, words: &[&str]) -> String {
    let label = |row: &Value| match row["note"].as_str() {
        Some(note) => note.split(' ').next().unwrap().to_owned(),
        None => row["id"].to_string(),
    };
    let rows = json_lines(&run(folder, &[&["log"], words].concat()).stdout);
    rows.iter().map(label).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_period_has_both_of_its_days_whole() {
    let folder = three_days();
    assert_eq!(
        outline(folder.path(), &["--from", "2026-03-02", "--to", "2026-03-02"]),
        "4 5 6"
    );
    assert_eq!(outline(folder.path(), &["--from", "2026/3/3"]), "7 afterthought");
    for wrong in [
        &["log", "--from", "02/03/2026"][..],
        &["log", "--from", "2026-03-02", "--to", "2026-03-01"],
    ] {
        assert!(!run(folder.path(), wrong).status.success());
    }
}

#[test]
fn an_incident_has_its_calls_and_notes_and_none_of_anothers() {
    let folder = three_days();
    for entry in ["1", "3"] {
        assert_eq!(
            outline(folder.path(), &["--incident", entry]),
            "1 =heard 3 4 5 afterthought"
        );
    }
    assert_eq!(outline(folder.path(), &["--incident", "2"]), "2 the 6");
    assert_eq!(outline(folder.path(), &["--incident", "7"]), "7");
    assert!(text(&run(folder.path(), &["log", "--incident", "6"]).stderr).contains("no distress call with the id 6"));
}

#[test]
fn names_and_notes_stay_text_on_the_page_and_in_csv() {
    let folder = three_days();
    let settings = json!({ "mmsi": "200000001", "ship_name": "Puffin </title>", "screen": { "language": "en" } });
    fs::write(folder.path().join("settings.json"), settings.to_string()).unwrap();
    let directory = json!({ "contacts": [{ "mmsi": "200000002", "name": "<img src=x> { $kind }" }] });
    fs::write(folder.path().join("directory.json"), directory.to_string()).unwrap();
    let log = folder.path().join("log.jsonl");
    fs::write(&log, fs::read_to_string(&log).unwrap() + "{torn\n").unwrap();

    let page = text(&run(folder.path(), &["log", "--format", "html"]).stdout);
    for expected in [
        "Puffin &lt;/title&gt;",
        "200000001",
        "Distress alert from &lt;img src=x&gt; { $kind }",
        "=heard &lt;script&gt;&amp; [2J",
        "<td>Not sent</td>",
        "could not be read, and may belong here: 1",
        "Signature",
    ] {
        assert!(page.contains(expected), "{expected} in {page}");
    }
    assert!(!page.contains("<script") && !page.contains("<img") && !page.contains("TRAINING"));
    let csv = text(&run(folder.path(), &["log", "--format", "csv"]).stdout);
    assert!(csv.contains(",'=heard <script>& [2J\n"), "{csv}");
}

#[test]
fn a_note_is_added_from_the_command_line_within_its_limit() {
    let folder = three_days();
    let (longest, too_long) = ("é".repeat(500), "é".repeat(501));
    for refused in [
        &["note", &too_long][..],
        &["note", " "],
        &["note", "--about", "8", "late"],
    ] {
        assert!(!run(folder.path(), refused).status.success());
    }
    assert!(run(folder.path(), &["note", "--about", "7", &longest]).status.success());
    assert_eq!(outline(folder.path(), &["--incident", "7"]), format!("7 {longest}"));
}

#[cfg(unix)]
#[test]
fn a_headless_terminal_logs_a_note_as_it_was_typed() {
    let folder = tempdir().unwrap();
    let mut terminal = crate::running::Terminal::start(folder.path(), &[]);
    terminal
        .say(&format!("note {}", "x".repeat(501)))
        .message("a note has 1 to 500 characters");
    let event = terminal.say("NOTE Spoke to Westhaven on #67").event("note");
    assert_eq!(event["note"], "Spoke to Westhaven on #67");
    assert!(text(&run(folder.path(), &["note", "second"]).stderr).contains("already running"));
    terminal.stop();
    assert_eq!(outline(folder.path(), &[]), "Spoke");
}
