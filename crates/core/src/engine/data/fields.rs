//! All the formulas of a problem, named and known to be finite.

use super::integrals::Region;
use super::{Error, Field};
use crate::engine::grid::Grid;
use crate::engine::problem::{Problem, SIDES, Side, VELOCITY_KEYS};
use crate::engine::stencil::Form;

pub(super) struct Fields {
    pub diffusion: Field,
    pub velocity: Vec<Field>,
    pub reaction: Field,
    pub source: Field,
    pub initial: Field,
    /// The data of the sides with a prescribed value, and of those with a flux.
    pub values: Vec<Field>,
    pub fluxes: Vec<Field>,
}

impl Fields {
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let domain = Region::domain(&problem.grid);
        let block = domain.block(problem.grid.t.end);
        let field = |name: &str, formula| Field::new(name.into(), formula, block);
        let velocity = VELOCITY_KEYS.iter().zip(&problem.velocity);
        let mut fields = Fields {
            diffusion: field("equation.diffusion", &problem.diffusion)?,
            velocity: (velocity.map(|(name, formula)| field(name, formula)))
                .collect::<Result<_, _>>()?,
            reaction: field("equation.reaction", &problem.reaction)?,
            source: field("equation.source", &problem.source)?,
            initial: Field::new(
                "equation.initial".into(),
                &problem.initial,
                domain.block(0.0),
            )?,
            values: Vec::new(),
            fluxes: Vec::new(),
        };
        for (index, side) in problem.boundary.iter().enumerate() {
            let (kind, formula, list) = match side {
                Side::Value(formula) => ("value", formula, &mut fields.values),
                Side::Flux(formula) => ("flux", formula, &mut fields.fluxes),
            };
            let mut block = block;
            block[index / 2] = [block[index / 2][index % 2]; 2];
            let mut field =
                Field::new(format!("boundary.{}.{kind}", SIDES[index]), formula, block)?;
            field.side = Some(index);
            list.push(field);
        }
        Ok(fields)
    }

    /// The coefficients of the operator that are not zero, each with its form.
    pub fn coefficients(&self) -> impl Iterator<Item = (&Field, Form)> {
        let velocity = self
            .velocity
            .iter()
            .zip([Form::AdvectionX, Form::AdvectionY]);
        [
            (&self.diffusion, Form::Diffusion),
            (&self.reaction, Form::Reaction),
        ]
        .into_iter()
        .chain(velocity)
        .filter(|(field, _)| !field.is_zero())
    }

    /// The source and the fluxes that are not zero, each with the region on which it acts.
    pub fn loads(&self, grid: &Grid) -> impl Iterator<Item = (&Field, Region)> {
        let loads = [&self.source].into_iter().chain(&self.fluxes);
        (loads.filter(|field| !field.is_zero())).map(|field| (field, field.region(grid)))
    }
}

impl Field {
    /// The domain, or the side on which the formula is given.
    pub(super) fn region(&self, grid: &Grid) -> Region {
        let mut region = Region::domain(grid);
        if let Some(side) = self.side {
            region.0[side / 2] = None;
        }
        region
    }
}
