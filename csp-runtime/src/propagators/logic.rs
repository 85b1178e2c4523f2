//! Boolean combinations of atoms. Each comes in two layouts: for any atoms, and faster for those that are all masks.

use super::atom::{Atom, Literal, Member};
use super::{Outcome, Status, entailed_if, malformed};
use crate::shape::{Id, Int, Shape, Word};
use crate::state::{Failure, Store};

/// A clause up to this long is read to its end, in the hope of finding it entailed.
const SHORT: usize = 4;

#[inline(always)]
fn atoms<S: Shape>(vars: &[S::Id], numbers: &[S::Int]) -> impl ExactSizeIterator<Item = Atom<S>> + Clone {
    vars.as_chunks().0.iter().zip(numbers.as_chunks().0).map(|(&pair, &[code, c])| Atom::new(pair, code, c))
}

#[inline(always)]
fn members<'a, 's: 'a, S: Shape>(
    store: &Store<'s, S>,
    vars: &'a [S::Id],
    masks: S::Int,
) -> Option<impl ExactSizeIterator<Item = Member<S>> + Clone + use<'a, 's, S>> {
    let masks = store.tables().masks.get(masks.index()..)?.get(..vars.len())?;
    Some(vars.iter().zip(masks).map(|(&var, &mask)| Member { var, mask }))
}

#[inline(always)]
pub fn clause<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    one_of(store, atoms(vars, numbers))
}

#[inline(always)]
pub fn mask_clause<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let Some(literals) = numbers.first().and_then(|&masks| members(store, vars, masks)) else {
        return malformed(store);
    };
    one_of(store, literals)
}

#[inline(always)]
pub fn reified<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    equivalent(store, atoms(vars, numbers))
}

#[inline(always)]
pub fn mask_reified<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let Some(literals) = numbers.first().and_then(|&masks| members(store, vars, masks)) else {
        return malformed(store);
    };
    equivalent(store, literals)
}

pub fn count<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let Some((total, vars)) = vars.split_first() else { return malformed(store) };
    let Some((numbers, weights)) = numbers.split_at_checked(vars.len()) else { return malformed(store) };
    weigh(store, *total, atoms(vars, numbers).zip(weights.iter().copied()))
}

#[inline(always)]
pub fn mask_count<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let ([total, vars @ ..], [masks, weights @ ..]) = (vars, numbers) else { return malformed(store) };
    let Some(literals) = members(store, vars, *masks) else { return malformed(store) };
    weigh(store, *total, literals.zip(weights.iter().copied()))
}

/// The words lie side by side, so counting them compiles to vector instructions.
pub fn run_count<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let ([total, vars @ ..], &[mask]) = (vars, numbers) else { return malformed(store) };
    let words = vars.first().and_then(|first| store.words.get(first.index()..)?.get(..vars.len()));
    let (Some(words), Some(&mask)) = (words, store.tables().masks.get(mask.index())) else { return malformed(store) };
    let (mut least, mut most) = (0, 0);
    // Counters as narrow as the words fill the registers best.
    for chunk in words.chunks(usize::from(u8::MAX)) {
        let count = |(certain, possible): (u8, u8), &word: &S::Word| {
            (certain + u8::from(word & mask == word), possible + u8::from(!(word & mask).is_empty()))
        };
        let (certain, possible) = chunk.iter().fold((0, 0), count);
        (least, most) = (least + u32::from(certain), most + u32::from(possible));
    }
    let (least, most) = (Int::from_u32(least), Int::from_u32(most));
    store.restrict(*total, [least, most])?;
    let [min, max] = store.bounds(*total);
    if least < most && (max == least || min == most) {
        for &var in vars {
            let member = Member { var, mask };
            if member.prospects(store) == [true, false] {
                member.enforce(store, min == most)?;
            }
        }
    }
    entailed_if(least == most, Status::Unsettled)
}

/// Unit propagation.
#[inline(always)]
fn one_of<S: Shape>(store: &mut Store<'_, S>, literals: impl ExactSizeIterator<Item: Literal<S>>) -> Outcome {
    let (is_long, mut open, mut last) = (literals.len() > SHORT, 0_usize, None);
    for literal in literals {
        match literal.prospects(store) {
            [_, true] => return Ok(Status::Entailed),
            [false, _] => {}
            _ if open > 0 && is_long => return Ok(Status::Fixpoint),
            _ => (open, last) = (open + 1, Some(literal)),
        }
    }
    if open > 1 { Ok(Status::Fixpoint) } else { last.ok_or(Failure)?.enforce(store, true) }
}

/// The first literal holds exactly when one of the others does.
#[inline(always)]
fn equivalent<S: Shape>(
    store: &mut Store<'_, S>,
    mut literals: impl ExactSizeIterator<Item: Literal<S>> + Clone,
) -> Outcome {
    let Some(flag) = literals.next() else { return malformed(store) };
    match flag.prospects(store) {
        [_, true] => one_of(store, literals),
        [false, _] => literals.try_fold(Status::Entailed, |status, literal| {
            Ok(if literal.enforce(store, false)? == Status::Entailed { status } else { Status::Unsettled })
        }),
        _ => {
            let prospects = literals.map(|literal| literal.prospects(store));
            let [possible, certain] = prospects.fold([false; 2], |[a, b], [c, d]| [a | c, b | d]);
            if possible == certain { flag.enforce(store, certain) } else { Ok(Status::Fixpoint) }
        }
    }
}

/// Bounds reasoning on a weighted count.
#[inline(always)]
fn weigh<S: Shape, L: Literal<S>>(
    store: &mut Store<'_, S>,
    total: S::Id,
    terms: impl Iterator<Item = (L, S::Int)> + Clone,
) -> Outcome {
    let [mut least, mut most, mut heaviest] = [S::Int::ZERO; 3];
    for (literal, weight) in terms.clone() {
        let [possible, certain] = literal.prospects(store).map(|holds| weight * Int::from_u32(holds.into()));
        (least, most, heaviest) = (least + certain, most + possible, heaviest.max(possible - certain));
    }
    store.restrict(total, [least, most])?;
    let [min, max] = store.bounds(total);
    let (to_gain, to_lose) = (max - least, most - min);
    if heaviest <= to_gain.min(to_lose) {
        return entailed_if(least == most, Status::Unsettled);
    }
    for (literal, weight) in terms {
        if weight > to_gain.min(to_lose) && literal.prospects(store) == [true, false] {
            literal.enforce(store, weight <= to_gain)?;
        }
    }
    Ok(Status::Unsettled)
}
