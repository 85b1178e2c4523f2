//! `all_different` on differences `x - y`, or on their absolute values, with no variable for each. The ends are one-word domains on
//! one base, within its first 32 bits.

use super::support::constraint::{Propagate, STANDS_ASIDE, constraint};
use super::support::field::{Boolean, Masks, OnAny, OnFixed, Vars, View};
use super::support::needs::{Facts, Needs, Priority};
use crate::base::Word;
use crate::state::{Failure, Outcome, Past, Shape, Status, Store};

/// The most values that the ends may have, and the most pairs.
pub const MAX_DIFFERENCES: usize = 32;

/// The bit that stands for a difference of zero.
const ZERO: u32 = 32;

constraint! {
    /// Forward checking: a pair with one open end keeps clear of the differences of those with none.
    DistinctDifferences { xs: Vars<OnFixed>, ys: Vars<OnFixed>, is_absolute: Boolean }
}

impl<S: Shape> DistinctDifferences<View<'_, S>> {
    /// The sets of `x - y` and of `y - x` that a pair uses up, which are empty until both its ends are fixed.
    #[inline(always)]
    fn taken(&self, x: S::Word, y: S::Word) -> [u64; 2] {
        let one = u64::from(x.is_single() & y.is_single());
        let (rise, fall) = (one.up(ZERO + x.first() - y.first()), one.up(ZERO + y.first() - x.first()));
        if self.is_absolute { [rise | fall; 2] } else { [rise, fall] }
    }
}

impl<S: Shape> Propagate<S> for DistinctDifferences<View<'_, S>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let (mut rises, mut falls, mut clashes, mut half_open) = (0, 0, 0, 0_u32);
        for (i, (&x, &y)) in self.xs.iter().zip(self.ys).enumerate() {
            let (x, y) = (store.word(x), store.word(y));
            let [rise, fall] = self.taken(x, y);
            clashes |= rises & rise;
            (rises, falls) = (rises | rise, falls | fall);
            half_open |= u32::from(x.is_single() != y.is_single()).up(i as u32);
        }
        if clashes != 0 {
            return Err(Failure);
        }
        for i in half_open.members().map(|i| i as usize) {
            let (Some(&x), Some(&y)) = (self.xs.get(i), self.ys.get(i)) else { return store.malformed() };
            // Where this loop has fixed the open end too, either may stand for the fixed one.
            let (fixed, open, taken) = if store.word(x).is_single() { (x, y, falls) } else { (y, x, rises) };
            store.retain(open, !S::Word::truncate((taken.up(store.word(fixed).first()) >> ZERO).into()))?;
        }
        Ok(Status::Unsettled)
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let (subject, pairs) = (past.subject, self.xs.iter().zip(self.ys).map(|(&x, &y)| [x, y]));
        if !pairs.clone().flatten().any(|var| var == subject) {
            return false;
        }
        // Each value of the subject needs its own two pairs that clash.
        let is_explained = past.word(subject).members().all(|bit| {
            let word = |var| if var == subject { S::Word::ONE.up(bit) } else { past.word(var) };
            let (mut rises, mut seen) = (pairs.clone().map(|[x, y]| ([x, y], self.taken(word(x), word(y))[0])), 0);
            let second = rises.clone().find(|&(_, rise)| {
                let before = seen;
                seen |= rise;
                before & rise != 0
            });
            let clash = second.and_then(|(second, own)| Some([rises.find(|&(_, rise)| rise == own)?.0, second]));
            clash.into_iter().flatten().flatten().for_each(|var| past.cite_domain(var));
            clash.is_some()
        });
        past.spend(self.xs.len() * past.word(subject).count() as usize);
        is_explained
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}

/// How many pairs are worked on at once, which compiles to vector instructions.
const LANES: usize = 8;

constraint! {
    /// Redundant beside absolute [`DistinctDifferences`] that have few values to spare. It works out the distances that each pair can
    /// have, finds naked and hidden singles among those, and makes the ends arc consistent with the rest.
    DistanceSupports {
        xs: Vars<OnAny>,
        ys: Vars<OnAny>,
        /// One set: the distances that can occur.
        distances: Masks,
    }
}

impl<S: Shape> Propagate<S> for DistanceSupports<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        if store.is_learning() {
            return STANDS_ASIDE;
        }
        let Some(mut free) = self.distances.first().map(|set| set.low() as u32) else { return store.malformed() };
        // The open pairs, side by side: both their domains, and the distances between those.
        let (mut chunks, mut open, mut count) = ([[[0_u32; LANES]; 3]; MAX_DIFFERENCES / LANES], 0_u32, 0);
        for (i, (&x, &y)) in self.xs.iter().zip(self.ys).enumerate() {
            let [x, y] = [x, y].map(|var| store.word(var).low() as u32);
            let is_fixed = x.is_single() & y.is_single();
            let Some([xs, ys, _]) = chunks.get_mut(count / LANES) else { return store.malformed() };
            (xs[count % LANES], ys[count % LANES]) = (x & u32::all_if(!is_fixed), y);
            free &= !u32::from(is_fixed).up(x.first().abs_diff(y.first()));
            (open, count) = (open | u32::from(!is_fixed).up(i as u32), count + usize::from(!is_fixed));
        }
        let Some(chunks) = chunks.get_mut(..count.div_ceil(LANES)) else { return store.malformed() };
        for [xs, ys, sets] in &mut *chunks {
            for distance in free.members() {
                let meets = |lane: usize| xs[lane] & around(ys[lane], distance) != 0;
                *sets = core::array::from_fn(|lane| sets[lane] | u32::from(meets(lane)).up(distance));
            }
        }
        let [mut once, mut twice, mut naked] = [0_u32; 3];
        for &set in chunks.iter().flat_map(|[_, _, sets]| sets) {
            twice |= once & set;
            (once, naked) = (once | set, naked | set & u32::all_if(set.is_single()));
        }
        if (once.count() as usize) < count {
            return Err(Failure);
        }
        let (hidden, mut pairs) = (once & !twice & u32::all_if(once.count() as usize == count), open.members());
        for [xs, ys, sets] in &*chunks {
            let sets = sets.map(|set| match set & hidden {
                0 if set.is_single() => set,
                0 => set & !naked,
                needed => needed & u32::all_if(needed.is_single()),
            });
            let [mut x_kept, mut y_kept] = [[0; LANES]; 2];
            for distance in once.members() {
                let reach = |ends: &[u32; LANES], lane: usize| {
                    around(ends[lane], distance) & (sets[lane].down(distance) & 1).wrapping_neg()
                };
                x_kept = core::array::from_fn(|lane| x_kept[lane] | reach(ys, lane));
                y_kept = core::array::from_fn(|lane| y_kept[lane] | reach(xs, lane));
            }
            for ((x_kept, y_kept), i) in x_kept.into_iter().zip(y_kept).zip(&mut pairs) {
                let (Some(&x), Some(&y)) = (self.xs.get(i as usize), self.ys.get(i as usize)) else {
                    return store.malformed();
                };
                store.retain(x, Word::truncate(x_kept.into()))?;
                store.retain(y, Word::truncate(y_kept.into()))?;
            }
        }
        Status::Unsettled.or_entailed(count == 0)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        Needs { priority: Priority::Redundant, steps: 32 * facts.size(), ..facts.needs(facts.value_plus_number()) }
    }
}

/// The values that are so far from one in a set.
#[inline(always)]
fn around(set: u32, distance: u32) -> u32 {
    set.up(distance) | set.down(distance)
}
