//! Compiles a model, and works out what can be known of it at compile time.

use csp_compiler::internal::{
    BuildError, Collect, Field, Found, Goal, Options, Problem, Program, contradiction, search,
};
use csp_parser::diagnostics::{RAISE_MAX_SIZE, enumeration};
use csp_parser::syntax::Source;

use crate::model::Model;

/// The most RAM that a solver may take on the stack.
const STACK_LIMIT: usize = 256 * 1024;
const MAX_EXPLAINED_STATEMENTS: usize = 1024;

#[derive(Default)]
pub struct Analysis {
    /// `None` if the model has errors.
    pub program: Option<Program>,
    /// For `explain`: the model with a switch on each statement.
    pub relaxed: Option<Program>,
    /// For `const_solution`.
    pub solution: Option<Found>,
    /// Why there seems to be no solution, if that takes more than the rule for an error.
    pub warning: Option<String>,
    /// Why the model does not learn, though it asks to.
    pub unlearned: Option<String>,
    pub is_too_large_for_stack: bool,
    pub exceeds_max_ram: bool,
}

pub fn analyse(model: &Model, errors: &mut Vec<syn::Error>) -> Analysis {
    let mut analyser = Analyser { model, problem: &model.unrolled.problem, errors, analysis: Analysis::default() };
    if !model.is_broken {
        analyser.run();
    }
    analyser.analysis
}

struct Analyser<'a> {
    model: &'a Model,
    problem: &'a Problem,
    errors: &'a mut Vec<syn::Error>,
    analysis: Analysis,
}

impl Analyser<'_> {
    fn run(&mut self) {
        let Model { settings, unrolled, max_ram, learn, .. } = self.model;
        let givens_size = unrolled.givens().map(|given| given.size).sum::<usize>().next_multiple_of(16);
        let (heap, is_depth_first) = (settings.heap.is_some(), settings.depth_first.is_some());
        let options =
            Options { max_ram: *max_ram, learn: *learn, heap, is_depth_first, givens_size, ..Options::default() };
        let Some(mut program) = self.compile(self.problem, &options) else { return };
        self.measure(&program);
        self.check_learning(&program);
        if settings.allow_unsatisfiable.is_some() || !self.is_contradictory(&program) {
            let mut outcome = self.solve(&program);
            // The other drivers spend budget too, which must not cost a model what depth-first search alone can do.
            if outcome.is_err() && !is_depth_first {
                program = self.compile(self.problem, &Options { is_depth_first: true, ..options }).unwrap_or(program);
                outcome = self.solve(&program);
            }
            if let Err(error) = outcome {
                self.analysis.warning = None;
                self.errors.push(error);
            }
        }
        if let Some(explain) = &settings.explain {
            self.relax(explain, Options { max_ram: None, is_depth_first: true, ..options });
        }
        self.analysis.program = Some(program);
    }

    fn compile(&mut self, problem: &Problem, options: &Options) -> Option<Program> {
        problem.compile_ahead(options).map_err(|error| self.refuse(&self.model.header.name.source, &error)).ok()
    }

    fn refuse(&mut self, source: &Source, error: &BuildError) {
        self.errors.push(match error {
            BuildError::TooLarge { limit, .. } if *limit >= self.problem.max_size => {
                source.error(format!("{error}; {RAISE_MAX_SIZE}"))
            }
            _ => source.error(error),
        });
    }

    fn measure(&mut self, program: &Program) {
        let (settings, ram) = (&self.model.settings, program.ram());
        self.analysis.is_too_large_for_stack = settings.heap.is_none() && ram > STACK_LIMIT;
        if let (Some(limit), Some(setting)) = (self.model.max_ram, &settings.max_ram)
            && ram > limit
        {
            self.analysis.exceeds_max_ram = true;
            let help = "raise `max_ram`, or narrow the domains";
            self.errors
                .push(setting.source.error(format!("the solver needs {ram} bytes of RAM, more than {limit}; {help}")));
        }
    }

    /// A model that cannot learn still has its answers, so that is only a warning.
    fn check_learning(&mut self, program: &Program) {
        let (Some(bytes), settings) = (self.model.learn, &self.model.settings) else { return };
        if let Some(depth_first) = &settings.depth_first {
            self.errors
                .push(depth_first.error("`depth_first` leaves out the driver that `learn` asks for; keep one of them"));
        } else if program.image.notebook.trail == 0 {
            let cause = match program.least_to_learn(self.problem) {
                Some(least) => format!("that takes at least {least} bytes, not {bytes}; raise `learn`"),
                None => "it has numbers past 2^48, or an index or a `check` over more than 1024 values; \
                         narrow the domains, or remove `learn`"
                    .into(),
            };
            self.analysis.unlearned = Some(format!("`{}` does not learn: {cause}", self.model.header.name.text));
        }
    }

    /// Whether the model fails to build for want of a solution.
    fn is_contradictory(&mut self, program: &Program) -> bool {
        const HELP: &str = "if that is meant, put `#[csp(allow_unsatisfiable)]` on the model";
        let Some(found) = contradiction(self.problem, program, self.model.budget) else { return false };
        let all = &self.model.unrolled.statements;
        let mut statements = found.statements.iter().filter_map(|&number| all.get(number as usize)).collect_vec();
        statements.sort_by_key(|statement| (statement.in_model().ends().0.start(), statement.source.ends().0.start()));
        let name = &self.model.header.name;
        if !found.certain {
            self.analysis.warning = Some(format!("`{}` has no solution; {HELP}", name.text));
            return false;
        }
        if statements.is_empty() {
            self.errors.push(name.source.error(format!("`{}` has no solution; {HELP}", name.text)));
        }
        for (position, statement) in statements.iter().enumerate() {
            let others = statements
                .iter()
                .enumerate()
                .filter(|&(other, _)| other != position)
                .map(|(_, other)| other.in_model());
            let message = match (statements.len(), position) {
                (1, _) => format!("no solution: this cannot hold within the declared domains; {HELP}"),
                (_, 0) => format!("no solution: this cannot hold together with {}; {HELP}", enumeration(others)),
                _ => format!(
                    "no solution: this is part of the conflict with `{}` on line {}",
                    statements[0].in_model(),
                    statements[0].in_model().line()
                ),
            };
            let call = statement.call.as_ref().map(|call| format!(" (in the call `{call}` on line {})", call.line()));
            self.errors.push(statement.source.error(message + &call.unwrap_or_default()));
        }
        true
    }

    /// `solvable`, `unique` and `const_solution`. One error is enough for all three.
    fn solve(&mut self, program: &Program) -> syn::Result<()> {
        let settings = &self.model.settings;
        let mut outcome = Ok(());
        if let Some(setting) = settings.unique.as_ref().or(settings.solvable.as_ref()) {
            let goal = Goal::Solutions(if settings.unique.is_some() { 2 } else { 1 });
            outcome = self.search(program, goal, setting).and_then(|solutions| match &solutions[..] {
                [first, second, ..] => Err(setting.error(self.difference(first, second))),
                _ => Ok(()),
            });
        }
        if let (Some(setting), Ok(())) = (&settings.const_solution, &outcome) {
            outcome =
                self.search(program, Goal::Best, setting).map(|mut solutions| self.analysis.solution = solutions.pop());
        }
        outcome
    }

    /// At least one solution, and all that `goal` asks for.
    fn search(&self, program: &Program, goal: Goal, setting: &Source) -> syn::Result<Vec<Found>> {
        let (unrolled, name, budget) = (&self.model.unrolled, &self.model.header.name.text, self.model.budget);
        let undecidable =
            |cause: String| Err(setting.error(format!("`{setting}` cannot be decided at compile time: {cause}")));
        if let Some(given) = unrolled.givens().find(|given| !given.columns.is_empty()) {
            return undecidable(format!(
                "the given `{}` is known only at run time; make it a `const` in the block",
                given.name.text
            ));
        }
        if let Some(constant) = unrolled.outside_constants.first() {
            return undecidable(format!(
                "a macro cannot read `{}`; make it a `const` in the block",
                constant.spelling.text
            ));
        }
        if self.problem.has_check() {
            return undecidable(
                "a macro cannot run the function of a `check`; write it as a constraint, or test at run time".into(),
            );
        }

        let outcome = search(self.problem, program, budget, goal);
        if !outcome.complete {
            return undecidable(format!("search has spent its {budget} steps; allow more with `#[csp(budget = ...)]`"));
        }
        if outcome.solutions.is_empty() {
            return Err(setting.error(format!("`{name}` has no solution, but `{setting}` asks for one")));
        }
        Ok(outcome.solutions)
    }

    fn difference(&self, first: &Found, second: &Found) -> String {
        const MOST: usize = 4;
        let (mut places, mut count) = ([Vec::new(), Vec::new()], 0);
        for field in self.problem.fields().iter().filter(|field| !field.is_given && !field.is_hidden) {
            for position in 0..field.len {
                let values = [first, second].map(|found| found.values[field.first + position]);
                count += usize::from(values[0] != values[1]);
                if values[0] != values[1] && count <= MOST {
                    places
                        .iter_mut()
                        .zip(values)
                        .for_each(|(places, value)| places.push(assignment(field, position, value)));
                }
            }
        }
        let more = if count > MOST { format!("; they differ in {count} places") } else { String::new() };
        let (name, [one, other]) = (&self.model.header.name.text, places.map(|places| places.join(", ")));
        format!("`{name}` has more than one solution: one has {one} and another has {other}{more}")
    }

    fn relax(&mut self, setting: &Source, options: Options) {
        let count = self.model.unrolled.statements.len();
        if count > MAX_EXPLAINED_STATEMENTS {
            let message = format!(
                "`explain` handles {MAX_EXPLAINED_STATEMENTS} statements, but the model has {count}; \
                 put those that are alike in a `for`"
            );
            return self.errors.push(setting.error(message));
        }
        match self.problem.with_switches(count as u32) {
            Ok(relaxed) => self.analysis.relaxed = self.compile(&relaxed, &options),
            Err(error) => self.refuse(setting, &error),
        }
    }
}

/// `grid[2][7] = 5`
fn assignment(field: &Field, mut position: usize, value: i64) -> String {
    let mut indices = String::new();
    for &length in field.dimensions.iter().rev() {
        indices.insert_str(0, &format!("[{}]", position % length as usize));
        position /= length as usize;
    }
    let rank = field.listed.binary_search(&value).unwrap_or(value.abs_diff(field.min) as usize);
    let value = field.labels.get(rank).cloned().unwrap_or_else(|| value.to_string());
    format!("{}{indices} = {value}", field.name)
}
