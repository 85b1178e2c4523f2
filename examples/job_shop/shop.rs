//! Job shops and their schedules.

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
