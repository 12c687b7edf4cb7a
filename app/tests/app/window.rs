//! The viewer in a real window.

use std::fs;
use std::io::Write;
use std::net::TcpListener;

use image::{GenericImageView, Pixel, RgbaImage};

use crate::command::Folder;
use crate::desktop::{Desktop, without_display};

const STILL: &str = "tri.gltf --size 160x120 --gaze 0.5,0.5 --no-taa";

#[test]
fn dragging_the_sigma_slider_changes_the_picture() {
    let desktop = Desktop::open(STILL);
    let before = desktop.screenshot(1);
    desktop.folder.run(&format!("render {STILL} --frames 1 -o headless.png"));
    assert!(before == desktop.folder.png("headless.png"), "the window and `render` differ");

    let slider = desktop.widget("Slider", "σ");
    desktop.xdotool(&format!("{} mousedown 1 {} mouseup 1", slider.point_at(0.15), slider.point_at(0.95)));
    desktop.wait_for_last("sigma", |sigma| sigma.parse::<f32>().unwrap() > 6.0);
    let after = desktop.screenshot(2);
    assert_eq!(desktop.column("log.csv", "sigma")[0], "1.8");
    assert!(before.pixels().zip(after.pixels()).filter(|(before, after)| before != after).count() > 200);
}

#[test]
fn record_writes_a_row_for_each_frame() {
    let mut desktop = Desktop::launch(STILL);
    desktop.folder.write("foveal-0001.csv", "earlier");
    desktop.focus("tri.gltf");
    desktop.screenshot(1);

    desktop.click("Record");
    desktop.wait_for("rows", || (desktop.column("foveal-0002.csv", "frame").len() >= 5).then_some(()));
    desktop.xdotool("key ctrl+q");
    assert!(desktop.wait_for_exit().success(), "{}", desktop.stderr());

    let numbers = |heading| {
        desktop.folder.column("foveal-0002.csv", heading).into_iter().map(|cell| cell.parse::<f64>().unwrap())
    };
    assert!(numbers("frame").zip(numbers("frame").skip(1)).all(|(frame, next)| next == frame + 1.0));
    assert!(numbers("frame_ms").all(|time| time > 0.0));
    assert_eq!(desktop.column("foveal-0002.csv", "present_mode")[0], "vsync");
    assert_eq!(fs::read_to_string(desktop.folder.path("foveal-0001.csv")).unwrap(), "earlier");
}

#[test]
fn the_image_follows_the_window_through_any_size() {
    let desktop = Desktop::open("tri.gltf");
    let panel_width = desktop.picture_area().bounds[0] as u32;
    for (width, height) in [(200, 300), (1, 1), (333, 77)] {
        desktop.xdotool("search --name ^foveal windowsize 1 1");
        desktop.xdotool(&format!("search --name ^foveal windowsize {} {height}", panel_width + width));
        desktop.wait_for_last("width", |logged| logged == width.to_string());
        desktop.wait_for_last("height", |logged| logged == height.to_string());
    }
    desktop.xdotool("key h");
    desktop.wait_for_last("width", |logged| logged == (panel_width + 333).to_string());
    assert_eq!(desktop.screenshot(1).dimensions(), (panel_width + 333, 77));
}

#[test]
fn the_gaze_follows_the_mouse_and_space_shows_full() {
    let desktop = Desktop::open("tri.gltf --size 160x120 --stereo");
    // A quarter of the way into the second eye's image.
    desktop.xdotool(&desktop.picture_area().point_at(0.625));
    desktop.wait_for_last("gaze_x", |x| x == "0.25");
    for (action, method) in [("keydown", "full"), ("keyup", "kfr")] {
        desktop.xdotool(&format!("{action} space"));
        desktop.wait_for_last("method", |logged| logged == method);
    }
}

#[test]
fn each_stereo_output_gives_each_eye_its_own_picture() {
    let (pair, folder) = (format!("{STILL} --stereo --eye-distance 0.5"), Folder::new());
    folder.run(&format!("render {pair} --frames 1 -o pair.png"));
    let rendered = folder.png("pair.png");
    let [left, right] = [0, 160].map(|start| rendered.view(start, 0, 160, 120).to_image());
    let mixed = RgbaImage::from_fn(160, 120, |x, y| [left[(x, y)][0], right[(x, y)][1], right[(x, y)][2], 255].into());
    let squeezed = RgbaImage::from_fn(80, 120, |x, y| left[(2 * x, y)].map2(&left[(2 * x + 1, y)], u8::midpoint));
    for (flags, x, expected) in [
        ("--swap-eyes", 240, &right),
        ("--stereo-output half-width", 280, &squeezed),
        ("--stereo-output anaglyph", 560, &mixed),
    ] {
        let desktop = Desktop::launch(&format!("{pair} --monitor 0 {flags}"));
        desktop.wait_for(flags, || {
            let shown = desktop.photograph().view(x, 340, expected.width(), 120).to_image();
            shown.iter().zip(expected.iter()).all(|(shown, expected)| shown.abs_diff(*expected) <= 1).then_some(())
        });
    }
}

#[test]
fn the_calibrate_button_ends_in_a_preset_that_the_viewer_takes_up() {
    let desktop = Desktop::open(STILL);
    desktop.click("Calibrate");
    // Space is slower than the blank, so that Enter finds the adjustable picture up, at the level where it starts.
    desktop.wait_for("the calibration", || {
        desktop.xdotool("key Return sleep 0.9 key Return space");
        desktop.column("log.csv", "sigma").pop().filter(|sigma| sigma == "3")
    });
    assert!(fs::read_to_string(desktop.folder.path("foveal-0001.toml")).unwrap().contains("\nsigma = 3.0\n"));
}

#[test]
fn a_preset_is_loaded_again_when_it_changes_and_a_broken_one_changes_nothing() {
    let elsewhere = Folder::new();
    elsewhere.write("live.toml", "[foveation]\nsigma = 2.5");
    let desktop = Desktop::open(&format!("{STILL} --alpha 2 --preset {}", elsewhere.path("live.toml").display()));
    elsewhere.write("live.toml", "[foveation]\nsigma = 7,5");
    desktop.widget("Label", "write decimals with a point");
    let frames = desktop.column("log.csv", "sigma").len();
    let after = desktop.wait_for("more frames", || desktop.column("log.csv", "sigma").get(frames + 8).cloned());
    assert_eq!(after, "2.5");
    elsewhere.write("live.toml", "[foveation]\nsigma = 3.25\nalpha = 5");
    desktop.wait_for_last("sigma", |sigma| sigma == "3.25");
    assert!(desktop.column("log.csv", "sigma").iter().all(|sigma| sigma == "2.5" || sigma == "3.25"));
    assert!(desktop.column("log.csv", "alpha").iter().all(|alpha| alpha == "2"), "the flag still overrides it");
}

#[test]
fn a_saved_shader_is_reloaded_with_its_camera_and_time_and_a_broken_one_changes_nothing() {
    let (elsewhere, entry) = (Folder::new(), "fn foveal_main(ray: FovealRay) -> FovealHit");
    let save = |blue: &str| {
        let body = format!("return FovealHit(vec3f(abs(ray.direction.x), f32(ray.time >= 900.0), {blue}), 1.0);");
        elsewhere.write("live.wgsl", format!("{entry} {{\n{body} }}"));
    };
    save("0.0");
    let flags = "--size 32x32 --method full --no-taa --tone-map clamp --eye 5,0,0 --time 900";
    let desktop = Desktop::open(&format!("{} {flags}", elsewhere.path("live.wgsl").display()));
    save("missing");
    desktop.wait_for("the error", || desktop.stderr().contains("live.wgsl:2:").then_some(()));
    assert_eq!(desktop.screenshot(1).get_pixel(16, 16).0, [255, 255, 0, 255]);
    save("1.0 ");
    let mut numbers = 2..;
    let mut centre = || desktop.screenshot(numbers.next().unwrap()).get_pixel(16, 16).0;
    assert_eq!(desktop.wait_for("the reload", || Some(centre()).filter(|pixel| pixel[2] > 0)), [255; 4]);
}

#[test]
fn a_trackers_place_on_the_screen_follows_the_window() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let desktop =
        Desktop::open(&format!("tri.gltf --size 160x120 --gaze gazepoint://{}", server.local_addr().unwrap()));
    let (mut tracker, _) = server.accept().unwrap();
    // The screen is 1280 wide, so this is 480 pixels from its left.
    for (window_x, expected) in [(100, 0.25), (20, 0.75)] {
        desktop.xdotool(&format!("search --name ^foveal windowmove {window_x} 0"));
        desktop.wait_for("the tracker's gaze", || {
            tracker.write_all(b"<REC BPOGX=\"0.375\" BPOGY=\"0.45\" BPOGV=\"1\" />\r\n").unwrap();
            let x: f32 = desktop.column("log.csv", "gaze_x").pop()?.parse().ok()?;
            ((x - expected).abs() < 0.01).then_some(())
        });
    }
}

#[test]
fn a_run_recorded_in_the_window_replays_headless_to_the_same_picture() {
    let mut desktop = Desktop::open(&format!("{STILL} --record-run run.jsonl"));
    let drag = "mousedown 1 mousemove_relative 20 5 sleep 0.2 mousemove_relative 20 5 mouseup 1";
    desktop.xdotool(&format!("{} {drag}", desktop.picture_area().point_at(0.4)));
    let shown = desktop.screenshot(1);
    desktop.xdotool("key ctrl+q");
    assert!(desktop.wait_for_exit().success(), "{}", desktop.stderr());
    desktop.folder.run("render tri.gltf --size 160x120 --no-taa --replay run.jsonl -o replayed.png");
    assert!(shown == desktop.folder.png("replayed.png"));
}

#[test]
fn a_killed_run_keeps_its_rows() {
    let mut desktop = Desktop::open(STILL);
    let seen = desktop.wait_for("rows", || Some(desktop.column("log.csv", "frame")).filter(|rows| rows.len() >= 3));
    desktop.viewer.0.kill().unwrap();
    desktop.wait_for_exit();
    assert!(desktop.folder.column("log.csv", "frame").starts_with(&seen));
}

#[test]
fn a_bad_scene_ends_the_run_with_one_message() {
    let mut desktop = Desktop::launch("absent.glb");
    assert_eq!(desktop.wait_for_exit().code(), Some(1));
    let stderr = desktop.stderr();
    let errors: Vec<_> = stderr.lines().filter(|line| line.starts_with("error:")).collect();
    assert!(matches!(errors[..], [error] if error.contains("absent.glb")), "{stderr}");
}

#[test]
fn having_no_display_is_one_message() {
    let folder = Folder::new();
    let output = without_display(folder.command("tri.gltf")).output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), stderr.lines().count()), (Some(1), 1), "{stderr}");
    assert!(stderr.starts_with("error: cannot open a window: "), "{stderr}");
}

#[test]
fn the_window_refuses_to_log_over_its_scene() {
    let mut desktop = Desktop::launch("tri.gltf --timings tri.bin");
    assert_eq!(desktop.wait_for_exit().code(), Some(1));
    assert!(desktop.stderr().contains("which this run reads"), "{}", desktop.stderr());
    assert_eq!(desktop.folder.path("tri.bin").metadata().unwrap().len(), 36);
}

#[test]
fn a_log_that_fails_is_reported_at_once_and_in_the_exit_status() {
    let mut desktop = Desktop::launch(&format!("{STILL} --timings /dev/full"));
    desktop.wait_for("the warning", || desktop.stderr().contains("warning: cannot write /dev/full").then_some(()));
    desktop.focus("^foveal - ");
    desktop.xdotool("key ctrl+q");
    assert_eq!(desktop.wait_for_exit().code(), Some(1));
    assert!(desktop.stderr().contains("error: cannot write /dev/full"), "{}", desktop.stderr());
}

#[test]
fn a_key_moves_the_camera_unless_it_is_left_over_from_a_shortcut() {
    let desktop = Desktop::open(STILL);
    let before = desktop.screenshot(1);
    let hold = |press: &str| {
        desktop.xdotool(press);
        let rows = desktop.column("log.csv", "frame").len();
        desktop.wait_for("frames", || (desktop.column("log.csv", "frame").len() > rows + 8).then_some(()));
        desktop.xdotool("keyup e");
    };
    hold("keydown ctrl keydown e keyup ctrl");
    assert!(desktop.screenshot(2) == before);
    hold("keydown e");
    assert!(desktop.screenshot(3) != before);
}

#[test]
fn keys_step_sigma_and_alpha_within_their_ranges_and_a_coarser_dominant_eye_gets_a_hint() {
    let desktop = Desktop::open(&format!("{STILL} --stereo --sigma 2 --sigma-non-dominant 1.1"));
    desktop.widget("Label", "dominant eye is the coarser");
    for (key, column, value) in [
        ("minus", "sigma_non_dominant", "1"),
        ("equal equal", "sigma", "2.2"),
        ("period", "alpha", "4.5"),
        ("comma comma", "alpha", "3.5"),
    ] {
        desktop.xdotool(&format!("key {key}"));
        desktop.wait_for_last(column, |logged| logged == value);
    }
}

#[test]
fn the_gaze_stays_where_the_pointer_rested_while_it_is_on_the_panel() {
    let desktop = Desktop::open("tri.gltf --size 160x120 --stereo");
    let after_frames = |action: &str| {
        desktop.xdotool(action);
        let rows = desktop.column("log.csv", "frame").len();
        desktop.wait_for("frames", || desktop.column("log.csv", "gaze_x").get(rows + 6).cloned())
    };
    desktop.xdotool(&desktop.picture_area().point_at(0.625));
    desktop.wait_for_last("gaze_x", |x| x == "0.25");
    assert_eq!(after_frames("sleep 0.4"), "0.25");
    let (crossing, panel) =
        (desktop.picture_area().point_at(0.45), desktop.widget("Button", "Screenshot").point_at(0.5));
    assert_eq!(after_frames(&format!("{crossing} {panel}")), "0.25");
}
