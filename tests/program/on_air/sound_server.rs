//! A private PulseAudio server, and programs that see no other.

use std::{
    fs::File,
    io::{Read, Write},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    sync::MutexGuard,
};

use tempfile::{TempDir, tempdir};

use super::{Helper, take_turn, until};
use crate::{
    running::{Terminal, terminal_command},
    text,
};

/// A sound server with three null sinks: the bridge's `speaker`, and what `a` and `b` transmit.
pub struct Air {
    home: TempDir,
    server: Helper,
    _turn: Option<MutexGuard<'static, ()>>,
}

impl Air {
    pub fn new() -> Self {
        Self::start(Some(take_turn()))
    }

    /// For a case that is light enough to share the machine.
    pub fn beside_others() -> Self {
        Self::start(None)
    }

    fn start(turn: Option<MutexGuard<'static, ()>>) -> Self {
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
            server.args([
                "-L",
                &format!("module-null-sink sink_name={sink} rate={rate} norewinds=1"),
            ]);
        }
        let air = Self {
            server: Helper::start(Self::within(home.path(), &mut server)),
            home,
            _turn: turn,
        };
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
        self.command("pactl")
            .args(words.split(' '))
            .output()
            .unwrap()
            .status
            .success()
    }

    /// A file or folder that goes when the server does.
    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    /// The rows of `pactl list short`, each beginning with a number.
    pub fn list(&self, what: &str) -> Vec<Vec<String>> {
        let listed = self.command("pactl").args(["list", "short", what]).output().unwrap();
        assert!(listed.status.success());
        text(&listed.stdout)
            .lines()
            .map(|row| row.split_whitespace().map(str::to_owned).collect())
            .collect()
    }

    pub fn unplug(&self, sink: &str) {
        let module = self
            .list("modules")
            .into_iter()
            .find(|row| row.contains(&format!("sink_name={sink}")))
            .unwrap();
        assert!(self.pactl(&format!("unload-module {}", module[0])));
    }

    /// Mutes what is playing to a sink, as a desktop's mixer does for one program.
    pub fn mute_streams(&self, sink: &str) {
        let sink = self.list("sinks").into_iter().find(|row| row[1] == sink).unwrap();
        let streams: Vec<_> = self
            .list("sink-inputs")
            .into_iter()
            .filter(|row| row[1] == sink[0])
            .collect();
        assert!(!streams.is_empty());
        for stream in streams {
            assert!(self.pactl(&format!("set-sink-input-mute {} 1", stream[0])));
        }
    }

    pub fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.server.0.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// Makes `alsa_SINK` ALSA's name for a sink.
    pub fn add_alsa_name(&self, sink: &str) {
        let mut file = File::options()
            .create(true)
            .append(true)
            .open(self.path(".asoundrc"))
            .unwrap();
        writeln!(
            file,
            "pcm.alsa_{sink} {{ type pulse device {sink} hint.description \"Another name\" }}"
        )
        .unwrap();
    }

    pub fn terminal(&self, name: &str, arguments: &str) -> Terminal {
        let mut command = terminal_command(&self.path(name), &arguments.split(' ').collect::<Vec<_>>());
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
        bytes
            .chunks(4)
            .map(|sample| f32::from_le_bytes(sample.try_into().unwrap()))
            .collect()
    }
}

pub fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| peak.max(sample.abs()))
}
