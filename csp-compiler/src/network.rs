//! The model as written, in the form that the runtime reads.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::{Code, Field, Global, Graph, Network, Op, number};

use crate::collections::{Collect, PushAll};
use crate::dag::Node;
use crate::encode::{Encoder, code};
use crate::interval::Interval;
use crate::problem::{Problem, Sense};
use crate::requirements::Requirements;

/// The owned form of `Network`, which documents the fields.
#[derive(Clone, Debug, Default)]
pub struct NetworkImage {
    name: String,
    fields: Vec<Field>,
    text: String,
    numbers: Vec<i64>,
    graph: Vec<Code>,
    constraints: Vec<Code>,
    parts: Vec<Code>,
    scopes: Vec<Code>,
    incidence: Vec<Code>,
    requirements: Requirements,
    objective: Option<(Code, bool)>,
    ranks: Vec<Code>,
    stages: Vec<Code>,
    weight: i64,
    variables: u32,
    givens: u32,
    tallies: u32,
}

impl NetworkImage {
    pub fn new(problem: &Problem) -> Self {
        let (variables, givens) = (problem.variables.len() as u32, problem.givens.len() as u32);
        let mut image = NetworkImage { name: problem.name.clone(), variables, givens, ..NetworkImage::default() };
        let mut roomy = problem.is_varying.then(|| Problem { max_size: u64::MAX, ..problem.extensible() });
        // Comparisons of what is in the graph cannot overflow, and no limit is left.
        let declared = roomy.as_mut().and_then(|problem| problem.declared_constraints().ok()).unwrap_or_default();
        let (problem, mut encoder) = (roomy.as_ref().unwrap_or(problem), Encoder::default());
        for field in &problem.fields {
            let name = image.add_text(&field.name);
            let mut label_ends = vec![image.text.len() as i64; usize::from(!field.labels.is_empty())];
            label_ends.push_all(field.labels.iter().map(|label| i64::from(image.add_text(label)[1])));
            let dimensions = image.add_numbers(field.dimensions.iter().map(|&length| length.into()));
            let (listed, labels) = (image.add_numbers(field.listed.iter().copied()), image.add_numbers(label_ends));
            let (elements, is_given) = ([field.first as u32, (field.first + field.len) as u32], field.is_given);
            let mut offset =
                |node: Option<Node>| node.map_or(-1, |node| number(encoder.as_written(&problem.dag, node)) as i64);
            let lengths = image.add_numbers(field.lengths.iter().map(|&length| offset(length)));
            let ends = image.add_numbers(field.ends.into_iter().flatten().map(|end| offset(Some(end))));
            image.fields.push(Field {
                lengths,
                ends,
                filler: field.filler(),
                name,
                is_given,
                is_hidden: field.is_hidden,
                elements,
                dimensions,
                min: field.min,
                max: field.max,
                listed,
                labels,
            });
        }
        image.add_constraints(problem, &declared, encoder);
        image
    }

    fn add_text(&mut self, text: &str) -> [u32; 2] {
        self.text.push_str(text);
        [(self.text.len() - text.len()) as u32, self.text.len() as u32]
    }

    fn add_numbers(&mut self, numbers: impl IntoIterator<Item = i64>) -> [u32; 2] {
        let start = self.numbers.len() as u32;
        self.numbers.extend(numbers);
        [start, self.numbers.len() as u32]
    }

    /// What is `declared` is for the export alone, since all else reads the fields.
    fn add_constraints(&mut self, problem: &Problem, declared: &[Node], mut encoder: Encoder) {
        let dag = &problem.dag;
        let mut incidence = vec![Vec::new(); problem.variables.len()];
        for (index, constraint) in problem.constraints.iter().enumerate() {
            let entry = &dag[constraint.node];
            let items = if entry.op == Op::Global(Global::AllDifferent) { &entry.args[..] } else { &[constraint.node] };
            let first = self.parts.len() / 4;
            for (&item, part) in items.iter().zip(first..) {
                let start = self.scopes.len();
                for leaf in dag.leaves(item).into_iter().filter(|&leaf| dag[leaf].op == Op::Var) {
                    let variable = dag[leaf].payload as usize;
                    self.scopes.push(code(variable));
                    incidence[variable].push(code(part));
                }
                self.parts.extend([encoder.as_written(dag, item), code(index), code(start), code(self.scopes.len())]);
            }
            // Counters pay while there are not many more values than items.
            let values = items.iter().map(|&item| dag[item].bounds).reduce(Interval::hull);
            let (mut tally, mut least) = (Network::NO_TALLY, code(0));
            if let Some(values) = values.filter(|values| items.len() > 1 && values.span() <= 8 * items.len() as i128) {
                (tally, least) = (code(self.tallies as usize), encoder.constant(values.min as i64));
                self.tallies += values.span() as u32;
            }
            let (node, statement) = (encoder.as_written(dag, constraint.node), code(constraint.statement as usize));
            self.constraints.extend([node, statement, code(first), code(first + items.len()), tally, least]);
        }
        self.objective =
            problem.objective.map(|(sense, node)| (encoder.as_written(dag, node), sense == Sense::Maximize));
        let (ranking, mut encode) = (&problem.ranking, |&node: &Node| encoder.as_written(dag, node));
        (self.ranks, self.weight) = (ranking.ranks.iter().map(&mut encode).collect_vec(), ranking.weight.max(1));
        self.stages = ranking.stages.iter().filter(|_| ranking.stages.len() > 1).map(encode).collect_vec();
        let shown = self.objective.iter().map(|(root, _)| root).chain(&self.ranks).chain(&self.stages);
        self.requirements = Requirements::new(problem, declared, &mut encoder, shown.copied().collect_vec());
        self.graph = encoder.code;

        let mut start = incidence.len() + 1;
        self.incidence.push(code(start));
        for parts in &incidence {
            start += parts.len();
            self.incidence.push(code(start));
        }
        self.incidence.extend(incidence.concat());
    }

    pub fn network(&self) -> Network<'_> {
        Network {
            name: &self.name,
            fields: &self.fields,
            text: &self.text,
            numbers: &self.numbers,
            graph: Graph(&self.graph),
            constraints: &self.constraints,
            parts: &self.parts,
            scopes: &self.scopes,
            incidence: &self.incidence,
            requirements: &self.requirements.stated,
            definitions: &self.requirements.definitions,
            objective: self.objective,
            ranks: &self.ranks,
            stages: &self.stages,
            weight: self.weight,
            variables: self.variables,
            givens: self.givens,
            tallies: self.tallies,
        }
    }
}
