//! Lines → cells.

use super::{Line, Row};
use crate::error::{Error, ErrorKind};
use crate::number::is_invisible;

/// What stands between two columns.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    Tab,
    Semicolon,
    Spaces,
    /// As in `0,5, 20,3`, where the other commas are decimal.
    CommaAndSpace,
    Comma,
}

impl Separator {
    /// A tab or a semicolon is never part of a number. Of the others, the one that cuts the most
    /// lines in two is taken.
    pub fn of(lines: &[Line]) -> Separator {
        let has = |mark| lines.iter().any(|line| line.text.trim().contains(mark));
        let pairs = |separator: &Separator| {
            let is_pair = |line: &&Line| {
                let cells: Vec<_> = separator.filled(line.text).collect();
                cells.len() == 2 && cells.iter().all(|cell| cell.1.trim_matches(',') == cell.1)
            };
            lines.iter().filter(is_pair).count()
        };
        let is_cut = |separator: &Separator| separator.filled(lines[0].text).count() > 1;
        if has(';') {
            return Self::Semicolon;
        }
        if has('\t') {
            return Self::Tab;
        }
        // The last of equals wins.
        [Self::Comma, Self::CommaAndSpace, Self::Spaces]
            .into_iter()
            .max_by_key(|separator| (pairs(separator), is_cut(separator)))
            .unwrap_or(Self::Comma)
    }

    /// The cells of a line that are not empty, without their quotes, each with its column.
    pub fn filled(self, line: &str) -> impl Iterator<Item = (usize, &str)> {
        let mark = match self {
            Self::Tab => "\t",
            Self::Semicolon => ";",
            Self::Spaces => " ",
            Self::CommaAndSpace => ", ",
            Self::Comma => ",",
        };
        let (mut cells, mut start, mut quoted) = (Vec::new(), 0, false);
        for (at, character) in line.char_indices() {
            quoted ^= character == '"';
            if !quoted && line[at..].starts_with(mark) {
                cells.push(&line[start..at]);
                start = at + mark.len();
            }
        }
        cells.push(&line[start..]);
        let is_padding = |c: char| c.is_whitespace() || is_invisible(c) || c == '"';
        let cells = cells
            .into_iter()
            .map(move |cell| cell.trim_matches(is_padding));
        cells.enumerate().filter(|cell| !cell.1.is_empty())
    }

    /// The two cells of each line.
    pub fn rows<'a>(self, lines: &'a [Line]) -> Result<Vec<Row<'a>>, Error> {
        let mut first_columns = None;
        let row = |line: &'a Line| {
            let cells: Vec<_> = self.filled(line.text).collect();
            let [(left, abscissa), (right, value)] = cells[..] else {
                let fault = match cells.len() {
                    ..=1 => "has one cell, and a table needs two columns".to_owned(),
                    count => format!("has {count} cells, and a table needs two columns"),
                };
                return Err(line.error(ErrorKind::Table, &fault));
            };
            let columns = [left, right];
            if self != Self::Spaces && columns != *first_columns.get_or_insert(columns) {
                let fault = "fills other columns than the first row does";
                return Err(line.error(ErrorKind::Table, fault));
            }
            Ok((line, [abscissa, value]))
        };
        lines.iter().map(row).collect()
    }

    /// Whether the numbers may be formatted for people, with their thousands marked. Elsewhere a
    /// lone point is a decimal point, as it is in a formula.
    pub fn is_from_spreadsheet(self, rows: &[Row]) -> bool {
        let mut cells = rows.iter().flat_map(|row| row.1);
        matches!(self, Self::Tab | Self::Semicolon) || cells.any(|cell| cell.contains(','))
    }
}
