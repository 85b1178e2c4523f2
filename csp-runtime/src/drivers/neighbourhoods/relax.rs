//! Which variables to set free.

use crate::base::{Generator, bits, fill};
use crate::drivers::cells::{Cells, Values};
use crate::model::landscape::{Formula, Landscape, Role, Task};

/// The kinds of neighbourhood.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Any variables.
    Scattered,
    /// Variables that share constraints, or terms of the objective.
    Related,
    /// The same, around one that costs more than it must.
    Costly,
    /// All variables that have one of a few values, as the items of some bins do.
    Alike,
    /// Stretches of a tour.
    Stretches,
    /// The tasks in a window of time.
    Window,
    /// The tasks of some resources.
    Resources,
}

impl Kind {
    pub const ALL: [Kind; 7] =
        [Self::Scattered, Self::Related, Self::Costly, Self::Alike, Self::Stretches, Self::Window, Self::Resources];

    pub fn suits(self, landscape: &Landscape<'_>) -> bool {
        let (has_tours, has_tasks) = (landscape.tours.count() > 0, landscape.resources.count() > 0);
        match self {
            Kind::Scattered => true,
            Kind::Related | Kind::Costly | Kind::Alike => landscape
                .decisions
                .iter()
                .take(1 << 10)
                .any(|decision| matches!(decision.role, Role::Free | Role::Permuted)),
            Kind::Stretches => has_tours,
            Kind::Window | Kind::Resources => has_tasks,
        }
    }
}

/// A neighbourhood of the best solution, as it is being drawn.
pub struct Relaxation<'a> {
    pub cells: Cells<'a>,
    pub best: Values<'a>,
    pub generator: &'a mut Generator,
    /// The variables that are free, by the number that `var` gives for a position.
    pub free: &'a mut [u32],
    pub var: &'a dyn Fn(usize) -> usize,
    /// How many more variables are wanted.
    pub wanted: u32,
    /// How many more times one may be drawn that is free already.
    pub patience: u32,
}

impl Relaxation<'_> {
    /// Returns the time from which on tasks may move.
    pub fn draw(mut self, kind: Kind) -> i64 {
        fill(self.free, 0);
        let mut from = i64::MAX;
        // A draw may add nothing, so their number has a limit.
        for _ in 0..if matches!(kind, Kind::Scattered | Kind::Related | Kind::Costly) { 2 * self.wanted } else { 16 } {
            _ = match kind {
                _ if self.wanted == 0 => break,
                Kind::Scattered => self.any().map(|position| self.release(position)),
                Kind::Related => self.any().and_then(|seed| self.related(seed)),
                Kind::Costly => self.costly().and_then(|seed| self.related(seed)),
                Kind::Alike => self.alike(),
                Kind::Stretches => self.stretch(),
                Kind::Window => self.window(),
                Kind::Resources => self.resource(),
            };
        }
        let landscape = self.cells.landscape;
        for task in landscape.tasks.iter() {
            if self.is_free(task.position) {
                from = from.min((self.best)(task.position as usize).unwrap_or(from));
                self.release_modes(task);
            }
        }
        // Variables of another domain than those set free often just follow from them.
        if kind == Kind::Stretches || self.generator.one_in(4) && landscape.tasks.count() == 0 {
            self.release_other_domains();
        }
        from
    }

    fn is_free(&self, position: u32) -> bool {
        bits::contains(self.free, (self.var)(position as usize))
    }

    fn release(&mut self, position: usize) {
        let count = if self.is_free(position as u32) { &mut self.patience } else { &mut self.wanted };
        *count = count.saturating_sub(1);
        self.wanted = if self.patience == 0 { 0 } else { self.wanted };
        bits::set(self.free, (self.var)(position), true);
    }

    fn any(&mut self) -> Option<usize> {
        let landscape = self.cells.landscape;
        Some(landscape.cells.get(self.generator.below(landscape.header.movable))?.parameter as usize)
    }

    /// Of a few variables, the one whose terms cost the most.
    fn costly(&mut self) -> Option<usize> {
        let (cells, best) = (self.cells, self.best);
        (0..8)
            .filter_map(|_| self.any())
            .max_by_key(|&position| best(position).and_then(|value| cells.cost(position, value, best)))
    }

    /// Walks at random from a variable up to a cell that it is in, and down to some others.
    fn related(&mut self, seed: usize) -> Option<()> {
        let (landscape, mut position) = (self.cells.landscape, seed);
        self.release(seed);
        for _ in 0..2 * self.wanted {
            let mut index = landscape.decisions.get(position as u32)?.cell;
            loop {
                let links = landscape.links.part(landscape.cells.get(index)?.links);
                // The objective relates everything.
                let link = links.get(self.generator.below(links.count()));
                let Some(link) = link.filter(|link| link.cell != landscape.header.objective) else { break };
                index = link.cell;
                let cell = landscape.cells.get(index)?;
                if cell.inputs[1] - cell.inputs[0] > 1 && self.generator.one_in(2) {
                    break;
                }
            }
            for _ in 0..self.generator.magnitude(self.wanted.into()).min(self.wanted.into()) {
                position = self.cells.any_variable(index, self.generator).unwrap_or(position);
                self.release(position);
            }
            if self.wanted == 0 {
                break;
            } else if self.generator.one_in(4) {
                position = seed;
            }
        }
        Some(())
    }

    fn alike(&mut self) -> Option<()> {
        let (landscape, seed) = (self.cells.landscape, self.any()?);
        let (value, bounds) =
            ((self.best)(seed), landscape.cells.get(landscape.decisions.get(seed as u32)?.cell)?.bounds);
        let (count, share) = (landscape.header.movable, self.wanted.div_ceil(2).max(2));
        let (middle, enough) = (self.generator.below(count), self.wanted.saturating_sub(share));
        for cell in landscape.cells.part([middle, count]).iter().chain(landscape.cells.part([0, middle]).iter()) {
            if self.wanted > enough && cell.bounds == bounds && (self.best)(cell.parameter as usize) == value {
                self.release(cell.parameter as usize);
            }
        }
        Some(())
    }

    fn stretch(&mut self) -> Option<()> {
        let landscape = self.cells.landscape;
        let [first, end] = landscape.tours.get(self.generator.below(landscape.tours.count()))?;
        let mut stop = self.generator.below(end - first);
        for _ in 0..1 + self.generator.below(self.wanted) {
            let position = landscape.cells.get(first + stop)?.parameter as usize;
            self.release(position);
            stop = (self.best)(position)? as u32;
        }
        Some(())
    }

    fn window(&mut self) -> Option<()> {
        let (tasks, best) = (self.cells.landscape.tasks, self.best);
        let centre = best(tasks.get(self.generator.below(tasks.count()))?.position as usize)?;
        let within = move |radius: u64| {
            tasks
                .iter()
                .filter(move |task| best(task.position as usize).is_some_and(|start| start.abs_diff(centre) <= radius))
        };
        // The least radius that holds enough tasks, by doubling and then by halving.
        let is_short = |radius| (within(radius).fold(0, |count, _| count + 1)) < self.wanted.min(tasks.count());
        let mut radius = (0..63).map(|bits| 1 << bits).find(|&radius| !is_short(radius))?;
        for step in [radius >> 2, radius >> 3, radius >> 4] {
            radius -= if is_short(radius - step) { 0 } else { step };
        }
        within(radius).for_each(|task| self.release(task.position as usize));
        Some(())
    }

    fn resource(&mut self) -> Option<()> {
        let Landscape { resources, claims, tasks, .. } = *self.cells.landscape;
        let [first, end] = resources.get(self.generator.below(resources.count()))?.claims;
        let middle = first + self.generator.below(end - first);
        for claim in
            claims.part([middle, end]).iter().chain(claims.part([first, middle]).iter()).take(self.wanted as usize)
        {
            self.release(tasks.get(claim.task)?.position as usize);
        }
        Some(())
    }

    /// Sets free what decides how long a task takes, and what it needs.
    fn release_modes(&mut self, task: Task) {
        for cell in self.cells.landscape.claims_of(task).flat_map(|claim| [claim.duration, claim.demand]) {
            self.cells.any_variable(cell, self.generator).into_iter().for_each(|position| self.release(position));
        }
    }

    fn release_other_domains(&mut self) {
        let variables = self.cells.landscape.cells.iter().take_while(|cell| cell.formula == Formula::Variable);
        let Some(model) = variables.clone().find(|cell| self.is_free(cell.parameter)) else { return };
        variables.filter(|cell| cell.bounds != model.bounds).for_each(|cell| self.release(cell.parameter as usize));
    }
}
