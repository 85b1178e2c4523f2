//! How to search: which variable, which value, how much inference, when to restart, and who watches.
//!
//! Each choice is a type, so what a program does not name is not linked. Every strategy is complete and finds the same
//! set of solutions.

pub(crate) mod hints;
mod inference;
mod inspect;
mod observer;
mod parts;
mod restarts;
mod sealed;
mod values;
mod variable;
mod variables;
mod warm_start;

pub(crate) use self::hints::{Hint, Hints};
pub use self::inference::{Backtracking, ForwardChecking, Inference, Mac, WithoutAc3};
pub(crate) use self::inspect::{Decided, Inspect};
pub use self::observer::{Event, NoObserver, Observer};
pub use self::parts::{Search, Strategy};
pub use self::restarts::{Adaptive, Luby, NoRestarts, RestartPolicy};
#[doc(hidden)]
pub use self::values::Rule;
pub use self::values::{
    Bisect, Cheapest, Largest, LeastConstraining, Previous, Promising, Random, Smallest, ValueOrder,
};
pub use self::variable::Variable;
pub use self::variables::{Declaration, DomWdeg, Mrv, MrvDegree, Priority, VariableOrder};
pub use self::warm_start::WarmStart;
