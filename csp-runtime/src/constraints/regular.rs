//! `regular`: an automaton accepts a list.

use super::support::allowance::{Allowance, resumed, suspend};
use super::support::constraint::{Propagate, constraint};
use super::support::field::{Boolean, OnAny, Vars, View, field};
use super::support::meaning::{Arguments, Meaning, Parameter};
use super::support::needs::{Facts, Needs, Suspends};
use crate::base::{Code, Int, SAVES_FLASH, Word};
use crate::state::{Failure, Outcome, Past, Shape, Status, Store};

/// The items, the accepting states, and `from, value, to` for each transition. It is deterministic, and starts in state 0.
pub struct Definition;

impl Meaning for Definition {
    const NAME: &str = "regular";
    const PARAMETERS: &[Parameter] = &[Parameter::Counted, Parameter::Counted, Parameter::Rest];
    const READS_ONCE: bool = true;
    const MINIZINC: &str = r#"
% The automaton is deterministic and starts in state 0. `moves` has three numbers for each: from, value, to.
% MiniZinc's `regular` reads only the values from 1 up, so each step is a table.
include "table.mzn";
predicate post_regular(array[int] of var int: word, array[int] of int: accepting, array[int] of int: moves) =
  if length(moves) = 0 then false else
    let { int: count = length(moves) div 3; array[0..length(word)] of var 0..count: state; } in
    state[0] = 0 /\ state[length(word)] in array2set(accepting)
    /\ forall(i in index_set(word))(table([state[i - 1], word[i], state[i]], array2d(1..count, 1..3, moves)))
  endif;
predicate is_regular(array[int] of var int: word, array[int] of int: accepting, array[int] of int: moves) =
  state_after(length(word), word, moves) in array2set(accepting);
% -1 once no move fits.
function var int: state_after(int: steps, array[int] of var int: word, array[int] of int: moves) =
  if steps = 0 then 0 else
    let { var int: state = state_after(steps - 1, word, moves); } in
    max([-1] ++ [
      (moves[3 * k] + 1) * bool2int(state = moves[3 * k - 2] /\ word[steps] = moves[3 * k - 1]) - 1
      | k in 1..length(moves) div 3])
  endif;
"#;

    fn holds(arguments: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<bool> {
        misfits(arguments, value, 1).map(|count| count == 0)
    }

    fn violation(arguments: Arguments<'_, Code>, value: &impl Fn(Code) -> Option<i64>) -> Option<u32> {
        misfits(arguments, value, u32::MAX)
    }
}

/// Counts up to `most` items for which there is no transition, and a last state that does not accept. After such an item it
/// goes on by the first transition on that value from any state.
fn misfits(
    [items, accepting, transitions, _]: Arguments<'_, Code>,
    value: &impl Fn(Code) -> Option<i64>,
    most: u32,
) -> Option<u32> {
    let (mut state, mut count) = (Some(0), 0);
    for &item in items {
        let letter = Some(value(item)?);
        let mut transitions = transitions.as_chunks::<3>().0.iter().filter(|&&[_, on, _]| value(on) == letter);
        let fitting = transitions.clone().find(|&&[from, ..]| value(from) == state);
        count += u32::from(fitting.is_none());
        if count == most {
            return Some(count);
        }
        state = fitting.or_else(|| transitions.next()).map_or(state, |&[.., to]| value(to));
    }
    Some(count + u32::from(!accepting.iter().any(|&accepted| value(accepted) == state)))
}

/// The transitions on one value that go equally far, which are one rotation of a set of states.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    /// The value, as a bit of a word.
    pub bit: u32,
    pub distance: u32,
    /// Where they start.
    pub states: u64,
}

impl Move {
    fn write(self) -> [i128; 4] {
        let [low, high] = halves(self.states);
        [self.bit.into(), self.distance.into(), low, high]
    }

    #[inline(always)]
    fn read<I: Int>(&[bit, distance, low, high]: &[I; 4]) -> Self {
        Move { bit: bit.to_u32(), distance: distance.to_u32(), states: join(low, high) }
    }
}

/// The halves are signed, so that they fit the narrowest integer.
fn halves(set: u64) -> [i128; 2] {
    [(set as i32).into(), ((set >> 32) as i32).into()]
}

#[inline(always)]
fn join<I: Int>(low: I, high: I) -> u64 {
    u64::from(low.to_u32()) | u64::from(high.to_u32()) << 32
}

field! {
    /// A set of up to 64 states.
    States {
        draft: u64,
        view: u64,
        write: |&set, to| halves(set).into_iter().for_each(|half| to.number(half)),
        read: |from| Some(join(from.number()?, from.number()?)),
    }
}

field! {
    /// A list of [`Move`]s.
    Moves {
        draft: L::Of<Move>,
        view: &'a [[S::Int; 4]],
        write: |moves, to| moves.iter().flat_map(|each| each.write()).for_each(|number| to.number(number)),
        read: |from| Some(from.rest().as_chunks().0),
    }
}

constraint! {
    /// For up to 64 states, over one-word domains on one base. Arc consistent by one pass forwards and one back.
    Regular {
        vars: Vars<OnAny>,
        /// Whether no variable comes twice.
        are_distinct: Boolean,
        accepting: States,
        moves: Moves,
    }
}

impl<S: Shape> Regular<View<'_, S>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sweep(&self, store: &mut Store<'_, S>, moves: impl ExactSizeIterator<Item = Move> + Clone) -> Outcome {
        let &Regular { vars, are_distinct, accepting, .. } = self;
        store.with_scratch(|store, scratch| {
            let Some((layers, place)) = scratch.split_at_mut_checked(2 * vars.len()) else { return store.malformed() };
            let (layers, mut allowance) = (layers.as_chunks_mut().0, Allowance::full(store));
            // The steps taken in both passes together, and the set of states after them.
            let [taken, set_low, set_high, is_solved] = resumed(store, place).unwrap_or([0, 1, 0, 1]);
            let (taken, mut is_solved) = (taken as usize, is_solved != 0);
            let mut reached = u64::from(set_low) | u64::from(set_high) << 32;
            for (step, (&var, layer)) in vars.iter().zip(&mut *layers).enumerate().skip(taken) {
                if !allowance.affords::<S>(moves.len()) {
                    return suspend(store, place, [step as u32, reached as u32, (reached >> 32) as u32, 1]);
                }
                *layer = [Int::from_u32(reached as u32), Int::from_u32((reached >> 32) as u32)];
                let word = store.word(var);
                reached = moves.clone().fold(0, |set, Move { bit, distance, states }| {
                    set | (reached & states).rotate_left(distance) & u64::all_if(word.has(bit))
                });
            }
            let mut alive = if taken > vars.len() { reached } else { reached & accepting };
            if alive == 0 {
                return Err(Failure);
            }
            let backwards = vars.iter().zip(&*layers).rev().enumerate();
            for (step, (&var, &[low, high])) in backwards.skip(taken.saturating_sub(vars.len())) {
                if !allowance.affords::<S>(moves.len()) {
                    let taken = (vars.len() + step) as u32;
                    return suspend(store, place, [taken, alive as u32, (alive >> 32) as u32, is_solved.into()]);
                }
                let (word, reached, after, mut supported) =
                    (store.word(var), join(low, high), core::mem::take(&mut alive), S::Word::EMPTY);
                for Move { bit, distance, states } in moves.clone() {
                    let sources = after.rotate_right(distance) & states & reached & u64::all_if(word.has(bit));
                    alive |= sources;
                    supported |= S::Word::ONE.up(bit) & Word::all_if(sources != 0);
                }
                store.retain(var, supported)?;
                is_solved &= supported.is_single();
            }
            if are_distinct { Status::Fixpoint.or_entailed(is_solved) } else { Ok(Status::Unsettled) }
        })
    }
}

impl<S: Shape> Propagate<S> for Regular<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        /// So many moves fit the registers. Runs of Booleans take three.
        const FEW: usize = 3;
        let moves = self.moves.iter().map(Move::read);
        if SAVES_FLASH || moves.len() > FEW {
            return self.sweep(store, moves);
        }
        let mut few = [Move { bit: 0, distance: 0, states: 0 }; FEW];
        few.iter_mut().zip(moves).for_each(|(slot, own)| *slot = own);
        self.sweep(store, few.iter().copied())
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        /// The sets of so many steps are kept at a time, and those of the next are worked out again from the end.
        const BLOCK: usize = 32;
        let (Regular { vars, accepting, .. }, moves) = (&self, self.moves.iter().map(Move::read));
        // The states that the cited values leave reachable. None of them may lead on to the end.
        let (mut reached, mut viable) = (1, [0; BLOCK]);
        for first in (0..vars.len()).step_by(BLOCK).take(BLOCK) {
            let mut alive = *accepting;
            for (step, &var) in vars.iter().enumerate().skip(first).rev() {
                viable.get_mut(step - first).into_iter().for_each(|after| *after = alive);
                let word = past.word(var);
                alive = moves
                    .clone()
                    .filter(|own| word.has(own.bit))
                    .fold(0, |set, own| set | alive.rotate_right(own.distance) & own.states);
            }
            if alive & reached != 0 {
                return false;
            }
            for (&var, after) in vars.iter().skip(first).zip(viable) {
                let targets = |own: Move| (reached & own.states).rotate_left(own.distance);
                let gone = moves
                    .clone()
                    .filter(|&own| targets(own) & after != 0)
                    .fold(S::Word::EMPTY, |set, own| set | S::Word::ONE.up(own.bit));
                past.cite_none_of(var, gone);
                // What the assumption rules out is gone for free.
                let gone = if past.is_assumed(var) { !past.word(var) } else { gone };
                reached = moves.clone().filter(|own| !gone.has(own.bit)).fold(0, |set, own| set | targets(own));
            }
        }
        past.spend(vars.len() * self.moves.len() * (3 + vars.len() / BLOCK));
        vars.len() <= BLOCK * BLOCK
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        let (n, suspends) = (self.vars.len(), Suspends::WhenLong);
        let steps = 2 * n as u64 * self.moves.len() as u64;
        // Its numbers are only compared, or taken as bits.
        Needs { scratch: 2 * n, steps, suspends, ..facts.needs(facts.largest_value()) }
    }
}
