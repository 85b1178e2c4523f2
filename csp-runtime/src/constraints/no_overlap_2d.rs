//! `no_overlap_2d`: rectangles that share no cell. A model has each pair as a clause; only the export has the whole.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{Number, OnBounds, Var, View};
use super::support::meaning::{Arguments, Meaning, Parameter, all};
use super::support::needs::{Facts, Needs};
use crate::base::{Code, Int, Word};
use crate::state::{Outcome, Shape, Status, Store};

/// The two coordinates, the widths and the heights.
pub struct Definition;

impl Meaning for Definition {
    const NAME: &str = "no_overlap_2d";
    const PARAMETERS: &[Parameter] = &[Parameter::List, Parameter::List, Parameter::List, Parameter::List];
    const MINIZINC: &str = r#"
% A rectangle with a side that is not positive occupies nothing.
include "diffn_nonstrict.mzn";
predicate post_no_overlap_2d(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: w, array[int] of var int: h
) = diffn_nonstrict(x, y, [max(0, side) | side in w], [max(0, side) | side in h]);
"#;

    fn holds([xs, ys, widths, heights]: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<bool> {
        let meet = |starts: &[Code], lengths: &[Code], i: usize, j: usize| {
            let span = |k| Some((value(*starts.get(k)?)?, value(*lengths.get(k)?)?));
            let ((a, a_length), (b, b_length)) = (span(i)?, span(j)?);
            Some(a.max(b) < a.wrapping_add(a_length).min(b.wrapping_add(b_length)))
        };
        all(0..xs.len(), |j| all(0..j, |i| Some(!(meet(xs, widths, i, j)? && meet(ys, heights, i, j)?))))
    }
}

constraint! {
    /// Two rectangles with one-word domains. Once they must overlap in one direction, they are arc consistent in the other.
    Apart {
        x1: Var<OnBounds>,
        x2: Var<OnBounds>,
        y1: Var<OnBounds>,
        y2: Var<OnBounds>,
        dx1: Number,
        dx2: Number,
        dy1: Number,
        dy2: Number,
    }
}

impl<S: Shape> Propagate<S> for Apart<View<'_, S>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Apart { x1, x2, y1, y2, dx1, dx2, dy1, dy2 } = self;
        // The values that each of two tasks cannot take, wherever the other is; and whether they are apart for sure.
        let axis = |a: S::Id, b: S::Id, a_length: S::Int, b_length: S::Int| {
            let ([a_min, a_max], [b_min, b_max]) = (store.word_bounds(a), store.word_bounds(b));
            let is_possible = (a_min + a_length <= b_max) | (b_min + b_length <= a_max);
            let is_certain = (a_max + a_length <= b_min) | (b_max + b_length <= a_min);
            (
                is_possible,
                is_certain,
                [(a, b_max - a_length, b_min + b_length), (b, a_max - b_length, a_min + a_length)],
            )
        };
        let (x, y) = (axis(x1, x2, dx1, dx2), axis(y1, y2, dy1, dy2));
        if x.1 | y.1 || x.0 & y.0 {
            return Status::Fixpoint.or_entailed(x.1 | y.1);
        }
        for (var, last_before, first_after) in if x.0 { x.2 } else { y.2 } {
            let base = store.base(var);
            store
                .retain(var, !S::Word::at_least(last_before - base + Int::ONE) | Word::at_least(first_after - base))?;
        }
        Ok(Status::Unsettled)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}
