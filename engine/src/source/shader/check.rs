//! Validates a user's WGSL with naga before it is linked.
//!
//! Only the interface is appended to the text, so errors refer to the user's own lines and names. Further checks cover
//! the entry function's signature, reserved names, bind groups, and sizes that would overwhelm a compiler.

use std::error::Error;

use wgpu::naga::valid::{Capabilities, ValidationFlags, Validator};
use wgpu::naga::{AddressSpace, Module, Span, front};
use wgsl_parse::SyntaxNode;

use super::link::INTERFACE;
use super::{Place, ShaderError, Text, tokens};

const ENTRY: &str = "foveal_main";
const SIGNATURE: &str = "fn foveal_main(ray: FovealRay) -> FovealHit";
/// naga recurses along an expression, and a far longer one would overflow the stack.
const MAX_TOKENS_IN_EXPRESSION: usize = 1000;
/// Eight times what WGSL promises. A driver can take minutes over a larger one.
const MAX_VARIABLE_BYTES: u32 = 1 << 16;
/// The bind group that is a host's to fill.
pub(super) const HOST_GROUP: u32 = 1;

/// Gives the place of the first resource that the shader binds.
pub(super) fn check(text: &Text) -> Result<Option<Place>, ShaderError> {
    let module = parse(text)?;
    // What the device lacks is found when the shader goes there.
    Validator::new(ValidationFlags::all(), Capabilities::all()).validate(&module).map_err(|error| {
        let innermost = error.spans().filter_map(|(span, _)| place(text, *span)).last();
        let causes = std::iter::successors(Some(error.as_inner() as &dyn Error), |&cause| cause.source());
        text.fault(innermost, causes.map(|cause| readable(&cause.to_string())).collect::<Vec<_>>().join(": "))
    })?;
    check_entry(text, &module)?;
    check_variables(text, &module)?;

    let mut first = None;
    for (handle, variable) in module.global_variables.iter() {
        let (Some(binding), place) = (&variable.binding, place(text, module.global_variables.get_span(handle))) else {
            continue;
        };
        if binding.group != HOST_GROUP {
            let message = format!("only a host program can bind resources, and only in @group({HOST_GROUP})");
            return Err(text.fault(place, message));
        }
        first = first.or(place);
    }
    Ok(first)
}

fn parse(text: &Text) -> Result<Module, ShaderError> {
    if let Some(place) = tokens::first_long_expression(&text.wgsl, MAX_TOKENS_IN_EXPRESSION) {
        return Err(text.fault(Some(place), "this expression is too long: split it with `let`"));
    }
    let is_reserved =
        |name: &str| name != ENTRY && ["foveal_", "Foveal", "FOVEAL_"].iter().any(|start| name.starts_with(start));
    if let Some((place, name)) = declarations(text).into_iter().find(|(_, name)| is_reserved(name)) {
        return Err(
            text.fault(Some(place), format!("`{name}` cannot be declared: names that start like it are Foveal's"))
        );
    }
    front::wgsl::parse_str(&[&text.wgsl, "\n", INTERFACE].concat()).map_err(|error| {
        let labels: Vec<_> = error.labels().filter_map(|(span, label)| Some((place(text, span)?, label))).collect();
        match labels.first() {
            Some(&(place, _)) => text.fault(Some(place), error.message()),
            None if error.labels().len() == 0 => text.fault(None, error.message()),
            None => {
                let end = Place(text.wgsl.trim_end().len());
                text.fault(Some(end), "the file ends too soon: a bracket or a `;` is missing")
            }
        }
    })
}

/// The names declared at module scope. There are none if the text does not parse, which naga explains better.
fn declarations(text: &Text) -> Vec<(Place, String)> {
    let declarations = wgsl_parse::parse_str(&text.wgsl).map(|unit| unit.global_declarations).unwrap_or_default();
    declarations.iter().filter_map(|item| Some((Place(item.span().start), item.node().ident()?.to_string()))).collect()
}

fn check_entry(text: &Text, module: &Module) -> Result<(), ShaderError> {
    let is_named = |ty, name| module.types[ty].name.as_deref() == Some(name);
    let is_entry = |function: &wgpu::naga::Function| {
        function.name.as_deref() == Some(ENTRY)
            && matches!(&function.arguments[..], [ray] if is_named(ray.ty, "FovealRay"))
            && function.result.as_ref().is_some_and(|result| is_named(result.ty, "FovealHit"))
    };
    if module.functions.iter().any(|(_, function)| is_entry(function)) {
        return Ok(());
    }
    let declared = declarations(text).into_iter().find(|(_, name)| name == ENTRY);
    Err(text.fault(declared.map(|(place, _)| place), format!("the file must define `{SIGNATURE}`")))
}

fn check_variables(text: &Text, module: &Module) -> Result<(), ShaderError> {
    let locals = module.functions.iter().map(|(_, function)| &function.local_variables);
    let locals = locals.flat_map(|all| all.iter().map(|(handle, local)| (local.ty, all.get_span(handle))));
    let privates = module.global_variables.iter().filter(|(_, global)| global.space == AddressSpace::Private);
    let privates = privates.map(|(handle, global)| (global.ty, module.global_variables.get_span(handle)));
    match locals.chain(privates).find(|(ty, _)| module.types[*ty].inner.size(module.to_ctx()) > MAX_VARIABLE_BYTES) {
        Some((_, span)) => {
            Err(text.fault(place(text, span), format!("a variable may hold at most {MAX_VARIABLE_BYTES} bytes")))
        }
        None => Ok(()),
    }
}

/// `None` for what lies in the interface.
fn place(text: &Text, span: Span) -> Option<Place> {
    span.to_range().map(|range| Place(range.start)).filter(|place| place.0 < text.wgsl.len())
}

/// naga prints types as Rust values, and names things by their numbers in its own tables, as in `Expression [12]`.
fn readable(message: &str) -> String {
    if message.starts_with("The `return` expression") {
        return "every path must return a value of the declared type".into();
    }
    let mut message = message.to_owned();
    for (kind, scalar) in [("Float", "f32"), ("Sint", "i32"), ("Uint", "u32")] {
        message = message.replace(&format!("Scalar {{ kind: {kind}, width: 4 }}"), scalar);
        for (size, count) in [("Bi", 2), ("Tri", 3), ("Quad", 4)] {
            let vector = format!("Vector {{ size: {size}, scalar: {scalar} }}");
            message = message.replace(&vector, &format!("vec{count}<{scalar}>"));
        }
    }
    let is_handle = |word: &str| word.starts_with('[') && word.trim_matches(['[', ']']).parse::<u32>().is_ok();
    message.split_whitespace().filter(|word| !is_handle(word)).collect::<Vec<_>>().join(" ")
}
