//! Rectangles that must be apart are tasks along each axis, which share the room along the other.

use alloc::vec;
use alloc::vec::Vec;

use csp_runtime::internal::data::Projection;
use csp_runtime::internal::{MAX_BOARD, Op};

use super::Resource;
use crate::collections::{Collect, Set};
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{Constraint, VarId};
use crate::interval::Interval;
use crate::lower::Lowering;
use crate::lower::cliques::cliques;
use crate::lower::logic::rectangles;
use crate::problem::Expr;

/// The start and the length on each axis.
type Rectangle = [(Node, i64); 2];

impl Lowering {
    pub(in crate::lower) fn project_rectangles(&mut self) -> Result<()> {
        let mut loose = Set::from_iter(self.problem.constraints.iter().map(|constraint| constraint.node));
        let mut sets = self.problem.rectangles.clone();
        sets.retain(|set| set.pairs.iter().all(|pair| loose.contains(pair)));
        sets.iter().flat_map(|set| &set.pairs).for_each(|pair| _ = loose.remove(pair));
        let declared = sets.iter().map(|set| set.lists.iter().map(|&node| Expr::total(node)).collect_vec());
        for lists in declared.chain(self.rectangles_by_hand(loose)?) {
            let [xs, ys, widths, heights] =
                [0, 1, 2, 3].map(|part| &lists[part * lists.len() / 4..][..lists.len() / 4]);
            let is_narrow = lists.iter().all(|item| self.problem.dag[item.value].bounds.magnitude() < 1 << 20);
            if is_narrow && xs.len() > 2 {
                for (starts, durations, across, demands) in [(xs, widths, ys, heights), (ys, heights, xs, widths)] {
                    let extent = self.extent(&Vec::from_iter(across.iter().zip(demands)))?;
                    let tasks =
                        [self.variables_of(starts)?, self.variables_of(durations)?, self.variables_of(demands)?];
                    let capacity = self.constant(extent);
                    self.resources.push((capacity, tasks));
                }
            }
        }
        Ok(())
    }

    /// At least the room from the first start to the last end, given each start with its length.
    fn extent(&mut self, sides: &[(&Expr, &Expr)]) -> Result<i128> {
        let mut covered = Vec::new();
        for (start, length) in sides {
            let (start, length) = (self.variable(start.value)?, self.variable(length.value)?);
            covered.push(self.covered(start, length));
        }
        Ok(covered.into_iter().reduce(Interval::hull).map_or(0, |hull| hull.max - hull.min))
    }

    /// From the least start to the greatest end.
    fn covered(&self, start: VarId, length: VarId) -> Interval {
        self.bounds(start) + Interval::new(0, self.bounds(length).max.max(0))
    }

    /// The arguments of each `no_overlap_2d` that some of these constraints spell out pair by pair.
    fn rectangles_by_hand(&mut self, constraints: Set<Node>) -> Result<Vec<Vec<Expr>>> {
        let mut pairs = Vec::new();
        for node in constraints {
            pairs.extend(self.as_rectangles(node)?);
        }
        let arguments = |clique: Vec<Rectangle>| {
            let sides = [0, 1].map(|axis| clique.iter().map(|rectangle| rectangle[axis]).collect_vec());
            let starts = sides.iter().flatten().map(|side| Expr::total(side.0));
            starts.chain(sides.iter().flatten().map(|side| self.problem.constant(side.1))).collect_vec()
        };
        Ok(cliques(&pairs).into_iter().map(arguments).collect_vec())
    }

    /// The two rectangles, if a node is the four ways in which they can be apart.
    fn as_rectangles(&mut self, node: Node) -> Result<Option<[Rectangle; 2]>> {
        let (mut open, mut ways) = (vec![node], Vec::new());
        while let Some(way) = open.pop() {
            if self.op(way) == Op::Or {
                open.extend(self.args(way));
                continue;
            }
            let order = if way != node && ways.len() < 4 { self.as_order(way)? } else { None };
            let Some((first, second, gap)) = order.filter(|order| order.2.terms.is_empty()) else { return Ok(None) };
            let Ok(length @ 1..) = i64::try_from(gap.constant) else { return Ok(None) };
            ways.push((first, second, length));
        }
        Ok(ways.try_into().ok().and_then(|ways| rectangles(ways, |start| self.leaf(start))))
    }

    /// The propagator for one axis of a small board.
    pub(super) fn projection(&self, (capacity, [starts, lengths, heights]): &Resource) -> Option<Constraint> {
        let covered = starts.iter().zip(lengths).map(|(&start, &length)| self.covered(start, length));
        let (Interval { min, max }, room) = (covered.reduce(Interval::hull)?, self.bounds(*capacity).max);
        let tallest = heights.iter().map(|&height| self.bounds(height).max).max()?;
        ((max - min).max(room).max(tallest) <= MAX_BOARD as i128 && starts.len() <= MAX_BOARD).then(|| {
            let [starts, lengths, heights] = [starts, lengths, heights].map(Vec::clone);
            Projection { starts, lengths, heights, origin: min, columns: (max - min) as usize, room: room as usize }
                .into()
        })
    }
}
