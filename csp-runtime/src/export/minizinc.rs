//! A model as MiniZinc. Every helper in it is a function of the declared variables, so no solution comes twice.
//! Hidden variables are left out of the output, and MiniZinc shows equal outputs once.

use core::fmt::{self, Display, Formatter};

use super::declaration::Declaration;
use super::formula::{Dialect, Formula, nodes};
use super::quote::{self, Number};
use super::show::{joined, show};
use crate::constraints::{Expression, Global, Op};
use crate::model::{Givens, Network};

const LABEL: &str = "\
function string: label(var int: x, array[int] of int: values, array[int] of string: labels) =
  concat([labels[i] | i in index_set(values) where values[i] = fix(x)]);
";

pub fn write(f: &mut Formatter<'_>, network: &Network<'_>, givens: Givens<'_>) -> fmt::Result {
    let formula = |at| Formula { network, dialect: Dialect::MiniZinc, at };
    writeln!(f, "% {}, exported by csp-dsl.\n", quote::comment(network.name))?;
    for declaration in Declaration::all(network) {
        declare(f, declaration, givens)?;
    }
    writeln!(f)?;
    for part in network.definitions.iter().map(|&at| formula(at)) {
        writeln!(f, "var {}: {} = {};", if part.is_boolean() { "bool" } else { "int" }, part.name(), part.body())?;
    }
    for &[unless, body] in network.requirements.as_chunks().0 {
        let body = requirement(formula(body));
        match unless {
            Network::ALWAYS => writeln!(f, "constraint {body};")?,
            _ => writeln!(f, "constraint if fix({}) then true else {body} endif;", formula(unless).boolean())?,
        }
    }
    write_goal(f, network)?;
    write_output(f, network)?;
    write_library(f, network)
}

/// MiniZinc has one objective, so of several stages the later ones are left to the reader.
fn write_goal(f: &mut Formatter<'_>, network: &Network<'_>) -> fmt::Result {
    let integer = |at| Formula { network, dialect: Dialect::MiniZinc, at }.integer();
    let Some((first, maximizes)) = network.objective else { return writeln!(f, "\nsolve satisfy;") };
    let verb = if maximizes { "maximize" } else { "minimize" };
    writeln!(f, "\nsolve {verb} {};", integer(first))?;
    let mut later = network.stages.iter().skip(1);
    later.try_for_each(|&at| writeln!(f, "% Then require that optimum, and: solve {verb} {};", integer(at)))
}

fn requirement(formula: Formula<'_>) -> impl Display {
    show(move |f| match formula.node() {
        Some(Expression::Apply(Op::Global(global), args)) => {
            let verb = if global.is_in_minizinc() { "" } else { "post_" };
            formula.write_global(f, verb, global, args)
        }
        Some(Expression::Const(_)) => formula.boolean().fmt(f),
        _ if formula.is_boolean() => formula.body().fmt(f),
        _ => write!(f, "{} = 1", formula.body()),
    })
}

fn declare(f: &mut Formatter<'_>, declaration: Declaration<'_>, givens: Givens<'_>) -> fmt::Result {
    let flat = [declaration.elements().len() as i64];
    let dimensions = if declaration.is_flat() { &flat } else { declaration.dimensions() };
    let ranges = joined(dimensions.iter().map(|length| show(move |f| write!(f, "0..{}", length - 1))), ", ");
    if !dimensions.is_empty() {
        write!(f, "array[{ranges}] of ")?;
    }
    let (name, is_given) = (quote::identifier(declaration.name()), declaration.field.is_given);
    write!(f, "{}{}: {name}", if is_given { "" } else { "var " }, domain(declaration))?;
    match dimensions.len() {
        _ if !is_given => {}
        0 => write!(f, " = {}", values(declaration, givens))?,
        count => write!(f, " = array{count}d({ranges}, [{}])", values(declaration, givens))?,
    }
    if !is_labelled(declaration) {
        return writeln!(f, ";");
    }
    let legend = declaration.labels().map(|(value, label)| show(move |f| write!(f, "{value} is {label}")));
    writeln!(f, "; % {}", quote::comment(joined(legend, ", ")))
}

/// Whether its numbers stand for something else.
fn is_labelled(declaration: Declaration<'_>) -> bool {
    declaration.has_labels() && !declaration.is_boolean()
}

fn domain(declaration: Declaration<'_>) -> impl Display {
    show(move |f| match declaration.listed() {
        _ if declaration.is_boolean() => f.write_str("bool"),
        _ if declaration.elements().is_empty() => f.write_str("int"),
        [] => write!(f, "{}..{}", Number(declaration.field.min), Number(declaration.field.max)),
        listed => write!(f, "{{{}}}", joined(listed.iter().copied().map(Number), ", ")),
    })
}

/// The values of a given, flat.
fn values(declaration: Declaration<'_>, givens: Givens<'_>) -> impl Display {
    show(move |f| {
        let (elements, mut number, mut result) = (declaration.elements(), 0, Ok(()));
        givens(&mut |value| {
            let separator = if number == elements.start { "" } else { ", " };
            if elements.contains(&number) && result.is_ok() {
                let shown: &dyn Display = if declaration.is_boolean() { &(value != 0) } else { &Number(value) };
                result = write!(f, "{separator}{shown}");
            }
            number += 1;
        });
        result
    })
}

/// One line for each variable or array, which is flat, under the user's own spelling of names and values.
fn write_output(f: &mut Formatter<'_>, network: &Network<'_>) -> fmt::Result {
    // The output cannot evaluate a predicate that has variables of its own.
    for (rank, at) in network.objectives().enumerate() {
        writeln!(f, "var int: '#rank {rank}' = {};", Formula { network, dialect: Dialect::MiniZinc, at }.integer())?;
    }
    writeln!(f, "\noutput [")?;
    for declaration in Declaration::all(network).filter(|own| !own.field.is_given && !own.field.is_hidden) {
        let (title, name) = (quote::string(declaration.name()), quote::identifier(declaration.name()));
        if declaration.dimensions().is_empty() {
            writeln!(f, r#"  "{title} = ", {}, "\n","#, shown(declaration, &name))?;
        } else {
            let (item, elements) = (shown(declaration, &"'#'"), elements(network, declaration));
            writeln!(f, r#"  "{title} = [", join(", ", [{item} | '#' in {elements}]), "]\n","#)?;
        }
    }
    for rank in 0..network.objectives().count() {
        writeln!(f, r#"  "% objective: ", show('#rank {rank}'), "\n","#)?;
    }
    writeln!(f, "];")
}

/// The elements of an array that exist, flat.
fn elements<'a>(network: &'a Network<'a>, declaration: Declaration<'a>) -> impl Display {
    show(move |f| {
        let (name, count) = (quote::identifier(declaration.name()), declaration.elements().len() as i64);
        let lengths = network.nodes(declaration.field.lengths);
        if count == 0 || lengths.clone().next().is_none() {
            return write!(f, "array1d({name})");
        }
        write!(f, "[array1d({name})['#' + 1] | '#' in 0..{} where true", count - 1)?;
        let mut stride = count;
        for (&capacity, length) in declaration.dimensions().iter().zip(lengths) {
            stride /= capacity.max(1);
            if let Some(at) = length {
                let length = Formula { network, dialect: Dialect::MiniZinc, at }.integer();
                write!(f, " /\\ '#' div {stride} mod {capacity} < fix({length})")?;
            }
        }
        f.write_str("]")
    })
}

/// The expression that turns `variable` into text.
fn shown(declaration: Declaration<'_>, variable: &dyn Display) -> impl Display {
    show(move |f| {
        if !is_labelled(declaration) {
            return write!(f, "show({variable})");
        }
        let values = joined(declaration.labels().map(|(value, _)| Number(value)), ", ");
        let labels = joined(declaration.labels().map(|(_, label)| quote::string(label)), r#"", ""#);
        write!(f, r#"label({variable}, [{values}], ["{labels}"])"#)
    })
}

fn write_library(f: &mut Formatter<'_>, network: &Network<'_>) -> fmt::Result {
    let uses = |test: &dyn Fn(Op) -> bool| {
        nodes(network.graph).any(|(_, node)| matches!(node, Expression::Apply(op, _) if test(op)))
    };
    if uses(&|op| matches!(op, Op::Div | Op::Rem)) {
        write!(f, "\n{}", include_str!("division.mzn"))?;
    }
    if uses(&|op| matches!(op, Op::Element | Op::Global(_))) {
        write!(f, "\n{}", include_str!("element.mzn"))?;
    }
    // The one is defined by the other.
    let needs =
        |global, op| op == Op::Global(global) || (global, op) == (Global::Circuit, Op::Global(Global::CircuitOfFirst));
    for &global in Global::ALL.iter().filter(|&&global| uses(&|op| needs(global, op))) {
        f.write_str(global.minizinc())?;
    }
    if Declaration::all(network).any(is_labelled) { write!(f, "\n{LABEL}") } else { Ok(()) }
}
