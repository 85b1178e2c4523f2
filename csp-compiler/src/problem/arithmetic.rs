//! Integer expressions.

use alloc::vec::Vec;

use csp_runtime::internal::Op;

use super::{Expr, Problem, values};
use crate::dag::Node;
use crate::error::{BuildError, Result};
use crate::interval::Interval;

/// A chain `a + b + c + …` is gathered into nodes of up to this many terms, so it stays shallow at a bounded cost.
pub(super) const CHAIN: usize = 64;

impl Problem {
    fn interval(&self, expr: Expr) -> Interval {
        self.dag[expr.value].bounds
    }

    fn integer(&mut self, op: Op, operands: &[Expr], bounds: Interval) -> Result<Expr> {
        let value = self.node(op, &values(operands), bounds)?;
        self.partial(value, operands)
    }

    pub fn sum(&mut self, terms: &[Expr]) -> Result<Expr> {
        let mut bounds = Interval::point(0);
        let mut args = Vec::with_capacity(terms.len());
        for term in terms {
            let entry = &self.dag[term.value];
            bounds = bounds + entry.bounds;
            if entry.op == Op::Sum && entry.args.len() < CHAIN {
                args.extend_from_slice(&entry.args);
            } else if term.value != Node::FALSE {
                args.push(term.value);
            }
        }
        let value = if let [only] = args[..] { only } else { self.node(Op::Sum, &args, bounds)? };
        self.partial(value, terms)
    }

    pub fn add(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        self.sum(&[a, b])
    }

    pub fn sub(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        let negated = match self.neg(b) {
            // Only `-i64::MIN` overflows, and the difference may fit all the same: it is `a + 1 - (b + 1)`.
            Err(BuildError::Overflow { .. }) if (self.interval(a) + -self.interval(b)).max <= Interval::I64.max => {
                let (a, b) = (self.add(a, Expr::ONE)?, self.add(b, Expr::ONE)?);
                return self.sub(a, b);
            }
            negated => negated?,
        };
        self.add(a, negated)
    }

    pub fn neg(&mut self, a: Expr) -> Result<Expr> {
        self.integer(Op::Neg, &[a], -self.interval(a))
    }

    pub fn mul(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        let (a, b) = if a.value <= b.value { (a, b) } else { (b, a) };
        if a.value == Node::TRUE {
            return self.partial(b.value, &[a, b]);
        }
        if [a, b].iter().all(|&factor| self.interval(factor) == Interval::BOOLEAN) {
            let both = self.all(&[Expr::total(a.value), Expr::total(b.value)])?;
            return self.partial(both.value, &[a, b]);
        }
        let bounds = if a.value == b.value { self.interval(a).square() } else { self.interval(a) * self.interval(b) };
        self.integer(Op::Mul, &[a, b], bounds)
    }

    pub fn pow(&mut self, base: Expr, exponent: u32) -> Result<Expr> {
        if exponent == 0 {
            return self.partial(Node::TRUE, &[base]);
        }
        let root = self.pow(base, exponent / 2)?;
        let square = self.mul(root, root)?;
        if exponent % 2 == 1 { self.mul(square, base) } else { Ok(square) }
    }

    pub fn div(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        self.division(Op::Div, a, b, self.interval(a) / self.interval(b))
    }

    pub fn rem(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        self.division(Op::Rem, a, b, self.interval(a) % self.interval(b))
    }

    fn division(&mut self, op: Op, a: Expr, b: Expr, bounds: Interval) -> Result<Expr> {
        // Bounds alone would take a step for each value to see this.
        let result = match (a.value == b.value, op) {
            (true, Op::Div) => self.partial(Node::TRUE, &[a, b])?,
            (true, _) => self.partial(Node::FALSE, &[a, b])?,
            (false, _) => self.integer(op, &[a, b], bounds)?,
        };
        let nonzero = self.ne(Expr::total(b.value), Expr::ZERO)?;
        self.provided(result, nonzero)
    }

    pub fn rem_euclid(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        let remainder = self.rem(a, b)?;
        let negative = self.lt(Expr::total(remainder.value), Expr::ZERO)?;
        if negative == Expr::FALSE {
            return Ok(remainder);
        }
        let (below, size) = (self.min(&[remainder, Expr::ZERO])?, self.abs(b)?);
        let lifted = self.add(below, size)?;
        let value = self.element(negative, &[remainder, lifted])?;
        self.dag.narrow(value.value, Interval::new(0, self.interval(b).magnitude().max(1) - 1));
        Ok(value)
    }

    pub fn div_euclid(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        let (quotient, remainder) = (self.div(a, b)?, self.rem(a, b)?);
        let (negative, positive) = (self.lt(remainder, Expr::ZERO)?, self.lt(Expr::ZERO, b)?);
        let minus_one = self.constant(-1);
        let towards_floor = self.element(positive, &[Expr::ONE, minus_one])?;
        let correction = self.mul(negative, towards_floor)?;
        self.add(quotient, correction)
    }

    pub fn abs(&mut self, a: Expr) -> Result<Expr> {
        let bounds = self.interval(a);
        if bounds.min >= 0 { Ok(a) } else { self.integer(Op::Abs, &[a], bounds.abs()) }
    }

    pub fn abs_diff(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        let (a, b) = if a.value <= b.value { (a, b) } else { (b, a) };
        let difference = self.sub(a, b)?;
        self.abs(difference)
    }

    pub fn min(&mut self, list: &[Expr]) -> Result<Expr> {
        self.extreme(Op::Min, list, i128::min)
    }

    pub fn max(&mut self, list: &[Expr]) -> Result<Expr> {
        self.extreme(Op::Max, list, i128::max)
    }

    fn extreme(&mut self, op: Op, list: &[Expr], pick: fn(i128, i128) -> i128) -> Result<Expr> {
        if let [first, rest @ ..] = list
            && rest.iter().all(|item| item.value == first.value)
        {
            return self.partial(first.value, list);
        }
        let bounds = list.iter().map(|&item| self.interval(item));
        let bounds = bounds.reduce(|a, b| Interval::new(pick(a.min, b.min), pick(a.max, b.max)));
        self.integer(op, list, bounds.ok_or(BuildError::EmptyList)?)
    }

    /// `list[index]`, undefined where the index is out of range or any element is undefined. For a list of Booleans,
    /// pass the result through [`or_false`](Self::or_false).
    pub fn element(&mut self, index: Expr, list: &[Expr]) -> Result<Expr> {
        let value = self.select(index.value, &values(list))?;
        let value = self.partial(value, list)?;
        let in_range = self.within(index, 0, list.len() as i64 - 1)?;
        self.provided(value, in_range)
    }

    /// `list[i][j]…`, where `list` is the flat form of nested arrays and each index comes with the length it runs over.
    pub fn element_nested(&mut self, indices: &[(Expr, usize)], list: &[Expr]) -> Result<Expr> {
        let (mut position, mut in_range) = (Expr::ZERO, Vec::new());
        for &(index, length) in indices {
            let (last, length) = (self.constant((length as i64 - 1).max(0)), self.constant(length as i64));
            in_range.extend([self.le(Expr::ZERO, index)?, self.lt(index, length)?]);
            let scaled = self.mul(position, length)?;
            // A wide index would overflow the position, although its large values are all undefined.
            let index = if self.interval(index).magnitude() > i32::MAX.into() {
                let capped = self.min(&[index, last])?;
                self.max(&[capped, Expr::ZERO])?
            } else {
                index
            };
            position = self.add(scaled, index)?;
        }
        let value = self.select(position.value, &values(list))?;
        let (value, in_range) = (self.partial(value, list)?, self.all(&in_range)?);
        self.provided(value, in_range)
    }

    /// `if condition { then } else { otherwise }`, of which only the branch taken need be defined.
    pub fn if_else(&mut self, condition: Expr, then: Expr, otherwise: Expr) -> Result<Expr> {
        Ok(Expr {
            value: self.select(condition.value, &[otherwise.value, then.value])?,
            defined: self.select(condition.value, &[otherwise.defined, then.defined])?,
        })
    }

    /// The same value, but undefined unless `condition` holds.
    pub fn provided(&mut self, expr: Expr, condition: Expr) -> Result<Expr> {
        Ok(Expr { defined: self.all(&[Expr::total(expr.defined), condition])?.value, ..expr })
    }

    /// The item at `index`, or at the nearer end.
    pub(crate) fn select(&mut self, index: Node, items: &[Node]) -> Result<Node> {
        let Some(last) = items.len().checked_sub(1) else { return Ok(Node::FALSE) };
        let Interval { min, max } = self.dag[index].bounds;
        let reachable = &items[min.clamp(0, last as i128) as usize..=max.clamp(0, last as i128) as usize];
        if reachable.iter().all(|&item| item == reachable[0]) {
            return Ok(reachable[0]);
        }
        let bounds =
            reachable.iter().fold(self.dag[reachable[0]].bounds, |hull, &item| hull.hull(self.dag[item].bounds));
        self.node(Op::Element, &[&[index], items].concat(), bounds)
    }
}
