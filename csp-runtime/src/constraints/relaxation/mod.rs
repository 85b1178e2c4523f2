//! The linear relaxation: a bound on the objective, and pruning by reduced cost. `simplex` finds multipliers in floating
//! point, and `surrogate` makes an exact inequality of them. Only that inequality prunes.

pub mod program;
mod simplex;
pub mod surrogate;

use self::program::LinearProgram;
use self::surrogate::Surrogate;
use super::support::constraint::{Propagate, constraint};
use super::support::field::{Index, Lasting, Number, Numbers, OnAny, OnBounds, Var, Vars, View};
use super::support::needs::{Facts, Needs, Priority};
use super::support::pace::{PACE, Work, paced};
use crate::base::{Int, Primitives, slice};
use crate::state::{Failure, Outcome, Past, Propagator, Shape, Status, Store};

/// No sum in a surrogate is above this.
const MOST: i64 = 1 << 58;
/// The effort after which a run stops pivoting. The next goes on from there.
const EFFORT: u32 = 1 << 19;

/// A variable, with its value if the column is an indicator.
type Column<S> = (<S as Primitives>::Id, Option<<S as Primitives>::Int>);

constraint! {
    /// Redundant. A column is the value of its variable, or is 1 if that has a certain value and otherwise 0.
    Relaxation {
        /// The pace, and then the program's memory.
        memory: Lasting,
        objective: Var<OnBounds>,
        /// The least that the objective can be before any search.
        floor: Number,
        columns: Vars<OnAny>,
        /// How many columns, from the first, are of the second sort.
        indicators: Index,
        rows: Index,
        /// The value for each of those, and then the rows.
        numbers: Numbers,
    }
}

impl<'a, S: Shape> Relaxation<View<'a, S>> {
    #[inline(always)]
    fn columns(&self) -> impl Iterator<Item = Column<S>> + Clone + use<'a, S> {
        let values = self.numbers.get(..self.indicators).unwrap_or(&[]);
        self.columns.iter().enumerate().map(|(index, &var)| (var, values.get(index).copied()))
    }

    fn program(&self) -> LinearProgram<'a, S::Int> {
        LinearProgram {
            columns: self.columns.len(),
            rows: self.rows,
            numbers: self.numbers.get(self.indicators..).unwrap_or(&[]),
        }
    }

    fn prune(&self, store: &mut Store<'_, S>, surrogate: Surrogate<'_, S::Int>, work: &mut Work) -> Outcome {
        let Surrogate { limit, weight, coefficients } = surrogate;
        let terms = self.columns().zip(coefficients.iter().copied()).filter(|term| term.1 != Int::ZERO);
        let least = terms.clone().fold(S::Int::ZERO, |sum, (column, k)| sum + k * cheaper(range(store, column), k));
        let slack = limit + weight * store.max(self.objective) - least;
        if slack < Int::ZERO {
            return Err(Failure);
        } else if store.trail.as_ref().is_some_and(|trail| trail.head.level > 0) {
            // A failure is explained at once, but a pruning later, when the surrogate is another.
            return Ok(Status::Fixpoint);
        }
        if weight > Int::ZERO {
            store.set_min(self.objective, (least - limit).ceil_div(weight))?;
        }
        // Where a variable has just been narrowed, its bounds are no longer those in `least`, which only prunes less.
        for (column @ (var, value), k) in terms {
            let [min, max] = range(store, column);
            if (max - min) * k.abs() > slack {
                let steps = slack.quotient(k.abs());
                work.has_pruned = true;
                match (value, k > Int::ZERO) {
                    (Some(value), true) => store.remove(var, value)?,
                    (Some(value), false) => store.assign(var, value)?,
                    (None, true) => store.set_max(var, min + steps)?,
                    (None, false) => store.set_min(var, max - steps)?,
                }
            }
        }
        Ok(Status::Fixpoint)
    }
}

#[inline(always)]
fn range<S: Shape>(store: &Store<'_, S>, (var, value): Column<S>) -> [S::Int; 2] {
    let Some(value) = value else { return store.bounds(var) };
    let is_possible = store.contains(var, value);
    [is_possible && store.is_fixed(var), is_possible].map(|holds| Int::from_u32(holds.into()))
}

/// The bound at which a term is least.
#[inline(always)]
fn cheaper<I: Int>([min, max]: [I; 2], coefficient: I) -> I {
    if coefficient > I::ZERO { min } else { max }
}

impl<S: Shape> Propagate<S> for Relaxation<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        paced(store, self.memory, |store, [_, memory], work| {
            let program = self.program();
            // A bound on the objective that this has raised itself would hide all the costs.
            let bounds = self.columns().map(|column| match range(store, column) {
                [_, max] if column == (self.objective, None) => [self.floor, max].map(Int::to_i64),
                bounds => bounds.map(Int::to_i64),
            });
            let effort = program.derive(memory, bounds, store.max(self.objective).to_i64(), EFFORT, MOST);
            let Some((effort, surrogate)) = effort.zip(Surrogate::last(memory, program.columns)) else {
                return store.malformed();
            };
            work.effort = effort + 12 * program.columns as u32;
            self.prune(store, surrogate, work)
        })
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let surrogate = past.scratch.get(self.memory + PACE..).and_then(|own| Surrogate::last(own, self.columns.len()));
        let Some(Surrogate { limit, weight, coefficients }) = surrogate else { return false };
        let terms = self.columns().zip(coefficients.iter().copied()).chain([((self.objective, None), -weight)]);
        let terms = terms.filter(|term| term.1 != Int::ZERO);
        // What each term is at least, and would be if nothing were cited.
        let least = |past: &Past<'_, '_, S>, ((var, value), k): (Column<S>, S::Int)| {
            let ranges = value.map_or_else(
                || [past.bounds(var), past.root_bounds(var)],
                |value| {
                    [[past.value(var) == Some(value), past.contains(var, value)], [false, true]]
                        .map(|ends| ends.map(|end| Int::from_u32(end.into())))
                },
            );
            ranges.map(|range| k * cheaper(range, k))
        };
        let mut slack = terms.clone().fold(-limit - Int::ONE, |sum, term| sum + least(past, term)[0]);
        if slack < Int::ZERO {
            return false;
        }
        for term @ ((var, value), k) in terms {
            let [present, free] = least(past, term);
            match (value, k > Int::ZERO) {
                _ if present - free <= slack => slack -= present - free,
                (Some(_), true) => past.cite_domain(var),
                (Some(value), false) => past.cite_absent(var, value),
                (None, true) => past.cite_min(var, past.min(var)),
                (None, false) => past.cite_max(var, past.max(var)),
            }
        }
        true
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        Needs { priority: Priority::Paced, steps: EFFORT.into(), ..facts.needs((2 * MOST).into()) }
    }
}

/// The value of a variable that a relaxation liked best when it last ran.
#[inline]
pub fn relaxed_value<S: Shape>(store: &Store<'_, S>, relaxation: Propagator<S::Id>, var: S::Id) -> Option<S::Int> {
    let (tables, Propagator { scope, numbers, .. }) = (store.tables(), relaxation);
    let own = Relaxation::<View<'_, S>>::unpack(slice(tables.scopes, scope)?, slice(tables.numbers, numbers)?, &[])?;
    let (program, memory) = (own.program(), store.scratch.get(own.memory + PACE..)?);
    let mut best = None;
    for (column, (_, value)) in own.columns().enumerate().filter(|(_, column)| column.0 == var) {
        let level = program.value(memory, column)?;
        match value {
            None => return Some(Int::from_i64((level + if level < 0.0 { -0.5 } else { 0.5 }) as i64)),
            Some(value) if store.contains(var, value) && level > best.map_or(0.01, |(most, _)| most) => {
                best = Some((level, value))
            }
            Some(_) => {}
        }
    }
    best.map(|(_, value)| value)
}
