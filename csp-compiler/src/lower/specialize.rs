//! Choosing the fastest form of each propagator, once it is known how every domain is kept. A constraint that no rule here
//! knows stays as it is.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::data::{
    ArcLanes, ArcPairs, Arcs, Cost, ElementOfConstants, LinearEq, LinearLe, MaskCount, Precedence, RunCount, SumEq,
    SumLe, TernarySum,
};
use csp_runtime::internal::{ARC_LANES, Kind};

use super::Lowering;
use crate::collections::{Collect, Map, PushAll, Set, Sort};
use crate::flat::{Constraint, Flat, Mask, Propagator, Storage, VarId};

impl Lowering {
    pub(super) fn specialize(&mut self) {
        self.prefer_bounds();
        let mut propagators = core::mem::take(&mut self.flat.propagators);
        for Propagator { constraint, .. } in &mut propagators {
            if let Some(faster) = faster(&self.flat, constraint) {
                *constraint = faster;
            }
        }
        let mut propagators = pair_up(&self.flat, propagators);
        propagators
            .push_all(self.logic.iter().map(|(logic, atoms)| Propagator::always(logic.constraint(&self.flat, atoms))));
        for Propagator { constraint, .. } in &mut propagators {
            if let Some(faster) = self.run_count(constraint) {
                *constraint = faster;
            }
        }
        self.flat.propagators = propagators;
    }

    /// Where all reasoning is on bounds and some domains are kept so, all are: that leaves half of the engine out.
    fn prefer_bounds(&mut self) {
        let Flat { variables, propagators, edges, .. } = &mut self.flat;
        let is_on_bounds = |propagator: &Propagator| {
            use Kind::{Abs, BitAnd, Divisible, Extreme, LinearEq, LinearLe, Precedence, Product, Quotient, Square};
            matches!(
                propagator.constraint.kind(),
                Abs | BitAnd | Divisible | Extreme | LinearEq | LinearLe | Precedence | Product | Quotient | Square
            )
        };
        if self.logic.is_empty()
            && edges.is_empty()
            && propagators.iter().all(is_on_bounds)
            && variables.iter().all(|variable| variable.holes.is_empty() && variable.storage != Storage::Bitmap)
            && variables.iter().any(|variable| variable.storage == Storage::Bounds)
        {
            variables.iter_mut().for_each(|variable| variable.storage = Storage::Bounds);
            // A lone precedence among sums is not worth its own code.
            let has_sums = propagators.iter().any(|propagator| propagator.constraint.kind() == Kind::LinearLe);
            let constraints = propagators.iter_mut().map(|propagator| &mut propagator.constraint);
            let mut precedences = constraints.filter(|constraint| constraint.kind() == Kind::Precedence);
            if let (true, Some(only), None) = (has_sums, precedences.next(), precedences.next())
                && let Constraint::Precedence(Precedence { x, y, c }) = *only
            {
                *only = LinearLe { vars: vec![x, y], limit: c, coefficients: vec![1, -1] }.into();
            }
        }
    }

    /// A long count of one mask, or a long sum of Booleans, over variables that will be numbered in a row.
    fn run_count(&mut self, constraint: &Constraint) -> Option<Constraint> {
        let values = |var: VarId| self.flat[var].mask(|_| true);
        match constraint {
            Constraint::MaskCount(MaskCount { total, atoms, weights }) if weights.iter().all(|&weight| weight == 1) => {
                let (vars, mask) =
                    (atoms.vars.iter().map(|&(var, _)| var), atoms.masks.iter().fold(0, |all, mask| all | mask));
                let is_one_mask =
                    vars.clone().zip(&atoms.masks).all(|(var, own)| values(var) & mask == values(var) & own);
                let vars = self.as_run(vars.collect_vec()).filter(|_| is_one_mask)?;
                Some(RunCount { total: *total, vars, mask: vec![mask] }.into())
            }
            Constraint::SumEq(SumEq { vars, total, added })
                if *added == vars.len() && vars.iter().all(|&var| values(var) <= 0b11) =>
            {
                let vars = self.as_run(vars.clone())?;
                Some(RunCount { total: self.constant(*total), vars, mask: vec![0b10] }.into())
            }
            _ => None,
        }
    }

    /// The variables in their order, if they are many and follow each other.
    fn as_run(&self, mut vars: Vec<VarId>) -> Option<Vec<VarId>> {
        const LONG: usize = 12;
        vars.order();
        let is_run = vars.windows(2).all(|pair| pair[0].0 + 1 == pair[1].0)
            && vars.iter().all(|&var| !self.flat[var].is_frozen() && self.flat[var].rank == 0);
        (is_run && vars.len() >= LONG).then_some(vars)
    }
}

fn faster(flat: &Flat, constraint: &Constraint) -> Option<Constraint> {
    match constraint {
        Constraint::LinearLe(LinearLe { vars, limit, coefficients }) => {
            let WordSum { vars, added, constant } = WordSum::new(flat, vars, coefficients, *limit)?;
            Some(SumLe { vars, limit: constant, added }.into())
        }
        Constraint::LinearEq(LinearEq { vars, total, coefficients }) => {
            let WordSum { vars, added, constant } = WordSum::new(flat, vars, coefficients, *total)?;
            Some(match (&vars[..], added) {
                (&[x, y, z], 2) => TernarySum { x, y, z, c: -constant }.into(),
                (&[z, x, y], 1) => TernarySum { x, y, z, c: constant }.into(),
                _ => SumEq { vars, total: constant, added }.into(),
            })
        }
        // A look-up by a one-word index, of which only the bounds of the result matter.
        &Constraint::ElementOfConstants(ElementOfConstants { index, z, offset, ref items })
            if flat[index].is_word() && flat[z].storage == Storage::Bounds =>
        {
            let item = |value: i128| items[(value + offset).clamp(0, items.len() as i128 - 1) as usize];
            Some(Cost { index, z, items: (flat[index].base()..=flat[index].bounds.max).map(item).collect_vec() }.into())
        }
        Constraint::Arcs(Arcs { source, targets, matrices }) => arc_lanes(flat, *source, targets, matrices),
        _ => None,
    }
}

/// A sum of one-word variables, each added or subtracted, in terms of their bit numbers.
struct WordSum {
    /// Those that are added come first.
    vars: Vec<VarId>,
    added: usize,
    constant: i128,
}

impl WordSum {
    fn new(flat: &Flat, vars: &[VarId], coefficients: &[i128], constant: i128) -> Option<Self> {
        let mut terms = vars.iter().copied().zip(coefficients.iter().copied()).collect_vec();
        if !terms.iter().all(|&(var, coefficient)| flat[var].is_word() && coefficient.abs() == 1) {
            return None;
        }
        let constant = constant - terms.iter().map(|&(var, sign)| sign * flat[var].base()).sum::<i128>();
        terms.order_by_key(|&(_, sign)| -sign);
        Some(WordSum {
            vars: terms.iter().map(|&(var, _)| var).collect_vec(),
            added: terms.partition_point(|&(_, sign)| sign > 0),
            // Beyond what bit numbers can add up to, only its sign matters.
            constant: constant.clamp(-(1 << 29), 1 << 29),
        })
    }
}

/// Lanes give up sharing equal matrices, so they are for arcs that all differ.
fn arc_lanes(flat: &Flat, source: VarId, targets: &[VarId], matrices: &[Vec<Mask>]) -> Option<Constraint> {
    if matrices.len() < ARC_LANES / 2 || matrices.iter().collect::<Set<_>>().len() < matrices.len() {
        return None;
    }
    let (height, width) = (matrices.iter().map(Vec::len).max()?, matrices.len().next_multiple_of(ARC_LANES));
    // Spare lanes are arcs from the source to itself that allow everything.
    let (mut targets, full) = (targets.to_vec(), flat[source].mask(|_| true));
    targets.resize(width, source);
    let cell = |i: usize| matrices.get(i % width).and_then(|rows| rows.get(i / width)).copied().unwrap_or(full);
    Some(ArcLanes { source, targets, rows: (0..height * width).map(cell).collect_vec() }.into())
}

/// Joins the lone arcs from givens that have the same supports, as the clues of a puzzle do.
fn pair_up(flat: &Flat, mut propagators: Vec<Propagator>) -> Vec<Propagator> {
    /// Keeps one run short.
    const MAX_PAIRS: usize = 32;
    let mut by_matrix: Map<Vec<Mask>, Vec<(VarId, VarId)>> = Map::new();
    propagators.retain(|propagator| {
        if let (Constraint::Arcs(Arcs { source, targets, matrices }), None) = (&propagator.constraint, propagator.guard)
            && let (&[target], [rows]) = (&targets[..], &matrices[..])
            && flat[*source].is_frozen()
            && !flat[target].is_frozen()
        {
            by_matrix.entry(rows.clone()).or_default().push((*source, target));
            return false;
        }
        true
    });
    for (rows, pairs) in by_matrix {
        propagators.push_all(pairs.chunks(MAX_PAIRS).map(|pairs| {
            let (givens, targets): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
            Propagator::always(ArcPairs { givens, targets, rows: rows.clone() })
        }));
    }
    propagators
}
