//! A schedule as a Gantt chart in SVG.

use std::fmt::{self, Display, Formatter};

use crate::shop::{Schedule, Shop};

const LEFT: f64 = 90.0;
const PLOT_WIDTH: f64 = 900.0;
const TOP: usize = 44;
const ROW: usize = 32;

/// A row for each machine and a colour for each job.
pub struct Chart<'a> {
    pub shop: &'a Shop,
    pub schedule: &'a Schedule,
    /// Without `<` or `&`.
    pub title: &'a str,
}

/// The least of 1, 2, 5, 10, 20, … that gives at most 12 ticks.
fn tick_spacing(makespan: i64) -> i64 {
    let mut round = (0..18).flat_map(|exponent| [1, 2, 5].map(|digit| digit * 10_i64.pow(exponent)));
    round.find(|spacing| makespan / spacing < 12).unwrap_or(makespan)
}

impl Display for Chart<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Chart { shop, schedule, title } = *self;
        let (makespan, bottom) = (shop.makespan(schedule), TOP + ROW * shop.machines);
        let x = |time: i64| LEFT + PLOT_WIDTH * time as f64 / makespan.max(1) as f64;
        let (width, height) = (LEFT + PLOT_WIDTH + 40.0, bottom + 48);
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        writeln!(f, r#"font-family="sans-serif" font-size="12" text-anchor="middle">"#)?;
        writeln!(f, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
        writeln!(f, r#"<text x="{LEFT}" y="26" font-size="16" text-anchor="start">{title}</text>"#)?;
        for time in (0..=makespan).step_by(tick_spacing(makespan) as usize) {
            writeln!(f, r##"<path d="M{:.1} {TOP}V{bottom}" stroke="#ddd"/>"##, x(time))?;
            writeln!(f, r#"<text x="{:.1}" y="{}">{time}</text>"#, x(time), bottom + 16)?;
        }
        let middle = LEFT + PLOT_WIDTH / 2.0;
        writeln!(f, r#"<text x="{middle}" y="{}">time; each bar shows its job</text>"#, bottom + 38)?;
        for machine in 0..shop.machines {
            let y = TOP + ROW * machine + 20;
            writeln!(f, r#"<text x="{}" y="{y}" text-anchor="end">machine {machine}</text>"#, LEFT - 8.0)?;
        }
        for (job, task, start) in shop.tasks(schedule) {
            let (end, y) = (start + task.duration, TOP + ROW * task.machine + 3);
            let (left, width) = (x(start), x(end) - x(start));
            // Steps of the golden angle keep the hues apart, however many there are.
            let fill = format!("hsl({}, 65%, {}%)", job * 137 % 360, if job / 8 % 2 == 0 { 72 } else { 86 });
            write!(f, r##"<rect x="{left:.1}" y="{y}" width="{width:.1}" height="26" fill="{fill}" stroke="#444">"##)?;
            writeln!(f, "<title>job {job}: {start} to {end}</title></rect>")?;
            if width > 8.0 * job.to_string().len() as f64 {
                writeln!(f, r#"<text x="{:.1}" y="{}">{job}</text>"#, left + width / 2.0, y + 17)?;
            }
        }
        writeln!(f, "</svg>")
    }
}
