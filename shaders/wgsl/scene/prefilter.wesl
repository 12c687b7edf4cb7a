// How widely a sample's material is filtered.
//
// With a history, materials are filtered over a pixel and the history averages the lit samples across the texel.
// Where the history will be too short to do that, as in fast flight or at the screen's leading edge, they are
// filtered over the texel after all.

import package::camera::camera;
import package::layouts::any::{is_upsampled, site_of};
import package::layouts::parameters::{mapping, Site};
import package::samples::frames_alike;

// A history of this many frames averages a texel better than a prefilter would.
const ENOUGH_FRAMES: f32 = 4.0;

// The factor on `site`'s footprint for a sample with no history at all.
fn full_widening(texel: vec2f, site: Site) -> f32 {
    return select(0.0, mapping.pixel_share, is_upsampled(texel)) * length(site_of(texel).along_u) / max(length(site.along_u), 1e-6);
}

// The factor for a surface at this distance, which was at `previous` on screen a frame ago.
fn widening(full: f32, previous: vec2f, distance: f32) -> f32 {
    let was_on_screen = all(previous >= vec2f(0.0)) && all(previous <= mapping.screen);
    let frames = select(0.0, frames_alike(camera.travelled, distance), was_on_screen);
    return max(full * saturate(1.0 - frames / ENOUGH_FRAMES), 1.0);
}
