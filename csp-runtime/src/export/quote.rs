//! Keeps the user's names, labels and numbers what they are, whatever they contain.

use core::fmt::{self, Display, Formatter, Write};

use super::show::show;

/// Names that are taken even between quotes: the operators of MiniZinc 2.6 to 2.10, the annotations of it and of its Gecode and
/// Chuffed, and keywords of Gecode's reader.
const RESERVED: &str = "\
    activity_max activity_min activity_size_max activity_size_min add_to_output afc_max afc_min afc_size_max \
    afc_size_min annotated_expression anti_first_fail array_check_form bounds bounds_propagation cache_result \
    complete computed_domain debug_mode default diff discard_explanations div dom_w_deg domain \
    domain_change_constraint domain_propagation empty_annotation explain_greedy explain_minimal first_fail impact in \
    infinity input_order intersect is_defined_var is_reverse_map largest largest_smallest max_regret maybe_partial \
    mod most_constrained no_cse no_output not occurrence output output_only output_var random random_order \
    restart_none show show_cond smallest smallest_largest store_explanations subset superset symdiff union \
    value_propagation var_is_introduced variant_record xor";
const RESERVED_PREFIXES: [&str; 9] =
    ["_", "X_INTRODUCED_", "ctx_", "indomain", "minizinc_", "mzn_", "outdomain", "promise_", "fzn_"];

/// A MiniZinc identifier. These have no escapes, so punctuation is percent-encoded, and a name that is taken ends in a
/// lone `%`. Different names stay different.
pub fn identifier(name: &str) -> impl Display {
    let encoded = escaped(name, |f, c| match c {
        '_' | ' ' => f.write_char(c),
        _ if c.is_alphanumeric() => f.write_char(c),
        _ => c.encode_utf8(&mut [0; 4]).bytes().try_for_each(|byte| write!(f, "%{byte:02X}")),
    });
    show(move |f| {
        let is_taken = name.is_empty()
            || name.len() > 1 && RESERVED.contains(name) && RESERVED.split(' ').any(|word| word == name)
            || RESERVED_PREFIXES.iter().any(|prefix| name.starts_with(prefix));
        write!(f, "'{encoded}{}'", if is_taken { "%" } else { "" })
    })
}

/// The inside of a string in MiniZinc. Control characters show as Rust spells them.
pub fn string(text: impl Display) -> impl Display {
    escaped(text, in_string)
}

/// The inside of a string in DOT, which also reads HTML entities.
pub fn label(text: impl Display) -> impl Display {
    escaped(text, |f, c| if c == '&' { f.write_str("&amp;") } else { in_string(f, c) })
}

/// The inside of either kind of comment in MiniZinc.
pub fn comment(text: impl Display) -> impl Display {
    escaped(text, |f, c| match c {
        '*' => write!(f, "{}", c.escape_unicode()),
        _ if c.is_control() => write!(f, "{}", c.escape_default()),
        _ => f.write_char(c),
    })
}

fn in_string(f: &mut Formatter<'_>, c: char) -> fmt::Result {
    match c {
        '"' | '\\' => write!(f, "\\{c}"),
        _ if c.is_control() => write!(f, "\\{}", c.escape_default()),
        _ => f.write_char(c),
    }
}

type Escape = fn(&mut Formatter<'_>, char) -> fmt::Result;

fn escaped(text: impl Display, escape: Escape) -> impl Display {
    struct Escaper<'a, 'f>(&'a mut Formatter<'f>, Escape);

    impl Write for Escaper<'_, '_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            text.chars().try_for_each(|c| (self.1)(self.0, c))
        }
    }

    show(move |f| write!(Escaper(f, escape), "{text}"))
}

/// A literal. MiniZinc reads a minus sign and the digits apart, and the digits of `i64::MIN` do not fit.
#[derive(Clone, Copy)]
pub struct Number(pub i64);

impl Display for Number {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.0 == i64::MIN { write!(f, "({} - 1)", i64::MIN + 1) } else { write!(f, "{}", self.0) }
    }
}
