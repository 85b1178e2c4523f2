//! Declaring variables.

use alloc::vec::Vec;
use core::ops::Deref;

use csp_runtime::Handle;

use super::term::Term;
use super::{Bool, BuildError, Builder, CompiledModel, Domain, Int};
use crate::problem::Problem;

/// An integer variable. It has the operators and methods of [`Int`], and `*x` is that expression.
///
/// ```
/// let model = csp_dsl::builder::Builder::new("M");
/// let (x, y) = (model.int("x", 1..=2), model.int("y", 1..=2));
/// model.require(model.all_different([*x, y + 1, 2.into()]));
/// let solution = model.build()?.solve()?;
/// assert_eq!((solution[x], solution[y]), (1, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct IntVar<'b>(Int<'b>, pub(super) Place);

/// A Boolean variable. It has the operators and methods of [`Bool`], which has an example, and `*x` is that expression.
#[derive(Clone, Copy, Debug)]
pub struct BoolVar<'b>(Bool<'b>, pub(super) Place);

/// Where a variable is in a solution.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub builder: usize,
    pub number: usize,
}

impl Builder {
    /// Declares an integer variable. Each declaration needs a name of its own.
    pub fn int(&self, name: &str, domain: impl Into<Domain>) -> IntVar<'_> {
        self.declare(name, &[], domain.into())(0)
    }

    /// Declares an array of integer variables, each with this domain.
    pub fn ints(&self, name: &str, length: usize, domain: impl Into<Domain>) -> Vec<IntVar<'_>> {
        array(length, self.declare(name, &[length], domain.into()))
    }

    /// Declares integer variables in rows and columns, each with this domain.
    pub fn int_grid(&self, name: &str, rows: usize, columns: usize, domain: impl Into<Domain>) -> Vec<Vec<IntVar<'_>>> {
        grid(rows, columns, self.declare(name, &[rows, columns], domain.into()))
    }

    /// Declares a Boolean variable.
    pub fn bool(&self, name: &str) -> BoolVar<'_> {
        self.declare_bools(name, &[])(0)
    }

    /// Declares an array of Boolean variables.
    pub fn bools(&self, name: &str, length: usize) -> Vec<BoolVar<'_>> {
        array(length, self.declare_bools(name, &[length]))
    }

    /// Declares Boolean variables in rows and columns.
    pub fn bool_grid(&self, name: &str, rows: usize, columns: usize) -> Vec<Vec<BoolVar<'_>>> {
        grid(rows, columns, self.declare_bools(name, &[rows, columns]))
    }

    /// Hides the variables that `declare` declares: solutions that differ only in those are one. A solution still shows some
    /// values that they can have.
    ///
    /// ```
    /// let model = csp_dsl::builder::Builder::new("Composite");
    /// let n = model.int("n", 2..=20);
    /// let factors = model.hidden(|| model.ints("factors", 2, 2..=10));
    /// model.require(n.eq(factors[0] * factors[1]));
    /// assert_eq!(model.build()?.count(), Ok(11));
    /// # Ok::<(), csp_dsl::builder::BuildError>(())
    /// ```
    pub fn hidden<T>(&self, declare: impl FnOnce() -> T) -> T {
        let first = self.0.borrow().problem.fields().len();
        let declared = declare();
        self.0.borrow_mut().problem.hide_from(first);
        declared
    }

    /// Returns the variable at each flat position. After a mistake these are stand-ins, so that indexing still works.
    fn declare<'b>(&'b self, name: &str, lengths: &[usize], domain: Domain) -> impl Fn(usize) -> IntVar<'b> + use<'b> {
        let declared = self.attempt(|draft| {
            if !draft.names.insert(name.into()) {
                return Err(BuildError::DuplicateName { name: name.into() });
            }
            if !lengths.iter().all(|&length| is_affordable(length)) {
                return Err(BuildError::TooLarge { what: "variables and givens", limit: Problem::MAX_VARIABLES });
            }
            let dimensions: Vec<_> = lengths.iter().map(|&length| length as u32).collect();
            let first = draft.problem.variables.len();
            Ok((first, draft.problem.variables(name, &dimensions, domain.values?, &domain.labels)?))
        });
        let (first, exprs) = declared.unwrap_or((usize::MAX, Vec::new()));
        move |position| {
            let term: Term<'b> = self.node(exprs.get(position).copied());
            IntVar(Int(term), Place { builder: self.identity(), number: first.saturating_add(position) })
        }
    }

    fn declare_bools<'b>(&'b self, name: &str, lengths: &[usize]) -> impl Fn(usize) -> BoolVar<'b> + use<'b> {
        let variable = self.declare(name, lengths, Domain::named([false, true]));
        move |position| {
            let IntVar(Int(term), place) = variable(position);
            BoolVar(Bool(term), place)
        }
    }
}

/// Whether so many variables fit in a model. For more, even stand-ins might exhaust memory, so there are none.
fn is_affordable(count: usize) -> bool {
    count as u64 <= Problem::MAX_VARIABLES
}

fn array<V>(length: usize, variable: impl Fn(usize) -> V) -> Vec<V> {
    (0..if is_affordable(length) { length } else { 0 }).map(variable).collect()
}

fn grid<V>(rows: usize, columns: usize, variable: impl Fn(usize) -> V) -> Vec<Vec<V>> {
    let rows = if is_affordable(rows.saturating_mul(columns)) { rows } else { 0 };
    array(rows, |row| array(columns, |column| variable(row * columns + column)))
}

macro_rules! variable {
    ($variable:ident, $expression:ident, $value:ty, $decode:expr) => {
        impl<'b> Deref for $variable<'b> {
            type Target = $expression<'b>;

            fn deref(&self) -> &$expression<'b> {
                &self.0
            }
        }

        impl<'b> From<$variable<'b>> for $expression<'b> {
            fn from(variable: $variable<'b>) -> Self {
                variable.0
            }
        }

        impl<'b> From<&$variable<'b>> for $expression<'b> {
            fn from(variable: &$variable<'b>) -> Self {
                variable.0
            }
        }

        impl Handle<&CompiledModel> for $variable<'_> {
            type Value = $value;

            fn number(self) -> usize {
                self.1.number
            }

            fn decode(self, number: i64) -> $value {
                $decode(number)
            }

            fn encode(self, value: $value) -> Option<i64> {
                Some(value.into())
            }
        }
    };
}

variable!(IntVar, Int, i64, core::convert::identity);
variable!(BoolVar, Bool, bool, |number| number != 0);
