//! Counters of work done.

/// What a search has done since its model was loaded.
///
/// ```
/// # csp_dsl::csp! { model M { var a, b in 1..=3; a != b; } }
/// let mut solver = M.solver()?;
/// assert_eq!(solver.by_ref().count(), 6);
/// let stats = solver.stats();
/// assert_eq!((stats.nodes, stats.values_tried, stats.failures, stats.depth), (4, 9, 0, 2));
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(all(feature = "defmt", not(csp_no_defmt)), derive(defmt::Format))]
#[non_exhaustive]
pub struct Stats {
    /// How often a variable was picked to branch on.
    pub nodes: u64,
    /// Branches taken: values, or halves of a domain.
    pub values_tried: u64,
    /// Dead ends.
    pub failures: u64,
    /// Revisions: runs of one propagator, or of the `!=` constraints of one variable.
    pub propagations: u64,
    /// The most decisions that were open at once.
    pub depth: u32,
}

impl Stats {
    pub(crate) const ZERO: Self = Stats { nodes: 0, values_tried: 0, failures: 0, propagations: 0, depth: 0 };
}
