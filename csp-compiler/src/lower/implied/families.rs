//! Adding up rows. Where two families of rows cover the same cells, as the rows and the columns of a grid do, the one bounds
//! the sum of the other: loads against capacity, and counts by day against counts by person.

use alloc::vec::Vec;

use super::rows::{Column, Row};
use crate::collections::{Collect, Map, PushAll, Set, Sort};
use crate::flat::{Flat, VarId};
use crate::form::{Form, Terms, Test};
use crate::interval::Interval;
use crate::sets::Sets;

const MOST_FAMILIES: usize = 6;

/// A sum of cells that are never negative, with positive weights.
struct Line {
    cells: Terms<Column>,
    /// It is this term, if any, and a number within `rest`.
    total: Option<(VarId, i128)>,
    rest: Interval,
}

/// Lines that share no cell.
#[derive(Default)]
struct Family {
    lines: Vec<Line>,
    /// By cell: its line and its weight there.
    cells: Map<Column, (usize, i128)>,
}

impl Line {
    fn new(flat: &Flat, row: &Row) -> Option<Line> {
        let is_total = |term: &(Column, i128)| row.total.is_some_and(|total| term.0 == Column::Value(total));
        let (total, cells): (Terms<Column>, Terms<Column>) = row.terms.iter().copied().partition(is_total);
        let sign = cells.first()?.1.signum();
        cells.iter().all(|&(cell, k)| k.signum() == sign && cell.bounds(flat).min >= 0).then(|| Line {
            cells: cells.iter().map(|&(cell, k)| (cell, k.abs())).collect_vec(),
            total: total.first().map(|&(total, k)| (total.var(), -sign * k)),
            rest: row.range * Interval::point(sign),
        })
    }

    fn range(&self, flat: &Flat) -> Interval {
        self.total.map_or(self.rest, |(total, k)| self.rest + flat[total].bounds * Interval::point(k))
    }
}

/// Forms over the totals of lines, and their tests.
pub fn add_up<'a>(flat: &Flat, rows: impl Iterator<Item = &'a Row>) -> Vec<(Form<VarId>, Test)> {
    let mut families: Vec<Family> = core::iter::repeat_with(Family::default).take(MOST_FAMILIES).collect_vec();
    for line in rows.filter_map(|row| Line::new(flat, row)).filter(|line| line.cells.len() > 1) {
        if let Some(family) =
            families.iter_mut().find(|family| line.cells.iter().all(|cell| !family.cells.contains_key(&cell.0)))
        {
            family.cells.extend(line.cells.iter().map(|&(cell, weight)| (cell, (family.lines.len(), weight))));
            family.lines.push(line);
        }
    }
    let (mut sums, mut known) = (Vec::new(), Set::new());
    for (summed, across) in
        (0..MOST_FAMILIES).flat_map(|a| (0..MOST_FAMILIES).map(move |b| (a, b))).filter(|(a, b)| a != b)
    {
        for grid in grids(&families[summed], &families[across]) {
            let found = compare(flat, &grid, &families[across]).into_iter();
            sums.push_all(found.filter(|(form, test)| {
                let mirror = (*test == Test::Equal).then(|| form.clone().negated());
                mirror.is_none_or(|mirror| !known.contains(&(mirror.terms, mirror.constant)))
                    && known.insert((form.terms.clone(), form.constant))
            }));
        }
    }
    sums
}

/// The lines of one family whose cells are all in another, grouped by the lines of that which they share.
fn grids<'a>(summed: &'a Family, across: &Family) -> Vec<Vec<&'a Line>> {
    let crossings = |line: &Line| line.cells.iter().map(|cell| Some(across.cells.get(&cell.0)?.0)).collect_some();
    let (mut sets, mut covered) = (Sets::new(across.lines.len()), Vec::new());
    for (line, crossed) in summed.lines.iter().filter_map(|line| Some((line, crossings(line)?))) {
        crossed.iter().for_each(|&other| sets.join(crossed[0], other));
        covered.push((crossed[0], line));
    }
    let mut grids = Map::<_, Vec<_>>::new();
    covered.into_iter().for_each(|(crossed, line)| grids.entry(sets.find(crossed)).or_default().push(line));
    grids.into_values().collect_vec()
}

/// What the lines across say of the sum of those of a grid, where that is much more than their own bounds say.
fn compare(flat: &Flat, grid: &[&Line], across: &Family) -> Vec<(Form<VarId>, Test)> {
    // The sum by the grid, less the sum by the lines across, is zero. That is `terms` and a number within `rest`.
    let mut terms: Terms<VarId> = grid.iter().filter_map(|line| line.total).collect_vec();
    let mut rest = grid.iter().fold(Interval::point(0), |sum, line| sum + line.rest);
    // For each line across and each of its cells in the grid: the weight there, and the weight in the line.
    let mut ratios = Map::<usize, Vec<[i128; 2]>>::new();
    for &(cell, weight) in grid.iter().flat_map(|line| &line.cells) {
        let (line, own) = across.cells[&cell];
        ratios.entry(line).or_default().push([weight, own]);
    }
    for (line, mut ratios) in ratios {
        let line = &across.lines[line];
        ratios.extend((ratios.len() < line.cells.len()).then_some([0, 1]));
        ratios.order_by(&|[a, b], [c, d]| (a * d).cmp(&(c * b)));
        let ([a, b], [c, d], range) = (ratios[0], ratios[ratios.len() - 1], line.range(flat));
        if a * d == c * b && a % b == 0 {
            terms.extend(line.total.map(|(total, k)| (total, -k * (a / b))));
            rest = rest + line.rest * Interval::point(-a / b);
        } else {
            rest = rest + Interval::new(-(range.max * c).div_euclid(d), (-range.min * a).div_euclid(b));
        }
    }
    let form = Form::new(terms, 0);
    // How tight it is with givens shows only at run time.
    let has_givens = form.terms.iter().any(|term| flat[term.0].is_frozen());
    let bounds = form.bounds(|var| flat[var].bounds);
    let sides = [
        (form.clone().plus(rest.min), -rest.min - bounds.min),
        (form.negated().plus(-rest.max), bounds.max + rest.max),
    ];
    // A single line says nothing new of its total, but it may be refuted.
    let is_tight = |slack: i128| slack < 0 || grid.len() > 1 && (has_givens || 2 * slack < bounds.span());
    let tight = sides.into_iter().filter(|side| is_tight(side.1));
    let test = if rest.is_point() { Test::Equal } else { Test::AtMost };
    tight.take(if rest.is_point() { 1 } else { 2 }).map(|(form, _)| (form, test)).collect_vec()
}
