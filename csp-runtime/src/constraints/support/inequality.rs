//! The linear facts that a constraint implies, so that several constraints can be added up.

use crate::base::Int;
use crate::state::Shape;

/// The sum of each variable times its coefficient is at most `limit`.
#[derive(Clone, Copy)]
pub struct Inequality<'a, S: Shape> {
    pub vars: &'a [S::Id],
    pub coefficients: &'a [S::Int],
    pub limit: S::Int,
    /// Whether it is at least `limit` too.
    pub is_equation: bool,
}

impl<S: Shape> Inequality<'_, S> {
    #[inline(always)]
    pub fn terms(self) -> impl Iterator<Item = (S::Id, S::Int)> + Clone {
        self.vars.iter().copied().zip(self.coefficients.iter().copied())
    }

    /// The factors by which it can be multiplied and still hold.
    #[inline(always)]
    pub fn signs(self) -> impl Iterator<Item = S::Int> {
        [S::Int::ONE, -S::Int::ONE].into_iter().take(1 + usize::from(self.is_equation))
    }
}

/// Where a constraint puts its inequalities.
pub struct Inequalities<'a, S: Shape>(pub &'a mut dyn FnMut(Inequality<'_, S>));

impl<S: Shape> Inequalities<'_, S> {
    #[inline(always)]
    pub fn at_most(&mut self, vars: &[S::Id], coefficients: &[S::Int], limit: S::Int) {
        self.0(Inequality { vars, coefficients, limit, is_equation: false });
    }

    #[inline(always)]
    pub fn equal(&mut self, vars: &[S::Id], coefficients: &[S::Int], limit: S::Int) {
        self.0(Inequality { vars, coefficients, limit, is_equation: true });
    }

    /// `x <= y + c`
    #[inline(never)]
    pub fn precedes(&mut self, x: S::Id, y: S::Id, c: S::Int) {
        self.at_most(&[x, y], &[Int::ONE, -S::Int::ONE], c);
    }

    /// `x == y + c`
    #[inline(never)]
    pub fn same(&mut self, x: S::Id, y: S::Id, c: S::Int) {
        self.equal(&[x, y], &[Int::ONE, -S::Int::ONE], c);
    }
}
