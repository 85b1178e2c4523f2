//! Asking for the reason behind an entry of the trail, or behind a conflict. Nothing is explained before it is needed.

use super::clauses::Clauses;
use crate::base::{Id, Int, Word, slice};
use crate::state::{Explainer, Literal, Past, Propagator, Reason, Shape, Store, Test, Trail};

/// What is to be explained: why a reason ruled out a literal, or with none, why it failed.
#[derive(Clone, Copy, Debug)]
pub struct Question {
    pub reason: Reason,
    pub moment: u32,
    pub assumed: Option<Literal>,
}

impl Question {
    /// Why the part `needed` of an entry was lost. The entry may have been taken off the trail just now.
    #[inline(always)]
    pub fn of(trail: &Trail<'_>, moment: u32, needed: i64) -> Option<Self> {
        let entry = trail.entries.get(moment as usize)?;
        Some(Question { reason: entry.reason, moment, assumed: Some(entry.lost.with(needed)) })
    }
}

/// All that an explanation reads.
pub struct Witness<'w, 'a, S: Shape> {
    pub store: &'w Store<'a, S>,
    pub clauses: &'w Clauses<'w>,
    pub explainers: &'w [Explainer<S>],
}

impl<'a, S: Shape> Witness<'_, 'a, S> {
    #[inline(always)]
    pub fn with_past<R>(
        &self,
        moment: u32,
        assumed: Option<Literal>,
        cited: &mut dyn FnMut(Literal),
        work: impl FnOnce(&mut Past<'_, 'a, S>) -> R,
    ) -> Option<R> {
        let Witness { store, explainers, .. } = *self;
        let subject = assumed.map_or(store.wiped, |assumed| Id::new(assumed.var()));
        let (trail, scratch) = (store.trail.as_deref()?, &*store.scratch);
        Some(work(&mut Past { now: store, trail, moment, assumed, subject, scratch, explainers, cited }))
    }

    /// Hands over literals that were false, one of which would have to be true. Returns the kind of the propagator, if that
    /// had an explanation of its own.
    #[inline(never)]
    pub fn explain(&self, question: Question, cited: &mut dyn FnMut(Literal)) -> Option<Option<u8>> {
        self.with_past(question.moment, question.assumed, cited, |past| {
            past.spend(32);
            match question.reason {
                Reason::Decision => return None,
                Reason::Holes => cite_holes(past),
                Reason::NotEqual(var) => {
                    [Id::new(var as usize), past.subject].into_iter().for_each(|var| past.cite_domain(var))
                }
                Reason::Clause(id) => self.clauses.literals(id)?.iter().for_each(|&literal| past.cite_false(literal)),
                Reason::Propagator(index) => return ask_propagator(past, index),
            }
            Some(None)
        })?
    }

    /// About how much effort that takes.
    #[inline]
    pub fn effort(&self, reason: Reason) -> u32 {
        let length = match reason {
            Reason::Clause(id) => self.clauses.literals(id).map(|literals| literals.len() as u32),
            Reason::Propagator(index) => {
                let propagator = self.store.tables().propagators.get(index as usize);
                propagator.map(|&Propagator { scope: [start, end], .. }| (end.index() - start.index()) as u32)
            }
            _ => None,
        };
        40 + 8 * length.unwrap_or(0)
    }
}

/// The assumption leaves the subject nothing but holes.
#[inline]
fn cite_holes<S: Shape>(past: &mut Past<'_, '_, S>) {
    let [mut value, max] = past.bounds(past.subject);
    past.cite_bounds(past.subject, [value, max]);
    while S::HOLES && value <= max {
        past.cite_absent(past.subject, value);
        value += Int::ONE;
    }
}

#[inline]
fn ask_propagator<S: Shape>(past: &mut Past<'_, '_, S>, index: u32) -> Option<Option<u8>> {
    let (tables, whole) = (past.tables(), past.assumed);
    let &Propagator { kind, scope, numbers } = tables.propagators.get(index as usize)?;
    let (vars, numbers) = (slice(tables.scopes, scope)?, slice(tables.numbers, numbers)?);
    let explain = past.explainers.get(usize::from(kind))?;
    if explain(past, vars, numbers) {
        return Some(Some(kind));
    }
    // Values that went in one step may each have had a cause of their own.
    if let Some(whole) = whole.filter(|whole| whole.test() == Test::In && !whole.operand().cast_unsigned().is_single())
    {
        let is_explained = whole.operand().cast_unsigned().members().all(|bit| {
            past.assumed = Some(whole.with(1 << bit));
            explain(past, vars, numbers)
        });
        if is_explained {
            return Some(Some(kind));
        }
    }
    past.assumed = whole;
    vars.iter().for_each(|&var| past.cite_domain(var));
    Some(None)
}
