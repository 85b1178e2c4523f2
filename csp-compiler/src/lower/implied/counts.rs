//! Where each value of a list is counted, the counts tell its sum.

use alloc::vec::Vec;

use csp_runtime::internal::Relation;
use csp_runtime::internal::data::{LinearEq, LinearLe};

use crate::collections::{Collect, Map, Set, Sort};
use crate::flat::{Constraint, VarId};
use crate::form::Form;
use crate::lower::Lowering;
use crate::lower::atoms::Atom;
use crate::lower::logic::Logic;

impl Lowering {
    /// Forms that must be zero: each value times its count, less the list. That is of use only if the model adds the list up too.
    pub(super) fn sums_by_counts(&self) -> Vec<Form<VarId>> {
        let mut lists = Map::<Vec<VarId>, Map<i128, VarId>>::new();
        for (logic, atoms) in &self.logic {
            if let Logic::Count { total, weights } = logic
                && let Some(value) = atoms.first().and_then(|&atom| self.only_value(atom))
                && weights.iter().all(|&weight| weight == 1)
                && atoms.iter().all(|&atom| self.only_value(atom) == Some(value))
            {
                let mut list = atoms.iter().map(|atom| atom.x).collect_vec();
                list.order();
                lists.entry(list).or_default().insert(value, *total);
            }
        }
        let sums = self.flat.propagators.iter().filter_map(|propagator| match &propagator.constraint {
            Constraint::LinearLe(LinearLe { vars, .. }) | Constraint::LinearEq(LinearEq { vars, .. }) => Some(vars),
            _ => None,
        });
        let sums = Set::from_iter(sums.filter(|_| !lists.is_empty()));
        let lists = lists.into_iter().filter(|(list, counts)| {
            let is_counted = |&var: &VarId| {
                self.bounds(var).span() <= counts.len() as i128 + 1
                    && self.flat[var].values().all(|value| value == 0 || counts.contains_key(&value))
            };
            sums.contains(&list) && list.iter().all(is_counted)
        });
        let form = |(list, counts): (Vec<VarId>, Map<i128, VarId>)| {
            let counts = counts.into_iter().map(|(value, count)| (count, value));
            Form::new(counts.chain(list.into_iter().map(|var| (var, -1))).collect_vec(), 0)
        };
        lists.map(form).collect_vec()
    }

    /// The one value of its variable under which an atom holds.
    fn only_value(&self, Atom { relation, holds, x, c, .. }: Atom) -> Option<i128> {
        match (relation, holds) {
            (Relation::Is, true) => Some(c),
            (Relation::In, true) if c.count_ones() == 1 => Some(self.flat[x].base() + i128::from(c.trailing_zeros())),
            _ => None,
        }
    }
}
