//! Lays out each eye's image in the window, and converts the pointer's position to a gaze within it.

use egui::{Color32, Painter, Pos2, Rect, TextureId, Vec2, pos2, vec2};
use foveal_engine::{Eye, Gaze, Size};

use super::stereo_output::{Packing, StereoOutput};

/// The images' rectangles, aligned to physical pixels. The methods take and return egui's logical points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EyeRects {
    /// The resolution at which each eye is rendered.
    pub image: Size,
    /// `None` for a single view.
    pub stereo: Option<StereoOutput>,
    pub pixels_per_point: f32,
    /// The size of each eye's image on screen, in physical pixels.
    shown: Size,
    /// The part of the area that the first eye has to itself, and its image within that.
    first_share: Rect,
    first_image: Rect,
}

impl EyeRects {
    /// Fills each eye's share of `area`, or centres an image of the `chosen` size in it, reduced only if it does not
    /// fit. `None` if there is no room for a pixel.
    pub fn new(area: Rect, pixels_per_point: f32, stereo: Option<StereoOutput>, chosen: Option<Size>) -> Option<Self> {
        let corner = (area.min * pixels_per_point).round();
        let room = (area.max * pixels_per_point).round() - corner;
        let is_halved = stereo.is_some_and(|stereo| stereo.packing != Packing::Anaglyph);
        let share = (room / vec2(if is_halved { 2.0 } else { 1.0 }, 1.0)).floor();
        let seen = share * stretch(stereo);
        let image = chosen.unwrap_or(Size::new(seen.x as u32, seen.y as u32));
        let scale = (seen / extent(image)).min_elem().min(1.0);
        let shown = (extent(image) * scale / stretch(stereo)).round();
        (share.min_elem() >= 1.0 && shown.min_elem() >= 1.0).then(|| Self {
            image,
            stereo,
            pixels_per_point,
            shown: Size::new(shown.x as u32, shown.y as u32),
            first_share: Rect::from_min_size(corner, share) / pixels_per_point,
            first_image: Rect::from_min_size(corner + ((share - shown) / 2.0).floor(), shown) / pixels_per_point,
        })
    }

    pub fn is_reduced(&self) -> bool {
        self.shown != self.image
    }

    /// Whether both eyes' images lie in one place.
    pub fn is_overlaid(&self) -> bool {
        self.stereo.is_some_and(|stereo| stereo.packing == Packing::Anaglyph)
    }

    /// How much the display will enlarge what is drawn.
    pub fn stretch(&self) -> Vec2 {
        stretch(self.stereo)
    }

    /// The single view, or the left eye and then the right.
    pub fn views(&self) -> &'static [Option<Eye>] {
        if self.stereo.is_some() { &[Some(Eye::Left), Some(Eye::Right)] } else { &[None] }
    }

    /// The images, in the order of [`Self::views`].
    pub fn eyes(&self) -> impl Iterator<Item = Rect> {
        self.views().iter().map(|eye| self.image_of(*eye))
    }

    pub fn image_of(&self, eye: Option<Eye>) -> Rect {
        self.first_image.translate(self.share_of(eye).min - self.first_share.min)
    }

    pub fn share_of(&self, eye: Option<Eye>) -> Rect {
        let is_second = self.stereo.zip(eye).is_some_and(|(stereo, eye)| !stereo.comes_first(eye));
        let shift = if is_second && !self.is_overlaid() { self.first_share.width() } else { 0.0 };
        self.first_share.translate(vec2(shift, 0.0))
    }

    /// `textures` are in the order of [`Self::views`].
    pub fn paint(&self, painter: &Painter, textures: &[TextureId]) {
        if self.is_overlaid() {
            painter.rect_filled(self.first_image, 0.0, Color32::BLACK);
        }
        for (&eye, &texture) in self.views().iter().zip(textures) {
            let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
            painter.image(texture, self.image_of(eye), whole, self.stereo.unwrap_or_default().tint(eye));
        }
    }

    /// The pointer's place within whichever image it is on.
    pub fn gaze_at(&self, pointer: Pos2) -> Option<Gaze> {
        let eye = self.eyes().filter(|eye| eye.contains(pointer)).last()?;
        let fraction = (pointer - eye.min) / eye.size();
        Some(Gaze::new(fraction.x, fraction.y))
    }
}

fn stretch(stereo: Option<StereoOutput>) -> Vec2 {
    vec2(if stereo.is_some_and(|stereo| stereo.packing == Packing::HalfWidth) { 2.0 } else { 1.0 }, 1.0)
}

fn extent(size: Size) -> Vec2 {
    vec2(size.width as f32, size.height as f32)
}

#[cfg(test)]
mod tests {
    use super::*;

    const AREA: Rect = Rect { min: pos2(300.0, 0.0), max: pos2(1100.0, 400.0) };

    fn pair(packing: Packing, is_swapped: bool) -> Option<StereoOutput> {
        Some(StereoOutput { packing, is_swapped })
    }

    #[test]
    fn each_eye_is_centred_in_its_half_and_squeezed_or_overlaid_as_asked() {
        let spans = |stereo, chosen| {
            let rects = EyeRects::new(AREA, 1.0, stereo, chosen).unwrap();
            (rects.image.width, Vec::from_iter(rects.eyes().map(|eye| (eye.left(), eye.right()))))
        };
        let chosen = Some(Size::new(200, 100));
        assert_eq!(spans(pair(Packing::SideBySide, true), chosen), (200, vec![(800.0, 1000.0), (400.0, 600.0)]));
        assert_eq!(spans(pair(Packing::HalfWidth, false), chosen), (200, vec![(450.0, 550.0), (850.0, 950.0)]));
        assert_eq!(spans(pair(Packing::HalfWidth, false), None), (800, vec![(300.0, 700.0), (700.0, 1100.0)]));
        assert_eq!(spans(pair(Packing::Anaglyph, false), None), (800, vec![(300.0, 1100.0); 2]));
    }

    #[test]
    fn the_image_fills_the_area_at_physical_pixels() {
        let rects = EyeRects::new(AREA, 2.0, None, None).unwrap();
        assert_eq!((rects.image, rects.is_reduced()), (Size::new(1600, 800), false));
        assert_eq!(rects.gaze_at(pos2(500.0, 300.0)), Some(Gaze::new(0.25, 0.75)));
        assert_eq!(rects.gaze_at(pos2(299.0, 300.0)), None);
    }

    #[test]
    fn either_half_of_a_pair_gives_the_same_gaze() {
        let rects = EyeRects::new(AREA, 1.0, pair(Packing::SideBySide, false), None).unwrap();
        assert_eq!(rects.image, Size::new(400, 400));
        for x in [400.0, 800.0] {
            assert_eq!(rects.gaze_at(pos2(x, 200.0)), Some(Gaze::new(0.25, 0.5)));
        }
    }

    #[test]
    fn a_chosen_size_is_centred_and_reduced_only_to_fit() {
        let small = EyeRects::new(AREA, 1.0, None, Some(Size::new(201, 100))).unwrap();
        assert_eq!(small.eyes().next(), Some(Rect::from_min_size(pos2(599.0, 150.0), vec2(201.0, 100.0))));
        assert!(!small.is_reduced());

        let large = EyeRects::new(AREA, 1.0, None, Some(Size::new(2000, 2000))).unwrap();
        assert_eq!((large.image, large.is_reduced()), (Size::new(2000, 2000), true));
        assert_eq!(large.gaze_at(pos2(600.0, 100.0)), Some(Gaze::new(0.25, 0.25)));
    }

    #[test]
    fn an_area_with_no_room_has_no_placement() {
        for width in [-5.0, 0.0, 1.0] {
            let area = Rect::from_min_size(AREA.min, vec2(width, 400.0));
            assert_eq!(EyeRects::new(area, 1.0, pair(Packing::SideBySide, false), None), None);
            assert_eq!(EyeRects::new(area, 1.0, pair(Packing::SideBySide, false), Some(Size::new(64, 64))), None);
        }
    }
}
