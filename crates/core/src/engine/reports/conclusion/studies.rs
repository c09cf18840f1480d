//! What each of the six studies shows. `None` stands for a run that measured nothing.

use super::{column, list, modes, own_rows, rough};
use crate::engine::reports::published::ORDERS;
use crate::engine::reports::{METHOD_NAMES, RESOLUTION, percent};
use crate::engine::results::{Point, Results, Series};
use crate::engine::text::number;

/// Figures within this factor count as the same: a change of seed moves them as much.
const ALIKE: f64 = 1.1;

/// A fitted order this near to the expected one confirms it, as in the tests of the orders.
const ORDER_SLACK: f64 = 0.15;

/// A method is unstable where it has this many times the error of Method 1, which never is.
const UNSTABLE: f64 = 2.0;

/// Names the method with the largest of three values beside that with the least, unless they are
/// alike.
fn contrast(values: &[f64], most: &str, write: fn(f64) -> String) -> Option<String> {
    let by_value = |a: &usize, b: &usize| values[*a].total_cmp(&values[*b]);
    let high = (0..values.len()).max_by(by_value)?;
    let low = (0..values.len()).min_by(by_value)?;
    (values[high] > ALIKE * values[low]).then(|| {
        format!(
            "{} {most} ({}, against {} for {})",
            METHOD_NAMES[high],
            write(values[high]),
            write(values[low]),
            METHOD_NAMES[low]
        )
    })
}

/// A reservation to end a sentence with, if any run in the first figure hit its cap.
fn reservation(results: &Results) -> &'static str {
    let mut points = (results.figures[0].series.iter()).flat_map(|series| &series.points);
    match points.any(|point| point.capped) {
        true => "; but the rank cap cut at least one run short",
        false => "",
    }
}

pub fn methods(results: &Results) -> Option<String> {
    let table = &results.tables[0];
    let sweeps = contrast(&column(table, 1)?, "takes the most sweeps", number);
    let residuals = contrast(&column(table, 3)?, "leaves the largest rᵢ", rough);
    Some(format!(
        "Methods 1, 2 and 3 end at ranks {}: {}, and {}{}.",
        list(column(table, 0)?.into_iter().map(number)),
        sweeps.unwrap_or("they take about equally many sweeps".into()),
        residuals.unwrap_or("all leave about the same rᵢ".into()),
        reservation(results)
    ))
}

pub fn errors(results: &Results) -> Option<String> {
    let series = &results.figures[0].series;
    let shown = match &series[..] {
        [second, third] => between_methods([second.points.last()?.y, third.points.last()?.y]),
        _ => against_exact(&series[0], "the exact solution").or_else(|| {
            against_exact(
                &series[METHOD_NAMES.len()],
                "the exact solution's interpolant",
            )
        })?,
    };
    Some(format!("{shown}{}.", reservation(results)))
}

fn between_methods(differences: [f64; 2]) -> String {
    // From here on, a difference shows in a plot.
    const VISIBLE: f64 = 0.01;
    let verdict = match differences.iter().all(|&difference| difference < VISIBLE) {
        true => "hardly changes",
        false => "visibly changes",
    };
    format!(
        "Methods 2 and 3 end {} away from Method 1, relatively and in L²(H¹), so the choice of method {verdict} the result",
        list(differences.map(rough))
    )
}

fn against_exact(series: &Series, reference: &str) -> Option<String> {
    let last = series.points.last()?;
    let is_level = |point: &&Point| point.y <= ALIKE * last.y && last.y <= ALIKE * point.y;
    let level_from = series.points.iter().rev().take_while(is_level).last()?;
    let course = match series.points.len() {
        1 => String::new(),
        _ if level_from == last => ", which its last step still changed".to_owned(),
        _ => format!(
            ", and is within a tenth of that from rank {} on, so the later modes gain next to nothing",
            level_from.x
        ),
    };
    Some(format!(
        "Against {reference}, Method 1 ends at rank {} with a relative error of {} in L²(H¹){course}",
        last.x,
        rough(last.y)
    ))
}

pub fn convergence(results: &Results) -> Option<String> {
    let table = &results.tables[0];
    let row = own_rows(table).next()?;
    let [mut met, mut below, mut above, mut masked] = [const { Vec::new() }; 4];
    let columns = table.columns[1..].iter().zip(ORDERS.as_flattened());
    for (cell, (name, expected)) in row.cells.iter().zip(columns) {
        let beside = format!("{name} ({}, not {expected})", cell.text);
        match cell.value.map(|order| order - expected) {
            None => masked.push(name.clone()),
            Some(gap) if gap < -ORDER_SLACK => below.push(beside),
            Some(gap) if gap > ORDER_SLACK => above.push(beside),
            Some(_) => met.push(format!("{name} ({})", cell.text)),
        }
    }
    if masked.len() == row.cells.len() {
        return Some(format!(
            "These meshes show no order for {}: too few of its errors stand clear of what refining one mesh cannot remove.",
            row.label
        ));
    }
    let groups = [
        ("has the order of a smooth solution in", met),
        (
            "converges more slowly than a smooth solution would in",
            below,
        ),
        ("converges faster than expected in", above),
        ("shows no order, as other errors mask it, in", masked),
    ];
    let clauses = (groups.into_iter().filter(|(_, names)| !names.is_empty()))
        .map(|(verdict, names)| format!("{verdict} {}", list(names)));
    let clauses: Vec<String> = clauses.collect();
    Some(format!("{} {}.", row.label, clauses.join("; it ")))
}

pub fn cost(results: &Results) -> Option<String> {
    let table = &results.tables[0];
    let share = column(table, 5)?[0] / 100.0;
    let solves = match share {
        0.0 => "no system in space at all".to_owned(),
        ..1.0 => format!(
            "{} as many systems in space as time stepping",
            percent(share)
        ),
        _ => format!(
            "{} times as many systems in space as time stepping",
            rough(share)
        ),
    };
    let seconds = |value| format!("{} s", rough(value));
    Some(format!(
        "In the median, Method 1 solves {solves}, and {}{}.",
        contrast(&column(table, 0)?, "takes longest", seconds)
            .unwrap_or("the three methods take about equally long".into()),
        reservation(results)
    ))
}

pub fn rank(results: &Results) -> Option<String> {
    let figure = &results.figures[0];
    let (best, strategies) = figure.series.split_last()?;
    let place = |point: &Point| format!("{} = {}", figure.x.label, number(point.x));
    let least = |point: &Point| {
        let bound = if point.capped { "at least " } else { "" };
        format!("{bound}{} at {}", point.y, place(point))
    };
    let (first, last) = (best.points.first()?, best.points.last()?);
    let peak = best.points.iter().max_by(|a, b| a.y.total_cmp(&b.y))?;
    let mut landmarks = vec![first, last];
    if peak.y > first.y.max(last.y) {
        landmarks.insert(1, peak);
    }
    landmarks.dedup();

    let waste = |series: &Series| {
        let name = &series.label;
        if let Some(short) = series.points.iter().find(|point| point.capped) {
            let (place, spent) = (place(short), modes(short.y));
            return Some(format!("{name} first falls short at {place}, with {spent}"));
        }
        let excesses = series.points.iter().filter_map(|point| {
            let best = best.points.iter().find(|best| best.x == point.x)?;
            Some((point.y - best.y, point))
        });
        Some(match excesses.max_by(|a, b| a.0.total_cmp(&b.0))? {
            (..=0.0, _) => format!("{name} needs no more"),
            (excess, point) => {
                format!("{name} needs up to {excess} more, at {}", place(point))
            }
        })
    };
    let mut clauses = vec![format!(
        "The solution itself needs a rank of {}",
        list(landmarks.into_iter().map(least))
    )];
    clauses.extend(strategies.iter().filter_map(waste));
    Some(clauses.join("; ") + ".")
}

pub fn stability(results: &Results) -> Option<String> {
    let [first, second, refined] = &results.figures[0].series[..] else {
        return None;
    };
    let onset = |series: &Series| {
        let is_unstable = |point: &&Point| {
            let stable = first.points.iter().find(|stable| stable.x == point.x);
            point.y > RESOLUTION && stable.is_some_and(|stable| point.y > UNSTABLE * stable.y)
        };
        series.points.iter().find(is_unstable).map(|point| point.x)
    };
    let longest = rough(first.points.last()?.x);
    Some(match (onset(second), onset(refined)) {
        (None, _) => format!(
            "Up to a CFL number of {longest}, Method 2's error in L²(H¹) is negligible or within twice that of Method 1, so this data shows no instability."
        ),
        (Some(cfl), refined) => format!(
            "Method 2's error in L²(H¹) first exceeds twice that of Method 1 at a CFL number of {}; with the finer test mesh it {}.",
            rough(cfl),
            match refined {
                Some(cfl) => format!("does so at {}", rough(cfl)),
                None => format!("never does, up to {longest}"),
            }
        ),
    })
}
