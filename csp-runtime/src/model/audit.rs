//! What learning claims, for tests to check against brute force.

use crate::state::Literal;

/// A claim is some literals, and then what is said of them.
#[derive(Clone, Copy, Debug)]
pub enum Claim {
    Literal(Literal),
    /// They are false in all solutions that the clauses from here on are about.
    Root,
    /// One of them holds in each of those solutions.
    Clause,
    /// One of them holds in each of those solutions that satisfies the assumption, if there is one.
    Explanation {
        assumed: Option<Literal>,
        /// The number of the kind of propagator, if that has done better than to cite all its domains.
        kind: Option<u8>,
    },
}

pub type Audit<'a> = &'a dyn Fn(Claim);
