//! `all_different`, in three strengths that the compiler combines. Short lists of one-word domains become [`!=`](super::not_equal).

use super::support::allowance::Allowance;
use super::support::constraint::{Propagate, STANDS_ASIDE, constraint};
use super::support::field::{Flags, Numbers, OnAny, OnBounds, OnFixed, Vars, View};
use super::support::meaning::{Arguments, Meaning, Parameter, all};
use super::support::needs::{Facts, Needs, Priority, Suspends};
use super::support::side::Side;
use super::support::sort::sorted;
use crate::base::{Code, Int, SAVES_FLASH, Word, bits};
use crate::state::{Failure, Outcome, Past, Shape, Status, Store, unrolled, windows};

/// No two items are equal.
pub struct Definition;

impl Meaning for Definition {
    const NAME: &str = "all_different";
    const PARAMETERS: &[Parameter] = &[Parameter::List];
    const IS_IN_MINIZINC: bool = true;
    const MINIZINC: &str = r#"
include "all_different.mzn";
predicate is_all_different(array[int] of var int: x) = forall(i, j in index_set(x) where i < j)(x[i] != x[j]);
"#;

    fn holds([items, ..]: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<bool> {
        all(items.iter().enumerate(), |(i, &a)| {
            let a = value(a)?;
            all(items.iter().take(i), |&b| Some(a != value(b)?))
        })
    }
}

constraint! {
    /// Forward checking: the value of a fixed `var + offset` is taken from the others.
    Distinct {
        vars: Vars<OnFixed>,
        /// A bit for each variable whose value has been taken.
        flags: Flags,
        offsets: Numbers,
    }
}

impl<S: Shape> Propagate<S> for Distinct<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Distinct { vars, flags, offsets } = self;
        let (chunks, mut allowance) = (vars.chunks(32).zip(offsets.chunks(32)).zip(flags..), Allowance::full(store));
        let waiting = |store: &Store<'_, S>, group: usize| !store.flags.get(group).copied().unwrap_or(u32::MAX);
        for ((own, offsets), group) in chunks.clone() {
            for i in waiting(store, group).members().map(|i| i as usize) {
                let Some((&var, &offset)) = own.get(i).zip(offsets.get(i)) else { break };
                if !store.is_fixed(var) {
                    continue;
                } else if !allowance.affords::<S>(vars.len()) {
                    return Ok(Status::Suspended);
                }
                bits::set(store.flags, 32 * group + i, true);
                let taken = store.min(var) + offset;
                for ((others, offsets), other) in chunks.clone() {
                    // This variable has lost the values that were taken before, unless it keeps no holes.
                    let all = !u32::from(other == group).up(i as u32);
                    let rivals = if store.keeps_holes(var) { waiting(store, other) } else { all };
                    remove_from_each(store, others, offsets, rivals, taken)?;
                }
            }
        }
        Ok(Status::Unsettled)
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let mut terms = self.vars.iter().zip(self.offsets).enumerate();
        let Some((own, (&subject, &offset))) = terms.clone().find(|(_, (var, _))| **var == past.subject) else {
            return false;
        };
        let Some(taken) = past.value(subject).map(|value| value + offset) else { return false };
        let rival = terms.find(|&(i, (&var, &offset))| i != own && past.value(var) == Some(taken - offset));
        rival.map(|(_, (&rival, _))| [subject, rival].map(|var| past.cite_domain(var))).is_some()
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        Needs {
            steps: (self.vars.len() as u64).pow(2),
            suspends: Suspends::WhenLong,
            ..facts.needs(facts.value_plus_number())
        }
    }
}

/// Takes a value from those `var + offset` that are in a set of positions. Whether one has it is hard to predict, so those
/// that do are gathered without a branch.
#[inline(always)]
fn remove_from_each<S: Shape>(
    store: &mut Store<'_, S>,
    vars: &[S::Id],
    offsets: &[S::Int],
    positions: u32,
    taken: S::Int,
) -> Result<(), Failure> {
    let terms = |positions: u32| {
        positions.members().map_while(|i| Some((i, *vars.get(i as usize)?, taken - *offsets.get(i as usize)?)))
    };
    if SAVES_FLASH {
        return terms(positions).try_for_each(|(_, var, value)| store.remove(var, value));
    }
    let hits = terms(positions).fold(0, |hits, (i, var, value)| hits | u32::from(store.contains(var, value)) << i);
    terms(hits).try_for_each(|(_, var, value)| store.remove_present(var, value))
}

constraint! {
    /// One-word domains on one base have enough values, and each value that is needed goes to its only taker.
    HiddenSingles { vars: Vars<OnAny> }
}

impl<S: Shape> Propagate<S> for HiddenSingles<View<'_, S>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let HiddenSingles { vars } = self;
        let [mut once, mut twice, mut taken] = [S::Word::EMPTY; 3];
        unrolled!(16, for _i, var in vars => {
            let Some(word) = store.as_word(var) else { return store.malformed() };
            twice |= once & word;
            once |= word;
            taken |= word & Word::all_if(word.is_single());
        })?;
        let (values, singles) = (once.count() as usize, once & !twice & !taken);
        if values < vars.len() {
            return Err(Failure);
        }
        if values > vars.len() || singles.is_empty() {
            return Status::Fixpoint.or_entailed(twice.is_empty());
        }
        for &var in vars {
            let needed = store.word(var) & singles;
            if !needed.is_empty() {
                store.retain(var, if needed.is_single() { needed } else { Word::EMPTY })?;
            }
        }
        Ok(Status::Unsettled)
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let values = self.vars.iter().fold(S::Word::EMPTY, |values, &var| values | past.word(var));
        let are_too_few = (values.count() as usize) < self.vars.len();
        if are_too_few {
            self.vars.iter().for_each(|&var| past.cite_none_of(var, !values));
        }
        are_too_few
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        Needs { priority: Priority::Redundant, ..facts.needs(facts.value_plus_number()) }
    }
}

constraint! {
    /// The same as [`HiddenSingles`], for `var + offset` in any domains.
    ShiftedHiddenSingles { vars: Vars<OnAny>, offsets: Numbers }
}

impl<S: Shape> Propagate<S> for ShiftedHiddenSingles<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        if store.is_learning() {
            return STANDS_ASIDE;
        }
        let ShiftedHiddenSingles { vars, offsets } = self;
        let terms = vars.iter().zip(offsets);
        let bounds = terms.clone().map(|(&var, &offset)| Side::Forward.bounds(store, var, offset));
        let Some(hull) = bounds.reduce(|[a, b], [c, d]| [a.min(c), b.max(d)]) else { return Ok(Status::Entailed) };
        let takers = |store: &Store<'_, S>, start: S::Int| {
            let words = terms.clone().map(|(&var, &offset)| store.window(var, start - offset));
            words.fold([S::Word::EMPTY; 2], |[once, twice], word| [once | word, twice | once & word])
        };
        let values: u32 = windows::<S>(hull).map(|start| takers(store, start)[0].count()).sum();
        if values != vars.len() as u32 {
            return if values < vars.len() as u32 { Err(Failure) } else { Ok(Status::Fixpoint) };
        }
        for start in windows::<S>(hull) {
            let [once, twice] = takers(store, start);
            for (&var, &offset) in terms.clone() {
                if !store.is_fixed(var) {
                    let mut needed = (store.window(var, start - offset) & once & !twice).members();
                    needed.try_for_each(|bit| store.assign(var, start - offset + Int::from_u32(bit)))?;
                }
            }
        }
        Ok(Status::Unsettled)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        Needs {
            priority: Priority::Redundant,
            steps: 2 * (self.vars.len() as u64).pow(2),
            ..facts.needs(facts.value_plus_number())
        }
    }
}

constraint! {
    /// Bounds consistency for `var + offset`: an interval with as many variables inside as values is closed to all others.
    HallIntervals { vars: Vars<OnBounds>, offsets: Numbers }
}

impl<S: Shape> Propagate<S> for HallIntervals<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        if store.is_learning() {
            return STANDS_ASIDE;
        }
        let HallIntervals { vars, offsets } = self;
        store.with_scratch(|store, scratch| {
            for side in Side::BOTH {
                let records = vars.iter().zip(offsets).zip(0..).map(|((&var, &offset), i)| {
                    let [min, max] = side.bounds(store, var, offset);
                    [max, min, Int::from_u32(i)]
                });
                let Some(by_max) = sorted::<S, 3>(scratch, records) else { return store.malformed() };
                for &[_, start, _] in &*by_max {
                    // The least value that the variables seen so far leave free, and the end of their last Hall interval.
                    let (mut free, mut closed) = (start, start);
                    for &[max, min, i] in by_max.iter().filter(|record| record[1] >= start) {
                        if free > max {
                            return Err(Failure);
                        }
                        if min < closed {
                            let (Some(&var), Some(&offset)) = (vars.get(i.index()), offsets.get(i.index())) else {
                                return store.malformed();
                            };
                            side.raise(store, var, offset, closed)?;
                        }
                        free += Int::ONE;
                        if free > max {
                            closed = free;
                        }
                    }
                }
            }
            Ok(Status::Unsettled)
        })
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        let n = self.vars.len();
        Needs {
            priority: Priority::Redundant,
            scratch: 3 * n,
            steps: 2 * (n as u64).pow(2),
            ..facts.needs(facts.value_plus_number())
        }
    }
}

constraint! {
    /// [`HallIntervals`] in linear time, where all the values, shifted up, fit one word. In order of their greatest values, the
    /// open variables each take the least value that is free; a run of taken values that ends at such a greatest value is closed
    /// to the variables that reach beyond it.
    WordHallIntervals { vars: Vars<OnBounds>, shifts: Numbers }
}

impl<S: Shape> Propagate<S> for WordHallIntervals<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        if store.is_learning() {
            return STANDS_ASIDE;
        }
        let WordHallIntervals { vars, shifts } = self;
        store.with_scratch(|store, scratch| {
            // For each greatest value, a linked list of the variables that have it.
            let Some((links, heads)) = scratch.split_at_mut_checked(vars.len()) else { return store.malformed() };
            let (mut ends, mut free) = (S::Word::EMPTY, S::Word::FULL);
            for (((&var, &shift), link), i) in vars.iter().zip(shifts).zip(&mut *links).zip(0..) {
                let word = store.word(var).up(shift.to_u32());
                if word.is_single() {
                    free &= !word;
                    continue;
                }
                let Some(head) = heads.get_mut(word.last() as usize) else { return store.malformed() };
                (*link, *head) = (if ends.has(word.last()) { *head } else { -S::Int::ONE }, Int::from_u32(i));
                ends |= S::Word::ONE.up(word.last());
            }
            let mut closed = S::Word::EMPTY;
            for end in ends.members() {
                let (up_to_end, mut at) =
                    (S::Word::between(0, end), heads.get(end as usize).map_or(usize::MAX, |head| head.index()));
                while let (Some(&var), Some(&shift), Some(link)) = (vars.get(at), shifts.get(at), links.get(at)) {
                    store.retain(var, !closed.down(shift.to_u32()))?;
                    let options = free & up_to_end & S::Word::FULL.up(store.word(var).first() + shift.to_u32());
                    if options.is_empty() {
                        return Err(Failure);
                    }
                    (free, at) = (free & !options | options.without_first(), link.index());
                }
                let below = free & up_to_end;
                closed |= up_to_end & if below.is_empty() { Word::FULL } else { !S::Word::between(0, below.last()) };
            }
            Ok(Status::Unsettled)
        })
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        Needs {
            priority: Priority::Redundant,
            scratch: self.vars.len() + facts.word_bits as usize,
            ..facts.needs(facts.value_plus_number())
        }
    }
}
