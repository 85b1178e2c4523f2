//! Ranges as lists, and slices. Their ends are constants, or are known on loading.

use std::rc::Rc;

use csp_compiler::internal::{Collect, Expr as Symbolic};
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{IntType, Source};

use super::Unroller;
use super::value::{Compound, Members, Range, Scalar, Term, Value};
use crate::model::ScalarType;

pub const INDEX: ScalarType = ScalarType::Integer(Some(IntType::USIZE));

/// A loop whose start varies gets a turn for each value that it can reach, if those are at most so many, or twice its length.
/// The index is then a constant on each turn.
const FEW_VALUES: i128 = 64;

impl Unroller<'_> {
    /// The ends that a range names. `what` is their role.
    pub(super) fn ends(&mut self, range: &Range, what: &str) -> Result<[Option<Scalar>; 2]> {
        let [start, end] = [&range.start, &range.end]
            .map(|end| end.as_ref().map(|(value, source)| self.settled(value, source, what)).transpose());
        Ok([start?, end?])
    }

    /// The least and the greatest value of an integer.
    pub(super) fn bounds(&self, scalar: Scalar) -> [i128; 2] {
        match scalar.term {
            Term::Constant(value) => [value; 2],
            Term::Undefined => [0; 2],
            Term::Open(node) => <[i64; 2]>::from(self.state.unrolled.problem.bounds(node)).map(i128::from),
        }
    }

    pub(super) fn shifted(&mut self, scalar: Scalar, by: i64, source: &Source) -> Result<Scalar> {
        let term = match scalar.term {
            Term::Constant(value) => Term::Constant(value.saturating_add(by.into())),
            Term::Open(node) => Term::Open(self.build(source, |problem| {
                let by = problem.constant(by);
                problem.add(node, by)
            })?),
            Term::Undefined => Term::Undefined,
        };
        Ok(Scalar { ty: ScalarType::INTEGER, term })
    }

    /// The first value of a range, and the one after the last.
    fn extent(&mut self, range: &Range, source: &Source) -> Result<[Scalar; 2]> {
        let [Some(start), Some(end)] = self.ends(range, "a loop bound")? else {
            return Err(self.report(source, "this range needs both ends, as in `0..N`"));
        };
        if let (Term::Open(_), Term::Constant(_)) = (end.term, start.term) {
            // Before the end moves, which could overflow.
            self.capacity(self.bounds(end)[1].saturating_sub(self.bounds(start)[0]), source)?;
        }
        Ok([start, self.shifted(end, range.is_inclusive.into(), source)?])
    }

    /// How many values a range has.
    pub(super) fn range_length(&mut self, range: &Range, source: &Source) -> Result<Scalar> {
        let [start, end] = self.extent(range, source)?;
        if let (Term::Constant(start), Term::Constant(end)) = (start.term, end.term) {
            return Ok(Scalar::constant(
                ScalarType::INTEGER,
                end.max(start).abs_diff(start).try_into().unwrap_or(i128::MAX),
            ));
        }
        let (start, end) = (self.node(start, source)?, self.node(end, source)?);
        let length = self.build(source, |problem| {
            problem.sub(end, start).and_then(|length| problem.max(&[length, Symbolic::ZERO]))
        })?;
        Ok(Scalar::open(ScalarType::INTEGER, length))
    }

    /// Every so many values of a range.
    pub(super) fn stepped(&mut self, range: &Range, step: u64, source: &Source) -> Result<Rc<Compound>> {
        let [start, end] = self.extent(range, source)?;
        let (least, most) = (self.bounds(start)[0], self.bounds(end)[1]);
        let ty = if least < 0 { ScalarType::INTEGER } else { INDEX };
        if start.is_constant() && end.is_constant() {
            let count = u64::try_from(most.max(least).abs_diff(least).div_ceil(step.into())).unwrap_or(u64::MAX);
            self.spend(count, source)?;
            let value = |turn: u64| least.wrapping_add(i128::from(turn).wrapping_mul(step.into()));
            return self.compound(
                (0..count).map(|turn| Scalar::constant(ty, value(turn)).into()).collect_vec(),
                false,
                source,
            );
        }
        let (first, end) = (self.node(start, source)?, self.node(end, source)?);
        let longest = self.state.unrolled.problem.greatest_difference(end, first);
        let longest = i128::from(self.capacity(longest, source)?);
        let is_absolute = start.is_constant() || step == 1 && most - least <= FEW_VALUES.max(2 * longest);
        let (turns, mut members) =
            (if is_absolute { most - least } else { longest }, Members { varies: true, ..Members::default() });
        self.spend(turns.clamp(0, u64::MAX.into()) as u64, source)?;
        for turn in (0..turns).step_by(step.try_into().unwrap_or(usize::MAX)) {
            let (value, condition) = self.build(source, |problem| {
                let number = problem.constant(if is_absolute { least + turn } else { turn } as i64);
                if is_absolute {
                    return Ok((number, problem.between(first, end, least + turn)?));
                }
                let length = problem.sub(end, first)?;
                Ok((problem.add(first, number)?, problem.exceeds(length, turn)?))
            })?;
            members.push(
                if start.is_constant() { Scalar::constant(ty, least + turn) } else { Scalar::open(ty, value) }.into(),
                condition,
            );
        }
        let (list, defined) = (self.gather(members, false, source)?, [first.is_defined(), end.is_defined()]);
        Ok(Rc::new(list.with(list.items.clone(), self.build(source, |problem| problem.all(&defined))?)))
    }

    pub(super) fn slice(&mut self, list: &Compound, range: &Range, source: &Source) -> Result<Value> {
        let ([start, end], length) = (self.ends(range, "the end of a slice")?, self.count(list, source)?);
        let start = start.unwrap_or(Scalar::constant(ScalarType::INTEGER, 0));
        let stop = end.map_or(Ok(length), |end| self.shifted(end, range.is_inclusive.into(), source))?;
        let (first, last, capacity) = (self.bounds(start)[0], self.bounds(stop)[1], list.items.len() as i128);
        let is_fixed = start.is_constant() && stop.is_constant();
        if is_fixed && (first < 0 || first > last || last > capacity && list.presence.is_none()) {
            return Err(self.report_turn(
                source,
                format!("slice out of range: the length is {capacity} but the range is {first}..{last}"),
            ));
        }
        let (from, to, length) = (self.node(start, source)?, self.node(stop, source)?, self.node(length, source)?);
        // Past the capacity it is undefined, but still has as many elements as it says.
        let positions = if is_fixed { first..last } else { first.max(0)..last.min(capacity) };
        self.spend((positions.end - positions.start).max(0) as u64, source)?;
        let mut members = Members { varies: !is_fixed, ..Members::default() };
        for position in positions {
            let Some(item) = list.items.get(position as usize).or(list.items.last()).or(list.sample.as_ref()) else {
                break;
            };
            let condition = match end {
                _ if is_fixed => Symbolic::TRUE,
                None if start.is_constant() => list.condition(position as usize),
                _ => self.build(source, |problem| problem.between(from, to, position))?,
            };
            members.push(item.clone(), condition);
        }
        let slice = self.gather(members, start.is_constant(), source)?;
        let defined = self.build(source, |problem| {
            let fits =
                [list.defined, problem.le(Symbolic::ZERO, from)?, problem.le(from, to)?, problem.le(to, length)?];
            problem.all(&fits)
        })?;
        let (defined, sample) =
            (self.simplified(defined, source)?, list.items.first().or(list.sample.as_ref()).cloned());
        Ok(Value::List(Rc::new(Compound {
            sample: sample.filter(|_| !is_fixed),
            ..slice.with(slice.items.clone(), defined)
        })))
    }
}
