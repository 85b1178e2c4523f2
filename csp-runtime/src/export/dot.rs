//! The constraint graph for Graphviz: a constraint on two variables is an edge, and any other a box joined to its own.

use core::fmt::{self, Display, Formatter};

use super::declaration::Declaration;
use super::formula::{Dialect, Formula, name};
use super::quote;
use super::show::{joined, show};
use crate::base::{Code, number};
use crate::constraints::{Assignment, Expression};
use crate::model::{Constraint, Network};

/// The most values of a domain, or arguments of a constraint, that a label shows.
const FEW: usize = 8;

/// With `givens`, it leaves out the variables that do not exist, and the constraints that hold for that reason.
pub fn write(f: &mut Formatter<'_>, network: &Network<'_>, givens: Option<&impl Assignment>) -> fmt::Result {
    let exists = |variable| {
        givens.and_then(|givens| network.exists(network.field_of(variable)?, variable, givens)) != Some(false)
    };
    let matters = |constraint: &Constraint| {
        givens.is_none_or(|givens| network.graph.evaluate(constraint.node, givens) != Some(1))
    };
    let pair = |constraint: &Constraint| {
        pair(network, constraint).filter(|pair| pair.iter().all(|&variable| exists(variable)))
    };
    let text = |at| quote::label(abridged(Formula { network, dialect: Dialect::Rust, at }));
    writeln!(f, "graph \"{}\" {{", quote::label(network.name))?;
    if let Some((_, maximizes)) = network.objective {
        let ranks = joined(network.objectives().map(text), ", then ");
        writeln!(f, "  label=\"{} {ranks}\";", if maximizes { "maximize" } else { "minimize" })?;
    }
    for declaration in Declaration::all(network).filter(|declaration| !declaration.field.is_given) {
        let range = givens.and_then(|givens| network.range(declaration.field, givens));
        let domain = quote::label(domain(declaration, range.unwrap_or([declaration.field.min, declaration.field.max])));
        for variable in declaration.elements().filter(|&variable| exists(variable)) {
            let style = if declaration.field.is_hidden { "style=dashed, " } else { "" };
            writeln!(f, "  v{variable} [{style}label=\"{}\\n{domain}\"];", quote::label(declaration.path(variable)))?;
        }
    }
    for (index, constraint) in network.constraints().enumerate().filter(|(_, constraint)| matters(constraint)) {
        match pair(&constraint) {
            Some([a, b]) => writeln!(f, "  v{a} -- v{b} [label=\"{}\"];", text(constraint.node))?,
            None => writeln!(f, "  c{index} [shape=box, label=\"{}\"];", text(constraint.node))?,
        }
    }
    for variable in (0..network.variables as usize).filter(|&variable| exists(variable)) {
        // A variable may be in several parts of one constraint, and these are neighbours.
        let mut last = None;
        for index in network.parts_of(variable).map(|part| part.constraint) {
            let is_box =
                network.constraint(index).is_some_and(|constraint| pair(&constraint).is_none() && matters(&constraint));
            if last.replace(index) != Some(index) && is_box {
                writeln!(f, "  c{index} -- v{variable};")?;
            }
        }
    }
    writeln!(f, "}}")
}

/// The variables of a constraint that is drawn as an edge.
fn pair(network: &Network<'_>, constraint: &Constraint) -> Option<[usize; 2]> {
    let whole = network.part(constraint.parts.start).filter(|_| constraint.parts.len() == 1)?;
    <[Code; 2]>::try_from(whole.scope).ok().map(|scope| scope.map(number))
}

fn abridged(formula: Formula<'_>) -> impl Display {
    show(move |f| match formula.node() {
        Some(Expression::Apply(op, args)) if args.len() > FEW => write!(f, "{}(…)", name(op)),
        Some(Expression::Const(0)) => f.write_str("false"),
        _ => formula.body().fmt(f),
    })
}

fn domain(declaration: Declaration<'_>, [min, max]: [i64; 2]) -> impl Display {
    fn list(f: &mut Formatter<'_>, mut values: impl Iterator<Item: Display> + Clone) -> fmt::Result {
        write!(f, "{}", joined(values.clone().take(FEW), ", "))?;
        if values.nth(FEW).is_some() { f.write_str(", …") } else { Ok(()) }
    }
    show(move |f| match declaration.listed() {
        _ if declaration.has_labels() => list(f, declaration.labels().map(|(_, label)| label)),
        [] => write!(f, "{min}..={max}"),
        listed => list(f, listed.iter()),
    })
}
