//! The methods that make one list of another, mostly by the positions of its elements.

use std::rc::Rc;

use csp_compiler::internal::{Collect, Expr as Symbolic, Problem};
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Adapter, Expr, Method, Source};

use super::option::as_an_option;
use super::range::INDEX;
use super::value::{Compound, Members, Range, Scalar, Term, Value};
use super::{Built, Unroller};

impl<'a> Unroller<'a> {
    pub(super) fn adapter(
        &mut self,
        adapter: Adapter,
        receiver: &'a Expr,
        arguments: &'a [Expr],
        source: &Source,
    ) -> Result<Rc<Compound>> {
        let value = self.evaluate(receiver)?;
        match (adapter, arguments) {
            (Adapter::StepBy | Adapter::Skip | Adapter::Take, [count]) => {
                return self.part_of((&value, &receiver.source), adapter, count, source);
            }
            (Adapter::Zip, [other]) => {
                let sides = [(value, &receiver.source), (self.evaluate(other)?, &other.source)];
                let lists = self.lists_to_zip(sides)?;
                let are_options = lists.iter().all(|list| list.is_option);
                return self.zipped(lists, source).map(|both| if are_options { as_an_option(both) } else { both });
            }
            _ => {}
        }
        let list = self.elements(&value, &receiver.source)?;
        let stays_an_option =
            list.is_option && matches!(adapter, Adapter::Map | Adapter::FlatMap | Adapter::Filter | Adapter::Flatten);
        let adapted = match (adapter, arguments) {
            (Adapter::Map, [function]) => self.mapped(&list, receiver, function),
            (Adapter::FlatMap, [function]) => {
                self.mapped(&list, receiver, function).and_then(|lists| self.concatenated(&lists, &function.source))
            }
            (Adapter::Filter | Adapter::TakeWhile | Adapter::SkipWhile, [test]) => {
                self.filtered(adapter, &list, [receiver, test], &list.items)
            }
            (Adapter::Flatten, _) => self.concatenated(&list, source),
            (Adapter::Chain, [other]) => {
                let both = vec![Value::List(list), self.evaluate(other)?];
                self.compound(both, false, source).and_then(|both| self.concatenated(&both, &other.source))
            }
            (Adapter::Enumerate, _) => self.enumerated(&list, source),
            (Adapter::Windows | Adapter::Chunks | Adapter::ChunksExact, [size]) => {
                self.pieces(list, adapter, size, source)
            }
            (Adapter::Rev, _) => {
                self.spend(list.items.len() as u64, source)?;
                let (items, conditions) = list.members().rev().unzip();
                self.gather(Members { items, conditions, varies: list.presence.is_some() }, false, source)
            }
            _ if list.is_option => Ok(Rc::new(Compound { is_option: false, ..Rc::unwrap_or_clone(list) })),
            _ => Ok(list),
        }?;
        Ok(if stays_an_option && adapted.items.len() <= 1 { as_an_option(adapted) } else { adapted })
    }

    fn positive(&mut self, expr: &'a Expr, what: &str) -> Result<u64> {
        match self.natural(expr, what)? {
            0 => Err(self.report_turn(&expr.source, "this must be at least 1")),
            number => Ok(number),
        }
    }

    /// `step_by`, `skip` or `take`.
    fn part_of(
        &mut self,
        (value, place): (&Value, &Source),
        adapter: Adapter,
        count: &'a Expr,
        source: &Source,
    ) -> Result<Rc<Compound>> {
        let (number, what) =
            (self.evaluate_as(count, None)?, if adapter == Adapter::StepBy { "a step" } else { "a count" });
        if let Term::Open(number) = self.settled(&number, &count.source, what)?.term {
            return self.elements(value, place).and_then(|list| self.thinned(list, adapter, number, source));
        }
        let count = if adapter == Adapter::StepBy { self.positive(count, what)? } else { self.natural(count, what)? };
        if let (Adapter::StepBy, Value::Range(range)) = (adapter, value) {
            return self.stepped(range, count, source);
        }
        let (list, count) = (self.elements(value, place)?, usize::try_from(count).unwrap_or(usize::MAX));
        self.spend(list.items.len() as u64, source)?;
        let list = self.positioned(list, &Method::Adapter(adapter).quoted(), source)?;
        let (items, conditions) = match adapter {
            Adapter::StepBy => list.members().step_by(count).unzip(),
            Adapter::Skip => list.members().skip(count).unzip(),
            _ => list.members().take(count).unzip(),
        };
        self.gather(Members { items, conditions, varies: list.presence.is_some() }, true, source)
    }

    /// `windows`, `chunks` or `chunks_exact`.
    fn pieces(
        &mut self,
        list: Rc<Compound>,
        adapter: Adapter,
        size: &'a Expr,
        source: &Source,
    ) -> Result<Rc<Compound>> {
        let size = usize::try_from(self.positive(size, "a size")?).unwrap_or(usize::MAX);
        let list = self.positioned(list, &Method::Adapter(adapter).quoted(), source)?;
        let (varies, is_whole) = (list.presence.is_some(), adapter != Adapter::Chunks);
        let mut pieces = Members { varies, ..Members::default() };
        for first in (0..list.items.len()).step_by(if adapter == Adapter::Windows { 1 } else { size }) {
            let end = first.saturating_add(size).min(list.items.len());
            if is_whole && end - first < size {
                break;
            }
            self.spend((end - first) as u64, source)?;
            let (items, conditions) =
                (list.items[first..end].to_vec(), (first..end).map(|at| list.condition(at)).collect_vec());
            let piece = self.gather(Members { items, conditions, varies: varies && !is_whole }, true, source)?;
            pieces.push(Value::List(piece), list.condition(if is_whole { end - 1 } else { first }));
        }
        self.gather(pieces, true, source)
    }

    /// A range without an end goes as far as the other side does.
    fn lists_to_zip(&mut self, sides: [(Value, &Source); 2]) -> Result<[Rc<Compound>; 2]> {
        let mut list = |[(own, place), (other, other_place)]: [&(Value, &Source); 2]| match own {
            Value::Range(range) if range.end.is_none() && range.start.is_some() => {
                let (length, [start, _]) =
                    (self.as_list(other, other_place)?.items.len(), self.ends(range, "a loop bound")?);
                let end = self.shifted(start.unwrap_or(Scalar::UNDEFINED), length as i64, place)?;
                let end = Some((end.into(), (*place).clone()));
                self.stepped(&Range { start: range.start.clone(), end, is_inclusive: false }, 1, place)
            }
            _ => self.elements(own, place),
        };
        Ok([list([&sides[0], &sides[1]])?, list([&sides[1], &sides[0]])?])
    }

    /// `step_by`, `skip` or `take` with a number that givens decide, which is a filter on the positions.
    fn thinned(
        &mut self,
        list: Rc<Compound>,
        adapter: Adapter,
        number: Symbolic,
        source: &Source,
    ) -> Result<Rc<Compound>> {
        let (list, mut members) = (
            self.positioned(list, &Method::Adapter(adapter).quoted(), source)?,
            Members { varies: true, ..Members::default() },
        );
        self.spend(list.items.len() as u64, source)?;
        let least = if adapter == Adapter::StepBy { Symbolic::ONE } else { Symbolic::ZERO };
        self.build(source, |problem| problem.le(least, number)).and_then(|is_valid| self.provide(is_valid, source))?;
        let is_kept = |problem: &mut Problem, position: i64| -> Built {
            match adapter {
                Adapter::Take => problem.exceeds(number, position.into()),
                Adapter::Skip => {
                    problem.exceeds(number, position.into()).and_then(|is_skipped| problem.not(is_skipped))
                }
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
        self.gather(members, adapter == Adapter::Take, source)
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
