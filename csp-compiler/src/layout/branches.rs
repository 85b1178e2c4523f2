//! What search branches on, and how deep that can go.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::{Branch, Kind, traits};

use super::Layout;
use crate::flat::{ENUMERABLE, Flat, Storage, VarId};

impl Layout<'_> {
    pub(super) fn place_branches(&mut self) {
        let (flat, image) = (self.flat, &mut self.image);
        let (wants_high, mut is_timed) = (directions(flat), vec![false; flat.variables.len()]);
        flat.orders.iter().for_each(|&[_, x, y]| (is_timed[x.0], is_timed[y.0]) = (true, true));
        let is_ordered = ordered(flat);
        let (sizes, mut has_wide) = (&mut image.sizes, false);
        for &var in &flat.declared {
            let span = flat[var].bounds.max - flat[var].base() + 1;
            let is_wide = flat[var].storage == Storage::Bounds && span > ENUMERABLE;
            let flags = [
                (traits::WIDE, is_wide),
                (traits::DESCENDING, wants_high[var.0] == Some(true)),
                (traits::TIMED, is_timed[var.0]),
                (traits::ORDERED, is_ordered[var.0]),
            ];
            image.branches.push(Branch(
                self.ids[var.0],
                sizes.tried,
                flags.iter().filter(|flag| flag.1).map(|flag| flag.0).sum(),
            ));
            if is_wide {
                // A first guess, the halvings, and short of MAC one more node to assign the last value.
                sizes.depth += 2 + (span - 1).ilog2() + 1;
                has_wide = true;
            } else {
                sizes.depth += 1;
                sizes.tried += (span as u32).div_ceil(image.word_bits);
            }
        }
        for &[order, x, y] in &flat.orders {
            image.branches.push(Branch(self.ids[order.0], 0, 0));
            image.orders.push([self.ids[x.0], self.ids[y.0]]);
        }
        sizes.depth += flat.orders.len() as u32;
        sizes.splits = if has_wide { sizes.depth } else { 0 };
        (sizes.marks, sizes.phases) =
            ((sizes.words + sizes.bounds).div_ceil(32), flat.orders.len().div_ceil(32) as u32);
        image.objective = flat.objective.map(|(var, is_negated)| (self.ids[var.0], is_negated));
    }
}

/// By variable: whether raising it lowers the objective, as far as sums, products and extremes tell.
fn directions(flat: &Flat) -> Vec<Option<bool>> {
    let mut wants_high = vec![None; flat.variables.len()];
    if flat.costs.is_empty() {
        return wants_high;
    }
    let mut uses = vec![Vec::new(); flat.variables.len()];
    for (index, propagator) in flat.propagators.iter().enumerate() {
        propagator.vars.iter().enumerate().for_each(|(place, (var, _))| uses[var.0].push((index, place)));
    }
    let mut queue: VecDeque<_> = flat.costs.iter().map(|&(var, coefficient)| (var, coefficient < 0)).collect();
    let mut is_seen = vec![false; flat.propagators.len()];
    while let Some((var, high)) = queue.pop_front() {
        if wants_high[var.0].is_some() {
            continue;
        }
        wants_high[var.0] = Some(high);
        for &(index, place) in &uses[var.0] {
            let propagator = &flat.propagators[index];
            let vars = propagator.vars.iter().map(|&(var, _): &(VarId, _)| var);
            match (propagator.kind, place) {
                _ if core::mem::replace(&mut is_seen[index], true) => {}
                (Kind::Equality, _) => queue.extend(vars.map(|var| (var, high))),
                (Kind::LinearEq | Kind::SumEq | Kind::TernarySum, _) => {
                    let signs: Vec<_> = match (propagator.kind, propagator.values().nth(1)) {
                        (Kind::LinearEq, _) => propagator.values().skip(1).map(|coefficient| coefficient > 0).collect(),
                        (_, added) => (0..vars.len() as i128).map(|term| term < added.unwrap_or(2)).collect(),
                    };
                    queue.extend(vars.zip(&signs).map(|(var, &sign)| (var, high != (sign == signs[place]))));
                }
                (Kind::Extreme, 0) => queue.extend(vars.map(|var| (var, high))),
                (Kind::Product, 2) | (Kind::Square, 1) => {
                    queue.extend(vars.filter(|&var| flat[var].bounds.min >= 0).map(|var| (var, high)))
                }
                _ => {}
            }
        }
    }
    wants_high
}

/// By variable: whether it is in a `lex` constraint, or in a chain such as `increasing` makes.
fn ordered(flat: &Flat) -> Vec<bool> {
    /// The fewest links that make a chain.
    const LONG: usize = 3;
    let (mut is_ordered, mut is_linked) = (vec![false; flat.variables.len()], vec![false; flat.variables.len()]);
    for propagator in &flat.propagators {
        match (propagator.kind, &propagator.vars[..]) {
            (Kind::Lex, vars) => vars.iter().for_each(|(var, _)| is_ordered[var.0] = true),
            (Kind::Precedence, &[(x, _), (y, _)])
                if x.0.abs_diff(y.0) == 1 && propagator.values().all(|gap| gap.abs() <= 1) =>
            {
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
