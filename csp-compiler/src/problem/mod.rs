//! A flat model: variables, givens, constraints and an objective, with no loops left.

mod arithmetic;
mod automaton;
mod bitwise;
mod globals;
mod logic;
mod methods;
mod objective;
mod optional;
mod presence;
mod varying;

use alloc::string::String;
use alloc::vec::Vec;

use csp_runtime::internal::Op;

use self::objective::Ranking;
pub use self::objective::Sense;
pub use self::optional::Optional;
use crate::collections::{Collect, Map, PushAll, Sort};
use crate::dag::{Dag, Node};
use crate::encode::Encoder;
use crate::error::{BuildError, Result};
use crate::interval::Interval;

/// An integer or Boolean expression. Booleans are 0 and 1, so `as` costs nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Expr {
    pub(crate) value: Node,
    /// False where the expression divides by zero or indexes out of range. Always true of a Boolean.
    pub(crate) defined: Node,
}

impl Expr {
    pub const FALSE: Expr = Expr::total(Node::FALSE);
    pub const TRUE: Expr = Expr::total(Node::TRUE);
    /// Booleans are the integers 0 and 1, so these are the same nodes.
    pub const ZERO: Expr = Expr::FALSE;
    pub const ONE: Expr = Expr::TRUE;

    pub(crate) const fn total(value: Node) -> Self {
        Expr { value, defined: Node::TRUE }
    }

    /// Whether it is defined everywhere, as far as folding sees.
    pub fn is_total(self) -> bool {
        self.defined == Node::TRUE
    }

    /// The Boolean that says where it is defined.
    pub const fn is_defined(self) -> Expr {
        Expr::total(self.defined)
    }
}

/// The values that a variable or given may take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Domain {
    /// Both ends included.
    Range(i64, i64),
    /// In any order, perhaps with repeats.
    Listed(Vec<i64>),
}

/// A declaration: one variable or given, or an array of them.
#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    /// The lengths of the nested arrays, outermost first; of varying ones, the capacities.
    pub dimensions: Vec<u32>,
    /// For variables with a varying length: each length, or `None` where it is fixed.
    pub(crate) lengths: Vec<Option<Node>>,
    /// For variables with a varying range: its ends, which are in order and lie from `min` to `max`.
    pub(crate) ends: Option<[Node; 2]>,
    pub is_given: bool,
    /// Whether solutions that differ only in these variables are one.
    pub is_hidden: bool,
    /// The number of its first element among the variables, or among the givens.
    pub first: usize,
    pub len: usize,
    pub min: i64,
    pub max: i64,
    /// Ascending; empty if the domain is the whole range.
    pub listed: Vec<i64>,
    /// What the user calls each value, ascending; empty for integers.
    pub labels: Vec<String>,
}

impl Field {
    /// The value of an element that does not exist. Zero lets most sums ignore it.
    pub fn filler(&self) -> i64 {
        self.listed.iter().copied().min_by_key(|value| value.unsigned_abs()).unwrap_or(self.min.max(self.max.min(0)))
    }

    /// Whether givens decide a length or the range of these variables.
    pub(crate) fn varies(&self) -> bool {
        !self.lengths.is_empty() || self.ends.is_some()
    }
}

/// A Boolean expression that must hold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Constraint {
    pub node: Node,
    pub statement: u32,
}

/// A `no_overlap_2d`. The model has only its pairs, and the export puts it together again where all of them are required.
#[derive(Clone, Debug)]
pub(crate) struct Rectangles {
    /// The arguments of `Global::NoOverlap2d`.
    pub lists: Vec<Node>,
    /// At least one.
    pub pairs: Vec<Node>,
}

/// A model under construction. Each method that makes an expression folds what is constant and proves that the result
/// fits in `i64`.
#[derive(Clone, Debug)]
pub struct Problem {
    pub name: String,
    pub(crate) dag: Dag,
    pub(crate) fields: Vec<Field>,
    /// The node and the field of each variable.
    pub(crate) variables: Vec<(Node, usize)>,
    /// The node and the field of each given.
    pub(crate) givens: Vec<(Node, usize)>,
    pub(crate) constraints: Vec<Constraint>,
    pub(crate) rectangles: Vec<Rectangles>,
    /// Nodes that are the `&` of two others, spelt out bit by bit.
    pub(crate) masked: Map<Node, [Node; 2]>,
    /// The variables and givens that are fillers unless a condition on givens holds, each with that.
    pub(crate) existence: Map<Node, Node>,
    /// Whether givens decide a length, a range or a filter. What follows from them is then worked out on loading.
    pub is_varying: bool,
    /// If it is ranked, its first stage.
    pub(crate) objective: Option<(Sense, Node)>,
    pub(crate) ranking: Ranking,
    /// Those that are not yet a part of the objective.
    pub(crate) penalties: Vec<Optional>,
    /// Limits the nodes and arguments of all expressions together.
    pub max_size: u64,
    /// Off for what the compiler itself adds to a model that has passed.
    pub(crate) limits_nesting: bool,
}

impl Problem {
    /// Variables and givens together.
    pub const MAX_VARIABLES: u64 = 1 << 20;
    pub const DEFAULT_MAX_SIZE: u64 = 1 << 22;
    /// Keeps every recursion over an expression within a small stack.
    pub const MAX_DEPTH: u32 = 400;
    /// Keeps an expression that names its parts again and again from taking for ever to evaluate.
    const MAX_COST: u64 = 1 << 28;
    /// What the header of an encoded node can count.
    const MAX_ARGUMENTS: u64 = (1 << 24) - 1;

    pub fn new(name: &str) -> Self {
        Problem {
            name: name.into(),
            dag: Dag::new(),
            fields: Vec::new(),
            variables: Vec::new(),
            givens: Vec::new(),
            constraints: Vec::new(),
            rectangles: Vec::new(),
            masked: Map::new(),
            existence: Map::new(),
            is_varying: false,
            objective: None,
            ranking: Ranking::default(),
            penalties: Vec::new(),
            max_size: Self::DEFAULT_MAX_SIZE,
            limits_nesting: true,
        }
    }

    /// Declares variables, and returns them flat, the last index running fastest. `labels` name the values in ascending
    /// order, for those that are not integers.
    pub fn variables(
        &mut self,
        name: &str,
        dimensions: &[u32],
        domain: Domain,
        labels: &[String],
    ) -> Result<Vec<Expr>> {
        self.declare(name, dimensions, domain, labels, false)
    }

    /// Declares givens, like [`variables`](Self::variables).
    pub fn givens(&mut self, name: &str, dimensions: &[u32], domain: Domain, labels: &[String]) -> Result<Vec<Expr>> {
        self.declare(name, dimensions, domain, labels, true)
    }

    fn declare(
        &mut self,
        name: &str,
        dimensions: &[u32],
        domain: Domain,
        labels: &[String],
        is_given: bool,
    ) -> Result<Vec<Expr>> {
        let (min, max, mut listed) = match domain {
            Domain::Range(min, max) => (min, max, Vec::new()),
            Domain::Listed(mut values) => {
                values.order();
                values.dedup();
                (values.first().map_or(1, |&min| min), values.last().map_or(0, |&max| max), values)
            }
        };
        let bounds = Interval::new(min.into(), max.into());
        let len = dimensions.iter().fold(1_u64, |product, &length| product.saturating_mul(length.into()));
        if bounds.is_empty() && len > 0 {
            return Err(BuildError::EmptyDomain { name: name.into() });
        }
        if len > Self::MAX_VARIABLES - (self.variables.len() + self.givens.len()) as u64 {
            return Err(BuildError::TooLarge { what: "variables and givens", limit: Self::MAX_VARIABLES });
        }
        if listed.len() as i128 == bounds.span() {
            listed.clear();
        }
        let (op, leaves) = if is_given { (Op::Given, &mut self.givens) } else { (Op::Var, &mut self.variables) };
        let (first, len, field) = (leaves.len(), len as usize, self.fields.len());
        leaves.push_all((first..first + len).map(|number| (self.dag.intern(op, number as i64, &[], bounds), field)));
        let (name, dimensions, labels) = (name.into(), dimensions.into(), labels.into());
        let (lengths, ends, is_hidden) = (Vec::new(), None, false);
        self.fields.push(Field {
            name,
            dimensions,
            lengths,
            ends,
            is_given,
            is_hidden,
            first,
            len,
            min,
            max,
            listed,
            labels,
        });
        Ok(leaves[first..].iter().map(|&(node, _)| Expr::total(node)).collect_vec())
    }

    /// Makes a Boolean expression a constraint. `statement` is the number by which conflicts refer to it.
    pub fn require(&mut self, condition: Expr, statement: u32) {
        let entry = &self.dag[condition.value];
        let parts = if entry.op == Op::And { &entry.args[..] } else { &[condition.value] };
        let parts = parts.iter().filter(|&&node| node != Node::TRUE);
        self.constraints.push_all(parts.map(|&node| Constraint { node, statement }));
    }

    /// Hides the variables of the declarations from this one on.
    pub fn hide_from(&mut self, declaration: usize) {
        self.fields[declaration..].iter_mut().for_each(|field| field.is_hidden = !field.is_given);
    }

    /// The same model without its objective and with one more Boolean given for each of `statements`, which switches
    /// that statement on.
    pub fn with_switches(&self, statements: u32) -> Result<Problem> {
        let mut relaxed = Problem { constraints: Vec::new(), ..self.extensible() }.without_objective();
        let switches = relaxed.givens("", &[statements], Domain::Range(0, 1), &[])?;
        for &Constraint { node, statement } in &self.constraints {
            let switched = relaxed.implies(switches[statement as usize], Expr::total(node))?;
            relaxed.require(switched, statement);
        }
        Ok(relaxed)
    }

    pub(crate) fn without_objective(self) -> Problem {
        Problem { objective: None, ranking: Ranking::default(), ..self }
    }

    /// A copy with room for the expressions that the compiler derives.
    pub(crate) fn extensible(&self) -> Problem {
        Problem { max_size: self.max_size.saturating_mul(2), limits_nesting: false, ..self.clone() }
    }

    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    pub fn constraint_count(&self) -> usize {
        self.constraints.len()
    }

    pub fn has_givens(&self) -> bool {
        !self.givens.is_empty()
    }

    pub fn has_check(&self) -> bool {
        let roots = self.constraints.iter().map(|constraint| constraint.node);
        let objectives = self.objective.map(|(_, node)| node).into_iter().chain(self.ranking.ranks.iter().copied());
        roots.chain(objectives).any(|node| self.dag[node].has_check)
    }

    pub fn constant(&mut self, value: i64) -> Expr {
        Expr::total(self.dag.constant(value))
    }

    /// The value of an expression that is defined and the same under every assignment, as far as folding sees.
    pub fn as_constant(&self, expr: Expr) -> Option<i64> {
        self.dag.as_constant(expr.value).filter(|_| expr.defined == Node::TRUE)
    }

    /// The least and greatest value that the declared ranges allow.
    pub fn bounds(&self, expr: Expr) -> (i64, i64) {
        let bounds = self.dag[expr.value].bounds;
        (bounds.min as i64, bounds.max as i64)
    }

    /// The values that a variable or a given is declared with, unless they are a whole range.
    pub fn listed(&self, expr: Expr) -> Option<&[i64]> {
        let is_leaf = matches!(self.dag[expr.value].op, Op::Var | Op::Given);
        is_leaf.then(|| &self.field(expr.value).listed[..]).filter(|listed| !listed.is_empty())
    }

    /// The declaration of a variable or given.
    pub(crate) fn field(&self, leaf: Node) -> &Field {
        let entry = &self.dag[leaf];
        let leaves = if entry.op == Op::Given { &self.givens } else { &self.variables };
        &self.fields[leaves[entry.payload as usize].1]
    }

    /// Checks that one more node with this many arguments is within the limits.
    pub(crate) fn make_room(&self, arguments: u64) -> Result<()> {
        let fits = self.dag.size.saturating_add(arguments) <= self.max_size && arguments <= Self::MAX_ARGUMENTS;
        fits.then_some(()).ok_or(BuildError::TooLarge { what: "operations and operands", limit: self.max_size })
    }

    /// The one place where operations enter the graph.
    fn node(&mut self, op: Op, args: &[Node], bounds: Interval) -> Result<Node> {
        if bounds.max > Interval::I64.max || bounds.min < Interval::I64.min {
            let reaches = if bounds.max > Interval::I64.max { bounds.max } else { bounds.min };
            return Err(BuildError::Overflow { reaches });
        }
        if bounds.is_point() {
            return Ok(self.dag.constant(bounds.min as i64));
        }
        self.make_room(args.len() as u64)?;
        let node = self.dag.intern(op, 0, args, bounds);
        let entry = &self.dag[node];
        if self.limits_nesting {
            if entry.depth > Self::MAX_DEPTH {
                return Err(BuildError::TooLarge { what: "levels of nesting", limit: Self::MAX_DEPTH.into() });
            }
            if entry.cost > Self::MAX_COST {
                return Err(BuildError::TooLarge { what: "operations in one expression", limit: Self::MAX_COST });
            }
        }
        if matches!(entry.leaves.few(), Some([])) && !entry.has_check {
            let mut encoder = Encoder::default();
            let root = encoder.function(&self.dag, node, &[]);
            return Ok(encoder.call(root, &[]).map_or(node, |value| self.dag.constant(value)));
        }
        Ok(node)
    }

    /// An integer that is defined where all of `operands` are.
    fn partial(&mut self, value: Node, operands: &[Expr]) -> Result<Expr> {
        let conditions = operands.iter().filter(|operand| operand.defined != Node::TRUE);
        let conditions = conditions.map(|operand| Expr::total(operand.defined)).collect_vec();
        let defined = if conditions.is_empty() { Node::TRUE } else { self.all(&conditions)?.value };
        Ok(Expr { value, defined })
    }

    /// A Boolean that is false where one of `operands` is undefined.
    fn predicate(&mut self, value: Node, operands: &[Expr]) -> Result<Expr> {
        let partial = self.partial(value, operands)?;
        self.or_false(partial)
    }
}

fn values(list: &[Expr]) -> Vec<Node> {
    list.iter().map(|expr| expr.value).collect_vec()
}

fn same_length<A, B>(first: &[A], other: &[B]) -> Result<()> {
    let (expected, found) = (first.len(), other.len());
    if expected == found { Ok(()) } else { Err(BuildError::UnequalLengths { expected, found }) }
}
