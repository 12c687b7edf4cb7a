//! The meeting point of the three stages: a layout sizes this buffer, a source fills it and the resolve stage reads it.

use glam::{Vec2, Vec3};

use super::{Binding, BindingLayout, Gpu, Target, Uniform, shader_struct, size_of_view};
use crate::foveation::{Kernel, Layout, Shape};
use crate::settings::ToneMap;
use crate::units::{Gaze, Rect, Size};

shader_struct! {
    #[mirrors("LogPolar", log_polar_matches_the_shader)]
    struct LogPolarUniform {
        polynomial_low: Vec3,
        alpha: f32,
        polynomial_high: Vec3,
        log_reach: f32,
        core_radius: f32,
        core_columns: f32,
        _end: Vec2,
    }
}

shader_struct! {
    #[mirrors("Balanced", balanced_matches_the_shader)]
    struct BalancedUniform {
        centre: Vec2,
        disc_origin: Vec2,
        fan_apex: Vec2,
        radius: f32,
        faded_radius: f32,
        first_fan_column: f32,
        exponent: f32,
        fan_scale: f32,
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
        log_polar: LogPolarUniform,
        balanced: BalancedUniform,
    }
}

impl MappingUniform {
    fn new(layout: &Layout, texture_size: Size) -> Self {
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
            ..Default::default()
        };
        if let Shape::Balanced(mapping) = layout.shape {
            uniform.balanced = BalancedUniform {
                centre: mapping.centre.0,
                disc_origin: mapping.disc_origin.0,
                fan_apex: mapping.fan_apex,
                radius: mapping.grid.radius,
                faded_radius: mapping.grid.faded_radius(),
                first_fan_column: mapping.first_fan_column() as f32,
                exponent: mapping.grid.exponent,
                fan_scale: mapping.grid.fan_radius(1.0),
                ..Default::default()
            };
        }
        if let Shape::LogPolar(mapping) = layout.shape {
            let shape = &mut uniform.log_polar;
            shape.log_reach = mapping.log_reach;
            shape.core_radius = mapping.core_radius;
            shape.core_columns = mapping.core_columns;
            match mapping.kernel {
                Kernel::Power(alpha) => shape.alpha = alpha,
                Kernel::Polynomial(weights) => {
                    shape.polynomial_low = Vec3::from_slice(&weights[..3]);
                    shape.polynomial_high = Vec3::from_slice(&weights[3..]);
                }
                Kernel::Sine | Kernel::Exponential => {}
            }
        }
        uniform
    }
}

/// The part of a layout that is compiled into a pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Specialisation {
    shape: u8,
    kernel: u8,
    /// The shapes of the history that a pass writes and of the one that it reads.
    histories: [u8; 2],
    tone_curve: u8,
}

impl Specialisation {
    fn of(layout: &Layout) -> Self {
        let (shape, kernel) = match layout.shape {
            Shape::Native => (0, 0),
            Shape::Uniform => (1, 0),
            Shape::LogPolar(mapping) => match mapping.kernel {
                Kernel::Power(_) => (2, 0),
                Kernel::Polynomial(_) => (2, 1),
                Kernel::Sine => (2, 2),
                Kernel::Exponential => (2, 3),
            },
            Shape::Balanced(mapping) => (3 + u8::from(mapping.grid.exponent == 0.5), 0),
        };
        Self { shape, kernel, histories: [0; 2], tone_curve: 0 }
    }

    pub fn between(self, next: Self, past: Self) -> Self {
        Self { histories: [next.shape, past.shape], ..self }
    }

    pub fn shown_with(self, tone_map: ToneMap) -> Self {
        Self { tone_curve: tone_map as u8, ..self }
    }

    pub fn constants(self) -> [(&'static str, f64); 5] {
        let Self { shape, kernel, histories: [next, past], tone_curve } = self;
        [
            ("LAYOUT", shape),
            ("KERNEL", kernel),
            ("NEXT_LAYOUT", next),
            ("PAST_LAYOUT", past),
            ("TONE_CURVE", tone_curve),
        ]
        .map(|(name, value)| (name, value.into()))
    }
}

/// One view's samples. Each image of its history is one too, in a finer layout.
pub(crate) struct SampleBuffer {
    pub layout: Layout,
    pub colours: wgpu::TextureView,
    pub motions: wgpu::TextureView,
    /// Group 0 of every pass that maps between buffer and screen.
    pub bindings: BindingLayout,
    pub group: wgpu::BindGroup,
    pub mapping: Uniform<MappingUniform>,
    targets: [Target; 2],
    strips: Vec<Rect>,
}

impl SampleBuffer {
    pub const COLOUR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba16Float;
    pub const MOTION_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba16Float;

    pub fn new(gpu: &Gpu) -> Self {
        let texel = Size::new(1, 1);
        let layout = Layout {
            screen: texel,
            buffer: texel,
            gaze: Gaze::CENTRE.on(texel),
            shape: Shape::Native,
            jitter: Default::default(),
        };
        let bindings = BindingLayout::new(gpu, "mapping", &[Binding::Uniform]);
        let mapping = Uniform::new(gpu, "mapping");
        let group = bindings.bind(gpu, &[&mapping]);
        let mut targets =
            [Target::new("sample colours", Self::COLOUR_FORMAT), Target::new("sample motions", Self::MOTION_FORMAT)];
        let [colours, motions] = targets.each_mut().map(|target| target.sized(gpu, layout.buffer));
        Self { layout, colours, motions, bindings, group, mapping, targets, strips: Vec::new() }
    }

    /// For a source that writes from a compute shader.
    pub fn storable(self) -> Self {
        Self { targets: self.targets.map(Target::storable), ..self }
    }

    /// Disjoint rectangles that hold every texel worth shading.
    pub fn strips(&self) -> &[Rect] {
        &self.strips
    }

    pub fn arrange(&mut self, gpu: &Gpu, layout: Layout) {
        self.arrange_colours(gpu, layout, true);
    }

    /// The motions get one texel unless they are wanted.
    pub fn arrange_colours(&mut self, gpu: &Gpu, layout: Layout, with_motions: bool) {
        let size = self.texture_size_for(&layout);
        self.colours = self.targets[0].sized(gpu, size);
        self.motions = self.targets[1].sized(gpu, if with_motions { size } else { Size::new(1, 1) });
        self.mapping.write(gpu, &MappingUniform::new(&layout, size));
        if (layout.shape, layout.buffer) != (self.layout.shape, self.layout.buffer) || self.strips.is_empty() {
            layout.cover(&mut self.strips);
        }
        self.layout = layout;
    }

    /// `balanced`'s buffer follows the gaze, so its textures only grow for as long as its grid stays.
    fn texture_size_for(&self, layout: &Layout) -> Size {
        match (self.layout.shape, layout.shape) {
            (Shape::Balanced(before), Shape::Balanced(now)) if before.grid == now.grid => {
                layout.buffer.max(self.texture_size())
            }
            _ => layout.buffer,
        }
    }

    /// At least the layout's buffer, which starts at the top left.
    pub fn texture_size(&self) -> Size {
        size_of_view(&self.colours)
    }

    pub fn specialisation(&self) -> Specialisation {
        Specialisation::of(&self.layout)
    }

    pub fn shaded_samples(&self) -> u64 {
        self.strips.iter().map(|strip| strip.size.area()).sum()
    }

    /// Runs the bound pipeline once for each texel worth shading.
    ///
    /// Each strip is a scissor on one large triangle. Drawn as thin quads, most blocks of texels would
    /// straddle a diagonal and be shaded twice.
    pub fn draw_samples(&self, pass: &mut wgpu::RenderPass) {
        pass.set_bind_group(0, &self.group, &[]);
        for strip in &self.strips {
            pass.set_scissor_rect(strip.x, strip.y, strip.size.width, strip.size.height);
            pass.draw(0..3, 0..1);
        }
    }

    /// Runs the bound pipeline once for each pixel of its target.
    pub fn draw_pixels(&self, pass: &mut wgpu::RenderPass) {
        pass.set_bind_group(0, &self.group, &[]);
        pass.draw(0..3, 0..1);
    }
}
