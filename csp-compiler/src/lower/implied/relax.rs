//! The linear relaxation. On the heap it is solved all through the search. Otherwise it is solved here, once, and search gets
//! the one inequality that its multipliers give: the Lagrangian bound, which prunes by reduced cost.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::data::Relaxation;
use csp_runtime::internal::{LinearProgram, PACE, Surrogate};

use super::rows::{Column, Row, magnitude};
use super::{MOST, Reasoning, contradiction};
use crate::collections::{Collect, Map, PushAll, Set};
use crate::flat::{Constraint, Flat, Role, VarId};
use crate::form::{Form, Test};
use crate::interval::Interval;
use crate::lower::Lowering;
use crate::sets::Sets;

/// The most cells in a tableau, on the heap and for a macro.
const MOST_CELLS: [u64; 2] = [1 << 18, 1 << 13];
/// The effort of solving it here: about a millisecond, or a fifth of a second in a macro.
const EFFORT: u32 = 1 << 19;
/// The sums of an inequality for the tables stay within `i32`.
const NARROW: i64 = 1 << 27;

/// A linear program, in owned form.
struct Tableau {
    columns: Vec<Column>,
    rows: usize,
    numbers: Vec<i128>,
}

impl Lowering {
    pub(super) fn relax(&self, costs: Form<Column>, rows: Vec<Row>, reasoning: Reasoning) -> Option<Constraint> {
        let (flat, objective) = (&self.flat, self.flat.objective.map(|objective| objective.var));
        let rows = without_totals(flat, with_costs(flat, costs, rows)?);
        // Propagation already gets all there is out of rows that only define a total or a value, or have two terms.
        let is_plain = |row: &&Row| {
            row.terms.len() <= 2
                || row.terms.iter().all(|term| term.0.var() == row.terms[0].0.var())
                || row.total.is_some_and(|total| is_slack(flat, row, total))
        };
        rows[1..].iter().find(|row| !is_plain(row))?;
        let tableau = Tableau::new(flat, &rows, MOST_CELLS[usize::from(reasoning == Reasoning::Inline)])?;
        match objective {
            Some(objective) if reasoning == Reasoning::Heap => Some(tableau.propagator(flat, objective)),
            _ => {
                let form = tableau.surrogate(flat, objective)?;
                if form.bounds(|column| column.bounds(flat)).min > 0 {
                    return Some(contradiction());
                }
                let terms = form
                    .terms
                    .iter()
                    .map(|&(column, k)| matches!(column, Column::Value(_)).then_some((column.var(), k)));
                let form = Form::new(terms.collect_some()?, form.constant);
                // It is worth its time if it raises the objective by a twentieth of its range.
                let (objective, least) =
                    (objective?, self.bounds(objective?).min + self.bounds(objective?).span() / 20);
                let bounds =
                    form.bounds(|var| if var == objective { Interval::point(least) } else { self.bounds(var) });
                self.linear(form, Test::AtMost).filter(|_| bounds.min > 0)
            }
        }
    }
}

/// Whether the total of a row can follow its other terms wherever they go.
fn is_slack(flat: &Flat, row: &Row, total: VarId) -> bool {
    flat[total].bounds == flat[total].original && flat[total].role == Role::Helper && row.range.is_point()
}

/// The objective's row, and then those that reach it; without an objective, an empty row and all. A variable whose values have
/// columns is put in terms of those.
fn with_costs(flat: &Flat, Form { terms, constant }: Form<Column>, mut rows: Vec<Row>) -> Option<Vec<Row>> {
    (magnitude(flat, &terms, constant) <= MOST >> 12).then_some(())?;
    if flat.objective.is_some() {
        let mut sets = Sets::new(flat.variables.len());
        for terms in rows.iter().map(|row| &row.terms).chain([&terms]) {
            terms.iter().for_each(|term| sets.join(terms[0].0.var().0, term.0.var().0));
        }
        let own = sets.find(terms.first()?.0.var().0);
        rows.retain(|row| sets.find(row.terms[0].0.var().0) == own);
    }
    rows.insert(0, Row { terms, range: Interval::point(-constant), total: None });
    let indicators = rows.iter().flat_map(|row| &row.terms).filter(|term| matches!(term.0, Column::Is(..)));
    let indicated: Set<_> = indicators.map(|term| term.0.var()).collect();
    for row in rows.iter_mut().filter(|_| !indicated.is_empty()) {
        let terms = row.terms.iter().flat_map(|&(column, k)| match column {
            Column::Value(var) if indicated.contains(&var) => {
                flat[var].values().map(|value| (Column::Is(var, value), k * value)).collect_vec()
            }
            _ => vec![(column, k)],
        });
        row.terms = Form::new(terms.collect_vec(), 0).terms;
    }
    Some(rows)
}

/// Takes out each total that is in no other row but the objective's. Its row keeps its bounds, if they say anything.
fn without_totals(flat: &Flat, mut rows: Vec<Row>) -> Vec<Row> {
    let mut uses = Map::<Column, usize>::new();
    rows[1..].iter().flat_map(|row| &row.terms).for_each(|term| *uses.entry(term.0).or_default() += 1);
    let mut objective = rows.remove(0);
    let mut costs = Map::from_iter(objective.terms);
    rows.retain_mut(|row| {
        let is_total = |&(column, k): &(Column, i128)| {
            row.total.map(Column::Value) == Some(column) && uses[&column] == 1 && k.abs() == 1 && row.range.is_point()
        };
        let Some(place) = row.terms.iter().position(is_total) else { return true };
        let (total, sign) = row.terms[place];
        let factor = costs.get(&total).map_or(0, |cost| -cost * sign);
        if factor.abs() > 1 << 40 {
            return true;
        }
        row.terms.iter().for_each(|&(column, k)| *costs.entry(column).or_default() += factor * k);
        objective.range = objective.range + Interval::point(factor * row.range.min);
        let is_needed = !is_slack(flat, row, total.var());
        row.terms.remove(place);
        (row.range, row.total) = (row.range + total.bounds(flat) * Interval::point(-sign), None);
        is_needed
    });
    objective.terms = costs.into_iter().filter(|cost| cost.1 != 0).collect_vec();
    rows.insert(0, objective);
    rows
}

impl Tableau {
    /// `None` if it has more than so many cells, or its numbers are too large.
    fn new(flat: &Flat, rows: &[Row], most_cells: u64) -> Option<Self> {
        let columns = Set::from_iter(rows.iter().flat_map(|row| &row.terms).map(|term| term.0));
        (columns.len() as u64 * rows.len() as u64 <= most_cells).then_some(())?;
        let columns = Vec::from_iter(columns);
        let mut numbers = Vec::new();
        for (index, Row { terms, range, .. }) in rows.iter().enumerate() {
            let objective =
                flat.objective.filter(|_| index == 0).map_or(0, |objective| flat[objective.var].bounds.magnitude());
            let norm = magnitude(flat, terms, 1 + range.magnitude() + objective);
            (norm <= MOST >> 8).then_some(())?;
            numbers.extend([terms.len() as i128, range.min, range.max, norm]);
            numbers.push_all(
                terms.iter().flat_map(|(column, k)| [columns.partition_point(|less| less < column) as i128, *k]),
            );
        }
        Some(Tableau { columns, rows: rows.len() - 1, numbers })
    }

    fn propagator(self, flat: &Flat, objective: VarId) -> Constraint {
        let Tableau { columns, rows, numbers } = self;
        let values: Vec<_> = columns
            .iter()
            .filter_map(|column| if let Column::Is(_, value) = column { Some(*value) } else { None })
            .collect_vec();
        Constraint::from(Relaxation {
            memory: PACE + LinearProgram::<i64>::memory(columns.len(), rows),
            objective,
            floor: flat[objective].bounds.min,
            columns: columns.iter().map(|column| column.var()).collect_vec(),
            indicators: values.len(),
            rows,
            numbers: [values, numbers].concat(),
        })
    }

    /// A form that is at most zero.
    fn surrogate(&self, flat: &Flat, objective: Option<VarId>) -> Option<Form<Column>> {
        let (columns, numbers) = (self.columns.len(), &self.numbers.iter().map(|&number| number as i64).collect_vec());
        let memory = &mut vec![0; LinearProgram::<i64>::memory(columns, self.rows)];
        let bounds =
            self.columns.iter().map(|column| column.bounds(flat)).map(|bounds| [bounds.min as i64, bounds.max as i64]);
        // Without an objective, only a row that cannot hold ends it.
        let (max, most) =
            objective.map_or((MOST as i64, MOST as i64), |objective| (flat[objective].bounds.max as i64, NARROW));
        LinearProgram { columns, rows: self.rows, numbers }.derive(memory, bounds, max, EFFORT, most)?;
        let Surrogate { limit, weight, coefficients } = Surrogate::last(memory, columns)?;
        let terms = self.columns.iter().copied().zip(coefficients.iter().map(|&k| i128::from(k)));
        let objective = objective.map(|objective| (Column::Value(objective), -i128::from(weight)));
        Some(Form::new(terms.chain(objective).collect_vec(), -i128::from(limit)))
    }
}
