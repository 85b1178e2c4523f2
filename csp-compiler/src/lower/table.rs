//! `table`.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::data::Table;

use super::Lowering;
use super::all_different::View;
use crate::collections::{Collect, Set, Sort};
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{Role, VarId};
use crate::interval::Interval;

/// The sets of rows grow with values times rows. Beyond this many words, a table is searched by a row number instead.
const MAX_SUPPORTS: usize = 1 << 14;

impl Lowering {
    /// False if it has no propagator under this guard.
    pub(super) fn post_table(&mut self, columns: &[View], mut rows: Vec<Vec<i128>>, guard: Node) -> Result<bool> {
        self.spend(rows.len())?;
        // Keep one column for each open variable, and the rows that fit the domains.
        let first = |column: usize| columns.iter().position(|other| other.var == columns[column].var).unwrap_or(column);
        let firsts = (0..columns.len()).map(first).collect_vec();
        let kept =
            (0..columns.len()).filter(|&i| firsts[i] == i && !self.bounds(columns[i].var).is_point()).collect_vec();
        rows.retain_mut(|row| {
            row.iter_mut().zip(columns).for_each(|(cell, column)| *cell -= column.offset);
            let fits = (0..row.len()).all(|i| row[i] == row[firsts[i]] && self.flat[columns[i].var].contains(row[i]));
            *row = kept.iter().map(|&i| row[i]).collect_vec();
            fits
        });
        rows.order();
        rows.dedup();
        let vars = kept.iter().map(|&i| columns[i].var).collect_vec();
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
        let values = (0..vars.len()).map(|i| column(i).collect::<Set<_>>().into_iter().collect_vec()).collect_vec();
        let words = rows.len().div_ceil(32);
        vars.iter().for_each(|&var| _ = self.keep_holes(var));
        if values.iter().map(Vec::len).sum::<usize>() * words > MAX_SUPPORTS {
            if guard == Node::TRUE {
                let row = self.fresh(Role::Helper, Interval::new(0, rows.len() as i128 - 1));
                // Only with its holes is the number of the row fixed once the variables are.
                self.keep_holes_up_to(row, i128::MAX);
                for (i, &var) in vars.iter().enumerate() {
                    self.pick_constant(View { var: row, offset: 0 }, &column(i).collect_vec(), var)?;
                }
            }
            return Ok(guard == Node::TRUE);
        }
        let mut supports = Vec::new();
        for (i, values) in values.iter().enumerate() {
            let start = supports.len();
            supports.resize(start + values.len() * words, 0_u32);
            for (row, value) in column(i).enumerate() {
                supports[start + values.partition_point(|&less| less < value) * words + row / 32] |= 1 << (row % 32);
            }
        }
        self.emit_if(guard, Table { vars: vars.into(), state: vars.len() + words, words, supports, columns: values })
            .map(|()| true)
    }
}
