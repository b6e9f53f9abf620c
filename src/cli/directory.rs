//! `watchkeeper directory`.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use anyhow::Result;

use crate::{
    store::{self, Contact, Directory, Document, Folder},
    worker::warn,
};

#[derive(clap::Subcommand)]
pub enum Task {
    /// Add the MMSIs and names in a CSV or text file, renaming any that are already there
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
            let (directory, report) = Directory::load(folder)?.with_imported(&file)?;
            directory.save(folder)?;
            for remark in &report.remarks {
                warn(&format!("{}: {remark}", file.display()));
            }
            for renamed in &report.renamed {
                warn(&renamed.to_string());
            }
            for column in &report.name_columns {
                warn(&format!("the names are from {column}"));
            }
            if let Some(Contact { mmsi, name }) = &report.first {
                warn(&format!("the first is {mmsi}, named \"{name}\""));
            }
            warn(&format!(
                "{} imported, and the directory now holds {}",
                report.imported,
                directory.contacts().len()
            ));
        }
        Task::Export { file: Some(file) } => store::replace(&file, &Directory::load(folder)?.to_csv())?,
        Task::Export { file: None } => io::stdout().write_all(&Directory::load(folder)?.to_csv())?,
    }
    Ok(())
}
