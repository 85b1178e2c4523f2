//! Lines up two values for a comparison, as two lists of scalars that compare in the same way.

use std::rc::Rc;

use csp_compiler::internal::Optional;
use csp_parser::diagnostics::Result;
use csp_parser::syntax::Source;

use super::Unroller;
use super::value::{Compound, Foreign, Scalar, Term, Value};
use crate::model::ScalarType;

impl Unroller<'_> {
    /// Matches the scalars of two values of one shape.
    pub(super) fn pair_up(
        &mut self,
        (a, a_source): (&Value, &Source),
        (b, b_source): (&Value, &Source),
        pairs: &mut Vec<(Scalar, Scalar)>,
    ) -> Result<()> {
        let ty = match (a, b) {
            (Value::Scalar(x), Value::Scalar(y)) if x.ty.common(y.ty).is_some() => {
                pairs.push((*x, *y));
                return Ok(());
            }
            (Value::Opaque(_), _) | (_, Value::Opaque(_)) => {
                let (a, b) = (self.opened(a, a_source)?, self.opened(b, b_source)?);
                return match [(&a, a_source), (&b, b_source)]
                    .into_iter()
                    .find(|side| matches!(side.0, Value::Opaque(_)))
                {
                    Some((value, source)) => Err(self.opaque_error(value, source)),
                    None => self.pair_up((&a, a_source), (&b, b_source), pairs),
                };
            }
            _ if self.is_option(a)
                && self.is_option(b)
                && (a.is_listed() && b.is_listed() || self.are_options(&[a.clone(), b.clone()])) =>
            {
                return self.pair_up_options((a, a_source), (b, b_source), pairs);
            }
            _ if a.is_option() || b.is_option() => {
                let (option, other, place) = if a.is_option() { (a, b, b_source) } else { (b, a, a_source) };
                let (option, found) = (self.describe(option), self.describe(other));
                let help =
                    format!("write `Some({place})`, or take the value out with `.unwrap()` or `.unwrap_or(default)`");
                return Err(self.report(place, format!("mismatched types: expected {option}, found {found}; {help}")));
            }
            (Value::Tuple(x), Value::Tuple(y)) if x.structure != y.structure => {
                return Err(self.mismatch(&self.describe(a), b, b_source));
            }
            (Value::List(x), Value::List(y)) | (Value::Tuple(x), Value::Tuple(y)) => {
                self.provide(x.defined, a_source).and_then(|()| self.provide(y.defined, b_source))?;
                if x.presence.is_some() || y.presence.is_some() {
                    return self.pair_up_optional((x, a_source), (y, b_source), pairs);
                }
                if x.items.len() != y.items.len() {
                    return Err(self.unequal_lengths((a_source, x.items.len()), (b_source, y.items.len())));
                }
                self.spend(x.items.len() as u64, a_source)?;
                return x
                    .items
                    .iter()
                    .zip(&y.items)
                    .try_for_each(|(x, y)| self.pair_up((x, a_source), (y, b_source), pairs));
            }
            (Value::Scalar(_), Value::Tuple(tuple)) | (Value::Tuple(tuple), Value::Scalar(_)) if !tuple.is_constant => {
                let (a, b) = (self.unpack(a, a_source)?, self.unpack(b, b_source)?);
                if let (Value::Tuple(_), Value::Tuple(_)) = (&a, &b) {
                    return self.pair_up((&a, a_source), (&b, b_source), pairs);
                }
                return Err(self.mismatch(&self.describe(&a), &b, b_source));
            }
            (Value::List(_) | Value::Tuple(_), _) if !b.is_listed() => {
                return Err(match b {
                    Value::Foreign(Foreign::Path, outside) => self.unreadable(&outside.text, b_source, "a list"),
                    _ => self.mismatch(&self.describe(a), b, b_source),
                });
            }
            _ => self.common_type(&[a.clone(), b.clone()]),
        };
        pairs.push((self.coerce(a, ty, a_source)?, self.coerce(b, ty, b_source)?));
        Ok(())
    }

    /// The same for two `Option`s. `None` is the less.
    pub(super) fn pair_up_options(
        &mut self,
        (a, source): (&Value, &Source),
        (b, b_source): (&Value, &Source),
        pairs: &mut Vec<(Scalar, Scalar)>,
    ) -> Result<()> {
        let (x, y) = (self.as_option(a, source)?, self.as_option(b, b_source)?);
        self.provide(x.defined, source).and_then(|()| self.provide(y.defined, b_source))?;
        if x.presence.is_some() || y.presence.is_some() {
            return self.pair_up_optional((&x, source), (&y, b_source), pairs);
        } else if x.items.len() != y.items.len() {
            pairs.push((Scalar::boolean(y.items.is_empty()), Scalar::boolean(x.items.is_empty())));
        }
        match (x.items.first().or(y.items.first()), y.items.first().or(x.items.first())) {
            (Some(x), Some(y)) => self.pair_up((x, source), (y, b_source), pairs),
            _ => Ok(()),
        }
    }

    /// The same for lists whose lengths vary. One that has ended is the less, and what is missing counts as zero.
    fn pair_up_optional(
        &mut self,
        (a, source): (&Rc<Compound>, &Source),
        (b, b_source): (&Rc<Compound>, &Source),
        pairs: &mut Vec<(Scalar, Scalar)>,
    ) -> Result<()> {
        let are_paired = a
            .presence
            .as_ref()
            .zip(b.presence.as_ref())
            .is_some_and(|(a, b)| self.have_one_filter(&a.conditions, &b.conditions));
        let (a, b) = if are_paired {
            (a.clone(), b.clone())
        } else {
            (self.closed_up(a.clone(), source)?, self.closed_up(b.clone(), b_source)?)
        };
        for position in 0..a.items.len().max(b.items.len()) {
            self.spend(1, source)?;
            let [one, other] = [a.condition(position), b.condition(position)];
            pairs.extend(
                (!are_paired).then(|| (Scalar::open(ScalarType::Bool, one), Scalar::open(ScalarType::Bool, other))),
            );
            let (condition, first) = (self.build(source, |problem| problem.both(one, other))?, pairs.len());
            // An element without a partner is compared with itself, since it must be defined all the same.
            let [x, y] = [[&a, &b], [&b, &a]]
                .map(|[own, other]| own.items.get(position).unwrap_or_else(|| &other.items[position]));
            self.pair_up((x, source), (y, b_source), pairs)?;
            for scalar in pairs[first..].iter_mut().flat_map(|(x, y)| [x, y]) {
                let value = self.node(*scalar, source)?;
                scalar.term =
                    Term::Open(self.build(source, |problem| problem.or_else(Optional { condition, value }, 0))?);
            }
        }
        Ok(())
    }
}
