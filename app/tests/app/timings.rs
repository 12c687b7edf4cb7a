use std::fs;

use serde_json::{Value, json};

use crate::command::Folder;
use crate::refusals::assert_refused;

const HEADER: &str =
    "frame,time_s,frame_ms,cpu_ms,gpu_ms,shade_ms,resolve_ms,method,sigma,gaze_x,gaze_y,format_version\n";

fn events(folder: &Folder, name: &str) -> Vec<Value> {
    let trace: Value = serde_json::from_slice(&fs::read(folder.path(name)).unwrap()).unwrap();
    trace["traceEvents"].as_array().unwrap().clone()
}

/// The name and depth of each slice on a track. It fails if any two overlap without nesting.
fn slices<'a>(events: &'a [Value], track: &str) -> Vec<(&'a str, usize)> {
    let thread = &events.iter().find(|event| event["args"]["name"] == track).unwrap()["tid"];
    let mut open_until = Vec::new();
    let nest = |event: &'a Value| {
        let start = event["ts"].as_u64().unwrap();
        let end = start + event["dur"].as_u64().unwrap();
        open_until.retain(|until| *until > start);
        assert!(open_until.iter().all(|until| *until >= end), "{event}");
        open_until.push(end);
        (event["name"].as_str().unwrap(), open_until.len() - 1)
    };
    events.iter().filter(|event| event["ph"] == "X" && event["tid"] == *thread).map(nest).collect()
}

#[test]
fn a_log_is_summarised_by_method_and_exported_with_passes_that_outlast_their_frames() {
    let folder = Folder::new();
    let rows = "0,0,10.0006,1,15,12,3,kfr,2,0.5,0.5,1\n1,0.01,40,1,15,12,3,kfr,2,0.25,0.5,1\n2,0.05,20,1,,,,full,1,0,0,1\n3,0.0";
    folder.write("t.csv", format!("{HEADER}{rows}"));
    let report = folder.json("timings t.csv --json --trace t.json");
    let [kfr, full] = [0, 1].map(|index| &report["results"][index]);
    assert_eq!(json!([report["frames"], report["frame_ms"]["median"], full["gpu_ms"]]), json!([3, 20.0, null]));
    assert_eq!(json!([kfr["frames"], kfr["low_1_percent_fps"], kfr["passes_ms"]["shade"]]), json!([2, 25.0, 12.0]));

    let events = events(&folder, "t.json");
    assert_eq!(slices(&events, "GPU"), [("kfr:2", 0), ("shade", 1), ("resolve", 1)].repeat(2));
    assert_eq!(slices(&events, "Frames")[2..5], [("kfr:2", 0), ("record and submit", 1), ("full", 0)]);
    let counted = |name: &str, key: &str| {
        Value::from_iter(events.iter().filter(|event| event["name"] == name).map(|event| event["args"][key].clone()))
    };
    assert_eq!([counted("σ", "sigma"), counted("gaze", "x")], [json!([2.0, 2.0, 1.0]), json!([0.5, 0.25, 0.0])]);

    let warnings = String::from_utf8(folder.run("timings t.csv --trace t.json").stderr).unwrap();
    assert!(warnings.contains("t.json is replaced") && warnings.contains("cut short"), "{warnings}");
}

#[test]
fn timings_named_json_are_a_trace_and_bench_agrees_with_its_log() {
    let folder = Folder::new();
    let bench = "bench tri.gltf --size 64x48 --methods full,kfr:2 --frames 3 --warmup 1 --json --timings";
    folder.run(&format!("{bench} run.JSON"));
    let events = events(&folder, "run.JSON");
    assert_eq!(slices(&events, "Frames").iter().filter(|(_, depth)| *depth == 0).count(), 6);
    assert!(slices(&events, "GPU").contains(&("shade", 1)));

    let reports = [folder.json(&format!("{bench} run.csv")), folder.json("timings run.csv --json")];
    let [live, logged] = reports.map(|report| report["results"][1]["low_1_percent_fps"].as_f64().unwrap());
    assert!((live / logged - 1.0).abs() < 0.01, "{live} {logged}");
}

#[test]
fn a_bad_log_is_refused_with_its_row() {
    let folder = Folder::new();
    let good = format!("{HEADER}0,0,10,1,,,,kfr,2,0.5,0.5,1\n");
    for (text, flags, cause) in [
        (String::new(), "", "t.csv: this is not a CSV log"),
        (HEADER.into(), "", "no frame"),
        (good.replace(",10,", ",\"10,5\","), "", "row 2: frame_ms cannot be \"10,5\""),
        (good.replace(",10,", ",NaN,"), "", "row 2: frame_ms is out of range"),
        (good.replace(",1\n", ",2\n"), "", "format version is 2"),
        (good.clone(), "--trace ./t.csv", "which this run reads"),
    ] {
        folder.write("t.csv", text);
        assert_refused(&mut folder.command(&format!("timings t.csv {flags}")), 1, cause);
    }
}

#[test]
fn unlike_frames_are_not_pooled_and_each_speed_up_is_over_full_under_the_same_conditions() {
    let folder = Folder::new();
    let mut log =
        "frame,time_s,gaze_x,gaze_y,format_version,frame_ms,shade_ms,method,sigma,alpha,show,width\n".to_owned();
    for row in [
        "40,30,full,1,4,final,64",
        "40,30,full,1,2,final,64",
        "10,7,kfr,2,4,final,64",
        "20,7,kfr,2,2,final,64",
        "60,7,kfr,2,4,split,64",
        "80,7,kfr,2,4,final,128",
    ] {
        log += &format!("0,0,0,0,1,{row}\n");
    }
    folder.write("t.csv", log);
    let report = folder.json("timings t.csv --json");
    let each =
        |key: &str| Value::from_iter(report["results"].as_array().unwrap().iter().map(|group| group[key].clone()));
    assert_eq!([each("frames"), each("speedup")], [json!([2, 1, 1, 1, 1]), json!([1.0, 4.0, 2.0, null, null])]);

    let table = String::from_utf8(folder.run("timings t.csv").stdout).unwrap();
    let row = table.lines().find(|row| row.starts_with("kfr:2 alpha=2 show=final width=64")).expect(&table);
    assert!(row.contains("2.00x") && row.ends_with("7.00"), "{table}");
}

#[test]
fn bench_and_compare_cover_a_whole_replay_and_sweep_says_what_it_leaves_out() {
    let folder = Folder::new();
    let scene = "tri.gltf --size 32x24";
    // Each frame has a gaze of its own, by which the log shows which were drawn.
    folder.write(
        "eyes.csv",
        (0..60).fold("time_s,x,y\n".to_owned(), |table, row| {
            table + &format!("{},{},0.5\n", row as f32 / 100.0, row as f32 / 60.0)
        }),
    );
    folder.run(&format!(
        "render {scene} --gaze eyes.csv --frames 30 --record-run run.jsonl --timings all.csv -o out.png"
    ));
    let gazes = |log| folder.column(log, "gaze_x").into_iter().collect::<std::collections::BTreeSet<_>>();
    assert!(gazes("all.csv").len() > 20);

    let report = folder.json(&format!("compare {scene} --replay run.jsonl --json"));
    assert_eq!([&report["frames"], &report["warmup"]], [30, 8]);
    folder.run(&format!("bench {scene} --replay run.jsonl --methods full --timings bench.csv"));
    assert_eq!(gazes("bench.csv"), gazes("all.csv"));
    let entry = "--method kfr --sigma 2 --alpha 4 --frames 1 --warmup 1 --no-baseline";
    let warnings = folder.run(&format!("sweep {scene} --replay run.jsonl {entry} --out sweep")).stderr;
    assert!(String::from_utf8(warnings).unwrap().contains("the first 16 of the replay's 30 frames"));
}
