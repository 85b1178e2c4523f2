//! Expressions as a read-only array of words.

/// A little-endian `u32`. Tables of these are emitted as byte strings, which cost rustc next to nothing.
pub type Code = [u8; 4];

/// What a node of an expression computes. Every operation is total, and Booleans are 0 and 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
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
    /// `[items..]`
    AllDifferent,
    /// `[n, n items, rows of n constants..]`
    Table,
    /// `[strict, n items, n items]`
    Lex,
    /// `[n items, n items]`
    Inverse,
    /// `[successors..]`
    Circuit,
    /// `[n, n items, k, k accepting states, (from, value, to)..]`: deterministic, starting in state 0.
    Regular,
    /// `[n starts, n durations]`
    NoOverlap,
    /// `[capacity, n starts, n durations, n demands]`
    Cumulative,
    /// `[n xs, n ys, n widths, n heights]`. Only the export has it; everything else has its pairs.
    NoOverlap2d,
}

impl Op {
    #[rustfmt::skip]
    const ALL: [Op; 27] = {
        use Op::*;
        [
            Const, Var, Given, Sum, Neg, Mul, Div, Rem, Abs, Min, Max, Element, Eq, Le, Not, And, Or, Check,
            AllDifferent, Table, Lex, Inverse, Circuit, Regular, NoOverlap, Cumulative, NoOverlap2d,
        ]
    };

    /// The word that starts a node. `count` is its number of arguments, or the number of a variable or given.
    pub const fn header(self, count: u32) -> Code {
        (count << 8 | self as u32).to_le_bytes()
    }
}

/// Expressions in which a node is a header followed by the offsets of its arguments.
#[derive(Clone, Copy, Debug)]
pub struct Graph<'a>(pub &'a [Code]);

/// One node of a [`Graph`].
#[derive(Clone, Copy, Debug)]
pub enum Node<'a> {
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
    pub fn node(self, at: Code) -> Option<Node<'a>> {
        let [header, rest @ ..] = self.0.get(number(at)..)? else { return None };
        let count = (u32::from_le_bytes(*header) >> 8) as usize;
        Some(match (*Op::ALL.get(header[0] as usize)?, rest) {
            (Op::Const, &[[a, b, c, d], [e, f, g, h], ..]) => Node::Const(i64::from_le_bytes([a, b, c, d, e, f, g, h])),
            (Op::Var, _) => Node::Var(count),
            (Op::Given, _) => Node::Given(count),
            (op, _) => Node::Apply(op, rest.get(..count)?),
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
            Some(Node::Apply(_, args)) => args.iter().all(|&arg| self.fits(arg, room)),
            _ => true,
        }
    }
}

/// A word as an offset or a count.
#[inline(always)]
pub const fn number(code: Code) -> usize {
    u32::from_le_bytes(code) as usize
}

/// The words of a byte string.
pub const fn words(bytes: &[u8]) -> &[Code] {
    bytes.as_chunks().0
}
