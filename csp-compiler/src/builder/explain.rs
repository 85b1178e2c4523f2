//! Why a built model has no solution, or why an assignment is none.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use csp_runtime::internal as runtime;
use csp_runtime::{Error, Model};

use super::CompiledModel;
use super::compiled::ON_HEAP;
use crate::encode::Values;
use crate::runner::{Runner, Widest};

/// Constraints that cannot hold together, although any fewer of them can. [`CompiledModel::explain`] has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict(Vec<String>);

impl Conflict {
    /// Their labels, in the order of first use.
    pub fn labels(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0.len() {
            1 => "this constraint cannot hold:",
            _ => "these constraints cannot hold together:",
        })?;
        self.labels().try_for_each(|label| write!(f, "\n  {label}"))
    }
}

impl core::error::Error for Conflict {}

/// Why an assignment is not a solution. [`CompiledModel::verify`] has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Violation {
    /// The first constraint that does not hold.
    #[non_exhaustive]
    Constraint {
        /// Its label.
        label: String,
    },
    /// A variable has a value outside its domain.
    #[non_exhaustive]
    Domain {
        /// Its name, with its indices.
        variable: String,
    },
    /// There is not one value for each variable.
    #[non_exhaustive]
    Length {
        /// How many variables there are.
        expected: usize,
        /// How many values there are.
        found: usize,
    },
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Violation::Constraint { label } => write!(f, "this constraint does not hold:\n  {label}"),
            Violation::Domain { variable } => write!(f, "`{variable}` is outside its domain"),
            Violation::Length { expected, found } => write!(f, "expected {expected} values, found {found}"),
        }
    }
}

impl core::error::Error for Violation {}

impl CompiledModel {
    /// A minimal set of constraints that cannot hold together, or `None` if there is a solution. It solves many parts of
    /// the model, so it may take much longer than `solve`.
    ///
    /// ```
    /// let model = csp_dsl::builder::Builder::new("Meeting");
    /// let hour = model.int("hour", 8..18);
    /// model.require_as("Room A is free from 14", hour.ge(14));
    /// model.require_as("not at lunch", hour.ne(12));
    /// model.require_as("before noon", hour.lt(12));
    ///
    /// let conflict = model.build()?.explain()?.unwrap();
    /// assert!(conflict.labels().eq(["Room A is free from 14", "before noon"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Only [`Error::Internal`].
    #[inline]
    pub fn explain(&self) -> Result<Option<Conflict>, Error> {
        let mut members: Vec<_> = (0..self.labels.len() as u32).collect();
        if self.can_hold(&members)? {
            return Ok(None);
        }
        // Most statements have no part in the conflict, so they are dropped in runs, each round half as long.
        let mut run = members.len();
        while run > 1 {
            run = run.div_ceil(2);
            for start in (0..members.len()).step_by(run).rev() {
                let rest = [&members[..start], members.get(start + run..).unwrap_or(&[])].concat();
                if !self.can_hold(&rest)? {
                    members = rest;
                }
            }
        }
        Ok(Some(Conflict(members.iter().map(|&statement| self.labels[statement as usize].clone()).collect())))
    }

    /// Whether there is a solution to these statements, which ascend.
    #[inline]
    fn can_hold(&self, statements: &[u32]) -> Result<bool, Error> {
        let mut part = self.problem.clone().without_objective();
        part.constraints.retain(|constraint| statements.binary_search(&constraint.statement).is_ok());
        let instance = part.compile(&ON_HEAP).map_err(|_| Error::Internal)?.image.instance::<Widest>();
        match runtime::solve(Runner { checks: &|site, next| self.check(site, next), ..Runner::new(&instance) }) {
            Err(Error::Unsatisfiable) => Ok(false),
            outcome => outcome.map(|_| true),
        }
    }

    /// Checks an assignment against the constraints as they were written, without the solver. The values are in the
    /// order of [`Solution::as_slice`](super::Solution::as_slice).
    ///
    /// ```
    /// let model = csp_dsl::builder::Builder::new("Pair");
    /// let x = model.ints("x", 2, 0..=9);
    /// model.require_as("ascending", x[0].lt(x[1]));
    /// let pair = model.build()?;
    ///
    /// assert_eq!(pair.verify(pair.solve()?.as_slice()), Ok(()));
    /// assert_eq!(pair.verify(&[2, 1]).unwrap_err().to_string(), "this constraint does not hold:\n  ascending");
    /// assert_eq!(pair.verify(&[1, 10]).unwrap_err().to_string(), "`x[1]` is outside its domain");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The first domain or constraint that does not hold.
    pub fn verify(&self, values: &[i64]) -> Result<(), Violation> {
        let network = self.network();
        let (expected, found) = (network.variables as usize, values.len());
        if expected != found {
            return Err(Violation::Length { expected, found });
        }
        for field in network.fields {
            let mut elements = field.elements[0] as usize..field.elements[1] as usize;
            if let Some(element) = elements.find(|&element| !network.allows(field, values[element])) {
                let mut variable = String::from(network.text(field.name));
                network.indices(field, element).for_each(|index| _ = write!(variable, "[{index}]"));
                return Err(Violation::Domain { variable });
            }
        }
        let checks = |site, next: &mut dyn FnMut() -> i64| self.check(site, next);
        let values = Values { variables: values, checks: Some(&checks) };
        match network.constraints().find(|constraint| network.graph.evaluate(constraint.node, &values) != Some(1)) {
            Some(broken) => Err(Violation::Constraint { label: self.labels[broken.statement].clone() }),
            None => Ok(()),
        }
    }
}
