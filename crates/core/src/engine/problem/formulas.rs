//! A document's formulas: what each may depend on, and its value with the parameters bound.

use pgd_formula::{Formula, Program, Smoothness, Var};

use super::keys::{self, Variables};
use super::{Document, Error, Linear, unknown};

impl Document {
    /// Reads a formula in this problem's coordinates, parameters and unknown, and leaves them
    /// unbound. Whether its field may depend on them all is for [`Document::check`] to say.
    pub fn parse(&self, text: &str) -> Result<Formula, pgd_formula::Error> {
        self.parse_in(text, Variables::SpaceTimeAndUnknown)
    }

    pub(crate) fn parse_in(
        &self,
        text: &str,
        variables: Variables,
    ) -> Result<Formula, pgd_formula::Error> {
        let (vars, names) = (self.coordinates(variables), self.names());
        match variables {
            Variables::SpaceTimeAndUnknown => Formula::parse_linear(text, vars, &names),
            _ => Formula::parse_in(text, vars, &names),
        }
    }

    pub(super) fn coordinates(&self, variables: Variables) -> &'static [Var] {
        let first = usize::from(variables == Variables::Space);
        &[Var::T, Var::X, Var::Y][first..=self.dimension()]
    }

    pub(super) fn names(&self) -> Vec<&str> {
        self.values().into_iter().map(|entry| entry.0).collect()
    }

    fn values(&self) -> Vec<(&str, f64)> {
        (self.parameters.iter())
            .map(|parameter| (parameter.name.as_str(), parameter.value))
            .collect()
    }

    /// The formulas of one key; none if it is not set.
    fn unbound(&self, key: &str) -> Result<Vec<Formula>, Error> {
        let variables = keys::at(key).variables;
        let read = |(field, text): (String, &str)| match self.parse_in(text, variables) {
            Ok(formula) => match formula.table_fault(&self.values()) {
                Some(fault) => Err(Error::invalid(&field, fault)),
                None => Ok(formula),
            },
            Err(error) => {
                let error = Box::new(unknown::explain(error, text, variables, self));
                Err(Error::Formula { field, error })
            }
        };
        self.formulas_at(key).into_iter().map(read).collect()
    }

    /// The formulas of one key, with their parameters bound.
    pub(super) fn bound(&self, key: &str) -> Result<Vec<Formula>, Error> {
        let bind = |formula: &Formula| formula.bind(&self.values());
        Ok(self.unbound(key)?.iter().map(bind).collect())
    }

    /// The formula of a key that may hold the unknown, if the key is set.
    pub(super) fn linear(&self, key: &str) -> Result<Option<Linear>, Error> {
        Ok(self.unbound(key)?.pop().map(|formula| {
            let [constant, slope] = formula.split().map(|part| part.bind(&self.values()));
            let slope = formula.has_unknown().then_some(slope);
            Linear { constant, slope }
        }))
    }

    /// The formula of a key that selects a region, if the key is set. It holds where it is not
    /// zero, so a level set such as x² + y² − 1 would hold nearly everywhere.
    pub(super) fn condition(&self, key: &str) -> Result<Option<Formula>, Error> {
        let Some(formula) = self.bound(key)?.pop() else {
            return Ok(None);
        };
        let ends = |key| self.interval(key).unwrap_or_default();
        let range = Program::new(&formula).enclose(&[ends("domain.x"), ends("domain.y"), [0.0; 2]]);
        if range.width() > 0.0 && range.smoothness != Smoothness::Jump {
            let message = "it must be a condition that holds or fails, such as x^2 + y^2 < 1";
            return Err(Error::invalid(key, message));
        }
        Ok(Some(formula))
    }
}
