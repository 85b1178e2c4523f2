//! The load on a resource over time.

use crate::base::shared;

/// Steps, each a time and the load from then on. The first lies before all time, and the last has no load.
pub struct Profile<'a> {
    pub steps: &'a mut [[i64; 2]],
    /// How many are in use.
    pub length: &'a mut u32,
}

impl Profile<'_> {
    pub fn clear(&mut self) -> Option<()> {
        (*self.steps.first_mut()?, *self.length) = ([i64::MIN, 0], 1);
        Some(())
    }

    /// The step that holds a time. Tasks come mostly in the order of time, so it is mostly near the end.
    #[inline(always)]
    fn at(&self, time: i64) -> Option<usize> {
        let steps = self.steps.get(..*self.length as usize)?;
        let (early, late) = steps.split_at_checked(steps.len().saturating_sub(16))?;
        let near = late.iter().rposition(|step| step[0] <= time).map(|at| early.len() + at);
        near.or_else(|| early.partition_point(|step| step[0] <= time).checked_sub(1))
    }

    /// The first time from `start` on at which the load stays within `room` for so long. Also the effort of finding it.
    #[inline]
    pub fn first_fit(&self, mut start: i64, duration: i64, room: i64) -> Option<(i64, usize)> {
        let steps = self.steps.get(self.at(start)?..*self.length as usize)?;
        let mut passed = 0;
        for (&[from, load], &[to, _]) in steps.iter().zip(steps.get(1..)?) {
            passed += 2;
            if from >= start.saturating_add(duration) {
                break;
            } else if load > room {
                start = to;
            }
        }
        Some((start, passed))
    }

    #[inline]
    pub fn add(&mut self, start: i64, duration: i64, demand: i64) -> Option<()> {
        let (first, end) = (self.split(start)?, self.split(start.saturating_add(duration))?);
        self.steps.get_mut(first..end)?.iter_mut().for_each(|step| step[1] = step[1].wrapping_add(demand));
        // Tasks that follow each other without a gap become one step.
        if self.steps.get(first.checked_sub(1)?)?[1] == self.steps.get(first)?[1] {
            let rest = self.steps.get_mut(first..*self.length as usize)?;
            rest.iter_mut().rev().fold([0; 2], |later, step| core::mem::replace(step, later));
            *self.length -= 1;
        }
        Some(())
    }

    shared!(
        /// The step that starts at this time, made if there is none.
        fn split(&mut self, time: i64) -> Option<usize> {
            let at = self.at(time)?;
            let [from, load] = *self.steps.get(at)?;
            if from == time {
                return Some(at);
            }
            let rest = self.steps.get_mut(at + 1..*self.length as usize + 1)?;
            rest.iter_mut().fold([time, load], |earlier, step| core::mem::replace(step, earlier));
            *self.length += 1;
            Some(at + 1)
        }
    );
}
