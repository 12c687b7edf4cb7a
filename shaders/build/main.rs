//! The build script, which links each entry shader's WESL imports into plain WGSL and validates it with naga, so that a
//! fault in a shader stops the build.
//!
//! It generates `shaders.rs`, which holds the linked shaders, their `u32` constants and the layouts' numbers.

mod constants;
mod layouts;

use std::error::Error;
use std::fmt::Write as _;
use std::path::PathBuf;
use std::{env, fs, process};

use naga::valid::{Capabilities, ValidationFlags, Validator};
use wesl::{FileResolver, ManglerKind, Wesl};

/// The files under `wgsl/` that hold entry points.
const ENTRIES: &[&str] = &[
    "custom/shade",
    "fullscreen",
    "layouts/probe",
    "light_field/merge",
    "light_field/sum",
    "raster/gbuffer",
    "raster/shade",
    "raster/transparency",
    "resolve/accumulate",
    "resolve/contrast",
    "resolve/gaussian",
    "resolve/gather",
    "resolve/inspect",
    "resolve/plain_taa",
    "resolve/present",
    "sparse/batches",
    "sparse/cells",
    "sparse/poisson",
    "sparse/reproject/light_filter",
    "sparse/reproject/merge",
    "sparse/reproject/mesh",
    "sparse/reproject/select",
    "sparse/reproject/support",
    "trace/kernel",
    "trace/probe",
];

fn main() {
    println!("cargo::rerun-if-changed=wgsl");
    if let Err(error) = link_all() {
        eprintln!("{error}");
        process::exit(1);
    }
}

fn link_all() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let layouts = layouts::Layouts::find()?;
    let mut linker = Wesl::new("wgsl").set_custom_resolver(layouts.resolver(FileResolver::new("wgsl")));
    // Rust sets overrides by name, so names stay as written and must be unique across files.
    linker.set_mangler(ManglerKind::None);

    let (mut code, mut constants) = (layouts.rust() + &constants::rust()?, Vec::new());
    for entry in ENTRIES {
        let wgsl = linker.compile(&format!("package::{}", entry.replace('/', "::")).parse()?)?.to_string();
        let module =
            naga::front::wgsl::parse_str(&wgsl).map_err(|error| error.emit_to_string_with_path(&wgsl, entry))?;
        Validator::new(ValidationFlags::all(), Capabilities::default() | Capabilities::SHADER_FLOAT16_IN_FLOAT32)
            .validate(&module)
            .map_err(|error| error.emit_to_string_with_path(&wgsl, entry))?;

        let constant = entry.replace('/', "_").to_uppercase();
        let overrides: Vec<_> = module.overrides.iter().filter_map(|(_, item)| item.name.as_deref()).collect();
        fs::write(out.join(format!("{constant}.wgsl")), &wgsl)?;
        writeln!(code, "/// `wgsl/{entry}.wesl`.")?;
        writeln!(
            code,
            "pub const {constant}: Shader = \
             Shader {{ name: {entry:?}, wgsl: include_str!(\"{constant}.wgsl\"), overrides: &{overrides:?} }};"
        )?;
        constants.push(constant);
    }
    writeln!(code, "/// Every shader.\npub const ALL: &[Shader] = &[{}];", constants.join(", "))?;
    Ok(fs::write(out.join("shaders.rs"), code)?)
}
