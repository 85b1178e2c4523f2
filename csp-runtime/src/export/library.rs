//! The operations that are calls in MiniZinc, and the definitions that give them this crate's meaning.
//!
//! A global constraint has two. `post_…` is for one that must hold, and uses MiniZinc's own where that means the same.
//! `is_…` is for one inside a larger expression: several of MiniZinc's cannot be negated, so it is spelled out.

use core::fmt::{self, Formatter};

use super::formula::Formula;
use crate::network::graph::{Code, Op};

/// Each text, and the operations that need it.
#[rustfmt::skip]
pub const DEFINITIONS: [(&[Op], &str); 11] = [
    (&[Op::Div, Op::Rem], include_str!("library/division.mzn")),
    (&[Op::Element, Op::Inverse, Op::Circuit], include_str!("library/element.mzn")),
    (&[Op::AllDifferent], include_str!("library/all_different.mzn")),
    (&[Op::Table], include_str!("library/table.mzn")),
    (&[Op::Lex], include_str!("library/lex.mzn")),
    (&[Op::Inverse], include_str!("library/inverse.mzn")),
    (&[Op::Circuit], include_str!("library/circuit.mzn")),
    (&[Op::Regular], include_str!("library/regular.mzn")),
    (&[Op::NoOverlap], include_str!("library/no_overlap.mzn")),
    (&[Op::Cumulative], include_str!("library/cumulative.mzn")),
    (&[Op::NoOverlap2d], include_str!("library/no_overlap_2d.mzn")),
];

pub fn is_global(op: Op) -> bool {
    use Op::{AllDifferent, Circuit, Cumulative, Inverse, Lex, NoOverlap, NoOverlap2d, Regular, Table};
    matches!(op, AllDifferent | Table | Lex | Inverse | Circuit | Regular | NoOverlap | Cumulative | NoOverlap2d)
}

pub fn write_call<'a>(
    f: &mut Formatter<'_>,
    formula: Formula<'a>,
    op: Op,
    args: &'a [Code],
    must_hold: bool,
) -> fmt::Result {
    let list = |args| formula.list(args);
    let split = |args: &'a [Code], length| args.split_at_checked(length).ok_or(fmt::Error);
    let counted = |args: &'a [Code]| {
        let (&count, rest) = args.split_first().ok_or(fmt::Error)?;
        split(rest, formula.with(count).constant().ok_or(fmt::Error)? as usize)
    };
    let verb = if must_hold { "post" } else { "is" };
    match (op, args) {
        (Op::Div, _) => write!(f, "total_div({})", list(args)),
        (Op::Rem, _) => write!(f, "total_mod({})", list(args)),
        (Op::Abs, _) => write!(f, "abs({})", list(args)),
        (Op::Min, _) => write!(f, "min([{}])", list(args)),
        (Op::Max, _) => write!(f, "max([{}])", list(args)),
        (Op::Element, [index, items @ ..]) => write!(f, "item({}, [{}])", formula.with(*index).integer(), list(items)),
        (Op::AllDifferent, _) if must_hold => write!(f, "all_different([{}])", list(args)),
        (Op::AllDifferent, _) => write!(f, "is_all_different([{}])", list(args)),
        (Op::Circuit, _) => write!(f, "{verb}_circuit([{}])", list(args)),
        (Op::Table, _) => {
            let (items, cells) = counted(args)?;
            write!(f, "{verb}_table([{}], [{}])", list(items), list(cells))
        }
        (Op::Lex, [strict, lists @ ..]) => {
            let (a, b) = split(lists, lists.len() / 2)?;
            write!(f, "{verb}_lex([{}], [{}], {})", list(a), list(b), formula.with(*strict).boolean())
        }
        (Op::Inverse | Op::NoOverlap, _) => {
            let ((a, b), name) =
                (split(args, args.len() / 2)?, if op == Op::Inverse { "inverse" } else { "no_overlap" });
            write!(f, "{verb}_{name}([{}], [{}])", list(a), list(b))
        }
        (Op::Regular, _) => {
            let (word, rest) = counted(args)?;
            let (accepting, transitions) = counted(rest)?;
            write!(f, "{verb}_regular([{}], [{}], {{{}}})", list(word), list(transitions), list(accepting))
        }
        (Op::Cumulative, [capacity, lists @ ..]) => {
            let (starts, rest) = split(lists, lists.len() / 3)?;
            let ((durations, demands), capacity) = (split(rest, starts.len())?, formula.with(*capacity).integer());
            write!(f, "{verb}_cumulative([{}], [{}], [{}], {capacity})", list(starts), list(durations), list(demands))
        }
        (Op::NoOverlap2d, _) if must_hold => {
            let (corners, sizes) = split(args, args.len() / 2)?;
            let ((xs, ys), (widths, heights)) = (split(corners, args.len() / 4)?, split(sizes, args.len() / 4)?);
            write!(f, "post_no_overlap_2d([{}], [{}], [{}], [{}])", list(xs), list(ys), list(widths), list(heights))
        }
        _ => Err(fmt::Error),
    }
}
