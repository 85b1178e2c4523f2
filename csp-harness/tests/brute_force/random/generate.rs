//! Draws a block from the grammar.

use std::collections::BTreeMap;

use csp_compiler::internal::Sense;
use fastrand::Rng;

use super::Block;
use super::grammar::{RULES, Rule};
use super::tree::{Form, GEARS, PINS, Scalar, Tree, Type};
use csp_harness::{Declaration, Layout, Sort};

/// The constant arrays of every block.
const TABLES: [(&str, &[usize], &[i64]); 2] = [("COST", &[4], &[3, 0, -2, 1]), ("GRID", &[2, 2], &[1, 0, 2, 70])];
pub const ITEMS: &str = "enum Gear { Reverse = -1, Neutral, Low = 5, High } const TWO: usize = 2;\n\
    const COST: [i8; TWO * TWO] = [3, 0, -2, 1]; const GRID: [[u8; TWO]; TWO] = [[1, 0], [2, 70]];\n";

/// Where a domain may lie, apart from near zero: around the limits of each width, and of a quarter of it.
const FAR: [i64; 10] =
    [60, -70, 254, 32_766, 46_339, (1 << 29) - 200, (1 << 31) - 2, -(1 << 31), 3_037_000_497, 1 << 61];

/// What the prefix of a parameter allows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Limit {
    None,
    Const,
    Small,
    Plain,
    Open,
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
}

pub fn block(seed: u64) -> Block {
    let mut random = Rng::with_seed(seed);
    let (declarations, leafiness) = (declarations(&mut random), random.u8(2..7));
    let mut generator =
        Generator { random, places: places(&declarations), declarations, locals: Vec::new(), leafiness };
    generator.block()
}

fn pick<T: Clone>(random: &mut Rng, options: &[T]) -> T {
    options[random.usize(..options.len())].clone()
}

fn integers(random: &mut Rng) -> Vec<i64> {
    let count = pick(random, &[1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 5, 7, 9, 17]);
    let start = match random.u8(..40) {
        0 => pick(random, &FAR),
        1 => pick(random, &[i64::MIN, i64::MIN + 1, i64::MAX - (count - 1)]),
        2..20 => 0,
        _ => random.i64(-3..=2),
    };
    let mut values: Vec<_> = (0..count).map(|step| start + step).collect();
    if random.u8(..6) == 0 {
        for value in &mut values[1..] {
            *value = value.saturating_add(pick(random, &[0, 0, 1, 2, 2, 30, 60, 1000, -1000, 1 << 40]));
        }
        values.sort_unstable();
        values.dedup();
    }
    values
}

/// As many as brute force can take.
fn declarations(random: &mut Rng) -> Vec<Declaration> {
    let (mut declarations, mut room) = (Vec::new(), pick(random, &[30, 100, 100, 300, 800]));
    for name in ["a", "b", "c", "d", "e", "f", "g"] {
        let is_given = random.u8(..6) == 0;
        let (sort, values) = match if declarations.is_empty() { 9 } else { random.u8(..12) } {
            0 | 1 => (Sort::BOOL, vec![0, 1]),
            2 => (Sort::Whole("Gear", ""), GEARS.map(|gear| gear.1).into()),
            3 if !is_given => (Sort::Whole("Pin", " in [Pin::A0, Pin::A1, Pin::B3]"), PINS.map(|pin| pin.1).into()),
            _ => (Sort::Integer, integers(random)),
        };
        let dimensions =
            pick::<&[usize]>(random, &[&[], &[], &[], &[], &[], &[], &[2], &[3], &[3], &[4], &[2, 2], &[0]]);
        let combinations = if is_given { 1 } else { values.len().pow(dimensions.iter().product::<usize>() as u32) };
        if combinations <= room {
            room /= combinations;
            declarations.push(Declaration { name: name.into(), is_given, sort, dimensions: dimensions.into(), values });
        }
    }
    declarations
}

fn places(declarations: &[Declaration]) -> Vec<Tree> {
    fn add(places: &mut Vec<Tree>, text: String, ty: Type, cells: &[usize]) {
        if let Some(&length @ 1..) = ty.lengths.first() {
            let stride = cells.len() / length;
            for (index, row) in cells.chunks(stride).enumerate() {
                add(places, format!("{text}[{index}]"), ty.item(), row);
            }
            let ty = Type { lengths: [&[length - 1], &ty.lengths[1..]].concat(), ..ty };
            let form = Form::Place(format!("{text}[1..]"), cells[stride..].into());
            places.push(Tree { ty, form, parts: Vec::new() });
        }
        places.push(Tree { ty, form: Form::Place(text, cells.into()), parts: Vec::new() });
    }
    let table = |(name, lengths, numbers): (&str, &[usize], &[i64])| Tree {
        ty: Type { scalar: Scalar::Int, lengths: lengths.into() },
        form: Form::Constant(name.into(), numbers.into()),
        parts: Vec::new(),
    };
    let (mut places, mut cells) = (TABLES.map(table).to_vec(), 0..);
    for Declaration { name, sort, dimensions, .. } in declarations {
        let cells: Vec<_> = cells.by_ref().take(dimensions.iter().product()).collect();
        add(&mut places, name.clone(), Type { scalar: scalar_of(*sort), lengths: dimensions.clone() }, &cells);
    }
    places
}

pub fn scalar_of(sort: Sort) -> Scalar {
    match sort {
        Sort::Integer => Scalar::Int,
        Sort::Whole(name, _) => scalar_named(&name.to_lowercase()).unwrap(),
    }
}

fn scalar_named(name: &str) -> Option<Scalar> {
    use Scalar::{Bool, Gear, Int, Pin, Statement};
    let scalars = [("int", Int), ("bool", Bool), ("gear", Gear), ("pin", Pin), ("statement", Statement)];
    scalars.into_iter().find(|scalar| scalar.0 == name).map(|scalar| scalar.1)
}

/// The name of a type in a signature, and its lengths.
fn words(ty: &'static str) -> (&'static str, impl Iterator<Item = &'static str> + Clone) {
    let mut words = ty.split(['[', ']']).filter(|word| !word.is_empty());
    (words.next().unwrap(), words)
}

/// The letters under which the result of a rule has this type, if there are any.
fn unify(rule: &Rule, ty: &Type) -> Option<Letters> {
    let ((name, lengths), mut letters) = (words(rule.signature.rsplit(' ').next()?), Letters::default());
    match (name, ty.scalar) {
        ("T" | "O", Scalar::Statement) | ("O", Scalar::Pin) => return None,
        ("T" | "O", scalar) => letters.scalar = Some(scalar),
        _ => _ = scalar_named(name).filter(|&scalar| scalar == ty.scalar)?,
    }
    let fits = |(word, &length): (&str, &usize)| word.parse().map_or(length > 0 || word == "n", |n: usize| n == length);
    (lengths.clone().count() == ty.lengths.len() && lengths.clone().zip(&ty.lengths).all(fits)).then_some(())?;
    letters.lengths.extend(lengths.zip(ty.lengths.iter().copied()));
    Some(letters)
}

impl Generator {
    fn block(&mut self) -> Block {
        let mut block = Block::new(self.declarations.clone());
        let case = block.case();
        let witness: Vec<_> = case.cells().map(|cell| pick(&mut self.random, &cell.values)).collect();
        block.givens = case.cells().zip(&witness).filter(|(cell, _)| cell.is_given).map(|(_, &value)| value).collect();
        block.layout = Layout::random(&case, &mut self.random);
        let mut vary = |_| {
            let cells = case.cells().zip(&witness);
            cells
                .map(|(cell, &value)| if cell.is_given { value } else { pick(&mut self.random, &cell.values) }.into())
                .collect()
        };
        let others: Vec<Vec<i128>> = (0..5).map(&mut vary).collect();
        let witness: Vec<_> = witness.iter().map(|&value| value.into()).collect();
        for _ in 0..pick(&mut self.random, &[1, 1, 1, 2, 2, 3, 5]) {
            // Many random statements hold always or never, so most are drawn until one assignment passes and one fails.
            let (depth, mut tries) = (self.random.u8(2..6), pick(&mut self.random, &[0, 12, 12, 12, 12, 12]));
            block.statements.push(loop {
                let statement = self.compound(&Scalar::Statement.into(), depth);
                if tries == 0 || statement.holds(&witness) && others.iter().any(|other| !statement.holds(other)) {
                    break statement;
                }
                tries -= 1;
            });
        }
        if self.random.u8(..4) == 0 {
            let sense = pick(&mut self.random, &[Sense::Minimize, Sense::Maximize]);
            block.objective = Some((sense, self.tree(&Scalar::Int.into(), Limit::None, 3)));
        }
        block
    }

    fn tree(&mut self, ty: &Type, limit: Limit, depth: u8) -> Tree {
        let is_leaf = depth == 0 || self.random.u8(..8) < self.leafiness;
        match limit {
            Limit::Open => self.open(if is_leaf { 0 } else { depth }),
            _ if ty.scalar == Scalar::Statement => self.compound(ty, depth.max(2)),
            Limit::None if !is_leaf => self.compound(ty, depth),
            _ => self.leaf(ty, limit, depth),
        }
    }

    fn leaf(&mut self, ty: &Type, limit: Limit, depth: u8) -> Tree {
        let is_constant = matches!(limit, Limit::Const | Limit::Small);
        let mut names: Vec<_> = self.places.iter().filter(|place| !is_constant && place.ty == *ty).cloned().collect();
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
        let list = if self.random.bool() {
            let form = Form::Constant(format!("(0..{length})"), (0..length as i64).collect());
            Tree { ty, form, parts: Vec::new() }
        } else {
            self.leaf(&ty, Limit::Plain, 0)
        };
        vec![list, self.body(Scalar::Int.into(), body, depth)]
    }

    fn application(&mut self, ty: &Type, depth: u8) -> Tree {
        let has_integers = self.places.iter().any(|place| place.ty == Scalar::Int.into());
        let total: u32 = RULES.iter().map(|rule| rule.weight).sum();
        for _ in 0..200 {
            let mut ticket = self.random.u32(..total);
            let rule = RULES.iter().find(|rule| ticket.checked_sub(rule.weight).map(|rest| ticket = rest).is_none());
            let rule = rule.unwrap();
            let Some(mut letters) = unify(rule, ty) else { continue };
            if has_integers || !rule.signature.contains("open") {
                let parameters = rule.signature.split(' ').take_while(|&word| word != "->");
                let parts = parameters.map(|parameter| self.argument(parameter, &mut letters, depth)).collect();
                return Tree { ty: ty.clone(), form: Form::Rule(rule), parts };
            }
        }
        self.leaf(ty, Limit::None, depth)
    }

    fn argument(&mut self, parameter: &'static str, letters: &mut Letters, depth: u8) -> Tree {
        let (limit, ty) = match parameter.split_once(':') {
            Some(("const", ty)) => (Limit::Const, ty),
            Some(("small", ty)) => (Limit::Small, ty),
            Some(("plain", ty)) => (Limit::Plain, ty),
            Some((_, ty)) => (Limit::Open, ty),
            None => (Limit::None, parameter),
        };
        let (name, lengths) = words(ty);
        let scalar = scalar_named(name).unwrap_or_else(|| *letters.scalar.get_or_insert_with(|| self.scalar(name)));
        let lengths = lengths.map(|word| {
            let least = usize::from(matches!(word, "k" | "l"));
            let length = || pick(&mut self.random, &[0, 1, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 5]).max(least);
            word.parse().unwrap_or_else(|_| *letters.lengths.entry(word).or_insert_with(length))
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
