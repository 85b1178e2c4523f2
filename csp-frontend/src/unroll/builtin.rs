//! The built-ins: their arguments are typed and flattened here, and their meaning is the problem's.

use csp_compiler::internal::runtime::{Global, Parameter};
use csp_compiler::internal::{Expr as Symbolic, Problem};

use super::value::Value;
use super::{Built, Unroller};
use crate::diagnostics::{Reported, Result, counted};
use crate::model::ScalarType;
use crate::syntax::{Builtin, Comparison, Expr, Source};

/// An evaluated argument and where it stands.
type Operand<'o> = (&'o Value, &'o Source);

const INTEGER: ScalarType = ScalarType::INTEGER;

impl<'a> Unroller<'a> {
    pub(super) fn builtin(&mut self, builtin: Builtin, arguments: &'a [Expr], source: &Source) -> Result<Value> {
        let values = self.evaluate_all(arguments)?;
        let operands: Vec<_> =
            values.iter().zip(arguments).map(|(value, argument)| (value, &argument.source)).collect();
        let (ty, node) = self.call(builtin, &operands, source)?;
        Ok(self.result(ty, node, values.iter().all(Value::is_constant)).into())
    }

    fn call(&mut self, builtin: Builtin, operands: &[Operand<'_>], source: &Source) -> Result<(ScalarType, Symbolic)> {
        let holds = match builtin {
            Builtin::Sum | Builtin::Count => return self.aggregate(builtin, Problem::sum, operands[0], source),
            Builtin::Min => return self.aggregate(builtin, Problem::min, operands[0], source),
            Builtin::Max => return self.aggregate(builtin, Problem::max, operands[0], source),
            Builtin::All | Builtin::Any => {
                let (list, place) = operands[0];
                let items = self.flatten(list, place)?;
                let conditions = items.iter().map(|item| self.boolean(item, place)).collect::<Result<Vec<_>>>()?;
                let holds = self.join(builtin == Builtin::Any, &conditions, source)?;
                self.node(holds, source)
            }
            Builtin::AllDifferent | Builtin::AllEqual => self.distinction(builtin, operands[0], source),
            Builtin::Increasing => self.ordering(operands, source, |problem, lists| problem.increasing(&lists[0])),
            Builtin::StrictlyIncreasing => {
                self.ordering(operands, source, |problem, lists| problem.strictly_increasing(&lists[0]))
            }
            Builtin::LexLe => {
                self.ordering(operands, source, |problem, lists| problem.lex(&lists[0], &lists[1], false))
            }
            Builtin::LexLt => self.ordering(operands, source, |problem, lists| problem.lex(&lists[0], &lists[1], true)),
            Builtin::Table => self.table(operands[0], operands[1], source),
            Builtin::Cardinality => {
                let ((_, mut lists), counts) = (self.alike(&operands[..2])?, self.integers(operands[2])?);
                lists.push(counts);
                self.same_length(&operands[1..], &lists[1..])?;
                self.spend(lists[0].len() as u64 * lists[1].len() as u64, source)?;
                self.build(source, |problem| problem.cardinality(&lists[0], &lists[1], &lists[2]))
            }
            Builtin::Regular => self.regular(operands, source),
            Builtin::NoOverlap => {
                let lists = self.columns(operands)?;
                self.build(source, |problem| problem.no_overlap(&lists[0], &lists[1]))
            }
            Builtin::Cumulative => {
                let (lists, capacity) = (self.columns(&operands[..3])?, self.one_integer(operands[3])?);
                self.build(source, |problem| problem.cumulative(&lists[0], &lists[1], &lists[2], capacity))
            }
            Builtin::NoOverlap2d => {
                let lists = self.columns(operands)?;
                self.spend((lists[0].len() as u64).pow(2), source)?;
                self.build(source, |problem| problem.no_overlap_2d(&lists[0], &lists[1], &lists[2], &lists[3]))
            }
            Builtin::Global(global) => self.global(global, operands, source),
        };
        Ok((ScalarType::Bool, holds?))
    }

    fn aggregate(
        &mut self,
        builtin: Builtin,
        operation: fn(&mut Problem, &[Symbolic]) -> Built,
        (list, place): Operand<'_>,
        source: &Source,
    ) -> Result<(ScalarType, Symbolic)> {
        let items = self.flatten(list, place)?;
        let ty = match (builtin, self.common_type(&items)) {
            (Builtin::Sum, ScalarType::Bool) => {
                return Err(
                    self.report(source, format!("`sum` adds integers; to count Booleans, write `count({place})`"))
                );
            }
            (Builtin::Count, _) => ScalarType::Bool,
            (Builtin::Min | Builtin::Max, ty @ ScalarType::Enum(_)) => ty,
            _ => INTEGER,
        };
        let nodes = self.nodes(&items, ty, place)?;
        Ok((
            if ty == ScalarType::Bool { INTEGER } else { ty },
            self.build(source, |problem| operation(problem, &nodes))?,
        ))
    }

    /// A constraint on equally long lists of one type that has an order.
    fn ordering(
        &mut self,
        operands: &[Operand<'_>],
        source: &Source,
        operation: fn(&mut Problem, &[Vec<Symbolic>]) -> Built,
    ) -> Result<Symbolic> {
        let (ty, lists) = self.alike(operands)?;
        self.require_order(ty, source)?;
        self.same_length(operands, &lists)?;
        self.build(source, |problem| operation(problem, &lists))
    }

    /// A global constraint on integers and lists of them, as its parameters say.
    fn global(&mut self, global: Global, operands: &[Operand<'_>], source: &Source) -> Result<Symbolic> {
        let (mut arguments, mut first_list) = (Vec::new(), None);
        for (&parameter, &operand) in global.parameters().iter().zip(operands) {
            let items =
                if parameter == Parameter::One { vec![self.one_integer(operand)?] } else { self.integers(operand)? };
            let this = (operand.1, items.len());
            if parameter == Parameter::List && first_list.get_or_insert(this).1 != items.len() {
                return Err(self.unequal_lengths(first_list.unwrap_or(this), this));
            }
            arguments.push(items);
        }
        self.build(source, |problem| problem.global(global, &Vec::from_iter(arguments.iter().map(Vec::as_slice))))
    }

    fn one_integer(&mut self, (value, place): Operand<'_>) -> Result<Symbolic> {
        self.integer(value, place).and_then(|integer| self.node(integer, place))
    }

    fn integers(&mut self, (list, place): Operand<'_>) -> Result<Vec<Symbolic>> {
        let items = self.flatten(list, place)?;
        self.nodes(&items, INTEGER, place)
    }

    /// Lists of integers, all of one length.
    fn columns(&mut self, operands: &[Operand<'_>]) -> Result<Vec<Vec<Symbolic>>> {
        let lists = operands.iter().map(|&operand| self.integers(operand)).collect::<Result<Vec<_>>>()?;
        self.same_length(operands, &lists).map(|()| lists)
    }

    /// Lists whose elements all have one type.
    fn alike(&mut self, operands: &[Operand<'_>]) -> Result<(ScalarType, Vec<Vec<Symbolic>>)> {
        let lists = operands.iter().map(|&(list, place)| self.flatten(list, place)).collect::<Result<Vec<_>>>()?;
        let ty = self.common_type(&lists.concat());
        let lists = lists.iter().zip(operands).map(|(items, (_, place))| self.nodes(items, ty, place));
        Ok((ty, lists.collect::<Result<_>>()?))
    }

    fn same_length(&mut self, operands: &[Operand<'_>], lists: &[Vec<Symbolic>]) -> Result<()> {
        let Some(other) = lists.iter().position(|list| list.len() != lists[0].len()) else { return Ok(()) };
        Err(self.unequal_lengths((operands[0].1, lists[0].len()), (operands[other].1, lists[other].len())))
    }

    pub(super) fn unequal_lengths(&mut self, first: (&Source, usize), other: (&Source, usize)) -> Reported {
        let message = format!("`{}` has {}, but this has {}", first.0, counted(first.1, "element"), other.1);
        self.report_turn(other.0, format!("lists of unequal length: {message}"))
    }

    fn distinction(&mut self, builtin: Builtin, (list, place): Operand<'_>, source: &Source) -> Result<Symbolic> {
        let items = self.flatten(list, place)?;
        if !matches!(items.first(), Some(Value::Tuple(_))) || items.iter().any(Value::is_listed) {
            let ty = self.common_type(&items);
            let nodes = self.nodes(&items, ty, place)?;
            let operation = if builtin == Builtin::AllEqual { Problem::all_equal } else { Problem::all_different };
            return self.build(source, |problem| operation(problem, &nodes));
        }
        // A tuple is no single number, so tuples are compared in pairs.
        let mut conditions = Vec::new();
        for (position, item) in items.iter().enumerate() {
            let (comparison, others) = match builtin {
                Builtin::AllEqual => (Comparison::Eq, &items[..1]),
                _ => (Comparison::Ne, &items[..position]),
            };
            for other in others {
                self.spend(1, source)?;
                conditions.push(self.compare(comparison, (other, place), (item, place), source)?);
            }
        }
        let holds = self.join(false, &conditions, source).and_then(|holds| self.strict(holds, &[list], source))?;
        self.node(holds, source)
    }

    /// The cells of a row, which may be written as a list or as a tuple.
    fn cells(&mut self, row: &Value, place: &Source) -> Result<Vec<Value>> {
        match row {
            Value::Tuple(tuple) => self.flatten(&Value::List(tuple.clone()), place),
            _ => self.flatten(row, place),
        }
    }

    fn table(
        &mut self,
        (tuple, tuple_place): Operand<'_>,
        (rows, place): Operand<'_>,
        source: &Source,
    ) -> Result<Symbolic> {
        let (items, rows) = (self.cells(tuple, tuple_place)?, self.elements(rows, place)?);
        let rows = rows.items.iter().map(|row| self.cells(row, place)).collect::<Result<Vec<_>>>()?;
        if let Some(row) = rows.iter().position(|row| row.len() != items.len()) {
            let (width, found) = (counted(items.len(), "element"), rows[row].len());
            return Err(self.report_turn(
                place,
                format!("lists of unequal length: `{tuple_place}` has {width}, but row {row} has {found}"),
            ));
        }
        let (mut head, mut body) = (Vec::new(), vec![Vec::new(); rows.len()]);
        for (position, item) in items.iter().enumerate() {
            let column: Vec<_> = [item].into_iter().chain(rows.iter().map(|row| &row[position])).cloned().collect();
            let ty = self.common_type(&column);
            head.extend(self.nodes(&column[..1], ty, tuple_place)?);
            body.iter_mut().zip(self.nodes(&column[1..], ty, place)?).for_each(|(row, cell)| row.push(cell));
        }
        self.build(source, |problem| problem.table(&head, &body))
    }

    fn regular(&mut self, operands: &[Operand<'_>], source: &Source) -> Result<Symbolic> {
        let ((word, word_place), (transitions, place), (start, start_place)) = (operands[0], operands[1], operands[2]);
        let letters = self.flatten(word, word_place)?;
        let mut rows = Vec::new();
        for transition in &self.elements(transitions, place)?.items {
            if let Value::Tuple(row) | Value::List(row) = transition
                && let Ok(row) = <[Value; 3]>::try_from(row.items.clone())
            {
                rows.push(row);
            } else {
                return Err(self.mismatch("a list of `(from, value, to)`", transition, place));
            }
        }
        let alphabet: Vec<_> = letters.iter().chain(rows.iter().map(|[_, value, _]| value)).cloned().collect();
        let (letter, state) = (self.common_type(&alphabet), self.common_type(std::slice::from_ref(start)));
        let letters = self.nodes(&letters, letter, word_place)?;
        let accepting = self.flatten(operands[3].0, operands[3].1)?;
        self.spend(rows.len() as u64, source)?;
        let mut number = |value: &Value, ty, place: &Source| {
            self.known(value, ty, place, "an automaton").and_then(|number| self.narrow(number, place))
        };
        let mut table = Vec::new();
        for [from, value, to] in &rows {
            table.push([number(from, state, place)?, number(value, letter, place)?, number(to, state, place)?]);
        }
        let start = number(start, state, start_place)?;
        let accepting =
            accepting.iter().map(|value| number(value, state, operands[3].1)).collect::<Result<Vec<_>>>()?;
        self.build(source, |problem| problem.regular(&letters, &table, start, &accepting))
    }
}
