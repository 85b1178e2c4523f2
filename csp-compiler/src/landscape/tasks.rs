//! Tasks, resources and precedences. The list scheduler keeps these constraints, so they get no cells.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::landscape::{Claim, Edge, Formula, Predecessor, Role};
use csp_runtime::internal::{Global, Op};

use super::Sketch;
use super::cells::{Draft, Source};
use crate::collections::{Collect, Map};
use crate::dag::Node;
use crate::form::Form;

#[derive(Default)]
pub struct Tasks {
    /// By the position of its start: the predecessors of each task, which go by their positions too.
    pub predecessors: Map<usize, Vec<Predecessor>>,
    /// The positions, with predecessors first.
    pub order: Vec<usize>,
    /// The capacity of each resource, and its claims, whose tasks go by their positions.
    pub resources: Vec<(u32, Vec<Claim>)>,
    written: Vec<Written>,
}

impl Tasks {
    pub fn starts_at(&self, position: usize) -> bool {
        self.predecessors.contains_key(&position)
    }
}

/// A resource, as far as it is known before there are cells.
struct Written {
    constraint: Node,
    capacity: Form<Node>,
    /// The position of the start, the duration and the demand.
    claims: Vec<(usize, [Form<Node>; 2])>,
}

impl Sketch<'_> {
    pub(super) fn find_resources(&mut self) -> Option<()> {
        for node in core::mem::take(&mut self.open) {
            match self.global_resource(node).or_else(|| self.pair_apart(node)) {
                Some(resource) => {
                    resource.claims.iter().for_each(|&(position, _)| self.add_start(position));
                    self.tasks.written.push(resource);
                }
                None => self.open.push(node),
            }
        }
        self.spend(1)
    }

    fn add_start(&mut self, position: usize) {
        self.roles[position].0 = Role::Start;
        self.tasks.predecessors.entry(position).or_default();
    }

    fn global_resource(&mut self, node: Node) -> Option<Written> {
        let ([capacity, starts, durations, demands], dag) = match self.arguments(Global::NoOverlap, node) {
            Some([starts, durations, ..]) => ([&[Node::TRUE], starts, durations, &[]], &self.problem.dag),
            None => (self.arguments(Global::Cumulative, node)?, &self.problem.dag),
        };
        let (starts, mut claims) = (self.distinct(starts, &[Role::Free, Role::Start])?, Vec::new());
        let mut form = |node: Node| Form::of(dag, &[(node, 1)], &mut self.steps);
        for (task, (start, &duration)) in starts.into_iter().zip(durations).enumerate() {
            let demand = Some(demands.get(task).map_or(Node::TRUE, |&demand| demand))
                .filter(|&demand| dag[demand].bounds.min >= 0)?;
            if dag[demand].bounds.max > 0 && dag[duration].bounds.max > 0 {
                claims.push((start, [form(duration)?, form(demand)?]));
            }
        }
        Some(Written { constraint: node, capacity: form(capacity[0])?, claims })
            .filter(|written| !written.claims.is_empty())
    }

    /// `x + a <= y || y + b <= x`, perhaps with other ways out, is a resource of two tasks.
    fn pair_apart(&mut self, node: Node) -> Option<Written> {
        let dag = &self.problem.dag;
        let ways = Some(&dag[node].args).filter(|ways| dag[node].op == Op::Or && ways.len() <= 4)?;
        let (mut orders, mut others) = (Vec::new(), Vec::new());
        for &way in ways {
            let order = self.inequality(way).and_then(|mut form| {
                let starts = form.terms.extract_if(.., |term| dag[term.0].has_variable).collect_vec();
                let (first, second) = Form::new(starts, 0).as_difference()?;
                let is_gap = form.bounds(|node| dag[node].bounds).max > 0;
                Some((self.distinct(&[first, second], &[Role::Free, Role::Start]).filter(|_| is_gap)?, form))
            });
            match order {
                Some(order) => orders.push(order),
                None => others.push((way, 1)),
            }
        }
        let [(first, a), (second, b)] = <[_; 2]>::try_from(orders).ok()?;
        // Each way out makes room for one more.
        let (capacity, one) = (Form::of(dag, &others, &mut self.steps)?.plus(1), Form::new(Vec::new(), 1));
        let claims = vec![(first[0], [a, one.clone()]), (second[0], [b, one])];
        (first == [second[1], second[0]]).then_some(Written { constraint: node, capacity, claims })
    }

    /// The form that a node says is at most zero, whenever all the variables in it exist. The scheduler passes over the others.
    fn inequality_where_present(&mut self, node: Node) -> Option<Form<Node>> {
        let (problem, Some((body, excuses))) = (self.problem, self.under_givens(node)) else {
            return self.inequality(node);
        };
        let form = self.inequality(body)?;
        let starts = form.terms.iter().filter(|term| problem.dag[term.0].op == Op::Var);
        let known = starts.map(|term| problem.exists(term.0)).collect_vec();
        excuses.iter().all(|&excuse| problem.rule_out(&known, excuse)).then_some(form)
    }

    /// A variable that must only come before or after a task is one too.
    pub(super) fn find_milestones(&mut self) -> Option<()> {
        let (dag, mut neighbours) = (&self.problem.dag, Map::<usize, Vec<usize>>::new());
        for node in if self.tasks.written.is_empty() { Vec::new() } else { self.open.clone() } {
            let variables = self
                .inequality_where_present(node)
                .map(|form| form.terms.into_iter().filter(|term| dag[term.0].has_variable));
            let pair = variables.and_then(|terms| Form::new(terms.collect_vec(), 0).as_difference());
            if let Some((x, y)) = pair.and_then(|(x, y)| self.position(x).zip(self.position(y))) {
                [(x, y), (y, x)].into_iter().for_each(|(own, other)| neighbours.entry(own).or_default().push(other));
            }
        }
        let mut open = self.tasks.predecessors.keys().copied().collect_vec();
        while let Some(position) = open.pop() {
            for other in neighbours.remove(&position).unwrap_or_default() {
                if self.roles[other].0 == Role::Free {
                    self.add_start(other);
                    open.push(other);
                }
            }
        }
        self.spend(1)
    }

    pub(super) fn add_tasks(&mut self) -> Option<()> {
        if self.tasks.predecessors.is_empty() {
            return Some(());
        }
        self.penalize(Formula::Excess, Source::of(self.lateness).into())?;
        core::mem::take(&mut self.tasks.written).into_iter().try_for_each(|written| self.add_resource(written))?;
        let mut precedences = Vec::new();
        for node in core::mem::take(&mut self.open) {
            match self
                .inequality_where_present(node)
                .and_then(|form| self.substitute(&form))
                .and_then(|form| self.precedence(form))
            {
                Some(precedence) => precedences.push((node, precedence)),
                None => self.open.push(node),
            }
        }
        self.tasks.order = topological(&self.tasks.predecessors, precedences.iter().map(|(_, (pair, _))| *pair));
        self.tasks.order.iter().zip(0..).for_each(|(&position, task)| self.roles[position].1 = task);
        for (node, ([before, after], lag)) in precedences {
            if self.roles[before].1 < self.roles[after].1 {
                let predecessor = Predecessor { task: before as u32, lag: self.cell(lag)? };
                self.tasks.predecessors.get_mut(&after)?.push(predecessor);
            } else {
                self.open.push(node);
            }
        }
        Some(())
    }

    fn add_resource(&mut self, Written { constraint, capacity, claims }: Written) -> Option<()> {
        let mut cell = |form: &Form<Node>| self.substitute(form).and_then(|form| self.cell(form));
        let claim = |(task, [duration, demand]): &(usize, [Form<Node>; 2])| {
            Some(Claim { task: *task as u32, resource: 0, duration: cell(duration)?, demand: cell(demand)? })
        };
        let claims = claims.iter().map(claim).collect_some()?;
        let capacity = cell(&capacity)?;
        let mut sizes = claims.iter().flat_map(|claim| [claim.duration, claim.demand]).chain([capacity]);
        let is_timed = sizes.any(|cell| self.is_timed(Source::of(cell)));
        // A pair with a gap that is not positive still has an order, which a resource would not see.
        let is_pair = self.problem.dag[constraint].op == Op::Or;
        if is_timed || is_pair && claims.iter().any(|claim| self.cells[claim.duration as usize].bounds.min <= 0) {
            self.open.push(constraint);
        }
        if is_timed {
            return Some(());
        }
        for claim in &claims {
            let excess = Form::new(vec![(Source::of(claim.demand), 1), (Source::of(capacity), -1)], 0);
            if self.bounds(&excess).max > 0 {
                // The task is too large, unless it takes no time.
                let cells = [self.cell(excess)?, claim.duration];
                let bounds = self.cells[cells[0] as usize].bounds.hull(self.cells[cells[1] as usize].bounds);
                let both = self.add_as_form(Draft::function(Formula::Min, &cells, 8, bounds))?;
                self.penalize(Formula::Excess, both)?;
            }
        }
        if self.cells[capacity as usize].bounds.min < 0 {
            self.penalize(Formula::Excess, Form::from(Source::of(capacity)).negated())?;
        }
        self.tasks.resources.push((capacity, claims));
        Some(())
    }

    /// The two starts and the lag, if a form that is at most zero says that one task comes before another.
    fn precedence(&self, mut form: Form<Source>) -> Option<([usize; 2], Form<Source>)> {
        let starts = form.terms.extract_if(.., |term| self.is_timed(term.0)).collect_vec();
        let (before, after) = Form::new(starts, 0).as_difference()?;
        let [before, after] = [before, after].map(|source| {
            let cell = &self.cells[source.cell as usize];
            (cell.formula == Formula::Variable && source.key == Edge::LINEAR).then_some(cell.parameter as usize)
        });
        (self.bounds(&form).min >= 0).then_some(([before?, after?], form))
    }
}

/// The tasks, each after those that it follows, as far as there are no cycles.
fn topological<T>(tasks: &Map<usize, T>, pairs: impl Iterator<Item = [usize; 2]>) -> Vec<usize> {
    let mut waiting: Map<_, Vec<usize>> = tasks.keys().map(|&task| (task, Vec::new())).collect();
    pairs.for_each(|[before, after]| waiting.entry(after).or_default().push(before));
    let mut order = Vec::new();
    while let Some(first) = waiting.pop_first() {
        let mut path = vec![first];
        while let Some((task, earlier)) = path.last_mut() {
            match earlier.pop() {
                Some(before) => path.extend(waiting.remove(&before).map(|own| (before, own))),
                None => {
                    order.push(*task);
                    path.pop();
                }
            }
        }
    }
    order
}
