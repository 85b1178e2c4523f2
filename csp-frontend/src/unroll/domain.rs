//! The values that the elements of a `var` or a `given` may take.

use csp_compiler::internal::{Collect, Domain, Expr as Symbolic};
use csp_parser::diagnostics::{Reported, Result, suggestion};
use csp_parser::syntax::{Expr, ExprKind, IntType, Name, Source, Type, TypeKind};

use super::Unroller;
use super::cast::is_float;
use super::coerce::NO_FLOATS;
use super::value::{Foreign, Range, Scalar, Term, Value};
use crate::model::ScalarType;

pub struct Element {
    pub ty: ScalarType,
    pub domain: Domain,
    /// How each value is spelled, in ascending order, unless they are integers.
    pub labels: Vec<String>,
    /// The least and the greatest value, if givens decide one of them. The domain then has all that they can allow.
    pub ends: Option<[Symbolic; 2]>,
}

impl<'a> Unroller<'a> {
    /// `is_unused` if it is for an array without elements, whose domain may be empty.
    pub(super) fn element(
        &mut self,
        written: Option<&'a Type>,
        domain: Option<&'a Expr>,
        name: &Name,
        is_given: bool,
        is_unused: bool,
    ) -> Result<Element> {
        let ty = self.element_type(written)?;
        if let Some(Type { kind: TypeKind::Option(inner), source }) = written
            && domain.is_none_or(|domain| matches!(domain.kind, ExprKind::Range { .. }))
        {
            let inner = self.element(Some(inner), domain, name, is_given, true)?;
            return self.optional_element(ty, inner, source);
        }
        let Some(expr) = domain else {
            let source = written.map_or(&name.source, |ty| &ty.source);
            let domain = self.whole_type(ty, written, is_given, source)?;
            return Ok(self.labelled(ty, domain, source));
        };
        let (value, source, mut ends) = (self.evaluate(expr)?, &expr.source, None);
        let domain = match (&value, ty) {
            (Value::Range(range), ScalarType::Integer(Some(integer))) => {
                self.interval(range, integer, &mut ends, source)?
            }
            (Value::Range(_), _) if written.is_some_and(is_float) => return Err(self.report(source, NO_FLOATS)),
            (Value::Range(_), _) => {
                let help = "list its values, as in `in [a, b]`, or for an alias write the type itself";
                let message = format!("a range is no domain for {}; {help}", self.describe_type(ty));
                return Err(self.report(source, message));
            }
            (Value::Foreign(Foreign::Path, outside), _) => {
                return Err(self.unreadable(&outside.text, source, "a domain"));
            }
            (Value::List(list), _) if list.presence.is_some() || list.defined != Symbolic::TRUE => {
                return Err(self.not_constant(source, "a listed domain"));
            }
            (Value::List(list), _) => self.listed(&list.items, ty, written.is_some(), source)?,
            _ => return Err(self.mismatch("a range or a list, such as `1..=9` or `[1, 5]`", &value, source)),
        };
        let is_empty = match &domain {
            Domain::Range(min, max) => min > max,
            Domain::Listed(values) => values.is_empty(),
        };
        if is_empty && !is_unused {
            let help = match (&value, domain) {
                (Value::Range(range), Domain::Range(min, max)) if !range.is_inclusive && min - 1 == max => {
                    "`..` leaves out its end; write `..=` to include it"
                }
                (Value::Range(_), _) => "a range runs from the smaller value to the larger",
                _ => "list at least one value",
            };
            return Err(self.report(source, format!("the domain of `{}` is empty; {help}", name.text)));
        }
        Ok(Element { ends, ..self.labelled(ty, domain, source) })
    }

    /// `None`, and `Some` of each value that `inner` has.
    fn optional_element(&mut self, ty: ScalarType, inner: Element, source: &Source) -> Result<Element> {
        const MOST: usize = 1024;
        let numbers: Vec<_> = match inner.domain {
            Domain::Range(min, max) => (min..=max).take(MOST + 1).collect_vec(),
            Domain::Listed(numbers) => numbers,
        };
        if numbers.len() > MOST || inner.ends.is_some() {
            let help =
                "give it a narrower range, or declare a `bool` and a number, and write `is_there.then_some(number)`";
            return Err(
                self.report(source, format!("an `Option` takes a constant range of at most {MOST} values; {help}"))
            );
        }
        let contents = numbers.into_iter().map(|number| Scalar::constant(inner.ty, number.into()).into());
        let domain = self.options_of(contents, source).and_then(|options| self.listed(&options, ty, true, source))?;
        Ok(self.labelled(ty, domain, source))
    }

    fn element_type(&mut self, written: Option<&'a Type>) -> Result<ScalarType> {
        let Some(ty) = written else { return Ok(ScalarType::Integer(Some(IntType::I32))) };
        let block_enum = if let TypeKind::Named(name) = &ty.kind { self.enum_number(name) } else { None };
        Ok(match (&ty.kind, block_enum) {
            (TypeKind::Integer(integer), _) => ScalarType::Integer(Some(*integer)),
            (TypeKind::Bool, _) => ScalarType::Bool,
            (_, Some(number)) => ScalarType::Enum(number),
            _ => {
                let tokens = self.rust_type(ty, false)?;
                self.listed_type(ty.source.text(), tokens)
            }
        })
    }

    fn whole_type(
        &mut self,
        ty: ScalarType,
        written: Option<&Type>,
        is_given: bool,
        source: &Source,
    ) -> Result<Domain> {
        match ty {
            ScalarType::Integer(integer) => {
                let (integer, limit) = (integer.unwrap_or(IntType::I32), IntType::I64);
                if !is_given && !limit.holds(integer.max()) {
                    let message = format!(
                        "the values of a model lie within `i64`, so a `{integer}` variable needs a range, \
                         as in `in 0..=1_000_000`"
                    );
                    return Err(self.report(source, message));
                }
                Ok(Domain::Range(integer.min().max(limit.min()) as i64, integer.max().min(limit.max()) as i64))
            }
            ScalarType::Bool => Ok(Domain::Range(0, 1)),
            ScalarType::Enum(number) => Ok(Domain::Listed(self.discriminants(number, source)?.to_vec())),
            ScalarType::Listed(_) if written.is_some_and(is_float) => Err(self.report(source, NO_FLOATS)),
            ScalarType::Listed(_) if written.is_some_and(|ty| self.struct_of(ty).is_some()) => {
                let help = "list its values, as in `in [a, b]`, or declare a variable for each field";
                Err(self.report(source, format!("a variable of a struct needs a domain; {help}")))
            }
            ScalarType::Listed(_) => {
                let enums = self.items.enums.iter().map(|item| &*item.header.name.text);
                let list = || "; list them, as in `in [a, b]`, or declare the enum in the block".into();
                let help = match source.text().as_str() {
                    "int" | "integer" | "Int" => "; did you mean `i32`?".into(),
                    text => suggestion(text, enums.chain(["bool"])).unwrap_or_else(list),
                };
                Err(self.report(source, format!("the macro cannot see the values of `{source}`{help}")))
            }
        }
    }

    fn interval(
        &mut self,
        range: &Range,
        integer: IntType,
        ends: &mut Option<[Symbolic; 2]>,
        source: &Source,
    ) -> Result<Domain> {
        let [start, end] = self.ends(range, "a range")?;
        let constant = |value| Scalar::constant(ScalarType::INTEGER, value);
        let start = start.unwrap_or(constant(integer.min().max(i64::MIN.into())));
        let last = match end {
            Some(end) => self.shifted(end, if range.is_inclusive { 0 } else { -1 }, source)?,
            None => constant(integer.max().min(i64::MAX.into())),
        };
        if [start, last].iter().any(|end| matches!(end.term, Term::Open(_))) {
            *ends = Some([self.node(start, source)?, self.node(last, source)?]);
        }
        let (min, max) = (self.bounds(start)[0], self.bounds(last)[1]);
        if min > max {
            return Ok(Domain::Range(1, if min - 1 == max { 0 } else { -1 }));
        }
        Ok(Domain::Range(self.fitting(min, integer, source)?, self.fitting(max, integer, source)?))
    }

    fn listed(&mut self, items: &[Value], ty: ScalarType, has_type: bool, source: &Source) -> Result<Domain> {
        let mut values = Vec::new();
        for item in items {
            let may_be_number = match item {
                Value::Scalar(scalar) => matches!(scalar.ty, ScalarType::Integer(_)),
                Value::Foreign(kind, spelling) => {
                    *kind == Foreign::Float || *kind == Foreign::Path && !spelling.text.contains("::")
                }
                _ => false,
            };
            if !has_type && !may_be_number {
                return Err(self.untyped(item, source));
            }
            if !item.is_constant() {
                return Err(self.not_constant(source, "a listed domain"));
            }
            let value = self.known(item, ty, source, "a domain")?;
            values.push(match ty {
                ScalarType::Integer(Some(integer)) => self.fitting(value, integer, source)?,
                _ => value as i64,
            });
        }
        Ok(Domain::Listed(values))
    }

    fn untyped(&mut self, item: &Value, source: &Source) -> Reported {
        let found = self.describe(item);
        self.report(
            source,
            format!("without a type this is a domain of `i32`, but it lists {found}; write `var name: Type in ...`"),
        )
    }

    fn fitting(&mut self, value: i128, integer: IntType, source: &Source) -> Result<i64> {
        if !integer.holds(value) {
            let is_signed = integer.is_signed || value < 0;
            let wider = [8, 16, 32, 64].map(|bits| IntType { is_signed, bits, is_pointer_sized: false });
            if let Some(wider) =
                wider.into_iter().find(|wider| wider.bits >= integer.bits.min(64) && wider.holds(value))
            {
                let help = format!("narrow the domain, or declare the type as `{wider}`");
                return Err(
                    self.report(source, format!("the domain holds {value}, which does not fit in `{integer}`; {help}"))
                );
            }
        }
        self.narrow(value, source)
    }

    fn labelled(&self, ty: ScalarType, domain: Domain, source: &Source) -> Element {
        let mut values = match &domain {
            _ if matches!(ty, ScalarType::Integer(_)) => Vec::new(),
            Domain::Range(min, max) => (*min..=*max).collect_vec(),
            Domain::Listed(values) => values.clone(),
        };
        values.sort_unstable();
        values.dedup();
        let spelled =
            values.into_iter().filter_map(|value| self.spell(&Scalar::constant(ty, value.into()).into(), source));
        Element { ty, domain, ends: None, labels: spelled.map(|spelling| spelling.text.clone()).collect_vec() }
    }
}
