// A test shader that outputs the layout's mapping in both directions.
//
// It treats each fragment's coordinates as a buffer position and writes the screen position to xy, then treats them as
// a screen position and writes the buffer position to zw. A test compares both with the Rust implementation.

import package::layouts::current::{site_of, texel_of};

@fragment
fn probe(@builtin(position) at: vec4f) -> @location(0) vec4f {
    return vec4f(site_of(at.xy).position, texel_of(at.xy));
}
