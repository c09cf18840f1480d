//! Times the native solver and time stepper, for `cargo xtask bench`.
//!
//! `measure LINK-OR-FILE RUNS [KEY=VALUE]...` prints the seconds of each run, assembly included, as JSON.

use std::error::Error;
use std::time::Instant;

use pgd_core::engine::link::Link;
use pgd_core::engine::problem::Document;
use pgd_core::engine::solver::Solver;
use pgd_core::engine::stepping::TimeStepper;

const USAGE: &str = "usage: measure LINK-OR-FILE RUNS [KEY=VALUE]...";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [source, runs, settings @ ..] = arguments.as_slice() else {
        return Err(USAGE.into());
    };
    let mut document = match source.starts_with('#') {
        true => Link::read(source)?.problem,
        false => Document::read(&std::fs::read(source)?)?,
    };
    for setting in settings {
        let (key, value) = setting.split_once('=').ok_or(USAGE)?;
        document.set(key, value)?;
    }
    let problem = document.check()?;
    let (mut solving, mut stepping, mut last) = (Vec::new(), Vec::new(), None);
    for _ in 0..runs.parse::<usize>()? {
        let start = Instant::now();
        let mut solver = Solver::new(&problem)?;
        solver.run()?;
        solving.push(start.elapsed().as_secs_f64());
        last = solver.history().last().copied();

        let start = Instant::now();
        let mut stepper = TimeStepper::new(&problem)?;
        while stepper.step()? {}
        stepping.push(start.elapsed().as_secs_f64());
    }
    let mut result = serde_json::to_value(last.ok_or("the problem needs no mode")?)?;
    (result["solver"], result["stepper"]) = (solving.into(), stepping.into());
    println!("{result}");
    Ok(())
}
