//! Faults done to the real program: kills, bad disks, bad files and stalled threads.

use std::{fs, io::Write, net::TcpListener, path::Path, process::Command};

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::{
    checked,
    files::as_saved,
    project,
    running::{Cable, Terminal, log, terminal_command, until},
    terminal::ALERT,
    text,
};

fn start(folder: &Path, cable: &Cable) -> Terminal {
    let mut terminal = Terminal::start(folder, &["--mmsi", "200000001", "--nmea", &cable.name]);
    terminal.state();
    terminal
}

fn fault(state: &Value, part: &str) -> Option<String> {
    let fault = state["faults"].as_array()?.iter().find(|fault| fault["part"] == part)?;
    fault["detail"].as_str().map(str::to_owned)
}

fn refusal(folder: &Path) -> String {
    let output = terminal_command(folder, &["--mmsi", "200000001"]).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    text(&output.stderr)
}

#[cfg_attr(windows, ignore = "sends a Unix signal")]
#[test]
fn an_unanswered_distress_is_shown_again_after_a_kill_and_an_answered_one_is_not() {
    let (folder, mut cable) = (tempdir().unwrap(), Cable::new());
    let watch = || fs::read_to_string(folder.path().join("watch.json")).unwrap_or_default();
    let mut terminal = start(folder.path(), &cable);
    cable.send(ALERT);
    cable.send("$CDDSC,12,9720000010,12,10,26,1502000410,1158,,,S,");
    terminal.state_when(|state| state["log"]["distress"] == 2);
    until(|| watch().matches("\"id\": 2").count() == 2);
    drop(terminal);

    let mut cable = Cable::new();
    let mut terminal = start(folder.path(), &cable);
    let state = terminal.state();
    assert_eq!(
        (&state["alarm"], &state["procedures"][0]["casualty"]),
        (&json!("two-tone"), &json!("200000002"))
    );
    assert_eq!(
        (&state["procedures"][1]["devices"][0]["mmsi"], &state["log"]["distress"]),
        (&json!("972000001"), &json!(2))
    );
    cable.send("$CDDSC,16,0020000010,12,10,00,1502000410,1158,2000000020,05,S,");
    terminal.state_when(|state| state["procedures"][0]["stage"] == "acknowledged");
    terminal.stop();
    let state = start(folder.path(), &Cable::new()).state();
    assert_eq!(
        (
            state["procedures"].as_array().unwrap().len(),
            &state["procedures"][0]["casualty"]
        ),
        (1, &json!("972000001"))
    );
}

#[cfg_attr(windows, ignore = "sends a Unix signal")]
#[test]
fn a_typed_correction_is_still_in_use_after_a_restart() {
    let (folder, mut cable) = (tempdir().unwrap(), Cable::new());
    let mut terminal = start(folder.path(), &cable);
    cable.send("$GPGLL,5015.0000,N,00407.5000,W,,A,A");
    terminal.state_when(|state| state["position"]["source"] == "automatic");
    terminal.say("do position position=49.5,-6.5").state();
    terminal.stop();

    let mut cable = Cable::new();
    let mut terminal = start(folder.path(), &cable);
    cable.send("$GPGLL,5015.0000,N,00407.5000,W,,A,A");
    let state = terminal.state_when(|state| state["lines"]["good"] == 1);
    assert_eq!(
        (&state["position"]["lat"], &state["position"]["corrects"]),
        (&json!(49.5), &json!(true))
    );
    assert_eq!(terminal.say("do use-gnss").state()["position"]["lat"], 50.25);
}

#[test]
fn the_typed_position_of_format_1_still_opens() {
    let folder = tempdir().unwrap();
    let stored = fs::read_to_string(project("tests/formats/position-1/position.json")).unwrap();
    // One from long ago would be erased on opening.
    let now = chrono::Utc::now().format("%Y-%m-%dT%H:%M:00Z").to_string();
    fs::write(
        folder.path().join("position.json"),
        stored.replace("2026-01-01T12:00:00Z", &now),
    )
    .unwrap();
    let position = &start(folder.path(), &Cable::new()).state()["position"];
    assert_eq!(
        (&position["lat"], &position["lon"], &position["corrects"]),
        (&json!(49.5), &json!(-6.5), &json!(true))
    );
}

#[test]
fn a_torn_last_line_costs_only_itself() {
    let (folder, mut cable) = (tempdir().unwrap(), Cable::new());
    let whole = fs::read_to_string(project("tests/formats/1/log.jsonl")).unwrap();
    fs::write(
        folder.path().join("log.jsonl"),
        whole + "{\"version\":1,\"id\":3,\"ti\0\0\0",
    )
    .unwrap();
    let mut terminal = start(folder.path(), &cable);
    terminal.message("log.jsonl line 7 was skipped");
    cable.send(ALERT);
    terminal.event("alarm");
    // Read beside the running terminal.
    until(|| log(folder.path()).len() == 4);
    assert_eq!(log(folder.path())[3]["id"], 3);
}

#[test]
fn a_damaged_file_is_set_aside_and_the_watch_starts() {
    let folder = tempdir().unwrap();
    for round in 1..=2 {
        for name in ["settings", "directory", "watch"] {
            fs::write(
                folder.path().join(format!("{name}.json")),
                format!("{{\n\"round\": {round}"),
            )
            .unwrap();
        }
        let mut terminal = start(folder.path(), &Cable::new());
        assert!(terminal.message("settings.json").contains("line 2"));
        assert_eq!(
            terminal.state()["faults"]
                .as_array()
                .unwrap()
                .iter()
                .filter(|fault| fault["part"] == "file")
                .count(),
            3
        );
    }
    for (name, round) in [("settings", 1), ("settings", 2), ("directory", 1), ("watch", 2)] {
        let aside = fs::read_to_string(folder.path().join(format!("{name}.damaged-{round}.json"))).unwrap();
        assert!(aside.ends_with(&round.to_string()));
    }
}

#[test]
fn a_file_from_a_newer_version_is_left_untouched() {
    for name in ["settings.json", "directory.json", "watch.json", "log.jsonl"] {
        let (folder, newer) = (tempdir().unwrap(), "{\"version\":2,\"mmsi\":[]}\n");
        fs::write(folder.path().join(name), newer).unwrap();
        assert!(refusal(folder.path()).contains(&format!("{name} has format version 2")));
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), newer);
    }
}

#[test]
fn a_second_instance_on_one_folder_is_refused() {
    let folder = tempdir().unwrap();
    let _first = start(folder.path(), &Cable::new());
    assert!(refusal(folder.path()).contains("already running"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_a_standing_warning_and_what_waited_is_written_when_it_clears() {
    let (folder, mut cable) = (tempdir().unwrap(), Cable::new());
    let mut terminal = start(folder.path(), &cable);
    let path = folder.path().join("log.jsonl");
    std::os::unix::fs::symlink("/dev/full", &path).unwrap();
    cable.send(ALERT);
    assert_eq!(terminal.event("alarm")["sound"], "two-tone");
    terminal.state_when(|state| fault(state, "disk").is_some_and(|detail| detail.contains("No space left")));
    fs::remove_file(path).unwrap();
    terminal.state_when(|state| fault(state, "disk").is_none());
    assert_eq!(log(folder.path()).len(), 1);
}

#[test]
fn the_watch_starts_on_a_folder_that_cannot_be_written_and_catches_up_later() {
    let (home, mut cable) = (tempdir().unwrap(), Cable::new());
    // Permissions do not stop root, but a file where a folder should be stops anyone.
    let (obstacle, folder) = (home.path().join("disk"), home.path().join("disk/data"));
    fs::write(&obstacle, "").unwrap();
    let mut terminal = start(&folder, &cable);
    cable.send(ALERT);
    terminal.state_when(|state| fault(state, "disk").is_some() && state["alarm"] == "two-tone");
    fs::remove_file(obstacle).unwrap();
    terminal.state_when(|state| fault(state, "disk").is_none());
    assert!(log(&folder).len() == 1 && folder.join("settings.json").exists());
}

#[test]
fn settings_are_read_however_they_were_saved_and_a_slip_is_named() {
    let opened = |bytes: &[u8]| {
        let folder = tempdir().unwrap();
        fs::write(folder.path().join("settings.json"), bytes).unwrap();
        let state = Terminal::start(folder.path(), &[]).state_when(|state| fault(state, "no-radio").is_some());
        (state["mmsi"].clone(), fault(&state, "file").unwrap_or_default())
    };
    for bytes in
        as_saved("{\n\"Version\": 1,\n\"MMSI\": 227006760,\n\"ship_name\": \"Sirène\",\n\"band\": \"MFHF\"\n}\n")
    {
        assert_eq!(opened(&bytes), (json!("227006760"), String::new()));
    }
    assert!(
        opened(br#"{"setup": {"grups": []}}"#)
            .1
            .contains("\"setup.grups\" means nothing")
    );
    assert!(opened(b"{\n\"band\": \"uhf\"}").1.contains("line 2"));
    let (mmsi, message) = opened(br#"{"setup": {"voice_timeout": 5}, "mmsi": "227006760", "nmea": 3}"#);
    assert!(mmsi == "227006760" && message.contains("set aside"), "{message}");
    let (mmsi, message) = opened(b"{\"mmsi\": 227006760,\n\"ship_name\": \"\xc2\xee\xeb\xe3\xe0\"}");
    assert!(mmsi == "227006760" && message.contains("line 2: its letters are in an unknown code page"));
    assert!(opened(br#"{"mmsi": "002320014"}"#).1.contains("is not a vessel's"));
    assert!(opened(&[b'['; 100_000]).1.contains("recursion limit"));
}

#[test]
fn edited_settings_keep_the_ship_on_watch_and_are_never_lost() {
    let (folder, listener) = (tempdir().unwrap(), TcpListener::bind("127.0.0.1:0").unwrap());
    let (path, address) = (folder.path().join("settings.json"), listener.local_addr().unwrap());
    let raises_alarm = |terminal: &mut Terminal| {
        write!(listener.accept().unwrap().0, "{}\r\n", checked(ALERT)).unwrap();
        terminal.state_when(|state| state["log"]["distress"] != 0 && state["mmsi"] == "200000001")
    };
    let edited = format!(
        "{{ // The plotter\n\"nmea\": [\"tcp://{address}\",],,\n\"service_speed\": \"9\",\n\
         \"setup\": {{ \"voice_timeout\": \" 45 \", \"auto_tune\": \"False\", \"channel_plan\": \"Canada\" }},\n}}"
    );
    fs::write(&path, &edited).unwrap();
    // Storing the MMSI rewrites the file.
    let mut terminal = Terminal::start(folder.path(), &["--mmsi", "200000001", "--channel-plan", "usa"]);
    assert_eq!(fault(&raises_alarm(&mut terminal), "file"), None);
    let last_good = folder.path().join("settings.last-good.json");
    until(|| fs::read_to_string(&last_good).unwrap().contains("200000001"));
    drop(terminal);
    let saved: serde_json::Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
    let setup = &saved["setup"];
    assert_eq!(
        json!([
            saved["service_speed"],
            setup["voice_timeout"],
            setup["auto_tune"],
            setup["channel_plan"]
        ]),
        json!([9, 45, false, "canada"])
    );
    assert_eq!(
        fs::read_to_string(folder.path().join("settings.edited-1.json")).unwrap(),
        edited
    );

    for (round, broken) in (1..).zip(["{\"mmsi\": \"2000", "", "{\"nmea\": 3, \"mmsi\": \"12\"}"]) {
        fs::write(&path, broken).unwrap();
        let mut terminal = Terminal::start(folder.path(), &[]);
        assert!(terminal.message("settings.json").contains("the last good copy is used"));
        let state = terminal.state_when(|state| fault(state, "file").is_some());
        assert_eq!((&state["mmsi"], fault(&state, "no-radio")), (&json!("200000001"), None));
        let aside = folder.path().join(format!("settings.damaged-{round}.json"));
        assert_eq!(fs::read_to_string(aside).unwrap(), broken);
    }
}

#[test]
fn the_settings_and_watch_of_format_1_still_open_whole() {
    let folder = tempdir().unwrap();
    for file in fs::read_dir(project("tests/formats/1"))
        .unwrap()
        .flatten()
        .filter(|file| file.path().is_file())
    {
        fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    let state = Terminal::start(folder.path(), &[]).state_when(|state| fault(state, "no-radio").is_some());
    assert_eq!(
        (fault(&state, "file"), &state["mmsi"], &state["log"]["sent"]),
        (None, &json!("200000001"), &json!(1))
    );
    let alert = &state["procedures"][0];
    assert_eq!(
        (&alert["nature"], &alert["options"]),
        (&json!("fire"), &json!(["resume", "cancel"]))
    );
}

#[test]
fn a_tcp_peer_that_restarts_is_joined_again() {
    let (folder, listener) = (tempdir().unwrap(), TcpListener::bind("127.0.0.1:0").unwrap());
    let address = listener.local_addr().unwrap();
    let mut terminal = Terminal::start(
        folder.path(),
        &["--mmsi", "200000001", "--nmea", &format!("tcp://{address}")],
    );
    write!(listener.accept().unwrap().0, "$CDDSC,12,20000").unwrap();
    terminal.message("the other end closed the link");
    let mut peer = listener.accept().unwrap().0;
    write!(peer, "{}\r\n", checked(ALERT)).unwrap();
    terminal.state_when(|state| state["alarm"] == "two-tone" && fault(state, "link").is_none());
}

#[test]
fn a_flood_of_routine_calls_never_hides_a_distress_call() {
    let (folder, listener) = (tempdir().unwrap(), TcpListener::bind("127.0.0.1:0").unwrap());
    let link = format!("tcp://{}", listener.local_addr().unwrap());
    let mut terminal = Terminal::start(folder.path(), &["--mmsi", "200000001", "--nmea", &link]);
    let mut peer = listener.accept().unwrap().0;
    for number in 0..600 {
        let routine = format!("$CDDSC,20,2110{number:05}0,00,00,26,900072,,,,R,");
        write!(peer, "{}\r\n", checked(if number == 300 { ALERT } else { &routine })).unwrap();
    }
    let state = terminal.state_when(|state| state["log"]["received"] == 599);
    let shown = state["procedures"]
        .as_array()
        .unwrap()
        .iter()
        .any(|procedure| procedure["casualty"] == "200000002");
    assert!(shown && state["alarm"] == "two-tone", "{state}");
}

#[test]
#[ignore = "takes real time"]
fn a_stalled_thread_is_seen_and_heard_while_the_watch_goes_on() {
    let (folder, mut cable) = (tempdir().unwrap(), Cable::new());
    // Writing to a pipe that nobody reads hangs, as a dying disk does.
    let pipe = folder.path().join("settings.json.new");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let mut terminal = start(folder.path(), &cable);
    terminal.message("the store thread has stalled");
    terminal.state_when(|state| state["alarm"] == "warning" && fault(state, "thread").is_some());
    cable.send(ALERT);
    terminal.state_when(|state| state["alarm"] == "two-tone");
    let _reader = fs::File::open(&pipe).unwrap();
    fs::remove_file(pipe).unwrap();
    terminal.message("the store thread works again");
    until(|| log(folder.path()).len() == 1);
}

#[test]
#[ignore = "takes real time"]
fn a_link_that_stays_lost_is_heard() {
    let (folder, mut cable) = (tempdir().unwrap(), Cable::new());
    let mut terminal = start(folder.path(), &cable);
    cable.send(crate::terminal::FIX);
    terminal.state_when(|state| !state["position"].is_null());
    drop(cable);
    let alarm = terminal.event("alarm");
    assert_eq!((&alarm["sound"], &alarm["manual"]), (&json!("warning"), &json!(true)));
}

#[test]
#[ignore = "takes real time"]
fn sleeping_with_the_button_held_sends_nothing_and_the_watch_wakes_whole() {
    let (folder, mut cable) = (tempdir().unwrap(), Cable::new());
    let arguments = ["--mmsi", "200000001", "--audio-out", "none", "--nmea", &cable.name];
    let mut terminal = Terminal::start(folder.path(), &arguments);
    terminal
        .say("do open-cover")
        .say("do press-distress")
        .state_when(|state| state["alarm"] == "count");
    terminal.signal("STOP");
    std::thread::sleep(std::time::Duration::from_secs(12));
    terminal.signal("CONT");
    cable.send(ALERT);
    let state = terminal.state_when(|state| state["log"]["distress"] == 1);
    assert_eq!(
        (&state["procedures"][0]["kind"], fault(&state, "thread")),
        (&json!("received-distress"), None)
    );
    assert!(state["t"].as_f64().unwrap() > 12.0);
}

#[test]
#[ignore = "takes real time"]
fn our_own_alert_survives_a_kill_and_is_tried_again() {
    let folder = tempdir().unwrap();
    let arguments = ["--mmsi", "200000001", "--audio-out", "none"];
    let mut terminal = Terminal::start(folder.path(), &arguments);
    terminal
        .say("do position position=50.25,-4.125")
        .say("do open-cover")
        .say("do press-distress");
    until(|| folder.path().join("watch.json").exists());
    drop(terminal);
    let mut terminal = Terminal::start(folder.path(), &arguments);
    let state = terminal.state();
    let (alert, before) = (&state["procedures"][0], state["log"]["sent"].clone());
    assert_eq!(
        (&alert["kind"], &alert["stage"]),
        (&json!("sending-distress"), &json!("not-sent"))
    );
    let state = terminal.state_when(|state| state["log"]["sent"] != before);
    assert!(
        state["t"].as_f64().unwrap() >= 10.0 && state["procedures"][0]["position"]["lat"] == 50.25,
        "{state}"
    );
}

#[test]
fn the_bug_report_has_the_versions_the_settings_the_faults_and_the_talk_with_the_rig() {
    let (folder, rig) = (tempdir().unwrap(), Cable::new());
    let arguments = [
        "--mmsi",
        "200000001",
        "--band",
        "mf",
        "--rig",
        &format!("fsi:{}", rig.name),
    ];
    let mut terminal = Terminal::start(folder.path(), &arguments);
    terminal.message("the radio does not answer");
    let report = || {
        text(
            &crate::watchkeeper()
                .args(["report", "--data-dir"])
                .arg(folder.path())
                .output()
                .unwrap()
                .stdout,
        )
    };
    // Beside the running terminal.
    until(|| report().contains("fault: fsi:") && report().contains("200000001"));
    let report = report();
    for part in [
        env!("CARGO_PKG_VERSION"),
        "\"mmsi\": \"200000001\"",
        "> $CCFSI,021820,021820,m,0,C",
        "no answer",
    ] {
        assert!(report.contains(part), "no {part} in {report}");
    }
}
