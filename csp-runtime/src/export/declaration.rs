//! What both formats need to know of a variable or given.

use core::fmt::Display;

use super::quote;
use super::show::{joined, show};
use crate::constraints::Expression;
use crate::model::{Field, Network};

/// A field, with the tables that it points into.
#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    network: &'a Network<'a>,
    pub field: &'a Field,
}

impl<'a> Declaration<'a> {
    pub fn all(network: &'a Network<'a>) -> impl Iterator<Item = Self> + Clone {
        network.fields.iter().map(move |field| Declaration { network, field })
    }

    /// The declaration of a variable or given, and that element's number.
    pub fn of(network: &'a Network<'a>, leaf: Expression<'_>) -> Option<(Self, usize)> {
        let (is_given, number) = match leaf {
            Expression::Var(number) => (false, number),
            Expression::Given(number) => (true, number),
            _ => return None,
        };
        let field = network.field_holding(is_given, number)?;
        Some((Declaration { network, field }, number))
    }

    pub fn name(self) -> &'a str {
        self.network.text(self.field.name)
    }

    pub fn elements(self) -> core::ops::Range<usize> {
        self.field.elements[0] as usize..self.field.elements[1] as usize
    }

    pub fn dimensions(self) -> &'a [i64] {
        self.network.numbers(self.field.dimensions)
    }

    /// The values, unless they are the whole range.
    pub fn listed(self) -> &'a [i64] {
        self.network.numbers(self.field.listed)
    }

    /// Each value with its name, ascending; nothing for integers.
    pub fn labels(self) -> impl Iterator<Item = (i64, &'a str)> + Clone {
        let ends = self.network.numbers(self.field.labels);
        ends.iter().zip(ends.iter().skip(1)).enumerate().map(move |(position, (&start, &end))| {
            let value = self.listed().get(position).copied().unwrap_or(self.field.min.wrapping_add(position as i64));
            (value, self.network.text([start as u32, end as u32]))
        })
    }

    pub fn has_labels(self) -> bool {
        self.labels().next().is_some()
    }

    pub fn is_boolean(self) -> bool {
        self.labels().eq([(0, "false"), (1, "true")])
    }

    /// The indices of an element, with `separator` between them.
    pub fn indices(self, element: usize, separator: &'a str) -> impl Display {
        joined(self.network.indices(self.field, element), separator)
    }

    /// Whether MiniZinc gets it as one list, since it has no empty array of several dimensions and none of more than six.
    pub fn is_flat(self) -> bool {
        self.dimensions().len() > 6 || self.elements().is_empty()
    }

    /// One element of a self.
    pub fn reference(self, element: usize) -> impl Display {
        let name = quote::identifier(self.name());
        show(move |f| match self.dimensions() {
            [] => name.fmt(f),
            _ if self.is_flat() => write!(f, "{name}[{}]", element - self.elements().start),
            _ => write!(f, "{name}[{}]", self.indices(element, ", ")),
        })
    }

    /// An element as Rust names it.
    pub fn path(self, element: usize) -> impl Display {
        show(move |f| match self.dimensions() {
            [] => f.write_str(self.name()),
            _ => write!(f, "{}[{}]", self.name(), self.indices(element, "][")),
        })
    }
}
