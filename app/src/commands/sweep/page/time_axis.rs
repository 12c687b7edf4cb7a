//! A logarithmic scale of frame times, which spreads out the fast entries that a linear one would crowd together.

/// The least ratio between the ends, so that a single time still has an axis with ticks.
const MIN_RATIO: f64 = 2.0;
/// The fractions of the axis left empty before the fastest time (to make room for labels) and after the slowest.
const MARGINS: [f64; 2] = [0.16, 0.03];

pub struct TimeAxis {
    low: f64,
    high: f64,
}

impl TimeAxis {
    /// `times` holds at least one, and all are positive.
    pub fn over(times: impl Iterator<Item = f64>) -> Self {
        let (low, high) = times.fold((f64::MAX, 0.0_f64), |(low, high), time| (low.min(time), high.max(time)));
        let low = low.min(high / MIN_RATIO);
        let [before, after] = MARGINS.map(|margin| (high / low).powf(margin / (1.0 - MARGINS[0] - MARGINS[1])));
        Self { low: low / before, high: high * after }
    }

    pub fn share(&self, time: f64) -> f64 {
        (time / self.low).log(self.high / self.low)
    }

    /// Each tick's position along the axis, from 0 to 1, and its label.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        let tenths: &[i32] = if self.high / self.low < 20.0 { &[10, 15, 20, 30, 40, 50, 70] } else { &[10, 20, 50] };
        let decades = self.low.log10().floor() as i32..=self.high.log10().floor() as i32;
        let ticks = decades.flat_map(|decade| tenths.iter().map(move |tenths| (decade, tenths)));
        let tick = |(decade, tenths): (i32, &i32)| {
            let time = f64::from(*tenths) * 10.0_f64.powi(decade - 1);
            let decimals = (i32::from(tenths % 10 != 0) - decade).max(0) as usize;
            (self.low..=self.high).contains(&time).then(|| (self.share(time), format!("{time:.decimals$}")))
        };
        ticks.filter_map(tick).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_ratios_are_equally_far_apart_and_ticks_are_round() {
        let axis = TimeAxis::over([10.0, 40.0].into_iter());
        assert_eq!([10.0, 20.0, 40.0].map(|time| (axis.share(time) * 1e3).round()), [160.0, 565.0, 970.0]);
        let ticks = |times: &[f64]| {
            Vec::from_iter(TimeAxis::over(times.iter().copied()).ticks().into_iter().map(|tick| tick.1))
        };
        assert_eq!(ticks(&[0.2]), ["0.1", "0.15", "0.2"]);
        assert_eq!(ticks(&[4.0, 120.0]), ["5", "10", "20", "50", "100"]);
    }
}
