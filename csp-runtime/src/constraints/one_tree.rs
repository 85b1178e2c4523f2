//! Held and Karp's bound on the length of a `circuit`, a Lagrangian relaxation in integers.
//!
//! A tour is a *one-tree*: a spanning tree of all nodes but the first, and two edges at that. A penalty on each node, added to
//! its edges, changes all tours alike, and is steered so that the least one-tree has two edges at each node.

use super::support::constraint::{Propagate, STANDS_ASIDE, constraint};
use super::support::field::{Lasting, Never, Number, Numbers, OnAny, OnBounds, Var, Vars, View};
use super::support::needs::{Facts, Needs, Priority};
use super::support::pace::{Work, paced};
use crate::base::{Int, Word, carve, copy, fill};
use crate::state::{Failure, Outcome, Shape, Status, Store, windows};

/// Penalties are in parts of a unit of length.
const PARTS: u32 = 64;
/// The most one-trees in a run, and how many of them may be no better than the best.
const ROUNDS: u32 = 30;
const SETBACKS: u32 = 4;
/// With fewer, every tour has the same edges.
const FEWEST_NODES: u32 = 4;

constraint! {
    /// Redundant, where `objective` is `offset` and the length of the circuit through the first `count` of `next`.
    OneTree {
        /// The pace, and then the penalty of each node.
        memory: Lasting,
        objective: Var<OnBounds>,
        offset: Var<Never>,
        count: Var<Never>,
        /// More than the length of any tour.
        too_long: Number,
        next: Vars<OnAny>,
        /// From each node to each. None is negative.
        distances: Numbers,
    }
}

/// A node in a one-tree.
mod node {
    /// The one that it was reached from, and the weight of that edge.
    pub const PARENT: usize = 0;
    pub const WEIGHT: usize = 1;
    pub const DEGREE: usize = 2;
    /// Not of this node, but of the one that was reached at this step.
    pub const ORDER: usize = 3;
    /// The heaviest edge on the way to the node whose arcs are being pruned.
    pub const HEAVIEST: usize = 4;
}

struct Graph<'a, I> {
    /// Of each edge. One that must be in the tour is `far` shorter, and one that cannot is that long.
    lengths: &'a mut [I],
    nodes: &'a mut [[I; 5]],
    far: I,
}

impl<I: Int> Graph<'_, I> {
    fn row(&self, node: usize) -> Option<&[I]> {
        self.lengths.get(node * self.nodes.len()..)?.get(..self.nodes.len())
    }

    /// Prim's algorithm from node 1. The first node keeps the heavier of its edges. Returns the weight, less the penalties.
    fn span(&mut self, penalties: &[I]) -> Option<I> {
        let (count, beyond) = (self.nodes.len(), self.far * I::from_u32(4));
        for (own, index) in self.nodes.iter_mut().zip(0..) {
            *own = [I::ONE, beyond, I::ZERO, I::from_u32(index), I::ZERO];
        }
        let (mut total, mut last) = (-penalties.iter().fold(I::ZERO, |sum, &own| sum + own + own), 1);
        for step in 2..count {
            let (row, penalty) = (self.lengths.get(last * count..)?, *penalties.get(last)?);
            let mut nearest = (beyond, step);
            for place in step..count {
                let other = self.nodes.get(place)?[node::ORDER].index();
                let (weight, own) = (*row.get(other)? + penalty + *penalties.get(other)?, self.nodes.get_mut(other)?);
                if weight < own[node::WEIGHT] {
                    (own[node::PARENT], own[node::WEIGHT]) = (I::from_u32(last as u32), weight);
                }
                if own[node::WEIGHT] < nearest.0 {
                    nearest = (own[node::WEIGHT], place);
                }
            }
            let (next, displaced) = (self.nodes.get(nearest.1)?[node::ORDER], self.nodes.get(step)?[node::ORDER]);
            self.nodes.get_mut(nearest.1)?[node::ORDER] = displaced;
            self.nodes.get_mut(step)?[node::ORDER] = next;
            (total, last) = (total + nearest.0, next.index());
            self.join([last, self.nodes.get(last)?[node::PARENT].index()])?;
        }
        let (mut two, penalty) = ([(beyond, 0); 2], *penalties.first()?);
        for (other, (&length, &own)) in self.row(0)?.iter().zip(penalties).enumerate().skip(1) {
            let edge = (length + own + penalty, other);
            two = [two[0].min(edge), two[1].min(edge.max(two[0]))];
        }
        two.iter().try_for_each(|&(_, other)| self.join([0, other]))?;
        self.nodes.first_mut()?[node::WEIGHT] = two[1].0;
        Some(total + two[0].0 + two[1].0)
    }

    fn join(&mut self, ends: [usize; 2]) -> Option<()> {
        ends.into_iter().try_for_each(|end| self.nodes.get_mut(end).map(|own| own[node::DEGREE] += I::ONE))
    }

    /// Subgradient ascent towards `goal`. Leaves the best penalties with their one-tree, and returns its weight.
    fn ascend(&mut self, penalties: &mut [I], best: &mut [I], goal: I, longest_step: I, work: &mut Work) -> Option<I> {
        let (mut record, mut setbacks, two) = (None::<I>, 0, I::from_u32(2));
        for _ in 0..ROUNDS {
            let weight = self.span(penalties)?;
            work.effort += (self.lengths.len() + 16 * self.nodes.len()) as u32;
            let slopes = self.nodes.iter().map(|own| own[node::DEGREE] - two);
            let norm = slopes.clone().fold(I::ZERO, |sum, slope| sum + slope * slope);
            if weight >= goal || norm == I::ZERO {
                return Some(weight);
            } else if record.is_none_or(|record| weight > record) {
                record = Some(weight);
                copy(best, penalties);
            } else if setbacks == SETBACKS {
                break;
            } else {
                setbacks += 1;
            }
            let step =
                (two * (goal - weight).min(longest_step)).quotient(norm * I::from_u32(1 << setbacks)).max(I::ONE);
            let most = self.far.half().half();
            penalties.iter_mut().zip(slopes).for_each(|(own, slope)| *own = (*own + step * slope).max(-most).min(most));
        }
        copy(penalties, best);
        self.span(penalties)
    }

    /// For each other node, the edge that would leave the one-tree if that to `from` came in.
    fn weigh_paths(&mut self, from: usize) -> Option<()> {
        let (unknown, first) = (self.far * I::from_u32(4), self.nodes.first()?[node::WEIGHT]);
        self.nodes.iter_mut().for_each(|own| own[node::HEAVIEST] = if from == 0 { first } else { unknown });
        self.nodes.first_mut()?[node::HEAVIEST] = first;
        if from == 0 {
            return Some(());
        }
        // Up to the root, and then down to the rest.
        let (mut at, mut heaviest) = (from, -unknown);
        loop {
            let own = self.nodes.get_mut(at)?;
            own[node::HEAVIEST] = heaviest;
            if at == 1 {
                break;
            }
            (at, heaviest) = (own[node::PARENT].index(), heaviest.max(own[node::WEIGHT]));
        }
        for step in 2..self.nodes.len() {
            let at = self.nodes.get(step)?[node::ORDER].index();
            let own = *self.nodes.get(at)?;
            if own[node::HEAVIEST] == unknown {
                let above = self.nodes.get(own[node::PARENT].index())?[node::HEAVIEST];
                self.nodes.get_mut(at)?[node::HEAVIEST] = above.max(own[node::WEIGHT]);
            }
        }
        Some(())
    }
}

impl<S: Shape> OneTree<View<'_, S>> {
    /// Fills in the lengths, and returns how many edges must be in the tour.
    fn measure(&self, store: &Store<'_, S>, graph: &mut Graph<'_, S::Int>) -> Option<u32> {
        let (count, mut forced) = (graph.nodes.len(), 0);
        fill(graph.lengths, graph.far);
        for (from, &var) in self.next.iter().take(count).enumerate() {
            let discount = if store.is_fixed(var) { graph.far } else { Int::ZERO };
            forced += u32::from(store.is_fixed(var));
            for start in windows::<S>(store.bounds(var)) {
                let targets = store.window(var, start).members().map(|bit| start.index() + bit as usize);
                for to in targets.filter(|&to| to < count) {
                    let length = *self.distances.get(from * self.next.len() + to)? * Int::from_u32(PARTS) - discount;
                    for index in [from * count + to, to * count + from] {
                        graph.lengths.get_mut(index).map(|known| *known = length.min(*known))?;
                    }
                }
            }
        }
        Some(forced)
    }

    fn run(
        &self,
        store: &mut Store<'_, S>,
        [mut scratch, lasting]: [&mut [S::Int]; 2],
        work: &mut Work,
    ) -> Option<Outcome> {
        let (count, offset, parts) = (store.min(self.count).index(), store.min(self.offset), S::Int::from_u32(PARTS));
        let (lengths, nodes) = (carve(&mut scratch, count * count)?, carve(&mut scratch, 5 * count)?.as_chunks_mut().0);
        let (mut graph, penalties) = (Graph { lengths, nodes, far: self.too_long * parts }, lasting.get_mut(..count)?);
        let discounts = graph.far * Int::from_u32(self.measure(store, &mut graph)?);
        let [min, max] =
            store.bounds(self.objective).map(|bound| (bound - offset).min(self.too_long).max(-S::Int::ONE) * parts);
        // Before the first solution the goal is far off, and says nothing of how long a step should be.
        let longest_step = min.max(Int::ZERO).quotient(Int::from_u32(8)) + parts;
        let weight = discounts + graph.ascend(penalties, scratch, max + parts - discounts, longest_step, work)?;
        if weight > max {
            return Some(Err(Failure));
        }
        work.effort += 3 * graph.lengths.len() as u32;
        for (from, &var) in self.next.iter().take(count).enumerate() {
            if !store.is_fixed(var) {
                graph.weigh_paths(from)?;
                let edges =
                    graph.row(from)?.iter().zip(&*penalties).zip(&*graph.nodes).zip((0..).map(S::Int::from_u32));
                for (((&length, &penalty), other), to) in edges.filter(|edge| *edge.0.0.0 < graph.far) {
                    let is_too_long = weight + length + penalty + *penalties.get(from)? - other[node::HEAVIEST] > max;
                    if is_too_long && to.index() != from && store.contains(var, to) {
                        work.has_pruned = true;
                        if let Err(failure) = store.remove(var, to) {
                            return Some(Err(failure));
                        }
                    }
                }
            }
        }
        Some(store.set_min(self.objective, offset + weight.ceil_div(parts)).map(|()| Status::Fixpoint))
    }
}

impl<S: Shape> Propagate<S> for OneTree<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        if store.is_learning() {
            return STANDS_ASIDE;
        } else if store.min(self.count) < Int::from_u32(FEWEST_NODES) {
            return Ok(Status::Entailed);
        }
        paced(store, self.memory, |store, scratch, work| {
            self.run(store, scratch, work).unwrap_or_else(|| store.malformed())
        })
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        let n = self.next.len();
        let weights = self.too_long.to_i128().saturating_mul(i128::from(PARTS) * (n as i128 + 4));
        let magnitude = weights.max((n as i128).pow(2) << (SETBACKS + 1)).saturating_add(2 * facts.value_plus_number());
        let steps = u64::from(ROUNDS) * (n as u64).pow(2);
        Needs { priority: Priority::Paced, scratch: n * (n + 6), steps, ..facts.needs(magnitude) }
    }
}
