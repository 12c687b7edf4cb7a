//! A chart's linear axis, with ticks at 1, 2 or 5 times a power of ten.

/// A range widened to round numbers.
pub struct Axis {
    first: f64,
    step: f64,
    steps: usize,
}

impl Axis {
    /// `values` holds at least one.
    pub fn over(values: impl Iterator<Item = f64>, min_span: f64) -> Self {
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        let low = low.min(high - min_span);
        let rough = (high - low) / 8.0;
        let decade = 10.0_f64.powf(rough.log10().floor());
        let step = decade * [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * decade >= rough).unwrap_or(10.0);
        let (first, last) = ((low / step + 1e-6).floor(), (high / step - 1e-6).ceil());
        Self { first: first * step, step, steps: (last - first) as usize }
    }

    pub fn share(&self, value: f64) -> f64 {
        (value - self.first) / (self.step * self.steps as f64)
    }

    /// Each tick's position along the axis, from 0 to 1, and its label.
    pub fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let decimals = (-self.step.log10() - 1e-6).ceil().max(0.0) as usize;
        let values = (0..=self.steps).map(|tick| self.first + tick as f64 * self.step);
        values.map(move |value| (self.share(value), format!("{value:.decimals$}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_a_single_value_still_has_an_axis() {
        let ticks =
            |values: &[f64]| Vec::from_iter(Axis::over(values.iter().copied(), 0.1).ticks().map(|(_, text)| text));
        assert_eq!(ticks(&[0.9, 3.2]), ["0.5", "1.0", "1.5", "2.0", "2.5", "3.0", "3.5"]);
        assert_eq!(ticks(&[1.0]), ["0.90", "0.92", "0.94", "0.96", "0.98", "1.00"]);
    }
}
