//! Feeds egui the window's input and paints what it lays out.

use egui_wgpu::{RendererOptions, ScreenDescriptor};
use foveal_engine::Gpu;
use winit::event::WindowEvent;
use winit::window::Window;

use super::widget_tree::WidgetTree;
use super::{drag_pacing, theme};

pub struct Gui {
    input: egui_winit::State,
    widget_tree: Option<WidgetTree>,
    pub painter: egui_wgpu::Renderer,
}

/// One frame's interface, ready to paint.
pub struct GuiFrame {
    meshes: Vec<egui::ClippedPrimitive>,
    unused_textures: Vec<egui::TextureId>,
    pixels_per_point: f32,
}

impl Gui {
    pub fn new(gpu: &Gpu, window: &Window, format: wgpu::TextureFormat) -> Self {
        let context = egui::Context::default();
        theme::apply_theme(&context);
        // Remove egui's time limit on clicks, which a single slow frame could exceed.
        context.options_mut(|options| options.input_options.max_click_duration = f64::INFINITY);
        let (scale, limit) = (window.scale_factor() as f32, gpu.device.limits().max_texture_dimension_2d as usize);
        // Dithering would alter the rendered image on its way to the screen.
        let options = RendererOptions { dithering: false, ..Default::default() };
        Self {
            widget_tree: WidgetTree::from_environment(&context),
            input: egui_winit::State::new(context, egui::ViewportId::ROOT, window, Some(scale), None, Some(limit)),
            painter: egui_wgpu::Renderer::new(&gpu.device, format, options),
        }
    }

    pub fn take_event(&mut self, window: &Window, event: &WindowEvent) {
        _ = self.input.on_window_event(window, event);
    }

    pub fn lay_out(&mut self, gpu: &Gpu, window: &Window, contents: impl FnMut(&mut egui::Ui)) -> GuiFrame {
        let context = self.input.egui_ctx().clone();
        let mut input = self.input.take_egui_input(window);
        self.input.egui_input_mut().events = input.events.split_off(drag_pacing::due_now(&input.events));
        let mut output = context.run_ui(input, contents);
        if let Some((file, tree)) = self.widget_tree.as_mut().zip(output.platform_output.accesskit_update.take()) {
            file.update(&tree);
        }
        self.input.handle_platform_output(window, output.platform_output);
        for (id, changes) in output.textures_delta.set.drain() {
            for change in &changes {
                self.painter.update_texture(&gpu.device, &gpu.queue, id, change);
            }
        }
        GuiFrame {
            meshes: context.tessellate(output.shapes, output.pixels_per_point),
            unused_textures: output.textures_delta.free.drain().collect(),
            pixels_per_point: output.pixels_per_point,
        }
    }

    pub fn paint(&mut self, gpu: &Gpu, drawing: GuiFrame, image: &wgpu::Texture) {
        let GuiFrame { meshes, unused_textures, pixels_per_point } = drawing;
        let screen = ScreenDescriptor { size_in_pixels: [image.width(), image.height()], pixels_per_point };
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let uploads = self.painter.update_buffers(&gpu.device, &gpu.queue, &mut encoder, &meshes, &screen);
        let attachment = wgpu::RenderPassColorAttachment {
            view: &image.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color::BLACK), store: wgpu::StoreOp::Store },
        };
        let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("window"),
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
        self.painter.render(&mut pass.forget_lifetime(), &meshes, &screen);
        gpu.queue.submit(uploads.into_iter().chain([encoder.finish()]));
        for id in &unused_textures {
            self.painter.free_texture(id);
        }
    }
}
