//! The value of an expression under an assignment: the meaning that every propagator must agree with.

use super::graph::{Code, Graph, Node, Op};

/// Where the leaves of an expression get their values.
pub trait Assignment {
    /// Whether some variables may have no value.
    const IS_PARTIAL: bool = false;

    /// The value of a variable.
    fn variable(&self, number: usize) -> Option<i64>;
    /// The value of a given.
    fn given(&self, number: usize) -> Option<i64>;
    /// The verdict of a `check`, which pulls its arguments from `next`.
    fn check(&self, site: u32, next: &mut dyn FnMut() -> i64) -> Option<bool>;
}

impl Graph<'_> {
    /// The value of a node, or `None` where the assignment lacks a leaf that is needed.
    pub fn evaluate(self, node: Code, assignment: &impl Assignment) -> Option<i64> {
        Evaluator { graph: self, assignment }.value(node)
    }
}

struct Evaluator<'a, A> {
    graph: Graph<'a>,
    assignment: &'a A,
}

impl<A: Assignment> Evaluator<'_, A> {
    #[inline]
    fn value(&self, node: Code) -> Option<i64> {
        match self.graph.node(node)? {
            Node::Const(value) => Some(value),
            Node::Var(number) => self.assignment.variable(number),
            Node::Given(number) => self.assignment.given(number),
            Node::Apply(op, args) => self.apply(op, args),
        }
    }

    /// The compiler has proved that each result fits, so the wrapping operations here are exact.
    fn apply(&self, op: Op, args: &[Code]) -> Option<i64> {
        Some(match (op, args) {
            (Op::Sum, _) => self.fold(args, 0, i64::wrapping_add)?,
            (Op::Min, _) => self.fold(args, i64::MAX, i64::min)?,
            (Op::Max, _) => self.fold(args, i64::MIN, i64::max)?,
            (Op::Neg, &[a]) => self.value(a)?.wrapping_neg(),
            (Op::Abs, &[a]) => self.value(a)?.wrapping_abs(),
            (Op::Not, &[a]) => self.value(a)? ^ 1,
            (Op::Mul | Op::Div | Op::Rem | Op::Eq | Op::Le, &[a, b]) => {
                let (a, b) = (self.value(a)?, self.value(b)?);
                match op {
                    Op::Mul => a.wrapping_mul(b),
                    Op::Div => a.checked_div(b).unwrap_or(a),
                    Op::Rem => a.checked_rem(b).unwrap_or(0),
                    Op::Eq => i64::from(a == b),
                    _ => i64::from(a <= b),
                }
            }
            (Op::Element, [index, items @ ..]) => {
                let index = usize::try_from(self.value(*index)?.max(0)).ok();
                self.value(*index.and_then(|index| items.get(index)).or(items.last())?)?
            }
            (Op::And, _) => i64::from(all(args, |&a| Some(self.value(a)? != 0))?),
            (Op::Or, _) => i64::from(!all(args, |&a| Some(self.value(a)? == 0))?),
            (Op::Check, [site, arguments @ ..]) => {
                if A::IS_PARTIAL {
                    self.fold(arguments, 0, i64::max)?;
                }
                let mut arguments = arguments.iter();
                let mut next = || arguments.next().and_then(|&a| self.value(a)).unwrap_or(0);
                i64::from(self.assignment.check(self.value(*site)? as u32, &mut next)?)
            }
            _ => i64::from(self.global(op, args)?),
        })
    }

    fn fold(&self, args: &[Code], mut result: i64, combine: fn(i64, i64) -> i64) -> Option<i64> {
        for &arg in args {
            result = combine(result, self.value(arg)?);
        }
        Some(result)
    }

    #[inline(never)]
    fn global(&self, op: Op, args: &[Code]) -> Option<bool> {
        match (op, args) {
            (Op::AllDifferent, _) => all(args.iter().enumerate(), |(i, &a)| {
                let a = self.value(a)?;
                all(args.iter().take(i), |&b| Some(a != self.value(b)?))
            }),
            (Op::Table, _) => {
                let (items, mut cells) = self.counted(args)?;
                while let Some((row, rest)) = cells.split_at_checked(items.len().max(1)) {
                    if all(items.iter().zip(row), |(&a, &b)| Some(self.value(a)? == self.value(b)?))? {
                        return Some(true);
                    }
                    cells = rest;
                }
                Some(false)
            }
            (Op::Lex, [strict, lists @ ..]) => {
                let (left, right) = lists.split_at_checked(lists.len() / 2)?;
                for (&a, &b) in left.iter().zip(right) {
                    let (a, b) = (self.value(a)?, self.value(b)?);
                    if a != b {
                        return Some(a < b);
                    }
                }
                Some(self.value(*strict)? == 0)
            }
            (Op::Inverse, _) => {
                let (left, right) = args.split_at_checked(args.len() / 2)?;
                all(left.iter().zip(0..), |(&a, i)| match pick(right, self.value(a)?) {
                    Some(b) => Some(self.value(b)? == i),
                    None => Some(false),
                })
            }
            (Op::Circuit, _) => {
                let mut at = 0;
                all((0..args.len()).rev(), |left| {
                    let Some(successor) = pick(args, at) else { return Some(false) };
                    at = self.value(successor)?;
                    Some((at == 0) == (left == 0))
                })
            }
            (Op::Regular, _) => self.regular(args),
            (Op::NoOverlap, _) => {
                let (starts, durations) = args.split_at_checked(args.len() / 2)?;
                self.fits(starts, durations, None, 1)
            }
            (Op::Cumulative, [capacity, lists @ ..]) => {
                let (starts, rest) = lists.split_at_checked(lists.len() / 3)?;
                let (durations, demands) = rest.split_at_checked(starts.len())?;
                self.fits(starts, durations, Some(demands), self.value(*capacity)?)
            }
            _ => None,
        }
    }

    /// Splits `[n, n items, rest..]`.
    fn counted<'c>(&self, args: &'c [Code]) -> Option<(&'c [Code], &'c [Code])> {
        let (count, rest) = args.split_first()?;
        rest.split_at_checked(self.value(*count)? as usize)
    }

    fn regular(&self, args: &[Code]) -> Option<bool> {
        let (items, rest) = self.counted(args)?;
        let (accepting, transitions) = self.counted(rest)?;
        let mut state = Some(0);
        for &item in items {
            let value = Some(self.value(item)?);
            let mut transitions = transitions.as_chunks::<3>().0.iter();
            match transitions.find(|&&[from, on, _]| self.value(from) == state && self.value(on) == value) {
                Some(&[_, _, to]) => state = self.value(to),
                None => return Some(false),
            }
        }
        Some(accepting.iter().any(|&accepted| self.value(accepted) == state))
    }

    /// The load changes only where a task starts or ends.
    fn fits(&self, starts: &[Code], durations: &[Code], demands: Option<&[Code]>, capacity: i64) -> Option<bool> {
        let tasks = || {
            starts.iter().zip(durations).map(|(&start, &duration)| {
                let start = self.value(start)?;
                Some(start..start.wrapping_add(self.value(duration)?))
            })
        };
        let fits_at = |instant: i64| {
            let mut load = 0_i64;
            for (i, task) in tasks().enumerate() {
                if task?.contains(&instant) {
                    load = load.wrapping_add(demands.map_or(Some(1), |demands| self.value(*demands.get(i)?))?);
                }
            }
            Some(load <= capacity)
        };
        Some(
            capacity >= 0
                && all(tasks(), |task| task.and_then(|task| Some(fits_at(task.start)? && fits_at(task.end)?)))?,
        )
    }
}

fn all<T>(items: impl IntoIterator<Item = T>, mut holds: impl FnMut(T) -> Option<bool>) -> Option<bool> {
    for item in items {
        if !holds(item)? {
            return Some(false);
        }
    }
    Some(true)
}

fn pick(list: &[Code], index: i64) -> Option<Code> {
    list.get(usize::try_from(index).ok()?).copied()
}
