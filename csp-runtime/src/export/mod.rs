//! A model in other tools' formats. Both are written straight from the network's tables, so they need no heap.

mod declaration;
mod dot;
mod formula;
mod library;
mod minizinc;
mod quote;

use core::fmt::{self, Display, Formatter};

use crate::network::graph::{Node, Op};
use crate::{Error, Model};

/// The constraint graph in Graphviz's language.
#[doc(hidden)]
pub fn to_dot<M: Model>(model: M) -> impl Display {
    show(move |f| dot::write(f, &model.network()))
}

/// The model and its givens in MiniZinc.
#[doc(hidden)]
pub fn to_minizinc<M: Model>(model: M) -> Result<impl Display, Error> {
    if formula::nodes(model.network().graph).any(|(_, node)| matches!(node, Node::Apply(Op::Check, _))) {
        return Err(Error::CheckNotExportable);
    }
    model.validate()?;
    Ok(show(move |f| minizinc::write(f, &model.network(), &|mut put| model.givens(&mut put))))
}

/// A closure as a `Display`.
fn show(write: impl Fn(&mut Formatter<'_>) -> fmt::Result) -> impl Display {
    struct Show<F>(F);

    impl<F: Fn(&mut Formatter<'_>) -> fmt::Result> Display for Show<F> {
        fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
            (self.0)(f)
        }
    }

    Show(write)
}

fn joined(items: impl IntoIterator<Item: Display> + Clone, separator: &str) -> impl Display {
    show(move |f| {
        let mut items = items.clone().into_iter().enumerate();
        items.try_for_each(|(position, item)| write!(f, "{}{item}", if position == 0 { "" } else { separator }))
    })
}
