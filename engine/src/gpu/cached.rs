//! Resources that are made again only when what they depend on changes, so that a steady frame creates none.

use super::{Gpu, sampled_texture};
use crate::units::Size;

pub(crate) struct Cached<K, V>(Option<(K, V)>);

impl<K, V> Default for Cached<K, V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, V> Cached<K, V> {
    pub fn get(&mut self, key: K, make: impl FnOnce() -> V) -> &V {
        self.0.take_if(|(held, _)| *held != key);
        &self.0.get_or_insert_with(|| (key, make())).1
    }

    pub fn held(&self) -> Option<&V> {
        self.0.as_ref().map(|(_, value)| value)
    }
}

/// An attachment that follows the size asked of it.
pub(crate) struct Target {
    label: &'static str,
    format: wgpu::TextureFormat,
    usage: wgpu::TextureUsages,
    view: Cached<Size, wgpu::TextureView>,
}

impl Target {
    pub fn new(label: &'static str, format: wgpu::TextureFormat) -> Self {
        Self { label, format, usage: wgpu::TextureUsages::empty(), view: Cached::default() }
    }

    /// Compute shaders can write it too. That costs some devices their compression, so it is asked for.
    pub fn storable(self) -> Self {
        Self { usage: wgpu::TextureUsages::STORAGE_BINDING, view: Cached::default(), ..self }
    }

    pub fn held(&self) -> Option<&wgpu::TextureView> {
        self.view.held()
    }

    pub fn sized(&mut self, gpu: &Gpu, size: Size) -> wgpu::TextureView {
        self.view.get(size, || gpu.attachment(self.label, size, self.format, self.usage)).clone()
    }
}

/// An array texture that is drawn into a layer at a time and read as a whole.
pub(crate) struct Layered {
    pub whole: wgpu::TextureView,
    pub layers: Vec<wgpu::TextureView>,
}

impl Layered {
    pub fn new(gpu: &Gpu, label: &str, size: Size, count: u32, format: wgpu::TextureFormat) -> Self {
        let mut descriptor = sampled_texture(label, size, format);
        descriptor.size.depth_or_array_layers = count;
        descriptor.usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING;
        let texture = gpu.device.create_texture(&descriptor);
        let view = |dimension, base_array_layer, layers| {
            texture.create_view(&wgpu::TextureViewDescriptor {
                dimension: Some(dimension),
                base_array_layer,
                array_layer_count: Some(layers),
                ..Default::default()
            })
        };
        let layers = (0..count).map(|layer| view(wgpu::TextureViewDimension::D2, layer, 1)).collect();
        Self { whole: view(wgpu::TextureViewDimension::D2Array, 0, count), layers }
    }
}
