//! Numbers and words, and all that depends on the target.

pub mod bits;
mod code;
mod int;
mod primitives;
mod random;
mod slices;
mod slot;
mod target;
mod word;

pub use self::code::{Code, number, words};
pub use self::int::{Id, Int};
pub use self::primitives::Primitives;
pub(crate) use self::random::{Generator, mix};
pub(crate) use self::slices::{carve, copy, fill, slice};
pub(crate) use self::slot::Slot;
pub(crate) use self::target::frame::keep_frame;
pub(crate) use self::target::inlining::{hot, large, shared};
pub(crate) use self::target::small::{Divide, SAVES_FLASH, opaque};
pub use self::target::wide::{Wide, wide, wide_pairs};
pub use self::word::Word;
