//! The store of learned clauses: two watches on each, and eviction when it is full.
//!
//! Clauses lie end to end in an arena of literals. Each is a [`Header`] in the room of one literal, the two literals that are
//! watched, and the others. It is known by its offset.

use crate::base::{Id, Word};
use crate::model::Ledger;
use crate::state::{Domains, Failure, Literal, Reason, Shape, Store, Test};

/// So many clauses are kept at first, and each eviction allows so many more. Fewer are quicker to watch.
const FIRST_LIMIT: u32 = 1000;
const GROWTH: u32 = 200;
/// The worst rank that a clause can have.
const LAST_RANK: usize = 31;
/// The header and the watched literals.
const FRONT: usize = 3;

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

#[derive(Clone, Copy, Debug)]
struct Header {
    /// For each watched literal: the next watch in its list, as twice the clause plus the side, counted from 1.
    next: [u32; 2],
    /// How many literals are not watched.
    others: u16,
    /// From how many levels the literals came: the literal block distance.
    levels: u8,
    /// How many evictions have passed since the clause took part in a conflict.
    idle: u8,
}

impl Header {
    #[inline(always)]
    fn read(slot: Literal) -> Self {
        let [rest, first, second] = slot.to_words();
        Header { next: [first, second], others: rest as u16, levels: (rest >> 16) as u8, idle: (rest >> 24) as u8 }
    }

    #[inline(always)]
    fn write(self) -> Literal {
        let rest = u32::from(self.others) | u32::from(self.levels) << 16 | u32::from(self.idle) << 24;
        Literal::from_words([rest, self.next[0], self.next[1]])
    }

    #[inline(always)]
    fn linked(mut self, side: usize, next: u32) -> Literal {
        self.next[side % 2] = next;
        self.write()
    }

    fn size(self) -> u32 {
        FRONT as u32 + u32::from(self.others)
    }

    /// The higher, the sooner the clause is evicted.
    fn rank(self) -> usize {
        let (levels, idle) = (usize::from(self.levels), usize::from(self.idle));
        if levels <= 2 { levels + idle / 2 } else { levels.min(16) + 6 * idle }.min(LAST_RANK)
    }
}

pub struct Clauses<'a> {
    pub usage: &'a mut Usage,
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
        self.usage.evictions.saturating_mul(GROWTH).saturating_add(FIRST_LIMIT)
    }

    /// Whether the next clause might not fit.
    pub fn is_full(&self) -> bool {
        self.usage.clauses >= self.limit() || self.usage.literals as usize + self.arena.len() / 8 > self.arena.len()
    }

    /// Where the unwatched literals of the next clause go, if there is room for the rest of it.
    pub fn spare(&mut self) -> Option<&mut [Literal]> {
        let spare = self.arena.get_mut(self.usage.literals as usize + FRONT..)?;
        let most = (spare.len() as u32).min(u16::MAX.into());
        spare.get_mut(..most as usize)
    }

    #[inline(always)]
    fn header(&self, id: u32) -> Option<Header> {
        self.arena.get(id as usize).map(|&slot| Header::read(slot))
    }

    pub fn literals(&self, id: u32) -> Option<&[Literal]> {
        self.arena.get(id as usize + 1..(id + self.header(id)?.size()) as usize)
    }

    pub fn note_use(&mut self, id: u32) {
        self.arena
            .get_mut(id as usize)
            .into_iter()
            .for_each(|slot| *slot = Header { idle: 0, ..Header::read(*slot) }.write());
    }

    /// Adds a clause whose other literals are the first of the spare ones, and returns its offset.
    pub fn add<S: Shape>(
        &mut self,
        domains: &Domains<'_, S>,
        ledgers: &mut [Ledger],
        watched: [Literal; 2],
        others: u16,
        [levels, idle]: [u8; 2],
    ) -> Option<u32> {
        let (id, mut header) = (self.usage.literals, Header { next: [0; 2], others, levels, idle });
        for ((next, literal), side) in header.next.iter_mut().zip(watched).zip(0..) {
            *next = core::mem::replace(head(ledgers, list(domains, literal))?, 2 * id + side + 1);
        }
        *self.arena.get_mut(id as usize..)?.first_chunk_mut()? = [header.write(), watched[0], watched[1]];
        (self.usage.clauses, self.usage.literals) = (self.usage.clauses + 1, id + header.size());
        Some(id)
    }

    /// Unit propagation, for the clauses that watch something like a literal that was lost. An error has the one that failed.
    #[inline]
    pub fn wake<S: Shape>(
        &mut self,
        store: &mut Store<'_, S>,
        ledgers: &mut [Ledger],
        lost: Literal,
        effort: &mut u64,
    ) -> Option<Result<(), Reason>> {
        let own = list(store, lost);
        let (mut previous, mut next) = (None::<usize>, *head(ledgers, own)?);
        while let Some(watch) = next.checked_sub(1) {
            let ([slot, watched @ ..], rest) =
                self.arena.get_mut(watch as usize / 2..)?.split_first_chunk_mut::<FRONT>()?;
            let (header, side) = (Header::read(*slot), watch as usize % 2);
            let (literal, other) = (watched[side], watched[1 - side]);
            (next, *effort) = (header.next[side], *effort + 4);
            if store.refutes(literal) && !store.entails(other) {
                *effort += 12 + u64::from(header.others);
                if let Some(open) = rest.get_mut(..header.others.into())?.iter_mut().find(|open| !store.refutes(**open))
                {
                    let moved = list(store, *open);
                    watched[side] = core::mem::replace(open, literal);
                    if moved != own {
                        *slot = header.linked(side, core::mem::replace(head(ledgers, moved)?, watch + 1));
                        match previous {
                            Some(watch) => self
                                .arena
                                .get_mut(watch / 2)
                                .map(|slot| *slot = Header::read(*slot).linked(watch, next))?,
                            None => *head(ledgers, own)? = next,
                        }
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
            previous = Some(watch as usize);
        }
        Some(Ok(()))
    }

    /// For each rank: how many of its clauses, and how much of their room, must go so that half of the store is free.
    fn excess(&self) -> Option<[[u32; 2]; LAST_RANK + 1]> {
        let (mut id, mut totals) = (0, [[0_u32; 2]; LAST_RANK + 1]);
        while id < self.usage.literals {
            let header = self.header(id)?;
            let [clauses, literals] = totals.get_mut(header.rank())?;
            (id, *clauses, *literals) = (id + header.size(), *clauses + 1, *literals + header.size());
        }
        let mut room = [self.limit() / 2, self.arena.len() as u32 / 2];
        for (index, total) in totals.as_flattened_mut().iter_mut().enumerate() {
            let kept = room[index % 2].min(*total);
            (room[index % 2], *total) = (room[index % 2] - kept, *total - kept);
        }
        Some(totals)
    }

    /// Keeps the better half, and of equals the newer. This is done at the root, where no clause is the reason for anything.
    #[inline]
    pub fn evict<S: Shape>(&mut self, root: &Domains<'_, S>, ledgers: &mut [Ledger], effort: &mut u64) -> Option<()> {
        let (mut excess, mut id, end) = (self.excess()?, 0, self.usage.literals);
        *self.usage = Usage { evictions: self.usage.evictions.saturating_add(1), ..Usage::ZERO };
        *effort += 4 * u64::from(end) + ledgers.len() as u64;
        ledgers.iter_mut().for_each(|ledger| ledger.watches = [0; 2]);
        while id < end {
            let (header, literals) = (self.header(id)?, self.literals(id)?);
            let (excess, &watched) = (excess.get_mut(header.rank())?, literals.first_chunk()?);
            if *excess != [0; 2] {
                *excess = [excess[0].saturating_sub(1), excess[1].saturating_sub(header.size())];
            } else if !literals.iter().any(|&literal| root.entails(literal)) {
                let mut others = 0;
                for index in id + FRONT as u32..id + header.size() {
                    let literal = *self.arena.get(index as usize)?;
                    *self.spare()?.get_mut(usize::from(others))? = literal;
                    others += u16::from(!root.refutes(literal));
                }
                self.add(root, ledgers, watched, others, [header.levels, header.idle.saturating_add(1)])?;
            }
            id += header.size();
        }
        Some(())
    }
}
