//! Whether a model learns from conflicts, and how its memory for that is divided.

use csp_runtime::internal::{Clause, Literal, NotebookSizes, feature, learning_size};

use crate::flat::ENUMERABLE;
use crate::landscape::Sketch;
use crate::layout::Image;
use crate::problem::Problem;
use crate::program::Program;

/// The literals that a clause has on average beside its two watches, as far as memory is planned.
const LITERALS_PER_CLAUSE: usize = 12;
/// With fewer clauses than this, a neighbourhood would get too few to evict half.
const FEWEST_CLAUSES: usize = 8;

impl Program {
    /// Lets a model learn: in the bytes that it asks for, or if it has a portfolio on the heap, in as many as suit its size.
    pub(crate) fn add_learning(&mut self, problem: &Problem) {
        let variables = (self.image.sizes.words + self.image.sizes.bounds) as usize;
        let suitable = ((1 << 20) + (variables << 12)).min((8 << 20) + (variables << 9));
        let left = self.options.max_ram.map_or(usize::MAX, |limit| limit.saturating_sub(self.ram()));
        let bytes = match self.options.learn {
            Some(bytes) => bytes,
            None if self.options.heap && !self.image.landscape.is_empty() => suitable.min(left),
            None => return,
        };
        let Some(mut larger) = self.least_learner(problem) else { return };
        if let Some(spare) = bytes.min(1 << 30).checked_sub(larger.ram() - self.ram()) {
            larger.widen_notebook(spare);
            *self = larger;
        }
    }

    /// The fewest bytes in which a model that does not learn could. `None` if its numbers are too wide for that.
    pub fn least_to_learn(&self, problem: &Problem) -> Option<usize> {
        self.least_learner(problem).map(|larger| larger.ram() - self.ram())
    }

    /// Learning is a driver of the portfolio, so a model that has none pays for that too.
    fn least_learner(&self, problem: &Problem) -> Option<Program> {
        let mut larger = match self.image.landscape[..] {
            [] => self.with_landscape(problem, &Sketch::new(problem)?, false, usize::MAX),
            _ => self.clone(),
        };
        let sizes = larger.image.sizes;
        larger.set_notebook(sizes.live_words + sizes.live_bounds + 8, FEWEST_CLAUSES);
        // A literal has 64 bits for its values, and an explanation takes time quadratic in the holes of a domain.
        let Image { word_bits, int_bits, hole_starts, .. } = &larger.image;
        let has_few_holes = hole_starts.windows(2).all(|ends| i128::from(ends[1] - ends[0]) * 64 <= ENUMERABLE);
        (*word_bits <= 64 && *int_bits <= 64 && has_few_holes).then_some(larger)
    }

    /// Gives `spare` bytes to the trail, up to what a descent is likely to need, and to the clauses.
    fn widen_notebook(&mut self, spare: usize) {
        let entry = learning_size(&NotebookSizes { trail: 1 << 10, ..NotebookSizes::default() }).div_ceil(1 << 10);
        let (clause, sizes) = (size_of::<Clause>() + LITERALS_PER_CLAUSE * size_of::<Literal>(), self.image.sizes);
        let wanted = (1 << 10) + 8 * sizes.live_words as usize + 64 * (sizes.live_bounds + sizes.holes) as usize;
        let entries = wanted.min(spare / 2 / entry);
        // Sizes are rounded up to 16 bytes.
        let clauses = FEWEST_CLAUSES + (spare - entries * entry).saturating_sub(16) / clause;
        self.set_notebook(self.image.notebook.trail + entries as u32, clauses);
    }

    fn set_notebook(&mut self, trail: u32, clauses: usize) {
        let sizes = &mut self.image.sizes;
        let (variables, literals) = (sizes.words + sizes.bounds, (clauses * LITERALS_PER_CLAUSE) as u32);
        self.image.notebook =
            NotebookSizes { variables, propagators: sizes.watched, trail, clauses: clauses as u32, literals };
        sizes.learned_root = 1;
        self.image.features |= feature::LEARNING;
    }
}
