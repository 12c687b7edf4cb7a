// Contrast enhancement for the periphery, after Patney et al. 2016, "Towards Foveated Rendering for Gaze-Tracked
// Virtual Reality". It is off unless `--contrast` is set.
//
// Prefiltering lowers contrast, which viewers notice as tunnel vision even where they cannot resolve the detail. This
// pass is an unsharp mask on the sample buffer: each sample moves away from a 3×3 binomial blur of its neighbours, with
// a gain that is 0 for pixel-sized texels and rises with their size.

import package::layouts::current::site_of;
import package::resolve::parameters::{resolve, sample_colours, texel_at};
import package::samples::{unpack_colour, was_shaded};

@fragment
fn restore_contrast(@builtin(position) texel: vec4f) -> @location(0) vec4f {
    let own = texel_at(sample_colours, texel.xy);
    var sum = vec4f(0.0);
    for (var index = 0; index < 9; index++) {
        let offset = vec2i(index % 3, index / 3) - 1;
        let other = texel_at(sample_colours, texel.xy + vec2f(offset));
        sum += select(own, other, was_shaded(other)) * f32((2 - abs(offset.x)) * (2 - abs(offset.y)));
    }
    let gain = resolve.contrast * saturate(1.0 - 1.0 / length(site_of(texel.xy).along_u));
    // Keeping at least half of the light stops a dark halo forming beside a bright edge.
    let pushed = own.rgb + (own.rgb - sum.rgb / 16.0) * gain;
    return vec4f(clamp(pushed, own.rgb * 0.5, max(own.rgb, vec3f(unpack_colour(own).a))), own.a);
}
