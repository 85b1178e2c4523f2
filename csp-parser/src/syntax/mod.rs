//! The syntax tree of a block.
//!
//! It is not syn's, because a chain such as `a + b + c` must be flat, a name must be looked up without a call into
//! rustc, and a mistake in one statement must not hide the next.

mod body;
mod builtin;
mod context;
mod integer;
mod method;
mod naming;
mod operation;
mod source;
mod token;

use std::collections::HashSet;
use std::rc::Rc;

use proc_macro2::{Ident, TokenStream};

pub use self::body::*;
pub use self::builtin::Builtin;
pub use self::context::quote_in_context;
pub use self::integer::IntType;
pub use self::method::{Adapter, Consumer, IntegerMethod, Method, OptionMethod, Search};
pub use self::naming::{Case, Naming};
pub use self::operation::{Arithmetic, Binary, Comparison, Signature, Unary};
pub use self::source::{Source, SourceId};
pub use self::token::{MAX_NESTING, Token, TokenKind, tokenize};

#[derive(Default)]
pub struct Items {
    pub consts: Vec<Const>,
    pub enums: Vec<Enum>,
    pub structs: Vec<Struct>,
    pub functions: Vec<Function>,
    pub models: Vec<Model>,
    /// The symbols that have more than one [context](Name::context).
    pub homonyms: HashSet<usize>,
}

#[derive(Clone)]
pub struct Name {
    pub ident: Ident,
    /// Without any `r#`.
    pub text: Rc<str>,
    /// The same small number wherever the block has this text.
    pub symbol: usize,
    /// Differs between names of one text that the hygiene of `macro_rules!` keeps apart.
    pub context: usize,
    pub source: Source,
}

/// The attributes that carry over to the generated item.
#[derive(Clone, Default)]
pub struct Attributes {
    /// All but the derives and `#[serde]`.
    pub tokens: TokenStream,
    /// The last segment and the whole path of each derive.
    pub derives: Vec<(String, TokenStream)>,
    /// The `#[allow(...)]`s once more, since on and in a model they cover all that is generated for it.
    pub allowances: TokenStream,
    pub has_doc: bool,
    /// The integer type in a `#[repr(...)]`.
    pub repr: Option<IntType>,
    /// Each `serde(...)`, until it is known whether a derive of the user's reads it.
    pub serde: Vec<Source>,
    pub naming: Naming,
    pub opt_outs: OptOuts,
}

/// What an item does without, although its feature is on. Any crate of a build can turn a feature on.
#[derive(Clone, Copy, Default)]
pub struct OptOuts {
    pub serde: bool,
    pub defmt: bool,
    pub rayon: bool,
}

impl Attributes {
    /// What an enum of a block derives unasked: all that the standard library can but `Default`.
    pub const ENUM_DERIVES: [&str; 8] = ["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];

    /// Whether there is a derive from outside the standard library, which may read `#[serde]`.
    pub fn has_other_derive(&self) -> bool {
        self.derives.iter().any(|(name, _)| name != "Default" && !Self::ENUM_DERIVES.contains(&name.as_str()))
    }
}

/// What every item starts with.
#[derive(Clone)]
pub struct Header {
    pub attributes: Attributes,
    pub visibility: TokenStream,
    pub name: Name,
}

pub struct Const {
    pub header: Header,
    pub ty: Type,
    pub initializer: Source,
    /// `None` for Rust that only rustc can evaluate.
    pub value: Option<Expr>,
}

pub struct Enum {
    pub header: Header,
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub attributes: Attributes,
    pub name: Name,
    pub discriminant: Option<Expr>,
}

pub struct Struct {
    pub header: Header,
    pub fields: Vec<Member>,
    /// All that follows the name.
    pub body: Source,
}

/// A field of a struct.
pub struct Member {
    /// Without any `r#`; in a tuple struct, its position.
    pub name: Rc<str>,
    /// The same as Rust code.
    pub tokens: TokenStream,
    pub ty: Type,
}

pub struct Function {
    /// The type of its `impl`.
    pub owner: Option<Name>,
    pub name: Name,
    /// Its `const` parameters, which get the lengths of arrays.
    pub lengths: Vec<Name>,
    pub routine: Routine,
    /// Whether it has an objective or a penalty, or calls a function that has.
    pub has_objective: bool,
    /// Whether it has an error that leaves no point in calling it.
    pub is_broken: bool,
}

impl Function {
    /// Whether it is `name`, or `owner::name`.
    pub fn is(&self, owner: Option<&Name>, name: &Name) -> bool {
        self.name.symbol == name.symbol && self.owner.as_ref().map(|own| own.symbol) == owner.map(|own| own.symbol)
    }

    /// Whether `.name(…)` may mean it.
    pub fn is_method(&self, name: &Name) -> bool {
        self.name.symbol == name.symbol && self.owner.is_some()
    }
}

pub struct Model {
    pub header: Header,
    pub settings: Settings,
    pub lifetimes: Vec<Source>,
    pub body: Vec<Statement>,
    /// A penalty counts as one.
    pub has_objective: bool,
    /// Whether a part of it was lost to a syntax error.
    pub is_broken: bool,
}

/// The contents of `#[csp(...)]`, each with the place where it was asked for.
#[derive(Clone, Default)]
pub struct Settings {
    pub allow_unsatisfiable: Option<Source>,
    pub solvable: Option<Source>,
    pub unique: Option<Source>,
    pub const_solution: Option<Source>,
    pub heap: Option<Source>,
    pub depth_first: Option<Source>,
    pub explain: Option<Source>,
    pub max_ram: Option<Rc<Expr>>,
    pub learn: Option<Rc<Expr>>,
    pub budget: Option<Rc<Expr>>,
    pub max_size: Option<Rc<Expr>>,
}

pub struct Type {
    pub source: Source,
    pub kind: TypeKind,
}

pub enum TypeKind {
    Integer(IntType),
    Bool,
    /// A single identifier, which may be an enum or a struct of the block.
    Named(Name),
    /// The element, and the length unless it is a slice. A capacity is a range: `..=16`.
    Array(Box<Type>, Option<Expr>),
    Reference(Option<Source>, Box<Type>),
    Tuple(Vec<Type>),
    Option(Box<Type>),
    /// Any other type of Rust.
    Other,
    /// Stands in for a mistake that has been reported.
    Error,
}
