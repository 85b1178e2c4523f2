//! The state of a search in the user's terms, for strategies and observers.

use super::Engine;
use crate::network::Network;
use crate::network::evaluate::Assignment;
use crate::shape::{Id, Int, Shape, Word};
use crate::state::{Domains, Store, bits, windows};
use crate::strategy::{Event, Inference, Inspect, Level, Observer, Search, Variable};
use crate::tables::{Branch, traits};

pub(crate) struct View<'v, 'a, S: Shape> {
    store: &'v Store<'a, S>,
    weights: &'v [u16],
    /// Absent under MAC, where a variable is open until it has one value.
    unassigned: Option<&'v [u32]>,
    /// The variable whose tried values are hidden, and its bits.
    tried: Option<(S::Id, &'v [S::Word])>,
    network: Option<&'v Network<'v>>,
}

impl<'a, S: Shape> Engine<'a, S> {
    /// `choosing` is the position of the variable whose next value is wanted.
    pub fn view<T: Search>(&self, choosing: Option<usize>) -> View<'_, 'a, S> {
        let branch = choosing.and_then(|position| self.store.tables().branches.get(position));
        let tried = branch.filter(|branch| branch.2 & traits::WIDE == 0);
        View {
            store: &self.store,
            weights: self.weights,
            unassigned: (T::Inference::LEVEL != Level::Mac).then_some(self.unassigned),
            tried: tried.and_then(|&Branch(var, start, _)| Some((var, self.tried.get(start.index()..)?))),
            network: self.network,
        }
    }

    pub(super) fn report_decision<T: Search>(&self, observer: &mut T::Observer, position: usize, values: [S::Int; 2]) {
        let (view, depth) = (self.view::<T>(None), self.control.depth.index());
        observer.observe(if position < view.count() {
            let [min, max] = values.map(|value| view.outward(position, value));
            Event::Decision { variable: view.variable(position), min, max, depth }
        } else {
            Event::Ordering { depth }
        });
    }

    /// Reports how the domains differ from the snapshot of the top node.
    pub(super) fn report_removals(&mut self, observer: &mut impl Observer) {
        let (tables, decided) = (self.store.tables(), self.top().map(|(_, branch)| branch.0));
        let Some((before, _)) = self.snapshots.slot(tables, self.control.slot) else { return self.store.broken(()) };
        let view =
            View { store: &self.store, weights: self.weights, unassigned: None, tried: None, network: self.network };
        for (position, branch) in tables.declared().iter().enumerate().filter(|(_, branch)| Some(branch.0) != decided) {
            for run in removed_runs(&before, &self.store, branch.0) {
                let [min, max] = run.map(|value| view.outward(position, value));
                observer.observe(Event::Removal { variable: view.variable(position), min, max });
            }
        }
    }
}

fn removed_runs<S: Shape>(
    before: &Domains<'_, S>,
    after: &Domains<'_, S>,
    var: S::Id,
) -> impl Iterator<Item = [S::Int; 2]> {
    let mut from = before.min(var);
    core::iter::from_fn(move || {
        loop {
            let first = before.next(var, from)?;
            let kept = after.next(var, first);
            if kept == Some(first) {
                from = if after.keeps_holes(var) { first } else { after.max(var) } + Int::ONE;
            } else {
                let last = kept.map_or(Some(before.max(var)), |kept| before.previous(var, kept - Int::ONE))?;
                from = last + Int::ONE;
                return Some([first, last]);
            }
        }
    })
}

impl<S: Shape> View<'_, '_, S> {
    pub fn variable(&self, position: usize) -> Variable<'_> {
        Variable::new(self, position)
    }

    fn var(&self, position: usize) -> S::Id {
        self.store.tables().branches.get(position).map_or_else(|| self.store.broken(Id::ZERO), |branch| branch.0)
    }

    /// The user's number for one of the engine's.
    fn outward(&self, position: usize, value: S::Int) -> i64 {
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

    pub(super) fn objective(&self) -> Option<i64> {
        let network = self.network?;
        network.graph.evaluate(network.objective?.0, &Decided { state: self, trial: [None; 2] })
    }
}

impl<S: Shape> Inspect for View<'_, '_, S> {
    fn count(&self) -> usize {
        self.store.tables().declared().len()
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
        self.weights.get(self.var(position).index()).map_or(super::INITIAL_WEIGHT, |&weight| weight).into()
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

/// The variables that are decided, and up to two more on trial.
pub(crate) struct Decided<'a> {
    pub state: &'a dyn Inspect,
    pub trial: [Option<(usize, i64)>; 2],
}

impl Assignment for Decided<'_> {
    const IS_PARTIAL: bool = true;

    fn variable(&self, number: usize) -> Option<i64> {
        let on_trial = self.trial.into_iter().flatten().find(|&(position, _)| position == number);
        on_trial.map(|(_, value)| value).or_else(|| self.state.decided(number))
    }

    fn given(&self, number: usize) -> Option<i64> {
        self.state.given(number)
    }

    fn check(&self, site: u32, next: &mut dyn FnMut() -> i64) -> Option<bool> {
        Some(self.state.check(site, next))
    }
}
