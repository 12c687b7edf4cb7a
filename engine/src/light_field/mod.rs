//! Opens a folder of images as a light field: a regular grid of camera views.
//!
//! Folders rarely say how they are arranged, so that is inferred. `names` picks the files and `arrange` puts them in a
//! grid. `parallax` finds the axes along which the camera moves, `depth` estimates a disparity map, and `occlusion`
//! settles its sign. A disparity is how many pixels a point shifts from one view to the next.

mod arrange;
mod depth;
mod directions;
mod error;
mod grid;
mod names;
mod occlusion;
mod parallax;
mod picture;
#[cfg(test)]
pub(crate) mod tests;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use glam::{Quat, Vec2};

use crate::camera::{Camera, Lens};
use crate::scene::Bounds;
use crate::units::Size;
use depth::DisparityMap;
pub use directions::{Directions, DirectionsError};
pub use error::LightFieldError;
pub use grid::ViewGrid;
use parallax::ViewCross;

/// The grid's longer side is taken to be this long, in metres. The usual pair of eyes is a quarter of it apart.
const GRID_SPAN: f32 = 0.252;

/// How to read a folder of views. Whatever is `None` is worked out from the files.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LightFieldOptions {
    /// The columns and rows that the files' names count.
    pub grid: Option<ViewGrid>,
    /// Which way the camera moves from one of those columns and rows to the next.
    pub directions: Option<Directions>,
    /// Only files whose names start with this are views.
    pub prefix: Option<String>,
    /// Divides the width and height of the views on the device. Disparities stay in the files' pixels.
    pub downscale: Option<u32>,
}

/// A grid of views that are still in their files; a [`crate::GpuLightField`] brings them to the device.
///
/// Whatever the files' order, columns here count to the right and rows downwards, and nearer things have the
/// greater disparity.
#[derive(Clone, Debug)]
pub struct LightField {
    pub(crate) folder: PathBuf,
    /// Row by row.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) downscale: u32,
    grid: ViewGrid,
    view_size: Size,
    directions: Directions,
    disparities: DisparityMap,
    /// The view that `disparities` belongs to.
    surveyed_from: Vec2,
    warnings: Vec<String>,
}

impl LightField {
    /// Finds the views and checks their sizes. It decodes only the few that it needs to tell their order and depths.
    pub fn open(folder: impl AsRef<Path>, options: &LightFieldOptions) -> Result<Self, LightFieldError> {
        let folder = folder.as_ref();
        let mut warnings = Vec::new();
        let named = names::find_views(folder, options.prefix.as_deref(), &mut warnings)?;
        let view_size = picture::common_size(named.iter().map(|view| view.path.as_path()).collect())?;
        let (file_grid, in_file_order) = arrange::arrange(folder, named, options.grid, &mut warnings)?;

        let mut cross = ViewCross::read(file_grid, &in_file_order, view_size)?;
        let (mut directions, range) = cross.align(options.directions);
        let mut disparities = DisparityMap::sweep(&cross, range);
        if options.directions.is_none() {
            let is_reversed = occlusion::is_reversed(&cross, &disparities);
            // If occlusions do not tell, assume parallel cameras, which see no negative disparity.
            let (far, near) = disparities.range().into_inner();
            if is_reversed.unwrap_or(far < 0.0 && near < -0.1 * far) {
                (directions, disparities) = (directions.reversed(), disparities.negated());
            }
            if is_reversed.is_none() {
                let doubt = "the views show too little depth to tell which way the camera moves";
                warnings.push(format!("{doubt}, so the view directions are taken to be {directions}"));
            }
        }

        let grid = directions.upright(file_grid);
        let mut files = in_file_order.clone();
        for (place, file) in file_grid.places().zip(in_file_order) {
            files[grid.index_of(directions.place(file_grid, place))] = file;
        }
        let surveyed_from = directions.place(file_grid, file_grid.middle()).as_vec2();
        let (folder, downscale) = (folder.to_owned(), options.downscale.unwrap_or(1).max(1));
        Ok(Self { folder, files, downscale, grid, view_size, directions, disparities, surveyed_from, warnings })
    }

    /// The columns and rows of views.
    pub fn grid(&self) -> ViewGrid {
        self.grid
    }

    /// The size of each view in its file.
    pub fn view_size(&self) -> Size {
        self.view_size
    }

    /// Which way the camera moves with the columns and rows of the files' names.
    pub fn directions(&self) -> Directions {
        self.directions
    }

    /// The estimated disparities of nearly all that is seen, from far to near, in pixels a view.
    pub fn disparity_range(&self) -> RangeInclusive<f32> {
        self.disparities.range()
    }

    /// The median disparity in the middle of the picture, which is in focus unless the settings say otherwise.
    pub fn typical_disparity(&self) -> f32 {
        self.disparities.typical()
    }

    /// What had to be guessed.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The views' files.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// The column and row of the middle view, or of the one just past the middle.
    pub fn middle(&self) -> Vec2 {
        self.grid.middle().as_vec2()
    }

    /// The camera that sees from a column and row, which may lie between views.
    ///
    /// The views stand in the plane z = 0 with the middle one at the origin. Only a camera's x and y count.
    pub fn camera_at(&self, viewpoint: Vec2) -> Camera {
        let offset = (viewpoint - self.middle()) * self.spacing();
        let lens = Lens::Perspective { vertical_fov: Camera::DEFAULT_FOV, near: 0.01 };
        Camera { position: (offset * Vec2::new(1.0, -1.0)).extend(0.0), orientation: Quat::IDENTITY, lens }
    }

    /// The column and row that `camera` sees from. Beyond the grid, it is the nearest on its edge.
    pub fn viewpoint_of(&self, camera: &Camera) -> Vec2 {
        let offset = camera.position.truncate() * Vec2::new(1.0, -1.0) / self.spacing();
        // Rounding undoes the error of the trip through metres, so that a view is hit exactly.
        (self.middle() + (offset * 4096.0).round() / 4096.0).clamp(Vec2::ZERO, self.grid.last())
    }

    /// Where a camera can be.
    pub fn bounds(&self) -> Bounds {
        let [first, last] = [Vec2::ZERO, self.grid.last()].map(|corner| self.camera_at(corner).position);
        Bounds { min: first.min(last), max: first.max(last) }
    }

    /// The widest aperture that the grid can centre on each of two eyes, which is the default in stereo.
    pub fn eye_aperture(&self, eye_distance: f32) -> f32 {
        (self.grid.last().x - eye_distance / self.spacing()).max(0.0) / 2.0
    }

    /// In metres.
    fn spacing(&self) -> f32 {
        GRID_SPAN / self.grid.last().max_element()
    }

    /// The disparity of what `viewpoint` sees at a place given as fractions of the view.
    pub(crate) fn disparity_at(&self, place: Vec2, viewpoint: Vec2) -> f32 {
        let travel = (viewpoint - self.surveyed_from) / self.view_size.as_vec2();
        self.disparities.near(place + travel * self.disparities.near(place))
    }

    pub(crate) fn decode(&self, index: usize) -> Result<image::RgbaImage, LightFieldError> {
        picture::decode(&self.files[index])
    }
}
