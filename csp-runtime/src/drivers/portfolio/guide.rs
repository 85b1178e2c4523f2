//! How the portfolio steers the depth-first searches that it runs.

use core::marker::PhantomData;

use super::slots::Slot;
use crate::base::{Generator, Id, Int};
use crate::constraints::{Kind, relaxed_value};
use crate::drivers::cells::Cells;
use crate::drivers::depth_first::guide::Guide;
use crate::drivers::depth_first::state::DepthFirst;
use crate::drivers::depth_first::tournament::is_calm;
use crate::drivers::depth_first::view::view;
use crate::drivers::effort;
use crate::model::landscape::{Landscape, Role};
use crate::state::{Branch, Failure, Shape, Store, traits};
use crate::strategy::{Hints, Search, Strategy, Variable};

/// Which values a search tries first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Style {
    /// Those of the best solution, or before that the hints; then the cheapest.
    Conservative = 0,
    /// Those of the linear relaxation, or else the cheapest; and tasks in the order of time.
    Greedy,
    /// The same with random exceptions.
    Noisy,
    /// As if there were no portfolio.
    Plain,
}

/// The scalars of a guide.
#[derive(Clone, Copy, Debug)]
pub struct Steering {
    /// All the effort of the portfolio.
    pub effort: u64,
    /// The search is interrupted at this much effort, or at so many failures.
    pub last_effort: u64,
    pub last_failure: u64,
    pub generator: Generator,
    pub style: Style,
    pub has_best: bool,
}

impl Steering {
    /// The value that adds the least to the objective, given the variables that are fixed; of several, any.
    fn cheapest(&mut self, cells: Cells<'_>, variable: Variable<'_>) -> Option<i64> {
        let (position, generator) = (variable.position(), &mut self.generator);
        self.effort += variable.size() * u64::from(cells.cost_effort(position));
        let cost = |&value: &i64| (cells.cost(position, value, &|other| cells.search.decided(other)), generator.next());
        variable.values().min_by_key(cost)
    }
}

pub struct Steered<'s, 'a, T> {
    pub own: &'s mut Steering,
    pub landscape: &'s Landscape<'a>,
    pub hints: Hints<'s>,
    pub root: Option<u8>,
    /// Unless this has a warm start, nothing that reads hints is compiled.
    pub strategy: PhantomData<T>,
}

impl<T> Steered<'_, '_, T> {
    fn has_terms(&self, position: usize) -> bool {
        self.landscape.decisions.get(position as u32).is_some_and(|decision| decision.terms[0] < decision.terms[1])
    }

    /// Whether hints still count.
    fn is_warm(&self) -> bool {
        self.own.style == Style::Conservative && !self.own.has_best
    }
}

/// The value that the linear relaxation suggests for a declared variable, if the model has one.
#[inline(always)]
fn relaxed<S: Shape>(search: &DepthFirst<'_, S>, position: usize) -> Option<i64> {
    let tables = search.store.tables();
    if !S::RELAXATION || tables.list(position).is_some() {
        return None;
    }
    let last = tables.propagators.get(tables.sizes.watched.index().checked_sub(1)?);
    let relaxation = *last.filter(|last| last.kind == Kind::Relaxation as u8)?;
    relaxed_value(&search.store, relaxation, tables.branches.get(position)?.var).map(Int::to_i64)
}

impl<S: Shape, T: Search> Guide<S> for Steered<'_, '_, T> {
    #[inline]
    fn admits(&mut self, search: &DepthFirst<'_, S>) -> bool {
        let failures = search.control.stats.failures;
        // Hints that fit together are the first solution, however long it takes to assign them.
        let follows_hints =
            T::IS_WARM && failures == 0 && self.is_warm() && self.root.is_none() && self.own.last_effort > 0;
        let admits = follows_hints || self.own.effort < self.own.last_effort && failures < self.own.last_failure;
        let effort = if is_calm(search) { effort::OF_CALM_NODE } else { self.landscape.header.node_effort };
        self.own.effort += if admits { effort.into() } else { 0 };
        admits
    }

    #[inline(always)]
    fn charge(&mut self, store: &Store<'_, S>, propagator: usize) {
        self.own.effort += effort::of_propagator(store, propagator);
    }

    #[inline(always)]
    fn root(&self) -> Option<u8> {
        self.root
    }

    #[inline]
    fn restrict(&self, search: &mut DepthFirst<'_, S>) -> Result<(), Failure> {
        if T::IS_WARM { self.hints.restrict(search) } else { Ok(()) }
    }

    #[inline]
    fn variable(&mut self, search: &DepthFirst<'_, S>) -> Option<usize> {
        if T::IS_WARM && self.is_warm() {
            return self.hints.variable(search);
        } else if !matches!(self.own.style, Style::Greedy | Style::Noisy) {
            return None;
        }
        // Tasks that share a capacity are placed from the left, the most urgent first.
        let declared = search.store.tables().declared();
        let starts = self
            .landscape
            .tasks
            .iter()
            .filter_map(|task| Some((task.position as usize, declared.get(task.position as usize)?)));
        let open =
            starts.filter(|(_, start)| start.traits & traits::CUMULATIVE != 0 && !search.store.is_fixed(start.var));
        let (is_noisy, generator) = (self.own.style == Style::Noisy, &mut self.own.generator);
        let key = |(_, start): &(usize, &Branch<S::Id>)| {
            let [min, max] = search.store.bounds(start.var);
            (min, is_noisy && generator.one_in(2), max)
        };
        open.min_by_key(key).map(|(position, _)| position)
    }

    #[inline]
    fn picks(&self, search: &DepthFirst<'_, S>, position: usize) -> bool {
        let Some(&Branch { traits, .. }) = search.store.tables().branches.get(position) else { return false };
        // What others decide, and the starts of tasks, are best tried from one end.
        let is_free = traits & (traits::TIMED | traits::WIDE) == 0
            && self
                .landscape
                .decisions
                .get(position as u32)
                .is_some_and(|own| matches!(own.role, Role::Free | Role::Successor | Role::Permuted));
        match self.own.style {
            Style::Plain => T::IS_WARM && self.hints.picks(search, position),
            _ if T::IS_WARM && self.is_warm() && self.hints.picks(search, position) => true,
            Style::Conservative if self.own.has_best => is_free,
            Style::Noisy => is_free,
            Style::Greedy if relaxed(search, position).is_some() => is_free,
            _ => is_free && self.has_terms(position),
        }
    }

    #[inline]
    fn value(&mut self, search: &DepthFirst<'_, S>, position: usize) -> Option<i64> {
        let view = view::<S, Strategy>(search, Some(position));
        let variable = view.variable(position);
        let first = match self.own.style {
            Style::Conservative if self.own.has_best => {
                search.saved_value(Slot::Best.of(search.store.tables()), position)
            }
            Style::Conservative | Style::Plain if T::IS_WARM => self.hints.value(search, position),
            Style::Noisy if !self.has_terms(position) || self.own.generator.one_in(4) => {
                variable.at_least(self.own.generator.between(variable.min(), variable.max()))
            }
            Style::Greedy => relaxed(search, position),
            _ => None,
        };
        let is_wide = search.store.tables().branches.get(position)?.traits & traits::WIDE != 0;
        if is_wide || !self.has_terms(position) || first.is_some_and(|first| variable.at_least(first) == Some(first)) {
            return first;
        }
        self.own.cheapest(Cells { landscape: self.landscape, search: &view }, variable)
    }

    #[inline]
    fn order(&mut self, by_time: bool) -> Option<bool> {
        match self.own.style {
            Style::Conservative | Style::Plain => None,
            Style::Greedy => Some(by_time),
            Style::Noisy => Some(by_time != self.own.generator.one_in(8)),
        }
    }
}
