//! Expressions as a read-only array of words.

use super::global::Global;
use crate::base::{Code, number};

/// What a node of an expression computes. Every operation is total, and Booleans are 0 and 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Op {
    /// A number, in the two words after the header.
    Const,
    /// The variable whose number is in the header.
    Var,
    /// The given whose number is in the header.
    Given,
    /// `[terms..]`
    Sum,
    /// `[a]`
    Neg,
    /// `[a, b]`
    Mul,
    /// `[a, b]`, truncating. A divisor of zero counts as one.
    Div,
    /// `[a, b]`, with the sign of `a`. A divisor of zero counts as one.
    Rem,
    /// `[a]`
    Abs,
    /// `[items..]`, at least one.
    Min,
    /// `[items..]`, at least one.
    Max,
    /// `[index, items..]`. An index outside the list picks the nearer end.
    Element,
    /// `[a, b]`
    Eq,
    /// `[a, b]`
    Le,
    /// `[a]`
    Not,
    /// `[items..]`, evaluated from the left until one is false.
    And,
    /// `[items..]`, evaluated from the left until one is true.
    Or,
    /// `[site, arguments..]`: a predicate written in Rust.
    Check,
    /// Its [parameters](Global::parameters).
    Global(Global),
}

impl Op {
    /// In the order of their codes, which those of the globals follow.
    #[rustfmt::skip]
    const PLAIN: [Op; 18] = {
        use Op::*;
        [Const, Var, Given, Sum, Neg, Mul, Div, Rem, Abs, Min, Max, Element, Eq, Le, Not, And, Or, Check]
    };

    /// Each at its code.
    const ALL: [Op; Op::PLAIN.len() + Global::ALL.len()] = {
        let (mut all, mut code) = ([Op::Const; Op::PLAIN.len() + Global::ALL.len()], 0);
        while code < all.len() {
            all[code] =
                if code < Op::PLAIN.len() { Op::PLAIN[code] } else { Op::Global(Global::ALL[code - Op::PLAIN.len()]) };
            assert!(all[code].code() as usize == code);
            code += 1;
        }
        all
    };

    /// The byte that stands for it.
    pub const fn code(self) -> u8 {
        match self {
            Op::Const => 0,
            Op::Var => 1,
            Op::Given => 2,
            Op::Sum => 3,
            Op::Neg => 4,
            Op::Mul => 5,
            Op::Div => 6,
            Op::Rem => 7,
            Op::Abs => 8,
            Op::Min => 9,
            Op::Max => 10,
            Op::Element => 11,
            Op::Eq => 12,
            Op::Le => 13,
            Op::Not => 14,
            Op::And => 15,
            Op::Or => 16,
            Op::Check => 17,
            Op::Global(global) => Op::PLAIN.len() as u8 + global as u8,
        }
    }

    /// The word that starts a node. `count` is its number of arguments, or the number of a variable or given.
    pub const fn header(self, count: u32) -> Code {
        (count << 8 | self.code() as u32).to_le_bytes()
    }
}

/// Expressions in which a node is a header followed by the offsets of its arguments.
#[derive(Clone, Copy, Debug)]
pub struct Graph<'a>(pub &'a [Code]);

/// What stands at one offset of a [`Graph`].
#[derive(Clone, Copy, Debug)]
pub enum Expression<'a> {
    /// A number.
    Const(i64),
    /// A variable, by its number.
    Var(usize),
    /// A given, by its number.
    Given(usize),
    /// An operation on other nodes.
    Apply(Op, &'a [Code]),
}

impl<'a> Graph<'a> {
    /// The node at an offset; `None` only if the table is damaged.
    #[inline]
    pub fn node(self, at: Code) -> Option<Expression<'a>> {
        let [header, rest @ ..] = self.0.get(number(at)..)? else { return None };
        let count = (u32::from_le_bytes(*header) >> 8) as usize;
        Some(match (*Op::ALL.get(header[0] as usize)?, rest) {
            (Op::Const, &[[a, b, c, d], [e, f, g, h], ..]) => {
                Expression::Const(i64::from_le_bytes([a, b, c, d, e, f, g, h]))
            }
            (Op::Var, _) => Expression::Var(count),
            (Op::Given, _) => Expression::Given(count),
            (op, _) => Expression::Apply(op, rest.get(..count)?),
        })
    }

    /// Whether an expression is short enough for an export to spell it out wherever it occurs.
    pub fn is_small(self, at: Code) -> bool {
        const NODES: u32 = 40;
        self.fits(at, &mut { NODES })
    }

    fn fits(self, at: Code, room: &mut u32) -> bool {
        let Some(left) = room.checked_sub(1) else { return false };
        *room = left;
        match self.node(at) {
            Some(Expression::Apply(_, args)) => args.iter().all(|&arg| self.fits(arg, room)),
            _ => true,
        }
    }
}
