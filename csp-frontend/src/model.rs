//! A block with its loops unrolled and its types checked: what is analysed and emitted.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use csp_compiler::internal::{self, Expr, Problem};
use csp_parser::syntax::{Attributes, Header, IntType, Name, Predicate, Settings, Source};
use proc_macro2::TokenStream;

use crate::analyse::Analysis;

pub struct Block {
    pub consts: Vec<Const>,
    pub enums: Vec<Enum>,
    pub structs: Vec<Struct>,
    pub models: Vec<Model>,
}

pub struct Const {
    pub header: Header,
    pub ty: Source,
    /// `None` after an error in it.
    pub initializer: Option<Source>,
    /// `None` if the macro has computed nothing of it.
    pub claim: Option<Claim>,
}

/// What the macro took a `const` for.
pub struct Claim {
    pub probe: Probe,
    /// What the probe should find, in its order.
    pub numbers: Vec<i128>,
}

/// Which numbers to read from a Rust value.
#[derive(PartialEq)]
pub enum Probe {
    Skip,
    Number(ScalarType),
    /// The length, then runs of elements that are read alike. Each goes from its position to that of the next.
    List(Vec<(usize, Probe)>),
    /// With a position in [`Block::structs`], a struct.
    Tuple(Option<usize>, Vec<Probe>),
    /// `is_closed` for a `RangeInclusive`, whose ends are methods.
    Range {
        ends: Box<[Probe; 2]>,
        is_closed: bool,
    },
}

pub struct Enum {
    pub header: Header,
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub attributes: Attributes,
    pub name: Name,
    pub discriminant: i64,
    /// Whether the discriminant was written out.
    pub is_explicit: bool,
}

pub struct Struct {
    pub header: Header,
    /// The name of each field, or its position.
    pub fields: Vec<TokenStream>,
    /// All that follows the name; `None` if the struct contains itself.
    pub body: Option<Source>,
}

pub struct Model {
    pub header: Header,
    pub settings: Settings,
    pub lifetimes: Vec<Source>,
    /// The outermost statements other than declarations.
    pub outline: Vec<Source>,
    /// With `explain`, what it prints for each of [`Unrolled::statements`].
    pub quotations: Vec<String>,
    pub has_objective: bool,
    /// Zero unless the objective is ranked.
    pub ranks: usize,
    /// Whether it has errors, so that `unrolled` is incomplete.
    pub is_broken: bool,
    pub max_ram: Option<usize>,
    pub learn: Option<usize>,
    /// Steps for each search at compile time.
    pub budget: u64,
    pub unrolled: Unrolled,
    pub analysis: Analysis,
}

/// A `Problem`, and all that ties its numbers to Rust.
pub struct Unrolled {
    pub problem: Problem,
    pub fields: Vec<Field>,
    pub listed_types: Vec<ListedType>,
    pub outside_constants: Vec<OutsideConstant>,
    pub sites: Vec<Site>,
    /// The constraints and the objective, by their numbers in the problem.
    pub statements: Vec<Stated>,
    pub unlike: Vec<Unlike>,
}

pub struct Stated {
    pub source: Source,
    /// For a statement in a function, the call in the model that has led to it.
    pub call: Option<Source>,
}

impl Stated {
    /// What stands for it in the model.
    pub fn in_model(&self) -> &Source {
        self.call.as_ref().unwrap_or(&self.source)
    }
}

/// A constant that the macro has taken not to fit a pattern, by the way that it is spelled.
pub struct Unlike {
    pub value: Rc<Spelling>,
    pub pattern: TokenStream,
    pub source: Source,
}

impl Unrolled {
    pub fn new(name: &str) -> Self {
        Unrolled {
            problem: Problem::new(name),
            fields: Vec::new(),
            listed_types: Vec::new(),
            outside_constants: Vec::new(),
            sites: Vec::new(),
            statements: Vec::new(),
            unlike: Vec::new(),
        }
    }

    pub fn givens(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| field.is_given)
    }

    pub fn variables(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| !field.is_given)
    }

    /// The variables that are fields of the solution.
    pub fn visible(&self) -> impl Iterator<Item = &Field> {
        self.variables().filter(|variable| !variable.is_hidden)
    }

    /// The type of the elements and the declaration in the problem, unless `field` is opaque or has an error.
    pub fn numbering(&self, field: &Field) -> Option<(ScalarType, &internal::Field)> {
        field.numbering.map(|(element, declaration)| (element, &self.problem.fields()[declaration]))
    }
}

/// One name of a `var` or a `given`.
pub struct Field {
    pub attributes: Attributes,
    pub name: Name,
    pub is_given: bool,
    pub is_hidden: bool,
    /// The whole statement.
    pub source: Source,
    /// Of a given, its type. Of a variable or a computed list, that of the elements within `levels`. `None` after an error in it.
    pub ty: Option<TokenStream>,
    pub levels: Vec<Level>,
    /// The Rust code of a computed given, which is no field of the model's struct.
    pub computation: Option<Source>,
    /// An estimate of `size_of`.
    pub size: usize,
    /// The type of its elements, and its position among the fields of the problem.
    pub numbering: Option<(ScalarType, usize)>,
    /// The numbers that the problem takes from a given.
    pub columns: Vec<Column>,
}

/// One of several nested arrays.
#[derive(Clone, Copy)]
pub struct Level {
    /// Its length, unless that varies.
    pub capacity: u32,
    pub varies: bool,
}

/// All the numbers that one path leads to in a given, such as the weight of each item. They are one field of the problem.
pub struct Column {
    pub path: Vec<Step>,
    /// `None` for the length of the list that the path ends at.
    pub ty: Option<ScalarType>,
    pub declaration: usize,
    /// The ends of its range, if other givens decide them.
    pub ends: Option<[Expr; 2]>,
}

/// From a Rust value to a part of it.
#[derive(Clone)]
pub enum Step {
    Each(Level),
    Field(TokenStream),
}

/// The type of a value that the problem holds as one number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum ScalarType {
    /// With the declared type, if there is one; it matters only to `check` and to bit patterns.
    Integer(Option<IntType>),
    Bool,
    /// A position in [`Block::enums`]. The number is the discriminant.
    Enum(usize),
    /// A position in [`Unrolled::listed_types`]. The number is a position in its `values`.
    Listed(usize),
}

/// A type from outside the block, of which the macro knows only the values that the model spells.
pub struct ListedType {
    pub name: String,
    pub tokens: TokenStream,
    pub values: Vec<Rc<Spelling>>,
}

/// A constant as Rust code.
pub struct Spelling {
    /// The same for two literals of one value, and for two paths of the same tokens.
    pub text: String,
    pub tokens: TokenStream,
    /// Whether it is made of literals alone, and so differs from every other such spelling.
    pub is_literal: bool,
}

impl PartialEq for Spelling {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Spelling {}

impl Hash for Spelling {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

/// A constant that only rustc can read. The problem has a given for it.
pub struct OutsideConstant {
    pub spelling: Rc<Spelling>,
    /// Its first use.
    pub source: Source,
    pub ty: ScalarType,
    /// Whether it stands before an `as`, and so may be an enum.
    pub is_cast: bool,
    /// Its position among the fields of the problem.
    pub declaration: usize,
}

/// One `check` in the source, with one shape of arguments.
pub struct Site {
    pub predicate: Predicate,
    /// Whether a first number says if the arguments exist. If not, the predicate is not called.
    pub has_guard: bool,
    pub arguments: Vec<Argument>,
}

/// How an argument reaches a predicate.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Argument {
    /// The next number from the solver.
    Number(ScalarType),
    /// A position in [`Unrolled::fields`].
    Given(usize),
    Constant(Rc<Spelling>),
    Array(Vec<Argument>),
    /// A list of varying length. Before each element comes a number that says whether it is there.
    Optional(Vec<Argument>),
    /// The one element of such a list, if it has any.
    Option(Box<Argument>),
    /// With a position in [`Block::structs`], a struct.
    Tuple(Option<usize>, Vec<Argument>),
    Reference(Box<Argument>),
}
