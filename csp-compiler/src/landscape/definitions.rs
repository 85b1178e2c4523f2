//! Variables that a constraint makes a function of others. Moves leave them alone, and so never break that constraint.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::landscape::{Formula, Role};
use csp_runtime::internal::{Global, Op};

use super::Sketch;
use super::cells::{Draft, Source};
use crate::collections::{Collect, Map, Set};
use crate::dag::Node;
use crate::flat::ENUMERABLE;
use crate::form::{Form, Test};
use crate::interval::Interval;

/// A defined variable with more terms than this gets a cell, so that they are not repeated at each use.
const INLINED: usize = 8;

pub struct Definition {
    position: usize,
    value: Value,
    /// The variables that the value depends on.
    uses: Vec<usize>,
    /// The constraints that say so.
    constraints: Vec<Node>,
}

enum Value {
    Equal(Node),
    /// A column of a table in which no two rows have the same key, by the key's value from its least up.
    Column {
        key: Node,
        items: Vec<i64>,
    },
    /// The variable is only bounded, by these, from the side that the objective presses it to; as a makespan is.
    Extreme {
        formula: Formula,
        limits: Vec<Form<Node>>,
    },
}

impl Sketch<'_> {
    /// Each comes after those that it uses.
    pub(super) fn find_definitions(&mut self) -> Option<Vec<Definition>> {
        let mut candidates = Map::new();
        for node in self.open.clone() {
            let definitions = match self.problem.dag[node].args[..] {
                [a, b] if self.problem.dag[node].op == Op::Eq => {
                    let mut sides = [(a, b), (b, a)].into_iter().filter(|&(variable, value)| {
                        let is_new =
                            self.position(variable).is_some_and(|position| !candidates.contains_key(&position));
                        is_new && self.role(variable) == Some(Role::Free) && self.problem.dag[value].has_variable
                    });
                    let Some((variable, value)) = sides.next() else { continue };
                    let (position, uses) = (self.position(variable)?, self.variables(value)?);
                    vec![Definition { position, value: Value::Equal(value), uses, constraints: vec![node] }]
                }
                _ => self.columns(node).unwrap_or_default(),
            };
            if definitions.iter().all(|definition| !candidates.contains_key(&definition.position)) {
                candidates.extend(definitions.into_iter().map(|definition| (definition.position, definition)));
            }
        }
        candidates.extend(self.extremes()?.into_iter().map(|definition| (definition.position, definition)));

        let (definitions, refused) = in_order(candidates);
        let mut settled: Set<_> = definitions.iter().flat_map(|definition| &definition.constraints).copied().collect();
        refused.iter().flat_map(|definition| &definition.constraints).for_each(|node| _ = settled.remove(node));
        self.open.retain(|node| !settled.contains(node));
        definitions.iter().for_each(|definition| self.roles[definition.position].0 = Role::Defined);
        Some(definitions)
    }

    fn columns(&self, node: Node) -> Option<Vec<Definition>> {
        let ([items, cells, ..], dag) = (self.arguments(Global::Table, node)?, &self.problem.dag);
        let positions = self.distinct(items, &[Role::Free]).filter(|positions| positions.len() > 1)?;
        let column = |index: usize| cells.chunks(items.len()).map(move |row| dag[row[index]].payload);
        let is_key = |&index: &usize| {
            dag[items[index]].bounds.span() <= ENUMERABLE && Set::from_iter(column(index)).len() == column(index).len()
        };
        let key = (0..items.len()).find(is_key)?;
        let definitions = (0..items.len()).filter(|&index| index != key).map(|index| {
            let (rows, Interval { min, max }) =
                (Map::from_iter(column(key).zip(column(index))), dag[items[key]].bounds);
            // Propagation takes a value without a row out of the key's domain.
            let filler = dag[items[index]].bounds.min as i64;
            let values = (min..=max).map(|value| rows.get(&(value as i64)).map_or(filler, |&item| item));
            let value = Value::Column { key: items[key], items: values.collect_vec() };
            Definition { position: positions[index], value, uses: vec![positions[key]], constraints: vec![node] }
        });
        Some(definitions.collect_vec())
    }

    fn extremes(&mut self) -> Option<Vec<Definition>> {
        let dag = &self.problem.dag;
        let objective = Form::of(dag, &self.objective_terms(), &mut self.steps)?;
        let pressed = objective
            .terms
            .iter()
            .filter(|&&(node, _)| self.role(node) == Some(Role::Free) && dag[node].bounds.span() > 2);
        let mut found: Map<_, _> =
            pressed.map(|&(node, weight)| (dag[node].payload as usize, (node, weight.signum(), Vec::new()))).collect();
        for node in self.open.clone() {
            if found.is_empty() {
                break;
            }
            let variables = self.variables(node)?;
            let own = variables.iter().filter(|position| found.contains_key(position)).copied().collect_vec();
            let limit = match (&own[..], variables.len()) {
                ([], _) | (_, 1) => continue,
                ([position], _) => self.inequality(node).filter(|form| {
                    let (variable, sign, _) = found[position];
                    form.terms.contains(&(variable, -sign))
                }),
                _ => None,
            };
            match (limit, found.get_mut(&own[0])) {
                (Some(limit), Some((.., limits))) => limits.push((node, limit)),
                _ => own.iter().for_each(|position| drop(found.remove(position))),
            }
        }
        let mut definitions = Vec::new();
        for (position, (variable, sign, bounds)) in found.into_iter().filter(|(_, (.., limits))| !limits.is_empty()) {
            let (constraints, mut limits): (Vec<_>, Vec<Form<Node>>) = bounds.into_iter().unzip();
            let mut uses = Vec::new();
            for limit in &mut limits {
                limit.terms.retain(|term| term.0 != variable);
                *limit = if sign > 0 { limit.clone() } else { limit.clone().negated() };
                for &(node, _) in &limit.terms {
                    uses.extend(self.variables(node)?);
                }
            }
            let Interval { min, max } = dag[variable].bounds;
            limits.push(Form::new(Vec::new(), if sign > 0 { min } else { max }));
            let value = Value::Extreme { formula: if sign > 0 { Formula::Max } else { Formula::Min }, limits };
            definitions.push(Definition { position, value, uses, constraints });
        }
        Some(definitions)
    }

    /// The form that a node says is at most zero.
    pub(super) fn inequality(&mut self, node: Node) -> Option<Form<Node>> {
        let dag = &self.problem.dag;
        let (node, truth) = if dag[node].op == Op::Not { (dag[node].args[0], false) } else { (node, true) };
        let comparison = (dag[node].op == Op::Le).then(|| Form::of_comparison(dag, node, truth, &mut self.steps))?;
        comparison.filter(|(_, test)| *test == Test::AtMost).map(|(form, _)| form)
    }

    pub(super) fn define(&mut self, Definition { position, value, .. }: Definition) -> Option<()> {
        let (dag, variable) = (&self.problem.dag, self.problem.variables[position].0);
        let mut form = match value {
            Value::Equal(node) => self.form(&[(node, 1)])?,
            Value::Column { key, items } => {
                let index = self.form(&[(key, 1)])?.plus(-dag[key].bounds.min);
                self.look_up(index, items)?
            }
            Value::Extreme { formula, limits } => {
                let cell = |limit| self.substitute(limit).and_then(|form| self.cell(form));
                let cells = limits.iter().map(cell).collect_some()?;
                let pick = if formula == Formula::Max { i128::max } else { i128::min };
                let bounds = cells.iter().map(|&cell| self.cells[cell as usize].bounds);
                let bounds = bounds.reduce(|a, b| Interval::new(pick(a.min, b.min), pick(a.max, b.max)))?;
                self.add_as_form(Draft::function(formula, &cells, 4 * cells.len() as u64, bounds))?
            }
        };
        if form.terms.len() > INLINED {
            form = Source::of(self.cell(form)?).into();
        }
        let (bounds, declared) = (self.bounds(&form), dag[variable].bounds);
        let field = self.problem.field(variable);
        if bounds.intersect(declared) != bounds || !field.listed.is_empty() || field.varies() {
            let cell = self.cell(form.clone())?;
            self.keep_in_domain(position, cell)?;
        }
        self.forms[variable.index()] = Some(form);
        Some(())
    }
}

/// The definitions with those that they use first, and the ones that are left out since they would close a cycle.
fn in_order(mut waiting: Map<usize, Definition>) -> (Vec<Definition>, Vec<Definition>) {
    let (mut ordered, mut refused, mut on_path) = (Vec::new(), Vec::new(), Set::new());
    while let Some((position, first)) = waiting.pop_first() {
        let mut path = vec![first];
        on_path.insert(position);
        while let Some(mut definition) = path.pop() {
            match definition.uses.pop() {
                Some(used) if !on_path.contains(&used) => {
                    path.push(definition);
                    path.extend(waiting.remove(&used).inspect(|_| _ = on_path.insert(used)));
                }
                used => {
                    on_path.remove(&definition.position);
                    if used.is_none() { &mut ordered } else { &mut refused }.push(definition);
                }
            }
        }
    }
    (ordered, refused)
}
