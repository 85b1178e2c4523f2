//! Random blocks over the whole language, each with a meaning that owes nothing to the compiler.

mod declare;
mod generate;
mod grammar;
mod shrink;
mod tree;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use csp_compiler::internal::Sense;
use fastrand::Rng;

use self::tree::{GEARS, PINS, Tree};
use csp_harness::{Case, Declaration, Layout, Solution, Sort, Storage, Subject};

#[derive(Clone)]
struct Block {
    declarations: Vec<Declaration>,
    statements: Vec<Tree>,
    objective: Option<(Sense, Tree)>,
    layout: Layout,
    givens: Vec<i64>,
}

impl Block {
    fn new(declarations: Vec<Declaration>) -> Self {
        let layout = Layout::of(&Case::new("", |[]| true), Storage::Written);
        Block { declarations, statements: Vec::new(), objective: None, layout, givens: Vec::new() }
    }

    fn case(&self) -> Case {
        let mut lines: Vec<_> = self.statements.iter().map(Tree::to_string).collect();
        lines.extend(
            self.objective.iter().map(|(sense, tree)| format!("{} {tree};", format!("{sense:?}").to_lowercase())),
        );
        let (statements, objective) = (self.statements.clone(), self.objective.clone());
        let meaning = move |cells: &[i128]| {
            statements.iter().all(|statement| statement.holds(cells)).then_some(())?;
            objective.as_ref().map_or(Some(0), |(_, tree)| Some(tree.evaluate(cells, &mut Vec::new())?.number()))
        };
        let mut case = Case::with_meaning(&lines.join("\n    "), Rc::new(meaning));
        (case.items, case.declarations) = (declare::ITEMS.into(), self.declarations.clone());
        case.sense = self.objective.as_ref().map(|objective| objective.0);
        case
    }

    /// The compiler's errors, if it has any.
    fn try_on(&self, seed: u64, test: &impl Fn(Trial)) -> Result<(), String> {
        // The table of source text behind spans would otherwise grow with every block.
        proc_macro2::extra::invalidate_current_thread_spans();
        let case = self.case();
        let subject = Subject::new(&case, self.layout.clone())?;
        let (solutions, givens) = (case.solutions(&self.givens), self.givens.clone());
        test(Trial { number: seed, case, subject, givens, solutions, random: Rng::with_seed(!seed) });
        Ok(())
    }
}

/// A random model, compiled, with its solutions by brute force.
pub struct Trial {
    /// Counts up from model to model.
    pub number: u64,
    pub case: Case,
    pub subject: Subject,
    pub givens: Vec<i64>,
    pub solutions: Vec<Solution>,
    pub random: Rng,
}

/// The number of a value, from the way that a block writes it.
pub fn number_of(text: &str) -> Option<i64> {
    let mut names = [("false", 0), ("true", 1)].into_iter().chain(GEARS).chain(PINS);
    names.find(|name| name.0 == text).map(|name| name.1).or(text.parse().ok())
}

/// The reverse, for the value of a given.
pub fn text_of(sort: Sort, number: i64) -> String {
    Tree::constant(declare::scalar_of(sort), number).to_string()
}

pub fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// Runs `test` on `count` random models, or on `CSP_MODELS` of them from the seed `CSP_SEED` on. Returns how many.
pub fn for_each_model(count: u64, test: impl Fn(Trial)) -> u64 {
    let (count, first) = (setting("CSP_MODELS").unwrap_or(count), setting("CSP_SEED").unwrap_or(0));
    let (mut seed, mut passed) = (first, 0);
    while passed < count {
        let block = generate::block(seed);
        let attempt = |block: &Block| catch_unwind(AssertUnwindSafe(|| block.try_on(seed, &test)));
        match attempt(&block) {
            Ok(Ok(())) => passed += 1,
            Ok(Err(errors)) => assert!(is_fair(&errors), "CSP_SEED={seed} is rejected: {errors}"),
            Err(_) => {
                let smallest = shrink::shrink(block, |block| attempt(block).is_err());
                let text = smallest.layout.write(&smallest.case());
                panic!("CSP_SEED={seed} fails, shrunk to\n{text}\ngivens {:?}, {:?}", smallest.givens, smallest.layout);
            }
        }
        seed += 1;
        assert!(seed - first < 2 * passed + 50, "most models are rejected");
    }
    println!("{passed} models passed, from the seeds {first}..{seed}");
    passed
}

/// Whether the language allows these errors in a block that is well typed.
fn is_fair(errors: &str) -> bool {
    let mut messages = errors.lines().take_while(|line| !declare::ITEMS.starts_with(line));
    let causes = ["overflow", "outside `i64`", "cannot hold"];
    // A filter that the ranges decide leaves a list of fixed length. Only `lex` is drawn with two unrelated filters.
    let may_differ = |message: &str| message.contains("unequal length") && errors.contains("lex_l");
    messages.all(|message| may_differ(message) || causes.iter().any(|cause| message.contains(cause)))
}
