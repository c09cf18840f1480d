//! Cells → numbers. All the cells of one paste share their decimal mark.

use super::Row;
use super::cells::Separator;
use crate::error::{Error, ErrorKind, excerpt};
use crate::number::{is_minus, may_group_thousands, read_number};

/// The decimal mark. The other of the two may then separate thousands.
#[derive(Clone, Copy)]
pub(super) enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    pub fn rows(self, rows: &[Row], separator: Separator) -> Result<Vec<[f64; 2]>, Error> {
        let row = |&(line, cells): &Row| {
            let number = |cell| {
                self.read(cell, separator).ok_or_else(|| {
                    let reason = if Self::reads_either(cell, separator) {
                        "whose decimal mark differs from that of the other numbers"
                    } else {
                        "which is not a plain number"
                    };
                    line.error(
                        ErrorKind::Table,
                        &format!("has {}, {reason}", excerpt(cell)),
                    )
                })
            };
            Ok([number(cells[0])?, number(cells[1])?])
        };
        rows.iter().map(row).collect()
    }

    pub fn reads_either(cell: &str, separator: Separator) -> bool {
        let reads = |decimal: Decimal| decimal.read(cell, separator).is_some();
        reads(Self::Point) || reads(Self::Comma)
    }

    fn read(self, cell: &str, separator: Separator) -> Option<f64> {
        let (mark, other) = match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        };
        let unsigned = cell.trim_start_matches(|c| c == '+' || is_minus(c));
        let sign = &cell[..cell.len() - unsigned.len()];
        let (whole, rest) = unsigned.split_at(unsigned.find(mark).unwrap_or(unsigned.len()));
        let groups: Vec<&str> = whole
            .split(|c: char| c == other || c.is_whitespace() || "'’".contains(c))
            .collect();
        let is_grouped = (groups[1..].iter()).all(|group| may_group_thousands(groups[0], group));
        // The 05 of 20,05 and the 000 of 1 000 are the tail of a number that was cut in two.
        let is_tail = matches!(separator, Separator::Comma | Separator::Spaces)
            && matches!(whole.as_bytes(), [b'0', b'0'..=b'9', ..]);
        if !is_grouped || is_tail || rest.contains(other) {
            return None;
        }
        read_number(&[sign, &groups.concat(), &rest.replace(mark, ".")].concat()).ok()
    }
}
