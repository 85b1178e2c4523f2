//! A model as variables and propagators, before they get their places in the tables.

use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::vec::Vec;

use csp_runtime::internal::{Change, Code, Kind};

use crate::form::Terms;
use crate::interval::Interval;

/// The most values that a domain can have and be small: worth a word, and worth tabulating constraints over.
pub const SMALL: i128 = 64;
/// The most values that a domain in one word can have.
pub const WORD: i128 = Mask::BITS as i128;
/// The most values that search tries one by one, unless the domain has a bitmap anyway.
pub const ENUMERABLE: i128 = 1024;

/// A set of values, as bits from a variable's base.
pub type Mask = u128;

/// A variable of the engine: the user's, a given, a constant or a helper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct VarId(pub usize);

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
    pub holes: BTreeSet<i128>,
    /// The bounds it was made with.
    pub original: Interval,
    pub storage: Storage,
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
        Variable { role, bounds, holes: BTreeSet::new(), original: bounds, storage }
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

/// One of a propagator's numbers. All but the first kind become an offset.
#[derive(Clone, Debug)]
pub enum Number {
    Value(i128),
    /// This many words that backtracking restores.
    Flags(usize),
    /// This many integers that last from run to run.
    Scratch(usize),
    Masks(Rc<[Mask]>),
    Supports(Rc<[u32]>),
    /// An encoded expression, and its root.
    Expression(Rc<[Code]>, Code),
}

/// A propagator, laid out as its kind says.
#[derive(Clone, Debug)]
pub struct Propagator {
    pub kind: Kind,
    /// Each with the change that wakes the propagator.
    pub vars: Vec<(VarId, Option<Change>)>,
    pub numbers: Vec<Number>,
    /// It applies only if this Boolean is true.
    pub guard: Option<VarId>,
}

impl Propagator {
    pub fn new(kind: Kind, wake: Change, vars: &[VarId], numbers: &[i128]) -> Self {
        let vars = vars.iter().map(|&var| (var, Some(wake))).collect();
        Propagator { kind, vars, numbers: numbers.iter().map(|&value| Number::Value(value)).collect(), guard: None }
    }

    /// Its numbers that are plain values.
    pub fn values(&self) -> impl Iterator<Item = i128> {
        self.numbers.iter().filter_map(|number| if let Number::Value(value) = number { Some(*value) } else { None })
    }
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

/// The result of lowering.
#[derive(Clone, Debug, Default)]
pub struct Flat {
    pub variables: Vec<Variable>,
    pub propagators: Vec<Propagator>,
    /// Between one-word domains.
    pub edges: Vec<Edge>,
    pub declared: Vec<VarId>,
    pub givens: Vec<VarId>,
    /// The declared variables that hold a position in a list of values, and that list.
    pub lists: Vec<(core::ops::Range<usize>, Vec<i64>)>,
    /// A Boolean to branch on, and the starts of the two tasks that it orders.
    pub orders: Vec<[VarId; 3]>,
    /// The variable to minimise, and whether the objective is its negative.
    pub objective: Option<(VarId, bool)>,
    /// The terms of the variable to minimise.
    pub costs: Terms<VarId>,
}

impl Flat {
    /// Whether any search is over too soon for cleverness to earn its flash.
    pub fn is_tiny(&self) -> bool {
        self.tree_bits() <= 8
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
