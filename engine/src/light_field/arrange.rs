//! Puts the views in their grid by the numbers in their names: one running index, or a row and then a column.
//!
//! A running index does not give the row length, so thumbnails are compared: a row ends where the next view differs
//! sharply, as the camera jumps back. Failing that, a square grid is assumed, with a warning.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::names::{NamedView, name_of};
use super::picture::Thumbnail;
use super::{LightFieldError, ViewGrid};

/// Thumbnails this small blur away detail, so the difference between two views grows with their cameras' distance.
const THUMBNAIL_SIDE: u32 = 32;
/// A view starts a row when it differs this much more from the one before than neighbours do, either way.
const ROW_END_MARGIN: f32 = 1.1;
const LONGEST_ROW: usize = 128;

type Arranged = Result<(ViewGrid, Vec<PathBuf>), LightFieldError>;

/// Gives the files row by row.
pub(super) fn arrange(
    folder: &Path,
    views: Vec<NamedView>,
    given: Option<ViewGrid>,
    warnings: &mut Vec<String>,
) -> Arranged {
    if let Some(count) =
        given.map(ViewGrid::views).into_iter().chain([views.len() as u64]).find(|count| *count > ViewGrid::MAX_VIEWS)
    {
        let cause = format!("{count} views are more than the {} that a light field may have", ViewGrid::MAX_VIEWS);
        return Err(LightFieldError::invalid(folder, cause));
    }
    let fields = views.iter().map(|view| view.numbers.len()).min().unwrap_or(0);
    let varies = |field: &usize| views.iter().any(|view| view.numbers[*field] != views[0].numbers[*field]);
    let varying: Vec<_> = (0..fields).filter(varies).collect();
    let by_index = keyed(folder, &views, |numbers| varying.first().map_or(0, |field| numbers[*field]));
    match (by_index, &varying[..]) {
        (Ok(by_index), _) => running(folder, by_index, given, warnings),
        (Err(_), &[row, column, ..]) => {
            rows_and_columns(folder, keyed(folder, &views, |numbers| [numbers[row], numbers[column]])?, given)
        }
        (Err(clash), _) => Err(clash),
    }
}

fn keyed<K: Ord>(
    folder: &Path,
    views: &[NamedView],
    key: impl Fn(&[u64]) -> K,
) -> Result<BTreeMap<K, PathBuf>, LightFieldError> {
    let mut map = BTreeMap::new();
    for NamedView { path, numbers } in views {
        if let Some(other) = map.insert(key(numbers), path.clone()) {
            let cause = format!("{} and {} are numbered as the same view", name_of(&other), name_of(path));
            return Err(LightFieldError::invalid(folder, cause));
        }
    }
    Ok(map)
}

fn rows_and_columns(folder: &Path, views: BTreeMap<[u64; 2], PathBuf>, given: Option<ViewGrid>) -> Arranged {
    let [rows, columns] = [0, 1].map(|axis| {
        let (least, most) =
            views.keys().fold((u64::MAX, 0), |(least, most), key| (key[axis].min(least), key[axis].max(most)));
        let given = given.map_or(1, |grid| [grid.rows, grid.columns][axis].max(1));
        least..=most.max(least.saturating_add(u64::from(given) - 1))
    });
    let mut files: Vec<PathBuf> = Vec::new();
    for key @ [row, column] in rows.clone().flat_map(|row| columns.clone().map(move |column| [row, column])) {
        let Some(file) = views.get(&key) else {
            return Err(missing(folder, &format!("the view at row {row}, column {column}"), files.last()));
        };
        files.push(file.clone());
    }
    let grid = ViewGrid::new(columns.count() as u32, rows.count() as u32);
    match given.filter(|given| *given != grid) {
        Some(given) => Err(LightFieldError::invalid(folder, format!("its views are numbered as {grid}, not {given}"))),
        None => Ok((grid, files)),
    }
}

fn running(
    folder: &Path,
    views: BTreeMap<u64, PathBuf>,
    given: Option<ViewGrid>,
    warnings: &mut Vec<String>,
) -> Arranged {
    let first = views.keys().next().copied().unwrap_or(0);
    let mut files: Vec<PathBuf> = Vec::new();
    let lacks = |count: usize, last: Option<&PathBuf>| {
        missing(folder, &format!("view {}", first.saturating_add(count as u64)), last)
    };
    for (index, file) in views {
        if index - first != files.len() as u64 {
            return Err(lacks(files.len(), files.last()));
        }
        files.push(file);
    }

    let count = files.len() as u32;
    let grid = match (given, if given.is_none() { row_starts(&files)? } else { Vec::new() }.as_slice()) {
        (Some(grid), _) => grid,
        (_, &[second, third]) if third == 2 * second + 1 && first > 0 => {
            return Err(missing(folder, &format!("view {}", first - 1), None));
        }
        (_, &[second, third]) if third == 2 * second => ViewGrid::new(second, count.div_ceil(second)),
        (_, &[second]) if count <= 2 * second => ViewGrid::new(second, 2),
        _ if count.isqrt().pow(2) == count => {
            let square = ViewGrid::new(count.isqrt(), count.isqrt());
            warnings
                .push(format!("the images do not show where the rows end, so the view grid is taken to be {square}"));
            square
        }
        _ => return Err(LightFieldError::UnknownGrid { folder: folder.to_owned(), views: files.len() }),
    };
    match u64::from(count).cmp(&grid.views()) {
        std::cmp::Ordering::Less => Err(lacks(files.len(), files.last())),
        std::cmp::Ordering::Equal => Ok((grid, files)),
        std::cmp::Ordering::Greater => {
            Err(LightFieldError::invalid(folder, format!("it has {count} views, too many for a grid of {grid}")))
        }
    }
}

/// Where the second and third rows start, as far as the images show: there the camera jumps back.
fn row_starts(files: &[PathBuf]) -> Result<Vec<u32>, LightFieldError> {
    let (mut starts, mut row) = (Vec::new(), Vec::<Thumbnail>::new());
    for (index, file) in (0..).zip(files) {
        let view = Thumbnail::read(file, THUMBNAIL_SIDE)?;
        if let ([above, next, ..], Some(before)) = (&row[..], row.last())
            && view.difference(before) > ROW_END_MARGIN * view.difference(above).max(next.difference(above))
        {
            starts.push(index);
            row.clear();
        }
        row.push(view);
        if starts.len() == 2 || row.len() > LONGEST_ROW {
            break;
        }
    }
    Ok(starts)
}

fn missing(folder: &Path, view: &str, before: Option<&PathBuf>) -> LightFieldError {
    let place = before.map_or("be the first".into(), |file| format!("follow {}", name_of(file)));
    LightFieldError::invalid(folder, format!("{view} is missing; it would {place}"))
}
