//! Quality against frame time, as SVG: a curve for each method and α, and the baseline's beside them.

use foveal_engine::Method;
use glam::DVec2;
use maud::{Markup, html};

use super::labels::{self, LINE_HEIGHT, Label};
use super::time_axis::TimeAxis;
use crate::commands::sweep::baseline;
use crate::commands::sweep::ranking::{Ranked, Ranking};
use crate::commands::sweep::row::Row;
use crate::commands::sweep::summary::{self, MARGIN_HEADING, ON_BASELINE};
use crate::report::Summary;
use crate::report::page::{Axis, colour, marker};

const PLOT: DVec2 = DVec2::new(960.0, 440.0);
/// For a method's first α, its second, and so on.
const DASHES: [&str; 4] = ["none", "7 4", "2 3", "10 3 2 3"];
/// The baseline has a colour and a marker of its own, since `uniform` with unequal eyes is drawn as a method.
const BASELINE_MARKER: usize = Method::Full as usize;

pub fn render(Ranking { listed, added, curve }: &Ranking) -> Markup {
    let rows: Vec<_> = listed.iter().map(|entry| entry.row).chain(added.iter().copied()).collect();
    let frame = Frame::around(&rows);
    let compared: Vec<_> = listed.iter().copied().filter(|entry| !baseline::includes(entry.row.point)).collect();
    let series = Series::among(&compared);
    let uniform_y = |entry: &Ranked| entry.vs_uniform.map(|margin| frame.y(entry.row.quality() - margin));

    let mut best: Vec<_> = compared.iter().filter(|entry| entry.best).collect();
    best.sort_by(|a, b| b.row.speedup().total_cmp(&a.row.speedup()));
    let label = |entry: &Ranked| Label::new(frame.place(entry.row), uniform_y(entry), entry.row.point.to_string());
    let labels = labels::stacked(best.into_iter().map(label));
    let top = labels.iter().map(|label| label.at.y).fold(0.0, f64::min) - LINE_HEIGHT;
    let left = labels.iter().map(Label::left).fold(-80.0, f64::min);

    html! {
        ul.legend {
            li { (key(html! { line.baseline x1="-20" x2="20" {} }, BASELINE_MARKER)) "uniform, the baseline" }
            @for series in &series { li { (key(series.line("-20,0 20,0"), series.style())) (series.name()) } }
        }
        div.scrolls {
            svg.chart role="img" aria-label="Quality against frame time"
                viewBox={ (left) " " (top) " " (PLOT.x + 20.0 - left) " " (PLOT.y + 58.0 - top) } {
                (frame.grid())
                (baseline_curve(&frame, &curve.rows))
                @for entry in &compared {
                    @if let Some(y) = uniform_y(entry) {
                        @let at = frame.place(entry.row);
                        line.margin x1=(at.x) x2=(at.x) y1=(at.y) y2=(y) {}
                    }
                }
                @for series in &series { (series.line(&frame.path(series.entries.iter().map(|entry| entry.row)))) }
                @for Label { point, at, .. } in &labels {
                    line.leader x1=(point.x) y1=(point.y) x2=(at.x + 2.0) y2=(at.y - 3.0) {}
                }
                @for row in rows.iter().filter(|row| baseline::includes(row.point)) { (sigma_label(&frame, row)) }
                @for row in added { (frame.point(row, ON_BASELINE, marker(BASELINE_MARKER))) }
                @for entry in listed { (frame.point(entry.row, &summary::margin(entry), shape(entry))) }
                @for Label { at, text, .. } in &labels { text.label x=(at.x) y=(at.y) text-anchor="end" { (text) } }
            }
        }
    }
}

/// A legend's sample of a curve.
fn key(line: Markup, style: usize) -> Markup {
    html! { svg.key viewBox="-20 -9 40 18" { (line) (marker(style)) } }
}

/// Draws the baseline and shades the area beneath it, where plain downscaling is the better choice.
fn baseline_curve(frame: &Frame, rows: &[&Row]) -> Markup {
    let path = frame.path(rows.iter().copied());
    html! {
        @if let [first, .., last] = rows {
            @let [left, right] = [first, last].map(|row| frame.place(row).x);
            polygon.beneath points={ (left) "," (PLOT.y) " " (path) " " (right) "," (PLOT.y) } {}
            polyline.baseline points=(path) {}
        }
    }
}

fn sigma_label(frame: &Frame, row: &Row) -> Markup {
    let at = frame.place(row) + DVec2::new(8.0, 19.0);
    html! {
        text.label.tick x=(at.x) y=(at.y) {
            @if row.point.method == Method::Full { (Method::Full) } @else { "σ " (row.point.sigma) }
        }
    }
}

fn shape(Ranked { row, best, .. }: &Ranked) -> Markup {
    let style = if baseline::includes(row.point) { BASELINE_MARKER } else { row.point.method as usize };
    html! { @if *best { circle.ring r="9" {} } (marker(style)) }
}

/// The entries of one method and α, by σ.
struct Series<'a> {
    entries: &'a [Ranked<'a>],
    dashes: &'static str,
}

impl<'a> Series<'a> {
    fn among(entries: &'a [Ranked<'a>]) -> Vec<Self> {
        let of_method = |entries: &'a [Ranked<'a>]| {
            let by_alpha = entries.chunk_by(|a, b| a.row.point.alpha == b.row.point.alpha);
            by_alpha.zip(DASHES.into_iter().cycle()).map(|(entries, dashes)| Self { entries, dashes })
        };
        entries.chunk_by(|a, b| a.row.point.method == b.row.point.method).flat_map(of_method).collect()
    }

    fn style(&self) -> usize {
        self.entries[0].row.point.method as usize
    }

    fn name(&self) -> String {
        let point = self.entries[0].row.point;
        let alpha = point.alpha.map(|alpha| format!(" α{alpha}")).unwrap_or_default();
        point.family() + &alpha
    }

    fn line(&self, points: &str) -> Markup {
        html! { polyline.curve points=(points) stroke=(colour(self.style())) stroke-dasharray=(self.dashes) {} }
    }
}

/// The two axes.
struct Frame {
    time: TimeAxis,
    quality: Axis,
    /// `full`'s median time over the sweep. A row is plotted at this time divided by its speed-up, which cancels drift.
    full_ms: f64,
}

impl Frame {
    fn around(rows: &[&Row]) -> Self {
        let beside_each = rows.iter().filter_map(|row| row.figure("full_frame_ms")).filter(|ms| *ms > 0.0);
        let full_ms = Summary::of(beside_each).map_or(1.0, |summary| summary.median);
        let time = TimeAxis::over(rows.iter().map(|row| row.relative_time() * full_ms).chain([full_ms]));
        Self { time, quality: Axis::over(rows.iter().map(|row| row.quality()).chain([1.0]), 0.001), full_ms }
    }

    fn ms(&self, row: &Row) -> f64 {
        row.relative_time() * self.full_ms
    }

    fn y(&self, quality: f64) -> f64 {
        ((1.0 - self.quality.share(quality)) * PLOT.y).round()
    }

    fn place(&self, row: &Row) -> DVec2 {
        DVec2::new((self.time.share(self.ms(row)) * PLOT.x).round(), self.y(row.quality()))
    }

    fn path<'a>(&self, rows: impl Iterator<Item = &'a Row>) -> String {
        Vec::from_iter(rows.map(|row| self.place(row)).map(|at| format!("{},{}", at.x, at.y))).join(" ")
    }

    /// `shape` at the row's place, with its figures and `margin` as a tooltip.
    fn point(&self, row: &Row, margin: &str, shape: Markup) -> Markup {
        let at = self.place(row);
        html! {
            g transform={ "translate(" (at.x) " " (at.y) ")" } {
                title {
                    (row.point) (format!(": {:.2} ms, ", self.ms(row))) (row.text("speedup", 2)) "×, "
                    (row.text("weighted_ssim", 4)) ", " (MARGIN_HEADING) ": " (margin)
                }
                (shape)
            }
        }
    }

    fn grid(&self) -> Markup {
        html! {
            @for (share, text) in self.time.ticks() {
                @let x = (share * PLOT.x).round();
                line.grid x1=(x) x2=(x) y1="0" y2=(PLOT.y) {}
                text.tick x=(x) y=(PLOT.y + 28.0) text-anchor="middle" { (text) }
            }
            @for (share, text) in self.quality.ticks() {
                @let y = ((1.0 - share) * PLOT.y).round();
                line.grid x1="0" x2=(PLOT.x) y1=(y) y2=(y) {}
                text.tick x="-13" y=(y + 4.0) text-anchor="end" { (text) }
            }
            text x=(PLOT.x / 2.0) y=(PLOT.y + 52.0) text-anchor="middle" { "Frame time in ms, on a logarithmic scale" }
            text transform="rotate(-90)" x=(-PLOT.y / 2.0) y="-66" text-anchor="middle" {
                "Quality: SSIM weighted towards the gaze"
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::commands::sweep::ranking::Rows;

    #[test]
    fn an_entry_is_tied_to_the_baseline_at_its_own_time() {
        let rows = Rows {
            listed: Row::examples(&[("full", 1.0, 1.0), ("kfr:2", 2.0, 0.95), ("kfr:1", 1.0, 0.85)]),
            added: Row::examples(&[("uniform:3", 4.0, 0.8)]),
        };
        let chart = render(&Ranking::of(&rows)).into_string();
        for part in [
            r#"<polyline class="baseline" points="154,440 931,0">"#,
            r#"<polyline class="curve" points="931,330 542,110""#,
            r#"<line class="margin" x1="542" x2="542" y1="110" y2="220">"#,
            "kfr:2 α4: 20.00 ms, 2.00×, 0.9500, vs uniform: +0.0500",
            "kfr:1 α4: 40.00 ms, 1.00×, 0.8500, vs uniform: -0.1500",
        ] {
            assert!(chart.contains(part), "{part} is not in {chart}");
        }
    }
}
