//! Exports the shaders' `u32` constants to Rust, so that flags, slots and limits that both sides use are written once.

use std::error::Error;
use std::fmt::Write as _;
use std::fs;
use std::path::{Path, PathBuf};

use naga::{Expression, Literal};
use wgsl_parse::syntax::{DeclarationKind, GlobalDeclaration};

/// The module `constants`, with a module for each file that has any: `scene/material.wesl` gives `scene_material`.
pub fn rust() -> Result<String, Box<dyn Error>> {
    let mut code =
        String::from("/// The `u32` constants of each shader file.\n#[allow(missing_docs)]\npub mod constants {\n");
    for path in files_under(Path::new("wgsl"))? {
        let constants =
            constants_in(&fs::read_to_string(&path)?).map_err(|error| format!("{}: {error}", path.display()))?;
        if !constants.is_empty() {
            let module = path.strip_prefix("wgsl")?.with_extension("").to_string_lossy().replace(['/', '\\'], "_");
            writeln!(code, "pub mod {module} {{\n{constants}}}")?;
        }
    }
    Ok(code + "}\n")
}

fn constants_in(wesl: &str) -> Result<String, Box<dyn Error>> {
    let mut wgsl = String::new();
    for item in wgsl_parse::parse_str(wesl)?.global_declarations {
        if let GlobalDeclaration::Declaration(declaration) = item.node()
            && declaration.kind == DeclarationKind::Const
            && declaration.ty.as_ref().is_some_and(|ty| ty.to_string() == "u32")
        {
            writeln!(wgsl, "{declaration}")?;
        }
    }
    // naga evaluates expressions such as `1u << 20u`.
    let (module, mut code) = (naga::front::wgsl::parse_str(&wgsl)?, String::new());
    for (_, constant) in module.constants.iter() {
        if let (Some(name), Expression::Literal(Literal::U32(value))) =
            (&constant.name, &module.global_expressions[constant.init])
        {
            writeln!(code, "pub const {name}: u32 = {value};")?;
        }
    }
    Ok(code)
}

/// In order of their paths, so that the build is reproducible.
pub fn files_under(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(files_under(&path)?);
        } else if path.extension().is_some_and(|ending| ending == "wesl") {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
