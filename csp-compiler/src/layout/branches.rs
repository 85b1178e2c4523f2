//! What search branches on, and how deep that can go.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::data::{Extreme, LinearEq, Precedence, Product, Square, SumEq, TimeTable, WeightedSum};
use csp_runtime::internal::{Branch, Objective, traits};

use super::Layout;
use crate::collections::Collect;
use crate::flat::{Constraint, ENUMERABLE, Flat, Propagator, Role, Storage, Symmetry, TaskOrder, VarId};

impl Layout<'_> {
    pub(super) fn place_branches(&mut self) {
        let (flat, image) = (self.flat, &mut self.image);
        let (wants_high, mut is_timed) = (directions(flat), vec![false; flat.variables.len()]);
        flat.orders.iter().for_each(|&TaskOrder { starts: [x, y], .. }| (is_timed[x.0], is_timed[y.0]) = (true, true));
        let (is_ordered, is_cumulative) = (ordered(flat), cumulative(flat));
        let (sizes, mut has_wide) = (&mut image.sizes, false);
        for &var in &flat.declared {
            let span = flat[var].bounds.max - flat[var].base() + 1;
            let is_wide = flat[var].storage == Storage::Bounds && span > ENUMERABLE;
            let flags = [
                (traits::WIDE, is_wide),
                (traits::DESCENDING, wants_high[var.0] == Some(true)),
                (traits::TIMED, is_timed[var.0]),
                (traits::ORDERED, is_ordered[var.0]),
                (traits::SYMMETRIC, flat.symmetry.as_ref().is_some_and(|symmetry| symmetry.variables.contains(&var))),
                (traits::DEPENDENT, !flat.decisive.is_empty() && !flat.decisive.contains(&var)),
                (traits::CUMULATIVE, is_cumulative[var.0]),
            ];
            image.branches.push(Branch {
                var: self.ids[var.0],
                tried: sizes.tried,
                traits: flags.iter().filter(|flag| flag.1).map(|flag| flag.0).sum(),
            });
            if is_wide {
                // A first guess, the halvings, and short of MAC one more node to assign the last value.
                sizes.depth += 2 + (span - 1).ilog2() + 1;
                has_wide = true;
            } else {
                sizes.depth += 1;
                sizes.tried += (span as u32).div_ceil(image.word_bits);
            }
        }
        for &TaskOrder { order, starts, is_direct } in &flat.orders {
            let is_direct = is_direct && starts.iter().all(|&start| flat[start].role == Role::Declared);
            let traits = if is_direct { 0 } else { traits::INDIRECT };
            image.branches.push(Branch { var: self.ids[order.0], tried: 0, traits });
            image.orders.push(starts.map(|start| self.ids[start.0]));
        }
        for piece in flat.pieces.iter().map(|piece| self.ids[piece.0]) {
            image.branches.push(Branch { var: piece, tried: 0, traits: traits::PIECE });
            image.orders.push([piece; 2]);
        }
        sizes.depth += image.orders.len() as u32;
        sizes.splits = if has_wide { sizes.depth } else { 0 };
        (sizes.unassigned, sizes.best_orders) =
            ((sizes.words + sizes.bounds).div_ceil(32), image.orders.len().div_ceil(32) as u32);
        if let Some(Symmetry { runs, offset, .. }) = &flat.symmetry {
            // Search compares them a word at a time.
            let runs =
                runs.iter().flat_map(|&[first, last]| [first, last.min(first + i128::from(image.word_bits) - 1)]);
            image.interchangeable = runs.chain(*offset).collect_vec();
        }
        image.magnitude = image.interchangeable.iter().fold(image.magnitude, |most, value| most.max(value.abs()));
        image.objective =
            flat.objective.map(|Objective { var, is_negated }| Objective { var: self.ids[var.0], is_negated });
        image.sizes.stages = if flat.stages > 1 { flat.stages as u32 } else { 0 };
        image.hidden = hidden(flat);
    }
}

/// The set of the branches that may depend on a hidden variable; empty if there is none.
fn hidden(flat: &Flat) -> Vec<u32> {
    let is_visible = |var: &VarId| flat[*var].role == Role::Declared && !flat.hidden.contains(var);
    let declared = flat.declared.iter().map(|var| flat.hidden.contains(var));
    let orders = flat.orders.iter().map(|order| !(order.is_direct && order.starts.iter().all(is_visible)));
    let members = declared.chain(orders).chain(flat.pieces.iter().map(|_| true)).collect_vec();
    let word = |members: &[bool]| members.iter().rev().fold(0, |word, &is_member| word << 1 | u32::from(is_member));
    members.chunks(32).filter(|_| !flat.hidden.is_empty()).map(word).collect_vec()
}

/// By variable: whether raising it lowers the objective, as far as sums, products and extremes tell.
fn directions(flat: &Flat) -> Vec<Option<bool>> {
    let mut wants_high = vec![None; flat.variables.len()];
    if flat.costs.is_empty() {
        return wants_high;
    }
    let mut uses = vec![Vec::new(); flat.variables.len()];
    for (index, propagator) in flat.propagators[..flat.propagators.len() - flat.implied].iter().enumerate() {
        propagator.scope().iter().for_each(|var| uses[var.0].push(index));
    }
    let mut queue: VecDeque<_> = flat.costs.iter().map(|&(var, coefficient)| (var, coefficient < 0)).collect();
    let mut is_seen = vec![false; flat.propagators.len()];
    while let Some((var, high)) = queue.pop_front() {
        if wants_high[var.0].is_some() {
            continue;
        }
        wants_high[var.0] = Some(high);
        for &index in uses[var.0].iter().filter(|&&index| !core::mem::replace(&mut is_seen[index], true)) {
            queue.extend(
                influences(flat, &flat.propagators[index], var)
                    .into_iter()
                    .map(|(other, rises)| (other, high == rises)),
            );
        }
    }
    wants_high
}

/// The variables that drive `var` through one propagator, each with whether `var` rises when it does.
fn influences(flat: &Flat, propagator: &Propagator, var: VarId) -> Vec<(VarId, bool)> {
    let scope = propagator.scope().into_iter();
    // In an equation, a term rises with those on the other side.
    let balanced = |is_added: &dyn Fn(usize) -> bool| {
        let own = scope.clone().position(|other| other == var).is_some_and(is_added);
        scope.clone().enumerate().map(|(term, other)| (other, is_added(term) != own)).collect_vec()
    };
    let factors =
        || scope.clone().filter(|&other| flat[other].bounds.min >= 0).map(|other| (other, true)).collect_vec();
    match propagator.constraint {
        Constraint::Equality(_) => scope.clone().map(|other| (other, true)).collect_vec(),
        Constraint::Extreme(Extreme { z, .. }) if var == z => scope.clone().map(|other| (other, true)).collect_vec(),
        Constraint::LinearEq(LinearEq { ref coefficients, .. }) => balanced(&|term| coefficients[term] > 0),
        Constraint::SumEq(SumEq { added, .. }) => balanced(&|term| term < added),
        // A given is taken to be positive.
        Constraint::WeightedSum(WeightedSum { ref vars, ref factors, .. }) if var == vars[0] => {
            vars.iter().zip(factors).skip(1).map(|(&other, &factor)| (other, factor > 0)).collect_vec()
        }
        Constraint::TernarySum(_) => balanced(&|term| term < 2),
        Constraint::Product(Product { x, y, .. }) if var != x && var != y => factors(),
        Constraint::Square(Square { x, .. }) if var != x => factors(),
        // A guess at the direction can only cost time.
        _ => Vec::new(),
    }
}

/// By variable: whether it is in a `lex` constraint, or in a chain such as `increasing` makes.
fn ordered(flat: &Flat) -> Vec<bool> {
    /// The fewest links that make a chain.
    const LONG: usize = 3;
    let (mut is_ordered, mut is_linked) = (vec![false; flat.variables.len()], vec![false; flat.variables.len()]);
    for propagator in &flat.propagators {
        match propagator.constraint {
            Constraint::Lex(_) => propagator.scope().iter().for_each(|var| is_ordered[var.0] = true),
            Constraint::Precedence(Precedence { x, y, c }) if x.0.abs_diff(y.0) == 1 && c.abs() <= 1 => {
                is_linked[x.0.min(y.0)] = true;
            }
            _ => {}
        }
    }
    for (first, links) in is_linked.windows(LONG).enumerate() {
        if links.iter().all(|&is_linked| is_linked) {
            is_ordered[first..=first + LONG].fill(true);
        }
    }
    // A variable that is fixed from the start fits any order.
    is_ordered
        .iter_mut()
        .zip(&flat.variables)
        .for_each(|(is_ordered, variable)| *is_ordered |= variable.bounds.is_point());
    is_ordered
}

/// By variable: whether it is the start of a task in a `cumulative`.
fn cumulative(flat: &Flat) -> Vec<bool> {
    let mut is_start = vec![false; flat.variables.len()];
    for propagator in &flat.propagators {
        if let Constraint::TimeTable(TimeTable { starts, .. }) = &propagator.constraint {
            starts.iter().for_each(|start| is_start[start.0] = true);
        }
    }
    is_start
}
