//! Moves the camera by the mouse and keyboard.

use egui::{Event, InputState, Key, PointerButton, Response};
use glam::{Vec2, Vec3};

use super::camera_controller::{CameraController, Turn};
use super::panel::{Controls, FLY_SPEEDS, Navigation};

const RADIANS_A_POINT: f32 = 0.005;
const WHEEL_POINTS_TO_DOUBLE: f32 = 300.0;
const SCENE_SIZES_A_SECOND: f32 = 0.1;
/// Holding Shift moves the camera four times as fast.
const SHIFT_SPEED_UP: f32 = 4.0;
/// Clamps the time step, so that a stalled frame does not move the camera across the scene.
const LONGEST_STEP_S: f32 = 0.25;

/// `canvas` is the area that holds the images, each `image_height` points high.
pub fn steer(controller: &mut CameraController, controls: &mut Controls, canvas: &Response, image_height: f32) {
    let drag = Vec2::new(canvas.drag_delta().x, canvas.drag_delta().y);
    if drag != Vec2::ZERO {
        let turn = Turn { yaw_radians: drag.x * RADIANS_A_POINT, pitch_radians: -drag.y * RADIANS_A_POINT };
        match (canvas.dragged_by(PointerButton::Primary), controls.navigation) {
            (true, Navigation::Orbit) => controller.orbit(turn),
            (true, Navigation::Fly) => controller.look(turn),
            (false, _) => controller.pan(drag / image_height),
        }
    }

    let wheel =
        canvas.ctx.input(|input| (input.smooth_scroll_delta.y / WHEEL_POINTS_TO_DOUBLE).exp2() * input.zoom_delta());
    if canvas.hovered() && wheel != 1.0 {
        match controls.navigation {
            Navigation::Orbit => controller.zoom(wheel),
            Navigation::Fly => {
                controls.fly_speed = (controls.fly_speed * wheel).clamp(*FLY_SPEEDS.start(), *FLY_SPEEDS.end());
            }
        }
    }

    if !is_in_shortcut(canvas) && !canvas.ctx.text_edit_focused() {
        controller.fly(canvas.ctx.input(flight) * controls.fly_speed);
    }
}

/// Whether the keys that are down belong to a shortcut such as Ctrl+S. They still do if Ctrl is released first.
fn is_in_shortcut(canvas: &Response) -> bool {
    let id = canvas.id.with("shortcut");
    let was_in_shortcut = canvas.ctx.data(|data| data.get_temp(id)).unwrap_or(false);
    let is_in_shortcut = canvas.ctx.input(|input| {
        // A slow frame can hold the whole shortcut, so the events are searched too.
        let is_shortcut =
            |event: &Event| matches!(event, Event::Key { pressed: true, modifiers, .. } if modifiers.command);
        let is_held = [Key::W, Key::A, Key::S, Key::D, Key::Q, Key::E].iter().any(|key| input.key_down(*key));
        is_held && (was_in_shortcut || input.modifiers.command || input.events.iter().any(is_shortcut))
    });
    canvas.ctx.data_mut(|data| data.insert_temp(id, is_in_shortcut));
    is_in_shortcut
}

/// This frame's movement in scene sizes: A and D move left and right, Q and E down and up, W and S forward and back.
fn flight(input: &InputState) -> Vec3 {
    let axis = |more, less| f32::from(input.key_down(more)) - f32::from(input.key_down(less));
    let direction = Vec3::new(axis(Key::D, Key::A), axis(Key::E, Key::Q), axis(Key::W, Key::S)).normalize_or_zero();
    let speed = SCENE_SIZES_A_SECOND * if input.modifiers.shift { SHIFT_SPEED_UP } else { 1.0 };
    direction * speed * input.unstable_dt.min(LONGEST_STEP_S)
}
