//! Narrowing domains, and telling the agenda.

use core::ops::Deref;

use super::agenda::{Agenda, Revision};
use super::domains::{Domains, Subset};
use super::drift::{Activity, Bound, Drift};
use super::literal::{Literal, Test};
use super::outcome::{Failure, Outcome};
use super::shape::Shape;
use super::tables::{Tables, Watch};
use super::trail::Trail;
use crate::base::{Id, Int, Primitives, SAVES_FLASH, Word, copy, fill, hot, keep_frame, large, shared};

/// The code of one kind of propagator. It gets the variables and the numbers that its constraint was packed into.
pub type Kernel<S> = fn(&mut Store<'_, S>, &[<S as Primitives>::Id], &[<S as Primitives>::Int]) -> Outcome;

/// The code of a model's propagators. What is not named here is not linked.
#[derive(Clone, Copy, Debug)]
pub struct Kernels<'a, S: Shape> {
    /// By the number of the kind.
    pub by_kind: &'a [Kernel<S>],
    /// Where the shape [is folded](Shape::IS_FOLDED): one for each propagator that is watched.
    pub folded: &'a [fn(&mut Store<'_, S>) -> Outcome],
}

/// Calls the predicate of a `check`.
pub type Check<'a> = &'a dyn Fn(u32, &mut dyn FnMut() -> i64) -> bool;

/// Everything that a propagator may read or change.
#[repr(C)]
pub struct Store<'a, S: Shape> {
    pub(crate) domains: Domains<'a, S>,
    pub(crate) agenda: Agenda<'a, S>,
    /// One bit for each entailed propagator, then the state of propagators. Restored on backtracking.
    pub(crate) flags: &'a mut [u32],
    /// Not restored on backtracking.
    pub(crate) scratch: &'a mut [S::Int],
    /// Which variables exist, as `existence.rs` lays it out. Empty in a model of fixed size.
    pub(super) existence: &'a mut [u32],
    pub(crate) check: Check<'a>,
    pub(crate) kernels: Kernels<'a, S>,
    /// The variable whose domain was last about to become empty.
    pub(crate) wiped: S::Id,
    /// Present while a search learns from conflicts.
    pub(crate) trail: Option<&'a mut Trail<'a>>,
}

impl<'a, S: Shape> Deref for Store<'a, S> {
    type Target = Domains<'a, S>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.domains
    }
}

impl<'a, S: Shape> Store<'a, S> {
    #[inline(always)]
    pub(crate) fn new(
        domains: Domains<'a, S>,
        agenda: Agenda<'a, S>,
        flags: &'a mut [u32],
        scratch: &'a mut [S::Int],
        existence: &'a mut [u32],
        check: Check<'a>,
        kernels: Kernels<'a, S>,
    ) -> Self {
        Store { domains, agenda, flags, scratch, existence, check, kernels, wiped: Id::ZERO, trail: None }
    }

    /// The same store, with each change recorded. It has its own cursor and flag of being broken.
    #[inline(always)]
    pub(crate) fn recorded<'t>(&'t mut self, trail: &'t mut Trail<'t>) -> Store<'t, S> {
        let (tables, Agenda { cursor, fixed, pending, .. }) = (self.tables(), &mut self.agenda);
        let domains = Domains::new(tables, self.domains.words, self.domains.bounds, self.domains.holes);
        let agenda = Agenda { cursor: *cursor, fixed, pending, active: tables.sizes.watched };
        let store = Store::new(domains, agenda, self.flags, self.scratch, self.existence, self.check, self.kernels);
        Store { trail: Some(trail), ..store }
    }

    /// Whether each change will have to be explained.
    #[inline(always)]
    pub(crate) fn is_learning(&self) -> bool {
        S::LEARNING && self.trail.is_some()
    }

    /// Records the loss of some values of a word, or of one from between two bounds.
    #[inline(always)]
    fn record(&mut self, var: S::Id, test: Test, operand: i64) -> Result<(), Failure> {
        if let (true, Some(trail)) = (S::LEARNING, &mut self.trail) {
            trail.admits_change().then_some(()).ok_or(Failure)?;
            trail.push(Literal::new(var.index(), test, operand), 0, trail.head.reason);
        }
        Ok(())
    }

    /// Makes a literal true.
    #[inline]
    pub(crate) fn enforce(&mut self, literal: Literal) -> Result<(), Failure> {
        let (var, operand) = (Id::new(literal.var()), Int::from_i64(literal.operand()));
        match literal.test() {
            Test::In => self.retain(var, Word::of_operand(literal.operand())),
            Test::AtLeast => self.set_min(var, operand),
            Test::AtMost => self.set_max(var, operand),
            Test::Is => self.assign(var, operand),
        }
    }

    /// Gives every variable that search changes its initial domain, and has every constraint look at it. Only
    /// what givens decide can fail.
    pub(crate) fn reset(&mut self) -> Result<(), Failure> {
        let (tables, domains) = (self.tables(), &mut self.domains);
        let sizes = &tables.sizes;
        copy(domains.words, tables.initial_words.get(..sizes.live_words.index()).unwrap_or(&[]));
        if S::BOUNDS {
            copy(domains.bounds, tables.initial_bounds.get(..sizes.live_bounds.index()).unwrap_or(&[]));
        }
        if S::HOLES {
            fill(domains.holes, Word::EMPTY);
            copy(domains.holes, tables.initial_holes);
        }
        if S::PROPAGATORS {
            fill(self.flags, 0);
        }
        let confined = if S::VARYING {
            self.agenda.clear();
            self.confine()
        } else {
            Ok(())
        };
        self.wake_all();
        confined
    }

    pub(crate) fn wake_all(&mut self) {
        self.agenda.fill(&self.domains.tables().sizes);
        for (index, word) in self.domains.words.iter().enumerate().take(self.agenda.fixed.len().saturating_sub(1)) {
            self.agenda.push_fixed(Id::new(index), word.is_single() && !self.is_absent(Id::new(index)));
        }
    }

    /// Whether propagation was left before its fixpoint.
    #[inline(always)]
    pub(crate) fn was_left(&self) -> bool {
        Drift::is_kept::<S>(&self.tables().sizes) && Drift::read(self.flags).activity == Activity::Left
    }

    /// Sets the agenda for domains and flags that have just been restored.
    #[inline(always)]
    pub(crate) fn restore_agenda(&mut self) {
        self.agenda.clear();
        if self.was_left() {
            // No bit past the propagators is ever taken.
            fill(self.agenda.pending, u32::MAX);
        }
    }

    /// Takes the next revision off the agenda.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_revision(&mut self) -> Option<Revision> {
        self.agenda.pop(self.flags, &self.domains.tables().sizes)
    }

    /// Wakes the constraints on a variable as if it had just been fixed.
    pub(crate) fn announce(&mut self, var: S::Id, was_fixed: bool) {
        self.agenda.push_fixed(var, was_fixed && self.as_word(var).is_some());
        self.wake(var, true, true);
    }

    hot!(
        fn wake(&mut self, var: S::Id, loses_bound: bool, is_fixed: bool) {
            if S::PROPAGATORS {
                for &Watch { group, change, mask } in self.tables().watches.row(var.index()).unwrap_or(&[]) {
                    let Some(pending) = self.agenda.pending.get_mut(group.index()) else { return self.broken(()) };
                    // A variable that becomes fixed always loses a bound, so the two add up to the kind of change.
                    *pending |= mask & u32::all_if(u8::from(loses_bound) + u8::from(is_fixed) >= change as u8);
                }
            }
        }
    );

    #[inline(always)]
    pub(crate) fn fail<T>(&mut self, var: S::Id) -> Result<T, Failure> {
        self.wiped = var;
        Err(Failure)
    }

    /// Fails because the tables are not as the compiler makes them.
    #[inline(always)]
    pub(crate) fn malformed<T>(&self) -> Result<T, Failure> {
        self.broken(Err(Failure))
    }

    /// Always true. Where the tables are constants, checking it tells the optimiser every length.
    #[inline(always)]
    pub(crate) fn has_its_lengths(&self) -> bool {
        S::TABLES.is_none_or(|Tables { sizes, .. }| {
            self.words.len() == sizes.words.index()
                && (!S::BOUNDS || self.bounds.len() == sizes.bounds.index())
                && (!S::PROPAGATORS
                    || self.agenda.pending.len() == sizes.pending::<S>() && self.flags.len() == sizes.flags.index())
        })
    }

    /// Lends a propagator the scratch space along with the store.
    #[inline(always)]
    pub(crate) fn with_scratch<T>(&mut self, work: impl FnOnce(&mut Self, &mut [S::Int]) -> T) -> T {
        let scratch = core::mem::take(&mut self.scratch);
        let result = work(self, scratch);
        self.scratch = scratch;
        result
    }

    /// Replaces a one-word domain `old` by `new`, which is a proper subset.
    #[inline(always)]
    pub(crate) fn replace_word(&mut self, var: S::Id, old: S::Word, new: S::Word) -> Result<(), Failure> {
        keep_frame();
        self.write_word(var, old, new)
    }

    shared!(
        fn write_word(&mut self, var: S::Id, old: S::Word, new: S::Word) -> Result<(), Failure> {
            if new.is_empty() {
                return self.fail(var);
            }
            self.record(var, Test::In, (old ^ new).low().cast_signed())?;
            let Some(word) = self.domains.words.get_mut(var.index()) else { return self.malformed() };
            *word = new;
            self.agenda.push_fixed(var, new.is_single());
            self.wake(var, loses_bound(old, new), new.is_single());
            Ok(())
        }
    );

    hot!(
        /// Keeps only the bits of `mask` in a one-word domain.
        pub(crate) fn retain(&mut self, var: S::Id, mask: S::Word) -> Result<(), Failure> {
            let old = self.word(var);
            if old & mask == old { Ok(()) } else { self.replace_word(var, old, old & mask) }
        }
    );

    /// Keeps only the values of a subset.
    #[inline(always)]
    pub(crate) fn keep_within(&mut self, var: S::Id, subset: Subset<S>) -> Result<(), Failure> {
        match subset {
            Subset::Word(_) if !S::WORDS => Err(Failure),
            Subset::Word(word) => self.retain(var, word),
            Subset::Bounds(_) if !S::BOUNDS => Err(Failure),
            Subset::Bounds(bounds) => self.restrict(var, bounds),
        }
    }

    /// Keeps only the values above all of a subset, or else below all of it.
    #[inline(always)]
    pub(crate) fn keep_beyond(&mut self, var: S::Id, subset: &Subset<S>, upwards: bool) -> Result<(), Failure> {
        match *subset {
            Subset::Word(_) if !S::WORDS => Err(Failure),
            Subset::Word(word) if upwards => self.retain(var, S::Word::FULL.up(word.last()).up(1)),
            Subset::Word(word) => self.retain(var, !S::Word::FULL.up(word.first())),
            Subset::Bounds(_) if !S::BOUNDS => Err(Failure),
            Subset::Bounds([_, max]) if upwards => self.set_min(var, max + Int::ONE),
            Subset::Bounds([min, _]) => self.set_max(var, min - Int::ONE),
        }
    }

    shared!(
        /// Keeps only the values from `min` to `max`.
        pub(crate) fn restrict(&mut self, var: S::Id, [min, max]: [S::Int; 2]) -> Result<(), Failure> {
            if self.as_word(var).is_some() {
                let base = self.base(var);
                return self.retain(var, S::Word::at_least(min - base) & !S::Word::at_least(max - base + Int::ONE));
            }
            let [old_min, old_max] = self.stored_bounds(var);
            if min <= old_min && old_max <= max {
                Ok(())
            } else {
                self.replace_bounds(var, min.max(old_min), max.min(old_max))
            }
        }
    );

    hot!(
        pub(crate) fn set_min(&mut self, var: S::Id, min: S::Int) -> Result<(), Failure> {
            if SAVES_FLASH {
                return self.restrict(var, [min, self.max(var)]);
            }
            if self.as_word(var).is_some() {
                return self.retain(var, Word::at_least(min - self.base(var)));
            }
            let [old_min, max] = self.stored_bounds(var);
            if min <= old_min { Ok(()) } else { self.replace_bounds(var, min, max) }
        }
    );

    hot!(
        pub(crate) fn set_max(&mut self, var: S::Id, max: S::Int) -> Result<(), Failure> {
            if SAVES_FLASH {
                return self.restrict(var, [self.min(var), max]);
            }
            if self.as_word(var).is_some() {
                return self.retain(var, !S::Word::at_least(max - self.base(var) + Int::ONE));
            }
            let [min, old_max] = self.stored_bounds(var);
            if max >= old_max { Ok(()) } else { self.replace_bounds(var, min, max) }
        }
    );

    #[inline]
    pub(crate) fn assign(&mut self, var: S::Id, value: S::Int) -> Result<(), Failure> {
        self.restrict(var, [value, value])
    }

    /// The new bounds lie within the old, and one differs.
    #[inline(always)]
    fn replace_bounds(&mut self, var: S::Id, min: S::Int, max: S::Int) -> Result<(), Failure> {
        keep_frame();
        self.write_bounds(var, min, max)
    }

    large!(
        fn write_bounds(&mut self, var: S::Id, min: S::Int, max: S::Int) -> Result<(), Failure> {
            if !S::BOUNDS || min > max {
                return self.fail(var);
            }
            let asked = [min, max];
            let (min, max) = (self.skip_holes_up(var, min), self.skip_holes_down(var, max));
            if S::HOLES && min > max {
                return self.fail(var);
            }
            let index = self.bounded(var);
            let Some(bounds) = self.domains.bounds.get_mut(index) else { return self.malformed() };
            if let (true, Some(trail)) = (S::LEARNING, &mut self.trail) {
                trail.admits_change().then_some(()).ok_or(Failure)?;
                trail.push_bounds(
                    var.index(),
                    bounds.map(Int::to_i64),
                    asked.map(Int::to_i64),
                    [min, max].map(Int::to_i64),
                );
            }
            let is_upper = core::mem::replace(bounds, [min, max])[0] == min;
            if S::CYCLES && self.tables().sizes.workings != Id::ZERO {
                Bound { var, is_upper }.note_move(self.flags);
            }
            self.wake(var, true, min == max);
            Ok(())
        }
    );

    hot!(
        /// Removes a value. A domain that keeps no holes loses it only at a bound.
        pub(crate) fn remove(&mut self, var: S::Id, value: S::Int) -> Result<(), Failure> {
            if self.contains(var, value) { self.remove_present(var, value) } else { Ok(()) }
        }
    );

    /// The same, for a value that the domain has.
    #[inline]
    pub(crate) fn remove_present(&mut self, var: S::Id, value: S::Int) -> Result<(), Failure> {
        if let Some(old) = self.as_word(var) {
            return self.replace_word(var, old, old ^ S::Word::ONE.up((value - self.base(var)).to_u32()));
        }
        let [min, max] = self.stored_bounds(var);
        if value == min {
            return self.replace_bounds(var, min + Int::ONE, max);
        } else if value == max {
            return self.replace_bounds(var, min, max - Int::ONE);
        }
        if let Some([start, _]) = self.bitmap_range(var) {
            self.record(var, Test::Is, value.to_i64())?;
            let (index, bit) = self.locate(var, value);
            let Some(holes) = self.domains.holes.get_mut(start.index() + index) else {
                return self.malformed();
            };
            *holes |= S::Word::ONE.up(bit);
            self.wake(var, false, false);
        }
        Ok(())
    }

    /// Removes the values of a window in which bit 0 is `start`.
    #[inline]
    pub(crate) fn remove_window(&mut self, var: S::Id, start: S::Int, gone: S::Word) -> Result<(), Failure> {
        if self.as_word(var).is_some() {
            return self.retain(var, !gone.shift(start - self.base(var)));
        }
        (gone & self.window(var, start)).members().try_for_each(|bit| self.remove(var, start + Int::from_u32(bit)))
    }
}

/// Whether a word has lost its lowest or its highest bit, given that it has lost some.
#[inline(always)]
pub(crate) fn loses_bound<W: Word>(old: W, new: W) -> bool {
    (old ^ new > new) | (old.without_first() & new == new)
}
