//! A variable for the value of any node.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::data::{
    Abs, BitAnd, ElementOfConstants, ElementOfVariables, Extreme, Product, Quotient, Square,
};
use csp_runtime::internal::{Global, Op};

use super::Lowering;
use super::all_different::View;
use crate::collections::{Collect, Set, Sort};
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{ENUMERABLE, Role, VarId, WIDE};
use crate::form::{Form, Test};
use crate::interval::Interval;
use crate::problem::Expr;

/// A deep expression is lowered from the inside out, this many levels at a time, so that the recursion fits a small stack.
const BAND: u32 = 32;
/// The most items of one `min` or `max`, and how many of a longer one make a group.
const LONGEST_EXTREME: usize = 2048;
const EXTREME_GROUP: usize = 64;

impl Lowering {
    pub(super) fn known_variable(&self, node: Node) -> Option<VarId> {
        self.variables.get(node.index()).copied().flatten()
    }

    pub(super) fn remember(&mut self, node: Node, var: VarId) {
        self.variables.resize(self.variables.len().max(node.index() + 1), None);
        self.variables[node.index()] = Some(var);
    }

    pub(super) fn variable(&mut self, node: Node) -> Result<VarId> {
        if self.is_plain(node) {
            return Ok(self.leaf(node));
        }
        if let Some(var) = self.known_variable(node) {
            return Ok(var);
        }
        if self.is_derived(node) {
            return self.derive(node);
        }
        if self.problem.dag[node].depth >= 2 * BAND {
            self.footholds(node).into_iter().try_for_each(|operand| self.variable(operand).map(drop))?;
        }
        let var = self.new_variable(node)?;
        self.remember(node, var);
        Ok(var)
    }

    pub(super) fn variables_of(&mut self, items: &[Expr]) -> Result<Vec<VarId>> {
        items.iter().map(|item| self.variable(item.value)).collect_ok()
    }

    /// The operands, at any distance, that are the first in a shallower band of nesting. The innermost come first.
    fn footholds(&self, root: Node) -> Set<Node> {
        let band = |node: Node| self.problem.dag[node].depth / BAND;
        let (mut footholds, mut seen, mut open) = (Set::new(), Set::new(), vec![root]);
        while let Some(node) = open.pop() {
            for &arg in self.problem.dag[node].args.iter().filter(|&&arg| band(arg) > 0) {
                if self.known_variable(arg).is_none() {
                    footholds.extend((band(arg) < band(node)).then_some(arg));
                    open.extend(seen.insert(arg).then_some(arg));
                }
            }
        }
        footholds
    }

    fn new_variable(&mut self, node: Node) -> Result<VarId> {
        let (op, bounds) = (self.op(node), self.problem.dag[node].bounds);
        if op == Op::Const {
            return Ok(self.constant(bounds.min));
        }
        if op == Op::Global(Global::Connected) {
            let holds = self.fresh(Role::Helper, Interval::BOOLEAN);
            return self.post_connected(node, holds, Node::TRUE).map(|()| holds);
        }
        if let Op::Global(global) = op {
            let decomposition = self.decompose(global, node)?;
            return self.variable(decomposition);
        }
        if let Some(form) = self.as_linear(node)? {
            let form = self.over_variables(form)?;
            return self.sum(form);
        }
        if matches!(op, Op::Eq | Op::Le | Op::Not | Op::And | Op::Or | Op::Check) {
            let flag = self.fresh(Role::Helper, Interval::BOOLEAN);
            match (op, if op == Op::Not { Some(self.literal(node, true)?) } else { self.direct_literal(node)? }) {
                (_, Some(literal)) => self.reify(literal, flag)?,
                (Op::Check, _) => self.define_check(node, flag)?,
                _ => self.define_connective(node, flag)?,
            }
            return Ok(flag);
        }
        if let Some((var, results)) = self.tabulate_unary(node, |lowering, var| lowering.fits_word(var)) {
            let values = self.flat[var].values().map(|value| Interval::point(results.get(value).into()));
            let result = self.fresh(Role::Helper, values.reduce(Interval::hull).unwrap_or(bounds));
            return self.look_up(var, |value| results.get(value).into(), result).map(|()| result);
        }
        if let Some(&[a, b]) = self.problem.masked.get(&node) {
            let (x, y) = (self.variable(a)?, self.variable(b)?);
            // A declared variable that stands for an operand may have values that only propagation removes.
            if self.bounds(x).min >= 0 && self.bounds(y).min >= 0 {
                let z = self.fresh(Role::Helper, Interval::new(0, self.bounds(x).max.min(self.bounds(y).max)));
                return self.emit(BitAnd { x, y, z }).map(|()| z);
            }
        }
        if let Some(regrouped) = self.with_one_product(node) {
            return self.variable(regrouped);
        }
        if let (Op::Div | Op::Rem, &[a, b]) = (op, &self.args(node)[..]) {
            return match self.lone_quotient(a, b)? {
                Some(quotient) => Ok(quotient),
                None => Ok(self.divide(a, b)?[usize::from(op == Op::Rem)]),
            };
        }
        let result = self.fresh(Role::Helper, bounds);
        self.define(node, result).map(|()| result)
    }

    fn as_linear(&mut self, node: Node) -> Result<Option<Form<Node>>> {
        Ok(Some(self.linearize(&[(node, 1)])?).filter(|form| form.terms != [(node, 1)]))
    }

    /// Requires `result` to be the value of a node.
    pub(super) fn define(&mut self, node: Node, result: VarId) -> Result<()> {
        if let Some(form) = self.as_linear(node)? {
            let form = self.over_variables_with(form, Some(result))?;
            return self.equate(form, result);
        }
        let args = self.exprs(node);
        match self.op(node) {
            Op::Var => {
                let values = self.problem.field(node).listed.clone();
                self.look_up(self.leaf(node), |position| values[position as usize].into(), result)
            }
            Op::Element => self.define_element(args[0].value, &args[1..], result),
            op => match (op, &self.variables_of(&args)?[..]) {
                (Op::Mul, &[x, y]) => self.multiply(x, y, result),
                (Op::Abs, &[x]) => self.define_abs(x, result),
                (_, items) => self.define_extreme(items, op == Op::Max, result),
            },
        }
    }

    /// A long list goes in groups, so that a decision on one item costs no pass over them all.
    fn define_extreme(&mut self, items: &[VarId], is_max: bool, z: VarId) -> Result<()> {
        let [longest, group] = if self.is_large { [4, 2] } else { [LONGEST_EXTREME, EXTREME_GROUP] };
        if items.len() <= longest || !self.is_generous {
            return self.emit(Extreme { z, items: items.to_vec(), is_max });
        }
        let (mut extremes, pick) = (Vec::new(), if is_max { i128::max } else { i128::min });
        for items in items.chunks(group) {
            let mut bounds = self.bounds(items[0]);
            for &item in items {
                let Interval { min, max } = self.bounds(item);
                bounds = Interval::new(pick(bounds.min, min), pick(bounds.max, max));
            }
            let z = self.fresh(Role::Helper, bounds);
            self.emit(Extreme { z, items: items.to_vec(), is_max })?;
            extremes.push(z);
        }
        self.define_extreme(&extremes, is_max, z)
    }

    /// Narrows a helper to what its operands allow now. Its propagator does the same, so this may fail.
    fn tighten(&mut self, result: VarId, bounds: Interval) {
        if self.flat[result].role == Role::Helper {
            _ = self.narrow(result, bounds);
        }
    }

    fn multiply(&mut self, x: VarId, y: VarId, result: VarId) -> Result<()> {
        if x == y {
            self.tighten(result, self.bounds(x).square());
            let size = self.abs(x)?;
            return self.emit(Square { x: size, z: result });
        }
        self.tighten(result, self.bounds(x) * self.bounds(y));
        self.emit(Product { x, y, z: result })
    }

    fn abs(&mut self, x: VarId) -> Result<VarId> {
        if self.bounds(x).min >= 0 {
            return Ok(x);
        }
        let size = self.fresh(Role::Helper, self.bounds(x).abs());
        self.define_abs(x, size).map(|()| size)
    }

    fn define_abs(&mut self, x: VarId, result: VarId) -> Result<()> {
        self.tighten(result, self.bounds(x).abs());
        if x != result && self.fits_word(x) && self.fits_word(result) {
            return self.relate(x, result, Node::TRUE, |x, size| x.abs() == size);
        }
        self.emit(Abs { x, z: result })
    }

    /// The quotient of a wide number by a variable, in one propagator, unless it has a sign or its remainder is wanted too.
    fn lone_quotient(&mut self, dividend: Node, divisor: Node) -> Result<Option<VarId>> {
        let (x, y) = (self.variable(dividend)?, self.variable(divisor)?);
        let (x_bounds, y_bounds) = (self.bounds(x), self.bounds(y));
        let is_plain = x_bounds.min >= 0 && y_bounds.min > 0 && !y_bounds.is_point() && x != y;
        if !is_plain || x_bounds.max <= WIDE || self.problem.dag.contains(Op::Rem, &[dividend, divisor]) {
            return Ok(None);
        }
        let z = self.fresh(Role::Helper, x_bounds / y_bounds);
        self.emit(Quotient { x, y, z }).map(|()| Some(z))
    }

    /// The quotient and the remainder: `x == q * y + r`, where `r` is smaller than `y` and has the sign of `x`.
    fn divide(&mut self, dividend: Node, divisor: Node) -> Result<[VarId; 2]> {
        let (x, mut y) = (self.variable(dividend)?, self.variable(divisor)?);
        let key = [x, y];
        if let Some(&known) = self.divisions.get(&key) {
            return Ok(known);
        }
        if self.flat[y].contains(0) {
            let (is_zero, flag) = (self.is(y, 0), self.fresh(Role::Helper, Interval::BOOLEAN));
            self.reify(is_zero, flag)?;
            y = self.sum(Form::new(vec![(y, 1), (flag, 1)], 0))?;
        }
        let (x_bounds, y_bounds) = (self.bounds(x), self.bounds(y));
        let [q, r] = [x_bounds / y_bounds, x_bounds % y_bounds].map(|bounds| self.fresh(Role::Helper, bounds));
        self.divisions.insert(key, [q, r]);
        let multiple = if y_bounds.is_point() {
            (q, y_bounds.min)
        } else {
            let (product, size) = (self.fresh(Role::Helper, x_bounds.hull(Interval::point(0))), self.abs(y)?);
            self.multiply(q, y, product)?;
            // Otherwise the two could be large and cancel, and a narrow `x` would bound neither.
            self.share_sign(x, product)?;
            for sign in [1, -1] {
                self.post_linear(Form::new(vec![(r, sign), (size, -1)], 1), Test::AtMost, Node::TRUE)?;
            }
            (product, 1)
        };
        self.equate(Form::new(vec![multiple, (r, 1)], 0), x)?;
        self.share_sign(x, r).map(|()| [q, r])
    }

    /// Requires `part` to be zero or to have the sign of `whole`. Where that sign is known, the bounds of `part` say so.
    fn share_sign(&mut self, whole: VarId, part: VarId) -> Result<()> {
        if self.bounds(whole).min >= 0 || self.bounds(whole).max <= 0 {
            return Ok(());
        }
        let signs = [
            vec![self.at_most(whole, -1), !self.at_most(part, -1)],
            vec![!self.at_most(whole, 0), self.at_most(part, 0)],
        ];
        signs.into_iter().try_for_each(|literals| self.clause(literals, Node::TRUE))
    }

    /// Requires `result` to be a function of `var`, with arc consistency.
    pub(super) fn look_up(&mut self, var: VarId, function: impl Fn(i128) -> i128, result: VarId) -> Result<()> {
        if self.fits_word(var) && self.fits_word(result) && self.flat[result].is_word() {
            return self.relate(var, result, Node::TRUE, |argument, value| function(argument) == value);
        }
        let Interval { min, max } = self.bounds(var);
        let filler = function(min);
        let items = (min..=max)
            .map(|value| if self.flat[var].contains(value) { function(value) } else { filler })
            .collect_vec();
        self.pick_constant(View { var, offset: -min }, &items, result)
    }

    pub(super) fn pick_constant(&mut self, index: View, items: &[i128], mut result: VarId) -> Result<()> {
        if index.var == result {
            result = self.fresh(Role::Helper, self.bounds(index.var));
            self.equate(Form::new(vec![(index.var, 1)], 0), result)?;
        }
        self.keep_holes_up_to(index.var, self.limits.needed);
        self.spend(items.len() / 8)?;
        self.emit(ElementOfConstants { index: index.var, z: result, offset: index.offset, items: items.to_vec() })
    }

    fn define_element(&mut self, index: Node, items: &[Expr], result: VarId) -> Result<()> {
        let index = self.index(index)?;
        if self.flat[result].role == Role::Declared {
            self.keep_holes(result);
        }
        let constants: Option<Vec<_>> =
            items.iter().map(|&item| self.problem.as_constant(item).map(i128::from)).collect_some();
        if let Some(constants) = constants {
            return self.pick_constant(index, &constants, result);
        }
        let items = self.variables_of(items)?;
        self.keep_holes_up_to(index.var, self.limits.needed);
        for &item in &items {
            if self.flat[item].role == Role::Declared && self.fits_word(item) {
                self.as_word(item);
            }
        }
        self.emit(ElementOfVariables { index: index.var, z: result, offset: index.offset, items })
    }

    /// An index. If it is `n * row + column`, a hole in the one shows in the others.
    fn index(&mut self, node: Node) -> Result<View> {
        let form = self.linearize(&[(node, 1)])?;
        let form = self.over_variables(form)?;
        let offset = form.constant;
        let form = form.plus(-offset);
        let is_new = !self.sums.contains_key(&(form.terms.clone(), 0));
        let (var, mut digits) = (self.sum(form.clone())?, form.terms);
        digits.order_by_key(|digit| digit.1);
        let is_positional = digits.windows(2).all(|pair| {
            pair[0].1 > 0 && pair[1].1 % pair[0].1 == 0 && pair[0].1 * self.bounds(pair[0].0).span() <= pair[1].1
        });
        let least: i128 = digits.iter().map(|&(digit, weight)| self.bounds(digit).min * weight).sum();
        if is_new && digits.len() > 1 && is_positional && self.keep_holes_up_to(var, self.limits.useful.min(ENUMERABLE))
        {
            for (place, &(digit, weight)) in digits.iter().enumerate() {
                let (modulus, min) = (digits.get(place + 1).map_or(i128::MAX, |next| next.1), self.bounds(digit).min);
                self.keep_holes(digit);
                self.look_up(var, |value| min + (value - least) % modulus / weight, digit)?;
            }
        }
        Ok(View { var, offset })
    }
}
