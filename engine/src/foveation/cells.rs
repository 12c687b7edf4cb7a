//! The cell sizes of the `cells` method (Siekawa 2014, "Gaze-dependent Ray Tracing").
//!
//! A cell is a square of pixels as wide as the smallest detail that the eye resolves there: half a period of the
//! cut-off frequency, which falls hyperbolically with eccentricity. Inverting that model gives the radius at which each
//! cell size ends.

/// The cut-off frequency at the gaze, in cycles a degree, and the eccentricity in degrees at which it has halved.
const FOVEAL_CUT_OFF: f32 = 43.1;
const HALVING_ECCENTRICITY: f32 = 3.118;
pub(crate) const MAX_CELL_SIDE: usize = 32;

/// For each side from 1 pixel up, the squared distance from the gaze at which cells of the next side begin.
/// `viewing_distance` is in pixels, and `scale` multiplies the eccentricity.
pub(crate) fn cell_ring_ends(viewing_distance: f32, scale: f32) -> [u32; MAX_CELL_SIDE] {
    let pixel_angle = viewing_distance.recip().atan().to_degrees();
    std::array::from_fn(|index| {
        // Sides are rounded to the nearest pixel.
        let unit_angle = (index as f32 + 1.5) * pixel_angle;
        let eccentricity = (2.0 * FOVEAL_CUT_OFF * unit_angle - 1.0) * HALVING_ECCENTRICITY / scale;
        if eccentricity >= 90.0 || index + 1 == MAX_CELL_SIDE {
            return u32::MAX;
        }
        (viewing_distance * eccentricity.max(0.0).to_radians().tan()).powi(2) as u32
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_display_keeps_about_a_quarter_of_the_rays() {
        let ends = cell_ring_ends(1920.0 * 60.0 / 50.0, 1.0);
        let side = |x: i32, y: i32| 1 + ends.iter().position(|end| ((x * x + y * y) as u32) < *end).unwrap();
        let cells: f64 = (-960..960).flat_map(|x| (-540..540).map(move |y| (side(x, y) as f64).powi(-2))).sum();
        let share = cells / (1920.0 * 1080.0);
        assert!((share - 0.256).abs() < 0.002, "{share}");
    }
}
