//! `watchkeeper devices` and `watchkeeper report`.

use std::{
    fs,
    io::{self, Write},
    path::Path,
};

use anyhow::Result;

use crate::{
    links, station,
    store::{Document, Folder, Settings},
    worker::warn,
};

pub fn print() -> Result<()> {
    if let Err(error) = links::serial_devices() {
        warn(&format!("serial ports: {error}"));
    }
    let devices = station::devices();
    io::stdout().write_all(devices.as_bytes())?;
    for (kind, prefix) in [("serial ports", "serial"), ("sound devices", "audio")] {
        if !devices.lines().any(|line| line.starts_with(prefix)) {
            warn(&format!("no {kind} were found"));
        }
    }
    Ok(())
}

/// It works beside a running terminal, and on settings that are damaged.
pub fn report(folder: &Folder, file: Option<&Path>) -> Result<()> {
    let settings = match fs::read(Settings::path(folder)) {
        Ok(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
        Err(error) => format!("None could be read: {error}"),
    };
    let report = station::bug_report(folder, &settings);
    match file {
        Some(file) => fs::write(file, report).map_err(|error| anyhow::anyhow!("{}: {error}", file.display())),
        None => Ok(io::stdout().write_all(report.as_bytes())?),
    }
}
