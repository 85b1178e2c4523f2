//! Where the graph of a `connected` would have search go on.

use super::connected::Connected;
use super::support::field::View;
use crate::base::{Int, fill, slice};
use crate::state::{Propagator, Shape, Store};

/// A declared variable that decides an open node beside the first true piece.
#[derive(Clone, Copy)]
pub struct Lead {
    pub position: usize,
    /// Whether its greatest value makes the node true.
    pub descends: bool,
    /// Whether the node starts a shortest path to another piece.
    pub joins: bool,
}

/// Where the propagator with this number, if it must hold, would have search go on.
pub fn lead<S: Shape>(store: &mut Store<'_, S>, index: usize) -> Option<Lead> {
    let tables = store.tables();
    let Propagator { scope, numbers, .. } = *tables.propagators.get(index)?;
    let own = Connected::<View<'_, S>>::unpack(slice(tables.scopes, scope)?, slice(tables.numbers, numbers)?, &[])?;
    let root = own.nodes.iter().position(|&node| store.min(node) == Int::ONE && store.min(own.holds) == Int::ONE)?;
    let (node, joins) = store.with_scratch(|store, scratch| own.first_step(store, scratch, root))?;
    let decider = *own.adjacency.get(own.adjacency.len().checked_sub(own.nodes.len())? + node)?;
    let position = decider.max(-decider).index().checked_sub(1)?;
    let is_open = !store.is_fixed(tables.declared().get(position)?.var);
    is_open.then_some(Lead { position, descends: decider > Int::ZERO, joins })
}

impl<S: Shape> Connected<View<'_, S>> {
    /// By breadth-first search from the piece of `root`: the first node on the way to the nearest other true one, or failing that
    /// any open neighbour of the piece, and whether there is such a way.
    fn first_step(&self, store: &Store<'_, S>, scratch: &mut [S::Int], root: usize) -> Option<(usize, bool)> {
        let (queue, starts) = scratch.get_mut(..2 * self.nodes.len())?.split_at_mut_checked(self.nodes.len())?;
        // For each node that has been seen, the first open one on the way to it; in the piece, the root.
        let (unseen, in_piece) = (-S::Int::ONE, Int::from_u32(root as u32));
        fill(starts, unseen);
        (*queue.first_mut()?, *starts.get_mut(root)?) = (in_piece, in_piece);
        let (mut length, mut nearest) = (1, None);
        for is_flooding in [true, false] {
            let mut head = 0;
            while head < length {
                let node = queue.get(head)?.index();
                let start = *starts.get(node)?;
                for &next in self.neighbours(node)? {
                    let [min, max] = store.bounds(*self.nodes.get(next.index())?);
                    if *starts.get(next.index())? != unseen || (if is_flooding { min } else { max }) == Int::ZERO {
                        continue;
                    } else if !is_flooding && min == Int::ONE {
                        return Some((start.index(), true));
                    }
                    let is_beside = !is_flooding && start == in_piece;
                    nearest = nearest.or(is_beside.then_some((next.index(), false)));
                    (*queue.get_mut(length)?, *starts.get_mut(next.index())?) =
                        (next, if is_beside { next } else { start });
                    length += 1;
                }
                head += 1;
            }
        }
        nearest
    }
}
