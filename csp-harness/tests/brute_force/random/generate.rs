//! Draws a block from the grammar.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use csp_compiler::internal::Sense;
use fastrand::Rng;

use super::Block;
use super::declare::{FAR, LENGTHS, declarations, pick, places, scalar_named};
use super::grammar::{PREFIX, RULES, Rule};
use super::tree::{FILTERED, Form, GEARS, PINS, SETTLED, Scalar, Tree, Type};
use csp_harness::{Declaration, Layout};

/// What the prefix of a parameter allows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Limit {
    None,
    Const,
    Small,
    Plain,
    Open,
    Given,
}

/// What the letters of a signature stand for.
#[derive(Default)]
struct Letters {
    scalar: Option<Scalar>,
    lengths: BTreeMap<&'static str, usize>,
}

struct Generator {
    random: Rng,
    declarations: Vec<Declaration>,
    /// Each variable and given, each row and slice of them, and the constant arrays.
    places: Vec<Tree>,
    locals: Vec<Type>,
    /// The chance in eight that an argument is a leaf although it may go deeper.
    leafiness: u8,
    tickets: &'static [&'static Rule],
}

/// Each rule as often as its weight says: for a block without lengths, and for one with, where their rules get a greater share.
static TICKETS: LazyLock<[Vec<&Rule>; 2]> = LazyLock::new(|| {
    [0, 3].map(|share: usize| {
        let factor = |signature: &str| match signature {
            _ if signature.contains('~') || signature.contains("given") => share,
            _ if signature.contains('?') => share.max(1),
            _ => 1,
        };
        RULES.iter().flat_map(|rule| vec![rule; rule.weight as usize * factor(rule.signature)]).collect()
    })
});

pub fn block(seed: u64) -> Block {
    let mut random = Rng::with_seed(seed);
    let (declarations, leafiness) = (declarations(&mut random), random.u8(2..7));
    let tickets = &TICKETS[usize::from(declarations.iter().any(|own| LENGTHS.contains(&&*own.name)))];
    let mut generator =
        Generator { random, places: places(&declarations), declarations, locals: Vec::new(), leafiness, tickets };
    generator.block()
}

/// The name of a type in a signature, and its lengths.
fn words(ty: &'static str) -> (&'static str, impl Iterator<Item = &'static str> + Clone) {
    let mut words = ty.split(['[', ']']).filter(|word| !word.is_empty());
    (words.next().unwrap(), words)
}

/// The length that a word in a signature stands for, unless it is a letter.
fn length_named(word: &str) -> Option<usize> {
    match word {
        "~" => Some(SETTLED),
        "?" => Some(FILTERED),
        _ => word.parse().ok(),
    }
}

/// The letters under which the result of a rule has this type, if there are any.
fn unify(rule: &Rule, ty: &Type) -> Option<Letters> {
    let ((name, lengths), mut letters) = (words(rule.signature.rsplit(' ').next()?), Letters::default());
    match (name, ty.scalar) {
        ("T" | "O", Scalar::Statement) | ("O", Scalar::Pin) => return None,
        ("T" | "O", scalar) => letters.scalar = Some(scalar),
        _ => _ = scalar_named(name).filter(|&scalar| scalar == ty.scalar)?,
    }
    let fits = |(word, &length): (&str, &usize)| {
        length_named(word).map_or(length < SETTLED && (length > 0 || word == "n"), |named| named == length)
    };
    (lengths.clone().count() == ty.lengths.len() && lengths.clone().zip(&ty.lengths).all(fits)).then_some(())?;
    letters.lengths.extend(lengths.zip(ty.lengths.iter().copied()));
    Some(letters)
}

impl Generator {
    fn block(&mut self) -> Block {
        let mut block = Block::new(self.declarations.clone());
        let case = block.case();
        // Short lists make dull models, so a length is the greatest of a few draws.
        let givens = case.cells().filter(|cell| cell.is_given).map(|cell| {
            let draws = if cell.is_implicit() || LENGTHS.contains(&&*cell.name) { 3 } else { 1 };
            (0..draws).map(|_| pick(&mut self.random, &cell.values)).max().unwrap()
        });
        block.givens = givens.collect();
        let elements = case.elements(&block.givens);
        for (given, element) in block.givens.iter_mut().zip(elements.iter().filter(|element| element.is_given)) {
            *given = if element.exists { *given } else { element.values[0] };
        }
        block.layout = Layout::random(&case, &mut self.random);
        let mut assignment = |_| {
            let mut givens = block.givens.iter();
            let values =
                elements.iter().map(|own| if own.is_given { givens.next() } else { self.random.choice(&own.values) });
            values.map(|value| value.map_or(0, |&value| value.into())).collect()
        };
        let (witness, others): (Vec<i128>, Vec<Vec<i128>>) = (assignment(0), (0..5).map(&mut assignment).collect());
        for _ in 0..pick(&mut self.random, &[1, 1, 1, 2, 2, 3, 5]) {
            // Many random statements hold always or never, so most are drawn until one assignment passes and one fails.
            let (depth, mut tries) = (self.random.u8(2..6), pick(&mut self.random, &[0, 16, 16, 16, 16, 16, 16, 16]));
            block.statements.push(loop {
                let statement = self.compound(&Scalar::Statement.into(), depth);
                if tries == 0 || statement.holds(&witness) && others.iter().any(|other| !statement.holds(other)) {
                    break statement;
                }
                tries -= 1;
            });
        }
        self.add_wishes(&mut block);
        block
    }

    fn add_wishes(&mut self, block: &mut Block) {
        let integer = |this: &mut Self, depth| this.tree(&Scalar::Int.into(), Limit::None, depth);
        let (sense, kind) = (pick(&mut self.random, &[Sense::Minimize, Sense::Maximize]), self.random.u8(..32));
        if kind < 7 {
            block.objective = Some((sense, vec![integer(self, 3)]));
        } else if kind < 10 {
            // Wide ranks do not fit one number together.
            let factor = Tree::constant(Scalar::Int, if self.random.bool() { 1 } else { 1 << 23 });
            let ranks = (0..self.random.u8(2..5)).map(|_| {
                let parts = vec![integer(self, 1), factor.clone()];
                Tree { ty: Scalar::Int.into(), form: Form::Rule(&RULES[2]), parts }
            });
            block.objective = Some((sense, ranks.collect()));
        }
        for _ in 0..if matches!(kind, 0 | 10) { self.random.u8(1..4) } else { 0 } {
            block.penalties.push([self.compound(&Scalar::Bool.into(), 1), integer(self, 1)]);
        }
        if self.random.u8(..6) == 0 {
            block.declarations.iter_mut().for_each(|own| own.is_hidden = !own.is_given && self.random.bool());
        }
    }

    fn tree(&mut self, ty: &Type, limit: Limit, depth: u8) -> Tree {
        let is_leaf = depth == 0 || limit == Limit::Plain || self.random.u8(..8) < self.leafiness;
        match limit {
            Limit::Open => self.open(if is_leaf { 0 } else { depth }),
            Limit::Given => self.length(),
            _ if ty.lengths == [FILTERED] => self.filtered(ty, depth),
            _ if ty.lengths.first() == Some(&SETTLED) => self.settled(ty, if is_leaf { 0 } else { depth }),
            _ if ty.scalar == Scalar::Statement => self.compound(ty, depth.max(2)),
            Limit::None if !is_leaf => self.compound(ty, depth),
            _ => self.leaf(ty, limit, depth),
        }
    }

    fn leaf(&mut self, ty: &Type, limit: Limit, depth: u8) -> Tree {
        let is_constant = matches!(limit, Limit::Const | Limit::Small);
        let suits = |place: &&Tree| !is_constant && place.ty == *ty && (limit == Limit::None || place.parts.is_empty());
        let mut names: Vec<_> = self.places.iter().filter(suits).cloned().collect();
        for (depth, _) in self.locals.iter().enumerate().filter(|(_, local)| limit == Limit::None && *local == ty) {
            names.extend(vec![Tree { ty: ty.clone(), form: Form::Local(depth), parts: Vec::new() }; 3]);
        }
        match ty.lengths.first() {
            None if !names.is_empty() && self.random.u8(..5) > 0 => pick(&mut self.random, &names),
            None => self.literal(ty.scalar, limit),
            Some(_) if !names.is_empty() && self.random.bool() => pick(&mut self.random, &names),
            Some(&length) => {
                let parts = (0..length).map(|_| self.tree(&ty.item(), limit, depth)).collect();
                Tree { ty: ty.clone(), form: Form::List, parts }
            }
        }
    }

    fn literal(&mut self, scalar: Scalar, limit: Limit) -> Tree {
        let random = &mut self.random;
        let number = match scalar {
            Scalar::Int if limit == Limit::Small => random.i64(0..=2),
            Scalar::Int if random.u8(..60) == 0 => pick(random, &FAR),
            Scalar::Int if random.bool() || self.declarations.is_empty() => random.i64(-2..=4),
            Scalar::Int => {
                let values = &self.declarations[random.usize(..self.declarations.len())].values;
                pick(random, values)
            }
            Scalar::Gear => pick(random, &GEARS).1,
            Scalar::Pin => pick(random, &PINS).1,
            Scalar::Bool | Scalar::Statement => random.i64(0..=1),
        };
        Tree::constant(scalar, number)
    }

    /// A variable or given, with something added at a depth above zero.
    fn open(&mut self, depth: u8) -> Tree {
        let ty = Type::from(Scalar::Int);
        let places: Vec<_> = self.places.iter().filter(|place| place.ty == ty).collect();
        let place = pick(&mut self.random, &places).clone();
        if depth == 0 {
            return place;
        }
        let parts = vec![place, self.tree(&ty, Limit::None, depth - 1)];
        Tree { ty, form: Form::Rule(&RULES[self.random.usize(..3)]), parts }
    }

    fn lengths(&self) -> Vec<Tree> {
        let is_length = |place: &&Tree| matches!(&place.form, Form::Place(text, _) if LENGTHS.contains(&&**text));
        self.places.iter().filter(is_length).cloned().collect()
    }

    fn length(&mut self) -> Tree {
        let lengths = self.lengths();
        pick(&mut self.random, &lengths)
    }

    /// A list whose length givens decide. It may be undefined, but none of its elements is by itself.
    fn settled(&mut self, ty: &Type, depth: u8) -> Tree {
        let names = Vec::from_iter(self.places.iter().filter(|place| place.ty == *ty).cloned());
        let (form, parts) = match ty.lengths.len() {
            1 if depth > 0 => return self.application(ty, depth - 1),
            _ if !names.is_empty() && self.random.u8(..8) > 0 => return pick(&mut self.random, &names),
            1 => (
                Form::Rule(&PREFIX),
                vec![self.leaf(&Type { lengths: vec![4], ..*ty }, Limit::Plain, 0), self.length()],
            ),
            _ => (Form::List, vec![self.settled(&ty.item(), 0), self.settled(&ty.item(), 0)]),
        };
        Tree { ty: ty.clone(), form, parts }
    }

    /// A list whose elements are there under any conditions.
    fn filtered(&mut self, ty: &Type, depth: u8) -> Tree {
        let (level, inner) = (self.locals.len(), depth.saturating_sub(1));
        let (form, parts) = match self.random.u8(..8) {
            0..4 if !self.lengths().is_empty() => {
                return self.tree(&Type { lengths: vec![SETTLED], ..*ty }, Limit::None, depth);
            }
            4 if depth > 0 => return self.application(ty, inner),
            5 if !self.lengths().is_empty() => (Form::For(level), self.repetition(SETTLED, &ty.item(), inner)),
            _ => {
                let length = if self.lengths().is_empty() || self.random.bool() { 3 } else { SETTLED };
                let mut parts = self.repetition(length, &Scalar::Bool.into(), inner.max(1));
                parts.push(self.body(Scalar::Int.into(), &ty.item(), inner));
                (Form::Filter(level), parts)
            }
        };
        Tree { ty: ty.clone(), form, parts }
    }

    fn compound(&mut self, ty: &Type, depth: u8) -> Tree {
        let (level, inner) = (self.locals.len(), depth - 1);
        let (form, parts) = match (self.random.u8(..24), &ty.lengths[..]) {
            (0 | 1, _) => {
                let types = [&Scalar::Bool.into(), ty, ty];
                (Form::If, types.map(|ty| self.tree(ty, Limit::None, inner)).into())
            }
            (2, _) => {
                let local = Type { scalar: self.scalar("T"), lengths: vec![3; self.random.usize(..4) / 3] };
                let value = self.tree(&local, Limit::None, inner);
                (Form::Let(level), vec![value, self.body(local, ty, inner)])
            }
            (3..8, &[length]) => (Form::For(level), self.repetition(length, &ty.item(), inner)),
            (3..5, []) if ty.scalar == Scalar::Statement => (Form::For(level), self.repetition(3, ty, inner)),
            (5..10, []) if ty.scalar == Scalar::Statement && level < 2 && !self.lengths().is_empty() => {
                (Form::For(level), self.repetition(SETTLED, ty, inner))
            }
            (8..18, [_, ..]) => return self.leaf(ty, Limit::None, inner),
            _ => return self.application(ty, inner),
        };
        Tree { ty: ty.clone(), form, parts }
    }

    fn body(&mut self, local: Type, ty: &Type, depth: u8) -> Tree {
        self.locals.push(local);
        let body = self.tree(ty, Limit::None, depth);
        self.locals.pop();
        body
    }

    fn repetition(&mut self, length: usize, body: &Type, depth: u8) -> Vec<Tree> {
        let ty = Type { scalar: Scalar::Int, lengths: vec![length] };
        let list = if length == SETTLED {
            self.tree(&ty, Limit::None, 1)
        } else if self.random.bool() {
            let form = Form::Constant(format!("(0..{length})"), (0..length as i64).collect());
            Tree { ty, form, parts: Vec::new() }
        } else {
            self.leaf(&ty, Limit::Plain, 0)
        };
        vec![list, self.body(Scalar::Int.into(), body, depth)]
    }

    fn application(&mut self, ty: &Type, depth: u8) -> Tree {
        let has_integers = self.places.iter().any(|place| place.ty == Scalar::Int.into());
        for _ in 0..200 {
            let rule = self.tickets[self.random.u32(..self.tickets.len() as u32) as usize];
            let Some(mut letters) = unify(rule, ty) else { continue };
            if has_integers || !rule.signature.contains("open") {
                let parameters = rule.signature.split(' ').take_while(|&word| word != "->");
                let parts = parameters.map(|parameter| self.argument(parameter, &mut letters, depth)).collect();
                return Tree { ty: ty.clone(), form: Form::Rule(rule), parts };
            }
        }
        if ty.lengths.iter().any(|&length| length >= SETTLED) {
            self.tree(ty, Limit::None, 0)
        } else {
            self.leaf(ty, Limit::None, depth)
        }
    }

    fn argument(&mut self, parameter: &'static str, letters: &mut Letters, depth: u8) -> Tree {
        let (limit, ty) = match parameter.split_once(':') {
            Some(("const", ty)) => (Limit::Const, ty),
            Some(("small", ty)) => (Limit::Small, ty),
            Some(("plain", ty)) => (Limit::Plain, ty),
            Some(("given", ty)) => (Limit::Given, ty),
            Some((_, ty)) => (Limit::Open, ty),
            None => (Limit::None, parameter),
        };
        let (name, lengths) = words(ty);
        let scalar = scalar_named(name).unwrap_or_else(|| *letters.scalar.get_or_insert_with(|| self.scalar(name)));
        let lengths = lengths.map(|word| {
            let least = usize::from(matches!(word, "k" | "l"));
            let length = || pick(&mut self.random, &[0, 1, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 5]).max(least);
            length_named(word).unwrap_or_else(|| *letters.lengths.entry(word).or_insert_with(length))
        });
        let ty = Type { scalar, lengths: lengths.collect() };
        // A bare leaf is a dull constraint.
        if ty == Scalar::Bool.into() && limit == Limit::None && depth > 0 && self.random.u8(..4) > 0 {
            return self.compound(&ty, depth);
        }
        self.tree(&ty, limit, depth)
    }

    /// A type for the letter `T` or `O`: mostly integers, or else one that a variable has.
    fn scalar(&mut self, letter: &str) -> Scalar {
        let scalar = self.places[self.random.usize(..self.places.len())].ty.scalar;
        match self.random.u8(..12) {
            0 => Scalar::Bool,
            1..6 if letter == "T" || scalar != Scalar::Pin => scalar,
            _ => Scalar::Int,
        }
    }
}
