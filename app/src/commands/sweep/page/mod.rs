//! Builds `sweep.html`: the chart, each entry's pass times and crops, the table of figures and the settings.

mod chart;
mod labels;
mod passes;
mod pictures;
mod time_axis;

use anyhow::Result;
use foveal_engine::Method;
use maud::{Markup, html};

use super::conditions::Conditions;
use super::crops::Crops;
use super::folder::Folder;
use super::ranking::{Ranked, Ranking, Rows};
use super::row::Row;
use super::summary::{self, MARGIN_HEADING, ON_BASELINE, SHOWN};
use crate::report::page::document;

pub fn render(rows: &Rows, conditions: &Conditions, crops: &Crops, folder: &Folder) -> Result<String> {
    let ranking = Ranking::of(rows);
    let Conditions { scene, adapter, size: [width, height], .. } = conditions;
    let body = html! {
        h1 { "Foveal sweep: " bdi { (scene) } }
        p { (ranking.listed.len()) " entries at " (width) "×" (height) " on " (adapter) "." }
        h2 { "Quality against frame time" }
        p {
            "Up and to the left is better. The thick curve is " code { (Method::Uniform) } ", which simply renders "
            "smaller. An entry above it gives more quality than that in the same time, and one below it gives less. "
            "Ringed points, marked ★ below, are the best trade-offs among the entries asked for. "
            code { "kfr:1.8 α4" } " is the method, σ and α."
        }
        (chart::render(&ranking))
        (verdicts(&ranking.listed))
        h2 { "Where the time goes" }
        (passes::render(&ranking.listed))
        h2 { "What it looks like" }
        (pictures::render(&ranking.listed, crops, folder)?)
        h2 { "The figures" }
        (figures(&ranking))
        h2 { "Adapter and settings" }
        (settings(conditions))
    };
    Ok(document(&format!("Foveal sweep: {scene}"), body))
}

fn verdicts(listed: &[Ranked]) -> Markup {
    let verdicts = summary::verdicts(listed);
    html! {
        @if !verdicts.is_empty() {
            h3 { "Against uniform at equal time" }
            ul { @for verdict in verdicts { li { (verdict) } } }
            p {
                "The margins are in weighted SSIM, read off the thick curve and never beyond its ends. It skips a "
                "setting of " code { (Method::Uniform) } " that another beats. Times are "
                code { (Method::Full) } "'s median divided by each speed-up, so a drift in the machine's speed cancels."
            }
        }
    }
}

fn name(Ranked { row, best, .. }: &Ranked) -> Markup {
    html! { @if *best { b { "★ " (row.point) } } @else { (row.point) } }
}

fn figures(Ranking { listed, added, .. }: &Ranking) -> Markup {
    let more = [("p95 ms", "frame_p95_ms", 2), ("full ms", "full_frame_ms", 2), ("samples", "shaded_samples", 0)];
    let columns = [&SHOWN[..3], &more[..1], &SHOWN[3..], &more[1..]].concat();
    // Put the margin over `uniform` next to the quality column from which it is derived.
    let (before, after) = columns.split_at(2);
    let cells = |row: &Row, margin: &str| {
        html! {
            @for (_, column, decimals) in before { td { (row.text(column, *decimals)) } }
            td { (margin) }
            @for (_, column, decimals) in after { td { (row.text(column, *decimals)) } }
        }
    };
    html! {
        p {
            "Frame time is the median. Each entry was timed in turn with " code { "full" } ", whose median then is "
            "“full ms”. Decibels are PSNR within 5° of the gaze and beyond 10°, where 100 means identical. "
            "Flicker is the periphery's, in 8-bit levels a frame."
            @if !added.is_empty() { " Rows marked + were added for the baseline." }
        }
        div.scrolls {
            table {
                thead {
                    tr {
                        th { "entry" }
                        @for (heading, ..) in before { th { (heading) } }
                        th { (MARGIN_HEADING) }
                        @for (heading, ..) in after { th { (heading) } }
                    }
                }
                tbody {
                    @for entry in listed {
                        tr.best[entry.best] { td { (name(entry)) } (cells(entry.row, &summary::margin(entry))) }
                    }
                    @for row in added { tr { td { "+ " (row.point) } (cells(row, ON_BASELINE)) } }
                }
            }
        }
    }
}

fn settings(Conditions { adapter, release, settings, .. }: &Conditions) -> Markup {
    html! {
        p { "Foveal " (release) " on " (adapter) "." }
        dl { @for (name, value) in settings { div { dt { (name) } dd { (value) } } } }
    }
}
