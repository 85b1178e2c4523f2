//! Integers of more than 32 bits, in the tables and the engine of a `csp!` model. Only AVR has a type of its own for them.

pub type Wide<I> = I;

pub const fn wide<I, const N: usize>(values: [I; N]) -> [Wide<I>; N] {
    values
}

pub const fn wide_pairs<I, const N: usize>(pairs: [[I; 2]; N]) -> [[Wide<I>; 2]; N] {
    pairs
}
