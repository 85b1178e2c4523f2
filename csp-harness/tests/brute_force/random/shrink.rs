//! Makes a failing block as small as it gets while it still fails.

use super::Block;
use super::tree::{Form, Scalar, Tree};
use csp_harness::Sort;

pub fn shrink(mut block: Block, fails: impl Fn(&Block) -> bool) -> Block {
    while let Some(smaller) = simpler_blocks(&block).into_iter().find(&fails) {
        block = smaller;
    }
    block
}

fn simpler_blocks(block: &Block) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut add = |change: &dyn Fn(&mut Block)| {
        blocks.push(block.clone());
        change(blocks.last_mut().unwrap());
    };
    if let Some((_, ranks)) = &block.objective {
        add(&|block| block.objective = None);
        for (index, tree) in
            ranks.iter().enumerate().flat_map(|(at, rank)| simpler(rank).into_iter().map(move |tree| (at, tree)))
        {
            add(&|block| block.objective.iter_mut().for_each(|(_, ranks)| ranks[index] = tree.clone()));
        }
    }
    (0..block.penalties.len()).for_each(|index| add(&|block| _ = block.penalties.remove(index)));
    for (index, statement) in block.statements.iter().enumerate() {
        add(&|block| _ = block.statements.remove(index));
        simpler(statement).iter().for_each(|tree| add(&|block| block.statements[index] = tree.clone()));
    }
    for (index, declaration) in block.declarations.iter().enumerate() {
        if block.layout.margins[index].is_some() {
            add(&|block| block.layout.margins[index] = None);
        }
        if declaration.is_hidden {
            add(&|block| block.declarations[index].is_hidden = false);
        }
        let is_fixed = !declaration.has_varying_length() && declaration.end.is_none();
        if declaration.sort == Sort::Integer && !declaration.is_given && is_fixed && declaration.values.len() > 1 {
            add(&|block| _ = block.declarations[index].values.pop());
            add(&|block| _ = block.declarations[index].values.remove(0));
        }
    }
    if block.layout.is_lean {
        add(&|block| block.layout.is_lean = false);
    }
    if block.layout.is_cramped {
        add(&|block| block.layout.is_cramped = false);
    }
    blocks
}

fn descendants(tree: &Tree) -> Vec<&Tree> {
    tree.parts.iter().flat_map(|part| [vec![part], descendants(part)].concat()).collect()
}

/// Trees of the same type with fewer nodes. Some use a local that is no longer bound, which the compiler rejects.
fn simpler(tree: &Tree) -> Vec<Tree> {
    let mut trees: Vec<_> = descendants(tree).into_iter().filter(|inner| inner.ty == tree.ty).cloned().collect();
    if !tree.parts.is_empty() && tree.ty.lengths.is_empty() && tree.ty.scalar != Scalar::Gear {
        trees.extend([0, 1].map(|number| Tree::constant(tree.ty.scalar, number)));
    }
    for (index, part) in tree.parts.iter().enumerate() {
        let must_stay_open = matches!(tree.form, Form::Rule(rule)
            if rule.signature.split(' ').nth(index).is_some_and(|parameter| parameter.starts_with("open")));
        for part in simpler(part).into_iter().filter(|part| !must_stay_open || is_open(part)) {
            let mut tree = tree.clone();
            tree.parts[index] = part;
            trees.push(tree);
        }
    }
    trees
}

fn is_open(tree: &Tree) -> bool {
    match tree.form {
        Form::Place(..) => true,
        Form::Rule(rule) => rule.signature == "int int -> int" && is_open(&tree.parts[0]),
        _ => false,
    }
}
