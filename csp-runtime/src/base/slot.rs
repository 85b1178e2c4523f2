//! A place for a model.

/// An `Option` whose empty form is all zero, whatever it holds, so that a `static` takes no room in flash.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(crate) enum Slot<M> {
    Empty = 0,
    Loaded(M),
}
