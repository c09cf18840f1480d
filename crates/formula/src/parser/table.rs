//! The arguments of `table`.

use std::ops::Range;

use super::{Parsed, Parser};
use crate::ast::Expr;
use crate::error::{Error, ErrorKind, excerpt};
use crate::table::fault;

impl Parser<'_> {
    /// Checks the call that was just read from `start` on. Token `commas[i]` stands before entry i.
    pub(super) fn check_table(
        &self,
        entries: &[Expr],
        start: usize,
        commas: &[usize],
    ) -> Parsed<()> {
        let refuse = |kind, span, message: &str| Err(Error::new(kind, span, message).into());
        let span = |entries: Range<usize>| {
            let after = commas.get(entries.end).copied().unwrap_or(self.next - 1);
            self.tokens[commas[entries.start] + 1].span.start..self.tokens[after - 1].span.end
        };
        let (rows, unpaired) = entries.as_chunks();
        if rows.is_empty() || !unpaired.is_empty() {
            let message = format!(
                "table takes a variable and then pairs of numbers, as in table(t, 0,20, 60,85.5), \
                 with a point for decimals; here the count of numbers is {}",
                entries.len()
            );
            return refuse(ErrorKind::Arguments, start..self.end(), &message);
        }
        if let Some(span) = self.misleading_comma(commas) {
            let message = format!(
                "in a table every comma separates, so {} is two numbers; write decimals with a \
                 point, and put a space after each row",
                excerpt(&self.text[span.clone()])
            );
            return refuse(ErrorKind::DecimalComma, span, &message);
        }
        let varies = |node: &Expr| matches!(node, Expr::Var(_) | Expr::Unknown);
        if let Some(index) = entries.iter().position(|entry| entry.any(varies)) {
            let message = "only the first argument of a table may vary; its rows hold numbers \
                           and parameters";
            return refuse(ErrorKind::Table, span(index..index + 1), message);
        }
        match fault(rows, Expr::constant) {
            Some((row, message)) => refuse(ErrorKind::Table, span(2 * row..2 * row + 2), &message),
            None => Ok(()),
        }
    }

    /// Two rows that are joined like `1,5` in a table whose spaces suggest other pairs, as those
    /// of `table(t, 0, 1,5, 10, 20,5)` do.
    fn misleading_comma(&self, commas: &[usize]) -> Option<Range<usize>> {
        let is_spaced =
            |&comma: &usize| self.tokens[comma].span.end < self.tokens[comma + 1].span.start;
        let mut within_rows = commas.iter().skip(1).step_by(2);
        let mut between_rows = commas.iter().skip(2).step_by(2);
        within_rows.find(|comma| is_spaced(comma))?;
        Some(
            between_rows
                .find_map(|&comma| self.decimal_comma(comma))?
                .span,
        )
    }
}
