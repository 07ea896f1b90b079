//! Markdown tables.

use toom_peers::timing::{Work, race};

pub fn header(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n|{}", columns.join(" | "), " ---: |".repeat(columns.len()));
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

/// Three significant digits and a unit.
pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")];
    let (scale, unit) = units.into_iter().find(|&(scale, _)| seconds >= scale).unwrap_or(units[3]);
    let value = seconds / scale;
    format!("{value:.*} {unit}", usize::from(value < 100.0) + usize::from(value < 10.0))
}

/// With commas between thousands.
pub fn count(value: usize) -> String {
    if value < 1000 {
        value.to_string()
    } else {
        format!("{},{:03}", count(value / 1000), value % 1000)
    }
}

/// The baseline's seconds, and each contender's speed as a multiple of its.
pub fn speeds<'a>(
    baseline: Work<'a>,
    contenders: Vec<Option<Work<'a>>>,
) -> (f64, Vec<Option<f64>>) {
    let present: Vec<bool> = contenders.iter().map(Option::is_some).collect();
    let times = race([baseline].into_iter().chain(contenders.into_iter().flatten()).collect());
    let mut ratios = times[1..].iter().map(|time| times[0] / time);
    (
        times[0],
        present.into_iter().map(|present| if present { ratios.next() } else { None }).collect(),
    )
}

/// The geometric mean.
pub fn mean(ratios: &[f64]) -> f64 {
    ratios.iter().map(|ratio| ratio.powf(1.0 / ratios.len() as f64)).product()
}

pub fn ratio(ratio: Option<f64>) -> String {
    ratio.map_or("not run".into(), |ratio| format!("{ratio:.2}"))
}

/// A row of [`speeds`].
pub fn compare<'a>(label: String, baseline: Work<'a>, contenders: Vec<Option<Work<'a>>>) {
    let (seconds, ratios) = speeds(baseline, contenders);
    row([label, duration(seconds)].into_iter().chain(ratios.into_iter().map(ratio)));
}
