//! A model as variables and propagators, before they get their places in the tables.

use alloc::vec::Vec;

use csp_runtime::internal::{self as runtime, Array, Change, Code, Cut, Lists, Objective, Writer};
pub use csp_runtime::internal::{Mask, VarId};

use crate::collections::Set;
use crate::form::Terms;
use crate::interval::Interval;

/// The most values that a domain can have and be small: worth a word, and worth tabulating constraints over.
pub const SMALL: i128 = 64;
/// The most values that a domain in one word can have.
pub const WORD: i128 = Mask::BITS as i128;
/// The most values that search tries one by one, unless the domain has a bitmap anyway.
pub const ENUMERABLE: i128 = 1024;
/// With more values than this, a bound that moves one at a time takes too long.
pub const WIDE: i128 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Declared,
    /// Fixed on loading. Its domain must keep every value that the user may pass.
    Given,
    Constant,
    /// A function of the others, so it never makes a solution come twice.
    Helper,
}

/// How a domain is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// In one word, whose bit 0 is this value.
    Word(i128),
    Bitmap,
    Bounds,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub role: Role,
    pub bounds: Interval,
    /// Values between the bounds that are gone.
    pub holes: Set<i128>,
    /// The bounds it was made with.
    pub original: Interval,
    pub storage: Storage,
    /// How late it appears as lengths grow; zero if it always exists.
    pub rank: u64,
}

/// The base of a word for these values. Zero needs no table and no arithmetic, so it is best if it takes no wider word.
pub fn base_for(values: Interval) -> i128 {
    if values.min > 0 && values.max < (values.span() as u128).next_power_of_two().max(8) as i128 {
        0
    } else {
        values.min
    }
}

impl Variable {
    pub fn new(role: Role, bounds: Interval) -> Self {
        // The narrowest word costs less than two bounds, whatever the constraints.
        let storage = if bounds.span() <= 8 { Storage::Word(base_for(bounds)) } else { Storage::Bounds };
        Variable { role, bounds, holes: Set::new(), original: bounds, storage, rank: 0 }
    }

    pub fn is_frozen(&self) -> bool {
        matches!(self.role, Role::Given | Role::Constant)
    }

    pub fn contains(&self, value: i128) -> bool {
        self.bounds.contains(value) && (self.holes.is_empty() || !self.holes.contains(&value))
    }

    pub fn values(&self) -> impl Iterator<Item = i128> {
        (self.bounds.min..=self.bounds.max).filter(|&value| self.contains(value))
    }

    pub fn base(&self) -> i128 {
        if let Storage::Word(base) = self.storage { base } else { self.bounds.min }
    }

    pub fn is_word(&self) -> bool {
        matches!(self.storage, Storage::Word(_))
    }

    /// The values of a one-word domain that pass a test.
    pub fn mask(&self, mut keep: impl FnMut(i128) -> bool) -> Mask {
        self.values().filter(|&value| keep(value)).fold(0, |mask, value| mask | 1 << (value - self.base()))
    }
}

/// Makes the lists in a [`Constraint`] `Vec`s.
pub struct Vecs;

impl Lists for Vecs {
    type Of<T> = Vec<T>;
}

/// A constraint of any kind, with named fields. The runtime declares each kind.
pub type Constraint = runtime::Constraint<Vecs>;

pub struct Propagator {
    pub constraint: Constraint,
    pub guard: Option<Guard>,
}

/// What a constraint depends on.
#[derive(Clone, Copy, Debug)]
pub enum Guard {
    /// It applies only if this Boolean is true.
    If(VarId),
    /// It is on only so many of its variables.
    First(VarId),
}

impl Propagator {
    pub fn always(constraint: impl Into<Constraint>) -> Self {
        Propagator { constraint: constraint.into(), guard: None }
    }

    /// The variables of its constraint, in the order of the fields.
    pub fn scope(&self) -> Vec<VarId> {
        let mut scope = Scope(Vec::new());
        self.constraint.pack(&mut scope);
        scope.0
    }
}

struct Scope(Vec<VarId>);

impl Writer for Scope {
    fn var(&mut self, var: VarId, _: Option<Change>) {
        self.0.push(var);
    }

    fn number(&mut self, _: i128) {}
    fn masks(&mut self, _: &[Mask]) {}
    fn supports(&mut self, _: &[u32]) {}
    fn expression(&mut self, _: &[Code], _: Code) {}
    fn flags(&mut self, _: usize) {}
    fn scratch(&mut self, _: usize) {}
}

/// A Boolean to branch on, which says whether the first of two tasks goes first.
#[derive(Clone, Copy, Debug)]
pub struct TaskOrder {
    pub order: VarId,
    pub starts: [VarId; 2],
    /// Whether it holds exactly when the first start is the earlier.
    pub is_direct: bool,
}

/// `x != y + offset`
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub x: VarId,
    pub y: VarId,
    pub offset: i128,
}

impl Edge {
    pub fn reversed(self) -> Edge {
        Edge { x: self.y, y: self.x, offset: -self.offset }
    }
}

/// Values that are interchangeable, as `Tables::interchangeable` has them.
pub struct Symmetry {
    pub variables: Set<VarId>,
    pub runs: Vec<[i128; 2]>,
    pub offset: Option<i128>,
}

/// What a model whose bounds can creep needs, beside leaving the fixpoint.
#[derive(Clone, Copy, Debug, Default)]
pub struct Creep {
    /// Whether the engine looks for the loop behind it.
    pub is_traced: bool,
    /// How many wide variables the largest loop may run through.
    pub length: usize,
    /// How many variables it may then solve together.
    pub tableau: usize,
}

/// What is settled on loading. The runtime's `Varying` documents it; here variables are the numbers of their [`VarId`]s.
#[derive(Default)]
pub struct Varying {
    /// Each with the root of its expression.
    pub derived: Vec<(VarId, Code)>,
    pub expressions: Vec<Code>,
    pub lengths: Vec<VarId>,
    pub cuts: Vec<Cut<usize>>,
    pub arrays: Vec<Array<usize>>,
}

/// The result of lowering.
#[derive(Default)]
pub struct Flat {
    pub variables: Vec<Variable>,
    pub propagators: Vec<Propagator>,
    /// Between one-word domains.
    pub edges: Vec<Edge>,
    pub declared: Vec<VarId>,
    pub givens: Vec<VarId>,
    /// Present if the problem is varying.
    pub varying: Option<Varying>,
    /// The declared variables that hold a position in a list of values, and that list.
    pub lists: Vec<(core::ops::Range<usize>, Vec<i64>)>,
    pub orders: Vec<TaskOrder>,
    /// Narrow helpers to branch on, which leave the constraints on wide variables linear.
    pub pieces: Vec<VarId>,
    /// The narrow variables to branch on first, where bounds can creep.
    pub decisive: Set<VarId>,
    pub creep: Option<Creep>,
    pub objective: Option<Objective<VarId>>,
    /// How many stages the objective has; zero unless it is ranked.
    pub stages: usize,
    /// The declared variables that tell no solutions apart.
    pub hidden: Set<VarId>,
    /// The terms of the variable to minimise.
    pub costs: Terms<VarId>,
    pub symmetry: Option<Symmetry>,
    /// How many of the propagators, at the end, follow from the others.
    pub implied: usize,
    /// Whether a tournament is to select the variables.
    pub has_tournament: bool,
}

impl Flat {
    /// Whether any search is over too soon for cleverness to earn its flash.
    pub fn is_tiny(&self) -> bool {
        self.tree_bits() <= 8
    }

    /// Whether search is likely to take more than one run through the tree.
    pub fn is_large(&self) -> bool {
        self.tree_bits() > 24
    }

    /// Whether it only asks for some Booleans to satisfy it.
    pub fn is_boolean(&self) -> bool {
        self.objective.is_none() && self.declared.iter().all(|&var| self[var].bounds.span() <= 2)
    }

    /// Whether reasoning across constraints is likely to save time. A proof of optimality visits much of even a modest tree.
    pub fn repays_reasoning(&self) -> bool {
        self.is_large() || self.objective.is_some() && self.tree_bits() > 16
    }

    /// Roughly, the logarithm of the number of assignments.
    pub fn tree_bits(&self) -> u32 {
        self.declared.iter().map(|&var| self[var].bounds.span().ilog2()).sum()
    }
}

impl core::ops::Index<VarId> for Flat {
    type Output = Variable;

    fn index(&self, var: VarId) -> &Variable {
        &self.variables[var.0]
    }
}
