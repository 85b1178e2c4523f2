//! The methods that make one list of another.

use std::rc::Rc;

use csp_compiler::internal::{Expr as Symbolic, Problem};

use super::range::INDEX;
use super::value::{Compound, Members, Scalar, Term, Value};
use super::{Built, Unroller};
use crate::diagnostics::Result;
use crate::syntax::{Expr, Method, Source};

impl<'a> Unroller<'a> {
    pub(super) fn adapter(
        &mut self,
        method: Method,
        receiver: &'a Expr,
        arguments: &'a [Expr],
        source: &Source,
    ) -> Result<Value> {
        let value = self.evaluate(receiver)?;
        let count = match (method, arguments) {
            (Method::StepBy | Method::Skip | Method::Take, [count]) => {
                let (number, what) =
                    (self.evaluate_as(count, None)?, if method == Method::StepBy { "a step" } else { "a count" });
                if let Term::Open(number) = self.settled(&number, &count.source, what)?.term {
                    let list = self.elements(&value, &receiver.source)?;
                    return self.thinned(list, method, number, source).map(Value::List);
                }
                self.natural(count, what)?
            }
            (Method::Windows, [size]) => self.natural(size, "a size")?,
            _ => 1,
        };
        if let (Method::StepBy | Method::Windows, [size], 0) = (method, arguments, count) {
            return Err(self.report_turn(&size.source, "this must be at least 1"));
        }
        if let (Method::StepBy, Value::Range(range)) = (method, &value) {
            return self.stepped(range, count, source).map(Value::List);
        }
        let (list, count) = (self.elements(&value, &receiver.source)?, usize::try_from(count).unwrap_or(usize::MAX));
        self.spend(list.items.len() as u64, source)?;
        let list = match (method, arguments) {
            (Method::Enumerate, _) => return self.enumerated(&list, source).map(Value::List),
            (Method::Zip, [other]) => {
                let other = self.evaluate(other).and_then(|value| self.elements(&value, &other.source))?;
                return self.zipped([list, other], source).map(Value::List);
            }
            (Method::StepBy | Method::Skip | Method::Take | Method::Windows, _) => {
                self.positioned(list, &name(method), source)?
            }
            (Method::Rev, _) => list,
            _ => return Ok(Value::List(list)),
        };
        let (items, conditions) = match method {
            Method::StepBy => list.members().step_by(count).unzip(),
            Method::Skip => list.members().skip(count).unzip(),
            Method::Take => list.members().take(count).unzip(),
            Method::Windows => {
                let windows = list.items.windows(count).zip(count - 1..).map(|(window, last)| {
                    self.spend(count as u64, source)?;
                    Ok((self.list(window.to_vec(), source)?, list.condition(last)))
                });
                windows.collect::<Result<_>>()?
            }
            _ => list.members().rev().unzip(),
        };
        self.gather(Members { items, conditions, varies: list.presence.is_some() }, method != Method::Rev, source)
            .map(Value::List)
    }

    /// `step_by`, `skip` or `take` with a number that givens decide, which is a filter on the positions.
    fn thinned(
        &mut self,
        list: Rc<Compound>,
        method: Method,
        number: Symbolic,
        source: &Source,
    ) -> Result<Rc<Compound>> {
        let (list, mut members) =
            (self.positioned(list, &name(method), source)?, Members { varies: true, ..Members::default() });
        self.spend(list.items.len() as u64, source)?;
        let least = if method == Method::StepBy { Symbolic::ONE } else { Symbolic::ZERO };
        self.build(source, |problem| problem.le(least, number)).and_then(|is_valid| self.provide(is_valid, source))?;
        let is_kept = |problem: &mut Problem, position: i64| -> Built {
            match method {
                Method::Take => problem.exceeds(number, position.into()),
                Method::Skip => problem.exceeds(number, position.into()).and_then(|is_skipped| problem.not(is_skipped)),
                _ => {
                    let position = problem.constant(position);
                    problem.rem(position, number).and_then(|rest| problem.eq(rest, Symbolic::ZERO))
                }
            }
        };
        for ((item, own), position) in list.members().zip(0..) {
            members.push(
                item,
                self.build(source, |problem| is_kept(problem, position).and_then(|kept| problem.both(own, kept)))?,
            );
        }
        self.gather(members, method == Method::Take, source)
    }

    fn enumerated(&mut self, list: &Compound, source: &Source) -> Result<Rc<Compound>> {
        self.require_positions(list, "`enumerate`", source)?;
        let mut members = Members { varies: list.presence.is_some(), ..Members::default() };
        for ((item, condition), position) in list.members().zip(0..) {
            self.spend(if list.is_prefix() { 2 } else { 2 + position as u64 }, source)?;
            let index = if list.is_prefix() {
                Scalar::constant(INDEX, position)
            } else {
                Scalar::open(INDEX, self.build(source, |problem| problem.count_present(&members.conditions))?)
            };
            members.push(self.tuple(vec![index.into(), item], source)?, condition);
        }
        self.gather(members, list.is_prefix(), source)
    }

    fn zipped(&mut self, [mut a, mut b]: [Rc<Compound>; 2], source: &Source) -> Result<Rc<Compound>> {
        [&a, &b].into_iter().try_for_each(|list| self.require_positions(list, "`zip`", source))?;
        if !a
            .presence
            .as_ref()
            .zip(b.presence.as_ref())
            .is_some_and(|(a, b)| self.have_one_filter(&a.conditions, &b.conditions))
        {
            (a, b) = (self.closed_up(a, source)?, self.closed_up(b, source)?);
        }
        let mut members = Members { varies: a.presence.is_some() || b.presence.is_some(), ..Members::default() };
        for ((first, one), (second, other)) in a.members().zip(b.members()) {
            self.spend(2, source)?;
            let condition = if one == other { one } else { self.build(source, |problem| problem.both(one, other))? };
            members.push(self.tuple(vec![first, second], source)?, condition);
        }
        self.gather(members, a.is_prefix() && b.is_prefix(), source)
    }
}

fn name(method: Method) -> String {
    Method::ALL
        .iter()
        .find(|signature| signature.1 == method)
        .map_or_else(String::new, |signature| format!("`{}`", signature.0))
}
