//! A model twice over: as text for the compiler, and as a predicate for brute force.

use std::rc::Rc;

use csp_compiler::internal::{Found, Image, Sense};
use csp_runtime::internal::Kind;
use fastrand::Rng;

use crate::declaration::{Declaration, Element, Sort, elements};
use crate::pruning::{Rule, assert_obeys};
use crate::{Layout, Storage, Strength, Subject, assert_explains, assert_propagates, assert_solves};

/// What brute force knows of one solution.
pub type Solution = Found;

/// From all variables and givens, in the order of declaration, to the objective of a solution: zero if there is none.
pub type Meaning = Rc<dyn Fn(&[i128]) -> Option<i128>>;

/// From the same to the ranks of the objective, in a solution.
pub type Ranks = Rc<dyn Fn(&[i128]) -> Vec<i128>>;

#[derive(Clone)]
pub struct Case {
    /// The items before the model.
    pub items: String,
    pub declarations: Vec<Declaration>,
    pub statements: String,
    pub sense: Option<Sense>,
    pub meaning: Meaning,
    pub ranks: Option<Ranks>,
    /// How strongly it propagates in each storage.
    claims: Vec<(Storage, Strength)>,
    /// The storage whose tables are asserted on.
    inspected: Storage,
    pub(crate) is_large: bool,
    pub(crate) is_on_heap: bool,
}

/// So many assignments of the givens are tried, where there are more.
const GIVENS: usize = 6;
/// Rounds of random pruning for each claim.
const PRUNINGS: usize = 30;

fn fixed<const N: usize>(values: &[i128]) -> [i128; N] {
    values.try_into().expect("the predicate takes every variable and given")
}

fn product(domains: impl Iterator<Item = Vec<i64>>) -> Vec<Vec<i64>> {
    domains.fold(vec![Vec::new()], |rows, values| {
        rows.iter().flat_map(|row| values.iter().map(move |&value| [row, &[value][..]].concat())).collect()
    })
}

impl Case {
    /// `text` is statements, or one condition without its semicolon. Only the latter is also tried negated.
    pub fn new<const N: usize>(text: &str, holds: impl Fn([i128; N]) -> bool + 'static) -> Self {
        Self::with_meaning(text, Rc::new(move |values| holds(fixed(values)).then_some(0)))
    }

    pub fn with_meaning(text: &str, meaning: Meaning) -> Self {
        let (items, declarations, claims, is_large, is_on_heap) = Default::default();
        Case {
            items,
            declarations,
            statements: text.into(),
            sense: None,
            meaning,
            ranks: None,
            claims,
            inspected: Storage::Written,
            is_large,
            is_on_heap,
        }
    }

    /// Names such as `"x y q[3]"`. A length may be the name of a given, or `..=3` for a given list.
    pub fn var(self, names: &str, values: impl IntoIterator<Item = i64>) -> Self {
        self.declare(names, false, Sort::Integer, values)
    }

    pub fn flag(self, names: &str) -> Self {
        self.declare(names, false, Sort::BOOL, 0..=1)
    }

    pub fn given(self, names: &str, values: impl IntoIterator<Item = i64>) -> Self {
        self.declare(names, true, Sort::Integer, values)
    }

    fn declare(mut self, names: &str, is_given: bool, sort: Sort, values: impl IntoIterator<Item = i64>) -> Self {
        let values: Vec<_> = values.into_iter().collect();
        for name in names.split_whitespace() {
            let mut parts = name.split(['[', ']']).filter(|part| !part.is_empty());
            let mut own = Declaration::new(parts.next().unwrap(), is_given, sort, values.clone());
            for length in parts {
                own = if let Some(capacity) = length.strip_prefix("..=") {
                    self = self.given(&format!("{}.len()", own.name), 0..=capacity.parse().unwrap());
                    own.times_given(self.declarations.last().unwrap())
                } else if let Some(given) = self.declarations.iter().find(|given| given.name == length) {
                    own.times_given(given)
                } else {
                    own.times(length.parse().unwrap())
                };
            }
            self.declarations.push(own);
        }
        self
    }

    /// Ends the range of the last declaration before a given, whose greatest value must come to the same.
    pub fn below(mut self, given: &str) -> Self {
        self.declarations.last_mut().unwrap().end = Some(given.into());
        self
    }

    /// Adds `minimize …` or `maximize …`.
    pub fn objective<const N: usize>(self, text: &str, value: impl Fn([i128; N]) -> Option<i128> + 'static) -> Self {
        let sense = Some(if text.contains("minimize") { Sense::Minimize } else { Sense::Maximize });
        let (statements, holds) = (format!("{} {text};", self.body()), self.meaning.clone());
        Case { statements, sense, meaning: Rc::new(move |all| holds(all).and_then(|_| value(fixed(all)))), ..self }
    }

    /// Adds a ranked objective.
    pub fn ranked<const N: usize, const K: usize>(self, text: &str, ranks: fn([i128; N]) -> [i128; K]) -> Self {
        let case = self.objective(text, move |all| Some(ranks(all)[0]));
        Case { ranks: Some(Rc::new(move |all| ranks(fixed(all)).into())), ..case }
    }

    /// Hides the variables with these names.
    pub fn hidden(mut self, names: &str) -> Self {
        self.declarations.iter_mut().for_each(|own| own.is_hidden |= names.split(' ').any(|name| name == own.name));
        self
    }

    /// Claims a strength for the model as written, and for each storage up to `widest`.
    pub fn claims(self, strength: Strength, widest: Storage) -> Self {
        let storages = Storage::ALL.into_iter().filter(|&storage| storage <= widest);
        storages.fold(self, |case, storage| case.claims_in(strength, storage))
    }

    pub fn claims_in(mut self, strength: Strength, storage: Storage) -> Self {
        self.claims.push((storage, strength));
        self
    }

    /// Has the assertions that follow look at the tables of this storage, not those of the model as written.
    pub fn stored_as(self, inspected: Storage) -> Self {
        Case { inspected, ..self }
    }

    /// Has it compiled as if it were large, so that it gets reasoning across constraints.
    pub fn large(self) -> Self {
        Case { is_large: true, ..self }
    }

    /// The same on the heap.
    pub fn on_heap(self) -> Self {
        Case { is_on_heap: true, ..self.large() }
    }

    /// Asserts that the model gets this propagator.
    pub fn uses(self, kind: Kind) -> Self {
        self.has(&format!("{kind:?}"), |image| image.kinds & 1 << kind as u32 != 0)
    }

    /// Asserts that the model gets these kinds of propagator and no others.
    pub fn uses_only(self, kinds: &[Kind]) -> Self {
        let wanted = kinds.iter().fold(0, |set, &kind| set | 1 << kind as u32);
        self.has(&format!("only {kinds:?}"), |image| image.kinds == wanted)
    }

    /// Asserts that the model gets so many propagators of a kind.
    pub fn uses_exactly(self, count: usize, kind: Kind) -> Self {
        let found = |image: &Image| image.propagator_kinds().filter(|&found| found == kind).count();
        self.has(&format!("{count} of {kind:?}"), |image| found(image) == count)
    }

    pub fn has_feature(self, feature: u32) -> Self {
        self.has(&format!("feature {feature:#b}"), |image| image.features & feature == feature)
    }

    /// Asserts something of the tables.
    pub fn has(self, what: &str, test: impl Fn(&Image) -> bool) -> Self {
        let subject = self.compile();
        let kinds: Vec<_> = subject.image().propagator_kinds().collect();
        assert!(test(subject.image()), "expected {what}, but the propagators are {kinds:?}\n{}", subject.text);
        self
    }

    pub fn compile(&self) -> Subject {
        Subject::new(self, Layout::of(self, self.inspected)).unwrap()
    }

    /// Compares with brute force in every storage: by itself, under a given, under a variable, negated and reified.
    pub fn verify(self) {
        self.verify_in(&Storage::ALL);
        let storages = [Storage::Written, Storage::Bitmap, Storage::Bisected];
        for context in self.contexts() {
            context.verify_in(&storages);
        }
    }

    /// Compares with brute force, with no change to the text.
    pub fn verify_as_written(self) {
        self.verify_in(&[Storage::Written]);
    }

    pub fn verify_in(&self, storages: &[Storage]) {
        let random = &mut Rng::with_seed(0);
        let mut givens = self.instances();
        random.shuffle(&mut givens);
        givens.truncate(GIVENS);
        let answers: Vec<_> = givens.iter().map(|givens| (givens, self.solutions(givens))).collect();
        for &storage in storages {
            let subject = Subject::new(self, Layout::of(self, storage)).unwrap();
            let claims = self.claims.iter().filter(|claim| claim.0 == storage);
            let strength = claims.map(|claim| claim.1).max();
            for (givens, solutions) in &answers {
                assert_solves(&subject, givens, solutions);
                for _ in 0..if strength.is_some() { PRUNINGS.div_ceil(answers.len()) } else { 2 } {
                    assert_propagates(&subject, givens, solutions, strength.unwrap_or(Strength::Fixpoint), random);
                }
            }
        }
    }

    /// Checks all that learning claims, in each storage that it can do with. Returns the set of kinds that have explained.
    pub fn verify_learning(&self) -> u64 {
        let (random, mut givens) = (&mut Rng::with_seed(0), self.instances());
        random.shuffle(&mut givens);
        let mut kinds = 0;
        for givens in givens.iter().take(GIVENS / 2) {
            let solutions = self.solutions(givens);
            for storage in [Storage::Written, Storage::Word, Storage::Bitmap, Storage::Bisected] {
                let subject = Subject::new(self, Layout::of(self, storage)).unwrap().with_learning(400_000, 1 << 16);
                kinds |= assert_explains(&subject, givens, &solutions, random).kinds;
            }
        }
        kinds
    }

    /// Asserts that propagation obeys a rule, for strengths that no level of consistency describes.
    pub fn verify_rule(self, rule: Rule<'_>) {
        let (subject, random) = (self.compile(), &mut Rng::with_seed(0));
        for givens in self.instances() {
            let solutions = self.solutions(&givens);
            for _ in 0..5 * PRUNINGS {
                assert_obeys(&subject, &givens, &solutions, (Strength::Sound, Some(rule)), random);
            }
        }
    }

    fn contexts(&self) -> Vec<Case> {
        let (text, body) = (&self.statements, self.body());
        let within = |statements: String, is_given, verdict: fn(bool, bool) -> bool| {
            let inner = self.meaning.clone();
            let meaning: Meaning = Rc::new(move |values| {
                let (&on, values) = values.split_last()?;
                verdict(on == 1, inner(values).is_some()).then_some(0)
            });
            Case { statements, meaning, claims: Vec::new(), ..self.clone() }.declare("on", is_given, Sort::BOOL, 0..=1)
        };
        let mut contexts = Vec::new();
        if self.sense.is_none() {
            let guarded = |is_given| within(format!("if on {{ {body} }}"), is_given, |on, holds| !on || holds);
            contexts.extend([true, false].map(guarded));
        }
        if self.is_condition() {
            contexts.push(within(format!("on; !({text});"), false, |on, holds| on && !holds));
            contexts.push(within(format!("on == ({text});"), false, |on, holds| on == holds));
        }
        contexts
    }

    fn is_condition(&self) -> bool {
        !self.statements.is_empty() && !self.statements.contains(';')
    }

    pub(crate) fn body(&self) -> String {
        format!("{}{}", self.statements, if self.is_condition() { ";" } else { "" })
    }

    /// The declaration of each variable and given.
    pub fn cells(&self) -> impl Iterator<Item = &Declaration> {
        self.declarations.iter().flat_map(|declaration| std::iter::repeat_n(declaration, declaration.size()))
    }

    /// Each variable and given, as the lengths among these givens leave it.
    pub fn elements(&self, givens: &[i64]) -> Vec<Element> {
        elements(&self.declarations, givens)
    }

    /// Every assignment of the givens, in ascending order.
    pub fn instances(&self) -> Vec<Vec<i64>> {
        let mut all = product(self.cells().filter(|cell| cell.is_given).map(|cell| cell.values.clone()));
        all.retain(|givens| {
            let elements = self.elements(givens).into_iter().filter(|element| element.is_given);
            elements.zip(givens).all(|(element, value)| element.values.contains(value))
        });
        all
    }

    /// Every assignment of the variables, in ascending order.
    pub fn assignments(&self, givens: &[i64]) -> Vec<Vec<i64>> {
        product(self.elements(givens).into_iter().filter(|element| !element.is_given).map(|element| element.values))
    }

    /// Brute force. The solutions come in ascending order.
    pub fn solutions(&self, givens: &[i64]) -> Vec<Solution> {
        let (roles, mut all): (Vec<_>, _) = (self.cells().map(|cell| cell.is_given).collect(), Vec::new());
        let solution = |values: Vec<i64>| {
            let mut sources = [values.iter(), givens.iter()];
            all.clear();
            all.extend(roles.iter().map(|&is_given| i128::from(*sources[usize::from(is_given)].next().unwrap())));
            let objective = (self.meaning)(&all)?.try_into().unwrap();
            let ranks = self.ranks.iter().flat_map(|ranks| ranks(&all)).map(|rank| rank.try_into().unwrap()).collect();
            Some(Solution { values, objective, ranks })
        };
        self.assignments(givens).into_iter().filter_map(solution).collect()
    }
}
