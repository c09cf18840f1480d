//! All the formulas of a problem, named and known to be finite, each with what it is a term of.
//!
//! A new term of the operator is a [`Form`], and one line in [`Fields::new`].

use pgd_formula::Formula;

use super::{Error, Field};
use crate::engine::domain::{Domain, EDGE, Region};
use crate::engine::problem::{Linear, Problem, Side, VELOCITY_KEYS};
use crate::engine::stencil::Form;

pub(super) struct Fields {
    pub capacity: Field,
    /// One, or one for each axis.
    pub diffusion: Vec<Field>,
    pub velocity: Vec<Field>,
    /// The coefficients of u within the domain: the reaction, and any that the source has, negated.
    pub reactions: Vec<Field>,
    /// The coefficients of u in the fluxes, negated.
    pub transfers: Vec<Field>,
    /// The source and the fluxes, without their terms in u.
    pub loads: Vec<Field>,
    pub initial: Field,
    /// The prescribed values, each with the index of its boundary.
    pub values: Vec<(usize, Field)>,
    conservative: bool,
}

impl Fields {
    pub fn new(problem: &Problem, domain: &Domain) -> Result<Self, Error> {
        let end = problem.grid.t.end;
        let within = |name: &str, formula| Field::new(name.into(), formula, &domain.cells, end);
        let each = |names: &[&str], formulas: &'_ [Formula]| -> Result<Vec<Field>, Error> {
            let field = |(name, formula): (&&str, _)| {
                Field::new((*name).into(), formula, &domain.cells, end)
            };
            names.iter().zip(formulas).map(field).collect()
        };
        let diffusion: &[&str] = match problem.diffusion.len() {
            1 => &["equation.diffusion"],
            _ => &["equation.diffusion.x", "equation.diffusion.y"],
        };
        let diffusion = each(diffusion, &problem.diffusion)?;
        let velocity = each(&VELOCITY_KEYS, &problem.velocity)?;
        let mut reactions = vec![within("equation.reaction", &problem.reaction)?];
        let (mut transfers, mut loads, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let mut split =
            |name: String, linear: &Linear, region: &Region, slopes: &mut Vec<Field>| {
                if let Some(slope) = &linear.slope {
                    slopes.push(Field::new(name.clone(), slope, region, end)?.scaled(-1.0));
                }
                loads.push(Field::new(name, &linear.constant, region, end)?);
                Ok::<(), Error>(())
            };
        split(
            "equation.source".into(),
            &problem.source,
            &domain.cells,
            &mut reactions,
        )?;
        let initial = Field::new(
            "equation.initial".into(),
            &problem.initial,
            &domain.cells,
            0.0,
        )?;
        for (index, boundary) in domain.boundaries.iter().enumerate() {
            let (key, facets) = (&boundary.key, &boundary.facets);
            let Some(condition) = problem
                .condition(index)
                .filter(|_| !facets.patches.is_empty())
            else {
                continue;
            };
            if let Some(value) = condition
                .value
                .as_ref()
                .filter(|_| !boundary.held.is_empty())
            {
                values.push((
                    index,
                    Field::new(format!("{key}.value"), value, facets, end)?,
                ));
            }
            if let Some(flux) = condition.flux.as_ref().filter(|_| !boundary.all_held) {
                split(format!("{key}.flux"), flux, facets, &mut transfers)?;
            }
        }
        loads.retain(|field| !field.is_zero());
        Ok(Fields {
            capacity: within("equation.capacity", &problem.capacity)?,
            diffusion,
            velocity,
            reactions,
            transfers,
            loads,
            initial,
            values,
            conservative: problem.conservative,
        })
    }

    /// The coefficients of the operator that are not zero, each with its form.
    pub fn coefficients(&self) -> impl Iterator<Item = (&Field, Form)> {
        let diffusion =
            self.diffusion
                .iter()
                .enumerate()
                .map(|(axis, field)| match self.diffusion.len() {
                    1 => (field, Form::Diffusion),
                    _ => (field, Form::DiffusionAlong(axis)),
                });
        let velocity =
            self.velocity
                .iter()
                .enumerate()
                .map(|(axis, field)| match self.conservative {
                    true => (field, Form::Transport(axis)),
                    false => (field, Form::Advection(axis)),
                });
        let reactions = self.reactions.iter().chain(&self.transfers);
        diffusion
            .chain(reactions.map(|field| (field, Form::Reaction)))
            .chain(velocity)
            .filter(|(field, _)| !field.is_zero())
    }

    /// The diffusion that acts along an axis.
    pub fn diffusion_along(&self, axis: usize) -> &Field {
        &self.diffusion[axis.min(self.diffusion.len() - 1)]
    }
}

/// The dotted paths of the conditions that were given but hold nowhere, each with the reason.
pub(super) fn unused(problem: &Problem, domain: &Domain) -> Vec<(String, &'static str)> {
    let mut unused = Vec::new();
    for (index, boundary) in domain.boundaries.iter().enumerate() {
        let Some(Side { value, flux, .. }) = problem.condition(index) else {
            continue;
        };
        let is_zero = |formula: &Formula| formula.constant() == Some(0.0);
        let mut note = |kind: &str, why| unused.push((format!("{}.{kind}", boundary.key), why));
        if boundary.facets.patches.is_empty() {
            let why = match index {
                EDGE => "the shape fills the whole domain",
                _ => "the shape does not reach that side",
            };
            if value.as_ref().is_some_and(|value| !is_zero(value)) {
                note("value", why);
            } else if flux
                .as_ref()
                .is_some_and(|flux| flux.slope.is_some() || !is_zero(&flux.constant))
            {
                note("flux", why);
            }
        } else if value.is_some() && boundary.held.is_empty() {
            note("value", "no node meets its `where`");
        }
    }
    unused
}
