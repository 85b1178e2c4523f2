//! Whether a model learns from conflicts, and how its memory for that is divided.

use csp_runtime::internal::{Literal, NotebookSizes, feature, learning_size};

use crate::flat::ENUMERABLE;
use crate::landscape::Sketch;
use crate::layout::Image;
use crate::problem::Problem;
use crate::program::Program;

/// Offsets into the notebook have 31 bits.
const MOST_BYTES: u64 = 1 << 30;
/// The first turn writes all of the notebook, and must not hold up a time limit.
const MOST_UNASKED: u64 = 16 << 20;
/// The least room for clauses.
const FEWEST_LITERALS: u32 = 64;

impl Program {
    /// Lets a model learn: in the bytes that it asks for, or if it has a portfolio on the heap, in as many as suit its size.
    pub(crate) fn add_learning(&mut self, problem: &Problem) {
        let variables = u64::from(self.image.sizes.words + self.image.sizes.bounds);
        let suitable = ((1 << 19) + (variables << 11)).min((4 << 20) + (variables << 9)).min(MOST_UNASKED);
        let left = self.options.max_ram.map_or(usize::MAX, |limit| limit.saturating_sub(self.ram()));
        let bytes = match self.options.learn {
            Some(bytes) => bytes,
            None if self.options.heap && !self.image.landscape.is_empty() => {
                usize::try_from(suitable).unwrap_or(usize::MAX).min(left)
            }
            None => return,
        };
        // That takes a copy of the tables, which are largest where it is in vain.
        let is_hopeless = bytes < learning_size(&self.notebook(self.least_trail(), FEWEST_LITERALS));
        let Some(mut larger) = (!is_hopeless).then(|| self.least_learner(problem)).flatten() else { return };
        let bytes = usize::try_from(MOST_BYTES).map_or(bytes, |most| bytes.min(most));
        if let Some(spare) = bytes.checked_sub(larger.ram() - self.ram()) {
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
        larger.set_notebook(self.least_trail(), FEWEST_LITERALS);
        // A literal has 64 bits for its values, and an explanation takes time quadratic in the holes of a domain.
        let Image { word_bits, int_bits, hole_starts, .. } = &larger.image;
        let has_few_holes = hole_starts.windows(2).all(|ends| i128::from(ends[1] - ends[0]) * 64 <= ENUMERABLE);
        (*word_bits <= 64 && *int_bits <= 64 && has_few_holes).then_some(larger)
    }

    /// Gives `spare` bytes to the trail, up to what a descent is likely to need, and the rest to the clauses.
    fn widen_notebook(&mut self, spare: usize) {
        let entry = learning_size(&NotebookSizes { trail: 1 << 10, ..NotebookSizes::default() }).div_ceil(1 << 10);
        let (sizes, least) = (self.image.sizes, self.image.notebook);
        // The least has one entry for each variable, which is all that a Boolean can need.
        let words = self.image.initial_words.iter().take(sizes.live_words as usize);
        let wanted = words.map(|word| word.count_ones().saturating_sub(2) as usize).sum::<usize>()
            + 64 * (sizes.live_bounds + sizes.holes) as usize;
        let entries = wanted.min(spare / 2 / entry);
        // Sizes are rounded up to 16 bytes.
        let literals = (spare - entries * entry).saturating_sub(16) / size_of::<Literal>();
        self.set_notebook(least.trail + entries as u32, least.literals + literals as u32);
    }

    fn least_trail(&self) -> u32 {
        self.image.sizes.live_words + self.image.sizes.live_bounds + 8
    }

    fn notebook(&self, trail: u32, literals: u32) -> NotebookSizes {
        let (sizes, scopes) = (self.image.sizes, 1 + u32::from(self.image.objective.is_some()));
        NotebookSizes { variables: sizes.words + sizes.bounds, scopes, propagators: sizes.watched, trail, literals }
    }

    fn set_notebook(&mut self, trail: u32, literals: u32) {
        self.image.notebook = self.notebook(trail, literals);
        self.image.sizes.learned_root = 1;
        self.image.features |= feature::LEARNING;
    }
}
