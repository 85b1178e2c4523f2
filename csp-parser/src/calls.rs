//! What to say of a call that names nothing, or has the wrong arguments. Each error shows a form that works.

use crate::diagnostics::{counted, suggestion};
use crate::syntax::{Builtin, Expr, Method, Name, Signature, Source};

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
    name: &Name,
    signature: Option<Signature<Builtin>>,
    arguments: &[Expr],
    functions: impl Iterator<Item = &'a str>,
) -> Result<Builtin, (Source, String)> {
    let text = &*name.text;
    let message = match (signature, arguments) {
        (Some((_, _, ["list"])), [first, .., last]) => {
            let all = first.source.to(&last.source);
            return Err((all.clone(), format!("`{text}` takes one list; write `{text}([{all}])`")));
        }
        (Some((_, builtin, parameters)), _) if parameters.len() == arguments.len() => return Ok(builtin),
        (Some((_, _, parameters)), _) => wrong_arity(text, parameters, arguments.len()),
        (None, _) => {
            let method = Method::ALL.iter().find(|method| method.0 == text);
            let method = method.map(|method| format!("; it is a method: `x.{text}({})`", method.2.join(", ")));
            let method = method.or_else(|| in_place_of(text).map(|help| format!("; {help}")));
            let known =
                functions.chain(Builtin::all().map(|builtin| builtin.0).chain(["check"]).map(|name| name as &str));
            let own =
                || format!("; declare `fn {text}` in the block, or call one from outside with `check({text}, ...)`");
            format!("unknown function `{text}`{}", method.or_else(|| suggestion(text, known)).unwrap_or_else(own))
        }
    };
    Err((name.source.clone(), message))
}

/// What to write for a function of the standard library.
pub fn in_place_of(function: &str) -> Option<&'static str> {
    Some(match function {
        "try_from" => "arithmetic is exact and types mix, so leave it out",
        "from_fn" => "write `(0..N).map(|i| ...)`",
        "once" => "write `[x]`",
        "repeat" | "repeat_n" => "write `[x; N]`",
        "Reverse" => "negate the number, as in `-x`",
        "from_le_bytes" | "from_be_bytes" => "add up the bytes, as in `256 * high + low`",
        _ => return None,
    })
}

/// `arguments` has its brackets.
pub fn unknown_method(name: &str, receiver: &Source, arguments: &Source, is_on_given: bool) -> String {
    let inner = arguments.to_string();
    let inner = inner.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or("y");
    if let Some(advice) = without_overflow(name, receiver, inner) {
        return advice;
    }
    let help = match name {
        "min_by" | "max_by" => format!("write `.{name}_key(|x| ...)`; a key may be a tuple"),
        "rfind" => format!("write `{receiver}.filter({inner}).last()`"),
        "rposition" => "write `(0..list.len()).filter(|&i| ...).last()`".into(),
        "map_while" => "write `.take_while(|x| ...).map(|x| ...)`".into(),
        "partition" | "unzip" => "a list can be used again, so write a `.filter` or a `.map` for each part".into(),
        "is_sorted_by" | "is_sorted_by_key" | "chunk_by" => "compare neighbours with `.windows(2)`".into(),
        "starts_with" => format!("write `{receiver}[..n] == {inner}`, with its length for `n`"),
        "ends_with" => format!("write `{receiver}[{receiver}.len() - n..] == {inner}`, with its length for `n`"),
        "reduce" => "write `.fold(start, |total, x| ...)`".into(),
        "scan" => "for running totals write `(1..=list.len()).map(|end| sum(list[..end]))`".into(),
        "cycle" => format!("index it with a remainder: `{receiver}[i % {receiver}.len()]`"),
        "sort" | "sorted" | "sort_unstable" | "dedup" | "unique" | "push" => {
            "nothing changes in a model; require `increasing(list)` or `all_different(list)`".into()
        }
        "concat" => format!("write `{receiver}.flatten()`"),
        "split_at" => format!("write `{receiver}[..{inner}]` and `{receiver}[{inner}..]`"),
        "unwrap_or_default" => "spell the default out, as in `.unwrap_or(0)`".into(),
        "map_or_else" => "write `.map_or(default, |x| ...)`".into(),
        "and" | "xor" => format!("write `match ({receiver}, {inner}) {{ ... }}`"),
        "ok_or" | "ok_or_else" => "keep the `Option`".into(),
        "split_first" | "split_last" => "write `let [first, rest @ ..] = list;` or the like".into(),
        "is_ok" | "is_err" | "ok" if !is_on_given => {
            "to test whether a value fits a `u8`, write `(0..=255).contains(&x)`".into()
        }
        "eq" | "ne" | "lt" | "le" | "gt" | "ge" | "cmp" => {
            "compare with `==`, `!=`, `<` and the like, lists too".into()
        }
        "leading_zeros" => format!(
            "that depends on a width; for a `u32`, write `if {receiver} == 0 {{ 32 }} else {{ 31 - {receiver}.ilog2() }}`"
        ),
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
                format!("; declare `fn {name}(self, ...)` in an `impl` in the block, or call any Rust in a `check`")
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
        "checked" if matches!(operation, "div" | "rem") => format!("write `({argument} != 0).then(|| {exact})`"),
        "checked" | "overflowing" => {
            format!("write `{exact}`, or for an `Option<u8>`, `(0..=255).contains(&{exact}).then_some({exact})`")
        }
        _ => return None,
    };
    Some(format!("arithmetic in a model is exact, so `{name}` has no width to go by; {form}"))
}
