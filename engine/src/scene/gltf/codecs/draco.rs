//! `KHR_draco_mesh_compression`.

use std::collections::BTreeMap;

use draco_core::{DataType, DecodeLimits, DecoderBuffer, ErrorKind, Mesh, MeshDecoder, PointAttribute};
use gltf::json::mesh::{Primitive, Semantic};
use gltf::json::validation::Checked::{self, Valid};
use gltf::json::{Index, buffer::View};
use serde::Deserialize;

use super::guarded;
use crate::scene::gltf::document::Document;
use crate::scene::gltf::error::{Fault, Within, lookup};
use crate::scene::gltf::vertices::{Unpacked, UnpackedAttribute};
use crate::scene::gltf::{fields, limits};

const NAME: &str = "KHR_draco_mesh_compression";
/// Encoders drop faces and split vertices, so a stream may differ from its accessors' counts, but not by this much.
const MAX_TIMES_DECLARED: u64 = 4;
/// More than every attribute of a skinned vertex with eight sets of coordinates.
const MAX_BYTES_PER_VERTEX: u64 = 256;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Extension {
    buffer_view: Index<View>,
    attributes: BTreeMap<Checked<Semantic>, u32>,
}

/// `None` if the primitive is not compressed. `declared` is the greater of its counts of triangles and vertices.
pub(in crate::scene::gltf) fn unpack(
    document: &Document,
    primitive: &Primitive,
    declared: u64,
) -> Result<Option<Unpacked>, Fault> {
    let extension = fields::extension(primitive.extensions.as_ref().map(|all| &all.others), NAME)?;
    extension.map(|extension| guarded(|| decode(document, primitive, extension, declared))).transpose().within(NAME)
}

fn decode(document: &Document, primitive: &Primitive, extension: Extension, declared: u64) -> Result<Unpacked, Fault> {
    limits::VERTICES.check(declared)?;
    let most = (declared + 256) * MAX_TIMES_DECLARED;
    let ceilings = DecodeLimits::default()
        .with_max_faces(most.min(limits::TRIANGLES.most))
        .with_max_points(most.min(limits::VERTICES.most))
        .with_max_decoded_bytes((most * MAX_BYTES_PER_VERTEX).min(limits::UNPACKED_BYTES.most));
    let mut stream = DecoderBuffer::new(document.view(extension.buffer_view)?.bytes).with_limits(ceilings);
    let mut mesh = Mesh::new();
    MeshDecoder::new().decode(&mut stream, &mut mesh).map_err(|error| match error.kind() {
        ErrorKind::LimitExceeded => Fault::invalid("the stream holds far more than its accessors declare"),
        _ => Fault::invalid(error),
    })?;
    if mesh.num_faces() == 0 {
        return Err(Fault::invalid("the stream has no triangles"));
    }
    limits::VERTICES.check(mesh.num_points() as u64)?;
    document.triangle_budget.spend((mesh.num_faces() as u64).saturating_sub(declared))?;
    document.unpacked_budget.spend(size_of_val(mesh.faces()) as u64)?;

    let mut attributes = BTreeMap::new();
    for (name, id) in extension.attributes {
        let (Some(&accessor), Valid(name)) = (primitive.attributes.get(&name), name) else { continue };
        let normalised = lookup(&document.root.accessors, accessor, "accessor")?.normalized;
        let normalised = normalised || matches!(name, Semantic::Colors(_));
        let stored =
            mesh.attribute_by_unique_id(id).ok_or_else(|| Fault::invalid(format!("the stream has no attribute {id}")));
        let attribute = stored.and_then(|stored| convert(document, stored, mesh.num_points(), normalised));
        let attribute = attribute.within(name.to_string())?;
        attributes.insert(name, attribute);
    }
    if !attributes.contains_key(&Semantic::Positions) {
        return Err(Fault::invalid("it has no POSITION"));
    }
    let indices = mesh.faces().as_flattened().iter().map(|point| point.0).collect();
    Ok(Unpacked { count: mesh.num_points() as u32, indices, attributes })
}

fn convert(
    document: &Document,
    stored: &PointAttribute,
    count: usize,
    normalised: bool,
) -> Result<UnpackedAttribute, Fault> {
    let width = usize::from(stored.num_components());
    document.unpacked_budget.spend(count as u64 * (width * size_of::<f32>()) as u64)?;
    let mut numbers = stored.read_f32s(count, width);
    let full_scale = match stored.data_type() {
        DataType::Int8 => Some(f32::from(i8::MAX)),
        DataType::Uint8 => Some(f32::from(u8::MAX)),
        DataType::Int16 => Some(f32::from(i16::MAX)),
        DataType::Uint16 => Some(f32::from(u16::MAX)),
        _ => None,
    };
    if let Some(full_scale) = full_scale.filter(|_| normalised) {
        numbers.iter_mut().for_each(|number| *number = (*number / full_scale).max(-1.0));
    }
    Ok(UnpackedAttribute { numbers, width })
}
