//! The syntax and the meaning of a random block. Nothing here comes from the compiler.

use std::fmt::{self, Display};

use super::grammar::Rule;

/// The type of a single value. A statement counts as one, whose value says whether it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Int,
    Bool,
    /// An enum of the block.
    Gear,
    /// A listed type from outside.
    Pin,
    Statement,
}

pub const GEARS: [(&str, i64); 4] = [("Gear::Reverse", -1), ("Gear::Neutral", 0), ("Gear::Low", 5), ("Gear::High", 6)];
pub const PINS: [(&str, i64); 3] = [("Pin::A0", 0), ("Pin::A1", 1), ("Pin::B3", 2)];

/// Stands for a length that givens decide.
pub const SETTLED: usize = usize::MAX - 1;
/// Stands for the length of a list after any filter.
pub const FILTERED: usize = usize::MAX;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Type {
    pub scalar: Scalar,
    /// The lengths of nested lists, outermost first.
    pub lengths: Vec<usize>,
}

impl From<Scalar> for Type {
    fn from(scalar: Scalar) -> Self {
        Type { scalar, lengths: Vec::new() }
    }
}

impl Type {
    pub fn item(&self) -> Type {
        Type { scalar: self.scalar, lengths: self.lengths[1..].into() }
    }
}

/// Booleans and enums are numbers. An undefined value is `None` wherever one can occur.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Number(i128),
    List(Vec<Value>),
}

impl Value {
    pub fn number(&self) -> i128 {
        let Value::Number(number) = self else { panic!("{self:?} is a list") };
        *number
    }

    pub fn items(&self) -> &[Value] {
        let Value::List(items) = self else { panic!("{self:?} is a number") };
        items
    }

    pub fn flat(&self) -> Vec<i128> {
        match self {
            Value::Number(number) => vec![*number],
            Value::List(items) => items.iter().flat_map(Value::flat).collect(),
        }
    }

    fn nest(lengths: &[usize], numbers: &mut impl Iterator<Item = i128>) -> Value {
        match lengths {
            [] => Value::Number(numbers.next().unwrap()),
            [length, inner @ ..] => Value::List((0..*length).map(|_| Value::nest(inner, numbers)).collect()),
        }
    }
}

#[derive(Clone)]
pub enum Form {
    /// Its text, and its numbers.
    Constant(String, Vec<i64>),
    /// Its text, and the positions of its variables and givens.
    Place(String, Vec<usize>),
    /// The name of an array of varying length, the position of its first element, and for each dimension the capacity and
    /// the position of the given that is its length.
    Varying(String, usize, Vec<(usize, Option<usize>)>),
    /// A name from a `let` or a `for`, by its depth.
    Local(usize),
    List,
    Rule(&'static Rule),
    /// The condition, then both branches.
    If,
    /// The value, then the body in which it is the local of this depth.
    Let(usize),
    /// The list, then the body in which each item is the local of this depth.
    For(usize),
    /// The same with a condition before the body, under which a turn yields an element.
    Filter(usize),
}

#[derive(Clone)]
pub struct Tree {
    pub ty: Type,
    pub form: Form,
    pub parts: Vec<Tree>,
}

impl Tree {
    pub fn constant(scalar: Scalar, number: i64) -> Tree {
        let name = |names: &[(&str, i64)]| names.iter().find(|name| name.1 == number).unwrap().0.to_owned();
        let text = match scalar {
            Scalar::Int if number < 0 => format!("({number})"),
            Scalar::Int => number.to_string(),
            Scalar::Bool => (number != 0).to_string(),
            Scalar::Gear => name(&GEARS),
            Scalar::Pin => name(&PINS),
            Scalar::Statement => format!("{};", number != 0),
        };
        Tree { ty: scalar.into(), form: Form::Constant(text, vec![number]), parts: Vec::new() }
    }

    pub fn holds(&self, cells: &[i128]) -> bool {
        self.evaluate(cells, &mut Vec::new()) == Some(Value::Number(1))
    }

    /// `None` if undefined. That spreads through every operation up to the nearest Boolean, which is false.
    pub fn evaluate(&self, cells: &[i128], locals: &mut Vec<Option<Value>>) -> Option<Value> {
        let is_boolean = matches!(self.ty.scalar, Scalar::Bool | Scalar::Statement) && self.ty.lengths.is_empty();
        self.value(cells, locals).or(is_boolean.then_some(Value::Number(0)))
    }

    fn value(&self, cells: &[i128], locals: &mut Vec<Option<Value>>) -> Option<Value> {
        let parts = &self.parts;
        let within = |part: &Tree, depth: usize, value, locals: &mut Vec<_>| {
            locals.resize(locals.len().max(depth + 1), None);
            locals[depth] = value;
            part.evaluate(cells, locals)
        };
        let body = |depth, value, locals: &mut Vec<_>| within(&parts[1], depth, value, locals);
        let mut all = || parts.iter().map(|part| part.evaluate(cells, locals)).collect::<Option<Vec<_>>>();
        match &self.form {
            Form::Constant(_, numbers) => Some(Value::nest(&self.ty.lengths, &mut numbers.iter().map(|&n| n.into()))),
            Form::Place(_, places) => Some(Value::nest(&self.ty.lengths, &mut places.iter().map(|&at| cells[at]))),
            Form::Varying(_, first, levels) => Some(existing(levels, *first, cells)),
            Form::Local(depth) => locals[*depth].clone(),
            Form::List => all().map(Value::List),
            Form::Rule(rule) => (rule.meaning)(&all()?),
            Form::If => parts[2 - parts[0].evaluate(cells, locals)?.number() as usize].evaluate(cells, locals),
            Form::Let(depth) => body(*depth, parts[0].evaluate(cells, locals), locals),
            Form::For(depth) => {
                let list = parts[0].evaluate(cells, locals)?;
                let turns = list.items().iter().map(|item| body(*depth, Some(item.clone()), locals));
                let turns: Vec<_> = turns.collect::<Option<_>>()?;
                Some(match self.ty.scalar {
                    Scalar::Statement => Value::Number(turns.iter().all(|turn| turn.number() == 1).into()),
                    _ => Value::List(turns),
                })
            }
            Form::Filter(depth) => {
                let mut kept = Vec::new();
                for item in parts[0].evaluate(cells, locals)?.items() {
                    if body(*depth, Some(item.clone()), locals)?.number() == 1 {
                        kept.push(within(&parts[2], *depth, Some(item.clone()), locals)?);
                    }
                }
                Some(Value::List(kept))
            }
        }
    }
}

/// The elements of a varying array that lie within its lengths.
fn existing(levels: &[(usize, Option<usize>)], first: usize, cells: &[i128]) -> Value {
    let Some((&(capacity, length), inner)) = levels.split_first() else { return Value::Number(cells[first]) };
    let (length, stride): (_, usize) =
        (length.map_or(capacity, |at| cells[at] as usize), inner.iter().map(|level| level.0).product());
    Value::List((0..length).map(|index| existing(inner, first + index * stride, cells)).collect())
}

impl Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.form, &self.parts[..], self.ty.scalar == Scalar::Statement) {
            (Form::Constant(text, _) | Form::Place(text, _) | Form::Varying(text, ..), ..) => f.write_str(text),
            (Form::Local(depth), ..) => write!(f, "v{depth}"),
            (Form::Rule(rule), parts, _) => {
                let mut parts = parts.iter();
                rule.text.split("{}").try_for_each(|piece| {
                    f.write_str(piece)?;
                    parts.next().map_or(Ok(()), |part| part.fmt(f))
                })
            }
            (Form::List, items, _) => {
                write!(f, "[{}]", items.iter().map(Tree::to_string).collect::<Vec<_>>().join(", "))
            }
            (form, parts, is_statement) => {
                let parts = Vec::from_iter(parts.iter().map(Tree::to_string));
                let (spellings, depth) = spellings(form, is_statement);
                // Any choice will do that stays the same while a failure is shrunk.
                let spelling = spellings[parts[0].len() % spellings.len()].replace("$v", &format!("v{depth}"));
                let mut pieces = spelling.split('$');
                f.write_str(pieces.next().unwrap())?;
                pieces.try_for_each(|piece| {
                    write!(f, "{}{}", parts[usize::from(piece.as_bytes()[0] - b'0')], &piece[1..])
                })
            }
        }
    }
}

/// The ways to write a form that all mean the same, with `$0` for its first part and `$v` for its local; and the depth of that.
fn spellings(form: &Form, is_statement: bool) -> (&'static [&'static str], usize) {
    match (form, is_statement) {
        (Form::If, true) => (
            &[
                "if $0 { $1 } else { $2 }",
                "match $0 { true => { $1 } false => { $2 } }",
                "for _ in 0..1 { if $0 { $1 continue; } $2 }",
                "for turn in 0..2 { if turn == 1 { $2 } else if $0 { $1 break; } }",
                "if true { let act = || { if !$0 { $2 return; } $1 true; }; act(); }",
            ],
            0,
        ),
        (Form::If, false) => (
            &[
                "(if $0 { $1 } else { $2 })",
                "(match $0 { false => $2, _ => $1 })",
                "(if let true = $0 { $1 } else { $2 })",
                "({ let act = || { if $0 { return $1; } $2 }; act() })",
            ],
            0,
        ),
        (&Form::Let(depth), true) => {
            (&["if true { let $v = $0; $1 }", "if true { let act = |$v| { $1 true; }; act($0); }"], depth)
        }
        (&Form::Let(depth), false) => (&["({ let $v = $0; $1 })", "({ let act = |$v| $1; act($0) })"], depth),
        (&Form::For(depth), true) => (&["for $v in $0 { $1 }", "$0.iter().for_each(|$v| { $1 true; });"], depth),
        (&Form::For(depth), false) => (&["(for $v in $0 { $1 })", "$0.iter().map(|&$v| $1)"], depth),
        (&Form::Filter(depth), _) => (
            &[
                "(for $v in $0 { if $1 { $2 } })",
                "$0.iter().filter(|&&$v| $1).map(|$v| $2)",
                "(for $v in $0 { if !$1 { continue; } $2 })",
                "(for $v in $0 { match $1 { true => $2, false => {} } })",
            ],
            depth,
        ),
        _ => unreachable!(),
    }
}
