//! Making variables, narrowing their domains, and choosing how to keep them.

use alloc::vec::Vec;

use csp_runtime::internal::Op;

use super::Lowering;
use crate::collections::Collect;
use crate::dag::Node;
use crate::flat::{Role, SMALL, Storage, VarId, Variable, WORD, base_for};
use crate::interval::Interval;
use crate::problem::Field;

/// A sparse domain is kept as a position in its list of values.
pub fn is_sparse(field: &Field) -> bool {
    !field.is_given && !field.listed.is_empty() && i128::from(field.max) - i128::from(field.min) >= SMALL
}

impl Lowering {
    pub(super) fn declare(&mut self) {
        for field in self.problem.fields.clone() {
            let (role, is_sparse) = (if field.is_given { Role::Given } else { Role::Declared }, is_sparse(&field));
            let bounds = if is_sparse {
                Interval::new(0, field.listed.len() as i128 - 1)
            } else {
                Interval::new(field.min.into(), field.max.into())
            };
            for _ in 0..field.len {
                let var = self.fresh(role, bounds);
                if !field.is_given && !is_sparse && !field.listed.is_empty() {
                    self.as_word(var);
                    self.keep(var, |value| field.listed.binary_search(&(value as i64)).is_ok());
                }
                if field.is_given { &mut self.flat.givens } else { &mut self.flat.declared }.push(var);
            }
            if is_sparse {
                self.flat.lists.push((field.first..field.first + field.len, field.listed));
            }
        }
    }

    pub(super) fn fresh(&mut self, role: Role, bounds: Interval) -> VarId {
        // An empty range means that the model has no solution, which its other constraints will find.
        self.flat.variables.push(Variable::new(role, Interval::new(bounds.min, bounds.max.max(bounds.min))));
        VarId(self.flat.variables.len() - 1)
    }

    pub(super) fn constant(&mut self, value: i128) -> VarId {
        if let Some(&var) = self.constants.get(&value) {
            return var;
        }
        let var = self.fresh(Role::Constant, Interval::point(value));
        self.constants.insert(value, var);
        var
    }

    pub(super) fn bounds(&self, var: VarId) -> Interval {
        self.flat[var].bounds
    }

    /// The variable of a leaf. For a sparse domain it holds a position; see [`leaf_value`](Self::leaf_value).
    pub(super) fn leaf(&self, node: Node) -> VarId {
        let entry = &self.problem.dag[node];
        let leaves = if entry.op == Op::Given { &self.flat.givens } else { &self.flat.declared };
        leaves[entry.payload as usize]
    }

    /// What a leaf stands for when its variable has `value`.
    pub(super) fn leaf_value(&self, node: Node, value: i128) -> i64 {
        let field = self.problem.field(node);
        if is_sparse(field) { field.listed[value as usize] } else { value as i64 }
    }

    /// Whether a node is a variable or given that holds its own value.
    pub(super) fn is_plain(&self, node: Node) -> bool {
        matches!(self.op(node), Op::Var | Op::Given) && !is_sparse(self.problem.field(node))
    }

    /// Whether a domain is small.
    pub(super) fn fits_word(&self, var: VarId) -> bool {
        self.bounds(var).span() <= SMALL
    }

    /// Keeps a domain that [fits](Self::fits_word) in a word, and returns its base. Variables declared together get the
    /// same base if they can, since that makes `!=` between them cheapest.
    pub(super) fn as_word(&mut self, var: VarId) -> i128 {
        let variable = &mut self.flat.variables[var.0];
        if !variable.is_word() {
            let (shared, limit) =
                (base_for(variable.original), if variable.bounds.span() <= SMALL { SMALL } else { WORD });
            variable.storage =
                Storage::Word(if variable.bounds.max - shared < limit { shared } else { variable.bounds.min });
        }
        variable.base()
    }

    /// Keeps small domains in words, and returns their base if they have one in common.
    pub(super) fn as_words_on_one_base(&mut self, vars: &[VarId]) -> Option<i128> {
        let bases = vars.iter().map(|&var| self.fits_word(var).then(|| self.as_word(var))).collect_some()?;
        bases.first().copied().filter(|&first| bases.iter().all(|&base| base == first))
    }

    /// Lets values go from the middle of a domain of at most `limit` values. Says whether they can.
    pub(super) fn keep_holes_up_to(&mut self, var: VarId, limit: i128) -> bool {
        if self.flat[var].is_word()
            || self.fits_word(var)
            || self.bounds(var).span() <= limit.min(self.limits.word) && !self.flat[var].is_frozen()
        {
            self.as_word(var);
        } else if self.bounds(var).span() <= limit && !self.flat[var].is_frozen() {
            self.flat.variables[var.0].storage = Storage::Bitmap;
        }
        self.flat[var].storage != Storage::Bounds
    }

    pub(super) fn keep_holes(&mut self, var: VarId) -> bool {
        self.keep_holes_up_to(var, self.limits.useful)
    }

    /// Narrows a domain. False, with nothing changed, if it is a given's or would become empty.
    #[must_use]
    pub(super) fn narrow(&mut self, var: VarId, to: Interval) -> bool {
        let variable = &mut self.flat.variables[var.0];
        let mut bounds = variable.bounds.intersect(to);
        while variable.holes.contains(&bounds.min) {
            bounds.min += 1;
        }
        while variable.holes.contains(&bounds.max) {
            bounds.max -= 1;
        }
        let is_possible = bounds == variable.bounds || !bounds.is_empty() && !variable.is_frozen();
        if is_possible {
            variable.bounds = bounds;
            variable.holes = variable.holes.iter().copied().filter(|&hole| bounds.contains(hole)).collect();
        }
        is_possible
    }

    /// Keeps only the values that pass a test. False, with nothing changed, if that cannot be done here.
    pub(super) fn keep(&mut self, var: VarId, mut test: impl FnMut(i128) -> bool) -> bool {
        let (kept, gone): (Vec<_>, Vec<_>) = self.flat[var].values().partition(|&value| test(value));
        let (Some(&min), Some(&max)) = (kept.first(), kept.last()) else { return false };
        let bounds = Interval::new(min, max);
        let holes = gone.into_iter().filter(|&value| bounds.contains(value)).collect_vec();
        if !holes.is_empty() && (self.flat[var].is_frozen() || !self.keep_holes(var)) || !self.narrow(var, bounds) {
            return false;
        }
        self.flat.variables[var.0].holes.extend(holes);
        true
    }

    /// Removes one value, like [`keep`](Self::keep).
    pub(super) fn exclude(&mut self, var: VarId, value: i128) -> bool {
        let Interval { min, max } = self.bounds(var);
        if value == min || value == max {
            return self
                .narrow(var, if value == min { Interval::new(min + 1, max) } else { Interval::new(min, max - 1) });
        }
        if self.flat[var].contains(value) {
            if self.flat[var].is_frozen() || !self.keep_holes(var) {
                return false;
            }
            self.flat.variables[var.0].holes.insert(value);
        }
        true
    }
}
