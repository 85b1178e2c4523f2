//! How much is inferred from a decision.

use super::sealed::Sealed;

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Backtracking,
    ForwardChecking,
    Mac,
}

/// [`Backtracking`], [`ForwardChecking`] or [`Mac`], each also [`WithoutAc3`].
pub trait Inference: Sealed {
    #[doc(hidden)]
    const LEVEL: Level;
    #[doc(hidden)]
    const AC3_FIRST: bool = true;
    // Code under a constant that is false is not compiled, as it would be under a comparison.
    #[doc(hidden)]
    const IS_NONE: bool = matches!(Self::LEVEL, Level::Backtracking);
    #[doc(hidden)]
    const IS_MAC: bool = matches!(Self::LEVEL, Level::Mac);
    #[doc(hidden)]
    const IS_FULL: bool = Self::AC3_FIRST && Self::IS_MAC;
}

/// No inference: a constraint is checked once its variables are assigned. Even a wide domain is tried value by value.
///
/// ```
/// use csp_dsl::strategy::{Backtracking, WithoutAc3};
/// use csp_dsl::{Strategy, csp};
///
/// csp! { model M { var a, b in 1..=3; a > b; } }
/// let mut solver = M.solver_with(Strategy::new().inference(WithoutAc3(Backtracking)))?;
/// solver.solve()?;
/// assert_eq!(solver.stats().failures, 3); // b is 1, 2 and 3 under a = 1
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Backtracking;

/// After each decision, the constraints on assigned variables prune the others. What they prune starts nothing new.
///
/// ```
/// use csp_dsl::strategy::{ForwardChecking, WithoutAc3};
/// use csp_dsl::{Strategy, csp};
///
/// csp! { model M { var a, b in 1..=3; a > b; } }
/// let mut solver = M.solver_with(Strategy::new().inference(WithoutAc3(ForwardChecking)))?;
/// solver.solve()?;
/// assert_eq!(solver.stats().failures, 1); // a = 1 leaves nothing for b
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct ForwardChecking;

/// Maintaining arc consistency: AC-3 after each decision. The default.
///
/// ```
/// # use csp_dsl::{Strategy, csp, strategy::Mac};
/// csp! { model M { var a, b in 1..=3; a > b; } }
/// let mut solver = M.solver_with(Strategy::new().inference(Mac))?;
/// solver.solve()?;
/// assert_eq!(solver.stats().failures, 0);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Mac;

/// The same inference, with no AC-3 before the first decision. Givens and constraints on one variable still apply.
/// [`Backtracking`] has an example.
#[derive(Clone, Copy, Debug, Default)]
pub struct WithoutAc3<I>(pub I);

macro_rules! levels {
    ($($level:ident),*) => {$(
        impl Sealed for $level {}

        impl Inference for $level {
            const LEVEL: Level = Level::$level;
        }
    )*};
}

levels!(Backtracking, ForwardChecking, Mac);

impl<I> Sealed for WithoutAc3<I> {}

impl<I: Inference> Inference for WithoutAc3<I> {
    const LEVEL: Level = I::LEVEL;
    const AC3_FIRST: bool = false;
}
