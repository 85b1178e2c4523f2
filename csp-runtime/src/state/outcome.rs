//! What a propagator answers.

/// A domain would have become empty, or a constraint cannot hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure;

/// What a propagator knows about its next run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Its own changes may let it do more.
    Unsettled,
    /// It has nothing to do until somebody else changes a domain.
    Fixpoint,
    /// It holds whatever values are chosen from here on.
    Entailed,
    /// It stopped halfway, and goes on in its next run.
    Suspended,
}

impl Status {
    /// `Entailed` if the constraint is sure to hold, and otherwise this status.
    #[inline(always)]
    pub(crate) fn or_entailed(self, is_sure: bool) -> Outcome {
        Ok(if is_sure { Status::Entailed } else { self })
    }
}

/// The result of one run.
pub type Outcome = Result<Status, Failure>;
