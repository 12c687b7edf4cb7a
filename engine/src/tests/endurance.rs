//! Long runs under changes at random, and the loss of the device.

use glam::Vec3;

use super::harness::{FORMAT, open};
use super::picture::Picture;
use super::scenes::*;
use crate::scene::{AlphaMode, Material, Mesh};
use crate::*;

const FRAMES_A_ROUND: u32 = 250;
const GLOW: &str = "fn foveal_main(ray: FovealRay) -> FovealHit { return FovealHit(abs(ray.direction) + 0.3, 2.0); }";

/// Everything in it glows, so a black pixel is a NaN. It has a mirror, a veil, and normals of no length.
fn hazards() -> Scene {
    let glow = |material| Material { emissive: Vec3::splat(0.3), ..material };
    let veil = Material { alpha: AlphaMode::Blend, base_colour: Vec3::ONE.extend(0.5), ..matte(Vec3::ONE) };
    empty()
        .with(
            sphere(),
            glow(Material { metallic: 1.0, roughness: 0.0, ..matte(Vec3::ONE) }),
            placed(0.3, 0.0, 0.0, 0.4),
        )
        .with(Mesh { normals: vec![Vec3::ZERO; 4], ..square() }, glow(matte(Vec3::X)), placed(-0.5, 0.0, 0.0, 0.4))
        .with(square(), glow(veil), placed(0.0, -0.4, 0.3, 0.3))
}

fn change_something(random: &mut fastrand::Rng, settings: &mut Settings, size: &mut Size, can_be_sparse: bool) {
    let mut within =
        |range: std::ops::RangeInclusive<f32>| range.start() + random.f32() * (range.end() - range.start());
    let (sigma, alpha, scale) = (within(ranges::SIGMA), within(ranges::ALPHA), within(ranges::SCALE));
    let methods = if can_be_sparse { Method::ALL } else { Method::LAYOUTS };
    match random.u32(0..24) {
        0 | 1 => *size = Size::new(random.u32(1..64), random.u32(1..64)),
        2 => settings.foveation.method = methods[random.usize(..methods.len())],
        3 => settings.stereo.enabled ^= true,
        4 => settings.filters.taa = random.u8(..) > 40,
        5 => settings.output.show = [Show::Final, Show::Final, Show::Split][random.usize(..3)],
        6 => settings.tracing.ao_samples = random.u32(0..3),
        7 => settings.sparse.scale = scale,
        8..12 => (settings.foveation.sigma, settings.foveation.alpha) = (sigma, alpha),
        _ => {}
    }
}

fn resident_megabytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse::<u64>().ok()? / 1024)
}

/// `FOVEAL_ENDURANCE_ROUNDS` makes it longer; run alone with `--nocapture`, it prints the memory in use.
#[test]
fn random_changes_leave_no_resource_behind_and_no_nan_in_the_history() {
    let rounds = std::env::var("FOVEAL_ENDURANCE_ROUNDS").map_or(3, |rounds| rounds.parse().unwrap());
    // An instance of its own, whose resources no other test adds to.
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    let gpu = Gpu::new(device, queue);
    let load = |round: u32| -> Content {
        match round % 3 {
            2 => GpuShader::new(&gpu, &Shader::from_wgsl("glow", GLOW).unwrap()).unwrap().into(),
            _ => GpuScene::new(&gpu, &hazards()).unwrap().into(),
        }
    };
    let mut renderer = Renderer::new(&gpu, FORMAT, load(2), Environment::from_fn(&gpu, |_| Vec3::splat(0.5)));
    let draw = |renderer: &mut Renderer, settings: &Settings, size, camera, gaze| {
        let targets: Vec<_> = settings.eyes().iter().map(|_| gpu.create_target(size, FORMAT).unwrap()).collect();
        let views: Vec<_> =
            targets.iter().zip(settings.eyes()).map(|(it, &eye)| View::new(it, camera, gaze, eye)).collect();
        renderer.render(settings, &views).unwrap();
        Picture(gpu.read(&targets[0]).unwrap())
    };

    let (mut random, mut size, mut held) = (fastrand::Rng::with_seed(4), Size::new(40, 30), Vec::new());
    let lens = Lens::Perspective { vertical_fov: Degrees(70.0), near: 0.01 };
    for round in 0..rounds {
        let mut settings = Settings::default();
        settings.tracing.renderer = if round % 3 == 1 { Technique::Ray } else { Technique::Raster };
        renderer.set_content(load(round));
        let mut position = Vec3::Z;
        for frame in 0..FRAMES_A_ROUND {
            change_something(&mut random, &mut settings, &mut size, round % 3 == 1);
            position =
                (position + (Vec3::new(random.f32(), random.f32(), random.f32()) - 0.5) * 0.2).clamp_length_max(2.0);
            let gaze = Gaze::new(random.f32() * 1.4 - 0.2, random.f32() * 1.4 - 0.2);
            let picture = draw(&mut renderer, &settings, size, Camera::looking_at(position, Vec3::ZERO, lens), gaze);
            let is_sound = picture.pixels().all(|(_, [r, g, b, a])| r.min(g).min(b) > 40 && a == 255);
            assert!(is_sound, "round {round}, frame {frame}, {size}: {:?}", settings.foveation);
        }

        // The same frame of the same content must need the same resources, whatever came before.
        renderer.set_content(load(2));
        draw(
            &mut renderer,
            &Settings::default(),
            Size::new(16, 16),
            Camera::looking_at(Vec3::Z, Vec3::ZERO, lens),
            Gaze::CENTRE,
        );
        let hub = instance.generate_report().unwrap().hub;
        held.push(
            [hub.buffers, hub.textures, hub.texture_views, hub.bind_groups, hub.compute_pipelines]
                .map(|it| it.num_kept_from_user),
        );
        println!(
            "{} frames: {:?} MB resident, resources {:?}",
            (round + 1) * FRAMES_A_ROUND,
            resident_megabytes(),
            held.last()
        );
    }
    assert!(held.iter().all(|resources| *resources == held[0]), "{held:?}");
}

#[test]
fn a_lost_device_is_an_error_and_no_panic() {
    let gpu = open(&Default::default());
    let scene = GpuScene::new(&gpu, &fence()).unwrap();
    let mut renderer = Renderer::new(&gpu, FORMAT, scene, Environment::from_fn(&gpu, |_| Vec3::ONE));
    let target = gpu.create_target(Size::new(16, 16), FORMAT).unwrap();
    let views = [View::new(&target, Camera::framing(fence().bounds, Camera::DEFAULT_FOV, 1.0), Gaze::CENTRE, None)];
    renderer.render(&Settings::default(), &views).unwrap();

    // As every host should: wgpu's own handler panics.
    gpu.device.on_uncaptured_error(std::sync::Arc::new(|_| {}));
    gpu.device.destroy();
    let mut traced = Settings::default();
    (traced.tracing.renderer, traced.foveation.method) = (Technique::Ray, Method::Cells);
    for settings in [Settings::default(), traced] {
        let outcome = renderer.render(&settings, &views).and_then(|_| gpu.read(&target));
        assert!(matches!(outcome, Err(RenderError::Device(_))), "{outcome:?}");
    }
}
