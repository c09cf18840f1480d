//! Random problems and views, awkward but representable, for the round trips.

use std::collections::BTreeMap;

use fastrand::Rng;
use pgd_core::problem::{Boundary, Condition, Method, Parameter, ProblemFile, Strategy};

fn text(random: &mut Rng) -> String {
    let pieces: Vec<&str> =
        r#"0 x sin(πt) " \ & # = % %41 * _ - . ) ] , <b> 😀 "seed": preset= none"#
            .split(' ')
            .collect();
    let pieces = [&pieces[..], &[" ", "\n", "\0", "\u{1a}", "\u{feff}"]].concat();
    (0..random.usize(..5))
        .map(|_| pieces[random.usize(..pieces.len())])
        .collect()
}

fn number(random: &mut Rng) -> f64 {
    let any = f64::from_bits(random.u64(..));
    let choices = [
        0.0,
        1.0,
        1e-5,
        0.05,
        random.f64() - 0.5,
        if any.is_finite() { any } else { 2.0 },
    ];
    choices[random.usize(..choices.len())]
}

fn maybe<T>(random: &mut Rng, make: fn(&mut Rng) -> T) -> Option<T> {
    random.bool().then(|| make(random))
}

pub fn problem(random: &mut Rng) -> ProblemFile {
    let mut file = ProblemFile {
        title: text(random),
        ..ProblemFile::default()
    };
    if random.bool() {
        file.set("domain.y", "0,1").unwrap();
        file.domain.y = Some([number(random), number(random)]);
        file.mesh.y = Some(random.usize(..1000));
    }
    let mut names = ["Pe", "a", "μ₀", "value", "time", "version", "Z_9"];
    random.shuffle(&mut names);
    for name in &names[..random.usize(..5)] {
        let (min, max) = (maybe(random, number), maybe(random, number));
        let (name, value, log) = (name.to_string(), number(random), random.bool());
        file.parameters.push(Parameter {
            name,
            value,
            min,
            max,
            log,
        });
    }
    (file.domain.x, file.domain.t_end) = ([number(random), number(random)], number(random));
    (file.mesh.x, file.mesh.t) = (random.usize(..1000), random.usize(..1 << 20));
    let equation = &mut file.equation;
    let formulas = [
        &mut equation.diffusion,
        &mut equation.reaction,
        &mut equation.source,
        &mut equation.initial,
    ];
    for formula in formulas.into_iter().chain(&mut equation.velocity) {
        *formula = maybe(random, text).unwrap_or("0".into());
    }
    equation.exact = maybe(random, |random| text(random) + "x");
    for side in &mut file.boundary {
        let condition = if random.bool() {
            Condition::Value
        } else {
            Condition::Flux
        };
        *side = Boundary {
            condition,
            formula: maybe(random, text).unwrap_or("0".into()),
        };
    }
    let solver = &mut file.solver;
    (solver.method, solver.strategy) = (
        Method::ALL[random.usize(..3)],
        Strategy::ALL[random.usize(..3)],
    );
    (solver.test_refinement, solver.max_rank) = (random.usize(..3), random.usize(199..202));
    (solver.greedy_tolerance, solver.alternating_tolerance) = (number(random), number(random));
    (solver.alpha, solver.seed) = (maybe(random, number), random.u64(..) >> random.u32(..64));
    file
}

pub fn view(random: &mut Rng) -> BTreeMap<String, String> {
    let keys = ["view", "study.to", "time", "zoom", "preset", "Pe", "page.x"];
    (0..random.usize(..3))
        .map(|_| (keys[random.usize(..keys.len())].to_owned(), text(random)))
        .collect()
}
