//! Models whose size is known only at run time, with the meaning, compiler and engine of `csp!`.
//!
//! ```
//! use csp_dsl::builder::Builder;
//!
//! let n = 8;
//! let model = Builder::new("Queens");
//! let q = model.ints("q", n, 0..n);
//! model.require(model.all_different(&q));
//! model.require(model.all_different((0..n).map(|i| q[i] + i)));
//! model.require(model.all_different((0..n).map(|i| q[i] - i)));
//!
//! let queens = model.build()?;
//! assert_eq!(queens.count(), Ok(92));
//! let solution = queens.solve()?;
//! assert_ne!(solution[q[0]], solution[q[1]]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arithmetic;
mod boolean;
mod builtins;
mod chain;
mod compiled;
mod domain;
mod element;
mod explain;
mod integer;
mod objective;
mod read;
mod solution;
mod term;
mod variables;

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt::{self, Display};
use core::panic::Location;

pub use boolean::Bool;
pub use compiled::CompiledModel;
pub use domain::Domain;
pub use element::Element;
pub use explain::{Conflict, Violation};
pub use integer::Int;
pub use objective::Objective;
pub use read::Readable;
pub use solution::Solution;
pub use variables::{BoolVar, IntVar};

use crate::collections::{Map, Set};
use crate::encode::Encoder;
pub use crate::error::BuildError;
use crate::error::Result;
use crate::problem::Problem;
use chain::Chains;
use compiled::Predicate;

/// Optimised code compiles a larger model than a macro can in the same time.
const MAX_SIZE: u64 = 4 * Problem::DEFAULT_MAX_SIZE;

/// A model under construction. Its variables and expressions borrow it and are `Copy`.
///
/// No call panics or returns an error: the first mistake is kept, and [`build`](Self::build) reports it.
///
/// ```
/// use csp_dsl::builder::Builder;
///
/// let model = Builder::new("Rectangle");
/// let (width, height) = (model.int("width", 1..=20), model.int("height", 1..=20));
/// model.require((width * height).eq(36));
/// model.minimize(2 * (width + height));
/// assert_eq!(model.build()?.solve()?.objective(), 24);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Builder(RefCell<Draft>);

struct Draft {
    problem: Problem,
    mistake: Option<BuildError>,
    names: Set<String>,
    /// Each label with the number of its statement.
    labels: Map<String, u32>,
    predicates: Vec<Predicate>,
    chains: Chains,
    /// For reading expressions in a solution. It is kept because its table is as long as the model.
    encoder: Encoder,
}

impl Builder {
    /// An empty model. The name shows in exports.
    #[must_use]
    pub fn new(name: &str) -> Self {
        let problem = Problem { max_size: MAX_SIZE, ..Problem::new(name) };
        let (names, labels, predicates, chains, encoder) = Default::default();
        Builder(RefCell::new(Draft { problem, mistake: None, names, labels, predicates, chains, encoder }))
    }

    /// Adds a constraint. Its label is the file, line and column of this call.
    #[track_caller]
    pub fn require<'b>(&'b self, condition: impl Into<Bool<'b>>) {
        self.require_as(Location::caller(), condition);
    }

    /// Adds a constraint under a label, by which [`CompiledModel::explain`] and [`CompiledModel::verify`] name it.
    /// Constraints with the same label count as one.
    pub fn require_as<'b>(&'b self, label: impl Display, condition: impl Into<Bool<'b>>) {
        let condition = self.adopt(condition.into().0);
        self.state(label, |problem, statement| {
            problem.require(condition, statement);
            Ok(())
        });
    }

    /// Compiles the model as it stands. The builder can take more constraints afterwards, and build again.
    ///
    /// # Errors
    /// The first mistake that was made. A model without solutions is none.
    pub fn build(&self) -> Result<CompiledModel, BuildError> {
        let draft = self.0.borrow();
        draft.mistake.clone().map_or_else(|| CompiledModel::new(&draft, self.identity()), Err)
    }

    fn state(&self, label: impl Display, add: impl FnOnce(&mut Problem, u32) -> Result<()>) {
        let label = label.to_string();
        self.attempt(|Draft { problem, labels, .. }| {
            let next = labels.len() as u32;
            add(problem, *labels.entry(label).or_insert(next))
        });
    }

    /// Does nothing after a mistake. `change` must not run the user's code, which may call the builder.
    fn attempt<T>(&self, change: impl FnOnce(&mut Draft) -> Result<T>) -> Option<T> {
        let mut draft = self.0.borrow_mut();
        if draft.mistake.is_some() {
            return None;
        }
        change(&mut draft).map_err(|mistake| draft.mistake = Some(mistake)).ok()
    }

    /// Tells builders apart. One cannot move while any of its variables is in use.
    fn identity(&self) -> usize {
        core::ptr::from_ref(self).addr()
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, mistake) = {
            let draft = self.0.borrow();
            (draft.problem.name.clone(), draft.mistake.clone())
        };
        f.debug_struct("Builder").field("name", &name).field("mistake", &mistake).finish_non_exhaustive()
    }
}
