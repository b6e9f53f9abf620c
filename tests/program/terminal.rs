//! The terminal as a process: links, files and signals.

use std::{
    io::Write,
    net::{TcpListener, UdpSocket},
};

use serde_json::json;
#[cfg(unix)]
use serialport::SerialPort;
use tempfile::tempdir;

use crate::{
    checked,
    running::{Cable, Terminal, log, terminal_command},
    text, watchkeeper,
};

pub const ALERT: &str = "$CDDSC,12,2000000020,12,05,00,1502000410,1158,,,S,";
pub const FIX: &str = "$GPGLL,5015.0000,N,00407.5000,W,120000,A,A";

#[cfg_attr(windows, ignore = "sends a Unix signal")]
#[test]
fn an_alert_on_a_serial_port_alarms_and_is_still_in_the_log_after_a_restart() {
    let (folder, mut cable) = (tempdir().unwrap(), Cable::new());
    let mut terminal = Terminal::start(folder.path(), &["--mmsi", "200000001", "--nmea", &cable.name]);
    terminal.state();
    cable.send(&format!("{ALERT}E"));
    cable.send("$CDDSE,1,1,A,2000000020,00,50002500");
    assert_eq!(terminal.event("alarm")["sound"], "two-tone");
    let state = terminal.state_when(|state| state["procedures"][0]["position"]["lat"] == 50.3416667);
    assert_eq!(
        (&state["procedures"][0]["options"], &state["can_transmit"]),
        (&json!(["hold", "end"]), &json!(false))
    );
    terminal.stop();

    let entries = log(folder.path());
    assert_eq!(
        (
            entries.len(),
            &entries[0]["casualty"],
            &entries[0]["nature"],
            &entries[0]["copies"]
        ),
        (1, &json!("200000002"), &json!("sinking"), &json!(1))
    );
    assert_eq!(
        (&entries[0]["expansion"], &entries[0]["frequencies"]),
        (&json!([100, 50, 0, 25, 0, 127]), &json!(["70"]))
    );
    let state = Terminal::start(folder.path(), &[]).state();
    assert_eq!(
        (&state["mmsi"], &state["log"]["distress"]),
        (&json!("200000001"), &json!(1))
    );
    let csv = text(
        &watchkeeper()
            .args(["log", "--format", "csv", "--data-dir"])
            .arg(folder.path())
            .output()
            .unwrap()
            .stdout,
    );
    assert!(
        csv.starts_with("time,direction,kind,")
            && csv.contains(",received,distress-alert,distress,200000002,all,200000002,sinking,50.3416667,"),
        "{csv}"
    );
}

#[cfg(unix)]
#[test]
fn a_baud_rate_is_found_and_after_a_restart_the_very_first_line_is_read() {
    let (folder, mut cable) = (tempdir().unwrap(), Cable::new());
    let link = format!("{}@auto", cable.name);
    // This comes before the port is opened, at the rate that it was left at, and must prove nothing.
    cable.send(FIX);
    let mut terminal = Terminal::start(folder.path(), &["--mmsi", "200000001", "--nmea", &link]);
    terminal.message("nothing has been heard to find its baud rate by");
    let cable_cell = std::cell::RefCell::new(&mut cable);
    terminal.state_when(|state| {
        cable_cell.borrow_mut().send_at(9600, FIX);
        state["lines"]["good"].as_u64() > Some(1)
    });
    terminal.message("is known");
    terminal.stop();

    cable.end.set_baud_rate(4800).unwrap();
    let mut terminal = Terminal::start(folder.path(), &["--nmea", &link]);
    terminal.state_when(|_| cable.end.baud_rate().unwrap() == 9600);
    cable.send_at(9600, ALERT);
    assert_eq!(terminal.event("alarm")["sound"], "two-tone");
}

#[cfg(unix)]
#[test]
fn a_gateways_lines_prove_a_baud_rate_although_they_have_no_checksum() {
    for line in [
        "12:00:00.000 R 09F11203 00 10 27 FF 7F FF 7F FD",
        "!PDGY,127250,2,3,255,12.5,ABAn/3//f/0=",
    ] {
        let (folder, mut cable) = (tempdir().unwrap(), Cable::new());
        let mut terminal = Terminal::start(folder.path(), &["--nmea", &format!("{}@auto", cable.name)]);
        terminal.message("nothing has been heard");
        write!(cable.end, "{line}\r\n").unwrap();
        terminal.message("is known");
    }
}

#[test]
fn a_bare_host_and_port_is_connected_to_and_only_an_input_can_find_its_baud_rate() {
    let (folder, server) = (tempdir().unwrap(), TcpListener::bind("127.0.0.1:0").unwrap());
    let address = server.local_addr().unwrap().to_string();
    let mut terminal = Terminal::start(folder.path(), &["--mmsi", "200000001", "--nmea", &address]);
    let (mut stream, _) = server.accept().unwrap();
    write!(stream, "{}\r\n", checked(ALERT)).unwrap();
    assert_eq!(terminal.event("alarm")["sound"], "two-tone");
    drop(terminal);
    for (option, link, cause) in [
        ("--nmea-out", "missing@auto", "baud rate cannot be found"),
        ("--rig", "icom:missing@auto", "at a fixed rate"),
    ] {
        let output = terminal_command(folder.path(), &[option, link]).output().unwrap();
        assert!(!output.status.success() && text(&output.stderr).contains(cause));
    }
}

#[test]
fn a_radio_that_only_receives_never_claims_to_send() {
    let folder = tempdir().unwrap();
    let mut terminal = Terminal::start(folder.path(), &["--mmsi", "200000001", "--nmea", &Cable::new().name]);
    for action in [
        "open-cover",
        "press-distress",
        "call to=200000002",
        "drobose to=002000001",
    ] {
        assert_eq!(
            terminal.say(&format!("do {action}")).event("refused")["reason"],
            "cannot-transmit"
        );
    }
    assert_eq!(terminal.state()["procedures"], json!([]));
}

#[test]
fn bad_lines_are_counted_and_the_next_good_one_is_read() {
    let (folder, listener) = (tempdir().unwrap(), TcpListener::bind("127.0.0.1:0").unwrap());
    let mut terminal = Terminal::start(
        folder.path(),
        &["--nmea", &format!("tcp://{}", listener.local_addr().unwrap())],
    );
    let (mut link, _) = listener.accept().unwrap();
    let bad = [
        format!("{ALERT}*00\r\n").into_bytes(),
        b"\xff\x00\x93noise\n".to_vec(),
        format!("${}\r\n", "9".repeat(100_000)).into_bytes(),
        b"$GPGLL,50".to_vec(),
    ];
    link.write_all(&[bad.concat(), checked(FIX).into_bytes()].concat())
        .unwrap();
    let state = terminal.state_when(|state| !state["position"].is_null());
    assert_eq!(
        (&state["lines"], &state["procedures"]),
        (&json!({ "good": 1, "bad": 4 }), &json!([]))
    );

    // The other end restarts.
    drop(link);
    terminal.message("closed the link");
    writeln!(listener.accept().unwrap().0, "{}", checked(ALERT)).unwrap();
    assert_eq!(terminal.event("receive")["symbols"][0], 112);
}

#[test]
fn sentences_arrive_by_udp() {
    let (folder, address) = (
        tempdir().unwrap(),
        UdpSocket::bind("127.0.0.1:0").unwrap().local_addr().unwrap(),
    );
    let (mut terminal, socket) = (
        Terminal::start(folder.path(), &["--nmea", &format!("udp://{address}")]),
        UdpSocket::bind("127.0.0.1:0").unwrap(),
    );
    terminal.state_when(|state| {
        socket.send_to(checked(FIX).as_bytes(), address).is_ok() && state["position"]["lat"] == 50.25
    });
}

#[cfg(unix)]
#[test]
fn a_missing_port_is_named_and_tried_again_and_so_is_one_that_is_pulled_out() {
    let folder = tempdir().unwrap();
    let port = folder.path().join("ttyRadio");
    let mut terminal = Terminal::start(folder.path(), &["--nmea", port.to_str().unwrap()]);
    for _ in 0..2 {
        assert!(terminal.message("trying again").contains("ttyRadio"));
        let mut cable = Cable::new();
        std::os::unix::fs::symlink(&cable.name, &port).unwrap();
        terminal.message("is open");
        cable.send(ALERT);
        terminal.event("receive");
        assert!(
            terminal.state()["faults"]
                .as_array()
                .unwrap()
                .iter()
                .all(|fault| fault["part"] != "link"),
            "a quiet port is no fault"
        );
        std::fs::remove_file(&port).unwrap();
    }
}

#[test]
fn the_system_is_asked_to_stay_awake_and_having_no_bus_is_no_fault() {
    let (folder, cable) = (tempdir().unwrap(), Cable::new());
    let mut terminal = Terminal::start(folder.path(), &["--mmsi", "200000001", "--nmea", &cable.name]);
    let state = terminal.state_when(|state| state["kept_awake"].is_boolean());
    assert_eq!(state["kept_awake"], !cfg!(target_os = "linux"));
    let mut faults = state["faults"].as_array().unwrap().iter();
    assert!(faults.all(|fault| fault["part"] == "speaker"), "{state}");
}

#[test]
fn without_an_mmsi_or_a_sound_device_it_runs_and_says_so() {
    let folder = tempdir().unwrap();
    let mut terminal = Terminal::start(folder.path(), &[]);
    let alarm = terminal.event("alarm");
    assert_eq!((&alarm["sound"], &alarm["manual"]), (&json!("warning"), &json!(false)));
    terminal.state_when(|state| {
        state["faults"]
            .as_array()
            .unwrap()
            .iter()
            .any(|fault| fault["part"] == "speaker")
    });
    assert!(
        terminal
            .say("wait 5")
            .message("input line")
            .contains("only `do` and `show`")
    );
}

#[cfg_attr(windows, ignore = "sends a Unix signal")]
#[test]
fn the_mmsi_is_changed_only_by_the_installers_command_which_is_logged() {
    let folder = tempdir().unwrap();
    let mut first = Terminal::start(folder.path(), &["--mmsi", "200000001"]);
    first.state();
    first.stop();
    let other = terminal_command(folder.path(), &["--mmsi", "200000002"])
        .output()
        .unwrap();
    assert!(other.status.code() == Some(1) && text(&other.stderr).contains("MMSI is 200000001"));
    let change = |again| {
        watchkeeper()
            .args(["set-mmsi", "200000002", again, "--data-dir"])
            .arg(folder.path())
            .output()
            .unwrap()
            .status
            .code()
    };
    assert_eq!([change("200000003"), change("200000002")], [Some(1), Some(0)]);
    assert_eq!(
        log(folder.path())[0]["note"],
        "MMSI changed from 200000001 to 200000002"
    );
    assert_eq!(Terminal::start(folder.path(), &[]).state()["mmsi"], "200000002");
}

#[cfg_attr(windows, ignore = "sends a Unix signal")]
#[test]
fn an_attempt_is_logged_repaired_and_counted() {
    let (folder, mut cable) = (tempdir().unwrap(), Cable::new());
    let mut terminal = Terminal::start(folder.path(), &["--nmea", &cable.name]);
    for sentence in [
        ALERT.replace("2000000020", "20xx000020"),
        ALERT.replace("1158", "11xx"),
        ALERT.replace(",05,", ",xx,"),
    ] {
        cable.send(&sentence);
        terminal.event("receive");
    }
    terminal.stop();
    let entries = log(folder.path());
    assert_eq!((entries.len(), &entries[0]["copies"]), (1, &json!(3)));
    assert_eq!(
        entries[0]["symbols"],
        json!([112, 20, 0, 0, 0, 20, 105, 15, 2, 0, 4, 10, 11, 58, 100, 127])
    );
}
