//! The built-ins over lists whose elements may be missing: past a varying length, or filtered out.
//!
//! Each puts in the place of a missing element one that changes nothing, such as a task that takes no time. So every
//! propagator, driver and export serves them as it is. Lists that belong together have the same conditions.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::{Global, MAX_NODES};

use super::{Expr, Problem};
use crate::collections::{Collect, Set};
use crate::error::{BuildError, Result};
use crate::interval::Interval;

/// An element that is there only where `condition` holds. Its value is defined wherever that does not.
#[derive(Clone, Copy, Debug)]
pub struct Optional {
    pub condition: Expr,
    pub value: Expr,
}

impl From<Expr> for Optional {
    fn from(value: Expr) -> Self {
        Optional { condition: Expr::TRUE, value }
    }
}

fn conditions(list: &[Optional]) -> Vec<Expr> {
    list.iter().map(|item| item.condition).collect_vec()
}

fn values(list: &[Optional]) -> Vec<Expr> {
    list.iter().map(|item| item.value).collect_vec()
}

/// The values, if all are always there.
fn whole(list: &[Optional]) -> Option<Vec<Expr>> {
    list.iter().all(|item| item.condition == Expr::TRUE).then(|| values(list))
}

impl Problem {
    /// An element that need be defined only where it is there.
    pub fn optional(&mut self, condition: Expr, value: Expr) -> Result<Optional> {
        let defined = if value.is_total() { value.defined } else { self.implies(condition, value.is_defined())?.value };
        Ok(Optional { condition, value: Expr { defined, ..value } })
    }

    /// Its value, or `absent` where it is missing. A condition on givens is dropped where fillers come to the same.
    pub fn or_else(&mut self, Optional { condition, value }: Optional, absent: i64) -> Result<Expr> {
        let [settled, open] = self.split(condition)?;
        let mut kept = vec![open];
        for part in self.conjuncts(&settled.value).iter().map(|&part| Expr::total(part)) {
            kept.extend(
                (self.unless(part, open) != Some(0) && self.unless(part, value) != Some(absent)).then_some(part),
            );
        }
        let (condition, absent) = (self.all(&kept)?, self.constant(absent));
        self.either(condition, value, absent)
    }

    /// Like [`if_else`](Self::if_else), for the value of an [`Optional`].
    fn either(&mut self, condition: Expr, value: Expr, absent: Expr) -> Result<Expr> {
        Ok(Expr { value: self.select(condition.value, &[absent.value, value.value])?, ..value })
    }

    pub(super) fn each_or_else(&mut self, list: &[Optional], absent: i64) -> Result<Vec<Expr>> {
        whole(list).map_or_else(|| list.iter().map(|&item| self.or_else(item, absent)).collect_ok(), Ok)
    }

    fn hull(&self, list: &[Optional]) -> Interval {
        list.iter().map(|item| self.dag[item.value.value].bounds).reduce(Interval::hull).unwrap_or(Interval::point(0))
    }

    /// The first of so many numbers in a row that lie outside `taken`.
    fn spare(taken: Interval, count: usize) -> Result<i64> {
        let (above, below) = (taken.max + count as i128, taken.min - count as i128);
        let first = if Interval::I64.contains(above) { taken.max + 1 } else { below };
        first.try_into().map_err(|_| BuildError::Overflow { reaches: above })
    }

    pub fn sum_of(&mut self, list: &[Optional]) -> Result<Expr> {
        let mut terms = Vec::with_capacity(list.len());
        for &item in list {
            match self.unless(item.condition, item.value) {
                _ if item.condition == Expr::TRUE => terms.push(item.value),
                // The sum stays linear in its variables if what the fillers add is taken off again.
                Some(filler) if filler != 0 && i32::try_from(filler).is_ok() && self.is_settled(item.condition) => {
                    let excess = self.constant(-filler);
                    terms.extend([item.value, self.either(item.condition, Expr::ZERO, excess)?]);
                }
                _ => terms.push(self.or_else(item, 0)?),
            }
        }
        self.sum(&terms)
    }

    pub fn product_of(&mut self, list: &[Optional]) -> Result<Expr> {
        // In pairs, so that a long list does not nest deeply.
        let mut factors = self.each_or_else(list, 1)?;
        while factors.len() > 1 {
            let product = |pair: &[Expr]| self.mul(pair[0], pair.get(1).copied().unwrap_or(Expr::ONE));
            factors = factors.chunks(2).map(product).collect_ok()?;
        }
        Ok(factors.pop().unwrap_or(Expr::ONE))
    }

    /// Counts the values that some element has. Where those are many, it counts the elements that differ from all before.
    pub fn count_distinct_of(&mut self, list: &[Optional]) -> Result<Expr> {
        const FEW_VALUES: i128 = 64;
        let (hull, mut counted) = (self.hull(list), Vec::new());
        let is_found = |problem: &mut Self, value: Expr, list: &[Optional]| {
            problem.make_room(list.len() as u64)?;
            let hit = |item: &Optional| Ok(Optional { value: problem.eq(item.value, value)?, ..*item });
            list.iter().map(hit).collect_ok().and_then(|hits| problem.any_of(&hits))
        };
        if hull.span() <= FEW_VALUES.max(2 * list.len() as i128) {
            for value in hull.min..=hull.max {
                let value = self.constant(value as i64);
                counted.push(is_found(self, value, list)?);
            }
        } else {
            for (position, item) in list.iter().enumerate() {
                let is_new = is_found(self, item.value, &list[..position]).and_then(|is_old| self.not(is_old))?;
                counted.push(self.all(&[item.condition, is_new])?);
            }
        }
        let count = self.sum(&counted)?;
        self.partial(count.value, &values(list))
    }

    /// Undefined if no element is there.
    pub fn min_of(&mut self, list: &[Optional]) -> Result<Expr> {
        self.extreme_of(list, self.hull(list).max, Self::min)
    }

    /// Undefined if no element is there.
    pub fn max_of(&mut self, list: &[Optional]) -> Result<Expr> {
        self.extreme_of(list, self.hull(list).min, Self::max)
    }

    fn extreme_of(
        &mut self,
        list: &[Optional],
        absent: i128,
        pick: fn(&mut Self, &[Expr]) -> Result<Expr>,
    ) -> Result<Expr> {
        let (items, conditions) = (self.each_or_else(list, absent as i64)?, conditions(list));
        let is_any =
            self.any(if self.is_prefix(&conditions) { conditions.get(..1).unwrap_or(&[]) } else { &conditions })?;
        let extreme = if items.is_empty() { Expr::ZERO } else { pick(self, &items)? };
        self.provided(extreme, is_any)
    }

    /// Each value is a Boolean.
    pub fn all_of(&mut self, list: &[Optional]) -> Result<Expr> {
        let parts = list.iter().map(|item| self.guarded(item.condition, item.value)).collect_ok()?;
        self.all(&parts)
    }

    /// Each value is a Boolean.
    pub fn any_of(&mut self, list: &[Optional]) -> Result<Expr> {
        let part = |&Optional { condition, value }: &Optional| {
            let [settled, open] = self.split(condition)?;
            let holds = self.all(&[open, value])?;
            if self.unless(settled, holds) == Some(0) { Ok(holds) } else { self.all(&[settled, holds]) }
        };
        let parts = list.iter().map(part).collect_ok()?;
        self.any(&parts)
    }

    /// Each missing element gets a value of its own.
    pub fn all_different_of(&mut self, list: &[Optional]) -> Result<Expr> {
        if let Some(items) = whole(list) {
            return self.all_different(&items);
        }
        let Some(first) = Self::spare(self.hull(list), list.len()).ok().filter(|_| list.len() > 2) else {
            return self.pairs_of(list, Self::ne, false);
        };
        let items = list.iter().zip(0..).map(|(item, number)| {
            let own = self.constant(first + number);
            self.either(item.condition, item.value, own)
        });
        items.collect_ok().and_then(|items| self.all_different(&items))
    }

    pub fn all_equal_of(&mut self, list: &[Optional]) -> Result<Expr> {
        self.pairs_of(list, Self::eq, true)
    }

    pub fn increasing_of(&mut self, list: &[Optional], is_strict: bool) -> Result<Expr> {
        self.pairs_of(list, if is_strict { Self::lt } else { Self::le }, true)
    }

    /// Relates each element to each later one. If that `is_transitive`, it stops at one that must be there too.
    fn pairs_of(
        &mut self,
        list: &[Optional],
        relate: fn(&mut Self, Expr, Expr) -> Result<Expr>,
        is_transitive: bool,
    ) -> Result<Expr> {
        let mut parts = Vec::new();
        for (position, later) in list.iter().enumerate() {
            for earlier in list[..position].iter().rev() {
                self.make_room(parts.len() as u64)?;
                let (both, holds) =
                    (self.both(earlier.condition, later.condition)?, relate(self, earlier.value, later.value)?);
                parts.push(self.guarded(both, holds)?);
                if is_transitive && self.entails(later.condition.value, earlier.condition.value) {
                    break;
                }
            }
        }
        self.decomposed(&parts, &values(list))
    }

    /// For each place of a list that is closed up: the position that its element had, and whether there is one.
    pub fn closed_up(&mut self, conditions: &[Expr]) -> Result<Vec<Optional>> {
        let counts = (1..=conditions.len()).map(|end| self.count_present(&conditions[..end])).collect_ok()?;
        let place = |place: usize| {
            let number = self.constant(place as i64);
            let earlier = counts.iter().map(|&count| self.le(count, number)).collect_ok()?;
            Ok(Optional {
                condition: self.exceeds(counts[counts.len() - 1], place as i128)?,
                value: self.sum(&earlier)?,
            })
        };
        (0..conditions.len()).map(place).collect_ok()
    }

    /// The item at a position from [`closed_up`](Self::closed_up). Unlike with an index, the others may be undefined.
    pub fn pick(&mut self, position: Expr, items: &[Expr]) -> Result<Expr> {
        let defined = items.iter().map(|item| item.defined).collect_vec();
        Ok(Expr {
            value: self.select(position.value, &super::values(items))?,
            defined: self.select(position.value, &defined)?,
        })
    }

    /// The same elements, of which only the last can be missing, in so many places at least.
    fn packed(&mut self, list: &[Optional], places: usize) -> Result<Vec<Optional>> {
        let (mut packed, conditions, values) = (list.to_vec(), conditions(list), values(list));
        if !self.is_prefix(&conditions) {
            let places = self.closed_up(&conditions)?.into_iter();
            packed =
                places.map(|place| Ok(Optional { value: self.pick(place.value, &values)?, ..place })).collect_ok()?;
        }
        packed.resize(places.max(list.len()), Optional { condition: Expr::FALSE, value: Expr::ZERO });
        Ok(packed)
    }

    /// Two lists of numbers, equally long, that compare as these do in Rust.
    pub fn aligned(&mut self, a: &[Optional], b: &[Optional]) -> Result<[Vec<Expr>; 2]> {
        let is_paired =
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.are_equivalent(a.condition, b.condition));
        let lists =
            if is_paired { [a.to_vec(), b.to_vec()] } else { [self.packed(a, b.len())?, self.packed(b, a.len())?] };
        let mut aligned = [Vec::new(), Vec::new()];
        for (&a, &b) in lists[0].iter().zip(&lists[1]) {
            let absent = self.unless(a.condition, a.value).unwrap_or(self.bounds(a.value).0);
            for (item, aligned) in [a, b].into_iter().zip(&mut aligned) {
                // A list that has ended is the less.
                aligned.extend((!self.are_equivalent(a.condition, b.condition)).then_some(item.condition));
                aligned.push(self.or_else(item, absent)?);
            }
        }
        Ok(aligned)
    }

    pub fn lex_of(&mut self, a: &[Optional], b: &[Optional], is_strict: bool) -> Result<Expr> {
        let [a, b] = match whole(a).zip(whole(b)).filter(|_| a.len() == b.len()) {
            Some(lists) => lists.into(),
            None => self.aligned(a, b)?,
        };
        self.lex(&a, &b, is_strict)
    }

    pub fn cardinality_of(&mut self, list: &[Optional], counted: &[Optional], counts: &[Optional]) -> Result<Expr> {
        let counts = &values(counts)[..];
        let mut parts = Vec::new();
        for (value, &count) in counted.iter().zip(counts) {
            let hit = |item: &Optional| Ok(Optional { value: self.eq(item.value, value.value)?, ..*item });
            let hits = list.iter().map(hit).collect_ok()?;
            let hits = self.sum_of(&hits)?;
            let agrees = self.eq(hits, count)?;
            parts.push(self.guarded(value.condition, agrees)?);
        }
        if let Some(counted) = whole(counted) {
            let length = self.count_present(&conditions(list))?;
            parts.push(self.counts_add_up(&values(list), length, &counted, counts)?);
        }
        self.decomposed(&parts, &[&values(list), &values(counted), counts].concat())
    }

    /// A missing element is a letter that leaves every state as it is.
    pub fn regular_of(
        &mut self,
        list: &[Optional],
        transitions: &[[i64; 3]],
        start: i64,
        accepting: &[i64],
    ) -> Result<Expr> {
        if let Some(list) = whole(list) {
            return self.regular(&list, transitions, start, accepting);
        }
        let letters = transitions.iter().map(|&[_, letter, _]| Interval::point(letter.into()));
        let blank = Self::spare(letters.fold(self.hull(list), Interval::hull), 1)?;
        let states: Set<_> = transitions.iter().map(|&[.., to]| to).chain([start]).collect();
        let transitions =
            transitions.iter().copied().chain(states.into_iter().map(|state| [state, blank, state])).collect_vec();
        let list = self.each_or_else(list, blank)?;
        self.regular(&list, &transitions, start, accepting)
    }

    pub fn no_overlap_of(&mut self, starts: &[Optional], durations: &[Optional]) -> Result<Expr> {
        let durations = self.each_or_else(durations, 0)?;
        self.no_overlap(&values(starts), &durations)
    }

    pub fn cumulative_of(&mut self, [starts, durations, demands]: [&[Optional]; 3], capacity: Expr) -> Result<Expr> {
        let durations = self.each_or_else(durations, 0)?;
        self.cumulative(&values(starts), &durations, &values(demands), capacity)
    }

    pub fn no_overlap_2d_of(&mut self, [xs, ys, widths, heights]: [&[Optional]; 4]) -> Result<Expr> {
        let (mut conditions, mut padded) = (Vec::new(), Vec::new());
        for &width in widths {
            let [settled, condition] = self.split(width.condition)?;
            conditions.push(settled);
            padded.push(self.or_else(Optional { condition, ..width }, 0)?);
        }
        self.rectangles_apart([&values(xs), &values(ys), &padded, &values(heights)], &conditions)
    }

    pub fn circuit_of(&mut self, next: &[Optional]) -> Result<Expr> {
        if let Some(next) = whole(next) {
            return self.global(Global::Circuit, &[&next]);
        }
        let next = self.packed(next, 0)?;
        let length = self.count_present(&conditions(&next))?;
        if self.is_settled(length) {
            self.global(Global::CircuitOfFirst, &[&[length], &values(&next)])
        } else {
            self.circuit_of_first(length, &values(&next))
        }
    }

    /// Each value is a Boolean. A missing node keeps its position, and is false.
    pub fn connected_of(&mut self, nodes: &[Optional], edges: &[[i64; 2]]) -> Result<Expr> {
        if nodes.len() as u64 > MAX_NODES.into() {
            return Err(BuildError::TooLarge { what: "nodes in `connected`", limit: MAX_NODES.into() });
        }
        if let Some(&index) = edges.as_flattened().iter().find(|&&end| !(0..nodes.len() as i64).contains(&end)) {
            return Err(BuildError::IndexOutOfRange { index, length: nodes.len() });
        }
        let edges = edges.iter().filter(|[a, b]| a != b).map(|&[a, b]| [a.min(b), a.max(b)]);
        let ends = Set::from_iter(edges).into_iter().flatten().map(|end| self.constant(end)).collect_vec();
        let nodes = self.each_or_else(nodes, 0)?;
        if nodes.len() < 2 { self.decomposed(&[], &nodes) } else { self.global(Global::Connected, &[&nodes, &ends]) }
    }

    /// A tour that goes through the missing nodes in turn before it returns to the first.
    pub(crate) fn circuit_of_first(&mut self, length: Expr, next: &[Expr]) -> Result<Expr> {
        let (mut parts, mut padded, capacity) = (Vec::new(), Vec::new(), self.constant(next.len() as i64));
        let is_full = self.eq(length, capacity)?;
        let detour = self.if_else(is_full, Expr::ZERO, length)?;
        for (&successor, node) in next.iter().zip(0..) {
            let (exists, returns) = (self.exceeds(length, node.into())?, self.eq(successor, Expr::ZERO)?);
            let is_node = self.lt(successor, length)?;
            parts.push(self.implies(exists, is_node)?);
            let (own, following) =
                (self.if_else(returns, detour, successor)?, self.constant((node + 1) % next.len() as i64));
            padded.push(self.if_else(exists, own, following)?);
        }
        parts.push(self.global(Global::Circuit, &[&padded])?);
        self.all(&parts)
    }

    /// A missing element is its own inverse. False for lists of unequal length.
    pub fn inverse_of(&mut self, a: &[Optional], b: &[Optional]) -> Result<Expr> {
        let (lists, mut parts) = ([self.packed(a, b.len())?, self.packed(b, a.len())?], Vec::new());
        let mut padded = [Vec::new(), Vec::new()];
        for ((&a, &b), position) in lists[0].iter().zip(&lists[1]).zip(0..) {
            parts.push(self.eq(a.condition, b.condition)?);
            for (item, padded) in [a, b].into_iter().zip(&mut padded) {
                padded.push(self.or_else(item, position)?);
            }
        }
        parts.push(self.global(Global::Inverse, &[&padded[0], &padded[1]])?);
        self.all(&parts)
    }
}
