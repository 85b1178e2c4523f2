//! Other ways to write products and quotients of wide numbers, in which bounds see more.

use alloc::vec::Vec;

use csp_runtime::internal::Op;

use super::Lowering;
use crate::collections::{Collect, Map};
use crate::dag::Node;
use crate::flat::WIDE;
use crate::form::{Form, Terms, Test};
use crate::problem::Expr;

/// Search soon tries each value of a factor with no more than this.
const NARROW_FACTOR: i128 = 256;

impl Lowering {
    fn operands(&self, node: Node, op: Op) -> Option<[Node; 2]> {
        self.problem.dag[node].args[..].try_into().ok().filter(|_| self.op(node) == op)
    }

    /// `g * x * y` as `g * (x * y)` where `g` is known on loading, and `a / x / y` as `a / (x * y)`. The search for two factors
    /// is then up to one propagator. `None` if the node is neither, or if the new form could overflow.
    pub(super) fn with_one_product(&mut self, node: Node) -> Option<Node> {
        self.is_generous.then_some(())?;
        let is_open = |node: Node| !self.is_frozen(node) && self.problem.dag[node].bounds.span() > NARROW_FACTOR;
        let orders = |[a, b]: [Node; 2]| [[a, b], [b, a]];
        let [outer, x, y] = match (self.operands(node, Op::Mul), self.operands(node, Op::Div)) {
            (Some(factors), _) => orders(factors).into_iter().find_map(|[inner, y]| {
                let mut inner = orders(self.operands(inner, Op::Mul)?).into_iter();
                inner.find(|&[g, x]| self.is_frozen(g) && is_open(x) && is_open(y)).map(|[g, x]| [g, x, y])
            })?,
            (_, divided) => {
                let [inner, y] = divided?;
                let [a, x] = self.operands(inner, Op::Div)?;
                [x, y].iter().all(|&by| is_open(by) && self.problem.dag[by].bounds.min > 0).then_some([a, x, y])?
            }
        };
        let (outer, product) = (Expr::total(outer), self.problem.mul(Expr::total(x), Expr::total(y)).ok()?);
        let whole =
            if self.op(node) == Op::Mul { self.problem.mul(outer, product) } else { self.problem.div(outer, product) };
        Some(whole.ok()?.value)
    }

    /// `a * u + b * u` as `(a + b) * u`, which shows that the sum is a multiple of `u`.
    pub(super) fn factored(&mut self, form: Form<Node>) -> Form<Node> {
        if !self.is_generous {
            return form;
        }
        let mut cofactors = Map::<Node, Vec<(usize, Node)>>::new();
        for (position, &(node, _)) in form.terms.iter().enumerate() {
            let is_wide = self.problem.dag[node].bounds.span() > WIDE && !self.is_frozen(node);
            if let Some([a, b]) = self.operands(node, Op::Mul).filter(|[a, b]| is_wide && a != b) {
                // A constant factor is left here only if it is too large to multiply into a sum.
                let factors = [(a, b), (b, a)].into_iter().filter(|&(factor, _)| self.op(factor) != Op::Const);
                factors.for_each(|(factor, other)| cofactors.entry(factor).or_default().push((position, other)));
            }
        }
        if cofactors.values().all(|uses| uses.len() < 2) {
            return form;
        }
        let mut terms = form.terms;
        for (factor, uses) in cofactors {
            let uses = uses.into_iter().filter(|&(position, _)| terms[position].1 != 0).collect_vec();
            let &[(first, _), _, ..] = &uses[..] else { continue };
            // The multiples of one sum share their product.
            let sum = Form {
                terms: uses.iter().map(|&(position, other)| (other, terms[position].1)).collect_vec(),
                constant: 0,
            };
            let sum = if terms[first].1 < 0 { sum.negated() } else { sum }.reduced(Test::Equal);
            let scale = terms[first].1 / sum.terms[0].1;
            if let Some(product) = self.times_sum(factor, sum.terms) {
                uses.iter().for_each(|&(position, _)| terms[position].1 = 0);
                terms.push((product, scale));
            }
        }
        Form::new(terms, form.constant)
    }

    /// `None` if that could overflow.
    fn times_sum(&mut self, factor: Node, terms: Terms<Node>) -> Option<Node> {
        let terms = terms.into_iter().map(|(node, coefficient)| {
            let coefficient = self.problem.constant(coefficient.try_into().ok()?);
            self.problem.mul(coefficient, Expr::total(node)).ok()
        });
        let terms = terms.collect_some()?;
        let sum = self.problem.sum(&terms).ok()?;
        Some(self.problem.mul(Expr::total(factor), sum).ok()?.value)
    }
}
