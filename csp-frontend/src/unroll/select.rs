//! Indexing, slicing and fields. A whole chain such as `D[a][b].0` becomes one look-up in one flat list.

use std::rc::Rc;

use csp_compiler::internal::{Expr as Symbolic, Problem};

use super::value::{Compound, Range, Scalar, Term, Value};
use super::{Built, Unroller};
use crate::diagnostics::{Reported, Result};
use crate::syntax::{Expr, ExprKind, Source};

/// Makes the one node that stands for several candidates.
type Pick<'p> = &'p dyn Fn(&mut Problem, &[Symbolic]) -> Built;

/// A question such as `.len()`, put to each candidate. It lets rows of unequal length be selected by a variable.
type Query<'q, 'a> = &'q dyn Fn(&mut Unroller<'a>, &Value) -> Result<Scalar>;

/// A place whose variable indices are still to be applied.
struct Selection {
    /// One for each combination of the indices.
    candidates: Vec<Value>,
    /// Each with the length that it runs over.
    indices: Vec<(Symbolic, usize)>,
    /// What keeps the indices within rows that are shorter than the longest.
    conditions: Vec<Symbolic>,
}

impl Selection {
    fn pick(&self, problem: &mut Problem, nodes: &[Symbolic]) -> Built {
        let node = match self.indices[..] {
            [(index, _)] => problem.element(index, nodes)?,
            _ => problem.element_nested(&self.indices, nodes)?,
        };
        self.conditions.iter().try_fold(node, |node, &condition| problem.provided(node, condition))
    }
}

impl<'a> Unroller<'a> {
    /// The value of `place`, or the answer to `query` about it.
    pub(super) fn select(&mut self, place: &'a Expr, query: Option<Query<'_, 'a>>) -> Result<Value> {
        let selection = self.selection(place)?;
        self.resolve(selection, query, place)
    }

    /// `place.contains(&item)`. Every element must be defined, even in a row that a variable index does not choose.
    pub(super) fn select_contains(
        &mut self,
        place: &'a Expr,
        item: (&Value, &Source),
        source: &Source,
    ) -> Result<Value> {
        let selection = self.selection(place)?;
        let rows = selection.candidates.clone();
        let found =
            self.resolve(selection, Some(&|this, row| this.contains((row, &place.source), item, source)), place)?;
        let found = self.boolean(&found, source)?;
        self.strict(found, &Vec::from_iter(&rows), source).map(Value::Scalar)
    }

    fn resolve(&mut self, mut selection: Selection, query: Option<Query<'_, 'a>>, place: &Expr) -> Result<Value> {
        if let Some(query) = query {
            for candidate in &mut selection.candidates {
                *candidate = query(self, candidate)?.into();
            }
        }
        let value = if selection.indices.is_empty() {
            selection.candidates.swap_remove(0)
        } else {
            self.choose(&selection.candidates, &place.source, &|problem, nodes| selection.pick(problem, nodes))?
        };
        self.totalize(value, &place.source)
    }

    fn selection(&mut self, place: &'a Expr) -> Result<Selection> {
        let (ExprKind::Index(base, _) | ExprKind::Field(base, _)) = &place.kind else {
            return Ok(Selection {
                candidates: vec![self.evaluate(place)?],
                indices: Vec::new(),
                conditions: Vec::new(),
            });
        };
        let mut selection = self.nested(&place.source, |this| this.selection(base))?;
        self.spend(selection.candidates.len() as u64, &place.source)?;
        if let ExprKind::Index(_, index) = &place.kind {
            self.index(&mut selection, base, index, &place.source)?;
        } else if let ExprKind::Field(_, field) = place.kind {
            for candidate in &mut selection.candidates {
                if let Some(value) = self.listed_field(candidate, field, &base.source)? {
                    *candidate = value;
                    continue;
                }
                *candidate = match self.unpack(candidate, &base.source)? {
                    Value::Tuple(tuple) if field < tuple.items.len() => tuple.items[field].clone(),
                    other => {
                        return Err(
                            self.report(&place.source, format!("{} has no field `{field}`", self.describe(&other)))
                        );
                    }
                };
            }
        }
        Ok(selection)
    }

    fn index(&mut self, selection: &mut Selection, base: &Expr, index: &'a Expr, source: &Source) -> Result<()> {
        let (mut rows, mut shortest, mut longest) = (Vec::new(), usize::MAX, 0);
        for candidate in &selection.candidates {
            let row = self.elements(candidate, &base.source)?;
            (shortest, longest) = (shortest.min(row.items.len()), longest.max(row.items.len()));
            rows.push(row);
        }
        let value = self.evaluate_as(index, None)?;
        if let Value::Range(range) = &value {
            selection.candidates = rows.iter().map(|row| self.slice(row, range, source)).collect::<Result<_>>()?;
            return Ok(());
        }
        let position = self.integer(&value, &index.source)?;
        match position.term {
            Term::Constant(position) if position >= 0 && position < shortest as i128 => {
                for (candidate, row) in selection.candidates.iter_mut().zip(&rows) {
                    *candidate = row.items[position as usize].clone();
                }
                Ok(())
            }
            Term::Constant(position) if position < 0 || position >= longest as i128 => {
                Err(self.out_of_range(&base.source, longest, &format!("the index is {position}"), source))
            }
            _ => {
                let position = self.node(position, &index.source)?;
                self.spread(selection, &rows, position, longest, source)
            }
        }
    }

    /// Makes the elements of `rows` the candidates, with short rows padded to `length`.
    fn spread(
        &mut self,
        selection: &mut Selection,
        rows: &[Rc<Compound>],
        index: Symbolic,
        length: usize,
        source: &Source,
    ) -> Result<()> {
        self.spend((rows.len() as u64).saturating_mul(length as u64), source)?;
        if length == 0
            && let Some(sample) = rows.iter().find_map(|row| row.sample.as_ref())
        {
            // No index is in range, but what follows still needs a type.
            selection.candidates = vec![sample.clone(); rows.len()];
            selection.indices.push((index, 1));
            selection.conditions.push(Symbolic::FALSE);
            return Ok(());
        }
        if rows.iter().any(|row| row.items.len() < length) {
            let is_within = self.build(source, |problem| {
                let lengths: Vec<_> = rows.iter().map(|row| problem.constant(row.items.len() as i64)).collect();
                selection.pick(problem, &lengths).and_then(|length| problem.lt(index, length))
            })?;
            selection.conditions.push(is_within);
        }
        let padding = rows.iter().find_map(|row| row.items.first());
        let padded =
            rows.iter().flat_map(|row| (0..length).filter_map(move |position| row.items.get(position).or(padding)));
        selection.candidates = padded.cloned().collect();
        selection.indices.push((index, length));
        Ok(())
    }

    fn slice(&mut self, list: &Compound, range: &Range, source: &Source) -> Result<Value> {
        let (start, end) = self.ends(range, "the end of a slice")?;
        let (start, end) = (start.unwrap_or(0), end.unwrap_or(list.items.len() as i128));
        let bounds = usize::try_from(start).ok().zip(usize::try_from(end).ok());
        let Some(items) = bounds.and_then(|(start, end)| list.items.get(start..end)) else {
            let length = list.items.len();
            return Err(self.report_turn(
                source,
                format!("slice out of range: the length is {length} but the range is {start}..{end}"),
            ));
        };
        self.spend(items.len() as u64, source)?;
        self.list(items.to_vec(), source)
    }

    fn out_of_range(&mut self, list: &Source, length: usize, cause: &str, source: &Source) -> Reported {
        self.report_turn(source, format!("index out of range: `{list}` has length {length} but {cause}"))
    }

    /// The value that is one of `candidates`. Lists and tuples are chosen part by part.
    pub(super) fn choose(&mut self, candidates: &[Value], source: &Source, pick: Pick<'_>) -> Result<Value> {
        let is_listed = candidates.iter().any(Value::is_listed);
        let Some(first @ (Value::List(_) | Value::Tuple(_) | Value::Range(_))) =
            candidates.first().filter(|_| !is_listed)
        else {
            let ty = self.common_type(candidates);
            let nodes = self.nodes(candidates, ty, source)?;
            return Ok(Scalar::open(ty, self.build(source, |problem| pick(problem, &nodes))?).into());
        };
        let mut rows = Vec::new();
        for candidate in candidates {
            rows.push(match (first, candidate) {
                (Value::Tuple(_), Value::Tuple(tuple)) => tuple.clone(),
                (Value::Tuple(_), _) => return Err(self.mismatch("a tuple", candidate, source)),
                _ => self.elements(candidate, source)?,
            });
        }
        let length = rows[0].items.len();
        if let Some(other) = rows.iter().find(|row| row.items.len() != length) {
            let lengths = format!("{length} and {} elements", other.items.len());
            let help = "use `.contains(&x)`, `.len()` or an index on it, or loop over the rows";
            return Err(self.report_turn(
                source,
                format!("lists of unequal length: a variable chooses between {lengths}; {help}"),
            ));
        }
        let mut parts = Vec::new();
        for position in 0..length {
            let column: Vec<_> = rows.iter().map(|row| row.items[position].clone()).collect();
            parts.push(self.choose(&column, source, pick)?);
        }
        let parts = self.compound(parts, rows[0].is_borrowed, source)?;
        Ok(if let Value::Tuple(_) = first { Value::Tuple(parts) } else { Value::List(parts) })
    }
}
