//! Storage that is allocated once, by the first `load`.

use alloc::vec::Vec;

use csp_runtime::internal::{
    Arrays, Blank, Frame, Id, Incumbent, Int, Lengths, LocalMemory, Memory, Network, Parts, Shape, Storage, Word,
    Workspace, local_lengths,
};

/// The state of a solver.
#[derive(Clone, Debug)]
pub struct Heap<S: Shape> {
    words: Vec<S::Word>,
    ints: Vec<S::Int>,
    bits: Vec<u32>,
    fixed: Vec<S::Id>,
    weights: Vec<u16>,
    frames: Vec<Frame<S::Id>>,
    incumbent: Vec<Incumbent<S::Int>>,
}

impl<S: Shape> Memory<S> for Heap<S> {
    const EMPTY: Self = Heap {
        words: Vec::new(),
        ints: Vec::new(),
        bits: Vec::new(),
        fixed: Vec::new(),
        weights: Vec::new(),
        frames: Vec::new(),
        incumbent: Vec::new(),
    };

    fn reserve(&mut self, lengths: impl FnOnce() -> Lengths) {
        let [words, ints, bits, fixed, weights, frames, incumbent] = lengths();
        self.words.resize(words, Word::EMPTY);
        self.ints.resize(ints, Int::ZERO);
        self.bits.resize(bits, 0);
        self.fixed.resize(fixed, Id::ZERO);
        self.weights.resize(weights, 0);
        self.frames.resize(frames, Frame::ZERO);
        self.incumbent.resize(incumbent, Incumbent::ZERO);
    }

    #[inline(always)]
    fn arrays(&mut self) -> Arrays<'_, S> {
        let Self { words, ints, bits, fixed, weights, frames, incumbent } = self;
        Arrays { words, ints, bits, fixed, weights, frames, incumbent }
    }

    fn frames(&self) -> &[Frame<S::Id>] {
        &self.frames
    }

    fn incumbent(&self) -> Option<&Incumbent<S::Int>> {
        self.incumbent.first()
    }
}

/// The state of a local search.
#[derive(Clone, Debug)]
pub struct LocalHeap(Vec<i64>, Vec<u32>);

impl LocalMemory for LocalHeap {
    const EMPTY: Self = LocalHeap(Vec::new(), Vec::new());

    fn reserve(&mut self, network: &Network<'_>) {
        let [values, counters] = local_lengths(network);
        self.0.resize(values, 0);
        self.1.resize(counters, 0);
    }

    fn arrays(&mut self) -> (&mut [i64], &mut [u32]) {
        (&mut self.0, &mut self.1)
    }
}

/// The state of a portfolio, of local moves or of a warm start.
#[derive(Clone, Debug)]
pub struct HeapWorkspace<T = ()>(Option<T>, Vec<i64>, Vec<u32>);

impl Workspace for HeapWorkspace {
    type With<T: Blank> = HeapWorkspace<T>;
}

impl<T: Blank> Storage<T> for HeapWorkspace<T> {
    const EMPTY: Self = HeapWorkspace(None, Vec::new(), Vec::new());

    fn reserve(&mut self, lengths: impl FnOnce() -> Option<[usize; 2]>) {
        let lengths = lengths();
        let [numbers, counters] = lengths.unwrap_or_default();
        self.0 = lengths.map(|_| T::BLANK);
        self.1.resize(numbers, 0);
        self.2.resize(counters, 0);
    }

    #[inline(always)]
    fn parts(&mut self) -> Option<Parts<'_, T>> {
        Some((self.0.as_mut()?, &mut self.1, &mut self.2))
    }

    fn scalars(&self) -> Option<&T> {
        self.0.as_ref()
    }
}
