//! Lists whose elements may be missing, and values that are undefined because of that.

use std::rc::Rc;

use csp_compiler::internal::{Collect, Expr as Symbolic, Optional};
use csp_parser::diagnostics::Result;
use csp_parser::syntax::Source;

use super::Unroller;
use super::value::{Compound, Foreign, Members, Presence, Scalar, Term, Value};
use crate::model::ScalarType;

impl Unroller<'_> {
    /// Does `work` whose result matters only where `condition` holds. An index needs no test there that this implies.
    pub(super) fn under<T>(
        &mut self,
        condition: Symbolic,
        source: &Source,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if condition == Symbolic::TRUE {
            return work(self);
        }
        let (outer, mark) = (self.state.assumed, self.state.provisos.len());
        if self.state.unrolled.problem.is_varying {
            self.state.assumed = self.build(source, |problem| {
                problem.split(condition).and_then(|[settled, _]| problem.both(outer, settled))
            })?;
        }
        let result = work(self);
        self.state.assumed = outer;
        let inner = self.take_provisos(mark, source)?;
        if inner != Symbolic::TRUE {
            let proviso = self.build(source, |problem| problem.implies(condition, inner))?;
            self.state.provisos.push(proviso);
        }
        result
    }

    /// What is left of a condition here.
    pub(super) fn simplified(&mut self, condition: Symbolic, source: &Source) -> Result<Symbolic> {
        let assumed = self.state.assumed;
        if assumed == Symbolic::TRUE {
            Ok(condition)
        } else {
            self.build(source, |problem| problem.assuming(assumed, condition))
        }
    }

    /// Makes the expression that is being evaluated undefined unless `condition` holds.
    pub(super) fn provide(&mut self, condition: Symbolic, source: &Source) -> Result<()> {
        if condition != Symbolic::TRUE {
            let proviso = self.simplified(condition, source)?;
            self.state.provisos.push(proviso);
        }
        Ok(())
    }

    /// All that has been provided since there were `mark` provisos.
    pub(super) fn take_provisos(&mut self, mark: usize, source: &Source) -> Result<Symbolic> {
        if self.state.provisos.len() <= mark {
            return Ok(Symbolic::TRUE);
        }
        let provisos = self.state.provisos.split_off(mark);
        self.build(source, |problem| problem.all(&provisos))
    }

    /// `value`, but undefined unless `condition` holds.
    pub(super) fn provided(&mut self, value: Value, condition: Symbolic, source: &Source) -> Result<Value> {
        Ok(match &value {
            _ if condition == Symbolic::TRUE => value,
            Value::List(list) => {
                let defined = self.build(source, |problem| problem.both(list.defined, condition))?;
                Value::List(Rc::new(list.with(list.items.clone(), defined)))
            }
            Value::Tuple(tuple) => {
                self.spend(tuple.items.len() as u64, source)?;
                let parts = tuple.items.iter().map(|part| self.provided(part.clone(), condition, source));
                Value::Tuple(Rc::new(tuple.with(parts.collect_ok()?, Symbolic::TRUE)))
            }
            Value::Range(_) => {
                let list = self.as_list(&value, source)?;
                self.provided(Value::List(list), condition, source)?
            }
            Value::Scalar(_) | Value::Foreign(Foreign::Path | Foreign::Str | Foreign::Char(_), _) => {
                let ty = self.common_type(std::slice::from_ref(&value));
                let node = self.coerce(&value, ty, source).and_then(|scalar| self.node(scalar, source))?;
                Scalar::open(ty, self.build(source, |problem| problem.provided(node, condition))?).into()
            }
            _ => value,
        })
    }

    /// `value`, but defined wherever `condition` fails.
    fn excused(&mut self, value: Value, condition: Symbolic, source: &Source) -> Result<Value> {
        Ok(match &value {
            _ if condition == Symbolic::TRUE || value.is_total() => value,
            &Value::Scalar(scalar) => {
                let node = self.node(scalar, source)?;
                Scalar::open(scalar.ty, self.build(source, |problem| problem.optional(condition, node))?.value).into()
            }
            Value::List(parts) | Value::Tuple(parts) => {
                self.spend(parts.items.len() as u64, source)?;
                let items =
                    parts.items.iter().map(|part| self.excused(part.clone(), condition, source)).collect_ok()?;
                let parts = Rc::new(
                    parts.with(items, self.build(source, |problem| problem.implies(condition, parts.defined))?),
                );
                if let Value::List(_) = value { Value::List(parts) } else { Value::Tuple(parts) }
            }
            _ => value,
        })
    }

    /// The list of these members. One that `is_prefix` has positions even if variables decide its length.
    pub(super) fn gather(&mut self, members: Members, is_prefix: bool, source: &Source) -> Result<Rc<Compound>> {
        if !members.varies {
            return self.compound(members.items, false, source);
        }
        let (mut kept, mut sample) = (Members::default(), None);
        for (item, condition) in members.items.into_iter().zip(members.conditions) {
            if condition == Symbolic::FALSE {
                sample = Some(item);
            } else {
                kept.push(self.excused(item, condition, source)?, condition);
            }
        }
        let (Members { items, conditions, .. }, problem) = (kept, &mut self.state.unrolled.problem);
        let is_settled = |condition: &Symbolic| problem.is_settled(*condition);
        let is_prefix = is_prefix || conditions.iter().all(is_settled) && problem.is_prefix(&conditions);
        problem.is_varying |= conditions.iter().any(|condition| *condition != Symbolic::TRUE && is_settled(condition));
        let list = Rc::unwrap_or_clone(self.compound(items, false, source)?);
        Ok(Rc::new(Compound { presence: Some(Presence { conditions, is_prefix }), is_constant: false, sample, ..list }))
    }

    /// Refuses a list whose positions depend on a filter on variables. `what` needs them.
    pub(super) fn require_positions(&mut self, list: &Compound, what: &str, source: &Source) -> Result<()> {
        let problem = &self.state.unrolled.problem;
        if list.is_prefix() || (0..list.items.len()).all(|position| problem.is_settled(list.condition(position))) {
            return Ok(());
        }
        let message = format!(
            "{what} needs positions, but after a filter on variables those depend on the solution; \
             take the positions first and filter afterwards, as in `for (i, x) in list.iter().enumerate() {{ if ... {{ ... }} }}`"
        );
        Err(self.report(source, message))
    }

    /// The same elements, each at its position.
    pub(super) fn positioned(&mut self, list: Rc<Compound>, what: &str, source: &Source) -> Result<Rc<Compound>> {
        self.require_positions(&list, what, source)?;
        self.closed_up(list, source)
    }

    /// The same elements, of which only the last can be missing.
    pub(super) fn closed_up(&mut self, list: Rc<Compound>, source: &Source) -> Result<Rc<Compound>> {
        let Some(Presence { conditions, is_prefix: false }) = &list.presence else { return Ok(list) };
        self.spend((conditions.len() as u64).pow(2), source)?;
        let mut members = Members { varies: true, ..Members::default() };
        for Optional { condition, value: position } in self.build(source, |problem| problem.closed_up(conditions))? {
            members.push(self.choose(&list.items, source, &|problem, nodes| problem.pick(position, nodes))?, condition);
        }
        let closed = self.gather(members, true, source)?;
        Ok(Rc::new(closed.with(closed.items.clone(), list.defined)))
    }

    /// How many elements a list has.
    pub(super) fn count(&mut self, list: &Compound, source: &Source) -> Result<Scalar> {
        let Some(presence) = &list.presence else {
            return Ok(Scalar::constant(ScalarType::INTEGER, list.items.len() as i128));
        };
        self.spend(list.items.len() as u64, source)?;
        Ok(Scalar::open(
            ScalarType::INTEGER,
            self.build(source, |problem| problem.count_present(&presence.conditions))?,
        ))
    }

    /// Whether two lists plainly have their elements under the same conditions.
    pub(super) fn have_one_filter(&self, a: &[Symbolic], b: &[Symbolic]) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| self.state.unrolled.problem.are_equivalent(a, b))
    }

    /// An integer that is known on loading at the latest. `what` names its role.
    pub(super) fn settled(&mut self, value: &Value, source: &Source, what: &str) -> Result<Scalar> {
        let scalar = self.integer(value, source)?;
        let Term::Open(node) = scalar.term else { return self.known(value, scalar.ty, source, what).map(|_| scalar) };
        let unrolled = &self.state.unrolled;
        let mut outside = unrolled.outside_constants.iter();
        if let Some(constant) = outside.rfind(|constant| unrolled.problem.depends_on(node, constant.declaration)) {
            return Err(self.unreadable(&constant.spelling.text.clone(), source, what));
        }
        if !unrolled.problem.is_settled(node) {
            let help = "take the greatest that it can be, and test the variables with an `if`";
            return Err(
                self.report(source, format!("{what} may depend on givens, but not on variables or a `check`; {help}"))
            );
        }
        Ok(scalar)
    }
}
