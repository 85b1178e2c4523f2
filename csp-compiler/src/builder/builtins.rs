//! The built-ins of `csp!`. They are the builder's methods because a list may be empty, or hold only plain numbers.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::ops::Range;

use csp_runtime::internal::Global;

use super::compiled::predicate;
use super::domain::Integer;
use super::element::together;
use super::term::{Term, narrow};
use super::{Bool, BuildError, Builder, Element, Int};
use crate::error::Result;
use crate::problem::{Expr, Optional, Problem};

/// Defines built-ins whose arguments are all lists of integers.
macro_rules! over_lists {
    ($($(#[$doc:meta])* $name:ident($($list:ident),*) -> $output:ident = $operation:expr;)*) => {$(
        $(#[$doc])*
        pub fn $name<'b>(&'b self, $($list: impl IntoIterator<Item: Into<Element<'b>>>),*) -> $output<'b> {
            $(let $list = self.elements($list);)*
            $output(self.make(|problem| $operation(problem, $(&$list),*)))
        }
    )*};
}

/// A list is anything that iterates over expressions, variables or plain values, or references to them. Where
/// positions do not matter, an element may be [optional](Int::only_if). Lists that belong together must be equally long. Each
/// condition can be required, negated or combined like any other.
///
/// ```
/// let model = csp_dsl::builder::Builder::new("Tour");
/// let distance = [[0, 1, 9], [9, 0, 2], [3, 9, 0]];
/// let next = model.ints("next", 3, 0..3);
/// model.require(model.circuit(&next));
/// model.minimize(model.sum((0..3).map(|city| model.element(distance[city], next[city]))));
/// assert_eq!(model.build()?.solve()?.objective(), 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl Builder {
    over_lists! {
        /// The sum; 0 for an empty list.
        sum(list) -> Int = Problem::sum_of;
        /// The least of a list, which must not be empty. Undefined if no element is there.
        min(list) -> Int = |problem, list| Problem::min_of(problem, not_empty(list)?);
        /// The greatest of a list, which must not be empty. Undefined if no element is there.
        max(list) -> Int = |problem, list| Problem::max_of(problem, not_empty(list)?);
        /// How many different values the list has.
        count_distinct(list) -> Int = Problem::count_distinct_of;
        /// No two are equal.
        all_different(list) -> Bool = Problem::all_different_of;
        /// All are equal.
        all_equal(list) -> Bool = Problem::all_equal_of;
        /// Each is at most the next.
        increasing(list) -> Bool = |problem, list| Problem::increasing_of(problem, list, false);
        /// Each is less than the next.
        strictly_increasing(list) -> Bool = |problem, list| Problem::increasing_of(problem, list, true);
        /// `a` equals `b`, or is less where they first differ.
        lex_le(a, b) -> Bool = |problem, a, b| lex(problem, a, b, false);
        /// `a` is less than `b` where they first differ.
        lex_lt(a, b) -> Bool = |problem, a, b| lex(problem, a, b, true);
        /// `values[k]` occurs `counts[k]` times in the list. Other values are free.
        cardinality(list, values, counts) -> Bool = |problem: &mut Problem, list, values, counts| {
            let [values, counts] = together(problem, [values, counts])?;
            Problem::cardinality_of(problem, list, &values, &counts)
        };
        /// No two tasks share an instant.
        no_overlap(starts, durations) -> Bool = |problem: &mut Problem, starts, durations| {
            let [starts, durations] = together(problem, [starts, durations])?;
            Problem::no_overlap_of(problem, &starts, &durations)
        };
        /// No two rectangles share a cell.
        no_overlap_2d(xs, ys, widths, heights) -> Bool = |problem: &mut Problem, xs, ys, widths, heights| {
            let [xs, ys, widths, heights] = together(problem, [xs, ys, widths, heights])?;
            Problem::no_overlap_2d_of(problem, [&xs, &ys, &widths, &heights])
        };
    }

    /// `a[i] == j` exactly when `b[j] == i`.
    pub fn inverse<'b>(
        &'b self,
        a: impl IntoIterator<Item: Into<Int<'b>>>,
        b: impl IntoIterator<Item: Into<Int<'b>>>,
    ) -> Bool<'b> {
        let (a, b) = (self.integers(a), self.integers(b));
        Bool(self.make(|problem| problem.global(Global::Inverse, &[&a, &b])))
    }

    /// The true ones among the nodes form one piece, or there are none. An edge joins two positions, in both directions.
    ///
    /// ```
    /// let model = csp_dsl::builder::Builder::new("Path");
    /// let nodes = model.bools("nodes", 3);
    /// model.require(model.connected(&nodes, [(0, 1), (1, 2)]));
    /// assert_eq!(model.build()?.count(), Ok(7));
    /// # Ok::<(), csp_dsl::builder::BuildError>(())
    /// ```
    pub fn connected<'b>(
        &'b self,
        nodes: impl IntoIterator<Item: Into<Bool<'b>>>,
        edges: impl IntoIterator<Item: Borrow<(usize, usize)>>,
    ) -> Bool<'b> {
        let nodes = self.adopt_all(nodes.into_iter().map(|node| node.into().0));
        let nodes: Vec<_> = nodes.into_iter().map(Optional::from).collect();
        let ends = |&(a, b): &(usize, usize)| [a, b].map(|end| end.try_into().unwrap_or(i64::MAX));
        let edges: Vec<_> = edges.into_iter().map(|edge| ends(edge.borrow())).collect();
        Bool(self.make(|problem| problem.connected_of(&nodes, &edges)))
    }

    /// Going from `i` to `next[i]` is one cycle through every index.
    pub fn circuit<'b>(&'b self, next: impl IntoIterator<Item: Into<Int<'b>>>) -> Bool<'b> {
        let next = self.integers(next);
        Bool(self.make(|problem| problem.global(Global::Circuit, &[&next])))
    }

    /// How many of the conditions hold.
    pub fn count<'b>(&'b self, conditions: impl IntoIterator<Item: Into<Bool<'b>>>) -> Int<'b> {
        Int(self.over_conditions(conditions, Problem::sum))
    }

    /// Every condition holds.
    pub fn all<'b>(&'b self, conditions: impl IntoIterator<Item: Into<Bool<'b>>>) -> Bool<'b> {
        Bool(self.over_conditions(conditions, Problem::all))
    }

    /// At least one condition holds.
    pub fn any<'b>(&'b self, conditions: impl IntoIterator<Item: Into<Bool<'b>>>) -> Bool<'b> {
        Bool(self.over_conditions(conditions, Problem::any))
    }

    /// `list[index]`. An index out of range makes the comparison around it false, or is a mistake if it is a plain
    /// number. Every element has to be defined, unless a plain number leaves it out.
    pub fn element<'b>(&'b self, list: impl IntoIterator<Item: Into<Int<'b>>>, index: impl Into<Int<'b>>) -> Int<'b> {
        let list = self.integers(list);
        let (reach, index) = self.index(index.into(), list.len());
        Int(self.make(|problem| problem.element(index, &list[reach])))
    }

    /// `rows[row][column]`, like [`element`](Self::element).
    pub fn element_2d<'b>(
        &'b self,
        rows: impl IntoIterator<Item: IntoIterator<Item: Into<Int<'b>>>>,
        row: impl Into<Int<'b>>,
        column: impl Into<Int<'b>>,
    ) -> Int<'b> {
        let rows = self.rows(rows);
        let width = rows.first().map_or(0, Vec::len);
        let ((down, row), (across, column)) = (self.index(row.into(), rows.len()), self.index(column.into(), width));
        Int(self.make(|problem| {
            if let Some(other) = rows.iter().find(|row| row.len() != width) {
                return Err(BuildError::UnequalLengths { expected: width, found: other.len() });
            }
            let indices = [(row, down.len()), (column, across.len())];
            let cells: Vec<_> = rows[down].iter().flat_map(|row| &row[across.clone()]).copied().collect();
            problem.element_nested(&indices, &cells)
        }))
    }

    /// The tuple is one of the rows.
    pub fn table<'b>(
        &'b self,
        tuple: impl IntoIterator<Item: Into<Int<'b>>>,
        rows: impl IntoIterator<Item: IntoIterator<Item: Into<Int<'b>>>>,
    ) -> Bool<'b> {
        let (tuple, rows) = (self.integers(tuple), self.rows(rows));
        Bool(self.make(|problem| problem.table(&tuple, &rows)))
    }

    /// An automaton accepts the list. Each transition is `(from, value, to)`.
    pub fn regular<'b, State: Integer>(
        &'b self,
        list: impl IntoIterator<Item: Into<Element<'b>>>,
        transitions: impl IntoIterator<Item = (State, impl Integer, State)>,
        start: State,
        accepting: impl IntoIterator<Item = State>,
    ) -> Bool<'b> {
        // States are only compared, and within one type this cast keeps them apart.
        let state = |state: State| state.widen() as i64;
        let transition = |(from, value, to)| Ok([state(from), narrow(Integer::widen(value))?, state(to)]);
        let transitions: Result<Vec<_>> = transitions.into_iter().map(transition).collect();
        let (list, accepting) = (self.elements(list), accepting.into_iter().map(state).collect::<Vec<_>>());
        Bool(self.make(|problem| problem.regular_of(&list, &transitions?, state(start), &accepting)))
    }

    /// At every instant, the demands of the tasks that are running add up to at most `capacity`.
    pub fn cumulative<'b>(
        &'b self,
        starts: impl IntoIterator<Item: Into<Element<'b>>>,
        durations: impl IntoIterator<Item: Into<Element<'b>>>,
        demands: impl IntoIterator<Item: Into<Element<'b>>>,
        capacity: impl Into<Int<'b>>,
    ) -> Bool<'b> {
        let (starts, durations, demands) = (self.elements(starts), self.elements(durations), self.elements(demands));
        let capacity = self.adopt(capacity.into().0);
        Bool(self.make(|problem| {
            let [starts, durations, demands] = together(problem, [&starts, &durations, &demands])?;
            problem.cumulative_of([&starts, &durations, &demands], capacity)
        }))
    }

    /// Any predicate in Rust, which gets the value of each argument. It must answer the same for the same values.
    ///
    /// ```
    /// let model = csp_dsl::builder::Builder::new("Masks");
    /// let (a, b) = (model.int("a", 0..4), model.int("b", 0..4));
    /// model.require(model.check([a, b], |values| values[0] & values[1] == 0));
    /// assert_eq!(model.build()?.count(), Ok(9));
    /// # Ok::<(), csp_dsl::builder::BuildError>(())
    /// ```
    pub fn check<'b>(
        &'b self,
        arguments: impl IntoIterator<Item: Into<Int<'b>>>,
        holds: impl Fn(&[i64]) -> bool + Send + Sync + 'static,
    ) -> Bool<'b> {
        let arguments = self.integers(arguments);
        Bool(self.node(self.attempt(|draft| {
            draft.predicates.push(predicate(arguments.len(), holds));
            draft.problem.check(draft.predicates.len() as u32 - 1, &arguments)
        })))
    }

    fn integers<'b>(&self, list: impl IntoIterator<Item: Into<Int<'b>>>) -> Vec<Expr> {
        self.adopt_all(list.into_iter().map(|item| item.into().0))
    }

    fn rows<'b>(&self, rows: impl IntoIterator<Item: IntoIterator<Item: Into<Int<'b>>>>) -> Vec<Vec<Expr>> {
        rows.into_iter().map(|row| self.integers(row)).collect()
    }

    fn over_conditions<'b>(
        &'b self,
        conditions: impl IntoIterator<Item: Into<Bool<'b>>>,
        operation: fn(&mut Problem, &[Expr]) -> Result<Expr>,
    ) -> Term<'b> {
        let conditions = self.adopt_all(conditions.into_iter().map(|condition| condition.into().0));
        self.make(|problem| operation(problem, &conditions))
    }

    /// The part of a list that an index chooses from, and the index within that part.
    fn index(&self, index: Int<'_>, length: usize) -> (Range<usize>, Expr) {
        let Term::Constant(index) = index.0 else { return (0..length, self.adopt(index.0)) };
        let only = self.attempt(|_| match usize::try_from(index) {
            Ok(index) if index < length => Ok(index..index + 1),
            _ => Err(BuildError::IndexOutOfRange { index: narrow(index)?, length }),
        });
        (only.unwrap_or_default(), Expr::ZERO)
    }
}

fn not_empty(list: &[Optional]) -> Result<&[Optional]> {
    if list.is_empty() { Err(BuildError::EmptyList) } else { Ok(list) }
}

fn lex(problem: &mut Problem, a: &[Optional], b: &[Optional], is_strict: bool) -> Result<Expr> {
    if a.len() != b.len() && a.iter().chain(b).all(|element| element.condition == Expr::TRUE) {
        return Err(BuildError::UnequalLengths { expected: a.len(), found: b.len() });
    }
    problem.lex_of(a, b, is_strict)
}

const _: fn(Global) = |global| match global {
    // A new global constraint needs a method above, and then its name here.
    Global::AllDifferent | Global::Table | Global::Lex | Global::Inverse | Global::Circuit | Global::Regular => {}
    Global::NoOverlap | Global::Cumulative | Global::NoOverlap2d | Global::Connected => {}
    // It takes givens.
    Global::CircuitOfFirst => {}
};
