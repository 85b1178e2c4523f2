//! The linear part of a model, as rows over the values of variables and over whether they have a certain value.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::Relation;
use csp_runtime::internal::data::{Abs, Arcs, ElementOfConstants, Extreme, LinearEq, LinearLe, Precedence};

use super::MOST;
use super::functions::Shares;
use crate::collections::{Collect, Map, PushAll};
use crate::flat::{Constraint, Flat, VarId, WORD};
use crate::form::{Form, Terms};
use crate::interval::Interval;
use crate::lower::Lowering;
use crate::lower::all_different::View;
use crate::lower::atoms::Atom;
use crate::lower::cliques::Graph;
use crate::lower::logic::Logic;
use crate::lower::tabulate::Results;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Column {
    /// 1 if the variable has this value, and otherwise 0.
    Is(VarId, i128),
    Value(VarId),
}

impl Column {
    pub fn var(self) -> VarId {
        let (Column::Is(var, _) | Column::Value(var)) = self;
        var
    }

    pub fn bounds(self, flat: &Flat) -> Interval {
        if let Column::Value(var) = self { flat[var].bounds } else { Interval::BOOLEAN }
    }
}

/// A sum that lies within a range.
#[derive(Clone, Debug)]
pub struct Row {
    pub terms: Terms<Column>,
    /// Within what the bounds of the terms allow, unless it is empty.
    pub range: Interval,
    /// The variable among the terms that the others are counted into.
    pub total: Option<VarId>,
}

const AT_MOST_ZERO: Interval = Interval { min: -MOST, max: 0 };

struct Reader<'a> {
    flat: &'a Flat,
    functions: Map<VarId, (VarId, Results)>,
    rows: Vec<Row>,
    /// How many more terms there may be.
    room: u64,
}

impl Lowering {
    /// What the variable to minimise is equal to, and the rows. Those that say that a variable has one value come first.
    /// `None` if there would be more than `room` terms.
    pub(super) fn rows(&mut self, groups: &[Vec<View>], room: u64) -> Option<(Form<Column>, Vec<Row>)> {
        ((self.flat.propagators.len() + self.logic.len()) as u64 <= room / 2).then_some(())?;
        let (functions, shares) = (self.functions(), self.shares());
        let mut reader = Reader { flat: &self.flat, functions, rows: Vec::new(), room };
        let costs = reader
            .expand(self.flat.costs.iter().map(|&(var, k)| (Column::Value(var), k)).collect_vec(), self.cost_offset);
        for Shares { whole, shares, is_complete } in shares {
            let terms = shares.into_iter().map(|share| (Column::Value(share), 1)).chain([(Column::Value(whole), -1)]);
            reader.add(
                terms.collect_vec(),
                0,
                if is_complete { Interval::point(0) } else { AT_MOST_ZERO },
                Some(whole),
            )?;
        }
        reader.exclusions()?;
        let mut unguarded = self.flat.propagators.iter().filter(|propagator| propagator.guard.is_none());
        unguarded.try_for_each(|propagator| reader.constraint(&propagator.constraint))?;
        self.logic.iter().try_for_each(|(logic, atoms)| reader.logic(logic, atoms))?;
        let mut is_indicated = vec![false; self.flat.variables.len()];
        for (column, _) in reader.rows.iter().flat_map(|row| &row.terms).chain(&costs.terms) {
            is_indicated[column.var().0] |= matches!(column, Column::Is(..));
        }
        for group in groups.iter().filter(|group| group.iter().any(|view| is_indicated[view.var.0])).collect_vec() {
            reader.all_different(group)?;
            group.iter().for_each(|view| is_indicated[view.var.0] = self.bounds(view.var).span() > 2);
        }
        let stated = core::mem::take(&mut reader.rows);
        for var in
            (0..is_indicated.len()).filter(|&var| is_indicated[var]).map(VarId).filter(|&var| is_small(&self.flat, var))
        {
            let terms = self.flat[var].values().map(|value| (Column::Is(var, value), 1)).collect_vec();
            reader.add(terms, -1, Interval::point(0), None)?;
        }
        reader.rows.extend(stated);
        Some((costs, reader.rows))
    }
}

/// A bound on every partial sum of some terms and a constant, and on each coefficient.
pub fn magnitude(flat: &Flat, terms: &[(Column, i128)], constant: i128) -> i128 {
    let sizes =
        terms.iter().map(|&(column, k)| k.saturating_abs().saturating_mul(column.bounds(flat).magnitude().max(1)));
    sizes.fold(constant.abs(), i128::saturating_add)
}

fn is_small(flat: &Flat, var: VarId) -> bool {
    flat[var].bounds.span() <= WORD
}

impl Reader<'_> {
    /// Some terms and a constant, without variables that are fixed or are functions of others.
    fn expand(&self, terms: Terms<Column>, mut constant: i128) -> Form<Column> {
        let mut expanded = Vec::new();
        for (column, k) in terms {
            let (bounds, function) = (column.bounds(self.flat), self.functions.get(&column.var()));
            let function = function.filter(|_| {
                column == Column::Value(column.var()) && k.saturating_abs().saturating_mul(bounds.magnitude()) < MOST
            });
            if bounds.is_point() {
                constant += k * bounds.min;
            } else if let Some((terms, usual)) =
                function.and_then(|(var, results)| self.function(*var, |value| results.get(value).into()))
            {
                expanded.push_all(terms.into_iter().map(|(column, own)| (column, k.saturating_mul(own))));
                constant = constant.saturating_add(k.saturating_mul(usual));
            } else {
                expanded.push((column, k));
            }
        }
        Form::new(expanded, constant)
    }

    /// Adds that some terms and a constant lie within a range, unless the numbers are too large.
    fn add(&mut self, terms: Terms<Column>, constant: i128, range: Interval, total: Option<VarId>) -> Option<()> {
        let Form { terms, constant } = self.expand(terms, constant);
        self.room = self.room.checked_sub(terms.len() as u64)?;
        if terms.len() > 1 && magnitude(self.flat, &terms, constant) < MOST >> 12 {
            let form = Form { terms, constant: 0 };
            let range = (range + Interval::point(-constant)).intersect(form.bounds(|column| column.bounds(self.flat)));
            self.rows.extend((!range.is_empty()).then_some(Row { terms: form.terms, range, total }));
        }
        Some(())
    }

    /// At most one of some Booleans, where each pair of them is ruled out.
    fn exclusions(&mut self) -> Option<()> {
        let (flat, mut pairs) = (self.flat, Vec::new());
        let is_flag = |var: VarId| flat[var].bounds == Interval::BOOLEAN && flat[var].base() == 0;
        for propagator in flat.propagators.iter().filter(|propagator| propagator.guard.is_none()) {
            if let Constraint::Arcs(Arcs { source, targets, matrices }) = &propagator.constraint {
                let arcs = targets
                    .iter()
                    .zip(matrices)
                    .filter(|(target, _)| source < *target && is_flag(*source) && is_flag(**target));
                pairs.push_all(arcs.filter(|(_, rows)| rows[1] & 0b10 == 0).map(|(target, _)| (source.0, target.0, 0)));
            }
        }
        let cliques =
            if pairs.len() < 3 { Vec::new() } else { Graph::new(flat.variables.len(), pairs.into_iter()).cover() };
        cliques
            .iter()
            .try_for_each(|clique| self.values(clique.iter().map(|&(var, _)| (VarId(var), 1)), -1, AT_MOST_ZERO))
    }

    /// Its total is the objective, or else the only term on its side.
    fn sum(&mut self, vars: &[VarId], coefficients: &[i128], constant: i128, range: Interval) -> Option<()> {
        let terms = vars.iter().copied().zip(coefficients.iter().copied());
        let (added, taken): (Terms<VarId>, Terms<VarId>) = terms.clone().partition(|term| term.1 > 0);
        let odd = [taken, added].into_iter().find(|side| side.len() == 1).map(|side| side[0].0);
        let objective = self.flat.objective.map(|objective| objective.var).filter(|var| vars.contains(var));
        self.add(terms.map(|(var, k)| (Column::Value(var), k)).collect_vec(), constant, range, objective.or(odd))
    }

    fn values(
        &mut self,
        terms: impl IntoIterator<Item = (VarId, i128)>,
        constant: i128,
        range: Interval,
    ) -> Option<()> {
        self.add(terms.into_iter().map(|(var, k)| (Column::Value(var), k)).collect_vec(), constant, range, None)
    }

    /// A function of a small variable. What most of its values give is the constant.
    fn function(&self, var: VarId, of: impl Fn(i128) -> i128) -> Option<(Terms<Column>, i128)> {
        let (variable, Interval { min, max }) = (&self.flat[var], self.flat[var].bounds);
        if max == min {
            return Some((Vec::new(), of(min)));
        } else if max - min == 1 {
            return Some((vec![(Column::Value(var), of(max) - of(min))], of(min) - min * (of(max) - of(min))));
        } else if !is_small(self.flat, var) {
            return None;
        }
        let usual =
            i128::from(2 * variable.values().filter(|&value| of(value) == 1).count() > variable.values().count());
        let terms = variable.values().map(|value| (Column::Is(var, value), of(value) - usual));
        Some((terms.filter(|term| term.1 != 0).collect_vec(), usual))
    }

    fn constraint(&mut self, constraint: &Constraint) -> Option<()> {
        match *constraint {
            Constraint::LinearLe(LinearLe { ref vars, limit, ref coefficients }) => {
                self.sum(vars, coefficients, -limit, AT_MOST_ZERO)
            }
            Constraint::LinearEq(LinearEq { ref vars, total, ref coefficients }) => {
                self.sum(vars, coefficients, -total, Interval::point(0))
            }
            Constraint::Precedence(Precedence { x, y, c }) => self.values([(x, 1), (y, -1)], -c, AT_MOST_ZERO),
            Constraint::Abs(Abs { x, z }) => {
                [1, -1].into_iter().try_for_each(|sign| self.values([(x, sign), (z, -1)], 0, AT_MOST_ZERO))
            }
            Constraint::Extreme(Extreme { z, ref items, is_max }) => {
                let sign = if is_max { 1 } else { -1 };
                items.iter().try_for_each(|&item| self.values([(item, sign), (z, -sign)], 0, AT_MOST_ZERO))
            }
            Constraint::ElementOfConstants(ElementOfConstants { index, z, offset, ref items }) => {
                let item = |value: i128| items[(value + offset).clamp(0, items.len() as i128 - 1) as usize];
                let Some((mut terms, constant)) = self.function(index, item) else { return Some(()) };
                terms.push((Column::Value(z), -1));
                self.add(terms, constant, Interval::point(0), Some(z))
            }
            _ => Some(()),
        }
    }

    /// The weighted sum of atoms, if each is on one small variable.
    fn weigh<'t>(&self, atoms: impl IntoIterator<Item = (&'t Atom, i128)>) -> Option<(Terms<Column>, i128)> {
        let (mut terms, mut constant) = (Vec::new(), 0);
        for (&Atom { relation, holds, x, c, .. }, weight) in atoms {
            let base = self.flat[x].base();
            let test: &dyn Fn(i128) -> bool = match relation {
                Relation::In => &|value| c >> (value - base) & 1 != 0,
                Relation::AtMost => &|value| value <= c,
                Relation::Is => &|value| value == c,
                Relation::Le | Relation::Eq => return None,
            };
            let (own, usual) = self.function(x, |value| (test(value) == holds).into())?;
            terms.push_all(own.into_iter().map(|(column, k)| (column, k * weight)));
            constant += usual * weight;
        }
        Some((terms, constant))
    }

    fn logic(&mut self, logic: &Logic, atoms: &[Atom]) -> Option<()> {
        let mut require = |atoms: Vec<(&Atom, i128)>, offset: i128| match self.weigh(atoms) {
            Some((terms, constant)) => self.add(terms, constant + offset, AT_MOST_ZERO, None),
            None => Some(()),
        };
        match (logic, atoms) {
            (Logic::Clause, &[Atom { relation: Relation::Eq, holds: true, x, y, c }]) => {
                self.values([(x, 1), (y, -1)], -c, Interval::point(0))
            }
            (Logic::Clause, _) => require(atoms.iter().map(|atom| (atom, -1)).collect_vec(), 1),
            (Logic::Reified, [flag, others @ ..]) => {
                others.iter().try_for_each(|other| require(vec![(other, 1), (flag, -1)], 0))?;
                require(others.iter().map(|other| (other, -1)).chain([(flag, 1)]).collect_vec(), 0)
            }
            (Logic::Reified, []) => Some(()),
            (Logic::Count { total, weights }, _) => {
                let Some((mut terms, constant)) = self.weigh(atoms.iter().zip(weights.iter().copied())) else {
                    return Some(());
                };
                terms.push((Column::Value(*total), -1));
                self.add(terms, constant, Interval::point(0), Some(*total))
            }
        }
    }

    /// Each value is taken at most once.
    fn all_different(&mut self, group: &[View]) -> Option<()> {
        let mut takers = Map::<i128, (Terms<Column>, i128)>::new();
        for &View { var, offset } in group.iter().filter(|view| is_small(self.flat, view.var)) {
            for value in self.flat[var].values() {
                let (terms, constant) = takers.entry(value + offset).or_default();
                let is_pair = self.flat[var].bounds.span() <= 2;
                let (own, usual) = if is_pair {
                    self.function(var, |other| (other == value).into())?
                } else {
                    (vec![(Column::Is(var, value), 1)], 0)
                };
                terms.extend(own);
                *constant += usual;
            }
        }
        takers.into_values().try_for_each(|(terms, constant)| self.add(terms, constant - 1, AT_MOST_ZERO, None))
    }
}
