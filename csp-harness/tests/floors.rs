//! The runtime's modules import only from floors below their own, and never in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;

use proc_macro2::{TokenStream, TokenTree};

const FLOORS: [&str; 9] =
    ["base", "state", "constraints", "propagation", "model", "strategy", "drivers", "export", "solver"];

/// The path of a module from the root of the crate.
type Module = Vec<String>;

/// Each module with those that it declares or names.
type Imports = BTreeMap<Module, BTreeSet<Module>>;

fn file_of(module: &[String]) -> Option<PathBuf> {
    let path = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../csp-runtime/src").join(module.join("/"));
    [path.with_extension("rs"), path.join("mod.rs"), path.join("lib.rs")].into_iter().find(|file| file.is_file())
}

fn child(module: &[String], name: &impl ToString) -> Module {
    [module, &[name.to_string()]].concat()
}

fn is(tree: &TokenTree, text: &str) -> bool {
    !matches!(tree, TokenTree::Group(_)) && tree.to_string() == text
}

/// Follows a path from `module` for as long as it names modules.
fn follow(module: &[String], path: &[TokenTree], found: &mut BTreeSet<Module>) {
    match path {
        [colon, _, rest @ ..] if is(colon, ":") => follow(module, rest, found),
        [up, rest @ ..] if is(up, "super") => follow(&module[..module.len() - 1], rest, found),
        [TokenTree::Ident(name), rest @ ..] if file_of(&child(module, name)).is_some() => {
            follow(&child(module, name), rest, found);
        }
        [TokenTree::Group(list), ..] => {
            let list = Vec::from_iter(list.stream());
            list.split(|tree| is(tree, ","))
                .filter(|path| !path.is_empty())
                .for_each(|path| follow(module, path, found));
        }
        // An exported macro lives at the root, wherever it is defined.
        [name, ..] if module.is_empty() && name.to_string().starts_with("__") => {}
        _ => drop(found.insert(module.to_vec())),
    }
}

fn scan(module: &[String], tokens: TokenStream, found: &mut BTreeSet<Module>) {
    let trees = Vec::from_iter(tokens);
    let mut rest = &trees[..];
    loop {
        rest = match rest {
            [] => return,
            [keyword, name, end, rest @ ..] if is(keyword, "mod") => {
                found.extend(is(end, ";").then(|| child(module, name)));
                rest
            }
            [start, colon, ..] if is(colon, ":") && (is(start, "crate") || is(start, "super")) => {
                if is(start, "crate") {
                    follow(&[], &rest[1..], found)
                } else {
                    follow(module, rest, found)
                }
                // Past `super::super::`, which is not a second path.
                &rest[rest.iter().take_while(|tree| is(tree, "crate") || is(tree, "super") || is(tree, ":")).count()..]
            }
            [first, rest @ ..] => {
                if let TokenTree::Group(group) = first {
                    scan(module, group.stream(), found);
                }
                rest
            }
        };
    }
}

fn imports() -> Imports {
    let (mut imports, mut open) = (Imports::new(), vec![Module::new()]);
    while let Some(module) = open.pop() {
        let (text, mut found) = (fs::read_to_string(file_of(&module).unwrap()).unwrap(), BTreeSet::new());
        scan(&module, text.parse().unwrap(), &mut found);
        found.retain(|other| *other != module && file_of(other).is_some());
        open.extend(found.iter().filter(|other| !imports.contains_key(*other)).cloned());
        imports.insert(module, found);
    }
    imports
}

#[test]
fn each_floor_uses_only_those_below_it() {
    let floor = |module: &Module| FLOORS.iter().position(|floor| *floor == module[0]).expect("not in FLOORS");
    let mut crossings = 0;
    for (module, used) in imports().iter().filter(|(module, _)| !module.is_empty()) {
        for other in used {
            assert!(!other.is_empty() && floor(other) <= floor(module), "{module:?} uses {other:?}");
            crossings += usize::from(floor(other) < floor(module));
        }
    }
    assert!(crossings > FLOORS.len(), "the imports were not found");
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    fn visit<'a>(
        imports: &'a Imports,
        module: &'a Module,
        path: &mut Vec<&'a Module>,
        done: &mut BTreeSet<&'a Module>,
    ) {
        assert!(!path.contains(&module), "{path:?} leads back to {module:?}");
        if done.insert(module) {
            path.push(module);
            imports[module].iter().for_each(|other| visit(imports, other, path, done));
            path.pop();
        }
    }
    visit(&imports(), &Module::new(), &mut Vec::new(), &mut BTreeSet::new());
}
