//! Draws words and marks for each eye, so that they read well in every stereo output.

use egui::epaint::{ClippedShape, Primitive};
use egui::{Align, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, text::LayoutJob, vec2};
use foveal_engine::{Eye, Gaze};

use super::cards::Card;
use crate::study::trial::Fixation;
use crate::window::EyeRects;

const INK: Color32 = Color32::from_gray(235);
const FAINT: Color32 = Color32::from_gray(185);
const TARGET: Color32 = Color32::from_rgb(60, 220, 90);
/// An eye's part of the window is at least this many ems wide and high. Cards keep to its middle, where a headset's
/// lens is sharp.
const EMS: egui::Vec2 = vec2(38.0, 34.0);
const CARD_EMS: f32 = 27.0;

pub struct EyePainter<'a> {
    pub painter: &'a Painter,
    pub rects: &'a EyeRects,
}

/// An eye's part of the window, as that eye sees it.
struct View {
    share: Rect,
    image: Rect,
    em: f32,
}

impl EyePainter<'_> {
    /// Lays shapes out as the eye will see them, then squeezes them horizontally for half-width stereo.
    fn for_eye(&self, eye: Option<Eye>, shapes: impl Fn(&View) -> Vec<Shape>) {
        let stretch = self.rects.stretch();
        let seen = |rect: Rect| Rect {
            min: (rect.min.to_vec2() * stretch).to_pos2(),
            max: (rect.max.to_vec2() * stretch).to_pos2(),
        };
        let share = seen(self.rects.share_of(eye));
        let em = (share.size() / EMS).min_elem().round().clamp(6.0, 40.0);
        let shapes = shapes(&View { share, image: seen(self.rects.image_of(eye)), em });
        let shape = ClippedShape::new(share, Shape::Vec(shapes));
        for part in self.painter.ctx().tessellate(vec![shape], self.rects.pixels_per_point) {
            if let Primitive::Mesh(mut mesh) = part.primitive {
                mesh.vertices.iter_mut().for_each(|vertex| vertex.pos.x /= stretch.x);
                self.painter.with_clip_rect(self.rects.share_of(eye)).add(mesh);
            }
        }
    }

    fn for_both(&self, shapes: impl Fn(&View) -> Vec<Shape>) {
        let places = if self.rects.is_overlaid() { &[None] } else { self.rects.views() };
        places.iter().for_each(|eye| self.for_eye(*eye, &shapes));
    }

    fn lay_out(
        &self,
        text: &str,
        size: f32,
        colour: Color32,
        width: f32,
        halign: Align,
    ) -> std::sync::Arc<egui::Galley> {
        self.painter.layout_job(LayoutJob {
            halign,
            ..LayoutJob::simple(text.into(), FontId::proportional(size), colour, width)
        })
    }

    pub fn card(&self, card: &Card) {
        self.for_both(|&View { share, em, .. }| {
            let (mut shapes, mut y) = (Vec::new(), 0.0);
            let title = [(&card.title, 1.4 * em, INK)];
            for (text, size, colour) in title.into_iter().chain(card.paragraphs.iter().map(|text| (text, em, FAINT))) {
                let lines = self.lay_out(text, size, colour, CARD_EMS * em, Align::Center);
                let top = Pos2::new(0.0, y);
                y += lines.size().y + 0.9 * em;
                shapes.push(Shape::galley(top, lines, colour));
            }
            let line = |text| self.lay_out(text, em, INK, f32::INFINITY, Align::Min);
            let rows: Vec<_> = card.keys.iter().map(|(key, effect)| (line(key), line(effect))).collect();
            let cap_width = rows.iter().map(|(key, _)| key.size().x + em).fold(0.0, f32::max);
            let left = -rows.iter().map(|(_, effect)| cap_width + 0.7 * em + effect.size().x).fold(0.0, f32::max) / 2.0;
            for (key, effect) in rows {
                let cap = Rect::from_min_size(Pos2::new(left, y + 0.3 * em), vec2(cap_width, 1.5 * em));
                shapes.push(Shape::rect_filled(cap, 0.25 * em, Color32::from_gray(58)));
                shapes.push(Shape::galley(cap.center() - key.size() / 2.0, key, INK));
                shapes.push(Shape::galley(cap.right_center() + vec2(0.7 * em, -effect.size().y / 2.0), effect, INK));
                y = cap.bottom();
            }
            shapes.iter_mut().for_each(|shape| shape.translate(share.center().to_vec2() - vec2(0.0, y / 2.0)));
            shapes
        });
    }

    pub fn caption(&self, text: &str) {
        self.for_both(|&View { share, em, .. }| {
            let lines = self.lay_out(text, 0.9 * em, INK, (EMS.x - 2.0) * em, Align::Center);
            let top = share.lerp_inside(vec2(0.5, 0.87));
            let backing = lines.rect.translate(top.to_vec2()).expand(0.5 * em);
            vec![Shape::rect_filled(backing, 0.25 * em, Color32::from_black_alpha(220)), Shape::galley(top, lines, INK)]
        });
    }

    /// A cross to hold, a dot to follow, or a ring where the mouse stands in for a tracker.
    pub fn fixation_mark(&self, fixation: Fixation, gaze: Gaze) {
        self.for_both(|&View { image, em, .. }| {
            let centre = image.lerp_inside(vec2(gaze.x, gaze.y));
            let mark = |(width, colour): (f32, Color32)| {
                let (stroke, reach) = (Stroke::new(width * em, colour), (0.4 + width / 2.0) * em);
                let bar = |arm| Shape::line_segment([centre - arm, centre + arm], stroke);
                match fixation {
                    Fixation::Fixed => Shape::Vec(vec![bar(vec2(reach, 0.0)), bar(vec2(0.0, reach))]),
                    Fixation::Free => Shape::circle_stroke(centre, (0.5 - width / 2.0) * em, stroke),
                    // In an anaglyph, green would be invisible through the red filter.
                    Fixation::Moving if colour == INK && !self.rects.is_overlaid() => {
                        Shape::circle_filled(centre, reach, TARGET)
                    }
                    Fixation::Moving => Shape::circle_filled(centre, reach, colour),
                }
            };
            [(0.24, Color32::BLACK), (0.1, INK)].map(mark).into()
        });
    }

    /// A ring for the left eye alone and a square for the right.
    pub fn eye_marks(&self) {
        for eye in [Eye::Left, Eye::Right] {
            let tint = self.rects.stereo.unwrap_or_default().tint(Some(eye));
            self.for_eye(Some(eye), |&View { share, em, .. }| {
                let (above, stroke) = (share.center() - vec2(0.0, 9.0 * em), Stroke::new(0.3 * em, tint));
                let square = Rect::from_center_size(above + vec2(2.5 * em, 0.0), egui::Vec2::splat(3.0 * em));
                vec![match eye {
                    Eye::Left => Shape::circle_stroke(above - vec2(2.5 * em, 0.0), 1.5 * em, stroke),
                    Eye::Right => Shape::rect_stroke(square, 0.0, stroke, StrokeKind::Outside),
                }]
            });
        }
    }
}
