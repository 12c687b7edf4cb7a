// Finds each texel's neighbourhood once, for all the history texels that it covers.
//
// The bounds come from neighbouring texels and not pixels: nine pixels inside one large texel are nearly one
// colour, and clamping to them would throw the history away.

import package::layouts::any::{site_of, LAYOUT, LAYOUT_LOG_POLAR};
import package::layouts::parameters::mapping;
import package::resolve::neighbourhood::{neighbourhood_of, pack_neighbourhood};
import package::resolve::parameters::{resolve, sample_colours, texel_at};

// Of the image's diagonal: within it the image is about as sharp as at the gaze itself.
const FOVEA: f32 = 0.04;

@fragment
fn gather(@builtin(position) texel: vec4f) -> @location(0) vec4u {
    if LAYOUT != LAYOUT_LOG_POLAR {
        return pack_neighbourhood(neighbourhood_of(texel.xy, texel_at(sample_colours, texel.xy), vec2f(1.0)));
    }
    let site = site_of(texel.xy);
    let size = vec2f(length(site.along_u), length(site.along_v));
    // Near the gaze texels are smaller than pixels, and the neighbourhood must still span a pixel each way.
    let stride = clamp(ceil(0.9 / max(size, vec2f(1e-3))), vec2f(1.0), max(floor(mapping.buffer / 4.0), vec2f(1.0)));
    var around = neighbourhood_of(texel.xy, texel_at(sample_colours, texel.xy), stride);

    // Where the eye has just landed the history is the blurred periphery, which no clamp would catch.
    let fovea = FOVEA * length(mapping.screen);
    let sharpening = distance(site.position, resolve.abandoned_gaze) / max(distance(site.position, mapping.centre), fovea);
    around.renewal = resolve.landing_weight * saturate(sharpening - 1.0);
    around.side = min(sqrt(size.x * size.y), 1e4);
    return pack_neighbourhood(around);
}
