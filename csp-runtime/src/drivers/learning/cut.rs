//! The clause that the analysis of a conflict is working on, as marks on the trail.

use crate::base::shell_sort;
use crate::model::{Mark, Standing};
use crate::state::{Literal, Reason, Test, Trail};

/// The scalars of a cut.
#[derive(Clone, Copy, Debug)]
pub struct Tally {
    /// How many entries are listed.
    pub listed: u32,
    /// The highest level of a cited entry, and how many it has.
    pub level: u32,
    pub open: u32,
    /// A bit for each level of a cited entry, modulo 64.
    levels: u64,
    /// While it is minimised: how many of those listed are left to try.
    pub untried: u32,
}

impl Tally {
    pub const ZERO: Self = Tally { listed: 0, level: 0, open: 0, levels: 0, untried: 0 };
}

pub struct Cut<'a> {
    pub tally: &'a mut Tally,
    /// By entry of the trail.
    pub marks: &'a mut [Mark],
    /// The entries that have been marked.
    pub list: &'a mut [u32],
}

/// A clause, but for its unwatched literals.
pub struct Lesson {
    /// The literal that it implies after backjumping.
    pub asserted: Literal,
    /// The other literal that was lost last, and its level.
    pub second: Option<(Literal, u32)>,
    pub others: u16,
    pub levels: u8,
}

impl Cut<'_> {
    pub fn mark(&self, index: u32) -> Option<Mark> {
        self.marks.get(index as usize).copied()
    }

    pub fn set(&mut self, index: u32, standing: Standing) -> Option<()> {
        self.marks.get_mut(index as usize).map(|mark| mark.standing = standing)
    }

    pub fn listed(&self) -> &[u32] {
        self.list.get(..self.tally.listed as usize).unwrap_or(&[])
    }

    /// Adds to the clause the entries that made a literal false.
    pub fn cite(&mut self, trail: &Trail<'_>, literal: Literal) {
        trail.blame(literal, |index, entry, needed| match self.marks.get_mut(index as usize) {
            Some(mark) if mark.standing == Standing::Cited => {
                mark.needed = literal.with(mark.needed).or(needed).operand()
            }
            _ => {
                self.push(index, Mark { needed, standing: Standing::Cited });
                if entry.level > self.tally.level {
                    (self.tally.level, self.tally.open) = (entry.level, 0);
                }
                self.tally.open += u32::from(entry.level == self.tally.level);
                self.tally.levels |= 1 << (entry.level % 64);
            }
        });
    }

    /// The list is as long as the trail, and no entry is on it twice.
    fn push(&mut self, index: u32, mark: Mark) {
        if let (Some(slot), Some(own)) =
            (self.list.get_mut(self.tally.listed as usize), self.marks.get_mut(index as usize))
        {
            (*slot, *own) = (index, mark);
            self.tally.listed += 1;
        }
    }

    /// Finds the highest level again, after the last of its entries was explained by earlier levels alone.
    pub fn recount(&mut self, trail: &Trail<'_>) {
        let cited = self
            .listed()
            .iter()
            .filter(|&&index| self.mark(index).is_some_and(|mark| mark.standing == Standing::Cited));
        let levels = cited.filter_map(|&index| trail.get(index)).map(|entry| entry.level);
        let level = levels.clone().max().unwrap_or(0);
        (self.tally.level, self.tally.open) = (level, levels.filter(|&other| other == level).count() as u32);
    }

    /// Whether the falsehood of a literal may follow from the clause. Entries that it would take as well are listed as
    /// implied, for the caller to confirm.
    pub fn may_imply(&mut self, trail: &Trail<'_>, literal: Literal) -> bool {
        let mut may_follow = true;
        trail.blame(literal, |index, entry, needed| match self.mark(index) {
            Some(Mark { standing: Standing::Cited | Standing::Implied, needed: known }) => {
                may_follow &= literal.with(known).or(needed).operand() == known;
            }
            Some(Mark { standing: Standing::Unseen, .. })
                if { entry.reason } != Reason::Decision && self.tally.levels >> (entry.level % 64) & 1 != 0 =>
            {
                self.push(index, Mark { needed: entry.lost.operand(), standing: Standing::Implied });
            }
            _ => may_follow = false,
        });
        may_follow
    }

    /// Unmarks all but the first so many of those listed.
    pub fn truncate(&mut self, listed: u32) -> Option<()> {
        while self.tally.listed > listed {
            self.tally.listed -= 1;
            self.set(*self.list.get(self.tally.listed as usize)?, Standing::Unseen)?;
        }
        Some(())
    }

    /// Notes that an entry which was just unmarked does not follow from the clause.
    pub fn give_up_on(&mut self, index: u32) {
        self.push(index, Mark { needed: 0, standing: Standing::Independent });
    }

    /// Reads off the clause, with its unwatched literals into `spare`, and clears all marks. `None` if they do not fit.
    pub fn take(&mut self, trail: &Trail<'_>, spare: Option<&mut [Literal]>) -> Option<Lesson> {
        let lesson = spare.and_then(|spare| self.read(trail, spare));
        self.clear().and(lesson)
    }

    pub fn clear(&mut self) -> Option<()> {
        self.truncate(0).map(|()| *self.tally = Tally::ZERO)
    }

    fn read(&mut self, trail: &Trail<'_>, spare: &mut [Literal]) -> Option<Lesson> {
        let (list, marks) = (self.list.get_mut(..self.tally.listed as usize)?, &*self.marks);
        let mut cited = 0;
        for at in 0..list.len() {
            let index = *list.get(at)?;
            if marks.get(index as usize)?.standing == Standing::Cited {
                *list.get_mut(at)? = core::mem::replace(list.get_mut(cited)?, index);
                cited += 1;
            }
        }
        // What one variable has lost in one way becomes one literal, unless that is holes.
        let key = |index: &u32| trail.get(*index).map(|entry| (entry.lost.var(), entry.lost.test() as u8));
        let list = list.get_mut(..cited)?;
        shell_sort(list, |a, b| key(a) > key(b))?;
        let (mut asserted, mut second, mut others, mut levels) = (None, None::<(Literal, u32)>, 0, 0_u64);
        let mut rest = &*list;
        while let [first, later @ ..] = rest {
            let is_hole = trail.get(*first)?.lost.test() == Test::Is;
            let run;
            (run, rest) = rest
                .split_at_checked(1 + later.iter().take_while(|index| !is_hole && key(index) == key(first)).count())?;
            let parts = run.iter().filter_map(|&index| Some((trail.get(index)?, marks.get(index as usize)?.needed)));
            let parts = parts.map(|(entry, needed)| (entry.lost.with(needed), entry.level));
            let mut own = parts.reduce(|(a, first), (b, last)| (a.or(b.operand()), first.max(last)))?;
            levels |= 1 << (own.1 % 64);
            match &mut second {
                _ if own.1 == self.tally.level => asserted = Some(own.0),
                None => second = Some(own),
                Some(second) => {
                    if own.1 > second.1 {
                        core::mem::swap(second, &mut own);
                    }
                    *spare.get_mut(usize::from(others))? = own.0;
                    others += 1;
                }
            }
        }
        Some(Lesson { asserted: asserted?, second, others, levels: levels.count_ones() as u8 })
    }
}
