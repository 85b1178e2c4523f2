//! How many atoms hold, or how much they weigh.

use super::support::atom::{Atoms, Condition, Member, Members, Truth};
use super::support::constraint::{Propagate, constraint};
use super::support::field::{Masks, Numbers, OnAny, OnBounds, Var, Vars, View};
use super::support::needs::{Facts, Needs};
use crate::base::{Id, Int, Word};
use crate::state::{Outcome, Past, Shape, Status, Store};

constraint! {
    /// The positive weights of the atoms that hold add up to `total`.
    Count { total: Var<OnBounds>, atoms: Atoms, weights: Numbers }
}

impl<S: Shape> Propagate<S> for Count<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        weigh(store, self.total, self.atoms.iter().zip(self.weights.iter().copied()))
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        cite_weight(past, self.total, self.atoms.iter().zip(self.weights.iter().copied()))
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.sum_of_all())
    }
}

constraint! {
    /// The same as [`Count`], for atoms that are all masks.
    MaskCount { total: Var<OnBounds>, atoms: Members, weights: Numbers }
}

impl<S: Shape> Propagate<S> for MaskCount<View<'_, S>> {
    #[inline(always)]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        weigh(store, self.total, self.atoms.iter().zip(self.weights.iter().copied()))
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        cite_weight(past, self.total, self.atoms.iter().zip(self.weights.iter().copied()))
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.sum_of_all())
    }
}

constraint! {
    /// So many variables are in one mask. Their words lie side by side, so counting compiles to vector instructions.
    RunCount {
        total: Var<OnBounds>,
        /// Numbered in a row.
        vars: Vars<OnAny>,
        mask: Masks,
    }
}

impl<S: Shape> Propagate<S> for RunCount<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let RunCount { total, vars, mask } = self;
        let words = vars.first().and_then(|first| store.words.get(first.index()..)?.get(..vars.len()));
        let (Some(words), Some(&mask)) = (words, mask.first()) else { return store.malformed() };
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
        store.restrict(total, [least, most])?;
        let [min, max] = store.bounds(total);
        if least < most && (max == least || min == most) {
            for &var in vars {
                let member = Member { var, mask };
                if member.truth(store).is_open() {
                    member.enforce(store, min == most)?;
                }
            }
        }
        Status::Unsettled.or_entailed(least == most)
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let RunCount { total, vars, mask } = self;
        mask.first()
            .is_some_and(|&mask| cite_weight(past, total, vars.iter().map(|&var| (Member { var, mask }, Int::ONE))))
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}

/// Bounds reasoning on a weighted count.
#[cfg_attr(not(debug_assertions), inline(always))]
fn weigh<S: Shape, L: Condition<S>>(
    store: &mut Store<'_, S>,
    total: S::Id,
    terms: impl Iterator<Item = (L, S::Int)> + Clone,
) -> Outcome {
    let [mut least, mut most, mut heaviest] = [S::Int::ZERO; 3];
    for (literal, weight) in terms.clone() {
        let Truth { can_hold, must_hold } = literal.truth(store);
        let [possible, certain] = [can_hold, must_hold].map(|holds| weight * Int::from_u32(holds.into()));
        (least, most, heaviest) = (least + certain, most + possible, heaviest.max(possible - certain));
    }
    store.restrict(total, [least, most])?;
    let [min, max] = store.bounds(total);
    let (to_gain, to_lose) = (max - least, most - min);
    if heaviest <= to_gain.min(to_lose) {
        return Status::Unsettled.or_entailed(least == most);
    }
    for (literal, weight) in terms {
        if weight > to_gain.min(to_lose) && literal.truth(store).is_open() {
            literal.enforce(store, weight <= to_gain)?;
        }
    }
    Ok(Status::Unsettled)
}

/// Cites that the literals which hold weigh more than `total`, or that those which do not leave too little.
#[cfg_attr(not(debug_assertions), inline(always))]
fn cite_weight<S: Shape, L: Condition<S>>(
    past: &mut Past<'_, '_, S>,
    total: S::Id,
    terms: impl Iterator<Item = (L, S::Int)> + Clone,
) -> bool {
    let ([min, max], all) = (past.bounds(total), terms.clone().fold(S::Int::ZERO, |sum, term| sum + term.1));
    for (truth, room) in [(true, max), (false, all - min)] {
        let decided = terms.clone().filter(|(literal, _)| literal.was(past, truth));
        let mut slack = decided.fold(-room - Int::ONE, |sum, term| sum + term.1);
        if slack >= Int::ZERO {
            for (literal, weight) in terms.clone() {
                match literal.was(past, truth) {
                    true if weight <= slack => slack -= weight,
                    true => literal.cite(past, truth),
                    false => {}
                }
            }
            if truth {
                past.cite_max(total, max + slack)
            } else {
                past.cite_min(total, min - slack)
            }
            return true;
        }
    }
    false
}
