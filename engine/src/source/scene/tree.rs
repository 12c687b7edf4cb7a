//! Builds a bounding volume hierarchy (BVH) over triangles, with the `obvhs` crate.
//!
//! The format is the compressed eight-wide BVH of Ylitie, Karras and Laine 2017, which `trace/traverse.wesl` describes.
//! Triangles are reordered so that each leaf's are consecutive.

use std::time::Duration;

use obvhs::BvhBuildParams;
use obvhs::cwbvh::builder::build_cwbvh_from_tris;
use obvhs::cwbvh::node::CwBvhNode;
use obvhs::triangle::Triangle;

use super::WorldTriangle;

#[derive(Debug)]
pub(crate) struct Tree {
    /// The root is first.
    pub nodes: Vec<CwBvhNode>,
    /// In the leaves' order.
    pub triangles: Vec<WorldTriangle>,
}

impl Tree {
    pub fn build(triangles: &[WorldTriangle], effort: BvhBuildParams) -> Self {
        if triangles.is_empty() {
            return Self { nodes: vec![CwBvhNode::default()], triangles: Vec::new() };
        }
        let corners: Vec<_> =
            triangles.iter().map(|it| Triangle { v0: it.a.into(), v1: it.b.into(), v2: it.c.into() }).collect();
        let tree = build_cwbvh_from_tris(&corners, effort, &mut Duration::default());
        let triangles = tree.primitive_indices.iter().map(|&index| triangles[index as usize]).collect();
        Self { nodes: tree.nodes, triangles }
    }

    pub fn depth(&self) -> usize {
        let children = |node: &u32| {
            let node = self.nodes[*node as usize];
            node.child_base_idx..node.child_base_idx + node.imask.count_ones()
        };
        let deeper =
            |level: &Vec<u32>| Some(level.iter().flat_map(children).collect()).filter(|next: &Vec<_>| !next.is_empty());
        std::iter::successors(Some(vec![0]), deeper).count()
    }
}
