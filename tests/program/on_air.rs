//! Real terminals joined through a private PulseAudio server, with a real `rigctld` or a mock
//! Icom. These run in real time and need those programs, so they are ignored unless asked for.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    path::Path,
    process::{Child, Command, Stdio},
    sync::{Arc, Mutex, MutexGuard},
    thread,
    time::{Duration, Instant},
};

use serde_json::json;
use tempfile::{TempDir, tempdir};

use crate::{
    checked,
    running::{Cable, Terminal, log, terminal_command},
    terminal::ALERT,
    text,
};

/// Sound in real time needs the machine to itself.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

pub struct Helper(pub Child);

impl Helper {
    fn start(command: &mut Command) -> Self {
        Self(command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap())
    }
}

impl Drop for Helper {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

#[track_caller]
pub fn until(mut done: impl FnMut() -> bool) {
    let began = Instant::now();
    while !done() {
        assert!(began.elapsed() < Duration::from_secs(30), "it never happened");
        thread::sleep(Duration::from_millis(20));
    }
}

/// A sound server with three null sinks: the bridge's `speaker`, and what `a` and `b` transmit.
pub struct Air {
    home: TempDir,
    _server: Helper,
    _turn: MutexGuard<'static, ()>,
}

impl Air {
    pub fn new() -> Self {
        let turn = ONE_AT_A_TIME.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let home = tempdir().unwrap();
        let mut server = Command::new("pulseaudio");
        server.args([
            "-n",
            "--daemonize=no",
            "--exit-idle-time=-1",
            "--use-pid-file=no",
            "-L",
            "module-native-protocol-unix auth-anonymous=1",
        ]);
        // A low rate for the radios keeps an unoptimised modem well ahead of real time.
        for (sink, rate) in [("speaker", 48_000), ("a", 12_000), ("b", 12_000)] {
            server.args(["-L", &format!("module-null-sink sink_name={sink} rate={rate} norewinds=1")]);
        }
        let air = Self { _server: Helper::start(Self::within(home.path(), &mut server)), home, _turn: turn };
        until(|| air.pactl("set-default-sink speaker"));
        air
    }

    fn within<'a>(home: &Path, command: &'a mut Command) -> &'a mut Command {
        command
            .env("HOME", home)
            .env("XDG_RUNTIME_DIR", home)
            .env_remove("XDG_CONFIG_HOME")
            .env_remove("ALSA_CONFIG_PATH")
            .env_remove("PULSE_SINK");
        command.env("PULSE_SERVER", format!("unix:{}/pulse/native", home.display()))
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        Self::within(self.home.path(), &mut command);
        command
    }

    pub fn pactl(&self, words: &str) -> bool {
        self.command("pactl").args(words.split(' ')).output().unwrap().status.success()
    }

    pub fn terminal(&self, name: &str, arguments: &str) -> Terminal {
        let mut command = terminal_command(&self.home.path().join(name), &arguments.split(' ').collect::<Vec<_>>());
        Terminal::spawn(Self::within(self.home.path(), &mut command))
    }

    /// So many seconds of what a sink plays, at 48 kHz.
    pub fn record(&self, sink: &str, seconds: usize) -> Vec<f32> {
        let mut recorder = self.command("parec");
        recorder.args([
            "--format=float32le",
            "--channels=1",
            "--rate=48000",
            "--latency-msec=50",
            &format!("--device={sink}.monitor"),
        ]);
        let mut recorder = Helper(recorder.stdout(Stdio::piped()).spawn().unwrap());
        let mut bytes = vec![0; seconds * 48_000 * 4];
        recorder.0.stdout.as_mut().unwrap().read_exact(&mut bytes).unwrap();
        bytes.chunks(4).map(|sample| f32::from_le_bytes(sample.try_into().unwrap())).collect()
    }
}

pub fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| peak.max(sample.abs()))
}

fn watching(terminal: &mut Terminal) {
    terminal.state_when(|state| state["watching"].as_array().is_some_and(|watching| !watching.is_empty()));
}

fn stage(terminal: &mut Terminal, stage: &str) {
    terminal.state_when(|state| state["procedures"][0]["stage"] == stage);
}

struct Rigctld {
    port: u16,
    _daemon: Helper,
}

impl Rigctld {
    fn start() -> Self {
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let daemon = Helper::start(Command::new("rigctld").args([
            "-m",
            "1",
            "-P",
            "RIG",
            "-T",
            "127.0.0.1",
            "-t",
            &port.to_string(),
        ]));
        until(|| TcpStream::connect(("127.0.0.1", port)).is_ok());
        Self { port, _daemon: daemon }
    }

    fn ask(&self, command: &str) -> String {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        writeln!(stream, "{command}").unwrap();
        BufReader::new(stream).lines().next().unwrap().unwrap()
    }
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn two_terminals_complete_a_call_an_alert_and_its_cancel_over_the_air() {
    let (air, rig) = (Air::new(), Rigctld::start());
    // The last client left the transmitter on.
    rig.ask("T 1");
    let mut a = air.terminal("a", &format!("--mmsi 200000001 --audio-in b.monitor --audio-in a.monitor=70 --audio-out a --rig rigctld:127.0.0.1:{} --ptt rig", rig.port));
    let mut b = air.terminal("b", "--mmsi 200000002 --audio-in a.monitor --audio-out b --ptt vox");
    until(|| rig.ask("t") == "0");
    a.state_when(|state| state["frequency"] == "16");
    [&mut a, &mut b].into_iter().for_each(watching);
    a.say("do position position=50.25,-4.125");

    a.say("do call to=200000002 channel=72").event("transmit");
    assert_eq!((rig.ask("t"), rig.ask("f")), ("1".to_owned(), "156525000".to_owned()));
    stage(&mut b, "waiting-to-ack");
    b.say("do comply");
    assert_eq!(a.event("tune")["frequency"], "72");
    assert_eq!((rig.ask("t"), rig.ask("f")), ("0".to_owned(), "156625000".to_owned()));
    stage(&mut b, "acknowledged");
    a.say("do end").say("do confirm");
    b.say("do end").say("do confirm");

    a.say("do open-cover").say("do press-distress");
    stage(&mut a, "waiting-for-ack");
    let state = b.state_when(|state| state["procedures"][0]["position"]["lon"] == -4.125);
    assert_eq!((&state["alarm"], &state["procedures"][0]["casualty"]), (&json!("two-tone"), &json!("200000001")));
    a.say("do cancel").say("do confirm");
    stage(&mut b, "cancelled");
    a.state_when(|state| state["procedures"][0]["options"][0] == "voice-done");
    stage(a.say("do voice-done"), "cancelled");

    // Its watch receiver heard its own transmitter all along.
    assert_eq!(a.state()["log"], json!({ "distress": 0, "received": 1, "sent": 3, "unread": 0 }));
    b.stop();
    assert_eq!(log(&air.home.path().join("b"))[2]["copies"], 5);

    // A signal in the middle of an alert.
    a.say("do open-cover").say("do press-distress").event("transmit");
    a.stop();
    assert_eq!(rig.ask("t"), "0");
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn a_lone_hf_receiver_scans_and_says_when_its_watch_is_away() {
    let (air, rig) = (Air::new(), Rigctld::start());
    let mut a = air.terminal(
        "a",
        &format!(
            "--mmsi 200000001 --band mfhf --audio-in b.monitor --audio-out a --rig rigctld:127.0.0.1:{}",
            rig.port
        ),
    );
    let mut b = air.terminal("b", "--mmsi 200000002 --band mfhf --audio-in a.monitor --audio-out b");
    let mut dials = std::collections::BTreeSet::new();
    a.state_when(|state| state["watching"].as_array().is_some_and(|watching| watching.len() == 6));
    until(|| dials.insert(rig.ask("f").parse::<u32>().unwrap()) && dials.len() == 6);
    assert!(dials.into_iter().eq([2_185_800, 4_205_800, 6_310_300, 8_412_800, 12_575_300, 16_802_800]));

    watching(&mut b);
    a.say("do call to=200000002 kind=test on=8414.5").event("transmit");
    assert_eq!((rig.ask("t"), rig.ask("f")), ("1".to_owned(), "8412800".to_owned()));
    assert_eq!(a.event("receive")["frequency"], "8414.5");
    a.say("do talk channel=8195/8719").state_when(|state| state["watching"] == json!([]));
    assert_eq!((rig.ask("f"), rig.ask("i")), ("8719000".to_owned(), "8195000".to_owned()));
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Misbehaviour {
    RefusesFrequency,
    PretendsToTune,
    RefusesToKey,
    StallsOnKeying,
    StallsInMidCall,
}

/// What a mock Icom was told: each change of key, with where its transmitter then was.
fn mock_icom(cable: Cable, misbehaviour: Option<Misbehaviour>) -> Arc<Mutex<Vec<String>>> {
    use Misbehaviour::*;
    let keyings: Arc<Mutex<Vec<String>>> = Arc::default();
    let seen = Arc::downgrade(&keyings);
    thread::spawn(move || {
        let mut cable = cable;
        let mut state = std::collections::HashMap::from([("TXF".to_owned(), "2.182000".to_owned())]);
        let (mut reader, mut line, mut stalled) =
            (BufReader::new(cable.end.try_clone_native().unwrap()), String::new(), false);
        while let Some(seen) = seen.upgrade() {
            if reader.read_line(&mut line).is_err() {
                continue;
            }
            let said = std::mem::take(&mut line);
            let words: Vec<&str> = said.split('*').next().unwrap().split(',').skip(3).collect();
            let mut reply = words.get(1).map(|value| (*value).to_owned());
            if let ["TRX", key] = words[..] {
                seen.lock().unwrap().push(format!("{key} {}", state["TXF"]));
            }
            match (&words[..], misbehaviour) {
                (["TXF", "2.185800"], Some(RefusesFrequency)) | (["TRX", "TX"], Some(RefusesToKey)) => reply = None,
                (["TXF", "2.185800"], Some(PretendsToTune)) => {}
                (["TRX", "TX"], Some(StallsOnKeying)) | (["TRX"], Some(StallsInMidCall)) => stalled = true,
                ([name, value], _) => drop(state.insert((*name).to_owned(), (*value).to_owned())),
                _ => {}
            }
            if !stalled {
                cable.send(&format!(
                    "$PICOA,08,90,{},{}",
                    words[0],
                    reply.or(state.get(words[0]).cloned()).unwrap_or_default()
                ));
            }
        }
    });
    keyings
}

#[test]
#[ignore = "needs pulseaudio"]
fn with_an_icom_that_misbehaves_we_never_key_on_a_wrong_frequency_and_always_try_to_unkey() {
    use Misbehaviour::*;
    let air = Air::new();
    for misbehaviour in [
        None,
        Some(RefusesFrequency),
        Some(PretendsToTune),
        Some(RefusesToKey),
        Some(StallsOnKeying),
        Some(StallsInMidCall),
    ] {
        let cable = Cable::new();
        let arguments = format!("--mmsi 200000001 --band mf --audio-out a --rig icom:{}", cable.name);
        let keyings = mock_icom(cable, misbehaviour);
        let mut terminal = air.terminal(&format!("{misbehaviour:?}"), &arguments);
        terminal.state_when(|state| state["frequency"] == "2182.0");
        stage(
            terminal.say("do call to=002000001 kind=test"),
            if misbehaviour.is_some() { "not-sent" } else { "waiting-for-ack" },
        );
        let keyings = keyings.lock().unwrap().clone();
        let keyed: Vec<&String> = keyings.iter().filter(|keying| keying.starts_with("TX")).collect();
        let expected: &[&str] =
            if matches!(misbehaviour, Some(RefusesFrequency | PretendsToTune)) { &[] } else { &["TX 2.185800"] };
        assert_eq!(keyed, expected, "{misbehaviour:?}");
        assert!(keyings.last().unwrap().starts_with("RX"), "{misbehaviour:?}: {keyings:?}");
    }
}

#[test]
#[ignore = "needs pulseaudio"]
fn an_icom_that_vanishes_in_mid_call_is_unkeyed_first_thing_when_it_returns() {
    let air = Air::new();
    let port = air.home.path().join("ttyIcom");
    let plug_in = || {
        let cable = Cable::new();
        std::fs::remove_file(&port).ok();
        std::os::unix::fs::symlink(&cable.name, &port).unwrap();
        mock_icom(cable, None)
    };
    let first = plug_in();
    let mut terminal =
        air.terminal("a", &format!("--mmsi 200000001 --band mf --audio-out a --rig icom:{}", port.display()));
    terminal.say("do open-cover").say("do press-distress").event("transmit");
    std::fs::remove_file(&port).unwrap();
    drop(first);
    terminal.message("may still be keyed");
    stage(&mut terminal, "not-sent");
    let second = plug_in();
    // The alert is tried again.
    until(|| second.lock().unwrap().iter().any(|keying| keying == "TX 2.185800"));
    assert!(second.lock().unwrap()[0].starts_with("RX"));
}

#[test]
#[ignore = "needs pulseaudio"]
fn the_recorded_two_tone_is_within_five_percent_and_grows_louder_after_ten_seconds() {
    let (air, mut cable) = (Air::new(), Cable::new());
    let mut terminal = air.terminal("a", &format!("--mmsi 200000001 --nmea {}", cable.name));
    terminal.state();
    let sound = thread::scope(|scope| {
        let recording = scope.spawn(|| air.record("speaker", 23));
        cable.send(ALERT);
        recording.join().unwrap()
    });
    let sound = &sound[sound.iter().position(|sample| sample.abs() > 0.05).unwrap()..];
    // The pitch of every 5 ms, from the time between its first and last upward zero crossings.
    let pitch = |part: &[f32]| {
        let crossings: Vec<usize> = (1..part.len()).filter(|&i| part[i - 1] <= 0.0 && part[i] > 0.0).collect();
        crossings
            .last()
            .map_or(0.0, |last| (crossings.len() - 1) as f32 * 48_000.0 / (last - crossings[0]).max(1) as f32)
    };
    let pitches: Vec<f32> = sound[..5 * 48_000].chunks(240).map(pitch).collect();
    let notes: Vec<&[f32]> = pitches.chunk_by(|a, b| (*a > 1750.0) == (*b > 1750.0)).collect();
    assert!(notes.len() >= 19, "{pitches:?}");
    for note in &notes[1..notes.len() - 1] {
        let (hertz, millis) = (note[note.len() / 2], note.len() as f32 * 5.0);
        assert!(
            [2200.0, 1300.0].iter().any(|wanted| (hertz / wanted - 1.0).abs() < 0.05)
                && (millis / 250.0 - 1.0).abs() < 0.05,
            "{hertz} Hz for {millis} ms"
        );
    }
    let level = |second: usize| peak(&sound[second * 48_000..][..48_000]);
    assert!(level(8) < level(0) * 1.05 && level(13) > level(8) * 1.5 && level(19) > level(8) * 4.0);
    terminal.say("do silence");
    until(|| peak(&air.record("speaker", 1)) == 0.0);
}

#[test]
#[ignore = "needs pulseaudio"]
fn alarms_never_go_to_the_radios_output() {
    let (air, mut cable) = (Air::new(), Cable::new());
    let mut terminal = air.terminal("a", &format!("--mmsi 200000001 --audio-out speaker --nmea {}", cable.name));
    terminal.message("is the radio's output");
    write!(cable.end, "{}", checked(ALERT)).unwrap();
    assert_eq!(terminal.event("alarm")["sound"], "two-tone");
    assert_eq!(peak(&air.record("speaker", 2)), 0.0);
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_sound_device_that_vanishes_is_a_standing_warning_and_is_reopened() {
    let air = Air::new();
    let load = || {
        text(
            &air.command("pactl")
                .args(["load-module", "module-null-sink", "sink_name=usb", "norewinds=1"])
                .output()
                .unwrap()
                .stdout,
        )
    };
    let module = load();
    let mut terminal = air.terminal("a", "--mmsi 200000001 --audio-in usb.monitor --audio-out usb");
    watching(&mut terminal);
    assert!(air.pactl(&format!("unload-module {}", module.trim())));
    terminal.state_when(|state| state["watching"] == json!([]) && state["faults"].as_array().unwrap().len() == 2);
    stage(terminal.say("do call to=200000002"), "not-sent");
    load();
    terminal.state_when(|state| state["watching"] == json!(["70"]) && state["faults"] == json!([]));
    stage(terminal.say("do resend"), "waiting-for-ack");
}

#[test]
#[ignore = "needs pulseaudio and ../shared/data"]
fn an_off_air_alert_played_into_the_sound_device_raises_the_alarm() {
    let air = Air::new();
    let mut terminal = air.terminal("a", "--mmsi 200000001 --audio-in a.monitor");
    watching(&mut terminal);
    let clip =
        crate::real_data::rows("channel70/calls.tsv").into_iter().find(|row| row[2] == "distress alert").unwrap();
    assert!(
        air.command("paplay")
            .arg("--device=a")
            .arg(crate::project("../shared/data/channel70").join(&clip[0]))
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(crate::replay::symbols(&terminal.event("receive")["symbols"]), clip[3]);
    assert_eq!(terminal.event("alarm")["sound"], "two-tone");
}
