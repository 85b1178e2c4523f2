//! The results as Markdown.

use crate::models::{SUITES, Suite};
use crate::race::{Finish, GECODE, OURS, PEERS, Row, TIME_LIMIT};

/// One table a suite.
pub fn markdown(rows: &[Row]) -> String {
    SUITES.iter().map(|suite| table(suite, rows)).collect()
}

/// The geometric mean of a solver's ratios over a suite, and the number of rows that it covers.
pub fn mean_ratio(suite: &Suite, rows: &[Row], solver: &str) -> Option<(f64, usize)> {
    let scored = rows.iter().filter(|row| suite.scores(row.workload));
    let ratios: Vec<f64> = scored.filter_map(|row| row.ratio(solver)).collect();
    Some((geometric_mean(&ratios)?, ratios.len()))
}

pub fn times(ratio: f64) -> String {
    format!("{}×", significant(ratio, 2))
}

fn table(suite: &Suite, all_rows: &[Row]) -> String {
    let rows: Vec<&Row> = all_rows.iter().filter(|row| suite.contains(row.workload)).collect();
    if rows.is_empty() {
        return String::new();
    }
    let ran = |solver: &&str| rows.iter().any(|row| row.finish(solver).is_some());
    let column = |title: &str, cell: &dyn Fn(&Row) -> String, last: String| -> Vec<String> {
        [title.to_owned()].into_iter().chain(rows.iter().map(|row| cell(row))).chain([last]).collect()
    };
    let name = |row: &Row| format!("{}{}", row.workload.name, if suite.scores(row.workload) { "" } else { " †" });
    let mut columns = vec![
        column("workload", &name, "geometric mean".to_owned()),
        column("task", &|row| row.workload.task.to_owned(), String::new()),
        column("answer", &|row| grouped(row.workload.answer.unsigned_abs()), String::new()),
        column(OURS, &|row| time(row, OURS), mean_time(suite, &rows)),
    ];
    for solver in [GECODE].into_iter().chain(PEERS).filter(ran) {
        let mean = mean_ratio(suite, all_rows, solver).map(|(mean, count)| format!("{} ({count} rows)", times(mean)));
        columns.push(column(solver, &|row| time(row, solver), String::new()));
        columns.push(column(
            "ratio",
            &|row| row.ratio(solver).map(times).unwrap_or_default(),
            mean.unwrap_or_default(),
        ));
    }
    for solver in [OURS, GECODE].into_iter().filter(ran) {
        let nodes = |row: &Row| row.timing(solver).map(|timing| grouped(timing.nodes)).unwrap_or_default();
        columns.push(column(&format!("{solver} nodes"), &nodes, String::new()));
    }
    let all_scored = rows.iter().all(|row| suite.scores(row.workload));
    let note = if all_scored { "" } else { "\n† The same problem as another row, so left out of the means.\n" };
    format!("\n### {}\n\n{}{note}", suite.title, layout(&columns))
}

/// Pads the cells so that the table also reads well as plain text.
fn layout(columns: &[Vec<String>]) -> String {
    const TEXT_COLUMNS: usize = 2;
    let mut lines = vec![String::from("|"); columns[0].len() + 1];
    for (index, column) in columns.iter().enumerate() {
        let width = column.iter().map(|cell| cell.chars().count()).max().unwrap_or_default();
        let is_text = index < TEXT_COLUMNS;
        let pad = |cell| if is_text { format!(" {cell:<width$} |") } else { format!(" {cell:>width$} |") };
        let mut cells: Vec<String> = column.iter().map(pad).collect();
        cells.insert(1, format!("-{}{}|", "-".repeat(width), if is_text { '-' } else { ':' }));
        lines.iter_mut().zip(cells).for_each(|(line, cell)| line.push_str(&cell));
    }
    lines.join("\n") + "\n"
}

fn time(row: &Row, solver: &str) -> String {
    match row.finish(solver) {
        Some(Finish::Timed(timing)) => duration(timing.seconds),
        Some(Finish::TimedOut) => format!("> {} s", TIME_LIMIT.as_secs()),
        Some(Finish::Faulty(_)) => "FAILED".to_owned(),
        Some(Finish::Absent) | None => String::new(),
    }
}

/// One figure to watch while tuning.
fn mean_time(suite: &Suite, rows: &[&Row]) -> String {
    let scored = rows.iter().filter(|row| suite.scores(row.workload));
    let seconds: Option<Vec<f64>> = scored.map(|row| Some(row.timing(OURS)?.seconds)).collect();
    seconds.and_then(|seconds| geometric_mean(&seconds)).map(duration).unwrap_or_default()
}

fn geometric_mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp())
}

fn duration(seconds: f64) -> String {
    let (scale, unit) = match seconds {
        1.0.. => (1.0, "s"),
        1e-3.. => (1e3, "ms"),
        _ => (1e6, "µs"),
    };
    format!("{} {unit}", significant(seconds * scale, 3))
}

/// At least `digits` significant digits, without an exponent.
fn significant(value: f64, digits: i32) -> String {
    let decimals = (digits - 1 - value.log10().floor().max(-6.0) as i32).max(0) as usize;
    format!("{value:.decimals$}")
}

fn grouped(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}
