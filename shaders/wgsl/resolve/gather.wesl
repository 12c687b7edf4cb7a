// A prepass of temporal anti-aliasing that computes each sample's neighbourhood (see `neighbourhood.wesl`) once, for
// all the history texels that the sample covers.
//
// The colour bounds come from neighbouring texels and not pixels: nine pixels inside one large texel are nearly one
// colour, and clamping to them would throw the history away. Under `kfr` the pass also finds where a gaze movement has
// made the image sharper, and raises the new sample's weight there.

import package::layouts::current::{layout_has, site_of};
import package::layouts::features::GAUSSIANS;
import package::layouts::parameters::mapping;
import package::resolve::neighbourhood::{neighbourhood_of, pack_neighbourhood};
import package::resolve::parameters::{resolve, sample_colours, texel_at};

// The radius, as a fraction of the image's diagonal, within which the image is about as sharp as at the gaze.
const FOVEA: f32 = 0.04;

@fragment
fn gather(@builtin(position) texel: vec4f) -> @location(0) vec4u {
    if !layout_has(GAUSSIANS) {
        return pack_neighbourhood(neighbourhood_of(texel.xy, texel_at(sample_colours, texel.xy), vec2f(1.0)));
    }
    let site = site_of(texel.xy);
    let size = vec2f(length(site.along_u), length(site.along_v));
    // Near the gaze texels are smaller than pixels, and the neighbourhood must still span a pixel each way.
    let stride = clamp(ceil(0.9 / max(size, vec2f(1e-3))), vec2f(1.0), max(floor(mapping.buffer / 4.0), vec2f(1.0)));
    var around = neighbourhood_of(texel.xy, texel_at(sample_colours, texel.xy), stride);

    // After a saccade the history at the new gaze is blurred periphery, which lies within the clamp's bounds. Replace
    // it faster wherever the gaze is now closer than it was.
    let fovea = FOVEA * length(mapping.screen);
    let sharpening = distance(site.position, resolve.pre_saccade_gaze) / max(distance(site.position, mapping.centre), fovea);
    around.min_blend_weight = resolve.saccade_weight * saturate(sharpening - 1.0);
    around.side = min(sqrt(size.x * size.y), 1e4);
    return pack_neighbourhood(around);
}
