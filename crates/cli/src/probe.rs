//! `--probe`: a point of the space-time domain.

use pgd_core::engine::mesh::Mesh;
use pgd_core::engine::solution::Solution;
use pgd_formula::{excerpt, read_number, write_number};

use crate::error::Error;

/// The share of an axis by which a point may miss it, for the rounding of a script's arithmetic.
const SLACK: f64 = 1e-9;

/// The coordinates x, y if there is one, and t.
pub struct Probe(Vec<f64>);

impl Probe {
    pub fn read(text: &str, mesh: &Mesh) -> Result<Probe, Error> {
        let grid = mesh.grid();
        let refuse = |reason: String| Error::Usage(format!("--probe {}: {reason}", excerpt(text)));
        let axes = [("x", Some(grid.x)), ("y", grid.y), ("t", Some(grid.t))];
        let axes: Vec<_> = axes
            .into_iter()
            .filter_map(|(name, axis)| Some((name, axis?)))
            .collect();
        if text.split(',').count() != axes.len() {
            let form = if grid.y.is_some() {
                "two dimensions a probe is X,Y,T"
            } else {
                "one dimension a probe is X,T"
            };
            return Err(refuse(format!("in {form}")));
        }
        let coordinates = text.split(',').zip(axes).map(|(text, (name, axis))| {
            let value = read_number(text).map_err(|error| refuse(error.to_string()))?;
            let slack = SLACK * axis.length();
            if (axis.start - slack..=axis.end + slack).contains(&value) {
                return Ok(value);
            }
            let [value, start, end] = [value, axis.start, axis.end].map(write_number);
            Err(refuse(format!(
                "{name} = {value} is outside the domain, where {name} runs from {start} to {end}"
            )))
        });
        let point: Vec<f64> = coordinates.collect::<Result<_, _>>()?;
        if !mesh.contains(point[0], point[1]) {
            let reason = "the point is outside the shape, which is the cells whose centres meet domain.inside";
            return Err(refuse(reason.into()));
        }
        Ok(Probe(point))
    }

    pub fn value(&self, solution: &Solution) -> f64 {
        // One dimension ignores y, which is t there.
        solution.value(self.0[0], self.0[1], self.0[self.0.len() - 1])
    }

    /// As in `u(0.5, 1)`.
    pub fn label(&self) -> String {
        let coordinates: Vec<String> = self.0.iter().copied().map(write_number).collect();
        format!("u({})", coordinates.join(", "))
    }
}
