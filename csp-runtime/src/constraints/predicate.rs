//! Any expression, a `check` among them, by evaluating it: arc consistent once at most two of its variables are open.

use super::expression::evaluate::Assignment;
use super::expression::graph::Graph;
use super::support::allowance::MAX_RUN;
use super::support::constraint::{Propagate, constraint};
use super::support::field::{Flags, OnAny, Vars, View, field};
use super::support::needs::{Facts, Needs, Priority, Suspends};
use crate::base::{Code, Int, copy};
use crate::state::{Failure, Outcome, Shape, Status, Store};

/// The start of the scratch space, where a suspended run keeps its place.
pub const PREDICATE_SCRATCH: usize = 4;
/// Evaluations in one run.
const ALLOWANCE: u32 = 32;
/// With more combinations of values than this, revising waits until search has left fewer.
const MAX_PAIRS: u32 = 1 << 22;

/// An expression, encoded by itself.
pub struct Encoded<Words> {
    pub code: Words,
    pub root: Code,
}

field! {
    /// An expression whose variable number `i` is the `i`th of its constraint. The view is its root in the predicates.
    Expression {
        draft: Encoded<L::Of<Code>>,
        view: Code,
        write: |expression, to| to.expression(&expression.code, expression.root),
        read: |from| Some(from.number()?.to_u32().to_le_bytes()),
    }
}

field! {
    /// For each variable, room for the last support of each of its values, or none. As a draft it is how many values there
    /// are; as a view, where they start in the scratch space, or -1.
    Residues {
        draft: L::Of<Option<usize>>,
        view: &'a [S::Int],
        write: |spans, to| for &span in &**spans {
            if let Some(span) = span { to.scratch(span) } else { to.number(-1) }
        },
        read: |from| Some(from.rest()),
    }
}

constraint! {
    /// An expression over the variables holds.
    Predicate {
        vars: Vars<OnAny>,
        expression: Expression,
        /// Two words: the sizes at which the open variables were last arc consistent.
        sizes: Flags,
        supports: Residues,
    }
}

impl<S: Shape> Propagate<S> for Predicate<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        store.with_scratch(|store, scratch| {
            let Some((place, _)) = scratch.split_first_chunk_mut::<PREDICATE_SCRATCH>() else {
                return store.malformed();
            };
            let [stage, value, partner, untried] = if store.agenda.is_resuming() { *place } else { [Int::ZERO; 4] };
            let mut run = Run { stage, value, partner, untried, allowance: ALLOWANCE };
            let outcome = self.run(store, scratch, &mut run);
            copy(scratch, &[run.stage, run.value, run.partner, run.untried]);
            outcome
        })
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        Needs {
            magnitude: facts.value_plus_number(),
            priority: Priority::Costly(self.vars.iter().filter(|&&var| !facts.is_frozen(var)).count()),
            scratch: PREDICATE_SCRATCH,
            // It may call Rust code, which may be slow.
            steps: u64::from(MAX_RUN) / 2,
            suspends: Suspends::Always,
        }
    }
}

/// How far the revision has got.
struct Run<I> {
    /// 0 before it starts; then 1 for the first open variable and 2 for the second.
    stage: I,
    /// The value that needs a support.
    value: I,
    /// The next value to try as its support, and how many are left to try.
    partner: I,
    untried: I,
    allowance: u32,
}

impl<S: Shape> Predicate<View<'_, S>> {
    fn run(&self, store: &mut Store<'_, S>, scratch: &mut [S::Int], run: &mut Run<S::Int>) -> Outcome {
        let mut open = self.vars.iter().copied().enumerate().filter(|&(_, var)| !store.is_fixed(var));
        match (open.next(), open.next(), open.next()) {
            (None, ..) => self.holds(store, [(usize::MAX, Int::ZERO); 2]).then_some(Status::Entailed).ok_or(Failure),
            (Some(x), None, _) => self.filter(store, x, run),
            (Some(x), Some(y), None) => {
                let sizes = [store.size(x.1), store.size(y.1)];
                if !store.keeps_holes(x.1) || !store.keeps_holes(y.1) || sizes[0].saturating_mul(sizes[1]) > MAX_PAIRS {
                    return Ok(Status::Fixpoint);
                }
                for (stage, revised, other) in [(1, x, y), (2, y, x)] {
                    let stage = S::Int::from_u32(stage);
                    if run.stage < stage {
                        // Values lose their supports only when the other domain shrinks.
                        if store.flags.get(self.sizes + usize::from(revised.0 == x.0)) == Some(&store.size(other.1)) {
                            continue;
                        }
                        (run.stage, run.value, run.untried) = (stage, store.min(revised.1), Int::ZERO);
                    }
                    if run.stage == stage && !self.revise(store, scratch, revised, other, run)? {
                        return Ok(Status::Suspended);
                    }
                    if store.is_fixed(revised.1) {
                        return Ok(Status::Unsettled);
                    }
                }
                let sizes = [store.size(x.1), store.size(y.1)];
                copy(store.flags.get_mut(self.sizes..).unwrap_or_default(), &sizes);
                Ok(Status::Fixpoint)
            }
            _ => Ok(Status::Fixpoint),
        }
    }

    /// Node consistency for the last open variable.
    fn filter(&self, store: &mut Store<'_, S>, (i, x): (usize, S::Id), run: &mut Run<S::Int>) -> Outcome {
        // Stages 1 and 2 belong to a revision that has just fixed the other variable.
        let stage = S::Int::from_u32(3);
        if run.stage != stage {
            if store.size(x) > MAX_PAIRS {
                return Ok(Status::Fixpoint);
            }
            (run.stage, run.value) = (stage, store.min(x));
        }
        while let Some(value) = store.next(x, run.value) {
            if run.allowance == 0 {
                return Ok(Status::Suspended);
            }
            run.allowance -= 1;
            if !self.holds(store, [(i, value); 2]) {
                store.remove(x, value)?;
            } else if !store.keeps_holes(x) {
                return Status::Fixpoint.or_entailed(store.is_fixed(x));
            }
            run.value = value + Int::ONE;
        }
        Ok(Status::Entailed)
    }

    /// Removes the values of `x` that have no support in `y`. False if the allowance ran out first.
    fn revise(
        &self,
        store: &mut Store<'_, S>,
        scratch: &mut [S::Int],
        (i, x): (usize, S::Id),
        (j, y): (usize, S::Id),
        run: &mut Run<S::Int>,
    ) -> Result<bool, Failure> {
        let (partners, first) = (S::Int::from_u32(store.size(y)), store.min(y));
        let supports = self.supports.get(i).filter(|&&start| start >= Int::ZERO);
        while let Some(value) = store.next(x, run.value) {
            // Without a support of its own to remember, a value starts from that of the value before it.
            let mut remembered = supports.and_then(|&start| scratch.get_mut((start + (value - store.base(x))).index()));
            if run.untried == Int::ZERO {
                (run.untried, run.partner) = (partners, remembered.as_deref().map_or(run.partner, |&support| support));
            }
            loop {
                if run.allowance == 0 {
                    return Ok(false);
                }
                run.allowance -= 1;
                run.partner = store.next(y, run.partner).unwrap_or(first);
                if self.holds(store, [(i, value), (j, run.partner)]) {
                    remembered.iter_mut().for_each(|support| **support = run.partner);
                    break;
                }
                run.partner += Int::ONE;
                run.untried -= Int::ONE;
                if run.untried == Int::ZERO {
                    store.remove(x, value)?;
                    break;
                }
            }
            (run.value, run.untried) = (value + Int::ONE, Int::ZERO);
        }
        Ok(true)
    }

    fn holds(&self, store: &Store<'_, S>, trial: [(usize, S::Int); 2]) -> bool {
        let value =
            Graph(store.tables().predicates).evaluate(self.expression, &Trial { store, vars: self.vars, trial });
        value.unwrap_or_else(|| store.broken(0)) != 0
    }
}

/// The fixed variables, and a value on trial for up to two open ones.
struct Trial<'s, 'a, S: Shape> {
    store: &'s Store<'a, S>,
    vars: &'s [S::Id],
    trial: [(usize, S::Int); 2],
}

impl<S: Shape> Assignment for Trial<'_, '_, S> {
    #[inline]
    fn variable(&self, number: usize) -> Option<i64> {
        Some(match self.trial {
            [(open, value), _] | [_, (open, value)] if open == number => value.to_i64(),
            _ => self.store.min(*self.vars.get(number)?).to_i64(),
        })
    }

    fn given(&self, _: usize) -> Option<i64> {
        None
    }

    fn check(&self, site: u32, next: &mut dyn FnMut() -> i64) -> Option<bool> {
        Some((self.store.check)(site, next))
    }
}
