//! The methods that look for one element of a list, and give an `Option`.

use std::rc::Rc;

use csp_compiler::internal::{Collect, Expr as Symbolic, Optional};
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Adapter, Builtin, Comparison, Expr, Search, Source};

use super::Unroller;
use super::option::Content;
use super::range::INDEX;
use super::value::{Compound, Members, Scalar, Term, Value};
use crate::model::ScalarType;

impl<'a> Unroller<'a> {
    pub(super) fn search(
        &mut self,
        search: Search,
        receiver: &'a Expr,
        arguments: &'a [Expr],
        source: &Source,
    ) -> Result<Content> {
        let list = self.evaluate(receiver).and_then(|value| self.elements(&value, &receiver.source))?;
        let list = match search {
            Search::Get => return self.get(list, &arguments[0], source),
            Search::Find => self.filtered(Adapter::Filter, &list, [receiver, &arguments[0]], &list.items)?,
            Search::FindMap => {
                self.mapped(&list, receiver, &arguments[0]).and_then(|own| self.concatenated(&own, source))?
            }
            Search::Position => {
                let list = self.positioned(list, "`position`", source)?;
                let positions = (0..list.items.len()).map(|position| Scalar::constant(INDEX, position as i128).into());
                self.filtered(Adapter::Filter, &list, [receiver, &arguments[0]], &Vec::from_iter(positions))?
            }
            _ => list,
        };
        let conditions = (0..list.items.len()).map(|position| list.condition(position));
        let is_some = self.build(source, |problem| problem.any(&Vec::from_iter(conditions)))?;
        let is_some = self.result(ScalarType::Bool, is_some, list.presence.is_none());
        let is_last = matches!(search, Search::Last | Search::Max);
        let value = match (search, arguments) {
            _ if list.items.is_empty() => return Ok(list.sample.clone().map(|sample| (is_some, sample))),
            (Search::Min | Search::Max, []) if self.has_extremes(&list) => self.extreme(&list, is_last, source)?,
            (Search::Min | Search::Max, _) => {
                let keys = arguments.first().map_or(Ok(list.clone()), |key| self.mapped(&list, receiver, key))?;
                self.with_extreme_key(&list, &keys, is_last, source)
                    .and_then(|own| self.end_of(&own, is_last, source))?
            }
            _ => self.end_of(&list, is_last, source)?,
        };
        Ok(Some((is_some, value)))
    }

    fn get(&mut self, list: Rc<Compound>, index: &'a Expr, source: &Source) -> Result<Content> {
        let (list, value) = (self.positioned(list, "an index", source)?, self.evaluate_as(index, None)?);
        let position = self.integer(&value, &index.source)?;
        if let Term::Constant(position) = position.term {
            let position = usize::try_from(position).unwrap_or(usize::MAX);
            let is_some = self.result(ScalarType::Bool, list.condition(position), list.presence.is_none());
            return Ok(list.items.get(position).or(list.items.first()).map(|item| (is_some, item.clone())));
        }
        let (position, length) = (self.node(position, source)?, self.count(&list, source)?);
        let length = self.node(length, source)?;
        self.provide(position.is_defined(), source)?;
        let is_within = self.build(source, |problem| {
            let ends = [problem.le(Symbolic::ZERO, position)?, problem.lt(position, length)?];
            problem.all(&ends)
        })?;
        if list.items.is_empty() {
            return Ok(None);
        }
        let item = self.choose(&list.items, source, &|problem, nodes| problem.element(position, nodes))?;
        Ok(Some((Scalar::open(ScalarType::Bool, is_within), item)))
    }

    fn extreme(&mut self, list: &Rc<Compound>, is_max: bool, source: &Source) -> Result<Value> {
        self.builtin_of(
            if is_max { Builtin::Max } else { Builtin::Min },
            &[(&Value::List(list.clone()), source)],
            source,
        )
    }

    /// The elements whose key no other beats.
    fn with_extreme_key(
        &mut self,
        list: &Compound,
        keys: &Rc<Compound>,
        is_max: bool,
        source: &Source,
    ) -> Result<Rc<Compound>> {
        let rivals = if self.has_extremes(keys) {
            vec![(self.extreme(keys, is_max, source)?, Symbolic::TRUE)]
        } else {
            keys.members().collect_vec()
        };
        let (comparison, mut members) = (if is_max { Comparison::Ge } else { Comparison::Le }, Members::default());
        members.varies = list.presence.is_some() || !keys.is_constant;
        for ((item, own), key) in list.members().zip(&keys.items) {
            self.spend(rivals.len() as u64, source)?;
            let mut verdicts = Vec::new();
            for &(ref rival, condition) in &rivals {
                let verdict = self.compare(comparison, (key, source), (rival, source), source)?;
                verdicts.push(Optional { condition, value: self.node(verdict, source)? });
            }
            let stays =
                self.build(source, |problem| problem.all_of(&verdicts).and_then(|all| problem.both(own, all)))?;
            if members.varies || stays == Symbolic::TRUE {
                members.push(item, stays);
            }
        }
        self.gather(members, false, source)
    }

    /// The first or the last element that is there, if any is.
    fn end_of(&mut self, list: &Rc<Compound>, is_last: bool, source: &Source) -> Result<Value> {
        let Some(last) = list.items.len().checked_sub(1) else {
            return self.provided(list.sample.clone().unwrap_or(Scalar::UNDEFINED.into()), Symbolic::FALSE, source);
        };
        let end = if is_last { last } else { 0 };
        if list.condition(end) == Symbolic::TRUE || !is_last && list.is_prefix() {
            return Ok(list.items[end].clone());
        }
        let position = self.build(source, |problem| {
            let position = |at: usize| Optional { condition: list.condition(at), value: problem.constant(at as i64) };
            let positions = Vec::from_iter((0..list.items.len()).map(position));
            if is_last { problem.max_of(&positions) } else { problem.min_of(&positions) }
        })?;
        self.choose(&list.items, source, &|problem, nodes| problem.pick(position, nodes))
    }

    /// Whether the built-ins `min` and `max` take these elements.
    fn has_extremes(&self, list: &Compound) -> bool {
        let is_other =
            |item: &Value| matches!(item, Value::Scalar(Scalar { ty: ScalarType::Bool, .. })) || self.is_option(item);
        list.depth == 1 && !list.items.first().is_some_and(is_other)
    }
}
