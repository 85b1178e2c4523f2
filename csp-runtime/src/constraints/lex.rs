//! `lex_le` and `lex_lt`.

use super::precedence::at_most;
use super::support::constraint::{Propagate, constraint};
use super::support::field::{Boolean, OnBounds, Vars, View};
use super::support::inequality::Inequalities;
use super::support::meaning::{Arguments, Meaning, Parameter};
use super::support::needs::{Facts, Needs};
use crate::base::{Code, Int};
use crate::state::{Failure, Outcome, Shape, Status, Store};

/// Whether the order is strict, and two lists.
pub struct Definition;

impl Meaning for Definition {
    const NAME: &str = "lex";
    const PARAMETERS: &[Parameter] = &[Parameter::One, Parameter::List, Parameter::List];
    const READS_ONCE: bool = true;
    const MINIZINC: &str = r#"
include "lex_less.mzn";
include "lex_lesseq.mzn";
predicate post_lex(int: strict, array[int] of var int: a, array[int] of var int: b) =
  if strict = 1 then lex_less(a, b) else lex_lesseq(a, b) endif;
predicate is_lex(int: strict, array[int] of var int: a, array[int] of var int: b) =
  exists(i in index_set(a))(a[i] < b[i] /\ forall(j in 1..i - 1)(a[j] = b[j]))
  \/ (strict = 0 /\ forall(i in index_set(a))(a[i] = b[i]));
"#;

    fn holds([strict, left, right, _]: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<bool> {
        for (&a, &b) in left.iter().zip(right) {
            let (a, b) = (value(a)?, value(b)?);
            if a != b {
                return Some(a < b);
            }
        }
        Some(value(*strict.first()?)? == 0)
    }
}

constraint! {
    /// Arc consistent. Only the first position that can differ is constrained: strictly, if the rest cannot make up for a tie.
    Lex { xs: Vars<OnBounds>, ys: Vars<OnBounds>, is_strict: Boolean }
}

impl<S: Shape> Propagate<S> for Lex<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Some((x, y, c)) = self.first_difference(store) else {
            return if self.is_strict { Err(Failure) } else { Ok(Status::Entailed) };
        };
        if store.max(x) < store.min(y) {
            return Ok(Status::Entailed);
        }
        at_most(store, x, y, c)?;
        Ok(Status::Unsettled)
    }

    fn linearize(self, store: &Store<'_, S>, to: &mut Inequalities<'_, S>) {
        if let Some((x, y, c)) = self.first_difference(store) {
            to.precedes(x, y, c);
        }
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}

impl<S: Shape> Lex<View<'_, S>> {
    /// The first pair that can differ, and the `c` with which `x <= y + c` must hold there.
    #[inline(always)]
    fn first_difference(&self, store: &Store<'_, S>) -> Option<(S::Id, S::Id, S::Int)> {
        let mut pairs = self.xs.iter().zip(self.ys).filter(|(x, y)| x != y);
        let is_tied = |x, y| store.value(x).is_some_and(|value| store.value(y) == Some(value));
        let (&x, &y) = pairs.find(|&(&x, &y)| !is_tied(x, y))?;
        let mut best_cases = pairs.map(|(&x, &y)| store.min(x).cmp(&store.max(y)));
        let must_differ = best_cases.find(|order| order.is_ne()).map_or(self.is_strict, |order| order.is_gt());
        Some((x, y, -S::Int::from_u32(must_differ.into())))
    }
}
