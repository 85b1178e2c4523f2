//! From text to a running solver, without rustc.

use std::cell::Cell;
use std::fmt;

use csp_compiler::internal::{Checks, Image, Instance, NetworkImage, Options, Problem, Program, Runner, Sense, Widest};
use csp_runtime::internal::{Network, RESERVED_SLOTS, Shape, Widths, Word, feature};
use csp_runtime::{Propagation, Solver};

use crate::declaration::elements;
use crate::layout::Window;
use crate::pruning::State;
use crate::{Case, Declaration, Layout, Search, Solution, Storage};
use csp_frontend::model::Argument;

/// A predicate for `check` with no pattern to it. It holds two times in three.
pub fn often(values: &[i128]) -> bool {
    let mix = |hash: u64, &value: &i128| (hash ^ value as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
    !values.iter().fold(1, mix).is_multiple_of(3)
}

/// Another, which holds one time in nine.
pub fn seldom(values: &[i128]) -> bool {
    !often(&[values, &[0]].concat()) && !often(&[&[7], values].concat())
}

thread_local! {
    /// How often solvers have called a predicate.
    pub static CALLS: Cell<usize> = const { Cell::new(0) };
}

type Predicates = Box<dyn Fn(u32, &mut dyn FnMut() -> i64) -> bool + Sync>;

/// A compiled block.
pub struct Subject {
    pub text: String,
    pub problem: Problem,
    pub program: Program,
    pub network: NetworkImage,
    /// How many statements the problem has numbered.
    pub statements: u32,
    /// How many of them, from the first, only make the domains: those of varying ranges, and of the windows.
    pub domain_statements: u32,
    declarations: Vec<Declaration>,
    pub(crate) sense: Option<Sense>,
    pub(crate) layout: Layout,
    pub(crate) windows: Vec<Option<Window>>,
    predicates: Predicates,
    tables: Box<dyn Tables>,
}

impl Subject {
    /// The messages of the errors, if the block has any.
    pub fn new(case: &Case, layout: Layout) -> Result<Self, String> {
        let text = layout.write(case);
        let (mut block, errors) = csp_frontend::elaborate(text.parse().unwrap());
        if !errors.is_empty() {
            return Err(format!("{}\n{text}", errors.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n")));
        }
        let unrolled = block.models.remove(0).unrolled;
        let sites = Vec::from_iter(
            unrolled
                .sites
                .iter()
                .map(|site| (site.predicate.source.text() == "often", site.has_guard, slots(&site.arguments))),
        );
        let predicates: Predicates = Box::new(move |site, next| {
            let (is_often, has_guard, slots) = &sites[site as usize];
            if *has_guard && next() == 0 {
                return false;
            }
            CALLS.set(CALLS.get() + 1);
            let value = |&is_optional: &bool| (!is_optional || next() != 0).then_some(next().into());
            let values: Vec<i128> = slots.iter().filter_map(value).collect();
            if *is_often { often(&values) } else { seldom(&values) }
        });
        let texts = unrolled.statements.iter().map(|statement| statement.source.text());
        let domain_statements = texts
            .filter(|text| text.starts_with("var ") || text.replace("windows", "").contains("window"))
            .count() as u32;
        let (program, tables) =
            compile(&unrolled.problem, &layout, Options::default()).map_err(|error| format!("{error}\n{text}"))?;
        Ok(Subject {
            text,
            program,
            network: NetworkImage::new(&unrolled.problem),
            problem: unrolled.problem,
            statements: unrolled.statements.len() as u32,
            domain_statements,
            declarations: case.declarations.clone(),
            sense: case.sense,
            windows: layout.windows(case),
            layout,
            predicates,
            tables,
        })
    }

    /// A model with declarations of its own, too large for brute force.
    pub fn of(statements: &str) -> Self {
        let case = Case::new(statements, |[]| true);
        Subject::new(&case, Layout::of(&case, Storage::Written)).unwrap()
    }

    /// The same with a given for each statement that switches it on, after all other givens.
    pub fn with_switches(self) -> Self {
        let problem = self.problem.with_switches(self.statements).unwrap();
        let (program, tables) = compile(&problem, &self.layout, Options::default()).unwrap();
        Subject { network: NetworkImage::new(&problem), problem, program, tables, sense: None, ..self }
    }

    /// The same with a portfolio however small it is, unless its numbers are too wide for one. A turn takes a quarter of
    /// the effort of the head start.
    pub fn with_portfolio(self, head_start: u32) -> Self {
        self.with_options(Options { head_start: Some(head_start), ..Options::default() })
    }

    /// The same, and it learns in so many bytes more than the fewest that will do, unless its numbers are too wide for that.
    pub fn with_learning(self, head_start: u32, bytes: usize) -> Self {
        let options = Options { head_start: Some(head_start), learn: Some(0), ..Options::default() };
        let subject = self.with_options(options);
        let learn = subject.program.least_to_learn(&subject.problem).map(|least| least + bytes);
        subject.with_options(Options { learn, ..options })
    }

    fn with_options(self, options: Options) -> Self {
        let (program, tables) = compile(&self.problem, &self.layout, options).unwrap();
        Subject { program, tables, ..self }
    }

    /// The values of a solution that tell it from another: without the fillers, and without the hidden variables.
    pub fn visible(&self, givens: &[i64], values: &[i64]) -> Vec<i64> {
        let variables = self.declarations.iter().filter(|own| !own.is_given);
        let are_hidden = variables.flat_map(|own| vec![own.is_hidden; own.size()]).chain(std::iter::repeat(false));
        let fillers = self.fillers(givens).into_iter().chain(std::iter::repeat(None));
        let is_visible = are_hidden.zip(fillers).map(|(is_hidden, filler)| !is_hidden && filler.is_none());
        values.iter().zip(is_visible).filter_map(|(&value, is_visible)| is_visible.then_some(value)).collect()
    }

    /// What is visible of these solutions, in ascending order and with any repeats.
    pub fn all_visible(&self, givens: &[i64], solutions: &[Solution]) -> Vec<Vec<i64>> {
        let positions = Vec::from_iter(0..solutions.first().map_or(0, |first| first.values.len() as i64));
        let positions = self.visible(givens, &positions);
        let visible = |own: &Solution| positions.iter().map(|&at| own.values[at as usize]).collect();
        let mut all = Vec::from_iter(solutions.iter().map(visible));
        all.sort_unstable();
        all
    }

    /// What is minimised, rank by rank.
    pub fn cost(&self, solution: &Solution) -> Vec<i128> {
        let sign = if self.sense == Some(Sense::Maximize) { -1 } else { 1 };
        [solution.objective].iter().chain(&solution.ranks).map(|&rank| sign * i128::from(rank)).collect()
    }

    /// For each variable that does not exist, its filler.
    pub fn fillers(&self, givens: &[i64]) -> Vec<Option<i64>> {
        let variables = elements(&self.declarations, givens).into_iter().filter(|element| !element.is_given);
        variables.map(|variable| (!variable.exists).then(|| variable.values[0])).collect()
    }

    pub fn image(&self) -> &Image {
        &self.program.image
    }

    /// The givens of the case, then those of windows that leave every value.
    pub fn all_givens(&self, givens: &[i64]) -> Vec<i64> {
        with_windows(givens, &self.windows)
    }

    /// Lends out the default solver, in the narrowest shape at hand.
    pub fn with_solver(&self, all_givens: &[i64], work: &mut dyn FnMut(&mut dyn Search)) {
        self.tables.with_solver(Inputs(&self.network.network(), all_givens, &*self.predicates), work);
    }

    /// Lends out the state after propagation at the root, unless that fails.
    pub fn with_state(&self, all_givens: &[i64], work: &mut dyn FnMut(&mut dyn State)) -> bool {
        self.tables.with_state(Inputs(&self.network.network(), all_givens, &*self.predicates), work)
    }

    /// Lends out the model in the widest shape, for other solvers.
    pub fn with_model<R>(&self, givens: &[i64], work: impl FnOnce(Runner<'_, Widest>) -> R) -> R {
        let (instance, network, givens) = (self.image().instance(), self.network.network(), self.all_givens(givens));
        work(Inputs(&network, &givens, &*self.predicates).runner(&instance))
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{}\n{:?}", self.text, self.layout)
    }
}

pub(crate) fn with_windows(givens: &[i64], windows: &[Option<Window>]) -> Vec<i64> {
    let windows = windows.iter().flatten().flat_map(|window| [window.from, window.to, window.gap]);
    givens.iter().copied().chain(windows).collect()
}

/// For each number that a predicate gets, whether another comes before it to say if it is there.
fn slots(arguments: &[Argument]) -> Vec<bool> {
    let own = |argument: &Argument| match argument {
        Argument::Number(_) => vec![false],
        Argument::Array(parts) | Argument::Tuple(_, parts) => slots(parts),
        Argument::Optional(parts) => vec![true; parts.len()],
        Argument::Reference(target) => slots(std::slice::from_ref(target)),
        _ => panic!("the harness passes only numbers to a predicate"),
    };
    arguments.iter().flat_map(own).collect()
}

fn compile(problem: &Problem, layout: &Layout, options: Options) -> Result<(Program, Box<dyn Tables>), String> {
    let options = Options {
        max_ram: layout.is_lean.then_some(0),
        allowance: layout.is_cramped.then_some(1),
        is_large: layout.is_large,
        heap: layout.is_on_heap,
        ..options
    };
    let mut program = problem.compile_ahead(&options).map_err(|error| error.to_string())?;
    if layout.is_cramped {
        program.image.sizes.snapshots = 1 + u32::from(RESERVED_SLOTS) * u32::from(!program.image.landscape.is_empty());
    }
    const NO_HOLES: u32 = feature::ALL & !(feature::HOLES | feature::LEARNING);
    const NO_BOUNDS: u32 = NO_HOLES & !(feature::BOUNDS | feature::SPLITS);
    // Each shape is one more copy of the engine to compile, so these stand for the rest.
    let shapes = [
        shaped::<Widths<u8, i32, u8, NO_BOUNDS>>,
        shaped::<Widths<u16, i32, u16, NO_HOLES>>,
        shaped::<Widths<u32, i64, u16, NO_HOLES>>,
        shaped::<Widths<u64, i32, u16, { feature::ALL }>>,
        shaped::<Widest>,
    ];
    let tables = shapes.iter().find_map(|shape| shape(&program.image)).unwrap();
    Ok((program, tables))
}

fn shaped<S: Shape>(image: &Image) -> Option<Box<dyn Tables>> {
    let widths = [S::Word::BITS, 8 * size_of::<S::Int>() as u32, 8 * size_of::<S::Id>() as u32];
    let fits = widths.iter().zip([image.word_bits, image.int_bits, image.id_bits]).all(|(&has, needs)| has >= needs);
    (fits && image.features & !S::FEATURES == 0).then(|| Box::new(image.instance::<S>()) as _)
}

#[derive(Clone, Copy)]
struct Inputs<'a>(&'a Network<'a>, &'a [i64], Checks<'a>);

impl<'a> Inputs<'a> {
    fn runner<S: Shape>(self, instance: &'a Instance<S>) -> Runner<'a, S> {
        Runner { instance, network: self.0, givens: self.1, checks: self.2, audit: None }
    }
}

/// An instance of any shape.
trait Tables {
    fn with_solver(&self, inputs: Inputs<'_>, work: &mut dyn FnMut(&mut dyn Search));
    fn with_state(&self, inputs: Inputs<'_>, work: &mut dyn FnMut(&mut dyn State)) -> bool;
}

impl<S: Shape> Tables for Instance<S> {
    fn with_solver(&self, inputs: Inputs<'_>, work: &mut dyn FnMut(&mut dyn Search)) {
        work(&mut (Solver::new(), inputs.runner(self)));
    }

    fn with_state(&self, inputs: Inputs<'_>, work: &mut dyn FnMut(&mut dyn State)) -> bool {
        let mut state = Propagation::new();
        let loaded = state.load(inputs.runner(self));
        loaded.map(|()| work(&mut state)).map_err(|error| assert_eq!(error, csp_runtime::Error::Unsatisfiable)).is_ok()
    }
}
