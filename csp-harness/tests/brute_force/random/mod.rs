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
    /// With more than one rank it is ranked.
    objective: Option<(Sense, Vec<Tree>)>,
    /// Each with the condition under which it counts.
    penalties: Vec<[Tree; 2]>,
    layout: Layout,
    givens: Vec<i64>,
}

impl Block {
    fn new(declarations: Vec<Declaration>) -> Self {
        let layout = Layout::of(&Case::new("", |[]| true), Storage::Written);
        Block {
            declarations,
            statements: Vec::new(),
            objective: None,
            penalties: Vec::new(),
            layout,
            givens: Vec::new(),
        }
    }

    fn case(&self) -> Case {
        let mut lines: Vec<_> = self.statements.iter().map(Tree::to_string).collect();
        lines.extend(
            self.penalties.iter().map(|[condition, penalty]| format!("if {condition} {{ penalize {penalty}; }}")),
        );
        let (sense, ranks) = self.objective.clone().unwrap_or((Sense::Minimize, Vec::new()));
        if !ranks.is_empty() {
            let ranks = Vec::from_iter(ranks.iter().map(Tree::to_string));
            lines.push(format!("{} ({});", format!("{sense:?}").to_lowercase(), ranks.join(", ")));
        }
        let (statements, penalties, is_ranked) = (self.statements.clone(), self.penalties.clone(), ranks.len() > 1);
        let number = |tree: &Tree, cells: &[i128]| Some(tree.evaluate(cells, &mut Vec::new())?.number());
        let ranks = move |cells: &[i128]| ranks.iter().map(|rank| number(rank, cells)).collect::<Option<Vec<_>>>();
        let all_ranks = ranks.clone();
        let meaning = move |cells: &[i128]| {
            statements.iter().all(|statement| statement.holds(cells)).then_some(())?;
            let due = penalties.iter().filter(|[condition, _]| condition.holds(cells));
            let total = due.map(|[_, penalty]| number(penalty, cells)).sum::<Option<i128>>()?;
            Some(
                ranks(cells)?.first().map_or(0, |&first| first) + if sense == Sense::Minimize { total } else { -total },
            )
        };
        let mut case = Case::with_meaning(&lines.join("\n    "), Rc::new(meaning));
        (case.items, case.declarations) = (declare::ITEMS.into(), self.declarations.clone());
        case.sense = (self.objective.is_some() || !self.penalties.is_empty()).then_some(sense);
        case.ranks = is_ranked.then(|| Rc::new(move |cells: &[i128]| all_ranks(cells).unwrap()) as _);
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
