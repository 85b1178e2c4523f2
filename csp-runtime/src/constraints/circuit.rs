//! `circuit`. The compiler adds an `all_different`.

use super::support::constraint::{Propagate, constraint};
use super::support::field::{OnFixed, Vars, View};
use super::support::indices::keep_indices;
use super::support::meaning::{Arguments, Meaning, Parameter, all, pick};
use super::support::needs::{Facts, Needs};
use crate::base::{Code, Int};
use crate::state::{Failure, Outcome, Past, Shape, Status, Store};

/// Going from each index to its item is one cycle through all of them.
pub struct Definition;

impl Meaning for Definition {
    const NAME: &str = "circuit";
    const PARAMETERS: &[Parameter] = &[Parameter::List];
    const MINIZINC: &str = r#"
include "circuit.mzn";
predicate post_circuit(array[int] of var int: next) =
  if length(next) = 1 then next[1] = 0 else circuit(array1d(0..length(next) - 1, next)) endif;
predicate is_circuit(array[int] of var int: next) = returns_after(length(next) - 1, next[1], next);
predicate returns_after(int: steps, var int: node, array[int] of var int: next) =
  if steps = 0 then node = 0
  else 0 < node /\ node < length(next) /\ returns_after(steps - 1, item(node, next), next) endif;
"#;

    fn holds([next, ..]: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<bool> {
        let mut at = 0;
        all((0..next.len()).rev(), |left| {
            let Some(successor) = pick(next, at) else { return Some(false) };
            at = value(successor)?;
            Some((at == 0) == (left == 0))
        })
    }
}

/// The same of the first so many items, which givens decide.
pub struct OfFirst;

impl Meaning for OfFirst {
    const NAME: &str = "circuit_of_first";
    const PARAMETERS: &[Parameter] = &[Parameter::One, Parameter::List];
    const MINIZINC: &str = r#"
predicate post_circuit_of_first(var int: n, array[int] of var int: next) =
  if fix(n) = 0 then true else post_circuit(next[1..fix(n)]) endif;
predicate is_circuit_of_first(var int: n, array[int] of var int: next) =
  if fix(n) = 0 then true else is_circuit(next[1..fix(n)]) endif;
"#;

    fn holds([length, next, ..]: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<bool> {
        Definition::holds([next.get(..value(*length.first()?)? as usize)?, &[], &[], &[]], value)
    }
}

constraint! {
    /// Follows each path of fixed successors, and keeps it from closing before it has every node.
    Circuit { next: Vars<OnFixed> }
}

impl<S: Shape> Propagate<S> for Circuit<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Circuit { next } = self;
        keep_indices(store, next, next.len())?;
        store.with_scratch(|store, scratch| {
            let Some(successors) = scratch.as_chunks_mut().0.get_mut(..next.len()) else { return store.malformed() };
            // A copy, because the removals below may fix more. Each entry is a successor or -1, and a count of predecessors.
            for (entry, &var) in successors.iter_mut().zip(next) {
                *entry = [store.value(var).unwrap_or(-S::Int::ONE), Int::ZERO];
            }
            for node in next.iter().filter_map(|&var| store.value(var)) {
                match successors.get_mut(node.index()) {
                    Some([_, entered]) if *entered == Int::ZERO => *entered = Int::ONE,
                    _ => return Err(Failure),
                }
            }
            let successor =
                |&node: &S::Int| successors.get(node.index()).map(|entry| entry[0]).filter(|&node| node >= Int::ZERO);
            let path = |head| core::iter::successors(Some(head), successor);
            let mut on_paths = 0;
            for (_, head) in
                successors.iter().zip((0..).map(S::Int::from_u32)).filter(|(entry, _)| entry[1] == Int::ZERO)
            {
                let (length, tail) = path(head).fold((0, head), |(length, _), node| (length + 1, node));
                on_paths += length;
                if let (true, Some(&var)) = (length < next.len(), next.get(tail.index())) {
                    store.remove(var, head)?;
                }
            }
            // A node on no path is on a cycle.
            let is_tour = || path(Int::ZERO).take(next.len()).skip(1).all(|node| node != Int::ZERO);
            if on_paths == next.len() || on_paths == 0 && is_tour() { Ok(Status::Unsettled) } else { Err(Failure) }
        })
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let (Circuit { next }, subject) = (self, past.subject);
        let successor =
            |past: &Past<'_, '_, S>, var| next.get(usize::try_from(past.value(var)?.to_i64()).ok()?).copied();
        let Some(home) = next.iter().position(|&var| var == subject).map(|node| S::Int::from_u32(node as u32)) else {
            return false;
        };
        // The cycle through the subject, if it closes before it has every node.
        let path = core::iter::successors(Some(subject), |&var| successor(past, var));
        let Some(last) = path.take(next.len() - 1).position(|var| past.value(var) == Some(home)) else { return false };
        (0..=last).fold(subject, |var, _| {
            past.cite_domain(var);
            successor(past, var).unwrap_or(subject)
        });
        true
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        Needs { scratch: 2 * self.next.len(), ..facts.needs(facts.value_plus_number()) }
    }
}
