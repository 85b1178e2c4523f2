//! Constraints on sequences: `lex`, `inverse` and `circuit`. The compiler adds `all_different` to the last two.

use super::allowance::{Allowance, resumed, suspend};
use super::{Outcome, Status, binary, malformed};
use crate::shape::{Int, Shape};
use crate::state::{Failure, Store};

/// Only the first position that can differ is constrained: strictly, if the rest cannot make up for a tie.
pub fn lex<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let (Some((xs, ys)), &[strict]) = (vars.split_at_checked(vars.len() / 2), numbers) else { return malformed(store) };
    let is_strict = strict != Int::ZERO;
    let mut pairs = xs.iter().zip(ys).filter(|(x, y)| x != y);
    let is_tied = |x, y| store.value(x).is_some_and(|value| store.value(y) == Some(value));
    let Some((&x, &y)) = pairs.find(|&(&x, &y)| !is_tied(x, y)) else {
        return if is_strict { Err(Failure) } else { Ok(Status::Entailed) };
    };
    if store.max(x) < store.min(y) {
        return Ok(Status::Entailed);
    }
    let mut best_cases = pairs.map(|(&x, &y)| store.min(x).cmp(&store.max(y)));
    let must_differ = best_cases.find(|order| order.is_ne()).map_or(is_strict, |order| order.is_gt());
    binary::at_most(store, x, y, -S::Int::from_u32(must_differ.into()))?;
    Ok(Status::Unsettled)
}

fn keep_indices<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], length: usize) -> Result<(), Failure> {
    vars.iter().try_for_each(|&var| store.restrict(var, [Int::ZERO, S::Int::from_u32(length as u32) - Int::ONE]))
}

/// Arc consistency on each `(xs[i] == j) == (ys[j] == i)`.
pub fn inverse<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], _: &[S::Int]) -> Outcome {
    let Some((xs, ys)) = vars.split_at_checked(vars.len() / 2) else { return malformed(store) };
    store.with_scratch(|store, place| {
        let ([first], mut allowance) = (resumed(store, place).unwrap_or([0]), Allowance::full(store));
        if first == 0 {
            keep_indices(store, vars, xs.len())?;
        }
        for (position, &x) in vars.iter().enumerate().skip(first as usize) {
            if !allowance.affords::<S>(xs.len()) {
                return suspend(store, place, [position as u32]);
            }
            let (i, others) = position.checked_sub(xs.len()).map_or((position, ys), |i| (i, xs));
            let (i, mut at) = (S::Int::from_u32(i as u32), S::Int::ZERO);
            while let Some(j) = store.next(x, at) {
                let Some(&y) = others.get(j.index()) else { return malformed(store) };
                if store.is_fixed(x) {
                    store.assign(y, i)?;
                } else if !store.contains(y, i) {
                    store.remove(x, j)?;
                }
                at = j + Int::ONE;
            }
        }
        Ok(Status::Unsettled)
    })
}

/// Follows each path of fixed successors, and keeps it from closing before it has every node.
pub fn circuit<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], _: &[S::Int]) -> Outcome {
    keep_indices(store, vars, vars.len())?;
    store.with_scratch(|store, scratch| {
        let Some(successors) = scratch.as_chunks_mut().0.get_mut(..vars.len()) else { return malformed(store) };
        // A copy, because the removals below may fix more. Each entry is a successor or -1, and a count of predecessors.
        for (entry, &var) in successors.iter_mut().zip(vars) {
            *entry = [store.value(var).unwrap_or(-S::Int::ONE), Int::ZERO];
        }
        for node in vars.iter().filter_map(|&var| store.value(var)) {
            match successors.get_mut(node.index()) {
                Some([_, entered]) if *entered == Int::ZERO => *entered = Int::ONE,
                _ => return Err(Failure),
            }
        }
        let next =
            |&node: &S::Int| successors.get(node.index()).map(|entry| entry[0]).filter(|&next| next >= Int::ZERO);
        let path = |head| core::iter::successors(Some(head), next);
        let mut on_paths = 0;
        for (_, head) in successors.iter().zip((0..).map(S::Int::from_u32)).filter(|(entry, _)| entry[1] == Int::ZERO) {
            let (length, tail) = path(head).fold((0, head), |(length, _), node| (length + 1, node));
            on_paths += length;
            if let (true, Some(&var)) = (length < vars.len(), vars.get(tail.index())) {
                store.remove(var, head)?;
            }
        }
        // A node on no path is on a cycle.
        let is_tour = || path(Int::ZERO).take(vars.len()).skip(1).all(|node| node != Int::ZERO);
        if on_paths == vars.len() || on_paths == 0 && is_tour() { Ok(Status::Unsettled) } else { Err(Failure) }
    })
}
