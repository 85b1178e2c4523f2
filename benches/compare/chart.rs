//! The ratios to Gecode as an SVG bar chart.
//!
//! The axis is logarithmic and the bars start at 1, so that twice as slow looks as large as twice as fast.

use crate::models::SUITES;
use crate::race::{GECODE, Row};
use crate::scratch::Result;
use crate::table::{mean_ratio, times};

const WIDTH: f64 = 760.0;
const MARGIN: f64 = 16.0;
/// The ends of the axis.
const LEFT: f64 = 200.0;
const RIGHT: f64 = WIDTH - 60.0;
const TOP: f64 = 76.0;
const PITCH: f64 = 22.0;
const MOST_TICKS: f64 = 9.0;

const FASTER: &str = "#3b7dd8";
const SLOWER: &str = "#d9622b";
const MEAN: &str = "#1b3a66";

enum Line {
    Heading(&'static str),
    Bar(&'static str, f64),
    Mean(f64),
}

pub fn svg(rows: &[Row]) -> Result<String> {
    let lines = lines(rows);
    if lines.is_empty() {
        return Err("the chart needs a workload that Gecode ran too".into());
    }
    let powers = || rows.iter().filter_map(|row| row.ratio(GECODE)).map(f64::log2);
    let (low, high) = (powers().fold(0.0, f64::min).floor(), powers().fold(1.0, f64::max).ceil());
    let x = |ratio: f64| LEFT + (ratio.log2() - low) / (high - low) * (RIGHT - LEFT);
    let bottom = TOP + PITCH * lines.len() as f64;
    let height = bottom + MARGIN;

    let title = "Speed of csp-dsl as a multiple of Gecode's";
    let mut parts = vec![
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13" fill="#222">"##
        ),
        format!(r#"<title>{title}</title><rect width="100%" height="100%" fill="white"/>"#),
        text(MARGIN, 26.0, r#"font-size="16" font-weight="bold""#, title),
        text(MARGIN, 45.0, "", "Median times on one core, set-up included. Logarithmic scale."),
    ];
    let stride = ((high - low) / MOST_TICKS).ceil() as i32;
    for power in (low as i32..=high as i32).filter(|power| power % stride == 0) {
        let at = x(2f64.powi(power));
        let stroke = if power == 0 { "#222" } else { "#ddd" };
        let label = if power < 0 { format!("1/{}×", 1u64 << -power) } else { format!("{}×", 1u64 << power) };
        parts.push(format!(r#"<path d="M{at:.1} {TOP}V{bottom}" stroke="{stroke}"/>"#));
        parts.push(text(at, TOP - 6.0, r#"text-anchor="middle""#, &label));
    }
    for (index, line) in lines.iter().enumerate() {
        let top = TOP + PITCH * index as f64;
        let baseline = top + 15.0;
        let (label, ratio, fill, weight) = match *line {
            Line::Heading(heading) => {
                parts.push(text(MARGIN, baseline, r#"font-weight="bold""#, heading));
                continue;
            }
            Line::Bar(name, ratio) => (name, ratio, if ratio < 1.0 { SLOWER } else { FASTER }, "normal"),
            Line::Mean(ratio) => ("geometric mean", ratio, MEAN, "bold"),
        };
        let (from, to) = (x(ratio.min(1.0)), x(ratio.max(1.0)));
        parts.extend([
            text(LEFT - 10.0, baseline, &format!(r#"text-anchor="end" font-weight="{weight}""#), label),
            format!(r#"<rect x="{from:.1}" y="{}" width="{:.1}" height="15" fill="{fill}"/>"#, top + 3.0, to - from),
            text(to + 6.0, baseline, &format!(r#"font-weight="{weight}""#), &times(ratio)),
        ]);
    }
    Ok(parts.join("\n") + "\n</svg>\n")
}

fn lines(rows: &[Row]) -> Vec<Line> {
    let mut lines = Vec::new();
    for suite in SUITES {
        let Some((mean, _)) = mean_ratio(suite, rows, GECODE) else { continue };
        let scored = rows.iter().filter(|row| suite.scores(row.workload));
        lines.push(Line::Heading(suite.title));
        lines.extend(scored.filter_map(|row| Some(Line::Bar(row.workload.name, row.ratio(GECODE)?))));
        lines.push(Line::Mean(mean));
    }
    lines
}

fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y}" {attributes}>{content}</text>"#)
}
