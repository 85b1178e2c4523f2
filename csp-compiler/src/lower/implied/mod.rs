//! Reasoning across constraints. What is added here follows from the model, so it can be left out again.

mod counts;
mod elimination;
mod energy;
mod extremes;
mod families;
mod functions;
mod knapsack;
mod rectangles;
mod relax;
mod rows;
mod tour;

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::data::{Clause, LinearEq, LinearLe};

pub(super) use self::energy::Resource;
use super::Lowering;
use super::all_different::View;
use crate::collections::PushAll;
use crate::flat::{Constraint, VarId};
use crate::form::{Form, Test};

/// No sum in an implied constraint may come near the end of `i64`.
const MOST: i128 = 1 << 56;

/// How much reasoning a model gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reasoning {
    /// What takes little memory, and little time in a macro.
    Inline,
    /// Also a linear program that is solved all through the search.
    Heap,
}

impl Lowering {
    /// `groups` are the `all_different` constraints.
    pub(super) fn implied(&mut self, groups: &[Vec<View>], reasoning: Reasoning) -> Vec<Constraint> {
        let mut implied = self.overloads();
        implied.append(&mut self.knapsacks);
        implied.push_all(self.sums_by_counts().into_iter().filter_map(|form| self.linear(form, Test::Equal)));
        let tour = self.one_tree();
        if let Some((costs, rows)) = self.rows(groups, if reasoning == Reasoning::Heap { 1 << 17 } else { 1 << 14 }) {
            let sums = elimination::eliminate(&rows).into_iter().map(|form| (form, Test::Equal));
            let totals = families::add_up(&self.flat, rows.iter().chain(&extremes::complements(&self.flat, &rows)));
            let sums = sums.chain(extremes::means(&self.flat, &rows, &totals)).chain(totals);
            implied.push_all(sums.filter_map(|(form, test)| self.linear(form, test)));
            if tour.is_none() {
                implied.extend(self.relax(costs, rows, reasoning));
            }
        }
        implied.extend(tour);
        // One that needs no memory is more likely to be kept.
        if implied.iter().any(|constraint| matches!(constraint, Constraint::Clause(_))) {
            vec![contradiction()]
        } else {
            implied
        }
    }

    /// The propagator for a test of a form, unless it always passes or its numbers are too large.
    fn linear(&self, form: Form<VarId>, test: Test) -> Option<Constraint> {
        let mut sizes = form.terms.iter().map(|&(var, k)| k.checked_mul(self.bounds(var).magnitude().max(1)));
        sizes.try_fold(form.constant.abs(), |sum, size| sum.checked_add(size?.abs()).filter(|&sum| sum <= MOST))?;
        let form = form.reduced(test);
        let (vars, coefficients) = form.terms.iter().copied().unzip();
        match self.decided(&form, test) {
            Some(true) => None,
            Some(false) => Some(contradiction()),
            None if test == Test::Equal => Some(LinearEq { vars, total: -form.constant, coefficients }.into()),
            None => Some(LinearLe { vars, limit: -form.constant, coefficients }.into()),
        }
    }
}

fn contradiction() -> Constraint {
    Clause { atoms: Vec::new() }.into()
}
