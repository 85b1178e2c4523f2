//! The expressions of a model, each stored once.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::Op;

use crate::collections::{Collect, Set, Sort};
use crate::interval::Interval;

/// An expression in a [`Dag`]. Arguments always come before the nodes that use them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node(pub u32);

impl Node {
    pub const FALSE: Node = Node(0);
    pub const TRUE: Node = Node(1);

    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

pub fn is_global(op: Op) -> bool {
    matches!(op, Op::Global(_))
}

/// The variables and givens under a node, as far as there are few.
#[derive(Clone, Copy, Debug)]
pub struct Leaves {
    first: [Node; Leaves::FEW],
    /// `FEW + 1` stands for many.
    count: usize,
}

impl Leaves {
    const FEW: usize = 3;
    const NONE: Self = Leaves { first: [Node::FALSE; Self::FEW], count: 0 };

    /// In the order of their first appearance; `None` if there are more than three.
    pub fn few(&self) -> Option<&[Node]> {
        self.first.get(..self.count)
    }

    fn merge(&mut self, other: &Self) {
        if other.count > Self::FEW {
            self.count = other.count;
        }
        let mut i = 0;
        while i < other.count && self.count <= Self::FEW {
            if !self.first[..self.count].contains(&other.first[i]) {
                if self.count < Self::FEW {
                    self.first[self.count] = other.first[i];
                }
                self.count += 1;
            }
            i += 1;
        }
    }
}

/// What is known of a node.
#[derive(Clone, Debug)]
pub struct Entry {
    pub op: Op,
    /// The value of a constant, or the number of a variable or given.
    pub payload: i64,
    pub args: Vec<Node>,
    pub bounds: Interval,
    pub leaves: Leaves,
    pub depth: u32,
    /// About how many nodes an evaluation visits. Repeated visits count where they nest, and so multiply.
    pub cost: u64,
    /// Whether it is, or contains, an operation that evaluates an argument more than once.
    revisits: bool,
    pub has_variable: bool,
    pub has_check: bool,
    pub has_global: bool,
}

/// A hash-consed expression graph. The table is written by hand because macros run unoptimised, where the standard
/// maps are several times slower.
#[derive(Clone, Debug)]
pub struct Dag {
    entries: Vec<Entry>,
    /// Open addressing; a power of two long.
    slots: Vec<Option<Node>>,
    /// Nodes and arguments stored so far.
    pub size: u64,
}

impl Dag {
    pub fn new() -> Self {
        let mut dag = Dag { entries: Vec::new(), slots: vec![None; 256], size: 0 };
        dag.constant(0);
        dag.constant(1);
        dag
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        (0..self.len() as u32).map(Node)
    }

    pub fn constant(&mut self, value: i64) -> Node {
        self.intern(Op::Const, value, &[], Interval::point(value as i128))
    }

    pub fn as_constant(&self, node: Node) -> Option<i64> {
        let entry = &self[node];
        if matches!(entry.op, Op::Const) { Some(entry.payload) } else { None }
    }

    /// Records bounds that interval arithmetic does not see.
    pub fn narrow(&mut self, node: Node, bounds: Interval) {
        let entry = &mut self.entries[node.index()];
        entry.bounds = entry.bounds.intersect(bounds);
    }

    pub fn intern(&mut self, op: Op, payload: i64, args: &[Node], bounds: Interval) -> Node {
        let slot = self.find(op, payload, args);
        if let Some(node) = self.slots[slot] {
            return node;
        }
        let node = Node(self.entries.len() as u32);
        let visits = match op {
            Op::Check => 2,
            Op::Global(global) if !global.reads_once() => args.len() as u64,
            _ => 1,
        };
        let mut entry = Entry {
            op,
            payload,
            args: args.to_vec(),
            bounds,
            leaves: match op {
                Op::Var | Op::Given => Leaves { first: [node; Leaves::FEW], count: 1 },
                _ => Leaves::NONE,
            },
            depth: 0,
            cost: 1,
            revisits: visits > 1,
            has_variable: matches!(op, Op::Var),
            has_check: matches!(op, Op::Check),
            has_global: is_global(op),
        };
        let mut dearest = 0;
        for &arg in args {
            let arg = &self[arg];
            entry.leaves.merge(&arg.leaves);
            entry.depth = entry.depth.max(arg.depth + 1);
            entry.cost = entry.cost.saturating_add(arg.cost.saturating_mul(if arg.revisits { visits } else { 1 }));
            entry.revisits |= arg.revisits;
            dearest = dearest.max(arg.cost);
            entry.has_variable |= arg.has_variable;
            entry.has_check |= arg.has_check;
            entry.has_global |= arg.has_global;
        }
        if let (Op::Element, &[index, ..]) = (op, args) {
            entry.cost = self[index].cost.saturating_add(dearest);
        }
        self.size += 1 + args.len() as u64;
        self.entries.push(entry);
        self.slots[slot] = Some(node);
        if 2 * self.entries.len() > self.slots.len() {
            self.grow();
        }
        node
    }

    pub fn contains(&self, op: Op, args: &[Node]) -> bool {
        self.slots[self.find(op, 0, args)].is_some()
    }

    /// The slot that holds this node, or the free one where it belongs.
    fn find(&self, op: Op, payload: i64, args: &[Node]) -> usize {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let mut hash = (payload as u64 ^ (op.code() as u64) << 40).wrapping_mul(ODD);
        for arg in args {
            hash = (hash ^ hash >> 29 ^ arg.0 as u64).wrapping_mul(ODD);
        }
        let mask = self.slots.len() - 1;
        let mut slot = (hash >> (64 - self.slots.len().ilog2())) as usize;
        while let Some(node) = self.slots[slot] {
            let entry = &self[node];
            if entry.payload == payload && entry.op == op && entry.args == args {
                break;
            }
            slot = (slot + 1) & mask;
        }
        slot
    }

    fn grow(&mut self) {
        self.slots = vec![None; 4 * self.slots.len()];
        for (index, entry) in self.entries.iter().enumerate() {
            let slot = self.find(entry.op, entry.payload, &entry.args);
            self.slots[slot] = Some(Node(index as u32));
        }
    }

    /// The nodes under the roots, but not under one where it `stops`, from the inside out.
    pub fn reached(&self, roots: impl Iterator<Item = Node>, stops: impl Fn(Node) -> bool) -> Vec<Node> {
        let (mut is_reached, nodes) = (vec![false; self.len()], (0..self.len() as u32).map(Node));
        roots.for_each(|root| is_reached[root.index()] = true);
        for node in nodes.clone().rev() {
            if is_reached[node.index()] && !stops(node) {
                self[node].args.iter().for_each(|arg| is_reached[arg.index()] = true);
            }
        }
        nodes.filter(|node| is_reached[node.index()]).collect_vec()
    }

    /// Every variable and given under `root`, each once, in the order of their nodes.
    pub fn leaves(&self, root: Node) -> Vec<Node> {
        let mut leaves = Vec::new();
        let mut seen = Set::new();
        let mut stack = vec![root];
        while let Some(node) = stack.pop() {
            match self[node].leaves.few() {
                Some(few) => leaves.extend_from_slice(few),
                None if seen.insert(node) => stack.extend_from_slice(&self[node].args),
                None => {}
            }
        }
        leaves.order();
        leaves.dedup();
        leaves
    }
}

impl core::ops::Index<Node> for Dag {
    type Output = Entry;

    fn index(&self, node: Node) -> &Entry {
        &self.entries[node.0 as usize]
    }
}
