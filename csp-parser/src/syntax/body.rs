//! What a model or a function consists of: statements, expressions and patterns.

use super::{Attributes, Binary, Builtin, IntType, Method, Name, Signature, Source, Type, Unary};

pub struct Statement {
    /// Without the `;`.
    pub source: Source,
    pub kind: StatementKind,
}

pub enum StatementKind {
    Declaration(Box<Declaration>),
    Let(Let),
    Constraint(Expr),
    Objective(Sense, Expr),
    Penalty(Expr),
    For(For<Vec<Statement>>),
    Choice(Choice<Vec<Statement>>),
    Exit(Exit),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Continue,
    Break,
    Return,
}

/// A `var` or a `given`.
pub struct Declaration {
    pub attributes: Attributes,
    pub is_given: bool,
    pub is_hidden: bool,
    pub names: Vec<Name>,
    pub ty: Option<Type>,
    pub domain: Option<Expr>,
    /// The Rust code of a computed given.
    pub value: Option<Source>,
}

pub struct Let {
    pub pattern: Pattern,
    pub ty: Option<Type>,
    pub value: Expr,
}

pub struct For<Body> {
    pub pattern: Pattern,
    pub list: Expr,
    pub body: Body,
}

/// An `if` with all of its `else if`s, an `if let`, or a `match`. The first arm that fits is taken.
pub struct Choice<Body> {
    /// What the patterns are tried on.
    pub subject: Option<Expr>,
    /// Whether some arm must fit.
    pub is_match: bool,
    pub arms: Vec<Arm<Body>>,
}

/// An `else` has neither a pattern nor a guard.
pub struct Arm<Body> {
    pub pattern: Option<Pattern>,
    pub guard: Option<Expr>,
    pub body: Body,
}

impl<Body> Choice<Body> {
    /// Whether one of its arms is always taken.
    pub fn is_total(&self) -> bool {
        self.is_match || self.arms.last().is_some_and(|last| last.pattern.is_none() && last.guard.is_none())
    }
}

/// A function or a closure.
pub struct Routine {
    pub parameters: Vec<(Pattern, Option<Type>)>,
    pub result: Option<Type>,
    pub body: RoutineBody,
    /// The symbols in it, each once. A closure captures what they stand for.
    pub symbols: Vec<usize>,
}

pub enum RoutineBody {
    Value(Expr),
    Statements(Vec<Statement>),
}

pub struct Expr {
    pub source: Source,
    pub kind: ExprKind,
}

impl Expr {
    /// What is left of it without braces and the `let`s in them.
    pub fn tail(&self) -> &Expr {
        if let ExprKind::Block(_, value) = &self.kind { value.tail() } else { self }
    }
}

/// What is large is boxed, since the parser has many of these on its stack for each level of nesting.
pub enum ExprKind {
    Integer(i128, Option<IntType>),
    Bool(bool),
    Bytes(Vec<u8>),
    Str(String),
    Char(char),
    Float(f64),
    Path(Vec<Name>),
    /// `Some(1)` or `Pin::new(1)`: the path and the arguments.
    Construct(Source, Vec<Expr>),
    /// `Point { x: 1 }` of a type from outside, which is left to rustc.
    Struct,
    /// The same of a struct of the block: its name, the fields, and what follows `..`.
    Record(Box<Name>, Vec<(Name, Expr)>, Option<Box<Expr>>),
    Parenthesized(Box<Expr>),
    Unary(Unary, Box<Expr>),
    /// Operators of one precedence, applied from the left.
    Chain(Box<Expr>, Vec<(Binary, Expr)>),
    Range {
        start: Option<Box<Expr>>,
        end: Option<Box<Expr>>,
        is_inclusive: bool,
    },
    Cast(Box<Expr>, Box<Type>),
    Array(Vec<Expr>),
    Repeat(Box<Expr>, Box<Expr>),
    Tuple(Vec<Expr>),
    Index(Box<Expr>, Box<Expr>),
    Field(Box<Expr>, usize),
    Member(Box<Expr>, Box<Name>),
    Closure(Box<Routine>),
    Method(Method, Box<Expr>, Vec<Expr>),
    Call(Box<Called>, Vec<Expr>),
    Check(Predicate, Vec<Expr>),
    /// The value, the pattern and the guard.
    Matches(Box<Expr>, Box<Pattern>, Option<Box<Expr>>),
    For(Box<For<Expr>>),
    Choice(Box<Choice<Expr>>),
    Block(Vec<Let>, Box<Expr>),
    /// `continue` in a list, which then gets no element.
    Skip,
    /// The parser removes it wherever it is the last thing that a function does.
    Return(Box<Expr>),
    /// `unreachable!()` or `panic!()`.
    Panic,
    /// Stands in for a mistake that has been reported.
    Error,
}

/// The name in a call.
pub struct Called {
    pub name: Name,
    pub form: CallForm,
}

pub enum CallForm {
    /// `name(…)`: a closure, a function, or else the built-in.
    Plain(Option<Signature<Builtin>>),
    /// `Type::name(…)` of an `impl` in the block.
    Associated(Name),
    /// `first.name(…)` of such an `impl`, or else the language's own method.
    Method(Option<Method>),
}

/// The first argument of `check`.
#[derive(Clone)]
pub struct Predicate {
    pub source: Source,
    pub is_closure: bool,
}

pub struct Pattern {
    pub source: Source,
    pub kind: PatternKind,
}

pub enum PatternKind {
    Wildcard,
    /// `name`, or `name @ pattern`.
    Binding(Name, Option<Box<Pattern>>),
    /// A tuple, an array or a tuple struct of the block.
    Sequence(Vec<Pattern>),
    /// `..` among those.
    Rest,
    /// Some fields of a struct.
    Fields(Vec<(Name, Pattern)>),
    /// `Some(n)`, for listed values: the path and the fields.
    Variant(Source, Vec<Pattern>),
    /// A constant or a range.
    Value(Expr),
    /// Each binds the same names.
    Alternatives(Vec<Pattern>),
}

impl Pattern {
    /// The patterns right inside it.
    pub fn parts(&self) -> Vec<&Pattern> {
        match &self.kind {
            PatternKind::Binding(_, inner) => inner.as_deref().into_iter().collect(),
            PatternKind::Sequence(parts) | PatternKind::Variant(_, parts) | PatternKind::Alternatives(parts) => {
                parts.iter().collect()
            }
            PatternKind::Fields(fields) => fields.iter().map(|(_, part)| part).collect(),
            PatternKind::Wildcard | PatternKind::Rest | PatternKind::Value(_) => Vec::new(),
        }
    }

    pub fn bindings(&self) -> Vec<&Name> {
        let (own, most) = match &self.kind {
            PatternKind::Binding(name, _) => (Some(name), usize::MAX),
            PatternKind::Alternatives(_) => (None, 1),
            _ => (None, usize::MAX),
        };
        own.into_iter().chain(self.parts().into_iter().take(most).flat_map(Pattern::bindings)).collect()
    }

    /// Whether it stands for any number of parts, as `..` and `rest @ ..` do.
    pub fn is_rest(&self) -> bool {
        match &self.kind {
            PatternKind::Binding(_, Some(inner)) => inner.is_rest(),
            kind => matches!(kind, PatternKind::Rest),
        }
    }

    /// Whether every value of its shape fits.
    pub fn is_irrefutable(&self) -> bool {
        match &self.kind {
            PatternKind::Value(_) | PatternKind::Variant(..) => false,
            PatternKind::Alternatives(options) => options.iter().any(Pattern::is_irrefutable),
            _ => self.parts().into_iter().all(Pattern::is_irrefutable),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    Minimize,
    Maximize,
}
