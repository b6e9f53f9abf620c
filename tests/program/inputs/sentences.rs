//! Sentences as equipment writes them, and inputs that give nothing usable.

use std::io::Write;

use serde_json::{Value, json};
use tempfile::tempdir;

use super::{Wired, assert_at};
use crate::{
    checked,
    running::{Cable, Terminal, terminal_command},
    terminal::{ALERT, FIX},
    text,
};

fn input_fault(state: &Value) -> Option<&str> {
    let faults = state["faults"].as_array().unwrap();
    faults.iter().find(|fault| fault["part"] == "input")?["detail"].as_str()
}

#[test]
fn leading_zeros_may_be_left_out_but_a_fix_at_zero_is_refused() {
    let mut wired = Wired::start("");
    let state = wired.send(&[checked("$GPRMC,115800,A,0.000,N,0.000,E,5.0,90.0,010126,,")]);
    assert_eq!(state["position"], Value::Null);
    let state = wired.send(&[checked("$GPRMC,115800,A,5020.000,N,410.000,W,5.0,90.0,010126,,")]);
    assert_at(&state["position"], 50.333_333, -4.166_667);

    let state = Wired::start("").send(&[checked("$GPGGA,90500,130.0,S,7.5,E,1")]);
    assert_at(&state["position"], -1.5, 0.125);
    assert_eq!(state["position"]["time"], "09:05");
}

#[test]
fn only_the_chosen_link_may_leave_checksums_out() {
    let (folder, mut strict, mut lenient) = (tempdir().unwrap(), Cable::new(), Cable::new());
    // On Windows a test's cable is a TCP connection, which has no rate.
    let rate = if cfg!(windows) { "" } else { "@9600" };
    let links = [strict.name.clone(), format!("{}{rate}/checksum=optional", lenient.name)];
    std::fs::write(
        folder.path().join("settings.json"),
        json!({ "nmea": links }).to_string(),
    )
    .unwrap();
    let mut terminal = Terminal::start(folder.path(), &[]);
    write!(strict.end, "{ALERT}\r\n").unwrap();
    let message = terminal.message("cannot be used");
    assert!(
        [&strict.name, ALERT, "/checksum=optional"]
            .iter()
            .all(|part| message.contains(*part)),
        "{message}"
    );

    write!(lenient.end, "{ALERT}*00\r\n{FIX}\r\n").unwrap();
    let state = terminal.state_when(|state| state["position"]["lat"] == 50.25);
    assert_eq!(
        (&state["lines"], &state["procedures"]),
        (&json!({ "good": 1, "bad": 2 }), &json!([]))
    );
    assert_eq!(Wired::start("/checksum=optional").send(&[ALERT])["alarm"], "two-tone");

    let mistyped = terminal_command(folder.path(), &["--nmea", "COM3/checksum=no"])
        .output()
        .unwrap();
    assert!(!mistyped.status.success() && text(&mistyped.stderr).contains("/checksum=optional"));
}

#[test]
fn an_input_of_noise_with_no_line_breaks_names_the_baud_rate_until_a_good_line_comes() {
    let mut wired = Wired::start("");
    wired.cable.end.write_all(&b"\x80\xf8x\x00\xe6".repeat(60)).unwrap();
    let state = wired.terminal.state_when(|state| input_fault(state).is_some());
    let fault = input_fault(&state).unwrap();
    assert!(fault.contains("baud rate") && fault.contains(r"\x80\xf8x"), "{fault}");
    assert_eq!(input_fault(&wired.send(&[checked(FIX)])), None);
}

#[test]
fn an_input_with_sentences_of_no_interest_is_no_fault() {
    let (folder, mut radio, mut other) = (tempdir().unwrap(), Cable::new(), Cable::new());
    let mut terminal = Terminal::start(folder.path(), &["--nmea", &radio.name, "--nmea", &other.name]);
    let idle = [
        "$CDFSI,900016,,d,9",
        "$GPRMC,,V,,,,,,,,,,N",
        "$PCDIN,01F119,00000000,0F,2AAF00D1067414FF",
    ];
    let idle = idle.map(checked).join("\r\n");
    write!(
        radio.end,
        "6,,d\r\nboot\r\nv1.2\r\n{idle}\r\n$PDGY,000000,4,,5,482,1,0\r\nx\r\ny\r\nz\r\n"
    )
    .unwrap();
    terminal.state_when(|state| state["lines"] == json!({ "good": 4, "bad": 6 }));
    // The other input's fault shows that there has been time for one.
    write!(other.end, "one\r\ntwo\r\nthree\r\n").unwrap();
    let message = terminal.message("cannot be used");
    assert!(
        message.contains(&format!("{} gives", other.name)) && message.contains("\"one\""),
        "{message}"
    );
}

#[test]
fn a_gateway_that_leaves_checksums_out_is_named_too() {
    let mut wired = Wired::start("");
    wired.send(&["$PCDIN,01F801,00000000,04,D541001E953784FD"]);
    assert!(wired.terminal.message("cannot be used").contains("/checksum=optional"));
}

#[test]
fn each_of_two_radios_on_one_link_has_its_own_expansion() {
    // The second reports another ship's alert, or a relay about the first ship.
    let seconds = [
        ("12,2000000030,12,05,00,1501500407,1200,,,S,E", "2000000030"),
        ("16,0020000010,12,12,00,1501600408,1100,2000000020,05,S,E", "2000000020"),
    ];
    for (call, party) in seconds {
        let lines = [
            "$CVDSC,12,2000000020,12,05,00,1501500407,1200,,,S,E",
            &format!("$CTDSC,{call}"),
            "$CVDSE,1,1,A,2000000020,00,30006000",
            &format!("$CTDSE,1,1,A,{party},00,90009000"),
        ];
        let run = super::replayed(&lines.map(checked));
        assert_eq!(run.state()["lines"], json!({ "good": 4, "bad": 0 }));
        let first = run.procedures().iter().find(|it| it["casualty"] == "200000002");
        assert_at(&first.unwrap()["position"], 50.255, -4.126_667);
    }
}
