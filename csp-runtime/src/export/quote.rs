//! Keeps the user's names and labels text, whatever they contain.

use core::fmt::{self, Display, Formatter, Write};

use super::show;

/// Names that are taken even between quotes: MiniZinc's operators and annotations, and keywords of Gecode's reader.
const RESERVED: &str = "\
    add_to_output annotated_expression anti_first_fail array_check_form bounds bounds_propagation cache_result \
    complete debug_mode default diff div dom_w_deg domain domain_change_constraint domain_propagation \
    empty_annotation first_fail impact in infinity input_order intersect is_defined_var is_reverse_map largest \
    max_regret maybe_partial mod most_constrained no_cse no_output not occurrence output output_only output_var \
    restart_none show show_cond smallest subset superset symdiff union value_propagation var_is_introduced \
    variant_record xor";
const RESERVED_PREFIXES: [&str; 7] = ["_", "X_INTRODUCED_", "ctx_", "indomain", "mzn_", "outdomain", "promise_"];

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
            || RESERVED.split(' ').any(|word| word == name)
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
