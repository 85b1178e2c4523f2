//! A model in other tools' formats. Both are written straight from the network's tables, so they need no heap.

mod declaration;
mod dot;
mod formula;
mod minizinc;
mod quote;
mod show;

use core::fmt::Display;

use self::show::show;
use crate::constraints::{Expression, Op};
use crate::model::{Error, Givens, Model, Unloaded};
use crate::state::Shape;

/// The constraint graph in Graphviz's language.
#[doc(hidden)]
pub fn to_dot<M: Model>(model: M) -> impl Display {
    show(move |f| {
        // Givens that are not valid say nothing of what exists.
        let givens: Givens<'_> = &|mut put| _ = model.givens(&mut put);
        let givens = (M::Shape::VARYING && model.validate().is_ok()).then_some(Unloaded(givens));
        dot::write(f, &model.network(), givens.as_ref())
    })
}

/// The model and its givens in MiniZinc.
#[doc(hidden)]
pub fn to_minizinc<M: Model>(model: M) -> Result<impl Display, Error> {
    if formula::nodes(model.network().graph).any(|(_, node)| matches!(node, Expression::Apply(Op::Check, _))) {
        return Err(Error::CheckNotExportable);
    }
    model.validate()?;
    Ok(show(move |f| minizinc::write(f, &model.network(), &|mut put| _ = model.givens(&mut put))))
}
