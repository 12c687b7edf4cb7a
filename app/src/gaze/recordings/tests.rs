use foveal_engine::Gaze;

use super::*;

fn file(text: &str) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

#[test]
fn each_eye_has_its_own_position_where_the_format_gives_one() {
    let (left, right) = (Some(Gaze::new(0.25, 0.25)), Some(Gaze::new(0.75, 0.75)));
    for (text, left, right) in [
        ("MSG 0 GAZE_COORDS 0 0 8 8\nSTART 1 LEFT RIGHT\n1 2 2 9 6 6 9", left, right),
        ("MSG 0 GAZE_COORDS 0 0 8 8\nSTART 1 LEFT\n1 4 4 9", None, None),
        ("TIME,BPOGX,BPOGY,LPOGX,LPOGY,LPOGV,RPOGX,RPOGY,RPOGV\n0,.5,.5,0,0,0,.75,.75,1", None, right),
        (
            "raw_timestamp,gaze_forward_x,gaze_forward_y,gaze_forward_z,\
             gaze_projected_to_left_view_x,gaze_projected_to_left_view_y\n0,0,0,1,-0.5,0.5",
            None,
            None,
        ),
    ] {
        let recording =
            Recording::load(file(text).path(), &RecordingOptions::default(), Display::HEADSET, Size::new(8, 8));
        let expected = GazeReading::new(Some(Gaze::CENTRE), [left, right]);
        assert_eq!(recording.unwrap().reading_at(Duration::ZERO), expected, "{text}");
    }
}

#[test]
fn recordings_are_told_from_other_files() {
    for (text, expected) in [
        ("Title\nTime;X;Y\n", true),
        ("** CONVERTED FROM a.edf\n", true),
        ("{\"asset\": {\"version\": \"2.0\"}}", false),
        ("[foveation]\nsigma = 2\n", false),
        ("", false),
    ] {
        assert_eq!(Recording::looks_like_one(file(text).path()), expected, "{text}");
    }
    assert!(!Recording::looks_like_one(tempfile::tempdir().unwrap().path()));
}
