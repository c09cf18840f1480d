//! Slope triangles for convergence plots.

use super::curve::Pen;
use super::frame::Frame;
use super::scene::{Anchor, Scene};
use crate::plot::chart::{Chart, Dash, Spacing};
use crate::plot::extent::Extent;
use crate::plot::number::number;

/// The hypotenuse of a slope triangle, in data coordinates, lower end first.
pub struct Guide {
    slope: f64,
    pub ends: [(f64, f64); 2],
}

impl Guide {
    /// The chart's guides, each just under the series whose slope is nearest to its own.
    pub fn all(chart: &Chart) -> Vec<Self> {
        if chart.slopes.is_empty()
            || chart.x.spacing != Spacing::Log
            || chart.y.spacing != Spacing::Log
        {
            return Vec::new();
        }
        let logs = |series| {
            chart
                .drawable(series)
                .map(|(x, y)| (x.ln(), y.ln()))
                .collect()
        };
        let curves: Vec<Vec<(f64, f64)>> = chart.series.iter().map(logs).collect();
        let segments: Vec<_> = curves.iter().flat_map(|curve| curve.windows(2)).collect();
        chart
            .slopes
            .iter()
            .filter_map(|&slope| Self::place(slope, &segments))
            .collect()
    }

    /// Fits the triangle to the segment that is most nearly parallel, the lowest among equals.
    fn place(slope: f64, segments: &[&[(f64, f64)]]) -> Option<Self> {
        let rise = |pair: &[(f64, f64)]| (pair[1].1 - pair[0].1) / (pair[1].0 - pair[0].0);
        let misfit = |pair: &[(f64, f64)]| {
            (rise(pair) - slope).abs().max(0.15) + 1e-3 * (pair[0].1 + pair[1].1)
        };
        let usable = segments.iter().filter(|pair| rise(pair).is_finite());
        let pair = usable.min_by(|a, b| misfit(a).total_cmp(&misfit(b)))?;
        let logs = || segments.iter().flat_map(|pair| pair.iter());
        let (across, up) = (
            Extent::of(logs().map(|log| log.0)).widened(),
            Extent::of(logs().map(|log| log.1)).widened(),
        );
        let (middle, half) = ((pair[0].0 + pair[1].0) / 2.0, (pair[1].0 - pair[0].0) / 2.0);
        let half = half.abs().min(0.11 * (across.1 - across.0));
        let below = |x: f64| pair[0].1 + (x - pair[0].0) * rise(pair) - slope * x;
        let offset = below(middle - half).min(below(middle + half)) - 0.09 * (up.1 - up.0).max(1.0);
        let mut ends =
            [middle - half, middle + half].map(|x| (x.exp(), (offset + slope * x).exp()));
        if ends[0].1 > ends[1].1 {
            ends.swap(0, 1);
        }
        Some(Self { slope, ends })
    }

    pub fn draw(&self, scene: &mut Scene, frame: &Frame) {
        let [low, high] = self.ends.map(|(x, y)| frame.point(x, y));
        if !(frame.area.contains(low) && frame.area.contains(high)) {
            return;
        }
        Pen::guide(scene.theme, Dash::Solid).line(scene, vec![low, (high.0, low.1), high, low]);
        let (gap, anchor) = if high.0 > low.0 {
            (0.3, Anchor::Start)
        } else {
            (-0.3, Anchor::End)
        };
        let at = (high.0 + gap * scene.em(), (low.1 + high.1) / 2.0);
        scene.text(
            &number(self.slope.abs()),
            at,
            anchor,
            scene.theme.muted,
            f64::INFINITY,
        );
    }
}
