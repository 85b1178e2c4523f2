//! The value of an expression under an assignment: the meaning that every propagator must agree with.

use super::global::Global;
use super::graph::{Expression, Graph, Op};
use crate::base::Code;
use crate::constraints::support::meaning::all;

/// Where the leaves of an expression get their values.
pub trait Assignment {
    /// Whether some variables may have no value.
    const IS_PARTIAL: bool = false;

    /// Whether an expression may hold a global constraint. If not, their meanings are not linked.
    const HAS_GLOBALS: bool = true;

    /// The value of a variable.
    fn variable(&self, number: usize) -> Option<i64>;
    /// The value of a given.
    fn given(&self, number: usize) -> Option<i64>;
    /// The verdict of a `check`, which pulls its arguments from `next`.
    fn check(&self, site: u32, next: &mut dyn FnMut() -> i64) -> Option<bool>;
}

impl Graph<'_> {
    /// The value of a node, or `None` where the assignment lacks a leaf that is needed.
    pub fn evaluate(self, node: Code, assignment: &impl Assignment) -> Option<i64> {
        Evaluator { graph: self, assignment }.value(node)
    }

    /// How far a Boolean node is from holding.
    pub fn violation(self, node: Code, assignment: &impl Assignment) -> Option<u32> {
        let value = |node| self.evaluate(node, assignment);
        match self.node(node)? {
            Expression::Apply(Op::Global(global), operands) => global.violation(global.split(operands, value)?, &value),
            _ => Some(u32::from(value(node)? == 0)),
        }
    }
}

struct Evaluator<'a, A> {
    graph: Graph<'a>,
    assignment: &'a A,
}

impl<A: Assignment> Evaluator<'_, A> {
    #[inline]
    fn value(&self, node: Code) -> Option<i64> {
        match self.graph.node(node)? {
            Expression::Const(value) => Some(value),
            Expression::Var(number) => self.assignment.variable(number),
            Expression::Given(number) => self.assignment.given(number),
            Expression::Apply(op, args) => self.apply(op, args),
        }
    }

    /// The compiler has proved that each result fits, so the wrapping operations here are exact.
    fn apply(&self, op: Op, args: &[Code]) -> Option<i64> {
        Some(match (op, args) {
            (Op::Sum, _) => self.fold(args, 0, i64::wrapping_add)?,
            (Op::Min, _) => self.fold(args, i64::MAX, i64::min)?,
            (Op::Max, _) => self.fold(args, i64::MIN, i64::max)?,
            (Op::Neg, &[a]) => self.value(a)?.wrapping_neg(),
            (Op::Abs, &[a]) => self.value(a)?.wrapping_abs(),
            (Op::Not, &[a]) => self.value(a)? ^ 1,
            (Op::Mul | Op::Div | Op::Rem | Op::Eq | Op::Le, &[a, b]) => {
                let (a, b) = (self.value(a)?, self.value(b)?);
                match op {
                    Op::Mul => a.wrapping_mul(b),
                    Op::Div => a.checked_div(b).unwrap_or(a),
                    Op::Rem => a.checked_rem(b).unwrap_or(0),
                    Op::Eq => i64::from(a == b),
                    _ => i64::from(a <= b),
                }
            }
            (Op::Element, [index, items @ ..]) => {
                let index = usize::try_from(self.value(*index)?.max(0)).ok();
                self.value(*index.and_then(|index| items.get(index)).or(items.last())?)?
            }
            (Op::And, _) => i64::from(all(args, |&a| Some(self.value(a)? != 0))?),
            (Op::Or, _) => i64::from(!all(args, |&a| Some(self.value(a)? == 0))?),
            (Op::Check, [site, arguments @ ..]) => {
                if A::IS_PARTIAL {
                    self.fold(arguments, 0, i64::max)?;
                }
                let mut arguments = arguments.iter();
                let mut next = || arguments.next().and_then(|&a| self.value(a)).unwrap_or(0);
                i64::from(self.assignment.check(self.value(*site)? as u32, &mut next)?)
            }
            (Op::Global(_), _) if !A::HAS_GLOBALS => return None,
            (Op::Global(global), _) => i64::from(self.global(global, args)?),
            // Leaves are no operations, and the others have the wrong number of arguments.
            (Op::Const | Op::Var | Op::Given, _) => return None,
            (
                Op::Neg | Op::Abs | Op::Not | Op::Mul | Op::Div | Op::Rem | Op::Eq | Op::Le | Op::Element | Op::Check,
                _,
            ) => return None,
        })
    }

    fn fold(&self, args: &[Code], mut result: i64, combine: fn(i64, i64) -> i64) -> Option<i64> {
        for &arg in args {
            result = combine(result, self.value(arg)?);
        }
        Some(result)
    }

    #[inline(never)]
    fn global(&self, global: Global, operands: &[Code]) -> Option<bool> {
        let value = |node| self.value(node);
        global.holds(global.split(operands, value)?, &value)
    }
}
