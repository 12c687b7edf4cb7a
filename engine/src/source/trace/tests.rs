use glam::{Mat4, Quat, Vec3, Vec4};

use super::*;
use crate::gpu::{Binding, BindingLayout, Kernel, Pass, Pipelines, Timer, Uniform};
use crate::scene::Mesh;
use crate::source::scene::WorldTriangle;
use crate::tests::harness::GPU;
use crate::tests::scenes::{empty, matte, sphere};

const NOTHING: f32 = 1e30;

/// For each ray's origin and direction, the distance to the nearest hit and to any hit.
fn traverse(tracer: &Tracer, rays: &[[Vec3; 2]]) -> Vec<[f32; 2]> {
    use wgpu::BufferUsages as Usage;
    let (gpu, scene) = (&*GPU, &tracer.posed.scene.0);
    let rays: Vec<_> = rays.iter().map(|ray| ray.map(|vector| vector.extend(0.0))).collect();
    let (probes, readable) =
        (gpu.buffer("", &rays, Usage::STORAGE | Usage::COPY_SRC), gpu.buffer("", &rays, Usage::MAP_READ));
    let kinds = [Binding::Uniform, Binding::Uniform, Binding::Integers, Binding::Integers, Binding::Writable];
    let (bindings, unused) = (BindingLayout::new(gpu, "", &kinds), Uniform::<Vec4>::new(gpu, ""));
    let group = bindings.bind(gpu, &[&unused, &unused, &tracer.bvh.nodes.0, &tracer.bvh.triangles.0, &probes]);
    let samples = SampleBuffer::new(gpu);
    let pipeline = Pipelines::new(gpu, tracer.bvh.constants(&tracer.posed)).kernel(&Kernel {
        shader: foveal_shaders::TRACE_PROBE,
        entry: "probe_rays",
        groups: &[&samples.bindings, &scene.bindings, &samples.bindings, &bindings],
        layout: samples.specialisation(),
        switch: None,
    });

    let mut timer = Timer::new(gpu);
    let mut frame = Recorder::new(gpu, &mut timer);
    frame.compute(Pass::Shade, 1, |pass, _| {
        pass.set_pipeline(&pipeline);
        (0..)
            .zip([&samples.group, &scene.tables().group, &samples.group, &group])
            .for_each(|(index, group)| pass.set_bind_group(index, group, &[]));
        pass.dispatch_workgroups(rays.len() as u32, 1, 1);
    });
    frame.encoder().copy_buffer_to_buffer(&probes, 0, &readable, 0, None);
    frame.submit(0);
    bytemuck::cast_slice(&gpu.map(&readable).unwrap())
        .iter()
        .map(|ray: &[Vec4; 2]| ray.map(|vector| vector.w))
        .collect()
}

/// Möller and Trumbore's test, in doubles, on the triangle grown by `margin`.
fn distance_to(triangle: &WorldTriangle, ray: [Vec3; 2], margin: f64) -> Option<f32> {
    let ([origin, direction], a) = (ray.map(Vec3::as_dvec3), triangle.a.as_dvec3());
    let (first, second) = (triangle.b.as_dvec3() - a, triangle.c.as_dvec3() - a);
    let (across, turned) = (direction.cross(second), (origin - a).cross(first));
    let [u, v, distance] =
        [(origin - a).dot(across), direction.dot(turned), second.dot(turned)].map(|it| it / first.dot(across));
    (u.min(v).min(1.0 - u - v) >= -margin && distance > 0.0).then_some(distance as f32)
}

#[test]
fn traversal_agrees_with_brute_force_on_random_rays() {
    let mut random = fastrand::Rng::with_seed(6);
    let mut vector = |size: f32| (Vec3::new(random.f32(), random.f32(), random.f32()) - 0.5) * size;
    let corners = |index| {
        let centre = vector(4.0);
        [(); 3].map(|()| centre + vector(if index % 50 == 0 { 3.0 } else { 0.4 }))
    };
    let positions: Vec<_> = (0..1500).flat_map(corners).collect();
    let soup = || Mesh {
        positions: positions.clone(),
        triangles: (0..1500).map(|it| [0, 1, 2].map(|corner| 3 * it + corner)).collect(),
        ..Default::default()
    };
    let mirrored =
        Mat4::from_scale_rotation_translation(Vec3::new(-1.0, 0.5, 2.0), Quat::from_rotation_y(1.0), Vec3::X);
    let scene = empty().with(soup(), matte(Vec3::ONE), Mat4::IDENTITY).with(soup(), matte(Vec3::ONE), mirrored);
    let tracer = Tracer::new(&GPU, GpuScene::new(&GPU, &scene).unwrap()).unwrap();

    let along_axis = |index: usize| Vec3::AXES[index % 3] * if index.is_multiple_of(2) { 1.0 } else { -1.0 };
    let rays: Vec<_> =
        (0..3000).map(|index| [vector(6.0), if index < 300 { along_axis(index) } else { vector(2.0) }]).collect();
    let triangles = tracer.posed.triangles(false);
    let mut hits = 0;
    for (ray, [nearest, any]) in rays.iter().zip(traverse(&tracer, &rays)) {
        let [sure, possible] =
            [-1e-4, 1e-4].map(|margin| Vec::from_iter(triangles.iter().filter_map(|it| distance_to(it, *ray, margin))));
        let is_right = |found: f32| match found {
            NOTHING => sure.is_empty(),
            _ => possible.iter().any(|distance| (found - distance).abs() <= 1e-3 * distance.max(0.1)),
        };
        assert!(is_right(nearest) && is_right(any), "{ray:?} met {nearest} and {any}, not {possible:?}");
        assert!(sure.iter().all(|distance| nearest < distance * 1.001 + 1e-4), "{ray:?} passed one of {sure:?}");
        hits += usize::from(!sure.is_empty());
    }
    assert!((600..2400).contains(&hits), "{hits}");
}

#[test]
fn no_ray_escapes_a_closed_mesh_through_an_edge_or_a_corner() {
    let mesh = sphere();
    let point = |corner: u32| mesh.positions[corner as usize];
    let origin = Vec3::new(0.1, -0.2, 0.05);
    let targets = mesh.triangles[64..1984].iter().flat_map(|&[a, b, _]| [point(a), point(a).lerp(point(b), 0.3)]);
    let rays: Vec<_> = targets.map(|target| [origin, target - origin]).collect();
    let scene = GpuScene::new(&GPU, &empty().with(sphere(), matte(Vec3::ONE), Mat4::IDENTITY)).unwrap();
    let escaped =
        traverse(&Tracer::new(&GPU, scene).unwrap(), &rays).iter().filter(|[nearest, _]| *nearest > 1.001).count();
    assert_eq!(escaped, 0);
}
