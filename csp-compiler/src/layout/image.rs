//! The tables of a model in owned form.

use alloc::vec::Vec;

use csp_runtime::internal::{
    Branch, Code, Explainer, Id, Int, KINDS, Kernel, Kind, List, NotebookSizes, Objective, Propagator, Root, Rows,
    Shape, Shift, Sizes, Tables, Watch, Word,
};

use super::VaryingImage;
use crate::collections::Collect;
use crate::flat::{Creep, Mask};

/// The owned form of `Rows`.
#[derive(Clone, Debug)]
pub struct RowsImage<X, T> {
    pub starts: Vec<X>,
    pub items: Vec<T>,
}

impl<X, T> Default for RowsImage<X, T> {
    fn default() -> Self {
        RowsImage { starts: Vec::new(), items: Vec::new() }
    }
}

impl<T> RowsImage<u32, T> {
    pub(super) fn new(rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>) -> Self {
        let mut image = RowsImage { starts: alloc::vec![0], items: Vec::new() };
        for row in rows {
            image.items.extend(row);
            image.starts.push(image.items.len() as u32);
        }
        image
    }

    pub(super) fn row(&self, index: usize) -> &[T] {
        self.starts.get(index + 1).map_or(&[], |&end| &self.items[self.starts[index] as usize..end as usize])
    }
}

impl<X, T> RowsImage<X, T> {
    fn borrow(&self) -> Rows<'_, X, T> {
        Rows { starts: &self.starts, items: &self.items }
    }
}

/// The owned form of `Root`.
#[derive(Clone, Debug)]
pub struct RootImage<W, I> {
    pub words: Vec<W>,
    pub bounds: Vec<[I; 2]>,
    pub flags: Vec<u32>,
}

/// The owned form of `Tables`, which documents the fields. As the compiler makes it, it has the widest integers.
#[derive(Clone, Debug, Default)]
pub struct Image<W = Mask, I = i128, X = u32> {
    pub sizes: Sizes<X>,
    pub bases: Vec<I>,
    pub initial_words: Vec<W>,
    pub initial_bounds: Vec<[I; 2]>,
    /// For each initial hole: where its bitmap starts, and its bit.
    pub holes: Vec<(u32, u32)>,
    pub hole_starts: Vec<X>,
    pub root: Option<RootImage<W, I>>,
    pub neighbours: RowsImage<X, X>,
    pub shifts: RowsImage<X, Shift<X, W>>,
    pub watches: RowsImage<X, Watch<X>>,
    pub propagators: Vec<Propagator<X>>,
    pub scopes: Vec<X>,
    pub numbers: Vec<I>,
    pub masks: Vec<W>,
    pub supports: Vec<u32>,
    pub predicates: Vec<Code>,
    pub branches: Vec<Branch<X>>,
    pub orders: Vec<[X; 2]>,
    pub weights: Vec<u8>,
    pub weight_limit: u16,
    pub goes_by_activity: bool,
    pub givens: Vec<X>,
    pub varying: VaryingImage<X>,
    pub lists: Vec<List<X>>,
    pub objective: Option<Objective<X>>,
    pub landscape: Vec<Code>,
    pub notebook: NotebookSizes,
    pub parts: Vec<X>,
    pub hidden: Vec<u32>,
    pub connected: Vec<u32>,
    pub interchangeable: Vec<I>,
    pub follows_order: bool,
    pub is_large: bool,
    pub allowance: u32,
    pub longest_unit: u32,

    /// The set of the kinds of propagator in use.
    pub kinds: u64,
    /// The set of the parts of the engine in use.
    pub features: u32,
    /// A bound on every number that the engine works out.
    pub magnitude: i128,
    pub(crate) creep: Option<Creep>,
    /// The narrowest widths that will do.
    pub word_bits: u32,
    pub int_bits: u32,
    pub id_bits: u32,
}

/// Tables that the engine can run on.
#[derive(Clone, Debug)]
pub struct Instance<S: Shape> {
    image: Image<S::Word, S::Int, S::Id>,
    initial_holes: Vec<S::Word>,
    pub kernels: [Kernel<S>; KINDS],
    pub explainers: [Explainer<S>; KINDS],
}

fn map<A: Copy, B>(items: &[A], f: impl Fn(A) -> B) -> Vec<B> {
    items.iter().map(|&item| f(item)).collect_vec()
}

impl Image {
    /// The same tables for propagating while the givens are open. A given can then become fixed like any variable, so
    /// it needs its list of neighbours and its place on the stack.
    pub(crate) fn with_open_givens(&self) -> Image {
        let mut image = self.clone();
        if image.sizes.fixed > 0 {
            image.sizes.fixed = image.sizes.words + 1;
            image.neighbours.starts.resize(image.sizes.fixed as usize, image.neighbours.items.len() as u32);
            image.shifts.starts.resize(image.sizes.fixed as usize, image.shifts.items.len() as u32);
        }
        image
    }

    /// The kind of each propagator, in their order.
    pub fn propagator_kinds(&self) -> impl Iterator<Item = Kind> {
        self.propagators.iter().map(|propagator| Kind::ALL[usize::from(propagator.kind)])
    }

    /// The start of the bitmaps, in words of this many bits.
    pub fn initial_holes(&self, word_bits: u32) -> Vec<Mask> {
        let mut words = Vec::new();
        for &(start, bit) in &self.holes {
            let word = (start + bit / word_bits) as usize;
            words.resize(word + 1, 0);
            words[word] |= 1 << (bit % word_bits);
        }
        words
    }

    /// The same tables in a shape that is at least as wide as they need.
    pub fn instance<S: Shape>(&self) -> Instance<S> {
        let (word, int) = (|mask: Mask| S::Word::truncate(mask), S::Int::from_i128);
        let id = |id: u32| S::Id::new(id as usize);
        let shift = |Shift { var, up, down }: Shift<u32, Mask>| Shift {
            var: id(var),
            up: word(up),
            down: word(down >> (Mask::BITS - S::Word::BITS)),
        };
        let image = Image {
            sizes: self.sizes.map(id),
            bases: map(&self.bases, int),
            initial_words: map(&self.initial_words, word),
            initial_bounds: map(&self.initial_bounds, |bounds| bounds.map(int)),
            holes: Vec::new(),
            weights: self.weights.clone(),
            weight_limit: self.weight_limit,
            goes_by_activity: self.goes_by_activity,
            root: self.root.as_ref().map(|RootImage { words, bounds, flags }| RootImage {
                words: map(words, word),
                bounds: map(bounds, |bounds| bounds.map(int)),
                flags: flags.clone(),
            }),
            hole_starts: map(&self.hole_starts, id),
            neighbours: RowsImage { starts: map(&self.neighbours.starts, id), items: map(&self.neighbours.items, id) },
            shifts: RowsImage { starts: map(&self.shifts.starts, id), items: map(&self.shifts.items, shift) },
            watches: RowsImage {
                starts: map(&self.watches.starts, id),
                items: map(&self.watches.items, |Watch { group, change, mask }| Watch {
                    group: id(group),
                    change,
                    mask,
                }),
            },
            propagators: map(&self.propagators, |Propagator { kind, scope, numbers }| Propagator {
                kind,
                scope: scope.map(id),
                numbers: numbers.map(id),
            }),
            scopes: map(&self.scopes, id),
            numbers: map(&self.numbers, int),
            masks: map(&self.masks, word),
            supports: self.supports.clone(),
            predicates: self.predicates.clone(),
            branches: map(&self.branches, |Branch { var, tried, traits }| Branch {
                var: id(var),
                tried: id(tried),
                traits,
            }),
            orders: map(&self.orders, |pair| pair.map(id)),
            givens: map(&self.givens, id),
            varying: self.varying.map(id),
            lists: map(&self.lists, |List { variables, values }| List {
                variables: variables.map(id),
                values: values.map(id),
            }),
            objective: self.objective.map(|Objective { var, is_negated }| Objective { var: id(var), is_negated }),
            landscape: self.landscape.clone(),
            notebook: self.notebook,
            parts: map(&self.parts, id),
            hidden: self.hidden.clone(),
            connected: self.connected.clone(),
            interchangeable: map(&self.interchangeable, int),
            follows_order: self.follows_order,
            is_large: self.is_large,
            allowance: self.allowance,
            longest_unit: self.longest_unit,
            creep: self.creep,
            kinds: self.kinds,
            features: self.features,
            magnitude: self.magnitude,
            word_bits: self.word_bits,
            int_bits: self.int_bits,
            id_bits: self.id_bits,
        };
        Instance {
            image,
            initial_holes: map(&self.initial_holes(S::Word::BITS), word),
            kernels: Kind::kernels(self.kinds),
            explainers: Kind::explainers(self.kinds),
        }
    }
}

impl<S: Shape> Instance<S> {
    pub fn tables(&self) -> Tables<'_, S> {
        let image = &self.image;
        Tables {
            sizes: image.sizes,
            bases: &image.bases,
            initial_words: &image.initial_words,
            initial_bounds: &image.initial_bounds,
            initial_holes: &self.initial_holes,
            weights: &image.weights,
            weight_limit: image.weight_limit,
            goes_by_activity: image.goes_by_activity,
            root: image.root.as_ref().map(|RootImage { words, bounds, flags }| Root { words, bounds, flags }),
            hole_starts: &image.hole_starts,
            neighbours: image.neighbours.borrow(),
            byte_neighbours: &[],
            shifts: image.shifts.borrow(),
            watches: image.watches.borrow(),
            propagators: &image.propagators,
            kinds: image.kinds,
            scopes: &image.scopes,
            numbers: &image.numbers,
            masks: &image.masks,
            supports: &image.supports,
            predicates: &image.predicates,
            branches: &image.branches,
            orders: &image.orders,
            givens: &image.givens,
            varying: image.varying.borrow(),
            lists: &image.lists,
            objective: image.objective,
            landscape: &image.landscape,
            notebook: image.notebook,
            parts: &image.parts,
            hidden: &image.hidden,
            connected: &image.connected,
            interchangeable: &image.interchangeable,
            follows_order: image.follows_order,
            is_large: image.is_large,
            allowance: image.allowance,
            longest_unit: image.longest_unit,
        }
    }
}
