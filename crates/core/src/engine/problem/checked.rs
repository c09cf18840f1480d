//! The checked problem:
//!
//! ```text
//! capacity ∂u/∂t − ∇·(diffusion ∇u) + velocity·∇u + reaction u = source,    u(·, 0) = initial.
//! ```

use pgd_formula::Formula;

use super::Settings;
use crate::engine::grid::Grid;

/// A problem within the limits, whose formulas have their parameters bound.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// The mesh in space and time.
    pub grid: Grid,
    /// Whether the solver places the time cells, of which `grid` then gives only the number.
    pub adapt: bool,
    /// What x and y measure.
    pub geometry: Geometry,
    /// Whether x, and whether y, wraps around.
    pub periodic: [bool; 2],
    /// The condition in x and y that cuts a shape from the rectangle.
    pub inside: Option<Formula>,
    /// The coefficient of ∂u/∂t. It does not depend on t.
    pub capacity: Formula,
    /// The diffusion coefficient μ: one for all directions, or one for each axis.
    pub diffusion: Vec<Formula>,
    /// The velocity, one component per dimension.
    pub velocity: Vec<Formula>,
    /// Whether ∇·(velocity u) takes the place of velocity·∇u.
    pub conservative: bool,
    /// The reaction coefficient.
    pub reaction: Formula,
    /// The source.
    pub source: Linear,
    /// The initial value u₀. It does not depend on t.
    pub initial: Formula,
    /// A known solution, for error plots.
    pub exact: Option<Formula>,
    /// The conditions on the left and right sides, then on the bottom and top in two dimensions.
    pub boundary: Vec<Side>,
    /// The condition on the shape's own boundary. It counts only with `inside`.
    pub edge: Side,
    /// How to solve it.
    pub settings: Settings,
}

/// What the coordinates measure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Geometry {
    /// Distances along straight lines.
    #[default]
    Cartesian,
    /// x is the radius, and y runs along the axis.
    Cylindrical,
    /// x is the radius, and there is no y.
    Spherical,
}

impl Geometry {
    /// All geometries, the default first.
    pub const ALL: [Geometry; 3] = [Self::Cartesian, Self::Cylindrical, Self::Spherical];

    /// The name in a problem file.
    pub fn name(self) -> &'static str {
        ["cartesian", "cylindrical", "spherical"][self as usize]
    }
}

/// `constant` + `slope` · u.
#[derive(Clone, Debug, PartialEq)]
pub struct Linear {
    /// The part without u.
    pub constant: Formula,
    /// The coefficient of u, if u appears.
    pub slope: Option<Formula>,
}

impl From<Formula> for Linear {
    fn from(constant: Formula) -> Self {
        let slope = None;
        Self { constant, slope }
    }
}

/// What is prescribed on a part of the boundary. By default nothing is, as on a periodic side or
/// on the axis of a cylinder.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Side {
    /// The value of u.
    pub value: Option<Formula>,
    /// The condition in x and y under which `value` holds at a node; `None` for all nodes.
    pub held_where: Option<Formula>,
    /// What flows in at the other nodes: the diffusion times the outward normal derivative of u,
    /// less what conservative advection carries out.
    pub flux: Option<Linear>,
}

impl Side {
    /// A side that is held at a value throughout.
    pub fn held(value: Formula) -> Self {
        Self {
            value: Some(value),
            ..Self::default()
        }
    }

    /// A side with a flux throughout.
    pub fn with_flux(flux: impl Into<Linear>) -> Self {
        Self {
            flux: Some(flux.into()),
            ..Self::default()
        }
    }
}

impl Problem {
    /// Sets the source, the fluxes and the prescribed values to zero, but for their terms in u.
    pub fn make_homogeneous(&mut self) {
        self.source.constant = 0.0.into();
        for side in self.boundary.iter_mut().chain([&mut self.edge]) {
            let flux = side.flux.as_mut().map(|flux| &mut flux.constant);
            for formula in side.value.iter_mut().chain(flux) {
                *formula = 0.0.into();
            }
        }
    }
}
