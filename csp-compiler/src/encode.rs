//! From the expression graph to the form that the runtime evaluates.

use alloc::vec::Vec;

use csp_runtime::internal::{Assignment, Code, Graph, Op};

use crate::dag::{Dag, Node};
use crate::runner::Checks;

/// Copies expressions into one table of words, each shared node once.
#[derive(Debug, Default)]
pub struct Encoder {
    pub code: Vec<Code>,
    /// By node: where it was put, and in which round.
    offsets: Vec<(Code, u32)>,
    round: u32,
}

impl Encoder {
    /// Starts an empty table, at no cost for the size of the graph.
    pub fn clear(&mut self) {
        self.code.clear();
        self.round += 1;
    }

    /// Appends `node`, with `leaf` to write each variable and given, and returns its offset.
    pub fn encode(&mut self, dag: &Dag, node: Node, leaf: &mut dyn FnMut(&mut Self, Node) -> Code) -> Code {
        if self.offsets.len() < dag.len() {
            self.offsets.resize(dag.len(), (Code::default(), u32::MAX));
        }
        let (known, round) = self.offsets[node.index()];
        if round == self.round {
            return known;
        }
        let entry = &dag[node];
        let offset = match entry.op {
            Op::Const => self.constant(entry.payload),
            Op::Var | Op::Given => leaf(self, node),
            op => {
                let mut args = Vec::with_capacity(entry.args.len());
                for &arg in &entry.args {
                    args.push(self.encode(dag, arg, leaf));
                }
                self.push(op, args.len(), &args)
            }
        };
        self.offsets[node.index()] = (offset, self.round);
        offset
    }

    /// Appends `node`, with each variable and given under its number in the model.
    pub fn as_written(&mut self, dag: &Dag, node: Node) -> Code {
        self.encode(dag, node, &mut |encoder, leaf| encoder.push(dag[leaf].op, dag[leaf].payload as usize, &[]))
    }

    pub fn constant(&mut self, value: i64) -> Code {
        self.push(Op::Const, 0, value.to_le_bytes().as_chunks().0)
    }

    pub fn push(&mut self, op: Op, count: usize, rest: &[Code]) -> Code {
        let offset = code(self.code.len());
        self.code.push(op.header(count as u32));
        self.code.extend_from_slice(rest);
        offset
    }

    /// Starts afresh with `node` alone, in which the variable numbered `i` is `leaves[i]`. Two expressions that differ
    /// only in their leaves get the same code.
    pub fn function(&mut self, dag: &Dag, node: Node, leaves: &[Node]) -> Code {
        self.clear();
        self.encode(dag, node, &mut |encoder, leaf| {
            let number = leaves.iter().position(|&known| known == leaf);
            encoder.push(Op::Var, number.unwrap_or(leaves.len()), &[])
        })
    }

    /// The value of a [`function`](Self::function); `None` if it takes a `check` to tell.
    pub fn call(&self, root: Code, arguments: &[i64]) -> Option<i64> {
        Graph(&self.code).evaluate(root, &Values { variables: arguments, checks: None })
    }
}

pub fn code(number: usize) -> Code {
    (number as u32).to_le_bytes()
}

/// An assignment without givens.
pub struct Values<'a> {
    pub variables: &'a [i64],
    pub checks: Option<Checks<'a>>,
}

impl Assignment for Values<'_> {
    fn variable(&self, number: usize) -> Option<i64> {
        self.variables.get(number).copied()
    }

    fn given(&self, _: usize) -> Option<i64> {
        None
    }

    fn check(&self, site: u32, next: &mut dyn FnMut() -> i64) -> Option<bool> {
        Some(self.checks?(site, next))
    }
}
