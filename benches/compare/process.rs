//! Runs a solver's process on one core and under a time limit.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::{LazyLock, mpsc};
use std::time::Duration;
use std::{fs, thread};

use crate::scratch::{self, Result};
use crate::workload::Instances;

/// The last core that this process may use, where `taskset` can hold a program to it.
static CORE: LazyLock<Option<String>> = LazyLock::new(|| {
    let core = fs::read_to_string("/proc/self/status").ok().and_then(|status| {
        let allowed = status.lines().find_map(|line| line.strip_prefix("Cpus_allowed_list:"))?;
        let core = allowed.trim().rsplit([',', '-']).next()?;
        scratch::run(Command::new("taskset").args(["-c", core, "true"])).ok()?;
        Some(core.to_owned())
    });
    if core.is_none() {
        eprintln!("no taskset: each solver runs on one thread, but may move between cores");
    }
    core
});

pub struct Process {
    program: PathBuf,
    arguments: Vec<OsString>,
}

impl Process {
    pub fn new(program: impl Into<PathBuf>) -> Self {
        Self { program: program.into(), arguments: Vec::new() }
    }

    pub fn with(mut self, arguments: impl IntoIterator<Item: Into<OsString>>) -> Self {
        self.arguments.extend(arguments.into_iter().map(Into::into));
        self
    }

    /// What the program prints for these instances, or `None` if it had to be stopped.
    pub fn output(&self, instances: &Instances, limit: Duration) -> Result<Option<String>> {
        let mut command = Command::new(if CORE.is_some() { "taskset".as_ref() } else { self.program.as_path() });
        if let Some(core) = &*CORE {
            command.args(["-c", core]).arg(&self.program);
        }
        let mut child = command.args(&self.arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (mut stdin, stdout) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let line = |instance: &Vec<i32>| instance.iter().map(|n| format!("{n} ")).collect::<String>() + "\n";
        let input: String = instances.iter().map(line).collect();
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            // A program with its instances built in never reads them, and one that crashed shows in its status.
            let _ = stdin.write_all(input.as_bytes());
            drop(stdin);
            let _ = sender.send(io::read_to_string(stdout));
        });
        let Ok(output) = receiver.recv_timeout(limit) else {
            child.kill()?;
            child.wait()?;
            return Ok(None);
        };
        let status = child.wait()?;
        if !status.success() {
            return Err(format!("{} ended with {status}", self.program.display()).into());
        }
        Ok(Some(output?))
    }
}
