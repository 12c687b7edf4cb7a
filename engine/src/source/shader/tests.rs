use glam::Vec3;

use super::*;
use crate::{Degrees, Lens};

const ENTRY: &str = "fn foveal_main(ray: FovealRay) -> FovealHit {\n    return FovealHit(ray.direction, 1.0);\n}\n";

#[test]
fn each_fault_is_told_with_the_users_name_and_line() {
    for (addition, line, cause) in [
        ("fn f() {\n  let é = missing;\n}", 5, "missing"),
        ("fn f() -> f32 {\n\n  return camera.position.x;\n}", 6, "camera"),
        ("fn f(a: vec2f, b: vec3f) {\n  let c = a + b;\n}", 5, "vec2<f32>"),
        ("fn f() -> f32 {\n  return vec2f();\n}", 5, "must return"),
        ("fn f() {\n  var a: array<f32, 1000000>;\n}", 5, "at most 65536 bytes"),
        (&format!("const a = 1{};", "+1".repeat(20_000)), 4, "too long"),
        ("fn f() {\n  let a = 1.0;\n\n", 5, "ends too soon"),
        ("const a = 1", 4, "ends too soon"),
        ("\nstruct FovealRay { a: f32 }", 5, "`FovealRay` cannot be declared"),
        ("@group(0) @binding(0) var image: texture_2d<f32>;", 4, "only a host"),
        ("// foveal.eye = 1, 2", 4, "three numbers"),
        ("// foveal.eye = 0, 0, 0", 4, "faces nowhere"),
        ("// foveal.target = nan, 0, 0", 4, "three numbers"),
        ("// foveal.fov = 45,5", 4, "one number"),
        ("// foveal.size = 0", 4, "from 1e-6"),
        ("// foveal.size = 1\n// foveal.size = 2", 5, "twice"),
        ("// foveal.version = 2", 4, "must be 1"),
        ("// foveal.eyes = 2", 4, "unknown"),
    ] {
        let error = Shader::from_wgsl("mine.wgsl", &[ENTRY, addition].concat()).unwrap_err().to_string();
        assert!(error.starts_with(&format!("mine.wgsl:{line}:")) && error.contains(cause), "{error}");
    }
}

#[test]
fn an_error_counts_characters_and_quotes_its_line() {
    let error = Shader::from_wgsl("a", "\u{feff}\r\n\tconst é = b;\r\n").unwrap_err();
    assert_eq!(error.position, Some((2, 12)));
    assert!(error.to_string().ends_with("\n   2 | const é = b;"), "{error}");
}

#[test]
fn a_missing_or_mistyped_entry_is_told_the_signature() {
    for wgsl in ["", "fn main() {}", "fn foveal_main(ray: vec3f) -> vec4f { return vec4f(); }"] {
        let error = Shader::from_wgsl("a", wgsl).unwrap_err();
        assert!(error.message.contains("fn foveal_main(ray: FovealRay) -> FovealHit"), "{error}");
    }
}

#[test]
fn a_file_states_its_view_in_any_encoding() {
    let wgsl = format!(
        "//foveal.eye=1,2,9 // café\r\n  // foveal.target: 1, 2, 3\r\n// foveal.fov = 30\r\n// foveal.size = 2, 4, 6\r\n{ENTRY}"
    );
    let utf16 = |unit: fn(u16) -> [u8; 2]| format!("\u{feff}{wgsl}").encode_utf16().flat_map(unit).collect();
    let latin1 = wgsl.chars().map(|character| character as u8).collect();
    for bytes in [wgsl.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), latin1] {
        let shader = Shader::from_wgsl("a", &decode(&bytes)).unwrap();
        let camera = shader.camera().camera;
        assert_eq!(shader.bounds(), Bounds { min: Vec3::ZERO, max: Vec3::new(2.0, 4.0, 6.0) });
        assert_eq!((camera.position, camera.forward()), (Vec3::new(1.0, 2.0, 9.0), Vec3::NEG_Z));
        assert!(matches!(camera.lens, Lens::Perspective { vertical_fov: Degrees(30.0), .. }));
    }
}

#[test]
fn only_reading_the_time_makes_a_shader_animated() {
    let is_animated = |wgsl: &str| Shader::from_wgsl("a", wgsl).unwrap().is_animated();
    assert!(!is_animated(&format!("{ENTRY} const time = 1; // ray.time")));
    assert!(is_animated(&ENTRY.replace("1.0", "ray . time")));
}

#[test]
fn a_damaged_demo_is_refused_or_still_links() {
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(6), 0);
    for _ in 0..60 {
        let mut bytes = foveal_assets::DEMO_MARCH.as_bytes().to_vec();
        let start = random.usize(..bytes.len() - 8);
        bytes.splice(start..start + random.usize(..3), random.choice(b"{}/*;<\xe9 1".iter().copied()));
        if let Ok(shader) = Shader::from_wgsl("a", &decode(&bytes)) {
            naga::front::wgsl::parse_str(shader.linked()).unwrap();
            accepted += 1;
        }
    }
    assert!((1..60).contains(&accepted));
}
