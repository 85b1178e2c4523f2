//! From expressions to variables and propagators. Presolve happens on the way: constraints on one variable go into its
//! domain, equal subexpressions share a helper, and each constraint gets the cheapest propagator of its strength.

mod all_different;
mod atoms;
mod cliques;
mod constraints;
mod creep;
mod decompose;
mod differences;
mod disjunctions;
mod distinct_differences;
mod globals;
mod implied;
mod integers;
mod linear;
mod logic;
mod optional;
mod pieces;
mod regroup;
mod regular;
mod scheduling;
mod specialize;
mod symmetry;
mod table;
mod tabulate;
mod variables;
mod varying;
mod weighted_sum;

use alloc::vec::Vec;

use csp_runtime::internal::{Global, Objective, Op};

use self::all_different::View;
use self::atoms::Atom;
use self::disjunctions::Task;
pub use self::implied::Reasoning;
use self::implied::Resource;
use self::logic::Logic;
use self::optional::Shortened;
use self::tabulate::Tabulator;
use crate::collections::{Collect, Map};
use crate::dag::Node;
use crate::encode::Encoder;
use crate::error::{BuildError, Result};
use crate::flat::{Constraint, Edge, Flat, Guard, Propagator, VarId};
use crate::form::Terms;
use crate::problem::{Expr, Problem, Sense};

/// How many values a domain may have and still get a bitmap of holes.
#[derive(Clone, Copy, Debug)]
pub struct HoleLimits {
    /// Where they fit one word, which is quicker than a bitmap.
    pub word: i128,
    /// Where holes merely prune more.
    pub useful: i128,
    /// Where a constraint can hardly prune without them: the arguments of a `check`, and indices.
    pub needed: i128,
}

/// What a variable or a propagator counts against the limit on size: it costs that many operands in build time.
const OVERHEAD: usize = 32;

/// Among fewer propagators, no chain is long enough to hold up AC-3.
const LONG_CHAIN: usize = 1024;

struct Lowering {
    problem: Problem,
    flat: Flat,
    limits: HoleLimits,
    /// Whether wide numbers get helpers that only speed up search.
    is_generous: bool,
    /// Whether to treat the model as large whatever its size; for tests.
    is_large: bool,
    /// What is left of the limit on the size of the result.
    allowance: u64,
    /// By node: the variable that has its value.
    variables: Vec<Option<VarId>>,
    constants: Map<i128, VarId>,
    sums: Map<(Terms<VarId>, i128), VarId>,
    weighted_sums: Map<Terms<Node>, VarId>,
    /// What each derived given stands for, the code of those, and the constraints on givens alone.
    derived: Map<VarId, Node>,
    derivations: Encoder,
    premises: Vec<Expr>,
    /// The quotient and the remainder of two variables.
    divisions: Map<[VarId; 2], [VarId; 2]>,
    tabulator: Tabulator,
    logic: Vec<(Logic, Vec<Atom>)>,
    /// `!=` constraints written one by one.
    edges: Vec<Edge>,
    /// `all_different` constraints.
    groups: Vec<Vec<View>>,
    /// The same two, where they hold only among the variables that exist, or the first so many.
    optional_edges: Vec<Edge>,
    shortened: Vec<Shortened>,
    /// The successors in the first `circuit` that goes through just those of them that exist.
    tour: Option<Vec<VarId>>,
    /// Pairs of tasks kept apart one by one.
    disjunctions: Vec<[Task; 2]>,
    /// How many pairs all the `no_overlap` constraints have, once that is asked.
    task_pairs: Option<u64>,
    /// Rectangles, seen as tasks.
    resources: Vec<Resource>,
    knapsacks: Vec<Constraint>,
    /// What the variable to minimise has beyond its terms.
    cost_offset: i128,
}

/// A large model also gets `reasoning`, and with `is_large` any does.
pub fn lower(
    problem: &Problem,
    limits: HoleLimits,
    reasoning: Option<Reasoning>,
    is_large: bool,
    is_generous: bool,
) -> Result<Flat> {
    let mut lowering = Lowering {
        problem: problem.extensible(),
        flat: Flat::default(),
        limits,
        is_generous,
        is_large,
        allowance: problem.max_size,
        variables: Vec::new(),
        constants: Map::new(),
        sums: Map::new(),
        weighted_sums: Map::new(),
        derived: Map::new(),
        derivations: Encoder::default(),
        premises: Vec::new(),
        divisions: Map::new(),
        tabulator: Tabulator::default(),
        logic: Vec::new(),
        edges: Vec::new(),
        groups: Vec::new(),
        optional_edges: Vec::new(),
        shortened: Vec::new(),
        tour: None,
        disjunctions: Vec::new(),
        task_pairs: None,
        resources: Vec::new(),
        knapsacks: Vec::new(),
        cost_offset: 0,
    };
    lowering.spend(OVERHEAD * (problem.variables.len() + problem.givens.len()))?;
    lowering.declare();
    if problem.is_varying {
        lowering.declare_varying()?;
    }

    // Constraints on one variable go first, so that everything else is made for the domains that they leave.
    let mut nodes: Vec<Node> = problem.constraints.iter().map(|constraint| constraint.node).collect_vec();
    let mut is_posted = alloc::vec![false; problem.dag.len()];
    nodes.retain(|node| !core::mem::replace(&mut is_posted[node.index()], true));
    for is_unary in [true, false] {
        for &node in nodes.iter().filter(|&&node| matches!(problem.dag[node].leaves.few(), Some([_])) == is_unary) {
            lowering.post(node, true, Node::TRUE)?;
        }
    }
    if let Some((sense, node)) = problem.objective {
        let is_negated = sense == Sense::Maximize;
        let form = lowering.linearize(&[(node, if is_negated { -1 } else { 1 })])?;
        let form = lowering.over_variables(form)?;
        (lowering.flat.costs, lowering.cost_offset) = (form.terms.clone(), form.constant);
        lowering.flat.objective = Some(Objective { var: lowering.sum(form)?, is_negated });
    }
    lowering.flat.stages = problem.ranking.stages.len();
    let declared = problem.variables.iter().zip(&lowering.flat.declared);
    lowering.flat.hidden =
        declared.filter(|((_, field), _)| problem.fields[*field].is_hidden).map(|(_, &var)| var).collect();
    let has_pieces = is_generous && reasoning.is_some();
    let reasoning = reasoning.filter(|_| is_large || lowering.flat.repays_reasoning());
    if !problem.is_varying && (is_large || lowering.flat.propagators.len() >= LONG_CHAIN) {
        lowering.narrow_chains();
    }
    if reasoning.is_some() {
        lowering.project_rectangles()?;
        lowering.find_knapsacks()?;
    }
    if !lowering.premises.is_empty() {
        lowering.finish_premises()?;
    }
    lowering.finish_disjunctions()?;
    lowering.refute_cycles()?;
    lowering.narrow_differences()?;
    lowering.count_distances()?;
    let groups = lowering.groups.clone();
    lowering.finish_all_different()?;
    lowering.finish_optional()?;
    lowering.finish_relations()?;
    let implied = reasoning.map_or_else(Vec::new, |reasoning| lowering.implied(&groups, reasoning));
    lowering.flat.symmetry = reasoning.and_then(|_| lowering.symmetry());
    if has_pieces {
        lowering.add_pieces()?;
    }
    lowering.specialize();
    lowering.sort_orders();
    lowering.flat.creep = lowering.creep();
    if lowering.flat.creep.is_some() {
        lowering.flat.decisive = lowering.decisive();
    }
    lowering.flat.implied = implied.len();
    lowering.flat.propagators.extend(implied.into_iter().map(Propagator::always));
    lowering.flat.varying.iter_mut().for_each(|varying| varying.expressions = lowering.derivations.code.clone());
    Ok(lowering.flat)
}

impl Lowering {
    fn op(&self, node: Node) -> Op {
        self.problem.dag[node].op
    }

    fn args(&self, node: Node) -> Vec<Node> {
        self.problem.dag[node].args.clone()
    }

    fn exprs(&self, node: Node) -> Vec<Expr> {
        self.problem.dag[node].args.iter().map(|&arg| Expr::total(arg)).collect_vec()
    }

    /// The arguments of a global constraint, by parameter.
    fn arguments(&self, global: Global, node: Node) -> [Vec<Expr>; 4] {
        let operands = self.exprs(node);
        let arguments = global.split(&operands, |count| self.problem.as_constant(count));
        arguments.unwrap_or_default().map(Vec::from)
    }

    /// The value of an argument that the operation requires to be a constant.
    fn number(&self, expr: Expr) -> i64 {
        self.problem.dag[expr.value].payload
    }

    /// Whether a node has its value once the givens have theirs.
    fn is_frozen(&self, node: Node) -> bool {
        !self.problem.dag[node].has_variable
    }

    fn spend(&mut self, size: usize) -> Result<()> {
        self.allowance = self.allowance.checked_sub(size as u64).ok_or_else(|| self.too_large())?;
        Ok(())
    }

    fn too_large(&self) -> BuildError {
        BuildError::TooLarge { what: "entries in its tables", limit: self.problem.max_size / 2 }
    }

    fn emit(&mut self, constraint: impl Into<Constraint>) -> Result<()> {
        self.emit_if(Node::TRUE, constraint)
    }

    /// Emits a propagator that applies only where `guard` holds.
    fn emit_if(&mut self, guard: Node, constraint: impl Into<Constraint>) -> Result<()> {
        let guard = if guard == Node::TRUE { None } else { Some(Guard::If(self.variable(guard)?)) };
        self.emit_under(guard, constraint)
    }

    fn emit_under(&mut self, guard: Option<Guard>, constraint: impl Into<Constraint>) -> Result<()> {
        let propagator = Propagator { constraint: constraint.into(), guard };
        self.spend(OVERHEAD + propagator.scope().len())?;
        self.flat.propagators.push(propagator);
        Ok(())
    }
}
