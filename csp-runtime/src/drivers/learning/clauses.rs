//! The store of learned clauses: two watches on each, and eviction when it is full.

use crate::base::{Id, Word};
use crate::model::{Clause, Ledger};
use crate::state::{Domains, Failure, Literal, Reason, Shape, Store, Test};

/// So many clauses are kept at first, and each eviction allows so many more. Fewer are quicker to watch.
const FIRST_LIMIT: u32 = 1000;
const GROWTH: u32 = 200;
/// The worst rank that a clause can have.
const LAST_RANK: usize = 31;

/// How much of a store is taken.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    clauses: u32,
    literals: u32,
    evictions: u32,
}

impl Usage {
    pub const ZERO: Self = Usage { clauses: 0, literals: 0, evictions: 0 };
}

pub struct Clauses<'a> {
    pub usage: &'a mut Usage,
    pub clauses: &'a mut [Clause],
    /// The literals that are not watched, clause after clause.
    pub arena: &'a mut [Literal],
}

/// The list of watches that holds a literal, and so the list to look at when the trail says that it is lost. A variable has
/// one list for each bound, or if it is a Boolean for each value. One with holes can lose a literal in any way.
#[inline(always)]
fn list<S: Shape>(domains: &Domains<'_, S>, literal: Literal) -> (usize, usize) {
    let is_second = match literal.test() {
        Test::In => {
            literal.operand() == 1
                && domains.tables().initial_words.get(literal.var()).is_some_and(|word| word.low() == 0b11)
        }
        test => test == Test::AtLeast && !domains.keeps_holes(Id::new(literal.var())),
    };
    (literal.var(), is_second.into())
}

#[inline(always)]
fn head(ledgers: &mut [Ledger], (var, side): (usize, usize)) -> Option<&mut u32> {
    ledgers.get_mut(var)?.watches.get_mut(side)
}

impl Clauses<'_> {
    fn limit(&self) -> u32 {
        self.usage.evictions.saturating_mul(GROWTH).saturating_add(FIRST_LIMIT).min(self.clauses.len() as u32)
    }

    /// Whether the next clause might not fit.
    pub fn is_full(&self) -> bool {
        self.usage.clauses >= self.limit() || self.usage.literals as usize > self.arena.len() - self.arena.len() / 4
    }

    pub fn has_slot(&self) -> bool {
        (self.usage.clauses as usize) < self.clauses.len()
    }

    /// Where the next clause is put together.
    pub fn spare(&mut self) -> &mut [Literal] {
        self.arena.get_mut(self.usage.literals as usize..).unwrap_or(&mut [])
    }

    pub fn literals(&self, id: u32) -> Option<impl Iterator<Item = Literal>> {
        let &Clause { watched, rest: [start, end], .. } = self.clauses.get(id as usize)?;
        Some(watched.into_iter().chain(self.arena.get(start as usize..end as usize)?.iter().copied()))
    }

    pub fn note_use(&mut self, id: u32) {
        self.clauses.get_mut(id as usize).into_iter().for_each(|clause| clause.idle = 0);
    }

    /// Adds a clause whose other literals are the first of the spare ones, and returns its number.
    pub fn add<S: Shape>(
        &mut self,
        domains: &Domains<'_, S>,
        ledgers: &mut [Ledger],
        watched: [Literal; 2],
        others: u32,
        levels: u8,
    ) -> Option<u32> {
        let Usage { clauses: id, literals: start, .. } = *self.usage;
        let mut next = [0; 2];
        for ((next, literal), side) in next.iter_mut().zip(watched).zip(0..) {
            *next = core::mem::replace(head(ledgers, list(domains, literal))?, 2 * id + side + 1);
        }
        *self.clauses.get_mut(id as usize)? = Clause { watched, next, rest: [start, start + others], levels, idle: 0 };
        (self.usage.clauses, self.usage.literals) = (id + 1, start + others);
        Some(id)
    }

    /// Unit propagation, for the clauses that watch something like a literal that was lost. An error has the clause that failed.
    #[inline]
    pub fn wake<S: Shape>(
        &mut self,
        store: &mut Store<'_, S>,
        ledgers: &mut [Ledger],
        lost: Literal,
        effort: &mut u64,
    ) -> Option<Result<(), Reason>> {
        let own = list(store, lost);
        let (mut previous, mut next) = (None::<u32>, *head(ledgers, own)?);
        while let Some(watch) = next.checked_sub(1) {
            let (clause, side) = (self.clauses.get_mut(watch as usize / 2)?, watch as usize % 2);
            let (literal, other, [start, end]) = (clause.watched[side], clause.watched[1 - side], clause.rest);
            next = clause.next[side];
            *effort += 4;
            if store.refutes(literal) && !store.entails(other) {
                *effort += 12 + u64::from(end - start);
                let rest = self.arena.get_mut(start as usize..end as usize)?;
                if let Some(open) = rest.iter_mut().find(|literal| !store.refutes(**literal)) {
                    let moved = list(store, *open);
                    clause.watched[side] = core::mem::replace(open, literal);
                    if moved != own {
                        clause.next[side] = core::mem::replace(head(ledgers, moved)?, watch + 1);
                        *match previous {
                            Some(previous) => {
                                &mut self.clauses.get_mut(previous as usize / 2)?.next[previous as usize % 2]
                            }
                            None => head(ledgers, own)?,
                        } = next;
                        continue;
                    }
                } else {
                    let reason = Reason::Clause(watch / 2);
                    store.trail.as_mut()?.head.reason = reason;
                    if store.refutes(other) || store.enforce(other) == Err(Failure) {
                        return Some(Err(reason));
                    }
                }
            }
            previous = Some(watch);
        }
        Some(Ok(()))
    }

    /// Keeps the better half. This is done at the root, where no clause is the reason for anything.
    #[inline]
    pub fn evict<S: Shape>(&mut self, root: &Domains<'_, S>, ledgers: &mut [Ledger]) -> Option<()> {
        let rank = |clause: &Clause| {
            match usize::from(clause.levels) {
                glue @ ..=2 => glue + usize::from(clause.idle) / 2,
                levels => levels.min(16) + 6 * usize::from(clause.idle),
            }
            .min(LAST_RANK)
        };
        let (count, mut totals) = (self.usage.clauses as usize, [[0_u32; 2]; LAST_RANK + 1]);
        for clause in self.clauses.get(..count)? {
            let [clauses, literals] = totals.get_mut(rank(clause))?;
            (*clauses, *literals) = (*clauses + 1, *literals + clause.rest[1] - clause.rest[0]);
        }
        // Each rank's total becomes how much of it has to go.
        let mut room = [self.limit() / 2, self.arena.len() as u32 / 2];
        for (index, total) in totals.as_flattened_mut().iter_mut().enumerate() {
            let kept = room[index % 2].min(*total);
            (room[index % 2], *total) = (room[index % 2] - kept, *total - kept);
        }

        *self.usage = Usage { evictions: self.usage.evictions.saturating_add(1), ..Usage::ZERO };
        ledgers.iter_mut().for_each(|ledger| ledger.watches = [0; 2]);
        for id in 0..count {
            let clause @ Clause { rest: [start, end], .. } = *self.clauses.get(id)?;
            let excess = totals.get_mut(rank(&clause))?;
            if *excess != [0; 2] {
                *excess = [excess[0].saturating_sub(1), excess[1].saturating_sub(end - start)];
            } else if !self.literals(id as u32)?.any(|literal| root.entails(literal)) {
                let mut others = 0;
                for index in start..end {
                    let literal = *self.arena.get(index as usize)?;
                    *self.spare().get_mut(others as usize)? = literal;
                    others += u32::from(!root.refutes(literal));
                }
                let id = self.add(root, ledgers, clause.watched, others, clause.levels)?;
                self.clauses.get_mut(id as usize)?.idle = clause.idle.saturating_add(1);
            }
        }
        Some(())
    }
}
