//! The bodies of a model's inherent methods. Those that return no solver keep it in place, so that it is on the stack once.

use super::propagation::Propagation;
use super::stepping::Solver;
use crate::model::{Error, Model};
use crate::strategy::Search;

#[inline]
pub fn solve<M: Model>(model: M) -> Result<M::Solution, Error> {
    let mut solver = const { Solver::new() };
    solver.load(model)?;
    solver.solve()
}

#[inline]
pub fn count<M: Model>(model: M) -> Result<u64, Error> {
    let mut solver = const { Solver::new() };
    solver.load_with(model, false)?;
    solver.count_solutions()
}

/// Loads in place, since a debug build keeps a copy on the stack for each move.
#[inline]
pub fn solver<M: Model>(model: M) -> Result<Solver<M>, Error> {
    let mut loaded = const { Ok(Solver::new()) };
    if let Ok(solver) = &mut loaded {
        solver.load(model)?;
    }
    loaded
}

#[inline]
pub fn solver_with<M: Model, T: Search>(model: M, strategy: T) -> Result<Solver<M, T>, Error> {
    let mut solver = Solver::with(strategy);
    solver.load(model)?;
    Ok(solver)
}

#[inline]
pub fn propagate<M: Model>(model: M) -> Result<Propagation<M>, Error> {
    let mut propagation = const { Propagation::new() };
    propagation.load(model)?;
    Ok(propagation)
}
