//! Compact-table: a bit for each row that is still possible, and for each value the set of rows that have it.

use super::{Outcome, Status, malformed};
use crate::shape::{Int, Shape};
use crate::state::{Failure, Store};

/// The flags hold the size of each domain when it was last looked at, then the set of rows that are out.
pub fn compact_table<S: Shape>(store: &mut Store<'_, S>, vars: &[S::Id], numbers: &[S::Int]) -> Outcome {
    let flags = core::mem::take(&mut store.flags);
    let outcome = filter(store, flags, vars, numbers);
    store.flags = flags;
    outcome.unwrap_or_else(|| malformed(store))
}

#[inline(always)]
fn filter<S: Shape>(
    store: &mut Store<'_, S>,
    flags: &mut [u32],
    vars: &[S::Id],
    numbers: &[S::Int],
) -> Option<Outcome> {
    let [state, words, supports, columns @ ..] = numbers else { return None };
    let (sizes, rest) = flags.get_mut(state.index()..)?.split_at_mut_checked(vars.len())?;
    let dead = rest.get_mut(..words.index())?;
    let table = Columns::<S> {
        numbers: columns,
        supports: store.tables().supports.get(supports.index()..)?,
        words: dead.len(),
    };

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
#[inline(always)]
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
