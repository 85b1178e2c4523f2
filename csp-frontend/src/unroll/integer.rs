//! The methods on one integer, other than those that read as operators.

use csp_compiler::internal::Expr as Symbolic;
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Expr, IntType, IntegerMethod, Source};

use super::Unroller;
use super::value::{Scalar, Term, Value};
use crate::model::ScalarType;

impl<'a> Unroller<'a> {
    pub(super) fn integer_method(
        &mut self,
        method: IntegerMethod,
        receiver: &'a Expr,
        arguments: &'a [Expr],
        source: &Source,
    ) -> Result<Value> {
        use IntegerMethod::*;
        let is_count = matches!(method, Ilog2 | CountOnes | TrailingZeros);
        let (mut scalars, mut nodes) = (Vec::new(), Vec::new());
        for operand in [receiver].into_iter().chain(arguments) {
            let value = if is_count { self.evaluate_as(operand, None) } else { self.evaluate(operand) }?;
            let scalar = self.integer(&value, &operand.source)?;
            scalars.push(scalar);
            nodes.push(self.node(scalar, &operand.source)?);
        }
        if is_count || matches!(method, IsPowerOfTwo | NextPowerOfTwo) {
            self.spend(i64::BITS.into(), source)?;
        }
        let node = self.build(source, |problem| match method {
            Abs => problem.abs(nodes[0]),
            Clamp => problem.clamp(nodes[0], nodes[1], nodes[2]),
            Signum => problem.signum(nodes[0]),
            IsPositive => problem.lt(Symbolic::ZERO, nodes[0]),
            IsNegative => problem.lt(nodes[0], Symbolic::ZERO),
            DivCeil => problem.div_ceil(nodes[0], nodes[1]),
            IsMultipleOf => problem.is_multiple_of(nodes[0], nodes[1]),
            NextMultipleOf => problem.next_multiple_of(nodes[0], nodes[1]),
            IsPowerOfTwo => problem.is_power_of_two(nodes[0]),
            NextPowerOfTwo => problem.next_power_of_two(nodes[0]),
            Ilog2 => problem.ilog2(nodes[0]),
            CountOnes => problem.count_ones(nodes[0]),
            TrailingZeros => problem.trailing_zeros(nodes[0]),
        })?;
        // In a `const`, a later `!` or `<<` needs the width.
        let ty = match method {
            IsPositive | IsNegative | IsMultipleOf | IsPowerOfTwo => ScalarType::Bool,
            _ if !self.frame.is_const || method == Abs => ScalarType::INTEGER,
            _ if is_count => ScalarType::Integer(Some(IntType::U32)),
            _ => scalars[0].ty,
        };
        let is_constant = scalars.iter().all(Scalar::is_constant);
        let result = self.result(ty, node, is_constant);
        Ok(if is_constant && !result.is_constant() { Scalar { ty, term: Term::Undefined } } else { result }.into())
    }
}
