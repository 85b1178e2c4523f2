//! Lists, ranges and tuples, and the methods on them.

use std::rc::Rc;

use csp_compiler::internal::Problem;

use super::Unroller;
use super::value::{Compound, Foreign, Range, Scalar, Value};
use crate::diagnostics::Result;
use crate::model::ScalarType;
use crate::syntax::{Expr, IntType, MAX_NESTING, Method, Source};

const INDEX: ScalarType = ScalarType::Integer(Some(IntType::USIZE));

impl<'a> Unroller<'a> {
    pub(super) fn list(&mut self, items: Vec<Value>, source: &Source) -> Result<Value> {
        self.compound(items, false, source).map(Value::List)
    }

    pub(super) fn borrowed_list(&mut self, items: Vec<Value>, source: &Source) -> Result<Value> {
        self.compound(items, true, source).map(Value::List)
    }

    pub(super) fn tuple(&mut self, items: Vec<Value>, source: &Source) -> Result<Value> {
        self.compound(items, false, source).map(Value::Tuple)
    }

    pub(super) fn compound(&mut self, items: Vec<Value>, is_borrowed: bool, source: &Source) -> Result<Rc<Compound>> {
        let compound = Compound::new(items, is_borrowed);
        if compound.size > self.state.unrolled.problem.max_size {
            return Err(self.too_large(source, "elements in one list"));
        }
        if compound.depth > MAX_NESTING {
            return Err(self.report(source, format!("lists and tuples nest at most {MAX_NESTING} deep")));
        }
        Ok(Rc::new(compound))
    }

    pub(super) fn bytes(&mut self, bytes: &[u8], source: &Source) -> Result<Value> {
        self.spend(bytes.len() as u64, source)?;
        let ty = ScalarType::Integer(Some(IntType::U8));
        self.borrowed_list(bytes.iter().map(|&byte| Scalar::constant(ty, byte.into()).into()).collect(), source)
    }

    pub(super) fn repeated(&mut self, element: &'a Expr, length: &'a Expr, source: &Source) -> Result<Value> {
        let (element, length) = (self.evaluate(element)?, self.natural(length, "a length")?);
        self.spend(length, source)?;
        self.list(vec![element; length as usize], source)
    }

    /// The elements of a list or a range, one level down.
    pub(super) fn elements(&mut self, value: &Value, source: &Source) -> Result<Rc<Compound>> {
        match value {
            Value::List(list) => Ok(list.clone()),
            Value::Range(range) => self.stepped(range, 1, source),
            Value::Foreign(Foreign::Path, outside) => Err(self.unreadable(&outside.text, source, "a list")),
            _ => Err(self.mismatch("a list", value, source)),
        }
    }

    /// The single values in a list, however deep.
    pub(super) fn flatten(&mut self, value: &Value, source: &Source) -> Result<Vec<Value>> {
        let (mut unrolled, list) = (Vec::new(), self.elements(value, source)?);
        self.spend(list.items.len() as u64, source)?;
        for item in &list.items {
            match item {
                Value::List(_) | Value::Range(_) => unrolled.extend(self.flatten(item, source)?),
                _ => unrolled.push(item.clone()),
            }
        }
        Ok(unrolled)
    }

    /// The first value and the one after the last, as far as the range names them. `what` is their role.
    pub(super) fn ends(&mut self, range: &Range, what: &str) -> Result<(Option<i128>, Option<i128>)> {
        let mut known = |(value, source): &(Value, Source)| self.known(value, ScalarType::INTEGER, source, what);
        let (start, end) =
            (range.start.as_ref().map(&mut known).transpose(), range.end.as_ref().map(&mut known).transpose());
        Ok((start?, end?.map(|end| end.saturating_add(range.is_inclusive.into()))))
    }

    /// The first value of a range and how many it has.
    fn extent(&mut self, range: &Range, source: &Source) -> Result<(i128, u128)> {
        match self.ends(range, "a loop bound")? {
            (Some(start), Some(end)) => Ok((start, end.max(start).abs_diff(start))),
            _ => Err(self.report(source, "this range needs both ends, as in `0..N`")),
        }
    }

    fn stepped(&mut self, range: &Range, step: u64, source: &Source) -> Result<Rc<Compound>> {
        let (start, length) = self.extent(range, source)?;
        let count = u64::try_from(length.div_ceil(step.into())).unwrap_or(u64::MAX);
        self.spend(count, source)?;
        let ty = if start < 0 { ScalarType::INTEGER } else { INDEX };
        let value = |turn: u64| start.wrapping_add(i128::from(turn).wrapping_mul(step.into()));
        self.compound((0..count).map(|turn| Value::Scalar(Scalar::constant(ty, value(turn)))).collect(), false, source)
    }

    fn length(&mut self, list: &Value, source: &Source) -> Result<i128> {
        match list {
            Value::Range(range) => Ok(self.extent(range, source)?.1.try_into().unwrap_or(i128::MAX)),
            _ => Ok(self.elements(list, source)?.items.len() as i128),
        }
    }

    pub(super) fn method(
        &mut self,
        method: Method,
        receiver: &'a Expr,
        arguments: &'a [Expr],
        source: &Source,
    ) -> Result<Value> {
        let place = &receiver.source;
        match (method, arguments) {
            (Method::Abs, _) => {
                let value = self.evaluate(receiver).and_then(|value| self.integer(&value, place))?;
                self.unary(value, source, Problem::abs)
            }
            (Method::Len, _) => self.select(
                receiver,
                Some(&|this, list| Ok(Scalar::constant(ScalarType::INTEGER, this.length(list, place)?))),
            ),
            (Method::IsEmpty, _) => {
                self.select(receiver, Some(&|this, list| Ok(Scalar::boolean(this.length(list, place)? == 0))))
            }
            (Method::Contains, [item]) => {
                let value = self.evaluate(item)?;
                self.select_contains(receiver, (&value, &item.source), source)
            }
            _ => self.adapter(method, receiver, arguments, source),
        }
    }

    /// The methods that make one list of another.
    fn adapter(&mut self, method: Method, receiver: &'a Expr, arguments: &'a [Expr], source: &Source) -> Result<Value> {
        let value = self.evaluate(receiver)?;
        let count = match (method, arguments) {
            (Method::StepBy | Method::Windows, [size]) => match self.natural(size, "a step or a size")? {
                0 => return Err(self.report_turn(&size.source, "this must be at least 1")),
                size => size,
            },
            (Method::Skip | Method::Take, [count]) => self.natural(count, "a count")?,
            _ => 1,
        };
        if let (Method::StepBy, Value::Range(range)) = (method, &value) {
            return self.stepped(range, count, source).map(Value::List);
        }
        let (list, count) = (self.elements(&value, &receiver.source)?, usize::try_from(count).unwrap_or(usize::MAX));
        self.spend(list.items.len() as u64, source)?;
        let items = list.items.iter().cloned();
        let items = match (method, arguments) {
            (Method::Rev, _) => items.rev().collect(),
            (Method::StepBy, _) => items.step_by(count).collect(),
            (Method::Skip, _) => items.skip(count).collect(),
            (Method::Take, _) => items.take(count).collect(),
            (Method::Enumerate, _) => {
                self.pairs((0..).map(|index| Scalar::constant(INDEX, index).into()).zip(items), source)?
            }
            (Method::Zip, [other]) => {
                let other = self.evaluate(other).and_then(|value| self.elements(&value, &other.source))?;
                self.pairs(items.zip(other.items.iter().cloned()), source)?
            }
            (Method::Windows, _) => {
                let window = |window: &[Value]| {
                    self.spend(count as u64, source).and_then(|()| self.list(window.to_vec(), source))
                };
                list.items.windows(count).map(window).collect::<Result<_>>()?
            }
            _ => return Ok(Value::List(list.clone())),
        };
        self.list(items, source)
    }

    fn pairs(&mut self, pairs: impl Iterator<Item = (Value, Value)>, source: &Source) -> Result<Vec<Value>> {
        pairs
            .map(|(first, second)| self.spend(2, source).and_then(|()| self.tuple(vec![first, second], source)))
            .collect()
    }
}
