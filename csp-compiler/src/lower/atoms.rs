//! Booleans as atoms, and clauses of them.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Not;

use csp_runtime::internal::{Op, Relation};

use super::logic::{Logic, apart};
use super::{Lowering, OVERHEAD};
use crate::collections::Collect;
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{Role, VarId};
use crate::form::Test;
use crate::interval::Interval;

/// A comparison that a propagator can test and enforce by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Atom {
    pub relation: Relation,
    pub holds: bool,
    pub x: VarId,
    pub y: VarId,
    /// For `Relation::In`, a mask.
    pub c: i128,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literal {
    Always(bool),
    Atom(Atom),
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Literal::Always(holds) => Literal::Always(!holds),
            Literal::Atom(atom) => Literal::Atom(Atom { holds: !atom.holds, ..atom }),
        }
    }
}

impl Atom {
    /// How `x` compares with `y + c`.
    pub fn binary(x: VarId, y: VarId, c: i128, test: Test) -> Self {
        Atom {
            relation: if test == Test::AtMost { Relation::Le } else { Relation::Eq },
            holds: test != Test::NotEqual,
            x,
            y,
            c,
        }
    }

    /// `(x, y, gap)` if the atom is `x + gap <= y`.
    pub fn as_precedence(self) -> Option<(VarId, VarId, i128)> {
        match (self.relation, self.holds) {
            (Relation::Le, true) => Some((self.x, self.y, -self.c)),
            (Relation::Le, false) => Some((self.y, self.x, self.c + 1)),
            _ => None,
        }
    }
}

impl Lowering {
    /// That a Boolean node has this truth.
    pub(super) fn literal(&mut self, node: Node, truth: bool) -> Result<Literal> {
        let literal = if let Op::Not = self.op(node) {
            !self.literal(self.args(node)[0], true)?
        } else if !self.is_derived(node)
            && let Some(literal) = self.direct_literal(node)?
        {
            literal
        } else {
            let var = self.variable(node)?;
            !self.at_most(var, 0)
        };
        Ok(if truth { literal } else { !literal })
    }

    /// The literal of a node that needs no Boolean helper of its own.
    pub(super) fn direct_literal(&mut self, node: Node) -> Result<Option<Literal>> {
        let comparison = self.comparison(node, true)?;
        let is_simple =
            comparison.as_ref().is_some_and(|(form, _)| form.terms.iter().all(|term| self.is_plain(term.0)));
        if !is_simple && let Some((var, results)) = self.tabulate_unary(node, |lowering, var| lowering.fits_word(var)) {
            return Ok(Some(self.member(var, |value| results.get(value) != 0)));
        }
        let Some((form, test)) = comparison else { return Ok(None) };
        let form = self.over_variables(form)?;
        self.linear_literal(form, test).map(Some)
    }

    /// That a variable which fits a word passes a test.
    fn member(&mut self, var: VarId, test: impl Fn(i128) -> bool) -> Literal {
        self.as_word(var);
        match self.flat[var].mask(test) {
            0 => Literal::Always(false),
            mask if mask == self.flat[var].mask(|_| true) => Literal::Always(true),
            mask => Literal::Atom(Atom { relation: Relation::In, holds: true, x: var, y: var, c: mask.cast_signed() }),
        }
    }

    pub(super) fn at_most(&mut self, var: VarId, limit: i128) -> Literal {
        if self.flat[var].is_word() {
            return self.member(var, |value| value <= limit);
        }
        Literal::Atom(Atom { relation: Relation::AtMost, holds: true, x: var, y: var, c: limit })
    }

    pub(super) fn is(&mut self, var: VarId, wanted: i128) -> Literal {
        if self.fits_word(var) && self.flat[var].role != Role::Helper || self.flat[var].is_word() {
            return self.member(var, |value| value == wanted);
        }
        Literal::Atom(Atom { relation: Relation::Is, holds: true, x: var, y: var, c: wanted })
    }

    /// Keeps a Boolean constraint until the domains are final. The variables of an equality get to keep holes.
    pub(super) fn defer(&mut self, logic: Logic, atoms: Vec<Atom>) -> Result<()> {
        for atom in atoms.iter().filter(|atom| matches!(atom.relation, Relation::Eq | Relation::Is)) {
            self.keep_holes(atom.x);
            self.keep_holes(atom.y);
        }
        self.spend(OVERHEAD + atoms.len())?;
        self.logic.push((logic, atoms));
        Ok(())
    }

    /// Requires one of `literals` to hold where `guard` does.
    pub(super) fn clause(&mut self, mut literals: Vec<Literal>, guard: Node) -> Result<()> {
        if guard != Node::TRUE {
            if self.is_derived(guard) && !literals.contains(&Literal::Always(true)) {
                let ways = atoms(literals.clone());
                self.prefer_words(&ways);
                if let Some(rectangles) = apart(&self.flat, &ways) {
                    return self.emit_if(guard, rectangles);
                }
            }
            literals.insert(0, self.literal(guard, false)?);
        }
        if literals.contains(&Literal::Always(true)) {
            return Ok(());
        }
        literals.retain(|&literal| literal != Literal::Always(false));
        literals.dedup();
        match literals[..] {
            [Literal::Atom(atom)] if self.absorb(atom) => return Ok(()),
            [Literal::Atom(a), Literal::Atom(b)] if self.post_disjunction(a, b, Node::TRUE, true)? => return Ok(()),
            _ => {}
        }
        let atoms = atoms(literals);
        self.prefer_words(&atoms);
        self.defer(Logic::Clause, atoms)
    }

    /// Rectangles are kept apart by removing values, where their domains are small.
    fn prefer_words(&mut self, clause: &[Atom]) {
        let is_small = |atom: &Atom| atom.relation == Relation::Le && self.fits_word(atom.x) && self.fits_word(atom.y);
        if clause.len() == 4 && clause.iter().all(is_small) {
            clause.iter().flat_map(|atom| [atom.x, atom.y]).for_each(|var| _ = self.as_word(var));
        }
    }

    /// Puts an atom on one variable into its domain, if it can.
    fn absorb(&mut self, Atom { relation, holds, x, c, .. }: Atom) -> bool {
        let base = self.flat[x].base();
        match (relation, holds) {
            (Relation::In, _) => self.keep(x, |value| (c >> (value - base) & 1 != 0) == holds),
            (Relation::AtMost, true) => self.narrow(x, Interval { max: c, ..Interval::ALL }),
            (Relation::AtMost, false) => self.narrow(x, Interval { min: c + 1, ..Interval::ALL }),
            (Relation::Is, true) => self.narrow(x, Interval::point(c)),
            (Relation::Is, false) => self.exclude(x, c),
            (Relation::Le | Relation::Eq, _) => false,
        }
    }

    /// The literals of a node that is read as a disjunction.
    pub(super) fn disjuncts(&mut self, node: Node, truth: bool, literals: &mut Vec<Literal>) -> Result<()> {
        match (self.op(node), truth) {
            (Op::Not, _) => self.disjuncts(self.args(node)[0], !truth, literals),
            (Op::Or, true) | (Op::And, false) if !self.is_derived(node) => {
                self.args(node).into_iter().try_for_each(|arg| self.disjuncts(arg, truth, literals))
            }
            _ => self.literal(node, truth).map(|literal| literals.push(literal)),
        }
    }

    /// Makes the Boolean `flag` the truth of an `And` or an `Or`.
    pub(super) fn define_connective(&mut self, node: Node, flag: VarId) -> Result<()> {
        let (is_or, mut literals) = (self.op(node) == Op::Or, Vec::new());
        self.disjuncts(node, is_or, &mut literals)?;
        let flag = self.is(flag, is_or.into());
        self.equivalence(flag, literals)
    }

    /// Makes the Boolean `flag` the truth of a literal.
    pub(super) fn reify(&mut self, literal: Literal, flag: VarId) -> Result<()> {
        let flag = self.is(flag, 1);
        self.equivalence(flag, vec![literal])
    }

    /// The new `flag` holds exactly when one of `literals` does.
    pub(super) fn equivalence(&mut self, flag: Literal, mut literals: Vec<Literal>) -> Result<()> {
        literals.retain(|&literal| literal != Literal::Always(false));
        if literals.is_empty() || literals.contains(&Literal::Always(true)) {
            return self.clause(vec![if literals.is_empty() { !flag } else { flag }], Node::TRUE);
        }
        literals.insert(0, flag);
        self.defer(Logic::Reified, atoms(literals))
    }
}

fn atoms(literals: Vec<Literal>) -> Vec<Atom> {
    literals
        .into_iter()
        .filter_map(|literal| if let Literal::Atom(atom) = literal { Some(atom) } else { None })
        .collect_vec()
}
