//! `watchkeeper log`.

use std::io::{self, BufWriter, Write};

use anyhow::Result;
use serde_json::{Value, json};

use crate::{
    store::{Folder, LogLine, Logbook, Logged},
    worker::complain,
};

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Format {
    #[default]
    Json,
    Csv,
}

pub fn print(folder: &Folder, format: Format) -> Result<()> {
    let (mut logbook, mut notes) = (Logbook::default(), Vec::new());
    folder.read_log(|line| match line {
        Ok(LogLine::Call(record)) => logbook.apply(record),
        Ok(LogLine::Note(note)) => notes.push((logbook.entries().len(), note)),
        Err(message) => complain(&message),
    })?;
    let rows = (0..=logbook.entries().len()).flat_map(|index| {
        let before = notes.iter().filter(move |(place, _)| *place == index);
        let notes = before.filter_map(|(_, note)| json!(note).as_object().cloned());
        notes.chain(logbook.entries().get(index).map(|logged| logged.to_json()))
    });
    let mut out = BufWriter::new(io::stdout().lock());
    match format {
        Format::Json => rows.map(Value::Object).try_for_each(|row| writeln!(out, "{row}"))?,
        Format::Csv => Logged::write_csv(rows, &mut out)?,
    }
    Ok(out.flush()?)
}
