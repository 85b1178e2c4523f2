//! What the MiniZinc export states. It has no heap to work that out with, so the compiler does.

use alloc::vec::Vec;

use csp_runtime::internal::{Code, Expression, Global, Graph, Network, Op, number};

use crate::collections::{Collect, Map, Set};
use crate::dag::{Dag, Node, is_global};
use crate::encode::Encoder;
use crate::problem::{Problem, Rectangles};

/// The owned form of `Network::requirements` and `Network::definitions`, which document them.
#[derive(Clone, Debug, Default)]
pub struct Requirements {
    pub stated: Vec<Code>,
    pub definitions: Vec<Code>,
}

impl Requirements {
    pub fn new(problem: &Problem, declared: &[Node], encoder: &mut Encoder, objectives: Vec<Code>) -> Self {
        let mut rectangles = Map::<_, Vec<_>>::new();
        problem.rectangles.iter().for_each(|set| rectangles.entry(set.pairs[0]).or_default().push(set));
        let mut writer = Writer { dag: &problem.dag, encoder, rectangles, requirements: Vec::new() };
        let constraints =
            declared.iter().copied().chain(problem.constraints.iter().map(|constraint| constraint.node)).collect_vec();
        writer.require(&constraints, &[]);
        let lengths = problem.fields.iter().flat_map(|field| field.lengths.iter().flatten());
        let shown =
            lengths.map(|&length| writer.encoder.as_written(&problem.dag, length)).chain(objectives).collect_vec();
        let definitions = definitions(Graph(&writer.encoder.code), &writer.requirements, shown);
        Requirements { stated: writer.requirements, definitions }
    }
}

struct Writer<'a> {
    dag: &'a Dag,
    encoder: &'a mut Encoder,
    /// By their first pair.
    rectangles: Map<Node, Vec<&'a Rectangles>>,
    requirements: Vec<Code>,
}

impl Writer<'_> {
    /// States that all of `conditions` hold, unless one of `excuses` does, which have only givens in them.
    fn require(&mut self, conditions: &[Node], excuses: &[Node]) {
        let (dag, conditions) = (self.dag, self.conjuncts(conditions));
        let unless = match self.encode_all(excuses)[..] {
            [] => Network::ALWAYS,
            [only] => only,
            ref several => self.encoder.push(Op::Or, several.len(), several),
        };
        let present: Set<_> = conditions.iter().filter(|_| !self.rectangles.is_empty()).copied().collect();
        let mut covered = Set::new();
        for &node in &conditions {
            for set in self.rectangles.get(&node).cloned().unwrap_or_default() {
                if set.pairs.iter().all(|pair| present.contains(pair))
                    && set.pairs.iter().any(|pair| !covered.contains(pair))
                {
                    covered.extend(set.pairs.iter().copied());
                    let lists = self.encode_all(&set.lists);
                    self.requirements
                        .extend([unless, self.encoder.push(Op::Global(Global::NoOverlap2d), lists.len(), &lists)]);
                }
            }
        }
        for node in conditions.into_iter().filter(|node| !covered.contains(node)) {
            match self.as_conditional(node) {
                Some((body, more)) => self.require(&[body], &[excuses, &more].concat()),
                None => self.requirements.extend([unless, self.encoder.as_written(dag, node)]),
            }
        }
    }

    fn encode_all(&mut self, nodes: &[Node]) -> Vec<Code> {
        nodes.iter().map(|&node| self.encoder.as_written(self.dag, node)).collect_vec()
    }

    /// The operands of nested conjunctions, in their order.
    fn conjuncts(&self, conditions: &[Node]) -> Vec<Node> {
        let (mut conjuncts, mut open) = (Vec::new(), Vec::from_iter(conditions.iter().rev().copied()));
        let mut seen = Set::new();
        while let Some(node) = open.pop() {
            match self.dag[node].op {
                Op::And if seen.insert(node) => open.extend(self.dag[node].args.iter().rev()),
                Op::And => {}
                _ => conjuncts.push(node),
            }
        }
        conjuncts
    }

    /// The body and the excuses of a disjunction that stands for global constraints under an `if` on givens.
    fn as_conditional(&self, node: Node) -> Option<(Node, Vec<Node>)> {
        let entry = Some(&self.dag[node]).filter(|entry| entry.op == Op::Or)?;
        let (open, excuses): (Vec<_>, Vec<_>) = entry.args.iter().partition(|&&arg| self.dag[arg].has_variable);
        let is_global = |node: &Node| is_global(self.dag[*node].op) || self.rectangles.contains_key(node);
        (open.len() == 1 && self.conjuncts(&open).iter().any(is_global)).then(|| (open[0], excuses))
    }
}

/// The arguments, at any depth, that are too large to be spelled out. `open` has the nodes that the output uses.
fn definitions(graph: Graph<'_>, requirements: &[Code], mut open: Vec<Code>) -> Vec<Code> {
    let is_large = |&node: &Code| !graph.is_small(node);
    let arguments = |node| if let Some(Expression::Apply(_, args)) = graph.node(node) { args } else { &[] };
    for &[unless, body] in requirements.as_chunks().0 {
        open.extend((unless != Network::ALWAYS).then_some(unless));
        open.extend(if is_large(&body) { arguments(body) } else { &[] });
    }
    let mut defined = Set::new();
    while let Some(node) = open.pop() {
        if is_large(&node) && defined.insert(number(node)) {
            open.extend(arguments(node));
        }
    }
    defined.into_iter().map(crate::encode::code).collect_vec()
}
