//! Choosing the fastest layout of each propagator, once it is known how every domain is kept.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::{ARC_LANES, Change, Kind, Relation};

use super::Lowering;
use super::atoms::Atom;
use crate::flat::{Flat, Mask, Number, Propagator, Storage, VarId};

/// What is required of a list of atoms.
pub enum Logic {
    /// One holds.
    Clause,
    /// The first holds exactly when one of the others does.
    Reified,
    /// The weights of those that hold add up to this variable.
    Count(VarId, Vec<i128>),
}

impl Lowering {
    /// Where all reasoning is on bounds and some domains are kept so, all are: that leaves half of the engine out.
    fn prefer_bounds(&mut self) {
        use Kind::{Abs, Divisible, Extreme, LinearEq, LinearLe, Precedence, Product, Square};
        let Flat { variables, propagators, edges, .. } = &mut self.flat;
        let is_on_bounds = |propagator: &Propagator| {
            matches!(propagator.kind, Abs | Divisible | Extreme | LinearEq | LinearLe | Precedence | Product | Square)
        };
        if self.logic.is_empty()
            && edges.is_empty()
            && propagators.iter().all(is_on_bounds)
            && variables.iter().all(|variable| variable.holes.is_empty() && variable.storage != Storage::Bitmap)
            && variables.iter().any(|variable| variable.storage == Storage::Bounds)
        {
            variables.iter_mut().for_each(|variable| variable.storage = Storage::Bounds);
            // A lone precedence among sums is not worth its own code.
            let has_sums = propagators.iter().any(|propagator| propagator.kind == LinearLe);
            let mut precedences = propagators.iter_mut().filter(|propagator| propagator.kind == Precedence);
            if let (true, Some(only), None) = (has_sums, precedences.next(), precedences.next()) {
                only.kind = LinearLe;
                only.numbers.extend([1, -1].map(Number::Value));
            }
        }
    }

    pub(super) fn specialize(&mut self) {
        self.prefer_bounds();
        let mut propagators = core::mem::take(&mut self.flat.propagators);
        for propagator in &mut propagators {
            let faster = match propagator.kind {
                Kind::LinearLe | Kind::LinearEq => word_sum(&self.flat, propagator),
                Kind::ElementOfConstants => cost(&self.flat, propagator),
                Kind::Arcs => arc_lanes(&self.flat, propagator),
                _ => None,
            };
            if let Some(faster) = faster {
                *propagator = Propagator { guard: propagator.guard, ..faster };
            }
        }
        let (flat, mut propagators) = (&self.flat, pair_up(&self.flat, propagators));
        propagators.extend(self.logic.iter().map(|(logic, atoms)| {
            apart(flat, logic, atoms).or_else(|| equality(logic, atoms)).unwrap_or_else(|| boolean(flat, logic, atoms))
        }));
        self.flat.propagators = propagators;
        for index in 0..self.flat.propagators.len() {
            if let Some(faster) = self.run_count(index) {
                self.flat.propagators[index] = Propagator { guard: self.flat.propagators[index].guard, ..faster };
            }
        }
    }

    /// A long count of one mask, or a long sum of Booleans, over variables that will be numbered in a row.
    fn run_count(&mut self, index: usize) -> Option<Propagator> {
        const LONG: usize = 12;
        let propagator = &self.flat.propagators[index];
        let mut vars: Vec<_> = propagator.vars.iter().map(|&(var, _)| var).collect();
        let (total, mask) = match (propagator.kind, &propagator.numbers[..]) {
            (Kind::MaskCount, [Number::Masks(masks), ..]) if propagator.values().all(|weight| weight == 1) => {
                let counted =
                    vars[1..].iter().zip(&masks[..]).map(|(&var, &mask)| (self.flat[var].mask(|_| true), mask));
                let mask = masks.iter().fold(0, |all, mask| all | mask);
                (Ok(vars[0]), counted.into_iter().all(|(values, own)| values & mask == values & own).then_some(mask)?)
            }
            (Kind::SumEq, &[Number::Value(sum), Number::Value(added)]) if added == vars.len() as i128 => {
                (Err(sum), vars.iter().all(|&var| self.flat[var].mask(|_| true) <= 0b11).then_some(0b10)?)
            }
            _ => return None,
        };
        vars.drain(..usize::from(total.is_ok()));
        vars.sort_unstable();
        let is_run = vars.windows(2).all(|pair| pair[0].0 + 1 == pair[1].0)
            && vars.iter().all(|&var| !self.flat[var].is_frozen());
        (is_run && vars.len() >= LONG).then(|| {
            let mut count = Propagator::new(Kind::RunCount, Change::Any, &vars, &[]);
            count.vars.insert(0, (total.unwrap_or_else(|sum| self.constant(sum)), Some(Change::Bounds)));
            count.numbers.push(Number::Masks(Rc::new([mask])));
            count
        })
    }
}

/// Joins the lone arcs from givens that have the same supports, as the clues of a puzzle do.
fn pair_up(flat: &Flat, mut propagators: Vec<Propagator>) -> Vec<Propagator> {
    /// Keeps one run short.
    const MAX_PAIRS: usize = 32;
    let mut pairs: BTreeMap<Rc<[Mask]>, Vec<VarId>> = BTreeMap::new();
    propagators.retain(|arcs| match (arcs.kind, &arcs.vars[..], &arcs.numbers[..], arcs.guard) {
        (Kind::Arcs, &[(x, _), (y, _)], [Number::Masks(rows)], None) if flat[x].is_frozen() && !flat[y].is_frozen() => {
            pairs.entry(rows.clone()).or_default().extend([x, y]);
            false
        }
        _ => true,
    });
    for (rows, vars) in pairs {
        propagators.extend(vars.chunks(2 * MAX_PAIRS).map(|vars| Propagator {
            kind: Kind::ArcPairs,
            vars: vars.iter().map(|&var| (var, None)).collect(),
            numbers: vec![Number::Masks(rows.clone())],
            guard: None,
        }));
    }
    propagators
}

/// A sum of one-word variables, each added or subtracted.
fn word_sum(flat: &Flat, linear: &Propagator) -> Option<Propagator> {
    let mut terms: Vec<_> = linear.vars.iter().map(|&(var, _)| var).zip(linear.values().skip(1)).collect();
    if !terms.iter().all(|&(var, coefficient)| flat[var].is_word() && coefficient.abs() == 1) {
        return None;
    }
    let limit = linear.values().next()? - terms.iter().map(|&(var, sign)| sign * flat[var].base()).sum::<i128>();
    // Beyond what bit numbers can add up to, only the sign of the limit matters.
    let limit = limit.clamp(-(1 << 29), 1 << 29);
    terms.sort_by_key(|term| -term.1);
    let (vars, added): (Vec<_>, _) =
        (terms.iter().map(|term| term.0).collect(), terms.partition_point(|term| term.1 > 0));
    Some(match (linear.kind, &vars[..], added) {
        (Kind::LinearEq, &[x, y, z], 2) => Propagator::new(Kind::TernarySum, Change::Any, &[x, y, z], &[-limit]),
        (Kind::LinearEq, &[z, x, y], 1) => Propagator::new(Kind::TernarySum, Change::Any, &[x, y, z], &[limit]),
        (Kind::LinearEq, ..) => Propagator::new(Kind::SumEq, Change::Bounds, &vars, &[limit, added as i128]),
        _ => Propagator::new(Kind::SumLe, Change::Bounds, &vars, &[limit, added as i128]),
    })
}

/// Lanes give up sharing equal matrices, so they are for arcs that all differ.
fn arc_lanes(flat: &Flat, arcs: &Propagator) -> Option<Propagator> {
    let matrices =
        arcs.numbers.iter().filter_map(|number| if let Number::Masks(rows) = number { Some(rows) } else { None });
    let matrices: Vec<_> = matrices.collect();
    if matrices.len() < ARC_LANES / 2 || matrices.iter().collect::<BTreeSet<_>>().len() < matrices.len() {
        return None;
    }
    let (height, width) = (matrices.iter().map(|rows| rows.len()).max()?, matrices.len().next_multiple_of(ARC_LANES));
    // Spare lanes are arcs from the source to itself that allow everything.
    let (source, mut vars) = (arcs.vars[0].0, arcs.vars.clone());
    vars.resize(1 + width, (source, None));
    let full = flat[source].mask(|_| true);
    let cell = |i: usize| matrices.get(i % width).and_then(|rows| rows.get(i / width)).copied().unwrap_or(full);
    let numbers = vec![Number::Masks((0..height * width).map(cell).collect())];
    Some(Propagator { kind: Kind::ArcLanes, vars, numbers, guard: None })
}

/// A look-up by a one-word index, of which only the bounds of the result matter.
fn cost(flat: &Flat, element: &Propagator) -> Option<Propagator> {
    let (&[(index, _), (result, _)], numbers) = (&element.vars[..], element.values().collect::<Vec<_>>()) else {
        return None;
    };
    let (offset, items) = numbers.split_first()?;
    let item = |value: i128| items[(value + offset).clamp(0, items.len() as i128 - 1) as usize];
    (flat[index].is_word() && flat[result].storage == Storage::Bounds).then(|| {
        let items: Vec<_> = (flat[index].base()..=flat[index].bounds.max).map(item).collect();
        Propagator::new(Kind::Cost, Change::Any, &[index, result], &items)
    })
}

fn equality(logic: &Logic, atoms: &[Atom]) -> Option<Propagator> {
    let (Logic::Clause, &[Atom { relation: Relation::Eq, holds: true, x, y, c }]) = (logic, atoms) else { return None };
    Some(Propagator::new(Kind::Equality, Change::Any, &[x, y], &[c]))
}

/// The clause that keeps two rectangles apart.
fn apart(flat: &Flat, logic: &Logic, atoms: &[Atom]) -> Option<Propagator> {
    let (Logic::Clause, 4) = (logic, atoms.len()) else { return None };
    let mut ways = atoms.iter().map(|atom| atom.as_precedence()).collect::<Option<Vec<_>>>()?;
    ways.sort_by_key(|&(x, y, _)| (x.min(y), x.max(y), x));
    let &[(x1, x2, dx1), (a, b, dx2), (y1, y2, dy1), (c, d, dy2)] = &ways[..] else { return None };
    let vars = [x1, x2, y1, y2];
    (vars == [b, a, d, c] && vars.iter().all(|&var| flat[var].is_word()))
        .then(|| Propagator::new(Kind::Apart, Change::Bounds, &vars, &[dx1, dx2, dy1, dy2]))
}

/// The values that make an atom true, if it is on one variable and that is kept in a word.
fn mask(flat: &Flat, Atom { relation, holds, x, c, .. }: Atom) -> Option<Mask> {
    let mask = match (relation, flat[x].is_word()) {
        (Relation::In, _) => c.cast_unsigned(),
        (Relation::AtMost, true) => flat[x].mask(|value| value <= c),
        (Relation::Is, true) => flat[x].mask(|value| value == c),
        _ => return None,
    };
    Some(if holds { mask } else { !mask & flat[x].mask(|_| true) })
}

fn boolean(flat: &Flat, logic: &Logic, atoms: &[Atom]) -> Propagator {
    let ([general, of_masks], total, weights) = match logic {
        Logic::Clause => ([Kind::Clause, Kind::MaskClause], None, &[][..]),
        Logic::Reified => ([Kind::Reified, Kind::MaskReified], None, &[][..]),
        Logic::Count(total, weights) => ([Kind::Count, Kind::MaskCount], Some(*total), &weights[..]),
    };
    let mut propagator = Propagator::new(general, Change::Bounds, total.as_slice(), &[]);
    let masks: Vec<_> = atoms.iter().map(|&atom| mask(flat, atom)).collect();
    let wake = |atom: &Atom| {
        Some(if matches!(atom.relation, Relation::Le | Relation::AtMost) { Change::Bounds } else { Change::Any })
    };
    if let Some(masks) = masks.iter().copied().collect::<Option<Rc<[Mask]>>>() {
        propagator.kind = of_masks;
        propagator.vars.extend(atoms.iter().map(|atom| (atom.x, wake(atom))));
        propagator.numbers.push(Number::Masks(masks));
    } else {
        for (atom, mask) in atoms.iter().zip(masks) {
            propagator.vars.extend([(atom.x, wake(atom)), (atom.y, wake(atom))]);
            propagator.numbers.extend(match mask {
                Some(mask) => [Number::Value(Relation::In.code(true).into()), Number::Masks(Rc::new([mask]))],
                None => [atom.relation.code(atom.holds).into(), atom.c].map(Number::Value),
            });
        }
    }
    propagator.numbers.extend(weights.iter().map(|&weight| Number::Value(weight)));
    propagator
}
