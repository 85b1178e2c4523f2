//! Indexing, slicing and fields. A whole chain such as `D[a][b].0` becomes one look-up in one flat list.

use std::rc::Rc;

use csp_compiler::internal::{Collect, Expr as Symbolic, Problem};
use csp_parser::diagnostics::{Reported, Result};
use csp_parser::syntax::{Expr, ExprKind, Source};

use super::option::as_an_option;
use super::value::{Compound, Members, Scalar, Term, Value};
use super::{Built, Unroller};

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
        let mut value = if selection.indices.is_empty() {
            selection.candidates.swap_remove(0)
        } else {
            self.choose(&selection.candidates, &place.source, &|problem, nodes| selection.pick(problem, nodes))?
        };
        // A row past a varying length is undefined even where nothing reads its elements.
        let varies = self.state.unrolled.problem.is_varying && !selection.conditions.is_empty();
        if varies && let Value::List(_) = value {
            let rows = vec![Symbolic::TRUE; selection.candidates.len()];
            let exists = self
                .build(&place.source, |problem| selection.pick(problem, &rows).and_then(|own| problem.or_false(own)))?;
            value = self.provided(value, exists, &place.source)?;
        }
        self.totalize(value, &place.source)
    }

    fn selection(&mut self, place: &'a Expr) -> Result<Selection> {
        let (ExprKind::Index(base, _) | ExprKind::Field(base, _) | ExprKind::Member(base, _)) = &place.kind else {
            return Ok(Selection {
                candidates: vec![self.evaluate(place)?],
                indices: Vec::new(),
                conditions: Vec::new(),
            });
        };
        // In a `const`, rustc can read any field.
        self.frame.may_defer |= matches!(place.kind, ExprKind::Member(..));
        let mut selection = self.nested(&place.source, |this| this.selection(base))?;
        self.spend(selection.candidates.len() as u64, &place.source)?;
        if let ExprKind::Index(_, index) = &place.kind {
            self.index(&mut selection, base, index, &place.source)?;
            return Ok(selection);
        }
        for candidate in &mut selection.candidates {
            *candidate = match &place.kind {
                ExprKind::Member(_, field) => self.member_of(candidate, &base.source, field)?,
                &ExprKind::Field(_, field) => self.field_of(candidate, field, &base.source, &place.source)?,
                _ => continue,
            };
        }
        Ok(selection)
    }

    fn index(&mut self, selection: &mut Selection, base: &Expr, index: &'a Expr, source: &Source) -> Result<()> {
        let (mut rows, mut shortest, mut longest) = (Vec::new(), usize::MAX, 0);
        for candidate in &selection.candidates {
            let row = self.as_list(candidate, &base.source).and_then(|row| self.positioned(row, "an index", source))?;
            (shortest, longest) = (shortest.min(row.items.len()), longest.max(row.items.len()));
            rows.push(row);
        }
        let value = self.evaluate_as(index, None)?;
        if let Value::Range(range) = &value {
            selection.candidates = rows.iter().map(|row| self.slice(row, range, source)).collect_ok()?;
            return Ok(());
        }
        self.provide_chosen(selection, rows.iter().map(|row| row.defined), source)?;
        let position = self.integer(&value, &index.source)?;
        // One past a varying length is undefined, and on the last turn of a loop that is past the capacity too.
        let may_pass = rows.iter().any(|row| row.presence.is_some()) && !self.frame.turns.is_empty();
        match position.term {
            Term::Constant(position) if position >= 0 && position < shortest as i128 => {
                self.provide_chosen(selection, rows.iter().map(|row| row.condition(position as usize)), source)?;
                for (candidate, row) in selection.candidates.iter_mut().zip(&rows) {
                    *candidate = row.items[position as usize].clone();
                }
                Ok(())
            }
            Term::Constant(position) if position < 0 || position >= longest as i128 && !may_pass => {
                let noun = if rows.iter().any(|row| row.presence.is_some()) { "capacity" } else { "length" };
                let message =
                    format!("index out of range: `{}` has {noun} {longest} but the index is {position}", base.source);
                Err(self.report_turn(source, message))
            }
            _ => {
                let position = self.node(position, &index.source)?;
                self.spread(selection, &rows, position, longest, source)
            }
        }
    }

    /// Makes a selection undefined unless its candidate has its condition.
    fn provide_chosen(
        &mut self,
        selection: &Selection,
        conditions: impl Iterator<Item = Symbolic> + Clone,
        source: &Source,
    ) -> Result<()> {
        let first = conditions.clone().next().unwrap_or(Symbolic::TRUE);
        if conditions.clone().all(|condition| condition == first) {
            return self.provide(first, source);
        }
        let chosen = self.build(source, |problem| {
            selection.pick(problem, &Vec::from_iter(conditions)).and_then(|own| problem.or_false(own))
        })?;
        self.provide(chosen, source)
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
        if rows.iter().any(|row| row.items.len() < length || row.presence.is_some()) {
            let lengths = rows.iter().map(|row| self.count(row, source).and_then(|length| self.node(length, source)));
            let lengths = lengths.collect_ok()?;
            let is_within = self.build(source, |problem| {
                selection.pick(problem, &lengths).and_then(|length| problem.lt(index, length))
            })?;
            selection.conditions.push(self.simplified(is_within, source)?);
        }
        let padding = rows.iter().find_map(|row| row.items.first());
        let padded =
            rows.iter().flat_map(|row| (0..length).filter_map(move |position| row.items.get(position).or(padding)));
        selection.candidates = padded.cloned().collect_vec();
        selection.indices.push((index, length));
        Ok(())
    }

    /// The value that is one of `candidates`. Lists and tuples are chosen part by part.
    pub(super) fn choose(&mut self, candidates: &[Value], source: &Source, pick: Pick<'_>) -> Result<Value> {
        if let Some(first @ Value::Unread(_)) = candidates.first() {
            return Ok(first.clone());
        }
        let opened;
        let candidates = if candidates.iter().any(|candidate| matches!(candidate, Value::Opaque(_))) {
            opened = candidates.iter().map(|candidate| self.opened(candidate, source)).collect_ok()?;
            &opened
        } else {
            candidates
        };
        if self.are_options(candidates) {
            let rows = candidates.iter().map(|candidate| self.as_option(candidate, source)).collect_ok()?;
            return self.choose_parts(&rows, source, pick).map(as_an_option).map(Value::List);
        }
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
                (Value::Tuple(wanted), Value::Tuple(tuple)) if wanted.structure == tuple.structure => tuple.clone(),
                (Value::Tuple(_), _) => return Err(self.mismatch(&self.describe(first), candidate, source)),
                _ => self.as_list(candidate, source)?,
            });
        }
        let parts = self.choose_parts(&rows, source, pick)?;
        Ok(if let Value::Tuple(_) = first { Value::Tuple(parts) } else { Value::List(parts) })
    }

    fn choose_parts(&mut self, rows: &[Rc<Compound>], source: &Source, pick: Pick<'_>) -> Result<Rc<Compound>> {
        let varies = rows.iter().any(|row| row.presence.is_some() || row.is_option);
        let mut members = Members { varies, ..Members::default() };
        let Some(longest) = rows.iter().max_by_key(|row| row.items.len()) else { return Err(Reported) };
        if let Some(other) = rows.iter().find(|row| row.items.len() != rows[0].items.len() && !members.varies) {
            let lengths = format!("{} and {} elements", rows[0].items.len(), other.items.len());
            let help = "use `.contains(&x)`, `.len()` or an index on it, or loop over the rows";
            return Err(self.report_turn(
                source,
                format!("lists of unequal length: a variable chooses between {lengths}; {help}"),
            ));
        }
        let choose_condition = |this: &mut Self, of: &dyn Fn(&Compound) -> Symbolic| {
            let conditions = rows.iter().map(|row| of(row)).collect_vec();
            this.build(source, |problem| pick(problem, &conditions).and_then(|chosen| problem.or_false(chosen)))
        };
        for (position, padding) in longest.items.iter().enumerate() {
            let column = rows.iter().map(|row| row.items.get(position).unwrap_or(padding).clone()).collect_vec();
            let is_shared = rows.iter().all(|row| row.condition(position) == longest.condition(position));
            let condition = if is_shared {
                longest.condition(position)
            } else {
                choose_condition(self, &|row| row.condition(position))?
            };
            members.push(self.choose(&column, source, pick)?, condition);
        }
        // Without elements that are always there, nothing else would show that the choice is undefined.
        let may_be_undefined = members.varies || rows.iter().any(|row| row.defined != Symbolic::TRUE);
        let defined = if may_be_undefined { choose_condition(self, &|row| row.defined)? } else { Symbolic::TRUE };
        let parts = self.gather(members, rows.iter().all(|row| row.is_prefix()), source)?;
        let (is_borrowed, structure) = (rows[0].is_borrowed, rows[0].structure);
        Ok(Rc::new(Compound { is_borrowed, structure, ..parts.with(parts.items.clone(), defined) }))
    }
}
