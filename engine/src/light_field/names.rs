//! Tells views from stray files. Views are the largest family of images whose names differ only in their numbers.
//!
//! Families named for depth, disparity, masks, normals, confidence, previews or thumbnails come last. Of two files that
//! differ only in their extension, colour wins over grey, and then PNG.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::LightFieldError;

/// Of one view saved in several formats, the earliest here is read.
const ENDINGS: [&str; 4] = ["png", "webp", "jpg", "jpeg"];
/// Data sets often hold one of these for every view.
const NOT_VIEWS: [&str; 10] =
    ["depth", "depthmap", "disp", "disparity", "thumb", "thumbnail", "preview", "mask", "normal", "confidence"];

pub(super) struct NamedView {
    pub path: PathBuf,
    /// The whole numbers in its name. Those with a fraction are camera positions, and are left out.
    pub numbers: Vec<u64>,
}

/// Finds the folder's views. On success there are at least two.
pub(super) fn find_views(
    folder: &Path,
    prefix: Option<&str>,
    warnings: &mut Vec<String>,
) -> Result<Vec<NamedView>, LightFieldError> {
    let mut families = BTreeMap::<String, Vec<NamedView>>::new();
    for (stem, path) in images(folder, prefix.unwrap_or_default(), warnings)? {
        let (pattern, numbers) = split(&stem);
        families.entry(pattern).or_default().push(NamedView { path, numbers });
    }
    let mut families: Vec<_> = families.into_iter().filter(|(_, views)| views.len() > 1).collect();
    let rank = |(pattern, views): &(String, Vec<NamedView>)| {
        let mut words = pattern.split(|letter: char| !letter.is_alphabetic());
        (!words.any(|word| NOT_VIEWS.contains(&word.trim_end_matches('s'))), views.len())
    };
    let bytes = |views: &[NamedView]| views.iter().flat_map(|view| view.path.metadata()).map(|file| file.len()).sum();
    families.sort_by_cached_key::<(_, u64), _>(|family| (rank(family), bytes(&family.1)));

    let Some(chosen) = families.pop() else {
        let starting = prefix.map_or(String::new(), |prefix| format!(" whose names start with {prefix:?}"));
        let cause =
            format!("a light field is a folder of numbered PNG, JPEG or WebP views, and this has none{starting}");
        return Err(LightFieldError::invalid(folder, cause));
    };
    if let Some(rival) = families.iter().rfind(|rival| rank(rival) == rank(&chosen) || rival.1.len() > chosen.1.len()) {
        let [read, ignored] = [&chosen, rival].map(|(_, views)| name_of(&views[0].path));
        warnings.push(format!("the views named like {read} are read, and as many or more like {ignored} are not"));
    }
    Ok(chosen.1)
}

pub(super) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// By name without its ending.
fn images(
    folder: &Path,
    prefix: &str,
    warnings: &mut Vec<String>,
) -> Result<BTreeMap<String, PathBuf>, LightFieldError> {
    let unreadable = |error| LightFieldError::invalid(folder, error);
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).map_err(unreadable)? {
        let path = entry.map_err(unreadable)?.path();
        let name = name_of(&path);
        let Some((stem, ending)) = name.rsplit_once('.') else { continue };
        let preference = ENDINGS.iter().position(|known| ending.eq_ignore_ascii_case(known));
        if preference.is_some() && !name.starts_with('.') && name.starts_with(prefix) && path.is_file() {
            found.push((preference, stem.to_owned(), path));
        }
    }
    found.sort();
    let (mut images, mut twins) = (BTreeMap::<String, PathBuf>::new(), None);
    for (_, stem, path) in found {
        match images.get_mut(&stem) {
            // A grey twin is more likely a depth map.
            Some(kept) if !has_colour(kept) && has_colour(&path) => *kept = path,
            Some(kept) => _ = twins.get_or_insert([name_of(kept), name_of(&path)]),
            None => _ = images.insert(stem, path),
        }
    }
    warnings.extend(twins.map(|[read, ignored]| {
        format!("of files with one name, such as {read} and {ignored}, only the first is read")
    }));
    Ok(images)
}

fn has_colour(path: &Path) -> bool {
    let decoder = image::ImageReader::open(path).ok().and_then(|reader| reader.into_decoder().ok());
    decoder.is_some_and(|decoder| image::ImageDecoder::color_type(&decoder).has_color())
}

/// The name with a mark for each number, and its whole numbers.
fn split(stem: &str) -> (String, Vec<u64>) {
    let (mut pattern, mut numbers) = (String::new(), Vec::new());
    let mut rest = stem;
    while let Some(start) = rest.find(|letter: char| letter.is_ascii_digit()) {
        let (text, number) = rest.split_at(start);
        // After another separator a dash is a position's sign, which must not split the family.
        let is_signed = ["_-", " -", "--", ",-"].iter().any(|ending| text.ends_with(ending));
        pattern += &text[..text.len() - usize::from(is_signed)].to_lowercase();
        pattern.push('/');

        let (whole, after) = digits(number);
        let fraction = after.strip_prefix('.').map(digits).filter(|(fraction, _)| !fraction.is_empty());
        // Before any index, a point only separates, as in `view.03.04`.
        match fraction.filter(|_| !numbers.is_empty()) {
            Some((_, after)) => rest = after,
            None => {
                numbers.push(whole.parse().unwrap_or(u64::MAX));
                rest = after;
            }
        }
    }
    (pattern + &rest.to_lowercase(), numbers)
}

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(text.len()))
}
