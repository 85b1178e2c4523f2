//! What an expression evaluates to while the macro runs.

use std::rc::Rc;

use csp_compiler::internal::Expr as Symbolic;
use csp_parser::syntax::Source;

use crate::model::{ScalarType, Spelling};

#[derive(Clone)]
pub enum Value {
    Scalar(Scalar),
    List(Rc<Compound>),
    Tuple(Rc<Compound>),
    Range(Rc<Range>),
    /// A constant whose type shows only where it is used.
    Foreign(Foreign, Rc<Spelling>),
    /// A given of which the model has read nothing, by its position among the fields.
    Opaque(usize),
    /// A part of a given that is of an outside type.
    Unread(usize),
    /// A function or a closure, by its number in the frame.
    Callable(usize),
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

#[derive(Clone)]
pub struct Compound {
    pub items: Vec<Value>,
    /// For a list whose elements may be missing. Each is defined wherever it is.
    pub presence: Option<Presence>,
    /// False where the list itself is undefined, as a slice past the end is.
    pub defined: Symbolic,
    /// For a struct, its position in the block.
    pub structure: Option<usize>,
    /// The values in it at any depth. Parts are shared, so this can far exceed the memory that it takes.
    pub size: u64,
    pub depth: usize,
    pub is_constant: bool,
    /// Whether all in it is defined everywhere.
    pub is_total: bool,
    /// Whether its declared type is a reference.
    pub is_borrowed: bool,
    /// Whether it is an `Option`, which is a list of at most one element.
    pub is_option: bool,
    /// For an array declared with length 0, a stand-in that has the type of its elements.
    pub sample: Option<Value>,
}

#[derive(Clone)]
pub struct Presence {
    /// One for each item.
    pub conditions: Vec<Symbolic>,
    /// Whether only the last items can be missing, so that each has its own position.
    pub is_prefix: bool,
}

/// Values on their way into a list or a built-in, each with the condition under which it is there.
#[derive(Default)]
pub struct Members {
    pub items: Vec<Value>,
    pub conditions: Vec<Symbolic>,
    /// Like being constant, this depends on how they are written, and not on what the conditions fold to.
    pub varies: bool,
}

impl Members {
    pub fn push(&mut self, item: Value, condition: Symbolic) {
        self.items.push(item);
        self.conditions.push(condition);
    }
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
    pub const UNDEFINED: Self = Scalar { ty: ScalarType::INTEGER, term: Term::Undefined };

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
            Value::Opaque(_) | Value::Unread(_) | Value::Callable(_) => false,
        }
    }

    pub fn is_total(&self) -> bool {
        match self {
            Value::Scalar(Scalar { term: Term::Undefined, .. }) => false,
            Value::Scalar(Scalar { term: Term::Open(node), .. }) => node.is_total(),
            Value::List(compound) | Value::Tuple(compound) => compound.is_total,
            _ => true,
        }
    }

    pub fn is_option(&self) -> bool {
        matches!(self, Value::List(list) if list.is_option)
    }

    pub fn is_listed(&self) -> bool {
        matches!(self, Value::Scalar(Scalar { ty: ScalarType::Listed(_), .. }))
    }
}

impl Compound {
    pub fn new(items: Vec<Value>, is_borrowed: bool) -> Self {
        let (mut size, mut depth, mut is_constant, mut is_total) = (items.len() as u64, 1, true, true);
        for item in &items {
            is_constant &= item.is_constant();
            is_total &= item.is_total();
            if let Value::List(inner) | Value::Tuple(inner) = item {
                size = size.saturating_add(inner.size);
                depth = depth.max(inner.depth + 1);
            }
        }
        let (presence, defined, structure, sample) = (None, Symbolic::TRUE, None, None);
        let is_option = false;
        Compound {
            items,
            presence,
            defined,
            structure,
            size,
            depth,
            is_constant,
            is_total,
            is_borrowed,
            is_option,
            sample,
        }
    }

    /// The same list, tuple or struct with as many other items, and undefined unless `defined` holds.
    pub fn with(&self, items: Vec<Value>, defined: Symbolic) -> Self {
        let (new, is_defined) = (Compound::new(items, self.is_borrowed), defined == Symbolic::TRUE);
        Compound {
            is_constant: new.is_constant && is_defined && self.presence.is_none(),
            is_total: new.is_total && is_defined,
            presence: self.presence.clone(),
            defined,
            structure: self.structure,
            is_option: self.is_option,
            sample: self.sample.clone(),
            ..new
        }
    }

    /// When the item at a position is there.
    pub fn condition(&self, position: usize) -> Symbolic {
        match &self.presence {
            _ if position >= self.items.len() => Symbolic::FALSE,
            Some(presence) => presence.conditions[position],
            None => Symbolic::TRUE,
        }
    }

    /// Each item with its condition.
    pub fn members(&self) -> impl DoubleEndedIterator<Item = (Value, Symbolic)> + ExactSizeIterator {
        self.items.iter().enumerate().map(|(position, item)| (item.clone(), self.condition(position)))
    }

    pub fn is_prefix(&self) -> bool {
        self.presence.as_ref().is_none_or(|presence| presence.is_prefix)
    }
}
