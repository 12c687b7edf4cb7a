//! The results in words and as a table, for the terminal and the page alike.

use super::baseline;
use super::ranking::{Ranked, Ranking};
use super::row::Row;
use crate::report;

/// A heading, a column and its decimals, for each figure that the terminal and the page both show.
pub const SHOWN: [(&str, &str, usize); 8] = [
    ("speed-up", "speedup", 2),
    ("weighted SSIM", "weighted_ssim", 4),
    ("frame ms", "frame_ms", 2),
    ("p99 ms", "frame_p99_ms", 2),
    ("1% low fps", "low_1_percent_fps", 1),
    ("fovea dB", "fovea_psnr", 1),
    ("periphery dB", "periphery_psnr", 1),
    ("flicker", "periphery_flicker", 2),
];
pub const MARGIN_HEADING: &str = "vs uniform";
pub const ON_BASELINE: &str = "baseline";
/// A margin smaller than this shows as zero.
const RESOLUTION: f64 = 0.00005;

/// How far the entry is above or below the baseline, or why that is not known.
pub fn margin(entry: &Ranked) -> String {
    match entry.vs_uniform {
        Some(margin) => signed(margin),
        None if baseline::includes(entry.row.point) => ON_BASELINE.into(),
        None if entry.row.speedup() < 1.0 => "slower than full".into(),
        None => "out of range".into(),
    }
}

fn signed(margin: f64) -> String {
    if margin.abs() < RESOLUTION { "0.0000".into() } else { format!("{margin:+.4}") }
}

/// A sentence for each method: how many of its entries fall on either side of the baseline, and the best of them.
pub fn verdicts(listed: &[Ranked]) -> Vec<String> {
    let compared: Vec<_> = listed.iter().copied().filter(|entry| !baseline::includes(entry.row.point)).collect();
    compared.chunk_by(|a, b| a.row.point.method == b.row.point.method).map(verdict).collect()
}

fn verdict(entries: &[Ranked]) -> String {
    let side = |entry: &Ranked| match entry.vs_uniform {
        Some(margin) if margin >= RESOLUTION => "above".into(),
        Some(margin) if margin <= -RESOLUTION => "below".into(),
        Some(_) => "level".into(),
        None => margin(entry),
    };
    let mut sides: Vec<String> = entries.iter().map(side).collect();
    sides.sort();
    let counts: Vec<_> = sides.chunk_by(|a, b| a == b).map(|same| format!("{} {}", same.len(), same[0])).collect();

    let margins = entries.iter().filter_map(|entry| Some((entry.row.point, entry.vs_uniform?)));
    let best = margins.max_by(|a, b| a.1.total_cmp(&b.1));
    let best = best.map(|(point, margin)| format!("; at best {}, by {point}", signed(margin))).unwrap_or_default();
    format!("{}: {}{best}", entries[0].row.point.family(), counts.join(", "))
}

/// What the terminal shows.
pub fn text(Ranking { listed, added, .. }: &Ranking) -> String {
    let line = |first: String, rest: [String; SHOWN.len()], last: String| [&[first][..], &rest, &[last]].concat();
    let figures = |mark: char, row: &Row, margin: String| {
        line(format!("{mark} {}", row.point), SHOWN.map(|(_, column, decimals)| row.text(column, decimals)), margin)
    };
    let mut lines = vec![line("  entry".into(), SHOWN.map(|(heading, ..)| heading.into()), MARGIN_HEADING.into())];
    lines.extend(listed.iter().map(|entry| figures(if entry.best { '*' } else { ' ' }, entry.row, margin(entry))));
    lines.extend(added.iter().map(|row| figures('+', row, ON_BASELINE.into())));

    let mut paragraphs = vec![report::table(&lines)];
    let verdicts = verdicts(listed);
    if !verdicts.is_empty() {
        paragraphs.push(format!("Weighted SSIM against uniform's at equal time:\n  {}", verdicts.join("\n  ")));
    }
    let added_mark = if added.is_empty() { "" } else { " + was added for the baseline." };
    paragraphs.push(format!("* is a best trade-off among the entries asked for.{added_mark}"));
    paragraphs.join("\n\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::commands::sweep::ranking::Rows;

    #[test]
    fn the_summary_says_which_way_each_method_falls() {
        let listed = Row::examples(&[
            ("full", 1.0, 1.0),
            ("kfr:1", 0.9, 0.99),
            ("kfr:2", 2.0, 0.88),
            ("kfr:3", 4.0, 0.75),
            ("balanced:2", 2.0, 0.93),
            ("balanced:3", 4.0, 0.79999),
            ("balanced:8", 5.0, 0.7),
        ]);
        let rows = Rows { listed, added: Row::examples(&[("uniform:3", 4.0, 0.8)]) };
        let ranking = Ranking::of(&rows);
        assert_eq!(
            Vec::from_iter(ranking.listed.iter().map(margin)),
            ["baseline", "slower than full", "-0.0200", "-0.0500", "+0.0300", "0.0000", "out of range"]
        );
        assert_eq!(
            verdicts(&ranking.listed),
            [
                "kfr: 2 below, 1 slower than full; at best -0.0200, by kfr:2 α4",
                "balanced: 1 above, 1 level, 1 out of range; at best +0.0300, by balanced:2 α4"
            ]
        );
        let text = text(&ranking);
        let line = |start: &str| text.lines().find(|line| line.starts_with(start)).unwrap();
        assert!(line("* balanced:2").ends_with("+0.0300") && line("+ uniform:3").ends_with("baseline"), "{text}");
    }
}
