//! The keys that do not move the camera.

use std::ops::RangeInclusive;

use egui::{Event, Key};
use foveal_engine::{Choice, Method, Settings, Show, ranges};

use super::panel::{Controls, Navigation, Request};
use crate::content::takes_alpha;

const SIGMA_STEP: f32 = 0.2;
const ALPHA_STEP: f32 = 0.5;

pub fn read(context: &egui::Context, controls: &mut Controls) {
    let is_typing = context.text_edit_focused();
    context.input(|input| {
        controls.shows_full = !is_typing && input.key_down(Key::Space);
        for event in input.events.iter().filter(|_| !is_typing) {
            if let Event::Key { key, pressed: true, repeat: false, modifiers, .. } = event {
                press(*key, *modifiers, controls);
            }
        }
    });
}

fn press(key: Key, modifiers: egui::Modifiers, controls: &mut Controls) {
    match (modifiers.command, key) {
        (true, Key::O) => controls.requests.push(Request::ChooseFile),
        (true, Key::S) => controls.requests.push(Request::SavePreset),
        (true, Key::Q) => controls.requests.push(Request::Quit),
        (false, Key::P) => controls.requests.push(Request::Screenshot),
        (false, Key::R) => controls.requests.push(Request::ToggleRecording),
        (false, Key::F) => controls.requests.push(Request::FrameAll),
        (false, Key::F11) => controls.requests.push(Request::ToggleFullscreen),
        (false, Key::Escape) => controls.requests.push(Request::LeaveFullscreen),
        (false, Key::H) => controls.shows_panel ^= true,
        (false, Key::G) => controls.is_gaze_pinned ^= true,
        (false, Key::X) => controls.stereo_output.is_swapped ^= true,
        (false, Key::K) => controls.is_playing ^= true,
        (false, Key::M) => controls.sways ^= true,
        (false, Key::C) => controls.navigation = after(controls.navigation, Navigation::ALL.iter()),
        (false, Key::Minus) => step_strength(&mut controls.settings, -SIGMA_STEP),
        (false, Key::Plus | Key::Equals) => step_strength(&mut controls.settings, SIGMA_STEP),
        (false, Key::Comma) => step_alpha(&mut controls.settings, -ALPHA_STEP),
        (false, Key::Period) => step_alpha(&mut controls.settings, ALPHA_STEP),
        (false, Key::V) => {
            let show = &mut controls.settings.output.show;
            let current = *show;
            let has = |view: &&Show| **view == current || controls.kind.check_show(**view).is_ok();
            let views = Show::ALL.iter().filter(has);
            *show = if modifiers.shift { after(current, views.rev()) } else { after(current, views) };
        }
        _ => {}
    }
}

/// Steps σ, or a sparse method's scale, in every eye.
fn step_strength(settings: &mut Settings, step: f32) {
    let before = *settings;
    if before.foveation.method != Method::Full {
        for &eye in before.eyes() {
            settings.set_strength(eye, stepped(before.strength(eye), step, before.foveation.method.strength_range()));
        }
    }
}

fn step_alpha(Settings { foveation, .. }: &mut Settings, step: f32) {
    if takes_alpha(foveation.method, foveation.kernel) {
        foveation.alpha = stepped(foveation.alpha, step, ranges::ALPHA);
    }
}

/// Rounds to hundredths, as the sliders do, so that logs show no rounding error.
fn stepped(value: f32, step: f32, range: RangeInclusive<f32>) -> f32 {
    (((value + step) * 100.0).round() / 100.0).clamp(*range.start(), *range.end())
}

fn after<T: Choice>(current: T, request: impl Iterator<Item = &'static T> + Clone) -> T {
    request.cycle().skip_while(|value| **value != current).nth(1).copied().unwrap_or(current)
}
