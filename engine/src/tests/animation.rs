//! Animation as it is drawn: poses, motion vectors and shadows.

use base64::Engine;
use serde_json::{Value, json};

use super::harness::{FORMAT, GPU, Harness, WHITE};
use crate::{GpuScene, LoadOptions, LoadProgress, Playhead, Renderer, Scene, Show};

#[derive(Clone, Copy, Debug)]
enum Mover {
    Node,
    Skin,
    Morph,
}

/// A small red triangle half a unit in front of a white wall goes from x = −¼ to ¼ in a second, under a sun that
/// puts its shadow half a unit lower.
fn sliding_triangle(mover: Mover) -> Scene {
    let arrays: [(&str, &[f32]); 7] = [
        ("VEC3", &[-0.35, -0.05, 0.5, -0.15, -0.05, 0.5, -0.25, 0.1, 0.5]),
        ("VEC3", &[-9.0, -3.0, 0.0, 9.0, -3.0, 0.0, 0.0, 6.0, 0.0]),
        ("SCALAR", &[0.0, 1.0]),
        ("VEC3", &[0.0, 0.0, 0.0, 0.5, 0.0, 0.0]),
        ("VEC3", &[0.5, 0.0, 0.0, 0.5, 0.0, 0.0, 0.5, 0.0, 0.0]),
        ("VEC4", &[1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0]),
        ("VEC4", &[0.0; 12]),
    ];
    let (mut bytes, mut views, mut accessors) = (Vec::new(), Vec::new(), Vec::new());
    for (kind, values) in arrays {
        let count = values.len() / kind.strip_prefix("VEC").map_or(1, |width| width.parse().unwrap());
        accessors.push(json!({ "bufferView": views.len(), "componentType": 5126, "count": count, "type": kind }));
        views.push(json!({ "buffer": 0, "byteOffset": bytes.len(), "byteLength": size_of_val(values) }));
        bytes.extend_from_slice(bytemuck::cast_slice(values));
    }
    accessors[6]["componentType"] = json!(5121);

    let (mut primitive, mut node) = (json!({ "attributes": { "POSITION": 0 }, "material": 0 }), json!({ "mesh": 0 }));
    let (target, output): (Value, _) = match mover {
        Mover::Node => (json!({ "node": 0, "path": "translation" }), 3),
        Mover::Skin => {
            primitive["attributes"] = json!({ "POSITION": 0, "WEIGHTS_0": 5, "JOINTS_0": 6 });
            node["skin"] = json!(0);
            (json!({ "node": 3, "path": "translation" }), 3)
        }
        Mover::Morph => {
            primitive["targets"] = json!([{ "POSITION": 4 }]);
            (json!({ "node": 0, "path": "weights" }), 2)
        }
    };
    let material = |colour| json!({ "pbrMetallicRoughness": { "baseColorFactor": colour, "metallicFactor": 0 } });
    let (sine, cosine) = (-std::f32::consts::FRAC_PI_8).sin_cos();
    let uri = format!("data:application/octet-stream;base64,{}", base64::prelude::BASE64_STANDARD.encode(&bytes));
    let file = json!({
        "asset": { "version": "2.0" },
        "extensionsUsed": ["KHR_lights_punctual"],
        "extensions": { "KHR_lights_punctual": { "lights": [{ "type": "directional", "intensity": 3 }] } },
        "scenes": [{ "nodes": [0, 1, 2, 3] }],
        "nodes": [node, { "mesh": 1 }, { "rotation": [sine, 0, 0, cosine], "extensions": { "KHR_lights_punctual": { "light": 0 } } }, {}],
        "skins": [{ "joints": [3] }],
        "meshes": [{ "primitives": [primitive] }, { "primitives": [{ "attributes": { "POSITION": 1 }, "material": 1 }] }],
        "materials": [material([1, 0, 0, 1]), material([1, 1, 1, 1])],
        "animations": [{ "channels": [{ "sampler": 0, "target": target }], "samplers": [{ "input": 2, "output": output }] }],
        "accessors": accessors,
        "bufferViews": views,
        "buffers": [{ "byteLength": bytes.len(), "uri": uri }],
    });
    Scene::from_bytes("slide", file.to_string().as_bytes(), &LoadOptions::default(), &LoadProgress::default()).unwrap()
}

fn at(time_s: f64) -> Playhead {
    Playhead { time_s, ..Default::default() }
}

#[test]
fn nodes_skins_and_morphs_move_with_their_shadows_and_report_their_motion() {
    for mover in [Mover::Node, Mover::Skin, Mover::Morph] {
        let mut harness = Harness::in_the_dark(&sliding_triangle(mover));
        for (time_s, x) in [(0.0, -0.25), (0.9, 0.2)] {
            harness.renderer.set_playhead(at(time_s));
            let picture = harness.draw();
            let (triangle, shadow, wall) = (picture.at(2.0 * x, 0.0), picture.at(x, -0.48), picture.at(-x, -0.48));
            assert!(
                triangle[0] > 150 && triangle[1] < 80 && shadow[0] < 10 && wall[1] > 150,
                "{mover:?} at {time_s}: {triangle:?} {shadow:?} {wall:?}"
            );
        }

        // An eighth of a second is four pixels, which the view shows as three quarters of red.
        harness.settings.output.show = Show::Motion;
        let [_, moving, resting] = [0.375, 0.5, 0.5].map(|time_s| {
            harness.renderer.set_playhead(at(time_s));
            harness.draw()
        });
        let reds = [moving.at(0.0, 0.0), moving.at(0.0, 0.7), resting.at(0.0, 0.0)].map(|pixel| pixel[0]);
        assert!(matches!(reds, [190..=192, 127..=128, 127..=128]), "{mover:?} gives {reds:?}");
    }
}

#[test]
fn renderers_that_share_a_scene_keep_their_own_times() {
    let scene = sliding_triangle(Mover::Skin);
    let shared = GpuScene::new(&GPU, &scene).unwrap();
    let [mut early, mut late] = [0.0, 0.9].map(|time_s| {
        let mut harness = Harness {
            renderer: Renderer::new(&GPU, FORMAT, shared.clone(), WHITE.clone()),
            ..Harness::in_the_dark(&scene)
        };
        harness.renderer.set_playhead(at(time_s));
        harness
    });
    let (first, other) = (early.draw(), late.draw());
    assert!(first != other && early.draw() == first);
}

#[test]
fn the_tracer_follows_each_kind_of_mover_and_reproject_leaves_no_trail_of_it() {
    for mover in [Mover::Node, Mover::Skin, Mover::Morph] {
        let mut harness = Harness::in_the_dark(&sliding_triangle(mover)).traced();
        for (time_s, x) in [(0.0, -0.25), (0.9, 0.2)] {
            harness.renderer.set_playhead(at(time_s));
            let picture = harness.draw();
            let [triangle, shadow, wall] = [(2.0 * x, 0.0), (x, -0.5), (-x, -0.5)].map(|(x, y)| picture.at(x, y));
            assert!(triangle[0] > 150 && triangle[1] < 60 && shadow[0] < 10 && wall[1] > 150, "{mover:?} at {time_s}");
        }
    }

    let mut harness = Harness::in_the_dark(&sliding_triangle(Mover::Node)).traced();
    (harness.gaze, harness.settings.lighting.shadows) = (crate::Gaze::new(-1.0, -1.0), false);
    let mut play = |method| {
        harness.with(method, 1.0);
        let frames = (0..30).map(|frame| {
            harness.renderer.set_playhead(at(f64::from(frame) / 32.0));
            harness.draw()
        });
        frames.last().unwrap()
    };
    let (reprojected, full) = (play(crate::Method::Reproject), play(crate::Method::Full));
    let trail = reprojected.differences(&full).filter(|(at, error)| at.x < 36.0 && *error > 30).count();
    assert_eq!(trail, 0);

    // It leaps by more than its own width, to where the last frame's mesh has only wall.
    harness.with(crate::Method::Reproject, 1.0).renderer.set_playhead(at(0.0));
    harness.settings.reproject.support_step = 2.0;
    harness.settle(3);
    harness.renderer.set_playhead(at(0.9));
    assert!(harness.draw().pixels().filter(|(_, [red, green, ..])| red - 40 > *green).count() > 40);
}
