//! The simple comparisons that clauses and counts are made of, so that these need no helper variables.

use super::util::{can_equal, make_equal};
use super::{Outcome, Status, binary, entailed_if};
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

/// A condition that a propagator can test and enforce.
pub trait Literal<S: Shape>: Copy {
    /// Whether it can still hold, and whether it must.
    fn prospects(self, store: &Store<'_, S>) -> [bool; 2];

    /// Removes the values under which its truth is not `wanted`.
    fn enforce(self, store: &mut Store<'_, S>, wanted: bool) -> Outcome;
}

/// A one-word variable is in a set.
#[derive(Clone, Copy)]
pub struct Member<S: Shape> {
    pub var: S::Id,
    pub mask: S::Word,
}

impl<S: Shape> Literal<S> for Member<S> {
    #[inline(always)]
    fn prospects(self, store: &Store<'_, S>) -> [bool; 2] {
        let word = store.word(self.var);
        [!(word & self.mask).is_empty(), word & self.mask == word]
    }

    #[inline(always)]
    fn enforce(self, store: &mut Store<'_, S>, wanted: bool) -> Outcome {
        store.retain(self.var, if wanted { self.mask } else { !self.mask }).map(|()| Status::Entailed)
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

    #[inline(always)]
    fn member(self, store: &Store<'_, S>) -> Member<S> {
        Member {
            var: self.x,
            mask: store.tables().masks.get(self.c.index()).copied().unwrap_or_else(|| store.broken(Word::EMPTY)),
        }
    }
}

impl<S: Shape> Literal<S> for Atom<S> {
    #[inline(always)]
    fn prospects(self, store: &Store<'_, S>) -> [bool; 2] {
        let Atom { x, y, c, .. } = self;
        let (possible, certain) = match self.relation {
            Relation::In => self.member(store).prospects(store).into(),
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
        if self.holds { [possible, certain] } else { [!certain, !possible] }
    }

    fn enforce(self, store: &mut Store<'_, S>, wanted: bool) -> Outcome {
        let Atom { x, y, c, .. } = self;
        match (self.relation, wanted == self.holds) {
            (Relation::Le, true) => return binary::at_most(store, x, y, c),
            (Relation::Le, false) => return binary::at_most(store, y, x, -c - Int::ONE),
            (Relation::In, holds) => return self.member(store).enforce(store, holds),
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
        entailed_if(self.prospects(store) == [wanted; 2], Status::Unsettled)
    }
}
