//! Where the state of a local search lives.

use super::network::Network;

/// Values (of variables, givens and parts) and counters (a weight for each part, then the tallies).
pub trait LocalMemory: Clone {
    const EMPTY: Self;

    /// Makes room, if it is not there from the start.
    fn reserve(&mut self, _network: &Network<'_>) {}

    fn arrays(&mut self) -> (&mut [i64], &mut [u32]);
}

/// How many values and counters a network needs.
pub fn local_lengths(network: &Network<'_>) -> [usize; 2] {
    let parts = network.part_count();
    [(network.variables + network.givens) as usize + network.stages.len() + parts, parts + network.tallies as usize]
}

/// Storage inside the search itself.
#[derive(Clone, Debug)]
pub struct LocalInline<const VALUES: usize, const COUNTERS: usize>([i64; VALUES], [u32; COUNTERS]);

impl<const VALUES: usize, const COUNTERS: usize> LocalMemory for LocalInline<VALUES, COUNTERS> {
    const EMPTY: Self = LocalInline([0; VALUES], [0; COUNTERS]);

    fn arrays(&mut self) -> (&mut [i64], &mut [u32]) {
        (&mut self.0, &mut self.1)
    }
}
