//! What an import tells the operator.

use std::fmt;

use crate::{
    dsc::Mmsi,
    store::contact::{BadName, Contact, MAX_NAME_LENGTH},
};

/// What became of a sheet.
#[derive(Debug, Default, PartialEq)]
pub struct ImportReport {
    pub imported: usize,
    /// It shows at a glance whether the right column was taken for the names.
    pub first: Option<Contact>,
    /// More than one if the sheet has tables that differ.
    pub name_columns: Vec<NameColumn>,
    /// A column was taken for the names on weak evidence.
    pub(in crate::store) is_doubtful: bool,
    pub renamed: Vec<Renamed>,
    pub remarks: Vec<Remark>,
}

/// Where the names were found. Columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NameColumn {
    Headed {
        number: usize,
        heading: String,
    },
    Unheaded {
        number: usize,
    },
    /// Single spaces make no columns to count.
    BesideMmsi,
}

impl fmt::Display for NameColumn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Headed { number, heading } => write!(f, "column {number}, headed \"{heading}\""),
            Self::Unheaded { number } => write!(f, "column {number}"),
            Self::BesideMmsi => write!(f, "the words beside each MMSI"),
        }
    }
}

/// A saved name that the sheet changed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Renamed {
    pub mmsi: Mmsi,
    pub old: String,
    pub new: String,
}

impl fmt::Display for Renamed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} was \"{}\", and is now \"{}\"", self.mmsi, self.old, self.new)
    }
}

/// A row that was left out, or that replaced another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Remark {
    pub line: usize,
    pub problem: RowProblem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowProblem {
    NoMmsi,
    Name(Mmsi, BadName),
    Duplicate { mmsi: Mmsi, earlier_line: usize },
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: ", self.line)?;
        match self.problem {
            RowProblem::NoMmsi => write!(f, "it has no MMSI, and was left out"),
            RowProblem::Name(mmsi, BadName::Blank) => write!(f, "{mmsi} needs a name, and was left out"),
            RowProblem::Name(mmsi, BadName::TooLong) => {
                write!(
                    f,
                    "{mmsi} has a name of over {MAX_NAME_LENGTH} letters, and was left out"
                )
            }
            RowProblem::Duplicate { mmsi, earlier_line } => {
                write!(f, "{mmsi} is a duplicate of line {earlier_line}, and replaces it")
            }
        }
    }
}
