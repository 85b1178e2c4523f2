//! What is known of the optimum.

use core::borrow::Borrow;

use super::stepping::Solver;
use crate::base::{Id, Int, Slot, Word};
use crate::drivers::Phase;
use crate::model::{Memory, Model};
use crate::state::{Shape, Tables};
use crate::strategy::Search;

impl<M: Model, T: Search> Solver<M, T> {
    /// A value that no objective can beat. It gets tighter as the search goes on, and ends as the optimum. Of a ranked objective
    /// it bounds the first rank. `None` without an objective, and once it is proved that there is no solution.
    ///
    /// ```
    /// csp_dsl::csp! { model M { var x, y in 1..=20; x * y == 36; minimize x + y; } }
    /// let mut solver = M.solver()?;
    /// assert!(solver.bound().is_some_and(|bound| (2..=12).contains(&bound)));
    /// solver.solve()?;
    /// assert_eq!(solver.bound(), Some(12));
    /// # Ok::<(), csp_dsl::Error>(())
    /// ```
    pub fn bound(&self) -> Option<i64> {
        let Slot::Loaded(model) = &self.model else { return None };
        let (tables, (incumbent, stages)) = (model.tables(), self.memory.incumbents().split_first()?);
        let objective = tables.borrow().objective?;
        let least = match self.control.phase {
            Phase::Load => initial_min(tables.borrow(), objective.var)?,
            Phase::Broken => return None,
            _ if stages.first().is_some_and(|first| first.optimum().is_some()) => stages.first()?.best(),
            Phase::Done if self.control.optimizes => incumbent.has_solution().then(|| incumbent.best())?,
            _ => incumbent.lower_bound(),
        };
        // Where nothing is left to look at, the bound may be just past the ends of `i64`.
        let bound = i64::try_from(if objective.is_negated { -least } else { least }.to_i128()).ok()?;
        if M::Shape::RANKS { bound.checked_div_euclid(model.network().weight) } else { Some(bound) }
    }
}

fn initial_min<S: Shape>(tables: &Tables<'_, S>, var: S::Id) -> Option<S::Int> {
    let base = tables.bases.get(var.index()).copied().unwrap_or(Int::ZERO);
    match tables.initial_words.get(var.index()) {
        Some(word) => Some(base + Int::from_u32(word.first())),
        None => tables.initial_bounds.get(var.index() - tables.initial_words.len()).map(|&[min, _]| min),
    }
}
