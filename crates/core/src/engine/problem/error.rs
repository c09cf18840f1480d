//! Why a problem file is refused.

use pgd_formula::write_number;

use super::{MEMORY_LIMIT, VERSION};

/// A fault in a problem file. A `field` is a dotted key such as `equation.source`.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages explain the fields")]
pub enum Error {
    /// The file is over [`FILE_LIMIT`](super::FILE_LIMIT).
    #[error("a problem file holds at most 1 MB, and this one is larger")]
    TooLarge,
    /// The bytes are not Unicode text.
    #[error("line {line} of the file is neither UTF-8 nor UTF-16 text; save the file as UTF-8")]
    Encoding { line: usize },
    /// The text is not a JSON object.
    #[error("the file is not a problem in JSON: {0}")]
    Json(String),
    /// The file comes from a later release.
    #[error("version {0} is newer than version {VERSION}, the highest that this PGD Lab reads")]
    Version(u64),
    /// A key that the format does not have.
    #[error("unknown key {key}; the nearest known key is {nearest}")]
    UnknownKey { key: String, nearest: String },
    /// A key that appears twice.
    #[error("{field} is given twice")]
    Duplicate { field: String },
    /// A required key that is absent.
    #[error("{field} is missing")]
    Missing { field: String },
    /// A value of the wrong type or out of range.
    #[error("{field}: {message}")]
    Invalid { field: String, message: String },
    /// A formula that cannot be read.
    #[error("{field}: {error}")]
    Formula {
        field: String,
        error: Box<pgd_formula::Error>,
    },
    /// The solve would need more than [`MEMORY_LIMIT`].
    #[error(
        "this solve may need {} GB of memory and the limit is {} GB; lower solver.max_rank to \
         {rank} or less, or lower {field}",
        write_number((bytes / 1e8).ceil() / 10.0), write_number(MEMORY_LIMIT / 1e9)
    )]
    Memory {
        field: &'static str,
        bytes: f64,
        rank: usize,
    },
}

impl Error {
    pub(crate) fn invalid(field: &str, message: impl Into<String>) -> Self {
        let (field, message) = (field.to_owned(), message.into());
        Self::Invalid { field, message }
    }

    /// The dotted key of the field at fault, if one is.
    pub fn field(&self) -> Option<&str> {
        match self {
            Self::Duplicate { field }
            | Self::Missing { field }
            | Self::Invalid { field, .. }
            | Self::Formula { field, .. } => Some(field),
            Self::Memory { field, .. } => Some(field),
            Self::Version(_) => Some("version"),
            Self::TooLarge | Self::Encoding { .. } | Self::Json(_) | Self::UnknownKey { .. } => {
                None
            }
        }
    }

    /// The place and the suggested mends, if the fault is in a formula.
    pub fn formula(&self) -> Option<&pgd_formula::Error> {
        match self {
            Self::Formula { error, .. } => Some(error),
            _ => None,
        }
    }
}
