//! What follows from which function names which.

use crate::diagnostics::Diagnostics;
use crate::syntax::{Function, Source};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Pending,
    Open,
    Closed,
}

/// Refuses recursion, and hands `has_objective` on to the callers. `calls` has those of each function.
pub fn follow(functions: &mut [Function], calls: &[Vec<(usize, Source)>], diagnostics: &mut Diagnostics) {
    let mut visits = vec![Visit::Pending; functions.len()];
    for root in 0..functions.len() {
        // A chain of calls may be too long for the stack.
        let mut path = Vec::from_iter((visits[root] == Visit::Pending).then_some((root, 0)));
        while let Some((caller, next)) = path.pop() {
            let Some((callee, place)) = calls[caller].get(next) else {
                visits[caller] = Visit::Closed;
                continue;
            };
            visits[caller] = Visit::Open;
            match visits[*callee] {
                Visit::Pending => path.extend([(caller, next), (*callee, 0)]),
                visit => {
                    if visit == Visit::Open {
                        let (name, help) = (&functions[*callee].name.text, "repeat with `for`, `.fold` or a table");
                        diagnostics.report(place, format!("`{name}` calls itself, but a function is inlined; {help}"));
                        functions[caller].is_broken = true;
                    }
                    functions[caller].has_objective |= functions[*callee].has_objective;
                    path.push((caller, next + 1));
                }
            }
        }
    }
}
