//! The kinds of value that a key can have: how each is read, and its range.

use pgd_formula::write_number;

use super::json::Json;
use super::keys::PLANE;
use super::value::{choice, count, expected, flag, interval, list, number, text, whole};
use super::{Document, Error, VERSION};

const MAX_TITLE_LENGTH: usize = 200;

/// Lengths, times and α lie in this range, so that the products of
/// their powers in the energy stay within double precision.
const SCALES: std::ops::RangeInclusive<f64> = 1e-30..=1e30;

pub(super) const AXES: [&str; 2] = ["x", "y"];

pub(super) enum Kind {
    /// The format's version.
    Version,
    /// A name for people.
    Title,
    /// The section of [`Document::parameters`], whose names are the user's.
    Parameters,
    Formula,
    FormulaPerAxis,
    /// One formula for all axes, or a list with one for each.
    FormulaOrPerAxis,
    /// A list of some of the axes.
    Axes,
    Interval,
    /// A number in [`SCALES`].
    Scale,
    /// A number above 0 and at most 1.
    Tolerance,
    /// A whole number, with its least and its most.
    Count(usize, fn(&Document) -> usize),
    /// Any whole number of 64 bits.
    Seed,
    Flag,
    /// One of these names.
    Choice(Vec<&'static str>),
}

impl Kind {
    /// The names of the items of a list, by which each can be set alone.
    pub fn parts(&self) -> &'static [&'static str] {
        match self {
            Self::Interval => &["min", "max"],
            Self::FormulaPerAxis | Self::FormulaOrPerAxis => &AXES,
            _ => &[],
        }
    }

    /// A value from a file or from typed text, in the form in which it is kept and written.
    pub fn read(&self, field: &str, value: &Json, dimension: usize) -> Result<Json, Error> {
        Ok(match self {
            Self::Version => match whole(field, value)? {
                VERSION => Json::Whole(VERSION),
                0 => return Err(Error::invalid(field, "the first version is 1")),
                later => return Err(Error::Version(later)),
            },
            Self::Title | Self::Formula => Json::Text(text(field, value)?),
            Self::Parameters => return Err(expected(field, "an object of names", value)),
            Self::FormulaPerAxis => {
                let items = list(value);
                check_axes(field, items.len(), dimension)?;
                let items = items.iter().map(|item| self.read_part(field, item));
                Json::List(items.collect::<Result<_, _>>()?)
            }
            Self::FormulaOrPerAxis => match value {
                Json::List(items) if dimension == 1 && items.len() == 1 => {
                    self.read_part(field, &items[0])?
                }
                Json::List(_) => Self::FormulaPerAxis.read(field, value, dimension)?,
                _ => self.read_part(field, value)?,
            },
            Self::Axes => axes(field, value, dimension)?,
            Self::Interval => interval(field, value)?.into(),
            Self::Scale | Self::Tolerance => number(field, value)?.into(),
            Self::Count(..) => count(field, value)?.into(),
            Self::Seed => Json::Whole(whole(field, value)?),
            Self::Flag => Json::Bool(flag(field, value)?),
            Self::Choice(names) => names[choice(field, value, names)?].into(),
        })
    }

    /// Reads one of [`Self::parts`].
    pub fn read_part(&self, field: &str, value: &Json) -> Result<Json, Error> {
        match self {
            Self::Interval => number(field, value).map(Json::Number),
            _ => text(field, value).map(Json::Text),
        }
    }

    /// Checks the range of the value that `document` has at `field`, if it has one.
    pub fn check(&self, field: &str, document: &Document) -> Result<(), Error> {
        match self {
            Self::Title if document.title().chars().count() > MAX_TITLE_LENGTH => {
                let message = format!("a title has at most {MAX_TITLE_LENGTH} characters");
                Err(Error::invalid(field, message))
            }
            Self::Parameters => super::parameter::check_all(&document.parameters),
            Self::Interval if let Some(ends) = document.interval(field) => {
                check_interval(field, ends)
            }
            Self::Scale if let Some(value) = document.number(field) => {
                check_scale(field, "it", value)
            }
            Self::Tolerance if let Some(value) = document.number(field) => {
                check_tolerance(field, value)
            }
            Self::Count(least, most) if let Some(count) = document.count(field) => {
                within(field, count, *least, most(document))
            }
            _ => Ok(()),
        }
    }
}

/// The axes that `value` names, in their order; null for none.
fn axes(field: &str, value: &Json, dimension: usize) -> Result<Json, Error> {
    let mut named = [false; 2];
    for item in list(value) {
        let bare = item.text().map(|name| name.trim_matches(['[', ']']).into());
        named[choice(field, &bare.unwrap_or(item), &AXES)?] = true;
    }
    if named[1] && dimension == 1 {
        return Err(Error::invalid(
            field,
            format!("there is no y: {}", PLANE.otherwise),
        ));
    }
    let names = AXES.into_iter().zip(named).filter(|axis| axis.1);
    let names: Vec<Json> = names.map(|axis| axis.0.into()).collect();
    Ok((!names.is_empty()).then_some(Json::List(names)).into())
}

/// Checks that a list has an entry for each axis.
pub(crate) fn check_axes(field: &str, count: usize, dimension: usize) -> Result<(), Error> {
    let needed = [
        "one entry in one dimension",
        "two entries in two dimensions",
    ][dimension - 1];
    if count == dimension {
        return Ok(());
    }
    Err(Error::invalid(
        field,
        format!("it has {needed}, not {count}"),
    ))
}

fn within(field: &str, count: usize, least: usize, most: usize) -> Result<(), Error> {
    if (least..=most).contains(&count) {
        return Ok(());
    }
    let limit = if count < least {
        format!("at least {least}")
    } else {
        format!("at most {most}")
    };
    Err(Error::invalid(
        field,
        format!("it must be {limit}, not {count}"),
    ))
}

fn check_interval(field: &str, [start, end]: [f64; 2]) -> Result<(), Error> {
    if start >= end {
        let (start, end) = (write_number(start), write_number(end));
        let message = format!("the interval must run upward, not from {start} to {end}");
        return Err(Error::invalid(field, message));
    }
    check_scale(field, "its length", end - start)
}

fn check_scale(field: &str, subject: &str, value: f64) -> Result<(), Error> {
    if SCALES.contains(&value) {
        return Ok(());
    }
    let needed = if value > 0.0 {
        "between 1e-30 and 1e30"
    } else {
        "positive"
    };
    let message = format!("{subject} must be {needed}, not {}", write_number(value));
    Err(Error::invalid(field, message))
}

fn check_tolerance(field: &str, value: f64) -> Result<(), Error> {
    if value > 0.0 && value <= 1.0 {
        return Ok(());
    }
    let message = format!(
        "it must be above 0 and at most 1, not {}",
        write_number(value)
    );
    Err(Error::invalid(field, message))
}
