//! Quotes statements inside the `if`s and `for`s around them, without which `s != 0` explains little.

use std::collections::HashMap;

use super::{SourceId, Statement, StatementKind};

/// The length from which the earlier arms of an `if` are left out, since each arm repeats them.
const MAX_ARMS_LENGTH: usize = 120;

/// The text of each statement that can fail, as in `for s in day { if closed { s != 0 } }`. A loop goes by its list, which
/// may be undefined.
pub fn quote_in_context(body: &[Statement]) -> HashMap<SourceId, String> {
    let mut quotations = HashMap::new();
    collect(body, "", 0, &mut quotations);
    quotations
}

/// `opening` is all that comes before a statement of `body`, with `depth` braces left open.
fn collect(body: &[Statement], opening: &str, depth: usize, quotations: &mut HashMap<SourceId, String>) {
    for Statement { source, kind } in body {
        let mut enter = |head: &str, body| collect(body, &format!("{opening}{head} {{ "), depth + 1, quotations);
        match kind {
            StatementKind::Let(_) => {}
            StatementKind::Declaration(_) | StatementKind::Constraint(_) | StatementKind::Objective(..) => {
                quotations.insert(source.id(), format!("{opening}{}{}", source.text(), " }".repeat(depth)));
            }
            StatementKind::For(each) => {
                let head = format!("for {} in {}", each.pattern.source, each.list.source);
                enter(&head, &each.body);
                quotations.insert(each.list.source.id(), format!("{opening}{head} {{ ... }}{}", " }".repeat(depth)));
            }
            StatementKind::If(conditional) => {
                let mut earlier = String::new();
                for (condition, body) in &conditional.arms {
                    let head = format!("{earlier}if {}", condition.source);
                    enter(&head, body);
                    earlier = if head.len() < MAX_ARMS_LENGTH { head + " { ... } else " } else { "... else ".into() };
                }
                if let Some(body) = &conditional.otherwise {
                    enter(earlier.trim_end(), body);
                }
            }
        }
    }
}
