//! What to say of a call that names nothing, or has the wrong arguments. Each error shows a form that works.

use crate::diagnostics::{counted, suggestion};
use crate::syntax::{Builtin, Called, Expr, Method, Source};

pub const NO_SETS: &str = "a model has lists, but no sets or maps; write `count_distinct(list)`, `all_different(list)` or \
                           `list.contains(&x)`";

/// Whether a type is that of a collection which would drop repeats.
pub fn is_a_set(ty: &Source) -> bool {
    ty.words().iter().any(|word| matches!(*word, "HashSet" | "BTreeSet" | "HashMap" | "BTreeMap"))
}

pub fn wrong_arity(name: &str, parameters: &[impl AsRef<str>], found: usize) -> String {
    let (wanted, names) = (counted(parameters.len(), "argument"), Vec::from_iter(parameters.iter().map(AsRef::as_ref)));
    format!("`{name}` takes {wanted}, not {found}: `{name}({})`", names.join(", "))
}

/// The built-in for a call that no function or closure takes, or else where and why that is a mistake.
pub fn builtin<'a>(
    Called { name, builtin: signature }: &Called,
    arguments: &[Expr],
    functions: impl Iterator<Item = &'a str>,
) -> Result<Builtin, (Source, String)> {
    let text = &*name.text;
    let message = match (*signature, arguments) {
        (Some((_, _, ["list"])), [first, .., last]) => {
            let all = first.source.to(&last.source);
            return Err((all.clone(), format!("`{text}` takes one list; write `{text}([{all}])`")));
        }
        (Some((_, builtin, parameters)), _) if parameters.len() == arguments.len() => return Ok(builtin),
        (Some((_, _, parameters)), _) => wrong_arity(text, parameters, arguments.len()),
        (None, _) => {
            let method = Method::ALL.iter().find(|method| method.0 == text);
            let method = method.map(|method| format!("; it is a method: `x.{text}({})`", method.2.join(", ")));
            let known =
                functions.chain(Builtin::all().map(|builtin| builtin.0).chain(["check"]).map(|name| name as &str));
            let own =
                || format!("; declare `fn {text}` in the block, or call one from outside with `check({text}, ...)`");
            format!("unknown function `{text}`{}", method.or_else(|| suggestion(text, known)).unwrap_or_else(own))
        }
    };
    Err((name.source.clone(), message))
}

/// `arguments` has its brackets.
pub fn unknown_method(name: &str, receiver: &Source, arguments: &Source, is_on_given: bool) -> String {
    let inner = arguments.to_string();
    let inner = inner.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or("y");
    if let Some(advice) = without_overflow(name, receiver, inner) {
        return advice;
    }
    let help = match name {
        "get" => format!("index it: `{receiver}[{inner}]` is undefined past the end, which makes its condition false"),
        "nth" => format!("write `{receiver}.skip({inner}).first()`"),
        "next" => format!("write `{receiver}.first()`"),
        "filter_map" | "find_map" => "write `.filter(|x| ...).map(|x| ...)`".into(),
        "min_by_key" | "max_by_key" | "min_by" | "max_by" => format!(
            "for the value write `.map(...).{}()`; for the element, declare a variable as its index",
            name.get(..3).unwrap_or("min")
        ),
        "reduce" => "write `.fold(start, |total, x| ...)`".into(),
        "scan" => "for running totals write `(1..=list.len()).map(|end| sum(list[..end]))`".into(),
        "cycle" => format!("index it with a remainder: `{receiver}[i % {receiver}.len()]`"),
        "sort" | "sorted" | "sort_unstable" | "dedup" | "unique" | "push" => {
            "nothing changes in a model; require `increasing(list)` or `all_different(list)`".into()
        }
        "concat" => format!("write `{receiver}.flatten()`"),
        "split_at" => format!("write `{receiver}[..{inner}]` and `{receiver}[{inner}..]`"),
        "then" | "then_some" => format!("in a list, write `if {receiver} {{ ... }}`"),
        "map_or" | "is_some_and" | "is_none_or" | "unwrap_or_default" | "unwrap_or_else" if !is_on_given => {
            "write `.unwrap_or(default)`, `.is_some()` or a `match`".into()
        }
        "eq" | "ne" | "lt" | "le" | "gt" | "ge" | "cmp" => {
            "compare with `==`, `!=`, `<` and the like, lists too".into()
        }
        "leading_zeros" => format!("that depends on a width; for a `u32`, write `31 - {receiver}.ilog2()`"),
        "count_zeros" => format!("that depends on a width; for a `u32`, write `32 - {receiver}.count_ones()`"),
        "isqrt" | "sqrt" => {
            format!("declare a variable `root`, with `(root * root..(root + 1) * (root + 1)).contains(&{receiver})`")
        }
        "midpoint" => format!("write `({receiver} + {inner}) / 2`"),
        "try_into" => "arithmetic is exact and types mix, so leave the conversion out".into(),
        _ if Builtin::all().any(|builtin| builtin.0 == name) => format!("it is a built-in: `{name}({receiver})`"),
        _ => {
            let ty = if name.starts_with("is_") { "bool" } else { "u32" };
            let other = if is_on_given {
                format!("; any Rust works in a computed given: `given value: {ty} = {};`", receiver.to(arguments))
            } else {
                format!(
                    "; declare `fn {name}` in the block and write `{name}({receiver})`, or call any Rust in a `check`"
                )
            };
            let near = suggestion(name, Method::ALL.iter().map(|method| method.0));
            return format!("unknown method `{name}`{}", near.unwrap_or(other));
        }
    };
    format!("a model has no `{name}`; {help}")
}

/// For `saturating_add` and its kin.
fn without_overflow(name: &str, receiver: &Source, argument: &str) -> Option<String> {
    let (manner, operation) = name.split_once('_')?;
    let argument = if argument.contains(' ') { format!("({argument})") } else { argument.into() };
    let infix = |operator: &str| format!("({receiver} {operator} {argument})");
    let exact = match operation.trim_end_matches("_signed").trim_end_matches("_unsigned") {
        "add" => infix("+"),
        "sub" => infix("-"),
        "mul" => infix("*"),
        "div" => infix("/"),
        "rem" => infix("%"),
        "shl" => infix("<<"),
        "shr" => infix(">>"),
        "neg" => format!("(-{receiver})"),
        other => format!("{receiver}.{other}({argument})"),
    };
    let form = match manner {
        "saturating" if operation == "sub" => {
            format!("write `{exact}.max(0)`, or for an `i8`, `{exact}.clamp(-128, 127)`")
        }
        "saturating" => format!("for a `u8`, write `{exact}.clamp(0, 255)`"),
        "wrapping" => format!("for a `u8`, write `{exact}.rem_euclid(256)`"),
        "checked" | "overflowing" => {
            format!("write `{exact}`, and to test it for a `u8`, `(0..=255).contains(&{exact})`")
        }
        _ => return None,
    };
    Some(format!("arithmetic in a model is exact, so `{name}` has no width to go by; {form}"))
}
