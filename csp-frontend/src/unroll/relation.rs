//! The built-ins that take a table of rows: `table`, `regular` and `connected`.

use std::rc::Rc;

use csp_compiler::internal::{Collect, Expr as Symbolic};
use csp_parser::diagnostics::{Result, counted};
use csp_parser::syntax::Source;

use super::Unroller;
use super::builtin::Operand;
use super::value::{Members, Value};
use crate::model::ScalarType;

impl Unroller<'_> {
    /// The cells of a row, which may be written as a list or as a tuple.
    fn cells(&mut self, row: &Value, place: &Source) -> Result<Members> {
        match self.opened(row, place)? {
            Value::Tuple(tuple) => self.flatten(&Value::List(tuple), place),
            row => self.flatten(&row, place),
        }
    }

    pub(super) fn table(
        &mut self,
        (tuple, tuple_place): Operand<'_>,
        (rows, place): Operand<'_>,
        source: &Source,
    ) -> Result<Symbolic> {
        let (items, list) = (self.cells(tuple, tuple_place)?, self.elements(rows, place)?);
        let rows = list.items.iter().map(|row| self.cells(row, place)).collect_ok()?;
        let is_rectangular = !items.varies && !rows.iter().any(|row| row.varies);
        let mut parts = Vec::new();
        // Even where rows may be missing, the table of all of them prunes better than one row at a time.
        if is_rectangular && (list.presence.is_none() || list.items.iter().all(Value::is_constant)) {
            let rows = rows.iter().map(|row| &row.items[..]).collect_vec();
            parts.push(self.whole_table((&items.items, tuple_place), (&rows, place), source)?);
        }
        if !is_rectangular || list.presence.is_some() {
            let rows = rows.into_iter().map(|row| self.gather(row, false, place).map(Value::List)).collect_ok()?;
            let (rows, tuple) = (
                Value::List(Rc::new(list.with(rows, Symbolic::TRUE))),
                Value::List(self.gather(items, false, tuple_place)?),
            );
            let is_found = self.contains((&rows, place), (&tuple, tuple_place), source)?;
            parts.push(self.strict(is_found, &[&rows, &tuple], source).and_then(|holds| self.node(holds, source))?);
        }
        self.build(source, |problem| problem.all(&parts))
    }

    fn whole_table(
        &mut self,
        (items, tuple_place): (&[Value], &Source),
        (rows, place): (&[&[Value]], &Source),
        source: &Source,
    ) -> Result<Symbolic> {
        if let Some(row) = rows.iter().position(|row| row.len() != items.len()) {
            let (width, found) = (counted(items.len(), "element"), rows[row].len());
            return Err(self.report_turn(
                place,
                format!("lists of unequal length: `{tuple_place}` has {width}, but row {row} has {found}"),
            ));
        }
        let (mut head, mut body) = (Vec::new(), vec![Vec::new(); rows.len()]);
        for (position, item) in items.iter().enumerate() {
            let column = [item].into_iter().chain(rows.iter().map(|row| &row[position])).cloned().collect_vec();
            let ty = self.common_type(&column);
            head.extend(self.nodes(&column[..1], ty, tuple_place)?);
            body.iter_mut().zip(self.nodes(&column[1..], ty, place)?).for_each(|(row, cell)| row.push(cell));
        }
        self.build(source, |problem| problem.table(&head, &body))
    }

    pub(super) fn regular(&mut self, operands: &[Operand<'_>], source: &Source) -> Result<Symbolic> {
        let ((word, word_place), (transitions, place), (start, start_place)) = (operands[0], operands[1], operands[2]);
        let letters = self.flatten(word, word_place)?;
        let (mut rows, transitions, accepting) =
            (Vec::new(), self.elements(transitions, place)?, self.flatten(operands[3].0, operands[3].1)?);
        if transitions.presence.is_some() || accepting.varies {
            return Err(self.not_constant(if accepting.varies { operands[3].1 } else { place }, "an automaton"));
        }
        for transition in &transitions.items {
            if let Value::Tuple(row) | Value::List(row) = transition
                && let Ok(row) = <[Value; 3]>::try_from(row.items.clone())
            {
                rows.push(row);
            } else {
                return Err(self.mismatch("a list of `(from, value, to)`", transition, place));
            }
        }
        let alphabet = letters.items.iter().chain(rows.iter().map(|[_, value, _]| value)).cloned().collect_vec();
        let (letter, state) = (self.common_type(&alphabet), self.common_type(std::slice::from_ref(start)));
        let letters = self.optionals(&letters, letter, word_place)?;
        self.spend(rows.len() as u64, source)?;
        let mut number = |value: &Value, ty, place: &Source| {
            self.known(value, ty, place, "an automaton").and_then(|number| self.narrow(number, place))
        };
        let mut table = Vec::new();
        for [from, value, to] in &rows {
            table.push([number(from, state, place)?, number(value, letter, place)?, number(to, state, place)?]);
        }
        let start = number(start, state, start_place)?;
        let accepting = accepting.items.iter().map(|value| number(value, state, operands[3].1)).collect_ok()?;
        self.build(source, |problem| problem.regular_of(&letters, &table, start, &accepting))
    }

    pub(super) fn connected(
        &mut self,
        (nodes, nodes_place): Operand<'_>,
        (edges, place): Operand<'_>,
        source: &Source,
    ) -> Result<Symbolic> {
        let (mut members, list) = (self.flatten(nodes, nodes_place)?, self.elements(edges, place)?);
        let is_prefix = self.state.unrolled.problem.is_prefix(&members.conditions);
        if members.varies && !is_prefix || list.presence.is_some() {
            let help = "list them all, and make a node false where it is missing, as in `i < n && cell[i]`";
            let place = if list.presence.is_some() { place } else { nodes_place };
            return Err(
                self.report(place, format!("the edges of `connected` are constant pairs of fixed positions; {help}"))
            );
        }
        let (mut pairs, booleans) =
            (Vec::new(), members.items.iter().map(|item| self.boolean(item, nodes_place).map(Value::Scalar)));
        members.items = booleans.collect_ok()?;
        for edge in &list.items {
            let ends = match edge {
                Value::Tuple(ends) | Value::List(ends) if ends.items.len() == 2 => &ends.items,
                _ => return Err(self.mismatch("a list of pairs of positions", edge, place)),
            };
            let mut end =
                |end| self.known(end, ScalarType::INTEGER, place, "an edge").and_then(|end| self.narrow(end, place));
            pairs.push([end(&ends[0])?, end(&ends[1])?]);
        }
        self.spend(pairs.len() as u64, source)?;
        let nodes = self.optionals(&members, ScalarType::Bool, nodes_place)?;
        self.build(place, |problem| problem.connected_of(&nodes, &pairs))
    }
}
