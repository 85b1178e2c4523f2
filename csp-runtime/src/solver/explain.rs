//! Why a model has no solution, or why an assignment is none.

use core::borrow::Borrow;
use core::fmt;

use super::stepping::Solver;
use crate::base::bits;
use crate::drivers::{Values, copy_givens};
use crate::model::{Constraint, Error, LocalMemory, Memory, Model, Name, Network, name};
use crate::state::{Kernels, Shape, Tables};
use crate::strategy::{Hint, Strategy, WarmStart};

/// A statement of a `csp!` block. [`Conflict`] has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(all(feature = "defmt", not(csp_no_defmt)), derive(defmt::Format))]
#[non_exhaustive]
pub struct Statement {
    /// Its source text, inside the heads of any `if` and `for` around it.
    pub text: &'static str,
    /// The line on which it starts.
    pub line: u32,
}

impl Statement {
    #[doc(hidden)]
    pub const fn new(text: &'static str, line: u32) -> Self {
        Statement { text, line }
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.text)
    }
}

/// A model with `#[csp(explain)]`. It has a second set of tables, in which one more given switches each statement on.
#[doc(hidden)]
pub trait Explain: Model {
    type RelaxedShape: Shape;
    type RelaxedMemory: Memory<Self::RelaxedShape>;

    const RELAXED: &'static Tables<'static, Self::RelaxedShape>;
    const RELAXED_KERNELS: Kernels<'static, Self::RelaxedShape>;
    const STATEMENTS: &'static [Statement];
}

/// A set of up to 1,024 statements.
type Members = [u32; 32];

/// Statements that cannot hold together, although any fewer of them can.
///
/// ```
/// csp_dsl::csp! {
///     #[csp(explain)]
///     model M {
///         given limit: u8;
///         var a, b: u8 in 0..=9;
///         a > 4;
///         b != a;
///         a <= limit;
///     }
/// }
///
/// let conflict = M { limit: 3 }.explain()?.unwrap();
/// assert!(conflict.statements().map(|statement| statement.text).eq(["a > 4", "a <= limit"]));
/// println!("{conflict}");
/// # Ok::<(), csp_dsl::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Conflict {
    all: &'static [Statement],
    members: Members,
}

impl Conflict {
    /// The statements, in the order of the source.
    pub fn statements(&self) -> impl Iterator<Item = Statement> {
        let members = self.all.iter().enumerate().filter(|&(index, _)| bits::contains(&self.members, index));
        members.map(|(_, &statement)| statement)
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.statements().count() == 1 {
            "this statement cannot hold:"
        } else {
            "these statements cannot hold together:"
        })?;
        self.statements().try_for_each(|statement| write!(f, "\n  {statement}"))
    }
}

impl fmt::Debug for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.statements()).finish()
    }
}

impl core::error::Error for Conflict {}

/// Why an assignment is not a solution.
///
/// ```
/// use csp_dsl::{Violation, csp};
///
/// csp! { #[csp(explain)] model M { var a, b: u8 in 0..=9; a < b; } }
/// assert_eq!(M.verify(&MSolution { a: 1, b: 2 }), Ok(()));
/// assert!(matches!(M.verify(&MSolution { a: 2, b: 1 }), Err(Violation::Statement(broken)) if broken.text == "a < b"));
/// assert_eq!(M.verify(&MSolution { a: 1, b: 10 }).unwrap_err().to_string(), "`b` is outside its domain");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(all(feature = "defmt", not(csp_no_defmt)), derive(defmt::Format))]
#[non_exhaustive]
pub enum Violation {
    /// The first statement that does not hold.
    Statement(Statement),
    /// A variable has a value that its declaration does not allow, or is where a list has the wrong length.
    #[non_exhaustive]
    Domain {
        /// The name of the variable.
        variable: Name,
        /// Its indices if it is in an array: the outermost five.
        element: heapless::Vec<u32, 5, u8>,
    },
    /// The model itself is at fault, as when a given is out of range.
    Model(Error),
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Violation::Statement(statement) => write!(f, "this statement does not hold:\n  {statement}"),
            Violation::Domain { variable, element } => {
                write!(f, "`{variable}")?;
                element.iter().try_for_each(|index| write!(f, "[{index}]"))?;
                f.write_str("` is outside its domain")
            }
            Violation::Model(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for Violation {}

/// Drops each statement in turn, and takes it back only if the rest can then hold.
#[doc(hidden)]
pub fn explain<M: Explain>(model: M) -> Result<Option<Conflict>, Error> {
    const {
        assert!(
            size_of::<M::RelaxedMemory>() as u64 <= 256 << 10,
            "`explain` needs more than 256 KiB; put `#[csp(heap)]` on the model"
        )
    };
    let mut solver = Solver::new();
    let mut has_solution = |members| {
        solver.load(Relaxed { model, members })?;
        let found = solver.next().is_some();
        solver.intact().map(|()| found)
    };
    let mut members = [0; 32];
    (0..M::STATEMENTS.len()).for_each(|statement| bits::set(&mut members, statement, true));
    if has_solution(members)? {
        return Ok(None);
    }
    for statement in (0..M::STATEMENTS.len()).rev() {
        bits::set(&mut members, statement, false);
        let is_needed = has_solution(members)?;
        bits::set(&mut members, statement, is_needed);
    }
    Ok(Some(Conflict { all: M::STATEMENTS, members }))
}

#[derive(Clone, Copy)]
struct Relaxed<M> {
    model: M,
    members: Members,
}

impl<M: Explain> Model for Relaxed<M> {
    type Solution = ();
    type Shape = M::RelaxedShape;
    type Memory = M::RelaxedMemory;
    type LocalMemory = M::LocalMemory;
    type Portfolio = ();
    type Moves = ();
    type Hints = M::Hints;
    type Notebook = ();

    fn tables(&self) -> impl Borrow<Tables<'_, Self::Shape>> {
        M::RELAXED
    }

    fn kernels(&self) -> Kernels<'_, Self::Shape> {
        M::RELAXED_KERNELS
    }

    fn network(&self) -> Network<'_> {
        self.model.network()
    }

    fn validate(&self) -> Result<(), Error> {
        self.model.validate()
    }

    fn givens(&self, put: &mut impl FnMut(i64)) -> Option<()> {
        self.model.givens(put)?;
        (0..M::STATEMENTS.len()).for_each(|statement| put(bits::contains(&self.members, statement).into()));
        Some(())
    }

    fn check(&self, site: u32, next: &mut dyn FnMut() -> i64) -> bool {
        self.model.check(site, next)
    }

    fn solution(&self, _: &impl Fn(usize) -> i64, _: &impl Fn(usize) -> i64) {}

    fn values((): &(), _: &mut impl FnMut(Option<i64>)) {}
}

/// Evaluates each constraint as it was written, with no propagator involved, unless hidden variables have to be found.
#[doc(hidden)]
pub fn verify<M: Explain>(model: M, solution: &M::Solution) -> Result<(), Violation> {
    model.validate().map_err(Violation::Model)?;
    let (network, mut memory) = (model.network(), M::LocalMemory::EMPTY);
    memory.reserve(&network);
    let Some((variables, givens)) = memory.arrays().0.split_at_mut_checked(network.variables as usize) else {
        return Err(Violation::Model(Error::Internal));
    };
    copy_givens(&model, givens).ok_or(Violation::Model(Error::Internal))?;
    let known = Values { model: &model, variables: &mut [], givens };
    let (mut slots, mut outside) = (variables.iter_mut().enumerate(), None);
    M::values(solution, &mut |value| {
        let Some((position, slot)) = slots.next() else { return };
        match network.admit(position, value, &known) {
            _ if is_hidden::<M>(&network, position) => {}
            Some(value) => *slot = value,
            None => outside = outside.or(network.field_of(position).map(|field| (field, position))),
        }
    });
    if let Some((field, position)) = outside {
        let mut element = heapless::Vec::new();
        network.indices(field, position).for_each(|index| _ = element.push(index as u32));
        return Err(Violation::Domain { variable: name(network.text(field.name)), element });
    }
    let values = Values { variables, ..known };
    let broken = if const { M::Shape::HIDDEN } {
        first_without_a_witness(model, solution).map_err(Violation::Model)?
    } else {
        let is_broken = |constraint: &Constraint| network.graph.evaluate(constraint.node, &values) != Some(1);
        network.constraints().find(is_broken).map(|broken| broken.statement)
    };
    broken.map_or(Ok(()), |broken| {
        Err(M::STATEMENTS
            .get(broken)
            .map_or(Violation::Model(Error::Internal), |&statement| Violation::Statement(statement)))
    })
}

fn is_hidden<M: Model>(network: &Network<'_>, position: usize) -> bool {
    M::Shape::HIDDEN && network.field_of(position).is_some_and(|field| field.is_hidden)
}

/// The first statement that no values of the hidden variables satisfy together with those before it.
fn first_without_a_witness<M: Explain>(model: M, solution: &M::Solution) -> Result<Option<usize>, Error> {
    let mut solver = Solver::with(WarmStart::<Relaxed<M>, _>::new(Strategy::new()));
    let mut has_witness = |statements: usize| {
        let (mut members, mut position) = ([0; 32], 0);
        (0..statements).for_each(|statement| bits::set(&mut members, statement, true));
        solver.load(Relaxed { model, members })?;
        M::values(solution, &mut |value| {
            solver.strategy.set(position, value.map(Hint::Fix));
            position += 1;
        });
        let found = solver.next().is_some();
        solver.intact().map(|()| found)
    };
    let mut statements = M::STATEMENTS.len();
    while statements > 0 && !has_witness(statements)? {
        statements -= 1;
    }
    Ok((statements < M::STATEMENTS.len()).then_some(statements))
}
