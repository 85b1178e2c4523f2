//! `all_different`, in three strengths that the compiler combines.

use super::allowance::Allowance;
use super::util::{Side, sorted};
use super::{Outcome, Status, entailed_if, malformed};
use crate::shape::{Int, Shape, Word};
use crate::state::{Failure, Store, bits, windows};
use crate::unroll::unrolled;

/// Forward checking. One flag for each variable records that its value has been taken from the others.
pub fn distinct<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let [flags, offsets @ ..] = numbers else { return malformed(store) };
    let (terms, mut allowance) = (vars.iter().zip(offsets).enumerate(), Allowance::full(store));
    for (i, (&var, &offset)) in terms.clone() {
        let done = 32 * flags.index() + i;
        if store.is_fixed(var) && !bits::contains(store.flags, done) {
            if !allowance.affords::<S>(vars.len()) {
                return Ok(Status::Suspended);
            }
            bits::set(store.flags, done, true);
            let taken = store.min(var) + offset;
            for (j, (&other, &offset)) in terms.clone() {
                if j != i {
                    store.remove(other, taken - offset)?;
                }
            }
        }
    }
    Ok(Status::Unsettled)
}

#[inline(always)]
pub fn hidden_singles<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], _: &[S::Int]) -> Outcome {
    let [mut once, mut twice, mut taken] = [S::Word::EMPTY; 3];
    unrolled!(16, for _i, var in vars => {
        let Some(word) = store.as_word(var) else { return malformed(store) };
        twice |= once & word;
        once |= word;
        taken |= word & Word::all_if(word.is_single());
    })?;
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
            let Some(by_max) = sorted::<S, 3>(scratch, records) else { return malformed(store) };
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

/// Hall intervals in linear time, where all the values fit one word. In order of their greatest values, the open
/// variables each take the least value that is free; a run of taken values that ends at such a greatest value is closed
/// to the variables that reach beyond it.
pub fn word_hall_intervals<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], shifts: &[S::Int]) -> Outcome {
    store.with_scratch(|store, scratch| {
        // For each greatest value, a linked list of the variables that have it.
        let Some((links, heads)) = scratch.split_at_mut_checked(vars.len()) else { return malformed(store) };
        let (mut ends, mut free) = (S::Word::EMPTY, S::Word::FULL);
        for (((&var, &shift), link), i) in vars.iter().zip(shifts).zip(&mut *links).zip(0..) {
            let word = store.word(var).up(shift.to_u32());
            if word.is_single() {
                free &= !word;
                continue;
            }
            let Some(head) = heads.get_mut(word.last() as usize) else { return malformed(store) };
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
