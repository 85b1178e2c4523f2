//! Whether bounds can creep, and what it takes to stop them.

use alloc::vec::Vec;

use csp_runtime::internal::Op;
use csp_runtime::internal::data::{LinearEq, LinearLe};

use super::Lowering;
use crate::collections::{Collect, Map, PushAll, Set, Sort};
use crate::dag::Node;
use crate::flat::{Constraint, Creep, Role, VarId, WIDE};
use crate::sets::Sets;

/// Arithmetic can settle so many wide declared variables.
const FEW: usize = 8;
/// The most variables that are solved together: where all but a few are helpers, and otherwise.
const LARGEST_TABLEAU: [usize; 2] = [128, 32];
/// Among more products and quotients, no few variables decide.
const MOST_PRODUCTS: usize = 64;

/// What the propagators on a set of linked wide variables amount to.
#[derive(Default)]
struct Component {
    /// With the narrow ones beside them.
    variables: Vec<VarId>,
    /// How many more links there are than it takes to join the wide ones.
    loops: isize,
    /// The wide variables whose bounds get rounded.
    roundings: usize,
    has_declared: bool,
    /// Whether it has more than differences.
    has_sums: bool,
}

impl Lowering {
    /// Whether creeping through a domain would take long.
    pub(super) fn is_wide(&self, var: VarId) -> bool {
        self.bounds(var).span() > WIDE && !self.flat[var].is_frozen()
    }

    /// Whether some declared variables are wide, but few enough for arithmetic to settle them.
    pub(super) fn has_few_wide_variables(&self) -> bool {
        (1..=FEW).contains(&self.flat.declared.iter().filter(|&&var| self.is_wide(var)).count())
    }

    /// Bounds creep round a loop of wide variables, or between two roundings.
    pub(super) fn creep(&self) -> Option<Creep> {
        let wide = |scope: Vec<VarId>| scope.into_iter().filter(|&var| self.is_wide(var)).collect_vec();
        (0..self.flat.variables.len()).map(VarId).find(|&var| self.is_wide(var))?;
        let links = self.flat.propagators.iter().map(|propagator| (propagator, wide(propagator.scope())));
        let links = links.filter(|(_, vars)| vars.len() > 1).collect_vec();
        let mut sets = Sets::new(self.flat.variables.len());
        links.iter().for_each(|(_, vars)| vars.iter().for_each(|var| sets.join(vars[0].0, var.0)));

        let mut components = Map::<usize, Component>::new();
        for (propagator, vars) in &links {
            let component = components.entry(sets.find(vars[0].0)).or_default();
            let (roundings, is_sum) = self.arithmetic(&propagator.constraint, vars.len());
            component.variables.push_all(propagator.scope().into_iter().filter(|&var| !self.flat[var].is_frozen()));
            component.loops += vars.len() as isize - 1;
            component.roundings += roundings;
            component.has_declared |= vars.iter().any(|&var| self.flat[var].role == Role::Declared);
            component.has_sums |= is_sum;
        }
        let (mut creep, largest) = (None, LARGEST_TABLEAU[usize::from(!self.has_few_wide_variables())]);
        for Component { mut variables, loops, roundings, has_declared, has_sums } in components.into_values() {
            variables.order();
            variables.dedup();
            let length = variables.iter().filter(|&&var| self.is_wide(var)).count();
            if loops >= length as isize || roundings > 1 {
                let creep: &mut Creep = creep.get_or_insert_default();
                creep.length = creep.length.max(length);
                // Search on narrow variables soon leaves nothing to creep.
                creep.is_traced |= has_declared;
                if has_declared && has_sums {
                    creep.tableau = creep.tableau.max(variables.len().min(largest));
                }
            }
        }
        creep
    }

    /// The narrow variables that the most wide products and quotients depend on, or nearly so.
    pub(super) fn decisive(&self) -> Set<VarId> {
        let (dag, mut counts) = (&self.problem.dag, Map::<VarId, usize>::new());
        let is_scaled = |&node: &Node| {
            matches!(self.op(node), Op::Mul | Op::Div | Op::Rem)
                && self.known_variable(node).is_some_and(|var| self.is_wide(var))
        };
        let products = Vec::from_iter((0..dag.len() as u32).map(Node).filter(is_scaled));
        if products.len() > MOST_PRODUCTS {
            return Set::new();
        }
        for node in products {
            let vars = dag.leaves(node).into_iter().map(|leaf| self.leaf(leaf));
            vars.filter(|&var| !self.is_wide(var) && self.flat[var].role == Role::Declared)
                .for_each(|var| *counts.entry(var).or_default() += 1);
        }
        let most = counts.values().copied().max().unwrap_or(0);
        counts.into_iter().filter(|&(_, count)| 2 * count > most).map(|(var, _)| var).collect()
    }

    /// How many of its `wide` variables a constraint rounds, and whether it says more of them than differences do.
    fn arithmetic(&self, constraint: &Constraint, wide: usize) -> (usize, bool) {
        match constraint {
            Constraint::LinearLe(LinearLe { vars, coefficients, .. })
            | Constraint::LinearEq(LinearEq { vars, coefficients, .. }) => {
                let factors = vars.iter().zip(coefficients).filter(|&(&var, _)| self.is_wide(var)).map(|(_, &k)| k);
                let scaled = factors.clone().filter(|k| k.abs() > 1).count();
                let is_equation = matches!(constraint, Constraint::LinearEq(_));
                (if is_equation { scaled } else { 0 }, wide > 2 || scaled > 0 || factors.sum::<i128>() != 0)
            }
            Constraint::Product(_) | Constraint::Quotient(_) | Constraint::Square(_) => (wide - 1, true),
            Constraint::Abs(_) => (0, true),
            _ => (0, false),
        }
    }
}
