//! The state of a search that learns, and undoing.

use super::activity::{Activity, Scale};
use super::clauses::{Clauses, Usage};
use super::cut::{Cut, Tally};
use crate::base::{Id, Int, bits, carve, fill};
use crate::drivers::depth_first::stats::Stats;
use crate::model::{Audit, Pages};
use crate::state::{Entry, Explainer, Head, NotebookSizes, Reason, Shape, Store, Trail};

/// What the search does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Phase {
    /// Forget all, and take the present domains for the root.
    Begin = 0,
    /// Go to the root, and demand a better solution.
    Restart,
    Propagate,
    Decide,
    /// Replace the last entry of the cut by its explanation.
    Resolve,
    /// Try whether the next entry of the cut follows from the others.
    Minimize,
    /// Store the clause, and backjump.
    Learn,
}

/// Which problem is searched. Each has clauses of its own, since what is learned in a neighbourhood holds only there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Scope {
    Whole = 0,
    Neighbourhood,
}

/// What a scope keeps from turn to turn.
#[derive(Clone, Copy, Debug)]
struct Book {
    usage: Usage,
    scale: Scale,
    restarts: Restarts,
    /// A running mean of the levels in a clause, times 64.
    levels: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Restarts {
    pub count: u32,
    /// Since the last.
    pub conflicts: u32,
}

/// Where the search stands within a turn.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub phase: Phase,
    /// How many entries of the trail the clauses have seen.
    pub seen: u32,
    /// How many propagators have become entailed below the root.
    pub entailed: u32,
    /// Whether the phases are to be set to those of the best solution.
    pub has_news: bool,
}

/// The scalars.
#[derive(Clone, Copy, Debug)]
pub struct Learning {
    pub place: Place,
    pub scope: Scope,
    pub(super) head: Head,
    tally: Tally,
    books: [Book; 2],
}

impl Learning {
    pub const ZERO: Self = Learning {
        place: Place { phase: Phase::Begin, seen: 0, entailed: 0, has_news: false },
        scope: Scope::Whole,
        head: Head::ZERO,
        tally: Tally::ZERO,
        books: [Book {
            usage: Usage::ZERO,
            scale: Scale::ZERO,
            restarts: Restarts { count: 0, conflicts: 0 },
            levels: 0,
        }; 2],
    };

    /// From how many levels the last clauses on the whole problem came, on average. With few, a proof may be near.
    pub fn mean_levels(&self) -> u32 {
        self.books[0].levels / 64
    }

    /// Deals out the memory of the present scope. A neighbourhood gets a quarter of that for clauses.
    #[inline]
    pub(super) fn open<'a>(&'a mut self, pages: Pages<'a>, sizes: &NotebookSizes) -> Option<(Trail<'a>, Desk<'a>)> {
        fn share<T>(all: &mut [T], scope: Scope, parts: Option<usize>) -> Option<&mut [T]> {
            let (neighbourhood, whole) =
                all.split_at_mut_checked(parts.and_then(|parts| all.len().checked_div(parts)).unwrap_or(0))?;
            Some(if scope == Scope::Whole { whole } else { neighbourhood })
        }
        let (Pages { entries, marks, literals, ledgers, mut counters }, scope) = (pages, self.scope);
        let [halves, quarters] = [2, 4].map(|parts| (sizes.scopes > 1).then_some(parts));
        let Book { usage, scale, restarts, levels } = self.books.get_mut(scope as usize)?;
        let trail = Trail {
            head: self.head,
            entries,
            effort: 0.into(),
            latest: carve(&mut counters, 2 * sizes.variables as usize)?,
        };
        let queue = share(carve(&mut counters, ledgers.len())?, scope, halves)?;
        let desk = Desk {
            place: &mut self.place,
            restarts,
            levels,
            entailed: carve(&mut counters, 2 * sizes.propagators as usize)?.as_chunks_mut().0,
            clauses: Clauses { usage, arena: share(literals, scope, quarters)? },
            activity: Activity { scale, ledgers: share(ledgers, scope, halves)?, queue },
            cut: Cut { tally: &mut self.tally, marks, list: counters },
        };
        Some((trail, desk))
    }
}

/// The memory of one scope, but for the trail.
pub struct Desk<'a> {
    pub place: &'a mut Place,
    pub restarts: &'a mut Restarts,
    pub levels: &'a mut u32,
    /// The propagators that are entailed, each with the level at which it became so.
    pub entailed: &'a mut [[u32; 2]],
    pub clauses: Clauses<'a>,
    pub activity: Activity<'a>,
    pub cut: Cut<'a>,
}

/// What the model lends to the search.
pub struct Aids<'a, S: Shape> {
    pub explainers: &'a [Explainer<S>],
    pub audit: Option<Audit<'a>>,
}

/// A search at work. Its steps return `None` if an invariant is broken.
pub struct Learner<'a, S: Shape> {
    pub store: Store<'a, S>,
    pub desk: Desk<'a>,
    pub aids: &'a Aids<'a, S>,
    pub stats: &'a mut Stats,
    pub effort: u64,
    /// Whether a variable's phase is the value that it had last.
    pub saves_phases: bool,
}

impl<'a, S: Shape> Learner<'a, S> {
    #[inline(always)]
    pub fn trail(&self) -> Option<&Trail<'a>> {
        self.store.trail.as_deref()
    }

    #[inline(always)]
    pub fn head(&mut self) -> Option<&mut Head> {
        self.store.trail.as_mut().map(|trail| &mut trail.head)
    }

    /// Says why the next changes are made.
    #[inline(always)]
    pub fn act_for(&mut self, reason: Reason) -> Option<()> {
        self.head().map(|head| head.reason = reason)
    }

    /// Takes back the last entry of the trail.
    #[inline]
    pub fn undo(&mut self) -> Option<Entry> {
        let entry = self.store.trail.as_mut()?.pop()?;
        let var = entry.lost.var();
        if self.saves_phases
            && let Some(value) = self.store.value(Id::new(var))
        {
            self.desk.activity.ledgers.get_mut(var)?.phase = value.to_i64();
        }
        self.effort += 12;
        self.desk.activity.enqueue(var)?;
        self.store.domains.give_back(entry).map(|()| entry)
    }

    /// Returns to the fixpoint that a level ended in.
    #[inline]
    pub fn backjump(&mut self, level: u32) -> Option<()> {
        if self.head()?.level <= level {
            return Some(());
        }
        while self.trail()?.last().is_some_and(|entry| entry.level > level) {
            self.undo()?;
        }
        let length = self.head()?.length;
        *self.head()? = Head { length, level, ..Head::ZERO };
        let Desk { place, entailed, .. } = &mut self.desk;
        place.seen = length;
        while let Some(&[index, _]) = entailed.get(place.entailed.wrapping_sub(1) as usize).filter(|own| own[1] > level)
        {
            bits::set(self.store.flags, index as usize, false);
            place.entailed -= 1;
        }
        // Propagators that keep state start from nothing, as they do at the root.
        let groups = self.store.tables().sizes.groups.index();
        fill(self.store.flags.get_mut(groups..)?, 0);
        self.store.agenda.clear();
        self.effort += self.store.flags.len() as u64 / 8;
        Some(())
    }
}
