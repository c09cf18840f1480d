//! Times the native solver and time stepper, for `cargo xtask bench`.
//!
//! `measure LINK RUNS` prints the seconds of each run, assembly included, as JSON.

use std::error::Error;
use std::time::Instant;

use pgd_core::engine::link::Link;
use pgd_core::engine::solver::Solver;
use pgd_core::engine::stepping::TimeStepper;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [link, runs] = arguments.as_slice() else {
        return Err("usage: measure LINK RUNS".into());
    };
    let problem = Link::read(link)?.problem.check()?;
    let (mut solver, mut stepper) = (Vec::new(), Vec::new());
    for _ in 0..runs.parse::<usize>()? {
        let start = Instant::now();
        Solver::new(&problem)?.run()?;
        solver.push(start.elapsed().as_secs_f64());

        let start = Instant::now();
        let mut stepping = TimeStepper::new(&problem)?;
        while stepping.step()? {}
        stepper.push(start.elapsed().as_secs_f64());
    }
    println!(r#"{{ "solver": {solver:?}, "stepper": {stepper:?} }}"#);
    Ok(())
}
