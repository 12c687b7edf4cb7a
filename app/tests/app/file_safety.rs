//! No command destroys an input, another output, or an earlier file when it cannot start.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use serde_json::json;

use crate::command::{Folder, succeed};
use crate::refusals::assert_refused;

const SMALL: &str = "--size 32x24";

/// A textured scene, and one of each other input.
fn inputs() -> Folder {
    let folder = Folder::new();
    folder.run(&format!("render tri.gltf {SMALL} --frames 2 --record-run run.jsonl --timings log.csv -o 0001.png"));
    folder.write("uv.bin", [0; 24]);
    folder.edit_scene(|scene| {
        let mut add = |list: &str, item| scene[list].as_array_mut().unwrap().push(item);
        add("buffers", json!({ "uri": "uv.bin", "byteLength": 24 }));
        add("bufferViews", json!({ "buffer": 1, "byteLength": 24 }));
        add("accessors", json!({ "bufferView": 1, "componentType": 5126, "count": 3, "type": "VEC2" }));
        scene["meshes"][0]["primitives"][0]["attributes"]["TEXCOORD_0"] = json!(1);
        scene["images"] = json!([{ "uri": "0001.png" }]);
        scene["textures"] = json!([{ "source": 0 }]);
        scene["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"] = json!({ "index": 0 });
    });
    folder.write("mine.toml", "version = 1");
    folder.write("eyes.csv", "time_s,x,y\n0,0.5,0.5\n0.01,0.6,0.5\n");
    folder
}

fn contents(folder: &Folder) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = fs::read_dir(folder.path("")).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.is_file()).map(|path| (path.clone(), fs::read(path).unwrap())).collect()
}

fn assert_harmless_refusals(folder: &Folder, cases: &[(&str, &str)]) {
    let before = contents(folder);
    for (line, cause) in cases {
        assert_refused(&mut folder.command(&format!("{line} {SMALL}")), 1, cause);
        assert!(contents(folder) == before, "{line}");
    }
}

#[test]
fn an_output_that_is_an_input_is_refused_under_any_name() {
    let folder = inputs();
    fs::hard_link(folder.path("tri.gltf"), folder.path("linked.csv")).unwrap();
    folder.run("capture tri.gltf --grid 2x2 --size 32x24 --frames 1 --out field");
    assert_harmless_refusals(
        &folder,
        &[
            ("render tri.gltf --timings field/../tri.gltf -o out.png", "--timings would replace tri.gltf"),
            ("bench tri.gltf --timings linked.csv", "--timings would replace tri.gltf"),
            ("render tri.gltf --record-run tri.bin -o out.png", "tri.bin, which this run reads"),
            ("compare tri.gltf -o 0001.png", "0001.png, which this run reads"),
            ("render tri.gltf -o %04d.png", "0001.png, which this run reads"),
            ("render tri.gltf --preset mine.toml --timings mine.toml -o out.png", "replace mine.toml"),
            ("render tri.gltf --replay run.jsonl --timings run.jsonl -o out.png", "replace run.jsonl"),
            ("sweep tri.gltf --gaze eyes.csv --timings eyes.csv --out sweep", "replace eyes.csv"),
            ("render field -o field/view_00_01.png", "view_00_01.png, which this run reads"),
            ("bench field --timings field/light-field.toml", "light-field.toml, which this run reads"),
        ],
    );
}

#[test]
fn two_outputs_cannot_share_a_file() {
    assert_harmless_refusals(
        &inputs(),
        &[
            ("render tri.gltf --timings ./new.png -o new.png", "--timings and --output name the same file"),
            ("bench tri.gltf --timings log.csv --record-run ./log.csv", "--timings and --record-run"),
            ("sweep tri.gltf --timings sweep/sweep.csv --out sweep", "--timings and --out"),
        ],
    );
}

#[test]
fn a_run_that_cannot_start_empties_nothing() {
    assert_harmless_refusals(
        &inputs(),
        &[
            ("render tri.gltf --record-run run.jsonl --timings no/t.csv -o out.png", "no/t.csv"),
            ("render tri.gltf --record-run run.jsonl --timings log.csv --method cells -o out.png", "cells"),
            ("bench tri.gltf --record-run run.jsonl --timings log.csv --methods kfr:2/3", "--stereo"),
            ("compare tri.gltf --record-run no/run.jsonl --timings log.csv", "no/run.jsonl"),
        ],
    );
}

#[cfg(unix)]
#[test]
fn a_picture_replaces_the_old_one_in_one_step_and_keeps_links_permissions_and_devices() {
    use std::io::Read;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    folder.write("old.png", "old");
    fs::set_permissions(folder.path("old.png"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("old.png", folder.path("link.png")).unwrap();
    let mut reader = fs::File::open(folder.path("old.png")).unwrap();
    folder.run(&format!("render tri.gltf {SMALL} -o link.png"));

    // The old file was never truncated or written to.
    let mut seen = String::new();
    reader.read_to_string(&mut seen).unwrap();
    assert_eq!(seen, "old");
    assert!(folder.path("link.png").is_symlink() && folder.png("old.png").dimensions() == (32, 24));
    assert_eq!(folder.path("old.png").metadata().unwrap().permissions().mode() & 0o777, 0o640);

    let piped =
        folder.run(&format!("render tri.gltf {SMALL} --timings /dev/null --record-run /dev/null -o /dev/stdout"));
    assert_eq!(piped.stdout, fs::read(folder.path("old.png")).unwrap());
    let redirected = tempfile::tempfile().unwrap();
    succeed(folder.command(&format!("render tri.gltf {SMALL} -o /dev/stdout")).stdout(redirected.try_clone().unwrap()));
    assert_eq!(redirected.metadata().unwrap().len(), piped.stdout.len() as u64);
}

#[test]
fn a_closed_standard_error_changes_no_outcome() {
    let folder = inputs();
    let closed = || std::io::pipe().unwrap().1;
    // Replacing the log prints a warning.
    succeed(folder.command(&format!("render tri.gltf {SMALL} --timings log.csv -o out.png")).stderr(closed()));
    assert_eq!(folder.column("log.csv", "frame").len(), 8);
    assert_eq!(folder.command("info absent.glb").stderr(closed()).status().unwrap().code(), Some(1));
}

#[test]
fn a_run_replayed_on_another_scene_warns() {
    let folder = inputs();
    fs::copy(folder.path("tri.gltf"), folder.path("other.gltf")).unwrap();
    let warnings = |scene| folder.run(&format!("render {scene} {SMALL} --replay run.jsonl -o out.png")).stderr;
    assert!(String::from_utf8(warnings("other.gltf")).unwrap().contains("recorded on tri.gltf"));
    assert!(!String::from_utf8(warnings("./tri.gltf")).unwrap().contains("recorded on"));
}

#[test]
fn a_presets_sigma_is_the_dominant_eyes_unless_that_is_given() {
    let folder = Folder::new();
    for (stereo, flag, sigma) in
        [("enabled = true", "", "2.4"), ("", "--stereo", "2.4"), ("enabled = true\nsigma_dominant = 1.5", "", "1.5")]
    {
        folder.write("mine.toml", format!("[foveation]\nsigma = 2.4\n[stereo]\n{stereo}"));
        folder
            .run(&format!("render tri.gltf {SMALL} --frames 1 --preset mine.toml {flag} --timings log.csv -o out.png"));
        assert_eq!(folder.column("log.csv", "sigma"), [sigma]);
    }
}
