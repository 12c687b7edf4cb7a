//! Cluster culling on the CPU, which builds the draw list for one projection.
//!
//! It takes each instance's clusters at the chosen level of detail, and drops those outside the frustum, those whose
//! normal cone faces away, and those that the inset draws instead. Adjacent clusters merge into one draw, and draws are
//! sorted by pipeline and then front to back. There is no occlusion culling.

use std::ops::Range;

use glam::{Mat4, Vec3, Vec4};

use super::detail::DetailRule;
use crate::scene::Bounds;
use crate::source::scene::{Cluster, PosedScene, Sides, Style};

pub(super) struct Draw {
    pub style: Style,
    pub instance: u32,
    pub indices: Range<u32>,
    distance: f32,
}

/// What to leave out, besides what is out of view. The default draws the full meshes from both sides.
#[derive(Clone, Copy, Default)]
pub(super) struct Selection<'a> {
    pub detail: Option<&'a DetailRule>,
    pub drops_back_faces: bool,
}

/// What a projection shows. Its matrices take positions relative to `origin`.
#[derive(Default)]
pub(super) struct CullingView {
    pub clip_from_relative: Mat4,
    pub origin: Vec3,
    /// A view within this one that another layer draws.
    pub hidden: Option<Mat4>,
}

/// Planes whose positive sides enclose what a projection shows.
struct Frustum([Vec4; 6]);

impl Frustum {
    fn new(clip_from_space: Mat4) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| clip_from_space.row(row));
        Self([w + x, w - x, w + y, w - y, z, w - z])
    }

    /// For each plane, how far inside it the box's centre is, and how far the box reaches along it.
    fn depths(&self, bounds: Bounds) -> impl Iterator<Item = (f32, f32)> {
        let (centre, half) = (bounds.centre().extend(1.0), bounds.half_extent().extend(0.0));
        self.0.iter().map(move |plane| (plane.dot(centre), plane.abs().dot(half)))
    }

    fn may_show(&self, bounds: Bounds) -> bool {
        self.depths(bounds).all(|(inside, reach)| inside + reach >= 0.0)
    }

    fn holds(&self, bounds: Bounds) -> bool {
        self.depths(bounds).all(|(inside, reach)| inside > reach)
    }
}

/// Replaces `draws` with the runs of triangles in view, by style and then from near to far.
pub(super) fn cull(posed: &PosedScene, culling_view: &CullingView, selection: Selection, draws: &mut Vec<Draw>) {
    draws.clear();
    let (tables, mut is_replaced) = (posed.scene.0.tables(), Vec::new());
    let relative_from_world = Mat4::from_translation(-culling_view.origin);
    let frustum = Frustum::new(culling_view.clip_from_relative * relative_from_world);
    // The point that every ray starts from. A parallel projection's is a direction.
    let relative_eye = culling_view.clip_from_relative.as_dmat4().inverse().z_axis;
    for (instance, object) in (0..).zip(&posed.objects).filter(|(_, object)| frustum.may_show(object.bounds)) {
        let relative_from_mesh = relative_from_world * object.world_from_mesh;
        let in_mesh = |clip_from_relative: Mat4| Frustum::new(clip_from_relative * relative_from_mesh);
        let (shown, hidden) = (in_mesh(culling_view.clip_from_relative), culling_view.hidden.map(in_mesh));
        let eye = (selection.drops_back_faces && object.style.visible != Sides::Both)
            .then(|| (relative_from_mesh.as_dmat4().inverse() * relative_eye).as_vec4());
        let is_seen = |cluster: &Cluster| {
            shown.may_show(cluster.bounds)
                && !hidden.as_ref().is_some_and(|hidden| hidden.holds(cluster.bounds))
                && !eye.is_some_and(|eye| cluster.faces_away_from(eye))
        };
        let distance = object.bounds.centre().distance_squared(culling_view.origin);
        // A deformed mesh's clusters have stale bounds, so none of them is culled.
        let is_deformed = object.previous_vertices != 0;
        let add = |cluster: &Cluster| match draws.last_mut() {
            _ if !is_deformed && !is_seen(cluster) => {}
            Some(run) if run.instance == instance && run.indices.end == cluster.indices.start => {
                run.indices.end = cluster.indices.end;
            }
            _ => draws.push(Draw { style: object.style, instance, indices: cluster.indices.clone(), distance }),
        };
        match selection.detail.zip(tables.hierarchies.get(object.mesh).and_then(Option::as_ref)) {
            Some((rule, hierarchy)) => {
                hierarchy.cut(rule.for_instance(object.world_from_mesh), &mut is_replaced).for_each(add);
            }
            None => posed.scene.0.clusters[object.mesh].iter().for_each(add),
        }
    }
    draws.sort_unstable_by_key(|draw| (draw.style, draw.distance.to_bits(), draw.instance, draw.indices.start));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Camera, Degrees, Lens, Size};

    #[test]
    fn only_boxes_that_reach_into_the_view_are_kept() {
        let camera =
            Camera::looking_at(Vec3::ZERO, Vec3::X, Lens::Perspective { vertical_fov: Degrees(90.0), near: 0.1 });
        let frustum = Frustum::new(camera.clip_from_relative(Size::new(100, 100)));
        let shown = |x, y, z| frustum.may_show(Bounds { min: Vec3::new(x, y, z) - 1.0, max: Vec3::new(x, y, z) + 1.0 });
        assert!(shown(10.0, 0.0, 0.0) && shown(1e6, 0.0, 0.0) && shown(10.0, 11.5, 0.0) && shown(0.0, 0.0, 0.0));
        assert!(!shown(-10.0, 0.0, 0.0) && !shown(10.0, 12.5, 0.0) && !shown(10.0, 0.0, -12.5));
    }
}
