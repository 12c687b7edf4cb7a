// The last pass, run for each pixel: it maps the pixel into the foveated buffer, takes one bilinear tap, tone maps it
// and encodes it for the target.
//
// The buffer is the history or, without temporal anti-aliasing, the samples themselves. This cost does not fall with σ,
// so everything else is done in earlier passes. A history with a texel for each pixel does not need this pass.

import package::colour::shown;
import package::layouts::current::{is_native, look_up};
import package::resolve::parameters::{colour_at, sample_colours, texel_at};
import package::samples::unpack_colour;

@fragment
fn present(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    if is_native() {
        return shown(unpack_colour(texel_at(sample_colours, pixel.xy)));
    }
    return shown(unpack_colour(colour_at(look_up(pixel.xy))));
}
