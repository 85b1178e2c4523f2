//! Whatever the tokens, the macro ends, does not panic, and writes Rust that parses.

use csp_parser::editor;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use crate::{csp_items, elaborate};

const BLOCKS: [&str; 9] = [
    "pub enum Color { Red, Green = 5, Blue } const N: usize = 3;
     #[csp(explain, max_size = 20_000, budget = 5_000)] pub model M { var c: [Color; N]; var on: bool;
     for i in 0..N { if i + 1 < N { c[i] != c[i + 1]; } else if on { matches!(c[i], Color::Red | Color::Blue); } }
     maximize sum(for (i, v) in c.iter().enumerate() { let w = i * 2; if w > 0 { w * v as i32 } }); }",
    "const NEXT: &[&[u8]] = &[&[1, 2], &[], &[0]]; const E: [(usize, bool); 2] = [(0, true), (1, !false)];
     #[csp(unique, const_solution, max_size = 20_000, budget = 5_000, max_ram = 900)] model M { var a, b: i8 in -2..=3;
     NEXT[a].contains(&b); NEXT[a][b] != E[b].0; let (x, _) = (a / b, a % 2); x.pow(2).abs_diff(b) >= a >> 1 & 3; }",
    "#[csp(max_size = 20_000, budget = 5_000)] model M<'a> { given w: &'a [&'a str]; given g: &'a [[u8; 2]; 2] in 0..=9;
     var p: Pin in [Pin::A0, hal::B, Some(1)]; var t: (u8, char) in [(1, 'a'), (2, 'b')]; var q: [u16; 2] in [3, 900];
     check(f, w, &q, g[0], p, \"x\") || check(|a, b| a < b, t.0, LIMIT); p != Pin::A0; (0..g[1][1]).contains(&q[0]); }",
    "#[csp(solvable, max_size = 20_000, budget = 5_000)] model M { var s, d: [u8; 3] in 0..3; no_overlap(s, d);
     cumulative(s, d, [1; 3], 2); !circuit(s) || inverse(s, d); lex_le(s[..2], d[1..]);
     cardinality(s, [0, 1], d[0..=1]);
     regular(s, [(0, 0, 1), (1, 2, 0)], 0, [1]) ^ table([s[0], d[0]], [[0, 1], [2, 2]]); no_overlap_2d(s, d, s, d); }",
    "#[cfg(test)] const K: i64 = -(1 << 40) + u8::MAX as i64; #[derive(Default)] enum E { #[default] A }
     #[csp(heap, max_size = 20_000, budget = 5_000)] model M { var x, y: i64 in K..=9; var e: E;
     all_different([(x, y), (y, 1)]); [x, y] < if x > 0 { [1, 2] } else { [y, min([x, 3])] };
     for v in (0..6).step_by(2).rev().zip(b\"ab\") { x.rem_euclid(y) != v.0; } minimize x.max(y); }",
    "enum S { Off, On } fn hours(s: S) -> u8 { match s { S::Off => 0, _ => 8 } }
     fn apart<const N: usize>(row: &[u8; N], gap: u8) { for i in 1..N { if row[i] == 0 { continue; } row[i] > gap; return; } }
     #[csp(explain, max_size = 20_000, budget = 5_000)] model M { var s: [S; 2]; var q: [u8; 3] in 0..4;
     let low = |a: u8| { if a == 3 { return true; } a < 2 }; apart(&q, 1); low(q[0]);
     match (q[1], s[0]) { (0..=1, S::On) | (3, _) => {} (k @ 2, _) if k > q[2] => { penalize k; } _ => penalize 2, }
     s.iter().map(hours).sum::<u8>() <= 8 || cfg!(any()); }",
    "#[csp(max_size = 20_000, budget = 5_000)] model M { given n: usize in 0..=3; var x: [u8; n] in 0..5; var y: u16;
     x.chunks(2).flat_map(|c| c.iter().chain([1])).filter(|&&v| v != 2).count() > 1; x.iter().all(|v| v.count_ones() < 2);
     x.iter().max().unwrap_or(1).is_power_of_two(); y.div_ceil(7).clamp(1, 9) == x.iter().fold(1, |t, v| t + u32::from(*v));
     x.iter().position(|&v| v == 1).is_some(); minimize (y.ilog2(), -x.iter().product::<i64>()); }",
    "const C: [Option<u8>; 2] = [Some(1), None]; #[csp(max_size = 20_000, budget = 5_000)] model M { var b: [bool; 3];
     #[csp(hidden)] var o: Option<u8> in [None, Some(0), Some(2)]; connected(b, [(0, 1), (1, 2)]); count_distinct(b) == 2;
     for (i, c) in C.iter().enumerate() { if let Some(k) = c && k > 0 { b[i]; } else { break; } }
     let [first, ..] = b; first == match o { Some(k) => k > 1, None => unreachable!() }; }",
    "enum S { A, B } impl S { fn next(&self) -> Option<Self> { (*self == Self::A).then_some(Self::B) } fn len(self) -> u8 { 1 } }
     #[csp(max_size = 20_000, budget = 5_000)] model M { given g: [Option<u8>; 2]; var s: S; var x: [u8; 2] in 0..4;
     s.next().and_then(|t| S::next(&t)) != Some(s); x.iter().max_by_key(|&v| (v & !x[0], s.len())).copied() >= g[0].or(None);
     match x.get(x[1]) { Some(0) | None => check(f, g[1]), Some(v) => g.iter().flatten().any(|w| w == v) } }",
];

const SPARES: &str = "0 1 -1 64 9223372036854775807 170141183460469231731687303715884105727 1.5 'z' \"s\" _ r#fn self \
    u128 i64 usize bool var given let for if else in as mut # ! & && | || < > = . .. ..= :: , ; : \
    'a () [] {} [[]] (1,)";

fn trees(text: &str) -> Vec<TokenTree> {
    text.parse::<TokenStream>().unwrap().into_iter().collect()
}

fn all_trees(stream: TokenStream) -> Vec<TokenTree> {
    let with_contents = |tree: TokenTree| match &tree {
        TokenTree::Group(group) => [all_trees(group.stream()), vec![tree.clone()]].concat(),
        _ => vec![tree],
    };
    stream.into_iter().flat_map(with_contents).collect()
}

fn is_alike(a: &TokenTree, b: &TokenTree) -> bool {
    std::mem::discriminant(a) == std::mem::discriminant(b)
}

/// Changes the token that `countdown` reaches. Most changes put a like for a like, so that they get past the parser.
fn mutate(stream: TokenStream, countdown: &mut usize, pool: &[TokenTree], random: &mut fastrand::Rng) -> TokenStream {
    let mut result = Vec::new();
    for mut tree in stream {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), mutate(group.stream(), countdown, pool, random)).into();
        }
        *countdown = countdown.wrapping_sub(1);
        let other = pool[random.usize(..pool.len())].clone();
        match if *countdown == 0 { random.u8(..10) } else { u8::MAX } {
            0 => {}
            1 => result.extend([tree, other]),
            2 => result.push(other),
            3 if !matches!(tree, TokenTree::Punct(_)) => result.push(Group::new(Delimiter::None, tree.into()).into()),
            4..10 => {
                let alike: Vec<_> = pool.iter().filter(|other| is_alike(other, &tree)).collect();
                result.push(alike[random.usize(..alike.len())].clone());
            }
            _ => result.push(tree),
        }
    }
    result.into_iter().collect()
}

#[test]
fn mutated_blocks_expand_to_rust() {
    let rounds = std::env::var("CSP_MUTATIONS").map_or(200, |rounds| rounds.parse().unwrap());
    let (mut accepted, mut refused) = (0, 0);
    for text in BLOCKS {
        let block: TokenStream = text.parse().unwrap();
        assert_eq!(messages(text), [""; 0]);
        assert!(syn::parse2::<syn::File>(editor::mirror(block.clone())).is_ok());
        let own = all_trees(block.clone());
        let pool = [own.clone(), trees(SPARES)].concat();
        for seed in 0..rounds {
            let mut random = fastrand::Rng::with_seed(seed);
            let mutant = (0..random.u8(1..=2))
                .fold(block.clone(), |block, _| mutate(block, &mut random.usize(1..=own.len()), &pool, &mut random));
            let expansion = std::panic::catch_unwind(|| {
                // A signature goes into the mirror as it is, where only rust-analyzer reads it.
                drop(editor::mirror(mutant.clone()));
                csp_items(quote!([::csp_dsl] #mutant))
            });
            let expansion = expansion.unwrap_or_else(|_| panic!("seed {seed} panics: {mutant}"));
            if let Err(error) = syn::parse2::<syn::File>(expansion) {
                panic!("seed {seed} expands to bad syntax ({error}): {mutant}");
            }
            *(if elaborate(mutant).1.is_empty() { &mut accepted } else { &mut refused }) += 1;
        }
    }
    assert!(accepted > rounds / 4 && refused > rounds / 4, "{accepted} accepted, {refused} refused");
}

/// The errors of a block, found on a stack of the size that rustc gives a macro.
fn messages(text: &str) -> Vec<String> {
    let run = || {
        drop(editor::mirror(text.parse().unwrap()));
        elaborate(text.parse().unwrap()).1.iter().map(ToString::to_string).collect()
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, run).unwrap().join().unwrap()
    })
}

fn model(statements: &str) -> String {
    format!("#[csp(max_size = 200_000)] model M {{ var x in 0..=1; var q: [u8; 2] in 0..2; {statements} }}")
}

#[test]
fn what_is_too_deep_or_too_large_is_one_error() {
    let many = |text: &str| text.repeat(10_000);
    let chain: String = (0..10_000).map(|n| format!("const C{n}: u8 = C{};", n + 1)).collect();
    let calls = |count: usize, body: &str| {
        let function = |n| format!("fn f{n}(a: u8) -> u8 {{ {} }}", body.replace("NEXT", &format!("f{}", n + 1)));
        (0..count).map(function).collect::<String>() + &format!("fn f{count}(a: u8) -> u8 {{ a }}")
    };
    let cases = [
        (model(&format!("{}x{} == 1;", many("("), many(")"))), "nested too deeply"),
        (model(&format!("{}x == 1;", many("- "))), "nested too deeply"),
        (model(&format!("x{} == 1;", many(".abs()"))), "nested too deeply"),
        (model(&format!("x{} == 1;", many(" as u8"))), "nested too deeply"),
        (model(&format!("{}true{};", many("if "), many("{ true } else { false }"))), "nested too deeply"),
        (model(&format!("{}{}", many("if true {"), many("}"))), "nested too deeply"),
        (model(&format!("var y: {}u8;", many("& "))), "nested too deeply"),
        (model(&many("let x = [x];")), "nest at most"),
        (model(&many("let x = [x, x];")), "too large"),
        (model(&format!("let v = 1; {}", many("let v = Pair(v, v);"))), "too long"),
        (model(&format!("{} x == 1;", many("let x = x.min(q[0]).max(q[1]);"))), "levels of nesting"),
        (model("for i in 0..1_000_000_000_000 { x != i; }"), "too large"),
        (model("for i in 0..1000 { for j in 0..1000 { for k in 0..1000 {} } }"), "too large"),
        (model("sum([[[x; 1000]; 1000]; 1000]) == 1;"), "too large"),
        (model("var y: [bool; 1_000_000_000];"), "too large"),
        (model("var y: [[[bool; 0]; 100_000]; 100_000];"), "too large"),
        (model("x < 2.pow(4_000_000_000);"), "overflows"),
        (model("let f = |f| f(f); f(f);"), "levels deep"),
        (model("let f = |f| { f(f); }; f(f);"), "levels deep"),
        (calls(10_000, "NEXT(a)") + &model("f0(x) == 1;"), "levels deep"),
        (calls(60, "NEXT(a) + NEXT(a + 1)") + &model("f0(1) == x;"), "too large"),
        ("fn f(a: u8) -> u8 { g(a) } fn g(a: u8) -> u8 { f(a) }".to_owned() + &model("f(x) == g(x);"), "calls itself"),
        (model(&format!("let f = {}x;", many("|a| "))), "nested too deeply"),
        (model(&format!("let f = || {{ {} 1 }};", many("if x > 0 { return 1; } "))), "nested too deeply"),
        (model(&format!("{} {{}}", many("if let 1 = x {} else "))), "nested too deeply"),
        (
            model(&format!(
                "matches!([x; 40], [{}]);",
                (0..40).map(|n| format!("_a{n} @ 0 | _a{n} @ 1, ")).collect::<String>()
            )),
            "too large",
        ),
        (chain + "const C10000: u8 = 0;", "levels deep"),
    ];
    for (text, cause) in cases {
        let messages = messages(&text);
        let is_one = messages.len() == 1 || cause == "levels deep";
        assert!(is_one && messages[0].contains(cause), "{}: {messages:?}", &text[..text.len().min(120)]);
    }
}

#[test]
fn what_is_long_or_just_within_the_limits_works() {
    let arms: String = (0..300).map(|n| format!("if x == {n} {{ q[0] != {n}; }} else ")).collect();
    let statements = [
        format!("{} x == 7;", "2 * q[1] - x +".repeat(1000)),
        format!("{} x == 1;", "q[0] == 1 ||".repeat(2000)),
        format!("{}x{} == 1;", "(1 + ".repeat(120), ")".repeat(120)),
        format!("{}x{} == 1;", "sum(for i in 0..1 { ".repeat(60), "})".repeat(60)),
        format!("{}x == 1;", "- ".repeat(250)),
        arms + "{}",
    ];
    for statement in statements {
        assert_eq!(messages(&model(&statement)), [""; 0]);
    }
}
