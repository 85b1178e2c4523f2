//! Compiling a model, within the memory that it may use.

use core::ops::RangeInclusive;

use csp_runtime::internal::{Kind, Lengths, MAX_RUN, learning_size, lengths, portfolio_size, solver_size, traits};

use crate::error::Result;
use crate::flat::{ENUMERABLE, SMALL, WORD};
use crate::layout::{Image, layout};
use crate::lower::{HoleLimits, Reasoning, lower};
use crate::problem::Problem;

/// From the roomiest layout to the leanest.
const LAYOUTS: [HoleLimits; 3] = [
    HoleLimits { word: WORD, useful: ENUMERABLE, needed: 1 << 17 },
    HoleLimits { word: WORD, useful: ENUMERABLE, needed: ENUMERABLE },
    HoleLimits { word: WORD, useful: 0, needed: 0 },
];
/// The bytes that snapshots may take, beyond the first.
const INLINE_SNAPSHOTS: u64 = 64 << 10;
const HEAP_SNAPSHOTS: u64 = 64 << 20;
/// A solver of this size is allowed on the stack, but the eight copies of a debug build would fill a thread's 2 MiB.
const CROWDS_THE_STACK: RangeInclusive<u64> = 240 << 10..=256 << 10;
/// From so many variables on, a tournament among them is quicker than a pass over them.
const VAST: usize = 4096;

/// Where the solver will live.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The most bytes that the solver should take.
    pub max_ram: Option<usize>,
    pub heap: bool,
    /// The size of the model's struct, or a little more.
    pub givens_size: usize,
    /// Whether the engine has no word wider than 64 bits.
    pub narrow_words: bool,
    /// The steps after which a run of a propagator is suspended, for tests that want that to happen in small models. Bounds
    /// then also count as creeping after one round, and a model on the heap as vast.
    pub allowance: Option<u32>,
    /// Whether to leave out the portfolio, and reasoning across constraints.
    pub is_depth_first: bool,
    /// The effort of the head start in a portfolio that the model is to get whatever its size; for tests.
    pub head_start: Option<u32>,
    /// Whether to reason across constraints however small the model is; for tests.
    pub is_large: bool,
    /// The bytes to learn in, if the user names them.
    pub learn: Option<usize>,
}

/// A compiled model.
#[derive(Clone, Debug)]
pub struct Program {
    pub image: Image,
    pub options: Options,
    /// The bytes that the solver takes with depth-first search alone, and no implied constraints.
    pub(crate) plain_ram: usize,
}

impl Problem {
    /// Compiles a model with all the drivers that suit it.
    pub fn compile(&self, options: &Options) -> Result<Program> {
        self.staged()?.as_ref().unwrap_or(self).compile_with_drivers(options)
    }

    fn compile_with_drivers(&self, options: &Options) -> Result<Program> {
        let max_ram = options.max_ram.map(|bytes| bytes.saturating_sub(options.learn.unwrap_or(0)));
        let options = &Options { max_ram, ..*options };
        let mut program = self.compile_alone(options, true)?;
        let has_pieces = program.image.branches.last().is_some_and(|branch| branch.traits == traits::PIECE);
        if has_pieces && !options.heap || !program.fits() {
            let plain = self.compile_alone(options, false)?;
            program.plain_ram = plain.plain_ram;
            let fewest = program.image.sizes.snapshots.div_ceil(2);
            while program.ram() > plain.room() && program.image.sizes.snapshots > fewest {
                program.image.sizes.snapshots -= 1;
            }
            if program.ram() > plain.room() {
                program = plain;
            }
        }
        if !options.is_depth_first {
            program.add_portfolio(self);
        }
        program.add_remedies();
        if !options.is_depth_first {
            program.add_learning(self);
        }
        Ok(program)
    }

    /// With `max_ram`, the roomiest layout that fits, or else the leanest. Unless it `is_generous`, wide numbers get no helpers
    /// that they can do without.
    fn compile_alone(&self, options: &Options, is_generous: bool) -> Result<Program> {
        let word = if options.narrow_words || options.learn.is_some() { SMALL } else { WORD };
        let allowance = options.allowance.unwrap_or(MAX_RUN);
        let reasoning = if options.heap { Reasoning::Heap } else { Reasoning::Inline };
        let compile = |limits, reasoning| {
            let mut flat = lower(self, HoleLimits { word, ..limits }, reasoning, options.is_large, is_generous)?;
            let is_vast = flat.declared.len() >= VAST && options.max_ram.is_none() || options.allowance.is_some();
            // Search passes over all pairs of tasks anyway, and over just those of a varying array that exist.
            let is_plain = flat.orders.is_empty() && flat.pieces.is_empty() && flat.varying.is_none();
            flat.has_tournament = options.heap && is_vast && is_plain;
            let mut program = Program::new(layout(&mut flat, allowance), *options);
            if flat.implied > 0 && !options.is_large && (!options.heap || !program.fits()) {
                flat.propagators.truncate(flat.propagators.len() - core::mem::take(&mut flat.implied));
                let plain = Program::new(layout(&mut flat, allowance), *options);
                program.plain_ram = plain.ram();
                // The rest of the room is for the portfolio. But where givens are the weights, nothing else bounds a knapsack.
                let has = |kind: Kind| program.image.kinds & 1 << kind as u32 != 0;
                let extra = if has(Kind::Knapsack) && has(Kind::WeightedSum) { plain.ram() / 2 } else { 0 };
                if program.ram() > plain.ram().midpoint(plain.room()).max(plain.ram() + extra) || !program.fits() {
                    return Ok(plain);
                }
            }
            Ok(program)
        };
        let mut program = compile(LAYOUTS[0], Some(reasoning).filter(|_| !options.is_depth_first))?;
        // Reasoning may have added variables too.
        if !program.fits() && !options.is_depth_first {
            program = compile(LAYOUTS[0], None)?;
        }
        for limits in &LAYOUTS[1..] {
            if !program.fits() && (program.image.sizes.holes > 0 || program.image.word_bits > 64) {
                program = compile(*limits, None)?;
            }
        }
        Ok(program)
    }

    /// Compiles a model for a program to keep, which makes more work at compile time worth while.
    pub fn compile_ahead(&self, options: &Options) -> Result<Program> {
        let mut program = self.compile(options)?;
        program.propagate_root();
        Ok(program)
    }
}

impl Program {
    fn new(image: Image, options: Options) -> Self {
        let mut program = Program { image, options, plain_ram: 0 };
        program.image.sizes.snapshots = 1;
        let least = program.ram() as u64;
        // Search spends its time near the leaves, so snapshots of the deepest levels make recomputation rare. With
        // tasks to order it returns to the upper levels after each solution.
        let depth = program.image.sizes.depth;
        program.image.sizes.snapshots =
            (depth / 2).clamp(1, 12).max(depth / 10).max(program.image.orders.len() as u32 / 2).min(128);
        let allowance = match (options.heap, program.image.sizes.tournament) {
            (false, _) => INLINE_SNAPSHOTS,
            (true, 0) => HEAP_SNAPSHOTS,
            // It takes snapshots only for a while after each failure.
            (true, _) => HEAP_SNAPSHOTS / 8,
        };
        while program.image.sizes.snapshots > 1 && (program.ram() as u64 > least + allowance || !program.fits()) {
            program.image.sizes.snapshots -= 1;
        }
        while program.image.sizes.snapshots > 1 && !options.heap && CROWDS_THE_STACK.contains(&(program.ram() as u64)) {
            program.image.sizes.snapshots -= 1;
        }
        program.plain_ram = program.ram();
        program
    }

    pub(crate) fn fits(&self) -> bool {
        self.options.max_ram.is_none_or(|limit| self.ram() <= limit)
    }

    /// The lengths of the solver's arrays.
    pub fn lengths(&self) -> Lengths {
        lengths(&self.image.sizes, self.image.objective.is_some())
    }

    /// The bytes that the solver needs with the default strategy, on the heap or off it.
    pub fn ram(&self) -> usize {
        let widths = [self.image.word_bits, self.image.int_bits, self.image.id_bits].map(|bits| bits as usize / 8);
        let portfolio =
            if self.image.landscape.is_empty() { 0 } else { portfolio_size(widths[1], self.moves_lengths()) };
        solver_size(self.lengths(), widths, self.options.givens_size) + portfolio + learning_size(&self.image.notebook)
    }
}
