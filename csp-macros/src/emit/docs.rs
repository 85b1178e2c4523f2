//! The part of a model's rustdoc that the macro writes.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use crate::diagnostics::counted;
use crate::syntax::Source;

impl Emitter<'_> {
    pub(super) fn docs(&self) -> TokenStream {
        let mut declarations: Vec<_> = self.flat.fields.iter().map(|field| &field.source).collect();
        declarations.dedup_by_key(|source| source.id());
        let mut text = section("Variables and givens", declarations) + &section("Constraints", &self.model.outline);
        if let Some(program) = &self.model.analysis.program {
            let problem = &self.flat.problem;
            let variables = problem.fields().iter().filter(|field| !field.is_given).map(|field| field.len).sum();
            let (variables, constraints) =
                (counted(variables, "variable"), counted(problem.constraint_count(), "constraint"));
            let place = if self.model.settings.heap.is_some() { ", and keeps its state on the heap" } else { "" };
            text += &format!(
                "\n# Size\n\n{variables} and {constraints}. The solver takes at most {} bytes of RAM{place}.\n",
                program.ram()
            );
        }
        // The space matches that of a `///` comment, with which these lines are joined.
        let lines = text.lines().map(|line| if line.is_empty() { String::new() } else { format!(" {line}") });
        quote!(#(#[doc = #lines])*)
    }
}

/// A heading with statements under it, or nothing if there are none.
fn section<'a>(heading: &str, statements: impl IntoIterator<Item = &'a Source>) -> String {
    const MAX_LINES: usize = 100;
    const MAX_WIDTH: usize = 200;
    let mut lines = Vec::new();
    for statement in statements {
        if lines.len() > MAX_LINES {
            break;
        }
        let is_block = matches!(statement.tokens().first().map(|first| first.text()), Some("for" | "if"));
        let text = statement.lines() + if is_block { "" } else { ";" };
        lines.extend(text.lines().map(|line| match line.char_indices().nth(MAX_WIDTH) {
            Some((cut, _)) => format!("{}...", &line[..cut]),
            None => line.to_owned(),
        }));
    }
    if lines.len() > MAX_LINES {
        lines.splice(MAX_LINES.., ["...".to_owned()]);
    }
    if lines.is_empty() { String::new() } else { format!("\n# {heading}\n\n````text\n{}\n````\n", lines.join("\n")) }
}
