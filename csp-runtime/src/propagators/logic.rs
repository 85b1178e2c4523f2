//! Boolean combinations of atoms.

use super::atom::Atom;
use super::{Outcome, Status, entailed_if, malformed};
use crate::shape::{Int, Shape};
use crate::state::{Failure, Store};

/// A clause up to this long is read to its end, in the hope of finding it entailed.
const SHORT: usize = 4;

/// Unit propagation.
pub fn clause<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let (mut open, mut last) = (0_usize, None);
    for (&pair, &[code, c]) in vars.as_chunks().0.iter().zip(numbers.as_chunks().0) {
        let atom = Atom::new(pair, code, c);
        match atom.truth(store) {
            Some(true) => return Ok(Status::Entailed),
            Some(false) => {}
            None if open > 0 && vars.len() > 2 * SHORT => return Ok(Status::Fixpoint),
            None => (open, last) = (open + 1, Some(atom)),
        }
    }
    if open > 1 { Ok(Status::Fixpoint) } else { last.ok_or(Failure)?.enforce(store, true) }
}

pub fn reified<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let (&[flag, x, y], &[code, c]) = (vars, numbers) else { return malformed(store) };
    let atom = Atom::new([x, y], code, c);
    if let Some(truth) = atom.truth(store) {
        store.assign(flag, Int::from_u32(truth.into()))?;
        return Ok(Status::Entailed);
    }
    store.value(flag).map_or(Ok(Status::Fixpoint), |value| atom.enforce(store, value == Int::ONE))
}

/// Bounds reasoning on a weighted count.
pub fn count<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let [total, vars @ ..] = vars else { return malformed(store) };
    let terms = vars.as_chunks().0.iter().zip(numbers.as_chunks().0);
    let terms = terms.map(|(&pair, &[code, c, weight])| (Atom::new(pair, code, c), weight));
    let [mut least, mut most, mut heaviest] = [S::Int::ZERO; 3];
    for (atom, weight) in terms.clone() {
        let truth = atom.truth(store);
        let weight_if = |condition| if condition { weight } else { Int::ZERO };
        least += weight_if(truth == Some(true));
        most += weight_if(truth != Some(false));
        heaviest = heaviest.max(weight_if(truth.is_none()));
    }
    store.restrict(*total, [least, most])?;
    let [min, max] = store.bounds(*total);
    let (to_gain, to_lose) = (max - least, most - min);
    if heaviest <= to_gain.min(to_lose) {
        return entailed_if(least == most, Status::Unsettled);
    }
    for (atom, weight) in terms {
        if weight > to_gain.min(to_lose) && atom.truth(store).is_none() {
            atom.enforce(store, weight <= to_gain)?;
        }
    }
    Ok(Status::Unsettled)
}
