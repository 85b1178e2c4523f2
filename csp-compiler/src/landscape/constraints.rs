//! Cells that say how far each constraint is from holding.

use alloc::vec::Vec;

use csp_runtime::internal::landscape::{Cell, Edge, Formula};
use csp_runtime::internal::{Global, Op};

use super::Sketch;
use super::cells::{Draft, Source};
use crate::collections::Collect;
use crate::dag::Node;
use crate::form::{Form, Test};
use crate::interval::Interval;

impl Sketch<'_> {
    /// Asks a Boolean node to have this truth.
    pub(super) fn constrain(&mut self, node: Node, truth: bool) -> Option<()> {
        let entry = &self.problem.dag[node];
        let sign = if truth { 1 } else { -1 };
        match (entry.op, truth) {
            _ if entry.has_check => {}
            (Op::Not, _) => return self.constrain(entry.args[0], !truth),
            (Op::And, true) | (Op::Or, false) => {
                return entry.args.iter().try_for_each(|&arg| self.constrain(arg, truth));
            }
            (Op::Or, true) if self.constrain_under_givens(node).is_some() => return Some(()),
            (Op::And, false) | (Op::Or, true) => {
                let literals = self.form(&entry.args.iter().map(|&arg| (arg, -sign)).collect_vec())?;
                return self
                    .penalize(Formula::Excess, literals.plus(if truth { 1 } else { 1 - entry.args.len() as i128 }));
            }
            (Op::Eq | Op::Le, _) => {
                let (form, test) = Form::of_comparison(&self.problem.dag, node, truth, &mut self.steps)?;
                let formula = match test {
                    Test::AtMost => Formula::Excess,
                    Test::Equal => Formula::Abs,
                    Test::NotEqual => Formula::IsZero,
                };
                let form = self.substitute(&form)?;
                let is_mendable =
                    test == Test::Equal && (self.is_count(&form) || matches!(entry.leaves.few(), Some([_, _])));
                return self.require(Draft {
                    parameter: if is_mendable { Cell::MENDABLE } else { 0 },
                    ..Draft::new(formula, form)
                });
            }
            (Op::Global(Global::AllDifferent), true) => return self.all_different(&entry.args),
            (Op::Global(_), true) => {
                return self.expression(Formula::Violation, node).and_then(|draft| self.require(draft));
            }
            _ => {}
        }
        let form = self.form(&[(node, -sign)])?;
        self.penalize(Formula::Excess, form.plus(truth.into()))
    }

    /// The one way of a disjunction that search decides, and the others.
    pub(super) fn under_givens(&self, node: Node) -> Option<(Node, Vec<Node>)> {
        let dag = &self.problem.dag;
        (self.problem.is_varying && dag[node].op == Op::Or).then_some(())?;
        let (open, excuses): (Vec<_>, _) = dag[node].args.iter().partition(|&&way| dag[way].has_variable);
        <[Node; 1]>::try_from(open).ok().map(|[body]| (body, excuses))
    }

    /// Keeps the measure of how far a comparison is from holding, where givens may excuse it.
    fn constrain_under_givens(&mut self, node: Node) -> Option<()> {
        let (body, excuses) = self.under_givens(node)?;
        let distance = match self.inequality(body) {
            Some(form) => self.substitute(&form)?,
            None => {
                let (form, _) = Form::of_comparison(&self.problem.dag, body, true, &mut self.steps)?;
                let form = self.substitute(&form)?;
                self.add_as_form(Draft::new(Formula::Abs, form))?
            }
        };
        let most = self.bounds(&distance).max.max(0);
        let excused = self.form(&excuses.into_iter().map(|excuse| (excuse, -most)).collect_vec())?;
        self.penalize(
            Formula::Excess,
            Form::new([distance.terms, excused.terms].concat(), distance.constant + excused.constant),
        )
    }

    pub(super) fn penalize(&mut self, formula: Formula, form: Form<Source>) -> Option<()> {
        self.require(Draft::new(formula, form))
    }

    /// Whether a form counts the variables that have some value.
    fn is_count(&self, form: &Form<Source>) -> bool {
        let is_counted = |&(Source { cell, key }, weight): &(Source, i128)| {
            let input = &self.cells[cell as usize];
            weight.abs() == 1 && input.formula == Formula::Variable && (key != Edge::LINEAR || input.bounds.span() == 2)
        };
        form.terms.len() > 1 && form.terms.iter().all(is_counted)
    }

    fn require(&mut self, draft: Draft) -> Option<()> {
        self.complete(draft).map(|draft| self.constraints.push(draft))
    }

    /// Asks a cell that stands for a declared variable to keep to its domain.
    pub(super) fn keep_in_domain(&mut self, position: usize, cell: u32) -> Option<()> {
        self.require(Draft {
            parameter: position as u32,
            ..Draft::function(Formula::Outside, &[cell], 16, Interval::BOOLEAN)
        })
    }

    /// A tally for each value, or where those are too many, a constraint for each pair.
    fn all_different(&mut self, items: &[Node]) -> Option<()> {
        let cells = items.iter().map(|&item| self.cell_of(item)).collect_some()?;
        let values = cells.iter().map(|&cell| self.cells[cell as usize].bounds).reduce(Interval::hull)?;
        if values.span() > 16 * cells.len() as i128 {
            let mut pairs =
                cells.iter().enumerate().flat_map(|(i, &a)| cells[..i].iter().map(move |&b| [(a, 1), (b, -1)]));
            return pairs.try_for_each(|pair| {
                self.penalize(Formula::IsZero, Form::new(pair.map(|(cell, sign)| (Source::of(cell), sign)).into(), 0))
            });
        }
        // The first tally has the inputs of all.
        let mut terms = cells.iter().map(|&cell| (Source { cell, key: Edge::TALLIED }, values.min)).collect_vec();
        (0..values.span() as u32).try_for_each(|parameter| {
            self.require(Draft {
                parameter,
                ..Draft::new(Formula::Tally, Form { terms: core::mem::take(&mut terms), constant: -1 })
            })
        })
    }
}
