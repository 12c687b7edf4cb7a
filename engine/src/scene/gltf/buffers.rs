//! Buffers, each fetched when it is first needed, and the views into them.

use std::borrow::Cow;
use std::sync::OnceLock;

use gltf::json::buffer::{Buffer, View};
use gltf::json::{Index, Root};

#[cfg(feature = "meshopt")]
use super::codecs::meshopt::unpack;
use super::container::MAX_PADDING;
use super::document::Document;
use super::error::{Fault, Within, lookup};
use super::uri::Files;

type Fetched<'a> = Result<Cow<'a, [u8]>, Fault>;
/// `None` for a view that is not compressed.
type Unpacked = Result<Option<Vec<u8>>, Fault>;

pub(super) struct Buffers<'a> {
    root: &'a Root,
    binary_chunk: Option<&'a [u8]>,
    fetched: Vec<OnceLock<Fetched<'a>>>,
    unpacked: Vec<OnceLock<Unpacked>>,
}

pub(super) struct ViewData<'a> {
    pub bytes: &'a [u8],
    pub stride: Option<usize>,
}

impl<'a> Buffers<'a> {
    pub fn new(root: &'a Root, binary_chunk: Option<&'a [u8]>) -> Self {
        Self {
            root,
            binary_chunk,
            fetched: vec![OnceLock::new(); root.buffers.len()],
            unpacked: vec![OnceLock::new(); root.buffer_views.len()],
        }
    }

    pub fn view(&self, index: Index<View>, document: &Document) -> Result<ViewData<'_>, Fault> {
        let view = lookup(&self.root.buffer_views, index, "buffer view")?;
        let offset = view.byte_offset.map_or(0, |offset| offset.0);
        let bytes = match self.unpacked[index.value()].get_or_init(|| unpack(document, view)) {
            Ok(Some(bytes)) => Ok(bytes.as_slice()),
            Ok(None) => {
                self.buffer(view.buffer, &document.files).and_then(|buffer| slice(buffer, offset, view.byte_length.0))
            }
            Err(fault) => Err(fault.clone()),
        };
        Ok(ViewData {
            bytes: bytes.within(format_args!("buffer view {index}"))?,
            stride: view.byte_stride.map(|stride| stride.0).filter(|&stride| stride != 0),
        })
    }

    /// A buffer that is longer than it declares is read whole.
    pub fn buffer(&self, index: Index<Buffer>, files: &Files) -> Result<&[u8], Fault> {
        let buffer = lookup(&self.root.buffers, index, "buffer")?;
        let fetch = || match (&buffer.uri, self.binary_chunk) {
            (Some(uri), _) => files.fetch(uri).map(Cow::Owned),
            (None, Some(chunk)) if index.value() == 0 => Ok(Cow::Borrowed(chunk)),
            (None, _) => Err(Fault::invalid("it has neither a URI nor a binary chunk")),
        };
        let bytes = self.fetched[index.value()].get_or_init(fetch).as_deref().map_err(Fault::clone);
        let whole = bytes.and_then(|bytes| match buffer.byte_length.0 {
            declared if declared <= (bytes.len() + MAX_PADDING) as u64 => Ok(bytes),
            declared => slice(bytes, 0, declared),
        });
        whole.within(format_args!("buffer {index}"))
    }
}

#[cfg(not(feature = "meshopt"))]
fn unpack(_: &Document, _: &View) -> Unpacked {
    Ok(None)
}

pub(super) fn slice(bytes: &[u8], offset: u64, length: u64) -> Result<&[u8], Fault> {
    match offset.checked_add(length) {
        Some(end) if end <= bytes.len() as u64 => Ok(&bytes[offset as usize..end as usize]),
        _ => Err(Fault::invalid(format!(
            "needs {length} bytes at offset {offset}, but the data ends at {}",
            bytes.len()
        ))),
    }
}
