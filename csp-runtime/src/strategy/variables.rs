//! Orders of variables.

use core::cmp::Reverse;

use super::variable::Variable;

/// Ranks the open variables; search branches on the one with the least key, and of several on the first declared.
/// A closure from [`Variable`] to a key is one too.
///
/// ```
/// use csp_dsl::strategy::{Variable, VariableOrder};
/// use csp_dsl::{Strategy, csp};
///
/// struct LastFirst;
///
/// impl VariableOrder for LastFirst {
///     type Key = usize;
///     fn key(&mut self, variable: Variable<'_>) -> usize {
///         usize::MAX - variable.position()
///     }
/// }
///
/// csp! { model M { var x: [u8; 3] in 0..3; all_different(x); } }
/// assert_eq!(M.solver_with(Strategy::new().variables(LastFirst))?.solve()?.x, [2, 1, 0]);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
pub trait VariableOrder {
    /// What variables are compared by.
    type Key: Ord;

    #[doc(hidden)]
    const IS_DEFAULT: bool = false;
    #[doc(hidden)]
    const READS_NETWORK: bool = true;

    /// Called for each open variable at each node.
    fn key(&mut self, variable: Variable<'_>) -> Self::Key;

    /// Called when the solver starts afresh.
    fn reset(&mut self) {}
}

impl<K: Ord, F: FnMut(Variable<'_>) -> K> VariableOrder for F {
    type Key = K;

    fn key(&mut self, variable: Variable<'_>) -> K {
        self(variable)
    }
}

/// The order of declaration.
///
/// ```
/// # use csp_dsl::{Strategy, csp, strategy::Declaration};
/// csp! { model M { var a in 1..=9; var b in 1..=3; a != b; } }
/// assert_eq!(M.solver_with(Strategy::new().variables(Declaration))?.solve()?.a, 1);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Declaration;

impl VariableOrder for Declaration {
    type Key = usize;
    const READS_NETWORK: bool = false;

    fn key(&mut self, variable: Variable<'_>) -> usize {
        variable.position()
    }
}

/// Minimum remaining values.
///
/// ```
/// # use csp_dsl::{Strategy, csp, strategy::Mrv};
/// csp! { model M { var a in 1..=9; var b in 1..=3; a != b; } }
/// assert_eq!(M.solver_with(Strategy::new().variables(Mrv))?.solve()?.b, 1);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Mrv;

impl VariableOrder for Mrv {
    type Key = u64;
    const READS_NETWORK: bool = false;

    fn key(&mut self, variable: Variable<'_>) -> u64 {
        variable.size()
    }
}

/// Minimum remaining values; of several, the variable of the highest [degree](Variable::degree).
///
/// ```
/// # use csp_dsl::{Strategy, csp, strategy::MrvDegree};
/// csp! { model M { var a, hub, c in 1..=3; a != hub; c != hub; } }
/// assert_eq!(M.solver_with(Strategy::new().variables(MrvDegree))?.solve()?.hub, 1);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct MrvDegree;

impl VariableOrder for MrvDegree {
    type Key = (u64, Reverse<usize>);

    fn key(&mut self, variable: Variable<'_>) -> Self::Key {
        (variable.size(), Reverse(variable.degree()))
    }
}

/// Size over failure [weight](Variable::weight): small domains first, and more and more those where search gets stuck.
/// The default. It alone also branches on the order of tasks, and bisects wide domains in turn.
///
/// ```
/// # use csp_dsl::{Strategy, csp, strategy::DomWdeg};
/// csp! { model M { var a in 1..=9; var b in 1..=3; a != b; } }
/// assert_eq!(M.solver_with(Strategy::new().variables(DomWdeg))?.solve()?.b, 1);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct DomWdeg;

impl VariableOrder for DomWdeg {
    type Key = u64;
    const IS_DEFAULT: bool = true;
    const READS_NETWORK: bool = false;

    fn key(&mut self, variable: Variable<'_>) -> u64 {
        variable.size().saturating_mul(1 << 16) / u64::from(variable.weight()).max(1)
    }
}

/// A fixed priority for each variable, by [position](Variable::position), highest first. Variables past the end of the
/// slice come last.
///
/// ```
/// # use csp_dsl::{Strategy, csp, strategy::Priority};
/// csp! { model M { var slot: [u8; 3] in 0..3; all_different(slot); } }
/// let lengths = [2, 9, 5];
/// assert_eq!(M.solver_with(Strategy::new().variables(Priority(&lengths)))?.solve()?.slot, [2, 0, 1]);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Priority<'a, K>(pub &'a [K]);

impl<'a, K: Ord> VariableOrder for Priority<'a, K> {
    type Key = Reverse<Option<&'a K>>;
    const READS_NETWORK: bool = false;

    fn key(&mut self, variable: Variable<'_>) -> Self::Key {
        Reverse(self.0.get(variable.position()))
    }
}
