//! `x != y + c` between one-word domains. It is the commonest constraint by far, so it needs no propagator: each
//! variable has a list of those that lose bits when it is fixed.

use super::{Failure, Store};
use crate::shape::{Id, Shape, Word};
use crate::small;
use crate::tables::{Rows, Shift};

impl<S: Shape> Store<'_, S> {
    /// Removes from its neighbours what a fixed variable rules out.
    #[inline(always)]
    pub(crate) fn exclude_from_neighbours(&mut self, var: S::Id) -> Result<(), Failure> {
        let word = self.word(var);
        if S::NEIGHBOURS {
            let (Rows { starts, items }, bytes) = (self.tables().neighbours, self.tables().byte_neighbours);
            match (Rows { starts, items: bytes }.row(var.index()), Rows { starts, items }.row(var.index())) {
                (Some(row), _) if items.is_empty() => self.exclude(row, |&other| (Id::new(other.into()), word))?,
                (_, Some(row)) if bytes.is_empty() => self.exclude(row, |&other| (other, word))?,
                _ => return self.broken(Err(Failure)),
            }
        }
        if S::SHIFTS {
            let Some(row) = self.tables().shifts.row(var.index()) else { return self.broken(Err(Failure)) };
            self.exclude(row, |&Shift(other, up, down)| (other, ruled_out(word, up, down)))?;
        }
        Ok(())
    }

    /// Whether a neighbour is hit is a coin toss to the branch predictor, so the hits are gathered without a branch.
    #[inline(always)]
    fn exclude<T>(&mut self, row: &[T], target: impl Fn(&T) -> (S::Id, S::Word)) -> Result<(), Failure> {
        if small::WANTED {
            return row.iter().map(target).try_for_each(|(other, gone)| self.retain(other, !gone));
        }
        for chunk in row.chunks(32) {
            let mut hits = 0_u32;
            for item in chunk.iter().rev() {
                let (other, gone) = target(item);
                let Some(word) = self.as_word(other) else { return self.broken(Err(Failure)) };
                hits = 2 * hits + u32::from(!(word & gone).is_empty());
            }
            for item in hits.members().filter_map(|hit| chunk.get(hit as usize)) {
                let (other, gone) = target(item);
                let old = self.word(other);
                self.replace_word(other, old, old & !gone)?;
            }
        }
        Ok(())
    }
}

/// What a [`Shift`] rules out, given the one bit of its owner.
#[inline(always)]
pub(super) fn ruled_out<W: Word>(word: W, up: W, down: W) -> W {
    up.up(word.first()) | down.down((W::BITS - 1) ^ word.first())
}
