//! `watchkeeper directory`.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use anyhow::Result;

use crate::{
    store::{self, Directory, Document, Folder},
    worker::warn,
};

#[derive(clap::Subcommand)]
pub enum Task {
    /// Add the MMSIs and names in a CSV file, renaming any that are already there
    Import { file: PathBuf },
    /// Write the directory as CSV
    Export {
        /// Standard output if it is left out
        file: Option<PathBuf>,
    },
}

pub fn run(folder: &Folder, task: Task) -> Result<()> {
    match task {
        Task::Import { file } => {
            let _lock = folder.lock()?;
            let mut directory = Directory::load(folder)?;
            let count = directory.import(&file)?;
            directory.save(folder)?;
            warn(&format!(
                "{count} imported, and the directory now holds {}",
                directory.contacts().len()
            ));
        }
        Task::Export { file: Some(file) } => store::replace(&file, &Directory::load(folder)?.to_csv())?,
        Task::Export { file: None } => io::stdout().write_all(&Directory::load(folder)?.to_csv())?,
    }
    Ok(())
}
