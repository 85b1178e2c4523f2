//! Which drivers work for a solver.

use core::borrow::Borrow;

use crate::base::Primitives;
use crate::drivers::{
    Aids, DepthFirst, Lessons, LocalMoves, Member, Phase, Portfolio, Searcher, Stop, Team, effort_unit, moves_lengths,
    run, run_portfolio,
};
use crate::model::landscape::Landscape;
use crate::model::{Binding, Blank, Model, Notebook, OpenNotebook, Storage, Workspace};
use crate::state::Shape;
use crate::strategy::Search;

type PortfolioOf<M> = <<M as Model>::Portfolio as Workspace>::With<Portfolio<<<M as Model>::Shape as Primitives>::Int>>;
type MovesOf<M> = <<M as Model>::Moves as Workspace>::With<LocalMoves>;

/// The memory of the drivers beside depth-first search. For most small models it is empty.
#[derive(Clone)]
pub struct Extra<M: Model> {
    pub portfolio: PortfolioOf<M>,
    moves: MovesOf<M>,
    notebook: <M::Notebook as Notebook>::With<Lessons>,
}

impl<M: Model> Extra<M> {
    pub const EMPTY: Self = Extra { portfolio: Storage::EMPTY, moves: Storage::EMPTY, notebook: Binding::EMPTY };

    #[inline(always)]
    pub fn reserve(&mut self, model: &M) {
        self.portfolio.reserve(|| Landscape::read(model.tables().borrow().landscape).map(|_| [0; 2]));
        self.moves.reserve(|| moves_lengths(&Landscape::read(model.tables().borrow().landscape)?));
        self.notebook.reserve(|| model.tables().borrow().notebook);
    }

    /// Gives up learning, for a solver that will be copied often.
    #[cfg(feature = "rayon")]
    pub fn shed_notebook(&mut self) {
        self.notebook = Binding::EMPTY;
    }

    #[inline(always)]
    pub fn rewind(&mut self) {
        if let Some((portfolio, ..)) = self.portfolio.parts() {
            *portfolio = Blank::BLANK;
        }
        if let Some(lessons) = self.notebook.scalars() {
            *lessons = Blank::BLANK;
        }
    }
}

pub struct Crew<'a, M: Model, T> {
    pub strategy: &'a mut T,
    pub extra: &'a mut Extra<M>,
    pub model: &'a M,
}

impl<M: Model, T: Search> Crew<'_, M, T> {
    /// Searches until the next solution, which may lie in a later stage of a ranked objective.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run(&mut self, search: &mut DepthFirst<'_, M::Shape>, budget: &mut u32) -> Stop {
        loop {
            let stop = self.run_stage(search, budget);
            if !M::Shape::RANKS || search.stages.is_empty() || !search.control.optimizes {
                return stop;
            }
            match stop {
                Stop::Solution if search.note_stages(&self.model.network()).is_none() => {
                    return search.store.broken(Stop::Done);
                }
                Stop::Done if search.control.phase == Phase::Done && search.end_stage() => {
                    self.extra.rewind();
                    search.set_up(self.model);
                    search.control.may_restart = true;
                }
                _ => return stop,
            }
        }
    }

    /// With the portfolio if the model has one and the strategy is the default.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_stage(&mut self, search: &mut DepthFirst<'_, M::Shape>, budget: &mut u32) -> Stop {
        if const { T::IS_DEFAULT && M::Shape::PORTFOLIO }
            && let Some((Portfolio { own, trial }, ..)) = self.extra.portfolio.parts()
        {
            let Some(landscape) = &Landscape::read(search.store.tables().landscape) else {
                return search.store.broken(Stop::Done);
            };
            let ((strategy, hints), unit) = (self.strategy.split(), effort_unit(search.store.tables()));
            let aids = Aids { explainers: self.model.explainers(), audit: self.model.audit() };
            let engine = &mut Searcher::<_, T> { search, strategy, hints, landscape, trial, aids };
            let moves = if <MovesOf<M>>::IS_NOTHING { None } else { self.extra.moves.parts().map(Member::moving) };
            let notebook = if M::Shape::LEARNING { Member::learning(&mut self.extra.notebook) } else { None };
            return run_portfolio(&mut Team { engine, own, hints, landscape, unit, moves, notebook }, budget);
        }
        if const { T::IS_DEFAULT && <PortfolioOf<M>>::IS_INLINE } {
            // Spares the model a second copy of depth-first search.
            return search.store.broken(Stop::Done);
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
