//! The methods that make one list of another by calling a function on each element.

use std::rc::Rc;

use csp_compiler::internal::{Collect, Expr as Symbolic};
use csp_parser::diagnostics::Result;
use csp_parser::syntax::{Adapter, Expr, ExprKind, Source};

use super::routine::Callee;
use super::value::{Compound, Members, Scalar, Term, Value};
use super::{Turn, Unroller};

/// Is given the function, an element and the condition under which that is there. Returns whether to go on.
type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Unroller<'a>, &Callee<'a>, Value, Symbolic) -> Result<bool>;

impl<'a> Unroller<'a> {
    /// Like a `for` over `list`, which `receiver` spells.
    pub(super) fn each_member(
        &mut self,
        list: &Compound,
        receiver: &'a Expr,
        function: &'a Expr,
        visit: Visit<'_, 'a>,
    ) -> Result<()> {
        let (callee, turns) = (self.callee(function)?, self.frame.turns.len());
        let pattern = callee.routine().and_then(|routine| routine.parameters.last()).map(|(pattern, _)| pattern);
        self.spend(list.items.len() as u64, &receiver.source)?;
        for (item, own) in list.members() {
            self.frame.turns.extend(pattern.map(|pattern| Turn {
                pattern,
                list: &receiver.source,
                element: item.clone(),
            }));
            let goes_on = self.under(own, &receiver.source, |this| visit(this, &callee, item, own));
            self.frame.turns.truncate(turns);
            if !goes_on? {
                break;
            }
        }
        Ok(())
    }

    /// Calls what `function` stands for.
    pub(super) fn call_on(&mut self, callee: &Callee<'a>, values: Vec<Value>, function: &Expr) -> Result<Value> {
        let arguments = values.into_iter().map(|value| (value, &function.source)).collect_vec();
        self.apply_callee(callee, arguments, &function.source, !matches!(function.kind, ExprKind::Closure(_)))
    }

    /// Whether an element passes a test.
    pub(super) fn passes(&mut self, callee: &Callee<'a>, item: Value, test: &Expr) -> Result<Scalar> {
        let verdict = self.call_on(callee, vec![item], test).and_then(|value| self.boolean(&value, &test.source))?;
        self.settle(verdict, &test.source)
    }

    pub(super) fn mapped(&mut self, list: &Compound, receiver: &'a Expr, function: &'a Expr) -> Result<Rc<Compound>> {
        let mut members = Members { varies: list.presence.is_some(), ..Members::default() };
        self.each_member(list, receiver, function, &mut |this, callee, item, own| {
            members.push(this.call_on(callee, vec![item], function)?, own);
            Ok(true)
        })?;
        self.gather(members, list.is_prefix(), &receiver.source)
    }

    /// `filter`, `take_while` or `skip_while`. Of each element that stays, the result has what `keep` makes of its position.
    pub(super) fn filtered(
        &mut self,
        adapter: Adapter,
        list: &Compound,
        [receiver, test]: [&'a Expr; 2],
        keep: &[Value],
    ) -> Result<Rc<Compound>> {
        let (source, mut members) = (&test.source, Members { varies: list.presence.is_some(), ..Members::default() });
        // That all elements so far have passed.
        let (mut have_passed, mut kept) = (Symbolic::TRUE, keep.iter());
        self.each_member(list, receiver, test, &mut |this, callee, item, own| {
            let is_decided = adapter != Adapter::Filter && have_passed == Symbolic::FALSE;
            let verdict = if is_decided { Scalar::boolean(false) } else { this.passes(callee, item, test)? };
            members.varies |= matches!(verdict.term, Term::Open(_));
            let passes = this.node(verdict, source)?;
            let stays = this.build(source, |problem| {
                if adapter == Adapter::Filter {
                    return Ok(passes);
                }
                have_passed = problem.implies(own, passes).and_then(|own| problem.all(&[have_passed, own]))?;
                if adapter == Adapter::TakeWhile { Ok(have_passed) } else { problem.not(have_passed) }
            })?;
            if let Some(item) = kept.next().filter(|_| stays != Symbolic::FALSE || !verdict.is_constant()) {
                members.push(item.clone(), this.build(source, |problem| problem.both(own, stays))?);
            }
            Ok(true)
        })?;
        self.gather(members, adapter == Adapter::TakeWhile && list.is_prefix(), source)
    }

    /// The elements of the lists in a list.
    pub(super) fn concatenated(&mut self, lists: &Compound, source: &Source) -> Result<Rc<Compound>> {
        let mut members = Members { varies: lists.presence.is_some(), ..Members::default() };
        let mut is_prefix = lists.is_prefix();
        for (position, (list, outer)) in lists.members().enumerate() {
            let list = self.under(outer, source, |this| this.elements(&list, source))?;
            self.spend(list.items.len() as u64, source)?;
            members.varies |= list.presence.is_some();
            is_prefix &= list.presence.is_none() || list.is_prefix() && position + 1 == lists.items.len();
            for (item, own) in list.members() {
                members.push(item, self.build(source, |problem| problem.both(outer, own))?);
            }
        }
        self.gather(members, is_prefix, source)
    }
}
