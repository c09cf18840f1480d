//! Each struct of the first release is built by a literal, and each enum is matched without a
//! wildcard. This file stops compiling if one gains, loses or changes a field or a variant.

/// Builds the struct from fields of exactly these types.
macro_rules! literal {
    ($name:ident { $($field:ident: $type:ty),* }) => {
        let _ = |$($field: $type),*| $name { $($field),* };
    };
}

/// Matches these variants and no others, and builds each from fields of exactly these types.
macro_rules! variants {
    ($name:ident { $($variant:ident $(($inner:ty))? $({ $($field:ident: $type:ty),* })?),* }) => {
        let _ = |value: $name| match value {
            $($name::$variant { .. } => {})*
        };
        $(
            $(let _: fn($inner) -> $name = $name::$variant;)?
            $(let _ = |$($field: $type),*| $name::$variant { $($field),* };)?
        )*
    };
}

#[test]
fn analysis() {
    use pgd_core::analysis::*;
    use pgd_core::grid::Grid;

    literal! { Difference { grid: Grid, times: Vec<f64>, frames: Vec<Vec<f64>>, relative: f64 } }
}

#[test]
fn data() {
    use pgd_core::data::*;

    literal! { Place { x: Option<f64>, y: Option<f64>, t: Option<f64> } }
    variants! { Error {
        NotPositive { value: f64, place: Place }, NotFinite { field: String, place: Place },
        OutOfRange { field: String },
        NotSeparable { field: String, limit: usize, tolerance: f64 },
        Memory { field: String, limit: usize }
    } }
    literal! { Report {
        operator_terms: usize, source_terms: usize, separations: Vec<Separation>,
        warnings: Vec<Warning>, diffusion: DiffusionCurve
    } }
    literal! { Separation { field: String, terms: usize, error: f64, exact: bool } }
    literal! { Warning { field: String, message: String } }
    literal! { DiffusionCurve { times: Vec<f64>, low: Vec<f64>, high: Vec<f64> } }
}

#[test]
fn export() {
    use pgd_core::export::*;

    variants! { Error { TooLarge { bytes: f64, lower: &'static str }, Frames(usize) } }
}

#[test]
fn grid() {
    use pgd_core::grid::*;

    literal! { Axis { start: f64, end: f64, cells: usize } }
    literal! { Grid { x: Axis, y: Option<Axis>, t: Axis } }
}

#[test]
fn link() {
    use pgd_core::link::*;
    use pgd_core::problem::ProblemFile;
    use std::collections::BTreeMap;

    literal! { Link { problem: ProblemFile, view: BTreeMap<String, String> } }
    variants! { Error {
        Damaged(&'static str), Version(String), NoProblem, UnknownPreset(String),
        Problem(pgd_core::problem::Error)
    } }
}

#[test]
fn problem() {
    use pgd_core::grid::Grid;
    use pgd_core::problem::*;
    use pgd_formula::Formula;

    variants! { Error {
        TooLarge, Encoding { line: usize }, Json(String), Version(u64),
        UnknownKey { key: String, nearest: String }, Duplicate { field: String },
        Missing { field: String }, Invalid { field: String, message: String },
        Formula { field: String, error: Box<pgd_formula::Error> },
        Memory { field: &'static str, bytes: f64, rank: usize }
    } }
    literal! { ProblemFile {
        title: String, parameters: Vec<Parameter>, domain: Domain, equation: Equation,
        boundary: Vec<Boundary>, mesh: Mesh, solver: Settings
    } }
    literal! { Parameter {
        name: String, value: f64, min: Option<f64>, max: Option<f64>, log: bool
    } }
    literal! { Domain { x: [f64; 2], y: Option<[f64; 2]>, t_end: f64 } }
    literal! { Equation {
        diffusion: String, velocity: Vec<String>, reaction: String, source: String,
        initial: String, exact: Option<String>
    } }
    literal! { Boundary { condition: Condition, formula: String } }
    variants! { Condition { Value, Flux } }
    literal! { Mesh { x: usize, y: Option<usize>, t: usize } }
    literal! { Problem {
        grid: Grid, diffusion: Formula, velocity: Vec<Formula>, reaction: Formula,
        source: Formula, initial: Formula, exact: Option<Formula>, boundary: Vec<Side>,
        settings: Settings
    } }
    variants! { Side { Value(Formula), Flux(Formula) } }
    literal! { Settings {
        method: Method, test_refinement: usize, strategy: Strategy, alpha: Option<f64>,
        greedy_tolerance: f64, alternating_tolerance: f64, max_rank: usize, seed: u64
    } }
    variants! { Method { Minres, PetrovGalerkin, Euclidean } }
    variants! { Strategy { Greedy, Update, Subspace } }
}

#[test]
fn results() {
    use pgd_core::grid::Grid;
    use pgd_core::results::*;
    use pgd_core::solution::Mode;

    literal! { Results {
        figures: Vec<Figure>, tables: Vec<Table>, galleries: Vec<Gallery>, notes: Vec<String>
    } }
    literal! { Progress { fraction: f64, text: String } }
    literal! { Figure {
        name: String, title: String, caption: String, x: Scale, y: Scale, series: Vec<Series>,
        guides: Vec<f64>
    } }
    literal! { Scale { label: String, spacing: Spacing } }
    variants! { Spacing { Linear, Integer, Log } }
    literal! { Series {
        label: String, color: usize, dashed: bool, published: bool, slope: Option<f64>,
        points: Vec<Point>
    } }
    literal! { Point { x: f64, y: f64, capped: bool, settings: Vec<(String, String)> } }
    literal! { Table {
        name: String, title: String, caption: String, columns: Vec<String>, rows: Vec<Row>
    } }
    literal! { Row { label: String, published: bool, cells: Vec<Cell> } }
    literal! { Cell { text: String, value: Option<f64> } }
    literal! { Gallery { title: String, grid: Grid, modes: Vec<Mode> } }
}

#[test]
fn solution() {
    use pgd_core::grid::Grid;
    use pgd_core::solution::*;

    literal! { Mode { weight: f64, space: Vec<f64>, time: Vec<f64> } }
    literal! { Solution { grid: Grid, lifting: Vec<Mode>, modes: Vec<Mode> } }
}

#[test]
fn solver() {
    use pgd_core::solver::*;

    variants! { Stop { Converged, MaxRank } }
    variants! { Phase { Sweep, Accept, Update, Propose, Truncate } }
    variants! { Step { Sweep { sweep: usize, change: f64 }, Worked(Phase), Rank, Stopped(Stop) } }
    literal! { Record {
        rank: usize, sweeps: usize, residual: f64, energy: f64, energy_equation: f64,
        energy_initial: f64, energy_floor: f64, stagnation: f64, bound: Option<f64>, norm: f64,
        space_solves: usize, iterations: usize
    } }
}

#[test]
fn study() {
    use pgd_core::study::*;

    variants! { Error { Option { key: String, message: String }, Solver(pgd_core::Error) } }
    variants! { Kind { Methods, Errors, Convergence, Cost, Rank, Stability } }
    literal! { Choice {
        key: &'static str, label: &'static str, help: &'static str, choices: Vec<String>,
        default: String
    } }
}

#[test]
fn formula() {
    use pgd_formula::*;
    use std::ops::Range;

    variants! { Var { X, Y, T } }
    literal! { Error {
        kind: ErrorKind, span: Range<usize>, message: String, suggestions: Vec<Suggestion>
    } }
    literal! { Suggestion { label: String, text: String } }
    variants! { NumberError { Invalid(String), Ambiguous(String), OutOfRange(String) } }
    variants! { Smoothness { Smooth, Kink, Jump } }
    literal! { Enclosure {
        low: f64, high: f64, hidden: f64, smoothness: Smoothness, undefined: bool
    } }
    literal! { Products { terms: Vec<(Program, Program)>, rest: Option<Program> } }
}

#[test]
fn what_could_cross_threads_still_can() {
    fn crosses<T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    crosses::<pgd_core::stepping::TimeStepper>();
    crosses::<pgd_core::problem::Problem>();
    crosses::<pgd_core::link::Link>();
    crosses::<pgd_core::presets::Preset>();
    crosses::<pgd_core::solution::Solution>();
    crosses::<pgd_core::Error>();
    crosses::<pgd_formula::Program>();
}
