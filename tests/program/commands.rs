//! Usage, exit status and error messages.

use crate::{json_lines, run_with_input, text, watchkeeper};

#[test]
fn wrong_usage_is_status_2_and_names_the_option() {
    for (option, value) in [
        ("--mmsi", "12345"),
        ("--mmsi", "002000001"),
        ("--band", "uhf"),
        ("--nmea", "http://127.0.0.1"),
        ("--nmea", "COM3@fast"),
    ] {
        let output = watchkeeper()
            .args(["terminal", "--headless", option, value])
            .output()
            .unwrap();
        assert!(
            output.status.code() == Some(2) && text(&output.stderr).contains(option),
            "{option} {value}"
        );
    }
}

#[test]
fn selecting_a_station_that_has_not_called_is_refused() {
    let run = crate::replay::vhf("do select station=200000009");
    assert_eq!(run.refusals(), ["no-such-procedure"]);
}

#[test]
fn a_script_line_that_cannot_be_parsed_ends_the_run_with_its_number_and_cause() {
    let faults = [
        ("wiat 5", "no command \"wiat\""),
        ("wait -1", "not a number of seconds"),
        ("wait NaN", "not a number of seconds"),
        ("fix 91 0", "at most 90"),
        ("receive 112 200", "0 to 127"),
        ("receive 8414.5: 112 1", "cannot receive on 8414.5"),
        ("do fly", "no action \"fly\""),
        ("do call to=someone", "not a value for to"),
        ("do silence loudly=yes", "no key \"loudly\""),
        ("set max_procedures 6", "7 to 50"),
        ("set auto_tune maybe", "on or off"),
        ("station 200000002 vhf", "already"),
    ];
    for (line, cause) in faults {
        let output = run_with_input(
            watchkeeper().args(["replay", "-"]),
            format!("station 200000001 vhf\n# a comment\nshow\n{line}\nshow\n").as_bytes(),
        );
        let message = text(&output.stderr);
        assert!(
            output.status.code() == Some(1) && message.contains("line 4") && message.contains(cause),
            "{line}: {message}"
        );
        assert_eq!(json_lines(&output.stdout).len(), 1);
    }
}

#[test]
fn a_missing_script_is_named() {
    let output = watchkeeper().args(["replay", "no-such-script.txt"]).output().unwrap();
    assert!(output.status.code() == Some(1) && text(&output.stderr).contains("no-such-script.txt"));
}

#[test]
fn replay_log_and_devices_store_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for arguments in [&["replay", "-"][..], &["log"], &["devices"]] {
        let script = b"station 200000001 vhf\nreceive 112 20 0 0 0 20 105 99 99 99 99 99 88 88 100 127\n";
        assert!(
            run_with_input(
                watchkeeper().args(arguments).arg("--data-dir").arg(folder.path()),
                script
            )
            .status
            .success()
        );
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn simulate_lists_the_exercises_and_reports_a_faulty_file_by_line() {
    let home = tempfile::tempdir().unwrap();
    let file = home.path().join("training/exercises/drill.txt");
    std::fs::create_dir_all(file.parent().unwrap()).unwrap();
    std::fs::write(&file, "watchkeeper-exercise 1\nship a range=far").unwrap();
    let simulate = |options: &[&str]| {
        let mut command = watchkeeper();
        command
            .current_dir(home.path())
            .args(["--data-dir", ".", "simulate"])
            .args(options)
            .output()
            .unwrap()
    };
    let listed = simulate(&["--list"]);
    assert!(listed.status.success() && text(&listed.stdout).lines().count() >= 24);
    assert!(text(&listed.stderr).contains("drill.txt, line 2: range"));
    for (exercise, cause) in [
        (file.to_str().unwrap(), "line 2: range"),
        ("no-such", "simulate --list"),
    ] {
        let output = simulate(&["--exercise", exercise]);
        assert!(output.status.code() == Some(1) && text(&output.stderr).lines().last().unwrap().contains(cause));
    }
}
