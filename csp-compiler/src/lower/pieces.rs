//! Helpers that say on which linear piece an `abs`, a `min`, a `max`, a small remainder or a condition on wide variables
//! holds. Bisection cannot follow a slanting border between two pieces, but once search has picked them, the rest is linear.

use alloc::vec::Vec;

use csp_runtime::internal::Relation;
use csp_runtime::internal::data::{Abs, Extreme};

use super::Lowering;
use super::atoms::{Atom, Literal};
use super::logic::Logic;
use crate::collections::Collect;
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{Constraint, Role, Storage, VarId};
use crate::form::Test;
use crate::interval::Interval;

/// With more, there are too many combinations to try.
const MOST_PIECES: usize = 24;
/// A larger model has other things to decide.
const MOST_PROPAGATORS: usize = 512;
/// A remainder with no more values has a piece for each.
const MOST_REMAINDERS: i128 = 32;

impl Lowering {
    pub(super) fn add_pieces(&mut self) -> Result<()> {
        if !self.has_few_wide_variables() || self.flat.propagators.len() > MOST_PROPAGATORS {
            return Ok(());
        }
        let mut made = Vec::new();
        let remainders = self.divisions.values().filter(|&&[quotient, remainder]| {
            self.is_wide(quotient) && (2..=MOST_REMAINDERS).contains(&self.bounds(remainder).span())
        });
        self.flat.pieces = remainders.map(|&[_, remainder]| remainder).take(MOST_PIECES).collect_vec();
        for index in 0..self.logic.len() {
            // An equation has one piece.
            let is_sure = |atom: &Atom| atom.relation == Relation::Le || atom.holds;
            if !matches!(&self.logic[index], (Logic::Clause, atoms) if atoms.len() == 1 && atoms.iter().all(is_sure)) {
                for position in 0..self.logic[index].1.len() {
                    self.logic[index].1[position] = self.by_pieces(self.logic[index].1[position], &mut made)?;
                }
            }
        }
        for index in 0..self.flat.propagators.len() {
            match self.flat.propagators[index].constraint {
                Constraint::Abs(Abs { x, z })
                    if made.len() < MOST_PIECES && self.is_wide(x) && !self.is_only_minimised(z) =>
                {
                    self.cut_at(x, -1, &mut made)?
                }
                Constraint::Extreme(Extreme { z, ref items, is_max })
                    if items.iter().any(|&item| self.is_wide(item)) && made.len() + items.len() <= MOST_PIECES =>
                {
                    let pairs = items.iter().map(|&item| if is_max { (z, item) } else { (item, z) });
                    let atoms = pairs.map(|(x, y)| Atom::binary(x, y, 0, Test::AtMost)).collect_vec();
                    if atoms.iter().all(|atom| atom.x != atom.y) {
                        let reached = atoms.into_iter().map(|atom| self.piece(atom, &mut made)).collect_ok()?;
                        self.clause(reached, Node::TRUE)?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Whether the result of a propagator is a cost and nothing else. The least that an `abs` can be needs no pieces.
    fn is_only_minimised(&self, var: VarId) -> bool {
        let is_objective = self.flat.objective.is_some_and(|objective| objective.var == var);
        let uses = self.flat.propagators.iter().filter(|propagator| propagator.scope().contains(&var));
        self.flat.costs.iter().any(|&(cost, weight)| cost == var && weight > 0)
            && uses.count() == if is_objective { 1 } else { 2 }
            && self.logic.iter().flat_map(|(_, atoms)| atoms).all(|atom| atom.x != var && atom.y != var)
    }

    /// An atom that says the same, by way of pieces. Bounds would not show that `x <= y` holds even once it is enforced.
    fn by_pieces(&mut self, atom: Atom, made: &mut Vec<(Atom, Literal)>) -> Result<Atom> {
        let Atom { relation, holds, x, y, c } = atom;
        let is_plain = |var: VarId| self.is_wide(var) && self.flat[var].storage == Storage::Bounds;
        if !is_plain(x) || !is_plain(y) || made.len() + 2 > MOST_PIECES {
            return Ok(atom);
        }
        let literal = match relation {
            Relation::Le => self.piece(Atom { holds: true, ..atom }, made)?,
            Relation::Eq => {
                let [at_most, below] = [c, c - 1].map(|c| self.piece(Atom::binary(x, y, c, Test::AtMost), made));
                let flag = self.fresh(Role::Helper, Interval::BOOLEAN);
                let differ = self.is(flag, 0);
                self.equivalence(differ, Vec::from([!at_most?, below?]))?;
                !differ
            }
            Relation::AtMost => return self.cut_at(x, c, made).map(|()| atom),
            Relation::Is => return [c - 1, c].into_iter().try_for_each(|c| self.cut_at(x, c, made)).map(|()| atom),
            Relation::In => return Ok(atom),
        };
        Ok(if let Literal::Atom(flag) = if holds { literal } else { !literal } { flag } else { atom })
    }

    /// Makes a piece of the values up to `last`.
    fn cut_at(&mut self, var: VarId, last: i128, made: &mut Vec<(Atom, Literal)>) -> Result<()> {
        let Interval { min, max } = self.bounds(var);
        if self.is_wide(var) && (min..max).contains(&last) && made.len() < MOST_PIECES {
            self.piece(Atom { relation: Relation::AtMost, holds: true, x: var, y: var, c: last }, made)?;
        }
        Ok(())
    }

    /// A Boolean to branch on that has the truth of an atom.
    fn piece(&mut self, atom: Atom, made: &mut Vec<(Atom, Literal)>) -> Result<Literal> {
        if let Some(&(_, literal)) = made.iter().find(|known| known.0 == atom) {
            return Ok(literal);
        }
        let flag = self.fresh(Role::Helper, Interval::BOOLEAN);
        self.reify(Literal::Atom(atom), flag)?;
        self.flat.pieces.push(flag);
        let literal = self.is(flag, 1);
        made.push((atom, literal));
        Ok(literal)
    }
}
