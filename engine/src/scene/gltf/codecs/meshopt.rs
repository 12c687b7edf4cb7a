//! `EXT_meshopt_compression`, and `KHR_meshopt_compression`, which adds a vertex format and the colour filter.

use gltf::json::Index;
use gltf::json::buffer::{Buffer, View};
use meshoptimizer_rs::{Limits, Workspace, codec};
use serde::Deserialize;

use super::guarded;
use crate::scene::gltf::buffers::slice;
use crate::scene::gltf::document::Document;
use crate::scene::gltf::error::{Fault, FaultKind, Within};
use crate::scene::gltf::fields;

const NAMES: [&str; 2] = ["KHR_meshopt_compression", "EXT_meshopt_compression"];
/// At best, two bits describe one byte of each of 256 vertices.
const MAX_BYTES_PER_BYTE: u64 = 1024;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Extension {
    buffer: Index<Buffer>,
    #[serde(default)]
    byte_offset: u64,
    byte_length: u64,
    byte_stride: u32,
    count: u32,
    mode: Mode,
    #[serde(default)]
    filter: Filter,
}

#[derive(Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Mode {
    Attributes,
    Triangles,
    Indices,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Filter {
    #[default]
    None,
    Octahedral,
    Quaternion,
    Exponential,
    Color,
}

/// `None` if the view's own buffer is to be read: it is not compressed, or it is corrupt and has a fallback.
pub(in crate::scene::gltf) fn unpack(document: &Document, view: &View) -> Result<Option<Vec<u8>>, Fault> {
    for name in NAMES {
        let others = view.extensions.as_ref().map(|all| &all.others);
        let Some(extension) = fields::extension::<Extension>(others, name)? else { continue };
        let has_fallback = || view.buffer.value() != extension.buffer.value() && document.buffer(view.buffer).is_ok();
        return match guarded(|| decode(document, &extension)).within(name) {
            Err(fault) if fault.kind != FaultKind::TooLarge && has_fallback() => {
                document.warnings.add(format!("uncompressed data stands in for {}", fault.detail));
                Ok(None)
            }
            decoded => decoded.map(Some),
        };
    }
    Ok(None)
}

fn decode(document: &Document, extension: &Extension) -> Result<Vec<u8>, Fault> {
    let stream = slice(document.buffer(extension.buffer)?, extension.byte_offset, extension.byte_length)?;
    let length = u64::from(extension.count) * u64::from(extension.byte_stride);
    if length / MAX_BYTES_PER_BYTE > extension.byte_length {
        return Err(Fault::invalid(format!("{} bytes cannot hold {} elements", stream.len(), extension.count)));
    }
    document.unpacked_budget.spend(length)?;

    let (count, stride) = (extension.count as usize, extension.byte_stride as usize);
    let workspace = &mut Workspace::new(Limits { max_bytes: usize::MAX, max_work: u64::MAX });
    let mut bytes = match extension.mode {
        Mode::Attributes => codec::decode_vertex_buffer(count, stride, stream, workspace),
        Mode::Triangles => codec::decode_index_buffer(count, stride, stream, workspace),
        Mode::Indices => codec::decode_index_sequence(count, stride, stream, workspace),
    }
    .map_err(Fault::invalid)?;
    match extension.filter {
        Filter::None => Ok(()),
        Filter::Octahedral => codec::decode_filter_oct(&mut bytes, count, stride, workspace),
        Filter::Quaternion => codec::decode_filter_quat(&mut bytes, count, stride, workspace),
        Filter::Exponential => codec::decode_filter_exp(&mut bytes, count, stride, workspace),
        Filter::Color => codec::decode_filter_color(&mut bytes, count, stride, workspace),
    }
    .map_err(Fault::invalid)
    .within("filter")?;
    Ok(bytes)
}
