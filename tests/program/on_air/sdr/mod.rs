//! Software radios as watch receivers: Debian's rtl_tcp over a stand-in for the dongle, and mock servers.

mod server;
pub mod signals;

use std::{
    fs::{self, File},
    net::TcpListener,
    path::Path,
    process::{Command, Stdio},
    thread,
    time::Duration,
};

use serde_json::{Value, json};
use tempfile::tempdir;

use self::{
    server::{Conduct, Server},
    signals::{Stream, amplitude},
};
use super::{Air, Helper, peak, take_turn, until, watching};
use crate::{
    project,
    replay::symbols,
    running::{Cable, Terminal, log, terminal_command},
    text,
};

pub const ALERT: &str = "112 20 0 0 0 20 105 15 2 0 4 10 11 58 100 127";
const NOTE_HZ: f64 = 700.0;

/// The real server, playing these bytes. Gives its name for `--sdr`; what it is told goes to `rtl_tcp.log`.
fn rtl_tcp(folder: &Path, bytes: &[u8]) -> (Helper, String) {
    let (library, file) = (folder.join("stand_in.so"), folder.join("air.cu8"));
    fs::write(&file, bytes).unwrap();
    let mut compile = Command::new("cc");
    compile.args(["-O2", "-shared", "-fPIC", "-o"]).arg(&library);
    assert!(
        compile
            .arg(project("tests/librtlsdr_stand_in.c"))
            .status()
            .unwrap()
            .success()
    );
    let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let server = Command::new("rtl_tcp")
        .args(["-a", "127.0.0.1", "-p", &port.to_string()])
        .env("LD_PRELOAD", library)
        .env("RTLSDR_FILE", file)
        .stdout(Stdio::null())
        .stderr(File::create(folder.join("rtl_tcp.log")).unwrap())
        .spawn()
        .map(Helper);
    (server.unwrap(), format!("rtl_tcp:127.0.0.1:{port}"))
}

/// The loudest fifth of a second of the note, in so many seconds from the loudspeaker.
fn loudest_note(air: &Air, seconds: usize) -> f64 {
    let sound = air.record("speaker", seconds);
    let parts = sound.chunks_exact(9600).map(|part| amplitude(part, 48_000.0, NOTE_HZ));
    parts.fold(0.0, f64::max)
}

#[test]
#[ignore = "needs pulseaudio and rtl_tcp"]
fn the_real_rtl_tcp_brings_an_alert_50_ppm_off_and_the_voice_after_it() {
    let air = Air::new();
    let mut stream = Stream::new(156_687_500, 1_024_000, 50.0, 16.0);
    stream.vhf_call(2.0, ALERT).whistle(3.5, 8.0, NOTE_HZ);
    let (server, name) = rtl_tcp(&air.path(""), &stream.bytes());
    let arguments = format!("--mmsi 200000001 --sdr {name} --audio-out a --alarm-out speaker");
    let mut terminal = air.terminal("ship", &arguments);

    let received = terminal.say("do listen").event("receive");
    assert_eq!(symbols(&received["symbols"]), ALERT);
    assert_eq!(received["frequency"], "70");
    assert_eq!(terminal.event("alarm")["sound"], "two-tone");
    let recording = terminal.event("recording");
    let both = air.record("speaker", 2);
    // Each of the alarm's two notes sounds for half of the time.
    let alarm = amplitude(&both, 48_000.0, 2200.0) + amplitude(&both, 48_000.0, 1300.0);
    let under_alarm = amplitude(&both, 48_000.0, NOTE_HZ);
    terminal.say("do silence").event("alarm");
    let alone = loudest_note(&air, 1);
    println!("alarm {alarm:.3}, voice under it {under_alarm:.3}, voice alone {alone:.3}");
    assert!(alarm > 0.15 && under_alarm > 0.005 && alarm > 4.0 * under_alarm && alone > 0.1);
    assert_eq!(peak(&air.record("a", 1)), 0.0, "nothing reaches the transmitter");

    let state = terminal.state_when(|state| state["channel_16"]["quiet_for"].as_u64() >= Some(1));
    assert_eq!((&state["watching"], &state["faults"]), (&json!(["70"]), &json!([])));
    assert!((48.0..52.0).contains(&state["receivers"][0]["error_ppm"].as_f64().unwrap()));
    let told = fs::read_to_string(air.path("rtl_tcp.log")).unwrap();
    assert!(told.contains("centre 156687500") && told.contains("sample rate 1024000"));
    drop(server);
    terminal.say("do stop-listening").say("do replay");
    terminal.state_when(|state| state["channel_16"]["playing"] == "replay");
    assert!(loudest_note(&air, 1) > 0.1);
    terminal.stop();

    assert_eq!(log(&air.path("ship"))[0]["id"], recording["entry"]);
    let kept = hound::WavReader::open(recording["file"].as_str().unwrap()).unwrap();
    let kept: Vec<f32> = kept
        .into_samples::<i16>()
        .map(|it| f32::from(it.unwrap()) / 32768.0)
        .collect();
    let tenths = kept
        .chunks_exact(800)
        .filter(|part| amplitude(part, 8000.0, NOTE_HZ) > 0.25);
    assert!((78..=81).contains(&tenths.count()), "all 8 s of it are kept");

    let mut terminal = air.terminal("ship", "--alarm-out speaker");
    terminal.state_when(|state| state["recordings"][0]["entry"] == recording["entry"]);
    terminal
        .say("do silence")
        .say(&format!("do play entry={}", recording["entry"]));
    assert_eq!(terminal.event("voice")["playing"], "recording");
    assert!(loudest_note(&air, 1) > 0.1);
}

fn link_fault(state: &Value) -> &str {
    let mut faults = state["faults"].as_array().unwrap().iter();
    faults
        .find(|fault| fault["part"] == "link")
        .map_or("", |fault| fault["detail"].as_str().unwrap())
}

/// The fault is named and ends the watch, the server is tried again, and the watch returns when it behaves.
#[track_caller]
fn expect_fault_and_recovery(terminal: &mut Terminal, server: &Server, cause: &str) {
    let state = terminal.state_when(|state| link_fault(state).contains(cause) && state["watching"] == json!([]));
    assert!(link_fault(&state).starts_with(&server.name));
    let connections = server.state().connections;
    server.state().conduct = Conduct::Proper;
    terminal.state_when(|state| link_fault(state).is_empty() && state["watching"] == json!(["70"]));
    assert!(server.state().connections >= connections.max(2));
}

#[test]
#[ignore = "runs in real time"]
fn a_server_that_stalls_loses_samples_or_hangs_up_is_no_watch_until_it_works_again() {
    let (_turn, folder, server) = (take_turn(), tempdir().unwrap(), Server::new(Conduct::Proper));
    let mut terminal = Terminal::start(folder.path(), &["--sdr", &server.name]);
    watching(&mut terminal);
    for (conduct, cause) in [
        (Conduct::Stalls, "stopped delivering"),
        (Conduct::HangsUp, "closed the connection"),
        (Conduct::SendsAConstant, "no signal"),
        (Conduct::LosesAQuarter, "samples are being lost"),
    ] {
        server.state().conduct = conduct;
        expect_fault_and_recovery(&mut terminal, &server, cause);
    }
}

#[test]
#[ignore = "runs in real time"]
fn a_server_of_another_kind_is_named_and_is_sent_nothing() {
    let _turn = take_turn();
    let check = |conduct, cause| {
        let (folder, server) = (tempdir().unwrap(), Server::new(conduct));
        let mut terminal = Terminal::start(folder.path(), &["--sdr", &server.name]);
        terminal.message(cause);
        assert_eq!(server.state().commands, []);
        expect_fault_and_recovery(&mut terminal, &server, cause);
    };
    thread::scope(|scope| {
        scope.spawn(|| check(Conduct::SaysNothing, "no rtl_tcp greeting"));
        check(Conduct::SpeaksHttp, "does not speak rtl_tcp, but began \"HTTP/1.1");
    });
}

#[test]
#[ignore = "runs in real time"]
fn a_call_that_an_nmea_radio_also_reports_is_one_call() {
    let (_turn, folder, server) = (take_turn(), tempdir().unwrap(), Server::new(Conduct::Proper));
    let mut cable = Cable::new();
    let sdr = format!("{}/gain=28/ppm=-80", server.name);
    let mut terminal = Terminal::start(
        folder.path(),
        &["--mmsi", "200000001", "--sdr", &sdr, "--nmea", &cable.name],
    );
    watching(&mut terminal);
    assert_eq!(
        [3, 4, 9, 13].map(|it| server.state().last(it)),
        [Some(1), Some(280), Some(0), None]
    );
    let call = "120 20 0 0 0 10 100 20 0 0 0 20 100 126 90 0 72 126 126 126 117";
    server.play(server.stream(-80.0, 1.0).vhf_call(0.2, call));
    assert_eq!(symbols(&terminal.event("receive")["symbols"]), call);
    cable.send("$CDDSC,20,2000000020,00,00,26,900072,,,,R,");
    cable.send("$CDDSC,20,2000000030,00,00,26,900072,,,,R,");
    terminal.state_when(|state| state["lines"]["good"] == 2);
    assert_eq!(terminal.state()["log"]["received"], 2);
}

#[test]
#[ignore = "needs pulseaudio"]
fn beside_a_sound_card_radio_it_holds_our_call_while_the_channel_is_busy_and_then_proves_it() {
    let (air, server) = (Air::new(), Server::new(Conduct::Proper));
    let arguments = format!(
        "--mmsi 200000001 --sdr {} --audio-out a --alarm-out speaker",
        server.name
    );
    let mut terminal = air.terminal("ship", &arguments);
    watching(&mut terminal);
    let ours = "120 0 20 0 0 10 108 20 0 0 0 10 118 126 126 126 126 126 126 126 117";
    let echo = server.stream(0.0, 1.0).vhf_call(0.2, ours).bytes();
    let mut traffic = server.stream(0.0, 4.0);
    for number in 0..7 {
        traffic.vhf_call(f64::from(number) * 0.535, &super::ship::passing_call(number));
    }
    server.play(&traffic);
    terminal.event("receive");
    terminal.say("do call to=002000001 kind=test");
    assert_eq!(symbols(&terminal.event("transmit")["symbols"]), ours);
    assert!(server.state().waiting.len() < 1_000_000, "it waited for the others");
    until(|| server.state().waiting.is_empty());
    server.state().waiting = echo.into();
    assert_eq!(terminal.event("heard")["frequency"], "70");
    thread::sleep(Duration::from_millis(200));
    assert_eq!(terminal.events_so_far("receive").len(), 7, "our own call is not one");
}

#[test]
#[ignore = "runs in real time"]
fn on_mf_one_stream_gives_an_alert_and_a_routine_call_at_once() {
    let (_turn, folder, server) = (take_turn(), tempdir().unwrap(), Server::new(Conduct::Proper));
    let mut terminal = Terminal::start(folder.path(), &["--band", "mfhf", "--sdr", &server.name]);
    assert_eq!(terminal.say("do listen").event("refused")["reason"], "not-available");
    terminal.state_when(|state| state["watching"] == json!(["2187.5"]));
    assert_eq!(server.state().last(9), Some(2), "an R820T needs direct sampling");
    let (passing, mut stream) = (super::ship::passing_call(1), server.stream(-50.0, 7.0));
    server.play(
        stream
            .hf_call(0.2, 2_187_500.0, ALERT)
            .hf_call(0.4, 2_177_000.0, &passing),
    );
    for (frequency, call) in [("2187.5", ALERT), ("2177.0", &passing)] {
        let received = terminal.event("receive");
        assert_eq!(
            (&received["frequency"], symbols(&received["symbols"])),
            (&json!(frequency), call.to_owned())
        );
    }
}

#[test]
fn what_no_software_radio_can_do_is_refused_with_its_cause() {
    let server = Server::new(Conduct::SaysNothing);
    for (arguments, status, cause) in [
        (
            "--band mfhf --sdr NAME=2187.5,8414.5",
            1,
            "2187.5 and 8414.5 kHz are too far apart",
        ),
        ("--band vhf --sdr NAME=2187.5", 1, "a vhf radio cannot be on 2187.5"),
        ("--sdr NAME=16", 1, "channel 16 carries no DSC"),
        ("--sdr NAME --sdr NAME=70", 1, "is named twice"),
        ("--sdr NAME/gain=loud", 2, "gain must be"),
        ("--band mf --sdr NAME --pitch 3000", 1, "400 to 2600 Hz"),
    ] {
        let (folder, arguments) = (tempdir().unwrap(), arguments.replace("NAME", &server.name));
        let words: Vec<&str> = arguments.split(' ').collect();
        let output = terminal_command(folder.path(), &words).output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{arguments}");
        assert!(text(&output.stderr).contains(cause), "{}", text(&output.stderr));
    }
    assert_eq!(server.state().connections, 0);
}
