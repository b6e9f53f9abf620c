//! `watchkeeper simulate`: free practice, one exercise, or the list of them.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use anyhow::Result;
use clap::Args;

use crate::{
    dsc::Band,
    sim::Library,
    store::Folder,
    ui::{self, Mode},
    worker::warn,
};

#[derive(Args)]
pub struct Simulate {
    /// The kind of radio for free practice: vhf, mf or mfhf. An exercise names its own
    #[arg(long, value_parser = super::band)]
    band: Option<Band>,
    /// Open this exercise: a name from --list, or a file
    #[arg(long, value_name = "NAME-OR-FILE")]
    exercise: Option<PathBuf>,
    /// Decides the identities, positions and timing, so that a run can be repeated
    #[arg(long)]
    seed: Option<u64>,
    /// Print each exercise's name, level, radio and title, and open no window
    #[arg(long, conflicts_with = "exercise")]
    list: bool,
}

pub fn run(
    folder: Folder,
    Simulate {
        band,
        exercise,
        seed,
        list,
    }: Simulate,
) -> Result<()> {
    let library = Library::load(&folder);
    library.faults.iter().for_each(|fault| warn(fault));
    if list {
        for (source, sample) in &library.exercises {
            let (level, band) = (<&str>::from(sample.level), <&str>::from(sample.band));
            writeln!(
                io::stdout(),
                "{:<20} {level:<12} {band:<5} {}",
                source.name,
                sample.title
            )?;
        }
        return Ok(());
    }
    let mode = match exercise {
        Some(name) => Mode::Exercise(library.find(&name)?, seed),
        None => Mode::Simulator(band, seed),
    };
    Ok(ui::open(folder, mode)?)
}
