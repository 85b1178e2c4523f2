//! Gauss-Jordan elimination in integers. Where equations leave few variables free, each of the others follows from those.

use alloc::vec::Vec;

use super::rows::{Column, Row};
use crate::collections::{Collect, Map};
use crate::flat::VarId;
use crate::form::{Form, Test};

/// The largest system that is tried.
const MOST_EQUATIONS: usize = 64;
const MOST_VARIABLES: usize = 96;

/// Forms that must be zero, each with fewer terms than those it was made from have on average.
pub fn eliminate(rows: &[Row]) -> Vec<Form<VarId>> {
    let is_plain = |row: &&Row| row.range.is_point() && row.terms.iter().all(|term| matches!(term.0, Column::Value(_)));
    let form =
        |row: &Row| Form::new(row.terms.iter().map(|&(column, k)| (column.var(), k)).collect_vec(), -row.range.min);
    let systems = systems(rows.iter().filter(is_plain).map(form).collect_vec());
    systems.into_iter().filter_map(|system| reduce(&system)).flatten().collect_vec()
}

/// The equations, grouped by the variables that they share.
fn systems(equations: Vec<Form<VarId>>) -> Vec<Vec<Form<VarId>>> {
    let mut sets = crate::sets::Sets::new(equations.len());
    let mut first_use = Map::new();
    for (index, equation) in equations.iter().enumerate() {
        equation.terms.iter().for_each(|term| sets.join(*first_use.entry(term.0).or_insert(index), index));
    }
    let mut systems = Map::<_, Vec<_>>::new();
    equations
        .into_iter()
        .enumerate()
        .for_each(|(index, equation)| systems.entry(sets.find(index)).or_default().push(equation));
    systems.into_values().filter(|system| (2..=MOST_EQUATIONS).contains(&system.len())).collect_vec()
}

/// `None` if the system is too large, or its numbers become so.
fn reduce(system: &[Form<VarId>]) -> Option<Vec<Form<VarId>>> {
    let mut uses = Map::<VarId, usize>::new();
    system.iter().flat_map(|equation| &equation.terms).for_each(|term| *uses.entry(term.0).or_default() += 1);
    if uses.len() > MOST_VARIABLES {
        return None;
    }
    let mut equations = system.to_vec();
    for index in 0..equations.len() {
        let own = equations[index].clone();
        // A variable in few equations spreads few terms.
        let Some(&(pivot, k)) = own.terms.iter().min_by_key(|&&(var, k)| (uses[&var], k.abs())) else { continue };
        for (_, other) in equations.iter_mut().enumerate().filter(|&(other, _)| other != index) {
            if let Some(&(_, factor)) = other.terms.iter().find(|term| term.0 == pivot) {
                let terms = other
                    .terms
                    .iter()
                    .map(|&(var, a)| (var, a * k))
                    .chain(own.terms.iter().map(|&(var, b)| (var, -b * factor)));
                *other =
                    Form::new(terms.collect_vec(), other.constant * k - own.constant * factor).reduced(Test::Equal);
                let largest = other.terms.iter().map(|term| term.1.abs()).fold(other.constant.abs(), i128::max);
                (largest <= super::MOST).then_some(())?;
            }
        }
    }
    let free = uses.len() - equations.iter().filter(|equation| !equation.terms.is_empty()).count();
    let terms: usize = system.iter().map(|equation| equation.terms.len()).sum();
    equations.retain(|equation| {
        let is_new = system.iter().all(|stated| stated.terms != equation.terms);
        equation.terms.len() <= 1 || is_new && (free + 1) * system.len() < terms
    });
    Some(equations)
}
