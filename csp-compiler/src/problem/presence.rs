//! The conditions under which elements are there. Most compare a length with a position, and so follow from each other.

use alloc::vec::Vec;

use csp_runtime::internal::Op;

use super::{Expr, Problem};
use crate::collections::{Collect, Sort};
use crate::dag::Node;
use crate::error::Result;
use crate::form::Form;
use crate::interval::Interval;

/// Comparing each condition of a longer conjunction with each other would take too long.
const FEW: usize = 16;
/// A larger expression is not looked into for what it is worth without its elements.
const SMALL_EXPRESSION: u64 = 256;

/// `sign * base > limit`
#[derive(Clone, Copy)]
struct Threshold {
    base: Node,
    sign: i128,
    limit: i128,
}

impl Problem {
    /// Whether its value can be worked out on loading.
    pub fn is_settled(&self, expr: Expr) -> bool {
        [expr.value, expr.defined]
            .iter()
            .map(|&node| &self.dag[node])
            .all(|entry| !(entry.has_variable || entry.has_check || entry.has_global))
    }

    /// Whether it mentions one of the givens of a declaration.
    pub fn depends_on(&self, expr: Expr, declaration: usize) -> bool {
        let own = |leaf: &Node| core::ptr::eq(self.field(*leaf), &self.fields[declaration]);
        self.dag.leaves(expr.value).iter().any(own)
    }

    /// The greatest value of `a - b`, in which what they share cancels.
    pub fn greatest_difference(&self, a: Expr, b: Expr) -> i128 {
        let form = Form::of(&self.dag, &[(a.value, 1), (b.value, -1)], &mut 1024);
        let loose = (self.dag[a.value].bounds + -self.dag[b.value].bounds).max;
        form.map_or(loose, |form| form.bounds(|node| self.dag[node].bounds).max.min(loose))
    }

    /// `position < length`, in a form that is the same however the length is written. Where that is undefined is ignored.
    pub fn exceeds(&mut self, length: Expr, position: i128) -> Result<Expr> {
        self.is_varying |= self.is_settled(length) && self.dag.as_constant(length.value).is_none();
        let Threshold { base, sign, limit } = self.peeled(Threshold { base: length.value, sign: 1, limit: position });
        let entry = &self.dag[base];
        let bounds = if sign > 0 { entry.bounds } else { -entry.bounds };
        if bounds.min > limit || bounds.max <= limit {
            return Ok(if bounds.min > limit { Expr::TRUE } else { Expr::FALSE });
        }
        match (entry.op, &entry.args[..], sign) {
            (Op::Min, &[a, b], 1) => {
                let (a, b) = (self.exceeds(Expr::total(a), limit)?, self.exceeds(Expr::total(b), limit)?);
                self.both(a, b)
            }
            (Op::Max, &[a, b], 1) if self.dag[b].bounds.max <= limit => self.exceeds(Expr::total(a), limit),
            _ => {
                let (base, limit) = (Expr::total(base), self.constant((sign * limit) as i64));
                if sign > 0 { self.lt(limit, base) } else { self.lt(base, limit) }
            }
        }
    }

    /// `start <= position && position < end`, like [`exceeds`](Self::exceeds).
    pub fn between(&mut self, start: Expr, end: Expr, position: i128) -> Result<Expr> {
        let (is_early, is_within) = (self.exceeds(start, position)?, self.exceeds(end, position)?);
        let has_begun = self.not(is_early)?;
        self.both(has_begun, is_within)
    }

    /// `a && b`, without the conditions that follow from others.
    pub fn both(&mut self, a: Expr, b: Expr) -> Result<Expr> {
        if a == Expr::TRUE || b == Expr::TRUE || !self.is_varying {
            return self.all(&[a, b]);
        }
        let b = self.assuming(a, b)?;
        let a = self.assuming(b, a)?;
        self.all(&[a, b])
    }

    /// What is left of a condition where another is known to hold.
    pub fn assuming(&mut self, known: Expr, condition: Expr) -> Result<Expr> {
        let parts = self.conjuncts(&condition.value).iter().filter(|&&part| !self.entails(known.value, part));
        self.all(&parts.map(|&part| Expr::total(part)).collect_vec())
    }

    /// Whether two conditions plainly say the same.
    pub fn are_equivalent(&self, a: Expr, b: Expr) -> bool {
        self.entails(a.value, b.value) && self.entails(b.value, a.value)
    }

    /// Whether the elements with these conditions can be missing only at the end.
    pub fn is_prefix(&self, conditions: &[Expr]) -> bool {
        conditions.windows(2).all(|pair| self.entails(pair[1].value, pair[0].value))
    }

    /// How many of the conditions hold. Where they test one length for each position in turn, that is the length.
    pub fn count_present(&mut self, conditions: &[Expr]) -> Result<Expr> {
        let open = conditions.iter().filter(|&&condition| self.as_constant(condition).is_none());
        let mut tests = open.map(|condition| self.threshold(condition.value)).collect_some().unwrap_or_default();
        tests.order_by_key(|test| test.limit);
        let follows = |pair: &[Threshold]| {
            (pair[0].base, pair[0].sign, pair[0].limit + 1) == (pair[1].base, pair[1].sign, pair[1].limit)
        };
        let certain = conditions.iter().filter(|&&condition| condition == Expr::TRUE).count() as i64;
        let first = tests
            .first()
            .filter(|first| tests.windows(2).all(follows) && self.dag[first.base].bounds.magnitude() < 1 << 62);
        let Some(&Threshold { base, sign, limit }) = first else { return self.sum(conditions) };

        let (signed, offset) = (
            if sign > 0 { Expr::total(base) } else { self.neg(Expr::total(base))? },
            self.constant(certain - limit as i64),
        );
        let (mut count, most) = (self.add(signed, offset)?, certain + tests.len() as i64);
        if self.bounds(count).0 < certain {
            let least = self.constant(certain);
            count = self.max(&[count, least])?;
        }
        if self.bounds(count).1 > most {
            let most = self.constant(most);
            count = self.min(&[count, most])?;
        }
        Ok(count)
    }

    /// A constraint under a guard. What givens decide stays apart, and is left out where the fillers satisfy it anyway.
    pub fn guarded(&mut self, guard: Expr, condition: Expr) -> Result<Expr> {
        if !self.is_varying {
            return self.implies(guard, condition);
        }
        let [settled, open] = self.split(guard)?;
        let condition = self.implies(open, condition)?;
        let (free, bound): (Vec<_>, Vec<_>) =
            self.conjuncts(&condition.value).iter().map(|&part| Expr::total(part)).partition(|part| {
                // The lists of `!=` pass over absent variables, but only a guard shows that they may.
                let entry = &self.dag[part.value];
                !(entry.op == Op::Not && self.dag[entry.args[0]].op == Op::Eq) && self.unless(settled, *part) == Some(1)
            });
        let bound = self.all(&bound)?;
        let bound = self.implies(settled, bound)?;
        self.all(&[free, alloc::vec![bound]].concat())
    }

    /// A conjunction as the part that is settled on loading, and the rest.
    pub fn split(&mut self, condition: Expr) -> Result<[Expr; 2]> {
        let parts = self.conjuncts(&condition.value).iter().map(|&part| Expr::total(part));
        let (settled, open): (Vec<_>, Vec<_>) = parts.partition(|&part| self.is_settled(part));
        Ok([self.all(&settled)?, self.all(&open)?])
    }

    pub(super) fn conjuncts<'n>(&'n self, node: &'n Node) -> &'n [Node] {
        if self.dag[*node].op == Op::And { &self.dag[*node].args } else { core::slice::from_ref(node) }
    }

    /// Whether `b` plainly holds wherever `a` does.
    pub(crate) fn entails(&self, a: Node, b: Node) -> bool {
        if a == b || a == Node::FALSE || b == Node::TRUE {
            return true;
        }
        let (known, wanted) = (self.conjuncts(&a), self.conjuncts(&b));
        let is_stronger = |a: Node, b: Node| {
            a == b
                || self
                    .threshold(a)
                    .zip(self.threshold(b))
                    .is_some_and(|(a, b)| (a.base, a.sign) == (b.base, b.sign) && a.limit >= b.limit)
        };
        known.len().max(wanted.len()) <= FEW && wanted.iter().all(|&b| known.iter().any(|&a| is_stronger(a, b)))
    }

    /// Whether a condition is plainly false wherever all of `known` hold.
    pub(crate) fn rule_out(&self, known: &[Node], condition: Node) -> bool {
        let entry = &self.dag[condition];
        if entry.op == Op::Not {
            return self.conjuncts(&entry.args[0]).iter().all(|&part| known.iter().any(|&own| self.entails(own, part)));
        }
        let mut tests = known.iter().flat_map(|own| self.conjuncts(own)).filter_map(|&part| self.threshold(part));
        self.threshold(condition)
            .is_some_and(|b| tests.any(|a| (a.base, a.sign) == (b.base, -b.sign) && a.limit + b.limit >= -1))
    }

    /// How late a condition comes to hold as lengths grow; zero if no length decides it.
    pub(crate) fn rank(&self, condition: Node) -> u64 {
        let tests = self.conjuncts(&condition).iter().filter_map(|&part| self.threshold(part));
        let shares = tests.filter(|test| test.sign > 0).map(|Threshold { base, limit, .. }| {
            let most = self.dag[base].bounds.max.max(1);
            1 + (limit.clamp(0, most) << 40) / most
        });
        shares.max().unwrap_or(0) as u64
    }

    /// The one value that an expression has wherever a condition is false, if the fillers show one.
    pub(super) fn unless(&self, condition: Expr, expr: Expr) -> Option<i64> {
        (self.dag[expr.value].cost <= SMALL_EXPRESSION && condition != Expr::TRUE).then_some(())?;
        let cases = self.conjuncts(&condition.value).iter().map(|&failed| self.bounds_unless(failed, expr.value));
        cases.reduce(Interval::hull).filter(|bounds| bounds.is_point()).map(|bounds| bounds.min as i64)
    }

    fn bounds_unless(&self, failed: Node, node: Node) -> Interval {
        let entry = &self.dag[node];
        let of = |&arg: &Node| self.bounds_unless(failed, arg);
        let (args, not) = (entry.args.iter().map(of), |truth: Interval| Interval::point(1) + -truth);
        let pick = |pick: fn(i128, i128) -> i128| {
            args.clone().reduce(|a, b| Interval::new(pick(a.min, b.min), pick(a.max, b.max)))
        };
        let bounds = match (entry.op, &entry.args[..]) {
            (Op::Var | Op::Given, _)
                if self.existence.get(&node).is_some_and(|&exists| self.entails(exists, failed)) =>
            {
                Some(Interval::point(self.field(node).filler().into()))
            }
            _ if entry.bounds == Interval::BOOLEAN && self.entails(node, failed) => Some(Interval::point(0)),
            (Op::Sum, _) => args.clone().reduce(|a, b| a + b),
            (Op::Mul, [a, b]) => Some(of(a) * of(b)),
            (Op::Neg, [a]) => Some(-of(a)),
            (Op::Abs, [a]) => Some(of(a).abs()),
            (Op::Not, [a]) => Some(not(of(a))),
            (Op::Min | Op::And, _) => pick(i128::min),
            (Op::Max | Op::Or, _) => pick(i128::max),
            (Op::Le, [a, b]) => {
                Some(of(a) + -of(b)).map(|gap| Interval::new((gap.max <= 0).into(), (gap.min <= 0).into()))
            }
            (Op::Eq, [a, b]) => Some(of(a) + -of(b))
                .map(|gap| Interval::new((gap == Interval::point(0)).into(), gap.contains(0).into())),
            (Op::Element, [index, items @ ..]) => Some(of(index))
                .filter(|index| index.is_point())
                .map(|index| of(&items[index.min.clamp(0, items.len() as i128 - 1) as usize])),
            _ => None,
        };
        bounds.unwrap_or(entry.bounds)
    }

    fn threshold(&self, node: Node) -> Option<Threshold> {
        let is_negated = self.dag[node].op == Op::Not;
        let entry = &self.dag[if is_negated { self.dag[node].args[0] } else { node }];
        let (Op::Le, &[a, b]) = (entry.op, &entry.args[..]) else { return None };
        let (base, sign, limit) = match (self.dag.as_constant(a), self.dag.as_constant(b)) {
            (Some(least), _) => (b, 1, i128::from(least) - 1),
            (_, most) => (a, -1, -i128::from(most?) - 1),
        };
        Some(self.peeled(if is_negated {
            Threshold { base, sign: -sign, limit: -limit - 1 }
        } else {
            Threshold { base, sign, limit }
        }))
    }

    /// Moves signs and constants from the base to the other side.
    fn peeled(&self, mut test: Threshold) -> Threshold {
        loop {
            let entry = &self.dag[test.base];
            let mut open = entry.args.iter().filter(|&&arg| self.dag[arg].op != Op::Const);
            test = match (entry.op, open.next(), open.next()) {
                (Op::Neg, Some(&base), _) => Threshold { base, sign: -test.sign, ..test },
                (Op::Sum, Some(&base), None) => {
                    let constant: i128 =
                        entry.args.iter().filter_map(|&arg| self.dag.as_constant(arg)).map(i128::from).sum();
                    Threshold { base, limit: test.limit - test.sign * constant, ..test }
                }
                _ => return test,
            };
        }
    }
}
