//! The fixed rule by which a model without solutions fails to build. It uses none of the solver's propagators, so a
//! smarter solver never rejects a program that built before.
//!
//! Givens count as variables over their ranges, each side of a top-level `&&` as a constraint of its own, and anything
//! with a `check` in it is left out. Then, until nothing changes:
//!
//! 1. A constraint on at most two variables is made arc consistent, once they have at most 4,096 combinations left.
//! 2. A linear `==`, `<`, `<=`, `>` or `>=`, divided by the common factor of its coefficients, narrows bounds.
//! 3. An `all_different` fails if it has one item twice, or its items have fewer values between them than there are items.
//!
//! The model is contradictory if a domain becomes empty.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::{Global, Op};

use crate::collections::{Collect, PushAll, Set, Sort};
use crate::dag::Node;
use crate::encode::Encoder;
use crate::form::{Form, Test};
use crate::interval::Interval;
use crate::problem::Problem;

const MAX_COMBINATIONS: i128 = 4096;

/// Why the rule stopped early.
enum Stop {
    Contradiction,
    Budget,
}

#[derive(Clone)]
struct Domain {
    bounds: Interval,
    /// Ascending, once there are holes.
    values: Option<Vec<i64>>,
    /// For each bound: when it last moved, and through how many constraints in a row that was handed on one for one.
    history: [(u64, usize); 2],
}

impl Domain {
    fn size(&self) -> i128 {
        self.values.as_ref().map_or(self.bounds.span(), |values| values.len() as i128)
    }

    fn list(&self) -> Vec<i64> {
        self.values.clone().unwrap_or_else(|| (self.bounds.min as i64..=self.bounds.max as i64).collect_vec())
    }

    fn set(&mut self, values: Vec<i64>) -> Result<(), Stop> {
        let (Some(&min), Some(&max)) = (values.first(), values.last()) else { return Err(Stop::Contradiction) };
        *self = Domain { bounds: Interval::new(min.into(), max.into()), values: Some(values), history: [(0, 0); 2] };
        Ok(())
    }
}

pub struct Rule<'a> {
    problem: &'a Problem,
    steps: u64,
    encoder: Encoder,
    /// The variables, then the givens.
    domains: Vec<Domain>,
    /// The domains that the last revision changed.
    changed: Vec<usize>,
}

impl<'a> Rule<'a> {
    pub fn new(problem: &'a Problem, steps: u64) -> Self {
        Rule { problem, steps, encoder: Encoder::default(), domains: Vec::new(), changed: Vec::new() }
    }

    /// The statements that contradict each other, with `steps` more to drop those that are not needed.
    pub fn minimal_conflict(mut self, steps: u64) -> Option<Vec<u32>> {
        let all = self.problem.constraints.iter().map(|constraint| constraint.statement).collect();
        let mut conflict = self.conflict(&all)?;
        self.steps = steps;
        for statement in Vec::from_iter(conflict.clone()).into_iter().rev() {
            if conflict.remove(&statement) {
                match self.conflict(&conflict) {
                    Some(smaller) => conflict = smaller,
                    None => _ = conflict.insert(statement),
                }
            }
        }
        Some(conflict.into_iter().collect_vec())
    }

    /// If these statements contradict each other, those that had a part in it.
    fn conflict(&mut self, statements: &Set<u32>) -> Option<Set<u32>> {
        let (problem, dag) = (self.problem, &self.problem.dag);
        self.spend((problem.constraints.len() + problem.variables.len() + problem.givens.len()) as u64).ok()?;
        let domains = problem.variables.iter().chain(&problem.givens).map(|&(node, field)| {
            let values = Some(&problem.fields[field].listed).filter(|listed| !listed.is_empty()).cloned();
            Domain { bounds: dag[node].bounds, values, history: [(0, 0); 2] }
        });
        self.domains = domains.collect_vec();

        let mut open = problem
            .constraints
            .iter()
            .filter(|constraint| statements.contains(&constraint.statement))
            .map(|constraint| (constraint.node, constraint.statement))
            .collect_vec();
        let (mut constraints, mut uses) = (Vec::new(), vec![Vec::new(); self.domains.len()]);
        while let Some((node, statement)) = open.pop() {
            if dag[node].op == Op::And {
                open.push_all(dag[node].args.iter().map(|&arg| (arg, statement)));
            } else if !dag[node].has_check {
                dag.leaves(node).into_iter().for_each(|leaf| uses[self.index(leaf)].push(constraints.len()));
                constraints.push((node, statement));
            }
        }

        let (mut queue, mut is_queued) =
            ((0..constraints.len()).rev().collect::<VecDeque<_>>(), vec![true; constraints.len()]);
        let mut involved = Set::new();
        while let Some(index) = queue.pop_front() {
            let (node, statement) = constraints[index];
            is_queued[index] = false;
            self.changed.clear();
            let result = self.revise(node);
            if result.is_err() || !self.changed.is_empty() {
                involved.insert(statement);
            }
            match result {
                Err(Stop::Contradiction) => return Some(involved),
                Err(Stop::Budget) => return None,
                Ok(()) => {}
            }
            for &other in self.changed.iter().flat_map(|&domain| &uses[domain]) {
                if !core::mem::replace(&mut is_queued[other], true) {
                    queue.push_back(other);
                }
            }
        }
        None
    }

    fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        self.steps = self.steps.checked_sub(steps).ok_or(Stop::Budget)?;
        Ok(())
    }

    fn index(&self, leaf: Node) -> usize {
        let entry = &self.problem.dag[leaf];
        entry.payload as usize + if entry.op == Op::Given { self.problem.variables.len() } else { 0 }
    }

    fn is_linear(&self, form: &Form<Node>) -> bool {
        form.terms.iter().all(|term| matches!(self.problem.dag[term.0].op, Op::Var | Op::Given))
    }

    fn revise(&mut self, node: Node) -> Result<(), Stop> {
        let dag = &self.problem.dag;
        self.spend(4)?;
        let (inner, truth) = if dag[node].op == Op::Not { (dag[node].args[0], false) } else { (node, true) };
        match Form::of_comparison(dag, inner, truth, &mut self.steps).filter(|(form, _)| self.is_linear(form)) {
            // On bounds this is arc consistent already.
            Some((form, Test::AtMost)) => return self.bounds(&form),
            Some((form, Test::Equal)) => self.bounds(&form).and_then(|()| self.bounds(&form.negated()))?,
            _ if dag[node].op == Op::Global(Global::AllDifferent) => self.count(&dag[node].args)?,
            _ => {}
        }
        match dag[node].leaves.few() {
            Some(leaves @ ([] | [_] | [_, _])) => self.arc_consistency(node, leaves),
            _ => Ok(()),
        }
    }

    fn arc_consistency(&mut self, node: Node, leaves: &[Node]) -> Result<(), Stop> {
        let indices = leaves.iter().map(|&leaf| self.index(leaf)).collect_vec();
        if indices.iter().fold(1, |product, &index| self.domains[index].size().saturating_mul(product))
            > MAX_COMBINATIONS
        {
            return Ok(());
        }
        let (root, cost) = (self.encoder.function(&self.problem.dag, node, leaves), self.problem.dag[node].cost);
        let mut lists =
            [0, 1].map(|side| indices.get(side).map_or_else(|| vec![0], |&index| self.domains[index].list()));
        for side in [0, 1] {
            let mut kept = Vec::new();
            for &value in &lists[side] {
                for &other in &lists[1 - side] {
                    self.spend(cost.div_ceil(4))?;
                    if self.encoder.call(root, &if side == 0 { [value, other] } else { [other, value] }) != Some(0) {
                        kept.push(value);
                        break;
                    }
                }
            }
            if kept.len() < lists[side].len() {
                let &index = indices.get(side).ok_or(Stop::Contradiction)?;
                self.domains[index].set(kept.clone())?;
                self.changed.push(index);
                lists[side] = kept;
            }
        }
        Ok(())
    }

    /// Narrows bounds so that a linear form can be at most zero.
    fn bounds(&mut self, form: &Form<Node>) -> Result<(), Stop> {
        let slack = -form.bounds(|leaf| self.domains[self.index(leaf)].bounds).min;
        if slack < 0 {
            return Err(Stop::Contradiction);
        }
        // The bound that each term contributes is its least for a positive coefficient.
        let units = form.terms.iter().filter(|term| term.1.abs() == 1);
        let mut sources =
            units.map(|&(leaf, k)| (self.domains[self.index(leaf)].history[usize::from(k < 0)], leaf)).collect_vec();
        sources.order();
        for &(leaf, coefficient) in &form.terms {
            let (index, reach, variables) = (self.index(leaf), slack / coefficient.abs(), self.domains.len());
            let Interval { min, max } = self.domains[index].bounds;
            if reach >= max - min {
                continue;
            }
            self.spend(1 + self.domains[index].values.as_ref().map_or(0, |values| values.len() as u64 / 16))?;
            let (domain, source) = (&mut self.domains[index], sources.iter().rev().find(|source| source.1 != leaf));
            domain.bounds =
                if coefficient > 0 { Interval::new(min, min + reach) } else { Interval::new(max - reach, max) };
            self.changed.push(index);
            if let Some(mut values) = domain.values.take() {
                values.retain(|&value| domain.bounds.contains(value.into()));
                domain.set(values)?;
                continue;
            }
            // A chain longer than there are bounds has gone round a cycle that tightens each time, as `x < y; y < x;`
            // does. It would empty a domain in the end, however wide.
            let length = source.filter(|_| coefficient.abs() == 1).map_or(0, |&((_, length), _)| length + 1);
            domain.history[usize::from(coefficient > 0)] = (u64::MAX - self.steps, length);
            if length > 2 * variables {
                return Err(Stop::Contradiction);
            }
        }
        Ok(())
    }

    fn count(&mut self, items: &[Node]) -> Result<(), Stop> {
        let (mut ranges, mut forms) = (Vec::new(), Set::new());
        for &item in items {
            let form = Form::of(&self.problem.dag, &[(item, 1)], &mut self.steps).ok_or(Stop::Budget)?;
            let listed = match form.terms[..] {
                [(leaf, k)] if self.is_linear(&form) => {
                    self.domains[self.index(leaf)].values.as_ref().map(|values| (values, k))
                }
                _ => None,
            };
            match listed {
                Some((values, k)) => {
                    ranges.push_all(values.iter().map(|&value| Interval::point(k * i128::from(value) + form.constant)))
                }
                None if self.is_linear(&form) => ranges.push(form.bounds(|leaf| self.domains[self.index(leaf)].bounds)),
                None => ranges.push(self.problem.dag[item].bounds),
            }
            if !forms.insert((form.terms, form.constant)) {
                return Err(Stop::Contradiction);
            }
        }
        self.spend(ranges.len() as u64)?;
        ranges.order();
        let (values, _) = ranges.iter().fold((0, Interval::ALL.min), |(count, next), range| {
            (count + (range.max + 1 - range.min.max(next)).max(0), next.max(range.max + 1))
        });
        if values < items.len() as i128 { Err(Stop::Contradiction) } else { Ok(()) }
    }
}
