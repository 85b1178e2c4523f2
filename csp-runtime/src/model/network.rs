//! A model as the user wrote it: names, constraints and who is in which. Local search, plain backtracking, `verify` and
//! the exports read this; the default search does not, so it is not linked for that.

use core::ops::Range;

use crate::base::{Code, number};
use crate::constraints::{Assignment, Graph};

/// The constraint network of a model.
#[derive(Clone, Copy, Debug)]
pub struct Network<'a> {
    pub name: &'a str,
    pub fields: &'a [Field],
    /// The names of fields and of values.
    pub text: &'a str,
    /// What fields have ranges in.
    pub numbers: &'a [i64],
    pub graph: Graph<'a>,
    /// Six words for each constraint.
    pub constraints: &'a [Code],
    /// Four words for each part.
    pub parts: &'a [Code],
    /// The variables of the parts.
    pub scopes: &'a [Code],
    /// For each variable where its parts start in this same table, and where the last end; then the parts.
    pub incidence: &'a [Code],
    /// The constraints as MiniZinc gets them. Two words for each: a condition on givens under which it need not hold, or
    /// [`ALWAYS`](Self::ALWAYS), and the constraint.
    pub requirements: &'a [Code],
    /// The nodes that get a name in MiniZinc, ascending.
    pub definitions: &'a [Code],
    /// The expression, and whether it is to be maximised. Of a ranked objective, that is the first stage.
    pub objective: Option<(Code, bool)>,
    /// Empty unless the objective is ranked.
    pub ranks: &'a [Code],
    /// The weighted sums of neighbouring ranks, which are optimised in turn; empty unless there are several.
    pub stages: &'a [Code],
    /// The first rank is the first stage divided by this, rounded down.
    pub weight: i64,
    pub variables: u32,
    pub givens: u32,
    /// The counters that local search needs.
    pub tallies: u32,
}

/// A declaration: one variable or given, or an array of them.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// A range in the text.
    pub name: [u32; 2],
    pub is_given: bool,
    pub is_hidden: bool,
    /// The numbers of its elements among the variables, or among the givens.
    pub elements: [u32; 2],
    /// A range in the numbers: the lengths of the nested arrays.
    pub dimensions: [u32; 2],
    /// A range in the numbers, for variables with a varying length: the node of each length, or -1 where it is fixed.
    pub lengths: [u32; 2],
    /// A range in the numbers, for variables with a varying range: the nodes of its ends, which lie from `min` to `max`.
    pub ends: [u32; 2],
    /// The value of an element that does not exist.
    pub filler: i64,
    pub min: i64,
    pub max: i64,
    /// A range in the numbers: the values, unless they are the whole range.
    pub listed: [u32; 2],
    /// A range in the numbers: where in the text the name of each value starts, and where the last ends.
    pub labels: [u32; 2],
}

/// A Boolean expression that must hold.
#[derive(Clone, Debug)]
pub struct Constraint {
    pub node: Code,
    pub statement: usize,
    /// One for each item of an `all_different`; otherwise one, which is the whole.
    pub parts: Range<usize>,
    /// For an `all_different` over few values: its first counter, and the node of the value that this counts.
    pub tally: Option<(usize, Code)>,
}

/// An expression to evaluate again when one of its variables changes.
#[derive(Clone, Copy, Debug)]
pub struct Part<'a> {
    pub index: usize,
    pub node: Code,
    pub constraint: usize,
    /// Ascending.
    pub scope: &'a [Code],
}

fn range([start, end]: [u32; 2]) -> Range<usize> {
    start as usize..end as usize
}

impl<'a> Network<'a> {
    pub const EMPTY: Network<'static> = Network {
        name: "",
        fields: &[],
        text: "",
        numbers: &[],
        graph: Graph(&[]),
        constraints: &[],
        parts: &[],
        scopes: &[],
        incidence: &[],
        requirements: &[],
        definitions: &[],
        objective: None,
        ranks: &[],
        stages: &[],
        weight: 1,
        variables: 0,
        givens: 0,
        tallies: 0,
    };

    /// Stands for "no condition" in the table of requirements.
    pub const ALWAYS: Code = [u8::MAX; 4];

    /// Stands for "no counters" in the table of constraints.
    pub const NO_TALLY: Code = [u8::MAX; 4];

    /// The objective as the user wrote it: each of its ranks, if it has any.
    pub fn objectives(&self) -> impl Iterator<Item = Code> + Clone + use<'a> {
        let single = self.objective.filter(|_| self.ranks.is_empty());
        single.map(|(node, _)| node).into_iter().chain(self.ranks.iter().copied())
    }

    pub fn field_of(&self, variable: usize) -> Option<&'a Field> {
        self.field_holding(false, variable)
    }

    /// The field of a variable or given.
    pub(crate) fn field_holding(&self, is_given: bool, number: usize) -> Option<&'a Field> {
        let has_ended = |field: &Field| field.elements[1] as usize <= number;
        // Without givens between them the fields ascend, which matters to a builder's many thousand single variables.
        let start =
            if self.givens == 0 { self.fields.partition_point(|field| !field.is_given && has_ended(field)) } else { 0 };
        self.fields.get(start..)?.iter().find(|field| field.is_given == is_given && !has_ended(field))
    }

    pub fn text(&self, at: [u32; 2]) -> &'a str {
        self.text.get(range(at)).unwrap_or("")
    }

    pub fn numbers(&self, at: [u32; 2]) -> &'a [i64] {
        self.numbers.get(range(at)).unwrap_or(&[])
    }

    /// The indices of an element of a field, outermost first.
    pub fn indices(&self, field: &Field, element: usize) -> impl Iterator<Item = usize> + Clone + use<'a> {
        let (dimensions, offset) = (self.numbers(field.dimensions), element.wrapping_sub(field.elements[0] as usize));
        dimensions.iter().enumerate().map(move |(level, &length)| {
            let stride =
                dimensions.iter().skip(level + 1).fold(1_usize, |stride, &length| stride.wrapping_mul(length as usize));
            offset / stride.max(1) % (length as usize).max(1)
        })
    }

    /// The nodes in a range of the numbers.
    pub(crate) fn nodes(&self, at: [u32; 2]) -> impl Iterator<Item = Option<Code>> + Clone + use<'a> {
        self.numbers(at).iter().map(|&node| u32::try_from(node).ok().map(u32::to_le_bytes))
    }

    /// The nodes of all varying lengths, in the order in which a solution asks for them.
    pub fn lengths(&self) -> impl Iterator<Item = Code> {
        self.fields.iter().flat_map(|field| self.nodes(field.lengths).flatten())
    }

    /// Whether a variable lies within the lengths of its array.
    pub(crate) fn exists(&self, field: &Field, variable: usize, givens: &impl Assignment) -> Option<bool> {
        let mut levels = self.indices(field, variable).zip(self.nodes(field.lengths));
        levels.try_fold(true, |exists, (index, length)| match length {
            Some(length) if exists => Some((index as i64) < self.graph.evaluate(length, givens)?),
            _ => Some(exists),
        })
    }

    /// The least and the greatest value of those variables of a field that exist.
    pub(crate) fn range(&self, field: &Field, givens: &impl Assignment) -> Option<[i64; 2]> {
        let mut ends = self.nodes(field.ends).flatten().map(|end| self.graph.evaluate(end, givens));
        Some([ends.next().unwrap_or(Some(field.min))?, ends.next().unwrap_or(Some(field.max))?])
    }

    /// What a variable may be set to, given what [`Model::values`](super::Model::values) has for it. `None` if that is
    /// outside its domain, or if only one of the two exists.
    pub(crate) fn admit(&self, variable: usize, value: Option<i64>, givens: &impl Assignment) -> Option<i64> {
        let field = self.field_of(variable)?;
        if !self.exists(field, variable, givens)? {
            return value.is_none().then_some(field.filler);
        }
        let [min, max] = self.range(field, givens)?;
        value.filter(|&value| (min..=max).contains(&value) && self.allows(field, value))
    }

    /// Whether a value is in the domain of a field, at its widest.
    pub fn allows(&self, field: &Field, value: i64) -> bool {
        let listed = self.numbers(field.listed);
        (field.min..=field.max).contains(&value) && (listed.is_empty() || listed.contains(&value))
    }

    pub fn constraint(&self, index: usize) -> Option<Constraint> {
        let &[node, statement, first, end, tally, least] = self.constraints.as_chunks().0.get(index)?;
        let tally = (tally != Self::NO_TALLY).then_some((number(tally), least));
        Some(Constraint { node, statement: number(statement), parts: number(first)..number(end), tally })
    }

    pub fn constraints(&self) -> impl Iterator<Item = Constraint> {
        (0..self.constraints.len() / 6).filter_map(|index| self.constraint(index))
    }

    pub fn part_count(&self) -> usize {
        self.parts.len() / 4
    }

    #[inline]
    pub fn part(&self, index: usize) -> Option<Part<'a>> {
        let &[node, constraint, start, end] = self.parts.as_chunks().0.get(index)?;
        Some(Part { index, node, constraint: number(constraint), scope: self.scopes.get(number(start)..number(end))? })
    }

    /// The parts that a variable is in, ascending.
    #[inline]
    pub fn parts_of(&self, variable: usize) -> impl Iterator<Item = Part<'a>> + Clone {
        let ends = self.incidence.get(variable..).and_then(<[Code]>::first_chunk);
        let indices = ends.and_then(|&[start, end]| self.incidence.get(number(start)..number(end)));
        indices.unwrap_or(&[]).iter().filter_map(|&index| self.part(number(index)))
    }

    /// The parts of the constraint that `part` belongs to, itself among them.
    pub fn siblings(&self, part: Part<'a>) -> impl Iterator<Item = Part<'a>> {
        self.constraint(part.constraint)
            .map_or(0..0, |constraint| constraint.parts)
            .filter_map(|index| self.part(index))
    }

    /// Whether a part is false, or equal to another item of its `all_different`, as far as the assignment tells.
    pub fn is_violated(&self, part: Part<'a>, assignment: &impl Assignment) -> bool {
        let Some(value) = self.graph.evaluate(part.node, assignment) else { return false };
        let mut others = self.siblings(part).filter(|other| other.index != part.index).peekable();
        if others.peek().is_none() {
            return value == 0;
        }
        others.any(|other| self.graph.evaluate(other.node, assignment) == Some(value))
    }
}
