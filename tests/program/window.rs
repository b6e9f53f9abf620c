//! The real window on a private X server, under a window manager, worked by its keys alone.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    net::TcpListener,
    process::{Child, Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::{
    checked,
    running::{Cable, log},
    terminal::{ALERT, FIX},
    text, watchkeeper,
};

/// A key acts on what was last drawn, so the next waits until the desktop has been idle for this long.
const IDLE: Duration = Duration::from_millis(120);
/// The day palette's alarm colour, as Xvfb stores a pixel.
const ALARM_RED: [u8; 3] = [0x19, 0x00, 0xE3];

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        Command::new("kill").arg(self.0.id().to_string()).output().ok();
        self.0.wait().ok();
    }
}

struct Desktop {
    program: Process,
    manager: Process,
    server: Process,
    display: String,
    home: TempDir,
}

#[track_caller]
fn wait_until(what: &str, mut done: impl FnMut() -> bool) {
    let began = Instant::now();
    while !done() {
        assert!(
            began.elapsed() < Duration::from_secs(60),
            "it never came to this: {what}"
        );
        thread::sleep(Duration::from_millis(200));
    }
}

impl Desktop {
    /// The program has no arguments, no files and no sound device.
    fn first_start(width: u32, height: u32) -> Self {
        let home = tempdir().unwrap();
        let mut server = Command::new("Xvfb")
            .args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0"])
            .arg(format!("{width}x{height}x24"))
            .arg("-fbdir")
            .arg(home.path())
            .stdout(Stdio::piped())
            .spawn()
            .map(Process)
            .unwrap();
        let mut number = String::new();
        BufReader::new(server.0.stdout.take().unwrap())
            .read_line(&mut number)
            .unwrap();
        let display = format!(":{}", number.trim());
        let start = |command: &mut Command| {
            command.env_clear().env("DISPLAY", &display).env("HOME", home.path());
            command.env("PATH", std::env::var_os("PATH").unwrap());
            command
                .env("XDG_RUNTIME_DIR", home.path())
                .env("ALSA_CONFIG_PATH", "/dev/null")
                .env("DBUS_SYSTEM_BUS_ADDRESS", "unix:path=/dev/null")
                .env("DBUS_SESSION_BUS_ADDRESS", "unix:path=/dev/null");
            Process(command.spawn().unwrap())
        };
        let ready = home.path().join("ready");
        let manager = start(Command::new("openbox").args(["--startup", &format!("touch {}", ready.display())]));
        wait_until("a window manager", || ready.exists());
        let desktop = Self {
            program: start(&mut watchkeeper()),
            manager,
            server,
            display,
            home,
        };
        wait_until("the whole window on the screen", || {
            desktop
                .corner()
                .is_some_and(|(right, bottom)| right <= width && bottom <= height)
        });
        wait_until("a DISTRESS button", || desktop.red_pixels() > 0);
        desktop.wait_until_idle();
        desktop
    }

    fn run(&self, program: &str, arguments: &[&str]) -> String {
        let output = Command::new(program)
            .args(arguments)
            .env("DISPLAY", &self.display)
            .output();
        text(&output.unwrap().stdout)
    }

    /// The window's bottom right, once it is on show.
    fn corner(&self) -> Option<(u32, u32)> {
        let info = self.run("xwininfo", &["-name", "Watchkeeper"]);
        let value = |name: &str| info.split_once(name)?.1.lines().next()?.trim().parse::<u32>().ok();
        info.contains("IsViewable").then_some((
            value("Absolute upper-left X:")? + value("Width:")?,
            value("Absolute upper-left Y:")? + value("Height:")?,
        ))
    }

    fn red_pixels(&self) -> usize {
        let screen = fs::read(self.home.path().join("Xvfb_screen0")).unwrap();
        screen.windows(3).filter(|pixel| *pixel == ALARM_RED).count()
    }

    /// For two seconds at most, since a flashing alarm may keep a slow machine busy for good.
    fn wait_until_idle(&self) {
        let is_busy = |process: &&Process| {
            let mut threads = fs::read_dir(format!("/proc/{}/task", process.0.id()))
                .into_iter()
                .flatten()
                .flatten();
            threads.any(|thread| fs::read_to_string(thread.path().join("stat")).is_ok_and(|stat| stat.contains(") R ")))
        };
        let (began, mut last_busy) = (Instant::now(), Instant::now());
        while last_busy.elapsed() < IDLE && began.elapsed() < Duration::from_secs(2) {
            thread::sleep(Duration::from_millis(10));
            if [&self.program, &self.manager, &self.server].iter().any(is_busy) {
                last_busy = Instant::now();
            }
        }
    }

    /// Each word is a key, or after `=` a text to type.
    fn press(&self, keys: &str) {
        for key in keys.split_whitespace() {
            match key.strip_prefix('=') {
                Some(typed) => self.run("xdotool", &["type", typed]),
                None => self.run("xdotool", &["key", key]),
            };
            self.wait_until_idle();
        }
    }

    /// Tab starts at the foot of a page, and goes on to its top.
    fn name_the_ship(&self) {
        self.press("Tab Tab Tab =Kittiwake Tab =TRN1 Tab =200000001 Tab =200000001");
        self.press("shift+Tab shift+Tab shift+Tab shift+Tab Return");
    }

    fn file(&self, path: &str) -> Value {
        let bytes = fs::read(self.home.path().join(path)).unwrap_or_default();
        serde_json::from_slice(&bytes).unwrap_or_default()
    }

    fn expect_input(&self, link: &str) {
        let settings = || self.file(".config/watchkeeper/settings.json");
        wait_until(link, || settings()["nmea"] == json!([link]));
        let ship = ["ship_name", "call_sign", "mmsi"].map(|field| settings()[field].clone());
        assert_eq!(ship, ["Kittiwake", "TRN1", "200000001"]);
    }

    fn expect_distress(&self, send: impl FnOnce()) {
        let before = self.red_pixels();
        send();
        wait_until("a red alarm", || self.red_pixels() > before + 5000);
        let data = self.home.path().join(".local/share/watchkeeper");
        wait_until("a log entry", || {
            log(&data).iter().any(|entry| entry["casualty"] == "200000002")
        });
    }

    fn has_ended(&mut self) -> bool {
        self.program.0.try_wait().unwrap().is_some()
    }
}

#[test]
#[ignore = "needs Xvfb, openbox, xdotool and xwininfo, and real time"]
fn from_first_start_to_a_distress_call_over_tcp_and_closing_asks_first() {
    let multiplexer = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = multiplexer.local_addr().unwrap();
    let mut desktop = Desktop::first_start(1280, 800);
    desktop.name_the_ship();
    desktop.press("Tab Tab Tab Tab Return");
    // Past Back, three bands and five kinds of link; then back to the button that has come alive.
    desktop.press(&format!(
        "{} ={address} {} Return",
        "Tab ".repeat(10),
        "shift+Tab ".repeat(9)
    ));
    desktop.expect_input(&format!("tcp://{address}"));
    let (mut stream, _) = multiplexer.accept().unwrap();
    desktop.expect_distress(|| write!(stream, "{}\r\n", checked(ALERT)).unwrap());

    desktop.press("alt+F4 Escape Escape Escape");
    assert!(!desktop.has_ended());
    desktop.press("Tab Tab Return");
    wait_until("the end of the program", || desktop.has_ended());
}

#[test]
#[ignore = "needs Xvfb, openbox, xdotool and xwininfo, and real time"]
fn from_first_start_to_a_distress_call_at_38400_baud_and_a_signal_asks_nothing() {
    let mut cable = Cable::new();
    let mut desktop = Desktop::first_start(1024, 600);
    desktop.name_the_ship();
    desktop.press("Tab Tab Return");
    desktop.press(&format!(
        "{} ={} {} Return",
        "Tab ".repeat(10),
        cable.name,
        "shift+Tab ".repeat(9)
    ));
    desktop.expect_input(&format!("{}@auto", cable.name));
    wait_until("38400 baud", || {
        cable.send_at(38_400, FIX);
        desktop.file(".local/share/watchkeeper/bauds.json")["ports"][&cable.name] == 38_400
    });
    desktop.expect_distress(|| cable.send_at(38_400, ALERT));

    desktop.run("kill", &[&desktop.program.0.id().to_string()]);
    wait_until("the end of the program", || desktop.has_ended());
}
