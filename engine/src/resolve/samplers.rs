use crate::foveation::Layout;
use crate::gpu::{Gpu, linear_sampler, nearest_sampler};

/// Samplers that wrap vertically, for the log-polar layout, and samplers that clamp, for the others.
pub(super) struct Samplers {
    pub clamping: Pair,
    wrapping: Pair,
}

pub(super) struct Pair {
    pub nearest: wgpu::Sampler,
    pub linear: wgpu::Sampler,
}

impl Samplers {
    pub fn new(gpu: &Gpu) -> Self {
        let pair = |label, address_mode_v| {
            let make = |base| gpu.device.create_sampler(&wgpu::SamplerDescriptor { address_mode_v, ..base });
            Pair { nearest: make(nearest_sampler(label)), linear: make(linear_sampler(label)) }
        };
        Self {
            clamping: pair("clamping", wgpu::AddressMode::ClampToEdge),
            wrapping: pair("wrapping rows", wgpu::AddressMode::Repeat),
        }
    }

    pub fn of(&self, layout: &Layout) -> &Pair {
        if layout.wraps() { &self.wrapping } else { &self.clamping }
    }
}
