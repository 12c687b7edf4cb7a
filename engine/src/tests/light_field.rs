use std::sync::LazyLock;

use glam::Vec2;

use super::harness::{GPU, Harness, WHITE};
use super::picture::Picture;
use crate::light_field::tests::{CARD, SIDE, WALL, by_row_and_column, folder_of, view_from};
use crate::*;

/// It takes two banks.
const GRID: ViewGrid = ViewGrid::new(9, 9);

static FIELD: LazyLock<(LightField, GpuLightField)> = LazyLock::new(|| {
    let folder = folder_of(GRID, "left,up", by_row_and_column);
    let field = LightField::open(folder.path(), &Default::default()).unwrap();
    let uploaded = GpuLightField::new(&GPU, &field, &LoadProgress::default()).unwrap();
    (field, uploaded)
});

fn harness() -> Harness {
    Harness { camera: FIELD.0.camera_at(FIELD.0.middle()), ..Harness::showing(FIELD.1.clone(), &WHITE) }
}

fn source_view(offset: Vec2) -> Picture {
    let bytes = image::DynamicImage::from(view_from(offset)).into_rgba8().into_raw();
    Picture(Image { size: Size::new(SIDE, SIDE), bytes })
}

fn on_card(pixel: Vec2) -> bool {
    (pixel - 32.0).abs().max_element() < 11.0
}

#[test]
fn a_zero_aperture_gives_the_source_view_even_as_the_viewpoint_moves() {
    let mut harness = harness();
    (harness.settings.light_field.aperture, harness.settings.filters.taa) = (Some(0.0), true);
    for step in 0..=20 {
        harness.camera = FIELD.0.camera_at(Vec2::new(1.0, 6.0 + step as f32 / 20.0));
        harness.draw();
    }
    assert!(harness.draw().largest_error(&source_view(Vec2::new(-3.0, 3.0))) <= 1);
}

#[test]
fn each_eye_sees_from_its_own_side() {
    let mut harness = harness();
    harness.settings.stereo.enabled = true;
    harness.settings.light_field.focus = Some(0.0);
    let widest = harness.draw_eyes();
    assert!(widest[0].mean_error(&widest[1], |_| true) > 2.0);
    harness.settings.light_field.aperture = Some(0.0);
    for (eye, side) in harness.draw_eyes().iter().zip([Vec2::NEG_X, Vec2::X]) {
        assert!(eye.largest_error(&source_view(side)) <= 1);
    }
}

#[test]
fn the_focus_follows_the_gaze_and_leaves_no_ghost() {
    let (mut harness, mut fixed) = (harness(), harness());
    (harness.settings.light_field.focus_on_gaze, harness.settings.filters.taa) = (true, true);
    fixed.settings.light_field.focus = Some(WALL);
    assert!(harness.settle(8).mean_error(&source_view(Vec2::ZERO), on_card) < 1.0);
    harness.gaze = Gaze::new(0.15, 0.8);
    assert!(harness.settle(14).mean_error(&fixed.draw(), |_| true) < 1.0);
}

#[test]
fn rings_shade_coarser_buffers_and_ratios_of_one_are_plain_kfr() {
    let mut harness = harness();
    harness.with(Method::Kfr, 1.0).settings.light_field.focus = Some(CARD);
    let ringed = harness.draw();
    harness.settings.light_field.ring_ratios = [1.0; 2];
    let plain = harness.draw();
    (harness.settings.light_field.ring_ratios, harness.settings.light_field.ring_radii) = ([1.6, 2.0], Some([99.0; 2]));
    assert_eq!(harness.draw(), plain);
    let [ringed, plain] = [ringed, plain].map(|picture| picture.mean_error(&source_view(Vec2::ZERO), on_card));
    assert!(plain < ringed && ringed < 8.0, "{plain} and {ringed}");
}

#[test]
fn a_wider_screen_shows_the_whole_view_between_bars() {
    let mut harness = harness();
    (harness.size, harness.settings.output.background) = (Size::new(96, 64), Background::Transparent);
    harness.settings.light_field.aperture = Some(0.0);
    let (picture, view) = (harness.draw(), source_view(Vec2::ZERO));
    assert_eq!([15, 16, 79, 80].map(|x| picture.pixel(x, 9)), [[0; 4], view.pixel(0, 9), view.pixel(63, 9), [0; 4]]);
}

#[test]
fn a_field_that_cannot_fit_is_refused_with_a_downscale_that_does() {
    let folder = folder_of(ViewGrid::new(3, 3), "right,down", by_row_and_column);
    let upload = |downscale| {
        let field = LightField::open(folder.path(), &LightFieldOptions { downscale, ..Default::default() }).unwrap();
        GpuLightField::within(&GPU, &field, &LoadProgress::default(), Some(60_000))
    };
    assert!(matches!(upload(None), Err(LightFieldError::TooLarge { bytes: 196_605, downscale: 2, .. })));
    let mut halved = Harness { camera: harness().camera, ..Harness::showing(upload(Some(2)).unwrap(), &WHITE) };
    let [half, whole, double] = [0.5, 1.0, 2.0].map(|factor| {
        halved.settings.light_field.focus = Some(CARD * factor);
        halved.draw().mean_error(&source_view(Vec2::ZERO), on_card)
    });
    assert!(whole < half.min(double), "disparities stay in the files' pixels: {half}, {whole}, {double}");
}
