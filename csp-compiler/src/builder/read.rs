//! The values of expressions and of lists in a solution.

use alloc::vec::Vec;

use csp_runtime::internal::Graph;

use super::term::Term;
use super::{Bool, BoolVar, Int, IntVar, Solution};
use crate::encode::Values;

/// What has a value in a [`Solution`]: a variable, an expression, or lists of them to any depth.
/// [`Solution::value`] has an example.
pub trait Readable {
    /// An `i64`, a `bool`, or a `Vec` of them.
    type Value;

    #[doc(hidden)]
    fn read(&self, solution: &Solution) -> Option<Self::Value>;
}

impl Solution {
    /// The value of a variable or an expression, or those of a list. The expression need not be part of the model.
    ///
    /// ```
    /// let model = csp_dsl::builder::Builder::new("M");
    /// let x = model.ints("x", 3, 1..=3);
    /// model.require(model.strictly_increasing(&x));
    ///
    /// let solution = model.build()?.solve()?;
    /// assert_eq!(solution.value(&x), [1, 2, 3]);
    /// assert_eq!(solution.value(x[1] * x[2]), 6);
    /// assert!(solution.value(x[0].lt(2)));
    /// assert_eq!(solution.get(x[2] / (x[0] - 1)), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// Like an index, where [`get`](Self::get) returns `None`.
    #[must_use]
    #[track_caller]
    pub fn value<T: Readable>(&self, of: T) -> T::Value {
        self.get(of).expect("the expression is undefined in this solution, or not in the model that it is of")
    }

    /// Like [`value`](Self::value), which has an example. `None` if an integer is undefined, as after a division by zero;
    /// if a variable is of another builder, or was declared after `build`; or if the builder holds a mistake.
    #[must_use]
    pub fn get<T: Readable>(&self, of: T) -> Option<T::Value> {
        of.read(self)
    }

    fn evaluate(&self, term: Term<'_>) -> Option<i64> {
        let builder = match (term, term.builder()) {
            (Term::Constant(value), _) => return value.try_into().ok(),
            (_, builder) => builder.filter(|builder| builder.identity() == self.builder)?,
        };
        let expr = builder.adopt(term);
        let (code, [defined, value]) = builder.attempt(|draft| {
            draft.encoder.clear();
            let roots = [expr.defined, expr.value].map(|node| draft.encoder.as_written(&draft.problem.dag, node));
            Ok((core::mem::take(&mut draft.encoder.code), roots))
        })?;
        // A predicate is the user's code, so it runs after the builder is given back.
        let checks = |site: u32, next: &mut dyn FnMut() -> i64| {
            let holds = builder.0.borrow().predicates[site as usize].clone();
            holds(next)
        };
        let values = Values { variables: &self.values, checks: Some(&checks) };
        Graph(&code).evaluate(defined, &values).filter(|&is_defined| is_defined != 0)?;
        Graph(&code).evaluate(value, &values)
    }
}

impl Readable for Int<'_> {
    type Value = i64;

    fn read(&self, solution: &Solution) -> Option<i64> {
        solution.evaluate(self.0)
    }
}

impl Readable for Bool<'_> {
    type Value = bool;

    fn read(&self, solution: &Solution) -> Option<bool> {
        solution.evaluate(self.0).map(|value| value != 0)
    }
}

impl Readable for IntVar<'_> {
    type Value = i64;

    fn read(&self, solution: &Solution) -> Option<i64> {
        solution.find(self.1).copied()
    }
}

impl Readable for BoolVar<'_> {
    type Value = bool;

    fn read(&self, solution: &Solution) -> Option<bool> {
        solution.find(self.1).map(|&value| value != 0)
    }
}

impl<T: Readable + ?Sized> Readable for &T {
    type Value = T::Value;

    fn read(&self, solution: &Solution) -> Option<T::Value> {
        (**self).read(solution)
    }
}

macro_rules! lists {
    ($([$($generics:tt)*] $list:ty),*) => {$(
        impl<T: Readable, $($generics)*> Readable for $list {
            type Value = Vec<T::Value>;

            fn read(&self, solution: &Solution) -> Option<Vec<T::Value>> {
                self.iter().map(|item| item.read(solution)).collect()
            }
        }
    )*};
}

lists!([] [T], [] Vec<T>, [const N: usize] [T; N]);
