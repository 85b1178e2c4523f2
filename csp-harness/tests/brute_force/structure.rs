//! Random models of the kinds that reasoning across constraints is for, which the grammar hardly ever draws.

use std::fmt::Write;
use std::rc::Rc;

use csp_compiler::internal::{Image, Sense};
use csp_harness::{Case, Layout, Note, Storage, Strength, Subject, assert_propagates, assert_solves};
use csp_runtime::internal::{Kind, feature};
use fastrand::Rng;

use super::learning::assert_proves;
use super::meaning;
use super::random::setting;

/// A number, as text and as a function of the variables `q`.
#[derive(Clone)]
struct Term(String, Function);

type Function = Rc<dyn Fn(&[i128]) -> i128>;

fn term(text: String, value: impl Fn(&[i128]) -> i128 + 'static) -> Term {
    Term(text, Rc::new(value))
}

fn var(i: usize) -> Term {
    term(format!("q[{i}]"), move |q| q[i])
}

fn is(i: usize, value: i128) -> Term {
    term(format!("((q[{i}] == {value}) as i64)"), move |q| (q[i] == value).into())
}

fn look_up(i: usize, items: Vec<i128>) -> Term {
    term(format!("{items:?}[q[{i}]]"), move |q| items[q[i] as usize])
}

fn sum(terms: impl IntoIterator<Item = (i128, Term)>) -> Term {
    let terms: Vec<_> = terms.into_iter().collect();
    let text = terms.iter().fold("0".to_owned(), |text, (k, term)| format!("{text} + ({k}) * {}", term.0));
    term(format!("({text})"), move |q| terms.iter().map(|(k, term)| k * term.1(q)).sum())
}

fn only_if(i: usize, value: i128, Term(text, amount): Term) -> Term {
    term(
        format!("(if q[{i}] == {value} {{ {text} }} else {{ 0 }})"),
        move |q| if q[i] == value { amount(q) } else { 0 },
    )
}

fn greatest(terms: Vec<Term>) -> Term {
    let texts: Vec<_> = terms.iter().map(|term| term.0.clone()).collect();
    term(format!("max([{}])", texts.join(", ")), move |q| terms.iter().map(|term| term.1(q)).max().unwrap())
}

/// A model over `q`, in the making.
struct Draft {
    random: Rng,
    count: usize,
    values: i128,
    /// An assignment that most constraints are drawn to fit, or nearly.
    planted: Vec<i128>,
    /// The values of the givens `g`.
    givens: Vec<i64>,
    conditions: Vec<Term>,
    objective: Option<Term>,
}

impl Draft {
    fn declare(&mut self, count: usize, values: i128) {
        (self.count, self.values) = (count, values);
        self.planted = (0..count).map(|_| self.random.i128(0..values)).collect();
    }

    fn numbers(&mut self, count: usize, range: std::ops::Range<i128>) -> Vec<i128> {
        (0..count).map(|_| self.random.i128(range.clone())).collect()
    }

    /// A number that only a given has.
    fn given(&mut self, values: std::ops::Range<i128>) -> Term {
        let value = self.random.i128(values);
        self.givens.push(value as i64);
        term(format!("g[{}]", self.givens.len() - 1), move |_| value)
    }

    fn require(&mut self, text: String, holds: impl Fn(&[i128]) -> bool + 'static) {
        self.conditions.push(term(text, move |q| holds(q).into()));
    }

    fn compare(&mut self, Term(text, value): Term, relation: &'static str, bound: i128) {
        self.require(format!("{text} {relation} {bound}"), move |q| match relation {
            "<=" => value(q) <= bound,
            ">=" => value(q) >= bound,
            _ => value(q) == bound,
        });
    }

    fn limit(&mut self, term: Term, relation: &'static str) {
        let bound = term.1(&self.planted) + [0, 0, 0, 0, 0, 1, -1][self.random.usize(..7)];
        self.compare(term, relation, bound);
    }

    fn relation(&mut self) -> &'static str {
        ["<=", ">=", "=="][self.random.usize(..3)]
    }

    fn weighted(&mut self, vars: impl IntoIterator<Item = usize>, weights: std::ops::Range<i128>) -> Term {
        sum(vars.into_iter().map(|i| (self.random.i128(weights.clone()), var(i))))
    }
}

fn inequalities(draft: &mut Draft) {
    let (count, values) = [(10, 2), (6, 3), (4, 6)][draft.random.usize(..3)];
    draft.declare(count, values);
    for _ in 0..draft.random.usize(1..5) {
        let (row, relation) = (draft.weighted(0..count, -3..20), draft.relation());
        draft.limit(row, relation);
    }
    draft.objective = Some(draft.weighted(0..count, -30..10));
}

fn knapsack(draft: &mut Draft) {
    draft.declare(8, 2);
    let (sign, relation) = [(-1, "<="), (1, ">=")][draft.random.usize(..2)];
    let [weight, cost] = [1, sign].map(|sign| {
        let factors = draft.numbers(8, -1..6);
        sum((0..8).map(|i| (sign * factors[i].clamp(-1, 2), only_if(i, 1, draft.given(0..20)))))
    });
    let extra = draft.given(0..20);
    draft.limit(sum([(1, weight), (1, extra.clone())]), relation);
    draft.objective = Some(sum([(1, cost), (2, extra)]));
}

fn given_loads(draft: &mut Draft) {
    draft.declare(5, 3);
    let (weights, room): (Vec<_>, _) = ((0..5).map(|_| draft.given(0..9)).collect(), draft.given(5..12));
    for bin in 0..draft.random.i128(2..6).min(3) {
        let load = sum((0..5).map(|i| (1, only_if(i, bin, weights[i].clone()))).chain([(-1, room.clone())]));
        draft.compare(load, "<=", 0);
    }
}

fn exclusions(draft: &mut Draft) {
    draft.declare(9, 2);
    for (a, b) in (0..9).flat_map(|b| (0..b).map(move |a| (a, b))) {
        if a % 3 == b % 3 || draft.random.u8(..8) == 0 {
            draft.require(format!("!(q[{a}] == 1 && q[{b}] == 1)"), move |q| q[a] + q[b] < 2);
        }
    }
    draft.objective = Some(draft.weighted(0..9, -9..0));
}

fn equations(draft: &mut Draft) {
    draft.declare(5, 4);
    for _ in 0..draft.random.usize(2..6) {
        let row = draft.weighted(0..5, -1..4);
        draft.limit(row, "==");
    }
    draft.objective = draft.random.bool().then(|| draft.weighted(0..5, -2..4));
}

fn grid(draft: &mut Draft) {
    draft.declare(9, 2);
    let weights = if draft.random.bool() { vec![1; 9] } else { draft.numbers(9, 1..4) };
    let (across, down) = (draft.relation(), draft.relation());
    for line in 0..3 {
        draft.limit(sum((0..3).map(|i| (1, var(3 * line + i)))), across);
        draft.limit(sum((0..3).map(|i| (weights[3 * i + line], is(3 * i + line, 1)))), down);
    }
    draft.objective = draft.random.bool().then(|| draft.weighted(0..9, -5..5));
}

fn bins(draft: &mut Draft) {
    draft.declare(6, 3);
    let weights = draft.numbers(6, 1..9);
    let loads: Vec<_> = (0..3).map(|bin| sum((0..6).map(|i| (weights[i], is(i, bin))))).collect();
    let (room, is_uneven) = (weights.iter().sum::<i128>() / 3 + draft.random.i128(0..4), draft.random.bool());
    for (load, bin) in loads.iter().zip(0..) {
        draft.compare(load.clone(), "<=", room + i128::from(is_uneven && bin == 2));
    }
    draft.objective = match draft.random.u8(..3) {
        0 => None,
        1 => Some(greatest(loads)),
        _ => Some(sum((0..6).map(|i| (1, look_up(i, draft.numbers(3, 0..40)))))),
    };
}

/// Three people on two days, who are off with the value 0.
fn fair_shares(draft: &mut Draft) {
    draft.declare(6, 3);
    for (day, shift) in [(0, 1), (0, 2), (1, 1), (1, 2)] {
        let relation = if draft.random.u8(..4) == 0 { draft.relation() } else { "==" };
        draft.limit(sum((0..3).map(|person| (1, is(2 * person + day, shift)))), relation);
    }
    let works = |i: usize| term(format!("((q[{i}] != 0) as i64)"), move |q| (q[i] != 0).into());
    let mut loads: Vec<_> = (0..3).map(|person| sum([(1, works(2 * person)), (1, works(2 * person + 1))])).collect();
    if draft.random.u8(..3) == 0 {
        let (total, relation) = (draft.weighted(0..3, 1..3), draft.relation());
        draft.limit(total, relation);
        loads = (0..3).map(var).collect();
    }
    let greatest = greatest(loads.clone());
    let least = term(greatest.0.replacen("max", "min", 1), move |q| loads.iter().map(|load| load.1(q)).min().unwrap());
    draft.objective = Some(sum([(1, greatest), (-1, least)]));
}

fn colours(draft: &mut Draft) {
    draft.declare(5, 4);
    let mut clashes = Vec::new();
    for (a, b) in (0..5).flat_map(|b| (0..b).map(move |a| (a, b))) {
        match draft.random.u8(..4) {
            0 => clashes.push((
                draft.random.i128(-2..5),
                term(format!("((q[{a}] == q[{b}]) as i64)"), move |q| (q[a] == q[b]).into()),
            )),
            1 => {}
            _ => draft.require(format!("q[{a}] != q[{b}]"), move |q| q[a] != q[b]),
        }
    }
    if draft.random.bool() {
        let (i, value) = (draft.random.usize(..5), draft.random.i128(0..4));
        draft.limit(is(i, value), "==");
    }
    clashes.extend(draft.random.bool().then(|| (-3, is(draft.random.usize(..5), 3))));
    draft.objective = match draft.random.u8(..3) {
        0 => None,
        1 => Some(sum([(1, greatest((draft.random.usize(..2)..5).map(var).collect()))])),
        _ => Some(sum(clashes)),
    };
}

fn assignment(draft: &mut Draft) {
    let values = draft.random.i128(4..6);
    draft.declare(4, values);
    draft.require("all_different(q)".into(), meaning::all_different);
    draft.objective = Some(sum((0..4).map(|i| (1, look_up(i, draft.numbers(values as usize, -20..40))))));
}

fn tour(draft: &mut Draft) {
    draft.declare(5, 5);
    draft.require("circuit(q)".into(), meaning::circuit);
    let (between, skew) = (draft.numbers(25, -10..60), draft.random.i128(1..4));
    let rows = (0..5).map(|i| (0..5).map(|j| between[5 * i.min(j) + i.max(j)] + draft.random.i128(0..skew)).collect());
    draft.objective = Some(sum(rows.enumerate().map(|(i, row)| (2, look_up(i, row)))));
    let closed = draft.random.i128(0..5);
    draft.compare(is(0, closed), "==", 0);
}

fn parts(draft: &mut Draft) {
    draft.declare(6, 3);
    let mut costs = Vec::new();
    for first in [0, 2, 4] {
        let (row, relation) = (draft.weighted(first..first + 2, -2..4), draft.relation());
        draft.limit(row, relation);
        costs.push((1, draft.weighted(first..first + 2, -4..5)));
        costs.push((draft.random.i128(-2..3), greatest(vec![var(first), var((first + draft.random.usize(1..3)) % 6)])));
    }
    draft.objective = Some(sum(costs));
}

/// Four starts, and whether two of the tasks are there.
fn tasks(draft: &mut Draft) {
    draft.declare(5, 4);
    let (lengths, demands, capacity) = (draft.numbers(4, 1..4), draft.numbers(4, 1..3), draft.random.i128(2..4));
    let present =
        |i: usize| term(format!("((q[4] & {}) as i64).min(1)", i + 1), move |q| (q[4] & (i as i128 + 1)).min(1));
    let durations: Vec<_> =
        (0..4).map(|i| sum([(lengths[i], if i < 2 { present(i) } else { term("1".into(), |_| 1) })])).collect();
    let list = durations
        .iter()
        .fold(String::new(), |mut list, duration| write!(list, "{}, ", duration.0).map(|()| list).unwrap());
    let lasts = move |q: &[i128]| Vec::from_iter(durations.iter().map(|duration| duration.1(q)));
    if draft.random.bool() {
        let holds =
            move |q: &[i128]| meaning::no_overlap(&q[..4].iter().map(|start| 2 * start).collect::<Vec<_>>(), &lasts(q));
        draft.require(format!("no_overlap(for i in 0..4 {{ 2 * q[i] }}, [{list}])"), holds);
    } else {
        let text = format!("cumulative(q[..4], [{list}], {demands:?}, {capacity})");
        draft.require(text, move |q| meaning::cumulative(&q[..4], &lasts(q), &demands, capacity));
    }
    draft.objective = Some(sum([(1, draft.weighted(0..4, 0..3)), (-5, present(0)), (-4, present(1))]));
}

fn rectangles(draft: &mut Draft) {
    draft.declare(8, 2);
    let (widths, heights) = (draft.numbers(4, 1..3), draft.numbers(4, 0..3));
    let text = format!("no_overlap_2d(q[..4], q[4..], {widths:?}, {heights:?})");
    draft.require(text, move |q| meaning::no_overlap_2d(&q[..4], &q[4..], &widths, &heights));
}

/// Each value is counted by a variable of the same list, which is added up too.
fn counts(draft: &mut Draft) {
    draft.declare(6, 4);
    for value in draft.random.i128(0..2)..4 {
        let counter = var(draft.random.usize(..6));
        draft.limit(sum((0..6).map(|i| (1, is(i, value))).chain([(-1, counter)])), "==");
    }
    let relation = draft.relation();
    draft.limit(sum((0..6).map(|i| (1, var(i)))), relation);
}

/// Lists that are long enough to go in groups.
fn extremes(draft: &mut Draft) {
    draft.declare(6, 3);
    let mut items = || {
        let length = draft.random.usize(5..10);
        Vec::from_iter((0..length).map(|i| sum([(draft.random.i128(-2..3), var(i % 6))])))
    };
    let (most, list, cost) = (greatest(items()), items(), greatest(items()));
    let texts = Vec::from_iter(list.iter().map(|item| item.0.as_str())).join(", ");
    let least = term(format!("min([{texts}])"), move |q| list.iter().map(|item| item.1(q)).min().unwrap());
    for extreme in [most, least] {
        let relation = draft.relation();
        draft.limit(extreme, relation);
    }
    draft.objective = Some(cost);
}

/// Graceful labellings, with a value or two to spare.
fn distances(draft: &mut Draft) {
    let values = draft.random.i128(4..7);
    draft.declare(4, values);
    let mut edges = Vec::from_iter((0..4).flat_map(|a| (0..a).map(move |b| (a, b))));
    draft.random.shuffle(&mut edges);
    edges.truncate(draft.random.usize(4..7));
    let text = format!("all_different(for (a, b) in {edges:?} {{ q[a].abs_diff(q[b]) }})");
    draft.require(text, move |q| {
        meaning::all_different(&Vec::from_iter(edges.iter().map(|&(a, b)| (q[a] - q[b]).abs())))
    });
    if draft.random.bool() {
        draft.require("all_different(q)".into(), meaning::all_different);
    }
}

fn draw(shape: fn(&mut Draft), seed: u64) -> (Case, Vec<i64>) {
    let mut draft = Draft {
        random: Rng::with_seed(seed),
        count: 0,
        values: 0,
        planted: Vec::new(),
        givens: Vec::new(),
        conditions: Vec::new(),
        objective: None,
    };
    shape(&mut draft);
    let Draft { count, values, givens, conditions, objective, .. } = draft;
    let mut text: String = conditions.iter().map(|condition| condition.0.clone() + ";\n").collect();
    text += &objective.as_ref().map_or("true;".into(), |objective| format!("minimize {};", objective.0));
    let sense = objective.as_ref().map(|_| Sense::Minimize);
    let meaning = move |q: &[i128]| {
        conditions.iter().all(|holds| holds.1(q) == 1).then(|| objective.as_ref().map_or(0, |cost| cost.1(q)))
    };
    let mut case = Case::with_meaning(&text, Rc::new(meaning)).var(&format!("q[{count}]"), 0..values as i64);
    case.sense = sense;
    if !givens.is_empty() {
        case = case.given(&format!("g[{}]", givens.len()), 0..20);
    }
    (if seed.is_multiple_of(2) { case.large() } else { case.on_heap() }, givens)
}

/// Compares models of a shape with brute force, and asserts that the reasoning which it is meant for `applies` to some.
fn verify(shape: fn(&mut Draft), applies: impl Fn(&Image, &Image) -> bool) {
    let (count, first) = (setting("CSP_MODELS").map_or(24, |count| count / 13), setting("CSP_SEED").unwrap_or(0));
    let mut applied = 0;
    for seed in first..first + count {
        proc_macro2::extra::invalidate_current_thread_spans();
        let ((case, givens), random, _note) =
            (draw(shape, seed), &mut Rng::with_seed(seed), Note(format!("CSP_SEED={seed}")));
        let storage = [Storage::Written, Storage::Written, Storage::Word, Storage::Bitmap][random.usize(..4)];
        let (layout, solutions) = (Layout::of(&case, storage), case.solutions(&givens));
        let plain = Subject::new(&case, Layout { is_large: false, ..layout.clone() }).unwrap();
        let subject = Subject::new(&case, layout).unwrap().with_portfolio(1 << 20);
        applied += u64::from(applies(subject.image(), plain.image()));
        assert_solves(&subject, &givens, &solutions);
        assert_propagates(&subject, &givens, &solutions, Strength::Sound, random);
        assert_proves(subject, &givens, &solutions, random);
    }
    println!("{count} models passed, and it applied to {applied}");
    assert!(count < 24 || 8 * applied >= count, "it applies to only {applied} of {count}");
}

fn adds(kinds: &[Kind]) -> impl Fn(&Image, &Image) -> bool {
    move |image, plain| {
        let count = |image: &Image| image.propagator_kinds().filter(|kind| kinds.contains(kind)).count();
        count(image) > count(plain)
    }
}

fn has(feature: u32) -> impl Fn(&Image, &Image) -> bool {
    move |image, _| image.features & feature != 0
}

/// One test for each shape.
macro_rules! shapes {
    ($($shape:ident: $applies:expr;)*) => {
        mod random_models {
            use super::*;

            $(#[test]
            fn $shape() {
                verify(super::$shape, $applies);
            })*
        }
    };
}

shapes! {
    inequalities: |image, plain| adds(&[Kind::LinearLe])(image, plain) || adds(&[Kind::Relaxation])(image, plain);
    knapsack: adds(&[Kind::Knapsack]);
    given_loads: adds(&[Kind::LinearLe, Kind::LinearEq]);
    exclusions: adds(&[Kind::LinearLe, Kind::Relaxation]);
    equations: adds(&[Kind::LinearEq]);
    grid: adds(&[Kind::LinearEq, Kind::LinearLe, Kind::Clause]);
    bins: adds(&[Kind::LinearEq]);
    fair_shares: |image, _| image.propagators.iter().any(|own| own.kind == Kind::LinearLe as u8 && own.scope[1] == own.scope[0] + 1);
    colours: has(feature::SYMMETRY);
    assignment: adds(&[Kind::Relaxation]);
    tour: adds(&[Kind::OneTree]);
    parts: has(feature::PARTS);
    tasks: adds(&[Kind::Overload]);
    rectangles: adds(&[Kind::Projection]);
    counts: adds(&[Kind::LinearEq]);
    extremes: adds(&[Kind::Extreme]);
    distances: |image, _| image.kinds >> Kind::DistanceSupports as u32 & 1 == 1;
}
