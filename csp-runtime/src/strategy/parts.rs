//! A strategy, as the sum of its parts.

use super::hints::Hints;
use super::inference::{Inference, Mac};
use super::observer::{Event, NoObserver, Observer};
use super::restarts::{Adaptive, RestartPolicy};
use super::sealed::Sealed;
use super::values::{Cheapest, Promising, Rule, ValueOrder};
use super::variable::Variable;
use super::variables::{DomWdeg, VariableOrder};

/// A way to search, built from the default by replacing its parts.
///
/// ```
/// use csp_dsl::strategy::{ForwardChecking, Largest, Mrv};
/// use csp_dsl::{Strategy, csp};
///
/// csp! { model M { var a, b in 1..=3; a != b; } }
/// let strategy = Strategy::new().variables(Mrv).values(Largest).inference(ForwardChecking);
/// let first = M.solver_with(strategy)?.solve()?;
/// assert_eq!((first.a, first.b), (3, 2));
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Strategy<V = DomWdeg, O = Promising, I = Mac, R = Adaptive, W = NoObserver> {
    variables: V,
    values: O,
    inference: I,
    restarts: R,
    observer: W,
}

impl Strategy {
    /// Size over failure weight, the most promising value first, MAC, and restarts where the search looks hopeless.
    ///
    /// ```
    /// # csp_dsl::csp! { model M { var a in 1..=3; } }
    /// assert_eq!(M.solver_with(csp_dsl::Strategy::new())?.solve(), M.solve());
    /// # Ok::<(), csp_dsl::Error>(())
    /// ```
    pub const fn new() -> Self {
        Strategy {
            variables: DomWdeg,
            values: Promising,
            inference: Mac,
            restarts: Adaptive::new(),
            observer: NoObserver,
        }
    }
}

impl Default for Strategy {
    fn default() -> Self {
        Self::new()
    }
}

impl<V, O, I, R, W> Strategy<V, O, I, R, W> {
    /// Sets the order of variables. [`Mrv`](crate::strategy::Mrv) has an example.
    pub fn variables<N: VariableOrder>(self, variables: N) -> Strategy<N, O, I, R, W> {
        Strategy::of(variables, self.values, self.inference, self.restarts, self.observer)
    }

    /// Branches on the open variable with the least key; of several, on the first declared.
    ///
    /// ```
    /// # use csp_dsl::{Strategy, csp};
    /// csp! { model M { var a, b in 1..=3; a != b; } }
    /// let b_first = Strategy::new().variables_by(|variable| variable.name() != "b");
    /// assert_eq!(M.solver_with(b_first)?.solve()?.b, 1);
    /// # Ok::<(), csp_dsl::Error>(())
    /// ```
    pub fn variables_by<K: Ord, F: FnMut(Variable<'_>) -> K>(self, key: F) -> Strategy<F, O, I, R, W> {
        self.variables(key)
    }

    /// Sets the order of values. [`Largest`](crate::strategy::Largest) has an example.
    pub fn values<N: ValueOrder>(self, values: N) -> Strategy<V, N, I, R, W> {
        Strategy::of(self.variables, values, self.inference, self.restarts, self.observer)
    }

    /// Tries the values of least cost first; short for `values(Cheapest(cost))`.
    ///
    /// ```
    /// # use csp_dsl::{Strategy, csp};
    /// csp! { model M { var a in 1..=9; } }
    /// let near_six = Strategy::new().values_by(|_, value| value.abs_diff(6));
    /// assert!(M.solver_with(near_six)?.map(|s| s.a).take(3).eq([6, 5, 7]));
    /// # Ok::<(), csp_dsl::Error>(())
    /// ```
    pub fn values_by<K: Ord, F: FnMut(Variable<'_>, i64) -> K>(self, cost: F) -> Strategy<V, Cheapest<F>, I, R, W> {
        self.values(Cheapest(cost))
    }

    /// Sets how much is inferred from each decision. [`Backtracking`](crate::strategy::Backtracking) has an example.
    pub fn inference<N: Inference>(self, inference: N) -> Strategy<V, O, N, R, W> {
        Strategy::of(self.variables, self.values, inference, self.restarts, self.observer)
    }

    /// Sets when the search starts over. [`Luby`](crate::strategy::Luby) has an example.
    pub fn restarts<N: RestartPolicy>(self, restarts: N) -> Strategy<V, O, I, N, W> {
        Strategy::of(self.variables, self.values, self.inference, restarts, self.observer)
    }

    /// Sets who is told of each step. [`Observer`] has an example.
    pub fn observer<N: Observer>(self, observer: N) -> Strategy<V, O, I, R, N> {
        Strategy::of(self.variables, self.values, self.inference, self.restarts, observer)
    }

    /// Tells a closure of each step. [`Event`] has an example.
    pub fn on_event<F: FnMut(Event<'_>)>(self, observer: F) -> Strategy<V, O, I, R, F> {
        self.observer(observer)
    }

    /// A strategy from all its parts at once, for a `static`.
    ///
    /// ```
    /// use csp_dsl::strategy::{Mac, Mrv, NoObserver, NoRestarts, Random};
    /// use csp_dsl::{Solver, Strategy, csp};
    /// use std::sync::Mutex;
    ///
    /// csp! { model M { var a in 1..=9; } }
    /// type Shuffled = Strategy<Mrv, Random, Mac, NoRestarts>;
    /// static SOLVER: Mutex<Solver<M, Shuffled>> =
    ///     Mutex::new(Solver::with(Strategy::of(Mrv, Random::new(7), Mac, NoRestarts, NoObserver)));
    ///
    /// let mut solver = SOLVER.lock().unwrap();
    /// solver.load(M)?;
    /// assert_eq!(solver.by_ref().count(), 9);
    /// # Ok::<(), csp_dsl::Error>(())
    /// ```
    pub const fn of(variables: V, values: O, inference: I, restarts: R, observer: W) -> Self {
        Strategy { variables, values, inference, restarts, observer }
    }
}

/// Any [`Strategy`]. Name it as a bound to write code for all of them.
///
/// ```
/// use csp_dsl::strategy::{Declaration, Search};
/// use csp_dsl::{Error, Strategy, csp};
///
/// csp! { model M { var a, b in 1..=3; a < b; } }
/// fn count(strategy: impl Search) -> Result<u64, Error> {
///     M.solver_with(strategy)?.count_solutions()
/// }
/// assert_eq!(count(Strategy::new()), count(Strategy::new().variables(Declaration)));
/// ```
pub trait Search: Sealed {
    /// The order of variables.
    type Variables: VariableOrder;
    /// The order of values.
    type Values: ValueOrder;
    /// How much is inferred.
    type Inference: Inference;
    /// When to start over.
    type Restarts: RestartPolicy;
    /// Who watches.
    type Observer: Observer;

    /// The same without its warm start.
    #[doc(hidden)]
    type Cold: Search;

    #[doc(hidden)]
    const IS_WARM: bool = false;
    /// Whether every part is the default, so that other drivers may take turns with this one.
    #[doc(hidden)]
    const IS_DEFAULT: bool = Self::Variables::IS_DEFAULT
        && matches!(Self::Values::RULE, Rule::Default)
        && Self::Inference::IS_FULL
        && Self::Restarts::IF_LARGE
        && !Self::Observer::IS_ACTIVE;
    #[doc(hidden)]
    const READS_NETWORK: bool = Self::Variables::READS_NETWORK
        || Self::Values::READS_NETWORK
        || Self::Observer::IS_ACTIVE
        || Self::Inference::IS_NONE;

    #[doc(hidden)]
    fn variable_order(&mut self) -> &mut Self::Variables;
    #[doc(hidden)]
    fn value_order(&mut self) -> &mut Self::Values;
    #[doc(hidden)]
    fn restart_policy(&mut self) -> &mut Self::Restarts;
    #[doc(hidden)]
    fn watcher(&mut self) -> &mut Self::Observer;
    /// Makes room for the hints of so many variables.
    #[doc(hidden)]
    fn reserve(&mut self, _variables: impl FnOnce() -> usize) {}
    #[doc(hidden)]
    fn split(&mut self) -> (&mut Self::Cold, Hints<'_>);
}

impl<V, O, I, R, W> Sealed for Strategy<V, O, I, R, W> {}

impl<V: VariableOrder, O: ValueOrder, I: Inference, R: RestartPolicy, W: Observer> Search for Strategy<V, O, I, R, W> {
    type Variables = V;
    type Values = O;
    type Inference = I;
    type Restarts = R;
    type Observer = W;
    type Cold = Self;

    fn variable_order(&mut self) -> &mut V {
        &mut self.variables
    }

    fn value_order(&mut self) -> &mut O {
        &mut self.values
    }

    fn restart_policy(&mut self) -> &mut R {
        &mut self.restarts
    }

    fn watcher(&mut self) -> &mut W {
        &mut self.observer
    }

    #[inline(always)]
    fn split(&mut self) -> (&mut Self, Hints<'_>) {
        (self, Hints::NONE)
    }
}
