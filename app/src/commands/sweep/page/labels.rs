//! Places the chart's labels so that none covers another.

use glam::DVec2;

pub const LINE_HEIGHT: f64 = 17.0;
/// Generous, since the reader's font is unknown.
const CHARACTER_WIDTH: f64 = 8.0;
const OFFSET: DVec2 = DVec2::new(-13.0, -11.0);

pub struct Label {
    pub point: DVec2,
    /// The right end of the text's baseline.
    pub at: DVec2,
    pub text: String,
}

impl Label {
    /// Above and to the left of `point`, and above the baseline too if that passes over it at `baseline_y`.
    pub fn new(point: DVec2, baseline_y: Option<f64>, text: String) -> Self {
        Self { point, at: point.with_y(baseline_y.unwrap_or(point.y).min(point.y)) + OFFSET, text }
    }

    pub fn left(&self) -> f64 {
        self.at.x - CHARACTER_WIDTH * self.text.chars().count() as f64
    }
}

/// Moves each label up until it clears the earlier ones. `unplaced` runs from the fastest entry to the slowest.
/// There is room because, by definition, no entry lies above and to the left of the Pareto front.
pub fn stacked(unplaced: impl Iterator<Item = Label>) -> Vec<Label> {
    let mut labels = Vec::<Label>::new();
    for mut label in unplaced {
        let beneath = labels.iter().filter(|earlier| earlier.point.x > label.left());
        label.at.y = beneath.map(|earlier| earlier.at.y - LINE_HEIGHT).fold(label.at.y, f64::min);
        labels.push(label);
    }
    labels
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crowded_labels_stack_and_a_lone_one_stays_by_its_point() {
        let points = [(100.0, 100.0), (105.0, 99.0), (110.0, 98.0), (500.0, 97.0)];
        let labels = stacked(points.into_iter().map(|point| Label::new(point.into(), None, "kfr:2".into())));
        assert_eq!(Vec::from_iter(labels.iter().map(|label| label.at.y)), [89.0, 72.0, 55.0, 86.0]);
    }

    #[test]
    fn a_label_clears_a_baseline_that_passes_over_its_point() {
        let height = |baseline_y| Label::new(DVec2::splat(100.0), Some(baseline_y), String::new()).at.y;
        assert_eq!([60.0, 140.0].map(height), [49.0, 89.0]);
    }
}
