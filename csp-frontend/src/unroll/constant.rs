//! `const` and `enum` items, evaluated on first use so that they may come in any order; and the places that need a
//! constant.

use std::collections::HashSet;
use std::mem;
use std::rc::Rc;

use csp_compiler::internal::Collect;
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Expr, Name, Source};

use super::confirm::claim;
use super::infer::Expected;
use super::value::{Foreign, Term, Value};
use super::{Frame, Unroller};
use crate::model::{Const, Enum, ScalarType, Variant};

#[derive(Clone)]
pub enum Lazy<T> {
    Pending,
    Evaluating,
    Done(Result<T>),
}

impl<'a> Unroller<'a> {
    pub(super) fn const_item(&mut self, number: usize) -> Const {
        let item = &self.items.consts[number];
        let value = self.const_value(number, &item.header.name.source);
        let claim = item.value.as_ref().zip(value.as_ref().ok()).and_then(|(expr, value)| claim(expr, value));
        let initializer = value.is_ok().then(|| item.initializer.clone());
        Const { header: item.header.clone(), ty: item.ty.source.clone(), initializer, claim }
    }

    pub(super) fn enum_item(&mut self, number: usize) -> Enum {
        let item = &self.items.enums[number];
        let discriminants = self.discriminants(number, &item.header.name.source);
        let variants = item.variants.iter().zip(0..).map(|(variant, position)| Variant {
            attributes: variant.attributes.clone(),
            name: variant.name.clone(),
            discriminant: discriminants.as_ref().map_or(position, |values| values[position as usize]),
            is_explicit: variant.discriminant.is_some() && discriminants.is_ok(),
        });
        Enum { header: item.header.clone(), variants: variants.collect_vec() }
    }

    pub(super) fn const_value(&mut self, number: usize, used_at: &Source) -> Result<Value> {
        let name = &self.items.consts[number].header.name;
        self.force(name, used_at, |this| &mut this.consts[number], |this| this.read_const(number))
    }

    pub(super) fn discriminants(&mut self, number: usize, used_at: &Source) -> Result<Rc<[i64]>> {
        let name = &self.items.enums[number].header.name;
        self.force(name, used_at, |this| &mut this.discriminants[number], |this| this.read_discriminants(number))
    }

    fn force<T: Clone>(
        &mut self,
        name: &Name,
        used_at: &Source,
        cell: impl Fn(&mut Self) -> &mut Lazy<T>,
        evaluate: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        match cell(self) {
            Lazy::Done(result) => return result.clone(),
            Lazy::Evaluating => {
                return Err(self.report(used_at, format!("`{}` is defined in terms of itself", name.text)));
            }
            pending => *pending = Lazy::Evaluating,
        }
        let outer = mem::replace(&mut self.frame, Frame { is_const: true, ..Frame::default() });
        let result = evaluate(self);
        self.frame = outer;
        *cell(self) = Lazy::Done(result.clone());
        result
    }

    /// A `const` that only rustc can evaluate is treated like one from outside the block.
    fn read_const(&mut self, number: usize) -> Result<Value> {
        let item = &self.items.consts[number];
        let unreadable = self.foreign(Foreign::Path, &item.header.name.source);
        let Some(initializer) = &item.value else { return Ok(unreadable) };
        (self.frame.expected, self.frame.is_emitted) = (Some(Expected::Written(&item.ty)), true);
        let (errors, failures) = (self.diagnostics.count(), self.failed_items());
        let value = self.evaluate(initializer).and_then(|value| self.conform(value, &item.ty, &initializer.source));
        match value {
            Ok(Value::Foreign(Foreign::Construction, _)) if self.literal_type().is_some() => Ok(unreadable),
            Ok(value) if value.is_constant() => Ok(value),
            Ok(_) => Ok(unreadable),
            // Errors may be taken back only if all are this item's own.
            Err(_)
                if self.frame.may_defer
                    && !self.frame.uses_function
                    && self.state.steps_left.is_some()
                    && self.failed_items() == failures =>
            {
                self.diagnostics.truncate(errors);
                Ok(unreadable)
            }
            Err(reported) => Err(reported),
        }
    }

    fn failed_items(&self) -> usize {
        if self.diagnostics.count() == 0 {
            return 0;
        }
        let consts = self.consts.iter().filter(|item| matches!(item, Lazy::Done(Err(_))));
        consts.count() + self.discriminants.iter().filter(|item| matches!(item, Lazy::Done(Err(_)))).count()
    }

    fn read_discriminants(&mut self, number: usize) -> Result<Rc<[i64]>> {
        let (mut values, mut taken, mut next) = (Vec::new(), HashSet::new(), 0);
        let item = &self.items.enums[number];
        let repr = item.header.attributes.repr;
        for variant in &item.variants {
            let source = variant.discriminant.as_ref().map_or(&variant.name.source, |expr| &expr.source);
            if let Some(expr) = &variant.discriminant {
                let value = self.evaluate_expecting(expr, repr.map(Expected::Integer))?;
                next = self.known(&value, ScalarType::INTEGER, &expr.source, "a discriminant")?;
            }
            if let Some(repr) = repr.filter(|repr| !repr.holds(next)) {
                return Err(self.report(source, format!("`{repr}` cannot hold {next}; name a wider `repr`")));
            }
            let value = self.narrow(next, source)?;
            if !taken.insert(value) {
                return Err(
                    self.report(source, format!("an earlier variant has the discriminant {value}; give each its own"))
                );
            }
            values.push(value);
            next += 1;
        }
        Ok(values.into())
    }

    /// Evaluates an integer that the macro must know. `what` names its role.
    pub(super) fn constant(&mut self, expr: &'a Expr, what: &str) -> Result<i128> {
        let value = self.evaluate_as(expr, None)?;
        self.known(&value, ScalarType::INTEGER, &expr.source, what)
    }

    /// Like [`constant`](Self::constant), for a count.
    pub(super) fn natural(&mut self, expr: &'a Expr, what: &str) -> Result<u64> {
        let value = self.constant(expr, what)?;
        if value < 0 {
            return Err(self.report_turn(&expr.source, format!("{what} cannot be negative, but this is {value}")));
        }
        Ok(value.try_into().unwrap_or(u64::MAX))
    }

    /// The number of a value that the macro must know.
    pub(super) fn known(&mut self, value: &Value, ty: ScalarType, source: &Source, what: &str) -> Result<i128> {
        match self.coerce(value, ty, source)?.term {
            Term::Constant(value) => Ok(value),
            Term::Undefined => Err(self.report_turn(source, "this divides by zero")),
            Term::Open(_) => Err(match value {
                Value::Foreign(_, spelling) => self.unreadable(&spelling.text, source, what),
                _ => self.not_constant(source, what),
            }),
        }
    }
}
