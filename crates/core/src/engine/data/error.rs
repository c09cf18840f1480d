//! Why data can be refused.

use std::fmt;

use crate::engine::text::number;

/// A point of space and time. A coordinate that does not matter is left out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    /// The x coordinate.
    pub x: Option<f64>,
    /// The y coordinate.
    pub y: Option<f64>,
    /// The time.
    pub t: Option<f64>,
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lead = "at";
        for (name, value) in [("x", self.x), ("y", self.y), ("t", self.t)] {
            if let Some(value) = value {
                write!(formatter, "{lead} {name} = {}", number(value))?;
                lead = ",";
            }
        }
        if lead == "at" {
            formatter.write_str("everywhere")?;
        }
        Ok(())
    }
}

/// Data that the solver cannot take.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    /// The diffusion is zero or negative somewhere.
    #[error("diffusion is {} {place}, but must be positive", number(*.value))]
    NotPositive { value: f64, place: Place },
    /// A formula has no value somewhere.
    #[error("{field} is not finite {place}")]
    NotFinite { field: String, place: Place },
    /// A formula's values are finite, but their squares would not be.
    #[error("{field} is too large or too small to compute with: choose other units")]
    OutOfRange { field: String },
    /// A formula needs too many products of space and time.
    #[error(
        "{field} does not separate into {limit} products of space and time to within {}: \
         smooth or slow down what moves, coarsen the mesh, or raise solver.greedy_tolerance",
        number(*.tolerance)
    )]
    NotSeparable {
        field: String,
        limit: usize,
        tolerance: f64,
    },
    /// The separated terms would not fit in memory.
    #[error(
        "{field} needs more than {limit} terms, which is all that fits in memory: coarsen the mesh"
    )]
    Memory { field: String, limit: usize },
}

impl Error {
    /// The dotted path of the formula at fault.
    pub fn field(&self) -> &str {
        match self {
            Error::NotPositive { .. } => "equation.diffusion",
            Error::NotFinite { field, .. }
            | Error::OutOfRange { field }
            | Error::NotSeparable { field, .. }
            | Error::Memory { field, .. } => field,
        }
    }
}
