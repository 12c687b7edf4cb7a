//! Decodes the images that materials use.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::Cursor;

use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbaImage};

use super::codecs::guarded;
use super::document::Document;
use super::error::{Fault, FaultKind, Within};
use super::uri::inline_data;
use super::{limits, shading};
use crate::scene::{Material, TextureSlot};

/// No PNG or JPEG packs more pixels into a byte: deflate reaches 1032 bytes, of eight pixels each.
const MAX_PIXELS_PER_BYTE: u64 = 10_000;
/// Up to this size, formats that can compress without bound are exempt from the limit on pixels for each byte.
const MAX_PIXELS_FROM_NOTHING: u64 = 8192 * 8192;
const KTX2_SIGNATURE: &[u8] = b"\xabKTX 20\xbb";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Packing {
    Bounded,
    /// A few bytes can hold one colour at any size.
    Unbounded,
}

/// The first of a texture's sources that decodes.
pub(super) fn read_any(document: &Document, sources: &[usize]) -> Result<Option<RgbaImage>, Fault> {
    sources.iter().find_map(|&index| read(document, index).transpose()).transpose()
}

/// `None`, with a warning, if the image is missing or corrupt.
fn read(document: &Document, index: usize) -> Result<Option<RgbaImage>, Fault> {
    let image = &document.root.images[index];
    let element = format!("image {index}");
    let encoded = match (image.buffer_view, &image.uri) {
        (Some(view), _) => Ok(Cow::Borrowed(document.view(view).within(&element)?.bytes)),
        (None, Some(uri)) => document.files.fetch(uri).map(Cow::Owned),
        (None, None) => Err(Fault::invalid("it has neither a URI nor a buffer view")),
    };
    let decoded = encoded.and_then(|bytes| match image.uri.as_deref().filter(|uri| inline_data(uri).is_none()) {
        Some(file) => guarded(|| decode(document, &bytes)).within(file),
        None => guarded(|| decode(document, &bytes)),
    });
    match decoded {
        Err(fault) if !matches!(fault.kind, FaultKind::TooLarge | FaultKind::LfsPointer) => {
            document.warnings.add(format!("{element} is left out: {}", fault.detail));
            Ok(None)
        }
        decoded => decoded.map(Some).within(element),
    }
}

/// Lists the images that decoded, points the materials at that list, and empties the slots of the others.
pub(super) fn attach(materials: &mut [Material], decoded: Vec<Option<RgbaImage>>) -> Vec<RgbaImage> {
    let kept = decoded.iter().enumerate().filter(|(_, image)| image.is_some());
    let places: HashMap<_, _> = kept.enumerate().map(|(place, (source, _))| (source, place)).collect();
    for material in materials {
        for slot in TextureSlot::ALL {
            let Some(texture) = &mut material.textures[slot as usize] else { continue };
            match places.get(&texture.image) {
                Some(&place) => texture.image = place,
                None => shading::drop_texture(material, slot),
            }
        }
    }
    decoded.into_iter().flatten().collect()
}

/// Checks an image's size against its data and the limits, before it is decoded.
pub(super) fn reserve(
    document: &Document,
    (width, height): (u32, u32),
    bytes_per_pixel: u8,
    encoded_length: usize,
    packing: Packing,
) -> Result<(), Fault> {
    let pixels = u64::from(width) * u64::from(height);
    if pixels == 0 {
        return Err(Fault::invalid("it has no pixels"));
    }
    limits::IMAGE_SIDE.check(width.max(height).into())?;
    let may_be_plain = packing == Packing::Unbounded && pixels <= MAX_PIXELS_FROM_NOTHING;
    if pixels / MAX_PIXELS_PER_BYTE > encoded_length as u64 && !may_be_plain {
        return Err(Fault::too_large(format!("{encoded_length} bytes cannot hold {width}×{height} pixels")));
    }
    document.image_budget.spend(pixels * u64::from(bytes_per_pixel.max(4)))
}

/// The format is told from the content, since MIME types and file names are often wrong.
fn decode(document: &Document, bytes: &[u8]) -> Result<RgbaImage, Fault> {
    let (format, packing) = match image::guess_format(bytes) {
        Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg)) => (format, Packing::Bounded),
        Ok(ImageFormat::WebP) if cfg!(feature = "webp") => (ImageFormat::WebP, Packing::Unbounded),
        Ok(format) => return Err(Fault::unsupported(format!("{format:?} images are not supported"))),
        Err(_) if bytes.starts_with(KTX2_SIGNATURE) => {
            #[cfg(feature = "ktx2")]
            return super::codecs::ktx2::decode(document, bytes);
            #[cfg(not(feature = "ktx2"))]
            return Err(Fault::unsupported("KTX2 images are not supported"));
        }
        Err(_) => return Err(Fault::unsupported("it is not PNG, JPEG, WebP or KTX2")),
    };
    let decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder().map_err(Fault::invalid)?;
    reserve(document, decoder.dimensions(), decoder.color_type().bytes_per_pixel(), bytes.len(), packing)?;
    Ok(DynamicImage::from_decoder(decoder).map_err(Fault::invalid)?.into_rgba8())
}
