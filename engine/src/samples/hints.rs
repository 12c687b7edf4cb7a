/// What a source tells the resolve stage of the samples that it has just shaded.
#[derive(Clone, Debug)]
pub(crate) struct ResolveHints {
    /// The image has changed in a way that motion vectors do not describe, so the history must be discarded.
    pub is_cut: bool,
    /// The width in pixels at which `kfr`'s post Gaussian stops growing.
    pub widest_gaussian: f32,
    /// The colours are ready for the display, and must get no tone curve.
    pub is_display_referred: bool,
    /// The source moved the whole image by the pixel jitter.
    pub is_jittered: bool,
    /// The unit of the samples' distances, if they are distances from the camera.
    pub scene_diagonal: Option<f32>,
    /// The depths of the layout's geometry layers, if the source rasterised them.
    pub depths: Option<wgpu::TextureView>,
}

impl Default for ResolveHints {
    fn default() -> Self {
        Self {
            is_cut: false,
            widest_gaussian: f32::MAX,
            is_display_referred: false,
            is_jittered: true,
            scene_diagonal: None,
            depths: None,
        }
    }
}
