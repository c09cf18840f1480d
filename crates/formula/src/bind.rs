//! Replaces parameters by their values and folds the constants.
//!
//! In the result no sum is a term of a sum, no product or negation is a factor of a product, and
//! a sum's or a product's constant comes first.

use crate::ast::{Expr, Factor};
use crate::function::{Binary, Function};
use crate::table::fault;

pub(crate) fn bind(expr: &Expr, values: &[(&str, f64)]) -> Expr {
    let named = |name: &str| match values.iter().find(|entry| entry.0 == name) {
        Some(entry) => Expr::Number(entry.1),
        None => expr.clone(),
    };
    match expr {
        Expr::Number(value) | Expr::Symbol(_, Some(value)) => Expr::Number(*value),
        Expr::Var(var) => named(var.name()),
        Expr::Symbol(name, None) => named(name),
        Expr::Unknown => Expr::Unknown,
        Expr::Table(argument, rows) => fold_table(bind(argument, values), rows, values),
        Expr::Negate(inner) => fold_product(-1.0, vec![Factor::times(bind(inner, values))]),
        Expr::Sum(terms) => fold_sum(terms.iter().map(|term| bind(term, values)).collect()),
        Expr::Product(factors) => {
            let factors = factors.iter().map(|factor| Factor {
                divides: factor.divides,
                expr: bind(&factor.expr, values),
            });
            fold_product(1.0, factors.collect())
        }
        Expr::Call(function, argument) => match bind(argument, values) {
            Expr::Number(value) => Expr::Number(function.apply(value)),
            argument => Expr::call(*function, argument),
        },
        Expr::Binary(operator, left, right) => {
            fold_binary(*operator, bind(left, values), bind(right, values))
        }
        Expr::If(parts) => match bind(&parts[0], values) {
            Expr::Number(condition) if condition.is_nan() => Expr::Number(condition),
            Expr::Number(0.0) => bind(&parts[2], values),
            Expr::Number(_) => bind(&parts[1], values),
            condition => {
                let parts = [condition, bind(&parts[1], values), bind(&parts[2], values)];
                Expr::If(Box::new(parts))
            }
        },
    }
}

/// A table whose parameters put its rows out of order is undefined.
fn fold_table(argument: Expr, rows: &[[Expr; 2]], values: &[(&str, f64)]) -> Expr {
    let bind_row = |row: &[Expr; 2]| row.each_ref().map(|entry| bind(entry, values));
    let rows: Box<[_]> = rows.iter().map(bind_row).collect();
    if fault(&rows, Expr::constant).is_some() {
        return Expr::Number(f64::NAN);
    }
    let table = Expr::Table(Box::new(argument), rows);
    table.constant().map_or(table, Expr::Number)
}

fn fold_binary(operator: Binary, left: Expr, right: Expr) -> Expr {
    match (operator, left, right) {
        (_, Expr::Number(left), Expr::Number(right)) => Expr::Number(operator.apply(left, right)),
        (Binary::Power, base, Expr::Number(1.0)) => base,
        (Binary::Power, Expr::Number(std::f64::consts::E), exponent) => {
            Expr::call(Function::Exp, exponent)
        }
        (_, left, right) => Expr::binary(operator, left, right),
    }
}

fn fold_sum(terms: Vec<Expr>) -> Expr {
    let (mut constant, mut rest) = (0.0, Vec::new());
    let mut add = |term| match term {
        Expr::Number(value) => constant += value,
        term => rest.push(term),
    };
    for term in terms {
        match term {
            Expr::Sum(inner) => inner.into_iter().for_each(&mut add),
            term => add(term),
        }
    }
    if constant != 0.0 {
        rest.insert(0, Expr::Number(constant));
    }
    Expr::sum(rest)
}

/// A zero factor removes the others, so that a slider at 0 switches its term off altogether.
fn fold_product(mut constant: f64, factors: Vec<Factor>) -> Expr {
    let mut rest = Vec::new();
    let mut multiply = |factor: Factor| match factor.expr {
        Expr::Number(value) => constant = factor.apply(constant, value),
        _ => rest.push(factor),
    };
    for factor in factors {
        match factor.expr {
            Expr::Product(inner) => {
                for mut part in inner {
                    part.divides ^= factor.divides;
                    multiply(part);
                }
            }
            _ => multiply(factor),
        }
    }
    if constant == 0.0 {
        return Expr::Number(0.0);
    }
    if constant != 1.0 {
        rest.insert(0, Factor::times(Expr::Number(constant)));
    }
    Expr::product(rest)
}
