//! The faster a source crosses a rod, the more modes its temperature takes.
//!
//! `cargo run --release -p pgd-core --example rank_growth`

use pgd_core::{ProblemBuilder, Solver};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rod = ProblemBuilder::from_preset("moving-source").set("solver.strategy", "subspace");
    println!("speed  rank  peak at the end");
    for speed in [0.0, 0.2, 0.4, 0.8] {
        let problem = rod.clone().set("speed", speed).build()?;
        let solution = Solver::new(&problem).run()?;
        let end = solution.time_nodes().last();
        let field = end.and_then(|&end| solution.field(end)).ok_or("no field")?;
        let peak = field.into_iter().fold(f64::MIN, f64::max);
        println!("{speed:5}  {:4}  {peak:.4}", solution.rank());
    }
    Ok(())
}
