// Chooses how widely textures and normals are prefiltered for a coarse sample, whose texel covers several pixels.
//
// Under temporal upsampling, a material is filtered over only about a pixel, and the history averages the jittered, lit
// samples across the texel. That keeps detail, but aliases where the history is short: under fast camera motion, or where a
// surface has just come on screen. This file predicts the history's length, and widens the footprint towards the whole texel
// as it falls.

import package::camera::camera;
import package::layouts::current::{is_upsampled, site_of};
import package::layouts::parameters::{mapping, Site};
import package::samples::max_history_frames;

// A history of this many frames averages a texel better than a prefilter would.
const ENOUGH_FRAMES: f32 = 4.0;

// The factor that widens `site`'s footprint to the whole texel, for a sample with no history. It is 0 without upsampling.
fn full_widening(texel: vec2f, site: Site) -> f32 {
    return select(0.0, mapping.pixel_share, is_upsampled(texel)) * length(site_of(texel).along_u) / max(length(site.along_u), 1e-6);
}

// The factor to use, from 1 up to `full`, for a surface at this distance whose screen position in the last frame was
// `previous`.
fn widening(full: f32, previous: vec2f, distance: f32) -> f32 {
    let was_on_screen = all(previous >= vec2f(0.0)) && all(previous <= mapping.screen);
    let frames = select(0.0, max_history_frames(camera.travelled, distance), was_on_screen);
    return max(full * saturate(1.0 - frames / ENOUGH_FRAMES), 1.0);
}
