use std::fs;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::command::{Folder, succeed};
use crate::refusals::assert_refused;

const QUICK: &str = "--out s --size 96x64 --frames 1 --warmup 1 --quality-frames 2";
const BASELINE: &str = "s/sweep-baseline.csv";

fn read(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path(name)).unwrap()
}

#[test]
fn a_sweep_scores_as_compare_does_and_writes_a_page_that_stands_alone() {
    let folder = Folder::new();
    let output =
        folder.run(&format!("sweep tri.gltf {QUICK} --stereo --methods uniform,kfr --sigma 2.5 --alphas 2,4 --json"));
    assert!(output.stderr.is_empty(), "{output:?}");
    assert_eq!(folder.column("s/sweep.csv", "method"), ["full", "uniform", "kfr", "kfr"]);
    assert_eq!(folder.column("s/sweep.csv", "alpha"), ["", "", "2", "4"]);
    assert_eq!(folder.column("s/sweep.csv", "format_version"), ["1"; 4]);

    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let (full, last) = (&report["results"][0], &report["results"][3]);
    assert_eq!(json!([full["speedup"], full["psnr"], full["best"], last["sigma"]]), json!([1.0, 100.0, true, 2.5]));
    let figure = |name: &str| last[name].as_f64().unwrap();
    assert!((figure("speedup") * figure("frame_ms") / figure("full_frame_ms") - 1.0).abs() < 1e-3);
    let compared = folder.json("compare tri.gltf --size 96x64 --frames 2 --move --stereo --sigma 2.5 --json");
    for name in ["psnr", "ssim", "flicker", "weighted_ssim"] {
        assert!((figure(name) - compared[name].as_f64().unwrap()).abs() < 1e-6, "{name}");
    }

    let page = read(&folder, "s/sweep.html");
    assert_eq!([page.matches("src=").count(), page.matches("src=\"data:image/png").count()], [1 + 2 * 4; 2]);
    assert!(["<script", "href", "url("].iter().all(|outside| !page.contains(outside)));
    assert!(page.contains("★ full") && page.contains("kfr:2.5/3 α4"));

    // The baseline is plain downscaling, so it has one σ for both eyes.
    let sigmas = folder.column(BASELINE, "sigma");
    assert!(sigmas[0] == "2" && sigmas == folder.column(BASELINE, "sigma_non_dominant"), "{sigmas:?}");
}

#[test]
fn uniform_is_added_beside_the_entries_asked_for_and_measured_once() {
    let folder = Folder::new();
    let line = format!("sweep tri.gltf {QUICK} --methods kfr --sigma 3 --alpha 4");
    let report = folder.json(&format!("{line} --no-baseline --json"));
    assert_eq!(json!([report["baseline"], report["results"][1]["vs_uniform"]]), json!([[], null]));

    // A folder from a release that had no baseline lacks the file.
    fs::remove_file(folder.path(BASELINE)).unwrap();
    let table = read(&folder, "s/sweep.csv");
    let report = folder.json(&format!("{line} --json"));
    assert_eq!((read(&folder, "s/sweep.csv"), report["results"].as_array().unwrap().len()), (table, 2));
    let added = report["baseline"].as_array().unwrap();
    assert_eq!(folder.column(BASELINE, "method"), vec!["uniform"; added.len()]);
    let halved = added.iter().find(|row| row["sigma"] == 2.0).unwrap();
    assert_eq!(halved["shaded_samples"], 48.0 * 32.0);
    let spans =
        |row: &Value| row["speedup"].as_f64() >= report["results"][1]["speedup"].as_f64() || row["sigma"] == 8.0;
    assert!(added.iter().chain([&report["results"][0]]).any(spans), "{report}");

    let baseline = read(&folder, BASELINE);
    folder.write(BASELINE, format!("{baseline}uniform,7"));
    assert_eq!(folder.json(&format!("{line} --json")), report);
    assert_eq!(read(&folder, BASELINE), baseline);

    // Without its table the folder takes other conditions, under which the old baseline would be wrong.
    fs::remove_file(folder.path("s/sweep.csv")).unwrap();
    folder.run(&format!("{line} --no-taa --no-baseline"));
    assert!(folder.column(BASELINE, "method").is_empty());
}

/// Replaces the speed-up and quality of each row of `sweep.csv`, so that what follows does not depend on timing.
fn set_figures(folder: &Folder, figures: &[[&str; 2]]) {
    let table = read(folder, "s/sweep.csv");
    let mut lines: Vec<Vec<_>> = table.split_inclusive('\n').map(|line| line.split(',').collect()).collect();
    assert_eq!(lines[0][4..6], ["speedup", "weighted_ssim"]);
    for (cells, figures) in lines[1..].iter_mut().zip(figures) {
        cells[4..6].copy_from_slice(figures);
    }
    folder.write("s/sweep.csv", String::from_iter(lines.iter().map(|cells| cells.join(","))));
}

#[test]
fn the_margin_over_uniform_at_equal_time_is_the_same_in_json_the_terminal_and_the_page() {
    let folder = Folder::new();
    let line = format!("sweep tri.gltf {QUICK} --methods uniform,kfr,balanced --sigmas 2,4 --alpha 4 --no-baseline");
    folder.run(&line);
    let uniform = [["1", "1"], ["2", "0.9"], ["8", "0.7"]];
    set_figures(&folder, &[&uniform[..], &[["4", "0.77"], ["9", "0.6"], ["0.5", "0.99"], ["4", "0.85"]]].concat());

    let report = folder.json(&format!("{line} --json"));
    let margins: Value = report["results"].as_array().unwrap().iter().map(|row| row["vs_uniform"].clone()).collect();
    assert_eq!(margins, json!([null, null, null, -0.03, null, null, 0.05]));
    for text in [String::from_utf8(folder.run(&line).stdout).unwrap(), read(&folder, "s/sweep.html")] {
        assert!(text.contains("kfr: 1 below, 1 out of range; at best -0.0300, by kfr:2 α4"), "{text}");
        assert!(text.contains("balanced: 1 above, 1 slower than full; at best +0.0500, by balanced:4 α4"), "{text}");
    }
    assert!(read(&folder, "s/sweep.html").contains("<td>0.8500</td><td>+0.0500</td>"));
}

#[test]
fn a_killed_sweep_resumes_and_measures_a_torn_row_again() {
    let folder = Folder::new();
    let line = format!("sweep tri.gltf {QUICK} --method uniform --sigmas 2,3,4");
    let mut sweep = folder.command(&line).stdout(Stdio::null()).spawn().unwrap();
    let lines = || fs::read_to_string(folder.path("s/sweep.csv")).unwrap_or_default().matches('\n').count();
    while lines() < 4 && sweep.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    sweep.kill().and_then(|()| sweep.wait()).unwrap();

    let table = read(&folder, "s/sweep.csv");
    let kept: String = table.split_inclusive('\n').take(3).collect();
    folder.write("s/sweep.csv", &table[..kept.len() + 14]);
    assert!(String::from_utf8_lossy(&folder.run(&line).stderr).contains("2 of 4"));
    assert!(read(&folder, "s/sweep.csv").starts_with(&kept));
    assert_eq!(folder.column("s/sweep.csv", "sigma"), ["1", "2", "3", "4"]);

    folder.run(&line.replace("2,3,4", "3,1.5"));
    assert_eq!(folder.column("s/sweep.csv", "sigma"), ["1", "2", "3", "4", "1.5"]);
}

#[test]
fn a_folder_from_other_conditions_is_refused_and_left_as_it_was() {
    let folder = Folder::new();
    let line = format!("sweep tri.gltf {QUICK} --methods full");
    folder.run(&line);
    let (table, conditions) = (read(&folder, "s/sweep.csv"), read(&folder, "s/sweep.json"));
    let refused = |line: &str, cause| assert_refused(&mut folder.command(line), 1, cause);

    refused(&format!("{line} --no-taa"), "filters.taa was \"true\" and is now \"false\"");
    refused(&format!("{line} --gaze 0.1,0.2"), "--gaze was");
    refused(&format!("{line} --fov 20"), "the camera");
    refused(&line.replace("96x64", "64x64"), "--size was \"96x64\"");
    folder.write("other.gltf", read(&folder, "tri.gltf"));
    refused(&line.replace("tri.gltf", "other.gltf"), "the scene was \"tri.gltf\"");

    let running = fs::File::open(folder.path("s/sweep.csv")).unwrap();
    running.lock().unwrap();
    refused(&line, "another sweep is running");
    running.unlock().unwrap();

    folder.edit_scene(|scene| scene["nodes"][0]["scale"] = json!([0.5, 1, 1]));
    refused(&line, "the scene's files");
    folder.write("s/sweep.json", conditions.replace("\"adapter\": \"", "\"adapter\": \"Another "));
    refused(&line, "the adapter was \"Another ");
    fs::remove_file(folder.path("s/sweep.json")).unwrap();
    refused(&line, "no sweep.json");
    assert_eq!(read(&folder, "s/sweep.csv"), table);
}

/// Windows allows no such name.
#[cfg(unix)]
#[test]
fn a_scene_name_stays_plain_text() {
    let folder = Folder::new();
    let name = "=1+1,\"a\" <b onclick='x'>&amp;\n.gltf";
    folder.write(name, read(&folder, "tri.gltf"));
    for _ in ["begun", "resumed"] {
        succeed(folder.command(&format!("sweep {QUICK} --methods full")).arg(name));
        assert_eq!(folder.column("s/sweep.csv", "scene"), ["'=1+1,\"a\" <b onclick='x'>&amp;\u{fffd}.gltf"]);
    }
    let page = read(&folder, "s/sweep.html");
    assert!(!page.contains("<b onclick") && page.contains("=1+1,&quot;a&quot; &lt;b onclick='x'&gt;&amp;amp;"));
}
