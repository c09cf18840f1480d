//! The diffusion as the formula that was typed, times a factor in t that was chosen or drawn.
//!
//! The factor lives in the formula's text alone, so links, files and undo need nothing else.

use pgd_core::engine::problem::{Document, Error};
use pgd_formula::{Formula, Var, read_number, write_number};

use crate::controls::rounded;
use crate::controls::spelling::{is_product, last_bracket, unbracketed};

pub(super) const DIFFUSION: &str = "equation.diffusion";

/// As many as fit side by side on the plot. A longer table is measured data, and is left as it is.
pub(super) const MOST_POINTS: usize = 16;

/// Every shape swings by this much about 1, so the solution spreads about as far as before.
const SWING: f64 = 0.5;

/// A time, and the factor then.
pub(super) type Point = [f64; 2];

/// What the typed formula is multiplied by.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Factor {
    One,
    Wave { amplitude: f64, period: f64 },
    Table(Vec<Point>),
}

impl Factor {
    /// The shape with this value in the markup, fitted to the end time.
    pub fn shape(name: &str, end: f64) -> Self {
        let (low, high, middle) = (1.0 - SWING, 1.0 + SWING, tidy(end / 2.0));
        match name {
            "wave" => Self::Wave {
                amplitude: SWING,
                period: middle,
            },
            "switch" => Self::Table(vec![[0.0, low], [middle, low], [middle, high], [end, high]]),
            "ramp" => Self::Table(vec![[0.0, low], [end, high]]),
            _ => Self::One,
        }
    }

    /// The name of the shape that this is, for any end time; empty if it was drawn.
    pub fn name(&self) -> &'static str {
        match self {
            Self::One => "constant",
            Self::Wave { .. } => "wave",
            Self::Table(rows) => {
                let is_it = |name: &&str| Self::shape(name, rows[rows.len() - 1][0]) == *self;
                ["switch", "ramp"].into_iter().find(is_it).unwrap_or("")
            }
        }
    }

    fn text(&self) -> String {
        match self {
            Self::One => "1".to_owned(),
            Self::Wave { amplitude, period } => {
                let [amplitude, period] = [*amplitude, *period].map(write_number);
                format!("(1 + {amplitude}*sin(2*pi*t/{period}))")
            }
            Self::Table(rows) => {
                let row = |row: &Point| format!(", {}", row.map(write_number).join(","));
                format!("table(t{})", rows.iter().map(row).collect::<String>())
            }
        }
    }

    pub fn formula(&self) -> Formula {
        Formula::parse_in(&self.text(), &[Var::T], &[]).unwrap_or(Formula::from(1.0))
    }

    /// The rows of the table that this becomes once a point is moved, with one at 0 and one at
    /// `end`. `None` if they would be too many, or not all positive.
    pub fn points(&self, end: f64) -> Option<Vec<Point>> {
        let formula = self.formula();
        let at = |time: f64| [time, tidy(formula.eval(0.0, 0.0, time))];
        let mut points = match self {
            Self::Wave { period, .. } => (0..=MOST_POINTS)
                .map(|extreme| at(tidy(period * (0.25 + 0.5 * extreme as f64))))
                .take_while(|point| point[0] < end)
                .collect(),
            Self::Table(rows) if self.name() != "ramp" || rows[1][0] != end => rows.clone(),
            _ => [0.25, 0.5, 0.75].map(|share| at(tidy(share * end))).into(),
        };
        for time in [0.0, end] {
            let place = points.partition_point(|point| point[0] < time);
            if points.get(place).is_none_or(|point| point[0] != time) {
                points.insert(place, at(time));
            }
        }
        let is_positive = points.iter().all(|point| point[1] > 0.0);
        (is_positive && points.len() <= MOST_POINTS).then_some(points)
    }

    /// The factor that `text` ends with, and what comes before it.
    fn read_last(text: &str) -> Option<(&str, Self)> {
        let (head, inside) = last_bracket(text.trim())?;
        let positive = |text: &str| read_number(text).ok().filter(|number| *number > 0.0);
        if let Some(head) = head.trim_end().strip_suffix("table") {
            let (variable, entries) = inside.split_once(',')?;
            let entries: Vec<&str> = entries.split(',').collect();
            let (rows, []) = entries.as_chunks() else {
                return None;
            };
            let row = |[time, value]: &[&str; 2]| Some([read_number(time).ok()?, positive(value)?]);
            if variable.trim() != "t" || rows.len() > MOST_POINTS {
                return None;
            }
            return Some((
                head,
                Self::Table(rows.iter().map(row).collect::<Option<_>>()?),
            ));
        }
        let inside = inside.replace(' ', "");
        let numbers = inside.strip_prefix("1+")?.strip_suffix(')')?;
        let (amplitude, period) = numbers.split_once("*sin(2*pi*t/")?;
        let wave = Self::Wave {
            amplitude: positive(amplitude)?,
            period: positive(period)?,
        };
        Some((head, wave))
    }
}

/// To four digits, which is finer than the plot.
fn tidy(value: f64) -> f64 {
    rounded(value, 1e-3 * value.abs())
}

/// The typed formula and the factor of one diffusion.
pub(super) fn split(text: &str) -> (&str, Factor) {
    let parts = Factor::read_last(text).and_then(|(head, factor)| {
        let typed = head.trim_end().strip_suffix('*')?.trim();
        is_product(typed).then(|| (unbracketed(typed), factor))
    });
    parts.unwrap_or((text.trim(), Factor::One))
}

/// The factor of the diffusion, or of that along x.
pub(super) fn factor(file: &Document) -> Factor {
    split(file.texts(DIFFUSION)[0]).1
}

/// The diffusion, if it is nothing but a short table. Its rows are then dragged themselves.
pub(super) fn lone_table(file: &Document) -> Option<Factor> {
    match Factor::read_last(file.text(DIFFUSION)?)? {
        ("", table @ Factor::Table(_)) => Some(table),
        _ => None,
    }
}

/// What the points on the plot stand for.
pub(super) fn dragged(file: &Document) -> Factor {
    lone_table(file).unwrap_or_else(|| factor(file))
}

/// Whether a factor can be put on the diffusion as it now reads.
pub(super) fn is_open(file: &Document) -> bool {
    let reads = |text: &&str| file.parse(text).is_ok();
    file.parameter("table").is_none() && file.texts(DIFFUSION).iter().all(reads)
}

/// Multiplies each diffusion by `factor`, in place of the factor that it had.
pub(super) fn multiply(file: &mut Document, factor: &Factor) -> Result<(), Error> {
    let before = file.clone();
    let diffusions = before.formulas().into_iter();
    for (key, text) in diffusions.filter(|(key, _)| key.starts_with(DIFFUSION)) {
        let product = match split(text).0 {
            typed if *factor == Factor::One => typed.to_owned(),
            typed if is_product(typed) => format!("{typed}*{}", factor.text()),
            typed => format!("({typed})*{}", factor.text()),
        };
        file.set(&key, &product)?;
    }
    Ok(())
}

/// Puts the points that were dragged into the diffusion.
pub(super) fn draw(file: &mut Document, points: Vec<Point>) -> Result<(), Error> {
    let table = Factor::Table(points);
    match lone_table(file) {
        Some(_) => file.set(DIFFUSION, &table.text()),
        None => multiply(file, &table),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::controls::problem;

    fn plate(diffusion: &str) -> Document {
        problem(&[
            ("domain.y", "0,1"),
            ("parameters.Pe", "30"),
            (DIFFUSION, diffusion),
        ])
    }

    fn values(file: &Document, time: f64) -> Vec<f64> {
        let diffusion = file.check().unwrap().diffusion;
        diffusion.iter().map(|mu| mu.eval(0.3, 0.6, time)).collect()
    }

    #[test]
    fn each_shape_multiplies_the_typed_formula_and_replaces_the_last() {
        let typed = [
            "pi/Pe",
            "35/(440.5*7200)",
            "1 + x",
            "2^-x",
            "x < 0.5 ? 1 : 3",
            "1 + x*table(t, 0,1, 1,2)",
            "table(t, 0,1e-5, 60,2e-5)",
            "2*table(x, 0,1, 1,2)",
            "[1/Pe, 2 + y]",
        ];
        for (text, end) in typed
            .iter()
            .flat_map(|text| [1e-9, 1.0, 3.15e7, 1e3 / 7.0].map(|end| (text, end)))
        {
            let original = plate(text);
            let mut file = original.clone();
            for (name, factor) in [
                ("wave", 1.5),
                ("switch", 0.5),
                ("ramp", 0.625),
                ("constant", 1.0),
            ] {
                multiply(&mut file, &Factor::shape(name, end)).unwrap();
                assert_eq!(super::factor(&file).name(), name, "{text}");
                for (shaped, plain) in values(&file, end / 8.0)
                    .iter()
                    .zip(values(&original, end / 8.0))
                {
                    assert!((shaped / plain - factor).abs() < 1e-6, "{name} of {text}");
                }
            }
            assert_eq!(file, original);
        }
    }

    #[test]
    fn points_span_the_time_and_lie_on_the_shape() {
        let points = |name, end| Factor::shape(name, 8.0).points(end).unwrap();
        let wave = [
            [0.0, 1.0],
            [1.0, 1.5],
            [3.0, 0.5],
            [5.0, 1.5],
            [7.0, 0.5],
            [8.0, 1.0],
        ];
        assert_eq!(points("wave", 8.0), wave);
        assert_eq!(points("ramp", 8.0)[..2], [[0.0, 0.5], [2.0, 0.75]]);
        assert_eq!(points("ramp", 2.0), [[0.0, 0.5], [2.0, 0.75], [8.0, 1.5]]);
        assert_eq!(points("switch", 9.0)[3..], [[8.0, 1.5], [9.0, 1.5]]);
        assert_eq!(Factor::shape("wave", 8.0).points(1e9), None);
        assert_eq!(split("2*(1 + 3*sin(2*pi*t/1))").1.points(1.0), None);
    }

    #[test]
    fn drawing_keeps_the_typed_formula_unless_it_is_the_table() {
        for (typed, drawn) in [
            (
                "pi/Pe*(1 + 0.9 * sin(2*pi*t/0.1))",
                "pi/Pe*table(t, 0,1, 1,0.25)",
            ),
            ("1 + x", "(1 + x)*table(t, 0,1, 1,0.25)"),
            ("table(t, 0, 3, 1, 4)", "table(t, 0,1, 1,0.25)"),
        ] {
            let mut file = plate(typed);
            draw(&mut file, vec![[0.0, 1.0], [1.0, 0.25]]).unwrap();
            assert_eq!(file.text(DIFFUSION), Some(drawn));
            assert_eq!(dragged(&file).name(), "");
        }
    }
}
