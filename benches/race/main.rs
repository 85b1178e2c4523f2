//! Our side of `race.py`. `race MODEL.json SECONDS` solves a model with the builder's defaults, and prints each solution as a line of JSON.

use std::time::{Duration, Instant};

use csp_dsl::builder::{Bool, Builder, Int, IntVar};
use csp_dsl::{Limit, Step};
use serde_json::{Value, json};

struct Reader<'b> {
    model: &'b Builder,
    vars: Vec<IntVar<'b>>,
}

fn list(value: &Value) -> &[Value] {
    value.as_array().expect("a list")
}

fn numbers(value: &Value) -> Vec<i64> {
    list(value).iter().map(|number| number.as_i64().expect("a number")).collect()
}

fn call(value: &Value) -> (&str, &[Value]) {
    (value[0].as_str().expect("an operation"), &list(value)[1..])
}

impl<'b> Reader<'b> {
    fn ints(&self, values: &[Value]) -> Vec<Int<'b>> {
        values.iter().map(|value| self.int(value)).collect()
    }

    fn int(&self, value: &Value) -> Int<'b> {
        if let Some(number) = value.as_i64() {
            return number.into();
        }
        let model = self.model;
        match call(value) {
            ("var", [index]) => *self.vars[index.as_u64().expect("an index") as usize],
            ("sum", terms) => model.sum(self.ints(terms)),
            ("wsum", [weights, terms]) => {
                model.sum(self.ints(list(terms)).into_iter().zip(numbers(weights)).map(|(x, w)| x * w))
            }
            ("sub", [a, b]) => self.int(a) - self.int(b),
            ("-", [a]) => -self.int(a),
            ("mul", [a, b]) => self.int(a) * self.int(b),
            ("abs", [a]) => self.int(a).abs(),
            ("min", terms) => model.min(self.ints(terms)),
            ("max", terms) => model.max(self.ints(terms)),
            ("element", [items, index]) => model.element(self.ints(list(items)), self.int(index)),
            ("count", [items, wanted]) => {
                model.count(self.ints(list(items)).into_iter().map(|x| x.eq(self.int(wanted))))
            }
            _ => self.bool(value).to_int(),
        }
    }

    fn bool(&self, value: &Value) -> Bool<'b> {
        let (model, ints) = (self.model, |value| self.ints(list(value)));
        match call(value) {
            ("var", _) => self.int(value).eq(1),
            ("==", [a, b]) => self.int(a).eq(self.int(b)),
            ("!=", [a, b]) => self.int(a).ne(self.int(b)),
            ("<", [a, b]) => self.int(a).lt(self.int(b)),
            ("<=", [a, b]) => self.int(a).le(self.int(b)),
            (">", [a, b]) => self.int(a).gt(self.int(b)),
            (">=", [a, b]) => self.int(a).ge(self.int(b)),
            ("not", [a]) => !self.bool(a),
            ("->", [a, b]) => self.bool(a).implies(self.bool(b)),
            ("and", terms) => model.all(terms.iter().map(|term| self.bool(term))),
            ("or", terms) => model.any(terms.iter().map(|term| self.bool(term))),
            ("indomain", [x, values]) => {
                self.int(x).is_in(numbers(values).into_iter().collect::<csp_dsl::builder::Domain>())
            }
            ("alldifferent", terms) => model.all_different(self.ints(terms)),
            ("circuit", terms) => model.circuit(self.ints(terms)),
            ("inverse", [a, b]) => model.inverse(ints(a), ints(b)),
            ("table", [tuple, rows]) => model.table(ints(tuple), list(rows).iter().map(numbers)),
            ("no_overlap", [starts, durations]) => model.no_overlap(ints(starts), ints(durations)),
            ("cumulative", [starts, durations, demands, capacity]) => {
                model.cumulative(ints(starts), ints(durations), ints(demands), self.int(capacity))
            }
            ("regular", [word, transitions, start, accepting]) => {
                let transitions = list(transitions).iter().map(numbers).map(|t| (t[0], t[1], t[2]));
                model.regular(ints(word), transitions, start.as_i64().expect("a state"), numbers(accepting))
            }
            (name, _) => panic!("unknown operation {name}"),
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, path, seconds] = &arguments[..] else {
        println!("`benches/race/race.py` runs this; see docs/performance.md");
        return Ok(());
    };
    let file: Value = serde_json::from_str(&std::fs::read_to_string(path)?)?;
    let (began, model) = (Instant::now(), Builder::new("Race"));
    let domains = list(&file["vars"]).iter().map(numbers).enumerate();
    let reader =
        Reader { model: &model, vars: domains.map(|(i, d)| model.int(&format!("x{i}"), d[0]..=d[1])).collect() };
    for constraint in list(&file["constraints"]) {
        model.require(reader.bool(constraint));
    }
    let minimizes = !file["minimize"].is_null();
    if minimizes {
        model.minimize(reader.int(&file["minimize"]));
    }
    let compiled = model.build()?;
    let limit = Limit::new().time(Duration::from_secs_f64(seconds.parse()?).saturating_sub(began.elapsed()));
    let (mut solver, mut found) = (compiled.solver()?, false);
    while let Step::Found(solution) = solver.step_until(limit) {
        println!("{}", json!({ "values": solution.as_slice() }));
        found = true;
        if !minimizes {
            break;
        }
    }
    println!(
        "{}",
        json!({ "proved": solver.is_complete() || found && !minimizes, "seconds": began.elapsed().as_secs_f64() })
    );
    Ok(())
}
