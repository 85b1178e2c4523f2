//! Job shops from files. Each starts with a line `JOBS MACHINES`, and text around it is skipped.
//!
//! | format | then has |
//! |---|---|
//! | JSPLIB, OR-Library | a line for each job, with a machine, from 0, and a duration for each task |
//! | Taillard | more numbers in the first line; a line of durations for each job; then a line of machines, from 1, for each |

use crate::shop::{Shop, Task};

/// The shop with this name or this number, from 1; without either, the only one.
pub fn parse(text: &str, wanted: Option<&str>) -> Result<Shop, String> {
    let mut shops = instances(text)?;
    let position = match wanted {
        None => (shops.len() == 1).then_some(0),
        Some(wanted) => {
            let is_called = |name: &Option<&str>| name.is_some_and(|name| name.eq_ignore_ascii_case(wanted));
            let numbered = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&position| position < shops.len());
            shops.iter().position(|(name, _)| is_called(name)).or_else(numbered)
        }
    };
    if let Some(position) = position {
        return Ok(shops.swap_remove(position).1);
    }
    let names: Vec<_> = shops.iter().filter_map(|&(name, _)| name).collect();
    let names = if names.is_empty() { String::new() } else { format!(", or one of {}", names.join(", ")) };
    let cause = wanted.map_or("several instances".into(), |wanted| format!("no instance `{wanted}`"));
    Err(format!("{cause}; give --instance a number from 1 to {}{names}", shops.len()))
}

/// A line that is not empty, without its comment.
struct Line<'a> {
    number: usize,
    words: Vec<&'a str>,
}

impl Line<'_> {
    fn error(&self, cause: impl std::fmt::Display) -> String {
        format!("line {}: {cause}", self.number)
    }

    fn numbers(&self) -> Result<Vec<u32>, String> {
        let error = |word| self.error(format!("expected a whole number below 2^32, found `{word}`"));
        self.words.iter().map(|word| word.parse().map_err(|_| error(word))).collect()
    }

    fn is_label(&self) -> bool {
        matches!(self.words[..], [word] if ["times", "machines"].contains(&&*word.trim_end_matches(':').to_lowercase()))
    }

    fn has_text(&self) -> bool {
        !self.words.iter().all(|word| word.parse::<f64>().is_ok())
    }
}

/// At least one, each with its name if a line `instance NAME` gives it one.
fn instances(text: &str) -> Result<Vec<(Option<&str>, Shop)>, String> {
    let words =
        |line| str::split(line, |c: char| c.is_whitespace() || ",;\"".contains(c)).filter(|word| !word.is_empty());
    let (mut shops, mut name, mut previous) = (Vec::new(), None, None);
    let uncommented = text.lines().map(|line| line.split('#').next().unwrap_or(line));
    let lines = uncommented.zip(1..).map(|(line, number)| Line { number, words: words(line).collect() });
    let mut lines = lines.filter(|line| !line.words.is_empty() && !line.is_label());
    while let Some(line) = lines.next() {
        match (&line.words[..], previous.take()) {
            (&[keyword, title], _) if keyword.eq_ignore_ascii_case("instance") => name = Some(title),
            _ if line.has_text() => {}
            (words, Some((first, jobs, width))) if words.len() == width && (width > 2 || words.contains(&"0")) => {
                return Err(line.error(format!("more jobs than the {jobs} that line {first} promises")));
            }
            _ => {
                let shop = shop(&line, &mut lines)?;
                previous = Some((line.number, shop.jobs.len(), 2 * shop.machines));
                shops.push((name.take(), shop));
            }
        }
    }
    if shops.is_empty() { Err("no `JOBS MACHINES` line; is this a job shop?".into()) } else { Ok(shops) }
}

fn shop<'a>(header: &Line<'_>, lines: &mut impl Iterator<Item = Line<'a>>) -> Result<Shop, String> {
    let (count, machines) = match header.numbers().as_deref() {
        Ok(&[jobs @ 1..=u32::MAX, machines @ 1..=u32::MAX, ..]) => (jobs as usize, machines as usize),
        _ => {
            let found = header.words.join(" ");
            return Err(header.error(format!("expected `JOBS MACHINES`, both at least 1, found `{found}`")));
        }
    };
    let rows: Vec<_> = lines.take(count).collect();
    let are_paired = rows.first().is_none_or(|row| row.words.len() != machines);
    let routes: Vec<_> = lines.take(if are_paired { 0 } else { count }).collect();
    let numbers = |line: &Line<'_>, wanted: usize, what: &str| {
        let numbers = Some(line.numbers()?).filter(|numbers| numbers.len() == wanted);
        numbers.ok_or_else(|| line.error(format!("expected {machines} {what}, found {} numbers", line.words.len())))
    };
    let task = |line: &Line<'_>, first: usize, machine: u32, duration: u32| match (machine as usize).checked_sub(first)
    {
        Some(machine) if machine < machines => Ok(Task { machine, duration: duration.into() }),
        _ => Err(line.error(format!("machine {machine} is outside {first} to {}", machines - 1 + first))),
    };
    let mut jobs = Vec::new();
    for (job, row) in rows.iter().enumerate() {
        let tasks: Result<Vec<_>, _> = if are_paired {
            let pairs = numbers(row, 2 * machines, "pairs of machine and duration")?;
            pairs.as_chunks().0.iter().map(|&[machine, duration]| task(row, 0, machine, duration)).collect()
        } else {
            let lacking = || row.error("these are durations, but their line of machines is missing");
            let (durations, route) = (numbers(row, machines, "durations")?, routes.get(job).ok_or_else(lacking)?);
            let pairs = numbers(route, machines, "machines")?.into_iter().zip(durations);
            pairs.map(|(machine, duration)| task(route, 1, machine, duration)).collect()
        };
        jobs.push(tasks?);
    }
    if jobs.len() < count {
        return Err(header.error(format!("promises {count} jobs, but the file has {}", jobs.len())));
    }
    Ok(Shop { machines, jobs })
}

#[cfg(test)]
mod tests {
    use super::parse;
    use crate::shop::Task;

    const PLAIN: &str = "1 2\n1 3 0 4";

    #[test]
    fn every_format_gives_the_same_shop() {
        let plain = parse(PLAIN, None).unwrap();
        assert_eq!(plain.jobs, [[Task { machine: 1, duration: 3 }, Task { machine: 0, duration: 4 }]]);
        for text in [
            "# tiny\n\n 1\t2 # sizes\n\n1  3\t0 4 \n\n",
            "jobs,machines,,\n1,2,,\n\"1\",\"3\",\"0\",\"4\"",
            " instance tiny\n +++++\n 1x2 (Table 1, instance 5)\n 1 2\n 1 3 0 4\n +++++ EOF +++++",
            "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n1 2 9 9 7 7\nTimes\n3 4\nMachines\n2 1",
            "1 2\n3 4\n2 1",
        ] {
            assert_eq!(parse(text, None).as_ref(), Ok(&plain), "{text}");
        }
    }

    #[test]
    fn one_of_several_is_picked_by_name_or_number() {
        let text = format!("2 instances follow.\ninstance one\n1 1\n0 5\n+++\ninstance two\n{PLAIN}");
        assert_eq!([parse(&text, Some("TWO")), parse(&text, Some("2"))], [parse(PLAIN, None), parse(PLAIN, None)]);
        let help = "give --instance a number from 1 to 2, or one of one, two";
        assert_eq!(parse(&text, None), Err(format!("several instances; {help}")));
        assert_eq!(parse(&text, Some("3")), Err(format!("no instance `3`; {help}")));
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
            ("1 2\n3 4\n0 1", "line 3: machine 0 is outside 1 to 2"),
            ("1 2\n3 4", "line 2: these are durations, but their line of machines is missing"),
            ("", "no `JOBS MACHINES` line"),
        ] {
            let error = parse(text, None).unwrap_err();
            assert!(error.starts_with(message), "{error}");
        }
    }
}
