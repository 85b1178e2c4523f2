//! Builds, tunes and starts the Gecode models of `benches/gecode`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::process::Process;
use crate::scratch::{self, ROOT, Result, SCRATCH};
use crate::workload::{Loaded, Workload};

const SOURCES: [&str; 3] = ["main.cpp", "models.cpp", "model.hpp"];
const LIBRARIES: [&str; 5] = ["minimodel", "int", "search", "kernel", "support"];
const SETTINGS_HEADER: &str = "\
# Gecode's fastest setting for each workload, written by `cargo bench --bench compare -- --tune`.
# workload, level of global constraints, level of arithmetic, variable choice, value choice, copy distance
";

pub struct Gecode {
    program: PathBuf,
    settings: BTreeMap<String, String>,
}

fn source(file: &str) -> PathBuf {
    Path::new(ROOT).join("benches/gecode").join(file)
}

impl Gecode {
    /// Whether there is a C++ compiler that finds Gecode's headers.
    pub fn is_installed() -> bool {
        scratch::run(Command::new("g++").args(["-E", "-xc++", "-include", "gecode/support/config.hpp", "-"])).is_ok()
    }

    /// Compiles the models unless the program is newer than they are.
    pub fn build() -> Result<Self> {
        let program = Path::new(SCRATCH).join("gecode");
        let modified = |path: &Path| fs::metadata(path).and_then(|metadata| metadata.modified()).ok();
        if SOURCES.iter().any(|file| modified(&source(file)) > modified(&program)) {
            eprintln!("compiling the Gecode models");
            fs::create_dir_all(SCRATCH)?;
            scratch::run(
                Command::new("g++")
                    .args(["-std=c++17", "-O3", "-DNDEBUG", "-o"])
                    .arg(&program)
                    .args(SOURCES.into_iter().filter(|file| file.ends_with(".cpp")).map(source))
                    .args(LIBRARIES.map(|library| format!("-lgecode{library}"))),
            )?;
        }
        let settings = fs::read_to_string(source("settings.txt"))?
            .lines()
            .filter(|line| !line.starts_with('#'))
            .filter_map(|line| line.split_once(' '))
            .map(|(name, setting)| (name.to_owned(), setting.trim().to_owned()))
            .collect();
        Ok(Self { program, settings })
    }

    pub fn process(&self, workload: &Workload, seconds: &str) -> Result<Process> {
        let name = workload.name;
        let setting = self.settings.get(name).ok_or(format!("no setting is known; run with `--tune {name}`"))?;
        Ok(Process::new(&self.program).with([workload.model, seconds]).with(setting.split(' ')))
    }

    /// Sweeps the settings of each workload and keeps the winners.
    pub fn tune(mut self, workloads: &[Loaded]) -> Result<()> {
        for Loaded { workload, instances } in workloads {
            let sweep = Process::new(&self.program).with([workload.model, "tune"]);
            let winner = sweep.output(instances, Duration::from_secs(600))?.ok_or("the sweep took too long")?;
            println!("{}: {}", workload.name, winner.trim());
            self.settings.insert(workload.name.to_owned(), winner.trim().to_owned());
            let lines: String = self.settings.iter().map(|(name, setting)| format!("{name:<20} {setting}\n")).collect();
            fs::write(source("settings.txt"), format!("{SETTINGS_HEADER}{lines}"))?;
        }
        Ok(())
    }
}
