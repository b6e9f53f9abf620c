//! `watchkeeper log` and `watchkeeper note`.

use std::{
    io::{self, Write},
    time::Duration,
};

use anyhow::{Result, anyhow, bail};
use chrono::{NaiveDate, Utc};
use clap::{Args, ValueEnum};

use crate::{
    controller::{Now, Ship},
    sim,
    station::{Station, View},
    store::{
        self, Directory, Document, Folder, Format, Language, LogLine, Logbook, Note, NoteText, Period, Scope, Settings,
    },
    ui::PrintJob,
    worker::warn,
};

#[derive(Args)]
pub struct LogArgs {
    /// html is a page to print and sign
    #[arg(long, value_enum, default_value_t)]
    format: LogFormat,
    /// Only the entries that have all of these words, such as an MMSI, a date or a kind
    #[arg(long, value_name = "WORDS", default_value = "", hide_default_value = true)]
    search: String,
    /// Only from this day on, in UTC
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = day)]
    from: Option<NaiveDate>,
    /// Only up to the end of this day
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = day)]
    to: Option<NaiveDate>,
    /// Only the calls and notes of the distress that the entry with this id is about
    #[arg(long, value_name = "ID", conflicts_with_all = ["from", "to"])]
    incident: Option<u64>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum LogFormat {
    #[default]
    Json,
    Csv,
    Html,
}

#[derive(Args)]
pub struct NoteArgs {
    /// The id of the entry that it is about
    #[arg(long, value_name = "ID")]
    about: Option<u64>,
    /// Up to 500 characters
    text: NoteText,
}

fn day(text: &str) -> Result<NaiveDate, &'static str> {
    Period::parse_day(text).ok_or("write a day as 2026-01-31")
}

pub fn print(folder: Folder, options: LogArgs) -> Result<()> {
    let period = Period::new(options.from, options.to).ok_or_else(|| anyhow!("--to is before --from"))?;
    let scope = options.incident.map_or(Scope::Period(period), Scope::Incident);
    let format = match options.format {
        LogFormat::Json => Format::Json,
        LogFormat::Csv => Format::Csv,
        LogFormat::Html if !options.search.is_empty() => {
            bail!("a page to sign has every entry, so it takes --from, --to or --incident but not --search")
        }
        LogFormat::Html => return Ok(io::stdout().write_all(print_job(folder, scope)?.page()?.as_bytes())?),
    };
    let out = io::BufWriter::new(io::stdout().lock());
    match folder.export_log(format, scope, &options.search, &Logbook::default(), out, |skipped| {
        warn(&skipped)
    }) {
        Err(store::Error::Output(error)) => Err(error.into()),
        other => Ok(other?),
    }
}

/// The page is worded by the screens' code, which is given a station that has no radio.
fn print_job(folder: Folder, scope: Scope) -> Result<PrintJob> {
    let (mut settings, mut directory) = (Settings::load(&folder)?, Directory::load(&folder)?);
    let training = folder.is_training();
    if training {
        sim::fill_in_for_training(&mut settings, &mut directory);
    }
    let now = Now {
        elapsed: Duration::ZERO,
        utc: Utc::now(),
    };
    let ship = Ship {
        mmsi: settings.mmsi,
        name: settings.ship_name.clone(),
        call_sign: settings.call_sign.clone(),
        band: settings.band,
        setup: settings.setup.clone(),
        ..Ship::default()
    };
    let language = settings
        .screen
        .language
        .unwrap_or_else(|| Language::among(sys_locale::get_locales()));
    let station = Station::new(now, ship, None, Logbook::default(), 0);
    Ok(PrintJob {
        folder,
        view: View::new(&station, settings, directory),
        now,
        training,
        language,
        scope,
    })
}

pub fn add_note(folder: &Folder, NoteArgs { about, text }: NoteArgs) -> Result<()> {
    let _lock = folder.lock().map_err(|error| match error {
        store::Error::InUse(_) => {
            anyhow!("{error}: add the note on its Log page, or if it is headless send it `note TEXT`")
        }
        other => other.into(),
    })?;
    let (log, _) = Logbook::load(folder, std::iter::empty())?;
    if let Some(id) = about.filter(|id| !(1..log.next_id()).contains(id)) {
        bail!("the log has no entry with the id {id}");
    }
    Ok(folder.append_log(&[LogLine::Note(Note::typed(Utc::now(), text, about))])?)
}
