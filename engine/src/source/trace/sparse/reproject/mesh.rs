//! The reprojection pass: rasterises the last frame's support image as a depth mesh, from this frame's camera.
//!
//! The mesh is a regular grid whose vertex shader reads positions from a texture, so it needs only an index buffer. The
//! pass gives each pixel a motion vector into the cache. `sparse/reproject/mesh.wesl` has the shaders.

use foveal_shaders::SPARSE_REPROJECT_MESH;

use super::images::{BITS_FORMAT, DEPTH_FORMAT, Images};
use crate::gpu::{BindingLayout, Cached, Pass, attach, nearest_wins};
use crate::source::trace::sparse::list::{SampleList, SparsePass};
use crate::units::Size;

/// The grid's indices. Both triangles of a quad have its top left as their provoking vertex, which holds its edge flag.
pub(super) fn triangles(Size { width, height }: Size) -> Vec<[u32; 6]> {
    let square = |first: u32| [first, first + 1, first + width + 1, first, first + width + 1, first + width];
    (0..height - 1).flat_map(|row| (0..width - 1).map(move |column| square(row * width + column))).collect()
}

#[derive(Default)]
pub(super) struct Mesh {
    pipeline: Cached<(), wgpu::RenderPipeline>,
}

impl Mesh {
    /// Without a last frame, every pixel is left as missing.
    pub fn draw(
        &mut self,
        pass: &mut SparsePass,
        list: &mut SampleList,
        bindings: &BindingLayout,
        images: &Images,
        has_last_frame: bool,
    ) {
        let (device, samples) = (&pass.frame.gpu.device, pass.job.samples);
        let (camera_bindings, camera) = pass.camera(list);
        let pipeline = self.pipeline.get((), || {
            let label = Some("depth mesh");
            let source = wgpu::ShaderSource::Wgsl(SPARSE_REPROJECT_MESH.wgsl.into());
            let module = device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
            let groups = [Some(&samples.bindings.layout), Some(&bindings.layout), None, Some(&camera_bindings.layout)];
            let layout = wgpu::PipelineLayoutDescriptor { label, bind_group_layouts: &groups, immediate_size: 0 };
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label,
                layout: Some(&device.create_pipeline_layout(&layout)),
                vertex: wgpu::VertexState {
                    module: &module,
                    entry_point: None,
                    compilation_options: Default::default(),
                    buffers: &[],
                },
                fragment: Some(wgpu::FragmentState {
                    module: &module,
                    entry_point: None,
                    compilation_options: Default::default(),
                    targets: &[Some(BITS_FORMAT.into())],
                }),
                primitive: Default::default(),
                depth_stencil: Some(nearest_wins(DEPTH_FORMAT)),
                multisample: Default::default(),
                multiview_mask: None,
                cache: None,
            })
        });
        pass.frame.pass(Pass::Reproject, &[attach(&images.warps)], Some(&images.depths), |pass| {
            if has_last_frame {
                pass.set_pipeline(pipeline);
                pass.set_bind_group(0, &samples.group, &[]);
                pass.set_bind_group(1, &images.mesh_group, &[]);
                pass.set_bind_group(3, &camera, &[]);
                pass.set_index_buffer(images.indices.slice(..), wgpu::IndexFormat::Uint32);
                pass.draw_indexed(0..(images.indices.size() / 4) as u32, 0, 0..1);
            }
        });
    }
}
