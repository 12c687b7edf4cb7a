//! Which views make up the image, and how 3D-KFR splits them among its three rings: Meng 2020, section 3.3.2.
//!
//! The aperture is a soft-edged disc on the plane of the cameras. The image is mapped onto the aperture's bounding box,
//! which gives the gaze a position on that plane, and two circles round it divide the views into rings. Views
//! cross-fade between rings, so that nothing pops as the gaze moves. Distances are in steps between views.

use glam::Vec2;

use crate::light_field::ViewGrid;

pub(super) const RINGS: usize = 3;
/// A view fades from one ring to the next over this distance in views, and is summed in both meanwhile.
const RING_FADE: f32 = 0.25;
/// The views next to the gaze stay in the first ring, so a narrow aperture keeps a sharp fovea.
const MIN_INNER_RADIUS: f32 = 1.0 + RING_FADE / 2.0;

/// A disc on the plane of the cameras, in views.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Aperture {
    grid: ViewGrid,
    centre: Vec2,
    radius: f32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct OpenView {
    pub index: usize,
    pub place: Vec2,
    pub weight: f32,
}

impl Aperture {
    /// With no radius it holds every view, wherever the viewpoint is.
    pub fn new(grid: ViewGrid, viewpoint: Vec2, radius: Option<f32>) -> Self {
        match radius.filter(|radius| *radius < viewpoint.max(grid.last() - viewpoint).length()) {
            Some(radius) => Self { grid, centre: viewpoint, radius },
            None => Self { grid, centre: grid.last() / 2.0, radius: grid.last().length() / 2.0 },
        }
    }

    /// Views within the radius count fully, and others fade out over one view more. So a zero aperture is one view,
    /// or a blend of the nearest when it lies between them.
    pub fn open(&self, index: usize, place: Vec2) -> Option<OpenView> {
        let weight = (self.radius + 1.0 - place.distance(self.centre)).min(1.0);
        (weight > 1e-4).then_some(OpenView { index, place, weight })
    }

    /// The corners of the part of the grid that it covers.
    fn corners(&self) -> [Vec2; 2] {
        [-self.radius, self.radius].map(|reach| (self.centre + reach).clamp(Vec2::ZERO, self.grid.last()))
    }

    /// In views.
    pub fn width(&self) -> f32 {
        let [first, last] = self.corners();
        (last - first).max_element()
    }

    /// How far its edges are from `other`'s, in views.
    pub fn distance(&self, other: &Self) -> f32 {
        let ([first, last], [other_first, other_last]) = (self.corners(), other.corners());
        first.distance(other_first).max(last.distance(other_last))
    }
}

/// Two circles round the gaze on the plane of the cameras.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rings {
    centre: Vec2,
    radii: [f32; 2],
}

impl Rings {
    /// `gaze` is in fractions of the image, which is mapped onto the aperture. With no radii given, bisection finds
    /// those that put a third of the views in each ring.
    pub fn new(aperture: &Aperture, views: &[OpenView], gaze: Vec2, radii: Option<[f32; 2]>) -> Self {
        let [first, last] = aperture.corners();
        let centre = first + (last - first) * gaze;
        let within =
            |radius| views.iter().map(|view| view.weight * inside(view.place.distance(centre), radius)).sum::<f32>();
        let farthest = aperture.grid.last().length() + RING_FADE;
        let radius_holding = |share: f32| {
            let wanted = share * within(farthest);
            let halve = |(low, high): (f32, f32), _| {
                let middle = (low + high) / 2.0;
                if within(middle) < wanted { (middle, high) } else { (low, middle) }
            };
            (0..18).fold((MIN_INNER_RADIUS, farthest), halve).1
        };
        Self { centre, radii: radii.unwrap_or_else(|| [1.0 / 3.0, 2.0 / 3.0].map(radius_holding)) }
    }

    /// A view's weight in each ring. They sum to 1, so the view counts as much as it does without foveation.
    pub fn shares(&self, place: Vec2) -> [f32; RINGS] {
        let [first, second] = self.radii.map(|radius| inside(place.distance(self.centre), radius));
        [first, second - first, 1.0 - second]
    }
}

fn inside(distance: f32, radius: f32) -> f32 {
    (0.5 + (radius - distance) / RING_FADE).clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    const GRID: ViewGrid = ViewGrid::new(21, 21);

    fn views(aperture: &Aperture) -> Vec<OpenView> {
        GRID.places().enumerate().filter_map(|(index, place)| aperture.open(index, place.as_vec2())).collect()
    }

    #[test]
    fn no_radius_opens_every_view_and_a_zero_radius_one() {
        let all = views(&Aperture::new(GRID, Vec2::new(2.0, 19.0), None));
        assert!(all.len() == 441 && all.iter().all(|view| view.weight > 0.9999));
        let one = views(&Aperture::new(GRID, Vec2::new(2.0, 1.0), Some(0.0)));
        assert!(matches!(one[..], [OpenView { index: 23, weight: 1.0, .. }]));
    }

    #[test]
    fn each_ring_holds_a_third_of_the_views_wherever_the_gaze_is() {
        let (aperture, mut random) = (Aperture::new(GRID, Vec2::splat(10.0), None), fastrand::Rng::with_seed(7));
        let views = views(&aperture);
        for _ in 0..20 {
            let rings = Rings::new(&aperture, &views, Vec2::new(random.f32(), random.f32()), None);
            for ring in 0..RINGS {
                let held: f32 = views.iter().map(|view| rings.shares(view.place)[ring]).sum();
                assert!((held - 147.0).abs() < 0.5, "ring {ring} holds {held}");
            }
        }
    }

    #[test]
    fn a_view_passes_between_rings_gradually() {
        let aperture = Aperture::new(GRID, Vec2::splat(10.0), Some(6.0));
        let views = views(&aperture);
        let path: Vec<_> =
            (0..=1000).map(|step| Rings::new(&aperture, &views, Vec2::new(step as f32 / 1000.0, 0.4), None)).collect();
        let watched = Vec2::new(6.0, 9.0);
        assert_eq!([path[0].shares(watched), path[1000].shares(watched)], [[1.0, 0.0, 0.0], [0.0, 0.0, 1.0]]);
        for (pair, view) in path.windows(2).flat_map(|pair| views.iter().map(move |view| (pair, view))) {
            let [before, after] = [pair[0], pair[1]].map(|rings| glam::Vec3::from(rings.shares(view.place)));
            assert!(before.abs_diff_eq(after, 0.1), "{before} became {after}");
        }
    }
}
