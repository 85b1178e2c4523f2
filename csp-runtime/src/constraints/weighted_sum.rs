//! A sum whose coefficients are givens, such as the weight of a knapsack that is read at run time.

use super::linear::{cite_imbalance, linear};
use super::support::constraint::{Propagate, constraint};
use super::support::field::{Lasting, Never, Numbers, OnBounds, Vars, View};
use super::support::needs::{Facts, Needs};
use crate::base::Int;
use crate::state::{Outcome, Past, Shape, Status, Store};

constraint! {
    /// Different variables, each times a given and a number, add up to zero.
    WeightedSum {
        /// How many terms matter, once that is known, and then their coefficients.
        memory: Lasting,
        vars: Vars<OnBounds>,
        givens: Vars<Never>,
        factors: Numbers,
    }
}

impl<S: Shape> Propagate<S> for WeightedSum<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let WeightedSum { memory, vars, givens, factors } = self;
        store.with_scratch(|store, scratch| {
            let Some([length, coefficients @ ..]) = scratch.get_mut(memory..) else { return store.malformed() };
            if *length == Int::ZERO {
                // At compile time the givens are open.
                if !givens.iter().all(|&given| store.is_fixed(given)) {
                    return Ok(Status::Fixpoint);
                }
                let terms = vars.iter().zip(givens).zip(factors).zip(&mut *coefficients);
                for ((((&var, &given), &factor), coefficient), count) in terms.zip(1..) {
                    *coefficient = factor * store.min(given);
                    if *coefficient != Int::ZERO && !(store.is_absent(var) && store.min(var) == Int::ZERO) {
                        *length = Int::from_u32(count);
                    }
                }
            }
            let Some(vars) = vars.get(..length.index()) else { return store.malformed() };
            linear(store, vars, Int::ZERO, coefficients, true)
        })
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let (WeightedSum { vars, givens, factors, .. }, root) = (self, past.now);
        let terms =
            vars.iter().zip(givens).zip(factors).map(|((&var, &given), &factor)| (var, factor * root.min(given)));
        cite_imbalance(past, terms.filter(|term| term.1 != Int::ZERO), Int::ZERO)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        let terms = self.vars.iter().zip(self.givens).zip(self.factors).map(|((&var, &given), factor)| {
            facts
                .magnitude(var)
                .max(1)
                .saturating_mul(facts.magnitude(given).max(1))
                .saturating_mul(factor.to_i128().abs())
        });
        facts.needs(terms.fold(0, i128::saturating_add))
    }
}
