//! Long chains of one associative operation, as `total += x` in a loop makes them.
//!
//! Applied step by step, they would nest as deep as the loop is long. So once the operands are deep, a step only notes its
//! operand in a link, and all that are noted become one flat operation when the result is used.

use alloc::vec;
use alloc::vec::Vec;

use super::Builder;
use super::term::Term;
use crate::error::Result;
use crate::problem::{Expr, Problem};

/// A step on operands that are shallower than this is applied at once, and so reports its mistakes at once.
const DEEP: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associative {
    Sum,
    Product,
    Min,
    Max,
    And,
    Or,
    Xor,
    Equivalence,
}

impl Associative {
    /// The list is not empty.
    fn apply(self, problem: &mut Problem, operands: &[Expr]) -> Result<Expr> {
        match self {
            Self::Sum => problem.sum(operands),
            Self::Min => problem.min(operands),
            Self::Max => problem.max(operands),
            Self::And => problem.all(operands),
            Self::Or => problem.any(operands),
            Self::Product => balanced(problem, operands, Problem::mul),
            Self::Xor => balanced(problem, operands, Problem::ne),
            Self::Equivalence => balanced(problem, operands, Problem::eq),
        }
    }
}

/// For an operation that takes only two operands.
fn balanced(
    problem: &mut Problem,
    operands: &[Expr],
    join: fn(&mut Problem, Expr, Expr) -> Result<Expr>,
) -> Result<Expr> {
    if let &[only] = operands {
        return Ok(only);
    }
    let (left, right) = operands.split_at(operands.len() / 2);
    let (left, right) = (balanced(problem, left, join)?, balanced(problem, right, join)?);
    join(problem, left, right)
}

/// The position of a link among those of its builder.
#[derive(Clone, Copy, Debug)]
pub struct LinkId(usize);

/// The order is kept, since `&` and `|` evaluate from the left.
#[derive(Clone, Copy)]
enum End {
    Left,
    Right,
}

/// One step: an operand at one end of the chain so far.
struct Link {
    operation: Associative,
    previous: Option<LinkId>,
    operand: Expr,
    end: End,
    is_continued: bool,
    /// What the chain up to here has become, once it has been used.
    used: Option<(Expr, Runs)>,
}

/// For each [`End`], from the middle outwards: runs of operands as one expression each, with their lengths. Each is at most
/// half as long as the one before, so a chain that is used at every step still has only logarithmic depth.
type Runs = [Vec<(Expr, usize)>; 2];

/// The links of one builder.
#[derive(Default)]
pub struct Chains(Vec<Link>);

impl Chains {
    fn push(&mut self, operation: Associative, previous: Option<LinkId>, operand: Expr, end: End) -> LinkId {
        self.0.push(Link { operation, previous, operand, end, is_continued: false, used: None });
        LinkId(self.0.len() - 1)
    }

    fn extend(&mut self, problem: &mut Problem, last: LinkId, operand: Expr, end: End) -> Result<LinkId> {
        // Where a chain forks, its branches share one expression for the stem.
        if core::mem::replace(&mut self.0[last.0].is_continued, true) {
            self.expr(problem, last)?;
        }
        Ok(self.push(self.0[last.0].operation, Some(last), operand, end))
    }

    /// The expression that a chain stands for.
    pub fn expr(&mut self, problem: &mut Problem, last: LinkId) -> Result<Expr> {
        let (mut next, mut fresh, mut runs) = (Some(last), [vec![], vec![]], Runs::default());
        while let Some(link) = next.map(|id| &self.0[id.0]) {
            match &link.used {
                Some((expr, _)) if fresh.iter().all(Vec::is_empty) => return Ok(*expr),
                Some((_, earlier)) => (runs, next) = (earlier.clone(), None),
                None => {
                    fresh[link.end as usize].push(link.operand);
                    next = link.previous;
                }
            }
        }
        let operation = self.0[last.0].operation;
        fresh[End::Right as usize].reverse();
        for ((end, operands), runs) in [End::Left, End::Right].into_iter().zip(fresh).zip(&mut runs) {
            if !operands.is_empty() {
                let (mut run, mut length) = (operation.apply(problem, &operands)?, operands.len());
                while let Some((inner, more)) = runs.pop_if(|&mut (_, inner)| inner < 2 * length) {
                    let pair = if let End::Left = end { [run, inner] } else { [inner, run] };
                    (run, length) = (operation.apply(problem, &pair)?, length + more);
                }
                runs.push((run, length));
            }
        }
        let operands: Vec<_> = runs[0].iter().rev().chain(&runs[1]).map(|&(run, _)| run).collect();
        let expr = operation.apply(problem, &operands)?;
        self.0[last.0].used = Some((expr, runs));
        Ok(expr)
    }
}

impl<'b> Term<'b> {
    /// Whether a step on it is only noted.
    pub fn is_deep(self) -> bool {
        match self {
            Term::Node(builder, expr) => builder.0.borrow().problem.dag[expr.value].depth >= DEEP,
            Term::Chain(..) => true,
            Term::Constant(_) | Term::Undefined => false,
        }
    }

    /// One step of an associative operation.
    pub fn chain(self, operation: Associative, other: Self) -> Self {
        let Some(builder) = self.builder().or(other.builder()).filter(|_| self.is_deep() || other.is_deep()) else {
            return Term::apply(&[self, other], |problem, operands| operation.apply(problem, operands));
        };
        let (last, operand, end) = match (builder.link(self, operation), builder.link(other, operation)) {
            (Some(last), _) => (last, other, End::Right),
            (None, Some(last)) => (last, self, End::Left),
            (None, None) => {
                let first = builder.adopt(self);
                (builder.0.borrow_mut().chains.push(operation, None, first, End::Right), other, End::Right)
            }
        };
        let operand = builder.adopt(operand);
        let link = builder.attempt(|draft| draft.chains.extend(&mut draft.problem, last, operand, end));
        link.map_or(builder.node(None), |link| Term::Chain(builder, link))
    }
}

impl Builder {
    /// The last link of a term that is a chain of this operation, in this builder.
    fn link(&self, term: Term<'_>, operation: Associative) -> Option<LinkId> {
        let Term::Chain(builder, link) = term else { return None };
        (core::ptr::eq(builder, self) && self.0.borrow().chains.0[link.0].operation == operation).then_some(link)
    }
}
