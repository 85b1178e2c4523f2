//! Cells for expressions. All that is linear, or tests one cell for one value, stays an edge and gets no cell.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::landscape::{Edge, Formula};
use csp_runtime::internal::{Op, number};

use super::Sketch;
use crate::collections::{Collect, PushAll};
use crate::dag::Node;
use crate::form::Form;
use crate::interval::Interval;

/// No total, weight or value is larger, which leaves room for a sum of products in `i128`, and for weights in `i64`.
const LARGEST: i128 = 1 << 48;
/// Keeps the recursion within a small stack.
const MAX_NESTING: u32 = 64;
/// A comparison with a cell of at most this many values is written as a test for each.
const FEW: i128 = 8;

/// The value of a cell, or whether it has the one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Source {
    pub cell: u32,
    pub key: u32,
}

impl Source {
    pub fn of(cell: u32) -> Self {
        Source { cell, key: Edge::LINEAR }
    }
}

impl From<Source> for Form<Source> {
    fn from(source: Source) -> Self {
        Form { terms: vec![(source, 1)], constant: 0 }
    }
}

/// A cell before it has its links.
pub struct Draft {
    pub formula: Formula,
    pub parameter: u32,
    /// In the order of the formula's arguments, where that matters.
    pub inputs: Form<Source>,
    pub bounds: Interval,
    pub has_variable: bool,
    /// Whether it changes with the start of a task.
    pub is_timed: bool,
    /// How many cells it takes to work it out from the leaves.
    pub size: u32,
}

impl Draft {
    /// Of a formula that adds up.
    pub fn new(formula: Formula, inputs: Form<Source>) -> Self {
        Draft {
            formula,
            parameter: 0,
            inputs,
            bounds: Interval::BOOLEAN,
            has_variable: false,
            is_timed: false,
            size: 1,
        }
    }

    pub fn leaf(formula: Formula, parameter: u32, bounds: Interval) -> Self {
        Draft {
            parameter,
            bounds,
            has_variable: formula != Formula::Given,
            ..Draft::new(formula, Form::new(Vec::new(), 0))
        }
    }

    /// Of a formula that is worked out anew, with this effort.
    pub fn function(formula: Formula, cells: &[u32], effort: u64, bounds: Interval) -> Self {
        let inputs =
            Form { terms: cells.iter().map(|&cell| (Source::of(cell), 1)).collect_vec(), constant: effort.into() };
        Draft { bounds, ..Draft::new(formula, inputs) }
    }
}

impl Sketch<'_> {
    pub(super) fn bounds(&self, form: &Form<Source>) -> Interval {
        form.bounds(|source| {
            if source.key == Edge::LINEAR { self.cells[source.cell as usize].bounds } else { Interval::BOOLEAN }
        })
    }

    pub(super) fn is_timed(&self, source: Source) -> bool {
        self.cells[source.cell as usize].is_timed
    }

    /// Works out what follows from the inputs of a draft.
    pub(super) fn complete(&mut self, mut draft: Draft) -> Option<Draft> {
        self.spend(1 + draft.inputs.terms.len())?;
        for &(source, _) in &draft.inputs.terms {
            let input = &self.cells[source.cell as usize];
            (draft.has_variable, draft.is_timed) =
                (draft.has_variable | input.has_variable, draft.is_timed | input.is_timed);
        }
        let sizes = draft.inputs.terms.iter().map(|(source, _)| self.cells[source.cell as usize].size);
        draft.size = match draft.formula {
            Formula::Element => sizes.max().unwrap_or(0).saturating_mul(2),
            Formula::Expression | Formula::Violation => u32::MAX,
            _ => sizes.fold(1, u32::saturating_add),
        };
        if draft.formula.adds_up() && draft.formula != Formula::Tally {
            let total = Some(self.bounds(&draft.inputs)).filter(|total| total.magnitude() <= LARGEST)?;
            draft.bounds = match draft.formula {
                Formula::Sum => total,
                Formula::Abs => total.abs(),
                Formula::Excess => Interval::new(total.min.max(0), total.max.max(0)),
                _ => draft.bounds,
            };
        }
        Some(draft).filter(|draft| draft.bounds.magnitude() <= LARGEST)
    }

    pub(super) fn add(&mut self, draft: Draft) -> Option<u32> {
        let mut draft = self.complete(draft)?;
        draft.is_timed |= draft.formula == Formula::Variable && self.tasks.starts_at(draft.parameter as usize);
        self.cells.push(draft);
        Some(self.cells.len() as u32 - 1)
    }

    pub(super) fn add_as_form(&mut self, draft: Draft) -> Option<Form<Source>> {
        self.add(draft).map(|cell| Source::of(cell).into())
    }

    /// The value of a sum of nodes.
    pub(super) fn form(&mut self, sum: &[(Node, i128)]) -> Option<Form<Source>> {
        let linear = Form::of(&self.problem.dag, sum, &mut self.steps)?;
        self.substitute(&linear)
    }

    pub(super) fn substitute(&mut self, linear: &Form<Node>) -> Option<Form<Source>> {
        let is_small = |number: i128| number.abs() <= LARGEST;
        let (mut terms, mut constant) = (Vec::new(), Some(linear.constant).filter(|&constant| is_small(constant))?);
        for &(node, scale) in &linear.terms {
            let part = self.term(node).filter(|_| is_small(scale))?;
            terms.push_all(part.terms.iter().map(|&(source, weight)| (source, weight * scale)));
            constant += part.constant * scale;
        }
        Some(Form::new(terms, constant))
            .filter(|form| is_small(constant) && form.terms.iter().all(|term| is_small(term.1)))
    }

    /// A cell with the value of a form.
    pub(super) fn cell(&mut self, form: Form<Source>) -> Option<u32> {
        if let (&[(Source { cell, key: Edge::LINEAR }, 1)], 0) = (&form.terms[..], form.constant) {
            return Some(cell);
        }
        let key = (form.terms.clone(), form.constant);
        if let Some(&known) = self.sums.get(&key) {
            return Some(known);
        }
        let cell = self.add(Draft::new(Formula::Sum, form))?;
        self.sums.insert(key, cell);
        Some(cell)
    }

    pub(super) fn cell_of(&mut self, node: Node) -> Option<u32> {
        let form = self.form(&[(node, 1)])?;
        self.cell(form)
    }

    fn term(&mut self, node: Node) -> Option<Form<Source>> {
        if self.forms[node.index()].is_none() && self.nesting < MAX_NESTING {
            self.nesting += 1;
            self.forms[node.index()] = Some(self.new_term(node)?);
            self.nesting -= 1;
        }
        self.forms[node.index()].clone()
    }

    fn new_term(&mut self, node: Node) -> Option<Form<Source>> {
        let entry = &self.problem.dag[node];
        let all = |scale: i128| entry.args.iter().map(|&arg| (arg, scale)).collect_vec();
        let (formula, form) = match (entry.op, &entry.args[..]) {
            // Only the expression as written calls a `check` where the user meant it to.
            _ if entry.has_check => {
                return self.expression(Formula::Expression, node).and_then(|draft| self.add_as_form(draft));
            }
            (Op::Not, &[a]) => return Some(self.form(&[(a, -1)])?.plus(1)),
            (Op::Abs, &[a]) => (Formula::Abs, self.form(&[(a, 1)])?),
            (Op::Eq, &[a, b]) => (Formula::IsZero, self.form(&[(a, 1), (b, -1)])?),
            (Op::Le, &[a, b]) => (Formula::AtMostZero, self.form(&[(a, 1), (b, -1)])?),
            (Op::And, args) => (Formula::AtMostZero, self.form(&all(-1))?.plus(args.len() as i128)),
            (Op::Or, _) => (Formula::AtMostZero, self.form(&all(-1))?.plus(1)),
            (Op::Element, [index, items @ ..]) if items.iter().all(|&item| self.problem.dag[item].op == Op::Const) => {
                let (index, dag) = (self.form(&[(*index, 1)])?, &self.problem.dag);
                return self.look_up(index, items.iter().map(|&item| dag[item].payload).collect_vec());
            }
            (op, args) => {
                let formula = match op {
                    Op::Min => Formula::Min,
                    Op::Max => Formula::Max,
                    Op::Mul => Formula::Mul,
                    Op::Div => Formula::Div,
                    Op::Rem => Formula::Rem,
                    Op::Element => Formula::Element,
                    _ => return self.expression(Formula::Expression, node).and_then(|draft| self.add_as_form(draft)),
                };
                let cells = args.iter().map(|&arg| self.cell_of(arg)).collect_some()?;
                let effort = if op == Op::Element { 8 } else { 4 * cells.len() as u64 };
                return self.add_as_form(Draft::function(formula, &cells, effort, entry.bounds));
            }
        };
        self.as_tests(formula, &form).or_else(|| self.add_as_form(Draft::new(formula, form)))
    }

    /// A comparison of one cell with a number, as tests for single values.
    fn as_tests(&self, formula: Formula, form: &Form<Source>) -> Option<Form<Source>> {
        let &[(Source { cell, key: Edge::LINEAR }, weight)] = &form.terms[..] else { return None };
        let test = |value: i128| Some(Source { cell, key: Edge::key(i64::try_from(value).ok()?)? });
        let input = &self.cells[cell as usize];
        match formula {
            Formula::IsZero if form.constant % weight == 0 => test(-form.constant / weight).map(Form::from),
            Formula::AtMostZero if input.bounds.span() <= FEW => {
                let (holds, fails): (Vec<_>, Vec<_>) =
                    (input.bounds.min..=input.bounds.max).partition(|value| weight * value + form.constant <= 0);
                let (values, sign) = if holds.len() <= fails.len() { (holds, 1) } else { (fails, -1) };
                let terms = values.into_iter().map(|value| Some((test(value)?, sign))).collect_some()?;
                Some(Form::new(terms, (sign < 0).into()))
            }
            _ => None,
        }
    }

    pub(super) fn look_up(&mut self, index: Form<Source>, items: Vec<i64>) -> Option<Form<Source>> {
        self.spend(items.len())?;
        let bounds = items.iter().map(|&item| Interval::point(item.into())).reduce(Interval::hull)?;
        let parameter = self.numbers.len() as u32;
        self.numbers.push_all([items.len() as i64].into_iter().chain(items));
        self.add_as_form(Draft { parameter, bounds, ..Draft::new(Formula::Lookup, index) })
    }

    /// A cell that evaluates a node as it is written.
    pub(super) fn expression(&mut self, formula: Formula, node: Node) -> Option<Draft> {
        let dag = &self.problem.dag;
        let leaves = dag.leaves(node).into_iter().filter(|&leaf| dag[leaf].op == Op::Var).collect_vec();
        let cells = leaves.iter().map(|&leaf| self.cell_of(leaf)).collect_some()?;
        let root = self.expressions.encode(dag, node, &mut |encoder, leaf| match leaves.binary_search(&leaf) {
            Ok(place) => encoder.push(Op::Var, cells[place] as usize, &[]),
            Err(_) => encoder.push(Op::Given, dag[leaf].payload as usize, &[]),
        });
        // A global constraint may compare each of its variables with each of its arguments.
        let rounds = if matches!(dag[node].op, Op::Global(_)) { cells.len() as u64 } else { 1 };
        let effort = (4 * dag[node].cost).max(rounds * dag[node].args.len() as u64);
        Some(Draft { parameter: number(root) as u32, ..Draft::function(formula, &cells, effort, dag[node].bounds) })
    }
}
