//! `check`: which numbers the solver hands to a predicate, and how they become its arguments.

use csp_compiler::internal::Expr as Symbolic;

use super::value::{Foreign, Scalar, Value};
use super::{Binding, Unroller};
use crate::diagnostics::Result;
use crate::model::{Argument, ScalarType, Site};
use crate::syntax::{Expr, ExprKind, Predicate, Source, Unary};

impl<'a> Unroller<'a> {
    pub(super) fn check(&mut self, predicate: &Predicate, arguments: &'a [Expr], source: &Source) -> Result<Value> {
        let mut nodes = Vec::new();
        let arguments: Vec<_> = arguments.iter().map(|argument| self.argument(argument, &mut nodes)).collect();
        let key = (predicate.source.id(), arguments.into_iter().collect::<Result<_>>()?);
        let sites = &mut self.state.unrolled.sites;
        let site = *self.state.site_numbers.entry(key).or_insert_with_key(|(_, arguments)| {
            sites.push(Site { predicate: predicate.clone(), arguments: arguments.clone() });
            sites.len() as u32 - 1
        });
        let verdict = self.build(source, |problem| problem.check(site, &nodes))?;
        Ok(Scalar::open(ScalarType::Bool, verdict).into())
    }

    /// What exists in Rust as a whole is passed as it is, which keeps its type and costs the solver nothing.
    fn argument(&mut self, expr: &'a Expr, nodes: &mut Vec<Symbolic>) -> Result<Argument> {
        match &expr.kind {
            ExprKind::Parenthesized(inner) => return self.argument(inner, nodes),
            ExprKind::Unary(Unary::Borrow, inner) => {
                return Ok(Argument::Reference(Box::new(self.argument(inner, nodes)?)));
            }
            _ => {}
        }
        let mut value = self.evaluate(expr)?;
        if let (
            ExprKind::Chain(..) | ExprKind::If(_),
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
                None => {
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
            Value::Tuple(tuple) => tuple
                .items
                .iter()
                .map(|field| self.shape(field, nodes, source))
                .collect::<Result<_>>()
                .map(Argument::Tuple),
            Value::List(_) | Value::Range(_) => {
                let list = self.elements(value, source)?;
                let array = Argument::Array(if list.items.iter().any(|item| matches!(item, Value::Scalar(_))) {
                    let ty = self.common_type(&list.items);
                    nodes.extend(self.nodes(&list.items, ty, source)?);
                    vec![Argument::Number(ty); list.items.len()]
                } else {
                    list.items.iter().map(|item| self.shape(item, nodes, source)).collect::<Result<_>>()?
                });
                Ok(if list.is_borrowed { Argument::Reference(Box::new(array)) } else { array })
            }
        }
    }
}
