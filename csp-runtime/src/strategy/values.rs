//! Orders of values.

use super::variable::Variable;
use crate::base::Generator;
use crate::model::Model;

/// The orders that the engine follows by itself, with no record of what it has tried.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Default,
    Smallest,
    Largest,
    Bisect,
    Custom,
}

/// Picks the value to try next. A closure from [`Variable`] to a value is one too.
///
/// The variable shows only the values that this node has not tried. For any other answer, the next value up is taken, or
/// else the last. A domain of more than 1,024 values may be bisected instead, the half with the answer first.
///
/// ```
/// use csp_dsl::strategy::{ValueOrder, Variable};
/// use csp_dsl::{Strategy, csp};
///
/// struct Middle;
///
/// impl ValueOrder for Middle {
///     fn choose(&mut self, variable: Variable<'_>) -> i64 {
///         variable.min().midpoint(variable.max())
///     }
/// }
///
/// csp! { model M { var a in 1..=9; } }
/// assert_eq!(M.solver_with(Strategy::new().values(Middle))?.solve()?.a, 5);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
pub trait ValueOrder {
    #[doc(hidden)]
    const RULE: Rule = Rule::Custom;
    #[doc(hidden)]
    const IS_CUSTOM: bool = matches!(Self::RULE, Rule::Custom);
    #[doc(hidden)]
    const READS_NETWORK: bool = true;

    /// Called for each branch.
    fn choose(&mut self, variable: Variable<'_>) -> i64;

    /// Called when the solver starts afresh.
    fn reset(&mut self) {}
}

impl<F: FnMut(Variable<'_>) -> i64> ValueOrder for F {
    fn choose(&mut self, variable: Variable<'_>) -> i64 {
        self(variable)
    }
}

macro_rules! sweeps {
    ($($(#[$doc:meta])* $name:ident: $rule:ident from $end:ident, $model:literal gives $first:literal;)*) => {$(
        $(#[$doc])*
        ///
        /// ```
        #[doc = concat!("use csp_dsl::{Strategy, csp, strategy::", stringify!($name), "};")]
        ///
        #[doc = concat!("csp! { model M { ", $model, " } }")]
        #[doc = concat!("let mut solver = M.solver_with(Strategy::new().values(", stringify!($name), "))?;")]
        #[doc = concat!("assert_eq!(solver.next().map(|first| first.a), Some(", $first, "));")]
        /// # Ok::<(), csp_dsl::Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, Default)]
        pub struct $name;

        impl ValueOrder for $name {
            const RULE: Rule = Rule::$rule;
            const READS_NETWORK: bool = false;

            fn choose(&mut self, variable: Variable<'_>) -> i64 {
                variable.$end()
            }
        }
    )*};
}

sweeps! {
    /// Ascending, or descending where large values improve the objective. The default.
    Promising: Default from min, "var a in 1..=9; maximize a;" gives 9;
    /// Ascending.
    Smallest: Smallest from min, "var a in 1..=9;" gives 1;
    /// Descending.
    Largest: Largest from max, "var a in 1..=9;" gives 9;
    /// The lower half of the domain, then the upper, and so on down to single values.
    Bisect: Bisect from min, "var a in 1..=9;" gives 1;
}

/// Orders that look at every value look only at the two ends of a domain larger than this.
const MAX_SCANNED: u64 = 1 << 17;

fn cheapest<K: Ord>(variable: Variable<'_>, mut cost: impl FnMut(i64) -> K) -> i64 {
    let (min, max) = (variable.min(), variable.max());
    if variable.size() > MAX_SCANNED {
        return if cost(max) < cost(min) { max } else { min };
    }
    variable.values().min_by_key(|&value| cost(value)).unwrap_or(min)
}

/// The value of least cost first; of several, the smallest. [`Strategy::values_by`](super::Strategy::values_by) has an
/// example.
#[derive(Clone, Copy, Debug)]
pub struct Cheapest<F>(pub F);

impl<K: Ord, F: FnMut(Variable<'_>, i64) -> K> ValueOrder for Cheapest<F> {
    fn choose(&mut self, variable: Variable<'_>) -> i64 {
        cheapest(variable, |value| self.0(variable, value))
    }
}

/// The value that [rules out](Variable::rules_out) the fewest values of other variables first.
///
/// ```
/// # use csp_dsl::{Strategy, csp, strategy::{Declaration, LeastConstraining}};
/// csp! { model M { var a in 1..=3; var b in 1..=2; a != b; } }
/// let strategy = Strategy::new().variables(Declaration).values(LeastConstraining);
/// assert_eq!(M.solver_with(strategy)?.solve()?.a, 3);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct LeastConstraining;

impl ValueOrder for LeastConstraining {
    fn choose(&mut self, variable: Variable<'_>) -> i64 {
        cheapest(variable, |value| variable.rules_out(value))
    }
}

/// A random order that its seed repeats.
///
/// ```
/// # use csp_dsl::{Strategy, csp, strategy::Random};
/// csp! { model M { var x: [u8; 20] in 0..20; all_different(x); } }
/// let shuffle = |seed| M.solver_with(Strategy::new().values(Random::new(seed)))?.solve();
/// assert_eq!(shuffle(1), shuffle(1));
/// assert_ne!(shuffle(1), shuffle(2));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Random(Generator);

impl Random {
    /// The order of this seed.
    #[must_use]
    pub const fn new(seed: u64) -> Self {
        Random(Generator::new(seed))
    }
}

impl ValueOrder for Random {
    const READS_NETWORK: bool = false;

    fn choose(&mut self, variable: Variable<'_>) -> i64 {
        match variable.size() {
            size @ ..=1024 => variable.values().nth(self.0.below(size as u32) as usize).unwrap_or(0),
            _ => self.0.between(variable.min(), variable.max()),
        }
    }

    fn reset(&mut self) {
        self.0.rewind();
    }
}

/// The value from an earlier solution first, so that a small change to the givens makes a small change to the answer.
///
/// ```
/// # use csp_dsl::{Strategy, csp, strategy::Previous};
/// csp! { model M { given taken: u8; var a, b: u8 in 0..9; a != taken; b != taken; } }
/// let before = MSolution { a: 4, b: 7 };
/// let strategy = Strategy::new().values(Previous::<M>::new(before));
/// assert_eq!(M { taken: 4 }.solver_with(strategy)?.solve()?, MSolution { a: 5, b: 7 });
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Previous<M: Model>(M::Solution);

impl<M: Model> Previous<M> {
    /// Prefers the values of `solution`.
    pub const fn new(solution: M::Solution) -> Self {
        Previous(solution)
    }
}

impl<M: Model> ValueOrder for Previous<M> {
    const READS_NETWORK: bool = false;

    fn choose(&mut self, variable: Variable<'_>) -> i64 {
        let (mut position, mut wanted) = (0, None);
        M::values(&self.0, &mut |value| {
            if position == variable.position() {
                wanted = value;
            }
            position += 1;
        });
        wanted.unwrap_or(i64::MIN)
    }
}
