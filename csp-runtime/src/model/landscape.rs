//! A model as local moves and neighbourhoods see it: a graph of cells that is cheap to update when a variable changes,
//! with the tours, permutations and tasks that have moves of their own.
//!
//! Nothing rests on it being right. What is found with it is only a proposal, which the propagators then check.

use crate::base::{Code, Record, Records, record};

record! {
    /// How a cell gets its value.
    enum Formula {
        /// The declared variable at the position `parameter`.
        Variable,
        /// The given with the number `parameter`.
        Given,
        /// How far tasks start after their domains, all together.
        Lateness,

        /// The total: `constant`, plus the inputs. This and the next six are kept up to date by adding differences.
        Sum,
        Abs,
        /// Whether the total is at most zero.
        AtMostZero,
        IsZero,
        /// The total, or zero if that is more.
        Excess,
        /// As `Excess`, with one for each input that equals `parameter` plus the input's `weight`.
        Tally,
        /// The total indexes a list in the numbers, whose length stands at `parameter`.
        Lookup,

        /// This and the rest are worked out anew from their inputs, whose weights mean nothing.
        Min,
        Max,
        Mul,
        Div,
        Rem,
        /// The first input indexes the others.
        Element,
        /// How far the input is from the domain of the variable at the position `parameter`.
        Outside,
        /// The expression at `parameter`, whose variables are cells.
        Expression,
        /// How far that expression is from holding.
        Violation,
    }
}

impl Formula {
    pub fn is_leaf(self) -> bool {
        self < Formula::Sum
    }

    /// Whether the cell keeps a total, of which its value is a function.
    pub fn adds_up(self) -> bool {
        (Formula::Sum..=Formula::Lookup).contains(&self)
    }
}

record! {
    /// A value that depends only on cells before it.
    struct Cell {
        formula: Formula,
        parameter: u32,
        inputs: [u32; 2],
        /// The cells that it is an input of, by ascending key.
        links: [u32; 2],
        /// Part of the total; for a cell that is worked out anew, the effort of that.
        constant: i64,
        bounds: [i64; 2],
    }
}

impl Cell {
    /// The links of a cell that depends on no variable. It needs none.
    pub const FROZEN: [u32; 2] = [u32::MAX; 2];

    /// The parameter of an `Abs` that one more change mends: a count of variables, or an equation of two.
    pub const MENDABLE: u32 = 1;

    #[inline(always)]
    pub(crate) fn is_mendable(self) -> bool {
        self.formula == Formula::Abs && self.parameter == Self::MENDABLE
    }

    #[inline(always)]
    pub(crate) fn is_frozen(self) -> bool {
        self.links[0] == u32::MAX
    }
}

record! {
    /// An edge between two cells, seen from one of them.
    struct Edge {
        cell: u32,
        /// [`LINEAR`](Self::LINEAR), [`TALLIED`](Self::TALLIED), or the [`key`](Self::key) of the one value at which the
        /// source adds its weight.
        key: u32,
        weight: i64,
    }
}

impl Edge {
    /// The source adds its value times the weight.
    pub const LINEAR: u32 = 0;
    /// The source goes into a row of tallies. `cell` is the first, which counts the value `weight`.
    pub const TALLIED: u32 = 1;

    #[inline(always)]
    pub fn key(value: i64) -> Option<u32> {
        u32::try_from(value.wrapping_add(1 << 31)).ok().filter(|&key| key > Self::TALLIED)
    }

    /// The value at which an input of `cell` counts, unless it is linear.
    #[inline(always)]
    pub(crate) fn counted(self, cell: Cell) -> Option<i64> {
        match self.key {
            Self::LINEAR => None,
            Self::TALLIED => Some(self.weight.wrapping_add(cell.parameter.into())),
            key => Some(i64::from(key) - (1 << 31)),
        }
    }

    /// What an input adds each time that it counts.
    #[inline(always)]
    pub(crate) fn factor(self) -> i64 {
        if self.key == Self::TALLIED { 1 } else { self.weight }
    }
}

record! {
    /// What changes a declared variable.
    enum Role {
        /// Plain moves.
        Free,
        /// Nothing: a constraint makes it a function of others.
        Defined,
        /// The moves of the tour `owner`.
        Successor,
        /// The moves of the permutation `owner`.
        Permuted,
        /// The order of the tasks; it is the start of the task `owner`.
        Start,
    }
}

record! {
    /// A declared variable.
    struct Decision {
        role: Role,
        owner: u32,
        /// Means nothing if it is defined.
        cell: u32,
        /// In the members: the short inputs of the objective that it is in.
        terms: [u32; 2],
    }
}

record! {
    /// Something that starts at a variable. It comes after its predecessors in the list of tasks.
    struct Task {
        position: u32,
        cell: u32,
        predecessors: [u32; 2],
        /// In the members: its claims.
        claims: [u32; 2],
    }
}

record! {
    /// A task that starts at least `lag`, which is a cell, before another.
    struct Predecessor {
        task: u32,
        lag: u32,
    }
}

record! {
    /// A task's use of a resource. The duration and the demand are cells.
    struct Claim {
        task: u32,
        resource: u32,
        duration: u32,
        demand: u32,
    }
}

record! {
    /// A `no_overlap` or a `cumulative`. The capacity is a cell.
    struct Resource {
        capacity: u32,
        claims: [u32; 2],
    }
}

record! {
    struct Header {
        /// The cells of the variables that are not defined come first.
        movable: u32,
        /// The cells from here on are constraints, whose value is how far they are from holding.
        first_constraint: u32,
        /// The cell to minimise, which is a `Sum`.
        objective: u32,
        lateness: u32,
        /// How many changes of cells one move may make. Zero if the model gets no local moves.
        journal: u32,
        /// The effort of choosing a variable or of backtracking.
        node_effort: u32,
        /// The effort that depth-first search has to itself.
        head_start: u32,
        /// The effort of the shortest turn.
        turn: u32,
    }
}

/// The tables, which are stored one after another in the order of these fields.
#[derive(Clone, Copy, Debug)]
pub struct Landscape<'a> {
    pub(crate) header: Header,
    pub(crate) cells: Records<'a, Cell>,
    pub(crate) inputs: Records<'a, Edge>,
    pub(crate) links: Records<'a, Edge>,
    pub(crate) numbers: Records<'a, i64>,
    pub(crate) expressions: Records<'a, u32>,
    pub(crate) decisions: Records<'a, Decision>,
    /// Indices into other tables.
    pub(crate) members: Records<'a, u32>,
    /// Each is a range of cells: the successors of a `circuit`.
    pub(crate) tours: Records<'a, [u32; 2]>,
    /// Likewise the variables of an `all_different` that has no value to spare.
    pub(crate) permutations: Records<'a, [u32; 2]>,
    pub(crate) tasks: Records<'a, Task>,
    pub(crate) predecessors: Records<'a, Predecessor>,
    pub(crate) claims: Records<'a, Claim>,
    pub(crate) resources: Records<'a, Resource>,
}

impl<'a> Landscape<'a> {
    /// How many of the declared variables have this role.
    pub fn count(&self, role: Role) -> usize {
        self.decisions.iter().filter(|decision| decision.role == role).count()
    }

    /// `None` for a model that has none.
    pub fn read(mut words: &'a [Code]) -> Option<Self> {
        let words = &mut words;
        Some(Landscape {
            header: Header::read(words)?,
            cells: Records::read(words)?,
            inputs: Records::read(words)?,
            links: Records::read(words)?,
            numbers: Records::read(words)?,
            expressions: Records::read(words)?,
            decisions: Records::read(words)?,
            members: Records::read(words)?,
            tours: Records::read(words)?,
            permutations: Records::read(words)?,
            tasks: Records::read(words)?,
            predecessors: Records::read(words)?,
            claims: Records::read(words)?,
            resources: Records::read(words)?,
        })
    }

    pub(crate) fn claims_of(&self, task: Task) -> impl Iterator<Item = Claim> + Clone + use<'a> {
        let claims = self.claims;
        self.members.part(task.claims).iter().filter_map(move |index| claims.get(index))
    }
}
