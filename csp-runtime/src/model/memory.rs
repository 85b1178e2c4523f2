//! Where the state of a solver lives: in arrays sized by the compiler. For the heap, see `csp-compiler`.

use super::frame::Frame;
use super::incumbent::Incumbent;
use crate::base::{Id, Int, Word};
use crate::state::{Shape, Sizes};

/// Storage for a solver, one array for each type of element. The engine works on views of it.
pub trait Memory<S: Shape>: Clone {
    /// All zero, so that a `static` takes no room in flash.
    const EMPTY: Self;

    /// Makes room, if it is not there from the start.
    fn reserve(&mut self, _lengths: impl FnOnce() -> Lengths) {}

    fn arrays(&mut self) -> Arrays<'_, S>;

    fn frames(&self) -> &[Frame<S::Id>];
    /// That of the objective, then one for each stage.
    fn incumbents(&self) -> &[Incumbent<S::Int>];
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
    pub incumbent: &'a mut [Incumbent<S::Int>],
}

/// The length of each array of `Arrays`, in their order.
pub type Lengths = [usize; 7];

/// The lengths that the engine carves its state from.
pub fn lengths<X: Id>(sizes: &Sizes<X>, has_objective: bool) -> Lengths {
    let copies = sizes.snapshots.index() + sizes.learned_root.index();
    let (holes, flags) = (sizes.holes.index(), sizes.flags.index());
    [
        sizes.words.index() + holes + sizes.tried.index() + copies * (sizes.live_words.index() + holes),
        2 * sizes.bounds.index()
            + sizes.scratch.index()
            + 3 * sizes.splits.index()
            + copies * 2 * sizes.live_bounds.index(),
        flags
            + sizes.groups.index()
            + sizes.tournament.index()
            + sizes.unassigned.index()
            + sizes.existence.index()
            + sizes.best_orders.index()
            + copies * flags,
        sizes.fixed.index(),
        sizes.weights.index(),
        sizes.depth.index(),
        usize::from(has_objective) + sizes.stages.index(),
    ]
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
    const INCUMBENT: usize,
> {
    words: [S::Word; WORDS],
    ints: [S::Int; INTS],
    bits: [u32; BITS],
    fixed: [S::Id; FIXED],
    weights: [u16; WEIGHTS],
    frames: [Frame<S::Id>; FRAMES],
    incumbent: [Incumbent<S::Int>; INCUMBENT],
}

impl<
    S: Shape,
    const WORDS: usize,
    const INTS: usize,
    const BITS: usize,
    const FIXED: usize,
    const WEIGHTS: usize,
    const FRAMES: usize,
    const INCUMBENT: usize,
> Memory<S> for Inline<S, WORDS, INTS, BITS, FIXED, WEIGHTS, FRAMES, INCUMBENT>
{
    const EMPTY: Self = Inline {
        words: [Word::EMPTY; WORDS],
        ints: [Int::ZERO; INTS],
        bits: [0; BITS],
        fixed: [Id::ZERO; FIXED],
        weights: [0; WEIGHTS],
        frames: [Frame::ZERO; FRAMES],
        incumbent: [Incumbent::ZERO; INCUMBENT],
    };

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
