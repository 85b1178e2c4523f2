//! Global constraints written out in simpler terms, for where their truth is itself in question.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::Global;

use super::Lowering;
use super::regular::Automaton;
use crate::collections::{Collect, PushAll};
use crate::dag::Node;
use crate::error::Result;
use crate::interval::Interval;
use crate::problem::{Expr, Problem};

impl Lowering {
    /// A node with the same truth and no global constraint at its top.
    pub(super) fn decompose(&mut self, global: Global, node: Node) -> Result<Node> {
        let ([a, b, c, d], size) = (self.arguments(global, node), self.args(node).len());
        // What a condition for each pair counts against the limit on size.
        let quadratic = size * size / 8;
        let conditions = match global {
            Global::AllDifferent => {
                self.spend(quadratic)?;
                pairs(a.len()).map(|(i, j)| self.problem.ne(a[i], a[j])).collect_ok()?
            }
            Global::Table => vec![self.problem.contains(b.chunks(a.len()).map(|row| (&a[..], row)))?],
            Global::Lex => lex(&mut self.problem, &b, &c, a == [Expr::TRUE])?,
            Global::Inverse => inverse(&mut self.problem, &a, &b)?,
            Global::Circuit => circuit(&mut self.problem, &a)?,
            Global::CircuitOfFirst => vec![self.problem.circuit_of_first(a[0], &b)?],
            Global::Regular => {
                let automaton = self.automaton(a, &b, &c);
                regular(&mut self.problem, &automaton)?
            }
            Global::NoOverlap => {
                self.spend(quadratic)?;
                no_overlap(&mut self.problem, &a, &b)?
            }
            Global::Cumulative => {
                self.spend(quadratic)?;
                cumulative(&mut self.problem, a[0], &b, &c, &d)?
            }
            // Its propagator also finds out whether it holds, so it only has to be the operand of something.
            Global::Connected => return Ok(self.problem.le(Expr::ONE, Expr::total(node))?.value),
            Global::NoOverlap2d => vec![self.problem.no_overlap_2d(&a, &b, &c, &d)?],
        };
        Ok(self.problem.all(&conditions)?.value)
    }
}

fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(|j| (0..j).map(move |i| (i, j)))
}

fn lex(problem: &mut Problem, left: &[Expr], right: &[Expr], is_strict: bool) -> Result<Vec<Expr>> {
    let (mut is_tied, mut conditions) = (Expr::TRUE, Vec::new());
    for (&a, &b) in left.iter().zip(right) {
        let (ordered, equal) = (problem.le(a, b)?, problem.eq(a, b)?);
        conditions.push(problem.implies(is_tied, ordered)?);
        is_tied = problem.all(&[is_tied, equal])?;
    }
    if is_strict {
        conditions.push(problem.not(is_tied)?);
    }
    Ok(conditions)
}

fn inverse(problem: &mut Problem, left: &[Expr], right: &[Expr]) -> Result<Vec<Expr>> {
    let conditions = left.iter().zip(0..).map(|(&item, index)| {
        let (back, index) = (problem.element(item, right)?, problem.constant(index));
        problem.eq(back, index)
    });
    conditions.collect_ok()
}

/// The path from node 0 first comes back after visiting all.
fn circuit(problem: &mut Problem, next: &[Expr]) -> Result<Vec<Expr>> {
    let (mut at, mut conditions) = (Expr::ZERO, Vec::new());
    for step in 1..=next.len() {
        let successor = problem.element(at, next)?;
        conditions.push(if step < next.len() {
            problem.ne(successor, Expr::ZERO)
        } else {
            problem.eq(successor, Expr::ZERO)
        }?);
        at = Expr::total(successor.value);
    }
    Ok(conditions)
}

/// Looks each step up in a full table, which has a last state for being stuck and a first column for other values.
fn regular(problem: &mut Problem, automaton: &Automaton) -> Result<Vec<Expr>> {
    let (Automaton { items, accepting, transitions }, alphabet) = (automaton, automaton.alphabet());
    let (width, stuck) = (alphabet.len() + 1, automaton.states() as i64);
    problem.make_room((stuck as u64 + 1) * width as u64)?;
    let mut table = vec![problem.constant(stuck); (stuck as usize + 1) * width];
    for &[from, value, to] in transitions {
        table[from as usize * width + 1 + alphabet.partition_point(|&less| less < value)] = problem.constant(to);
    }
    let (mut state, mut conditions) = (Expr::ZERO, Vec::new());
    for &item in items {
        let mut terms = Vec::new();
        for (&value, column) in alphabet.iter().zip(1..) {
            let (value, column) = (problem.constant(value), problem.constant(column));
            let matches = problem.eq(item, value)?;
            terms.push(problem.mul(matches, column)?);
        }
        let letter = problem.sum(&terms)?;
        problem.dag.narrow(letter.value, Interval::new(0, alphabet.len() as i128));
        state = Expr::total(problem.element_nested(&[(state, stuck as usize + 1), (letter, width)], &table)?.value);
        // Implied by the last condition, but it has the states lowered in order rather than by recursion.
        let stuck = problem.constant(stuck);
        conditions.push(problem.ne(state, stuck)?);
    }
    conditions.push(problem.is_among(state, accepting)?);
    Ok(conditions)
}

fn no_overlap(problem: &mut Problem, starts: &[Expr], durations: &[Expr]) -> Result<Vec<Expr>> {
    let ends = problem.ends(starts, durations)?;
    let conditions = pairs(starts.len()).map(|(i, j)| {
        let ways = problem.apart(starts, &ends, durations, i, j)?;
        problem.any(&ways)
    });
    conditions.collect_ok()
}

/// The load rises only where a task starts, or where one with a negative demand ends.
fn cumulative(
    problem: &mut Problem,
    capacity: Expr,
    starts: &[Expr],
    durations: &[Expr],
    demands: &[Expr],
) -> Result<Vec<Expr>> {
    let (n, ends) = (starts.len(), problem.ends(starts, durations)?);
    let mut instants = starts.to_vec();
    instants.push_all((0..n).filter(|&i| problem.bounds(demands[i]).0 < 0).map(|i| ends[i]));
    let mut conditions = vec![problem.le(Expr::ZERO, capacity)?];
    for instant in instants {
        let mut loads = Vec::new();
        for i in 0..n {
            let sides = [problem.le(starts[i], instant)?, problem.lt(instant, ends[i])?];
            let is_running = problem.all(&sides)?;
            loads.push(problem.mul(is_running, demands[i])?);
        }
        let load = problem.sum(&loads)?;
        conditions.push(problem.le(load, capacity)?);
    }
    Ok(conditions)
}
