//! Lists and tuples, and the methods on them.

use std::rc::Rc;

use csp_compiler::internal::{Collect, Expr as Symbolic};
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Comparison, Expr, IntType, MAX_NESTING, Method, Source};

use super::Unroller;
use super::value::{Compound, Foreign, Members, Range, Scalar, Value};
use crate::model::ScalarType;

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
        self.borrowed_list(bytes.iter().map(|&byte| Scalar::constant(ty, byte.into()).into()).collect_vec(), source)
    }

    pub(super) fn repeated(&mut self, element: &'a Expr, length: &'a Expr, source: &Source) -> Result<Value> {
        let (element, value) = (self.evaluate(element)?, self.evaluate_as(length, None)?);
        if self.settled(&value, &length.source, "a length")?.is_constant() {
            let length = self.natural(length, "a length")?;
            self.spend(length, source)?;
            return self.list(vec![element; length as usize], source);
        }
        let start = Some((Scalar::constant(ScalarType::INTEGER, 0).into(), source.clone()));
        let positions =
            self.stepped(&Range { start, end: Some((value, length.source.clone())), is_inclusive: false }, 1, source)?;
        self.provide(positions.defined, source)?;
        let (items, conditions) = positions.members().map(|(_, condition)| (element.clone(), condition)).unzip();
        self.gather(Members { items, conditions, varies: true }, true, source).map(Value::List)
    }

    /// A list, or a range as one.
    pub(super) fn as_list(&mut self, value: &Value, source: &Source) -> Result<Rc<Compound>> {
        match &self.opened(value, source)? {
            Value::List(list) => Ok(list.clone()),
            Value::Range(range) => self.stepped(range, 1, source),
            value if self.is_option(value) => self.as_option(value, source),
            Value::Foreign(Foreign::Path, outside) => Err(self.unreadable(&outside.text, source, "a list")),
            value => Err(self.mismatch("a list", value, source)),
        }
    }

    /// The same for an expression that is undefined where the list is.
    pub(super) fn elements(&mut self, value: &Value, source: &Source) -> Result<Rc<Compound>> {
        let list = self.as_list(value, source)?;
        self.provide(list.defined, source).map(|()| list)
    }

    /// The single values in a list, however deep.
    pub(super) fn flatten(&mut self, value: &Value, source: &Source) -> Result<Members> {
        let mut members = Members::default();
        self.flatten_into(&mut members, value, Symbolic::TRUE, source).map(|()| members)
    }

    fn flatten_into(&mut self, members: &mut Members, value: &Value, outer: Symbolic, source: &Source) -> Result<()> {
        let list = self.elements(value, source)?;
        self.spend(list.items.len() as u64, source)?;
        members.varies |= list.presence.is_some();
        for (item, own) in list.members() {
            let condition =
                if outer == Symbolic::TRUE { own } else { self.build(source, |problem| problem.both(outer, own))? };
            match self.opened(&item, source)? {
                item @ (Value::List(_) | Value::Range(_)) if !item.is_option() => {
                    self.under(own, source, |this| this.flatten_into(members, &item, condition, source))?
                }
                item => members.push(item, condition),
            }
        }
        Ok(())
    }

    fn len(&mut self, list: &Value, source: &Source) -> Result<Scalar> {
        match list {
            Value::Range(range) => self.range_length(range, source),
            _ => self.elements(list, source).and_then(|list| self.count(&list, source)),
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
        self.frame.may_defer = true;
        match method {
            Method::Integer(method) => self.integer_method(method, receiver, arguments, source),
            Method::Len => self.select(receiver, Some(&|this, list| this.len(list, place))),
            Method::IsEmpty => self.select(
                receiver,
                Some(&|this, list| {
                    let (length, zero) =
                        (this.len(list, place)?.into(), Scalar::constant(ScalarType::INTEGER, 0).into());
                    this.compare(Comparison::Le, (&length, place), (&zero, place), source)
                }),
            ),
            Method::Contains => {
                let value = self.evaluate(&arguments[0])?;
                self.select_contains(receiver, (&value, &arguments[0].source), source)
            }
            Method::Adapter(adapter) => self.adapter(adapter, receiver, arguments, source).map(Value::List),
            Method::Consumer(consumer) => self.consume(consumer, receiver, arguments, source),
            Method::Search(search) => {
                let content = self.search(search, receiver, arguments, source)?;
                self.option(content, source).map(Value::List)
            }
            Method::Option(method) => self.option_method(method, receiver, arguments, source),
            Method::Same => self.evaluate(receiver),
            // The parser makes a chain of it, unless an `impl` has the same name.
            Method::Arithmetic(operation) => {
                let (left, right) = (self.evaluate(receiver)?, self.evaluate(&arguments[0])?);
                self.apply(operation, (&left, place), (&right, &arguments[0].source), source)
            }
        }
    }
}
