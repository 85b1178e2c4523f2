//! `all_different`, in three strengths that the compiler combines.

use super::util::{Side, sorted};
use super::{Outcome, Status, entailed_if, malformed};
use crate::shape::{Int, Shape, Word};
use crate::state::{Failure, Store, bits, windows};

/// Forward checking. One flag for each variable records that its value has been taken from the others.
pub fn distinct<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let [flags, offsets @ ..] = numbers else { return malformed(store) };
    let terms = vars.iter().zip(offsets).enumerate();
    for (i, (&var, &offset)) in terms.clone() {
        let done = 32 * flags.index() + i;
        if store.is_fixed(var) && !bits::contains(store.flags, done) {
            bits::set(store.flags, done, true);
            let taken = store.min(var) + offset;
            for (_, (&other, &offset)) in terms.clone().filter(|&(j, _)| j != i) {
                store.remove(other, taken - offset)?;
            }
        }
    }
    Ok(Status::Unsettled)
}

pub fn hidden_singles<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], _: &[S::Int]) -> Outcome {
    let [mut once, mut twice, mut taken] = [S::Word::EMPTY; 3];
    for &var in vars {
        let word = store.word(var);
        twice |= once & word;
        once |= word;
        taken |= if word.is_single() { word } else { Word::EMPTY };
    }
    let (values, singles) = (once.count() as usize, once & !twice & !taken);
    if values < vars.len() {
        return Err(Failure);
    }
    if values > vars.len() || singles.is_empty() {
        return entailed_if(twice.is_empty(), Status::Fixpoint);
    }
    for &var in vars {
        let needed = store.word(var) & singles;
        if !needed.is_empty() {
            store.retain(var, if needed.is_single() { needed } else { Word::EMPTY })?;
        }
    }
    Ok(Status::Unsettled)
}

pub fn shifted_hidden_singles<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], offsets: &[S::Int]) -> Outcome {
    let terms = vars.iter().zip(offsets);
    let bounds = terms.clone().map(|(&var, &offset)| Side::Forward.bounds(store, var, offset));
    let Some(hull) = bounds.reduce(|[a, b], [c, d]| [a.min(c), b.max(d)]) else { return malformed(store) };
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

/// Bounds consistency: an interval with as many variables inside as values is closed to all others.
pub fn hall_intervals<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], offsets: &[S::Int]) -> Outcome {
    store.with_scratch(|store, scratch| {
        for side in Side::BOTH {
            let records = vars.iter().zip(offsets).zip(0..).map(|((&var, &offset), i)| {
                let [min, max] = side.bounds(store, var, offset);
                [max, min, Int::from_u32(i)]
            });
            let Some(by_max) = sorted(scratch, records) else { return malformed(store) };
            for &[_, start, _] in &*by_max {
                // The least value that the variables seen so far leave free, and the end of their last Hall interval.
                let (mut free, mut closed) = (start, start);
                for &[max, min, i] in by_max.iter().filter(|record| record[1] >= start) {
                    if free > max {
                        return Err(Failure);
                    }
                    if min < closed {
                        let (Some(&var), Some(&offset)) = (vars.get(i.index()), offsets.get(i.index())) else {
                            return malformed(store);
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
