// The `cells` method: Siekawa 2014, "Gaze-dependent Ray Tracing". The screen is divided into square cells that grow with
// eccentricity, and each cell is traced as one sample. `list_cells` lists the samples, and `fill_cells` copies each result to
// its cell's pixels.
//
// Each cell size, from 1 to 32 pixels, has a ring round the gaze and a grid that is fixed to the screen. A cell is the part
// of a grid square that lies in that grid's ring. Cells therefore tile the screen without the paper's overlaps, and do not
// crawl as the gaze moves. A cell that a ring's edge cuts is still sampled over its whole square.

import package::layouts::parameters::mapping;
import package::maths::{morton_place, texel_holding};
import package::samples::ShadedSample;
import package::sparse::listing::{first_pixel, growing, reserve};
import package::sparse::results::{sparse_pixel, traced_colours, traced_motions};
import package::trace::list::{pack_address, Sample};

// Distances are integers, so that the listing and the reconstruction cannot round differently.
struct Cells {
    // For each cell size from 1 up, the squared distance in pixels from the gaze at which its ring ends.
    ring_ends: array<vec4u, 8>,
    gaze: vec2i,
}

@group(1) @binding(0) var<uniform> cells: Cells;

fn squared_distance(pixel: vec2u) -> u32 {
    let offset = vec2i(pixel) - cells.gaze;
    return u32(dot(offset, offset));
}

fn ring_end(side: u32) -> u32 {
    return select(cells.ring_ends[(max(side, 1u) - 1u) / 4u][(max(side, 1u) - 1u) % 4u], 0u, side == 0u);
}

struct Cell {
    corner: vec2u,
    side: u32,
    // The cell's first pixel in scanline order. It lists the cell's sample, and the result is stored at its position.
    leader: vec2u,
}

fn cell_of(pixel: vec2u) -> Cell {
    var side = 1u;
    // The last ring ends at the largest `u32`, which bounds the loop.
    while squared_distance(pixel) >= ring_end(side) {
        side++;
    }
    let corner = pixel / side * side;
    let ring = vec2u(ring_end(side - 1u), ring_end(side));
    // Scan the square for its first pixel inside the ring. The scan ends at `pixel` at the latest.
    var leader = corner;
    while squared_distance(leader) < ring.x || squared_distance(leader) >= ring.y {
        leader.x++;
        if leader.x == min(corner.x + side, u32(mapping.screen.x)) {
            leader = vec2u(corner.x, leader.y + 1u);
        }
    }
    return Cell(corner, side, leader);
}

// The centre of the part of the cell's square that is on screen.
fn centre_of(cell: Cell) -> vec2f {
    return 0.5 * (vec2f(cell.corner) + min(vec2f(cell.corner + cell.side), mapping.screen));
}

// Each thread marks which of its 32 pixels are the first of a cell, and then appends a sample for each of those.
@compute @workgroup_size(64)
fn list_cells(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
    let first = first_pixel(group, lane);
    var chosen = 0u;
    for (var index = 0u; index < 32u; index++) {
        let pixel = first + morton_place(index);
        let on_screen = min(pixel, vec2u(texel_holding(mapping.screen)) - 1u);
        chosen |= u32(all(cell_of(on_screen).leader == pixel)) << index;
    }
    for (var place = reserve(chosen); chosen != 0u; chosen &= chosen - 1u) {
        let cell = cell_of(first + morton_place(firstTrailingBit(chosen)));
        growing.samples[place] = Sample(centre_of(cell), f32(cell.side), pack_address(cell.leader));
        place++;
    }
}

@fragment
fn fill_cells(@builtin(position) position: vec4f) -> ShadedSample {
    let pixel = vec2u(texel_holding(position.xy));
    let cell = cell_of(pixel);
    let colour = textureLoad(traced_colours, cell.leader, 0);
    let motion = textureLoad(traced_motions, cell.leader, 0).xyz;
    return sparse_pixel(colour, motion, 1.0 / f32(cell.side * cell.side), all(cell.leader == pixel));
}
