//! Quotes statements inside the `if`s, `match`es and `for`s around them, without which `s != 0` explains little.

use std::collections::HashMap;

use super::{Arm, Choice, Function, RoutineBody, SourceId, Statement, StatementKind};

/// The length from which the earlier arms of an `if` are left out, since each arm repeats them.
const MAX_ARMS_LENGTH: usize = 120;

/// The text of each statement that can fail, as in `for s in day { if closed { s != 0 } }`. A loop goes by its list, which
/// may be undefined.
pub fn quote_in_context(body: &[Statement], functions: &[Function]) -> HashMap<SourceId, String> {
    let mut quotations = HashMap::new();
    collect(body, "", 0, &mut quotations);
    for function in functions {
        if let RoutineBody::Statements(body) = &function.routine.body {
            collect(body, "", 0, &mut quotations);
        }
    }
    quotations
}

/// `opening` is all that comes before a statement of `body`, with `depth` braces left open.
fn collect(body: &[Statement], opening: &str, depth: usize, quotations: &mut HashMap<SourceId, String>) {
    for Statement { source, kind } in body {
        let mut enter = |head: &str, body| collect(body, &format!("{opening}{head} {{ "), depth + 1, quotations);
        match kind {
            StatementKind::Let(_) | StatementKind::Exit(_) => {}
            StatementKind::Declaration(_)
            | StatementKind::Constraint(_)
            | StatementKind::Objective(..)
            | StatementKind::Penalty(_) => {
                quotations.insert(source.id(), format!("{opening}{}{}", source.text(), " }".repeat(depth)));
            }
            StatementKind::For(each) => {
                let head = format!("for {} in {}", each.pattern.source, each.list.source);
                enter(&head, &each.body);
                quotations.insert(each.list.source.id(), format!("{opening}{head} {{ ... }}{}", " }".repeat(depth)));
            }
            StatementKind::Choice(Choice { subject: Some(subject), is_match: true, arms }) => {
                let opening = format!("{opening}match {} {{ ", subject.source);
                for Arm { pattern, guard, body } in arms {
                    let pattern = pattern.as_ref().map(|pattern| pattern.source.to_string()).unwrap_or_default();
                    let guard = guard.as_ref().map(|guard| format!(" if {}", guard.source)).unwrap_or_default();
                    collect(body, &format!("{opening}{pattern}{guard} => {{ "), depth + 2, quotations);
                }
                quotations.insert(subject.source.id(), format!("{opening}...{}", " }".repeat(depth + 1)));
            }
            StatementKind::Choice(Choice { subject, arms, .. }) => {
                let mut earlier = String::new();
                for Arm { pattern, guard, body } in arms {
                    let test = pattern.as_ref().zip(subject.as_ref());
                    let test = test.map(|(pattern, subject)| format!("let {} = {}", pattern.source, subject.source));
                    let conditions =
                        Vec::from_iter(test.into_iter().chain(guard.iter().map(|own| own.source.to_string())));
                    let head = match &conditions[..] {
                        [] => earlier.trim_end().into(),
                        _ => format!("{earlier}if {}", conditions.join(" && ")),
                    };
                    enter(&head, body);
                    earlier = if head.len() < MAX_ARMS_LENGTH { head + " { ... } else " } else { "... else ".into() };
                }
            }
        }
    }
}
