//! The sample buffer: the colour and motion textures that hold one view's samples, and the layout that they are in.
//!
//! `samples.wesl` gives the format. A foveated buffer has texels that map off screen, so passes draw only a list of
//! scissor rectangles (strips) that covers the others.

use super::mapping::MappingUniform;
use crate::foveation::Layout;
use crate::gpu::{Binding, BindingLayout, Gpu, Specialisation, Target, Uniform, size_of_view};
use crate::units::{Gaze, Rect, Size};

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
        let layout = Layout::native(texel, Gaze::CENTRE.on(texel));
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

    /// Sizes the textures for `layout` and uploads its uniform. Without `with_motions` the motion texture is 1×1.
    pub fn arrange_colours(&mut self, gpu: &Gpu, layout: Layout, with_motions: bool) {
        // A buffer that changes size with the gaze would otherwise be allocated again in most frames.
        let only_grows = layout.shape.differs_only_by_gaze(&self.layout.shape);
        let size = if only_grows { layout.buffer.max(self.texture_size()) } else { layout.buffer };
        self.colours = self.targets[0].sized(gpu, size);
        self.motions = self.targets[1].sized(gpu, if with_motions { size } else { Size::new(1, 1) });
        self.mapping.write(gpu, &MappingUniform::new(&layout, size));
        if layout.shape != self.layout.shape || self.strips.is_empty() {
            layout.cover(&mut self.strips);
        }
        self.layout = layout;
    }

    /// At least the layout's buffer, which starts at the top left.
    pub fn texture_size(&self) -> Size {
        size_of_view(&self.colours)
    }

    pub fn specialisation(&self) -> Specialisation {
        Specialisation::of(self.layout.shader_kind())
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
