//! How min-conflicts is set up.

/// The settings of min-conflicts, which repairs a full assignment one variable at a time. It can be far quicker than
/// backtracking on a large, loose model, but it cannot tell that there is no solution, and it ignores the objective
/// unless told to [`optimize`](Self::optimize).
///
/// To get off plateaus it breaks ties at random, weighs a constraint more each time it stays broken, lets those weights
/// fade, and now and then takes a random value.
///
/// ```
/// use csp_dsl::{Error, MinConflicts, csp};
///
/// csp! { model M { given n: u8; var x: [u8; 8] in 0..8; all_different(x); for v in x { v < n; } } }
/// let settings = MinConflicts::new().seed(1).max_steps(1000).random_start().noise(5);
/// assert_eq!(M { n: 8 }.min_conflicts(settings)?.x.iter().sum::<u8>(), 28);
/// assert_eq!(M { n: 7 }.min_conflicts(settings), Err(Error::GaveUp));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct MinConflicts {
    pub(super) seed: u64,
    pub(super) max_steps: u64,
    pub(super) noise: u8,
    pub(super) is_greedy: bool,
    pub(super) optimizes: bool,
}

impl MinConflicts {
    /// A greedy start, seed 0, a million steps and 1% noise.
    pub const fn new() -> Self {
        MinConflicts { seed: 0, max_steps: 1_000_000, noise: 1, is_greedy: true, optimizes: false }
    }

    /// The same seed gives the same run.
    pub const fn seed(self, seed: u64) -> Self {
        MinConflicts { seed, ..self }
    }

    /// How many repairs to make before giving up.
    pub const fn max_steps(self, max_steps: u64) -> Self {
        MinConflicts { max_steps, ..self }
    }

    /// The share of repairs, in percent, that take a random value rather than the best.
    pub const fn noise(self, percent: u8) -> Self {
        MinConflicts { noise: percent, ..self }
    }

    /// Starts from random values, where the default gives each variable in turn its least conflicting one.
    pub const fn random_start(self) -> Self {
        MinConflicts { is_greedy: false, ..self }
    }

    /// Goes on from the first solution to better ones, and answers with the best at the step limit.
    /// [`LocalSearch::step`](crate::LocalSearch::step) yields each.
    ///
    /// ```
    /// # use csp_dsl::{MinConflicts, csp};
    /// csp! { model M { var x: [u8; 4] in 0..9; all_different(x); maximize sum(x); } }
    /// assert_eq!(M.min_conflicts(MinConflicts::new().optimize().max_steps(1000))?.objective(), 8 + 7 + 6 + 5);
    /// # Ok::<(), csp_dsl::Error>(())
    /// ```
    pub const fn optimize(self) -> Self {
        MinConflicts { optimizes: true, ..self }
    }
}

impl Default for MinConflicts {
    fn default() -> Self {
        Self::new()
    }
}
