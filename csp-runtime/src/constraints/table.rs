//! `table`, by compact-table: a bit for each row that is still possible, and for each value the set of rows that have it.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{Flags, Index, OnAny, Vars, View, field};
use super::support::meaning::{Arguments, Meaning, Parameter, all};
use super::support::needs::{Facts, Needs};
use crate::base::{Code, Int};
use crate::state::{Failure, Outcome, Past, Shape, Status, Store};

/// The items are one of the rows, which stand end to end as constants.
pub struct Definition;

impl Meaning for Definition {
    const NAME: &str = "table";
    const PARAMETERS: &[Parameter] = &[Parameter::Counted, Parameter::Rest];
    const MINIZINC: &str = r#"
include "table.mzn";
predicate post_table(array[int] of var int: x, array[int] of int: cells) =
  table(x, array2d(1..length(cells) div length(x), index_set(x), cells));
predicate is_table(array[int] of var int: x, array[int] of int: cells) =
  exists(row in 0..length(cells) div length(x) - 1)(forall(i in index_set(x))(x[i] = cells[row * length(x) + i]));
"#;

    fn holds([items, mut cells, ..]: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<bool> {
        while let Some((row, rest)) = cells.split_at_checked(items.len().max(1)) {
            if all(items.iter().zip(row), |(&a, &b)| Some(value(a)? == value(b)?))? {
                return Some(true);
            }
            cells = rest;
        }
        Some(false)
    }

    /// How many items differ from the nearest row.
    fn violation([items, mut cells, ..]: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<u32> {
        let mut least = items.len().max(1) as u32;
        while let Some((row, rest)) = cells.split_at_checked(items.len().max(1)) {
            let differing = items.iter().zip(row).filter(|&(&a, &b)| value(a) != value(b));
            (least, cells) = (differing.take(least as usize).fold(0, |count, _| count + 1), rest);
        }
        Some(least)
    }
}

field! {
    /// For each value of each column, the set of rows that have it. The view is its offset in the supports.
    Supports {
        draft: L::Of<u32>,
        view: usize,
        write: |supports, to| to.supports(supports),
        read: |from| from.number().map(Int::index),
    }
}

field! {
    /// The values of each column, ascending, after their count. [`Columns`] walks the view.
    ColumnValues {
        draft: L::Of<L::Of<i128>>,
        view: &'a [S::Int],
        write: |columns, to| for values in &**columns {
            to.number(values.len() as i128);
            values.iter().for_each(|&value| to.number(value));
        },
        read: |from| Some(from.rest()),
    }
}

constraint! {
    /// Different variables, one for each column, have the values of a row. Arc consistent.
    Table {
        vars: Vars<OnAny>,
        /// The size of each domain when it was last looked at, then the set of rows that are out.
        state: Flags,
        /// How many words a set of rows has.
        words: Index,
        supports: Supports,
        columns: ColumnValues,
    }
}

impl<S: Shape> Propagate<S> for Table<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let flags = core::mem::take(&mut store.flags);
        let outcome = filter(store, flags, self);
        store.flags = flags;
        outcome.unwrap_or_else(|| store.malformed())
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let Table { vars, words, supports, columns, .. } = self;
        let Some(supports) = past.tables().supports.get(supports..).filter(|_| words * columns.len() <= 1 << 12) else {
            return false;
        };
        let table = vars.iter().zip(Columns::<S> { numbers: columns, supports, words });
        past.spend(4 * words * columns.len());
        // Each row needs one of its values to be gone, and those that the assumption rules out cost nothing.
        (0..words).all(|word| {
            let cells = table.clone().flat_map(|(&var, column)| {
                column.map(move |(value, rows)| (var, value, rows.get(word).copied().unwrap_or(0)))
            });
            let mut alive = cells.clone().fold(0, |all, (.., rows)| all | rows);
            for is_free in [true, false] {
                for (var, value, rows) in cells.clone() {
                    if rows & alive != 0
                        && if is_free { past.assumes_absent(var, value) } else { !past.contains(var, value) }
                    {
                        past.cite_absent(var, value);
                        alive &= !rows;
                    }
                }
            }
            alive == 0
        })
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        Needs { steps: facts.size() * (16 + self.words as u64), ..facts.needs(facts.value_plus_number()) }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn filter<S: Shape>(store: &mut Store<'_, S>, flags: &mut [u32], table: Table<View<'_, S>>) -> Option<Outcome> {
    let Table { vars, state, words, supports, columns } = table;
    let (sizes, rest) = flags.get_mut(state..)?.split_at_mut_checked(vars.len())?;
    let dead = rest.get_mut(..words)?;
    let table =
        Columns::<S> { numbers: columns, supports: store.tables().supports.get(supports..)?, words: dead.len() };

    for ((&var, &seen), column) in vars.iter().zip(&*sizes).zip(table.clone()) {
        if seen != store.size(var) || seen == u32::MAX {
            for (_, rows) in column.filter(|&(value, _)| !store.contains(var, value)) {
                dead.iter_mut().zip(rows).for_each(|(dead, rows)| *dead |= rows);
            }
        }
    }
    for ((&var, seen), column) in vars.iter().zip(sizes).zip(table) {
        if let Err(failure) = revise(store, var, column, dead) {
            return Some(Err(failure));
        }
        *seen = store.size(var);
    }
    Some(Ok(Status::Fixpoint))
}

/// Keeps the values that have a live row.
#[cfg_attr(not(debug_assertions), inline(always))]
fn revise<S: Shape>(store: &mut Store<'_, S>, var: S::Id, column: Column<'_, S>, dead: &[u32]) -> Result<(), Failure> {
    let mut previous = None;
    for (value, _) in column.filter(|(_, rows)| rows.iter().zip(dead).any(|(rows, dead)| rows & !dead != 0)) {
        match previous {
            None => store.set_min(var, value)?,
            Some(mut from) if store.keeps_holes(var) => {
                while let Some(gone) = store.next(var, from + Int::ONE).filter(|&next| next < value) {
                    store.remove(var, gone)?;
                    from = gone;
                }
            }
            Some(_) => {}
        }
        previous = Some(value);
    }
    store.set_max(var, previous.ok_or(Failure)?)
}

#[derive(Clone)]
struct Columns<'a, S: Shape> {
    numbers: &'a [S::Int],
    supports: &'a [u32],
    words: usize,
}

impl<'a, S: Shape> Iterator for Columns<'a, S> {
    type Item = Column<'a, S>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let (count, rest) = self.numbers.split_first()?;
        let (values, supports);
        (values, self.numbers) = rest.split_at_checked(count.index())?;
        (supports, self.supports) = self.supports.split_at_checked(values.len() * self.words)?;
        Some(Column { values, supports, words: self.words })
    }
}

/// The values of a column, ascending, each with its set of rows.
#[derive(Clone)]
struct Column<'a, S: Shape> {
    values: &'a [S::Int],
    supports: &'a [u32],
    words: usize,
}

impl<'a, S: Shape> Iterator for Column<'a, S> {
    type Item = (S::Int, &'a [u32]);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let (value, rows);
        (value, self.values) = self.values.split_first()?;
        (rows, self.supports) = self.supports.split_at_checked(self.words)?;
        Some((*value, rows))
    }
}
