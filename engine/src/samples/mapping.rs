//! A layout as the shaders read it.

use foveal_shaders::layouts::{COUNT, SLOT_BYTES};
use glam::{Vec2, Vec4};

use crate::foveation::{Disc, Layout};
use crate::gpu::shader_struct;
use crate::units::Size;

shader_struct! {
    #[mirrors("Disc", disc_matches_the_shader)]
    struct DiscUniform {
        origin: Vec2,
        radius: f32,
        faded_radius: f32,
        columns: f32,
        _end: f32,
    }
}

shader_struct! {
    #[mirrors("Mapping", mapping_matches_the_shader)]
    pub(crate) struct MappingUniform {
        screen: Vec2,
        buffer: Vec2,
        centre: Vec2,
        texel_jitter: Vec2,
        pixel_jitter: Vec2,
        texture_size: Vec2,
        texel_share: f32,
        pixel_share: f32,
        material_share: f32,
        scatter: f32,
        disc: DiscUniform,
        _gap: Vec2,
        shapes: [[Vec4; SLOT_BYTES / size_of::<Vec4>()]; COUNT],
    }
}

impl MappingUniform {
    pub(super) fn new(layout: &Layout, texture_size: Size) -> Self {
        let disc = layout.shape.disc().map(|Disc { origin, radius, faded_radius, columns }| DiscUniform {
            origin: origin.0,
            radius,
            faded_radius,
            columns: columns as f32,
            ..Default::default()
        });
        let mut uniform = Self {
            screen: layout.screen.as_vec2(),
            buffer: layout.buffer.as_vec2(),
            centre: layout.centre().unwrap_or(layout.gaze).0,
            texture_size: texture_size.as_vec2(),
            texel_jitter: layout.jitter.texel,
            pixel_jitter: layout.jitter.pixel,
            texel_share: layout.jitter.texel_share,
            pixel_share: layout.jitter.pixel_share,
            material_share: layout.jitter.material_share,
            scatter: layout.jitter.scatter,
            disc: disc.unwrap_or_default(),
            ..Default::default()
        };
        if let Some(inputs) = layout.shape.shader_inputs() {
            uniform.shapes[inputs.module as usize] = bytemuck::cast(inputs.parameters);
        }
        uniform
    }
}
