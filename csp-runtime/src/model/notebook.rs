//! The memory of a search that learns from conflicts.

use super::workspace::Blank;
use crate::state::{Entry, Literal, NotebookSizes};

/// What the analysis of a conflict has found out about an entry of the trail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Standing {
    Unseen = 0,
    /// Part of the clause so far.
    Cited,
    /// It follows from entries that are cited.
    Implied,
    /// It was tried whether it does, in vain.
    Independent,
}

#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub struct Mark {
    /// The operand of the literal whose falsehood is meant, which may say less than the entry does.
    pub(crate) needed: i64,
    pub(crate) standing: Standing,
}

/// What is kept on each variable.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub struct Ledger {
    /// How much it has taken part in conflicts of late.
    pub(crate) activity: u64,
    /// The value to try first.
    pub(crate) phase: i64,
    /// In its last conflict, it mattered whether it was at most this.
    pub(crate) pivot: i64,
    /// The first watch of each of its two lists.
    pub(crate) watches: [u32; 2],
    /// Its place in the queue of variables, counted from 1.
    pub(crate) place: u32,
}

/// One of each, all zero.
pub const UNUSED: (Entry, Mark, Literal, Ledger) = (
    Entry::ZERO,
    Mark { needed: 0, standing: Standing::Unseen },
    Literal::ZERO,
    Ledger { activity: 0, phase: 0, pivot: 0, watches: [0; 2], place: 0 },
);

/// The lengths of the trail, the literals, the ledgers and the counters. The search of the whole problem and
/// that of a neighbourhood each have a ledger and a place in a queue for every variable.
pub fn notebook_lengths(sizes: &NotebookSizes) -> [usize; 4] {
    let NotebookSizes { variables, scopes, propagators, trail, literals } = *sizes;
    [trail, literals, scopes * variables, (2 + scopes) * variables + 2 * propagators + trail]
        .map(|length| length as usize)
}

/// The bytes in those arrays.
pub fn notebook_bytes(sizes: &NotebookSizes) -> usize {
    let items = [size_of::<Entry>() + size_of::<Mark>(), size_of::<Literal>(), size_of::<Ledger>(), 4];
    notebook_lengths(sizes).iter().zip(items).map(|(length, size)| length * size).sum()
}

/// A view of the arrays.
#[derive(Debug)]
pub struct Pages<'a> {
    pub entries: &'a mut [Entry],
    pub marks: &'a mut [Mark],
    pub literals: &'a mut [Literal],
    pub ledgers: &'a mut [Ledger],
    pub counters: &'a mut [u32],
}

/// A way to keep those arrays and some scalars, as a [`Workspace`](super::Workspace) is for other drivers.
pub trait Notebook: Clone {
    type With<T: Blank>: Binding<T>;
}

pub trait Binding<T>: OpenNotebook<T> + Clone + Send + Sync {
    const EMPTY: Self;

    /// Makes room, if it is not there from the start.
    fn reserve(&mut self, _sizes: impl FnOnce() -> NotebookSizes) {}
}

/// Both are `None` if the model does not learn.
pub trait OpenNotebook<T> {
    fn scalars(&mut self) -> Option<&mut T>;
    fn open(&mut self) -> Option<(&mut T, Pages<'_>)>;
}

/// No memory. The code that would use it is then not linked.
impl Notebook for () {
    type With<T: Blank> = ();
}

impl<T> Binding<T> for () {
    const EMPTY: Self = ();
}

impl<T> OpenNotebook<T> for () {
    #[inline(always)]
    fn scalars(&mut self) -> Option<&mut T> {
        None
    }

    #[inline(always)]
    fn open(&mut self) -> Option<(&mut T, Pages<'_>)> {
        None
    }
}

/// Memory inside the solver itself, with the [lengths](notebook_lengths) in their order.
#[derive(Clone, Debug)]
pub struct InlineNotebook<const T: usize, const L: usize, const V: usize, const N: usize, O = ()> {
    own: O,
    entries: [Entry; T],
    marks: [Mark; T],
    literals: [Literal; L],
    ledgers: [Ledger; V],
    counters: [u32; N],
}

impl<const T: usize, const L: usize, const V: usize, const N: usize> Notebook for InlineNotebook<T, L, V, N> {
    type With<O: Blank> = InlineNotebook<T, L, V, N, O>;
}

impl<const T: usize, const L: usize, const V: usize, const N: usize, O: Blank> Binding<O>
    for InlineNotebook<T, L, V, N, O>
{
    const EMPTY: Self = InlineNotebook {
        own: O::BLANK,
        entries: [UNUSED.0; T],
        marks: [UNUSED.1; T],
        literals: [UNUSED.2; L],
        ledgers: [UNUSED.3; V],
        counters: [0; N],
    };
}

impl<const T: usize, const L: usize, const V: usize, const N: usize, O> OpenNotebook<O>
    for InlineNotebook<T, L, V, N, O>
{
    #[inline(always)]
    fn scalars(&mut self) -> Option<&mut O> {
        Some(&mut self.own)
    }

    #[inline(always)]
    fn open(&mut self) -> Option<(&mut O, Pages<'_>)> {
        let Self { own, entries, marks, literals, ledgers, counters } = self;
        Some((own, Pages { entries, marks, literals, ledgers, counters }))
    }
}
