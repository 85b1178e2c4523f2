//! The operators of the language.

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
