//! Small random models over a billion values. Brute force cannot follow there, so each is built around a point, and the answer
//! is held against that point, others drawn at random, and those near the solution.

use csp_dsl::Step;
use csp_dsl::builder::{Bool, Builder, Int};
use fastrand::Rng;

const TOP: i64 = 1_000_000_000;

#[derive(Debug)]
enum Term {
    Var(usize),
    Times(i64, Box<Term>),
    Plus(Box<Term>, Box<Term>),
    Offset(Box<Term>, i64),
    Abs(Box<Term>),
    Min(Box<Term>, Box<Term>),
    Max(Box<Term>, Box<Term>),
    Quotient(Box<Term>, i64),
    Remainder(Box<Term>, i64),
    /// Times the narrow variable, which is the first, and divided by it.
    Scaled(Box<Term>),
    Divided(Box<Term>),
}

impl Term {
    fn draw(random: &mut Rng, point: &[i64], depth: u32) -> Term {
        let factor = [2, 3, 4, 6, 7, 10, 997, 1000][random.usize(..8)];
        let (kind, sign) = (if depth == 0 { 0 } else { random.u8(..16) }, if random.bool() { 1 } else { -1 });
        if kind < 2 {
            return Term::Var(random.usize(1..point.len()));
        }
        let mut operand = || Box::new(Term::draw(random, point, depth - 1));
        match kind {
            2 | 3 => Term::Times(sign * factor, operand()),
            4 | 5 => Term::Plus(operand(), operand()),
            6..=8 => Term::Plus(operand(), Term::Times(-1, operand()).into()),
            9 => Term::Abs(Term::Plus(operand(), Term::Times(-1, operand()).into()).into()),
            10 => Term::Abs(Term::Offset(operand(), -random.i64(0..TOP)).into()),
            11 if sign > 0 => Term::Min(operand(), operand()),
            11 | 12 => Term::Max(operand(), operand()),
            13 => Term::Quotient(operand(), factor),
            14 => Term::Remainder(operand(), factor),
            _ if sign > 0 => Term::Scaled(operand()),
            _ => Term::Divided(operand()),
        }
    }

    fn value(&self, at: &[i64]) -> i64 {
        match self {
            Term::Var(index) => at[*index],
            Term::Times(factor, a) => factor * a.value(at),
            Term::Plus(a, b) => a.value(at) + b.value(at),
            Term::Offset(a, offset) => a.value(at) + offset,
            Term::Abs(a) => a.value(at).abs(),
            Term::Min(a, b) => a.value(at).min(b.value(at)),
            Term::Max(a, b) => a.value(at).max(b.value(at)),
            Term::Quotient(a, divisor) => a.value(at) / divisor,
            Term::Remainder(a, divisor) => a.value(at) % divisor,
            Term::Scaled(a) => a.value(at) * at[0],
            Term::Divided(a) => a.value(at) / at[0],
        }
    }

    fn build<'b>(&self, vars: &[Int<'b>]) -> Int<'b> {
        match self {
            Term::Var(index) => vars[*index],
            Term::Times(factor, a) => a.build(vars) * *factor,
            Term::Plus(a, b) => a.build(vars) + b.build(vars),
            Term::Offset(a, offset) => a.build(vars) + *offset,
            Term::Abs(a) => a.build(vars).abs(),
            Term::Min(a, b) => a.build(vars).min(b.build(vars)),
            Term::Max(a, b) => a.build(vars).max(b.build(vars)),
            Term::Quotient(a, divisor) => a.build(vars) / *divisor,
            Term::Remainder(a, divisor) => a.build(vars) % *divisor,
            Term::Scaled(a) => a.build(vars) * vars[0],
            Term::Divided(a) => a.build(vars) / vars[0],
        }
    }
}

#[derive(Debug)]
enum Condition {
    AtMost(Term, i64),
    AtLeast(Term, i64),
    Is(Term, i64),
    IsNot(Term, i64),
    Either(Box<Condition>, Box<Condition>),
}

impl Condition {
    /// One that only just holds at the point, or only just fails there.
    fn draw(random: &mut Rng, point: &[i64]) -> Condition {
        let depth = random.u32(1..=2);
        let term = Term::draw(random, point, depth);
        let (value, slack) = (term.value(point), [-1, -1, 0, 0, 0, 1, 5, 1000, 1_000_000][random.usize(..9)]);
        match random.u8(..10) {
            0..3 => Condition::AtMost(term, value + slack),
            3..6 => Condition::AtLeast(term, value - slack),
            6..8 => Condition::Is(term, value + slack.min(0)),
            8 => Condition::IsNot(term, value + slack),
            _ => Condition::Either(Condition::draw(random, point).into(), Condition::draw(random, point).into()),
        }
    }

    fn holds(&self, at: &[i64]) -> bool {
        match self {
            Condition::AtMost(term, limit) => term.value(at) <= *limit,
            Condition::AtLeast(term, limit) => term.value(at) >= *limit,
            Condition::Is(term, value) => term.value(at) == *value,
            Condition::IsNot(term, value) => term.value(at) != *value,
            Condition::Either(a, b) => a.holds(at) || b.holds(at),
        }
    }

    fn build<'b>(&self, vars: &[Int<'b>]) -> Bool<'b> {
        match self {
            Condition::AtMost(term, limit) => term.build(vars).le(*limit),
            Condition::AtLeast(term, limit) => term.build(vars).ge(*limit),
            Condition::Is(term, value) => term.build(vars).eq(*value),
            Condition::IsNot(term, value) => term.build(vars).ne(*value),
            Condition::Either(a, b) => a.build(vars) | b.build(vars),
        }
    }
}

/// One narrow variable and a few wide ones.
#[derive(Debug)]
pub struct Puzzle {
    ranges: Vec<[i64; 2]>,
    point: Vec<i64>,
    conditions: Vec<Condition>,
    objective: Option<Term>,
}

impl Puzzle {
    pub fn draw(seed: u64) -> Puzzle {
        let random = &mut Rng::with_seed(seed);
        let least = if random.u8(..4) == 0 { -TOP } else { 0 };
        let ranges = [vec![[1, 8]], vec![[least, TOP]; random.usize(1..=4)]].concat();
        let point: Vec<_> = ranges.iter().map(|&[min, max]| random.i64(min..=max)).collect();
        let conditions = (0..random.usize(1..=6)).map(|_| Condition::draw(random, &point)).collect();
        let objective = random
            .bool()
            .then(|| Term::Plus(Term::draw(random, &point, 2).into(), Term::draw(random, &point, 1).into()));
        Puzzle { ranges, point, conditions, objective }
    }

    /// The objective at a point, if that is a solution.
    fn cost(&self, at: &[i64]) -> Option<i64> {
        let is_inside = self.ranges.iter().zip(at).all(|([min, max], value)| (min..=max).contains(&value));
        let holds = is_inside && self.conditions.iter().all(|condition| condition.holds(at));
        holds.then(|| self.objective.as_ref().map_or(0, |objective| objective.value(at)))
    }

    /// Whether the search ends within so many units. If so, its answer is checked.
    pub fn ends_within(&self, units: u32) -> bool {
        let model = Builder::new("Wide");
        let declare = |(i, &[min, max]): (usize, &[i64; 2])| model.int(&format!("v{i}"), min..=max).into();
        let vars: Vec<Int<'_>> = self.ranges.iter().enumerate().map(declare).collect();
        self.conditions.iter().for_each(|condition| model.require(condition.build(&vars)));
        self.objective.iter().for_each(|objective| model.minimize(objective.build(&vars)));
        let model = model.build().unwrap();
        let (mut solver, mut best) = (model.solver().unwrap(), None);
        let has_ended = (0..units / 100).any(|_| match solver.step(100) {
            Step::Found(solution) => {
                assert_eq!(self.cost(solution.as_slice()), Some(solution.objective()), "{self:?} gives {solution:?}");
                best = Some(solution);
                self.objective.is_none()
            }
            step => step == Step::Done,
        });
        if has_ended {
            let cost = best.as_ref().map(|best| best.objective());
            self.assert_none_better(&self.point, cost);
            best.iter().for_each(|best| self.assert_none_better(best.as_slice(), cost));
        }
        has_ended
    }

    fn assert_none_better(&self, centre: &[i64], best: Option<i64>) {
        let mut random = Rng::with_seed(0);
        for reach in [0, 1, 3, 1000, TOP].repeat(20) {
            let shifted = |value| value + if random.bool() { random.i64(-reach..=reach) } else { 0 };
            let near: Vec<_> = centre.iter().map(shifted).collect();
            let is_better = self.cost(&near).is_some_and(|cost| best.is_none_or(|best| cost < best));
            assert!(!is_better, "{self:?} gives {best:?}, but {near:?} is better");
        }
    }
}
