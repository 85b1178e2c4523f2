//! Finding values that are interchangeable: swapping two of them in a group of variables maps the model onto itself.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::{Global, Op};

use super::Lowering;
use crate::collections::{Collect, Map, PushAll, Set, Sort};
use crate::dag::{Dag, Node};
use crate::encode::Encoder;
use crate::flat::{SMALL, Symmetry};
use crate::form::Form;
use crate::sets::Sets;

/// How many operands and values may be looked at.
const BUDGET: u64 = 300_000;

/// The model as far as one group of variables matters to it.
struct Study<'a> {
    dag: &'a Dag,
    /// By node on one variable of the group that is used by a node on more, or required: its value for each of the variable's.
    tables: Map<Node, Vec<i64>>,
    /// The nodes above those, from the inside out.
    above: Vec<Node>,
    /// Each distinct expression has a number, beyond those of the nodes.
    numbers: Map<(u8, Vec<i64>), i64>,
}

impl Lowering {
    /// Only neighbouring values are tried, which finds the runs of them.
    pub(super) fn symmetry(&self) -> Option<Symmetry> {
        let (dag, problem) = (&self.problem.dag, &self.problem);
        // Search decides the orders of tasks too, and a swap would change those unseen.
        self.flat.orders.is_empty().then_some(())?;
        let (mut objective, mut offset) = (problem.objective.map(|(_, node)| node), None);
        let mut roots = problem.constraints.iter().map(|constraint| constraint.node).collect_vec();
        let greatest = self.greatest();
        let group = self.group(&roots, objective.filter(|_| greatest.is_none()))?;
        if let Some((items, constant)) = greatest {
            items.iter().all(|item| group.contains(item)).then_some(())?;
            (objective, offset) = (None, Some(constant));
        }

        let values = dag[*group.first()?].bounds;
        let mut study = Study::new(dag, &group, roots.iter().copied().chain(objective))?;
        // What is in the domains needs no symmetry, since search compares those.
        roots.retain(|root| match (study.tables.get(root), dag[*root].leaves.few()) {
            (Some(table), Some(&[leaf])) => {
                self.flat[self.leaf(leaf)].values().any(|value| table[(value - values.min) as usize] == 0)
            }
            _ => true,
        });
        let size = study.tables.len() * values.span() as usize
            + study.above.iter().map(|&node| dag[node].args.len()).sum::<usize>();
        (size as u64 * values.span() as u64 <= 4 * BUDGET).then_some(())?;
        let (model, mut runs) = (study.swapped(None, &roots, objective), vec![[values.min; 2]]);
        for (value, index) in (values.min + 1..=values.max).zip(1..) {
            match runs.last_mut() {
                Some([_, last]) if study.swapped(Some(index), &roots, objective) == model => *last = value,
                _ => runs.push([value; 2]),
            }
        }
        runs.retain(|[first, last]| first < last);
        let variables = group.iter().map(|&leaf| self.leaf(leaf)).collect();
        (!runs.is_empty()).then_some(Symmetry { variables, runs, offset })
    }

    /// If the objective is to minimise the greatest of some variables plus a number: those, and that.
    fn greatest(&self) -> Option<(Vec<Node>, i128)> {
        let (dag, node) = (&self.problem.dag, self.problem.objective?.1);
        let sign = if self.flat.objective?.is_negated { -1 } else { 1 };
        let Form { terms, constant } = Form::of(dag, &[(node, sign)], &mut 16)?;
        let &[(max, 1)] = &terms[..] else { return None };
        (dag[max].op == Op::Max && dag[max].args.iter().all(|&item| dag[item].op == Op::Var))
            .then(|| (dag[max].args.clone(), constant))
    }

    /// The most variables on one small range that are only compared with each other, or put into functions of one variable.
    fn group(&self, roots: &[Node], objective: Option<Node>) -> Option<Set<Node>> {
        let dag = &self.problem.dag;
        let is_candidate = |node: Node| {
            dag[node].op == Op::Var && (3..=SMALL).contains(&dag[node].bounds.span()) && self.is_plain(node)
        };
        self.problem.variables.iter().find(|&&(leaf, _)| is_candidate(leaf))?;
        // The first set has those that are used in another way.
        let mut sets = Sets::new(dag.len());
        for node in dag.reached(roots.iter().copied().chain(objective), |node| is_unary(dag, node)) {
            let (entry, mut leaves) =
                (&dag[node], dag[node].args.iter().copied().filter(|&arg| dag[arg].op == Op::Var));
            let compares = matches!(entry.op, Op::Eq | Op::Global(Global::AllDifferent))
                && entry.args.iter().all(|&arg| is_candidate(arg) && dag[arg].bounds == dag[entry.args[0]].bounds);
            if let (false, Some(first)) = (is_unary(dag, node), leaves.next()) {
                leaves.for_each(|leaf| sets.join(first.index(), leaf.index()));
                sets.join(first.index(), if compares { first.index() } else { 0 });
            }
        }
        let mut groups = Map::<_, Set<Node>>::new();
        for &(leaf, _) in
            self.problem.variables.iter().filter(|&&(leaf, _)| is_candidate(leaf) && sets.find(leaf.index()) != 0)
        {
            groups.entry([dag[leaf].bounds.min, dag[leaf].bounds.max]).or_default().insert(leaf);
        }
        groups.into_values().max_by_key(Set::len)
    }
}

/// Whether a node is a function of one variable that can be worked out here.
fn is_unary(dag: &Dag, node: Node) -> bool {
    matches!(dag[node].leaves.few(), Some([_])) && !dag[node].has_check
}

impl<'a> Study<'a> {
    fn new(dag: &'a Dag, group: &Set<Node>, roots: impl Iterator<Item = Node> + Clone) -> Option<Self> {
        let (mut study, mut encoder) =
            (Study { dag, tables: Map::new(), above: Vec::new(), numbers: Map::new() }, Encoder::default());
        let (mut is_affected, mut budget, direct) =
            (vec![false; dag.len()], BUDGET, Set::from_iter(roots.clone().filter(|root| group.contains(root))));
        for node in dag.reached(roots, |node| is_unary(dag, node)) {
            match dag[node].leaves.few() {
                // A variable by itself is only compared with others of the group, which no swap changes.
                _ if dag[node].op == Op::Var && !direct.contains(&node) => continue,
                Some(&[leaf]) if is_unary(dag, node) && group.contains(&leaf) => {
                    let (root, values) = (encoder.function(dag, node, &[leaf]), dag[leaf].bounds);
                    budget = budget.checked_sub(dag[node].cost.saturating_mul(values.span() as u64))?;
                    let table = (values.min..=values.max).map(|value| encoder.call(root, &[value as i64]));
                    study.tables.insert(node, table.collect_some()?);
                }
                _ if dag[node].args.iter().any(|arg| is_affected[arg.index()]) => study.above.push(node),
                _ => continue,
            }
            is_affected[node.index()] = true;
        }
        Some(study)
    }

    /// The numbers of the constraints that a swap can change, and that of the objective, after the value at `index` is swapped
    /// with the one before it.
    fn swapped(&mut self, index: Option<usize>, roots: &[Node], objective: Option<Node>) -> (Set<i64>, Option<i64>) {
        let (Study { dag, tables, above, numbers }, mut images) = (self, Map::new());
        let mut number = |op: Op, operands: Vec<i64>| {
            let next = (dag.len() + numbers.len()) as i64;
            *numbers.entry((op.code(), operands)).or_insert(next)
        };
        for (&node, table) in &*tables {
            let mut table = table.clone();
            index.into_iter().for_each(|index| table.swap(index - 1, index));
            table.push_all(dag[node].leaves.few().into_iter().flatten().map(|leaf| i64::from(leaf.0)));
            images.insert(node, number(Op::Var, table));
        }
        for &node in &*above {
            let mut operands =
                dag[node].args.iter().map(|arg| images.get(arg).copied().unwrap_or(arg.0.into())).collect_vec();
            if matches!(
                dag[node].op,
                Op::Sum | Op::Mul | Op::Min | Op::Max | Op::Eq | Op::And | Op::Or | Op::Global(Global::AllDifferent)
            ) {
                operands.order();
            }
            images.insert(node, number(dag[node].op, operands));
        }
        (
            roots.iter().filter_map(|root| images.get(root).copied()).collect(),
            objective.and_then(|node| images.get(&node).copied()),
        )
    }
}
