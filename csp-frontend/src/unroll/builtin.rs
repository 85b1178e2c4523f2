//! The built-ins: their arguments are typed and flattened here, and their meaning is the problem's.

use csp_compiler::internal::runtime::{Global, Parameter};
use csp_compiler::internal::{Collect, Expr as Symbolic, Optional, Problem};
use csp_parser::diagnostics::{Reported, Result, counted};
use csp_parser::syntax::{Builtin, Expr, Source};

use super::value::{Members, Value};
use super::{Built, Unroller};
use crate::model::ScalarType;

/// An evaluated argument and where it stands.
pub type Operand<'o> = (&'o Value, &'o Source);

const INTEGER: ScalarType = ScalarType::INTEGER;

impl<'a> Unroller<'a> {
    pub(super) fn builtin(&mut self, builtin: Builtin, arguments: &'a [Expr], source: &Source) -> Result<Value> {
        let values = self.evaluate_all(arguments)?;
        let operands = values.iter().zip(arguments).map(|(value, argument)| (value, &argument.source)).collect_vec();
        self.builtin_of(builtin, &operands, source)
    }

    pub(super) fn builtin_of(&mut self, builtin: Builtin, operands: &[Operand<'_>], source: &Source) -> Result<Value> {
        let (ty, node) = self.typed_node(builtin, operands, source)?;
        Ok(self.result(ty, node, operands.iter().all(|(value, _)| value.is_constant())).into())
    }

    fn typed_node(
        &mut self,
        builtin: Builtin,
        operands: &[Operand<'_>],
        source: &Source,
    ) -> Result<(ScalarType, Symbolic)> {
        let holds = match builtin {
            Builtin::Sum | Builtin::Count => return self.aggregate(builtin, Problem::sum_of, operands[0], source),
            Builtin::Product => return self.aggregate(builtin, Problem::product_of, operands[0], source),
            Builtin::CountDistinct => return Ok((INTEGER, self.count_distinct(operands[0], source)?)),
            Builtin::Min => return self.aggregate(builtin, Problem::min_of, operands[0], source),
            Builtin::Max => return self.aggregate(builtin, Problem::max_of, operands[0], source),
            Builtin::All | Builtin::Any => {
                let (list, place) = operands[0];
                let mut members = self.flatten(list, place)?;
                members.items =
                    members.items.iter().map(|item| self.boolean(item, place).map(Value::Scalar)).collect_ok()?;
                let list = self.optionals(&members, ScalarType::Bool, place)?;
                self.build(
                    source,
                    |problem| if builtin == Builtin::Any { problem.any_of(&list) } else { problem.all_of(&list) },
                )
            }
            Builtin::AllDifferent | Builtin::AllEqual => self.distinction(builtin, operands[0], source),
            Builtin::Increasing | Builtin::StrictlyIncreasing => {
                let lists = self.ordered(operands, source)?;
                self.build(source, |problem| problem.increasing_of(&lists[0], builtin == Builtin::StrictlyIncreasing))
            }
            Builtin::LexLe | Builtin::LexLt => {
                let lists = self.ordered(operands, source)?;
                self.build(source, |problem| problem.lex_of(&lists[0], &lists[1], builtin == Builtin::LexLt))
            }
            Builtin::Table => self.table(operands[0], operands[1], source),
            Builtin::Cardinality => {
                let mut lists = self.flatten_all(operands)?;
                self.require_together(&operands[1..], &mut lists[1..])?;
                let ty = self.common_type(&[&lists[0].items[..], &lists[1].items].concat());
                let lists = lists
                    .iter()
                    .zip([ty, ty, INTEGER])
                    .zip(operands)
                    .map(|((list, ty), (_, place))| self.optionals(list, ty, place));
                let lists = lists.collect_ok()?;
                self.spend(lists[0].len() as u64 * lists[1].len() as u64, source)?;
                self.build(source, |problem| problem.cardinality_of(&lists[0], &lists[1], &lists[2]))
            }
            Builtin::Regular => self.regular(operands, source),
            Builtin::NoOverlap => {
                let lists = self.columns(operands)?;
                self.build(source, |problem| problem.no_overlap_of(&lists[0], &lists[1]))
            }
            Builtin::Cumulative => {
                let (lists, capacity) = (self.columns(&operands[..3])?, self.one_integer(operands[3])?);
                self.build(source, |problem| problem.cumulative_of([&lists[0], &lists[1], &lists[2]], capacity))
            }
            Builtin::NoOverlap2d => {
                let lists = self.columns(operands)?;
                self.spend((lists[0].len() as u64).pow(2), source)?;
                self.build(source, |problem| problem.no_overlap_2d_of([&lists[0], &lists[1], &lists[2], &lists[3]]))
            }
            Builtin::Connected => self.connected(operands[0], operands[1], source),
            Builtin::Global(name) => self.global(name, operands, source),
        };
        Ok((ScalarType::Bool, holds?))
    }

    fn aggregate(
        &mut self,
        builtin: Builtin,
        operation: fn(&mut Problem, &[Optional]) -> Built,
        (list, place): Operand<'_>,
        source: &Source,
    ) -> Result<(ScalarType, Symbolic)> {
        let members = self.flatten(list, place)?;
        let ty = match (builtin, self.common_type(&members.items)) {
            (Builtin::Sum, ScalarType::Bool) => {
                return Err(
                    self.report(source, format!("`sum` adds integers; to count Booleans, write `count({place})`"))
                );
            }
            (Builtin::Count, _) => ScalarType::Bool,
            (Builtin::Min | Builtin::Max, ty @ ScalarType::Enum(_)) => ty,
            _ => INTEGER,
        };
        let list = self.optionals(&members, ty, place)?;
        Ok((
            if ty == ScalarType::Bool { INTEGER } else { ty },
            self.build(source, |problem| operation(problem, &list))?,
        ))
    }

    /// Lists of one type that has an order. Those of fixed length are equally long.
    fn ordered(&mut self, operands: &[Operand<'_>], source: &Source) -> Result<Vec<Vec<Optional>>> {
        let mut lists = self.flatten_all(operands)?;
        let ty = self.common_type(&lists.iter().flat_map(|list| list.items.iter().cloned()).collect_vec());
        self.require_order(ty, source)?;
        if !lists.iter().any(|list| list.varies) {
            self.require_together(operands, &mut lists)?;
        }
        lists.iter().zip(operands).map(|(list, (_, place))| self.optionals(list, ty, place)).collect_ok()
    }

    /// A global constraint on integers and lists of them, as its parameters say.
    fn global(&mut self, name: &str, operands: &[Operand<'_>], source: &Source) -> Result<Symbolic> {
        let Some(&global) = Global::ALL.iter().find(|global| global.name() == name) else {
            return Err(self.report(source, format!("internal error: the runtime has no constraint `{name}`")));
        };
        let (mut arguments, mut first_list, mut varies) = (Vec::new(), None, false);
        for (&parameter, &operand @ (value, place)) in global.parameters().iter().zip(operands) {
            if parameter == Parameter::One {
                arguments.push(vec![self.one_integer(operand)?.into()]);
                continue;
            }
            let members = self.flatten(value, place)?;
            varies |= members.varies;
            if members.varies {
                let list = self.as_list(value, place)?;
                self.require_positions(&list, &format!("`{name}`"), place)?;
            }
            let this = (place, members.items.len());
            if parameter == Parameter::List && first_list.get_or_insert(this).1 != this.1 && !varies {
                return Err(self.unequal_lengths(first_list.unwrap_or(this), this));
            }
            arguments.push(self.optionals(&members, INTEGER, place)?);
        }
        match global {
            Global::Circuit => self.build(source, |problem| problem.circuit_of(&arguments[0])),
            Global::Inverse if varies => self.build(source, |problem| problem.inverse_of(&arguments[0], &arguments[1])),
            _ if varies => Err(self.report(source, format!("`{name}` takes only lists of fixed length"))),
            _ => {
                let values =
                    arguments.iter().map(|list| list.iter().map(|item| item.value).collect_vec()).collect_vec();
                self.build(source, |problem| problem.global(global, &Vec::from_iter(values.iter().map(Vec::as_slice))))
            }
        }
    }

    fn one_integer(&mut self, (value, place): Operand<'_>) -> Result<Symbolic> {
        self.integer(value, place).and_then(|integer| self.node(integer, place))
    }

    fn flatten_all(&mut self, operands: &[Operand<'_>]) -> Result<Vec<Members>> {
        operands.iter().map(|&(list, place)| self.flatten(list, place)).collect_ok()
    }

    /// Members that must all have the type `ty`.
    pub(super) fn optionals(&mut self, members: &Members, ty: ScalarType, place: &Source) -> Result<Vec<Optional>> {
        let values = self.nodes(&members.items, ty, place)?;
        Ok(values
            .into_iter()
            .zip(&members.conditions)
            .map(|(value, &condition)| Optional { condition, value })
            .collect_vec())
    }

    /// Lists of integers that belong together.
    fn columns(&mut self, operands: &[Operand<'_>]) -> Result<Vec<Vec<Optional>>> {
        let mut lists = self.flatten_all(operands)?;
        self.require_together(operands, &mut lists)?;
        lists.iter().zip(operands).map(|(list, (_, place))| self.optionals(list, INTEGER, place)).collect_ok()
    }

    /// Sees to it that lists have their elements under the same conditions. Varying lengths must agree on loading.
    fn require_together(&mut self, operands: &[Operand<'_>], lists: &mut [Members]) -> Result<()> {
        let (first, shortest) = (operands[0].1, lists.iter().map(|list| list.items.len()).min().unwrap_or(0));
        for (list, &(_, place)) in lists.iter().zip(operands).skip(1) {
            let (both, problem) = ([&lists[0], list], &self.state.unrolled.problem);
            let is_prefix = |list: &&Members| {
                problem.is_prefix(&list.conditions) && list.conditions.iter().all(|&own| problem.is_settled(own))
            };
            if self.have_one_filter(&lists[0].conditions, &list.conditions) {
                continue;
            } else if !both.iter().any(|list| list.varies) {
                return Err(self.unequal_lengths((first, lists[0].items.len()), (place, list.items.len())));
            } else if !both.iter().all(is_prefix) {
                let help = format!("write the same `if` or `.filter` here as in `{first}`");
                return Err(self.report(place, format!("lists that belong together must have the same filter; {help}")));
            } else if !both.iter().all(|list| list.varies) {
                let (varying, fixed) = if list.varies { (place, first) } else { (first, place) };
                let help = format!("take as many of the other: `{fixed}[..{varying}.len()]`");
                return Err(self.report(
                    fixed,
                    format!("lists that belong together must be equally long, but `{varying}` varies; {help}"),
                ));
            }
            let agree = self.build(place, |problem| {
                let (a, b) = (problem.count_present(&lists[0].conditions)?, problem.count_present(&list.conditions)?);
                problem.eq(a, b)
            })?;
            self.provide(agree, place)?;
        }
        let conditions = lists[0].conditions[..shortest].to_vec();
        for list in lists {
            list.items.truncate(shortest);
            list.conditions.clone_from(&conditions);
        }
        Ok(())
    }

    pub(super) fn unequal_lengths(&mut self, first: (&Source, usize), other: (&Source, usize)) -> Reported {
        let message = format!("`{}` has {}, but this has {}", first.0, counted(first.1, "element"), other.1);
        self.report_turn(other.0, format!("lists of unequal length: {message}"))
    }
}
