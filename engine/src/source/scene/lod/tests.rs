use std::collections::{HashMap, HashSet};
use std::f32::consts::TAU;

use glam::{Mat4, Vec2, Vec3};

use super::*;
use crate::scene::{Material, TextureSlot};
use crate::tests::lod::{fine_sphere, grid};
use crate::tests::scenes::{empty, square};

type Corner = (Vec3, Vec2);

/// A textured mesh's hierarchy, and the corners that its ranges refer to.
struct Built(Hierarchy, Vec<Corner>);

impl Built {
    fn new(mesh: Mesh) -> Self {
        let scene = empty().with(mesh, Material::default(), Mat4::IDENTITY);
        let scene = scene.textured(TextureSlot::BaseColour, image::RgbaImage::new(1, 1), Default::default());
        let mut geometry = Geometry::pack(&scene.meshes, &HashSet::new());
        let built = simplify::build(&candidates(&scene, &mut geometry)[0], || true).unwrap();
        let full = built.full_corners.iter().map(|&vertex| geometry.corner(vertex));
        let coarse = built.coarse.indices.iter().map(|&vertex| built.coarse.corner(vertex));
        Self(built.hierarchy, full.chain(coarse).collect())
    }

    fn cut(&self, may_go: impl Fn(&Group) -> bool) -> Vec<[Corner; 3]> {
        let of = |cluster: &Cluster| self.1[cluster.indices.start as usize..cluster.indices.end as usize].as_chunks().0;
        self.0.cut(may_go, &mut Vec::new()).flat_map(of).copied().collect()
    }

    fn within(&self, error: f32) -> Vec<[Corner; 3]> {
        self.cut(|group| group.error <= error)
    }
}

fn centroid([a, b, c]: [Corner; 3]) -> Corner {
    ((a.0 + b.0 + c.0) / 3.0, (a.1 + b.1 + c.1) / 3.0)
}

#[test]
fn any_cut_of_a_closed_mesh_is_closed() {
    let (sphere, mut sizes) = (Built::new(fine_sphere()), HashSet::new());
    for seed in 0..12 {
        let random = std::cell::RefCell::new(fastrand::Rng::with_seed(seed));
        let cut = sphere.cut(|_| random.borrow_mut().u64(..12) <= seed);
        let mut unmatched = HashMap::new();
        for triangle in &cut {
            let [a, b, c] = triangle.map(|(position, _)| position.to_array().map(f32::to_bits));
            for (from, to) in [(a, b), (b, c), (c, a)] {
                *unmatched.entry((from.min(to), from.max(to))).or_insert(0) += from.cmp(&to) as i32;
            }
        }
        assert!(unmatched.values().all(|count| *count == 0), "seed {seed}");
        sizes.insert(cut.len());
    }
    assert!(sizes.len() > 8, "{sizes:?}");
}

#[test]
fn a_cut_lies_within_its_error_of_the_surface() {
    let sphere = Built::new(fine_sphere());
    let depth = |cut: &[[Corner; 3]]| cut.iter().map(|&it| 1.0 - centroid(it).0.length()).fold(0.0, f32::max);
    let full = sphere.within(0.0);
    assert_eq!(full.len(), fine_sphere().triangles.len());
    for (error, max_triangles) in [(0.01, 13_000), (0.03, 8200), (0.1, 4100)] {
        let cut = sphere.within(error);
        assert!(cut.len() < max_triangles, "{error}: {} triangles", cut.len());
        assert!(depth(&cut) <= depth(&full) + error, "{error}: {}", depth(&cut));
    }
}

#[test]
fn a_texture_slides_by_no_more_than_the_error() {
    let warp = |uv: Vec2| Vec3::new(uv.x + 0.02 * (uv.y * 3.0 * TAU).sin() * (uv.x * TAU / 2.0).sin(), uv.y, 0.0);
    let sheet = |point: &dyn Fn(Vec2) -> Vec3| {
        Built::new(Mesh { normals: vec![Vec3::Z; 65 * 65], ..grid(64, 64, point) }).within(0.003)
    };
    let (warped, even) = (sheet(&warp), sheet(&|uv| uv.extend(0.0)));
    let slide = warped.iter().map(|&it| centroid(it)).map(|(at, uv)| at.distance(warp(uv))).fold(0.0, f32::max);
    assert!(slide < 0.003 && (500..6000).contains(&warped.len()), "{slide} with {} triangles", warped.len());
    assert!(even.len() <= 128, "{} triangles", even.len());
}

#[test]
fn a_chain_thinner_than_the_error_keeps_its_width() {
    let link = grid(16, 12, |uv| {
        let [along, around] = uv.fract().to_array().map(|turns| Vec2::from_angle(turns * TAU));
        (along * (3.0 + around.x)).extend(around.y) * 0.001
    });
    let mut chain = Mesh::default();
    for index in 0..20 {
        let first = chain.positions.len() as u32;
        chain.triangles.extend(link.triangles.iter().map(|corners| corners.map(|corner| corner + first)));
        chain.positions.extend(link.positions.iter().map(|&position| position + Vec3::X * index as f32 * 0.005));
    }
    chain.normals = vec![Vec3::Z; chain.positions.len()];
    let chain = Built::new(chain);
    let [full, cut] = [0.0, 0.005].map(|error| chain.within(error));
    let area = |cut: &[[Corner; 3]]| cut.iter().map(|[a, b, c]| (b.0 - a.0).cross(c.0 - a.0).length()).sum::<f32>();
    assert!(
        cut.len() <= full.len() / 2 && area(&cut) > 0.9 * area(&full),
        "{}: {}",
        cut.len(),
        area(&cut) / area(&full)
    );
}

#[test]
fn deformed_meshes_lines_points_and_tiny_meshes_are_exempt() {
    let thin = |topology| Mesh { topology, ..fine_sphere() };
    let meshes = [fine_sphere(), thin(Topology::Lines), thin(Topology::Points), square(), fine_sphere()];
    let scene = meshes.into_iter().fold(empty(), |scene, mesh| scene.with(mesh, Material::default(), Mat4::IDENTITY));
    let mut geometry = Geometry::pack(&scene.meshes, &HashSet::from([0]));
    assert_eq!(candidates(&scene, &mut geometry).iter().map(|mesh| mesh.index).collect::<Vec<_>>(), [4]);
}
