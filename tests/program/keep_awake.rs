//! The computer is kept awake while on watch. The bus is a private one, and logind and the desktop are mocks of
//! the interfaces org.freedesktop.login1.Manager and org.freedesktop.ScreenSaver.

use std::{
    fs,
    io::{BufRead, BufReader, Read},
    os::{
        fd::OwnedFd,
        unix::net::{UnixListener, UnixStream},
    },
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Receiver, Sender},
    time::Duration,
};

use async_io::block_on;
use serde_json::Value;
use tempfile::{TempDir, tempdir};
use zbus::{Connection, connection::Builder, fdo, interface, message::Header, zvariant};

use crate::{
    running::{Cable, Terminal, terminal_command, until},
    terminal::ALERT,
};

const TIMEOUT: Duration = Duration::from_secs(25);

/// What was asked for, and our end of the lock.
type Lock = ([String; 4], UnixStream);

struct Logind {
    /// `None` refuses.
    locks: Option<Sender<Lock>>,
}

#[interface(name = "org.freedesktop.login1.Manager")]
impl Logind {
    fn inhibit(&self, what: String, who: String, why: String, mode: String) -> fdo::Result<zvariant::OwnedFd> {
        let Some(locks) = &self.locks else {
            return Err(fdo::Error::AccessDenied("Permission denied".to_owned()));
        };
        let (ours, theirs) = UnixStream::pair().unwrap();
        locks.send(([what, who, why, mode], ours)).unwrap();
        Ok(OwnedFd::from(theirs).into())
    }
}

/// Tells the bus name of whoever asks.
struct Desktop(Sender<String>);

#[interface(name = "org.freedesktop.ScreenSaver")]
impl Desktop {
    fn inhibit(&self, _application: &str, _reason: &str, #[zbus(header)] header: Header<'_>) -> u32 {
        self.0.send(header.sender().unwrap().to_string()).unwrap();
        1
    }
}

struct Bus {
    daemon: Child,
    address: String,
    folder: TempDir,
}

impl Bus {
    fn start() -> Self {
        let folder = tempdir().unwrap();
        let configuration = folder.path().join("bus.conf");
        let policy = r#"<policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy>"#;
        let listen = format!("<listen>unix:path={}/bus</listen>", folder.path().display());
        fs::write(&configuration, format!("<busconfig>{listen}{policy}</busconfig>")).unwrap();
        let mut daemon = Command::new("dbus-daemon")
            .args(["--nofork", "--print-address", "--config-file"])
            .arg(configuration)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(daemon.stdout.take().unwrap()).lines();
        Self {
            address: lines.next().unwrap().unwrap(),
            daemon,
            folder,
        }
    }

    fn serve(&self, name: &str, mock: impl zbus::object_server::Interface) -> Connection {
        let path = format!("/{}", name.replace('.', "/"));
        let builder = Builder::address(self.address.as_str()).unwrap();
        block_on(builder.name(name).unwrap().serve_at(path, mock).unwrap().build()).unwrap()
    }

    fn logind(&self) -> (Connection, Receiver<Lock>) {
        let (sender, locks) = mpsc::channel();
        let logind = Logind { locks: Some(sender) };
        (self.serve("org.freedesktop.login1", logind), locks)
    }

    fn terminal(&self, arguments: &[&str]) -> Terminal {
        let mut command = terminal_command(&self.folder.path().join("data"), arguments);
        command.env("DBUS_SYSTEM_BUS_ADDRESS", &self.address);
        Terminal::spawn(command.env("DBUS_SESSION_BUS_ADDRESS", &self.address))
    }
}

impl Drop for Bus {
    fn drop(&mut self) {
        self.daemon.kill().ok();
        self.daemon.wait().ok();
    }
}

fn is_released(lock: &mut UnixStream) -> bool {
    lock.set_nonblocking(true).unwrap();
    matches!(lock.read(&mut [0]), Ok(0))
}

/// The tests have no sound device.
fn has_only_the_speakers_fault(state: &Value) -> bool {
    let mut faults = state["faults"].as_array().unwrap().iter();
    faults.all(|fault| fault["part"] == "speaker")
}

#[test]
#[ignore = "needs scripts/checkers"]
fn sleep_and_the_screen_saver_are_inhibited_until_the_watch_ends() {
    let bus = Bus::start();
    let (_logind, locks) = bus.logind();
    let (sender, askers) = mpsc::channel();
    let desktop = bus.serve("org.freedesktop.ScreenSaver", Desktop(sender));
    let names = block_on(fdo::DBusProxy::new(&desktop)).unwrap();

    let mut terminal = bus.terminal(&[]);
    let ([what, who, _, mode], mut lock) = locks.recv_timeout(TIMEOUT).unwrap();
    assert_eq!([what, who, mode], ["sleep:idle", "Watchkeeper", "block"]);
    let asker = askers.recv_timeout(TIMEOUT).unwrap();
    let is_connected = || block_on(names.name_has_owner(asker.as_str().try_into().unwrap())).unwrap();
    terminal.state_when(|state| state["kept_awake"] == true);
    assert!(!is_released(&mut lock) && is_connected());

    terminal.stop();
    until(|| is_released(&mut lock) && !is_connected());
}

#[test]
#[ignore = "needs scripts/checkers"]
fn a_refusal_is_said_but_is_no_fault_and_is_tried_again() {
    let (bus, cable) = (Bus::start(), Cable::new());
    let refusing = bus.serve("org.freedesktop.login1", Logind { locks: None });
    let mut terminal = bus.terminal(&["--mmsi", "200000001", "--nmea", &cable.name]);
    assert!(
        terminal
            .message("cannot keep the computer awake")
            .contains("Permission denied")
    );
    let state = terminal.state_when(|state| state["kept_awake"] == false);
    assert!(has_only_the_speakers_fault(&state), "{state}");

    block_on(refusing.release_name("org.freedesktop.login1")).unwrap();
    let (_logind, locks) = bus.logind();
    let _lock = locks.recv_timeout(TIMEOUT * 2).unwrap();
    terminal.state_when(|state| state["kept_awake"] == true);
}

#[test]
#[ignore = "takes real time"]
fn a_bus_that_never_answers_holds_up_no_alarm() {
    let (folder, mut cable) = (tempdir().unwrap(), Cable::new());
    let socket = folder.path().join("bus");
    let _silent = UnixListener::bind(&socket).unwrap();
    let mut command = terminal_command(folder.path(), &["--mmsi", "200000001", "--nmea", &cable.name]);
    for bus in ["DBUS_SYSTEM_BUS_ADDRESS", "DBUS_SESSION_BUS_ADDRESS"] {
        command.env(bus, format!("unix:path={}", socket.display()));
    }
    let mut terminal = Terminal::spawn(&mut command);
    terminal.state();
    cable.send(ALERT);
    assert_eq!(
        terminal.state_when(|state| state["alarm"] == "two-tone")["kept_awake"],
        Value::Null
    );
    terminal.message("no answer");
    let state = terminal.state_when(|state| state["kept_awake"] == false);
    assert!(has_only_the_speakers_fault(&state), "{state}");
}
