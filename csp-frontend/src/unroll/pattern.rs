//! Patterns: which values fit them, and what they bind.

use csp_compiler::internal::{Collect, Expr as Symbolic};
use csp_parser::diagnostics::{Reported, Result, counted};
use csp_parser::syntax::{Comparison, Expr, ExprKind, Name, Pattern, PatternKind, Source};

use super::value::{Scalar, Value};
use super::{Binding, Unroller};

/// One way in which a value can fit a pattern. There are several only where alternatives bind names.
#[derive(Clone)]
pub struct Way<'a> {
    pub condition: Scalar,
    pub bindings: Vec<(&'a Name, Value)>,
}

impl Way<'_> {
    pub fn when(condition: Scalar) -> Self {
        Way { condition, bindings: Vec::new() }
    }
}

impl<'a> Unroller<'a> {
    /// Binds the names of a pattern whose value has an error.
    pub(super) fn poison(&mut self, pattern: &Pattern) {
        pattern.bindings().into_iter().for_each(|name| self.frame.scope.bind(name, Binding::Failed(Reported)));
    }

    /// Binds the names of a pattern that every value fits.
    pub(super) fn destructure(&mut self, pattern: &'a Pattern, value: Value) -> Result<()> {
        if let PatternKind::Binding(name, None) = &pattern.kind {
            return self.bind(name, value);
        }
        let ways = self.ways(None, (&value, &pattern.source), pattern)?;
        ways.into_iter().take(1).flat_map(|way| way.bindings).try_for_each(|(name, value)| self.bind(name, value))
    }

    pub(super) fn bind(&mut self, name: &Name, value: Value) -> Result<()> {
        self.totalize(value, &name.source).map(|value| self.frame.scope.bind(name, Binding::Local(value)))
    }

    /// `subject` is the expression behind `value`, unless that is only a part of it.
    pub(super) fn ways(
        &mut self,
        subject: Option<&Expr>,
        value: (&Value, &Source),
        pattern: &'a Pattern,
    ) -> Result<Vec<Way<'a>>> {
        let (source, always) = (&pattern.source, Scalar::boolean(true));
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Rest => Ok(vec![Way::when(always)]),
            PatternKind::Binding(name, inner) => {
                let mut ways =
                    inner.as_ref().map_or(Ok(vec![Way::when(always)]), |inner| self.ways(subject, value, inner))?;
                ways.iter_mut().for_each(|way| way.bindings.push((name, value.0.clone())));
                Ok(ways)
            }
            PatternKind::Alternatives(options) => {
                let ways = options.iter().map(|option| self.ways(subject, value, option)).collect_vec();
                let ways = ways.into_iter().collect_ok()?.concat();
                if ways.iter().any(|way| !way.bindings.is_empty()) {
                    return Ok(ways);
                }
                Ok(vec![Way::when(self.join(true, &ways.iter().map(|way| way.condition).collect_vec(), source)?)])
            }
            PatternKind::Sequence(patterns) => {
                let parts = self.parts(value.0, patterns, source)?;
                self.ways_of_all(always, parts.iter().zip(patterns), value.1)
            }
            PatternKind::Fields(fields) => {
                let parts = fields.iter().map(|(field, _)| self.member_of(value.0, source, field));
                let parts = parts.collect_ok()?;
                self.ways_of_all(always, parts.iter().zip(fields.iter().map(|(_, part)| part)), value.1)
            }
            PatternKind::Variant(path, patterns) => {
                let Some((condition, fields)) = self.variant_of(value, path)? else { return Ok(Vec::new()) };
                let parts = self.parts(&fields, patterns, source)?;
                self.ways_of_all(condition, parts.iter().zip(patterns), value.1)
            }
            PatternKind::Value(expr) => self.fits(subject, value, expr).map(|condition| vec![Way::when(condition)]),
        }
    }

    /// The ways in which `condition` holds and each part fits its pattern.
    fn ways_of_all<'v>(
        &mut self,
        condition: Scalar,
        parts: impl Iterator<Item = (&'v Value, &'a Pattern)>,
        source: &Source,
    ) -> Result<Vec<Way<'a>>> {
        let mut ways = vec![Way::when(condition)];
        for (part, pattern) in parts {
            // Most parts are only named, and macros run unoptimised.
            if let (PatternKind::Binding(name, None), [way]) = (&pattern.kind, &mut ways[..]) {
                way.bindings.push((name, part.clone()));
                continue;
            }
            let (own, mut combined) = (self.ways(None, (part, source), pattern)?, Vec::new());
            for (earlier, own) in ways.iter().flat_map(|earlier| own.iter().map(move |own| (earlier, own))) {
                self.spend(earlier.bindings.len() as u64, &pattern.source)?;
                combined.push(Way {
                    condition: self.join(false, &[earlier.condition, own.condition], &pattern.source)?,
                    bindings: [&earlier.bindings[..], &own.bindings].concat(),
                });
            }
            ways = combined;
        }
        Ok(ways)
    }

    /// Whether a value equals a constant, or lies in a range.
    fn fits(&mut self, subject: Option<&Expr>, value: (&Value, &Source), expr: &'a Expr) -> Result<Scalar> {
        let (wanted, source) = (self.evaluate_as(expr, None)?, &expr.source);
        if let ExprKind::Range { .. } = expr.kind {
            return self.contains((&wanted, source), value, source);
        } else if let Some(is_alike) = self.are_spelled_alike(value.0, &wanted, source) {
            return Ok(Scalar::boolean(is_alike));
        }
        if let Some(subject) = subject.filter(|_| value.0.is_listed()) {
            self.require_listed(subject, expr, &wanted)?;
        }
        self.compare(Comparison::Eq, value, (&wanted, source), source)
    }

    /// A part of a value for each pattern. That of a `..` is a list.
    fn parts(&mut self, value: &Value, patterns: &[Pattern], whole: &Source) -> Result<Vec<Value>> {
        let (rest, count) = (patterns.iter().position(Pattern::is_rest), patterns.len());
        let fits = |length: usize| length == count || rest.is_some() && length + 1 >= count;
        match self.unpack(value, whole)? {
            Value::List(parts) | Value::Tuple(parts) if fits(parts.items.len()) && parts.presence.is_none() => {
                self.spend(parts.items.len() as u64, whole)?;
                let mut items = parts.items.clone();
                if let Some(first) = rest {
                    let skipped = items.drain(first..first + items.len() + 1 - count).collect_vec();
                    items.insert(first, self.list(skipped, whole)?);
                }
                if parts.defined == Symbolic::TRUE {
                    return Ok(items);
                }
                items.into_iter().map(|part| self.provided(part, parts.defined, whole)).collect_ok()
            }
            other @ (Value::Opaque(_) | Value::Unread(_)) => Err(self.opaque_error(&other, whole)),
            other => {
                let message =
                    format!("this pattern has {}, but the value is {}", counted(count, "part"), self.describe(&other));
                Err(self.report(whole, message))
            }
        }
    }
}
