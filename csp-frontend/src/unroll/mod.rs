//! Runs a block as an interpreter would. Loops and constants are gone afterwards, and whatever depends on a variable or
//! a given has become an expression of a `Problem`.

mod adapter;
mod advice;
mod arithmetic;
mod builtin;
mod cast;
mod check;
mod choice;
mod coerce;
mod compare;
mod confirm;
mod constant;
mod consumer;
mod control;
mod declare;
mod distinct;
mod domain;
mod exhaustive;
mod exits;
mod expr;
mod foreign;
mod given;
mod infer;
mod integer;
mod list;
mod mapping;
mod option;
mod pairing;
mod pattern;
mod presence;
mod range;
mod relation;
mod routine;
mod search;
mod select;
mod statement;
mod structure;
mod value;
mod variant;

use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::mem;
use std::rc::Rc;

use csp_compiler::internal::{BuildError, Collect, DEFAULT_BUDGET, Expr as Symbolic, Problem};
use csp_parser::diagnostics::{Diagnostics, RAISE_MAX_SIZE, Reported, Result};
use csp_parser::scope::Scope;
use csp_parser::syntax::{
    self, Declaration, Expr, ExprKind, Items, Pattern, Source, SourceId, StatementKind, quote_in_context,
};

use self::constant::Lazy;
use self::infer::Expected;
use self::routine::{Call, Callee};
use self::value::Value;
use self::variant::Construction;
use crate::analyse::Analysis;
use crate::model::{Argument, Block, Model, Spelling, Stated, Unrolled};

pub fn unroll(items: &Items, diagnostics: &mut Diagnostics) -> Block {
    let mut const_numbers = Scope::default();
    items.consts.iter().enumerate().for_each(|(number, item)| const_numbers.bind(&item.header.name, number));
    let mut unroller = Unroller {
        items,
        diagnostics,
        const_numbers,
        consts: vec![Lazy::Pending; items.consts.len()],
        discriminants: vec![Lazy::Pending; items.enums.len()],
        constructions: HashMap::new(),
        depth: 0,
        frame: Frame::default(),
        state: State::new(""),
    };
    let structs = (0..items.structs.len()).map(|number| unroller.struct_item(number)).collect_vec();
    let consts = (0..items.consts.len()).map(|number| unroller.const_item(number)).collect_vec();
    let enums = (0..items.enums.len()).map(|number| unroller.enum_item(number)).collect_vec();
    Block { consts, enums, structs, models: items.models.iter().map(|model| unroller.model(model)).collect_vec() }
}

/// What the problem answers.
type Built<T = Symbolic> = std::result::Result<T, BuildError>;

struct Unroller<'a> {
    items: &'a Items,
    diagnostics: &'a mut Diagnostics,
    const_numbers: Scope<usize>,
    consts: Vec<Lazy<Value>>,
    discriminants: Vec<Lazy<Rc<[i64]>>>,
    constructions: HashMap<Rc<Spelling>, Construction>,
    /// The evaluations under way.
    depth: usize,
    frame: Frame<'a>,
    state: State,
}

/// What one model or one `const` sees, and no other.
#[derive(Default)]
struct Frame<'a> {
    scope: Scope<Binding>,
    /// The loops under way, outermost first.
    turns: Vec<Turn<'a>>,
    /// The same of the calls.
    calls: Vec<Call>,
    callees: Vec<Rc<Callee<'a>>>,
    /// By field: the declaration of each given that is opaque, and its value once the model has read it.
    opaque: HashMap<usize, (&'a Declaration, Option<Value>)>,
    /// In a `const`, casts and shifts cut off bits as they do in Rust.
    is_const: bool,
    /// Whether rustc gets the same tokens, as it does for a `const` but not for a discriminant.
    is_emitted: bool,
    /// In a `const`, the type of what is being evaluated, from which Rust infers that of a literal.
    expected: Option<Expected<'a>>,
    /// Whether a `const` has something that rustc may be able to evaluate where the macro is not.
    may_defer: bool,
    /// Whether it names a function of the block, which rustc never sees.
    uses_function: bool,
}

struct Turn<'a> {
    pattern: &'a Pattern,
    list: &'a Source,
    element: Value,
}

#[derive(Clone)]
pub enum Binding {
    Local(Value),
    /// A variable or given, with its position among the fields.
    Field(Value, usize),
    /// A variable or given whose declaration is yet to be read.
    Undeclared,
    Failed(Reported),
}

/// The model being built. Constants are evaluated against one that is thrown away.
struct State {
    unrolled: Unrolled,
    /// `None` once the limit has been reported.
    steps_left: Option<u64>,
    statement_numbers: HashMap<(SourceId, Option<SourceId>), u32>,
    /// Statements that need not be tried again on the next turn of a loop.
    failed: HashSet<SourceId>,
    objective: Option<Source>,
    /// The first `penalize`.
    penalty: Option<Source>,
    /// Each `match` that has an arm for all values, with what its subject looked like and could be.
    exhaustive: HashSet<(SourceId, String, exhaustive::Domains)>,
    /// The values and patterns in [`Unrolled::unlike`].
    unlike: HashSet<(Rc<Spelling>, SourceId)>,
    /// What givens are known to satisfy wherever the present expression matters.
    assumed: Symbolic,
    /// The conditions without which the expressions under way are undefined.
    provisos: Vec<Symbolic>,
    /// That no variable has an empty range.
    has_values: Symbolic,
    site_numbers: HashMap<(SourceId, bool, Vec<Argument>), u32>,
    foreign: foreign::Registry,
}

impl State {
    fn new(name: &str) -> Self {
        State {
            unrolled: Unrolled::new(name),
            steps_left: Some(Problem::DEFAULT_MAX_SIZE),
            statement_numbers: HashMap::new(),
            failed: HashSet::new(),
            objective: None,
            penalty: None,
            exhaustive: HashSet::new(),
            unlike: HashSet::new(),
            assumed: Symbolic::TRUE,
            provisos: Vec::new(),
            has_values: Symbolic::TRUE,
            site_numbers: HashMap::new(),
            foreign: foreign::Registry::default(),
        }
    }
}

impl<'a> Unroller<'a> {
    fn model(&mut self, model: &'a syntax::Model) -> Model {
        let errors = self.diagnostics.count();
        (self.frame, self.state) = (Frame::default(), State::new(&model.header.name.text));
        let settings = &model.settings;
        let [max_ram, learn] = [&settings.max_ram, &settings.learn]
            .map(|bytes| self.setting(bytes.as_deref()).map(|bytes| bytes.try_into().unwrap_or(usize::MAX)));
        let budget = self.setting(settings.budget.as_deref()).unwrap_or(DEFAULT_BUDGET);
        if let Some(max_size) = self.setting(settings.max_size.as_deref()) {
            // To the problem, `u64::MAX` means that even nesting has no limit.
            self.state.unrolled.problem.max_size = max_size.min(u64::MAX - 1);
            self.state.steps_left = Some(max_size);
        }
        self.declarations(&model.body);
        self.statements(&model.body, None);
        if model.has_objective {
            self.finish_objective(&model.header.name.source);
        }
        let State { unrolled, failed, .. } = mem::replace(&mut self.state, State::new(""));
        let outline = model.body.iter().filter(|statement| !matches!(statement.kind, StatementKind::Declaration(_)));
        let quoted = settings.explain.as_ref().map(|_| quote_in_context(&model.body, &self.items.functions));
        // Where an error has lost the objective, its users should stay silent all the same.
        let written_ranks = model.body.iter().find_map(|statement| match &statement.kind {
            StatementKind::Objective(_, Expr { kind: ExprKind::Tuple(ranks), .. }) => Some(ranks.len()),
            _ => None,
        });
        Model {
            header: model.header.clone(),
            settings: settings.clone(),
            lifetimes: model.lifetimes.clone(),
            outline: outline.map(|statement| statement.source.clone()).collect_vec(),
            quotations: quoted
                .iter()
                .flat_map(|quoted| unrolled.statements.iter().map(|own| quotation(own, quoted)))
                .collect_vec(),
            has_objective: model.has_objective,
            ranks: written_ranks.unwrap_or(unrolled.problem.rank_count()),
            is_broken: model.is_broken || !failed.is_empty() || self.diagnostics.count() > errors,
            max_ram,
            learn,
            budget,
            unrolled,
            analysis: Analysis::default(),
        }
    }

    fn setting(&mut self, number: Option<&'a Expr>) -> Option<u64> {
        self.natural(number?, "the value of an attribute").ok()
    }

    /// A mistake inside a function names the call that has led there.
    fn report(&mut self, source: &Source, message: impl Display) -> Reported {
        let place = |call: &Call| format!("`{}` on line {}", call.source, call.source.line());
        let calls = match &self.frame.calls[..] {
            [] => String::new(),
            [only] => format!(" (in the call {})", place(only)),
            [outermost, .., innermost] => format!(" (in the call {}, from {})", place(innermost), place(outermost)),
        };
        self.diagnostics.report(source, format!("{message}{calls}"))
    }

    /// Reports a mistake that may show on some turns of a loop only, with the values of the first.
    fn report_turn(&mut self, source: &Source, message: impl Display) -> Reported {
        let is_small = |value: &Value| !matches!(value, Value::List(parts) | Value::Tuple(parts) if parts.size > 8);
        let turns = self.frame.turns.iter().filter(|turn| is_small(&turn.element));
        let values = turns
            .filter_map(|turn| Some(format!("{} = {}", turn.pattern.source, self.spell(&turn.element, source)?.text)))
            .collect_vec();
        if values.is_empty() {
            return self.report(source, message);
        }
        self.report(source, format!("{message} (when {})", values.join(", ")))
    }

    /// Counts work against `max_size`. Steps, unlike seconds, make builds repeat.
    fn spend(&mut self, steps: u64, source: &Source) -> Result<()> {
        match self.state.steps_left {
            Some(left) if left >= steps => {
                self.state.steps_left = Some(left - steps);
                Ok(())
            }
            Some(_) => Err(self.too_large(source, "steps to unroll")),
            None => Err(Reported),
        }
    }

    fn too_large(&mut self, source: &Source, what: &str) -> Reported {
        self.state.steps_left = None;
        // The step that happens to be one too many says little, unlike the loop or the call around it.
        let call = self.frame.calls.first().filter(|call| call.turns == 0).map(|call| call.source.clone());
        let source = call.as_ref().or(self.frame.turns.first().map(|outermost| outermost.list)).unwrap_or(source);
        let limit = self.state.unrolled.problem.max_size;
        if self.frame.is_const {
            return self.diagnostics.report(source, format!("this constant is too large: more than {limit} {what}"));
        }
        self.diagnostics.report(source, format!("the model is too large: more than {limit} {what}; {RAISE_MAX_SIZE}"))
    }

    /// Works on the problem, and reports at `source` what that refuses.
    fn build<T>(&mut self, source: &Source, work: impl FnOnce(&mut Problem) -> Built<T>) -> Result<T> {
        match work(&mut self.state.unrolled.problem) {
            Ok(result) => Ok(result),
            Err(error) => Err(self.report_build(source, error)),
        }
    }

    fn report_build(&mut self, source: &Source, error: BuildError) -> Reported {
        match error {
            BuildError::TooLarge { what, limit, .. } if limit == self.state.unrolled.problem.max_size => {
                self.too_large(source, what)
            }
            BuildError::Overflow { reaches, .. } => {
                let help = self.overflow_help(reaches, source);
                self.report_turn(source, format!("{error}{help}"))
            }
            _ => self.report_turn(source, error),
        }
    }
}

/// What `explain` prints for a statement.
fn quotation(Stated { source, call }: &Stated, quoted: &HashMap<SourceId, String>) -> String {
    let quote = |source: &Source| quoted.get(&source.id()).cloned().unwrap_or_else(|| source.text());
    call.as_ref().map_or_else(|| quote(source), |call| format!("{}: {}", quote(call), quote(source)))
}
