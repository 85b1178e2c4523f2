//! Expressions as text.
//!
//! Written out in full, shared nodes could take exponential space. So an argument is spelled out only if it is small;
//! MiniZinc gets a definition for each of the others, and DOT an ellipsis.

use core::fmt::{self, Display, Formatter};

use super::declaration::Declaration;
use super::quote::{self, Number};
use super::show::{joined, show};
use crate::base::{Code, number};
use crate::constraints::{Expression, Global, Graph, Op, Parameter};
use crate::model::Network;

/// Every node with its offset, arguments first.
pub fn nodes(graph: Graph<'_>) -> impl Iterator<Item = (Code, Expression<'_>)> + Clone {
    let mut next = 0_u32;
    core::iter::from_fn(move || {
        let (at, node) = (next.to_le_bytes(), graph.node(next.to_le_bytes())?);
        next += match node {
            Expression::Const(_) => 3,
            Expression::Var(_) | Expression::Given(_) => 1,
            Expression::Apply(_, args) => 1 + args.len() as u32,
        };
        Some((at, node))
    })
}

/// How tightly an expression binds, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Any,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    Atom,
}

/// The syntax to write.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Rust,
    MiniZinc,
}

/// One node of a network.
#[derive(Clone, Copy)]
pub struct Formula<'a> {
    pub network: &'a Network<'a>,
    pub dialect: Dialect,
    pub at: Code,
}

impl<'a> Formula<'a> {
    pub fn with(self, at: Code) -> Self {
        Formula { at, ..self }
    }

    pub fn node(self) -> Option<Expression<'a>> {
        self.network.graph.node(self.at)
    }

    pub fn constant(self) -> Option<i64> {
        if let Some(Expression::Const(value)) = self.node() { Some(value) } else { None }
    }

    fn arguments_of(self, wanted: Op) -> Option<&'a [Code]> {
        match self.node()? {
            Expression::Apply(op, args) if op == wanted => Some(args),
            _ => None,
        }
    }

    fn declaration(self) -> Option<(Declaration<'a>, usize)> {
        Declaration::of(self.network, self.node()?)
    }

    fn is_small(self) -> bool {
        self.network.graph.is_small(self.at)
    }

    /// Whether its text has the type `bool`. The graph has only numbers.
    pub fn is_boolean(self) -> bool {
        use Op::{Abs, Div, Element, Max, Min, Mul, Neg, Rem, Sum};
        match self.node() {
            Some(Expression::Apply(op, _)) => !matches!(op, Sum | Neg | Mul | Div | Rem | Abs | Min | Max | Element),
            _ => self.declaration().is_some_and(|(declaration, _)| declaration.is_boolean()),
        }
    }

    /// The name of its definition, which no name of the user's can equal.
    pub fn name(self) -> impl Display {
        show(move |f| write!(f, "'#{}'", number(self.at)))
    }

    /// Its own operation and its arguments, however large it is.
    pub fn body(self) -> impl Display {
        show(move |f| self.write(f))
    }

    /// As an argument that must be a number.
    pub fn integer(self) -> impl Display {
        self.integer_at(Level::Any)
    }

    /// As an argument that must be true or false.
    pub fn boolean(self) -> impl Display {
        self.boolean_at(Level::Any)
    }

    /// These arguments as numbers, with commas between them.
    pub fn list(self, args: &'a [Code]) -> impl Display {
        joined(args.iter().map(move |&arg| self.with(arg).integer()), ", ")
    }

    fn pick(self, rust: &'static str, minizinc: &'static str) -> &'static str {
        if self.dialect == Dialect::Rust { rust } else { minizinc }
    }

    fn integer_at(self, level: Level) -> impl Display {
        show(move |f| match self.dialect {
            Dialect::MiniZinc if self.is_boolean() => write!(f, "bool2int({})", self.operand(Level::Any)),
            _ => self.operand(level).fmt(f),
        })
    }

    fn boolean_at(self, level: Level) -> impl Display {
        show(move |f| match self.constant() {
            Some(value) => (value != 0).fmt(f),
            None if self.is_boolean() || self.dialect == Dialect::Rust => self.operand(level).fmt(f),
            None => write!(f, "({} = 1)", self.operand(Level::Sum)),
        })
    }

    fn operand(self, level: Level) -> impl Display {
        show(move |f| match self.dialect {
            _ if self.is_small() && self.level() < level => write!(f, "({})", self.body()),
            _ if self.is_small() => self.write(f),
            Dialect::Rust => f.write_str("…"),
            Dialect::MiniZinc => self.name().fmt(f),
        })
    }

    fn level(self) -> Level {
        match self.node() {
            _ if self.comparison().is_some() => Level::Comparison,
            Some(Expression::Apply(Op::Or, _)) => Level::Or,
            Some(Expression::Apply(Op::And, _)) => Level::And,
            Some(Expression::Apply(Op::Sum, _)) => Level::Sum,
            Some(Expression::Apply(Op::Mul | Op::Div | Op::Rem, _)) => Level::Product,
            Some(Expression::Apply(Op::Neg | Op::Not, _) | Expression::Const(..0)) => Level::Prefix,
            _ => Level::Atom,
        }
    }

    /// The graph has only `==`, `<=` and their negations.
    fn comparison(self) -> Option<(Self, &'static str, Self)> {
        let negated = self.arguments_of(Op::Not).and_then(<[Code]>::first).map(|&inner| self.with(inner));
        let Expression::Apply(op, &[a, b]) = negated.unwrap_or(self).node()? else { return None };
        let (a, b) = (self.with(a), self.with(b));
        let (subject, other) = if a.constant().is_some() { (b, a) } else { (a, b) };
        match (op, negated.is_some()) {
            (Op::Eq, false) => Some((subject, self.pick("==", "="), other)),
            (Op::Eq, true) => Some((subject, "!=", other)),
            (Op::Le, false) => Some((a, "<=", b)),
            (Op::Le, true) => Some((b, "<", a)),
            _ => None,
        }
    }

    fn write(self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some((left, relation, right)) = self.comparison() {
            return write!(f, "{} {relation} {}", left.compared_with(right), right.compared_with(left));
        }
        match (self.node(), self.declaration()) {
            (Some(Expression::Const(value)), _) => Number(value).fmt(f),
            (Some(Expression::Apply(op, args)), _) => self.write_operation(f, op, args),
            (_, Some((declaration, element))) if self.dialect == Dialect::Rust => declaration.path(element).fmt(f),
            (_, Some((declaration, element))) => declaration.reference(element).fmt(f),
            _ => Err(fmt::Error),
        }
    }

    /// One side of a comparison. A constant shows the label that it has on the other side.
    fn compared_with(self, other: Self) -> impl Display {
        show(move |f| {
            let labelled = self.constant().and_then(|constant| {
                let (declaration, _) = other.declaration()?;
                declaration.labels().find(|&(value, _)| value == constant)
            });
            match labelled {
                Some((_, label)) if self.dialect == Dialect::Rust => f.write_str(label),
                Some((value, label)) => write!(f, "{} /* {} */", Number(value), quote::comment(label)),
                None => self.integer_at(Level::Sum).fmt(f),
            }
        })
    }

    fn write_operation(self, f: &mut Formatter<'_>, op: Op, args: &'a [Code]) -> fmt::Result {
        let integer = |arg, level| self.with(arg).integer_at(level);
        let connective = |symbol| joined(args.iter().map(|&arg| self.with(arg).boolean_at(Level::Comparison)), symbol);
        let is_rust = self.dialect == Dialect::Rust;
        let mut product =
            |a, symbol, b| write!(f, "{} {symbol} {}", integer(a, Level::Product), integer(b, Level::Atom));
        match (op, args) {
            (Op::Mul, &[a, b]) => product(a, "*", b),
            (Op::Div, &[a, b]) if is_rust => product(a, "/", b),
            (Op::Rem, &[a, b]) if is_rust => product(a, "%", b),
            (Op::Sum, [first, rest @ ..]) => {
                integer(*first, Level::Sum).fmt(f)?;
                rest.iter().try_for_each(|&term| self.with(term).write_term(f))
            }
            (Op::Neg, &[a]) => write!(f, "-{}", integer(a, Level::Atom)),
            (Op::Not, &[a]) => write!(f, "{}{}", self.pick("!", "not "), self.with(a).boolean_at(Level::Atom)),
            (Op::And, _) => connective(self.pick(" && ", " /\\ ")).fmt(f),
            (Op::Or, _) => connective(self.pick(" || ", " \\/ ")).fmt(f),
            _ if is_rust => self.write_rust_call(f, op, args),
            _ => self.write_minizinc_call(f, op, args),
        }
    }

    /// The operations that have no operator in Rust.
    fn write_rust_call(self, f: &mut Formatter<'_>, op: Op, args: &'a [Code]) -> fmt::Result {
        match (op, args) {
            (Op::Element, [index, items @ ..]) => write!(f, "[{}][{}]", self.list(items), self.with(*index).integer()),
            (Op::Check, [_, arguments @ ..]) => write!(f, "check({})", self.list(arguments)),
            (Op::Global(global), _) if global.parameters() != [Parameter::List] => write!(f, "{}(…)", name(op)),
            _ => write!(f, "{}({})", name(op), self.list(args)),
        }
    }

    fn write_minizinc_call(self, f: &mut Formatter<'_>, op: Op, args: &'a [Code]) -> fmt::Result {
        match (op, args) {
            (Op::Div, _) => write!(f, "total_div({})", self.list(args)),
            (Op::Rem, _) => write!(f, "total_mod({})", self.list(args)),
            (Op::Abs, _) => write!(f, "abs({})", self.list(args)),
            (Op::Min | Op::Max, _) => write!(f, "{}([{}])", name(op), self.list(args)),
            (Op::Element, [index, items @ ..]) => {
                write!(f, "item({}, [{}])", self.with(*index).integer(), self.list(items))
            }
            (Op::Global(global), _) => self.write_global(f, "is_", global, args),
            _ => Err(fmt::Error),
        }
    }

    /// A call of one of the predicates that a global defines in MiniZinc.
    pub fn write_global(self, f: &mut Formatter<'_>, verb: &str, global: Global, args: &'a [Code]) -> fmt::Result {
        let arguments = global.split(args, |count| self.with(count).constant()).ok_or(fmt::Error)?;
        let arguments = global.parameters().iter().zip(arguments).map(|(parameter, items)| {
            show(move |f| match parameter {
                Parameter::One => self.list(items).fmt(f),
                Parameter::List | Parameter::Counted | Parameter::Rest => write!(f, "[{}]", self.list(items)),
            })
        });
        write!(f, "{verb}{}({})", global.name(), joined(arguments, ", "))
    }

    fn write_term(self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.node() {
            Some(Expression::Const(value @ -0x7fff_ffff_ffff_ffff..0)) => write!(f, " - {}", -value),
            Some(Expression::Apply(Op::Neg, &[term])) => write!(f, " - {}", self.with(term).integer_at(Level::Product)),
            _ => write!(f, " + {}", self.integer_at(Level::Product)),
        }
    }
}

/// The built-in or method that stands for an operation.
pub fn name(op: Op) -> &'static str {
    match op {
        Op::Sum => "sum",
        Op::Abs => "abs",
        Op::Min => "min",
        Op::Max => "max",
        Op::And => "all",
        Op::Or => "any",
        Op::Check => "check",
        Op::Element => "element",
        Op::Global(global) => global.name(),
        Op::Const | Op::Var | Op::Given | Op::Neg | Op::Mul | Op::Div | Op::Rem | Op::Eq | Op::Le | Op::Not => "",
    }
}
