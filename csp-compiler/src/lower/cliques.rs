//! Finding the global constraints that a user has written out pair by pair.

use alloc::vec;
use alloc::vec::Vec;

use crate::collections::{Collect, Sort};

/// How many edges may be looked at for one graph. Whatever is not found by then stays pairwise.
const BUDGET: u64 = 1_000_000;

/// An undirected graph whose edge `(a, b, offset)` joins `a` at any level to `b` at that level plus `offset`.
pub struct Graph {
    /// For each vertex, sorted: the other vertex, the offset, and whether a clique has the edge.
    edges: Vec<Vec<(usize, i128, bool)>>,
    budget: u64,
}

/// Vertices with their levels.
pub type Clique = Vec<(usize, i128)>;

/// The cliques that cover these pairs.
pub fn cliques<T: Copy + Ord>(pairs: &[[T; 2]]) -> Vec<Vec<T>> {
    let mut vertices = pairs.concat();
    vertices.order();
    vertices.dedup();
    let number = |vertex: T| vertices.partition_point(|&less| less < vertex);
    let cover = Graph::new(vertices.len(), pairs.iter().map(|&[a, b]| (number(a), number(b), 0))).cover();
    cover.iter().map(|clique| clique.iter().map(|member| vertices[member.0]).collect_vec()).collect_vec()
}

impl Graph {
    pub fn new(vertices: usize, list: impl Iterator<Item = (usize, usize, i128)>) -> Self {
        let mut edges = vec![Vec::new(); vertices];
        for (a, b, offset) in list {
            edges[a].push((b, offset, false));
            edges[b].push((a, -offset, false));
        }
        for row in &mut edges {
            row.order();
            row.dedup();
        }
        Graph { edges, budget: BUDGET }
    }

    /// Covers the edges greedily with cliques of three or more. Those on one level come first and may share edges, as
    /// the rows and boxes of a sudoku do.
    pub fn cover(&mut self) -> Vec<Clique> {
        let mut cliques = Vec::new();
        for is_level in [true, false] {
            for a in 0..self.edges.len() {
                for index in 0..self.edges[a].len() {
                    let (b, offset, is_covered) = self.edges[a][index];
                    if !is_covered && a < b && (offset == 0) == is_level && self.budget > 0 {
                        cliques.extend(self.grow(a, (b, offset)));
                    }
                }
            }
        }
        cliques
    }

    /// The edges that no clique has.
    pub fn uncovered(&self) -> impl Iterator<Item = (usize, usize, i128)> {
        let rows = self.edges.iter().enumerate();
        rows.flat_map(|(a, row)| {
            row.iter().filter(move |edge| a < edge.0 && !edge.2).map(move |edge| (a, edge.0, edge.1))
        })
    }

    fn grow(&mut self, a: usize, mut newest: (usize, i128)) -> Option<Clique> {
        let is_level = newest.1 == 0;
        let is_usable =
            |&(_, offset, is_covered): &(usize, i128, bool)| if is_level { offset == 0 } else { !is_covered };
        let mut candidates: Clique =
            self.edges[a].iter().filter(|edge| is_usable(edge)).map(|edge| (edge.0, edge.1)).collect_vec();
        let mut clique = vec![(a, 0)];
        loop {
            clique.push(newest);
            let row = &self.edges[newest.0];
            self.budget = self.budget.saturating_sub((row.len() + candidates.len()) as u64);
            // Both lists are sorted, so one pass finds what they share.
            let mut at = 0;
            candidates.retain(|&(vertex, level)| {
                while at < row.len() && (row[at].0 < vertex || row[at].0 == vertex && row[at].1 < level - newest.1) {
                    at += 1;
                }
                at < row.len() && row[at].0 == vertex && row[at].1 == level - newest.1 && is_usable(&row[at])
            });
            let Some(&next) = candidates.first() else { break };
            newest = next;
        }
        if clique.len() < 3 {
            return None;
        }
        clique.order();
        for &(a, from) in &clique {
            let mut members = clique.iter().peekable();
            for edge in &mut self.edges[a] {
                while members.next_if(|member| member.0 < edge.0).is_some() {}
                edge.2 |= members.peek().is_some_and(|&&(b, to)| b == edge.0 && to - from == edge.1);
            }
        }
        Some(clique)
    }
}
