//! Where the state of a solver lives: in arrays sized by the compiler. For the heap, see `csp-compiler`.

use crate::Strategy;
use crate::search::{Control, Frame, Goal};
use crate::shape::{Id, Int, Shape, Word};
use crate::small::{self, keep_loop};
use crate::tables::Sizes;

/// Storage for a solver, one array for each type of element. The engine works on views of it.
pub trait Memory<S: Shape>: Clone {
    /// All zero, so that a `static` takes no room in flash.
    const EMPTY: Self;

    /// Makes room, if it is not there from the start.
    fn reserve(&mut self, _lengths: impl FnOnce() -> Lengths) {}

    fn arrays(&mut self) -> Arrays<'_, S>;

    fn frames(&self) -> &[Frame<S::Id>];
}

/// A view of a [`Memory`].
#[derive(Debug)]
pub struct Arrays<'a, S: Shape> {
    pub words: &'a mut [S::Word],
    pub ints: &'a mut [S::Int],
    pub bits: &'a mut [u32],
    pub fixed: &'a mut [S::Id],
    pub weights: &'a mut [u16],
    pub frames: &'a mut [Frame<S::Id>],
    pub goal: &'a mut [Goal<S::Int>],
}

/// The length of each array of `Arrays`, in their order.
pub type Lengths = [usize; 7];

/// The lengths that the engine carves its state from.
pub fn lengths<X: Id>(sizes: &Sizes<X>, has_objective: bool) -> Lengths {
    let copies = sizes.snapshots.index();
    let (holes, flags) = (sizes.holes.index(), sizes.flags.index());
    [
        sizes.words.index() + holes + sizes.tried.index() + copies * (sizes.live_words.index() + holes),
        2 * sizes.bounds.index()
            + sizes.scratch.index()
            + 3 * sizes.splits.index()
            + copies * 2 * sizes.live_bounds.index(),
        flags + sizes.groups.index() + sizes.marks.index() + sizes.phases.index() + copies * flags,
        sizes.fixed.index(),
        sizes.weights.index(),
        sizes.depth.index(),
        usize::from(has_objective),
    ]
}

/// The size of a solver with the default strategy, from the bytes in a word, an integer and an identifier, and in the
/// model. It is exact, or a little more, on any target.
pub fn solver_size(lengths: Lengths, [word, int, id]: [usize; 3], model: usize) -> usize {
    let [frame, control] = match id {
        1 => [size_of::<Frame<u8>>(), size_of::<Control<u8>>()],
        2 => [size_of::<Frame<u16>>(), size_of::<Control<u16>>()],
        _ => [size_of::<Frame<u32>>(), size_of::<Control<u32>>()],
    };
    let arrays: usize =
        lengths.iter().zip([word, int, 4, id, 2, frame, 4 * int]).map(|(length, size)| length * size).sum();
    let (align, model_align) = (word.max(int), if model == 0 { 1 } else { 1 << model.trailing_zeros().min(4) });
    (arrays.next_multiple_of(align) + control + model + model_align + size_of::<Strategy>())
        .next_multiple_of(align.max(model_align).max(8))
}

/// Storage inside the solver itself.
#[derive(Clone, Debug)]
pub struct Inline<
    S: Shape,
    const WORDS: usize,
    const INTS: usize,
    const BITS: usize,
    const FIXED: usize,
    const WEIGHTS: usize,
    const FRAMES: usize,
    const GOAL: usize,
> {
    words: [S::Word; WORDS],
    ints: [S::Int; INTS],
    bits: [u32; BITS],
    fixed: [S::Id; FIXED],
    weights: [u16; WEIGHTS],
    frames: [Frame<S::Id>; FRAMES],
    goal: [Goal<S::Int>; GOAL],
}

impl<
    S: Shape,
    const WORDS: usize,
    const INTS: usize,
    const BITS: usize,
    const FIXED: usize,
    const WEIGHTS: usize,
    const FRAMES: usize,
    const GOAL: usize,
> Memory<S> for Inline<S, WORDS, INTS, BITS, FIXED, WEIGHTS, FRAMES, GOAL>
{
    const EMPTY: Self = Inline {
        words: [Word::EMPTY; WORDS],
        ints: [Int::ZERO; INTS],
        bits: [0; BITS],
        fixed: [Id::ZERO; FIXED],
        weights: [0; WEIGHTS],
        frames: [Frame::ZERO; FRAMES],
        goal: [Goal::ZERO; GOAL],
    };

    #[inline(always)]
    fn arrays(&mut self) -> Arrays<'_, S> {
        let Self { words, ints, bits, fixed, weights, frames, goal } = self;
        Arrays { words, ints, bits, fixed, weights, frames, goal }
    }

    fn frames(&self) -> &[Frame<S::Id>] {
        &self.frames
    }
}

/// Takes the first `length` elements off `array`.
#[inline(always)]
pub(crate) fn carve<'a, T>(array: &mut &'a mut [T], length: usize) -> Option<&'a mut [T]> {
    let (front, rest) = core::mem::take(array).split_at_mut_checked(length)?;
    *array = rest;
    Some(front)
}

/// Copies as many elements as both hold.
#[inline(always)]
pub(crate) fn copy<T: Copy>(to: &mut [T], from: &[T]) {
    let length = to.len().min(from.len());
    match (to.get_mut(..length), from.get(..length)) {
        (Some(to), Some(from)) if !small::WANTED => to.copy_from_slice(from),
        _ => to.iter_mut().zip(from).for_each(|(to, from)| {
            keep_loop();
            *to = *from;
        }),
    }
}

/// Sets every element.
#[inline(always)]
pub(crate) fn fill<T: Copy>(to: &mut [T], value: T) {
    to.iter_mut().for_each(|to| {
        keep_loop();
        *to = value;
    });
}
