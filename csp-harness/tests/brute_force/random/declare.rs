//! Draws the variables and givens of a block, and lists the ways to name them.

use csp_harness::{Declaration, Sort};
use fastrand::Rng;

use super::grammar::INDEXING;
use super::tree::{Form, GEARS, PINS, SETTLED, Scalar, Tree, Type};

/// The constant arrays of every block.
const TABLES: [(&str, &[usize], &[i64]); 2] = [("COST", &[4], &[3, 0, -2, 1]), ("GRID", &[2, 2], &[1, 0, 2, 70])];
pub const ITEMS: &str = "enum Gear { Reverse = -1, Neutral, Low = 5, High } const TWO: usize = 2;\n\
    const COST: [i8; TWO * TWO] = [3, 0, -2, 1]; const GRID: [[u8; TWO]; TWO] = [[1, 0], [2, 70]];\n\
    struct Mode { hz: i8, on: bool, taps: [u8; TWO] }\n\
    const MODES: [Mode; 2] = [Mode { hz: 3, on: false, taps: [0, 2] }, Mode { hz: -1, on: true, taps: [4, 1] }];\n\
    fn ratio(gear: Gear) -> i8 { match gear { Gear::Reverse => -2, Gear::Neutral => 0, Gear::Low | Gear::High => 3 } }\n\
    impl Gear { fn scaled(self, x: i64) -> i64 { if self == Self::Reverse { -x } else { x } } }\n\
    fn slope(row: &[i64]) -> i64 { let rise = row.iter().enumerate().map(|(i, &u)| i * u); rise.sum::<i64>() }\n\
    fn apart<const N: usize>(row: [i64; N], gap: u8) { for i in 1..N { row[i].abs_diff(row[i - 1]) >= gap; } }\n\
    fn rising(row: &[i64], end: i64) { for w in row.windows(2) { if w[0] == end { return; } w[0] <= w[1]; } }\n";

/// Where a domain may lie, apart from near zero: around the limits of each width, and of a quarter of it.
pub const FAR: [i64; 10] =
    [60, -70, 254, 32_766, 46_339, (1 << 29) - 200, (1 << 31) - 2, -(1 << 31), 3_037_000_497, 1 << 61];

pub fn pick<T: Clone>(random: &mut Rng, options: &[T]) -> T {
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

/// The names of the givens that may be lengths.
pub const LENGTHS: [&str; 2] = ["m", "n"];

/// Half of the blocks have none, and so are of fixed size.
fn lengths(random: &mut Rng) -> Vec<Declaration> {
    let names = &LENGTHS[..pick(random, &[0, 0, 0, 1, 1, 2])];
    // Their ranges are capacities, so no layout may widen them.
    let ranges =
        [(" in 0..=2", 0..=2), (" in 0..=3", 0..=3), (" in 0..=4", 0..=4), (" in 1..=3", 1..=3), (" in 2..=4", 2..=4)];
    let declare = |name: &&str| {
        let (text, values) = pick(random, &ranges);
        Declaration::new(name, true, Sort::Whole("usize", text), values.collect())
    };
    names.iter().map(declare).collect()
}

/// A list or a grid of varying length, after the length that a given list brings along.
fn varying(mut own: Declaration, lengths: &[Declaration], random: &mut Rng) -> Vec<Declaration> {
    if own.is_given {
        let length = Declaration::new(&format!("{}.len()", own.name), true, Sort::Integer, (0..=3).collect());
        return vec![length.clone(), own.times_given(&length)];
    }
    let (outer, inner) = (pick(random, lengths), pick(random, lengths));
    if own.sort == Sort::Integer && random.bool() {
        own.values = (random.i64(0..4) / 3..inner.values[inner.values.len() - 1]).collect();
        own.end = random.bool().then(|| inner.name.clone());
    }
    vec![match random.u8(..10) {
        0 => own.times_given(&outer).times_given(&inner),
        1 => own.times(2).times_given(&inner),
        2 => own.times_given(&outer).times(2),
        3 if own.end.is_some() => own,
        _ => own.times_given(&outer),
    }]
}

/// As many as brute force can take.
pub fn declarations(random: &mut Rng) -> Vec<Declaration> {
    let lengths = lengths(random);
    let (mut declarations, mut room) = (lengths.clone(), pick(random, &[30, 100, 100, 300, 800]) << lengths.len());
    for name in ["a", "b", "c", "d", "e", "f", "g"] {
        let is_given = random.u8(..6) == 0;
        let (sort, values) = match if declarations.len() == lengths.len() { 9 } else { random.u8(..12) } {
            0 | 1 => (Sort::BOOL, vec![0, 1]),
            2 => (Sort::Whole("Gear", ""), GEARS.map(|gear| gear.1).into()),
            3 => (Sort::Whole("Pin", " in [Pin::A0, Pin::A1, Pin::B3]"), PINS.map(|pin| pin.1).into()),
            _ => (Sort::Integer, integers(random)),
        };
        let dimensions =
            pick::<&[usize]>(random, &[&[], &[], &[], &[], &[], &[], &[2], &[3], &[3], &[4], &[2, 2], &[0]]);
        let own = Declaration::new(name, is_given, sort, values);
        let drawn = if lengths.is_empty() || random.u8(..3) == 0 {
            vec![dimensions.iter().fold(own, |own, &length| own.times(length))]
        } else {
            varying(own, &lengths, random)
        };
        let combinations = if is_given { 1 } else { drawn[0].values.len().saturating_pow(drawn[0].size() as u32) };
        if combinations <= room {
            room /= combinations;
            declarations.extend(drawn);
        }
    }
    declarations
}

pub fn places(declarations: &[Declaration]) -> Vec<Tree> {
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
    let position = |name: &String| declarations.iter().take_while(|own| own.name != *name).map(Declaration::size).sum();
    for own @ Declaration { name, sort, dimensions, lengths, .. } in declarations {
        let (cells, scalar) = (Vec::from_iter(cells.by_ref().take(own.size())), scalar_of(*sort));
        if own.has_varying_length() {
            let levels = dimensions.iter().zip(lengths).map(|(&most, length)| (most, length.as_ref().map(position)));
            let form = Form::Varying(name.clone(), cells[0], levels.collect());
            let whole = Tree { ty: Type { scalar, lengths: vec![SETTLED; lengths.len()] }, form, parts: Vec::new() };
            add_varying(&mut places, whole, lengths, dimensions);
        } else {
            add(&mut places, name.clone(), Type { scalar, lengths: dimensions.clone() }, &cells);
        }
    }
    places
}

/// An array of varying length, and its rows and elements, which are undefined where they do not exist.
fn add_varying(places: &mut Vec<Tree>, array: Tree, lengths: &[Option<String>], capacities: &[usize]) {
    for index in 0..capacities.first().map_or(0, |&capacity| capacity.min(3)) {
        let parts = vec![array.clone(), Tree::constant(Scalar::Int, index as i64)];
        let item = Tree { ty: array.ty.item(), form: Form::Rule(&INDEXING), parts };
        add_varying(places, item, &lengths[1..], &capacities[1..]);
    }
    if lengths.is_empty() || lengths.iter().any(Option::is_some) {
        places.push(array);
    }
}

pub fn scalar_of(sort: Sort) -> Scalar {
    match sort {
        Sort::Integer | Sort::Whole("usize", _) => Scalar::Int,
        Sort::Whole(name, _) => scalar_named(&name.to_lowercase()).unwrap(),
    }
}

pub fn scalar_named(name: &str) -> Option<Scalar> {
    use Scalar::{Bool, Gear, Int, Pin, Statement};
    let scalars = [("int", Int), ("bool", Bool), ("gear", Gear), ("pin", Pin), ("statement", Statement)];
    scalars.into_iter().find(|scalar| scalar.0 == name).map(|scalar| scalar.1)
}
