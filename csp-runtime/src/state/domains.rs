//! Reading domains, whichever way they are kept.

use core::cell::Cell;

use super::literal::{Literal, Test};
use super::shape::{Link, Shape};
use super::tables::Tables;
use super::trail::Entry;
use crate::base::{Id, Int, Word, hot, shared, slice};

/// The values that each variable has left. No domain is ever empty: a change that would empty one is not made.
#[derive(Debug)]
#[repr(C)]
pub struct Domains<'a, S: Shape> {
    broken: Cell<bool>,
    tables: S::Link<'a>,
    pub(crate) words: &'a mut [S::Word],
    pub(crate) bounds: &'a mut [[S::Int; 2]],
    /// A set bit is a value removed. Bits outside the bounds mean nothing, and the bounds are never holes.
    pub(crate) holes: &'a mut [S::Word],
}

/// Some values of a variable, in the form in which its domain is kept.
#[derive(Clone, Copy, Debug)]
pub enum Subset<S: Shape> {
    Word(S::Word),
    Bounds([S::Int; 2]),
}

impl<'a, S: Shape> Domains<'a, S> {
    #[inline(always)]
    pub(crate) fn new(
        tables: &'a Tables<'a, S>,
        words: &'a mut [S::Word],
        bounds: &'a mut [[S::Int; 2]],
        holes: &'a mut [S::Word],
    ) -> Self {
        Domains { tables: Link::new(tables), words, bounds, holes, broken: Cell::new(false) }
    }

    #[inline(always)]
    pub(crate) fn tables(&self) -> &'a Tables<'a, S> {
        self.tables.get()
    }

    /// Stands where other code would panic. Nothing that the solver finds afterwards is reported as an answer.
    #[inline(always)]
    pub(crate) fn broken<T>(&self, fallback: T) -> T {
        #[cold]
        #[inline(always)]
        fn rarely() {}
        rarely();
        debug_assert!(false, "the solver's tables or state are inconsistent");
        self.broken.set(true);
        fallback
    }

    #[inline(always)]
    pub(crate) fn is_broken(&self) -> bool {
        self.broken.get()
    }

    /// The value of bit 0.
    #[inline(always)]
    pub(crate) fn base(&self, var: S::Id) -> S::Int {
        self.tables().bases.get(var.index()).copied().unwrap_or(Int::ZERO)
    }

    /// The domain, if it is kept in one word.
    #[inline(always)]
    pub(crate) fn as_word(&self, var: S::Id) -> Option<S::Word> {
        self.words.get(var.index()).filter(|_| S::WORDS).copied()
    }

    /// A domain that the compiler keeps in one word.
    #[inline(always)]
    pub(crate) fn word(&self, var: S::Id) -> S::Word {
        self.as_word(var).unwrap_or_else(|| self.broken(Word::ONE))
    }

    #[inline(always)]
    pub(super) fn bounded(&self, var: S::Id) -> usize {
        var.index().wrapping_sub(self.tables().sizes.words.index())
    }

    hot!(
        pub(super) fn stored_bounds(&self, var: S::Id) -> [S::Int; 2] {
            let bounds = if S::BOUNDS { self.bounds.get(self.bounded(var)) } else { None };
            bounds.copied().unwrap_or_else(|| self.broken([Int::ZERO; 2]))
        }
    );

    /// Where the bitmap of a variable kept as bounds lies, if it has one.
    #[inline(always)]
    pub(super) fn bitmap_range(&self, var: S::Id) -> Option<[S::Id; 2]> {
        if S::HOLES { self.tables().hole_starts.get(self.bounded(var)..)?.first_chunk().copied() } else { None }
    }

    #[inline(always)]
    fn bitmap(&self, var: S::Id) -> Option<&[S::Word]> {
        slice(self.holes, self.bitmap_range(var)?).or_else(|| self.broken(None))
    }

    /// The word and the bit of a value in its variable's bitmap.
    #[inline(always)]
    pub(crate) fn locate(&self, var: S::Id, value: S::Int) -> (usize, u32) {
        let offset = (value - self.base(var)).to_u32();
        ((offset / S::Word::BITS) as usize, offset % S::Word::BITS)
    }

    /// Whether values can be removed from between the bounds.
    #[inline(always)]
    pub(crate) fn keeps_holes(&self, var: S::Id) -> bool {
        self.as_word(var).is_some() || self.bitmap_range(var).is_some()
    }

    shared!(
        pub(crate) fn bounds(&self, var: S::Id) -> [S::Int; 2] {
            match self.as_word(var) {
                Some(_) => self.word_bounds(var),
                None => self.stored_bounds(var),
            }
        }
    );

    /// The bounds of a domain that the compiler keeps in one word.
    #[inline(always)]
    pub(crate) fn word_bounds(&self, var: S::Id) -> [S::Int; 2] {
        let (word, base) = (self.word(var), self.base(var));
        [base + Int::from_u32(word.first()), base + Int::from_u32(word.last())]
    }

    #[inline(always)]
    pub(crate) fn min(&self, var: S::Id) -> S::Int {
        if S::BOUNDS { self.bounds(var)[0] } else { self.base(var) + Int::from_u32(self.word(var).first()) }
    }

    #[inline(always)]
    pub(crate) fn max(&self, var: S::Id) -> S::Int {
        self.bounds(var)[1]
    }

    hot!(
        pub(crate) fn is_fixed(&self, var: S::Id) -> bool {
            match self.as_word(var) {
                Some(word) => word.is_single(),
                None => matches!(self.stored_bounds(var), [min, max] if min == max),
            }
        }
    );

    #[inline(always)]
    pub(crate) fn value(&self, var: S::Id) -> Option<S::Int> {
        self.is_fixed(var).then(|| self.min(var))
    }

    /// The domain as it is kept, less any holes between bounds.
    #[inline(always)]
    pub(crate) fn subset(&self, var: S::Id) -> Subset<S> {
        match self.as_word(var) {
            None if S::BOUNDS => Subset::Bounds(self.stored_bounds(var)),
            _ => Subset::Word(self.word(var)),
        }
    }

    hot!(
        /// How many values are left, or `u32::MAX` if more.
        pub(crate) fn size(&self, var: S::Id) -> u32 {
            self.as_word(var).map_or_else(|| self.bounded_size(var), Word::count)
        }
    );

    #[inline]
    fn bounded_size(&self, var: S::Id) -> u32 {
        let [min, max] = self.stored_bounds(var);
        // Halved, since `u32::MAX` fits no `i32`.
        let is_countable = (max - min).half() <= Int::from_u32(u32::MAX / 2);
        let span = if is_countable { (max - min).to_u32().saturating_add(1) } else { u32::MAX };
        let Some(bitmap) = self.bitmap(var) else { return span };
        let ((first, from), (last, to)) = (self.locate(var, min), self.locate(var, max));
        let holes = bitmap.iter().enumerate().take(last + 1).skip(first).map(|(index, &word)| {
            let word = if index == first { word & S::Word::FULL.up(from) } else { word };
            if index == last { word.up(S::Word::BITS - 1 - to) } else { word }.count()
        });
        span - holes.sum::<u32>()
    }

    hot!(
        pub(crate) fn contains(&self, var: S::Id, value: S::Int) -> bool {
            match self.as_word(var) {
                Some(word) => {
                    let bit = value - self.base(var);
                    (bit >= Int::ZERO) & (bit < Int::from_u32(S::Word::BITS)) & word.has(bit.to_u32())
                }
                None => {
                    let [min, max] = self.stored_bounds(var);
                    min <= value && value <= max && !self.is_hole(var, value)
                }
            }
        }
    );

    hot!(
        /// `value` lies between the bounds.
        pub(super) fn is_hole(&self, var: S::Id, value: S::Int) -> bool {
            self.bitmap(var).is_some_and(|bitmap| {
                let (index, bit) = self.locate(var, value);
                bitmap.get(index).map_or_else(|| self.broken(false), |word| word.has(bit))
            })
        }
    );

    /// The least value that is at least `from`.
    #[inline]
    pub(crate) fn next(&self, var: S::Id, from: S::Int) -> Option<S::Int> {
        if let Some(word) = self.as_word(var) {
            let (base, rest) = (self.base(var), word & Word::at_least(from - self.base(var)));
            return (!rest.is_empty()).then(|| base + Int::from_u32(rest.first()));
        }
        let [min, max] = self.stored_bounds(var);
        (from <= max).then(|| self.skip_holes_up(var, from.max(min)))
    }

    /// The greatest value that is at most `from`.
    #[inline]
    pub(crate) fn previous(&self, var: S::Id, from: S::Int) -> Option<S::Int> {
        if let Some(word) = self.as_word(var) {
            let (base, rest) = (self.base(var), word & !S::Word::at_least(from - self.base(var) + Int::ONE));
            return (!rest.is_empty()).then(|| base + Int::from_u32(rest.last()));
        }
        let [min, max] = self.stored_bounds(var);
        (from >= min).then(|| self.skip_holes_down(var, from.min(max)))
    }

    hot!(
        /// `value` lies between the bounds, so the search ends at the upper one at the latest.
        pub(super) fn skip_holes_up(&self, var: S::Id, mut value: S::Int) -> S::Int {
            let Some(bitmap) = self.bitmap(var) else { return value };
            let (mut index, mut bit) = self.locate(var, value);
            while let Some(&holes) = bitmap.get(index) {
                let present = (!holes).down(bit);
                if !present.is_empty() {
                    return value + Int::from_u32(present.first());
                }
                (value, index, bit) = (value + Int::from_u32(S::Word::BITS - bit), index + 1, 0);
            }
            self.broken(value)
        }
    );

    hot!(
        /// The mirror image of [`skip_holes_up`](Self::skip_holes_up).
        pub(super) fn skip_holes_down(&self, var: S::Id, mut value: S::Int) -> S::Int {
            let Some(bitmap) = self.bitmap(var) else { return value };
            let (mut index, mut bit) = self.locate(var, value);
            while let Some(&holes) = bitmap.get(index) {
                let present = !holes & S::Word::FULL.down(S::Word::BITS - 1 - bit);
                if !present.is_empty() {
                    return value - Int::from_u32(bit - present.last());
                }
                (value, index, bit) = (value - Int::from_u32(bit + 1), index.wrapping_sub(1), S::Word::BITS - 1);
            }
            self.broken(value)
        }
    );

    /// Fixes a variable to a value of its initial domain, and wakes nobody.
    #[inline]
    pub(crate) fn overwrite(&mut self, var: S::Id, value: S::Int) -> Option<()> {
        let (base, index) = (self.base(var), self.bounded(var));
        match self.words.get_mut(var.index()).filter(|_| S::WORDS) {
            Some(word) => *word = S::Word::ONE.up((value - base).to_u32()),
            None => *self.bounds.get_mut(index)? = [value; 2],
        }
        Some(())
    }

    /// Whether the domain has none of the values of a literal.
    #[inline(always)]
    pub(crate) fn refutes(&self, literal: Literal) -> bool {
        let (var, operand) = (Id::new(literal.var()), literal.operand());
        match literal.test() {
            Test::In => self.word(var).low() & operand.cast_unsigned() == 0,
            Test::AtLeast => self.stored_bounds(var)[1].to_i64() < operand,
            Test::AtMost => self.stored_bounds(var)[0].to_i64() > operand,
            Test::Is => !self.contains(var, Int::from_i64(operand)),
        }
    }

    /// Whether it has no others.
    #[inline(always)]
    pub(crate) fn entails(&self, literal: Literal) -> bool {
        let (var, operand) = (Id::new(literal.var()), literal.operand());
        match literal.test() {
            Test::In => self.word(var).low() & !operand.cast_unsigned() == 0,
            Test::AtLeast => self.stored_bounds(var)[0].to_i64() >= operand,
            Test::AtMost => self.stored_bounds(var)[1].to_i64() <= operand,
            Test::Is => self.stored_bounds(var).map(Int::to_i64) == [operand; 2],
        }
    }

    /// Gives back what the last entry of the trail has taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn give_back(&mut self, Entry { lost, before, .. }: Entry) -> Option<()> {
        let var = Id::new(lost.var());
        let index = self.bounded(var);
        match lost.test() {
            Test::In => *self.words.get_mut(lost.var())? |= Word::of_operand(lost.operand()),
            Test::AtMost => self.bounds.get_mut(index)?[0] = Int::from_i64(before),
            Test::AtLeast => self.bounds.get_mut(index)?[1] = Int::from_i64(before),
            Test::Is => {
                let ([start, _], (index, bit)) =
                    (self.bitmap_range(var)?, self.locate(var, Int::from_i64(lost.operand())));
                *self.holes.get_mut(start.index() + index)? &= !S::Word::ONE.up(bit);
            }
        }
        Some(())
    }

    shared!(
        /// One word's worth of the domain, in which bit 0 is `start`.
        pub(crate) fn window(&self, var: S::Id, start: S::Int) -> S::Word {
            match self.as_word(var) {
                Some(word) => word.shift(self.base(var) - start),
                None => self.bounded_window(var, start),
            }
        }
    );

    fn bounded_window(&self, var: S::Id, start: S::Int) -> S::Word {
        let [min, max] = self.stored_bounds(var);
        let inside = S::Word::at_least(min - start) & !S::Word::at_least(max - start + Int::ONE);
        let (Some(bitmap), false) = (self.bitmap(var), inside.is_empty()) else { return inside };
        let first = start.max(min);
        let (index, bit) = self.locate(var, first);
        let part = |index: usize| bitmap.get(index).copied().unwrap_or(Word::EMPTY);
        let holes = part(index).down(bit) | part(index + 1).up(1).up(S::Word::BITS - 1 - bit);
        inside & !holes.up((first - start).to_u32())
    }
}

/// The starts of the windows that cover the values from `min` to `max`.
#[inline(always)]
pub fn windows<S: Shape>([min, max]: [S::Int; 2]) -> impl Iterator<Item = S::Int> {
    let next = |&start: &S::Int| Some(start + Int::from_u32(S::Word::BITS));
    core::iter::successors(Some(min), next).take_while(move |&start| start <= max)
}
