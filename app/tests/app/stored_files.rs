//! Files that the first release stored still open whole. They are kept in `tests/stored`.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::command::Folder;

/// A copy of the release's files, since opening a study writes to its folder.
fn stored() -> Folder {
    fn copy(from: &Path, to: &Path) {
        fs::create_dir_all(to).unwrap();
        for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
            let (from, to) = (entry.path(), to.join(entry.file_name()));
            if from.is_dir() { copy(&from, &to) } else { _ = fs::copy(from, to).unwrap() }
        }
    }
    let folder = Folder::new();
    copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/0.1.0"), &folder.path(""));
    folder
}

fn text(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path(name)).unwrap()
}

/// Everything in `then` is in `now`, which may have more fields.
fn assert_holds(now: &Value, then: &Value, path: &str) {
    match then {
        Value::Object(fields) => {
            for (key, then) in fields {
                assert_holds(
                    now.get(key).unwrap_or_else(|| panic!("{path}.{key} is gone")),
                    then,
                    &format!("{path}.{key}"),
                );
            }
        }
        Value::Array(items) => {
            assert_eq!(now.as_array().map(Vec::len), Some(items.len()), "{path}");
            for (index, then) in items.iter().enumerate() {
                assert_holds(&now[index], then, &format!("{path}[{index}]"));
            }
        }
        Value::Number(number) => {
            let (now, then) = (now.as_f64().expect(path), number.as_f64().unwrap());
            assert!((now - then).abs() <= 1e-4 * then.abs().max(1e-2), "{path} was {then} and is {now}");
        }
        _ => assert_eq!(now, then, "{path}"),
    }
}

fn assert_prints_as_then(folder: &Folder, line: &str, name: &str) {
    let then = serde_json::from_str(&text(folder, &format!("{name}.expected.json"))).unwrap();
    assert_holds(&folder.json(line), &then, name);
}

#[test]
fn a_preset_keeps_every_value() {
    let folder = stored();
    // A calibration saves all its settings, and this observer finds the same σ again.
    folder.run("calibrate --preset preset.toml --simulate 2/3 -o again.toml");
    let [now, then] = ["again.toml", "preset.toml"].map(|name| toml::from_str(&text(&folder, name)).unwrap());
    assert_holds(&now, &then, "preset");

    folder.run("render tri.gltf --preset preset.toml --size 32x24 --frames 1 --timings log.csv -o out.png");
    let drawn = ["method", "sigma", "sigma_non_dominant", "alpha"].map(|name| folder.column("log.csv", name).concat());
    assert_eq!(drawn, ["balanced", "1.87", "3", "3"]);
}

#[test]
fn a_timing_log_gives_the_same_summary() {
    assert_prints_as_then(&stored(), "timings timings.csv --json", "timings");
}

#[test]
fn a_run_replays_every_frame() {
    let folder = stored();
    // The run holds five frames of the camera's sway, with this gaze.
    folder.run("render --size 64x48 --no-lod --move --gaze 0.3,0.6 --frames 5 -o swayed.png");
    folder.run("render --size 64x48 --no-lod --replay run.jsonl --timings log.csv -o replayed.png");
    assert_eq!(folder.column("log.csv", "gaze_x"), ["0.3"; 5]);
    let (swayed, replayed) = (folder.png("swayed.png"), folder.png("replayed.png"));
    assert!(swayed.iter().zip(replayed.iter()).all(|(swayed, replayed)| swayed.abs_diff(*replayed) <= 1));
}

#[test]
fn a_study_gives_the_same_report() {
    assert_prints_as_then(&stored(), "study report study --json", "study");
}

#[test]
fn an_interrupted_session_resumes_under_its_plan_with_the_same_trials() {
    let (folder, table) = (stored(), "study/p02-random.csv");
    let trials = || ["trial", "role", "method", "level", "answer", "state"].map(|name| folder.column(table, name));
    let whole = trials();
    folder.write(table, text(&folder, table).split_inclusive('\n').take(8).collect::<String>());
    // In the first release this preset gave the default settings. Its σ now reaches the dominant eye too.
    folder.write("short.toml", "[foveation]\nsigma = 1.8");
    folder.run("study run random --preset short.toml --plan plan.toml --simulate 2 --out study --participant p02");
    assert_eq!(trials(), whole);
}

#[test]
fn a_light_field_opens_by_its_manifest() {
    assert_prints_as_then(&stored(), "info field --json", "field");
}
