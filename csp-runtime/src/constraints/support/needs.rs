//! What a constraint tells the compiler about itself.

use crate::base::Id;

/// What the compiler sets aside for a propagator.
#[derive(Clone, Copy, Debug)]
pub struct Needs {
    /// A bound on every number that it works out. The engine's integers are chosen to hold four times that.
    pub magnitude: i128,
    pub priority: Priority,
    /// The integers of scratch space that it uses within one run.
    pub scratch: usize,
    /// About how many steps a run takes at most, if it is not suspended.
    pub steps: u64,
    pub suspends: Suspends,
}

/// When a propagator gets its turn. The earlier ones run to their fixpoint first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    Cheap,
    /// Of two, the one with the lower number goes first.
    Costly(usize),
    /// Other propagators enforce its constraint too, so search may do without it.
    Redundant,
    /// The same, and it may rest, so what it finds depends on more than the domains.
    Paced,
    /// Nothing that it watches ever changes, so it runs only at the root.
    Once,
}

/// Whether a propagator may stop halfway.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suspends {
    Never,
    /// When its steps use up an `Allowance`.
    WhenLong,
    Always,
}

/// What is known of a model's variables, and of one packed constraint.
#[derive(Clone, Copy, Debug)]
pub struct Facts<'a> {
    /// By variable: its greatest distance from zero.
    pub magnitudes: &'a [i128],
    /// By variable: whether it is a given or a constant.
    pub are_frozen: &'a [bool],
    pub word_bits: u32,
    pub vars: &'a [u32],
    /// With zero for each offset.
    pub numbers: &'a [i128],
}

impl Facts<'_> {
    /// The needs of a cheap propagator that passes once over its constraint, with no scratch space.
    pub(crate) fn needs(&self, magnitude: i128) -> Needs {
        Needs { magnitude, priority: Priority::Cheap, scratch: 0, steps: self.size(), suspends: Suspends::Never }
    }

    /// How many variables and numbers the constraint has.
    pub(crate) fn size(&self) -> u64 {
        (self.vars.len() + self.numbers.len()) as u64
    }

    pub(crate) fn magnitude(&self, var: impl Id) -> i128 {
        self.magnitudes.get(var.index()).copied().unwrap_or(i128::MAX)
    }

    pub(crate) fn is_frozen(&self, var: impl Id) -> bool {
        self.are_frozen.get(var.index()) == Some(&true)
    }

    /// The greatest magnitude of one of its variables.
    pub(crate) fn largest_value(&self) -> i128 {
        self.vars.iter().map(|&var| self.magnitude(var)).max().unwrap_or(0)
    }

    /// The magnitude of a propagator that at most adds one of its numbers, or a count of its variables, to a value.
    pub(crate) fn value_plus_number(&self) -> i128 {
        let number = self.numbers.iter().map(|number| number.abs()).max().unwrap_or(0);
        self.largest_value() + number + self.vars.len() as i128
    }

    /// The magnitude of a propagator that may add up all its values and numbers.
    pub(crate) fn sum_of_all(&self) -> i128 {
        self.vars.iter().map(|&var| self.magnitude(var)).chain(self.numbers.iter().map(|number| number.abs())).sum()
    }
}
