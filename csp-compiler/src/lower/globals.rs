//! The propagators of global constraints.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::{Change, Kind, Op};

use super::Lowering;
use super::all_different::View;
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{Number, Propagator, Role, VarId};
use crate::interval::Interval;
use crate::problem::Expr;

/// The sets of rows grow with values times rows. Beyond this many words, a table is searched by a row number instead.
const MAX_SUPPORTS: usize = 1 << 14;

impl Lowering {
    /// Posts a global constraint, unless it has no propagator for these arguments.
    pub(super) fn post_global(&mut self, node: Node, guard: Node) -> Result<bool> {
        let (args, exprs) = (self.args(node), self.exprs(node));
        match self.op(node) {
            Op::AllDifferent => self.post_all_different(&args, guard)?,
            Op::Table => {
                let (items, cells) = exprs[1..].split_at(self.number(exprs[0]) as usize);
                let views = items.iter().map(|item| self.view(item.value)).collect::<Result<Vec<_>>>()?;
                let rows =
                    cells.chunks(items.len()).map(|row| row.iter().map(|&cell| self.number(cell).into()).collect());
                return self.post_table(&views, rows.collect(), guard);
            }
            Op::Lex => {
                let (vars, strict) = (self.variables_of(&args[1..])?, self.number(exprs[0]).into());
                self.emit_if(guard, Propagator::new(Kind::Lex, Change::Bounds, &vars, &[strict]))?;
            }
            Op::Inverse => {
                let (a, b) = exprs.split_at(exprs.len() / 2);
                let vars = [self.permutation(a, guard)?, self.permutation(b, guard)?].concat();
                self.emit_if(guard, Propagator::new(Kind::Inverse, Change::Any, &vars, &[]))?;
            }
            Op::Circuit => {
                let vars = self.permutation(&exprs, guard)?;
                self.emit_if(guard, Propagator::new(Kind::Circuit, Change::Fixed, &vars, &[]))?;
            }
            Op::Regular => return self.post_regular(&exprs, guard),
            Op::NoOverlap => self.post_no_overlap(&exprs, guard)?,
            Op::Cumulative => return self.post_cumulative(&exprs, guard),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn permutation(&mut self, items: &[Expr], guard: Node) -> Result<Vec<VarId>> {
        let mut vars = Vec::new();
        for &item in items {
            let in_range = self.problem.within(item, 0, items.len() as i64 - 1)?;
            self.post(in_range.value, true, guard)?;
            vars.push(self.variable(item.value)?);
            self.keep_holes(vars[vars.len() - 1]);
        }
        let different = self.problem.all_different(items)?;
        self.post(different.value, true, guard).map(|()| vars)
    }

    fn post_table(&mut self, columns: &[View], mut rows: Vec<Vec<i128>>, guard: Node) -> Result<bool> {
        self.spend(rows.len())?;
        // Keep one column for each open variable, and the rows that fit the domains.
        let first = |column: usize| columns.iter().position(|other| other.var == columns[column].var).unwrap_or(column);
        let firsts: Vec<_> = (0..columns.len()).map(first).collect();
        let kept: Vec<_> =
            (0..columns.len()).filter(|&i| firsts[i] == i && !self.bounds(columns[i].var).is_point()).collect();
        rows.retain_mut(|row| {
            row.iter_mut().zip(columns).for_each(|(cell, column)| *cell -= column.offset);
            let fits = (0..row.len()).all(|i| row[i] == row[firsts[i]] && self.flat[columns[i].var].contains(row[i]));
            *row = kept.iter().map(|&i| row[i]).collect();
            fits
        });
        rows.sort_unstable();
        rows.dedup();
        let vars: Vec<_> = kept.iter().map(|&i| columns[i].var).collect();
        match vars[..] {
            _ if rows.is_empty() => self.clause(Vec::new(), guard)?,
            [] => {}
            [x, y] if self.fits_word(x) && self.fits_word(y) => {
                let (u_min, v_min) = (self.bounds(x).min, self.bounds(y).min);
                let mut allowed = vec![0_u128; self.bounds(x).span() as usize];
                rows.iter().for_each(|row| allowed[(row[0] - u_min) as usize] |= 1 << (row[1] - v_min));
                self.relate(x, y, guard, |u, v| allowed[(u - u_min) as usize] >> (v - v_min) & 1 != 0)?;
            }
            _ => return self.post_rows(&vars, &rows, guard),
        }
        Ok(true)
    }

    /// The rows are distinct, and so are the variables.
    fn post_rows(&mut self, vars: &[VarId], rows: &[Vec<i128>], guard: Node) -> Result<bool> {
        let column = |i: usize| rows.iter().map(move |row| row[i]);
        let values: Vec<Vec<_>> =
            (0..vars.len()).map(|i| column(i).collect::<BTreeSet<_>>().into_iter().collect()).collect();
        let words = rows.len().div_ceil(32);
        vars.iter().for_each(|&var| _ = self.keep_holes(var));
        if values.iter().map(Vec::len).sum::<usize>() * words > MAX_SUPPORTS {
            if guard == Node::TRUE {
                let row = self.fresh(Role::Helper, Interval::new(0, rows.len() as i128 - 1));
                // Only with its holes is the number of the row fixed once the variables are.
                self.keep_holes_up_to(row, i128::MAX);
                for (i, &var) in vars.iter().enumerate() {
                    self.pick_constant(View { var: row, offset: 0 }, &column(i).collect::<Vec<_>>(), var)?;
                }
            }
            return Ok(guard == Node::TRUE);
        }
        let (mut supports, mut numbers) = (Vec::new(), Vec::new());
        for (i, values) in values.iter().enumerate() {
            let start = supports.len();
            supports.resize(start + values.len() * words, 0_u32);
            for (row, value) in column(i).enumerate() {
                supports[start + values.partition_point(|&less| less < value) * words + row / 32] |= 1 << (row % 32);
            }
            numbers.push(values.len() as i128);
            numbers.extend(values);
        }
        let mut table = Propagator::new(Kind::Table, Change::Any, vars, &numbers);
        table.numbers.splice(
            ..0,
            [Number::Flags(vars.len() + words), Number::Value(words as i128), Number::Supports(supports.into())],
        );
        self.emit_if(guard, table).map(|()| true)
    }

    fn post_regular(&mut self, args: &[Expr], guard: Node) -> Result<bool> {
        let automaton = self.automaton(args);
        let (alphabet, states) = (automaton.alphabet(), automaton.states());
        let mut vars = Vec::new();
        if states <= 64 {
            let letters: Vec<_> = alphabet.iter().map(|&value| self.problem.constant(value)).collect();
            for item in &automaton.items {
                let is_letter = self.problem.member(*item, &letters)?;
                self.post(is_letter.value, true, guard)?;
                vars.push(self.variable(item.value)?);
            }
        }
        let Some(base) = self.as_words_on_one_base(&vars) else {
            return if guard == Node::TRUE { self.post_unfolded(&automaton).map(|()| true) } else { Ok(false) };
        };
        let accepting = automaton.accepting.iter().fold(0_u64, |set, state| set | 1 << state);
        let are_distinct = vars.iter().collect::<BTreeSet<_>>().len() == vars.len();
        // The halves of a set are signed, so that they fit the narrowest integer.
        let halves = |set: u64| [i128::from(set as i32), i128::from((set >> 32) as i32)];
        let mut numbers = [&[are_distinct.into()], &halves(accepting)[..]].concat();
        for &letter in alphabet.iter().filter(|&&letter| vars.iter().any(|&var| self.flat[var].contains(letter.into())))
        {
            let mut moves = BTreeMap::new();
            for &[from, _, to] in automaton.transitions.iter().filter(|transition| transition[1] == letter) {
                *moves.entry((to - from).rem_euclid(64)).or_insert(0) |= 1 << from;
            }
            for (distance, states) in moves {
                numbers.extend([i128::from(letter) - base, distance.into()].into_iter().chain(halves(states)));
            }
        }
        self.emit_if(guard, Propagator::new(Kind::Regular, Change::Any, &vars, &numbers)).map(|()| true)
    }

    /// One table for each step of any automaton. They form a chain, so together they are arc consistent.
    fn post_unfolded(&mut self, automaton: &Automaton) -> Result<()> {
        let (mut state, mut reachable) = (self.constant(0), BTreeSet::from([0]));
        for (position, item) in automaton.items.iter().enumerate() {
            let item = self.view(item.value)?;
            self.spend(automaton.transitions.len() / 8)?;
            let rows = automaton.transitions.iter().filter(|&&[from, value, to]| {
                let may_end = position + 1 < automaton.items.len() || automaton.accepting.contains(&to);
                reachable.contains(&from) && self.flat[item.var].contains(i128::from(value) - item.offset) && may_end
            });
            let rows: Vec<Vec<i128>> = rows.map(|row| row.map(i128::from).into()).collect();
            reachable = rows.iter().map(|row| row[2] as i64).collect();
            let (Some(&min), Some(&max)) = (reachable.first(), reachable.last()) else {
                return self.clause(Vec::new(), Node::TRUE);
            };
            let next = self.fresh(Role::Helper, Interval::new(min.into(), max.into()));
            self.post_table(&[View { var: state, offset: 0 }, item, View { var: next, offset: 0 }], rows, Node::TRUE)?;
            state = next;
        }
        Ok(())
    }

    pub(super) fn automaton(&self, args: &[Expr]) -> Automaton {
        let (items, rest) = args[1..].split_at(self.number(args[0]) as usize);
        let numbers: Vec<_> = rest.iter().map(|&number| self.number(number)).collect();
        let (accepting, transitions) = numbers[1..].split_at(numbers[0] as usize);
        Automaton { items: items.into(), accepting: accepting.into(), transitions: transitions.as_chunks().0.into() }
    }
}

/// The arguments of `Op::Regular`.
pub struct Automaton {
    pub items: Vec<Expr>,
    pub accepting: Vec<i64>,
    pub transitions: Vec<[i64; 3]>,
}

impl Automaton {
    /// The values that it has transitions for, ascending.
    pub fn alphabet(&self) -> Vec<i64> {
        self.transitions.iter().map(|transition| transition[1]).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// They are numbered from zero, and each is reachable.
    pub fn states(&self) -> usize {
        self.transitions.iter().map(|transition| transition[2] as usize).max().unwrap_or(0) + 1
    }
}
