//! The domains as they were at an earlier moment, for a constraint to explain what it did then.

use super::domains::Domains;
use super::literal::{Literal, Test};
use super::shape::Shape;
use super::tables::Tables;
use super::trail::Trail;
use crate::base::{Id, Int, Primitives, Word, large};

/// The code that explains one kind of propagator, as a [`Kernel`](super::Kernel) runs it.
pub type Explainer<S> = fn(&mut Past<'_, '_, S>, &[<S as Primitives>::Id], &[<S as Primitives>::Int]) -> bool;

/// Domains within which a constraint cannot hold, and a pen with which it *cites* the facts that rule it out.
///
/// To explain why `x` lost some values, the domains are those just before, and `x` is *assumed* to have one of them. So a
/// constraint only ever explains a failure. What follows from the assumption may be cited, and is left out.
pub struct Past<'p, 'a, S: Shape> {
    pub(crate) now: &'p Domains<'a, S>,
    pub(crate) trail: &'p Trail<'a>,
    /// How many entries of the trail had been made.
    pub(crate) moment: u32,
    pub(crate) assumed: Option<Literal>,
    /// The variable of the assumption, or else the last that was about to lose all its values.
    pub(crate) subject: S::Id,
    /// As it is now.
    pub(crate) scratch: &'p [S::Int],
    pub(crate) explainers: &'p [Explainer<S>],
    /// Takes each fact, as the literal that it makes false.
    pub(crate) cited: &'p mut dyn FnMut(Literal),
}

/// Reading.
impl<'a, S: Shape> Past<'_, 'a, S> {
    #[inline(always)]
    pub(crate) fn tables(&self) -> &'a Tables<'a, S> {
        self.now.tables()
    }

    /// Counts work beyond reading and citing.
    #[inline(always)]
    pub(crate) fn spend(&self, steps: usize) {
        self.trail.spend(steps as u32);
    }

    #[inline(always)]
    pub(crate) fn is_word(&self, var: S::Id) -> bool {
        self.now.as_word(var).is_some()
    }

    #[inline(always)]
    fn assumption(&self, var: S::Id) -> Option<Literal> {
        self.assumed.filter(|assumed| assumed.var() == var.index())
    }

    #[inline(always)]
    pub(crate) fn is_assumed(&self, var: S::Id) -> bool {
        self.assumption(var).is_some()
    }

    #[inline(always)]
    fn word_at(&self, var: S::Id, moment: u32) -> S::Word {
        let later = self.trail.chain(2 * var.index()).take_while(|&(index, _)| index >= moment);
        later.fold(self.now.word(var), |word, (_, entry)| word | Word::of_operand(entry.lost.operand()))
    }

    large!(
        fn bounds_at(&self, var: S::Id, moment: u32) -> [S::Int; 2] {
            if self.is_word(var) {
                return self.ends(var, self.word_at(var, moment));
            }
            let [min, max] = self.now.stored_bounds(var);
            [(0, min), (1, max)].map(|(side, bound)| {
                let later = self.trail.chain(2 * var.index() + side).take_while(|&(index, _)| index >= moment);
                let moves = later.filter(|(_, entry)| !S::HOLES || entry.lost.test() != Test::Is);
                moves.fold(bound, |_, (_, entry)| Int::from_i64(entry.before))
            })
        }
    );

    #[inline(always)]
    fn ends(&self, var: S::Id, word: S::Word) -> [S::Int; 2] {
        [word.first(), word.last()].map(|bit| self.now.base(var) + Int::from_u32(bit))
    }

    large!(
        /// A domain that the compiler keeps in one word.
        pub(crate) fn word(&self, var: S::Id) -> S::Word {
            self.assumption(var).map_or_else(|| self.word_at(var, self.moment), |own| Word::of_operand(own.operand()))
        }
    );

    large!(
        pub(crate) fn bounds(&self, var: S::Id) -> [S::Int; 2] {
            let [min, max] = self.bounds_at(var, self.moment);
            let Some(assumed) = self.assumption(var) else { return [min, max] };
            let operand = Int::from_i64(assumed.operand());
            match assumed.test() {
                Test::In => self.ends(var, Word::of_operand(assumed.operand())),
                Test::AtLeast => [operand, max],
                Test::AtMost => [min, operand],
                Test::Is => [operand; 2],
            }
        }
    );

    /// The bounds before any decision. Citing them costs nothing.
    #[inline(always)]
    pub(crate) fn root_bounds(&self, var: S::Id) -> [S::Int; 2] {
        self.bounds_at(var, 0)
    }

    #[inline(always)]
    pub(crate) fn min(&self, var: S::Id) -> S::Int {
        self.bounds(var)[0]
    }

    #[inline(always)]
    pub(crate) fn max(&self, var: S::Id) -> S::Int {
        self.bounds(var)[1]
    }

    #[inline(always)]
    pub(crate) fn value(&self, var: S::Id) -> Option<S::Int> {
        let [min, max] = self.bounds(var);
        (min == max).then_some(min)
    }

    large!(
        pub(crate) fn contains(&self, var: S::Id, value: S::Int) -> bool {
            if self.is_word(var) {
                return !(self.word(var) & S::Word::ONE.shift(value - self.now.base(var))).is_empty();
            }
            let [min, max] = self.bounds(var);
            min <= value && value <= max && !self.is_hole(var, value)
        }
    );

    /// `value` lies within the first bounds of a variable that is kept as bounds.
    #[inline]
    fn is_hole(&self, var: S::Id, value: S::Int) -> bool {
        let mut later = self.trail.chain(2 * var.index()).take_while(|&(index, _)| index >= self.moment);
        let hole = Literal::new(var.index(), Test::Is, value.to_i64());
        self.now.is_hole(var, value) && !later.any(|(_, entry)| { entry.lost } == hole)
    }

    /// Whether the assumption alone rules out a value.
    #[inline]
    pub(crate) fn assumes_absent(&self, var: S::Id, value: S::Int) -> bool {
        self.assumption(var).is_some_and(|assumed| match assumed.test() {
            Test::In => !self.contains(var, value),
            Test::AtLeast => value.to_i64() < assumed.operand(),
            Test::AtMost => value.to_i64() > assumed.operand(),
            Test::Is => value.to_i64() != assumed.operand(),
        })
    }
}

/// Citing. Each fact must hold within these domains.
impl<S: Shape> Past<'_, '_, S> {
    /// Hands on a literal of a variable that is kept as bounds, unless the assumption makes it false.
    #[inline(always)]
    fn put(&mut self, var: S::Id, test: Test, operand: S::Int) {
        let is_granted = self.assumption(var).is_some_and(|assumed| {
            assumed.test() == Test::Is || assumed.test() != test && self.assumes_absent(var, operand)
        });
        if !is_granted {
            (self.cited)(Literal::new(var.index(), test, operand.to_i64()));
        }
    }

    large!(
        /// That a one-word domain has none of these bits.
        pub(crate) fn cite_none_of(&mut self, var: S::Id, bits: S::Word) {
            debug_assert!((self.word(var) & bits).is_empty());
            let bits = bits & self.tables().initial_words.get(var.index()).copied().unwrap_or(Word::FULL);
            if !self.is_assumed(var) && !bits.is_empty() {
                (self.cited)(Literal::new(var.index(), Test::In, bits.low().cast_signed()));
            }
        }
    );

    large!(
        /// That `var >= min`.
        pub(crate) fn cite_min(&mut self, var: S::Id, min: S::Int) {
            debug_assert!(self.min(var) >= min);
            if self.is_word(var) {
                self.cite_none_of(var, !S::Word::at_least(min - self.now.base(var)));
            } else {
                self.put(var, Test::AtMost, min - Int::ONE);
            }
        }
    );

    large!(
        /// That `var <= max`.
        pub(crate) fn cite_max(&mut self, var: S::Id, max: S::Int) {
            debug_assert!(self.max(var) <= max);
            if self.is_word(var) {
                self.cite_none_of(var, Word::at_least(max + Int::ONE - self.now.base(var)));
            } else {
                self.put(var, Test::AtLeast, max + Int::ONE);
            }
        }
    );

    #[inline]
    pub(crate) fn cite_bounds(&mut self, var: S::Id, [min, max]: [S::Int; 2]) {
        self.cite_min(var, min);
        self.cite_max(var, max);
    }

    large!(
        /// That `var != value`.
        pub(crate) fn cite_absent(&mut self, var: S::Id, value: S::Int) {
            debug_assert!(!self.contains(var, value));
            if self.is_word(var) {
                return self.cite_none_of(var, S::Word::ONE.shift(value - self.now.base(var)));
            } else if self.assumes_absent(var, value) {
                return;
            }
            let [min, max] = self.bounds(var);
            let test = match (value < min, value > max) {
                (true, _) => Test::AtMost,
                (_, true) => Test::AtLeast,
                _ => Test::Is,
            };
            self.put(var, test, value);
        }
    );

    large!(
        /// That a literal is false.
        pub(crate) fn cite_false(&mut self, literal: Literal) {
            let (var, operand) = (Id::new(literal.var()), S::Int::from_i64(literal.operand()));
            match literal.test() {
                Test::In => self.cite_none_of(var, Word::of_operand(literal.operand())),
                Test::AtLeast => self.cite_max(var, operand - Int::ONE),
                Test::AtMost => self.cite_min(var, operand + Int::ONE),
                Test::Is => self.cite_absent(var, operand),
            }
        }
    );

    large!(
        /// All that is known of a variable.
        pub(crate) fn cite_domain(&mut self, var: S::Id) {
            if self.is_word(var) {
                return self.cite_none_of(var, !self.word(var));
            }
            let ([min, max], trail, moment) = (self.bounds(var), self.trail, self.moment);
            self.cite_bounds(var, [min, max]);
            if self.now.keeps_holes(var) {
                for (_, entry) in trail.chain(2 * var.index()).filter(|&(index, _)| index < moment) {
                    let value = S::Int::from_i64(entry.lost.operand());
                    if entry.lost.test() == Test::Is && min <= value && value <= max {
                        self.put(var, Test::Is, value);
                    }
                }
            }
        }
    );
}
