//! Sums and comparisons.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use csp_runtime::internal::Op;
use csp_runtime::internal::data::{Divisible, LinearEq, LinearLe, Precedence};

use super::Lowering;
use super::all_different::View;
use super::atoms::{Atom, Literal};
use super::logic::Logic;
use crate::collections::{Collect, Sort};
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{Edge, Role, VarId};
use crate::form::{Form, Test};
use crate::interval::Interval;
use crate::problem::Expr;

impl Lowering {
    pub(super) fn linearize(&mut self, sum: &[(Node, i128)]) -> Result<Form<Node>> {
        Form::of(&self.problem.dag, sum, &mut self.allowance).ok_or_else(|| self.too_large())
    }

    /// The reverse. `None` if it may overflow.
    pub(super) fn expression(&mut self, form: &Form<Node>) -> Option<Expr> {
        let terms = form.terms.iter().copied().chain((form.constant != 0).then_some((Node::TRUE, form.constant)));
        let products = terms.map(|(node, coefficient)| {
            let coefficient = self.problem.constant(coefficient.try_into().ok()?);
            self.problem.mul(coefficient, Expr::total(node)).ok()
        });
        let products = products.collect_some()?;
        self.problem.sum(&products).ok()
    }

    /// The form and test of a node that is a comparison.
    pub(super) fn comparison(&mut self, node: Node, truth: bool) -> Result<Option<(Form<Node>, Test)>> {
        if !matches!(self.op(node), Op::Eq | Op::Le) {
            return Ok(None);
        }
        Form::of_comparison(&self.problem.dag, node, truth, &mut self.allowance)
            .ok_or_else(|| self.too_large())
            .map(Some)
    }

    /// Gives each term a variable. Comparisons that are counted share one, and fixed variables join the constant.
    pub(super) fn over_variables(&mut self, form: Form<Node>) -> Result<Form<VarId>> {
        self.over_variables_with(form, None)
    }

    /// `total` is the variable to count into, if the form is nothing but a count.
    pub(super) fn over_variables_with(&mut self, form: Form<Node>, total: Option<VarId>) -> Result<Form<VarId>> {
        let mut form = self.factored(form);
        if self.problem.is_varying {
            form = self.with_one_derived_term(form);
        }
        let weighted = self.weighted_sum(&mut form.terms)?;
        let is_test = |lowering: &Self, node| {
            matches!(lowering.op(node), Op::Eq | Op::Le | Op::Not | Op::Or | Op::And) && !lowering.is_derived(node)
        };
        let counts = form.terms.iter().filter(|term| is_test(self, term.0)).count() > 1;
        let (mut terms, mut counted, mut constant) =
            (Vec::from_iter(weighted.map(|total| (total, 1))), Vec::new(), form.constant);
        for (node, coefficient) in form.terms {
            if counts && is_test(self, node) {
                // A negative weight is a positive one on the negation.
                constant += coefficient.min(0);
                match self.literal(node, coefficient > 0)? {
                    Literal::Always(holds) => constant += coefficient.abs() * i128::from(holds),
                    Literal::Atom(atom) => counted.push((atom, coefficient.abs())),
                }
            } else {
                terms.push((self.variable(node)?, coefficient));
            }
        }
        if !counted.is_empty() {
            let range = Interval::new(0, counted.iter().map(|term| term.1).sum());
            let total =
                total.filter(|_| terms.is_empty() && constant == 0).unwrap_or_else(|| self.fresh(Role::Helper, range));
            let (atoms, weights) = counted.into_iter().unzip();
            self.defer(Logic::Count { total, weights }, atoms)?;
            terms.push((total, 1));
        }
        terms.retain(|&(var, coefficient)| {
            let bounds = self.bounds(var);
            constant += if bounds.is_point() { coefficient * bounds.min } else { 0 };
            !bounds.is_point()
        });
        Ok(Form::new(terms, constant))
    }

    /// A variable with the value of a form.
    pub(super) fn sum(&mut self, form: Form<VarId>) -> Result<VarId> {
        match (&form.terms[..], form.constant) {
            ([], constant) => return Ok(self.constant(constant)),
            (&[(var, 1)], 0) => return Ok(var),
            _ => {}
        }
        let key = (form.terms.clone(), form.constant);
        if let Some(&known) = self.sums.get(&key) {
            return Ok(known);
        }
        let sum = self.fresh(Role::Helper, form.bounds(|var| self.bounds(var)));
        self.sums.insert(key, sum);
        self.equate(form, sum).map(|()| sum)
    }

    /// Requires a form to equal a variable.
    pub(super) fn equate(&mut self, mut form: Form<VarId>, var: VarId) -> Result<()> {
        form.terms.push((var, -1));
        self.post_linear(Form::new(form.terms, form.constant), Test::Equal, Node::TRUE)
    }

    /// A node as a variable plus a constant.
    pub(super) fn view(&mut self, node: Node) -> Result<View> {
        let form = self.linearize(&[(node, 1)])?;
        let form = self.over_variables(form)?;
        let offset = form.constant;
        Ok(View { var: self.sum(form.plus(-offset))?, offset })
    }

    pub(super) fn post_linear(&mut self, form: Form<VarId>, test: Test, guard: Node) -> Result<()> {
        let form = form.reduced(test);
        let is_open = self.decided(&form, test).is_none();
        if let (Some((x, y)), Test::NotEqual) = (form.as_difference(), test)
            && is_open
            && guard != Node::TRUE
            && self.is_derived(guard)
            && self.post_optional_edge(Edge { x, y, offset: -form.constant }, guard)?
        {
            return Ok(());
        }
        match (form.as_difference(), test) {
            (Some((x, y)), Test::NotEqual) if is_open && guard == Node::TRUE => {
                self.edges.push(Edge { x, y, offset: -form.constant });
                self.spend(1)
            }
            (Some((x, y)), Test::AtMost) if is_open => self.emit_if(guard, Precedence { x, y, c: -form.constant }),
            (None, Test::Equal | Test::NotEqual)
                if is_open && form.terms.len() == 2 && form.terms.iter().all(|term| self.fits_word(term.0)) =>
            {
                let [(x, a), (y, b)] = [form.terms[0], form.terms[1]];
                self.relate(x, y, guard, |u, v| (a * u + b * v + form.constant == 0) == (test == Test::Equal))
            }
            (None, Test::AtMost) if is_open && form.terms.len() > 1 => {
                let (vars, coefficients) = unzip(&form);
                self.emit_if(guard, LinearLe { vars, limit: -form.constant, coefficients })
            }
            (None, Test::Equal) if is_open && form.terms.len() > 1 => {
                self.post_divisible(&form, guard)?;
                let (vars, coefficients) = unzip(&form);
                self.emit_if(guard, LinearEq { vars, total: -form.constant, coefficients })
            }
            _ => {
                let literal = self.linear_literal(form, test)?;
                self.clause(vec![literal], guard)
            }
        }
    }

    /// Watches the common factors of an equation with several wide terms. The widest go first.
    fn post_divisible(&mut self, form: &Form<VarId>, guard: Node) -> Result<()> {
        let coarse = form.terms.iter().filter(|&&(var, coefficient)| coefficient.abs() > 1 && !self.fits_word(var));
        if coarse.count() < 2 || form.terms.len() == 2 {
            return Ok(());
        }
        let mut form = form.clone();
        form.terms.order_by_key(|&(var, coefficient)| Reverse(self.bounds(var).span() * coefficient.abs()));
        let (vars, coefficients) = unzip(&form);
        self.emit_if(guard, Divisible { vars, total: -form.constant, coefficients })
    }

    /// The outcome of a test, if the bounds settle it.
    pub(super) fn decided(&self, form: &Form<VarId>, test: Test) -> Option<bool> {
        let bounds = form.bounds(|var| self.bounds(var));
        match test {
            Test::AtMost => (bounds.max <= 0 || bounds.min > 0).then_some(bounds.max <= 0),
            _ => (bounds.is_point() || !bounds.contains(0)).then_some(bounds.contains(0) == (test == Test::Equal)),
        }
    }

    /// Turns `x + g - y`, where `g` is given, into a difference of two variables. Such a sum is mostly the end of a task or
    /// the edge of a rectangle, which many comparisons share.
    fn with_givens_joined(&mut self, form: &Form<VarId>) -> Result<Form<VarId>> {
        let (mut joined, open): (Vec<_>, Vec<_>) = form.terms.iter().partition(|term| self.flat[term.0].is_frozen());
        let (Some((x, y)), Some(&(_, sign))) = (Form::new(open, 0).as_difference(), joined.first()) else {
            return Ok(form.clone());
        };
        let (near, far, sign) = if sign > 0 { (x, y, 1) } else { (y, x, -1) };
        joined.iter_mut().for_each(|term| term.1 *= sign);
        joined.push((near, 1));
        Ok(Form::new(vec![(self.sum(Form::new(joined, 0))?, sign), (far, -sign)], form.constant))
    }

    pub(super) fn linear_literal(&mut self, form: Form<VarId>, test: Test) -> Result<Literal> {
        let form = form.reduced(test);
        if let Some(outcome) = self.decided(&form, test) {
            return Ok(Literal::Always(outcome));
        }
        let (form, constant) = (self.with_givens_joined(&form)?, form.constant);
        if let Some((x, y)) = form.as_difference() {
            return Ok(Literal::Atom(Atom::binary(x, y, -constant, test)));
        }
        // A form and its negation share a helper.
        let (is_negated, form) = (form.terms[0].1 < 0, form.plus(-constant));
        let var = self.sum(if is_negated { form.negated() } else { form })?;
        Ok(match (test, is_negated) {
            (Test::AtMost, false) => self.at_most(var, -constant),
            (Test::AtMost, true) => !self.at_most(var, constant - 1),
            (Test::Equal, _) => self.is(var, if is_negated { constant } else { -constant }),
            (Test::NotEqual, _) => !self.is(var, if is_negated { constant } else { -constant }),
        })
    }
}

fn unzip(form: &Form<VarId>) -> (Vec<VarId>, Vec<i128>) {
    form.terms.iter().copied().unzip()
}
