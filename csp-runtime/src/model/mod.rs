//! What every driver gets: a model, its memory, and the errors that it can end in.

mod audit;
mod definition;
mod error;
mod frame;
mod given;
mod handle;
mod incumbent;
pub mod landscape;
mod local_memory;
mod memory;
mod network;
mod notebook;
#[cfg(feature = "serde")]
mod stored_value;
mod workspace;

pub use self::audit::{Audit, Claim};
pub use self::definition::{FitsStack, Model};
pub(crate) use self::error::name;
pub use self::error::{Error, Name};
pub use self::frame::Frame;
pub(crate) use self::frame::{Mode, Split};
pub use self::given::Given;
pub(crate) use self::given::{Givens, Unloaded};
pub use self::handle::{Handle, Var};
pub use self::incumbent::Incumbent;
pub use self::local_memory::{LocalInline, LocalMemory, local_lengths};
pub use self::memory::{Arrays, Inline, Lengths, Memory, lengths};
pub(crate) use self::network::{Constraint, Part};
pub use self::network::{Field, Network};
pub(crate) use self::notebook::Standing;
pub use self::notebook::{
    Binding, InlineNotebook, Ledger, Mark, Notebook, OpenNotebook, Pages, UNUSED, notebook_bytes, notebook_lengths,
};
pub use self::workspace::{Blank, InlineWorkspace, Parts, Storage, Workspace};
