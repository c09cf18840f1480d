//! Where the figures of a study depart from the published ones.

use super::{column, list, own_rows, rough};
use crate::engine::reports::published::{self, ORDERS, Published};
use crate::engine::reports::{Kind, NORMS, percent};
use crate::engine::results::{Results, Table};
use crate::engine::text::number;

/// A figure agrees if it is within this share of the published one, which is often given to one digit.
const AGREEMENT: f64 = 0.15;

/// One quantity, as computed and as published. Only the published entries count.
struct Quantity {
    name: String,
    figures: Vec<(f64, String)>,
}

impl Quantity {
    fn new(name: &str, own: &[f64], published: &[&str]) -> Self {
        let pairs = own.iter().zip(published);
        let quoted = pairs.filter(|(_, text)| !text.is_empty());
        Quantity {
            name: name.to_owned(),
            figures: quoted.map(|(&own, &text)| (own, text.to_owned())).collect(),
        }
    }

    /// Both sets of figures in words, unless they agree.
    fn departure(&self) -> Option<String> {
        let agrees = |(own, text): &(f64, String)| {
            let slack = 1.0 + AGREEMENT;
            published::range(text)
                .is_some_and(|[low, high]| (low / slack..=high * slack).contains(own))
        };
        if self.figures.iter().all(agrees) {
            return None;
        }
        let write = |own: f64| match own {
            10.0.. => number(own.round()),
            _ => rough(own),
        };
        let own: Vec<String> = self.figures.iter().map(|(own, _)| write(*own)).collect();
        let mut quoted: Vec<String> = self.figures.iter().map(|pair| pair.1.clone()).collect();
        if quoted.iter().all(|text| *text == quoted[0]) {
            quoted.truncate(1);
        }
        let [own, quoted] = [own, quoted].map(|figures| figures.join(" / "));
        Some(format!("{} ({own} here, {quoted} there)", self.name))
    }
}

/// One or two sentences, unless the paper has no figures for this study.
pub fn departures(kind: Kind, results: &Results, case: &Published) -> Option<String> {
    let table = results.tables.first()?;
    let of = |name, index, published: [&str; 3]| {
        Some(Quantity::new(name, &column(table, index)?, &published))
    };
    let (quantities, reason) = match kind {
        Kind::Methods => (
            vec![
                of("the ranks", 0, case.ranks)?,
                of("the sweeps", 1, case.sweeps)?,
                of("rᵢ", 3, case.residuals)?,
            ],
            case.on_counts,
        ),
        Kind::Cost => (
            vec![
                of("the ranks", 2, case.ranks)?,
                of("the sweeps", 4, case.sweeps)?,
                of("the times over Method 1's", 1, case.times)?,
                of("the space solves per 100 steps", 5, case.solves)?,
            ],
            case.on_counts,
        ),
        Kind::Errors => (errors(table, case), ""),
        Kind::Convergence => (orders(table), case.on_orders),
        Kind::Rank | Kind::Stability => return None,
    };
    if quantities
        .iter()
        .all(|quantity| quantity.figures.is_empty())
    {
        return None;
    }
    let departures: Vec<String> = quantities.iter().filter_map(Quantity::departure).collect();
    let limit = percent(AGREEMENT);
    if departures.is_empty() {
        return Some(format!("The paper's figures agree with these to {limit}."));
    }
    let text = format!(
        "This run differs from the paper by over {limit} in {}. {reason}",
        list(departures)
    );
    Some(text.trim_end().to_owned())
}

fn errors(table: &Table, case: &Published) -> Vec<Quantity> {
    let quantity = |norm: usize| {
        let (name, quoted) = (NORMS[norm].1, case.errors.1[norm]);
        let own: Vec<f64> = own_rows(table)
            .filter_map(|row| row.cells[norm].value)
            .collect();
        match (&own[..], quoted.split_once(" ×")) {
            ([second, third], Some((factor, _))) => {
                let name = format!("Method 3's difference over Method 2's in {name}");
                Quantity::new(&name, &[third / second], &[factor])
            }
            ([_, _], None) => {
                Quantity::new(&format!("the differences in {name}"), &own, &[quoted; 2])
            }
            // The last three rows are against the interpolant.
            _ => {
                let name = format!("the errors against the interpolant in {name}");
                Quantity::new(&name, &own[own.len().saturating_sub(3)..], &[quoted; 3])
            }
        }
    };
    (0..NORMS.len()).map(quantity).collect()
}

fn orders(table: &Table) -> Vec<Quantity> {
    let quantity = |(index, &order): (usize, &f64)| {
        let own = own_rows(table).filter_map(|row| row.cells[index].value);
        Quantity {
            name: format!("the order of {}", table.columns[index + 1]),
            figures: own.map(|own| (own, number(order))).collect(),
        }
    };
    ORDERS
        .as_flattened()
        .iter()
        .enumerate()
        .map(quantity)
        .collect()
}
