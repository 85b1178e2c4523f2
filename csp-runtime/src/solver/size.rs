//! How large a solver is.

use crate::drivers::{Control, Lessons, LocalMoves, Portfolio};
use crate::model::{Frame, Lengths, notebook_bytes};
use crate::state::NotebookSizes;
use crate::strategy::Strategy;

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

/// What a portfolio adds to that, with the lengths of its local moves if it has any.
pub fn portfolio_size(int: usize, moves: Option<[usize; 2]>) -> usize {
    let portfolio = match int {
        4 => size_of::<Portfolio<i32>>(),
        8 => size_of::<Portfolio<i64>>(),
        _ => size_of::<Portfolio<i128>>(),
    };
    let moves = moves.map_or(0, |[numbers, counters]| size_of::<LocalMoves>() + 8 * numbers + 4 * counters);
    portfolio + moves.next_multiple_of(int.max(8))
}

/// What learning adds to that.
pub fn learning_size(sizes: &NotebookSizes) -> usize {
    if sizes.trail == 0 { 0 } else { (size_of::<Lessons>() + notebook_bytes(sizes)).next_multiple_of(16) }
}
