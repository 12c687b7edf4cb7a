//! Shares and scores against level, as SVG.

use glam::DVec2;
use maud::{Markup, html};

use super::shares::{Condition, Share};
use crate::report::page::{Axis, colour, marker};
use crate::study::word;

const PLOT: DVec2 = DVec2::new(440.0, 230.0);
/// Curves that coincide are set this far apart, so that none hides another.
const DODGE: f64 = 4.0;

/// A value and its standard error.
type Estimate = (f64, Option<f64>);

/// The quantity on a chart's vertical axis.
pub struct Measure {
    pub title: &'static str,
    pub range: [f64; 2],
    pub criterion: Option<f64>,
    pub of: fn(&Share) -> Option<Estimate>,
}

/// `shares` are of one step, in order.
pub fn render(shares: &[Share], heading: &str, measure: &Measure) -> Markup {
    let levels = || shares.iter().filter_map(|share| Some(share.condition.level?.value()));
    if levels().next().is_none() {
        return html! {};
    }
    let (across, up) = (Axis::over(levels(), 0.4), Axis::over(measure.range.into_iter(), 1.0));
    let y = |value: f64| ((1.0 - up.share(value).clamp(0.0, 1.0)) * PLOT.y).round();
    let curve_of = |share: &Share| Condition { level: None, ..share.condition };
    let curves: Vec<_> = shares.chunk_by(|a, b| curve_of(a) == curve_of(b)).collect();
    let has_fixations = shares.iter().any(|share| share.condition.fixation != shares[0].condition.fixation);
    let name = |Condition { series, fixation, .. }| match has_fixations {
        true => format!("{series}, {}", word(fixation)),
        false => series.to_string(),
    };
    let mut strengths: Vec<_> = shares.iter().map(|share| share.condition.series.method.strength_name()).collect();
    strengths.sort_unstable();
    strengths.dedup();
    // The control, `full`, has no level, and stands to the left of them.
    let has_control = shares.iter().any(|share| share.condition.level.is_none());
    let left = if has_control { 70.0 } else { 14.0 };
    let at_share = |share: f64| (left + share * (PLOT.x - left - 14.0)).round();
    let x = |share: &Share, curve: usize| {
        let dodge = (DODGE * (curve as f64 - (curves.len() - 1) as f64 / 2.0)).clamp(-14.0, 14.0);
        dodge + share.condition.level.map_or(20.0, |level| at_share(across.share(level.value())))
    };

    html! {
        div {
            ul.legend {
                li { b { (heading) } }
                @for (index, curve) in curves.iter().enumerate() {
                    li { svg viewBox="-8 -8 16 16" { (marker(index + 1)) } (name(curve[0].condition)) }
                }
            }
            svg.chart role="img" aria-label={ (measure.title) ", " (heading) } viewBox={ "-58 -12 " (PLOT.x + 66.0) " " (PLOT.y + 60.0) } {
                @for (share, text) in across.ticks() {
                    line.grid x1=(at_share(share)) x2=(at_share(share)) y1="0" y2=(PLOT.y) {}
                    text.tick x=(at_share(share)) y=(PLOT.y + 21.0) text-anchor="middle" { (text) }
                }
                @if has_control { text.tick x="20" y=(PLOT.y + 21.0) text-anchor="middle" { "full" } }
                @for (share, text) in up.ticks() {
                    @let y = ((1.0 - share) * PLOT.y).round();
                    line.grid x1="0" x2=(PLOT.x) y1=(y) y2=(y) {}
                    text.tick x="-8" y=(y + 4.0) text-anchor="end" { (text) }
                }
                text x=(PLOT.x / 2.0) y=(PLOT.y + 42.0) text-anchor="middle" { (strengths.join(" or ")) }
                text transform="rotate(-90)" x=(-PLOT.y / 2.0) y="-44" text-anchor="middle" { (measure.title) }
                @if let Some(value) = measure.criterion { line.criterion x1="0" x2=(PLOT.x) y1=(y(value)) y2=(y(value)) {} }
                @for (index, curve) in curves.iter().enumerate() {
                    @let points = Vec::from_iter(curve.iter().filter_map(|share| Some((share, (measure.of)(share)?))));
                    @let joined = points.iter().filter(|(share, _)| share.condition.level.is_some());
                    @let path = Vec::from_iter(joined.map(|(share, (value, _))| format!("{},{}", x(share, index), y(*value))));
                    polyline.curve points=(path.join(" ")) stroke=(colour(index + 1)) {}
                    @for (share, (value, error)) in points {
                        @let (x, error) = (x(share, index), error.unwrap_or(0.0));
                        line.curve x1=(x) x2=(x) y1=(y(value - error)) y2=(y(value + error)) stroke=(colour(index + 1)) {}
                        g transform={ "translate(" (x) " " (y(value)) ") scale(0.8)" } {
                            title { (name(share.condition)) (format!(": {value:.1} ± {error:.1} in {} trials", share.trials)) }
                            (marker(index + 1))
                        }
                    }
                }
            }
        }
    }
}
