// The passes of the `poisson` method: Molenaar 2018, "Towards real-time ray tracing through foveated rendering".
//
// `list_points` lists the Poisson-disc points (`points.wesl`) that are on or near the screen. Once they are traced, one of
// three fragment shaders reconstructs every pixel by scattered-data interpolation: `take_nearest` (Voronoi cells),
// `blend_shepard` (inverse distance weighting) or `fit_radial_basis` (a multiquadric fit).
//
// There is no neighbour search at run time. The CPU lists up to 32 candidates round each point, and stores for each pixel its
// nearest point and a bit mask of the candidates that make up the rest of its k nearest.

import package::maths::texel_holding;
import package::samples::ShadedSample;
import package::sparse::listing::{growing, reserve};
import package::sparse::points::{point_at, point_set, within_margin};
import package::sparse::results::{sparse_pixel, traced_colours, traced_motions};
import package::table::{table_entry, table_texel};
import package::trace::list::{pack_address, Sample};

const MAX_NEIGHBOURS: u32 = 20u;

// For each pixel of the canvas. x: the index of its nearest point. y: the mask over that point's candidates.
@group(1) @binding(2) var pixel_neighbours: texture_2d<u32>;
@group(1) @binding(3) var candidates: texture_2d<u32>;

// Each thread tests 32 consecutive points. A point's result is stored at the texel that its index gives.
@compute @workgroup_size(64)
fn list_points(@builtin(global_invocation_id) run: vec3u) {
    var chosen = 0u;
    for (var index = 32u * run.x; index < min(32u * run.x + 32u, point_set.count); index++) {
        chosen |= u32(within_margin(point_at(index)) > 0.0) << (index % 32u);
    }
    for (var place = reserve(chosen); chosen != 0u; chosen &= chosen - 1u) {
        let index = 32u * run.x + firstTrailingBit(chosen);
        let point = point_at(index);
        growing.samples[place] = Sample(point.xy, -point.z, pack_address(table_texel(index)));
        place++;
    }
}

fn neighbours_of(pixel: vec2f) -> vec2u {
    return textureLoad(pixel_neighbours, texel_holding(pixel + point_set.corner), 0).xy;
}

// The index of the candidate of `point` that the lowest set bit of `bits` selects.
fn candidate_of(point: u32, bits: u32) -> u32 {
    let index = point * point_set.candidates + firstTrailingBit(bits);
    return table_entry(candidates, index / 4u)[index % 4u];
}

// The listing and this pass may round differently, so points at the margin's very edge are left out.
fn was_traced(point: vec3f) -> bool {
    return within_margin(point) > 0.01;
}

fn colour_of(point: u32) -> vec4f {
    return textureLoad(traced_colours, table_texel(point), 0);
}

// Motion and depth are not interpolated: a pixel takes those of its nearest point.
fn finish_pixel(pixel: vec2f, nearest: u32, colour: vec4f) -> ShadedSample {
    let point = point_at(nearest);
    let motion = textureLoad(traced_motions, table_texel(nearest), 0).xyz;
    // A maximal Poisson-disc set has about 0.55 / spacing² points a pixel. Only `--show density` uses this.
    let density = min(0.55 / (point.z * point.z), 1.0);
    return sparse_pixel(colour, motion, density, all(floor(point.xy) == floor(pixel)));
}

@fragment
fn take_nearest(@builtin(position) pixel: vec4f) -> ShadedSample {
    let nearest = neighbours_of(pixel.xy).x;
    return finish_pixel(pixel.xy, nearest, colour_of(nearest));
}

// Modified Shepard interpolation (Renka 1988): a point at distance h has the weight (R − h) / Rh, where R is the distance of
// the farthest neighbour. That equals 1/h − 1/R, so one loop can gather a sum for each term before R is known.
@fragment
fn blend_shepard(@builtin(position) pixel: vec4f) -> ShadedSample {
    let found = neighbours_of(pixel.xy);
    let own = colour_of(found.x);
    let nearest = max(distance(point_at(found.x).xy, pixel.xy), 1e-4);
    var farthest = nearest;
    // The sums are of differences from the nearest point's colour, so that a flat colour is reproduced exactly.
    var by_inverse = vec4f(0.0);
    var plain = vec4f(0.0);
    var totals = vec2f(1.0 / nearest, 1.0);
    for (var bits = found.y; bits != 0u; bits &= bits - 1u) {
        let index = candidate_of(found.x, bits);
        let point = point_at(index);
        if was_traced(point) {
            let apart = distance(point.xy, pixel.xy);
            let difference = colour_of(index) - own;
            farthest = max(farthest, apart);
            by_inverse += difference / apart;
            plain += difference;
            totals += vec2f(1.0 / apart, 1.0);
        }
    }
    // If all the neighbours are about equally far, the weights vanish and the nearest point's colour is used.
    let total = totals.x - totals.y / farthest;
    return finish_pixel(pixel.xy, found.x, own + select(vec4f(0.0), (by_inverse - plain / farthest) / total, total > 1e-3 / nearest));
}

// Hardy's multiquadric φ(r) = √(r² + c²), with r in local spacings and c = ½.
fn multiquadric(offset: vec2f) -> f32 {
    return sqrt(dot(offset, offset) + 0.25);
}

// The kernel φ(a) + φ(b) − φ(a − b) − φ(0), with the nearest point at the origin. Fitting it to differences from that point's
// colour equals a multiquadric fit with a constant term, so flat colour stays flat. Unlike φ, it is positive definite, so the
// system can be solved by Cholesky factorisation.
fn rbf_kernel(a: vec2f, b: vec2f) -> f32 {
    return multiquadric(a) + multiquadric(b) - multiquadric(a - b) - 0.5;
}

// Radial basis function interpolation. With K the kernel matrix of the neighbours, k their kernel values to this pixel and f
// their colour differences, the pixel adds kᵀK⁻¹f = (L⁻¹k) · (L⁻¹f) to the nearest colour, where K = LLᵀ. Each neighbour adds
// a row to L, and one step of forward substitution to both vectors, so no back substitution is needed.
@fragment
fn fit_radial_basis(@builtin(position) pixel: vec4f) -> ShadedSample {
    let found = neighbours_of(pixel.xy);
    let own = colour_of(found.x);
    let anchor = point_at(found.x);
    let spacing = max(anchor.z, 1.0);
    let here = (pixel.xy - anchor.xy) / spacing;
    // `factor` is L, packed by rows. `reaches` is L⁻¹k, and `values` is L⁻¹f.
    var factor: array<f32, MAX_NEIGHBOURS * (MAX_NEIGHBOURS - 1u) / 2u>;
    var places: array<vec2f, MAX_NEIGHBOURS>;
    var reaches: array<f32, MAX_NEIGHBOURS>;
    var values: array<vec4f, MAX_NEIGHBOURS>;
    var rows = 0u;
    var colour = own;
    var low = own;
    var high = own;
    for (var bits = found.y; bits != 0u; bits &= bits - 1u) {
        let index = candidate_of(found.x, bits);
        let point = point_at(index);
        if !was_traced(point) {
            continue;
        }
        let place = (point.xy - anchor.xy) / spacing;
        let row = rows * (rows + 1u) / 2u;
        var value = colour_of(index);
        low = min(low, value);
        high = max(high, value);
        value -= own;
        var reach = rbf_kernel(place, here);
        var diagonal = rbf_kernel(place, place);
        for (var column = 0u; column < rows; column++) {
            let other = column * (column + 1u) / 2u;
            var entry = rbf_kernel(place, places[column]);
            for (var inner = 0u; inner < column; inner++) {
                entry -= factor[row + inner] * factor[other + inner];
            }
            entry *= factor[other + column];
            factor[row + column] = entry;
            diagonal -= entry * entry;
            reach -= entry * reaches[column];
            value -= entry * values[column];
        }
        // Store the reciprocal of L's diagonal, so that later rows multiply by it.
        let inverse = inverseSqrt(max(diagonal, 1e-6));
        factor[row + rows] = inverse;
        places[rows] = place;
        reaches[rows] = reach * inverse;
        values[rows] = value * inverse;
        colour += reaches[rows] * values[rows];
        rows++;
    }
    // The fit rings at edges, so clamp it to the range of the neighbours' colours.
    return finish_pixel(pixel.xy, found.x, clamp(colour, low, high));
}
