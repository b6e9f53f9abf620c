//! The arguments, and the commands that they name. `docs/command-line.md` describes them.

mod decode;
mod devices;
mod directory;
mod encode;
mod headless;
#[cfg(windows)]
mod message_box;
mod progress;
mod recording;
mod replay;
mod simulate;

use std::{io, path::PathBuf, process::ExitCode};

use anyhow::{Result, bail};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::{
    dsc::{Band, Mmsi},
    links::{Link, ModemLine},
    radio::{AudioIn, Ptt, RigLink, Sdr},
    script::values::{band, own_identity},
    station::Overrides,
    store::{self, Document, Folder, Format, LogLine, Note, Settings},
    ui::{self, Mode},
};

/// A Class A DSC controller and training simulator for ships. Not type-approved.
///
/// With no command it opens the terminal if a radio is set up, and otherwise the simulator.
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
    Log {
        #[arg(long, value_enum, default_value_t)]
        format: LogFormat,
        /// Only the entries that have all of these words, such as an MMSI, a date or a kind
        #[arg(long, value_name = "WORDS", default_value = "", hide_default_value = true)]
        search: String,
    },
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

#[derive(Clone, Copy, Default, ValueEnum)]
enum LogFormat {
    #[default]
    Json,
    Csv,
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
    /// An input of positions and calls: PORT[@BAUD], tcp://HOST:PORT or udp://HOST:PORT. Repeatable
    #[arg(long, value_name = "LINK")]
    nmea: Vec<Link>,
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
    /// No window: print events, and take `do` and `show` lines on standard input, until a signal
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
        None => {
            // Settings that cannot be read may well be a ship's, which must not drop into training.
            let has_radio = Settings::load(&folder()?).map_or(true, |settings| settings.has_radio());
            Ok(ui::open(
                folder()?,
                if has_radio {
                    Mode::Terminal(Overrides::default())
                } else {
                    Mode::Simulator(None, None)
                },
            )?)
        }
        Some(CliCommand::Terminal(options)) => {
            let Terminal {
                mmsi,
                band,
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
        Some(CliCommand::Log { format, search }) => {
            let format = match format {
                LogFormat::Json => Format::Json,
                LogFormat::Csv => Format::Csv,
            };
            let out = io::BufWriter::new(io::stdout().lock());
            match folder()?.export_log(format, &search, out, |skipped| crate::worker::warn(&skipped)) {
                Err(store::Error::Output(error)) => Err(error.into()),
                other => Ok(other?),
            }
        }
        Some(CliCommand::Directory(task)) => directory::run(&folder()?, task),
        Some(CliCommand::Devices) => devices::print(),
        Some(CliCommand::Report { file }) => devices::report(&folder()?, file.as_deref()),
        Some(CliCommand::SetMmsi { mmsi, again }) if mmsi != again => {
            bail!("the two identities differ, so nothing was changed")
        }
        Some(CliCommand::SetMmsi { mmsi, .. }) => set_mmsi(&folder()?, mmsi),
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
    })])?;
    settings.save(folder)?;
    crate::worker::warn(&note);
    Ok(())
}
