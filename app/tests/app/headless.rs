use serde_json::json;

use crate::command::Folder;

#[test]
fn render_writes_numbered_frames_and_a_row_for_each() {
    let folder = Folder::new();
    let output =
        folder.run("render tri.gltf --size 64x48 --frames 3 --move --gaze 0.25,-0.5 --timings t.csv -o f%04d.png");
    assert!(output.stdout.is_empty() && output.stderr.is_empty(), "{output:?}");
    let frames = ["f0000.png", "f0001.png", "f0002.png"].map(|name| folder.png(name));
    assert!(frames[0].dimensions() == (64, 48) && frames[0] != frames[2] && !folder.path("f0003.png").exists());

    assert_eq!(folder.column("t.csv", "frame"), ["0", "1", "2"]);
    for (heading, value) in
        [("method", "kfr"), ("sigma", "1.8"), ("alpha", "4"), ("gaze_x", "0.25"), ("gaze_y", "-0.5")]
    {
        assert_eq!(folder.column("t.csv", heading), [value; 3]);
    }
    for heading in ["time_s", "frame_ms", "gpu_ms", "gbuffer_ms", "shade_ms", "resolve_ms"] {
        assert!(folder.column("t.csv", heading)[2].parse::<f64>().unwrap() > 0.0, "{heading}");
    }
}

#[test]
fn flags_override_a_preset_and_buffers_come_at_their_own_size() {
    let folder = Folder::new();
    folder.write("p.toml", "version = 1\n[foveation]\nsigma = 4\n[output]\nshow = 'buffer'\n");
    for (flags, size) in
        [("", (30, 15)), ("--sigma 3", (40, 20)), ("--stereo", (70, 20)), ("--stereo --show final", (240, 60))]
    {
        folder.run(&format!("render tri.gltf --size 120x60 --frames 1 --preset p.toml {flags} -o out.png"));
        assert_eq!(folder.png("out.png").dimensions(), size, "{flags}");
    }
}

#[test]
fn a_transparent_background_leaves_only_the_scene() {
    let folder = Folder::new();
    folder.run("render tri.gltf --size 64x64 --eye 0,0,4 --target 0,0,0 --background transparent -o out.png");
    let picture = folder.png("out.png");
    let [red, green, _, alpha] = picture.get_pixel(32, 32).0;
    assert!(red > 120 && green < 60 && alpha == 255);
    assert_eq!(picture.get_pixel(2, 2).0, [0; 4]);
}

#[test]
fn bench_reports_its_entries_in_the_order_asked() {
    let report =
        Folder::new().json("bench tri.gltf --size 120x60 --stereo --methods uniform:2/3,full,kfr:4 --frames 2 --json");
    assert!(report["size"] == json!([120, 60]) && report["adapter"].is_string());
    let results = report["results"].as_array().unwrap();
    let asked: Vec<_> = results.iter().map(|result| json!([result["method"], result["sigma"]])).collect();
    assert_eq!(asked, [json!(["uniform", 2.0]), json!(["full", 1.0]), json!(["kfr", 4.0])]);
    assert_eq!([&results[0]["shaded_samples"], &results[1]["shaded_samples"]], [60 * 30 + 40 * 20, 2 * 120 * 60]);

    let median = |index: usize| results[index]["frame_ms"]["median"].as_f64().unwrap();
    assert!((results[2]["speedup"].as_f64().unwrap() - median(0) / median(2)).abs() < 1e-9);
    assert!(
        results[2]["passes_ms"]["shade"].as_f64().unwrap() > 0.0
            && results[2]["frame_ms"]["p99"].as_f64().unwrap() >= median(2)
    );
}

#[test]
fn bench_reports_the_video_memory_that_each_entry_holds() {
    let folder = Folder::new();
    let line = |flags: &str| format!("bench {flags} --methods full,uniform:4,full --frames 1 --warmup 1");
    let bytes = |flags: &str| {
        let report = folder.json(&line(&format!("{flags} --json")));
        [0, 1, 2].map(|entry| report["results"][entry].get("video_memory_bytes").unwrap().as_u64())
    };
    let [Some(full), Some(uniform), Some(full_again)] = bytes("tri.gltf --size 128x128") else {
        // Metal alone has no allocator report.
        return assert_eq!(std::env::consts::OS, "macos");
    };
    // An entry's place in the list moves its figure by a few bytes at most.
    assert!(uniform < full && full.abs_diff(full_again) < 4096, "{full}, {uniform}, {full_again}");

    // Each new pixel takes 4 bytes in the target alone, and a few dozen in all.
    let growth = bytes("tri.gltf --size 256x256")[0].unwrap() - full;
    assert!((8..200).contains(&(growth / (256 * 256 - 128 * 128))), "{growth}");

    let table = String::from_utf8(folder.run(&line("tri.gltf --size 128x128")).stdout).unwrap();
    assert!(table.contains("memory\n") && table.ends_with(&format!(" {:.1} MB\n", full as f64 / 1e6)), "{table}");
}

#[test]
fn info_and_adapters_print_one_json_value() {
    let folder = Folder::new();
    let info = folder.json("info tri.gltf --json");
    assert_eq!(info["triangles"], 1);
    assert_eq!(info["bounds"], json!([[-1.0, -1.0, 0.0], [1.0, 1.0, 0.0]]));
    assert_eq!([&info["cameras"], &info["warnings"]], [&json!(["front"]), &json!([])]);
    assert!(folder.json("adapters --json")[0]["name"].is_string());
}

#[test]
fn the_demo_is_carried_in_the_binary_and_loads_without_a_warning() {
    let folder = Folder::new();
    let output = folder.run("render --size 96x54 --frames 1 -o demo.png");
    assert!(output.stderr.is_empty(), "{output:?}");
    let colours: std::collections::HashSet<_> = folder.png("demo.png").pixels().map(|pixel| pixel.0).collect();
    assert!(colours.len() > 2000);
}

#[test]
fn compare_scores_each_band_and_maps_the_error() {
    let folder = Folder::new();
    let same = folder.json("compare tri.gltf --size 64x48 --method full --frames 2 --move --json");
    assert_eq!(
        json!([same["psnr"], same["dssim"].as_f64().unwrap().abs() < 1e-9, same["flicker"]]),
        json!([100.0, true, 0.0])
    );

    let flags = "--size 240x160 --stereo --method balanced --fovea 3 --no-taa --frames 3 --move --gaze 0.5,0.15";
    let report = folder.json(&format!("compare tri.gltf {flags} --json -o error.png"));
    let bands = report["bands"].as_array().unwrap();
    assert_eq!(bands.iter().map(|band| band["pixels"].as_u64().unwrap()).sum::<u64>(), 2 * 240 * 160);
    let [fovea, periphery] = [&bands[0], &report["periphery"]].map(|band| band["psnr"].as_f64().unwrap());
    assert!(fovea > 50.0 && periphery < 45.0 && report["periphery"]["flicker"].as_f64().unwrap() > 0.0, "{report}");

    folder.run(&format!("render tri.gltf {flags} --show difference -o shown.png"));
    assert!(folder.png("error.png").iter().zip(folder.png("shown.png").iter()).all(|(a, b)| a.abs_diff(*b) <= 1));
    assert!(
        String::from_utf8(folder.run("compare tri.gltf --size 64x48 --frames 1").stdout)
            .unwrap()
            .contains("whole image")
    );
}

#[test]
fn time_and_clip_pose_the_scene_and_its_camera() {
    let folder = Folder::new();
    folder.write("keys.bin", [0.0_f32, 1.0, 0.0, 0.0, 2.0, 0.0, 0.0, 6.0].map(f32::to_le_bytes).as_flattened());
    folder.edit_scene(|scene| {
        let mut push = |list: &str, item| scene[list].as_array_mut().unwrap().push(item);
        push("buffers", json!({ "uri": "keys.bin", "byteLength": 32 }));
        push("bufferViews", json!({ "buffer": 1, "byteLength": 32 }));
        push("accessors", json!({ "bufferView": 1, "componentType": 5126, "count": 2, "type": "SCALAR" }));
        push(
            "accessors",
            json!({ "bufferView": 1, "byteOffset": 8, "componentType": 5126, "count": 2, "type": "VEC3" }),
        );
        let channels = json!([{ "sampler": 0, "target": { "node": 1, "path": "translation" } }]);
        scene["animations"] =
            json!([{ "name": "retreat", "channels": channels, "samplers": [{ "input": 1, "output": 2 }] }]);
    });
    let [start, later, looped, resting] = ["", "--time 0.5", "--time 2.5 --clip retreat", "--time 0.5 --clip none"]
        .map(|flags| {
            folder.run(&format!(
                "render tri.gltf --size 160x160 --method full --frames 1 --background transparent {flags} -o out.png"
            ));
            folder.png("out.png").pixels().filter(|pixel| pixel[3] > 0).count()
        });
    assert!(start == resting && later == looped && (start as f32 / later as f32 - 4.0).abs() < 0.2, "{start} {later}");
    assert_eq!(folder.json("info tri.gltf --json")["clips"], json!([{ "name": "retreat", "duration_s": 1.0 }]));
}

#[test]
fn a_scene_far_from_the_origin_is_placed_in_its_own_coordinates_and_drawn_as_sharply() {
    let folder = Folder::new();
    let draw = |x: f64| {
        folder
            .run(&format!("render tri.gltf --size 64x64 --frames 1 --eye {},0,3 --target {x},0,0 -o out.png", x + 0.3));
        folder.png("out.png")
    };
    let near = draw(0.0);
    folder.edit_scene(|scene| scene["nodes"][0]["translation"] = json!([40_000_000.25, 0, 0]));
    assert!(draw(40_000_000.25).iter().zip(near.iter()).all(|(a, b)| a.abs_diff(*b) <= 1));
    assert_eq!(folder.json("info tri.gltf --json")["bounds"][1], json!([40_000_001.25, 1.0, 0.0]));
}

#[test]
fn the_version_and_completions_are_printed() {
    let printed = |line: &str| String::from_utf8(Folder::new().run(line).stdout).unwrap();
    assert_eq!(printed("--version"), concat!("foveal ", env!("CARGO_PKG_VERSION"), "\n"));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(printed(&format!("completions {shell}")).contains("sigma-non-dominant"), "{shell}");
    }
}
