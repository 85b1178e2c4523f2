//! The built-ins that ask which values of a list are equal. They take tuples and `Option`s too.

use csp_compiler::internal::{Expr as Symbolic, Optional};
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Builtin, Comparison, Source};

use super::Unroller;
use super::builtin::Operand;
use super::value::{Members, Scalar, Value};
use crate::model::ScalarType;

impl Unroller<'_> {
    pub(super) fn distinction(
        &mut self,
        builtin: Builtin,
        (list, place): Operand<'_>,
        source: &Source,
    ) -> Result<Symbolic> {
        let members = self.flatten(list, place)?;
        let (items, is_equal) = (&members.items, builtin == Builtin::AllEqual);
        if are_numbers(&members) {
            let ty = self.common_type(items);
            let list = self.optionals(&members, ty, place)?;
            return self.build(source, |problem| {
                if is_equal { problem.all_equal_of(&list) } else { problem.all_different_of(&list) }
            });
        }
        // A tuple is no single number, so tuples are compared in pairs.
        let mut pairs = Vec::new();
        for (position, (item, &own)) in items.iter().zip(&members.conditions).enumerate() {
            let others = if is_equal && !members.varies { 1 } else { position };
            for (other, &condition) in items.iter().zip(&members.conditions).take(others) {
                self.spend(1, source)?;
                let holds = self.compare(
                    if is_equal { Comparison::Eq } else { Comparison::Ne },
                    (other, place),
                    (item, place),
                    source,
                )?;
                pairs.push(Optional {
                    condition: self.build(source, |problem| problem.both(condition, own))?,
                    value: self.node(holds, source)?,
                });
            }
        }
        let holds = Scalar::open(ScalarType::Bool, self.build(source, |problem| problem.all_of(&pairs))?);
        self.strict(holds, &[list], source).and_then(|holds| self.node(holds, source))
    }

    pub(super) fn count_distinct(&mut self, (list, place): Operand<'_>, source: &Source) -> Result<Symbolic> {
        let members = self.flatten(list, place)?;
        if are_numbers(&members) {
            let ty = self.common_type(&members.items);
            return self
                .optionals(&members, ty, place)
                .and_then(|list| self.build(source, |problem| problem.count_distinct_of(&list)));
        }
        let mut firsts = Vec::new();
        for (position, (item, &condition)) in members.items.iter().zip(&members.conditions).enumerate() {
            let mut earlier = Vec::new();
            for (other, &condition) in members.items.iter().zip(&members.conditions).take(position) {
                let differs = self.compare(Comparison::Ne, (other, place), (item, place), source)?;
                earlier.push(Optional { condition, value: self.node(differs, source)? });
            }
            firsts.push(Optional { condition, value: self.build(source, |problem| problem.all_of(&earlier))? });
        }
        let is_defined = self.strict(Scalar::boolean(true), &[list], source).and_then(|own| self.node(own, source))?;
        self.build(source, |problem| problem.sum_of(&firsts).and_then(|count| problem.provided(count, is_defined)))
    }
}

/// Whether each member is one number to the problem.
fn are_numbers(members: &Members) -> bool {
    let are_tuples =
        matches!(members.items.first(), Some(Value::Tuple(_))) && !members.items.iter().any(Value::is_listed);
    !are_tuples && !members.items.iter().any(Value::is_option)
}
