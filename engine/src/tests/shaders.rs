//! A user's shader as the source.

use glam::Vec3;

use super::harness::{GPU, Harness, WHITE};
use super::picture::{Picture, assert_near};
use super::scenes::*;
use crate::*;

/// A red square from −0.5 to 0.5 in the plane z = 0, on blue.
const SQUARE: &str = "
    let along = -ray.origin.z / ray.direction.z;
    if all(abs((ray.origin + ray.direction * along).xy) < vec2f(0.5)) { return FovealHit(vec3f(1, 0, 0), along); }
    return FovealHit(vec3f(0, 0, 0.25), FOVEAL_MISS);";

fn shader(declarations: &str, body: &str) -> Shader {
    let wgsl = format!("{declarations}\nfn foveal_main(ray: FovealRay) -> FovealHit {{ {body} }}");
    Shader::from_wgsl("test.wgsl", &wgsl).unwrap()
}

fn harness_of(shader: &Shader) -> Harness {
    let mut harness = Harness::new(&empty(), &WHITE);
    harness.renderer.set_content(GpuShader::new(&GPU, shader).unwrap());
    harness
}

#[test]
fn rays_coverage_depth_and_motion_agree_with_the_rasterisers() {
    let mut rastered = Harness::in_the_dark(&empty().with(square(), glowing(Vec3::X), placed(0.0, 0.0, 0.0, 0.5)));
    let mut marched = harness_of(&shader("// foveal.size = 1, 1, 1e-6", SQUARE));
    let lenses = [
        Lens::Asymmetric {
            left: Degrees(-50.0),
            right: Degrees(30.0),
            down: Degrees(-35.0),
            up: Degrees(45.0),
            near: 0.1,
        },
        Lens::Orthographic { half_height: 1.0, near: 0.1, far: 9.0 },
    ];
    for (lens, show) in
        lenses.into_iter().flat_map(|lens| [Show::Final, Show::Depth, Show::Motion].map(|show| (lens, show)))
    {
        let [expected, found] = [&mut rastered, &mut marched].map(|harness| {
            harness.settings.output = Output { show, background: Background::Transparent, ..Default::default() };
            harness.settings.stereo.enabled = true;
            harness.camera = Camera::looking_at(Vec3::new(0.2, 0.1, 1.0), Vec3::ZERO, lens);
            harness.draw_eyes();
            harness.camera.position += Vec3::new(0.1, -0.05, 0.0);
            harness.draw_eyes()
        });
        assert!(found[0] != found[1] && found[0].pixel(0, 0)[3] == 0 && found[0].pixel(32, 32)[3] == 255);
        for (expected, found) in expected.iter().zip(&found) {
            let differing = found.differences(expected).filter(|(_, error)| *error > 1).count();
            assert!(differing < 4, "{differing} pixels differ as {show} through {lens:?}");
        }
    }
}

#[test]
fn every_layout_draws_it_and_gives_the_periphery_a_wider_footprint() {
    let mut square = harness_of(&shader("", SQUARE));
    let mut spread = harness_of(&shader("", "return FovealHit(vec3f(foveal_footprint(ray, 4.0)), 1.0);"));
    let native = spread.draw();
    assert_near(native.linear_at(0.0, 0.0), Vec3::splat(4.0 * 2.0 / 64.0));
    for method in [Method::Uniform, Method::Kfr, Method::Balanced] {
        let picture = square.with(method, 2.0).draw();
        assert_near(picture.linear_at(0.1, 0.1), Vec3::X);
        assert_near(picture.linear_at(0.85, -0.85), Vec3::Z * 0.25);
        let coarse = spread.with(method, 2.0).draw();
        assert!(coarse.linear_at(0.8, 0.0).x > 1.8 * native.linear_at(0.8, 0.0).x, "{method}");
    }
}

#[test]
fn time_place_exposure_and_the_tone_map_reach_the_image() {
    let mut harness = harness_of(&shader("", "return FovealHit(vec3f(ray.screen, ray.time), 1.0);"));
    harness.renderer.set_playhead(Playhead { time_s: 0.5, ..Default::default() });
    harness.settings.lighting.exposure = -1.0;
    assert_near(harness.draw().linear_at(-0.5, -0.5), Vec3::new(0.13, 0.38, 0.25));
    harness.settings.lighting.exposure = 1.0;
    let clamped = harness.draw().at(-0.5, -0.5);
    harness.settings.lighting.tone_map = ToneMap::Soft;
    assert!(clamped[1] == 255 && harness.draw().at(-0.5, -0.5)[1] < 255);
}

#[test]
fn values_that_are_not_finite_leave_nothing_in_the_history() {
    let mut harness = harness_of(&shader(
        "",
        "var odd = array(0x7fc00000u, 0x7f800000u, 0xff800000u, 0x7f7fffffu, 0u);
         let value = bitcast<f32>(odd[u32(ray.screen.x * 5.0) % 5u]);
         if ray.time < 0.5 { return FovealHit(vec3f(value), value); }
         return FovealHit(vec3f(0.5), 1.0);",
    ));
    harness.settings.filters = Filters::default();
    for method in [Method::Full, Method::Kfr, Method::Balanced] {
        harness.renderer.set_playhead(Playhead::default());
        harness.with(method, 2.0).settle(6);
        harness.renderer.set_playhead(Playhead { time_s: 1.0, ..Default::default() });
        assert!(
            harness.settle(2).pixels().all(|(_, pixel)| pixel[0].abs_diff(188) <= 2 && pixel[3] == 255),
            "{method}"
        );
    }
}

#[test]
fn a_users_names_may_be_the_engines_or_hide_built_in_ones() {
    let declarations = "
        struct Ray { camera: f32 } alias Site = f32; const LAYOUT = 0.25; const group = 1.0;
        var<private> camera: Ray; fn tone_map() -> Site { return LAYOUT * group; } const camera_user = 2.0;
        /* fn mix /* { */ */ fn saturate(x: f32) -> f32 { return x * camera_user; }
        fn distance() -> f32 { return 1.0; } @fragment fn shade() {}";
    let body = "camera.camera = tone_map(); var hit = FovealHit(vec3f(mix(0.0, saturate(camera.camera), 1.0)), 0.0);
        hit.distance = distance(); return hit;";
    assert_near(
        harness_of(&shader(declarations, body)).with(Method::Kfr, 2.0).draw().linear_at(0.5, 0.5),
        Vec3::splat(0.5),
    );
}

#[test]
fn what_the_device_refuses_is_an_error_that_leaves_it_working() {
    let bound = shader("\n@group(1) @binding(0) var<uniform> tint: vec4f;", "return FovealHit(tint.rgb, 1.0);");
    assert_eq!(GpuShader::new(&GPU, &bound).unwrap_err().position.unwrap().0, 2);

    let nothing = crate::gpu::BindingLayout::new(&GPU, "nothing", &[]);
    let unset = shader("override gain: f32;", "return FovealHit(vec3f(gain), 1.0);");
    let wide = shader("", "let x = f64(ray.time); return FovealHit(vec3f(f32(x)), 1.0);");
    for refused in [bound, unset, wide] {
        let error = GpuShader::with_bindings(&GPU, &refused, &nothing.layout, &nothing.bind(&GPU, &[])).unwrap_err();
        assert!(error.to_string().starts_with("test.wgsl: the graphics device refuses it"), "{error}");
    }
    assert_near(harness_of(&shader("", SQUARE)).draw().linear_at(0.0, 0.0), Vec3::X);
}

#[test]
fn the_longest_expression_allowed_compiles_on_a_small_stack() {
    let body = format!("let x = ray.screen.x; return FovealHit(vec3f(0.5), x{});", "+x".repeat(499));
    assert_near(harness_of(&shader("", &body)).draw().linear_at(0.0, 0.0), Vec3::splat(0.5));
}

#[test]
fn each_view_is_either_its_own_picture_or_refused_by_name() {
    let mut harness = harness_of(&shader("", SQUARE));
    let target = GPU.create_target(harness.size, super::harness::FORMAT).unwrap();
    let (mut pictures, mut refused) = (Vec::<Picture>::new(), Vec::new());
    for &show in Show::ALL {
        harness.with(Method::Kfr, 2.0).settings.output.show = show;
        match harness.renderer.render(&harness.settings, &[View::new(&target, harness.camera, harness.gaze, None)]) {
            Err(RenderError::Show { show, .. }) => refused.push(show),
            _ => {
                let picture = harness.draw();
                assert!(!pictures.contains(&picture), "{show}");
                pictures.push(picture);
            }
        }
    }
    assert_eq!(refused, [Show::Albedo, Show::Normal, Show::Material, Show::Triangles]);
}
