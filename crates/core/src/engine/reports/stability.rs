//! The report of the stability study.

use super::options::{Choice, Options};
use super::{LiveReport, NORMS, ReportWriter, describe_space};
use crate::engine::problem::Problem;
use crate::engine::results::{Figure, Point, Results, Scale, Series, Spacing};
use crate::engine::study::stability::{self, Finding};
use crate::engine::text::number;

/// Each variant's name and colour.
const VARIANTS: [(&str, usize); 3] = [
    ("Method 1", 0),
    ("Method 2", 1),
    ("Method 2, test mesh refined twice", 3),
];

/// Below this CFL number for one step over the whole time, no time mesh shows an instability.
const LEAST_WHOLE_CFL: f64 = 4.0;

pub(super) fn options() -> Vec<Choice> {
    let help =
        "A block of initial heat with no source and zero boundary data, or the problem's own data.";
    vec![Choice::among(["data", "Data", help], &["rough", "own"])]
}

fn outline() -> Results {
    let series = VARIANTS
        .map(|(name, color)| Series::new(name, color))
        .to_vec();
    let caption = "Against a very fine time mesh. An error above 1 is worse than answering zero.";
    let error = |(name, norm)| {
        let (title, x) = (
            format!("Error in {norm}"),
            Scale::log("CFL number μ k / h²"),
        );
        Figure::new(
            [name, &title, caption],
            x,
            Scale::log("relative error"),
            series.clone(),
        )
    };
    let mut figures: Vec<Figure> = NORMS.map(error).into();
    figures.push(Figure::new(
        [
            "trace",
            "One point, on 16 time cells",
            "Near the edge of the block. An unstable method flips sign at every step.",
        ],
        Scale::new("time t", Spacing::Linear),
        Scale::new("u", Spacing::Linear),
        series
            .into_iter()
            .chain([Series::new("fine time mesh", 4).dashed()])
            .collect(),
    ));
    Results {
        figures,
        ..Results::default()
    }
}

pub(super) fn start(mut problem: Problem, options: &Options) -> LiveReport {
    if options.text("data") == "rough" {
        stability::roughen(&mut problem);
    }
    LiveReport::new(outline(), stability::solves(), async move |writer| {
        writer.stage("Fine time mesh");
        if problem.adapt {
            writer.note("This study is about equal time steps, so the time cells are not adapted.");
        }
        stability::study(&writer.monitor, problem, |finding| show(writer, finding)).await
    })
}

fn show(writer: &ReportWriter, finding: Finding) {
    match finding {
        Finding::Mesh { grid, whole_cfl } => {
            writer.note(format!(
                "So that the steps straddle the limit, this study uses {} up to t = {}, with the subspace strategy. μ is the largest diffusion.",
                describe_space(&grid),
                number(grid.t.end)
            ));
            if whole_cfl < LEAST_WHOLE_CFL {
                writer.note("The diffusion is too weak for even the longest step to pass the limit; lengthen the time.");
            }
        }
        Finding::Solving { variant, cells } => {
            writer.stage(format!("{}, {cells} time cells", VARIANTS[variant].0));
        }
        Finding::Errors {
            variant,
            cfl,
            errors,
            capped,
        } => {
            for (figure, error) in writer.results().figures.iter_mut().zip(errors) {
                figure.series[variant].insert(Point::new(cfl, error, capped));
            }
        }
        Finding::Trace(variant, points) => {
            let series = &mut writer.results().figures[2].series[variant.unwrap_or(VARIANTS.len())];
            for [time, value] in points {
                series.add(time, value);
            }
        }
    }
}
