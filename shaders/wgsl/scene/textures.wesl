// Samples any of the scene's textures from one shader, without bindless textures.
//
// Images are layers of up to eight texture arrays, called pools, each of one size and colour space. A `TextureRef` holds the
// pool, the layer and the glTF sampler's modes. There is only one sampler, which repeats and filters linearly, so clamping,
// mirroring and nearest filtering are emulated by changing the coordinates. Gradients are always explicit. Anisotropic
// filtering is the hardware's, or else a row of trilinear taps along the footprint's major axis.

import package::maths::cross2;

// Off on Mesa's software driver, which blurs an anisotropic footprint given to `textureSampleGrad`. The shader then takes the
// taps.
override HARDWARE_ANISOTROPY: bool = true;
// Whether any texture clamps, mirrors, uses nearest filtering or has no mipmaps.
override HAS_SAMPLING_MODES: bool = true;

const MAX_TAPS: f32 = 8.0;

const TEXTURE_LAYER_MASK: u32 = 0xffffu;
const TEXTURE_POOL_SHIFT: u32 = 16u;
const TEXTURE_CLAMP_U: u32 = 1u << 20u;
const TEXTURE_CLAMP_V: u32 = 1u << 21u;
const TEXTURE_MIRROR_U: u32 = 1u << 22u;
const TEXTURE_MIRROR_V: u32 = 1u << 23u;
const TEXTURE_NEAREST: u32 = 1u << 24u;
const TEXTURE_SECOND_UV: u32 = 1u << 25u;
const TEXTURE_NO_MIPMAPS: u32 = 1u << 26u;
const TEXTURE_NEAREST_MINIFIED: u32 = 1u << 27u;

// `bits` holds the `TEXTURE_` fields above. `size` has the width in its low half and the height in its high, or is 0 for no
// texture.
struct TextureRef {
    bits: u32,
    size: u32,
}

// Texture coordinates, and their change across the sample's footprint.
struct Coordinates {
    uv: vec2f,
    along_u: vec2f,
    along_v: vec2f,
}

@group(1) @binding(6) var material_sampler: sampler;
@group(1) @binding(7) var pool0: texture_2d_array<f32>;
@group(1) @binding(8) var pool1: texture_2d_array<f32>;
@group(1) @binding(9) var pool2: texture_2d_array<f32>;
@group(1) @binding(10) var pool3: texture_2d_array<f32>;
@group(1) @binding(11) var pool4: texture_2d_array<f32>;
@group(1) @binding(12) var pool5: texture_2d_array<f32>;
@group(1) @binding(13) var pool6: texture_2d_array<f32>;
@group(1) @binding(14) var pool7: texture_2d_array<f32>;

struct Tap {
    at: Coordinates,
    layer: u32,
    level: f32,
}

fn tap_pool(pool: texture_2d_array<f32>, tap: Tap) -> vec4f {
    if HARDWARE_ANISOTROPY {
        return textureSampleGrad(pool, material_sampler, tap.at.uv, tap.layer, tap.at.along_u, tap.at.along_v);
    }
    return textureSampleLevel(pool, material_sampler, tap.at.uv, tap.layer, tap.level);
}

// Samples array number `pool`. `pools` is a pipeline constant with a bit for each array that this texture slot uses, so the
// other branches compile away. With one bit set, no branch is left.
fn tap_any_pool(pools: u32, pool: u32, tap: Tap) -> vec4f {
    var texel = vec4f(1.0);
    let chosen = select(pools & (1u << pool), pools, countOneBits(pools) == 1u);
    if (pools & 1u) != 0u && chosen == 1u { texel = tap_pool(pool0, tap); }
    if (pools & 2u) != 0u && chosen == 2u { texel = tap_pool(pool1, tap); }
    if (pools & 4u) != 0u && chosen == 4u { texel = tap_pool(pool2, tap); }
    if (pools & 8u) != 0u && chosen == 8u { texel = tap_pool(pool3, tap); }
    if (pools & 16u) != 0u && chosen == 16u { texel = tap_pool(pool4, tap); }
    if (pools & 32u) != 0u && chosen == 32u { texel = tap_pool(pool5, tap); }
    if (pools & 64u) != 0u && chosen == 64u { texel = tap_pool(pool6, tap); }
    if (pools & 128u) != 0u && chosen == 128u { texel = tap_pool(pool7, tap); }
    return texel;
}

// Emulates the glTF sampler's modes. The real sampler repeats, so clamped and mirrored coordinates are kept a filter's radius
// (`reach`) from the edge, or the opposite edge would bleed in. Nearest filtering snaps to a texel's centre.
fn apply_sampling_modes(bits: u32, given: Coordinates, size: vec2f) -> Coordinates {
    let is_magnified = all(max(abs(given.along_u), abs(given.along_v)) * size < vec2f(1.0));
    let spread = select(1.0, 0.0, (bits & TEXTURE_NO_MIPMAPS) != 0u);
    let at = Coordinates(given.uv, given.along_u * spread, given.along_v * spread);

    let mirrored = (vec2u(bits) & vec2u(TEXTURE_MIRROR_U, TEXTURE_MIRROR_V)) != vec2u(0u);
    let clamped = (vec2u(bits) & vec2u(TEXTURE_CLAMP_U, TEXTURE_CLAMP_V)) != vec2u(0u);
    var uv = select(at.uv, 1.0 - abs(fract(at.uv * 0.5) * 2.0 - 1.0), mirrored);
    let level_texel = sqrt(max(abs(cross2(at.along_u * size, at.along_v * size)), 1.0)) - 0.5;
    let reach = min(max(abs(at.along_u) + abs(at.along_v), level_texel / size), vec2f(0.5));
    let flip = select(vec2f(1.0), vec2f(-1.0), mirrored & (fract(at.uv * 0.5) > vec2f(0.5)));
    uv = select(uv, clamp(uv, reach, 1.0 - reach), mirrored | clamped);
    let is_blocky = (bits & select(TEXTURE_NEAREST_MINIFIED, TEXTURE_NEAREST, is_magnified)) != 0u;
    return Coordinates(select(uv, (floor(uv * size) + 0.5) / size, is_blocky), at.along_u * flip, at.along_v * flip);
}

// The mean of a texture over a footprint, from at most `max_taps` trilinear taps along its longer axis.
fn sample_texture(pools: u32, texture: TextureRef, given: Coordinates, max_taps: f32) -> vec4f {
    let size = vec2f(vec2u(texture.size & 0xffffu, texture.size >> 16u));
    var at = given;
    if HAS_SAMPLING_MODES {
        at = apply_sampling_modes(texture.bits, given, size);
    }
    let in_u = at.along_u * size;
    let in_v = at.along_v * size;
    let longer = sqrt(max(max(dot(in_u, in_u), dot(in_v, in_v)), 1e-12));
    let pool = (texture.bits >> TEXTURE_POOL_SHIFT) & 7u;
    var tap = Tap(at, texture.bits & TEXTURE_LAYER_MASK, 0.0);
    if HARDWARE_ANISOTROPY {
        return tap_any_pool(pools, pool, tap);
    }

    // The minor axis in texels is the footprint's area over its major axis. Their ratio is the number of taps needed.
    let shorter = max(abs(cross2(in_u, in_v)) / longer, min(longer, 1.0));
    let taps = clamp(round(longer / shorter), 1.0, max_taps);
    let stride = select(at.along_v, at.along_u, dot(in_u, in_u) > dot(in_v, in_v)) / taps;
    // With too few taps for the footprint, the level is a compromise between blurring across it and aliasing along it.
    tap.level = 0.5 * log2(longer / taps * shorter);
    tap.at.uv -= stride * (0.5 * (taps - 1.0));
    var sum = vec4f(0.0);
    var taken = 0.0;
    loop {
        sum += tap_any_pool(pools, pool, tap);
        tap.at.uv += stride;
        taken += 1.0;
        continuing {
            break if !(taken < taps);
        }
    }
    return sum / taps;
}
