//! `inverse`. The compiler adds an `all_different` on each list.

use super::support::allowance::{Allowance, resumed, suspend};
use super::support::constraint::{Propagate, constraint};
use super::support::field::{Never, OnAny, Var, Vars, View};
use super::support::indices::keep_indices;
use super::support::meaning::{Arguments, Meaning, Parameter, all, pick};
use super::support::needs::{Facts, Needs, Suspends};
use crate::base::{Code, Int};
use crate::state::{Outcome, Shape, Status, Store};

/// `a[i] == j` exactly when `b[j] == i`.
pub struct Definition;

impl Meaning for Definition {
    const NAME: &str = "inverse";
    const PARAMETERS: &[Parameter] = &[Parameter::List, Parameter::List];
    const SIGNATURE: Option<&[&str]> = Some(&["a", "b"]);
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
            let ([first], mut allowance) = (resumed(store, place).unwrap_or([0]), Allowance::full(store));
            if first == 0 {
                [xs, ys].into_iter().try_for_each(|vars| keep_indices(store, vars, xs.len()))?;
            }
            for (position, &x) in xs.iter().chain(ys).enumerate().skip(first as usize) {
                if !allowance.affords::<S>(xs.len()) {
                    return suspend(store, place, [position as u32]);
                }
                let (i, others) = position.checked_sub(xs.len()).map_or((position, ys), |i| (i, xs));
                let (i, mut at) = (S::Int::from_u32(i as u32), S::Int::ZERO);
                while let Some(j) = store.next(x, at) {
                    let Some(&y) = others.get(j.index()) else { return store.malformed() };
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

    fn needs(self, facts: &Facts<'_>) -> Needs {
        Needs {
            steps: 2 * (self.xs.len() as u64).pow(2),
            suspends: Suspends::WhenLong,
            ..facts.needs(facts.value_plus_number())
        }
    }
}
