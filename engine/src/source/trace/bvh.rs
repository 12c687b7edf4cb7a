//! The bounding volume hierarchy (BVH) on the device, which `trace/traverse.wesl` reads.
//!
//! Triangles are stored in world space, with no instancing, so each instance costs about 56 bytes a triangle. Static
//! triangles have one tree, built once. Those that any animation clip moves have a second, which the CPU rebuilds for
//! each pose. Both use `obvhs`'s fast presets, since its slower builds trace no faster on lavapipe.

use obvhs::BvhBuildParams;
use obvhs::cwbvh::node::CwBvhNode;

use crate::error::RenderError;
use crate::gpu::{Constants, Gpu, Table};
use crate::scene::Playhead;
use crate::source::scene::{PosedScene, Tree, WorldTriangle};

/// The size of the traversal's stack.
const MAX_DEPTH: usize = foveal_shaders::constants::trace_traverse::MAX_DEPTH as usize;
const ROOTS: usize = 2;

/// The node table holds a copy of each root, then the static tree, then the moving one.
pub(super) struct GpuBvh {
    pub nodes: Table,
    pub triangles: Table,
    /// Where the moving tree's nodes and triangles start, if anything moves.
    moving: Option<(usize, usize)>,
    posed_at: Option<Playhead>,
}

impl GpuBvh {
    pub fn new(gpu: &Gpu, posed: &PosedScene) -> Result<Self, RenderError> {
        let moving = posed.triangle_count(true);
        // Check the size first, because building the tree for millions of instances could run out of memory.
        let triangle_bytes = |still: usize| (still + moving) * size_of::<WorldTriangle>();
        Table::check(gpu, "bytes of triangles to trace", triangle_bytes(posed.triangle_count(false)))?;
        let still =
            posed.scene.0.still_tree.get_or_init(|| Tree::build(&posed.triangles(false), BvhBuildParams::fast_build()));
        if still.depth() >= MAX_DEPTH {
            let (needed, limit) = (still.depth() as u64, MAX_DEPTH as u64 - 1);
            return Err(RenderError::DeviceLimit { what: "levels in its hierarchy", needed, limit });
        }

        let node_bytes = (ROOTS + still.nodes.len() + moving + 1) * size_of::<CwBvhNode>();
        let bvh = Self {
            nodes: Table::new(gpu, "bytes of hierarchy", node_bytes)?,
            triangles: Table::new(gpu, "bytes of triangles to trace", triangle_bytes(still.triangles.len()))?,
            moving: (moving > 0).then_some((ROOTS + still.nodes.len(), still.triangles.len())),
            posed_at: None,
        };
        bvh.upload_tree(gpu, still, 0, (ROOTS, 0));
        Ok(bvh)
    }

    pub fn constants(&self, posed: &PosedScene) -> Constants {
        vec![("TREES", 1.0 + f64::from(self.moving.is_some())), ("HAS_CUTOUTS", posed.has_cutouts().into())]
    }

    pub fn follow(&mut self, gpu: &Gpu, posed: &PosedScene) {
        if let Some(start) = self.moving.filter(|_| self.posed_at != posed.playhead) {
            self.upload_tree(gpu, &Tree::build(&posed.triangles(true), BvhBuildParams::fastest_build()), 1, start);
            self.posed_at = posed.playhead;
        }
    }

    fn upload_tree(&self, gpu: &Gpu, tree: &Tree, root: usize, (first_node, first_triangle): (usize, usize)) {
        let moved = |node: &CwBvhNode| CwBvhNode {
            child_base_idx: node.child_base_idx + first_node as u32,
            primitive_base_idx: node.primitive_base_idx + first_triangle as u32,
            ..*node
        };
        let nodes: Vec<_> = tree.nodes.iter().map(moved).collect();
        self.nodes.write(gpu, root, &nodes[..1]);
        self.nodes.write(gpu, first_node, &nodes);
        self.triangles.write(gpu, first_triangle, &tree.triangles);
    }
}
