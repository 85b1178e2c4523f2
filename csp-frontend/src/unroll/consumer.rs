//! The methods that make one value of a list.

use csp_compiler::internal::Expr as Symbolic;
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Builtin, Consumer, Expr, Source};

use super::Unroller;
use super::value::{Compound, Value};

impl<'a> Unroller<'a> {
    pub(super) fn consume(
        &mut self,
        consumer: Consumer,
        receiver: &'a Expr,
        arguments: &'a [Expr],
        source: &Source,
    ) -> Result<Value> {
        let list = self.evaluate(receiver).and_then(|value| self.elements(&value, &receiver.source))?;
        let (builtin, list) = match consumer {
            Consumer::Sum => (Builtin::Sum, list),
            Consumer::Product => (Builtin::Product, list),
            Consumer::IsSorted => (Builtin::Increasing, list),
            Consumer::All => (Builtin::All, self.mapped(&list, receiver, &arguments[0])?),
            Consumer::Any => (Builtin::Any, self.mapped(&list, receiver, &arguments[0])?),
            Consumer::Fold => return self.folded(&list, receiver, arguments),
            Consumer::ForEach => {
                return Err(self.report(source, "`for_each` is a statement; for a condition, write `.all(|x| ...)`"));
            }
        };
        if consumer == Consumer::IsSorted && list.depth > 1 {
            let help = "write `.windows(2).all(|pair| pair[0] <= pair[1])`";
            return Err(self.report(source, format!("`is_sorted` takes single values; {help}")));
        }
        self.builtin_of(builtin, &[(&Value::List(list), &receiver.source)], source)
    }

    fn folded(&mut self, list: &Compound, receiver: &'a Expr, arguments: &'a [Expr]) -> Result<Value> {
        let (mut total, function) = (self.evaluate(&arguments[0])?, &arguments[1]);
        self.each_member(list, receiver, function, &mut |this, callee, item, own| {
            let next = this.call_on(callee, vec![total.clone(), item], function)?;
            total =
                if own == Symbolic::TRUE { next } else { this.either(own, [next, total.clone()], &function.source)? };
            Ok(true)
        })?;
        Ok(total)
    }
}
