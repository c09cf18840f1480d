mod adapted;
mod conclusions;
mod diagnosis;

use super::*;
use crate::engine::presets::{edited, preset};
use crate::engine::problem::Document;
use crate::engine::results::Results;

type Pairs<'a> = &'a [(&'a str, &'a str)];

fn start(kind: Kind, file: &Document, options: Pairs) -> Result<LiveReport, Error> {
    let options: Vec<_> = options
        .iter()
        .map(|&(key, value)| (key.into(), value.into()))
        .collect();
    study(kind, file, &options)
}

/// Runs a study on a clock that ticks once a reading, and checks what holds for all of them.
fn run(kind: Kind, file: &Document, options: Pairs) -> Results {
    let mut study = start(kind, file, options).unwrap();
    let (figures, ticks, mut done) = (
        study.results().figures.len(),
        std::cell::Cell::new(0.0),
        0.0,
    );
    while study.step(&|| ticks.replace(ticks.get() + 1.0)).unwrap() {
        assert!((done..=1.0).contains(&study.progress().fraction));
        done = study.progress().fraction;
    }
    assert_eq!(
        (study.step(&|| 0.0), study.progress().fraction),
        (Ok(false), 1.0)
    );
    let results = study.results();
    assert!(figures > 0 && figures == results.figures.len());
    let conclusion = results.notes.last().unwrap();
    let is_sound = !["NaN", "inf ", "  ", "()"]
        .iter()
        .any(|fault| conclusion.contains(fault));
    assert!(is_sound && conclusion.ends_with('.'), "{conclusion}");
    assert_eq!(
        serde_json::from_str::<Results>(&results.json("#link")).unwrap(),
        *results
    );
    results.clone()
}

/// u = sin(πx) sin(πy) sin(ωt), on meshes with these cells in space and in time.
fn smooth(frequency: &str, space: &str, time: &str) -> Document {
    edited(
        "",
        &[
            ("domain.y", "0,1"),
            ("parameters.w", frequency),
            ("equation.exact", "sin(pi*x)*sin(pi*y)*sin(w*t)"),
            (
                "equation.source",
                "sin(pi*x)*sin(pi*y)*(w*cos(w*t) + 2*pi^2*sin(w*t))",
            ),
            ("mesh.x", space),
            ("mesh.y", space),
            ("mesh.t", time),
            ("solver.greedy_tolerance", "1e-8"),
        ],
    )
}

#[test]
fn a_smooth_solution_converges_at_the_expected_orders() {
    // The exact function's error in space would mask the order in time on any affordable mesh.
    let cases = [
        (smooth("2", "32", "4096"), "exact", 0..2),
        (smooth("20", "64", "512"), "interpolant", 2..4),
        (smooth("20", "64", "1024"), "finest", 0..4),
    ];
    for (file, reference, figures) in cases {
        let results = run(Kind::Convergence, &file, &[("reference", reference)]);
        for index in figures {
            for series in &results.figures[index].series {
                let (slope, order) = (series.slope.unwrap_or(0.0), [1.0, 2.0, 2.0, 1.0][index]);
                assert!(
                    (slope - order).abs() < 0.15,
                    "{reference}, {index}, {}: {slope}",
                    series.label
                );
            }
        }
    }
}

#[test]
fn every_study_runs_on_awkward_problems() {
    let mesh = [("mesh.x", "7"), ("mesh.t", "5")];
    let problems = [
        edited("", &mesh),
        edited(
            "nafems-t3",
            &[mesh[0], mesh[1], ("solver.strategy", "subspace")],
        ),
        edited(
            "boundary-layer",
            &[
                mesh[0],
                mesh[1],
                ("solver.max_rank", "1"),
                ("equation.exact", "0"),
            ],
        ),
    ];
    for (index, file) in problems.iter().enumerate() {
        for kind in Kind::ALL {
            // Rough data would make the same long study of all three.
            let options: Pairs = if kind == Kind::Stability && index != 1 {
                &[("data", "own")]
            } else {
                &[]
            };
            let results = run(kind, file, options);
            let plotted = results
                .figures
                .iter()
                .all(|figure| !figure.series[0].points.is_empty());
            assert!(
                plotted || index == 0 && results.notes.len() > 1,
                "{index} {kind:?}"
            );
        }
    }
}

#[test]
fn method_1_is_its_own_yardstick() {
    let results = run(
        Kind::Methods,
        &edited(
            "oscillating",
            &[("mesh.x", "8"), ("mesh.y", "8"), ("mesh.t", "64")],
        ),
        &[],
    );
    let [own, common] = [0, 2].map(|figure| &results.figures[figure].series);
    assert!(
        own[0]
            .points
            .iter()
            .zip(&common[0].points)
            .all(|(a, b)| (a.y / b.y - 1.0).abs() < 1e-6)
    );
    assert!(common[1].points.last().unwrap().y > 100.0 * own[1].points.last().unwrap().y);
    assert!(
        results.galleries.len() == 3
            && results
                .galleries
                .iter()
                .all(|gallery| gallery.modes.len() == 6)
    );
}

#[test]
fn published_figures_appear_on_the_papers_cases_only() {
    let quotes = |kind, file: &Document| {
        let study = start(kind, file, &[]).unwrap();
        let mut rows = study.results().tables[0].rows.iter();
        rows.any(|row| row.published && row.label.contains("published"))
    };
    for kind in [Kind::Methods, Kind::Errors, Kind::Convergence, Kind::Cost] {
        for name in ["heat", "oscillating", "rotating"] {
            assert!(quotes(kind, &edited(name, &[("solver.seed", "4")])));
            assert!(!quotes(kind, &edited(name, &[("mesh.t", "512")])));
            assert!(!quotes(kind, &edited(name, &[("mesh.adapt", "true")])));
        }
        assert!(!quotes(kind, &edited("rotating", &[("Pe", "100")])));
    }
}

#[test]
fn the_rank_grows_with_the_peclet_number_and_greedy_is_capped() {
    let small = [
        ("mesh.x", "16"),
        ("mesh.y", "16"),
        ("mesh.t", "64"),
        ("solver.max_rank", "30"),
    ];
    let options = [
        ("from", "3"),
        ("to", "300"),
        ("points", "3"),
        ("accuracy", "0,01"),
    ];
    let results = run(Kind::Rank, &edited("rotating", &small), &options);
    let [greedy, _, subspace, best] =
        [0, 1, 2, 3].map(|index| &results.figures[0].series[index].points);
    assert!(best[0].y < best[1].y && best[1].y < best[2].y);
    assert!(
        subspace
            .iter()
            .zip(best)
            .all(|(own, best)| !own.capped && (1.0..1.5).contains(&(own.y / best.y)))
    );
    assert!(!greedy[0].capped && greedy[2].capped && greedy[2].y == 30.0);
    assert_eq!(
        greedy[1].settings,
        [
            ("Pe".into(), "30".into()),
            ("solver.strategy".into(), "greedy".into())
        ]
    );
}

#[test]
fn a_sweep_goes_on_past_values_that_are_refused() {
    let file = edited("hot-spot", &[("mesh.x", "16"), ("mesh.t", "8")]);
    let results = run(
        Kind::Rank,
        &file,
        &[("from", "-1"), ("to", "1"), ("points", "3")],
    );
    assert_eq!(results.figures[0].series[0].points.len(), 1);
    assert!(results.notes[0].starts_with("At kappa = −1: diffusion is −1 everywhere"));
}

#[test]
fn only_method_2_without_refinement_loses_stability() {
    let results = run(Kind::Stability, &edited("hot-spot", &[]), &[]);
    let errors = |index: usize| {
        results.figures[0].series[index]
            .points
            .iter()
            .map(|point| point.y)
    };
    let worst = [0, 1, 2].map(|index| errors(index).fold(0.0, f64::max));
    assert!(worst[1] > 2.5 * worst[0], "{worst:?}");
    assert!(
        errors(0)
            .zip(errors(2))
            .all(|(first, refined)| refined < 1.1 * first)
    );
    assert!((0..3).all(|index| errors(index).next() < Some(0.02)));
}

#[test]
fn text_stays_text_in_csv() {
    let results = Results {
        notes: vec!["=1+\"2\"".into()],
        ..Results::default()
    };
    assert!(
        results
            .csv("#a")
            .ends_with("\"#a\"\nnote,,,,,\"'=1+\"\"2\"\"\",false,false,\n")
    );
}

#[test]
fn no_strategy_beats_the_best_possible_and_subspace_stays_near_it() {
    let small = [
        ("mesh.x", "16"),
        ("mesh.y", "16"),
        ("mesh.t", "64"),
        ("solver.max_rank", "24"),
    ];
    let mut study = best_rank(preset("rotating", &small));
    while study.step(&|| 0.0).unwrap() {}
    let series = &study.results().figures[0].series;
    let best = |rank: f64| {
        series[3]
            .points
            .iter()
            .find(|point| point.x == rank)
            .map(|point| point.y)
    };
    for (index, strategy) in series[..3].iter().enumerate() {
        assert!(strategy.points.len() > 5);
        for (point, best) in strategy
            .points
            .iter()
            .filter_map(|point| Some((point, best(point.x)?)))
        {
            assert!(point.y >= best * (1.0 - 1e-6));
            assert!(
                index != 2 || best < 1e-3 || point.y < 1.5 * best,
                "{point:?} {best}"
            );
        }
    }
    assert!(series[0].points.last().unwrap().capped);
}

#[test]
fn time_stepping_equals_method_2_and_differs_from_method_1() {
    let compare = |method| {
        let settings = [
            ("mesh.x", "20"),
            ("mesh.t", "300"),
            ("solver.method", method),
            ("solver.greedy_tolerance", "1e-9"),
        ];
        let mut comparison = super::comparison(preset("nafems-t3", &settings));
        let ticks = std::cell::Cell::new(0.0);
        while comparison
            .step(&|| ticks.replace(ticks.get() + 1.0))
            .unwrap()
        {}
        let rows = &comparison.results().tables[0].rows;
        assert!(rows.iter().all(|row| row.cells[0].value >= Some(1.0)));
        assert!((rows[1].cells[1].value.unwrap() / (8e-6 * 21.0 * 301.0) - 1.0).abs() < 1e-12);
        comparison.difference().unwrap().clone()
    };
    let (same, other) = (compare("petrov-galerkin"), compare("minres"));
    assert!(same.relative < 1e-7 && other.relative > 10.0 * same.relative);
    assert_eq!(
        (same.times.len(), same.times[0], same.times[256]),
        (257, 0.0, 32.0)
    );
    assert!(same.frames.iter().flatten().all(|value| value.abs() < 1e-4));
}
