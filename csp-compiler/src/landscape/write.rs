//! The tables of a landscape.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::landscape::{
    Cell, Claim, Decision, Edge, Formula, Header, Predecessor, Resource, Role, Task,
};
use csp_runtime::internal::{Code, LONGEST_CHAIN, Record, Records};

use super::Sketch;
use super::cells::Draft;
use crate::collections::{Collect, PushAll, Set, Sort};
use crate::flat::ENUMERABLE;

/// An input of the objective is a term if it takes at most so many cells to work out.
const TERM_SIZE: u32 = 16;
/// The most cells that comparing the costs of all the values of one variable may take.
const COST_LIMIT: i128 = 1 << 15;
/// A constraint that takes longer to work out makes local moves too slow to be of use.
const SLOWEST_CELL: i128 = 1 << 18;

/// What the header says of the engine.
#[derive(Clone, Copy, Debug)]
pub struct Efforts {
    pub node: u32,
    pub head_start: u32,
    pub turn: u32,
}

impl Sketch<'_> {
    fn drafts(&self) -> impl Iterator<Item = &Draft> {
        self.cells.iter().chain(&self.constraints)
    }

    /// Without `has_moves`, the landscape serves neighbourhoods only.
    pub fn write(&self, efforts: Efforts, has_moves: bool) -> Vec<Code> {
        let all_links = self.links();
        let (mut cells, mut inputs, mut links) = (Vec::<Cell>::new(), Vec::new(), Vec::new());
        for (index, draft) in self.drafts().enumerate() {
            let edges = draft.inputs.terms.iter().map(|&(source, weight)| Edge {
                cell: source.cell,
                key: source.key,
                weight: weight as i64,
            });
            let shared = cells.last().filter(|_| draft.formula == Formula::Tally && draft.parameter > 0);
            let own = all_links.get(index).filter(|_| draft.has_variable);
            cells.push(Cell {
                formula: draft.formula,
                parameter: draft.parameter,
                inputs: shared.map_or_else(|| append(&mut inputs, edges), |first| first.inputs),
                links: own.map_or(Cell::FROZEN, |own| append(&mut links, own.iter().copied())),
                constant: draft.inputs.constant as i64,
                bounds: [draft.bounds.min as i64, draft.bounds.max as i64],
            });
        }
        let (mut members, mut cell_of) = (Vec::new(), vec![u32::MAX; self.roles.len()]);
        (0..self.movable).for_each(|cell| cell_of[self.cells[cell as usize].parameter as usize] = cell);
        let first_term = cells[self.objective as usize].inputs[0];
        let decisions = self
            .roles
            .iter()
            .zip(&cell_of)
            .zip(self.terms())
            .map(|((&(role, owner), &cell), terms)| Decision {
                role,
                owner,
                cell,
                terms: append(&mut members, terms.into_iter().map(|term| first_term + term)),
            })
            .collect_vec();
        let row = |group: &Vec<usize>| [0, group.len() as u32].map(|member| cell_of[group[0]] + member);
        let [tours, permutations] =
            [&self.tours, &self.permutations].map(|groups| Vec::from_iter(groups.iter().map(row)));

        let task_at = |position: u32| self.roles[position as usize].1;
        let (mut claims, mut predecessors, mut own_claims) =
            (Vec::new(), Vec::new(), vec![Vec::new(); self.tasks.order.len()]);
        let resources = self
            .tasks
            .resources
            .iter()
            .zip(0..)
            .map(|((capacity, own), resource)| Resource {
                capacity: *capacity,
                claims: append(
                    &mut claims,
                    own.iter().map(|&claim| Claim { task: task_at(claim.task), resource, ..claim }),
                ),
            })
            .collect_vec();
        claims.iter().zip(0..).for_each(|(claim, index)| own_claims[claim.task as usize].push(index));
        let tasks = self
            .tasks
            .order
            .iter()
            .zip(own_claims)
            .map(|(&position, claims)| {
                let earlier = self.tasks.predecessors[&position]
                    .iter()
                    .map(|&own| Predecessor { task: task_at(own.task), ..own });
                let (predecessors, claims) = (append(&mut predecessors, earlier), append(&mut members, claims));
                Task { position: position as u32, cell: cell_of[position], predecessors, claims }
            })
            .collect_vec();

        let is_quick = self.drafts().all(|draft| draft.formula.adds_up() || draft.inputs.constant <= SLOWEST_CELL);
        let header = Header {
            movable: self.movable,
            first_constraint: self.cells.len() as u32,
            objective: self.objective,
            lateness: self.lateness,
            journal: if has_moves && is_quick { self.journal(&all_links) } else { 0 },
            node_effort: efforts.node,
            head_start: efforts.head_start,
            turn: efforts.turn,
        };
        let mut words = Vec::new();
        let put = &mut |word| words.push(word);
        header.write(put);
        Records::write(&cells, put);
        Records::write(&inputs, put);
        Records::write(&links, put);
        Records::write(&self.numbers, put);
        Records::write(&self.expressions.code.iter().map(|&word| u32::from_le_bytes(word)).collect_vec(), put);
        Records::write(&decisions, put);
        Records::write(&members, put);
        Records::write(&tours, put);
        Records::write(&permutations, put);
        Records::write(&tasks, put);
        Records::write(&predecessors, put);
        Records::write(&claims, put);
        Records::write(&resources, put);
        words
    }

    /// By cell that is no constraint: the cells that it is an input of.
    fn links(&self) -> Vec<Vec<Edge>> {
        let mut links = vec![Vec::new(); self.cells.len()];
        for (draft, cell) in self.drafts().zip(0..) {
            for &(source, weight) in &draft.inputs.terms {
                links[source.cell as usize].push(Edge { cell, key: source.key, weight: weight as i64 });
            }
        }
        links.iter_mut().for_each(|own| own.order_by_key(|link| link.key));
        links
    }

    /// By declared variable: the inputs of the objective that tell its values apart.
    fn terms(&self) -> Vec<Vec<u32>> {
        let (mut terms, mut sizes) = (vec![Vec::new(); self.roles.len()], vec![0; self.roles.len()]);
        for (&(source, _), term) in self.cells[self.objective as usize].inputs.terms.iter().zip(0..) {
            let top = &self.cells[source.cell as usize];
            // The direction of a plain variable is known already.
            if top.size > TERM_SIZE || top.formula == Formula::Variable && source.key == Edge::LINEAR {
                continue;
            }
            let (mut open, mut seen) = (vec![source.cell], Set::new());
            while let Some(cell) = open.pop() {
                let draft = &self.cells[cell as usize];
                if draft.has_variable && seen.insert(cell) {
                    open.push_all(draft.inputs.terms.iter().map(|input| input.0.cell));
                    if draft.formula == Formula::Variable && draft.bounds.span() <= ENUMERABLE {
                        terms[draft.parameter as usize].push(term);
                        sizes[draft.parameter as usize] += i128::from(top.size) * draft.bounds.span();
                    }
                }
            }
        }
        terms.iter_mut().zip(sizes).filter(|&(_, size)| size > COST_LIMIT).for_each(|(terms, _)| terms.clear());
        terms
    }

    /// Room for the changes of any move, unless the paths through the cells are very many.
    fn journal(&self, links: &[Vec<Edge>]) -> u32 {
        let mut reach = vec![1_u32; self.cells.len()];
        for cell in (0..self.cells.len()).rev() {
            let of = |group: &[Edge]| {
                group.iter().fold(0_u32, |sum, link| sum.saturating_add(*reach.get(link.cell as usize).unwrap_or(&1)))
            };
            let (mut linear, mut keyed) = (1_u32, 0);
            for group in links[cell].chunk_by(|a, b| a.key == b.key) {
                match group[0].key {
                    Edge::LINEAR => linear = linear.saturating_add(of(group)),
                    Edge::TALLIED => linear = linear.saturating_add(2 * of(group)),
                    _ => keyed = keyed.max(of(group)),
                }
            }
            reach[cell] = linear.saturating_add(keyed.saturating_mul(2));
        }
        // A move may change a whole tour or permutation, and all the starts of tasks.
        let (mut single, mut together) = (0, 0);
        for (cell, &reach) in self.cells.iter().zip(&reach).take(self.movable as usize) {
            match self.roles[cell.parameter as usize].0 {
                Role::Free => single = single.max(u64::from(reach)),
                _ => together += u64::from(reach) + 2 * u64::from(cell.is_timed),
            }
        }
        let edges: usize = links.iter().map(Vec::len).sum();
        (LONGEST_CHAIN as u64 * single + together + 4).min(8 * edges as u64 + 64 + 4 * u64::from(self.movable)) as u32
    }
}

/// Adds to a table, and returns where.
fn append<T>(table: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> [u32; 2] {
    let start = table.len() as u32;
    table.extend(items);
    [start, table.len() as u32]
}
