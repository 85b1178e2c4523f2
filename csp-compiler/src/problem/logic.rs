//! Comparisons and Boolean expressions.

use alloc::vec::Vec;

use csp_runtime::internal::Op;

use super::arithmetic::CHAIN;
use super::{Expr, Problem, values};
use crate::collections::Collect;
use crate::dag::Node;
use crate::error::Result;
use crate::interval::Interval;

impl Problem {
    /// Turns a partial 0 or 1 into a Boolean: undefined is false.
    pub fn or_false(&mut self, expr: Expr) -> Result<Expr> {
        if expr.defined == Node::TRUE {
            Ok(expr)
        } else {
            self.all(&[Expr::total(expr.defined), Expr::total(expr.value)])
        }
    }

    pub fn eq(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        let equal = self.equal(a.value, b.value)?;
        self.predicate(equal, &[a, b])
    }

    pub fn ne(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        let equal = self.equal(a.value, b.value)?;
        let differ = self.negation(equal)?;
        self.predicate(differ, &[a, b])
    }

    pub fn le(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        let at_most = self.at_most(a.value, b.value)?;
        self.predicate(at_most, &[a, b])
    }

    pub fn lt(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        let at_least = self.at_most(b.value, a.value)?;
        let less = self.negation(at_least)?;
        self.predicate(less, &[a, b])
    }

    /// `(min..=max).contains(&expr)`
    pub fn within(&mut self, expr: Expr, min: i64, max: i64) -> Result<Expr> {
        let (min, max) = (self.constant(min), self.constant(max));
        let sides = [self.le(min, expr)?, self.le(expr, max)?];
        self.all(&sides)
    }

    /// `list.contains(&item)`, where both may be tuples. It takes the item beside each element, since a listed value gets its
    /// number from what it is compared with.
    pub fn contains<'e>(&mut self, pairs: impl IntoIterator<Item = (&'e [Expr], &'e [Expr])>) -> Result<Expr> {
        let mut options = Vec::new();
        for (item, element) in pairs {
            let equal = item.iter().zip(element).map(|(&a, &b)| self.eq(a, b)).collect_ok()?;
            options.push(self.all(&equal)?);
        }
        self.any(&options)
    }

    /// [`contains`](Self::contains) for a list of plain numbers.
    pub fn is_among(&mut self, item: Expr, numbers: &[i64]) -> Result<Expr> {
        let list = numbers.iter().map(|&number| self.constant(number)).collect_vec();
        self.contains(list.chunks(1).map(|element| (core::slice::from_ref(&item), element)))
    }

    pub fn not(&mut self, condition: Expr) -> Result<Expr> {
        self.negation(condition.value).map(Expr::total)
    }

    pub fn all(&mut self, conditions: &[Expr]) -> Result<Expr> {
        self.connective(Op::And, conditions, Node::TRUE, Node::FALSE)
    }

    pub fn any(&mut self, conditions: &[Expr]) -> Result<Expr> {
        self.connective(Op::Or, conditions, Node::FALSE, Node::TRUE)
    }

    /// The constraint of a statement under `if guard`.
    pub fn implies(&mut self, guard: Expr, condition: Expr) -> Result<Expr> {
        let unless = self.not(guard)?;
        self.any(&[unless, condition])
    }

    /// A predicate in Rust. `site` tells the model's `check` which. It is false where an argument is undefined.
    pub fn check(&mut self, site: u32, arguments: &[Expr]) -> Result<Expr> {
        let args = [&[self.dag.constant(site.into())], &values(arguments)[..]].concat();
        let verdict = self.node(Op::Check, &args, Interval::BOOLEAN)?;
        self.predicate(verdict, arguments)
    }

    fn equal(&mut self, a: Node, b: Node) -> Result<Node> {
        if a == b {
            Ok(Node::TRUE)
        } else if self.dag[a].bounds.intersect(self.dag[b].bounds).is_empty() {
            Ok(Node::FALSE)
        } else {
            self.node(Op::Eq, &[a.min(b), a.max(b)], Interval::BOOLEAN)
        }
    }

    fn at_most(&mut self, a: Node, b: Node) -> Result<Node> {
        if a == b || self.dag[a].bounds.max <= self.dag[b].bounds.min {
            Ok(Node::TRUE)
        } else if self.dag[a].bounds.min > self.dag[b].bounds.max {
            Ok(Node::FALSE)
        } else {
            self.node(Op::Le, &[a, b], Interval::BOOLEAN)
        }
    }

    fn negation(&mut self, node: Node) -> Result<Node> {
        match (node, self.dag[node].op) {
            (Node::FALSE, _) => Ok(Node::TRUE),
            (Node::TRUE, _) => Ok(Node::FALSE),
            (_, Op::Not) => Ok(self.dag[node].args[0]),
            _ => self.node(Op::Not, &[node], Interval::BOOLEAN),
        }
    }

    fn connective(&mut self, op: Op, conditions: &[Expr], neutral: Node, decisive: Node) -> Result<Expr> {
        let mut args = Vec::new();
        for condition in conditions {
            let entry = &self.dag[condition.value];
            if condition.value == decisive {
                return Ok(Expr::total(decisive));
            } else if entry.op == op && entry.args.len() < CHAIN {
                args.extend_from_slice(&entry.args);
            } else if condition.value != neutral {
                args.push(condition.value);
            }
        }
        args.dedup();
        Ok(Expr::total(match args[..] {
            [] => neutral,
            [only] => only,
            _ => self.node(op, &args, Interval::BOOLEAN)?,
        }))
    }
}
