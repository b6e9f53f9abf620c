//! The arguments, and the commands that they name. `docs/command-line.md` describes them.

mod decode;
mod devices;
mod directory;
mod encode;
mod headless;
mod log;
#[cfg(windows)]
mod message_box;
mod progress;
mod recording;
mod replay;
mod simulate;

use std::{io, path::PathBuf, process::ExitCode};

use anyhow::{Result, bail};
use clap::{Args, Parser, Subcommand};

use crate::{
    dsc::{Band, ChannelPlan, Mmsi},
    links::{InputLink, Link, ModemLine},
    radio::{AudioIn, Ptt, RigLink, Sdr},
    script::values::{band, channel_plan, own_identity},
    station::Overrides,
    store::{Document, Folder, LogLine, Note, Settings},
    ui::{self, Mode},
};

/// A Class A DSC controller and training simulator for ships. Not type-approved.
///
/// With no command it opens the terminal, which asks at first what there is to connect. For someone
/// who has no radio set up and has practised before, it opens the simulator.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// Keep the settings, directory and log here, and not in the user's folders
    #[arg(long, global = true, value_name = "DIR")]
    data_dir: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<CliCommand>,
}

#[derive(Subcommand)]
enum CliCommand {
    /// The bridge terminal
    Terminal(Box<Terminal>),
    /// The training simulator
    Simulate(simulate::Simulate),
    /// Run the controller through a script on a virtual clock, and print its events
    Replay {
        /// The script, or - for standard input
        script: PathBuf,
    },
    /// Print the calls in recordings, one JSON object a line
    Decode(decode::DecodeArgs),
    /// Write one call as a WAV file, for bench tests
    Encode(encode::EncodeArgs),
    /// Print the log, oldest first
    Log(log::LogArgs),
    /// Add a note to the log, while no terminal is running
    Note(log::NoteArgs),
    /// Import or export the directory as CSV
    #[command(subcommand)]
    Directory(directory::Task),
    /// List the serial ports and sound devices, opening none
    Devices,
    /// Gather the versions, settings and diagnostics for a bug report
    Report {
        /// Where to write it, if not to standard output
        file: Option<PathBuf>,
    },
    /// For the installer: change the stored MMSI. The change is logged
    SetMmsi {
        #[arg(value_parser = own_identity)]
        mmsi: Mmsi,
        /// The same nine digits again
        #[arg(value_parser = own_identity)]
        again: Mmsi,
    },
}

/// These apply to one run, over the saved settings.
#[derive(Args)]
struct Terminal {
    /// This ship's identity. Stored if there is none; refused if another is stored
    #[arg(long, value_parser = own_identity)]
    mmsi: Option<Mmsi>,
    /// The kind of radio: vhf, mf or mfhf
    #[arg(long, value_parser = band)]
    band: Option<Band>,
    /// The VHF channels: international, usa or canada
    #[arg(long, value_name = "PLAN", value_parser = channel_plan)]
    channel_plan: Option<ChannelPlan>,
    /// An input of NMEA 0183, an NMEA 2000 gateway or IEC 61162-450: PORT[@BAUD|@auto], [tcp://]HOST:PORT or
    /// udp://HOST:PORT. End it in /checksum=optional to take sentences that have none. Repeatable
    #[arg(long, value_name = "LINK")]
    nmea: Vec<InputLink>,
    /// An output of calls for plotters, and of bridge alerts. Repeatable
    #[arg(long, value_name = "LINK")]
    nmea_out: Vec<Link>,
    /// A line that is raised while the distress alarm sounds: rts:PORT or dtr:PORT
    #[arg(long, value_name = "LINE")]
    sounder: Option<ModemLine>,
    /// The radio's received audio. With =KHZ, a watch receiver fixed there. Repeatable
    #[arg(long, value_name = "DEVICE[=KHZ]")]
    audio_in: Vec<AudioIn>,
    /// A software radio as a watch receiver, by default on channel 70 or 2187.5 kHz. It may end in /gain=DB,
    /// /ppm=ERROR and /direct=off|i|q. Repeatable
    #[arg(long, value_name = "rtl_tcp:HOST:PORT[=KHZ,...]")]
    sdr: Vec<Sdr>,
    /// Midway between the MF/HF tones in the radio's sound, if not 1700
    #[arg(long, value_name = "HZ")]
    pitch: Option<u32>,
    /// The MF/HF tones change places in the radio's sound, as on lower sideband
    #[arg(long)]
    inverted: bool,
    /// The sound device that feeds the transmitter
    #[arg(long, value_name = "DEVICE")]
    audio_out: Option<String>,
    /// Tuning: icom:LINK, fsi:LINK or rigctld:HOST:PORT
    #[arg(long)]
    rig: Option<RigLink>,
    /// Keying: rig, vox, rts:PORT or dtr:PORT
    #[arg(long)]
    ptt: Option<Ptt>,
    /// The sound device for alarms, if not the system's default
    #[arg(long, value_name = "DEVICE")]
    alarm_out: Option<String>,
    /// No window: print events, and take `do`, `note` and `show` lines on standard input, until a signal
    #[arg(long)]
    headless: bool,
}

/// Runs the program on the process's arguments. The status is 0 if it is done, 1 if it failed
/// and 2 for wrong usage.
pub fn run() -> ExitCode {
    #[cfg(windows)]
    let _show_on_panic = message_box::ShowOnPanic;
    let arguments = Arguments::try_parse().unwrap_or_else(|usage| {
        #[cfg(windows)]
        if usage.use_stderr() {
            message_box::show(&usage);
        }
        usage.exit()
    });
    match carry_out(arguments) {
        Ok(()) => ExitCode::SUCCESS,
        // Whoever was reading our output has seen enough.
        Err(error)
            if error
                .downcast_ref::<io::Error>()
                .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            crate::worker::warn(&error);
            #[cfg(windows)]
            message_box::show(&error);
            ExitCode::FAILURE
        }
    }
}

fn carry_out(Arguments { data_dir, command }: Arguments) -> Result<()> {
    let folder = || Folder::find(data_dir.clone());
    match command {
        None => Ok(ui::open(folder()?, usual_mode(&folder()?))?),
        Some(CliCommand::Terminal(options)) => {
            let Terminal {
                mmsi,
                band,
                channel_plan,
                nmea,
                nmea_out,
                sounder,
                audio_in,
                sdr,
                pitch,
                inverted,
                audio_out,
                rig,
                ptt,
                alarm_out,
                headless,
            } = *options;
            let overrides = Overrides {
                mmsi,
                band,
                channel_plan,
                nmea,
                nmea_out,
                sounder,
                audio_in,
                sdr,
                pitch,
                inverted,
                audio_out,
                rig,
                ptt,
                alarm_out,
            };
            if headless {
                headless::run(folder()?, &overrides)
            } else {
                Ok(ui::open(folder()?, Mode::Terminal(overrides))?)
            }
        }
        Some(CliCommand::Simulate(options)) => simulate::run(folder()?, options),
        Some(CliCommand::Replay { script }) => replay::run(&script),
        Some(CliCommand::Decode(options)) => decode::run(&options),
        Some(CliCommand::Encode(options)) => encode::run(&options),
        Some(CliCommand::Log(options)) => log::print(folder()?, options),
        Some(CliCommand::Note(options)) => log::add_note(&folder()?, options),
        Some(CliCommand::Directory(task)) => directory::run(&folder()?, task),
        Some(CliCommand::Devices) => devices::print(),
        Some(CliCommand::Report { file }) => devices::report(&folder()?, file.as_deref()),
        Some(CliCommand::SetMmsi { mmsi, again }) if mmsi != again => {
            bail!("the two identities differ, so nothing was changed")
        }
        Some(CliCommand::SetMmsi { mmsi, .. }) => set_mmsi(&folder()?, mmsi),
    }
}

/// What opens when no command is given.
fn usual_mode(folder: &Folder) -> Mode {
    // Settings that cannot be read may well be a ship's, which must not drop into training.
    let has_radio = Settings::load(folder).map_or(true, |settings| settings.has_radio());
    let has_practised = folder.training().data().exists();
    if has_practised && !has_radio {
        Mode::Simulator(None, None)
    } else {
        Mode::Terminal(Overrides::default())
    }
}

fn set_mmsi(folder: &Folder, mmsi: Mmsi) -> Result<()> {
    let _lock = folder.lock()?;
    let mut settings = Settings::load(folder)?;
    // A log from a newer version is not to be added to.
    folder.read_recent_log(drop)?;
    let before = settings
        .mmsi
        .replace(mmsi)
        .map_or("none".to_owned(), |before| before.to_string());
    let note = format!("MMSI changed from {before} to {mmsi}");
    // Logged first, so that there is never a change without its record.
    folder.append_log(&[LogLine::Note(Note {
        time: chrono::Utc::now(),
        note: note.clone(),
        ..Note::default()
    })])?;
    settings.save(folder)?;
    crate::worker::warn(&note);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_someone_who_has_practised_and_has_no_radio_starts_in_the_simulator() {
        let home = tempfile::tempdir().unwrap();
        let folder = Folder::at(home.path());
        let is_training = || matches!(usual_mode(&folder), Mode::Simulator(..));
        assert!(!is_training());
        drop(folder.training().lock().unwrap());
        assert!(is_training());
        for settings in [r#"{"nmea": ["/dev/ttyUSB0"]}"#, "damaged"] {
            std::fs::write(Settings::path(&folder), settings).unwrap();
            assert!(!is_training(), "{settings}");
        }
    }
}
