//! Every way to search finds what brute force does, and each heuristic chooses what its definition says.

use std::cell::RefCell;
use std::cmp::Reverse;

use csp_compiler::internal::{Found, Runner, Widest};
use csp_runtime::strategy::*;
use csp_runtime::{Error, LocalSearch, MinConflicts, Solver};
use fastrand::Rng;

use super::random::{Trial, for_each_model};
use csp_harness::{Case, Note, Search as AnySearch, Solution, drain};

type Model<'a> = Runner<'a, Widest>;

/// Each type of strategy is one more copy of the engine to compile, so the orders that it treats alike share a type.
type Variables<'a> = Box<dyn FnMut(Variable<'_>) -> (u64, Reverse<usize>) + 'a>;
struct Values<'a>(Box<dyn Choice + 'a>);

trait Choice {
    fn pick(&mut self, variable: Variable<'_>) -> i64;
    fn rewind(&mut self);
}

impl<O: ValueOrder> Choice for O {
    fn pick(&mut self, variable: Variable<'_>) -> i64 {
        self.choose(variable)
    }

    fn rewind(&mut self) {
        self.reset();
    }
}

impl ValueOrder for Values<'_> {
    fn choose(&mut self, variable: Variable<'_>) -> i64 {
        self.0.pick(variable)
    }

    fn reset(&mut self) {
        self.0.rewind();
    }
}

const VARIABLE_ORDERS: usize = 5;
const VALUE_ORDERS: usize = 9;
const INFERENCES: usize = 6;
const COMBINATIONS: usize = VARIABLE_ORDERS * VALUE_ORDERS * INFERENCES;

/// One combination, and the settings that are drawn at random.
struct Plan<'a> {
    model: Model<'a>,
    variables: usize,
    values: usize,
    restarts: Luby,
    previous: Found,
    seed: u64,
}

impl<'a> Plan<'a> {
    fn with_inference(self, inference: usize) -> Box<dyn AnySearch + 'a> {
        match inference {
            0 => self.with_variables(Mac),
            1 => self.with_variables(ForwardChecking),
            2 => self.with_variables(Backtracking),
            3 => self.with_variables(WithoutAc3(Mac)),
            4 => self.with_variables(WithoutAc3(ForwardChecking)),
            _ => self.with_variables(WithoutAc3(Backtracking)),
        }
    }

    /// The default order goes unobserved, and the others are observed.
    fn with_variables(self, inference: impl Inference + 'a) -> Box<dyn AnySearch + 'a> {
        let strategy = Strategy::new().inference(inference).restarts(self.restarts);
        let order: Variables<'a> = match self.variables {
            0 => return self.with_values(strategy),
            1 => Box::new(|variable| (Declaration.key(variable) as u64, Reverse(0))),
            2 => Box::new(|variable| (Mrv.key(variable), Reverse(0))),
            3 => Box::new(|variable| MrvDegree.key(variable)),
            _ => Box::new(|variable| (0, Reverse(Priority(&[1, 4, 2, 3]).key(variable).0.map_or(0, |&rank| rank)))),
        };
        self.with_values(strategy.variables(order).observer(Depths(0)))
    }

    fn with_values<V: VariableOrder + 'a, I: Inference + 'a, W: Observer + 'a>(
        self,
        strategy: Strategy<V, Promising, I, Luby, W>,
    ) -> Box<dyn AnySearch + 'a> {
        let model = self.model;
        let order: Box<dyn Choice> = match self.values {
            0 => return Box::new((Solver::with(strategy), model)),
            1 => return Box::new((Solver::with(strategy.values(Smallest)), model)),
            2 => return Box::new((Solver::with(strategy.values(Largest)), model)),
            3 => return Box::new((Solver::with(strategy.values(Bisect)), model)),
            4 => Box::new(LeastConstraining),
            5 => Box::new(Random::new(self.seed)),
            6 => Box::new(Cheapest(|_: Variable<'_>, value: i64| value.rem_euclid(3))),
            7 => Box::new(Previous::<Model<'a>>::new(self.previous)),
            _ => Box::new(|variable: Variable<'_>| [i64::MAX, i64::MIN, 1][variable.size() as usize % 3]),
        };
        Box::new((Solver::with(strategy.values(Values(order))), model))
    }
}

/// Asserts that events are well formed. It holds the depth of the last decision.
struct Depths(usize);

impl Observer for Depths {
    fn observe(&mut self, event: Event<'_>) {
        match event {
            Event::Decision { variable, min, max, depth, .. } => {
                assert!(min <= max && depth <= self.0 + 1, "{event:?} at depth {}", self.0);
                assert!(variable.at_least(i64::MIN).is_some());
                self.0 = depth;
            }
            Event::Removal { variable, min, max, .. } => {
                assert!(min <= max && variable.at_least(min).is_none_or(|kept| kept > max), "{event:?}");
            }
            Event::Backtrack { depth, .. } => assert!((1..=self.0 + 1).contains(&depth), "{event:?} at {}", self.0),
            _ => {}
        }
    }
}

fn assert_combination(number: usize, Trial { case, subject, givens, solutions, random, .. }: &mut Trial) {
    let (variables, values) = (number % VARIABLE_ORDERS, number / VARIABLE_ORDERS % VALUE_ORDERS);
    let inference = number / VARIABLE_ORDERS / VALUE_ORDERS;
    let restarts = Luby::new([1, 2, u32::MAX][random.usize(..3)]).seed(random.u64(..));
    let cells = case.cells().filter(|cell| !cell.is_given);
    let previous = Found {
        values: cells.map(|cell| *random.choice(&cell.values).unwrap()).collect(),
        objective: 0,
        ranks: Vec::new(),
    };
    subject.with_model(givens, |model| {
        let plan = Plan { model, variables, values, restarts, previous, seed: random.u64(..) };
        let note = format!("variable order {variables}, value order {values}, inference {inference}, {restarts:?}");
        let _note = Note(note);
        subject.assert_search(&mut *plan.with_inference(inference), givens, solutions);
    });
}

#[test]
fn every_combination_of_orders_and_inference_matches_brute_force() {
    for_each_model(2 * COMBINATIONS as u64, |mut trial| {
        assert_combination(trial.number as usize % COMBINATIONS, &mut trial)
    });
}

#[test]
fn givens_that_fix_every_variable_leave_the_other_constraints_to_check() {
    let case = Case::new("x == g; y == h; x < y;", |[x, y, g, h]| x == g && y == h && x < y);
    let case = case.var("x y", 0..=2).given("g h", 0..=2);
    let subject = case.compile();
    for givens in case.instances() {
        for inference in 0..INFERENCES {
            subject.with_model(&givens, |model| {
                let (restarts, previous) =
                    (Luby::new(1), Found { values: Vec::new(), objective: 0, ranks: Vec::new() });
                let plan = Plan { model, variables: inference % 2, values: 0, restarts, previous, seed: 0 };
                subject.assert_search(&mut *plan.with_inference(inference), &givens, &case.solutions(&givens));
            });
        }
    }
}

#[test]
fn min_conflicts_returns_only_solutions_and_finds_most() {
    let tally = RefCell::new([0, 0]);
    for_each_model(250, |Trial { subject, givens, solutions, mut random, .. }| {
        let settings = MinConflicts::new().seed(random.u64(..)).max_steps(60).noise(random.u8(..20));
        let settings = if random.bool() { settings.random_start() } else { settings };
        let outcome = subject.with_model(&givens, |model| {
            let mut search = LocalSearch::new();
            search.load(model, settings).unwrap();
            std::iter::repeat_with(|| search.step(7).transpose()).take(1000).flatten().next().unwrap()
        });
        match &outcome {
            Ok(found) => assert!(solutions.contains(found), "{found:?} is no solution of {subject}"),
            Err(error) => assert_eq!(*error, Error::GaveUp),
        }
        tally.borrow_mut()[usize::from(outcome.is_ok())] += usize::from(!solutions.is_empty());
    });
    let [missed, found] = tally.into_inner();
    assert!(missed <= found / 2, "{found} found, {missed} missed");
}

/// A graph to colour, with a list of colours for each vertex.
struct Map {
    colours: Vec<Vec<i64>>,
    edges: Vec<(usize, usize)>,
}

impl Map {
    const VERTICES: usize = 6;

    fn random(random: &mut Rng) -> Self {
        let mut colours = |_| {
            let mut all: Vec<_> = (0..5).collect();
            random.shuffle(&mut all);
            all.truncate(random.usize(2..=4));
            all.sort_unstable();
            all
        };
        let colours = (0..Self::VERTICES).map(&mut colours).collect();
        let pairs = (0..Self::VERTICES).flat_map(|a| (0..a).map(move |b| (a, b)));
        Map { colours, edges: pairs.filter(|_| random.bool()).collect() }
    }

    fn neighbours(&self, vertex: usize) -> impl Iterator<Item = usize> {
        self.edges
            .iter()
            .filter_map(move |&(a, b)| [(a, b), (b, a)].iter().find(|ends| ends.0 == vertex).map(|ends| ends.1))
    }

    /// Runs forward checking, and shows each decision with the values that each unassigned vertex had left.
    fn watch(&self, variables: impl VariableOrder, values: impl ValueOrder, judge: impl Fn(usize, i64, &Left)) {
        let text: String = self.edges.iter().map(|(a, b)| format!("v{a} != v{b};")).collect();
        let declare = |case: Case, (vertex, colours): (_, &Vec<_>)| case.var(&format!("v{vertex}"), colours.clone());
        let case = self.colours.iter().enumerate().fold(Case::new(&text, |[]| true), declare);
        let mut depth_before = 0;
        let strategy = Strategy::new().variables(variables).values(values).inference(ForwardChecking);
        let strategy = strategy.on_event(|event| {
            if let Event::Decision { variable, min, depth, .. } = event
                && std::mem::replace(&mut depth_before, depth) < depth
            {
                let left = variable.all().map(|other| other.value().is_none().then(|| other.values().collect()));
                judge(variable.position(), min, &left.collect());
            }
        });
        case.compile().with_model(&[], |model| drain(&mut (Solver::with(strategy), model), true, u32::MAX));
    }
}

type Left = Vec<Option<Vec<i64>>>;

/// `!=` on domains whose ranges do not meet is no constraint at all, so these have none.
fn maps() -> impl Iterator<Item = Map> {
    let overlap = |map: &Map, &(a, b): &(usize, usize)| map.colours[a][0] <= *map.colours[b].last().unwrap();
    let maps = (0..).map(|seed| Map::random(&mut Rng::with_seed(seed)));
    maps.filter(move |map| map.edges.iter().all(|&(a, b)| overlap(map, &(a, b)) && overlap(map, &(b, a)))).take(20)
}

/// The first unassigned vertex with the least key.
fn least<K: Ord>(left: &Left, key: impl Fn(usize, &[i64]) -> K) -> Option<usize> {
    (0..left.len()).filter(|&vertex| left[vertex].is_some()).min_by_key(|&at| key(at, left[at].as_ref().unwrap()))
}

#[test]
fn mrv_chooses_the_first_variable_with_the_fewest_values() {
    for map in maps() {
        map.watch(Mrv, Smallest, |chosen, _, left| assert_eq!(Some(chosen), least(left, |_, values| values.len())));
    }
}

#[test]
fn degree_breaks_ties_by_the_most_unassigned_neighbours() {
    for map in maps() {
        map.watch(MrvDegree, Smallest, |chosen, _, left| {
            let degree = |vertex| map.neighbours(vertex).filter(|&other| left[other].is_some()).count();
            assert_eq!(Some(chosen), least(left, |vertex, values| (values.len(), Reverse(degree(vertex)))));
        });
    }
}

#[test]
fn lcv_chooses_the_value_that_the_fewest_neighbours_have_left() {
    for map in maps() {
        map.watch(Declaration, LeastConstraining, |chosen, value, left| {
            let loses = |other: usize, value| left[other].as_ref().is_some_and(|values| values.contains(value));
            let losses = |&value: &_| map.neighbours(chosen).filter(|&other| loses(other, value)).count();
            assert_eq!(Some(&value), left[chosen].iter().flatten().min_by_key(losses));
        });
    }
}

#[test]
fn optimising_min_conflicts_improves_and_mostly_ends_on_the_optimum() {
    let tally = RefCell::new([0, 0]);
    for_each_model(300, |Trial { case, subject, givens, solutions, mut random, .. }| {
        if case.sense.is_none() || solutions.is_empty() {
            return;
        }
        let cost = |found: &Solution| subject.cost(found);
        let found: Vec<_> = subject.with_model(&givens, |model| {
            let mut search = LocalSearch::new();
            search.load(model, MinConflicts::new().optimize().seed(random.u64(..)).max_steps(100)).unwrap();
            std::iter::repeat_with(|| search.step(7)).map_while(Result::ok).flatten().collect()
        });
        assert!(found.iter().all(|found| solutions.contains(found)), "{found:?} are not all solutions of {subject}");
        assert!(found.is_sorted_by(|a, b| cost(a) > cost(b)), "{found:?} do not improve");
        tally.borrow_mut()[usize::from(found.last().map(cost) == solutions.iter().map(cost).min())] += 1;
    });
    let [missed, reached] = tally.into_inner();
    assert!(missed <= reached / 2, "{reached} reached, {missed} missed");
}
