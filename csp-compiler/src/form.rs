//! Linear forms.

use alloc::vec::Vec;

use csp_runtime::internal::Op;

use crate::collections::{PushAll, Sort};
use crate::dag::{Dag, Node};
use crate::interval::Interval;

/// Things with their coefficients.
pub type Terms<T> = Vec<(T, i128)>;

/// A sum of terms and a constant. The terms are sorted and distinct, and none is zero.
#[derive(Clone, Debug)]
pub struct Form<T> {
    pub terms: Terms<T>,
    pub constant: i128,
}

/// How a form compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    AtMost,
    Equal,
    NotEqual,
}

/// A larger factor is not multiplied into a sum, so that no coefficient times a value comes near the end of `i128`.
const MAX_SCALE: i128 = 1 << 40;

impl<T: Copy + Ord> Form<T> {
    pub fn new(mut terms: Terms<T>, constant: i128) -> Self {
        if !matches!(terms[..], [] | [_]) {
            terms.order_by_key(|term| term.0);
            terms.dedup_by(|next, kept| {
                kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
                next.0 == kept.0
            });
        }
        terms.retain(|term| term.1 != 0);
        Form { terms, constant }
    }

    pub fn negated(mut self) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 = -term.1);
        Form { constant: -self.constant, ..self }
    }

    pub fn plus(self, constant: i128) -> Self {
        Form { constant: self.constant + constant, ..self }
    }

    pub fn bounds(&self, of: impl Fn(T) -> Interval) -> Interval {
        self.terms.iter().fold(Interval::point(self.constant), |sum, &(term, k)| sum + of(term) * Interval::point(k))
    }

    /// `(x, y)` if the form is `x - y + constant`.
    pub fn as_difference(&self) -> Option<(T, T)> {
        match self.terms[..] {
            [(x, 1), (y, -1)] | [(y, -1), (x, 1)] => Some((x, y)),
            _ => None,
        }
    }

    /// A form with coprime coefficients that passes `test` exactly when this one does.
    pub fn reduced(mut self, test: Test) -> Self {
        let mut divisor = 0;
        for &(_, mut coefficient) in &self.terms {
            while coefficient != 0 && divisor != 1 {
                (divisor, coefficient) = (coefficient.abs(), divisor % coefficient);
            }
        }
        if divisor <= 1 {
            return self;
        } else if test != Test::AtMost && self.constant % divisor != 0 {
            return Form { terms: Vec::new(), constant: 1 };
        }
        self.terms.iter_mut().for_each(|term| term.1 /= divisor);
        Form { constant: -(-self.constant).div_euclid(divisor), ..self }
    }
}

impl Form<Node> {
    /// Multiplies out a sum of nodes. Whatever is not linear stays a term. `None` if that takes more than `steps`.
    pub fn of(dag: &Dag, sum: &[(Node, i128)], steps: &mut u64) -> Option<Self> {
        let (mut open, mut terms, mut constant) = (sum.to_vec(), Vec::new(), 0);
        while let Some((node, scale)) = open.pop() {
            *steps = steps.checked_sub(1)?;
            let entry = &dag[node];
            match (entry.op, &entry.args[..]) {
                (Op::Const, _) => constant += scale * i128::from(entry.payload),
                (Op::Sum, args) => open.push_all(args.iter().map(|&arg| (arg, scale))),
                (Op::Neg, &[arg]) => open.push((arg, -scale)),
                (Op::Mul, &[a, b]) => {
                    let factor = dag.as_constant(a).map(|k| (b, k)).or(dag.as_constant(b).map(|k| (a, k)));
                    match factor.map(|(other, k)| (other, scale * i128::from(k))) {
                        Some((other, k))
                            if k.abs() <= MAX_SCALE || !matches!(dag[other].op, Op::Sum | Op::Neg | Op::Mul) =>
                        {
                            open.push((other, k))
                        }
                        _ => terms.push((node, scale)),
                    }
                }
                _ => terms.push((node, scale)),
            }
        }
        Some(Form::new(terms, constant))
    }

    /// The form and the test that say that a comparison has this truth. `None` for other nodes, or as for [`of`](Self::of).
    pub fn of_comparison(dag: &Dag, node: Node, truth: bool, steps: &mut u64) -> Option<(Self, Test)> {
        let (op @ (Op::Eq | Op::Le), &[a, b]) = (dag[node].op, &dag[node].args[..]) else { return None };
        let form = Form::of(dag, &[(a, 1), (b, -1)], steps)?;
        let (form, test) = match (op, truth) {
            (Op::Eq, true) => (form, Test::Equal),
            (Op::Eq, false) => (form, Test::NotEqual),
            (_, true) => (form, Test::AtMost),
            (_, false) => (form.negated().plus(1), Test::AtMost),
        };
        Some((form.reduced(test), test))
    }
}
