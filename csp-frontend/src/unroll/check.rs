//! `check`: which numbers the solver hands to a predicate, and how they become its arguments.

use csp_compiler::internal::{Collect, Expr as Symbolic};
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Expr, ExprKind, Predicate, Source, Unary};

use super::expr::conversion;
use super::value::{Foreign, Scalar, Value};
use super::{Binding, Unroller};
use crate::model::{Argument, ScalarType, Site};

impl<'a> Unroller<'a> {
    pub(super) fn check(&mut self, predicate: &Predicate, arguments: &'a [Expr], source: &Source) -> Result<Value> {
        let (mut nodes, mark) = (Vec::new(), self.state.provisos.len());
        let arguments = arguments.iter().map(|argument| self.argument(argument, &mut nodes)).collect_vec();
        let (arguments, guard) = (arguments.into_iter().collect_ok()?, self.existence_of(&nodes, mark, source)?);
        let key = (predicate.source.id(), guard != Symbolic::TRUE, arguments);
        nodes.splice(..0, key.1.then_some(guard));
        let sites = &mut self.state.unrolled.sites;
        let site = *self.state.site_numbers.entry(key).or_insert_with_key(|&(_, has_guard, ref arguments)| {
            sites.push(Site { predicate: predicate.clone(), has_guard, arguments: arguments.clone() });
            sites.len() as u32 - 1
        });
        let verdict = self.build(source, |problem| problem.check(site, &nodes))?;
        Ok(Scalar::open(ScalarType::Bool, verdict).into())
    }

    /// That the arguments of a `check` are no fillers, and its turn of a loop is taken. A predicate may well use them as indices.
    fn existence_of(&mut self, nodes: &[Symbolic], mark: usize, source: &Source) -> Result<Symbolic> {
        if !self.state.unrolled.problem.is_varying {
            return Ok(Symbolic::TRUE);
        }
        let around =
            [self.state.assumed, self.state.has_values].into_iter().chain(self.state.provisos[mark..].iter().copied());
        let conditions = around.chain(nodes.iter().map(|node| node.is_defined())).collect_vec();
        self.build(source, |problem| problem.all(&conditions))
    }

    /// What exists in Rust as a whole is passed as it is, which keeps its type and costs the solver nothing.
    fn argument(&mut self, expr: &'a Expr, nodes: &mut Vec<Symbolic>) -> Result<Argument> {
        match &expr.kind {
            ExprKind::Parenthesized(inner) => return self.argument(inner, nodes),
            ExprKind::Unary(Unary::Borrow, inner) => {
                return Ok(Argument::Reference(Box::new(self.argument(inner, nodes)?)));
            }
            ExprKind::Construct(path, arguments) if conversion(path).is_some() => {
                // Rust converts a constant from outside itself, whatever its type.
                if let [only] = &arguments[..]
                    && let Value::Foreign(..) = self.evaluate(only)?
                {
                    return self.construction(path, arguments).and_then(|value| self.shape(&value, nodes, path));
                }
            }
            _ => {}
        }
        let mut value = self.evaluate(expr)?;
        if let (
            ExprKind::Chain(..) | ExprKind::Choice(_),
            Value::Scalar(Scalar { ty: ScalarType::Integer(declared), .. }),
        ) = (&expr.kind, &mut value)
        {
            *declared = None;
        }
        if let ExprKind::Path(path) = &expr.kind
            && let [name] = &path[..]
        {
            match self.bound(name) {
                Some(&Binding::Field(Value::List(_), field)) if self.state.unrolled.fields[field].is_given => {
                    return Ok(Argument::Given(field));
                }
                None if !matches!(value, Value::Callable(_)) => {
                    let name = self.foreign(Foreign::Path, &expr.source);
                    return self.shape(&name, nodes, &expr.source);
                }
                _ => {}
            }
        }
        self.shape(&value, nodes, &expr.source)
    }

    fn shape(&mut self, value: &Value, nodes: &mut Vec<Symbolic>, source: &Source) -> Result<Argument> {
        self.spend(1, source)?;
        match value {
            Value::Scalar(scalar) => {
                nodes.push(self.node(*scalar, source)?);
                Ok(Argument::Number(scalar.ty))
            }
            Value::Foreign(_, spelling) => Ok(Argument::Constant(spelling.clone())),
            Value::Opaque(field) => Ok(Argument::Given(*field)),
            Value::Callable(_) => {
                Err(self.report(source, "a function of the model does not exist in Rust; pass its result"))
            }
            Value::Unread(field) => {
                let name = &self.state.unrolled.fields[*field].name.text;
                Err(self.report(
                    source,
                    format!("this is of an outside type; pass all of `{name}` to `check`, and a position in it"),
                ))
            }
            Value::Tuple(tuple) => tuple
                .items
                .iter()
                .map(|field| self.shape(field, nodes, source))
                .collect_ok()
                .map(|fields| Argument::Tuple(tuple.structure, fields)),
            Value::List(_) | Value::Range(_) => {
                let list = self.elements(value, source)?;
                let is_flat = list.items.iter().any(|item| matches!(item, Value::Scalar(_)));
                let (ty, mut elements) = (is_flat.then(|| self.common_type(&list.items)), Vec::new());
                for (item, condition) in list.members() {
                    nodes.extend((list.presence.is_some() || list.is_option).then_some(condition));
                    let item = ty.map_or(Ok(item.clone()), |ty| {
                        self.coerce(&item, ty, source).map(|scalar| Scalar { ty, ..scalar }.into())
                    })?;
                    elements.push(self.shape(&item, nodes, source)?);
                }
                if list.is_option {
                    return Ok(Argument::Option(Box::new(Argument::Optional(elements))));
                }
                let array =
                    if list.presence.is_some() { Argument::Optional(elements) } else { Argument::Array(elements) };
                Ok(if list.is_borrowed { Argument::Reference(Box::new(array)) } else { array })
            }
        }
    }
}
