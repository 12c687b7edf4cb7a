//! The area beside the panel: the images, and what the pointer does on them.

use egui::{CursorIcon, Rect, Sense, Ui, vec2};
use foveal_engine::{Gaze, Show, Size};

use super::camera_controller::CameraController;
use super::panel::Controls;
use super::{overlay, steering};
use crate::window::EyeRects;

const WIPE_GRIP_WIDTH: f32 = 24.0;

/// Lays out this frame's images, and updates the camera and the gaze. `None` if there is no room for them.
pub fn show(
    ui: &mut Ui,
    controls: &mut Controls,
    controller: &mut CameraController,
    textures: &[egui::TextureId],
    chosen_size: Option<Size>,
) -> Option<EyeRects> {
    let area = ui.available_rect_before_wrap().intersect(ui.ctx().content_rect());
    let stereo = controls.settings.stereo.enabled.then_some(controls.stereo_output);
    let rects = EyeRects::new(area, ui.pixels_per_point(), stereo, chosen_size)?;
    let canvas = ui.interact(area, ui.scope_id().with("canvas"), Sense::CLICK | Sense::DRAG);
    ui.ctx().accesskit_node_builder(canvas.id, |node| {
        node.set_role(egui::accesskit::Role::Canvas);
        node.set_label("Picture");
        let [x0, y0, x1, y1] = [area.left(), area.top(), area.right(), area.bottom()].map(f64::from);
        node.set_bounds(egui::accesskit::Rect { x0, y0, x1, y1 });
    });
    steering::steer(controller, controls, &canvas, rects.eyes().next()?.height());

    let pointed = ui.ctx().pointer_hover_pos().and_then(|pointer| rects.gaze_at(pointer));
    controls.is_gaze_pinned |= canvas.double_clicked() && pointed.is_some();
    if !controls.is_gaze_pinned {
        controls.gaze = pointed_or_last_rest(&canvas, pointed.filter(|_| canvas.contains_pointer()));
    } else if canvas.double_clicked() {
        controls.gaze = pointed.unwrap_or(controls.gaze);
    }

    if controls.drawn_settings().output.show == Show::Split {
        for (index, image) in rects.eyes().enumerate() {
            drag_wipe(ui, index, image, &mut controls.settings.output.wipe);
        }
    }
    rects.paint(&ui.painter_at(area), textures);
    for eyes in rects.views().chunks(if rects.is_overlaid() { 2 } else { 1 }) {
        let image = rects.image_of(eyes[0]);
        overlay::annotate(&ui.painter_at(image), image, controls, eyes);
    }
    Some(rects)
}

fn drag_wipe(ui: &Ui, index: usize, image: Rect, wipe: &mut f32) {
    let line = Rect::from_center_size(image.lerp_inside(vec2(*wipe, 0.5)), vec2(WIPE_GRIP_WIDTH, image.height()));
    let grip = ui.interact(line.intersect(image), ui.scope_id().with(("wipe", index)), Sense::DRAG);
    if let Some(pointer) = grip.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal).interact_pointer_pos() {
        *wipe = ((pointer.x - image.left()) / image.width()).clamp(0.0, 1.0);
    }
}

/// Off the image, the gaze stays where the pointer last rested on it. The last place that the pointer merely crossed
/// would be the image's edge, where a slider's effect is hard to see.
fn pointed_or_last_rest(canvas: &egui::Response, pointed: Option<Gaze>) -> Gaze {
    const REST_S: f64 = 0.3;
    // egui's own time of the last movement relies on a velocity, which is zero at low frame rates.
    let now = canvas.ctx.input(|input| input.time);
    canvas.ctx.data_mut(|data| {
        let (previous, since, rest) = data.get_temp_mut_or(canvas.id.with("rest"), (None, now, Gaze::CENTRE));
        if std::mem::replace(previous, pointed) != pointed {
            *since = now;
        } else if now - *since >= REST_S {
            *rest = pointed.unwrap_or(*rest);
        }
        pointed.unwrap_or(*rest)
    })
}
