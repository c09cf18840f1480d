//! The numerics of the six studies: the paper's experiments and rank against a parameter, on any
//! problem. Each hands its numbers to a `found` callback as it goes; `reports` words and plots them.

pub(crate) mod convergence;
pub(crate) mod cost;
pub(crate) mod errors;
pub(crate) mod methods;
pub(crate) mod rank;
pub(crate) mod stability;

use crate::engine::problem::{Method, Problem};

/// The same problem, to be solved by `method`.
pub(crate) fn with_method(problem: &Problem, method: Method) -> Problem {
    let mut problem = problem.clone();
    problem.settings.method = method;
    problem
}
