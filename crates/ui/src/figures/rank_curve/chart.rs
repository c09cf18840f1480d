//! The rank curve as a chart, and in words at the slider's place.

use pgd_core::engine::problem::Parameter;
use pgd_core::engine::results::{self, Point};

use super::sweep::{Curve, Stage};
use crate::plot::{Chart, Dash, Marker, Scale, Series, number};

/// The rank axis is logarithmic once the strategy needs this many times the best possible rank,
/// whose growth would else lie flat along the bottom.
const LOGARITHMIC_FROM: f64 = 4.0;

/// The factor by which such an axis passes the ranks: room for the words beside the marker.
const HEADROOM: f64 = 1.6;

const LABEL_OF_BEST: &str = "best possible";

/// The chart, and the line that goes with it.
pub(super) fn describe(title: &str, curve: &Curve, parameter: &Parameter) -> (Chart, String) {
    let [low, high] = parameter.slider_range();
    let x = match parameter.log {
        true => Scale::log(&parameter.name),
        false => Scale::linear(&parameter.name),
    };
    let x = x.including(low).including(high);
    let note = match curve.stage {
        Stage::Done => "No rank to show",
        _ => "Computing…",
    };
    let mut chart = Chart::new(title, x, rank_scale(&curve.series)).note(note);
    if curve.series.is_empty() && curve.stage != Stage::Done {
        return (chart, "The fewest modes that reach this error.".to_owned());
    }
    let mut tags = Vec::new();
    let mut readings = Vec::new();
    let mut sentences = Vec::new();
    if let [strategy, best, missing] = &curve.series[..] {
        let labels = [strategy.label.as_str(), LABEL_OF_BEST];
        for (index, series) in [strategy, best].into_iter().enumerate() {
            let points = with_gaps(&series.points, &missing.points);
            let line = line(labels[index], &points).color(index);
            let line = match index {
                0 => line.marker(Marker::Circle),
                _ => line.dash(Dash::Dashed),
            };
            if curve.stage == Stage::Waiting {
                chart = chart.with(line.muted());
                continue;
            }
            chart = chart.with(line);
            let rank = rank_at(&chart, index, &points, parameter.value);
            readings.extend(rank.iter().map(|rank| format!("{} {rank}", labels[index])));
            tags.push(rank.unwrap_or_default().replace("= ", ""));
        }
    }
    tags.dedup();
    if !readings.is_empty() {
        let (name, value) = (&parameter.name, number(parameter.value));
        sentences.push(format!("At {name} = {value}: {}.", readings.join(", ")));
    }
    if curve.stage != Stage::Done {
        chart = chart.unfinished();
        sentences.push("Computing…".to_owned());
    }
    if let Some(note) = &curve.note {
        sentences.extend(curve.series.get(2).and_then(gaps_in_words));
        sentences.push(note.clone());
    }
    if sentences.is_empty() {
        sentences.push(format!("{} lies beyond its slider.", parameter.name));
    }
    (
        chart.sliding_cursor(parameter.value, tags),
        sentences.join(" "),
    )
}

fn rank_scale(series: &[results::Series]) -> Scale {
    let highest = |index: usize| {
        let points = series.get(index).map_or(&[][..], |series| &series.points);
        points.iter().map(|point| point.y).fold(1.0, f64::max)
    };
    match highest(0) >= LOGARITHMIC_FROM * highest(1) {
        true => {
            let points = series.iter().take(2).flat_map(|series| &series.points);
            let lowest = points
                .map(|point| point.y.max(1.0))
                .fold(f64::MAX, f64::min);
            Scale::log("rank").range(lowest / HEADROOM, highest(0) * HEADROOM)
        }
        false => Scale::integer("rank").including(0.0),
    }
}

/// `points`, with a break at each of the `missing` values that they lack.
fn with_gaps(points: &[Point], missing: &[Point]) -> Vec<Point> {
    let mut points = points.to_vec();
    for gap in missing {
        let place = points.partition_point(|point| point.x < gap.x);
        if points.get(place).is_none_or(|point| point.x != gap.x) {
            let y = f64::NAN;
            points.insert(place, Point { y, ..gap.clone() });
        }
    }
    points
}

fn line(label: &str, points: &[Point]) -> Series {
    let (x, y): (Vec<f64>, Vec<f64>) = points.iter().map(|point| (point.x, point.y)).unzip();
    let capped = (0..points.len()).filter(|&index| points[index].capped);
    Series::points(label, x, y).capped(capped.collect())
}

/// The rank of a series at `value`, with no more certainty than its points give.
fn rank_at(chart: &Chart, series: usize, points: &[Point], value: f64) -> Option<String> {
    let found = chart.interpolate(series, value)?;
    let [before, after] = found.between.map(|index| &points[index]);
    let least = before.y.min(after.y);
    Some(match (before.capped, after.capped) {
        (true, true) => format!("over {least}"),
        (false, false) if before.x == after.x => format!("= {least}"),
        (false, false) => format!("≈ {}", found.y.round()),
        _ => format!("{least} or more"),
    })
}

fn gaps_in_words(missing: &results::Series) -> Option<String> {
    let [first, .., last] = &missing.points[..] else {
        return None;
    };
    let (count, from, to) = (missing.points.len(), number(first.x), number(last.x));
    Some(format!("No rank at {count} values from {from} to {to}."))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn series(label: &str, points: &[(f64, f64)]) -> results::Series {
        let point = |&(x, y)| Point {
            x,
            y,
            capped: y == 200.0,
            settings: Vec::new(),
        };
        results::Series {
            label: label.to_owned(),
            points: points.iter().map(point).collect(),
            ..Default::default()
        }
    }

    fn words(stage: Stage, missing: &[(f64, f64)], value: f64) -> String {
        let mut curve = Curve::default();
        curve.stage = stage;
        curve.series = vec![
            series(
                "greedy",
                &[(1.0, 10.0), (4.0, 40.0), (16.0, 200.0), (64.0, 200.0)],
            ),
            series("", &[(1.0, 4.0), (4.0, 9.0), (16.0, 9.0), (64.0, 16.0)]),
            series("", missing),
        ];
        curve.note = missing.first().map(|_| "The cause.".to_owned());
        let parameter = Parameter {
            name: "Pe".to_owned(),
            value,
            min: Some(1.0),
            max: Some(64.0),
            log: true,
        };
        describe("", &curve, &parameter).1
    }

    #[test]
    fn the_words_claim_only_what_was_computed() {
        for (value, expected) in [
            (4.0, "At Pe = 4: greedy = 40, best possible = 9."),
            (2.0, "At Pe = 2: greedy ≈ 20, best possible ≈ 6."),
            (8.0, "At Pe = 8: greedy 40 or more, best possible ≈ 9."),
            (32.0, "At Pe = 32: greedy over 200, best possible ≈ 12."),
            (99.0, "Pe lies beyond its slider."),
        ] {
            assert_eq!(words(Stage::Done, &[], value), expected);
        }
        assert!(words(Stage::Filling, &[], 4.0).ends_with("= 9. Computing…"));
        assert_eq!(words(Stage::Waiting, &[], 4.0), "Computing…");
        assert_eq!(
            words(Stage::Done, &[(2.0, 0.0), (3.0, 0.0)], 1.5),
            "No rank at 2 values from 2 to 3. The cause."
        );
    }
}
