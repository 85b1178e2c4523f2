//! Job shops, and the JSPLIB format.

/// One step of a job.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Task {
    pub machine: usize,
    pub duration: i64,
}

/// Each job has as many tasks as there are machines, to be done in order.
#[derive(Debug, PartialEq)]
pub struct Shop {
    pub machines: usize,
    pub jobs: Vec<Vec<Task>>,
}

/// When each task of each job starts.
pub type Schedule = Vec<Vec<i64>>;

impl Shop {
    /// Reads `JOBS MACHINES`, then a line for each job with a machine, from 0, and a duration for each task.
    pub fn parse(text: &str) -> Result<Shop, String> {
        let lines = text.lines().map(|line| line.split('#').next().unwrap_or(line).trim());
        let mut lines = lines.zip(1..).filter(|(line, _)| !line.is_empty());
        let (header, first) = lines.next().ok_or("no `JOBS MACHINES` line; is this a JSPLIB file?")?;
        let (count, machines) = match numbers(header).as_deref() {
            Ok(&[jobs @ 1..=u32::MAX, machines @ 1..=u32::MAX]) => (jobs as usize, machines as usize),
            _ => return Err(format!("line {first}: expected `JOBS MACHINES`, both at least 1, found `{header}`")),
        };
        let mut jobs = Vec::new();
        for (line, number) in lines {
            if jobs.len() == count {
                return Err(format!("line {number}: more jobs than the {count} that line {first} promises"));
            }
            jobs.push(job(line, machines).map_err(|cause| format!("line {number}: {cause}"))?);
        }
        if jobs.len() < count {
            return Err(format!("line {first}: promises {count} jobs, but the file has {}", jobs.len()));
        }
        Ok(Shop { machines, jobs })
    }

    /// Each task with its job, and its item of a table with a row for each job.
    pub fn tasks<T: Copy>(&self, table: &[Vec<T>]) -> impl Iterator<Item = (usize, Task, T)> + Clone {
        let jobs = self.jobs.iter().zip(table).enumerate();
        jobs.flat_map(|(job, (tasks, row))| tasks.iter().zip(row).map(move |(&task, &item)| (job, task, item)))
    }

    /// When the last task ends.
    pub fn makespan(&self, schedule: &Schedule) -> i64 {
        self.tasks(schedule).map(|(_, task, start)| start + task.duration).max().unwrap_or(0)
    }

    /// A schedule without search: all first tasks as early as they can be, then all second ones, and so on.
    pub fn greedy_schedule(&self) -> Schedule {
        let (mut job_is_free, mut machine_is_free) = (vec![0; self.jobs.len()], vec![0; self.machines]);
        let mut schedule = vec![Vec::new(); self.jobs.len()];
        for step in 0..self.machines {
            for (job, tasks) in self.jobs.iter().enumerate() {
                let Task { machine, duration } = tasks[step];
                let start = job_is_free[job].max(machine_is_free[machine]);
                (job_is_free[job], machine_is_free[machine]) = (start + duration, start + duration);
                schedule[job].push(start);
            }
        }
        schedule
    }
}

fn numbers(line: &str) -> Result<Vec<u32>, String> {
    let number = |word: &str| word.parse().map_err(|_| format!("expected a whole number below 2^32, found `{word}`"));
    line.split_whitespace().map(number).collect()
}

fn job(line: &str, machines: usize) -> Result<Vec<Task>, String> {
    let task = |&[machine, duration]: &[u32; 2]| match machine as usize {
        machine if machine < machines => Ok(Task { machine, duration: duration.into() }),
        machine => Err(format!("machine {machine} is outside 0 to {}", machines - 1)),
    };
    let numbers = numbers(line)?;
    match numbers.as_chunks() {
        (pairs, []) if pairs.len() == machines => pairs.iter().map(task).collect(),
        _ => Err(format!("expected {machines} pairs of machine and duration, found {} numbers", numbers.len())),
    }
}

#[cfg(test)]
mod tests {
    use super::{Shop, Task};

    #[test]
    fn tabs_blank_lines_and_comments_change_nothing() {
        let plain = Shop::parse("1 2\n1 3 0 4").unwrap();
        assert_eq!(plain.jobs, [[Task { machine: 1, duration: 3 }, Task { machine: 0, duration: 4 }]]);
        assert_eq!(Shop::parse("# tiny\n\n 1\t2 # sizes\n\n1  3\t0 4 \n\n").unwrap(), plain);
    }

    #[test]
    fn errors_name_the_line() {
        for (text, message) in [
            ("# a\n2 0", "line 2: expected `JOBS MACHINES`"),
            ("1 2\n\n0 3 1", "line 3: expected 2 pairs of machine and duration, found 3 numbers"),
            ("1 1\n1 3", "line 2: machine 1 is outside 0 to 0"),
            ("1 1\n0 -3", "line 2: expected a whole number below 2^32, found `-3`"),
            ("2 1\n0 3", "line 1: promises 2 jobs, but the file has 1"),
            ("1 1\n0 3\n0 3", "line 3: more jobs than the 1"),
            ("", "no `JOBS MACHINES` line"),
        ] {
            let error = Shop::parse(text).unwrap_err();
            assert!(error.starts_with(message), "{error}");
        }
    }
}
