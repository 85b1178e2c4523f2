//! `connected`: the true nodes of a graph form one piece.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{Numbers, OnFixed, Var, Vars, View};
use super::support::meaning::{Arguments, Meaning, Parameter};
use super::support::needs::{Facts, Needs, Priority};
use crate::base::{Code, Int, bits, fill};
use crate::state::{Outcome, Past, Shape, Status, Store};

/// Evaluating an expression has no memory but the stack, where this many nodes take 8 KiB.
pub const MAX_NODES: u32 = 1 << 16;

/// The nodes, and the two ends of each edge.
pub struct Definition;

impl Meaning for Definition {
    const NAME: &str = "connected";
    const PARAMETERS: &[Parameter] = &[Parameter::Counted, Parameter::Rest];
    const MINIZINC: &str = r#"
predicate post_connected(array[int] of var int: nodes, array[int] of int: ends) = is_connected(nodes, ends);
predicate is_connected(array[int] of var int: nodes, array[int] of int: ends) =
  if forall(node in nodes)(is_fixed(node)) then
    let { set of int: on = {v | v in index_set(nodes) where fix(nodes[v]) = 1} }
    in if card(on) = 0 then true else flooded({min(on)}, on, ends) = on endif
  else
    let { array[int] of var int: hops = hops_from_first(nodes, ends) }
    in forall(v in index_set(nodes))(nodes[v] = 1 -> hops[v] < length(nodes))
  endif;
function set of int: flooded(set of int: piece, set of int: on, array[int] of int: ends) =
  let { set of int: next = {ends[e - 1 + 2 * (e mod 2)] + 1 | e in index_set(ends) where ends[e] + 1 in piece} intersect on }
  in if next subset piece then piece else flooded(piece union next, on, ends) endif;
function array[int] of var int: hops_from_first(array[int] of var int: nodes, array[int] of int: ends) :: promise_total =
  let {
    int: n = length(nodes);
    array[1..n] of var 0..n: hops;
    var int: first = min([n + 1 - (n + 1 - v) * nodes[v] | v in 1..n]);
    constraint forall(v in 1..n)(hops[v] = if first = v then 0 elseif nodes[v] = 0 then n
      else min([n] ++ [hops[ends[e - 1 + 2 * (e mod 2)] + 1] + 1 | e in index_set(ends) where ends[e] = v - 1]) endif);
  } in hops;
"#;

    fn holds(arguments: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<bool> {
        Some(pieces(arguments, value, 2)? < 2)
    }

    fn violation(arguments: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<u32> {
        Some(pieces(arguments, value, u32::MAX)?.saturating_sub(1))
    }
}

/// How many pieces the true nodes form, or `most` if that is less.
#[inline(never)]
fn pieces([nodes, ends, ..]: Arguments<'_, Code>, value: &dyn Fn(Code) -> Option<i64>, most: u32) -> Option<u32> {
    let (edges, is_true) = (ends.as_chunks().0, |node: usize| Some(value(*nodes.get(node)?)? != 0));
    let along_edge = |reached: &[u32], index: usize| {
        let &[a, b] = edges.get(index)?;
        let [a, b] = [value(a)? as usize, value(b)? as usize];
        let outer = if bits::contains(reached, a) { b } else { a };
        Some((bits::contains(reached, a) != bits::contains(reached, b) && is_true(outer)?).then_some(outer))
    };
    with_set(nodes.len(), &mut |reached| {
        let mut count = 0;
        for node in 0..nodes.len() {
            if count < most && is_true(node)? && !bits::contains(reached, node) {
                flood(reached, node, edges.len(), &along_edge)?;
                count += 1;
            }
        }
        Some(count)
    })
}

/// Lends out an empty set for so many nodes. Only a large graph pays for a large one.
fn with_set(nodes: usize, work: &mut dyn FnMut(&mut [u32]) -> Option<u32>) -> Option<u32> {
    #[inline(never)]
    fn on_stack<const WORDS: usize>(work: &mut dyn FnMut(&mut [u32]) -> Option<u32>) -> Option<u32> {
        work(&mut [0; WORDS])
    }
    match nodes.div_ceil(32) {
        ..=4 => on_stack::<4>(work),
        5..=32 => on_stack::<32>(work),
        _ => on_stack::<{ (MAX_NODES / 32) as usize }>(work),
    }
}

/// The node outside a set that the step with some number leads to, if any. The outer `None` is a fault.
type Step<'s> = &'s dyn Fn(&[u32], usize) -> Option<Option<usize>>;

/// Adds `start` to a set, and then each node that one of so many `steps` leads to from the set. It needs no queue, since it sweeps
/// back and forth over the steps until nothing changes.
fn flood(reached: &mut [u32], start: usize, steps: usize, step: Step<'_>) -> Option<()> {
    bits::set(reached, start, true);
    let (mut has_grown, mut goes_back) = (true, false);
    while core::mem::take(&mut has_grown) {
        for index in 0..steps {
            if let Some(node) = step(reached, if goes_back { steps - 1 - index } else { index })? {
                bits::set(reached, node, true);
                has_grown = true;
            }
        }
        goes_back = !goes_back;
    }
    Some(())
}

constraint! {
    /// Arc consistent where it must hold: a node that the true ones cannot reach is false, and one that lies on every path between
    /// two of them is true. A depth-first walk finds both (Hopcroft and Tarjan 1973).
    Connected {
        /// Whether the constraint holds.
        holds: Var<OnFixed>,
        nodes: Vars<OnFixed>,
        /// For each node where its neighbours start in this same list, and where the last end; then the neighbours.
        ///
        /// Last, for each node the position of the one declared variable that decides it, or else 0. It counts from 1, and is
        /// negated unless the greatest value makes the node true.
        adjacency: Numbers,
    }
}

/// What the walk knows of a node: when it got there, counting from 1; the earliest such time that an edge leads to from its
/// subtree, negated if that has a true node; its parent; and where in the adjacency it goes on.
type Visit<I> = [I; 4];

impl<S: Shape> Propagate<S> for Connected<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Connected { holds, nodes, .. } = self;
        let is_decided = nodes.iter().all(|&node| store.is_fixed(node));
        if let Some(root) = nodes.iter().position(|&node| store.min(node) == Int::ONE) {
            let is_possible = store.with_scratch(|store, scratch| {
                let visits = scratch.get_mut(..4 * nodes.len())?;
                fill(visits, Int::ZERO);
                self.walk(store, visits.as_chunks_mut().0, root)
            });
            if !is_possible.map_or_else(|| store.malformed(), Ok)? {
                return store.assign(holds, Int::ZERO).map(|()| Status::Entailed);
            }
        }
        if is_decided { store.assign(holds, Int::ONE).map(|()| Status::Entailed) } else { Ok(Status::Unsettled) }
    }

    /// Two true nodes, and the false ones around the piece that one of them lies in.
    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let Connected { holds, nodes, .. } = self;
        let is_true =
            |past: &Past<'_, '_, S>, node: usize| nodes.get(node).is_some_and(|&var| past.min(var) == Int::ONE);
        let own = nodes.iter().position(|&var| var == past.subject).filter(|&node| is_true(past, node));
        let Some(start) = own.or_else(|| (0..nodes.len()).find(|&node| is_true(past, node))) else { return false };
        let borders = |reached: &[u32], node: usize| {
            let mut neighbours = self.neighbours(node)?.iter();
            Some(!bits::contains(reached, node) && neighbours.any(|next| bits::contains(reached, next.index())))
        };
        let must_hold = past.min(holds) == Int::ONE;
        let cite_cut = &mut |reached: &mut [u32]| {
            flood(reached, start, nodes.len(), &|reached, node| {
                past.spend(1);
                Some((borders(reached, node)? && past.max(*nodes.get(node)?) == Int::ONE).then_some(node))
            })?;
            let other = (0..nodes.len()).find(|&node| !bits::contains(reached, node) && is_true(past, node))?;
            for (node, &var) in nodes.iter().enumerate() {
                if node == start || node == other {
                    past.cite_min(var, Int::ONE);
                } else if borders(reached, node)? {
                    past.cite_max(var, Int::ZERO);
                }
            }
            past.cite_min(holds, Int::ONE);
            Some(0)
        };
        must_hold && with_set(nodes.len(), cite_cut).is_some()
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        let (scratch, priority) = (4 * self.nodes.len(), Priority::Costly(self.nodes.len()));
        Needs { scratch, priority, steps: 4 * facts.size(), ..facts.needs(facts.value_plus_number()) }
    }
}

impl<'a, S: Shape> Connected<View<'a, S>> {
    pub(super) fn neighbours(&self, node: usize) -> Option<&'a [S::Int]> {
        let [start, end] = self.adjacency.get(node..)?.first_chunk()?;
        self.adjacency.get(start.index()..end.index())
    }

    /// Walks from a true node through those that may be true, and prunes if the constraint must hold. Returns whether it can.
    fn walk(&self, store: &mut Store<'_, S>, visits: &mut [Visit<S::Int>], root: usize) -> Option<bool> {
        let must_hold = store.min(self.holds) == Int::ONE;
        let visit = |store: &Store<'_, S>, node: usize, time: S::Int, parent: usize| {
            let low = if store.min(*self.nodes.get(node)?) == Int::ONE { -time } else { time };
            Some([time, low, Int::from_u32(parent as u32), *self.adjacency.get(node)?])
        };
        let lower = |low: &mut S::Int, to: S::Int, has_true: bool| {
            let least = (*low).max(-*low).min(to);
            *low = if has_true || *low < Int::ZERO { -least } else { least };
        };
        let (mut node, mut time) = (root, S::Int::ONE);
        *visits.get_mut(root)? = visit(store, root, time, root)?;
        loop {
            let [_, low, parent, place] = *visits.get(node)?;
            if place < *self.adjacency.get(node + 1)? {
                let next = self.adjacency.get(place.index())?.index();
                let (seen, own) = (visits.get(next)?[0], visits.get_mut(node)?);
                own[3] = place + Int::ONE;
                if seen > Int::ZERO {
                    lower(&mut own[1], seen, false);
                } else if store.max(*self.nodes.get(next)?) == Int::ONE {
                    time += Int::ONE;
                    *visits.get_mut(next)? = visit(store, next, time, node)?;
                    node = next;
                }
            } else if node != root {
                node = parent.index();
                let ([own_time, own_low, ..], has_true) = (visits.get_mut(node)?, low < Int::ZERO);
                // No edge leads past this node from a subtree that has to be joined to the root.
                if must_hold && has_true && -low >= *own_time {
                    store.assign(*self.nodes.get(node)?, Int::ONE).ok()?;
                }
                lower(own_low, low.max(-low), has_true);
            } else {
                let mut unreached = self.nodes.iter().zip(&*visits).filter(|(_, visit)| visit[0] == Int::ZERO);
                return Some(unreached.all(|(&var, _)| {
                    store.min(var) == Int::ZERO && (!must_hold || store.assign(var, Int::ZERO).is_ok())
                }));
            }
        }
    }
}
