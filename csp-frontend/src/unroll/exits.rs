//! `continue`, `break` and `return` among statements. What follows one holds only where it is not reached.

use csp_compiler::internal::{Collect, Expr as Symbolic};
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Exit, Source};

use super::Unroller;
use super::statement::Guard;

/// By [`Exit`], the condition under which some statements are left that way, given that they are entered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Exits(Option<[Symbolic; 3]>);

impl Exits {
    pub const NONE: Self = Exits(None);

    fn new(conditions: [Symbolic; 3]) -> Self {
        Exits((conditions != [Symbolic::FALSE; 3]).then_some(conditions))
    }

    pub fn by(exit: Exit) -> Self {
        Self::NONE.with(exit, Symbolic::TRUE)
    }

    pub fn without(self, exit: Exit) -> Self {
        if self.0.is_none() { self } else { self.with(exit, Symbolic::FALSE) }
    }

    fn with(self, exit: Exit, condition: Symbolic) -> Self {
        let mut conditions = self.conditions();
        conditions[exit as usize] = condition;
        Self::new(conditions)
    }

    fn conditions(self) -> [Symbolic; 3] {
        self.0.unwrap_or([Symbolic::FALSE; 3])
    }

    /// Whether nothing that follows is reached.
    pub fn is_certain(self) -> bool {
        matches!(self.0, Some(conditions) if conditions.contains(&Symbolic::TRUE))
    }
}

impl Unroller<'_> {
    /// Does `work` for where none of `exits` has been taken, and adds its own to them.
    pub(super) fn unless_left(
        &mut self,
        exits: Exits,
        guard: Guard,
        source: &Source,
        work: impl FnOnce(&mut Self, Guard) -> Result<Exits>,
    ) -> Result<Exits> {
        let Some(earlier) = exits.0 else { return work(self, guard) };
        let goes_on = self.build(source, |problem| problem.any(&earlier).and_then(|is_left| problem.not(is_left)))?;
        let guard = self.narrowed(guard, goes_on, source)?;
        let mut all = self.under(goes_on, source, |this| work(this, guard))?.conditions();
        for (kind, own) in all.iter_mut().enumerate() {
            // Only an exit of another kind has to be ruled out, which keeps a long run of one kind flat.
            let others = exits.conditions().into_iter().enumerate().filter(|&(other, _)| other != kind);
            *own = self.build(source, |problem| {
                let is_left = problem.any(&others.map(|(_, condition)| condition).collect_vec())?;
                let is_new = problem.not(is_left).and_then(|goes_on| problem.all(&[goes_on, *own]))?;
                problem.any(&[earlier[kind], is_new])
            })?;
        }
        Ok(Exits::new(all))
    }

    /// The exits of statements that are entered only where `condition` holds.
    pub(super) fn exits_if(&mut self, condition: Symbolic, exits: Exits, source: &Source) -> Result<Exits> {
        if exits.0.is_none() { Ok(exits) } else { self.exits_of_arms(&[(condition, exits)], source) }
    }

    /// Those of the first arm whose condition holds.
    pub(super) fn exits_of_arms(&mut self, arms: &[(Symbolic, Exits)], source: &Source) -> Result<Exits> {
        if arms.iter().all(|(_, exits)| exits.0.is_none()) {
            return Ok(Exits::NONE);
        }
        let mut all = Exits::NONE.conditions();
        for &(holds, exits) in arms.iter().rev() {
            for (later, own) in all.iter_mut().zip(exits.conditions()).filter(|(later, own)| *later != own) {
                *later = self.build(source, |problem| {
                    let fails = problem.not(holds)?;
                    let ways = [problem.all(&[holds, own])?, problem.all(&[fails, *later])?];
                    problem.any(&ways)
                })?;
            }
        }
        Ok(Exits::new(all))
    }
}
