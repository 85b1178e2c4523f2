//! `inverse`. The compiler adds an `all_different` on each list.

use super::support::allowance::{Allowance, resumed, suspend};
use super::support::constraint::{Propagate, constraint};
use super::support::field::{Never, OnAny, Var, Vars, View};
use super::support::indices::keep_indices;
use super::support::meaning::{Arguments, Meaning, Parameter, all, pick};
use super::support::needs::{Facts, Needs, Priority, Suspends};
use crate::base::{Code, Int, Word};
use crate::state::{Failure, Outcome, Shape, Status, Store};

/// `a[i] == j` exactly when `b[j] == i`.
pub struct Definition;

impl Meaning for Definition {
    const NAME: &str = "inverse";
    const PARAMETERS: &[Parameter] = &[Parameter::List, Parameter::List];
    const MINIZINC: &str = r#"
include "inverse.mzn";
predicate post_inverse(array[int] of var int: a, array[int] of var int: b) =
  inverse(array1d(0..length(a) - 1, a), array1d(0..length(b) - 1, b));
predicate is_inverse(array[int] of var int: a, array[int] of var int: b) =
  forall(i in index_set(a))(0 <= a[i] /\ a[i] < length(b) /\ item(a[i], b) = i - 1);
"#;

    fn holds([a, b, ..]: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<bool> {
        all(a.iter().zip(0..), |(&item, i)| match pick(b, value(item)?) {
            Some(back) => Some(value(back)? == i),
            None => Some(false),
        })
    }

    /// How many items, of either list, the other does not point back to.
    fn violation([a, b, ..]: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<u32> {
        let pairs =
            [(a, b), (b, a)].into_iter().flat_map(|(own, other)| own.iter().zip(0..).map(move |item| (item, other)));
        let strays = pairs.filter(|&((&item, i), other)| value(item).and_then(|to| value(pick(other, to)?)) != Some(i));
        Some(strays.fold(0, |count, _| count + 1))
    }
}

constraint! {
    /// Arc consistency on each `(xs[i] == j) == (ys[j] == i)`, for the first `length` of both lists.
    Inverse { length: Var<Never>, xs: Vars<OnAny>, ys: Vars<OnAny> }
}

impl<S: Shape> Propagate<S> for Inverse<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let length = store.min(self.length).index();
        let Some((xs, ys)) = self.xs.get(..length).zip(self.ys.get(..length)) else { return store.malformed() };
        store.with_scratch(|store, place| {
            let mut allowance = Allowance::full(store);
            let [first, by_gaps] = match resumed(store, place) {
                Some(place) => place,
                None => {
                    [xs, ys].into_iter().try_for_each(|vars| keep_indices(store, vars, xs.len()))?;
                    let has_news = point_back(store, xs, ys)? | point_back(store, ys, xs)?;
                    // `all_different` is quicker at what follows from those, and this is woken again.
                    if has_news {
                        return Ok(Status::Unsettled);
                    }
                    [0, u32::from(S::HOLES && has_few_gaps(store, xs, ys))]
                }
            };
            for (position, &x) in xs.iter().chain(ys).enumerate().skip(first as usize) {
                if !allowance.affords::<S>(xs.len()) {
                    return suspend(store, place, [position as u32, by_gaps]);
                }
                let (i, own, others) = position.checked_sub(xs.len()).map_or((position, xs, ys), |i| (i, ys, xs));
                if !S::HOLES || by_gaps == 0 {
                    keep_supported(store, x, Int::from_u32(i as u32), others)?;
                } else if i.is_multiple_of(S::Word::BITS as usize) {
                    pass_on_gaps(store, own, others, i)?;
                }
            }
            Ok(Status::Unsettled)
        })
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        Needs {
            priority: Priority::Costly(0),
            steps: 2 * (self.xs.len() as u64).pow(2),
            suspends: Suspends::WhenLong,
            ..facts.needs(facts.value_plus_number())
        }
    }
}

/// Has the variable that each fixed one points to point back. True if one did not yet.
fn point_back<S: Shape>(store: &mut Store<'_, S>, xs: &[S::Id], ys: &[S::Id]) -> Result<bool, Failure> {
    let mut has_news = false;
    for (&x, i) in xs.iter().zip(0..) {
        if let Some(j) = store.value(x) {
            let Some(&y) = ys.get(j.index()) else { return store.malformed() };
            has_news |= !store.is_fixed(y);
            store.assign(y, Int::from_u32(i))?;
        }
    }
    Ok(has_news)
}

/// Takes from `x`, which is at position `i`, each value whose variable cannot point back. Without holes, only its ends can go.
#[cfg_attr(not(debug_assertions), inline(always))]
fn keep_supported<S: Shape>(store: &mut Store<'_, S>, x: S::Id, i: S::Int, others: &[S::Id]) -> Result<(), Failure> {
    let mut at = S::Int::ZERO;
    while let Some(j) = store.next(x, at) {
        let Some(&y) = others.get(j.index()) else { return store.malformed() };
        at = j + Int::ONE;
        if !store.contains(y, i) {
            store.remove(x, j)?;
        } else if !store.keeps_holes(x) {
            at = at.max(store.max(x));
        }
    }
    Ok(())
}

/// Whether the domains are long, and hold most of the values that are not taken. Their gaps are then the shorter list.
fn has_few_gaps<S: Shape>(store: &Store<'_, S>, xs: &[S::Id], ys: &[S::Id]) -> bool {
    let open = xs.iter().filter(|&&x| !store.is_fixed(x));
    open.clone().any(|&x| store.as_word(x).is_none())
        && xs.iter().chain(ys).all(|&var| store.keeps_holes(var) || store.is_fixed(var))
        && open.clone().map(|&x| 2 * u64::from(store.size(x))).sum::<u64>() >= (open.count() as u64).pow(2)
}

/// Where an open variable lacks one of a word of values from `first` on, that one's variable cannot point back. What a fixed
/// variable lacks is left to `all_different`.
fn pass_on_gaps<S: Shape>(store: &mut Store<'_, S>, xs: &[S::Id], ys: &[S::Id], first: usize) -> Result<(), Failure> {
    let Some(ys) = ys.get(first..) else { return store.malformed() };
    let open = ys.iter().zip(0..S::Word::BITS).filter(|&(&y, _)| !store.is_fixed(y));
    let open = open.fold(S::Word::EMPTY, |set, (_, bit)| set | S::Word::ONE.up(bit));
    for (&x, i) in xs.iter().zip(0..).take_while(|_| !open.is_empty()) {
        if !store.is_fixed(x) {
            let gaps = open & !store.window(x, Int::from_u32(first as u32));
            gaps.members()
                .filter_map(|bit| ys.get(bit as usize))
                .try_for_each(|&y| store.remove(y, Int::from_u32(i)))?;
        }
    }
    Ok(())
}
