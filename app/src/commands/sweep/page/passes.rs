//! A stacked bar of pass times for each entry.

use foveal_engine::{Choice, Pass, Timing};
use maud::{Markup, html};

use super::name;
use crate::commands::sweep::ranking::Ranked;
use crate::commands::sweep::row::Row;
use crate::report::page::colour;

/// How much `full`'s time may vary between entries before the bars mislead.
const TOLERATED_DRIFT: f64 = 1.15;

pub fn render(ranked: &[Ranked]) -> Markup {
    let time = |row: &Row, pass: Pass| row.figure(&format!("{pass}_ms")).filter(|ms| *ms > 0.0);
    let ran = |pass: &Pass| ranked.iter().any(|entry| time(entry.row, *pass).is_some());
    let passes: Vec<_> = Pass::ALL.iter().copied().filter(ran).collect();
    let total = |row: &Row| passes.iter().filter_map(|pass| time(row, *pass)).reduce(|a, b| a + b);
    let longest = ranked.iter().filter_map(|entry| total(entry.row)).fold(0.0, f64::max);
    let baselines = || ranked.iter().filter_map(|entry| entry.row.figure("full_frame_ms"));
    let (fastest, slowest) = (baselines().fold(f64::MAX, f64::min), baselines().fold(0.0, f64::max));
    html! {
        p {
            "The device's median time in each pass."
            @if ranked.iter().any(|entry| entry.row.timing == Timing::Fenced.name()) {
                " Passes were timed by waiting for each, so they can add up to more than a frame."
            }
            @if slowest > TOLERATED_DRIFT * fastest {
                " The machine's speed drifted: " code { "full" } (format!(" took from {fastest:.2} to {slowest:.2} ms."))
                " Speed-ups allow for that, but the lengths of these bars do not."
            }
        }
        ul.legend {
            @for pass in &passes {
                li title=(pass.description()) { i style={ "background:" (colour(*pass as usize)) } {} (pass) }
            }
        }
        div.bars {
            @for entry in ranked {
                div { (name(entry)) }
                div.bar {
                    @for (pass, ms) in passes.iter().filter_map(|pass| Some((*pass, time(entry.row, *pass)?))) {
                        i title=(format!("{pass}: {ms:.2} ms"))
                            style=(format!("width:{:.2}%;background:{}", 100.0 * ms / longest, colour(pass as usize))) {}
                    }
                }
                div.total { (total(entry.row).map_or("not measured".into(), |ms| format!("{ms:.2} ms"))) }
            }
        }
    }
}
