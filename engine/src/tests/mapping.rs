//! Holds the shaders' mapping to the one in Rust.

use glam::{Vec2, Vec4, Vec4Swizzles};

use super::harness::GPU;
use crate::Method;
use crate::foveation::tests::random_layout;
use crate::gpu::{Pass, Pipelines, Recorder, ScreenPass, Timer, attach};
use crate::samples::SampleBuffer;
use crate::units::{BufferPoint, ScreenPoint};

#[test]
fn shader_and_rust_agree_in_both_directions() {
    let mut random = fastrand::Rng::with_seed(4);
    let (mut pipelines, mut samples, mut timer) =
        (Pipelines::new(&GPU, Vec::new()), SampleBuffer::new(&GPU), Timer::new(&GPU));
    for case in 0..90 {
        let layout = random_layout(&mut random, Method::LAYOUTS[case % Method::LAYOUTS.len()], 16..200);
        samples.arrange(&GPU, layout);
        let format = wgpu::TextureFormat::Rgba32Float;
        let target = GPU.create_target(layout.screen, format).unwrap();
        let pipeline = pipelines.screen_pass(&ScreenPass {
            shader: foveal_shaders::LAYOUTS_PROBE,
            entry: "probe",
            groups: &[&samples.bindings],
            targets: &[format],
            layout: samples.specialisation(),
            switch: None,
        });
        let mut frame = Recorder::new(&GPU, &mut timer);
        frame.pass(Pass::Inspect, &[attach(&target)], None, |pass| {
            pass.set_pipeline(&pipeline);
            samples.draw_pixels(pass);
        });
        frame.submit(0);

        let size = layout.buffer.as_vec2();
        for (index, bytes) in (0..).zip(GPU.read(&target).unwrap().bytes.chunks(16)) {
            let found: Vec4 = bytemuck::pod_read_unaligned(bytes);
            let at = Vec2::new((index % layout.screen.width) as f32, (index / layout.screen.width) as f32) + 0.5;
            if at.cmplt(size).all() {
                let expected = layout.shape.to_screen(BufferPoint(at)).0;
                let tolerance = 0.01 + 2e-3 * expected.distance(layout.gaze.0);
                assert!(
                    found.xy().distance(expected) < tolerance,
                    "texel {at} is at {found}, not {expected}, in {layout:?}"
                );
            }
            let error = (found.zw() - layout.shape.to_buffer(ScreenPoint(at)).0).abs();
            let error = if layout.wraps() { error.with_y(error.y.min(size.y - error.y)) } else { error };
            assert!(error.max_element() < 0.02, "pixel {at} is {error} texels out in {layout:?}");
        }
    }
}
