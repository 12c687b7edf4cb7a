// The one pass over every pixel: the inverse mapping, the tone curve and the target's encoding.
// The image is the history or, without temporal anti-aliasing, the samples themselves.

import package::colour::shown;
import package::layouts::any::{is_native, look_up};
import package::resolve::parameters::{colour_at, sample_colours, texel_at};
import package::samples::unpack_colour;

@fragment
fn present(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    if is_native() {
        return shown(unpack_colour(texel_at(sample_colours, pixel.xy)));
    }
    return shown(unpack_colour(colour_at(look_up(pixel.xy))));
}
