//! Works out what is drawn where before any mesh is read, so that a scene too large is refused before it is decoded.

use std::fmt;
use std::ops::Range;

use glam::DMat4;
use gltf::json::{self, Index};

use super::clips::Timelines;
use super::document::Document;
use super::error::{Fault, Within, lookup};
use super::instancing::Copies;
use super::materials::Materials;
use super::nodes::Hierarchy;
use super::primitive::Drawable;
use super::skins::Skins;
use super::{limits, variants};

#[derive(Default)]
pub(super) struct Layout<'a> {
    pub parts: Vec<Part<'a>>,
    /// Each becomes the scene's instance of the same index.
    pub placements: Vec<PartInstance<'a>>,
    pub materials: Materials,
    pub skins: Skins,
}

/// A primitive that some node places.
pub(super) struct Part<'a> {
    pub name: PartName,
    pub drawable: Drawable<'a>,
    pub material: usize,
    /// Whether some placement needs its joints and weights.
    pub is_skinned: bool,
    /// Whether some placement needs its morph targets.
    pub is_morphed: bool,
}

pub(super) struct PartInstance<'a> {
    pub part: usize,
    /// In the hierarchy.
    pub node: usize,
    pub node_from_mesh: DMat4,
    pub skin: Option<usize>,
    /// The morph weights at rest, which may be too few or too many. `None` if it is never morphed.
    pub weights: Option<&'a [f32]>,
}

impl PartInstance<'_> {
    pub fn is_deformed(&self) -> bool {
        self.skin.is_some() || self.weights.is_some()
    }

    /// A skin's joints place its vertices in the world, whatever its node does.
    pub fn world_from_mesh(&self, hierarchy: &Hierarchy) -> DMat4 {
        match self.skin {
            Some(_) => DMat4::IDENTITY,
            None => hierarchy.nodes[self.node].world_from_node * self.node_from_mesh,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct PartName {
    mesh: usize,
    primitive: usize,
}

impl fmt::Display for PartName {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "mesh {}, primitive {}", self.mesh, self.primitive)
    }
}

impl<'a> Layout<'a> {
    pub fn new(
        document: &Document<'a>,
        hierarchy: &Hierarchy<'a>,
        timelines: &Timelines,
        variant: Option<usize>,
    ) -> Result<Self, Fault> {
        let root = document.root;
        let mut layout = Self::default();
        let mut parts_of_mesh = vec![None; root.meshes.len()];
        let mut holders = Vec::new();
        for (place, placed) in hierarchy.shown() {
            let Some(index) = placed.node.mesh else { continue };
            let element = format_args!("node {}", placed.index);
            let mesh = lookup(&root.meshes, index, "mesh").within(element)?;
            let parts = match &mut parts_of_mesh[index.value()] {
                Some(parts) => parts,
                unseen => unseen.insert(layout.add_mesh(document, index, mesh, variant)?),
            };
            if !Range::is_empty(parts) {
                holders.push((place, mesh, parts.clone(), Copies::new(document, placed.node).within(element)?));
            }
        }
        let counts = holders.iter().map(|(_, _, parts, copies)| copies.count.saturating_mul(parts.len() as u64));
        limits::INSTANCES.check(counts.fold(0, u64::saturating_add))?;

        for (place, mesh, parts, copies) in holders {
            let placed = &hierarchy.nodes[place];
            let element = format_args!("node {}", placed.index);
            let skin = placed.node.skin.map(|skin| layout.skins.add(document, hierarchy, skin));
            let skin = skin.transpose().within(element)?.flatten();
            let weights = placed.node.weights.as_deref().or(mesh.weights.as_deref()).unwrap_or_default();
            let is_morphed = timelines.weights.contains_key(&place) || weights.iter().any(|&weight| weight != 0.0);
            let transforms = copies.transforms(document).within(element)?;
            for part in parts {
                layout.place(part, place, &transforms, skin, is_morphed.then_some(weights));
            }
        }
        Ok(layout)
    }

    fn place(&mut self, part: usize, node: usize, copies: &[DMat4], skin: Option<usize>, weights: Option<&'a [f32]>) {
        let Part { drawable, is_skinned, is_morphed, .. } = &mut self.parts[part];
        let (skin, weights) = (skin.filter(|_| drawable.has_joints()), weights.filter(|_| drawable.has_targets()));
        *is_skinned |= skin.is_some();
        *is_morphed |= weights.is_some();
        // Copies of a skinned mesh would all lie in one place.
        let copies = copies.iter().take(if skin.is_some() { 1 } else { usize::MAX });
        self.placements.extend(copies.map(|&node_from_mesh| PartInstance {
            part,
            node,
            node_from_mesh,
            skin,
            weights,
        }));
    }

    fn add_mesh(
        &mut self,
        document: &Document,
        index: Index<json::Mesh>,
        mesh: &'a json::Mesh,
        variant: Option<usize>,
    ) -> Result<Range<usize>, Fault> {
        let first = self.parts.len();
        for (place, primitive) in mesh.primitives.iter().enumerate() {
            let name = PartName { mesh: index.value(), primitive: place };
            if let Some(drawable) = Drawable::new(document, primitive).within(name)? {
                document.triangle_budget.spend(drawable.element_count).within(name)?;
                let material = variants::material(primitive, variant).within(name)?;
                let material = self.materials.add(document, material).within(name)?;
                self.parts.push(Part { name, drawable, material, is_skinned: false, is_morphed: false });
            }
        }
        Ok(first..self.parts.len())
    }
}
