//! Memory that only some solvers have: that of the portfolio, of local moves, and of a warm start.

/// Scalars that start as all zero.
pub trait Blank: Clone + Send + Sync {
    const BLANK: Self;
}

impl Blank for () {
    const BLANK: Self = ();
}

/// A way to keep some scalars and two arrays. Models name one of these, and the code that uses it names the scalars.
pub trait Workspace: Clone {
    type With<T: Blank>: Storage<T>;
}

/// What a [`Storage`] holds.
pub type Parts<'a, T> = (&'a mut T, &'a mut [i64], &'a mut [u32]);

pub trait Storage<T>: Clone + Send + Sync {
    const EMPTY: Self;
    /// Whether [`parts`](Self::parts) is always `Some`, and whether it never is.
    const IS_INLINE: bool = false;
    const IS_NOTHING: bool = false;

    /// Makes room for arrays of these lengths, or for nothing at all, if that is not settled from the start.
    fn reserve(&mut self, _lengths: impl FnOnce() -> Option<[usize; 2]>) {}

    fn parts(&mut self) -> Option<Parts<'_, T>>;
    fn scalars(&self) -> Option<&T>;
}

/// No memory. The code that would use it is then not linked.
impl Workspace for () {
    type With<T: Blank> = ();
}

impl<T> Storage<T> for () {
    const EMPTY: Self = ();
    const IS_NOTHING: bool = true;

    #[inline(always)]
    fn parts(&mut self) -> Option<Parts<'_, T>> {
        None
    }

    #[inline(always)]
    fn scalars(&self) -> Option<&T> {
        None
    }
}

/// Memory inside the solver itself.
#[derive(Clone, Debug)]
pub struct InlineWorkspace<const NUMBERS: usize, const COUNTERS: usize, T = ()>(T, [i64; NUMBERS], [u32; COUNTERS]);

impl<const NUMBERS: usize, const COUNTERS: usize> Workspace for InlineWorkspace<NUMBERS, COUNTERS> {
    type With<T: Blank> = InlineWorkspace<NUMBERS, COUNTERS, T>;
}

impl<const NUMBERS: usize, const COUNTERS: usize, T: Blank> Storage<T> for InlineWorkspace<NUMBERS, COUNTERS, T> {
    const EMPTY: Self = InlineWorkspace(T::BLANK, [0; NUMBERS], [0; COUNTERS]);
    const IS_INLINE: bool = true;

    #[inline(always)]
    fn parts(&mut self) -> Option<Parts<'_, T>> {
        Some((&mut self.0, &mut self.1, &mut self.2))
    }

    #[inline(always)]
    fn scalars(&self) -> Option<&T> {
        Some(&self.0)
    }
}
