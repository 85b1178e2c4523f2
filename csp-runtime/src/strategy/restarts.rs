//! When to start over. Failure weights and the bound on the objective are kept.
//!
//! The runs grow without limit, so the search stays complete. Without an objective it stops restarting at its first
//! solution, so none comes twice.

use super::sealed::Sealed;
use crate::base::Generator;

/// [`Adaptive`], [`Luby`] or [`NoRestarts`].
pub trait RestartPolicy: Sealed {
    #[doc(hidden)]
    const ALWAYS: bool = false;
    #[doc(hidden)]
    const IF_LARGE: bool = false;

    /// `progress` is the share of the present tree that lies behind, in units of 2⁻³¹.
    #[doc(hidden)]
    fn is_due(&mut self, _failures: u64, _progress: impl FnOnce() -> u32) -> bool {
        false
    }

    /// Breaks ties in the present run; zero in the first.
    #[doc(hidden)]
    fn noise(&self) -> u32 {
        0
    }

    #[doc(hidden)]
    fn reset(&mut self) {}
}

/// One run. [`Strategy::of`](super::Strategy::of) has an example.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoRestarts;

impl Sealed for NoRestarts {}

impl RestartPolicy for NoRestarts {}

/// Looks at the search each time its failures have grown by half, and restarts it unless it is well on its way through
/// the tree. The default.
///
/// ```
/// # use csp_dsl::{Strategy, csp, strategy::Adaptive};
/// csp! { model M { var a in 1..=3; } }
/// assert_eq!(M.solver_with(Strategy::new().restarts(Adaptive::new()))?.count(), 3);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Adaptive {
    looks: u8,
}

impl Adaptive {
    const FIRST_LOOK: u64 = 128;
    /// A 32nd of the tree, as progress counts it.
    pub(crate) const WELL_ON_ITS_WAY: u32 = 1 << (31 - 5);

    /// The policy, before any search.
    #[must_use]
    pub const fn new() -> Self {
        Adaptive { looks: 0 }
    }
}

impl Sealed for Adaptive {}

impl RestartPolicy for Adaptive {
    const IF_LARGE: bool = true;

    #[inline(always)]
    fn is_due(&mut self, failures: u64, progress: impl FnOnce() -> u32) -> bool {
        let due = Self::FIRST_LOOK + Self::FIRST_LOOK / 2 * u64::from(self.looks & 1);
        if failures.wrapping_shr((self.looks / 2).into()) < due {
            return false;
        }
        self.looks += 1;
        progress() < Self::WELL_ON_ITS_WAY
    }

    fn reset(&mut self) {
        self.looks = 0;
    }
}

/// Restarts after `scale` times 1, 1, 2, 1, 1, 2, 4, … failures, and breaks ties between variables by a seed.
///
/// ```
/// use csp_dsl::strategy::{Luby, Random};
/// use csp_dsl::{Strategy, csp};
///
/// csp! { model M { var q: [u8; 6] in 0..6; for i in 0..6 { for j in 0..i { q[i] != q[j]; q[i].abs_diff(q[j]) != i - j; } } } }
/// let strategy = Strategy::new().values(Random::new(1)).restarts(Luby::new(2).seed(1));
/// assert_eq!(M.solver_with(strategy)?.count(), 4);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Luby {
    scale: u32,
    generator: Generator,
    noise: u32,
    /// Knuth's "reluctant doubling": the second is the present term.
    terms: [u32; 2],
    /// The failures before this run.
    start: u64,
}

impl Luby {
    /// With seed 0. A `scale` of zero counts as one.
    pub const fn new(scale: u32) -> Self {
        Luby {
            scale: if scale == 0 { 1 } else { scale },
            generator: Generator::new(0),
            noise: 0,
            terms: [1, 1],
            start: 0,
        }
    }

    /// The same with another seed.
    pub const fn seed(self, seed: u64) -> Self {
        Luby { generator: Generator::new(seed), ..self }
    }
}

impl Sealed for Luby {}

impl RestartPolicy for Luby {
    const ALWAYS: bool = true;

    fn is_due(&mut self, failures: u64, _: impl FnOnce() -> u32) -> bool {
        let [round, term] = self.terms;
        if failures.wrapping_sub(self.start) < u64::from(self.scale) * u64::from(term) {
            return false;
        }
        self.terms = if round & round.wrapping_neg() == term {
            [round.saturating_add(1), 1]
        } else {
            [round, term.saturating_mul(2)]
        };
        (self.start, self.noise) = (failures, self.generator.next());
        true
    }

    fn noise(&self) -> u32 {
        self.noise
    }

    fn reset(&mut self) {
        self.generator.rewind();
        (self.noise, self.terms, self.start) = (0, [1, 1], 0);
    }
}
