//! The rows of `table(a, …)`: an abscissa and a value each, joined by straight lines.

use crate::ast::Expr;
use crate::number::write_number;

/// The value at `at` between `rows`, whose entries `value` reads. It is constant beyond the ends,
/// and at a jump it is that of the later row, as for `step`.
pub(crate) fn interpolate<T>(rows: &[[T; 2]], at: f64, value: impl Fn(&T) -> f64) -> f64 {
    let passed = rows.partition_point(|row| value(&row[0]) <= at);
    let row = |index: usize| rows[index].each_ref().map(&value);
    let [start, first] = row(passed.saturating_sub(1));
    let [end, last] = row(passed.min(rows.len() - 1));
    if at.is_nan() || start.is_nan() || end.is_nan() {
        f64::NAN
    } else if start == end {
        first
    } else {
        first + (last - first) * ((at - start) / (end - start))
    }
}

/// The index of the first row that is out of order or not finite, and what is wrong with it.
/// Entries for which `value` has no number are passed over.
pub(crate) fn fault(
    rows: &[[Expr; 2]],
    value: impl Fn(&Expr) -> Option<f64>,
) -> Option<(usize, String)> {
    let mut previous = f64::NEG_INFINITY;
    for (index, row) in rows.iter().enumerate() {
        let (number, entries) = (index + 1, row.each_ref().map(&value));
        if entries.iter().flatten().any(|entry| !entry.is_finite()) {
            return Some((index, format!("row {number} of the table is not finite")));
        }
        let abscissa = entries[0].unwrap_or(previous);
        if abscissa < previous {
            let message = format!(
                "the rows of a table must be in rising order, but row {number} is at {} and an \
                 earlier one at {}",
                write_number(abscissa),
                write_number(previous)
            );
            return Some((index, message));
        }
        previous = abscissa;
    }
    None
}
