//! The state of a search in the user's terms, for strategies and observers.

use super::state::DepthFirst;
use super::weights::Weights;
use crate::base::{Code, Id, Int, Word, bits};
use crate::model::Network;
use crate::state::{Branch, Shape, Store, traits, windows};
use crate::strategy::{Decided, Inference, Inspect, Search, Variable};

pub(crate) struct View<'v, 'a, S: Shape> {
    pub(super) store: &'v Store<'a, S>,
    pub(super) weights: &'v Weights<'a, S>,
    /// Absent under MAC, where a variable is open until it has one value.
    pub(super) unassigned: Option<&'v [u32]>,
    /// The variable whose tried values are hidden, and its bits.
    pub(super) tried: Option<(S::Id, &'v [S::Word])>,
    pub(super) network: Option<&'v Network<'v>>,
}

/// `choosing` is the position of the variable whose next value is wanted.
#[inline]
pub fn view<'v, 'a, S: Shape, T: Search>(search: &'v DepthFirst<'a, S>, choosing: Option<usize>) -> View<'v, 'a, S> {
    let branch = choosing.and_then(|position| search.store.tables().branches.get(position));
    let tried = branch.filter(|branch| branch.traits & traits::WIDE == 0);
    View {
        store: &search.store,
        weights: &search.weights,
        unassigned: (!T::Inference::IS_MAC).then_some(search.unassigned),
        tried: tried.and_then(|&Branch { var, tried: start, .. }| Some((var, search.tried.get(start.index()..)?))),
        network: search.network,
    }
}

impl<S: Shape> View<'_, '_, S> {
    pub fn variable(&self, position: usize) -> Variable<'_> {
        Variable::new(self, position)
    }

    fn var(&self, position: usize) -> S::Id {
        self.store.tables().branches.get(position).map_or_else(|| self.store.broken(Id::ZERO), |branch| branch.var)
    }

    /// The user's number for one of the engine's.
    pub(super) fn outward(&self, position: usize, value: S::Int) -> i64 {
        let listed = self.store.tables().list(position).and_then(|list| list.get(value.index()));
        listed.unwrap_or(&value).to_i64()
    }

    /// The engine's numbers for the last value up to `value`, and for the first from it on.
    pub fn inward(&self, position: usize, value: i64) -> [S::Int; 2] {
        match self.store.tables().list(position) {
            Some(list) => {
                let below = list.iter().take_while(|item| item.to_i64() < value).count();
                let is_listed = list.get(below).is_some_and(|item| item.to_i64() == value);
                let above = S::Int::from_u32(below as u32);
                [if is_listed { above } else { above - Int::ONE }, above]
            }
            None => match self.store.bounds(self.var(position)) {
                [min, _] if value < min.to_i64() => [min - Int::ONE; 2],
                [_, max] if value > max.to_i64() => [max + Int::ONE; 2],
                _ => [Int::from_i64(value); 2],
            },
        }
    }

    /// The window at `start`, a multiple of the word size from the base, less the values tried.
    pub(super) fn untried(&self, var: S::Id, start: S::Int) -> S::Word {
        let tried = self
            .tried
            .filter(|&(chosen, _)| chosen == var)
            .and_then(|(_, words)| words.get(self.store.locate(var, start).0));
        self.store.window(var, start) & !tried.copied().unwrap_or(Word::EMPTY)
    }

    fn is_tried(&self, var: S::Id, value: S::Int) -> bool {
        let (index, bit) = self.store.locate(var, value);
        self.tried.is_some_and(|(chosen, words)| chosen == var && words.get(index).is_some_and(|word| word.has(bit)))
    }

    fn next_untried(&self, position: usize, from: i64) -> Option<S::Int> {
        let var = self.var(position);
        let first = self.store.next(var, self.inward(position, from)[1]);
        core::iter::successors(first, |&value| self.store.next(var, value + Int::ONE))
            .find(|&value| !self.is_tried(var, value))
    }

    fn previous_untried(&self, position: usize, from: i64) -> Option<S::Int> {
        let var = self.var(position);
        let first = self.store.previous(var, self.inward(position, from)[0]);
        core::iter::successors(first, |&value| self.store.previous(var, value - Int::ONE))
            .find(|&value| !self.is_tried(var, value))
    }

    /// The first untried value from `value` on, or else the last before it.
    pub(super) fn nearest(&self, position: usize, value: i64) -> Option<S::Int> {
        self.next_untried(position, value).or_else(|| self.previous_untried(position, value))
    }

    /// Whether the constraints on a variable hold, as far as their variables are assigned.
    pub(super) fn is_consistent(&self, position: usize) -> bool {
        let Some(network) = self.network else { return self.store.broken(false) };
        !network.parts_of(position).any(|part| network.is_violated(part, &Decided { state: self, trial: [None; 2] }))
    }

    pub(super) fn evaluate(&self, network: &Network<'_>, node: Code) -> Option<i64> {
        network.graph.evaluate(node, &Decided { state: self, trial: [None; 2] })
    }
}

impl<S: Shape> Inspect for View<'_, '_, S> {
    fn count(&self) -> usize {
        self.store.tables().declared().len()
    }

    fn exists(&self, position: usize) -> bool {
        !S::VARYING || self.store.exists(position)
    }

    fn size(&self, position: usize) -> u64 {
        let var = self.var(position);
        let [min, max] = self.store.bounds(var);
        if self.tried.is_some_and(|(chosen, _)| chosen == var) {
            windows::<S>([self.store.base(var), max]).map(|start| u64::from(self.untried(var, start).count())).sum()
        } else if self.store.keeps_holes(var) {
            self.store.size(var).into()
        } else {
            ((max - min).to_i64() as u64).saturating_add(1)
        }
    }

    fn next(&self, position: usize, from: i64) -> Option<i64> {
        self.next_untried(position, from).map(|value| self.outward(position, value))
    }

    fn previous(&self, position: usize, from: i64) -> Option<i64> {
        self.previous_untried(position, from).map(|value| self.outward(position, value))
    }

    fn weight(&self, position: usize) -> u32 {
        self.weights.of(self.var(position))
    }

    fn decided(&self, position: usize) -> Option<i64> {
        let var = self.var(position);
        let value =
            self.store.value(var).filter(|_| !self.unassigned.is_some_and(|set| bits::contains(set, var.index())));
        value.map(|value| self.outward(position, value))
    }

    fn given(&self, number: usize) -> Option<i64> {
        Some(self.store.min(*self.store.tables().givens.get(number)?).to_i64())
    }

    fn check(&self, site: u32, next: &mut dyn FnMut() -> i64) -> bool {
        (self.store.check)(site, next)
    }

    fn network(&self) -> &Network<'_> {
        self.network.unwrap_or(&Network::EMPTY)
    }
}
