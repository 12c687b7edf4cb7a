//! Levels of detail and culling, as they are drawn.

use std::collections::HashSet;
use std::f32::consts::{PI, TAU};

use glam::{Mat4, Quat, Vec2, Vec3};

use super::harness::{FORMAT, GPU, Harness, WHITE, open};
use super::picture::Picture;
use super::scenes::*;
use crate::scene::{AlphaMode, Instance, Light, LightShape, Material, Mesh};
use crate::*;

/// A parametric surface over the unit square, with the parameters as its texture coordinates.
pub fn grid(columns: u32, rows: u32, point: impl Fn(Vec2) -> Vec3) -> Mesh {
    let parameters = |index: u32| Vec2::new((index % (columns + 1)) as f32, (index / (columns + 1)) as f32);
    let uvs: Vec<_> = (0..(columns + 1) * (rows + 1))
        .map(|index| parameters(index) / Vec2::new(columns as f32, rows as f32))
        .collect();
    let quad = |index: u32| {
        let (at, above) = (index + index / columns, index + index / columns + columns + 1);
        [[at, at + 1, above + 1], [at, above + 1, above]]
    };
    let (positions, triangles) =
        (uvs.iter().copied().map(point).collect(), (0..columns * rows).flat_map(quad).collect());
    Mesh { positions, triangles, uvs: [uvs, Vec::new()], ..Default::default() }
}

/// A closed unit sphere of about 16,000 triangles, with a seam in its texture coordinates.
pub fn fine_sphere() -> Mesh {
    let mut mesh = grid(128, 64, |uv| {
        let (around, radius) = (Vec2::from_angle(uv.x.fract() * TAU), (uv.y.fract() * PI).sin());
        Vec3::new(around.y * radius, -(uv.y * PI).cos(), around.x * radius) + 0.0
    });
    let positions = &mesh.positions;
    mesh.triangles.retain(|corners| {
        (0..3).all(|at| positions[corners[at] as usize] != positions[corners[(at + 1) % 3] as usize])
    });
    Mesh { normals: mesh.positions.clone(), ..mesh }
}

/// On `gpu`, with the levels of detail built and switched on.
fn rig_on(gpu: &Gpu, scene: &Scene) -> Harness {
    let content = Content::from(GpuScene::new(gpu, scene).unwrap());
    let mut harness = Harness::in_the_dark(&empty());
    (harness.size, harness.settings.foveation.lod) = (Size::new(256, 256), true);
    content.wait_for_lod(&harness.settings);
    let environment = if gpu.device == GPU.device { WHITE.clone() } else { Environment::from_fn(gpu, |_| Vec3::ONE) };
    Harness { renderer: Renderer::new(gpu, FORMAT, content, environment), ..harness }
}

/// With the levels of detail, then without.
fn both_ways(gpu: &Gpu, harness: &mut Harness) -> [Picture; 2] {
    [true, false].map(|lod| {
        harness.settings.foveation.lod = lod;
        let target = gpu.create_target(harness.size, FORMAT).unwrap();
        harness.renderer.render(&harness.settings, &[View::new(&target, harness.camera, harness.gaze, None)]).unwrap();
        Picture(gpu.read(&target).unwrap())
    })
}

fn triangles_shown(picture: &Picture) -> usize {
    picture.pixels().map(|(_, colour)| colour).collect::<HashSet<_>>().len()
}

/// Its outline is a circle of 74 pixels' radius.
fn ball(material: Material) -> Scene {
    empty().with(fine_sphere(), material, placed(0.0, 0.0, -1.0, 1.0))
}

#[test]
fn the_setting_chooses_between_few_triangles_and_those_of_the_file() {
    let scene = ball(matte(Vec3::ONE));
    let (mut harness, mut never_built) = (rig_on(&GPU, &scene), Harness::in_the_dark(&scene));
    (harness.settings.output.show, harness.camera.position) = (Show::Triangles, Vec3::Z * 2.0);
    let [simplified, full] = both_ways(&GPU, &mut harness);
    let counts = [&simplified, &full].map(triangles_shown);
    assert!(counts[1] > 2000 && counts[0] < counts[1] * 2 / 3, "{counts:?}");

    (never_built.settings, never_built.size, never_built.camera) = (harness.settings, harness.size, harness.camera);
    assert_eq!(never_built.draw(), full);
}

#[test]
fn no_layout_or_layer_opens_a_crack() {
    let veil = Material { alpha: AlphaMode::Blend, base_colour: glam::Vec4::W * 0.5, ..glowing(Vec3::ONE) };
    for material in [glowing(Vec3::ONE), veil] {
        let mut harness = rig_on(&GPU, &ball(material));
        // The inset's edge crosses the ball.
        harness.gaze = Gaze::new(0.4, 0.45);
        for (method, reach) in
            [(Method::Full, 1.0), (Method::Uniform, 6.0), (Method::Kfr, 12.0), (Method::Balanced, 12.0)]
        {
            let [simplified, full] = both_ways(&GPU, harness.with(method, 3.0));
            let changed = simplified.differences(&full).filter(|(_, error)| *error > 1);
            let from_outline =
                changed.map(|(at, _)| (at.distance(Vec2::splat(128.0)) - 73.9).abs()).fold(0.0, f32::max);
            assert!(from_outline < reach, "{method}: {from_outline}");
        }
    }
}

#[test]
fn a_simplified_surface_is_not_shadowed_by_its_full_version() {
    let mut scene = ball(matte(Vec3::ONE));
    scene.lights.push(Light { intensity: Vec3::splat(2.0), shape: LightShape::Directional { direction: Vec3::NEG_Z } });
    // A wider scene has coarser shadow texels, which let more levels go.
    for reach in [1.5, 2.0, 4.0, 9.0] {
        scene.bounds.max.x = 2.0 * reach - 1.0;
        let [simplified, full] = both_ways(&GPU, rig_on(&GPU, &scene).with(Method::Uniform, 6.0));
        assert!(full.at(0.0, 0.0)[0] > 150);
        let inside = simplified.differences(&full).filter(|(at, _)| at.distance(Vec2::splat(128.0)) < 55.0);
        let error = inside.map(|(_, error)| error).max().unwrap();
        assert!(error <= 5, "{reach}: {error}");
    }
}

#[test]
fn a_device_with_room_for_only_the_full_meshes_draws_those() {
    let limits = wgpu::Limits { max_storage_buffer_binding_size: 20_000 * 16, ..Default::default() };
    let gpu = open(&wgpu::DeviceDescriptor { required_limits: limits, ..Default::default() });
    let mut harness = rig_on(&gpu, &ball(matte(Vec3::ONE)));
    harness.settings.output.show = Show::Triangles;
    let [asked, full] = both_ways(&gpu, &mut harness);
    assert!(asked == full && triangles_shown(&full) > 2500);
}

#[test]
fn culling_by_normal_cones_leaves_every_front_face() {
    // From outside, a closed mesh looks the same whether its back faces are drawn or not.
    let mut random = fastrand::Rng::with_seed(3);
    let mut spread = move || Vec3::new(random.f32(), random.f32(), random.f32()) * 2.0 - 1.0;
    let place = |index: u32| {
        let scale = spread().map(|length| length * 0.3 + 0.1_f32.copysign(length));
        let centre = Vec3::new((index % 3) as f32 - 1.0, (index / 3) as f32 - 1.0, -0.5) * 0.85;
        Mat4::from_scale_rotation_translation(scale, Quat::from_scaled_axis(spread() * 2.0), centre)
    };
    let places: Vec<_> = (0..9).map(place).collect();
    let mut rigs = [false, true].map(|double_sided| {
        let mut scene = ball(Material { double_sided, ..glowing(Vec3::ONE) });
        scene.instances =
            places.iter().map(|&world_from_mesh| Instance { world_from_mesh, ..scene.instances[0] }).collect();
        rig_on(&GPU, &scene)
    });
    for lens in [rigs[0].camera.lens, Lens::Orthographic { half_height: 1.5, near: 0.1, far: 3.0 }] {
        let [culled, whole] = rigs.each_mut().map(|harness| {
            harness.camera.lens = lens;
            both_ways(&GPU, harness)
        });
        assert!(whole[0].pixels().filter(|(_, colour)| colour[0] == 255).count() > 2000);
        assert_eq!(culled, whole, "{lens:?}");
    }
}
