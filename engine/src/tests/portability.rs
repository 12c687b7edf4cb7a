//! What can be known of other platforms without running on them.

use naga::back::{hlsl, msl, pipeline_constants, spv};
use naga::valid::{Capabilities, ValidationFlags, Validator};

use super::harness::GPU;

#[test]
fn every_shader_translates_to_metal_hlsl_and_spirv() {
    let demo = crate::Shader::from_wgsl("demo", foveal_assets::DEMO_MARCH).unwrap().linked().to_owned();
    let shaders = foveal_shaders::ALL.iter().map(|shader| (shader.name, shader.wgsl));
    for (name, wgsl) in shaders.chain([("demo-march", demo.as_str())]) {
        let module = naga::front::wgsl::parse_str(wgsl).unwrap();
        let capabilities = Capabilities::default() | Capabilities::SHADER_FLOAT16_IN_FLOAT32;
        let info = Validator::new(ValidationFlags::all(), capabilities).validate(&module).unwrap();
        assert!(!module.entry_points.is_empty(), "{name}");
        for entry in &module.entry_points {
            // Overrides choose among branches, and every branch is translated whatever their values.
            let point = Some((entry.stage, entry.name.as_str()));
            let (module, info) =
                pipeline_constants::process_overrides(&module, &info, point, &Default::default()).unwrap();

            let options = msl::Options { lang_version: (2, 1), ..Default::default() };
            let (metal, translated) = msl::write_string(&module, &info, &options, &Default::default()).expect(name);
            assert!(matches!(&translated.entry_point_names[..], [Ok(function)] if metal.contains(function)), "{name}");

            let mut text = String::new();
            let translated =
                hlsl::Writer::new(&mut text, &Default::default(), &Default::default()).write(&module, &info, None);
            assert!(
                matches!(&translated.expect(name).entry_point_names[..], [Ok(function)] if text.contains(function))
            );

            assert_eq!(spv::write_vec(&module, &info, &Default::default(), None).expect(name)[0], 0x0723_0203);
        }
    }
}

#[test]
fn the_tests_that_draw_do_so_within_webgpus_default_limits_and_with_no_feature() {
    assert_eq!((GPU.device.limits(), GPU.device.features()), (wgpu::Limits::defaults(), wgpu::Features::empty()));
}
