//! Smooths over small faults in the JSON that other viewers accept, and the places where the `gltf` crate's types are
//! stricter than the specification.
//!
//! The faults include `1.0` for an integer, nulls, empty arrays, and `-1` for an absent index.

use serde_json::{Value, json};

/// Fields in which some exporters write −1 for none.
const OPTIONAL_INDICES: [&str; 11] = [
    "bufferView",
    "camera",
    "index",
    "indices",
    "inverseBindMatrices",
    "material",
    "mesh",
    "sampler",
    "scene",
    "skin",
    "source",
];
/// Fields that are never read, so their type does not matter.
const UNREAD: [&str; 9] =
    ["aspectRatio", "copyright", "extras", "generator", "max", "mimeType", "min", "skeleton", "xmag"];

pub(super) fn tidy(tree: &mut Value) {
    normalise(tree);
    tree["asset"] = json!({ "version": "2.0" });
    for scene in elements(tree, "/scenes") {
        fill(scene, "nodes", json!([]));
    }
    for skin in elements(tree, "/skins") {
        fill(skin, "joints", json!([]));
    }
    for mesh in elements(tree, "/meshes") {
        fill(mesh, "primitives", json!([]));
        elements(mesh, "/primitives").for_each(|primitive| fill(primitive, "attributes", json!({})));
    }
    for animation in elements(tree, "/animations") {
        fill(animation, "samplers", json!([]));
        fill(animation, "channels", json!([]));
        // A channel without a node is there for an extension.
        if let Some(Value::Array(channels)) = animation.get_mut("channels") {
            channels.retain(|channel| !channel["target"]["node"].is_null());
        }
    }
    // A camera that is left with a zero gets a warning later.
    for camera in elements(tree, "/cameras") {
        for (lens, fields) in
            [("perspective", &["yfov", "znear"][..]), ("orthographic", &["xmag", "ymag", "znear", "zfar"])]
        {
            if let Some(lens) = camera.get_mut(lens) {
                fields.iter().for_each(|field| fill(lens, field, json!(0)));
            }
        }
    }
    if let Some(extension) = tree.pointer_mut("/extensions/KHR_lights_punctual") {
        fill(extension, "lights", json!([]));
    }
}

/// The JSON parser has already bounded the depth of this recursion.
fn normalise(value: &mut Value) {
    match value {
        Value::Object(fields) => fields.retain(|name, field| {
            if says_nothing(name, field) {
                return false;
            }
            match field.as_f64() {
                Some(number) if matches!(name.as_str(), "normalized" | "doubleSided") => {
                    *field = (number != 0.0).into()
                }
                Some(_) if name == "name" => *field = field.to_string().into(),
                _ => normalise(field),
            }
            true
        }),
        Value::Array(elements) => elements.iter_mut().for_each(normalise),
        // An integer may be written as 1.0. One past 32 bits, which the crate would wrap to a small index, becomes
        // a float and so a type error.
        Value::Number(number) => {
            if let Some(real) = number.as_f64() {
                let integer = real as u32;
                *value = if f64::from(integer) == real { integer.into() } else { real.into() };
            }
        }
        _ => {}
    }
}

fn says_nothing(name: &str, field: &Value) -> bool {
    field.is_null()
        || field.as_array().is_some_and(Vec::is_empty)
        || UNREAD.contains(&name)
        || (name == "uri" && field == "")
        || (field.as_f64() == Some(-1.0) && OPTIONAL_INDICES.contains(&name))
}

fn fill(object: &mut Value, field: &str, default: Value) {
    if let Some(fields) = object.as_object_mut() {
        fields.entry(field).or_insert(default);
    }
}

fn elements<'a>(tree: &'a mut Value, pointer: &str) -> impl Iterator<Item = &'a mut Value> + use<'a> {
    tree.pointer_mut(pointer).and_then(Value::as_array_mut).into_iter().flatten()
}
