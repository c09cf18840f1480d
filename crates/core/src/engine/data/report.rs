//! What the user is told about a problem's data.

use serde::{Deserialize, Serialize};

/// How the data were separated, and what deserves a warning.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    /// P, the number of terms of the operator.
    pub operator_terms: usize,
    /// Q, the number of terms of the source, flux sides included.
    pub source_terms: usize,
    /// One entry for each formula that is not zero, apart from the initial condition.
    pub separations: Vec<Separation>,
    /// Reasons to distrust the result.
    pub warnings: Vec<Warning>,
    /// The diffusion over time.
    pub diffusion: DiffusionCurve,
}

/// How one formula was written as a sum of products of space and time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Separation {
    /// The formula's dotted path in the problem file.
    pub field: String,
    /// The number of products.
    pub terms: usize,
    /// The largest relative error found when the sum was checked; 0 if it is exact.
    pub error: f64,
    /// Whether the products were read off the formula.
    pub exact: bool,
}

impl Separation {
    /// `error` is `None` if the products were read off the formula.
    pub(super) fn new(field: &str, terms: usize, error: Option<f64>) -> Self {
        Separation {
            field: field.to_owned(),
            terms,
            error: error.unwrap_or(0.0),
            exact: error.is_none(),
        }
    }
}

/// A remark in plain words.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Warning {
    /// The dotted path of the setting or formula concerned.
    pub field: String,
    /// One or two full sentences.
    pub message: String,
}

/// The band that the diffusion sweeps over time, from the points at which it is integrated.
///
/// Each entry covers the whole domain and a short stretch of time, so a fast oscillation appears
/// as its envelope. Where `low` equals `high` the band is the curve μ(t).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DiffusionCurve {
    /// Increasing times, not evenly spaced.
    pub times: Vec<f64>,
    /// The smallest value at each time.
    pub low: Vec<f64>,
    /// The largest value at each time.
    pub high: Vec<f64>,
}
