//! The simple comparisons that clauses and counts are made of, so that these need no helper variables.

use super::util::{can_equal, make_equal};
use super::{Outcome, Status, binary, entailed_if, malformed};
use crate::shape::{Int, Shape, Word};
use crate::state::Store;

/// How an atom relates `x`, `y` and its constant `c`. Those on one variable repeat it as `y`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    /// The one-word `x` is in the mask at offset `c`.
    In,
    /// `x <= y + c`
    Le,
    /// `x == y + c`
    Eq,
    /// `x <= c`
    AtMost,
    /// `x == c`
    Is,
}

impl Relation {
    /// The number that stands for the relation, or for its negation, in the tables.
    pub const fn code(self, holds: bool) -> u32 {
        (self as u32) << 1 | holds as u32
    }
}

#[derive(Clone, Copy)]
pub struct Atom<S: Shape> {
    x: S::Id,
    y: S::Id,
    c: S::Int,
    relation: Relation,
    holds: bool,
}

impl<S: Shape> Atom<S> {
    #[inline(always)]
    pub fn new([x, y]: [S::Id; 2], code: S::Int, c: S::Int) -> Self {
        let relation = match code.to_u32() >> 1 {
            0 => Relation::In,
            1 => Relation::Le,
            2 => Relation::Eq,
            3 => Relation::AtMost,
            _ => Relation::Is,
        };
        Atom { x, y, c, relation, holds: code.to_u32() & 1 != 0 }
    }

    /// Whether it holds, once the domains decide that.
    #[inline(always)]
    pub fn truth(self, store: &Store<'_, S>) -> Option<bool> {
        let Atom { x, y, c, .. } = self;
        let (possible, certain) = match self.relation {
            Relation::In => {
                let (word, mask) = (store.word(x), self.mask(store).unwrap_or_else(|| store.broken(Word::EMPTY)));
                (!(word & mask).is_empty(), word & mask == word)
            }
            Relation::Le => {
                let ([x_min, x_max], [y_min, y_max]) = (store.bounds(x), store.bounds(y));
                (x_min <= y_max + c, x_max <= y_min + c)
            }
            Relation::Eq => {
                let possible = can_equal(store, x, y, c);
                (possible, possible && store.is_fixed(x) && store.is_fixed(y))
            }
            Relation::AtMost => (store.min(x) <= c, store.max(x) <= c),
            Relation::Is => (store.contains(x, c), store.bounds(x) == [c, c]),
        };
        (possible == certain).then_some(certain == self.holds)
    }

    /// Removes the values under which its truth is not `wanted`.
    pub fn enforce(self, store: &mut Store<'_, S>, wanted: bool) -> Outcome {
        let Atom { x, y, c, .. } = self;
        match (self.relation, wanted == self.holds) {
            (Relation::Le, true) => return binary::at_most(store, x, y, c),
            (Relation::Le, false) => return binary::at_most(store, y, x, -c - Int::ONE),
            (Relation::In, holds) => {
                let Some(mask) = self.mask(store) else { return malformed(store) };
                store.retain(x, if holds { mask } else { !mask })?;
            }
            (Relation::Eq, true) => make_equal(store, x, y, c)?,
            (Relation::Eq, false) => match (store.value(x), store.value(y)) {
                (Some(value), _) => store.remove(y, value - c)?,
                (_, Some(value)) => store.remove(x, value + c)?,
                _ => return Ok(Status::Fixpoint),
            },
            (Relation::AtMost, true) => store.set_max(x, c)?,
            (Relation::AtMost, false) => store.set_min(x, c + Int::ONE)?,
            (Relation::Is, true) => store.assign(x, c)?,
            (Relation::Is, false) => store.remove(x, c)?,
        }
        entailed_if(self.truth(store) == Some(wanted), Status::Unsettled)
    }

    #[inline(always)]
    fn mask(self, store: &Store<'_, S>) -> Option<S::Word> {
        store.tables.masks.get(self.c.index()).copied()
    }
}
