//! What an embedding program relies on.

use glam::Vec3;

use super::harness::{ADAPTER, FORMAT, GPU, Harness, WHITE, open};
use super::picture::Picture;
use super::scenes::*;
use crate::*;

#[test]
fn every_view_draws_under_every_method_and_differs_from_the_rest() {
    let mut harness = Harness::new(&speckled_wall().with(sphere(), matte(Vec3::X), placed(0.0, 0.0, 0.0, 0.4)), &WHITE);
    harness.settings.filters = Filters::default();
    for &method in Method::LAYOUTS.iter().filter(|method| **method != Method::Full) {
        let mut pictures: Vec<Picture> = Vec::new();
        for &show in Show::ALL {
            harness.settings.output.show = show;
            let picture = harness.with(method, 2.0).draw();
            assert!(!pictures.contains(&picture), "{method} shows nothing new as {show}");
            pictures.push(picture);
        }
    }
}

#[test]
fn the_wipe_has_the_method_on_its_left_and_full_on_its_right() {
    let mut harness = Harness::new(&speckled_wall(), &WHITE);
    let (full, foveated) = (harness.draw(), harness.with(Method::Kfr, 3.0).draw());
    harness.settings.output = Output { show: Show::Split, wipe: 0.25, ..Default::default() };
    let split = harness.draw();
    assert_eq!([split.mean_error(&foveated, |at| at.x < 15.0), split.mean_error(&full, |at| at.x > 17.0)], [0.0; 2]);
}

#[test]
fn an_srgb_target_gets_the_same_codes_as_a_plain_one() {
    let mut harness = Harness::new(&speckled_wall(), &WHITE);
    let format = wgpu::TextureFormat::Rgba8UnormSrgb;
    let target = GPU.create_target(harness.size, format).unwrap();
    let mut renderer = Renderer::new(&GPU, format, GpuScene::new(&GPU, &speckled_wall()).unwrap(), WHITE.clone());
    renderer.render(&harness.settings, &[View::new(&target, harness.camera, harness.gaze, None)]).unwrap();
    assert!(Picture(GPU.read(&target).unwrap()).largest_error(&harness.draw()) <= 1);
}

#[test]
fn an_asymmetric_lens_shows_its_part_of_the_symmetric_image() {
    let mut harness = Harness::new(&speckled_wall(), &WHITE);
    let whole = harness.draw();
    harness.size = Size::new(32, 32);
    harness.camera.lens =
        Lens::Asymmetric { left: Degrees(0.0), right: Degrees(45.0), down: Degrees(0.0), up: Degrees(45.0), near: 0.1 };
    for (at, pixel) in harness.draw().pixels() {
        assert!(pixel[0].abs_diff(whole.pixel(at.x as u32 + 32, at.y as u32)[0]) <= 1, "{at}");
    }
}

#[test]
fn values_that_cannot_be_drawn_are_refused() {
    let mut harness = Harness::new(&empty(), &WHITE);
    let target = GPU.create_target(harness.size, FORMAT).unwrap();
    let good = View::new(&target, harness.camera, harness.gaze, None);
    let mut refusal =
        |settings: &Settings, view| harness.renderer.render(settings, &[good, view]).unwrap_err().to_string();

    let mut settings = Settings::default();
    assert_eq!(
        refusal(&settings, View { gaze: Gaze::new(f32::NAN, 0.0), ..good }),
        "view 1 has a gaze that is not finite"
    );
    let camera = Camera { lens: Lens::Perspective { vertical_fov: Degrees(0.0), near: 0.1 }, ..good.camera };
    assert_eq!(refusal(&settings, View { camera, ..good }), "view 1 has a camera that is not finite or sees nothing");
    let other_format = GPU.create_target(Size::new(4, 4), wgpu::TextureFormat::Bgra8Unorm).unwrap();
    assert_eq!(
        refusal(&settings, View { target: &other_format, ..good }),
        "view 1 has a target that is not in the renderer's format"
    );
    let uncopyable = GPU.attachment("", Size::new(4, 4), FORMAT, wgpu::TextureUsages::empty());
    assert_eq!(GPU.read(&uncopyable), Err(RenderError::Unreadable));
    settings.foveation.alpha = 6.5;
    assert_eq!(refusal(&settings, good), "foveation.alpha is 6.5, but must be from 1 to 6");
    assert!(matches!(GPU.create_target(Size::new(8193, 1), FORMAT), Err(RenderError::Size { limit: 8192, .. })));
}

#[test]
fn each_frame_is_reported_once_with_the_passes_that_ran() {
    for (gpu, timing, is_timed) in [
        (
            open(&Gpu::descriptor(&ADAPTER)),
            Timing::Timestamps,
            ADAPTER.features().contains(wgpu::Features::TIMESTAMP_QUERY),
        ),
        (GPU.clone(), Timing::Timestamps, false),
        (GPU.clone(), Timing::Fenced, true),
    ] {
        let mut renderer = Renderer::new(&gpu, FORMAT, GpuScene::new(&gpu, &fence()).unwrap(), Environment::sky(&gpu));
        renderer.set_timing(timing);
        let target = gpu.create_target(Size::new(64, 64), FORMAT).unwrap();
        let view = View::new(&target, Camera::framing(fence().bounds, Camera::DEFAULT_FOV, 1.0), Gaze::CENTRE, None);
        for _ in 0..2 {
            renderer.render(&Settings::default(), &[view]).unwrap();
        }
        gpu.wait().unwrap();

        let ran = |times: PassTimes| {
            Pass::ALL.iter().filter(|pass| !times.get(**pass).is_zero()).map(|pass| pass.name()).collect()
        };
        let found: Vec<(_, Option<Vec<_>>)> =
            std::iter::from_fn(|| renderer.take_times()).map(|times| (times.frame, times.passes.map(ran))).collect();
        let first = ["shadow", "gbuffer", "shade", "gaussian", "gather", "resolve"];
        assert_eq!(found, [(0, is_timed.then(|| first.to_vec())), (1, is_timed.then(|| first[1..].to_vec()))]);
    }
}

#[test]
fn a_direction_meets_an_asymmetric_image_where_its_angles_say() {
    let [left, right, down, up] = [-45.0, 0.0, 0.0, 45.0].map(Degrees);
    let camera =
        Camera::looking_at(Vec3::ONE, Vec3::new(1.0, 1.0, 0.0), Lens::Asymmetric { left, right, down, up, near: 0.1 });
    let gaze = camera.gaze_towards(Size::new(8, 8), Vec3::new(-0.5, 1.5, -2.0)).unwrap();
    assert!((gaze.x - 0.75).abs() < 1e-5 && (gaze.y - 0.25).abs() < 1e-5, "{gaze:?}");
    assert_eq!(camera.gaze_towards(Size::new(8, 8), Vec3::Z), None);
}

/// A host may load on one thread and draw on another.
const _: fn() = || {
    fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<(
        Renderer,
        Scene,
        Shader,
        LightField,
        Content,
        Environment,
        RenderError,
        SceneError,
        LightFieldError,
    )>();
};
