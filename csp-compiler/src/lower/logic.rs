//! Boolean combinations of atoms. They get their propagators last, when it is known which atoms are masks.

use alloc::vec::Vec;

use csp_runtime::internal::data::{Apart, Clause, Count, Equality, MaskClause, MaskCount, MaskReified, Reified};
use csp_runtime::internal::{AtomDraft, Change, MembersDraft, Relation};

use super::atoms::Atom;
use crate::collections::{Collect, Sort};
use crate::flat::{Constraint, Flat, Mask, VarId};

/// What is required of a list of atoms.
pub enum Logic {
    /// One holds.
    Clause,
    /// The first holds exactly when one of the others does.
    Reified,
    /// The weights of those that hold add up to `total`.
    Count { total: VarId, weights: Vec<i128> },
}

impl Logic {
    pub fn constraint(&self, flat: &Flat, atoms: &[Atom]) -> Constraint {
        if let (Logic::Clause, Some(special)) = (self, apart(flat, atoms).or_else(|| equality(atoms))) {
            return special;
        }
        let masks: Option<Vec<_>> = atoms.iter().map(|&atom| mask(flat, atom)).collect_some();
        let members = masks
            .map(|masks| MembersDraft { vars: atoms.iter().map(|&atom| (atom.x, wake(atom))).collect_vec(), masks });
        let drafts = || atoms.iter().map(|&atom| draft(flat, atom)).collect_vec();
        match (self, members) {
            (Logic::Clause, Some(atoms)) => MaskClause { atoms }.into(),
            (Logic::Clause, None) => Clause { atoms: drafts() }.into(),
            (Logic::Reified, Some(atoms)) => MaskReified { atoms }.into(),
            (Logic::Reified, None) => Reified { atoms: drafts() }.into(),
            (Logic::Count { total, weights }, Some(atoms)) => {
                MaskCount { total: *total, atoms, weights: weights.clone() }.into()
            }
            (Logic::Count { total, weights }, None) => {
                Count { total: *total, atoms: drafts(), weights: weights.clone() }.into()
            }
        }
    }
}

fn equality(clause: &[Atom]) -> Option<Constraint> {
    let &[Atom { relation: Relation::Eq, holds: true, x, y, c }] = clause else { return None };
    Some(Equality { x, y, c }.into())
}

/// The clause that keeps two rectangles apart.
pub fn apart(flat: &Flat, clause: &[Atom]) -> Option<Constraint> {
    let [Some(a), Some(b), Some(c), Some(d)] = <[Atom; 4]>::try_from(clause).ok()?.map(Atom::as_precedence) else {
        return None;
    };
    let [[(x1, dx1), (y1, dy1)], [(x2, dx2), (y2, dy2)]] = rectangles([a, b, c, d], |start| start)?;
    [x1, x2, y1, y2].iter().all(|&var| flat[var].is_word()).then(|| Apart { x1, x2, y1, y2, dx1, dx2, dy1, dy2 }.into())
}

/// Two rectangles, as the start and the length on each axis, if these are the four ways in which one can end before the other
/// starts. On both axes, the rectangle that was declared first is taken to have the first start.
pub fn rectangles<S: Copy + Eq, L: Copy>(
    mut ways: [(S, S, L); 4],
    var: impl Fn(S) -> VarId,
) -> Option<[[(S, L); 2]; 2]> {
    ways.order_by_key(|&(x, y, _)| (var(x).min(var(y)), var(x).max(var(y)), var(x)));
    let [(x1, x2, dx1), (a, b, dx2), (y1, y2, dy1), (c, d, dy2)] = ways;
    ([x1, x2, y1, y2] == [b, a, d, c]).then_some([[(x1, dx1), (y1, dy1)], [(x2, dx2), (y2, dy2)]])
}

/// The values that make an atom true, if it is on one variable and that is kept in a word.
fn mask(flat: &Flat, Atom { relation, holds, x, c, .. }: Atom) -> Option<Mask> {
    let mask = match (relation, flat[x].is_word()) {
        (Relation::In, _) => c.cast_unsigned(),
        (Relation::AtMost, true) => flat[x].mask(|value| value <= c),
        (Relation::Is, true) => flat[x].mask(|value| value == c),
        _ => return None,
    };
    Some(if holds { mask } else { !mask & flat[x].mask(|_| true) })
}

fn wake(atom: Atom) -> Change {
    match atom.relation {
        Relation::Le | Relation::AtMost => Change::Bounds,
        Relation::In | Relation::Eq | Relation::Is => Change::Any,
    }
}

fn draft(flat: &Flat, atom: Atom) -> AtomDraft {
    let (Atom { relation, holds, x, y, c }, wake) = (atom, wake(atom));
    match mask(flat, atom) {
        Some(mask) => AtomDraft { x, y, c: mask.cast_signed(), relation: Relation::In, holds: true, wake },
        None => AtomDraft { x, y, c, relation, holds, wake },
    }
}
