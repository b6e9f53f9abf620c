//! What a real terminal tells plotters and the bridge's alert panel, and what it takes from them.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream, UdpSocket},
    process::Command,
    time::Duration,
};

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::{
    checked, project,
    replay::vhf,
    running::{Cable, Terminal, terminal_command, until},
    terminal::{ALERT, FIX},
    text,
};

const EXPANSION: &str = "$CDDSE,1,1,A,2000000020,00,50002500";
const TIMEOUT: Duration = Duration::from_secs(20);

struct Listener<R>(BufReader<R>);

impl<R: Read> Listener<R> {
    fn line(&mut self) -> String {
        let mut line = String::new();
        self.0.read_line(&mut line).unwrap();
        let line = line.strip_suffix("\r\n").unwrap();
        assert!(
            line.len() <= 80 && checked(line.split('*').next().unwrap()) == line,
            "{line}"
        );
        line.to_owned()
    }

    fn next(&mut self, start: &str) -> String {
        std::iter::repeat_with(|| self.line())
            .find(|line| line.starts_with(start))
            .unwrap()
    }

    /// Category, priority, state, number, instance, revision and title.
    fn alert(&mut self) -> String {
        let line = self.next("$CDALF,2,1,");
        let fields: Vec<&str> = line.split([',', '*']).collect();
        [5, 6, 7, 9, 10, 11, 13].map(|index| fields[index]).join(" ")
    }
}

fn listen(cable: &Cable) -> Listener<impl Read + use<>> {
    Listener(BufReader::new(cable.reader(TIMEOUT)))
}

fn start(input: &Cable, output: &str) -> (Terminal, TempDir) {
    let folder = tempdir().unwrap();
    (
        Terminal::start(
            folder.path(),
            &["--mmsi", "200000001", "--nmea", &input.name, "--nmea-out", output],
        ),
        folder,
    )
}

#[test]
fn an_acn_silences_then_acknowledges_the_alarm_and_each_alf_says_so() {
    let (mut input, output) = (Cable::new(), Cable::new());
    let ((mut terminal, _folder), mut panel) = (start(&input, &output.name), listen(&output));
    assert_eq!(
        [panel.line(), panel.line()],
        ["$CDHBT,30,A,0", "$CDALC,01,01,00,0"].map(checked)
    );
    input.send(ALERT);
    assert_eq!(panel.alert(), "B W V 3122 1 1 DISTRESS: RX");
    assert!(panel.line().contains(",3122,1,1,0,distress alert from 200000002*"));

    input.send("$BMACN,120000.00,,3122,1,S,C");
    assert_eq!(
        (panel.alert().as_str(), &terminal.state()["alarm"]),
        ("B W S 3122 1 2 DISTRESS: RX", &json!("none"))
    );
    for refused in ["3122,0,A", "3122,1,O", "3122,7,A", "9999,1,S"] {
        input.send(&format!("$BMACN,120000.00,,{refused},C"));
        assert!(panel.next("$CDARC").contains(&format!(",,{refused}*")));
    }
    input.send("$BMACN,120000.00,,3122,1,A,C");
    assert_eq!(panel.alert(), "B W A 3122 1 3 DISTRESS: RX");
    input.send("$BMACN,120000.00,,0,0,Q,C");
    assert_eq!(panel.alert(), "B W A 3122 1 3 DISTRESS: RX");
    input.send("$CDDSC,16,0020000010,08,00,26,900067,,,,S,");
    assert_eq!(panel.alert(), "B C A 3123 1 1 SAFETY: COM");
    terminal.say("do end").say("do confirm");
    assert_eq!(panel.alert(), "B W N 3122 1 4 DISTRESS: RX");
}

#[test]
fn a_call_alert_of_category_a_cannot_be_acknowledged_from_the_panel() {
    let (mut input, output, folder) = (Cable::new(), Cable::new(), tempdir().unwrap());
    std::fs::write(folder.path().join("settings.json"), r#"{ "alert_category": "A" }"#).unwrap();
    let arguments = ["--mmsi", "200000001", "--nmea", &input.name, "--nmea-out", &output.name];
    let (mut terminal, mut panel) = (Terminal::start(folder.path(), &arguments), listen(&output));
    input.send(ALERT);
    assert_eq!(panel.alert(), "A W V 3122 1 1 DISTRESS: RX");
    input.send("$BMACN,120000.00,,3122,1,A,C");
    assert!(panel.next("$CDARC").contains(",,3122,1,A*"));
    assert_eq!(terminal.state()["alarm"], "two-tone");
}

#[test]
#[ignore = "takes real time"]
fn the_panel_is_told_that_the_radio_and_the_speaker_are_missing() {
    let (mut input, output, folder) = (Cable::new(), Cable::new(), tempdir().unwrap());
    let rig = format!("icom:{}", folder.path().join("unplugged").display());
    let arguments = [
        "--mmsi",
        "200000001",
        "--nmea",
        &input.name,
        "--nmea-out",
        &output.name,
        "--rig",
        &rig,
    ];
    let (mut terminal, mut panel) = (Terminal::start(folder.path(), &arguments), listen(&output));
    let mut alerts = std::iter::repeat_with(|| panel.alert()).take(3);
    assert!(alerts.any(|alert| alert.starts_with("B W V 3115 1 ") && alert.ends_with("IMPAIRED RADIO")));
    assert_eq!(terminal.state()["alarm"], "warning");
    input.send("$BMACN,120000.00,,3115,1,A,C");
    terminal.state_when(|state| state["alarm"] == "none");
    input.send("$BMACN,120000.00,,3115,1,Q,C");
    assert!(
        std::iter::repeat_with(|| panel.line())
            .take(12)
            .any(|line| line.contains("Check radio speaker"))
    );
    assert!(panel.next("$CDHBT").starts_with("$CDHBT,30,V,"));
}

#[test]
fn half_a_sentence_from_one_client_is_never_joined_to_anothers() {
    let folder = tempdir().unwrap();
    let address = std::net::TcpListener::bind("127.0.0.1:0")
        .unwrap()
        .local_addr()
        .unwrap();
    let mut terminal = Terminal::start(
        folder.path(),
        &["--mmsi", "200000001", "--nmea", &format!("listen://{address}")],
    );
    until(|| TcpStream::connect(address).is_ok());
    let [mut radio, mut gnss] = [(); 2].map(|()| TcpStream::connect(address).unwrap());
    let (alert, fix) = (checked(ALERT), checked("$GPGLL,5015.0000,N,00407.5000,W,,A,A"));
    // The fix before it shows when the first half has been read.
    radio
        .write_all(format!("{fix}\r\n{}", &alert[..25]).as_bytes())
        .unwrap();
    terminal.state_when(|state| state["lines"]["good"] == 1);
    gnss.write_all(format!("{fix}\r\n").as_bytes()).unwrap();
    terminal.state_when(|state| state["lines"]["good"] == 2);
    radio.write_all(format!("{}\r\n", &alert[25..]).as_bytes()).unwrap();
    assert_eq!(
        terminal.state_when(|state| state["alarm"] == "two-tone")["lines"]["bad"],
        0
    );
}

#[test]
fn a_remote_silence_lasts_30_seconds_and_no_remote_command_transmits() {
    let order = |rest: &str| format!("nmea {}", checked(&format!("$BMACN,120000.00,,{rest}")));
    let alert = "receive 120 US 112 COAST 112 SHIP 105 NEAR 11 58 100 117";
    let run = vhf(&format!(
        "{alert}; {}; {}; wait 1; {}; wait 60; {}; wait 60",
        order("3122,1,S,R"),
        order("3122,1,O,C"),
        order("0,0,S,C"),
        order("3122,1,A,C")
    ));
    assert_eq!(
        (run.times("alarm"), run.sent().len(), run.stages()),
        (vec![0.0, 1.0, 31.0, 61.0], 0, vec!["waiting-to-ack"])
    );
}

/// A pseudo-terminal has no modem lines. Loaded into the program, this stands in for the driver of
/// a port that has, and writes each setting of a line to the port's other end.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
const MODEM_LINES: &str = r#"
    #include <asm/termios.h>
    #include <stdio.h>
    #include <sys/syscall.h>
    #include <unistd.h>

    int ioctl(int port, unsigned long request, int *lines) {
        if (request != TIOCMBIS && request != TIOCMBIC) return syscall(SYS_ioctl, port, request, lines);
        const char *line = *lines == TIOCM_RTS ? "rts" : *lines == TIOCM_DTR ? "dtr" : "other";
        dprintf(port, "%s %s\n", line, request == TIOCMBIS ? "high" : "low");
        return 0;
    }
"#;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn modem_lines_driver(folder: &std::path::Path) -> std::path::PathBuf {
    let (source, driver) = (folder.join("lines.c"), folder.join("lines.so"));
    std::fs::write(&source, MODEM_LINES).unwrap();
    assert!(
        Command::new("cc")
            .args(["-shared", "-fPIC", "-o"])
            .args([&driver, &source])
            .status()
            .unwrap()
            .success()
    );
    driver
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
fn dtr_is_raised_on_an_instruments_port_and_lowered_on_a_rigs() {
    for (option, prefix, dtr) in [("--nmea", "", "dtr high"), ("--rig", "fsi:", "dtr low")] {
        let (folder, port) = (tempdir().unwrap(), Cable::new());
        let mut command = terminal_command(folder.path(), &[option, &format!("{prefix}{}", port.name)]);
        let _terminal = Terminal::spawn(command.env("LD_PRELOAD", modem_lines_driver(folder.path())));
        assert_eq!(
            listen(&port).0.lines().map(Result::unwrap).take(2).collect::<Vec<_>>(),
            ["rts low", dtr]
        );
    }
}

/// 4.4.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
fn the_outside_sounder_is_on_while_a_distress_alarm_sounds_and_at_no_other_time() {
    let build = tempdir().unwrap();
    let driver = modem_lines_driver(build.path());

    for line in ["rts", "dtr"] {
        let (folder, mut input, sounder) = (tempdir().unwrap(), Cable::new(), Cable::new());
        let arguments = [
            "--mmsi",
            "200000001",
            "--nmea",
            &input.name,
            "--sounder",
            &format!("{line}:{}", sounder.name),
        ];
        let mut terminal = Terminal::spawn(terminal_command(folder.path(), &arguments).env("LD_PRELOAD", &driver));
        let mut settings = listen(&sounder)
            .0
            .lines()
            .map(Result::unwrap)
            .filter(|it| it.starts_with(line));
        // The line is set again each second, so a few settings may come before a change.
        let mut goes = |level: &str, within: usize| settings.by_ref().take(within).any(|it| it.ends_with(level));

        assert!(goes("low", 1));
        terminal.state();
        input.send(ALERT);
        assert!(goes("high", 20), "the two-tone");
        terminal.say("do silence");
        assert!(goes("low", 20), "silenced");
        input.send("$CDDSC,16,0020000010,10,00,26,900016,,,,S,");
        terminal.state_when(|state| state["alarm"] == "urgency");
        assert!(!goes("high", 3), "an urgency call");
        input.send("$CDDSC,16,0020000010,12,10,00,1502000410,1158,2000000020,05,S,");
        assert!(goes("high", 20), "the acknowledgement");
        terminal.stop();
        assert!(goes("low", 20), "the program has ended");
    }
}

#[test]
fn a_link_that_is_also_an_input_is_never_sent_a_call() {
    let mut cable = Cable::new();
    let (_running, mut panel) = (start(&cable, &cable.name), listen(&cable));
    cable.send(ALERT);
    cable.send("$BMACN,120000.00,,3122,1,A,C");
    for line in std::iter::repeat_with(|| panel.line()).take_while(|line| !line.contains(",W,A,")) {
        assert!(!line.contains("DSC"), "{line}");
    }
    let rig = format!("fsi:{}", cable.name);
    let refused = terminal_command(tempdir().unwrap().path(), &["--rig", &rig, "--nmea-out", &cable.name])
        .output()
        .unwrap();
    assert!(refused.status.code() == Some(1) && text(&refused.stderr).contains("leads to the radio"));
}

#[test]
fn calls_reach_plotters_by_udp_and_by_tcp_whichever_end_connects() {
    let (folder, mut input) = (tempdir().unwrap(), Cable::new());
    let (udp, server) = (
        UdpSocket::bind("127.0.0.1:0").unwrap(),
        TcpListener::bind("127.0.0.1:0").unwrap(),
    );
    let ours = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let links = [
        format!("udp://{}", udp.local_addr().unwrap()),
        format!("tcp://{}", server.local_addr().unwrap()),
        format!("listen://:{}", ours.port()),
    ];
    let mut terminal = Terminal::start(
        folder.path(),
        &[
            "--nmea",
            &input.name,
            "--nmea-out",
            &links[0],
            "--nmea-out",
            &links[1],
            "--nmea-out",
            &links[2],
        ],
    );
    terminal.state_when(|_| TcpStream::connect(ours).is_ok());
    let streams = [server.accept().unwrap().0, TcpStream::connect(ours).unwrap()];
    input.send(&format!("{ALERT}E"));
    input.send(EXPANSION);
    for stream in streams {
        stream.set_read_timeout(Some(TIMEOUT)).unwrap();
        let mut plotter = Listener(BufReader::new(stream));
        assert_eq!(
            [plotter.next(&format!("{ALERT}E")), plotter.line()],
            [checked(&format!("{ALERT}E")), checked(EXPANSION)]
        );
    }
    udp.set_read_timeout(Some(TIMEOUT)).unwrap();
    let mut datagram = [0; 200];
    while !udp
        .recv(&mut datagram)
        .map(|count| text(&datagram[..count]))
        .unwrap()
        .starts_with("$CDDSE")
    {}
}

#[test]
fn a_listener_that_never_reads_holds_up_nothing() {
    let (folder, source, deaf) = (
        tempdir().unwrap(),
        TcpListener::bind("127.0.0.1:0").unwrap(),
        Cable::new(),
    );
    let mut terminal = Terminal::start(
        folder.path(),
        &[
            "--nmea",
            &format!("tcp://{}", source.local_addr().unwrap()),
            "--nmea-out",
            &deaf.name,
        ],
    );
    let mut link = source.accept().unwrap().0;
    // Far more than a pty and our queue hold.
    for ship in 0..1500 {
        writeln!(
            link,
            "{}",
            checked(&format!("$CDDSC,16,2001{ship:05}0,08,00,26,900067,,,,S,"))
        )
        .unwrap();
    }
    writeln!(link, "{}\n{}", checked(ALERT), checked(FIX)).unwrap();
    assert_eq!(
        terminal.state_when(|state| !state["position"].is_null())["alarm"],
        "two-tone"
    );
}

#[test]
#[ignore = "needs scripts/checkers"]
fn signal_k_and_pynmeagps_read_our_alert() {
    let (mut input, output) = (Cable::new(), Cable::new());
    let (_running, mut plotter) = (start(&input, &output.name), listen(&output));
    input.send("$CVDSC,12,2000000020,,05,00,1502000410,1158,,,R,E");
    input.send("$CVDSE,1,1,A,2000000020,00,50002500");
    let (dsc, dse) = (plotter.next("$CDDSC"), plotter.next("$CDDSE"));
    let ask = |command: &mut Command| -> Value {
        let output = command.current_dir(project("target/checkers")).output().unwrap();
        serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{}", text(&output.stderr)))
    };

    let script = "const P = require('@signalk/nmea0183-signalk'); console.log(JSON.stringify(new (P.default || P)().parse(process.argv[1])))";
    let delta = ask(Command::new("node").args(["-e", script, &dsc]));
    let values = &delta["updates"][0]["values"];
    assert_eq!(
        (&delta["context"], &values[1]["path"]),
        (
            &json!("vessels.urn:mrn:imo:mmsi:200000002"),
            &json!("notifications.sinking")
        )
    );
    let minutes = |key: &str| (values[0]["value"][key].as_f64().unwrap() * 60.0).round();
    assert_eq!(
        [minutes("latitude"), minutes("longitude")],
        [50.0 * 60.0 + 20.0, -(4.0 * 60.0 + 10.0)]
    );

    let script = "import json, sys, pynmeagps; print(json.dumps({k: v for k, v in vars(pynmeagps.NMEAReader.parse(sys.argv[1])).items() if k[0] != '_'}))";
    let fields =
        |sentence: &str| ask(Command::new(project("target/checkers/python/bin/python")).args(["-c", script, sentence]));
    let expected = json!({
        "format": "12", "address": "2000000020", "category": "12", "distresstype": "05", "commtype": "00", "channel": "1502000410",
        "timetelno": "1158", "mmsi": "", "distressnature": "", "acknowledgement": "S", "expansionind": "E",
    });
    assert_eq!(fields(&dsc), expected);
    assert_eq!(
        fields(&dse),
        json!({ "numSen": 1, "senNum": 1, "queryflag": "A", "mmsi": "2000000020", "code_01": "00", "data_01": "50002500" })
    );
}
