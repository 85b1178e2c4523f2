//! From a model to its landscape, which is what local moves and neighbourhoods know of it.
//!
//! Every step may answer `None`, for a model that is too large or too wide. It then gets no portfolio.

mod cells;
mod constraints;
mod definitions;
mod tasks;
mod write;

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::landscape::{Formula, Role};
use csp_runtime::internal::{Global, Op};

use self::cells::{Draft, Source};
use self::tasks::Tasks;
pub use self::write::Efforts;
use crate::collections::{Collect, Map, Sort};
use crate::dag::Node;
use crate::encode::Encoder;
use crate::form::Form;
use crate::interval::Interval;
use crate::problem::{Expr, Problem, Sense};

pub struct Sketch<'a> {
    problem: &'a Problem,
    /// What is left of the limit on work.
    steps: u64,
    nesting: u32,
    /// The constraints that are not yet taken care of.
    open: Vec<Node>,
    /// By declared variable: its role, and the tour, permutation or task that it belongs to.
    roles: Vec<(Role, u32)>,
    cells: Vec<Draft>,
    /// They get their numbers last, after all the other cells.
    constraints: Vec<Draft>,
    /// By node that is not linear: its value.
    forms: Vec<Option<Form<Source>>>,
    /// The cells that only hold a value.
    sums: Map<(Vec<(Source, i128)>, i128), u32>,
    numbers: Vec<i64>,
    expressions: Encoder,
    /// The positions of the variables of each.
    tours: Vec<Vec<usize>>,
    permutations: Vec<Vec<usize>>,
    tasks: Tasks,
    movable: u32,
    lateness: u32,
    objective: u32,
}

impl<'a> Sketch<'a> {
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let mut open = problem.constraints.iter().map(|constraint| constraint.node).collect_vec();
        let mut is_seen = vec![false; problem.dag.len()];
        open.retain(|node| problem.dag[*node].has_variable && !core::mem::replace(&mut is_seen[node.index()], true));
        let mut sketch = Sketch {
            problem,
            steps: 32 * problem.dag.size + (1 << 16),
            nesting: 0,
            open,
            roles: vec![(Role::Free, 0); problem.variables.len()],
            cells: Vec::new(),
            constraints: Vec::new(),
            forms: vec![None; problem.dag.len()],
            sums: Map::new(),
            numbers: Vec::new(),
            expressions: Encoder::default(),
            tours: Vec::new(),
            permutations: Vec::new(),
            tasks: Tasks::default(),
            movable: 0,
            lateness: 0,
            objective: 0,
        };
        sketch.fill().map(|()| sketch)
    }

    fn fill(&mut self) -> Option<()> {
        // A variable that others decide may stray from its domain, and a `check` must never see that.
        let mut definitions = Vec::new();
        if !self.problem.has_check() {
            self.find_tours();
            self.find_resources()?;
            definitions = self.find_definitions()?;
            self.find_milestones()?;
            self.find_permutations();
        }
        self.add_leaves()?;
        definitions.into_iter().try_for_each(|definition| self.define(definition))?;
        self.add_tasks()?;
        core::mem::take(&mut self.open).into_iter().try_for_each(|node| self.constrain(node, true))?;
        let objective = self.objective_terms();
        let objective = self.form(&objective)?;
        self.objective = self.add(Draft::new(Formula::Sum, objective))?;
        Some(())
    }

    /// What is to be minimised.
    fn objective_terms(&self) -> Vec<(Node, i128)> {
        Vec::from_iter(
            self.problem.objective.map(|(sense, node)| (node, if sense == Sense::Maximize { -1 } else { 1 })),
        )
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps.checked_sub(steps as u64).map(|left| self.steps = left)
    }

    /// The position of a node that is a declared variable.
    fn position(&self, node: Node) -> Option<usize> {
        let entry = &self.problem.dag[node];
        (entry.op == Op::Var).then_some(entry.payload as usize)
    }

    fn role(&self, node: Node) -> Option<Role> {
        Some(self.roles[self.position(node)?].0)
    }

    /// The positions of the variables under a node.
    fn variables(&mut self, node: Node) -> Option<Vec<usize>> {
        let leaves = self.problem.dag.leaves(node);
        self.spend(leaves.len())?;
        Some(leaves.into_iter().filter_map(|leaf| self.position(leaf)).collect_vec())
    }

    /// The arguments of a global constraint, by parameter.
    fn arguments(&self, global: Global, node: Node) -> Option<[&'a [Node]; 4]> {
        let dag = &self.problem.dag;
        global.split(&dag[node].args, |count| dag.as_constant(count)).filter(|_| dag[node].op == Op::Global(global))
    }

    /// The positions of nodes that are all different variables, each with one of these roles.
    fn distinct(&self, nodes: &[Node], roles: &[Role]) -> Option<Vec<usize>> {
        let suits = |&node: &Node| self.position(node).filter(|&position| roles.contains(&self.roles[position].0));
        let positions = nodes.iter().map(suits).collect_some()?;
        let mut sorted = positions.clone();
        sorted.order();
        sorted.windows(2).all(|pair| pair[0] != pair[1]).then_some(positions)
    }

    /// The items of a `circuit`, if it goes through just those that exist.
    fn successors(&self, node: Node) -> Option<&'a [Node]> {
        if let Some([next, ..]) = self.arguments(Global::Circuit, node) {
            return next.iter().all(|&item| self.problem.exists(item) == Node::TRUE).then_some(next);
        }
        let [&[length], next, ..] = self.arguments(Global::CircuitOfFirst, node)? else { return None };
        let (field, first) = self.position(*next.first()?).map(|first| (self.problem.field(next[0]), first))?;
        let is_whole = (field.first, field.len) == (first, next.len())
            && next.iter().zip(first..).all(|(&item, at)| self.position(item) == Some(at));
        (is_whole && field.lengths == [Some(length)]).then_some(next)
    }

    fn find_tours(&mut self) {
        for node in core::mem::take(&mut self.open) {
            let stops = self.successors(node).and_then(|next| self.distinct(next, &[Role::Free]));
            match stops.filter(|stops| stops.len() > 2) {
                Some(stops) => {
                    stops.iter().for_each(|&stop| self.roles[stop] = (Role::Successor, self.tours.len() as u32));
                    self.tours.push(stops);
                }
                None => self.open.push(node),
            }
        }
    }

    /// The variables of a list in the order in which they come to exist, if it has just those that do, and their range grows
    /// with the same givens.
    fn while_they_exist(&self, items: &[Node]) -> Option<Vec<Node>> {
        let (problem, dag) = (self.problem, &self.problem.dag);
        let exists = |node: Node| Expr::total(problem.exists(node));
        let member = |&item: &Node| {
            let (condition, value) = match (dag[item].op, &dag[item].args[..]) {
                (Op::Element, &[condition, _, value]) => (condition, value),
                _ => (Node::TRUE, item),
            };
            (dag[value].op == Op::Var && problem.are_equivalent(Expr::total(condition), exists(value))).then_some(value)
        };
        let mut members = items.iter().map(member).collect_some()?;
        members.order_by_key(|&member| problem.rank(problem.exists(member)));
        let ([min, max], last) = (problem.field(*members.last()?).ends?, exists(*members.last()?).value);
        let conditions = members.iter().map(|&member| exists(member)).collect_vec();
        (dag[min].op == Op::Const && dag.leaves(max) == dag.leaves(last) && problem.is_prefix(&conditions))
            .then_some(members)
    }

    fn find_permutations(&mut self) {
        for node in core::mem::take(&mut self.open) {
            let items = self.arguments(Global::AllDifferent, node).map_or(&[][..], |[items, ..]| items);
            let items = &self.while_they_exist(items).unwrap_or_else(|| items.to_vec());
            let values = items.iter().map(|&item| self.problem.dag[item].bounds).reduce(Interval::hull);
            match values
                .filter(|values| values.span() == items.len() as i128)
                .and_then(|_| self.distinct(items, &[Role::Free]))
            {
                Some(members) => {
                    members
                        .iter()
                        .for_each(|&member| self.roles[member] = (Role::Permuted, self.permutations.len() as u32));
                    self.permutations.push(members);
                }
                None => self.open.push(node),
            }
        }
    }

    /// The variables that moves change, with those of each tour and each permutation in a row, and then the givens.
    fn add_leaves(&mut self) -> Option<()> {
        let (problem, grouped) = (self.problem, [self.tours.concat(), self.permutations.concat()].concat());
        let hull = |members: &Vec<usize>| {
            members.iter().map(|&member| problem.dag[problem.variables[member].0].bounds).reduce(Interval::hull)
        };
        let hulls = self.permutations.iter().map(hull).collect_some()?;
        let others =
            (0..self.roles.len()).filter(|&position| matches!(self.roles[position].0, Role::Free | Role::Start));
        let variables =
            grouped.iter().copied().chain(others).map(|position| problem.variables[position].0).collect_vec();
        self.movable = Some(variables.len() as u32).filter(|&count| count > 0)?;
        for node in variables.into_iter().chain(problem.givens.iter().map(|given| given.0)) {
            let entry = &problem.dag[node];
            let bounds = match self.position(node).map(|position| self.roles[position]) {
                Some((Role::Successor, tour)) => Interval::new(0, self.tours[tour as usize].len() as i128 - 1),
                Some((Role::Permuted, permutation)) => hulls[permutation as usize],
                _ => entry.bounds,
            };
            let formula = if entry.op == Op::Var { Formula::Variable } else { Formula::Given };
            let cell = self.add(Draft::leaf(formula, entry.payload as u32, bounds))?;
            self.forms[node.index()] = Some(Source::of(cell).into());
        }
        self.lateness = self.add(Draft::leaf(Formula::Lateness, 0, Interval::new(0, 1 << 40)))?;
        grouped.into_iter().zip(0..).try_for_each(|(position, cell)| self.keep_in_domain(position, cell))
    }
}
