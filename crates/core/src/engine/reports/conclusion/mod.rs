//! The sentence that ends a report. It is read off the finished figures and tables, so it cannot
//! contradict them, and it says what they show, never what they usually do.

mod checks;
mod paper;
mod studies;

pub(super) use checks::{best_rank, comparison};

use super::Kind;
use super::published::Published;
use crate::engine::results::{Results, Row, Table};
use crate::engine::text::number;

/// What a finished study shows and, on one of the paper's cases, where it departs from the paper.
pub(super) fn study(kind: Kind, results: &Results, case: Option<&Published>) -> String {
    let shown = match kind {
        Kind::Methods => studies::methods(results),
        Kind::Errors => studies::errors(results),
        Kind::Convergence => studies::convergence(results),
        Kind::Cost => studies::cost(results),
        Kind::Rank => studies::rank(results),
        Kind::Stability => studies::stability(results),
    };
    let Some(shown) = shown else {
        return NOTHING.to_owned();
    };
    match case.and_then(|case| paper::departures(kind, results, case)) {
        Some(departures) => format!("{shown} {departures}"),
        None => shown,
    }
}

const NOTHING: &str = "This problem leaves nothing to measure, so no conclusion can be drawn.";

/// The rows that were computed, not quoted.
fn own_rows(table: &Table) -> impl Iterator<Item = &Row> {
    table.rows.iter().filter(|row| !row.published)
}

/// A column of those rows, if it is full of numbers.
fn column(table: &Table, index: usize) -> Option<Vec<f64>> {
    own_rows(table).map(|row| row.cells[index].value).collect()
}

/// `value` to two significant digits, which is all that a sentence can carry.
fn rough(value: f64) -> String {
    number(format!("{value:.1e}").parse().unwrap_or(value))
}

/// As in "a, b and c".
fn list(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// As in "1 mode" and "2 modes".
fn modes(count: f64) -> String {
    format!("{count} mode{}", if count == 1.0 { "" } else { "s" })
}
