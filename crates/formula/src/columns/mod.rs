//! Two columns from a spreadsheet or a text file → the text of a `table`.

mod cells;
mod numbers;

use std::ops::Range;

use crate::Formula;
use crate::ast::Var;
use crate::error::{Error, ErrorKind, Suggestion, excerpt};
use crate::number::{is_invisible, is_minus, write_number};
use cells::Separator;
use numbers::Decimal;

/// A line of the pasted text that is not blank.
struct Line<'a> {
    /// Counted from 1.
    number: usize,
    span: Range<usize>,
    text: &'a str,
}

/// A line with its two cells.
type Row<'a> = (&'a Line<'a>, [&'a str; 2]);

/// The formula that interpolates two pasted columns, or `None` if `text` is not columns of data.
///
/// The first column is `default`, unless a header names it t, x or y. An error's span lies in
/// `text`, and its suggestions are whole formulas.
pub fn table_from_columns(text: &str, default: Var) -> Result<Option<String>, Error> {
    let lines = lines(text);
    let first = lines.iter().position(Line::starts_with_number);
    let (header, body) = lines.split_at(first.unwrap_or(lines.len()));
    let data = body.iter().filter(|line| line.is_data()).count();
    if data < 2 || 2 * data <= body.len() || lines.iter().any(Line::leaves_bracket_open) {
        return Ok(None);
    }
    match convert(header, body, default) {
        Err(_) if Formula::parse(text, &[]).is_ok() => Ok(None),
        result => result.map(Some),
    }
}

fn lines(text: &str) -> Vec<Line<'_>> {
    let is_filler = |c: char| c.is_whitespace() || is_invisible(c) || ",;\"\u{1a}".contains(c);
    let ending = if text.contains('\n') { '\n' } else { '\r' };
    let (mut lines, mut start) = (Vec::new(), 0);
    for (number, text) in (1..).zip(text.split(ending)) {
        let span = start..start + text.len();
        start = span.end + 1;
        if !text.chars().all(is_filler) {
            lines.push(Line { number, span, text });
        }
    }
    lines
}

impl Line<'_> {
    fn starts_with_number(&self) -> bool {
        let leads =
            |c: char| c.is_whitespace() || is_invisible(c) || is_minus(c) || "\"+.,;".contains(c);
        (self.text.trim_start_matches(leads)).starts_with(|c: char| c.is_ascii_digit())
    }

    /// Whether this is meant as a row of data, though perhaps with dates or units in it.
    fn is_data(&self) -> bool {
        let text = self.text.trim();
        let is_algebra = |c: char| (c.is_alphabetic() && !"eE".contains(c)) || "*^(<>".contains(c);
        let first_cell = text.split(',').next().unwrap_or(text);
        self.starts_with_number()
            && (text.contains(['\t', ';']) || !first_cell.contains(is_algebra))
    }

    /// As the first line of a `table(…)` that is typed over several lines does.
    fn leaves_bracket_open(&self) -> bool {
        self.text.matches(['(', '[']).count() > self.text.matches([')', ']']).count()
    }

    fn error(&self, kind: ErrorKind, fault: &str) -> Error {
        let message = format!("line {} of the pasted data {fault}", self.number);
        Error::new(kind, self.span.clone(), message)
    }
}

fn convert(header: &[Line], body: &[Line], default: Var) -> Result<String, Error> {
    let separator = Separator::of(body);
    let rows = separator.rows(body)?;
    let var = variable(header, separator)?.unwrap_or(default);
    let readings = [Decimal::Point, Decimal::Comma].map(|decimal| decimal.rows(&rows, separator));
    match readings {
        [Ok(point), Ok(comma)] if point != comma && separator.is_from_spreadsheet(&rows) => {
            choose(var, &rows, [point, comma])
        }
        [Ok(numbers), _] | [_, Ok(numbers)] => write(var, &rows, numbers),
        // The reading that got further is the likelier, so its fault is the one to name.
        [Err(point), Err(comma)] => Err(std::cmp::max_by_key(comma, point, |e| e.span.start)),
    }
}

/// The coordinate that the header gives to the first column, if it gives one.
fn variable(header: &[Line], separator: Separator) -> Result<Option<Var>, Error> {
    for (above, line) in header.iter().rev().enumerate() {
        // Spaces part a name from its unit, and from the # of a comment.
        let is_name = |cell: &&str| *cell != "#" && !cell.starts_with(['(', '[']);
        let names: Vec<&str> = separator
            .filled(line.text)
            .map(|cell| cell.1)
            .filter(is_name)
            .collect();
        let is_number = |cell| Decimal::reads_either(cell, separator);
        let fault = match names[..] {
            [_] if above == 0 && separator == Separator::Comma && !line.text.contains(' ') => {
                "names one column, so the commas below may be decimal; copy two columns"
            }
            [] | [_] => continue,
            [_, second] if above == 0 && is_number(second) => {
                "is neither a header nor a row of two numbers"
            }
            [first, second, ..] => match [first, second].map(first_word) {
                ["x" | "X", _] => return Ok(Some(Var::X)),
                ["y" | "Y", _] => return Ok(Some(Var::Y)),
                [first, _] if is_time(first) => return Ok(Some(Var::T)),
                [_, second] if is_time(second) => "has the time second; swap the two columns",
                [
                    "T" | "u" | "temp" | "Temp" | "temperature" | "Temperature",
                    _,
                ] if above == 0 => {
                    "names the first column like the unknown, but a table runs over t, x or y; \
                     give the column one of those names"
                }
                _ => continue,
            },
        };
        return Err(line.error(ErrorKind::Table, fault));
    }
    Ok(None)
}

/// A column's name without its unit: the `t` of `t (s)`, `t/s` and `# t_s`.
fn first_word(name: &str) -> &str {
    let mut words = name.split(|c: char| !c.is_alphanumeric());
    words.find(|word| !word.is_empty()).unwrap_or_default()
}

fn is_time(word: &str) -> bool {
    word == "t" || word.eq_ignore_ascii_case("time")
}

/// The error for numbers such as `1,250`, which offers each reading that makes a table.
fn choose(var: Var, rows: &[Row], readings: [Vec<[f64; 2]>; 2]) -> Result<String, Error> {
    let [point, comma] = readings.each_ref().map(|numbers| numbers.as_flattened());
    let place = (point.iter().zip(comma))
        .take_while(|(a, b)| a == b)
        .count();
    let (line, cells) = rows[place / 2];
    let labels = [point[place], comma[place]].map(write_number);
    let fault = format!(
        "has {}, which may mean {} or {}",
        excerpt(cells[place % 2]),
        labels[0],
        labels[1]
    );
    let mut error = line.error(ErrorKind::Ambiguous, &fault);
    for (label, numbers) in labels.into_iter().zip(readings) {
        let text = write(var, rows, numbers).ok();
        (error.suggestions).extend(text.map(|text| Suggestion { label, text }));
    }
    Err(error)
}

fn write(var: Var, rows: &[Row], mut numbers: Vec<[f64; 2]>) -> Result<String, Error> {
    let (first, last) = (numbers[0][0], numbers[numbers.len() - 1][0]);
    let steps = || numbers.windows(2).map(|pair| pair[1][0] - pair[0][0]);
    let falls = steps().find(|&step| step != 0.0) < Some(0.0);
    if let Some(before) = steps().position(|step| if falls { step > 0.0 } else { step < 0.0 }) {
        let fault = "is out of order; sort the rows by the first column";
        return Err(rows[before + 1].0.error(ErrorKind::Table, fault));
    }
    if first == last {
        let fault = "starts a first column that never changes";
        return Err(rows[0].0.error(ErrorKind::Table, fault));
    }
    if falls {
        numbers.reverse();
    }
    let pair = |row: &[f64; 2]| row.map(write_number).join(",");
    let pairs: Vec<String> = numbers.iter().map(pair).collect();
    let table = format!("table({}, {})", var.name(), pairs.join(", "));
    match Formula::parse(&table, &[]) {
        Ok(_) => Ok(table),
        Err(error) => Err(Error::new(
            error.kind,
            rows[0].0.span.clone(),
            error.message,
        )),
    }
}
