// Access to the `poisson` method's point set: Molenaar 2018, "Towards real-time ray tracing through foveated rendering".
//
// The CPU builds a Poisson-disc set once (`engine/src/foveation/poisson`), dense at its centre and sparser outwards. It lies
// on a canvas twice the screen's width and height, so the centre can follow the gaze anywhere and the screen stays covered.
// This file moves points from the canvas to the screen, and decides which are near enough to the screen to be traced.

import package::layouts::parameters::mapping;
import package::table::table_entry;

struct PointSet {
    // Where on the canvas the screen's top left corner is, in whole pixels.
    corner: vec2f,
    count: u32,
    // The length of each point's list of nearby points, from which the pixels round it choose their neighbours.
    candidates: u32,
    // Points are traced up to this many local spacings, plus a pixel, beyond the screen, so that pixels at the edge have
    // neighbours.
    margin: f32,
}

@group(1) @binding(0) var<uniform> point_set: PointSet;
@group(1) @binding(1) var points: texture_2d<u32>;

// xy: the point's position on screen. z: the local spacing between points (its Poisson-disc radius). Both are in pixels.
fn point_at(index: u32) -> vec3f {
    return bitcast<vec3f>(table_entry(points, index).xyz) - vec3f(point_set.corner, 0.0);
}

// How far the point is inside the traced area, in pixels. It is negative for a point that is not traced.
fn within_margin(point: vec3f) -> f32 {
    let beyond = abs(point.xy - 0.5 * mapping.screen) - 0.5 * mapping.screen;
    return point_set.margin * point.z + 1.0 - max(beyond.x, beyond.y);
}
