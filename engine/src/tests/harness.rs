use std::sync::LazyLock;

use glam::Vec3;

use super::picture::Picture;
use crate::*;

pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

pub static ADAPTER: LazyLock<wgpu::Adapter> = LazyLock::new(|| {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    pollster::block_on(instance.request_adapter(&Default::default())).expect("these tests need a graphics adapter")
});

/// WebGPU's default limits and no optional feature. A validation error panics.
pub static GPU: LazyLock<Gpu> = LazyLock::new(|| open(&Default::default()));
pub static SKY: LazyLock<Environment> = LazyLock::new(|| Environment::sky(&GPU));
pub static WHITE: LazyLock<Environment> = LazyLock::new(|| Environment::from_fn(&GPU, |_| Vec3::ONE));

pub fn open(descriptor: &wgpu::DeviceDescriptor) -> Gpu {
    let (device, queue) = pollster::block_on(ADAPTER.request_device(descriptor)).unwrap();
    Gpu::new(device, queue)
}

/// A renderer that starts as plain as can be: `full`, full meshes, no filters and no tone curve.
pub struct Harness {
    pub renderer: Renderer,
    pub settings: Settings,
    pub camera: Camera,
    pub gaze: Gaze,
    pub size: Size,
}

impl Harness {
    /// It sees from −1 to 1 each way in the plane z = 0.
    pub fn new(scene: &Scene, environment: &Environment) -> Self {
        Self::showing(GpuScene::new(&GPU, scene).unwrap(), environment)
    }

    pub fn showing(content: impl Into<Content>, environment: &Environment) -> Self {
        let mut settings = Settings::default();
        (settings.foveation.method, settings.foveation.lod) = (Method::Full, false);
        settings.filters = Filters { taa: false, inner_gaussian: false, post_gaussian: false, ..Default::default() };
        settings.lighting.tone_map = ToneMap::Clamp;
        Self {
            renderer: Renderer::new(&GPU, FORMAT, content, environment.clone()),
            settings,
            camera: Camera::looking_at(
                Vec3::Z,
                Vec3::ZERO,
                Lens::Perspective { vertical_fov: Degrees(90.0), near: 0.01 },
            ),
            gaze: Gaze::CENTRE,
            size: Size::new(64, 64),
        }
    }

    /// With no light from the environment.
    pub fn in_the_dark(scene: &Scene) -> Self {
        let mut harness = Self::new(scene, &WHITE);
        harness.settings.lighting.env_intensity = 0.0;
        harness
    }

    /// One picture for each eye.
    pub fn draw_eyes(&mut self) -> Vec<Picture> {
        let eyes = self.settings.eyes();
        let targets: Vec<_> = eyes.iter().map(|_| GPU.create_target(self.size, FORMAT).unwrap()).collect();
        let camera = |eye: Option<Eye>| {
            eye.map_or(self.camera, |eye| self.camera.for_eye(eye, self.settings.stereo.eye_distance))
        };
        let views: Vec<_> =
            targets.iter().zip(eyes).map(|(target, &eye)| View::new(target, camera(eye), self.gaze, eye)).collect();
        self.renderer.render(&self.settings, &views).unwrap();
        targets.iter().map(|target| Picture(GPU.read(target).unwrap())).collect()
    }

    pub fn draw(&mut self) -> Picture {
        self.draw_eyes().remove(0)
    }

    /// The last of `frames` frames.
    pub fn settle(&mut self, frames: u32) -> Picture {
        (0..frames).map(|_| self.draw()).last().unwrap()
    }

    pub fn with(&mut self, method: Method, sigma: f32) -> &mut Self {
        self.settings.foveation.method = method;
        self.settings.foveation.sigma = sigma;
        self
    }
}
