//! Packing constraints into the runs of variables and numbers that the engine reads. Each constraint says how, by its fields.

use alloc::vec::Vec;

use csp_runtime::internal::data::{Guarded, Shortened};
use csp_runtime::internal::{Change, Code, Kind, Op, Writer, number};

use crate::collections::Map;
use crate::encode::code;
use crate::flat::{Constraint, Guard, Mask, VarId};

/// A constraint, packed but for its offsets.
#[derive(Default)]
pub struct Packed {
    /// Each with the change that wakes the propagator.
    pub vars: Vec<(VarId, Option<Change>)>,
    pub numbers: Vec<Number>,
}

/// One call of [`Writer`], which documents them.
pub enum Number {
    Value(i128),
    Masks(Vec<Mask>),
    Supports(Vec<u32>),
    Expression(Vec<Code>, Code),
    Flags(usize),
    Scratch(usize),
}

impl Packed {
    pub fn new(constraint: &Constraint) -> Self {
        let mut packed = Packed::default();
        constraint.pack(&mut packed);
        packed
    }

    /// The same after its guard, and the kind of the two together.
    pub fn guarded(self, kind: Kind, guard: Guard) -> (Kind, Self) {
        let (kind, vars, numbers) = (kind as usize, Vec::new(), Vec::new());
        let outer: Constraint = match guard {
            Guard::If(guard) => Guarded { guard, kind, vars, numbers }.into(),
            Guard::First(length) => Shortened { length, kind, vars, numbers }.into(),
        };
        let mut packed = Packed::new(&outer);
        packed.vars.extend(self.vars);
        packed.numbers.extend(self.numbers);
        (outer.kind(), packed)
    }
}

impl Writer for Packed {
    fn var(&mut self, var: VarId, wake: Option<Change>) {
        self.vars.push((var, wake));
    }

    fn number(&mut self, value: i128) {
        self.numbers.push(Number::Value(value));
    }

    fn masks(&mut self, masks: &[Mask]) {
        self.numbers.push(Number::Masks(masks.into()));
    }

    fn supports(&mut self, supports: &[u32]) {
        self.numbers.push(Number::Supports(supports.into()));
    }

    fn expression(&mut self, code: &[Code], root: Code) {
        self.numbers.push(Number::Expression(code.into(), root));
    }

    fn flags(&mut self, length: usize) {
        self.numbers.push(Number::Flags(length));
    }

    fn scratch(&mut self, length: usize) {
        self.numbers.push(Number::Scratch(length));
    }
}

/// A pool in which equal runs are stored once.
#[derive(Default)]
pub struct Pool<T> {
    pub items: Vec<T>,
    starts: Map<Vec<T>, u32>,
}

impl<T: Copy + Ord> Pool<T> {
    /// A pool that goes on after these items.
    pub fn holding(items: Vec<T>) -> Self {
        Pool { items, starts: Map::new() }
    }

    /// Returns the range that holds the run.
    pub fn add(&mut self, run: &[T]) -> [u32; 2] {
        let start = *self.starts.entry(run.to_vec()).or_insert_with(|| {
            self.items.extend_from_slice(run);
            (self.items.len() - run.len()) as u32
        });
        [start, start + run.len() as u32]
    }
}

impl Pool<Code> {
    /// Adds an expression to the pool, moving the offsets in it along, and returns its root.
    pub fn add_expression(&mut self, words: &[Code], root: Code) -> u32 {
        let end = self.items.len();
        let start = self.add(words)[0];
        let mut rest = &mut self.items[end..];
        while let [header, tail @ ..] = rest {
            let (op, count) = (header[0], number(*header) >> 8);
            let (offsets, skipped) = if op == Op::Const.code() {
                (0, 2)
            } else if op <= Op::Given.code() {
                (0, 0)
            } else {
                (count, 0)
            };
            tail[..offsets].iter_mut().for_each(|offset| *offset = code(number(*offset) + start as usize));
            rest = &mut tail[offsets + skipped..];
        }
        start + number(root) as u32
    }
}
