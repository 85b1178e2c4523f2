//! `regular`.

use alloc::vec::Vec;

use csp_runtime::internal::Move;
use csp_runtime::internal::data::Regular;

use super::Lowering;
use super::all_different::View;
use crate::collections::{Collect, Map, PushAll, Set};
use crate::dag::Node;
use crate::error::Result;
use crate::flat::Role;
use crate::interval::Interval;
use crate::problem::Expr;

impl Lowering {
    /// False if it has no propagator under this guard.
    pub(super) fn post_regular(&mut self, automaton: &Automaton, guard: Node) -> Result<bool> {
        let (alphabet, states) = (automaton.alphabet(), automaton.states());
        let mut vars = Vec::new();
        if states <= 64 {
            for item in &automaton.items {
                let is_letter = self.problem.is_among(*item, &alphabet)?;
                self.post(is_letter.value, true, guard)?;
                vars.push(self.variable(item.value)?);
            }
        }
        let Some(base) = self.as_words_on_one_base(&vars) else {
            return if guard == Node::TRUE { self.post_unfolded(automaton).map(|()| true) } else { Ok(false) };
        };
        let accepting = automaton.accepting.iter().fold(0_u64, |set, state| set | 1 << state);
        let are_distinct = vars.iter().collect::<Set<_>>().len() == vars.len();
        let mut moves = Vec::new();
        for &letter in alphabet.iter().filter(|&&letter| vars.iter().any(|&var| self.flat[var].contains(letter.into())))
        {
            let mut by_distance = Map::new();
            for &[from, _, to] in automaton.transitions.iter().filter(|transition| transition[1] == letter) {
                *by_distance.entry((to - from).rem_euclid(64)).or_insert(0) |= 1 << from;
            }
            let bit = (i128::from(letter) - base) as u32;
            moves.push_all(by_distance.into_iter().map(|(distance, states)| Move {
                bit,
                distance: distance as u32,
                states,
            }));
        }
        self.emit_if(guard, Regular { vars, are_distinct, accepting, moves }).map(|()| true)
    }

    /// One table for each step of any automaton. They form a chain, so together they are arc consistent.
    fn post_unfolded(&mut self, automaton: &Automaton) -> Result<()> {
        let (mut state, mut reachable) = (self.constant(0), Set::from_iter([0]));
        for (position, item) in automaton.items.iter().enumerate() {
            let item = self.view(item.value)?;
            self.spend(automaton.transitions.len() / 8)?;
            let rows = automaton.transitions.iter().filter(|&&[from, value, to]| {
                let may_end = position + 1 < automaton.items.len() || automaton.accepting.contains(&to);
                reachable.contains(&from) && self.flat[item.var].contains(i128::from(value) - item.offset) && may_end
            });
            let rows: Vec<Vec<i128>> = rows.map(|row| row.map(i128::from).into()).collect_vec();
            reachable = rows.iter().map(|row| row[2] as i64).collect();
            let (Some(&min), Some(&max)) = (reachable.first(), reachable.iter().last()) else {
                return self.clause(Vec::new(), Node::TRUE);
            };
            let next = self.fresh(Role::Helper, Interval::new(min.into(), max.into()));
            self.post_table(&[View { var: state, offset: 0 }, item, View { var: next, offset: 0 }], rows, Node::TRUE)?;
            state = next;
        }
        Ok(())
    }

    pub(super) fn automaton(&self, items: Vec<Expr>, accepting: &[Expr], transitions: &[Expr]) -> Automaton {
        let numbers = |constants: &[Expr]| constants.iter().map(|&constant| self.number(constant)).collect_vec();
        Automaton { items, accepting: numbers(accepting), transitions: numbers(transitions).as_chunks().0.into() }
    }
}

/// The arguments of `Global::Regular`.
pub struct Automaton {
    pub items: Vec<Expr>,
    pub accepting: Vec<i64>,
    pub transitions: Vec<[i64; 3]>,
}

impl Automaton {
    /// The values that it has transitions for, ascending.
    pub fn alphabet(&self) -> Vec<i64> {
        self.transitions.iter().map(|transition| transition[1]).collect::<Set<_>>().into_iter().collect_vec()
    }

    /// They are numbered from zero, and each is reachable.
    pub fn states(&self) -> usize {
        self.transitions.iter().map(|transition| transition[2] as usize).max().unwrap_or(0) + 1
    }
}
