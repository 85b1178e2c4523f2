//! What an expression evaluates to while the macro runs.

use std::rc::Rc;

use csp_compiler::internal::Expr as Symbolic;

use crate::model::{ScalarType, Spelling};
use crate::syntax::Source;

#[derive(Clone)]
pub enum Value {
    Scalar(Scalar),
    List(Rc<Compound>),
    Tuple(Rc<Compound>),
    Range(Rc<Range>),
    /// A constant whose type shows only where it is used.
    Foreign(Foreign, Rc<Spelling>),
    /// A given that only `check` can read, by its position among the fields.
    Opaque(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Foreign {
    /// `LIMIT` or `Pin::A0`.
    Path,
    /// `Some(1)` or `Point { x: 1 }`.
    Construction,
    Str,
    Char(char),
    Float,
}

#[derive(Clone, Copy)]
pub struct Scalar {
    pub ty: ScalarType,
    pub term: Term,
}

/// The language's notion of a constant depends on how a value is written, not on what folding finds out about it.
#[derive(Clone, Copy)]
pub enum Term {
    Constant(i128),
    /// Written from constants alone, but with a division by zero.
    Undefined,
    /// A Boolean inside a list may still be undefined, so that `count(grid[x])` is where `x` is out of range.
    Open(Symbolic),
}

pub struct Compound {
    pub items: Vec<Value>,
    /// The values in it at any depth. Parts are shared, so this can far exceed the memory that it takes.
    pub size: u64,
    pub depth: usize,
    pub is_constant: bool,
    /// Whether its declared type is a reference.
    pub is_borrowed: bool,
    /// For an array declared with length 0, a stand-in that has the type of its elements.
    pub sample: Option<Value>,
}

/// Kept apart from lists since it may be huge, open-ended, or bounded by variables.
pub struct Range {
    pub start: Option<(Value, Source)>,
    pub end: Option<(Value, Source)>,
    pub is_inclusive: bool,
}

impl ScalarType {
    pub(crate) const INTEGER: Self = ScalarType::Integer(None);

    /// The type for values of both, if they mix.
    pub fn common(self, other: Self) -> Option<Self> {
        match (self, other) {
            _ if self == other => Some(self),
            (ScalarType::Integer(_), ScalarType::Integer(_)) => Some(Self::INTEGER),
            _ => None,
        }
    }
}

impl Scalar {
    pub const fn constant(ty: ScalarType, value: i128) -> Self {
        Scalar { ty, term: Term::Constant(value) }
    }

    pub const fn boolean(value: bool) -> Self {
        Self::constant(ScalarType::Bool, value as i128)
    }

    pub const fn open(ty: ScalarType, node: Symbolic) -> Self {
        Scalar { ty, term: Term::Open(node) }
    }

    pub const fn is_constant(&self) -> bool {
        !matches!(self.term, Term::Open(_))
    }
}

impl From<Scalar> for Value {
    fn from(scalar: Scalar) -> Self {
        Value::Scalar(scalar)
    }
}

impl Value {
    pub fn is_constant(&self) -> bool {
        match self {
            Value::Scalar(scalar) => scalar.is_constant(),
            Value::List(compound) | Value::Tuple(compound) => compound.is_constant,
            Value::Range(range) => range.start.iter().chain(&range.end).all(|(end, _)| end.is_constant()),
            Value::Foreign(..) => true,
            Value::Opaque(_) => false,
        }
    }

    pub fn is_listed(&self) -> bool {
        matches!(self, Value::Scalar(Scalar { ty: ScalarType::Listed(_), .. }))
    }
}

impl Compound {
    pub fn new(items: Vec<Value>, is_borrowed: bool) -> Self {
        let (mut size, mut depth, mut is_constant) = (items.len() as u64, 1, true);
        for item in &items {
            is_constant &= item.is_constant();
            if let Value::List(inner) | Value::Tuple(inner) = item {
                size = size.saturating_add(inner.size);
                depth = depth.max(inner.depth + 1);
            }
        }
        Compound { items, size, depth, is_constant, is_borrowed, sample: None }
    }
}
