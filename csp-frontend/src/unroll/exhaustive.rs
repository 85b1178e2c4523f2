//! Finds a value that no arm of a `match` takes.
//!
//! It tries the patterns on the subject, and while that is undecided, replaces its next variable part with each of a few constants:
//! one from every stretch of values that the patterns cannot tell apart. Only values that the domains allow need an arm.

use std::collections::BTreeSet;

use csp_compiler::internal::{Collect, Expr as Symbolic};
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Choice, Expr, Pattern, PatternKind, Source};

use super::Unroller;
use super::option::as_an_option;
use super::value::{Compound, Scalar, Term, Value};
use crate::model::ScalarType;

/// For each scalar in a value, its bounds, and its values unless it has all of those.
pub type Domains = Vec<([i128; 2], Option<Vec<i128>>)>;

struct Search<'s, 'a> {
    source: &'s Source,
    /// Where each stretch of integers starts.
    starts: BTreeSet<i128>,
    /// Those of the arms without a guard.
    patterns: Vec<&'a Pattern>,
    /// What the patterns come to on the subjects that have been tried, each with its variable parts.
    seen: BTreeSet<(Vec<Symbolic>, usize)>,
}

impl<'a> Unroller<'a> {
    pub(super) fn require_exhaustive<Body>(
        &mut self,
        choice: &'a Choice<Body>,
        subject: &Expr,
        value: &Value,
    ) -> Result<()> {
        let arms = choice.arms.iter().filter(|arm| arm.guard.is_none());
        let (patterns, source) = (arms.filter_map(|arm| arm.pattern.as_ref()).collect_vec(), &subject.source);
        if patterns.iter().any(|pattern| pattern.is_irrefutable()) {
            return Ok(());
        }
        let value = &self.opened(value, source)?;
        // A function may bring the same `match` here thousands of times.
        let key = (source.id(), self.outline(value, source), self.domains(value, source)?);
        if self.state.exhaustive.contains(&key) {
            return Ok(());
        }
        let mut search = Search { source, starts: BTreeSet::new(), patterns, seen: BTreeSet::new() };
        for pattern in search.patterns.clone() {
            self.note_starts(pattern, &mut search.starts)?;
        }
        // Its errors are the arms' own, and better with the subject as it is written.
        search.patterns.iter().try_for_each(|pattern| self.ways(Some(subject), (value, source), pattern).map(drop))?;
        let Some(missing) = self.missing(value, &mut search)? else {
            self.state.exhaustive.insert(key);
            return Ok(());
        };
        let guards = if search.patterns.len() < choice.arms.len() { " without a guard" } else { "" };
        let missing = self.outline(&missing, source);
        Err(self.report(
            source,
            format!("this `match` has no arm{guards} for `{missing}`; add one, or end with `_ => ...`"),
        ))
    }

    fn note_starts(&mut self, pattern: &'a Pattern, starts: &mut BTreeSet<i128>) -> Result<()> {
        if let PatternKind::Value(expr) = &pattern.kind {
            let value = self.evaluate_as(expr, None)?;
            for scalar in scalars(&value) {
                if let Term::Constant(number) = scalar.term {
                    starts.extend([number, number.saturating_add(1)]);
                }
            }
        }
        pattern.parts().into_iter().try_for_each(|part| self.note_starts(part, starts))
    }

    fn missing(&mut self, value: &Value, search: &mut Search<'_, 'a>) -> Result<Option<Value>> {
        let (source, mut conditions) = (search.source, Vec::new());
        for pattern in &search.patterns {
            for way in self.ways(None, (value, source), pattern)? {
                match self.node(way.condition, source)? {
                    Symbolic::TRUE => return Ok(None),
                    Symbolic::FALSE => {}
                    open => conditions.push(open),
                }
            }
        }
        let open = scalars(value).into_iter().filter(|scalar| !matches!(scalar.term, Term::Constant(_))).collect_vec();
        let Some(&first) = open.first().filter(|_| !conditions.is_empty()) else { return Ok(Some(value.clone())) };
        if !search.seen.insert((conditions, open.len())) {
            return Ok(None);
        }
        let [min, max] = self.bounds(first);
        let stretches = || {
            [min].into_iter().chain(search.starts.range(min..=max).copied().filter(|&start| start > min)).collect_vec()
        };
        for number in self.values_of(first, source)?.unwrap_or_else(stretches) {
            let tried = with_first(value, &mut Some(Scalar::constant(first.ty, number)));
            if let Some(missing) = self.nested(source, |this| this.missing(&tried, search))? {
                return Ok(Some(missing));
            }
        }
        Ok(None)
    }

    /// The values that a scalar can have, unless it is an integer that can have all within its bounds.
    fn values_of(&mut self, scalar: Scalar, source: &Source) -> Result<Option<Vec<i128>>> {
        let [min, max] = self.bounds(scalar);
        let listed = if let Term::Open(node) = scalar.term { self.state.unrolled.problem.listed(node) } else { None };
        let values: Vec<_> = match (listed, scalar.ty) {
            (Some(listed), _) => listed.iter().map(|&value| value.into()).collect_vec(),
            (_, ScalarType::Integer(_)) => return Ok(None),
            (_, ScalarType::Enum(number)) => {
                self.discriminants(number, source)?.iter().map(|&value| value.into()).collect_vec()
            }
            _ => (min..=max).collect_vec(),
        };
        self.spend(values.len() as u64, source)?;
        Ok(Some(values.into_iter().filter(|value| (min..=max).contains(value)).collect_vec()))
    }

    fn domains(&mut self, value: &Value, source: &Source) -> Result<Domains> {
        let domain = |scalar| Ok((self.bounds(scalar), self.values_of(scalar, source)?));
        scalars(value).into_iter().map(domain).collect_ok()
    }

    /// A value as a pattern.
    fn outline(&self, value: &Value, source: &Source) -> String {
        let parts = |items: &[Value]| items.iter().map(|item| self.outline(item, source)).collect_vec().join(", ");
        match (self.spell(value, source), value) {
            (Some(spelling), _) => spelling.text.clone(),
            (_, Value::List(option)) if option.is_option && option.presence.is_some() => "_".into(),
            (_, Value::List(option)) if option.is_option => format!("Some({})", parts(&option.items)),
            (_, Value::Tuple(tuple)) => format!("({})", parts(&tuple.items)),
            (_, Value::List(list)) => format!("[{}]", parts(&list.items)),
            _ => "_".into(),
        }
    }
}

fn scalars(value: &Value) -> Vec<Scalar> {
    match value {
        Value::Scalar(scalar) => vec![*scalar],
        Value::List(option) if option.is_option && option.presence.is_some() => {
            let is_some = Scalar::open(ScalarType::Bool, option.condition(0));
            [is_some].into_iter().chain(option.items.iter().flat_map(scalars)).collect_vec()
        }
        Value::List(parts) | Value::Tuple(parts) => parts.items.iter().flat_map(scalars).collect_vec(),
        Value::Range(range) => range.start.iter().chain(&range.end).flat_map(|(end, _)| scalars(end)).collect_vec(),
        _ => Vec::new(),
    }
}

/// The same value, with `constant` taken and put in the place of its first scalar that is none.
fn with_first(value: &Value, constant: &mut Option<Scalar>) -> Value {
    match value {
        Value::Scalar(scalar) if !matches!(scalar.term, Term::Constant(_)) => constant.take().unwrap_or(*scalar).into(),
        Value::List(option) if option.is_option && option.presence.is_some() => match constant.take() {
            Some(is_some) => {
                let items = option.items.iter().filter(|_| matches!(is_some.term, Term::Constant(1))).cloned();
                Value::List(as_an_option(Compound::new(items.collect_vec(), false).into()))
            }
            None => value.clone(),
        },
        Value::List(parts) | Value::Tuple(parts) => {
            let parts = parts
                .with(parts.items.iter().map(|part| with_first(part, constant)).collect_vec(), Symbolic::TRUE)
                .into();
            if let Value::List(_) = value { Value::List(parts) } else { Value::Tuple(parts) }
        }
        _ => value.clone(),
    }
}
