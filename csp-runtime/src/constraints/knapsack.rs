//! Dantzig's bound for a knapsack whose numbers are known only at run time, and pruning by reduced cost.
//!
//! The limit on the weight is added to the objective, times the ratio of the first item that does not fit. That is a
//! Lagrangian relaxation, which holds for any ratio.

use super::support::constraint::{Propagate, STANDS_ASIDE, constraint};
use super::support::field::{Lasting, Never, Numbers, OnBounds, Var, Vars, View};
use super::support::needs::{Facts, Needs, Priority};
use super::support::pace::{Work, paced};
use crate::base::{Int, shell_sort};
use crate::state::{Failure, Outcome, Shape, Status, Store};

constraint! {
    /// Redundant. `objective` is `offset` plus the costs of the items taken, and `load` plus their weights is at most zero.
    Knapsack {
        /// The pace, one more than the number of items that matter once they are sorted, and then their order.
        memory: Lasting,
        objective: Var<OnBounds>,
        offset: Var<OnBounds>,
        load: Var<OnBounds>,
        /// Booleans.
        takes: Vars<OnBounds>,
        /// Givens decide these, and `offset` and `load`.
        costs: Vars<Never>,
        weights: Vars<Never>,
        /// For each item, what its cost and its weight are multiplied by.
        factors: Numbers,
    }
}

impl<S: Shape> Knapsack<View<'_, S>> {
    /// The variable, the cost and the weight of an item.
    #[inline]
    fn item(&self, store: &Store<'_, S>, index: usize) -> Option<(S::Id, S::Int, S::Int)> {
        let (&[a, b], cost, weight) =
            (self.factors.as_chunks().0.get(index)?, self.costs.get(index)?, self.weights.get(index)?);
        Some((*self.takes.get(index)?, a * store.min(*cost), b * store.min(*weight)))
    }

    /// What one more unit of weight would save, as a fraction: at that price, the cheapest choice just fits.
    fn price(&self, store: &Store<'_, S>, order: &[S::Int]) -> [S::Int; 2] {
        let items = order.iter().filter_map(|index| self.item(store, index.index()));
        // At no price, an item is taken if that costs less, or the same and weighs less.
        let mut excess = items.clone().fold(store.min(self.load), |load, (take, cost, weight)| {
            let [min, max] = store.bounds(take);
            load + weight * if (cost, weight) < (Int::ZERO, Int::ZERO) { max } else { min }
        });
        let mut price = [Int::ZERO, Int::ONE];
        for (take, cost, weight) in items.filter(|&(_, cost, weight)| cost * weight < Int::ZERO) {
            if excess > Int::ZERO && !store.is_fixed(take) {
                (price, excess) = ([cost.abs(), weight.abs()], excess - weight.abs());
            }
        }
        price
    }

    fn run(&self, store: &mut Store<'_, S>, memory: &mut [S::Int], work: &mut Work) -> Option<Outcome> {
        let (end, order) = memory.split_first_mut()?;
        let is_sorted = *end != Int::ZERO;
        let count = if is_sorted {
            end.index() - 1
        } else {
            self.takes
                .iter()
                .rposition(|&take| !store.is_absent(take) || store.min(take) != Int::ZERO)
                .map_or(0, |last| last + 1)
        };
        let (order, numbers) =
            (order.get_mut(..count)?, self.costs.iter().take(count).chain(self.weights.iter().take(count)));
        // At compile time the givens are open.
        if !numbers.chain([&self.offset, &self.load]).all(|&var| store.is_fixed(var)) {
            return Some(Ok(Status::Fixpoint));
        } else if !is_sorted {
            order.iter_mut().zip(0..).for_each(|(index, number)| *index = Int::from_u32(number));
            let ratio = |index: &S::Int| {
                self.item(store, index.index())
                    .map_or([Int::ONE; 2], |(_, cost, weight)| [cost.abs(), weight.abs().max(Int::ONE)])
            };
            shell_sort(order, |a, b| ratio(a)[0] * ratio(b)[1] > ratio(b)[0] * ratio(a)[1])?;
            *end = Int::from_u32(count as u32 + 1);
        }
        let [gain, unit] = self.price(store, order);
        let reduced = |store: &Store<'_, S>, index| {
            self.item(store, index).map(|(take, cost, weight)| (take, cost * unit + weight * gain))
        };
        let mut least = store.min(self.offset) * unit + store.min(self.load) * gain;
        for index in 0..order.len() {
            let (take, cost) = reduced(store, index)?;
            least += cost * if cost < Int::ZERO { store.max(take) } else { store.min(take) };
        }
        work.effort = 24 * order.len() as u32;
        let slack = store.max(self.objective) * unit - least;
        if slack < Int::ZERO {
            return Some(Err(Failure));
        }
        for index in 0..order.len() {
            let (take, cost) = reduced(store, index)?;
            if cost.abs() > slack && !store.is_fixed(take) {
                work.has_pruned = true;
                store.assign(take, Int::from_u32((cost < Int::ZERO).into())).ok()?;
            }
        }
        Some(store.set_min(self.objective, least.ceil_div(unit)).map(|()| Status::Fixpoint))
    }
}

impl<S: Shape> Propagate<S> for Knapsack<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        if store.is_learning() {
            return STANDS_ASIDE;
        }
        paced(store, self.memory, |store, [_, memory], work| {
            self.run(store, memory, work).unwrap_or_else(|| store.malformed())
        })
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        let sizes = |vars: &[S::Id], side: usize, rest: S::Id| {
            let sizes = vars
                .iter()
                .zip(self.factors.as_chunks::<2>().0)
                .map(|(&var, k)| facts.magnitude(var) * k[side].to_i128().abs());
            (sizes.clone().max().unwrap_or(0) + 1, sizes.sum::<i128>() + facts.magnitude(rest))
        };
        let ((cost, costs), (weight, weights)) = (sizes(self.costs, 0, self.offset), sizes(self.weights, 1, self.load));
        let magnitude = (costs + facts.magnitude(self.objective)) * weight + weights * cost;
        Needs { priority: Priority::Paced, steps: 32 * facts.size(), ..facts.needs(magnitude) }
    }
}
