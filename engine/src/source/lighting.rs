//! The sun, the environment and the exposure, as the shading reads them.

use glam::{Mat4, Quat, Vec2, Vec3, Vec4};

use super::FrameInputs;
use super::scene::PosedScene;
use crate::environment::{Sun, reflectance_table};
use crate::gpu::{Binding, BindingLayout, Cached, Gpu, Layered, Uniform, linear_sampler, shader_struct};
use crate::samples::ResolveHints;
use crate::settings::{Background, Settings};
use crate::units::Size;

shader_struct! {
    #[mirrors("Lighting", lighting_matches_the_shader)]
    struct LightingUniform {
        sunlit_from_world: [Vec4; 3],
        cascades: [Vec4; MAX_CASCADES],
        towards_sun: Vec3,
        _after_sun: f32,
        sun_intensity: Vec3,
        lamp_scale: f32,
        environment_turn: Vec2,
        environment_scale: f32,
        first_rough_level: f32,
        exposure: f32,
        tone_curve: u32,
        background_coverage: f32,
        _gap: f32,
        irradiance: [Vec4; 9],
    }
}

pub(super) const MAX_CASCADES: usize = 4;

/// Where the sun's shadow maps lie in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ShadowFrame {
    /// From the world to light space: x and y in world units across the light's direction, and z the maps' depth.
    pub sunlit_from_world: Mat4,
    /// From the coarsest, which covers the whole scene, to the finest.
    pub cascades: [Cascade; MAX_CASCADES],
}

/// One shadow map's centre and texel size in light space.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Cascade {
    pub centre: Vec2,
    pub texel: f32,
}

pub(super) struct Lights {
    pub bindings: BindingLayout,
    uniform: Uniform<LightingUniform>,
    sampler: wgpu::Sampler,
    comparison: wgpu::Sampler,
    reflectance: wgpu::TextureView,
    no_shadows: wgpu::TextureView,
    group: Cached<[wgpu::TextureView; 2], wgpu::BindGroup>,
}

impl Lights {
    pub fn new(gpu: &Gpu) -> Self {
        use Binding::{Comparison, Cube, DepthArray, Sampler, Texture};
        let sampler = |descriptor| gpu.device.create_sampler(&descriptor);
        Self {
            bindings: BindingLayout::new(
                gpu,
                "lighting",
                &[Binding::Uniform, Sampler, Cube, Texture, Comparison, DepthArray],
            ),
            uniform: Uniform::new(gpu, "lighting"),
            sampler: sampler(wgpu::SamplerDescriptor {
                mipmap_filter: wgpu::MipmapFilterMode::Linear,
                ..linear_sampler("environment")
            }),
            comparison: sampler(wgpu::SamplerDescriptor {
                compare: Some(wgpu::CompareFunction::GreaterEqual),
                ..linear_sampler("shadow")
            }),
            reflectance: reflectance_table(gpu),
            no_shadows: Layered::new(gpu, "no shadows", Size::new(1, 1), 1, wgpu::TextureFormat::Depth32Float).whole,
            group: Cached::default(),
        }
    }

    /// Sets this frame's light, with the sun's shadow maps if they are used.
    pub fn set(
        &mut self,
        gpu: &Gpu,
        inputs: &FrameInputs,
        sun: Option<Sun>,
        shadow: Option<(ShadowFrame, &wgpu::TextureView)>,
    ) {
        let FrameInputs { settings: Settings { lighting, output, .. }, environment, .. } = inputs;
        let (shadow, shadow_map) = shadow.unzip();
        let shadow_map = shadow_map.unwrap_or(&self.no_shadows);
        let uniform = LightingUniform {
            sunlit_from_world: [0, 1, 2].map(|row| shadow.map_or(Vec4::ZERO, |frame| frame.sunlit_from_world.row(row))),
            towards_sun: sun.map_or(Vec3::ZERO, |sun| sun.towards),
            cascades: shadow
                .map_or([Cascade { centre: Vec2::ZERO, texel: 1.0 }; MAX_CASCADES], |frame| frame.cascades)
                .map(|map| map.centre.extend(map.texel).extend(0.0)),
            sun_intensity: sun.map_or(Vec3::ZERO, |sun| sun.intensity * lighting.sun_intensity),
            lamp_scale: lighting.lamp_intensity,
            environment_turn: Vec2::from_angle(lighting.env_rotation.0.to_radians()),
            environment_scale: lighting.env_intensity,
            first_rough_level: environment.first_rough_level as f32,
            exposure: lighting.exposure.exp2(),
            tone_curve: crate::gpu::tone_curve(lighting.tone_map),
            background_coverage: (output.background == Background::Sky).into(),
            irradiance: environment.irradiance,
            ..Default::default()
        };
        self.uniform.write(gpu, &uniform);
        let cube = &environment.cube;
        let bind = || {
            self.bindings
                .bind(gpu, &[&self.uniform, &self.sampler, cube, &self.reflectance, &self.comparison, shadow_map])
        };
        self.group.get([cube.clone(), shadow_map.clone()], bind);
    }

    /// Group 2 of the passes that light a surface, once the light is set.
    pub fn group(&self) -> Option<&wgpu::BindGroup> {
        self.group.held()
    }
}

/// An unlit material must show its base colour exactly, which no radiance under a tone curve can promise.
/// So a scene that has one is tone mapped as it is shaded.
pub(super) fn hints(posed: &PosedScene) -> ResolveHints {
    let scene = &posed.scene.0;
    ResolveHints {
        is_display_referred: scene.has_unlit,
        scene_diagonal: Some(scene.bounds.diagonal()),
        ..Default::default()
    }
}

/// The scene's own sun; or, in a scene with no lights, the environment's, which turns and dims with it.
pub(super) fn sun(posed: &PosedScene, inputs: &FrameInputs) -> Option<Sun> {
    posed.sun.or(sky_sun(inputs).filter(|_| !posed.scene.0.has_lights))
}

pub(super) fn sky_sun(
    FrameInputs { settings: Settings { lighting, .. }, environment, .. }: &FrameInputs,
) -> Option<Sun> {
    environment.sun.map(|sun| Sun {
        towards: Quat::from_rotation_y(lighting.env_rotation.0.to_radians()) * sun.towards,
        intensity: sun.intensity * lighting.env_intensity,
    })
}
