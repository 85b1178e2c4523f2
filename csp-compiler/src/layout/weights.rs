//! The weights that variables start with: before any failure, search goes by how constrained each is.

use alloc::vec;

use csp_runtime::internal::data::{ArcLanes, Arcs, LinearEq, LinearLe};
use csp_runtime::internal::{INITIAL_WEIGHT, MAX_WEIGHT_LIMIT};

use super::Layout;
use crate::collections::Collect;
use crate::flat::Constraint;

/// What one constraint adds to the degree of a variable.
const UNIT: i128 = 256;

impl Layout<'_> {
    pub(super) fn place_weights(&mut self) {
        let flat = self.flat;
        self.image.weight_limit = if flat.is_boolean() { 128 } else { MAX_WEIGHT_LIMIT };
        let mut degrees = vec![UNIT / 16; flat.variables.len()];
        // A `!=` takes one value, where other constraints may take many.
        flat.edges.iter().flat_map(|edge| [edge.x, edge.y]).for_each(|var| degrees[var.0] += UNIT / 8);
        for propagator in &flat.propagators {
            match &propagator.constraint {
                Constraint::Arcs(Arcs { source, targets, .. })
                | Constraint::ArcLanes(ArcLanes { source, targets, .. }) => {
                    targets.iter().filter(|&var| var != source).for_each(|var| degrees[var.0] += UNIT)
                }
                Constraint::ArcPairs(_) => {}
                Constraint::LinearLe(LinearLe { vars, coefficients, .. })
                | Constraint::LinearEq(LinearEq { vars, coefficients, .. }) => {
                    let largest = coefficients.iter().fold(1, |largest, k| k.abs().max(largest));
                    vars.iter().zip(coefficients).for_each(|(var, k)| degrees[var.0] += UNIT * k.abs() / largest);
                }
                _ => propagator.scope().iter().for_each(|var| degrees[var.0] += UNIT),
            }
        }
        let declared = flat.declared.iter().map(|var| degrees[var.0]);
        let mean = declared.clone().sum::<i128>() / flat.declared.len().max(1) as i128;
        // Tasks are weighed by the size of their windows.
        if declared.clone().min() != declared.max() && flat.orders.is_empty() && !flat.is_tiny() {
            let last = flat.declared.iter().map(|&var| self.id(var) as usize).max().unwrap_or(0);
            let weight = |degree: i128| (degree * i128::from(INITIAL_WEIGHT) / mean).clamp(1, 255) as u8;
            self.image.weights = self.order[..=last].iter().map(|var| weight(degrees[var.0])).collect_vec();
        }
    }
}
