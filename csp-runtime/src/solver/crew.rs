//! Which drivers work for a solver.

use core::borrow::Borrow;

use crate::base::Primitives;
use crate::drivers::{DepthFirst, LocalMoves, Portfolio, Stop, Team, moves_lengths, run, run_portfolio};
use crate::model::landscape::Landscape;
use crate::model::{Blank, Model, Storage, Workspace};
use crate::state::Shape;
use crate::strategy::Search;

/// The memory of the drivers beside depth-first search. For most small models it is empty.
#[derive(Clone)]
pub struct Extra<M: Model> {
    pub portfolio: <M::Portfolio as Workspace>::With<Portfolio<<M::Shape as Primitives>::Int>>,
    moves: <M::Moves as Workspace>::With<LocalMoves>,
}

impl<M: Model> Extra<M> {
    pub const EMPTY: Self = Extra { portfolio: Storage::EMPTY, moves: Storage::EMPTY };

    #[inline(always)]
    pub fn reserve(&mut self, model: &M) {
        self.portfolio.reserve(|| Landscape::read(model.tables().borrow().landscape).map(|_| [0; 2]));
        self.moves.reserve(|| moves_lengths(&Landscape::read(model.tables().borrow().landscape)?));
    }

    #[inline(always)]
    pub fn rewind(&mut self) {
        if let Some((portfolio, ..)) = self.portfolio.parts() {
            *portfolio = Blank::BLANK;
        }
    }
}

pub struct Crew<'a, M: Model, T> {
    pub strategy: &'a mut T,
    pub extra: &'a mut Extra<M>,
}

impl<M: Model, T: Search> Crew<'_, M, T> {
    /// Searches until the next solution: with the portfolio if the model has one and the strategy is the default.
    #[inline(always)]
    pub fn run(&mut self, search: &mut DepthFirst<'_, M::Shape>, budget: &mut u32) -> Stop {
        if const { T::IS_DEFAULT && M::Shape::PORTFOLIO }
            && let Some((own, ..)) = self.extra.portfolio.parts()
        {
            let Some(landscape) = &Landscape::read(search.store.tables().landscape) else {
                return search.store.broken(Stop::Done);
            };
            let (strategy, hints) = self.strategy.split();
            return run_portfolio(
                &mut Team { search, strategy, hints, landscape, own, moves: self.extra.moves.parts() },
                budget,
            );
        }
        self.run_depth_first(search, budget, None)
    }

    /// Searches until the next solution, or past all of them if there is a `count` to add them to.
    #[inline(always)]
    pub fn run_depth_first(
        &mut self,
        search: &mut DepthFirst<'_, M::Shape>,
        budget: &mut u32,
        count: Option<&mut u64>,
    ) -> Stop {
        let (strategy, mut hints) = self.strategy.split();
        if T::IS_WARM {
            run(search, strategy, &mut hints, budget, count)
        } else {
            run(search, strategy, &mut (), budget, count)
        }
    }
}
