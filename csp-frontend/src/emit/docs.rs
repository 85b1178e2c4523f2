//! The part of a model's rustdoc that the macro writes.

use csp_compiler::internal::Collect;
use csp_parser::diagnostics::counted;
use csp_parser::syntax::{Source, Token};
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;

impl Emitter<'_> {
    pub(super) fn docs(&self) -> TokenStream {
        let mut declarations = self.unrolled.fields.iter().map(|field| &field.source).collect_vec();
        declarations.dedup_by_key(|source| source.id());
        let mut text = section("Variables and givens", declarations) + &section("Constraints", &self.model.outline);
        if let Some(program) = &self.model.analysis.program {
            let problem = &self.unrolled.problem;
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
    const MAX_LENGTH: usize = 6000;
    let mut code = String::new();
    for statement in statements {
        let Some(room) = MAX_LENGTH.checked_sub(code.len()) else {
            code += "...\n";
            break;
        };
        let is_block = matches!(statement.tokens().first().map(Token::text), Some("for" | "if" | "match"));
        code += &statement.lines(room);
        code += if is_block { "\n" } else { ";\n" };
    }
    if code.is_empty() { code } else { format!("\n# {heading}\n\n````text\n{code}````\n") }
}
