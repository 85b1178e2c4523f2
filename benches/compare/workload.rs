//! What a row of the comparison is made of.

use std::path::Path;
use std::{fs, io};

use crate::instance::Data;
use crate::protocol::Outcome;
use crate::scratch::Result;

pub type Instances = Vec<Vec<i32>>;

pub struct Workload {
    /// For filters and the table.
    pub name: &'static str,
    /// What is asked.
    pub task: &'static str,
    /// The other solvers' name for the model.
    pub model: &'static str,
    /// The number of solutions or the optimum, summed over the instances. It is published, or else Gecode's.
    pub answer: i64,
    pub input: Input,
    pub ours: Ours,
}

pub enum Input {
    /// One instance.
    Fixed(&'static [i32]),
    /// Instances that are computed, from a fixed seed if at random.
    Made(fn() -> Instances),
    /// A file in the data directory, and its parser.
    File(&'static str, fn(&str) -> Result<Instances>),
}

pub enum Ours {
    /// Solves an instance with a model compiled into the benchmark.
    Compiled(fn(Data) -> Outcome),
    /// Writes an instance as the inside of a `csp!` block with a model `Instance`, to be built as a crate of its own.
    Generated(Goal, fn(Data) -> String),
}

pub enum Goal {
    Count,
    Optimum,
}

/// A workload with its instances.
pub struct Loaded {
    pub workload: &'static Workload,
    pub instances: Instances,
}

impl Workload {
    /// `None`, with a message, where the workload's file is missing.
    pub fn load(&'static self, data: Option<&Path>) -> Result<Option<Loaded>> {
        let instances = match self.input {
            Input::Fixed(instance) => vec![instance.to_vec()],
            Input::Made(make) => make(),
            Input::File(file, parse) => {
                let text = data.map_or(Err(io::ErrorKind::NotFound.into()), |data| fs::read_to_string(data.join(file)));
                if text.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::NotFound) {
                    eprintln!("skipping {}: it needs --data DIR with DIR/{file}", self.name);
                    return Ok(None);
                }
                text.map_err(Into::into).and_then(|text| parse(&text)).map_err(|error| format!("{file}: {error}"))?
            }
        };
        Ok(Some(Loaded { workload: self, instances }))
    }
}

/// Constants of a `csp!` block as part of an instance.
pub fn integers<T: Copy + TryInto<i32>>(values: &[T]) -> Vec<i32> {
    values.iter().map(|&value| value.try_into().ok().expect("instances hold small numbers")).collect()
}
