//! Fetches what a URI names: inline data or a regular local file, never the network or a device.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use percent_encoding::percent_decode_str;

use super::container::refuse_lfs_pointer;
use super::error::{Fault, Within};
use super::limits::{self, Budget};
use super::locate;

const LENIENT_BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

pub(super) struct Files {
    folder: Option<PathBuf>,
    budget: Budget,
    opened: Mutex<BTreeSet<PathBuf>>,
}

impl Files {
    pub fn beside(scene: &Path) -> Self {
        Self { folder: scene.parent().map(|folder| Path::new(".").join(folder)), ..Self::none() }
    }

    /// For a scene in memory, which can hold data URIs only.
    pub fn none() -> Self {
        Self { folder: None, budget: Budget::new(limits::FILE_BYTES), opened: Mutex::default() }
    }

    /// Every file that was asked for and found, even if it could not be used.
    pub fn into_paths(self) -> Vec<PathBuf> {
        self.opened.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().collect()
    }

    pub fn fetch(&self, uri: &str) -> Result<Vec<u8>, Fault> {
        match inline_data(uri) {
            Some(data) => decode_data(data).within("data URI"),
            None => self.locate(uri).and_then(|path| self.read(&path)).within(uri),
        }
    }

    pub fn read(&self, path: &Path) -> Result<Vec<u8>, Fault> {
        // Asked before opening, since opening a pipe blocks.
        let metadata = fs::metadata(path).map_err(Fault::unreadable)?;
        if !metadata.is_file() {
            return Err(Fault::unreadable("not a regular file"));
        }
        self.opened.lock().unwrap_or_else(PoisonError::into_inner).insert(path.to_owned());
        self.budget.spend(metadata.len())?;
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(metadata.len() as usize).map_err(Fault::too_large)?;
        File::open(path)
            .and_then(|file| file.take(metadata.len()).read_to_end(&mut bytes))
            .map_err(Fault::unreadable)?;
        refuse_lfs_pointer(&bytes)?;
        Ok(bytes)
    }

    fn locate(&self, uri: &str) -> Result<PathBuf, Fault> {
        let reference = match split_scheme(uri) {
            None => uri,
            Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file") => without_local_host(rest),
            Some(_) => return Err(Fault::unreadable("only paths to local files and data URIs are read")),
        };
        let folder = self.folder.as_ref().ok_or_else(|| Fault::unreadable("a scene in memory cannot name files"))?;
        locate::find(folder, reference).ok_or_else(|| Fault::unreadable("the file was not found"))
    }
}

/// What follows the scheme of a data URI.
pub(super) fn inline_data(uri: &str) -> Option<&str> {
    split_scheme(uri).filter(|(scheme, _)| scheme.eq_ignore_ascii_case("data")).map(|(_, data)| data)
}

fn without_local_host(file_uri_body: &str) -> &str {
    let path = |host| file_uri_body.strip_prefix(host).filter(|path: &&str| path.starts_with('/'));
    path("//localhost").or(path("//")).unwrap_or(file_uri_body)
}

/// A single letter before the colon is a drive, not a scheme.
fn split_scheme(uri: &str) -> Option<(&str, &str)> {
    let is_scheme = |text: &str| text.len() > 1 && text.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
    uri.split_once(':').filter(|(scheme, _)| is_scheme(scheme))
}

fn decode_data(uri_body: &str) -> Result<Vec<u8>, Fault> {
    let (header, payload) = uri_body.split_once(',').ok_or_else(|| Fault::invalid("no comma precedes the data"))?;
    let mut bytes: Vec<u8> = percent_decode_str(payload).collect();
    if !header.to_ascii_lowercase().ends_with(";base64") {
        return Ok(bytes);
    }
    bytes.retain(|byte| !byte.is_ascii_whitespace());
    for byte in &mut bytes {
        // From the URL-safe alphabet.
        *byte = match *byte {
            b'-' => b'+',
            b'_' => b'/',
            other => other,
        };
    }
    LENIENT_BASE64.decode(bytes).map_err(Fault::invalid).within("base64")
}
