//! Every preset solves, and does what its sentence says.

use std::f64::consts::PI;

use pgd_core::engine;
use pgd_core::solution::Solution;
use pgd_core::solver::{Solver, Stop};

use crate::edited;

fn solved(preset: &str, settings: &[(&str, &str)]) -> Solution {
    let mut solver = Solver::new(&edited(preset, settings).check().unwrap()).unwrap();
    assert_eq!(solver.run(), Ok(Stop::Converged), "{preset}");
    // Only the preset that is there to be hard has anything to warn of.
    assert_eq!(
        solver.report().warnings.is_empty(),
        preset != "rotating-fast",
        "{preset}"
    );
    solver.solution()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not {expected} ± {tolerance}"
    );
}

#[test]
fn every_file_is_listed_and_has_a_title() {
    let files = std::fs::read_dir("presets").unwrap();
    assert_eq!(files.count(), engine::presets::all().len());
    for preset in engine::presets::all() {
        assert!(
            preset.file().check().is_ok() && !preset.file().title().is_empty(),
            "{}",
            preset.name
        );
    }
}

#[test]
fn the_papers_cases_have_their_centre_values() {
    let cases = [
        ("heat", 0.989_179, 10..=13),
        ("oscillating", 0.038_418_3, 17..=23),
        ("rotating", 0.019_711_4, 120..=155),
    ];
    for (name, centre, ranks) in cases {
        let solution = solved(name, &[]);
        assert_near(solution.value(0.5, 0.5, 0.5), centre, 1e-4 * centre);
        assert!(
            ranks.contains(&solution.modes.len()),
            "{name}: rank {}",
            solution.modes.len()
        );
    }
}

#[test]
fn the_source_of_heat_belongs_to_its_exact_solution() {
    let problem = edited("heat", &[]).check().unwrap();
    let (x, y, t) = (0.31, 0.72, 0.4567);
    let (mut exact, mut source) = (0.0, 0.0);
    for n in (1..=10).map(f64::from) {
        let (shape, rate) = (
            (PI * n * x).sin() * (PI * n * y).sin() / n.powi(4),
            PI * n.powi(3),
        );
        exact += shape * (rate * t).sin();
        source += shape * (rate * (rate * t).cos() + 2.0 * (PI * n).powi(2) * (rate * t).sin());
    }
    assert_near(problem.exact.unwrap().eval(x, y, t), exact, 1e-12);
    assert_near(problem.source.eval(x, y, t), source, 1e-10);
}

#[test]
fn rotating_fast_needs_about_thirty_modes() {
    assert!((24..=36).contains(&solved("rotating-fast", &[]).modes.len()));
}

#[test]
fn rank_one_is_one_mode() {
    let (solution, problem) = (
        solved("rank-one", &[]),
        edited("rank-one", &[]).check().unwrap(),
    );
    assert_eq!(solution.modes.len(), 1);
    assert_near(
        solution.value(0.25, 0.5, 0.5),
        problem.exact.unwrap().eval(0.25, 0.5, 0.5),
        5e-4,
    );
}

#[test]
fn the_hot_spot_spreads_as_on_an_endless_rod_at_first() {
    let peak = 0.06 / f64::sqrt(0.06 * 0.06 + 4.0 * 0.02 * 0.1);
    assert_near(solved("hot-spot", &[]).value(0.35, 0.0, 0.1), peak, 1e-3);
}

#[test]
fn a_source_at_rest_needs_under_half_the_modes() {
    let [moving, resting] =
        ["0.6", "0"].map(|speed| solved("moving-source", &[("speed", speed)]).modes.len());
    assert!(2 * resting < moving, "{resting} against {moving}");
}

#[test]
fn the_plate_holds_the_heat_of_the_laser() {
    // Insulated sides: the total heat H obeys H' + 2H = 20π·radius².
    let solution = solved("laser", &[]);
    let middles = || (0..40).map(|cell| (f64::from(cell) + 0.5) / 40.0);
    let heat: f64 = middles()
        .flat_map(|x| middles().map(move |y| (x, y)))
        .map(|(x, y)| solution.value(x, y, 1.0) / 1600.0)
        .sum();
    assert_near(heat, 0.1 * PI * (1.0 - f64::exp(-2.0)), 2e-3);
}

#[test]
fn the_switched_plate_warms_freely_and_then_settles() {
    // With low diffusion the centre first rises as t; with high it nears Poisson's 0.0737.
    let solution = solved("switched", &[]);
    assert_near(solution.value(0.5, 0.5, 0.15), 0.15, 1e-3);
    assert_near(solution.value(0.5, 0.5, 1.0), 0.0737, 1e-2);
}

#[test]
fn a_second_material_costs_few_modes() {
    let [one, two] = ["1", "10"].map(|contrast| {
        solved("two-materials", &[("contrast", contrast)])
            .modes
            .len()
    });
    assert!(two <= 2 * one, "{two} against {one}");
}

#[test]
fn the_boundary_layer_reaches_its_steady_profile() {
    assert_near(
        solved("boundary-layer", &[]).value(0.99, 0.0, 1.5),
        0.99 - f64::exp(-1.0),
        5e-3,
    );
}

#[test]
fn nafems_t3_gives_the_benchmark_temperature() {
    assert_near(
        solved("nafems-t3", &[]).value(0.08, 0.0, 32.0),
        36.603,
        0.01,
    );
}

fn solved_by_engine(preset: &str, settings: &[(&str, &str)]) -> engine::solution::Solution {
    let mut file = engine::presets::find(preset).unwrap();
    for (key, value) in settings {
        file.set(key, value).unwrap();
    }
    let mut solver = engine::solver::Solver::new(&file.check().unwrap()).unwrap();
    assert_eq!(solver.run(), Ok(Stop::Converged), "{preset}");
    assert_eq!(solver.report().warnings, [], "{preset}");
    solver.solution()
}

#[test]
fn the_newer_presets_take_the_ranks_that_they_say() {
    let rank = |preset, settings| solved_by_engine(preset, settings).modes.len();
    assert!(rank("ring", &[("width", "0.04")]) > rank("ring", &[]) + 4);
    assert!(rank("quench", &[("h", "20000")]) > rank("quench", &[("h", "10")]) + 4);
    assert!((18..=24).contains(&rank("plate-with-hole", &[])));
    assert!(rank("trap", &[("x0", "0")]) + 3 < rank("trap", &[]));
}

#[test]
fn the_modes_on_a_ring_are_a_fourier_series() {
    let solution = solved_by_engine("ring", &[]);
    for (index, mode) in solution.modes.iter().enumerate().take(6) {
        let values = &mode.space[1..];
        let strength = |waves: &usize| {
            let angle = |i: usize| 2.0 * PI * (waves * i) as f64 / values.len() as f64;
            let part = |wave: fn(f64) -> f64| {
                let terms = values.iter().enumerate();
                terms.map(|(i, value)| value * wave(angle(i))).sum::<f64>()
            };
            part(f64::cos).hypot(part(f64::sin)).powi(2) * if *waves == 0 { 1.0 } else { 2.0 }
        };
        let whole = values.len() as f64 * values.iter().map(|value| value * value).sum::<f64>();
        let strongest = (0..10).map(|waves| strength(&waves)).fold(0.0, f64::max);
        assert!(
            strongest > 0.9 * whole,
            "mode {index}: {}",
            strongest / whole
        );
    }
}

#[test]
fn a_population_that_grows_faster_takes_few_more_modes() {
    let [slow, fast] = ["2", "3"].map(|rate| solved_by_engine("population", &[("rate", rate)]));
    assert!(fast.value(6.0, 0.0, 6.0) > 100.0 * slow.value(6.0, 0.0, 6.0));
    assert!(fast.modes.len() <= slow.modes.len() + 6);
}
