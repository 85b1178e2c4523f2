//! A variable as a strategy or an observer sees it.

use core::fmt;

use super::inspect::{Decided, Inspect};
use crate::base::number;

/// A variable in the midst of a search. It displays as it is written: `grid[2][7]`.
///
/// Its values are numbers: an integer is itself, a `bool` 0 or 1, an enum of the block its discriminant, and any other
/// listed value its place among the model's values of that type, in order of first mention.
///
/// ```
/// use csp_dsl::{Strategy, csp};
///
/// csp! { model M { var grid: [[u8; 2]; 2] in 1..=4; all_different(grid); grid[1][0] > 2; } }
/// let mut seen = Vec::new();
/// let strategy = Strategy::new().variables_by(|variable| {
///     if variable.position() == 2 && seen.is_empty() {
///         assert_eq!((variable.name(), variable.index()), ("grid", 2));
///         assert!(variable.indices().eq([1, 0]) && variable.to_string() == "grid[1][0]");
///         assert_eq!((variable.size(), variable.min(), variable.max(), variable.value()), (2, 3, 4, None));
///         assert_eq!((variable.degree(), variable.rules_out(3), variable.all().count()), (3, 3, 4));
///         seen.extend(variable.values());
///     }
///     variable.size()
/// });
/// M.solver_with(strategy)?.solve()?;
/// assert_eq!(seen, [3, 4]);
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Variable<'a> {
    state: &'a dyn Inspect,
    position: usize,
}

impl<'a> Variable<'a> {
    /// [`rules_out`](Self::rules_out) passes over neighbours with more values than this.
    const MAX_COUNTED: u64 = 1024;

    pub(crate) fn new(state: &'a dyn Inspect, position: usize) -> Self {
        Variable { state, position }
    }

    /// Its place among all variables, in the order of declaration and with arrays flattened.
    #[must_use]
    pub fn position(self) -> usize {
        self.position
    }

    /// The name of its declaration.
    #[must_use]
    pub fn name(self) -> &'a str {
        let network = self.state.network();
        network.field_of(self.position).map_or("", |field| network.text(field.name))
    }

    /// Its place in its array, counted as if that were flat; 0 if it is in none.
    #[must_use]
    pub fn index(self) -> usize {
        self.state.network().field_of(self.position).map_or(0, |field| self.position - field.elements[0] as usize)
    }

    /// Its indices, outermost first.
    pub fn indices(self) -> impl Iterator<Item = usize> + 'a {
        let network = self.state.network();
        network.field_of(self.position).into_iter().flat_map(move |field| network.indices(field, self.position))
    }

    /// How many values it has left.
    #[must_use]
    pub fn size(self) -> u64 {
        self.state.size(self.position)
    }

    /// The least value left.
    #[must_use]
    pub fn min(self) -> i64 {
        self.at_least(i64::MIN).unwrap_or(0)
    }

    /// The greatest value left.
    #[must_use]
    pub fn max(self) -> i64 {
        self.state.previous(self.position, i64::MAX).unwrap_or(0)
    }

    /// The least value left that is at least `value`.
    #[must_use]
    pub fn at_least(self, value: i64) -> Option<i64> {
        self.state.next(self.position, value)
    }

    /// The values left, ascending.
    pub fn values(self) -> impl Iterator<Item = i64> + 'a {
        core::iter::successors(self.at_least(i64::MIN), move |value| self.at_least(value.checked_add(1)?))
    }

    /// Its value, once search has assigned it or, under MAC, left it only one.
    #[must_use]
    pub fn value(self) -> Option<i64> {
        self.state.decided(self.position)
    }

    /// Grows each time a constraint on it fails, unless the model has only a few thousand assignments in all.
    #[must_use]
    pub fn weight(self) -> u32 {
        self.state.weight(self.position)
    }

    /// Every variable of the model that exists, this one included.
    pub fn all(self) -> impl Iterator<Item = Variable<'a>> {
        let positions = (0..self.state.count()).filter(move |&position| self.state.exists(position));
        positions.map(move |position| Variable { position, ..self })
    }

    /// How many constraints tie it to other variables without a value. An `all_different` counts as its pairs.
    #[must_use]
    pub fn degree(self) -> usize {
        let network = self.state.network();
        let is_open = |&other: &_| number(other) != self.position && self.state.decided(number(other)).is_none();
        let ties = network.parts_of(self.position).map(|part| {
            let mut others = network.siblings(part).filter(|other| other.index != part.index).peekable();
            let is_tied = part.scope.iter().any(is_open);
            match others.peek() {
                None => usize::from(is_tied),
                Some(_) => others.filter(|other| is_tied || other.scope.iter().any(is_open)).count(),
            }
        });
        ties.sum()
    }

    /// How many values of other variables would conflict with this one having `value`, given those already decided.
    #[must_use]
    pub fn rules_out(self, value: i64) -> u64 {
        let network = self.state.network();
        let others = self.all().filter(|other| other.position != self.position && other.value().is_none());
        let losses = others.filter(|other| other.size() <= Self::MAX_COUNTED).map(|other| {
            let shared = network
                .parts_of(other.position)
                .filter(|part| network.parts_of(self.position).any(|own| own.constraint == part.constraint));
            if shared.clone().next().is_none() {
                return 0;
            }
            let conflicts = |&candidate: &i64| {
                let trial = Decided {
                    state: self.state,
                    trial: [Some((self.position, value)), Some((other.position, candidate))],
                };
                shared.clone().any(|part| network.is_violated(part, &trial))
            };
            other.values().filter(conflicts).count() as u64
        });
        losses.sum()
    }
}

impl fmt::Display for Variable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        self.indices().try_for_each(|index| write!(f, "[{index}]"))
    }
}

impl fmt::Debug for Variable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} in {}..={}", self.min(), self.max())
    }
}
