//! Comparisons, `&&` and `||`, and `contains`.

use std::cmp::Ordering;

use csp_compiler::internal::{Collect, Expr as Symbolic, Optional, Problem};
use csp_parser::diagnostics::{Result, enumeration, suggestion};
use csp_parser::syntax::{Binary, Comparison, Expr, ExprKind, Source};

use super::value::{Scalar, Term, Value};
use super::{Binding, Built, Unroller};
use crate::model::ScalarType;

/// The two sides of a comparison, with their types checked.
enum Sides {
    /// Whether it holds. Constants may be wider than the problem's numbers, so the macro compares them.
    Constant(bool),
    /// A number for each scalar in them.
    Open(Vec<Symbolic>, Vec<Symbolic>),
}

impl<'a> Unroller<'a> {
    /// `||` if `decisive` is true, else `&&`. As in Rust, a constant that decides guards what follows it.
    pub(super) fn connective(
        &mut self,
        decisive: bool,
        first: &'a Expr,
        rest: &'a [(Binary, Expr)],
        source: &Source,
    ) -> Result<Scalar> {
        let mut operands = Vec::new();
        for operand in [first].into_iter().chain(rest.iter().map(|(_, operand)| operand)) {
            let operand = self.condition(operand)?;
            if matches!(operand.term, Term::Constant(value) if (value != 0) == decisive) {
                return Ok(operand);
            }
            operands.push(operand);
        }
        self.join(decisive, &operands, source)
    }

    /// Whether any of `conditions` holds if `decisive` is true, else whether all do.
    pub(super) fn join(&mut self, decisive: bool, conditions: &[Scalar], source: &Source) -> Result<Scalar> {
        let nodes = conditions.iter().map(|&condition| self.node(condition, source)).collect_ok()?;
        let node = self.build(source, |problem| if decisive { problem.any(&nodes) } else { problem.all(&nodes) })?;
        Ok(self.result(ScalarType::Bool, node, conditions.iter().all(Scalar::is_constant)))
    }

    pub(super) fn comparison(
        &mut self,
        comparison: Comparison,
        left: &'a Expr,
        right: &'a Expr,
        source: &Source,
    ) -> Result<Scalar> {
        let (a, b) = (self.evaluate(left), self.evaluate(right));
        let (a, b) = (a?, b?);
        if a.is_listed() && !b.is_listed() && !b.is_option() {
            self.require_listed(left, right, &b)?;
        } else if b.is_listed() && !a.is_listed() && !a.is_option() {
            self.require_listed(right, left, &a)?;
        }
        self.compare(comparison, (&a, &left.source), (&b, &right.source), source)
    }

    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        a: (&Value, &Source),
        b: (&Value, &Source),
        source: &Source,
    ) -> Result<Scalar> {
        match self.sides(comparison, a, b, source)? {
            Sides::Constant(holds) => Ok(Scalar::boolean(holds)),
            Sides::Open(left, right) => {
                let node = self.build(source, |problem| relate(problem, comparison, &left, &right))?;
                Ok(Scalar::open(ScalarType::Bool, node))
            }
        }
    }

    fn sides(
        &mut self,
        comparison: Comparison,
        a: (&Value, &Source),
        b: (&Value, &Source),
        source: &Source,
    ) -> Result<Sides> {
        let mut pairs = Vec::new();
        if !matches!(comparison, Comparison::Eq | Comparison::Ne) && self.is_option(a.0) && self.is_option(b.0) {
            self.pair_up_options(a, b, &mut pairs)?;
        } else {
            self.pair_up(a, b, &mut pairs)?;
        }
        let (mut order, mut is_constant) = (Some(Ordering::Equal), true);
        for (a, b) in &pairs {
            if !matches!(comparison, Comparison::Eq | Comparison::Ne) {
                self.require_order(a.ty, source)?;
            }
            is_constant &= a.is_constant() && b.is_constant();
            order = match (order, a.term, b.term) {
                (Some(order), Term::Constant(x), Term::Constant(y)) => {
                    let (x, y) = self.unify((a.ty, x), (b.ty, y));
                    Some(order.then(x.cmp(&y)))
                }
                _ => None,
            };
        }
        if is_constant {
            return Ok(Sides::Constant(order.is_some_and(|order| holds(comparison, order))));
        }
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for (x, y) in pairs {
            left.push(self.node(x, a.1)?);
            right.push(self.node(y, b.1)?);
        }
        Ok(Sides::Open(left, right))
    }

    pub(super) fn require_order(&mut self, ty: ScalarType, source: &Source) -> Result<()> {
        let ScalarType::Listed(_) = ty else { return Ok(()) };
        let (name, help) = (self.describe_type(ty), "for an order, declare the enum in the block, or use `check`");
        Err(self.report(source, format!("listed values of {name} have only `==` and `!=`; {help}")))
    }

    /// A constant that is written out next to a variable must be in its domain: otherwise it is a slip, or a second
    /// spelling of a value that is.
    pub(super) fn require_listed(&mut self, variable: &Expr, constant: &Expr, value: &Value) -> Result<()> {
        let mut root = variable;
        while let ExprKind::Index(inner, _) | ExprKind::Parenthesized(inner) | ExprKind::Unary(_, inner) = &root.kind {
            root = inner;
        }
        let ExprKind::Path(path) = &root.kind else { return Ok(()) };
        let ([name], true) = (&path[..], self.is_written_out(constant)) else { return Ok(()) };
        let Some(&Binding::Field(_, field)) = self.bound(name) else { return Ok(()) };
        let unrolled = &self.state.unrolled;
        let (Some((_, declaration)), Some(spelling)) =
            (unrolled.numbering(&unrolled.fields[field]), self.spell(value, &constant.source))
        else {
            return Ok(());
        };
        let listed = declaration.labels.iter().map(String::as_str);
        if declaration.labels.contains(&spelling.text) {
            return Ok(());
        }
        let all =
            || format!(", which lists {}; add it there, or spell it as it is listed", enumeration(listed.clone()));
        let is_quoted = spelling.text.starts_with('"');
        let help = suggestion(&spelling.text, listed.clone().filter(|_| is_quoted)).unwrap_or_else(all);
        Err(self.report(&constant.source, format!("`{}` is not in the domain of `{}`{help}", spelling.text, name.text)))
    }

    /// Whether `expr` is the same on every turn of every loop.
    fn is_written_out(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Path(path) => !matches!(&path[..], [name] if self.bound(name).is_some()),
            ExprKind::Tuple(parts) | ExprKind::Construct(_, parts) => {
                parts.iter().all(|part| self.is_written_out(part))
            }
            ExprKind::Parenthesized(inner) | ExprKind::Unary(_, inner) => self.is_written_out(inner),
            ExprKind::Integer(..) | ExprKind::Str(_) | ExprKind::Char(_) | ExprKind::Float(_) | ExprKind::Struct => {
                true
            }
            _ => false,
        }
    }

    pub(super) fn contains(
        &mut self,
        (list, list_source): (&Value, &Source),
        item: (&Value, &Source),
        source: &Source,
    ) -> Result<Scalar> {
        if let Value::Range(range) = list {
            let upper = if range.is_inclusive { Comparison::Le } else { Comparison::Lt };
            let mut sides = Vec::new();
            for (comparison, end) in [(Comparison::Ge, &range.start), (upper, &range.end)] {
                if let Some((end, end_source)) = end {
                    sides.push(self.compare(comparison, item, (end, end_source), source)?);
                }
            }
            return self.join(false, &sides, source);
        }
        let elements = self.elements(list, list_source)?;
        self.spend(elements.items.len() as u64, source)?;
        if elements.presence.is_some() {
            let mut options = Vec::new();
            for (element, condition) in elements.members() {
                let is_equal = self.compare(Comparison::Eq, item, (&element, list_source), source)?;
                options.push(Optional { condition, value: self.node(is_equal, source)? });
            }
            return Ok(Scalar::open(ScalarType::Bool, self.build(source, |problem| problem.any_of(&options))?));
        }
        let (mut open, mut is_found) = (Vec::new(), false);
        for element in &elements.items {
            match self.sides(Comparison::Eq, item, (element, list_source), source)? {
                Sides::Constant(is_equal) => is_found |= is_equal,
                Sides::Open(item, element) => open.push((item, element)),
            }
        }
        let pairs = open.iter().map(|(item, element)| (&item[..], &element[..]));
        let node = if is_found { Symbolic::TRUE } else { self.build(source, |problem| problem.contains(pairs))? };
        Ok(self.result(ScalarType::Bool, node, open.is_empty()))
    }

    /// `condition`, but false where any part of `operands` is undefined.
    pub(super) fn strict(&mut self, condition: Scalar, operands: &[&Value], source: &Source) -> Result<Scalar> {
        let mut conditions = vec![condition];
        let mut pending = operands.to_vec();
        while let Some(value) = pending.pop() {
            match value {
                Value::Scalar(Scalar { term: Term::Constant(_), .. }) => {}
                // Only what is undefined differs from itself.
                Value::Scalar(_) => {
                    conditions.push(self.compare(Comparison::Eq, (value, source), (value, source), source)?)
                }
                Value::List(parts) | Value::Tuple(parts) => {
                    self.spend(parts.items.len() as u64, source)?;
                    conditions.extend(
                        (parts.defined != Symbolic::TRUE).then(|| Scalar::open(ScalarType::Bool, parts.defined)),
                    );
                    pending.extend(&parts.items);
                }
                _ => {}
            }
        }
        self.join(false, &conditions, source)
    }
}

fn holds(comparison: Comparison, order: Ordering) -> bool {
    match comparison {
        Comparison::Eq => order.is_eq(),
        Comparison::Ne => order.is_ne(),
        Comparison::Lt => order.is_lt(),
        Comparison::Le => order.is_le(),
        Comparison::Gt => order.is_gt(),
        Comparison::Ge => order.is_ge(),
    }
}

/// Compares as Rust compares arrays. Any undefined element makes it false.
fn relate(problem: &mut Problem, comparison: Comparison, left: &[Symbolic], right: &[Symbolic]) -> Built {
    match (comparison, left, right) {
        (Comparison::Gt, ..) => relate(problem, Comparison::Lt, right, left),
        (Comparison::Ge, ..) => relate(problem, Comparison::Le, right, left),
        (Comparison::Eq, &[a], &[b]) => problem.eq(a, b),
        (Comparison::Ne, &[a], &[b]) => problem.ne(a, b),
        (Comparison::Lt, &[a], &[b]) => problem.lt(a, b),
        (Comparison::Le, &[a], &[b]) => problem.le(a, b),
        (Comparison::Lt | Comparison::Le, ..) => problem.lex(left, right, comparison == Comparison::Lt),
        (Comparison::Eq, ..) => {
            let equal = left.iter().zip(right).map(|(&a, &b)| problem.eq(a, b));
            equal.collect_ok().and_then(|equal| problem.all(&equal))
        }
        (Comparison::Ne, ..) => {
            let (equal, both) = (relate(problem, Comparison::Eq, left, right)?, [left, right].concat());
            let (differ, defined) = (problem.not(equal)?, relate(problem, Comparison::Eq, &both, &both)?);
            problem.all(&[differ, defined])
        }
    }
}
