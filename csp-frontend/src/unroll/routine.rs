//! Functions and closures. A call is inlined: the body is evaluated with the arguments bound to its parameters.

use std::mem;
use std::rc::Rc;

use csp_compiler::internal::Collect;
use csp_parser::calls::{self, wrong_arity};
use csp_parser::diagnostics::{Reported, Result, counted, enumeration};
use csp_parser::scope::Entry;
use csp_parser::syntax::{
    CallForm, Called, Expr, ExprKind, Function, IntType, Method, Name, Routine, RoutineBody, Source, Type, TypeKind,
};

use super::value::{Foreign, Scalar, Value};
use super::{Binding, Unroller};
use crate::model::ScalarType;

/// What can be called.
pub enum Callee<'a> {
    Function(&'a Function),
    Closure(&'a Routine, Vec<Entry<Binding>>),
    /// `u32::from`
    Conversion(IntType),
}

/// A call under way, of something with a name.
pub struct Call {
    pub source: Source,
    /// How many loops are under way around it.
    pub turns: usize,
}

/// Evaluated arguments, each with where it stands.
pub type Arguments<'s> = Vec<(Value, &'s Source)>;

impl<'a> Callee<'a> {
    pub fn routine(&self) -> Option<&'a Routine> {
        match *self {
            Callee::Function(function) => Some(&function.routine),
            Callee::Closure(routine, _) => Some(routine),
            Callee::Conversion(_) => None,
        }
    }
}

impl<'a> Unroller<'a> {
    pub(super) fn callable(&mut self, callee: Callee<'a>) -> Value {
        self.frame.callees.push(Rc::new(callee));
        Value::Callable(self.frame.callees.len() - 1)
    }

    pub(super) fn closure(&mut self, routine: &'a Routine, source: &Source) -> Result<Value> {
        let captures = self.frame.scope.capture(&routine.symbols);
        self.spend(captures.len() as u64, source)?;
        Ok(self.callable(Callee::Closure(routine, captures)))
    }

    /// The function of the block with this name.
    pub(super) fn function(&mut self, owner: Option<&Name>, name: &Name) -> Result<Option<Callee<'a>>> {
        match self.items.functions.iter().find(|function| function.is(owner, name)) {
            Some(_) if self.frame.is_emitted => {
                self.frame.uses_function = true;
                let help = "write a `let` in the model, or move the function out of the block as a `const fn`";
                let message = format!("a `const` is plain Rust, and `{}` exists only in the models; {help}", name.text);
                Err(self.report(&name.source, message))
            }
            Some(function) if function.is_broken => Err(Reported),
            function => Ok(function.map(Callee::Function)),
        }
    }

    /// The closure or function that a call names, and its arguments. `None` leaves it to the language's own.
    pub(super) fn target(
        &mut self,
        Called { name, form }: &Called,
        arguments: &'a [Expr],
    ) -> Result<Option<(Rc<Callee<'a>>, Arguments<'a>)>> {
        let callee = match (form, self.bound(name)) {
            (CallForm::Plain(_), Some(&Binding::Local(Value::Callable(number)))) => {
                Some(self.frame.callees[number].clone())
            }
            (CallForm::Plain(_), Some(&Binding::Failed(reported))) => return Err(reported),
            (CallForm::Plain(_), _) => self.function(None, name)?.map(Rc::new),
            (CallForm::Associated(owner), _) => self.function(Some(owner), name)?.map(Rc::new),
            (&CallForm::Method(own), _) => return self.method_target(name, own, arguments),
        };
        callee.map(|callee| Ok((callee, self.arguments(arguments)?))).transpose()
    }

    /// The first argument picks among the `impl`s that have this name, and the language's `own` method.
    fn method_target(
        &mut self,
        name: &Name,
        own: Option<Method>,
        arguments: &'a [Expr],
    ) -> Result<Option<(Rc<Callee<'a>>, Arguments<'a>)>> {
        let (place, items) = (&arguments[0].source, self.items);
        let receiver = self.evaluate(&arguments[0]).and_then(|value| self.opened(&value, place))?;
        let ty = match &receiver {
            Value::Foreign(_, spelling) => format!("`{}`", spelling.text.rsplit("::").nth(1).unwrap_or_default()),
            receiver => self.describe(receiver),
        };
        let methods = items.functions.iter().filter(|function| function.is_method(name));
        let owners = methods.filter_map(|method| method.owner.as_ref());
        let fits = |owner: &&Name| ty.trim_matches('`').rsplit([':', ' ']).next() == Some(&*owner.text);
        let Some(callee) =
            owners.clone().find(fits).map(|owner| self.function(Some(owner), name)).transpose()?.flatten()
        else {
            let owners = enumeration(owners.map(|owner| &owner.text));
            let message = || format!("`{}` is a method of {owners}, but this is {ty}", name.text);
            return if own.is_some() { Ok(None) } else { Err(self.report(place, message())) };
        };
        let others = self.arguments(&arguments[1..])?;
        Ok(Some((Rc::new(callee), [(receiver, place)].into_iter().chain(others).collect_vec())))
    }

    /// The argument of a method such as `map`.
    pub(super) fn callee(&mut self, expr: &'a Expr) -> Result<Rc<Callee<'a>>> {
        match self.evaluate(expr)? {
            Value::Callable(number) => Ok(self.frame.callees[number].clone()),
            other => {
                Err(self.mismatch("a function of the block or a closure, such as `|x| x + 1`", &other, &expr.source))
            }
        }
    }

    pub(super) fn call(
        &mut self,
        called @ Called { name, form }: &Called,
        arguments: &'a [Expr],
        source: &Source,
    ) -> Result<Value> {
        let builtin = match (self.target(called, arguments)?, form) {
            (Some((callee, arguments)), _) => return self.apply_callee(&callee, arguments, source, true),
            (None, &CallForm::Plain(builtin)) => builtin,
            (None, &CallForm::Method(Some(own))) => return self.method(own, &arguments[0], &arguments[1..], source),
            // The `impl` has been reported.
            (None, _) => return Err(Reported),
        };
        match calls::builtin(name, builtin, arguments, std::iter::empty()) {
            Ok(builtin) => self.builtin(builtin, arguments, source),
            Err(_) if builtin.is_none() && self.bound(name).is_some() => {
                let help = "index a list with `[...]`, and multiply with `*`";
                Err(self.report(&name.source, format!("`{}` is no function or closure; {help}", name.text)))
            }
            Err((place, message)) => {
                self.frame.may_defer = true;
                Err(self.report(&place, message))
            }
        }
    }

    fn arguments(&mut self, arguments: &'a [Expr]) -> Result<Arguments<'a>> {
        Ok(self
            .evaluate_all(arguments)?
            .into_iter()
            .zip(arguments.iter().map(|argument| &argument.source))
            .collect_vec())
    }

    /// The value of a call. Errors inside name the call if it `is_named`.
    pub(super) fn apply_callee(
        &mut self,
        callee: &Callee<'a>,
        arguments: Arguments<'_>,
        call: &Source,
        is_named: bool,
    ) -> Result<Value> {
        match (callee, callee.routine(), &arguments[..]) {
            (_, Some(Routine { body: RoutineBody::Value(body), result, .. }), _) => {
                self.enter(callee, arguments, call, is_named, |this| {
                    let value = this.evaluate(body)?;
                    result.iter().try_fold(value, |value, ty| this.admit(value, ty, &[], &body.source))
                })
            }
            (&Callee::Conversion(target), _, [(value, source)]) => self.converted(value, target, source),
            (Callee::Conversion(_), ..) => Err(self.report(call, wrong_arity("from", &["value"], arguments.len()))),
            _ => {
                let help =
                    "call it as a statement; for a value, give it a result and end it in an expression without `;`";
                Err(self.report(call, format!("this states constraints, and has no value; {help}")))
            }
        }
    }

    /// Does `work` with the names that the body of a function or closure sees.
    pub(super) fn enter<T>(
        &mut self,
        callee: &Callee<'a>,
        arguments: Arguments<'_>,
        call: &Source,
        is_named: bool,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (mark, calls) = (self.frame.scope.mark(), self.frame.calls.len());
        let floor = mem::replace(&mut self.frame.scope.floor, mark);
        let result = self.bind_parameters(callee, arguments, call).and_then(|()| {
            if is_named {
                self.frame.calls.push(Call { source: call.clone(), turns: self.frame.turns.len() });
            }
            self.nested(call, work)
        });
        self.frame.calls.truncate(calls);
        self.frame.scope.restore(mark);
        self.frame.scope.floor = floor;
        result
    }

    fn bind_parameters(&mut self, callee: &Callee<'a>, arguments: Arguments<'_>, call: &Source) -> Result<()> {
        let (parameters, lengths, captures) = match callee {
            Callee::Function(function) => (&function.routine.parameters[..], &function.lengths[..], &[][..]),
            Callee::Closure(routine, captures) => (&routine.parameters[..], &[][..], &captures[..]),
            Callee::Conversion(_) => return Ok(()),
        };
        if parameters.len() != arguments.len() {
            let names = parameters.iter().map(|(pattern, _)| pattern.source.to_string()).collect_vec();
            let message = match callee {
                Callee::Function(function) => wrong_arity(&function.name.text, &names, arguments.len()),
                _ => format!("this closure takes {}, but gets {}", counted(names.len(), "argument"), arguments.len()),
            };
            return Err(self.report(call, message));
        }
        self.spend((captures.len() + parameters.len()) as u64, call)?;
        captures.iter().for_each(|entry| self.frame.scope.rebind(entry.clone()));
        for ((pattern, ty), (value, source)) in parameters.iter().zip(arguments) {
            let value = ty.iter().try_fold(value, |value, ty| self.admit(value, ty, lengths, source))?;
            self.destructure(pattern, value)?;
        }
        Ok(())
    }

    /// Checks a value against the type of a parameter or a result, where an integer type stands for any integer. Of a list it
    /// looks at one element only. Each of `lengths` that the type names is bound.
    fn admit(&mut self, value: Value, ty: &'a Type, lengths: &[Name], source: &Source) -> Result<Value> {
        match (&ty.kind, &value) {
            (&TypeKind::Integer(integer), Value::Scalar(_)) => {
                self.integer(&value, source).map(|own| self.typed(own, integer))
            }
            (TypeKind::Reference(_, target), _) => self.admit(value, target, lengths, source),
            (TypeKind::Array(element, length), Value::List(list)) => {
                if let Some(length) = length {
                    self.admit_length(&value, length, lengths, source)?;
                }
                list.items
                    .iter()
                    .take(1)
                    .try_for_each(|item| self.admit(item.clone(), element, lengths, source).map(drop))?;
                Ok(value)
            }
            (TypeKind::Tuple(types), Value::Tuple(tuple)) if types.len() == tuple.items.len() => {
                let mut fields = tuple.items.iter().zip(types);
                fields.try_for_each(|(field, ty)| self.admit(field.clone(), ty, lengths, source).map(drop))?;
                Ok(value)
            }
            (TypeKind::Array(..), Value::Range(_)) | (_, Value::Foreign(Foreign::Path, _)) => Ok(value),
            _ => self.conform(value, ty, source),
        }
    }

    fn admit_length(&mut self, list: &Value, length: &'a Expr, lengths: &[Name], source: &Source) -> Result<()> {
        let found = self.as_list(list, source).and_then(|list| self.count(&list, source))?;
        if let ExprKind::Path(path) = &length.kind
            && let [name] = &path[..]
            && lengths.iter().any(|own| own.symbol == name.symbol)
            && self.bound(name).is_none()
        {
            self.frame.scope.bind(name, Binding::Local(found.into()));
        } else if let (Value::Scalar(wanted), true) = (self.evaluate(length)?, found.is_constant())
            && let ([wanted, _], [found, _], true) = (self.bounds(wanted), self.bounds(found), wanted.is_constant())
            && wanted != found
        {
            let found = counted(found as usize, "element");
            return Err(self.report(source, format!("the type has the length {wanted}, but this has {found}")));
        }
        Ok(())
    }

    /// `u32::from(value)`, which changes no number.
    pub(super) fn converted(&mut self, value: &Value, target: IntType, source: &Source) -> Result<Value> {
        let scalar = match value {
            &Value::Scalar(scalar @ Scalar { ty: ScalarType::Bool, .. }) => scalar,
            _ => self.integer(value, source)?,
        };
        Ok(self.typed(scalar, target))
    }

    /// The same number, which reaches a `check` as this type if that holds it.
    fn typed(&self, scalar: Scalar, ty: IntType) -> Value {
        Scalar { ty: ScalarType::Integer(self.excess(scalar.term, ty).is_none().then_some(ty)), ..scalar }.into()
    }
}
