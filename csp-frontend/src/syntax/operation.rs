//! The operators and built-ins of the language.

use csp_compiler::internal::runtime::Global;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Not,
    Borrow,
    Dereference,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    And,
    Or,
    Compare(Comparison),
    Arithmetic(Arithmetic),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

/// An operator or method that makes one number of two.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Shl,
    Shr,
    BitAnd,
    BitOr,
    BitXor,
    AbsDiff,
    Min,
    Max,
    Pow,
    RemEuclid,
    DivEuclid,
}

impl Binary {
    /// The precedence of `|`, which also separates patterns.
    pub const BIT_OR: u8 = 4;

    /// The operator and its precedence, from 1 up.
    pub fn spelled(text: &str) -> Option<(Binary, u8)> {
        let compare = |comparison| (Binary::Compare(comparison), 3);
        let arithmetic = |operation, precedence| (Binary::Arithmetic(operation), precedence);
        Some(match text {
            "||" => (Binary::Or, 1),
            "&&" => (Binary::And, 2),
            "==" => compare(Comparison::Eq),
            "!=" => compare(Comparison::Ne),
            "<" => compare(Comparison::Lt),
            "<=" => compare(Comparison::Le),
            ">" => compare(Comparison::Gt),
            ">=" => compare(Comparison::Ge),
            "|" => arithmetic(Arithmetic::BitOr, Self::BIT_OR),
            "^" => arithmetic(Arithmetic::BitXor, 5),
            "&" => arithmetic(Arithmetic::BitAnd, 6),
            "<<" => arithmetic(Arithmetic::Shl, 7),
            ">>" => arithmetic(Arithmetic::Shr, 7),
            "+" => arithmetic(Arithmetic::Add, 8),
            "-" => arithmetic(Arithmetic::Sub, 8),
            "*" => arithmetic(Arithmetic::Mul, 9),
            "/" => arithmetic(Arithmetic::Div, 9),
            "%" => arithmetic(Arithmetic::Rem, 9),
            _ => return None,
        })
    }
}

/// A method or built-in: its name, what it is, and the names of its parameters.
pub type Signature<T> = (&'static str, T, &'static [&'static str]);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Builtin {
    Sum,
    /// Only as a method.
    Product,
    Min,
    Max,
    Count,
    CountDistinct,
    All,
    Any,
    AllDifferent,
    AllEqual,
    Increasing,
    StrictlyIncreasing,
    LexLe,
    LexLt,
    Table,
    Cardinality,
    Regular,
    NoOverlap,
    Cumulative,
    NoOverlap2d,
    Connected,
    /// One that has a signature of its own.
    Global(Global),
}

impl Builtin {
    pub fn all() -> impl Iterator<Item = Signature<Builtin>> + Clone {
        let globals = Global::ALL
            .iter()
            .filter_map(|&global| Some((global.name(), Builtin::Global(global), global.signature()?)));
        Self::WITH_OWN_RULES.iter().copied().chain(globals)
    }

    const WITH_OWN_RULES: &[Signature<Builtin>] = &[
        ("sum", Builtin::Sum, &["list"]),
        ("min", Builtin::Min, &["list"]),
        ("max", Builtin::Max, &["list"]),
        ("count", Builtin::Count, &["list"]),
        ("count_distinct", Builtin::CountDistinct, &["list"]),
        ("all", Builtin::All, &["list"]),
        ("any", Builtin::Any, &["list"]),
        ("all_different", Builtin::AllDifferent, &["list"]),
        ("all_equal", Builtin::AllEqual, &["list"]),
        ("increasing", Builtin::Increasing, &["list"]),
        ("strictly_increasing", Builtin::StrictlyIncreasing, &["list"]),
        ("lex_le", Builtin::LexLe, &["a", "b"]),
        ("lex_lt", Builtin::LexLt, &["a", "b"]),
        ("table", Builtin::Table, &["tuple", "rows"]),
        ("cardinality", Builtin::Cardinality, &["list", "values", "counts"]),
        ("regular", Builtin::Regular, &["list", "transitions", "start", "accepting"]),
        ("no_overlap", Builtin::NoOverlap, &["starts", "durations"]),
        ("cumulative", Builtin::Cumulative, &["starts", "durations", "demands", "capacity"]),
        ("no_overlap_2d", Builtin::NoOverlap2d, &["xs", "ys", "widths", "heights"]),
        ("connected", Builtin::Connected, &["nodes", "edges"]),
    ];
}
