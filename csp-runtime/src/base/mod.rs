//! Numbers and words, and all that depends on the target.

pub mod bits;
pub mod code;
mod int;
mod platform;
mod primitives;
mod random;
pub mod record;
mod slices;
mod slot;
mod sort;
mod word;

pub use self::code::{Code, number, words};
pub use self::int::{Id, Int};
pub(crate) use self::platform::frame::keep_frame;
pub(crate) use self::platform::inlining::{hot, large, shared};
pub(crate) use self::platform::small::{Divide, SAVES_FLASH, WORKS_OUT_LOOPS, opaque};
pub use self::platform::wide::{Wide, wide, wide_pairs};
pub use self::primitives::Primitives;
pub(crate) use self::random::{Generator, mix};
pub(crate) use self::record::record;
pub use self::record::{Record, Records};
pub(crate) use self::slices::{carve, copy, fill, slice};
pub(crate) use self::slot::Slot;
pub(crate) use self::sort::shell_sort;
pub use self::word::Word;
