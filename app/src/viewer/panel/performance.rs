//! The frame time, its split by pass and the count of shaded samples.

use std::collections::VecDeque;
use std::time::Duration;

use egui::{Align, Color32, Layout, RichText, Sense, Stroke, Ui, vec2};
use egui_plot::{Bar, BarChart, Line, Plot};
use foveal_engine::{Choice, Pass};

use super::Status;
use super::status::count;
use super::widgets::{cell, column_width};
use crate::report::{FrameRecord, Summary, milliseconds};

pub const PLOTTED_FRAMES: usize = 120;
/// The figures shown are medians over this period, so that they are stable enough to read.
const SUMMARISED_TIME: Duration = Duration::from_secs(1);
const PLOT_HEIGHT: f32 = 76.0;
const LEGEND_COLUMNS: usize = 3;
const FRAME_COLOUR: Color32 = Color32::from_gray(235);
/// An extension of Okabe and Ito's palette, whose colours stay distinct under colour blindness.
const PASS_COLOURS: [Color32; Pass::ALL.len()] = [
    Color32::from_rgb(140, 140, 150),
    Color32::from_rgb(86, 180, 233),
    Color32::from_rgb(120, 110, 235),
    Color32::from_rgb(190, 225, 120),
    Color32::from_rgb(230, 159, 0),
    Color32::from_rgb(255, 205, 190),
    Color32::from_rgb(150, 230, 215),
    Color32::from_rgb(0, 158, 115),
    Color32::from_rgb(240, 228, 66),
    Color32::from_rgb(204, 121, 167),
    Color32::from_rgb(0, 114, 178),
    Color32::from_rgb(213, 94, 0),
];

type Frames = VecDeque<FrameRecord>;

pub fn show(ui: &mut Ui, status: &Status) {
    let frames = status.frames;
    let Some((last, frame_ms)) = frames.back().zip(median(frames, |frame| Some(frame.frame_time))) else {
        ui.weak("No frame has been drawn yet.");
        return;
    };
    let gpu_ms = median(frames, |frame| Some(frame.passes?.0.total()));
    ui.spacing_mut().interact_size.y = 14.0;
    ui.spacing_mut().item_spacing.y = 3.0;

    ui.horizontal(|ui| {
        ui.label(RichText::new(format!("{} ms", figure(frame_ms))).size(17.0).strong())
            .on_hover_text("The time between frames. With vsync it includes the wait for the display.");
        ui.weak(format!("{} fps · {}", figure(1000.0 / frame_ms), last.present_mode.unwrap_or_default()));
        if let Some(gpu_ms) = gpu_ms {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.strong(format!("GPU {} ms", figure(gpu_ms))).on_hover_text("The sum of the passes below.");
            });
        }
    });
    samples(ui, last);
    plot(ui, frames);
    match gpu_ms {
        Some(_) => legend(ui, frames, frame_ms),
        None => _ = ui.small("This driver gives no usable GPU timestamps, so only frame time is plotted. foveal bench can still time each pass."),
    }
}

fn samples(ui: &mut Ui, frame: &FrameRecord) {
    let eyes = frame.settings.eyes().len() as u64;
    let share = 100.0 * frame.shaded_samples as f64 / (frame.size.area() * eyes) as f64;
    let pair = if eyes > 1 { "2 × " } else { "" };
    let (samples, size) = (count(frame.shaded_samples), frame.size);
    ui.label(format!("{samples} samples · {share:.0}% of {pair}{}×{}", size.width, size.height))
        .on_hover_text("The samples shaded in a frame, and their share of its pixels.");
}

fn plot(ui: &mut Ui, frames: &Frames) {
    let first_column = PLOTTED_FRAMES.saturating_sub(frames.len());
    let columns = || frames.iter().zip(first_column..).map(|(frame, column)| (column as f64, frame));
    let mut tops = vec![0.0; frames.len()];
    let stacks = coloured_passes().map(|(pass, colour)| {
        let bars = columns().zip(&mut tops).filter_map(|((x, frame), top)| {
            let (base, time) = (*top, milliseconds(frame.passes?.0.get(pass)));
            *top += time;
            (time > 0.0).then(|| Bar::new(x, time).base_offset(base).width(1.0).fill(colour).stroke(Stroke::NONE))
        });
        BarChart::new(pass.name(), bars.collect()).allow_hover(false)
    });
    let stacks: Vec<_> = stacks.collect();
    let frame_times: Vec<_> = columns().map(|(x, frame)| [x, milliseconds(frame.frame_time)]).collect();

    // Scale the plot to typical frames, so that one spike (a shader compiling, say) does not flatten the rest.
    let usual = Summary::of(frame_times.iter().map(|[_, time]| *time));
    let latest = median(frames, |frame| Some(frame.frame_time)).unwrap_or(0.0);
    let ceiling = 1.25 * usual.map_or(1.0, |usual| usual.p95.min(3.0 * usual.median)).max(latest).max(0.1);

    let plot = Plot::new("frame times").height(PLOT_HEIGHT).sense(Sense::hover()).show_x(false).show_y(false);
    let plot = plot.allow_drag(false).allow_zoom(false).allow_scroll(false).allow_boxed_zoom(false);
    let plot = plot.show_axes(false).show_grid(false).show(ui, |plot| {
        plot.set_plot_bounds_x(-0.5..=PLOTTED_FRAMES as f64 - 0.5);
        plot.set_plot_bounds_y(0.0..=ceiling);
        stacks.into_iter().for_each(|stack| plot.bar_chart(stack));
        plot.line(Line::new("frame", frame_times).color(FRAME_COLOUR).width(1.0).allow_hover(false));
    });
    let (corner, font) = (plot.response.rect.left_top() + vec2(4.0, 2.0), egui::FontId::proportional(11.0));
    ui.painter().text(
        corner,
        egui::Align2::LEFT_TOP,
        format!("{} ms", figure(ceiling)),
        font,
        ui.visuals().weak_text_color(),
    );
    plot.response
        .on_hover_text(format!("The last {PLOTTED_FRAMES} frames: each pass stacked, and frame time as a line."));
}

fn legend(ui: &mut Ui, frames: &Frames, frame_ms: f64) {
    let has_run = |(pass, _): &(Pass, _)| {
        frames.iter().any(|frame| frame.passes.is_some_and(|(times, _)| !times.get(*pass).is_zero()))
    };
    let passes = coloured_passes().filter(has_run).map(|(pass, colour)| {
        let time = median(frames, |frame| Some(frame.passes?.0.get(pass))).unwrap_or(0.0);
        (pass.name(), pass.description(), colour, time)
    });
    let entries: Vec<_> = passes.chain([("frame", "The time between frames.", FRAME_COLOUR, frame_ms)]).collect();
    for row in entries.chunks(LEGEND_COLUMNS) {
        ui.horizontal(|ui| {
            let width = column_width(ui, LEGEND_COLUMNS);
            for &(name, tip, colour, time) in row {
                cell(ui, width, |ui| {
                    let (swatch, _) = ui.allocate_exact_size(vec2(8.0, 8.0), Sense::hover());
                    ui.painter().rect_filled(swatch, 2.0, colour);
                    ui.small(name).on_hover_text(tip);
                    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                        ui.add_space(6.0);
                        ui.small(if time > 0.0 { figure(time) } else { "–".into() });
                    });
                });
            }
        });
    }
}

fn coloured_passes() -> impl Iterator<Item = (Pass, Color32)> {
    Pass::ALL.iter().copied().zip(PASS_COLOURS)
}

/// In milliseconds, over the newest frames.
fn median(frames: &Frames, time: impl Fn(&FrameRecord) -> Option<Duration>) -> Option<f64> {
    let newest = frames.back()?.began;
    let recent = frames.iter().rev().take_while(|frame| newest - frame.began < SUMMARISED_TIME);
    Summary::of(recent.filter_map(time).map(milliseconds)).map(|times| times.median)
}

/// To about three digits.
fn figure(value: f64) -> String {
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$}")
}
