//! The greatest of some numbers is at least their mean, and the least at most. That bounds how fair a roster can be.

use alloc::vec::Vec;

use csp_runtime::internal::data::Extreme;

use super::rows::{Column, Row};
use crate::collections::{Collect, PushAll, Set};
use crate::flat::{Constraint, Flat, VarId};
use crate::form::{Form, Test};
use crate::interval::Interval;

/// With fewer items, propagation has little to add.
const FEWEST_ITEMS: usize = 3;
/// Each is held against every sum.
const MOST_EXTREMES: usize = 16;

fn extremes(flat: &Flat) -> impl Iterator<Item = (VarId, Set<VarId>, bool)> {
    let unguarded = flat.propagators.iter().filter(|propagator| propagator.guard.is_none());
    let extremes = unguarded.filter_map(|propagator| match &propagator.constraint {
        Constraint::Extreme(Extreme { z, items, is_max }) if items.len() >= FEWEST_ITEMS => {
            Some((*z, items.iter().copied().collect(), *is_max))
        }
        _ => None,
    });
    extremes.take(MOST_EXTREMES)
}

/// The counts among the items once more, by the values that the rows leave out. A load counts the days that are not off, and only
/// as early and late shifts does it meet what each day needs.
pub fn complements(flat: &Flat, rows: &[Row]) -> Vec<Row> {
    let items = Set::from_iter(extremes(flat).flat_map(|(_, items, _)| items));
    let complement = |row: &Row| {
        let (mut terms, mut constant) = (Vec::new(), 0);
        for &(column, k) in &row.terms {
            match column {
                Column::Is(var, value) => {
                    terms.push_all(
                        flat[var].values().filter(|&other| other != value).map(|other| (Column::Is(var, other), -k)),
                    );
                    constant += k;
                }
                Column::Value(_) => terms.push((column, k)),
            }
        }
        let range = row.range + Interval::point(-constant);
        (constant != 0).then(|| Row { terms: Form::new(terms, 0).terms, range, total: row.total })
    };
    rows.iter().filter(|row| row.total.is_some_and(|total| items.contains(&total))).filter_map(complement).collect_vec()
}

/// Each sum of items and givens, with the extreme in place of the items where it then still is at most zero.
pub fn means(flat: &Flat, rows: &[Row], sums: &[(Form<VarId>, Test)]) -> Vec<(Form<VarId>, Test)> {
    let mut forms = Vec::new();
    for (form, test) in sums {
        forms.push_all([form.clone()].into_iter().chain((*test == Test::Equal).then(|| form.clone().negated())));
    }
    for Row { terms, range, .. } in rows.iter().filter(|row| row.terms.len() >= FEWEST_ITEMS) {
        let value =
            |&(column, k): &(Column, i128)| (column == Column::Value(column.var())).then_some((column.var(), k));
        let Some(form) = terms.iter().map(value).collect_some().map(|terms| Form::new(terms, 0)) else {
            continue;
        };
        forms.extend([form.clone().plus(-range.max), form.negated().plus(range.min)]);
    }
    let mut means = Vec::new();
    for (extreme, items, is_max) in extremes(flat) {
        let term = |&(var, k): &(VarId, i128)| match flat[var].is_frozen() {
            true => Some((var, k)),
            false => (items.contains(&var) && is_max == (k < 0)).then_some((extreme, k)),
        };
        let replaced =
            forms.iter().filter_map(|form| Some(Form::new(form.terms.iter().map(term).collect_some()?, form.constant)));
        means.push_all(replaced.map(|form| (form, Test::AtMost)));
    }
    means
}
