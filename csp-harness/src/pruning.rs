//! What must hold of propagation, after random prunings and fixings.

use csp_compiler::internal::Runner;
use csp_runtime::internal::Shape;
use csp_runtime::{Error, Propagation, Var};
use fastrand::Rng;

use crate::layout::Window;
use crate::subject::with_windows;
use crate::{Note, Solution, Subject};

/// Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    /// No solution is lost, and a full assignment that survives is a solution.
    Sound,
    /// Propagating the result afresh removes no more.
    Fixpoint,
    /// Each bound is in a solution that lies within the bounds of the others.
    Bounds,
    /// Each value is in a solution.
    Domain,
}

/// A `Propagation` of any shape.
pub trait State {
    fn values(&mut self, position: usize) -> Vec<i64>;
    fn fix(&mut self, position: usize, value: i64) -> bool;
    fn undo(&mut self) -> bool;
}

fn handle<M>(position: usize) -> Var<M, i64> {
    Var::new(position, |number| number, Some)
}

impl<S: Shape> State for Propagation<Runner<'_, S>> {
    fn values(&mut self, position: usize) -> Vec<i64> {
        let values: Vec<_> = self.values(handle(position)).take(1 << 16).collect();
        assert_eq!(self.size(handle(position)), values.len() as u64);
        assert_eq!(self.bounds(handle(position)), values.first().copied().zip(values.last().copied()));
        values
    }

    fn fix(&mut self, position: usize, value: i64) -> bool {
        self.fix(handle(position), value).map_err(|error| assert_eq!(error, Error::Unsatisfiable)).is_ok()
    }

    fn undo(&mut self) -> bool {
        self.undo()
    }
}

type Domains = Vec<Vec<i64>>;

/// Judges what propagation has left, given also the values that are in a solution.
pub type Rule<'a> = &'a dyn Fn(&[Vec<i64>], &[Vec<i64>]) -> bool;

/// One descent from the root.
struct Descent<'a> {
    subject: &'a Subject,
    givens: &'a [i64],
    solutions: &'a [Solution],
    strength: Strength,
    rule: Option<Rule<'a>>,
    windows: Vec<Option<Window>>,
    fillers: Vec<Option<i64>>,
    fixed: Vec<(usize, i64)>,
}

/// Prunes the domains at random, then fixes the variables one by one and takes that back.
pub fn assert_propagates(subject: &Subject, givens: &[i64], all: &[Solution], strength: Strength, random: &mut Rng) {
    assert_obeys(subject, givens, all, (strength, None), random);
}

/// The same, with a rule that must hold at each step.
pub(crate) fn assert_obeys(
    subject: &Subject,
    givens: &[i64],
    all: &[Solution],
    (strength, rule): (Strength, Option<Rule<'_>>),
    random: &mut Rng,
) {
    let mut prune = |Window { from, to, gap }| {
        let ends = [random.i64(from..=to), random.i64(from..=to)];
        let (from, to) = if random.bool() { (from, to) } else { (ends[0].min(ends[1]), ends[0].max(ends[1])) };
        let has_gap = subject.layout.has_gaps && from < to && random.bool();
        Window { from, to, gap: if has_gap { random.i64(from..=to) } else { gap } }
    };
    let fillers = subject.fillers(givens);
    let windows = subject.windows.iter().zip(&fillers);
    let windows =
        windows.map(|(&window, filler)| if filler.is_some() { window } else { window.map(&mut prune) }).collect();
    let mut descent = Descent { subject, givens, solutions: all, strength, rule, windows, fillers, fixed: Vec::new() };
    let givens = with_windows(givens, &descent.windows);
    let _note = (Note(format!("givens {givens:?}")), Note(subject));
    if !subject.with_state(&givens, &mut |state| descent.descend(state, random)) {
        assert_eq!(descent.survivors().next(), None, "the root fails");
    }
}

impl Descent<'_> {
    fn survivors(&self) -> impl Iterator<Item = &Solution> {
        self.solutions.iter().filter(|Solution { values, .. }| {
            self.fixed.iter().all(|&(position, value)| values[position] == value)
                && values.iter().zip(&self.windows).all(|(&value, window)| window.is_none_or(|w| w.contains(value)))
        })
    }

    fn domains(&self, state: &mut dyn State) -> Domains {
        let domain = |(position, filler): (usize, &Option<i64>)| {
            let values = state.values(position);
            assert_eq!(values.is_empty(), filler.is_some(), "variable {position} has the values {values:?}");
            filler.map_or(values, |filler| vec![filler])
        };
        self.fillers.iter().enumerate().map(domain).collect()
    }

    fn descend(&mut self, state: &mut dyn State, random: &mut Rng) {
        let domains = self.domains(state);
        self.assert_strength(&domains);
        let open = (0..domains.len()).filter(|&position| domains[position].len() > 1);
        let Some(position) = random.choice(open.collect::<Vec<_>>()) else {
            return assert_eq!(self.survivors().count(), 1, "{domains:?} survives, but is no solution");
        };
        let value = *random.choice(&domains[position]).unwrap();
        self.fixed.push((position, value));
        if state.fix(position, value) {
            self.descend(state, random);
            assert!(state.undo());
        } else {
            assert_eq!(self.survivors().next(), None, "fixing {:?} fails", self.fixed);
        }
        // A node that is recomputed propagates in another order, which ends the same only if each run is at a fixpoint.
        let (restored, undone) = (self.domains(state), self.fixed.pop());
        if restored != domains {
            assert_eq!(self.strength, Strength::Sound, "{domains:?} becomes {restored:?} on undoing {undone:?}");
            self.assert_strength(&restored);
        }
    }

    fn assert_strength(&self, domains: &Domains) {
        let fixed = &self.fixed;
        for Solution { values, .. } in self.survivors() {
            let is_kept = values.iter().zip(domains).all(|(value, domain)| domain.contains(value));
            assert!(is_kept, "{values:?} is lost from {domains:?}, after fixing {fixed:?}");
        }
        if self.strength >= Strength::Fixpoint {
            assert_eq!(self.afresh(domains).as_ref(), Some(domains), "no fixpoint after fixing {fixed:?}");
        }
        if let Some(rule) = self.rule {
            let mut supported = domains.clone();
            for (position, values) in supported.iter_mut().enumerate() {
                values.retain(|&value| self.survivors().any(|found| found.values[position] == value));
            }
            assert!(rule(domains, &supported), "{domains:?} breaks the rule, after fixing {fixed:?}");
        }
        let boxes: Vec<_> = domains.iter().map(|domain| vec![domain[0], domain[domain.len() - 1]]).collect();
        let is_boxed =
            |found: &&Solution| found.values.iter().zip(&boxes).all(|(v, ends)| (ends[0]..=ends[1]).contains(v));
        let (supports, claimed): (Vec<_>, _) = match self.strength {
            Strength::Domain => (self.survivors().collect(), domains.clone()),
            Strength::Bounds => (self.solutions.iter().filter(is_boxed).collect(), boxes.clone()),
            _ => return,
        };
        for (position, values) in claimed.iter().enumerate() {
            let idle = values.iter().find(|&&value| supports.iter().all(|support| support.values[position] != value));
            assert_eq!(idle, None, "variable {position} of {domains:?} lacks a support, after fixing {fixed:?}");
        }
    }

    /// The domains of a new state that starts from the bounds of these.
    fn afresh(&self, domains: &Domains) -> Option<Domains> {
        let windows = self.windows.iter().zip(domains);
        let windows =
            windows.map(|(window, domain)| window.map(|Window { gap, .. }| Window { gap, ..Window::around(domain) }));
        let mut result = None;
        self.subject.with_state(&with_windows(self.givens, &windows.collect::<Vec<_>>()), &mut |state| {
            let is_consistent = self.fixed.iter().rev().all(|&(position, value)| state.fix(position, value));
            result = is_consistent.then(|| self.domains(state));
        });
        result
    }
}
