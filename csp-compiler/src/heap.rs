//! Storage that is allocated once, by the first `load`.

use alloc::vec::Vec;

use csp_runtime::internal::{
    Arrays, Binding, Blank, Entry, Frame, Id, Incumbent, Int, Ledger, Lengths, Literal, LocalMemory, Mark, Memory,
    Network, Notebook, NotebookSizes, OpenNotebook, Pages, Parts, Shape, Storage, UNUSED, Word, Workspace,
    local_lengths, notebook_lengths,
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

    fn incumbents(&self) -> &[Incumbent<S::Int>] {
        &self.incumbent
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

/// The state of learning. Most searches end before its first turn, so its pages are reserved on loading but not written.
#[derive(Debug)]
pub struct HeapNotebook<T = ()> {
    own: Option<T>,
    lengths: [usize; 4],
    entries: Vec<Entry>,
    marks: Vec<Mark>,
    literals: Vec<Literal>,
    ledgers: Vec<Ledger>,
    counters: Vec<u32>,
}

impl Notebook for HeapNotebook {
    type With<T: Blank> = HeapNotebook<T>;
}

/// A derived clone would lose the room, and allocate in the middle of a search.
impl<T: Clone> Clone for HeapNotebook<T> {
    fn clone(&self) -> Self {
        fn roomy<T: Clone>(original: &Vec<T>) -> Vec<T> {
            let mut copy = Vec::with_capacity(original.capacity());
            copy.extend_from_slice(original);
            copy
        }
        HeapNotebook {
            own: self.own.clone(),
            lengths: self.lengths,
            entries: roomy(&self.entries),
            marks: roomy(&self.marks),
            literals: roomy(&self.literals),
            ledgers: roomy(&self.ledgers),
            counters: roomy(&self.counters),
        }
    }
}

impl<T: Blank> Binding<T> for HeapNotebook<T> {
    const EMPTY: Self = HeapNotebook {
        own: None,
        lengths: [0; 4],
        entries: Vec::new(),
        marks: Vec::new(),
        literals: Vec::new(),
        ledgers: Vec::new(),
        counters: Vec::new(),
    };

    fn reserve(&mut self, sizes: impl FnOnce() -> NotebookSizes) {
        fn make_room<T>(items: &mut Vec<T>, length: usize) {
            items.reserve_exact(length.saturating_sub(items.len()));
        }
        let lengths @ [trail, literals, ledgers, counters] = notebook_lengths(&sizes());
        (self.own, self.lengths) = ((trail > 0).then_some(T::BLANK), lengths);
        make_room(&mut self.entries, trail);
        make_room(&mut self.marks, trail);
        make_room(&mut self.literals, literals);
        make_room(&mut self.ledgers, ledgers);
        make_room(&mut self.counters, counters);
    }
}

impl<T> OpenNotebook<T> for HeapNotebook<T> {
    fn scalars(&mut self) -> Option<&mut T> {
        self.own.as_mut()
    }

    fn open(&mut self) -> Option<(&mut T, Pages<'_>)> {
        let Self { own, lengths, entries, marks, literals, ledgers, counters } = self;
        entries.resize(lengths[0], UNUSED.0);
        marks.resize(lengths[0], UNUSED.1);
        literals.resize(lengths[1], UNUSED.2);
        ledgers.resize(lengths[2], UNUSED.3);
        counters.resize(lengths[3], 0);
        Some((own.as_mut()?, Pages { entries, marks, literals, ledgers, counters }))
    }
}
