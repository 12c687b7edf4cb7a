//! What the G-buffer and the materials make of a mesh.

use glam::{Mat4, Vec2, Vec3, Vec4};
use image::RgbaImage;

use super::harness::{GPU, Harness, WHITE};
use super::scenes::*;
use crate::scene::{AlphaMode, Material, Mesh, Sampling, Scene, TextureSlot, Wrap};
use crate::{Background, GpuScene, Lens, Show, Size};

const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const NOTHING: [u8; 4] = [0; 4];

fn showing(scene: &Scene, show: Show) -> Harness {
    let mut harness = Harness::new(scene, &WHITE);
    harness.settings.output.show = show;
    harness.settings.output.background = Background::Transparent;
    harness
}

fn quadrants(colours: [[u8; 4]; 4]) -> RgbaImage {
    RgbaImage::from_fn(16, 16, |x, y| colours[(x / 8 + y / 8 * 2) as usize].into())
}

fn assert_close(found: [u8; 4], expected: [u8; 4]) {
    assert!((0..4).all(|channel| found[channel].abs_diff(expected[channel]) <= 2), "{found:?} is not {expected:?}");
}

#[test]
fn the_nearer_surface_wins_through_either_lens_and_far_away() {
    let scene = empty()
        .with(square(), matte(Vec3::X), placed(0.0, 0.0, -1e5, 1e5))
        .with(square(), matte(Vec3::Y), placed(5e4, 0.0, -1e5 + 1.0, 4e4))
        .with(square(), matte(Vec3::Z), placed(-0.5, 0.5, 0.0, 0.2));
    let mut harness = showing(&scene, Show::Albedo);
    let picture = harness.draw();
    assert_eq!([picture.at(-0.5, -0.5), picture.at(0.5, 0.0), picture.at(-0.5, 0.5)], [RED, GREEN, BLUE]);
    harness.camera.lens = Lens::Orthographic { half_height: 1.0, near: 0.0, far: 2e5 };
    let picture = harness.draw();
    assert_eq!([picture.at(0.5, 0.0), picture.at(-0.5, 0.5), picture.at(-0.2, 0.5)], [RED, BLUE, RED]);
}

#[test]
fn backs_are_hidden_unless_double_sided_and_mirroring_keeps_the_front() {
    let (turned, mirrored) = (Mat4::from_rotation_y(std::f32::consts::PI), Mat4::from_scale(Vec3::new(-1.0, 1.0, 1.0)));
    let both_sides = || Material { double_sided: true, ..Default::default() };
    let scene = empty()
        .with(square(), Material::default(), placed(-0.5, 0.5, 0.0, 0.2) * turned)
        .with(square(), both_sides(), placed(0.5, 0.5, 0.0, 0.2) * turned)
        .with(square(), Material::default(), placed(-0.5, -0.5, 0.0, 0.2) * mirrored)
        .with(square(), both_sides(), placed(0.5, -0.5, 0.0, 0.2) * turned * mirrored)
        .with(Mesh { normals: Vec::new(), ..square() }, Material::default(), placed(0.0, 0.0, 0.0, 0.2));
    let picture = showing(&scene, Show::Normal).draw();
    assert_eq!(picture.at(-0.5, 0.5), NOTHING);
    for (x, y) in [(0.5, 0.5), (-0.5, -0.5), (0.5, -0.5), (0.0, 0.0)] {
        assert_close(picture.at(x, y), [128, 128, 255, 255]);
    }
}

#[test]
fn a_normal_map_tilts_right_and_up_and_follows_a_mirror() {
    let tilted = || RgbaImage::from_pixel(4, 4, [189, 204, 209, 255].into());
    let scene = [(-0.5, 1.0), (0.5, -1.0)].into_iter().fold(empty(), |scene, (x, mirror)| {
        let place = placed(x, 0.0, 0.0, 0.4) * Mat4::from_scale(Vec3::new(mirror, 1.0, 1.0));
        scene.with(square(), Material::default(), place).textured(TextureSlot::Normal, tilted(), Sampling::default())
    });
    let picture = showing(&scene, Show::Normal).draw();
    assert_close(picture.at(-0.5, 0.0), [189, 204, 209, 255]);
    assert_close(picture.at(0.5, 0.0), [66, 204, 209, 255]);
}

#[test]
fn each_slot_is_read_in_its_own_colour_space() {
    let flat = |texel: [u8; 4]| RgbaImage::from_pixel(2, 2, texel.into());
    let mesh = Mesh { colours: vec![Vec4::new(1.0, 1.0, 0.0, 1.0); 4], ..square() };
    let scene = empty()
        .with(mesh, Material::default(), Mat4::IDENTITY)
        .textured(TextureSlot::BaseColour, flat([200, 100, 50, 255]), Sampling::default())
        .textured(TextureSlot::MetallicRoughness, flat([0, 150, 70, 255]), Sampling::default())
        .textured(TextureSlot::Occlusion, flat([90, 0, 0, 255]), Sampling::default());
    let mut harness = showing(&scene, Show::Albedo);
    assert_close(harness.draw().at(0.0, 0.0), [200, 100, 0, 255]);
    harness.settings.output.show = Show::Material;
    assert_close(harness.draw().at(0.0, 0.0), [90, 150, 70, 255]);
}

#[test]
fn textures_repeat_clamp_and_mirror_as_their_samplers_say() {
    // Each row of the picture runs from u = 0 to 2 over a texture that is red, then green.
    let mesh =
        || Mesh { uvs: [Vec::new(), square().uvs[0].iter().map(|uv| *uv * Vec2::new(2.0, 1.0)).collect()], ..square() };
    let rows =
        [(0.6, Wrap::Repeat, [RED, GREEN]), (0.0, Wrap::Clamp, [GREEN, GREEN]), (-0.6, Wrap::Mirror, [GREEN, RED])];
    let mut scene = empty();
    for (y, wrap, _) in rows {
        let place = placed(0.0, y, 0.0, 1.0) * Mat4::from_scale(Vec3::new(1.0, 0.25, 1.0));
        let image = RgbaImage::from_fn(2, 1, |x, _| [RED, GREEN][x as usize].into());
        scene = scene.with(mesh(), Material::default(), place).textured(
            TextureSlot::BaseColour,
            image,
            Sampling { wrap: [wrap; 2], nearest: true, ..Default::default() },
        );
        scene.materials.last_mut().unwrap().textures[0].as_mut().unwrap().uv_set = 1;
    }
    let picture = showing(&scene, Show::Albedo).draw();
    for (y, wrap, beyond) in rows {
        assert_eq!([-0.9, -0.1, 0.1, 0.9].map(|x| picture.at(x, y)), [RED, GREEN, beyond[0], beyond[1]], "{wrap:?}");
    }
}

#[test]
fn a_mask_cuts_holes_at_its_cutoff_whichever_way_textures_are_filtered() {
    let material = Material { alpha: AlphaMode::Mask { cutoff: 0.4 }, ..Default::default() };
    let image = quadrants([RED, [0, 255, 0, 110], [0, 0, 255, 95], NOTHING]);
    let scene =
        empty().with(square(), material, Mat4::IDENTITY).textured(TextureSlot::BaseColour, image, Sampling::default());
    let mut harness = showing(&scene, Show::Albedo);
    for in_hardware in [false, true] {
        harness.renderer.set_content(GpuScene::with_anisotropy(&GPU, &scene, in_hardware).unwrap());
        let picture = harness.draw();
        let found = [(-0.5, 0.5), (0.5, 0.5), (-0.5, -0.5), (0.5, -0.5)].map(|(x, y)| picture.at(x, y));
        assert_eq!(found, [RED, GREEN, NOTHING, NOTHING]);
    }
}

#[test]
fn a_grazing_floor_stays_sharp_across_and_is_averaged_along() {
    // Red stripes run away from the camera, four pixels wide; green ones run across, far finer than a pixel.
    let image = RgbaImage::from_fn(64, 64, |x, y| [(x / 4 % 2 * 255) as u8, (y % 2 * 255) as u8, 0, 255].into());
    let floor = Mat4::from_rotation_x(-(0.125_f32.acos()));
    let scene = empty().with(square(), Material::default(), floor).textured(
        TextureSlot::BaseColour,
        image,
        Sampling::default(),
    );
    let mut harness = showing(&scene, Show::Albedo);
    harness.camera.position.z = 5.0;
    harness.camera.lens = Lens::Orthographic { half_height: 1.0, near: 0.0, far: 10.0 };
    harness.size = Size::new(64, 64);
    let picture = harness.draw();
    assert_close(picture.pixel(33, 32), [0, 188, 0, 255]);
    assert_close(picture.pixel(37, 32), [255, 188, 0, 255]);
}
