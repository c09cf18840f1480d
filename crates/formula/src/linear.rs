//! A tree that is linear in the unknown, as constant + slope · u.
//!
//! Only the tree's form counts, so no value of a parameter can change the verdict.

use crate::ast::{Expr, Factor};
use crate::function::Binary;

/// Two trees without the unknown. A part that is absent is zero.
pub(crate) struct Linear {
    pub constant: Option<Expr>,
    pub slope: Option<Expr>,
}

impl Linear {
    fn map(self, map: impl Fn(Expr) -> Expr) -> Linear {
        Linear {
            constant: self.constant.map(&map),
            slope: self.slope.map(&map),
        }
    }
}

/// The two parts of `expr`, or `None` if it is not linear.
pub(crate) fn split(expr: &Expr) -> Option<Linear> {
    Some(match expr {
        Expr::Unknown => Linear {
            constant: None,
            slope: Some(Expr::Number(1.0)),
        },
        Expr::Negate(inner) => split(inner)?.map(|part| Expr::Negate(Box::new(part))),
        Expr::Sum(terms) => split_sum(terms)?,
        _ if !expr.has_unknown() => Linear {
            constant: Some(expr.clone()),
            slope: None,
        },
        Expr::Product(factors) => split_product(factors)?,
        Expr::Binary(Binary::Power, base, power) if **power == Expr::Number(1.0) => split(base)?,
        Expr::If(parts) if !parts[0].has_unknown() => split_choice(parts)?,
        _ => return None,
    })
}

fn split_sum(terms: &[Expr]) -> Option<Linear> {
    let (mut constants, mut slopes) = (Vec::new(), Vec::new());
    for term in terms {
        let term = split(term)?;
        constants.extend(term.constant);
        slopes.extend(term.slope);
    }
    let sum = |terms: Vec<Expr>| (!terms.is_empty()).then(|| Expr::sum(terms));
    Some(Linear {
        constant: sum(constants),
        slope: sum(slopes),
    })
}

/// One factor may hold the unknown, and that may not divide.
fn split_product(factors: &[Factor]) -> Option<Linear> {
    let holds = |factor: &Factor| factor.expr.has_unknown();
    let place = factors.iter().position(holds)?;
    if factors[place].divides || factors[place + 1..].iter().any(holds) {
        return None;
    }
    Some(split(&factors[place].expr)?.map(|part| {
        let part = [Factor::times(part)];
        Expr::Product([&factors[..place], &part, &factors[place + 1..]].concat())
    }))
}

fn split_choice([condition, chosen, otherwise]: &[Expr; 3]) -> Option<Linear> {
    let (chosen, otherwise) = (split(chosen)?, split(otherwise)?);
    let choice = |chosen, otherwise| {
        let parts = [condition.clone(), or_zero(chosen), or_zero(otherwise)];
        Some(Expr::If(Box::new(parts)))
    };
    Some(Linear {
        constant: choice(chosen.constant, otherwise.constant),
        slope: choice(chosen.slope, otherwise.slope),
    })
}

pub(crate) fn or_zero(part: Option<Expr>) -> Expr {
    part.unwrap_or(Expr::Number(0.0))
}
