//! A figure in words, for screen readers.

use super::chart::{Chart, Series};
use super::extent::Extent;
use super::field::Field;
use super::figure::Figure;
use super::number::number;
use super::text::plain;

/// The title, and what the data does.
pub(super) fn summary(figure: &Figure) -> String {
    let body = match figure {
        Figure::Chart(chart) => curves(chart),
        Figure::Field(field) => colors(field),
    };
    format!("{}. {body}", plain(figure.title()))
}

fn curves(chart: &Chart) -> String {
    let mut text = format!(
        "{} against {}.",
        plain(&chart.y.label),
        plain(&chart.x.label)
    );
    let sentences: Vec<_> = chart
        .series
        .iter()
        .filter_map(|series| curve(chart, series))
        .collect();
    if sentences.is_empty() {
        text += " ";
        text += if chart.note.is_empty() {
            "Nothing to show."
        } else {
            &chart.note
        };
    }
    text + &sentences.concat()
}

fn curve(chart: &Chart, series: &Series) -> Option<String> {
    let (first, last) = (
        chart.drawable(series).next()?,
        chart.drawable(series).next_back()?,
    );
    let lower = series.lower.as_deref().unwrap_or_default().iter().copied();
    let (low, high) =
        Extent::of(chart.drawable(series).map(|point| point.1).chain(lower)).ends()?;
    let name = if series.label.is_empty() {
        "The curve".to_owned()
    } else {
        plain(&series.label)
    };
    let at = |(x, y)| format!("{} at {}", number(y), number(x));
    let mut text = match first == last {
        true => format!(" {name} is {}", at(first)),
        false => format!(" {name} goes from {} to {}", at(first), at(last)),
    };
    if low < first.1.min(last.1) || high > first.1.max(last.1) {
        text += &format!(", staying between {} and {}", number(low), number(high));
    }
    if !series.capped.is_empty() {
        text += &format!(
            "; {} of its runs {}",
            series.capped.len(),
            chart.capped_words
        );
    }
    Some(text + ".")
}

fn colors(field: &Field) -> String {
    let Some((low, high)) = field.extent().ends() else {
        return "Nothing to show.".to_owned();
    };
    if low == high {
        return format!("The value is {} everywhere.", number(low));
    }
    let (node, _) = (field.nodes().find(|node| node.1 == high)).unwrap_or_default();
    let [across, up] = field.variables().map(plain);
    // An image over time is coarser than its mesh, and may miss the extremes.
    let whole = field.time.and(field.extent().joined(field.included).ends());
    let (low, high) = whole.unwrap_or((low, high));
    format!(
        "Values from {} to {}, highest at {across} = {}, {up} = {}.",
        number(low),
        number(high),
        number(field.x.node(node % field.x.nodes())),
        number(field.height(node / field.x.nodes())),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::Scale;

    #[test]
    fn a_chart_is_told_by_its_ends_and_its_range() {
        let series = Series::points("Method 1", vec![1.0, 2.0, 3.0], [0.5, 2.0, 3e-5]);
        let chart = Chart::new(
            "Residual",
            Scale::integer("rank $m$"),
            Scale::log("residual"),
        );
        assert_eq!(
            summary(&chart.with(series).into()),
            "Residual. residual against rank m. Method 1 goes from 0.5 at 1 to 3×10⁻⁵ at 3, \
             staying between 3×10⁻⁵ and 2."
        );
    }
}
