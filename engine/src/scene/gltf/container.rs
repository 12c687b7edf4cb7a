//! Tells `.glb` from `.gltf` by content, and finds the JSON in either.
//!
//! A GLB may have unknown chunks, missing padding, a wrong total length or trailing bytes. A truncated chunk is
//! refused.

use super::error::{Fault, FaultKind, Within};

const HEADER_BYTES: usize = 12;
const CHUNK_HEADER_BYTES: usize = 8;
/// Chunks and buffers are padded to four bytes, and some exporters count padding that they do not write.
pub(super) const MAX_PADDING: usize = 3;
const JSON: &[u8; 4] = b"JSON";
const BINARY: &[u8; 4] = b"BIN\0";

pub(super) struct Chunks<'a> {
    pub json: &'a [u8],
    pub binary: Option<&'a [u8]>,
}

pub(super) fn split(bytes: &[u8]) -> Result<Chunks<'_>, Fault> {
    if bytes.starts_with(b"glTF") {
        return split_glb(bytes).within("GLB container");
    }
    refuse_lfs_pointer(bytes)?;
    Ok(Chunks { json: bytes, binary: None })
}

pub(super) fn refuse_lfs_pointer(bytes: &[u8]) -> Result<(), Fault> {
    if bytes.starts_with(b"version https://git-lfs") {
        let detail = "a Git LFS pointer stands in place of the data; fetch it with `git lfs pull`".into();
        return Err(Fault { kind: FaultKind::LfsPointer, detail });
    }
    Ok(())
}

/// The chunks' own lengths are trusted over the header's, which exporters get wrong.
fn split_glb(bytes: &[u8]) -> Result<Chunks<'_>, Fault> {
    let &[_, version, declared, ..] = bytes.as_chunks::<4>().0 else {
        return Err(Fault::invalid("the header is cut short"));
    };
    let (version, declared) = (u32::from_le_bytes(version), u32::from_le_bytes(declared) as usize);
    if version != 2 {
        return Err(Fault::unsupported(format!("version {version} is not supported, only 2")));
    }
    let (mut json, mut binary, mut at) = (None, None, HEADER_BYTES);
    while let Some((length, kind)) = chunk_header(bytes, at).filter(|_| json.is_none() || binary.is_none()) {
        let rest = &bytes[at + CHUNK_HEADER_BYTES..];
        let data = &rest[..length.min(rest.len())];
        match kind {
            JSON | BINARY if length - data.len() > MAX_PADDING => {
                return Err(Fault::invalid(format!("it is cut short: a chunk of {length} bytes has {}", data.len())));
            }
            JSON => json = json.or(Some(data)),
            BINARY => binary = binary.or(Some(data)),
            _ => {}
        }
        at += CHUNK_HEADER_BYTES + data.len();
        if !matches!(chunk_header(bytes, at), Some((_, JSON | BINARY))) {
            at = at.next_multiple_of(4);
        }
    }
    match json {
        Some(json) if binary.is_some() || declared <= bytes.len() + MAX_PADDING => Ok(Chunks { json, binary }),
        None if declared == bytes.len() => Err(Fault::invalid("it has no JSON chunk")),
        _ => Err(Fault::invalid(format!("the header declares {declared} bytes but the file has {}", bytes.len()))),
    }
}

fn chunk_header(bytes: &[u8], at: usize) -> Option<(usize, &[u8; 4])> {
    let [length, kind, ..] = bytes.get(at..)?.as_chunks().0 else { return None };
    Some((u32::from_le_bytes(*length) as usize, kind))
}
