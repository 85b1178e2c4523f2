//! List scheduling. Moves change the order of the tasks, and each task in turn then starts as early as its predecessors and
//! its resources allow.

use super::blame::Wish;
use super::evaluation::Evaluation;
use super::profile::Profile;
use crate::base::{Generator, carve, copy, fill, shared, shell_sort};
use crate::model::landscape::{Claim, Landscape, Task};

pub struct Schedule<'a> {
    landscape: &'a Landscape<'a>,
    /// The tasks by their present starts, and in the order that is being tried. Both put predecessors first.
    order: &'a mut [u32],
    trial: &'a mut [u32],
    marks: &'a mut [u32],
    /// By resource: two steps for each claim and one more, and how many are in use.
    steps: &'a mut [[i64; 2]],
    lengths: &'a mut [u32],
}

impl<'a> Schedule<'a> {
    /// How many numbers and counters [`new`](Self::new) takes.
    pub fn lengths(landscape: &Landscape<'_>) -> [usize; 2] {
        let [tasks, claims, resources] =
            [landscape.tasks.count(), landscape.claims.count(), landscape.resources.count()]
                .map(|count| count as usize);
        [2 * (2 * claims + resources), 3 * tasks + resources]
    }

    pub fn new(
        landscape: &'a Landscape<'a>,
        numbers: &mut &'a mut [i64],
        counters: &mut &'a mut [u32],
    ) -> Option<Self> {
        let tasks = landscape.tasks.count() as usize;
        Some(Schedule {
            landscape,
            order: carve(counters, tasks)?,
            trial: carve(counters, tasks)?,
            marks: carve(counters, tasks)?,
            steps: carve(numbers, Self::lengths(landscape)[0])?.as_chunks_mut().0,
            lengths: carve(counters, landscape.resources.count() as usize)?,
        })
    }

    shared!(
        fn start(&self, state: &Evaluation<'_>, task: u32) -> Option<i64> {
            state.total(self.landscape.tasks.get(task)?.cell)
        }
    );

    /// Takes the values of the start variables as priorities, which need not be a schedule.
    pub fn load(&mut self, state: &mut Evaluation<'_>) -> Option<()> {
        for ((task, slot), index) in self.landscape.tasks.iter().zip(&mut *self.trial).zip(0..) {
            let earlier = self.landscape.predecessors.part(task.predecessors).iter();
            let latest = earlier.filter_map(|before| state.total(self.landscape.tasks.get(before.task)?.cell)).max();
            state.put(task.cell, state.total(task.cell).max(latest)?)?;
            *slot = index;
        }
        self.accept(state)
    }

    /// Makes the schedule that was tried the present one.
    pub fn accept(&mut self, state: &mut Evaluation<'_>) -> Option<()> {
        let tasks = self.landscape.tasks;
        let key = |&task: &u32| (tasks.get(task).and_then(|task| state.total(task.cell)), task);
        shell_sort(self.trial, |a, b| key(a) > key(b))?;
        copy(self.order, self.trial);
        state.ledger.effort += 32 * self.order.len() as u64;
        Some(())
    }

    /// Starts to try the present order again, with nothing placed.
    pub fn begin(&mut self, state: &mut Evaluation<'_>) -> Option<()> {
        copy(self.trial, self.order);
        state.set(self.landscape.header.lateness, 0)?;
        (0..self.landscape.resources.count()).try_for_each(|resource| self.profile(resource)?.clear())
    }

    shared!(
        fn profile(&mut self, resource: u32) -> Option<Profile<'_>> {
            let [first, end] =
                self.landscape.resources.get(resource)?.claims.map(|claim| (2 * claim + resource) as usize);
            Some(Profile {
                steps: self.steps.get_mut(first..end + 1)?,
                length: self.lengths.get_mut(resource as usize)?,
            })
        }
    );

    /// Gives the task at this place of the trial order its start.
    pub fn place(&mut self, state: &mut Evaluation<'_>, place: usize) -> Option<()> {
        let (landscape, search) = (self.landscape, state.cells.search);
        let task = landscape.tasks.get(*self.trial.get(place)?)?;
        let (position, mut start) = (task.position as usize, i64::MIN);
        for before in landscape.predecessors.part(task.predecessors).iter() {
            let Task { cell, position: other, .. } = landscape.tasks.get(before.task)?;
            if search.exists(position) && search.exists(other as usize) {
                start = start.max(state.total(cell)?.saturating_add(state.value(before.lag)?));
            }
        }
        // Each claim in turn puts the start off, until all have agreed on one. The domain is one more.
        let claims = landscape.members.part(task.claims);
        let (mut agreed, mut turn, mut is_late, mut effort) = (0, claims.count(), false, 48);
        while agreed <= claims.count() {
            let earliest = match claims.get(turn).and_then(|claim| landscape.claims.get(claim)) {
                None => {
                    let allowed = search.next(position, start);
                    is_late = allowed.is_none();
                    allowed.unwrap_or(start)
                }
                Some(claim) => match occupation(state, claim) {
                    Some([duration, _, room]) => {
                        let (earliest, passed) = self.profile(claim.resource)?.first_fit(start, duration, room)?;
                        effort += 16 + passed;
                        earliest
                    }
                    None => start,
                },
            };
            (agreed, start) = (if earliest == start { agreed + 1 } else { 1 }, earliest);
            turn = if turn < claims.count() { turn + 1 } else { 0 };
        }
        for claim in landscape.claims_of(task) {
            if let Some([duration, demand, _]) = occupation(state, claim) {
                self.profile(claim.resource)?.add(start, duration, demand)?;
            }
            effort += 16;
        }
        if is_late {
            let lateness = start.wrapping_sub(search.previous(position, start)?);
            state.set(landscape.header.lateness, state.total(landscape.header.lateness)?.saturating_add(lateness))?;
        }
        state.ledger.effort += effort as u64;
        state.set(task.cell, start)
    }

    /// Goes back from a task along those that hold it up, to a random one that waits for a resource. Returns that task and
    /// the one that it waits for, or else any of the tasks on the way.
    pub fn bottleneck(
        &self,
        state: &mut Evaluation<'_>,
        mut index: u32,
        generator: &mut Generator,
    ) -> Option<(u32, Option<u32>)> {
        let (landscape, first) = (self.landscape, self.start(state, *self.order.first()?)?);
        let (goal, mut found) = (generator.between(first, self.start(state, index)?.max(first)), (index, None));
        // Keeps the step short among thousands of tasks.
        let enough = state.ledger.effort + (1 << 20);
        for _ in 0..self.order.len() {
            let (task, start) = (landscape.tasks.get(index)?, self.start(state, index)?);
            if start < goal && found.1.is_some() || state.ledger.effort > enough {
                break;
            }
            let mut earlier = landscape.predecessors.part(task.predecessors).iter();
            let is_tight = |state: &Evaluation<'_>, task, gap| {
                self.start(state, task).zip(state.value(gap)).is_some_and(|(own, gap)| own.wrapping_add(gap) == start)
            };
            if let Some(before) = earlier.find(|before| is_tight(state, before.task, before.lag)) {
                index = before.task;
                continue;
            }
            let (mut rival, mut rivals) = (None, 0);
            for claim in landscape.claims_of(task) {
                let others = landscape.claims.part(landscape.resources.get(claim.resource)?.claims);
                let others = occupation(state, claim).map_or(others.part([0; 2]), |_| others);
                for other in others.iter().filter(|other| is_tight(state, other.task, other.duration)) {
                    rivals += u32::from(occupation(state, other).is_some());
                    rival = if occupation(state, other).is_some() && generator.one_in(rivals) {
                        Some(other.task)
                    } else {
                        rival
                    };
                }
                state.ledger.effort += 4 * u64::from(others.count());
            }
            let Some(rival) = rival else { break };
            (found, index) = ((index, Some(rival)), rival);
        }
        Some(found)
    }

    /// The cell of a random task that starts after its domain.
    pub fn late_start(&self, state: &Evaluation<'_>, generator: &mut Generator) -> Option<u32> {
        let is_late = |task: &Task| {
            state.total(task.cell).is_some_and(|start| state.cells.search.next(task.position as usize, start).is_none())
        };
        let late = self.landscape.tasks.iter().filter(is_late).zip(1..);
        late.filter(|&(_, count)| generator.one_in(count)).last().map(|(task, _)| task.cell)
    }

    /// A wish to change how long a task takes or how much it needs, unless that is constant.
    pub fn other_mode(&self, task: u32, generator: &mut Generator) -> Option<Wish> {
        let Task { claims, .. } = self.landscape.tasks.get(task)?;
        let claims = self.landscape.members.part(claims);
        let claim = self.landscape.claims.get(claims.get(generator.below(claims.count()))?)?;
        let cells = if generator.one_in(2) { [claim.duration, claim.demand] } else { [claim.demand, claim.duration] };
        let varies = |&cell: &u32| self.landscape.cells.get(cell).is_some_and(|cell| !cell.is_frozen());
        cells.into_iter().find(varies).map(|cell| Wish { cell, value: None })
    }

    /// Turns round two tasks in the trial order; without a `rival`, any second one near the first. Either the later goes
    /// forward with all that must precede it, or the earlier goes back with all that must follow it.
    pub fn reorder(&mut self, task: u32, rival: Option<u32>, generator: &mut Generator) -> Option<()> {
        let place = |task| self.order.iter().position(|&other| other == task);
        let (own, last) = (place(task)?, self.order.len() - 1);
        let other = rival.and_then(place).unwrap_or_else(|| {
            let distance = generator.magnitude(last as u64) as usize;
            if generator.one_in(2) { own.saturating_sub(distance) } else { (own + distance).min(last) }
        });
        let places = own.min(other)..own.max(other) + 1;
        let (between, landscape) = (self.order.get(places.clone())?, self.landscape);
        let earlier =
            |task| landscape.tasks.get(task).map(|task| landscape.predecessors.part(task.predecessors).iter());
        let goes_forward = generator.one_in(2);
        fill(self.marks, 0);
        if goes_forward {
            *self.marks.get_mut(*between.last()? as usize)? = 1;
            for &task in between.iter().rev() {
                let mark = *self.marks.get(task as usize)?;
                earlier(task)?
                    .try_for_each(|before| self.marks.get_mut(before.task as usize).map(|own| *own |= mark))?;
            }
        } else {
            *self.marks.get_mut(*between.first()? as usize)? = 1;
            for &task in between {
                let follows = earlier(task)?.any(|before| self.marks.get(before.task as usize) == Some(&1));
                *self.marks.get_mut(task as usize)? |= u32::from(follows);
            }
        }
        let marks = &*self.marks;
        let with_mark =
            |mark: bool| between.iter().filter(move |&&task| marks.get(task as usize) == Some(&mark.into()));
        let turned = with_mark(goes_forward).chain(with_mark(!goes_forward));
        self.trial.get_mut(places)?.iter_mut().zip(turned).for_each(|(slot, &task)| *slot = task);
        // Otherwise one must precede the other, and nothing has changed that matters.
        (self.trial != self.order).then_some(())
    }
}

shared!(
    /// The duration and the demand of a claim, and the load that it can stand beside it. `None` if it takes nothing, or more
    /// than there is, which a constraint reports.
    fn occupation(state: &Evaluation<'_>, claim: Claim) -> Option<[i64; 3]> {
        let duration = state.value(claim.duration).filter(|&duration| duration > 0)?;
        let (demand, capacity) =
            (state.value(claim.demand)?, state.cells.landscape.resources.get(claim.resource)?.capacity);
        let room = state.value(capacity)?.wrapping_sub(demand);
        (demand > 0 && room >= 0).then_some([duration, demand, room])
    }
);
