//! The simple comparisons that clauses and counts are made of, so that these need no helper variables.

use super::equal::{are_disjoint, can_equal, cite_disjoint, make_equal};
use super::field::{Mask, VarId, field};
use super::inequality::Inequalities;
use crate::base::{Int, Word};
use crate::constraints::precedence::{at_most, cite_above};
use crate::state::{Change, Domains, Outcome, Past, Shape, Status, Store};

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
    const fn encode(self, holds: bool) -> u32 {
        (self as u32) << 1 | holds as u32
    }

    #[inline(always)]
    const fn decode(code: u32) -> (Self, bool) {
        let relation = match code >> 1 {
            0 => Relation::In,
            1 => Relation::Le,
            2 => Relation::Eq,
            3 => Relation::AtMost,
            _ => Relation::Is,
        };
        (relation, code & 1 != 0)
    }
}

/// An atom as the compiler holds it. For `Relation::In`, `c` has the bits of the mask.
#[derive(Clone, Copy, Debug)]
pub struct AtomDraft {
    pub x: VarId,
    pub y: VarId,
    pub c: i128,
    pub relation: Relation,
    pub holds: bool,
    pub wake: Change,
}

field! {
    /// A list of any atoms.
    Atoms takes [0, 2], {
        draft: L::Of<AtomDraft>,
        view: AtomList<'a, S>,
        write: |atoms, to| for &AtomDraft { x, y, c, relation, holds, wake } in &**atoms {
            to.var(x, Some(wake));
            to.var(y, Some(wake));
            to.number(relation.encode(holds).into());
            if relation == Relation::In { to.masks(&[c.cast_unsigned()]) } else { to.number(c) }
        },
        read: |from| Some(AtomList { vars: from.take_vars(2 * from.items)?, numbers: from.take_numbers(2 * from.items)? }),
    }
}

pub struct AtomList<'a, S: Shape> {
    vars: &'a [S::Id],
    numbers: &'a [S::Int],
}

impl<S: Shape> AtomList<'_, S> {
    #[inline(always)]
    pub(crate) fn iter(self) -> impl ExactSizeIterator<Item = Atom<S>> + Clone {
        self.vars.as_chunks().0.iter().zip(self.numbers.as_chunks().0).map(|(&[x, y], &[code, c])| {
            let (relation, holds) = Relation::decode(code.to_u32());
            Atom { x, y, c, relation, holds }
        })
    }
}

/// The variables of atoms that are all `Relation::In`, and their masks.
pub struct MembersDraft<Vars, Masks> {
    pub vars: Vars,
    pub masks: Masks,
}

field! {
    /// A list of atoms that each put a one-word variable in a set, which is quicker to test.
    Members takes [0, 1], {
        draft: MembersDraft<L::Of<(VarId, Change)>, L::Of<Mask>>,
        view: MemberList<'a, S>,
        write: |members, to| {
            members.vars.iter().for_each(|&(var, wake)| to.var(var, Some(wake)));
            to.masks(&members.masks);
        },
        read: |from| Some(MemberList { vars: from.take_vars(from.items)?, masks: from.masks.get(from.number()?.index()..)? }),
    }
}

pub struct MemberList<'a, S: Shape> {
    vars: &'a [S::Id],
    masks: &'a [S::Word],
}

impl<S: Shape> MemberList<'_, S> {
    #[inline(always)]
    pub(crate) fn iter(self) -> impl ExactSizeIterator<Item = Member<S>> + Clone {
        self.vars.iter().zip(self.masks).map(|(&var, &mask)| Member { var, mask })
    }
}

/// What the domains say of a condition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Truth {
    pub can_hold: bool,
    pub must_hold: bool,
}

impl Truth {
    #[inline(always)]
    pub fn is_open(self) -> bool {
        self.can_hold && !self.must_hold
    }
}

/// A condition that a propagator can test and enforce.
pub trait Condition<S: Shape>: Copy {
    fn truth(self, store: &Store<'_, S>) -> Truth;

    /// Removes the values under which its truth is not `wanted`.
    fn enforce(self, store: &mut Store<'_, S>, wanted: bool) -> Outcome;

    /// Whether it was sure to have this truth.
    fn was(self, past: &Past<'_, '_, S>, truth: bool) -> bool;

    /// Cites why it was.
    fn cite(self, past: &mut Past<'_, '_, S>, truth: bool);
}

/// A one-word variable is in a set.
#[derive(Clone, Copy)]
pub struct Member<S: Shape> {
    pub var: S::Id,
    pub mask: S::Word,
}

impl<S: Shape> Condition<S> for Member<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn truth(self, store: &Store<'_, S>) -> Truth {
        let word = store.word(self.var);
        Truth { can_hold: !(word & self.mask).is_empty(), must_hold: word & self.mask == word }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enforce(self, store: &mut Store<'_, S>, wanted: bool) -> Outcome {
        store.retain(self.var, if wanted { self.mask } else { !self.mask }).map(|()| Status::Entailed)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn was(self, past: &Past<'_, '_, S>, truth: bool) -> bool {
        (past.word(self.var) & if truth { !self.mask } else { self.mask }).is_empty()
    }

    #[inline(always)]
    fn cite(self, past: &mut Past<'_, '_, S>, truth: bool) {
        past.cite_none_of(self.var, if truth { !self.mask } else { self.mask });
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
    #[inline(never)]
    pub(crate) fn can_be(self, store: &Store<'_, S>, truth: bool) -> bool {
        let Truth { can_hold, must_hold } = self.truth(store);
        if truth { can_hold } else { !must_hold }
    }

    /// States what follows for two variables if it has this truth. What follows for one shows in its domain.
    #[inline]
    pub(crate) fn linearize(self, truth: bool, to: &mut Inequalities<'_, S>) {
        let Atom { x, y, c, .. } = self;
        match (self.relation, truth == self.holds) {
            (Relation::Le, true) => to.precedes(x, y, c),
            (Relation::Le, false) => to.precedes(y, x, -c - Int::ONE),
            (Relation::Eq, true) => to.same(x, y, c),
            _ => {}
        }
    }

    #[inline(always)]
    fn member(self, store: &Domains<'_, S>) -> Member<S> {
        Member {
            var: self.x,
            mask: store.tables().masks.get(self.c.index()).copied().unwrap_or_else(|| store.broken(Word::EMPTY)),
        }
    }
}

impl<S: Shape> Condition<S> for Atom<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn truth(self, store: &Store<'_, S>) -> Truth {
        let Atom { x, y, c, .. } = self;
        let (possible, certain) = match self.relation {
            Relation::In => {
                let truth = self.member(store).truth(store);
                (truth.can_hold, truth.must_hold)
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
        let (can_hold, must_hold) = if self.holds { (possible, certain) } else { (!certain, !possible) };
        Truth { can_hold, must_hold }
    }

    fn enforce(self, store: &mut Store<'_, S>, wanted: bool) -> Outcome {
        let Atom { x, y, c, .. } = self;
        match (self.relation, wanted == self.holds) {
            (Relation::Le, true) => return at_most(store, x, y, c),
            (Relation::Le, false) => return at_most(store, y, x, -c - Int::ONE),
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
        Status::Unsettled.or_entailed(self.truth(store) == Truth { can_hold: wanted, must_hold: wanted })
    }

    fn was(self, past: &Past<'_, '_, S>, truth: bool) -> bool {
        let Atom { x, y, c, .. } = self;
        match (self.relation, truth == self.holds) {
            (Relation::In, holds) => self.member(past.now).was(past, holds),
            (Relation::Le, true) => past.max(x) <= past.min(y) + c,
            (Relation::Le, false) => past.min(x) > past.max(y) + c,
            (Relation::Eq, true) => past.value(x).is_some_and(|value| past.value(y) == Some(value - c)),
            (Relation::Eq, false) => are_disjoint(past, x, y, c),
            (Relation::AtMost, true) => past.max(x) <= c,
            (Relation::AtMost, false) => past.min(x) > c,
            (Relation::Is, true) => past.value(x) == Some(c),
            (Relation::Is, false) => !past.contains(x, c),
        }
    }

    fn cite(self, past: &mut Past<'_, '_, S>, truth: bool) {
        let Atom { x, y, c, .. } = self;
        match (self.relation, truth == self.holds) {
            (Relation::In, holds) => self.member(past.now).cite(past, holds),
            (Relation::Le, true) => _ = cite_above(past, y, x, -c - Int::ONE),
            (Relation::Le, false) => _ = cite_above(past, x, y, c),
            (Relation::Eq, true) => [x, y].into_iter().for_each(|var| past.cite_domain(var)),
            (Relation::Eq, false) => _ = cite_disjoint(past, x, y, c),
            (Relation::AtMost, true) => past.cite_max(x, c),
            (Relation::AtMost, false) => past.cite_min(x, c + Int::ONE),
            (Relation::Is, true) => past.cite_bounds(x, [c, c]),
            (Relation::Is, false) => past.cite_absent(x, c),
        }
    }
}
