//! Searching for a counted amount of work, so that nothing is timed.

use csp_dsl::builder::Builder;
use csp_dsl::{Model, Solver, Step};

/// The last solution within so many thousand units, and whether the search is over.
pub fn search<M: Model>(mut solver: Solver<M>, thousands: u32) -> (Option<M::Solution>, bool) {
    let mut last = None;
    for _ in 0..thousands {
        match solver.step(1000) {
            Step::Found(solution) => last = Some(solution),
            Step::Paused => {}
            Step::Done => break,
        }
    }
    (last, solver.is_complete())
}

pub fn optimum(model: &Builder, thousands: u32) -> (Option<i64>, bool) {
    let compiled = model.build().unwrap();
    let (best, is_proven) = search(compiled.solver().unwrap(), thousands);
    (best.map(|best| best.objective()), is_proven)
}
