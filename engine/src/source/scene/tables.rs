//! The scene's vertex and index tables on the device. They are replaced once, by longer ones, when the levels of
//! detail arrive. What was there keeps its place, so IDs, poses and the tracer's hierarchy stay valid.

use glam::Vec3;
use wgpu::BufferUsages as Usage;

use super::geometry::{Geometry, VertexPosition};
use super::lod::{Hierarchy, SimplifiedMesh};
use super::pools::POOL_COUNT;
use super::{check_buffer, checked_buffer};
use crate::error::RenderError;
use crate::gpu::{Binding, BindingLayout, Gpu, Resource};

const VERTEX_USAGE: Usage = Usage::STORAGE.union(Usage::VERTEX).union(Usage::COPY_SRC);

#[derive(Debug)]
pub(crate) struct MeshTables {
    pub vertices: [wgpu::Buffer; 3],
    pub indices: wgpu::Buffer,
    /// The whole scene, as the shaders read it.
    pub group: wgpu::BindGroup,
    /// The CPU's copies of the positions and the indices.
    pub positions: Vec<Vec3>,
    pub corners: Vec<u32>,
    /// By mesh. It is empty until the levels of detail arrive.
    pub hierarchies: Vec<Option<Hierarchy>>,
}

/// What is bound beside the vertices.
#[derive(Debug)]
pub(super) struct SceneResources {
    pub instances: wgpu::Buffer,
    pub materials: wgpu::Buffer,
    pub lamps: wgpu::Buffer,
    pub uniform_lamp_bytes: u64,
    pub sampler: wgpu::Sampler,
    pub textures: Vec<wgpu::TextureView>,
}

impl SceneResources {
    pub fn layout(gpu: &Gpu) -> BindingLayout {
        let kinds = [
            &[Binding::Storage; 6][..],
            &[Binding::Sampler],
            &[Binding::TextureArray; POOL_COUNT],
            &[Binding::Uniform],
        ];
        BindingLayout::new(gpu, "scene", &kinds.concat())
    }

    pub fn bind(&self, gpu: &Gpu, layout: &BindingLayout, vertices: &[wgpu::Buffer; 3]) -> wgpu::BindGroup {
        let buffers = vertices.iter().chain([&self.instances, &self.materials, &self.lamps]);
        let mut resources: Vec<_> = buffers.map(|buffer| buffer as &dyn Resource).collect();
        resources.push(&self.sampler);
        resources.extend(self.textures.iter().map(|array| array as &dyn Resource));
        let size = wgpu::BufferSize::new(self.uniform_lamp_bytes);
        let first_lamps = wgpu::BufferBinding { buffer: &self.lamps, offset: 0, size };
        resources.push(&first_lamps);
        layout.bind(gpu, &resources)
    }
}

pub(super) fn upload(gpu: &Gpu, geometry: &Geometry) -> Result<([wgpu::Buffer; 3], wgpu::Buffer), RenderError> {
    let vertices = [
        checked_buffer(gpu, "bytes of vertex positions", &geometry.vertex_positions, VERTEX_USAGE)?,
        checked_buffer(gpu, "bytes of vertex attributes", &geometry.vertex_attributes, VERTEX_USAGE)?,
        checked_buffer(gpu, "bytes of triangles", &geometry.vertex_links, VERTEX_USAGE)?,
    ];
    Ok((vertices, checked_buffer(gpu, "bytes of indices", &geometry.indices, Usage::INDEX)?))
}

impl MeshTables {
    /// These tables with `meshes` after them, if the device has room for that.
    pub(super) fn extended(
        &self,
        gpu: &Gpu,
        meshes: Vec<SimplifiedMesh>,
        bind: impl FnOnce(&[wgpu::Buffer; 3]) -> wgpu::BindGroup,
    ) -> Result<Self, RenderError> {
        // The three tables have entries of one size.
        const STRIDE: usize = size_of::<VertexPosition>();
        let vertex_count =
            self.positions.len() + meshes.iter().map(|mesh| mesh.coarse.vertex_positions.len()).sum::<usize>();
        let size = (vertex_count * STRIDE) as u64;
        check_buffer(gpu, "bytes of vertices", size, VERTEX_USAGE)?;
        let vertices = gpu.within_memory(|| {
            let usage = VERTEX_USAGE | Usage::COPY_DST;
            let descriptor = wgpu::BufferDescriptor { label: Some("vertices"), size, usage, mapped_at_creation: false };
            Ok([(); 3].map(|()| gpu.device.create_buffer(&descriptor)))
        })?;

        let (mut positions, mut corners, mut hierarchies) = (self.positions.clone(), self.corners.clone(), Vec::new());
        for SimplifiedMesh { index, mut hierarchy, full_corners, mut coarse } in meshes {
            let groups = hierarchy.0.iter_mut();
            groups.flat_map(|group| &mut group.clusters).for_each(|(cluster, _)| cluster.shift(corners.len() as u32));
            coarse.shift(positions.len() as u32);
            for (buffer, bytes) in vertices.iter().zip(coarse.vertex_bytes()) {
                gpu.queue.write_buffer(buffer, (positions.len() * STRIDE) as u64, bytes);
            }
            positions.extend(coarse.positions());
            corners.extend(full_corners.into_iter().chain(coarse.indices));
            hierarchies.resize(hierarchies.len().max(index + 1), None);
            hierarchies[index] = Some(hierarchy);
        }
        let indices = checked_buffer(gpu, "bytes of indices", &corners, Usage::INDEX)?;

        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        for (old, new) in self.vertices.iter().zip(&vertices) {
            encoder.copy_buffer_to_buffer(old, 0, new, 0, old.size());
        }
        gpu.queue.submit([encoder.finish()]);
        Ok(Self { group: bind(&vertices), vertices, indices, positions, corners, hierarchies })
    }
}
