//! Files as people save them, and as earlier releases stored them.

use std::{fs, path::Path, process::Output};

use tempfile::tempdir;

use crate::{json_lines, project, run_with_input, text, watchkeeper};

const CLEAN: &str = "mmsi,name\n002320014,Falmouth\n227006760,Sirène\n";

fn directory(folder: &Path, words: &[&str]) -> Output {
    watchkeeper()
        .arg("directory")
        .args(words)
        .arg("--data-dir")
        .arg(folder)
        .current_dir(folder)
        .output()
        .unwrap()
}

/// The directory after importing these bytes, or the message.
fn imported(bytes: &[u8]) -> Result<String, String> {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("in.csv"), bytes).unwrap();
    let import = directory(folder.path(), &["import", "in.csv"]);
    let exported = text(&directory(folder.path(), &["export"]).stdout).replace('\u{feff}', "");
    assert!(import.status.success() || exported == "mmsi,name\n");
    if import.status.success() {
        Ok(exported)
    } else {
        Err(text(&import.stderr))
    }
}

/// The same text as Notepad and Excel save it.
pub fn as_saved(clean: &str) -> [Vec<u8>; 5] {
    let windows = clean.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into_bytes(),
        windows.chars().map(|letter| u8::try_from(letter).unwrap()).collect(),
        clean.replace('\n', "\r").into_bytes(),
    ]
}

#[test]
fn a_directory_is_imported_however_a_spreadsheet_saved_it() {
    let shapes = [
        "Our contacts;;\n\nNAME;Notes;MMSI\n;;\nFalmouth;a, b;2320014\nSirène;;227 006 760\n\n",
        "sep=;\n2320014,0;Falmouth\n227006760,0;Sirène",
        "Contacts 2026\nFalmouth\t'002320014\n\"Sirène\"\t227006760\n",
        "\"MMSI number\",\"Ship name\"\n\"=\"\"002320014\"\"\", Falmouth \n227006760.0,Sirène\n",
    ];
    for bytes in shapes.iter().chain([&CLEAN]).flat_map(|shape| as_saved(shape)) {
        assert_eq!(imported(&bytes).as_deref(), Ok(CLEAN), "{}", text(&bytes));
    }
}

#[test]
fn a_directory_with_a_fault_is_refused_whole_with_its_cause_and_line() {
    for (sheet, cause) in [
        (
            "mmsi,name\n\n227006760,A\n22700676,B\n",
            "line 4: \"22700676\" has eight digits",
        ),
        ("2270067601,A\n227006760,B\n", "line 1: \"2270067601\" is not an MMSI"),
        ("mmsi;name\n2,27E+08;A\n", "line 2: \"2,27E+08\" has lost its digits"),
        ("mmsi,name\n227006760\n", "line 2: 227006760 needs a name"),
        ("PK\u{3}\u{4}", "no columns of MMSIs and names"),
    ] {
        let message = imported(sheet.as_bytes()).unwrap_err();
        assert!(message.contains(cause) && message.contains("in.csv"), "{message}");
    }
    // Cyrillic in its Windows code page, and UTF-8 with one stray byte.
    for sheet in [
        &b"227006760,\xc2\xee\xeb\xe3\xe0"[..],
        b"227006760,Sir\xc3\xa8ne\n227006761,A\xff",
    ] {
        assert!(
            imported(sheet)
                .unwrap_err()
                .contains("line 1: its letters are in an unknown code page")
        );
    }
    let folder = tempdir().unwrap();
    let huge = fs::File::create(folder.path().join("in.csv")).unwrap();
    huge.set_len(129 << 20).unwrap();
    assert!(text(&directory(folder.path(), &["import", "in.csv"]).stderr).contains("limit of 128 MB"));
}

#[test]
fn a_national_register_is_imported_with_its_bad_rows_named_and_opens_again() {
    let mut sheet = String::new();
    for n in 0..200_000 {
        sheet += &format!("{},NOR,Vessel {n:070},Cargo\n", 200_000_000 + n);
    }
    sheet += "200000000,NOR,,Cargo\n200000001,NOR,Again,Cargo\n";
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("in.csv"), sheet).unwrap();
    let messages = text(&directory(folder.path(), &["import", "in.csv"]).stderr);
    for expected in [
        "line 200001: 200000000 needs a name",
        "duplicate of line 2,",
        "200000 imported",
    ] {
        assert!(messages.contains(expected), "{messages}");
    }
    let exported = text(&directory(folder.path(), &["export"]).stdout);
    assert!(exported.lines().count() == 200_001 && exported.contains("name\n200000001,Again\n"));
}

#[test]
fn an_import_names_its_column_and_each_saved_name_that_it_changes() {
    let folder = tempdir().unwrap();
    let import = |sheet: &str| {
        fs::write(folder.path().join("in.csv"), sheet).unwrap();
        let output = directory(folder.path(), &["import", "in.csv"]);
        (output.status.success(), text(&output.stderr))
    };
    let (_, report) = import("235000001,GB,Alpha\n235000002,GB,Bravo\n");
    assert!(report.contains("the names are from column 3\n"), "{report}");
    // The second has a heading that we do not know, and agrees with no saved name.
    for sheet in [
        "MMSI,Status\n235000001,Moored\n235000002,At anchor\n",
        "MMSI,Rumpf\n235000001,Stahl\n235000002,Holz\n",
    ] {
        let (is_done, message) = import(sheet);
        assert!(!is_done && message.contains("nothing was imported"), "{message}");
    }
    let (_, report) = import("MMSI,Kutter\n235000001,Alpha\n235000002,Puffin\n");
    assert!(report.contains("column 2, headed \"Kutter\""), "{report}");
    assert!(report.contains("235000002 was \"Bravo\", and is now \"Puffin\""));
    assert_eq!(report.matches("is now").count(), 1);
}

#[test]
fn a_name_that_looks_like_a_formula_is_exported_as_text() {
    assert_eq!(imported(b"227006760,=1+1\n").unwrap(), "mmsi,name\n227006760,'=1+1\n");
}

#[test]
fn a_replay_script_runs_the_same_however_it_was_saved() {
    let script = "# Sirène\nstation 200000001 vhf\n\ndo call to=200000002 channel=72\nwait 5\nshow\n";
    let run = |bytes: &[u8]| json_lines(&run_with_input(watchkeeper().args(["replay", "-"]), bytes).stdout);
    let clean = run(script.as_bytes());
    assert_eq!(clean[0]["event"], "transmit");
    for bytes in as_saved(script)
        .into_iter()
        .chain([script.replace("do call to", "DO Call TO").replace("vhf", "VHF").into()])
    {
        assert_eq!(run(&bytes), clean, "{}", text(&bytes));
    }
}

#[test]
fn the_log_and_directory_of_format_1_still_open_whole() {
    let folder = project("tests/formats/1");
    assert_eq!(
        text(&directory(&folder, &["export"]).stdout).replace('\u{feff}', ""),
        CLEAN
    );
    let log = watchkeeper().args(["log", "--data-dir"]).arg(&folder).output().unwrap();
    let rows = json_lines(&log.stdout);
    let kinds: Vec<&str> = rows
        .iter()
        .map(|row| row["kind"].as_str().or(row["note"].as_str()).unwrap())
        .collect();
    assert_eq!(
        kinds,
        [
            "MMSI changed from none to 200000001",
            "distress-alert",
            "distress-alert"
        ]
    );
    assert_eq!(
        (&rows[1]["read"], &rows[2]["outcome"], &rows[2]["copies"]),
        (&true.into(), &"sent".into(), &5.into())
    );
    assert_eq!(text(&log.stderr), "");
}
