//! Joins a user's WGSL to the pass that calls it.
//!
//! WGSL has one namespace, so the user's text becomes a WESL module of its own, whose names the linker mangles.
//! They then cannot clash with the pass's, and a user's own `saturate` hides the built-in one from the user's code alone.

use wesl::{CompileOptions, EscapeMangler, ModulePath, VirtualResolver};

use super::{Place, ShaderError, Text};

pub(super) const INTERFACE: &str = include_str!("interface.wgsl");
const CALL: &str = "
fn foveal_call(origin: vec3<f32>, direction: vec3<f32>, width: f32, spread: f32, time: f32, screen: vec2<f32>) -> vec4<f32> {
    let hit = foveal_main(FovealRay(origin, direction, width, spread, time, screen));
    return vec4<f32>(hit.radiance, hit.distance);
}
";

pub(super) fn link(text: &Text) -> Result<String, ShaderError> {
    // The pass was validated with a stand-in for the call, which the import replaces.
    let pass = foveal_shaders::CUSTOM_SHADE.wgsl.replace("fn foveal_call(", "fn foveal_stand_in(");
    let [root, user] = ["pass", "user"].map(|name| ModulePath::from_path(format!("/{name}")));
    let mut modules = VirtualResolver::new();
    modules.add_module(root.clone(), ["import package::user::foveal_call;\n", &pass].concat().into());
    modules.add_module(user, [&text.wgsl, "\n", INTERFACE, CALL].concat().into());

    // naga has validated both parts, and knows more of WGSL's extensions than the linker's own checks do.
    let options = CompileOptions { validate: false, condcomp: false, strip: false, ..Default::default() };
    let linked = wesl::compile(&root, &modules, &EscapeMangler, &options).map_err(|error| {
        let error = wesl::Diagnostic::from(error);
        let place = error.detail.span.map(|span| Place(span.start));
        text.fault(place, error.error.to_string())
    })?;
    Ok(linked.to_string())
}
