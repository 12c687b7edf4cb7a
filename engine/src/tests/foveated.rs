//! Foveated images against `full`.

use glam::{Vec2, Vec3};

use super::harness::{GPU, Harness, SKY, WHITE};
use super::picture::Picture;
use super::scenes::*;
use crate::{Choice, Degrees, Environment, Eye, Filters, Gaze, KernelFamily, Method, Size};

fn speckled_rig() -> Harness {
    let mut harness = Harness::in_the_dark(&speckled_wall());
    harness.size = Size::new(320, 240);
    harness
}

#[test]
fn a_smooth_image_comes_back_with_no_hole_ring_or_border_at_any_gaze() {
    let mut harness = Harness::new(&empty(), &Environment::from_fn(&GPU, |direction| direction * 0.2 + 0.5));
    harness.size = Size::new(200, 120);
    let full = harness.draw();
    harness.settings.filters = Filters::default();
    let gazes = [(0.5, 0.5), (0.0, 0.0), (1.0, 0.5), (0.31, 0.97), (-0.4, 0.5), (1.5, 1.7), (0.5025, 60.5 / 120.0)];
    for &method in Method::LAYOUTS {
        for (case, (x, y)) in gazes.into_iter().enumerate() {
            harness.settings.foveation.kernel = [KernelFamily::Power, KernelFamily::Polynomial][case / 6];
            harness.gaze = Gaze::new(x, y);
            for (at, error) in harness.with(method, 1.8).settle(3).differences(&full) {
                // Texels widen with the radius, and the ramp changes by a level in about three pixels.
                let allowed = 1.0 + at.distance(harness.gaze.on(harness.size).0) / 30.0;
                assert!(
                    f32::from(error) <= allowed,
                    "{method} is {error} levels out at {at} with the gaze at {x}, {y}"
                );
            }
        }
    }
}

#[test]
fn the_seam_on_the_right_looks_like_the_left_where_there_is_none() {
    let mut harness =
        Harness::new(&empty(), &Environment::from_fn(&GPU, |direction| Vec3::splat(f32::from(direction.y > 0.0))));
    harness.size = Size::new(200, 120);
    harness.settings.filters = Filters { taa: false, ..Default::default() };
    let picture = harness.with(Method::Kfr, 2.0).draw();
    assert!((100..220).contains(&picture.pixel(190, 60)[0]), "the horizon is blurred across the seam");
    for (at, pixel) in picture.pixels() {
        assert!(pixel[0].abs_diff(picture.pixel(199 - at.x as u32, at.y as u32)[0]) <= 2, "{at}");
    }
}

#[test]
fn a_flat_image_stays_exactly_flat_at_any_size_and_strength() {
    let mut harness = Harness::new(&empty(), &WHITE);
    harness.settings.filters = Filters::default();
    harness.settings.lighting.exposure = -2.0;
    let mut random = fastrand::Rng::with_seed(6);
    for case in 0..120 {
        harness.size = Size::new(random.u32(1..[4, 90][case % 2]), random.u32(1..[4, 90][case / 2 % 2]));
        harness.gaze = Gaze::new(random.f32() * 4.0 - 1.5, random.f32() * 4.0 - 1.5);
        harness.settings.foveation.alpha = 1.0 + 5.0 * random.f32();
        harness.settings.foveation.kernel = KernelFamily::ALL[random.usize(..KernelFamily::ALL.len())];
        let picture =
            harness.with(Method::LAYOUTS[random.usize(..Method::LAYOUTS.len())], 1.0 + 7.0 * random.f32()).settle(2);
        let wrong = picture.pixels().find(|(_, pixel)| *pixel != [137, 137, 137, 255]);
        assert_eq!(wrong, None, "{:?} at {} with {:?}", harness.settings.foveation, harness.size, harness.gaze);
    }
}

#[test]
fn error_grows_with_eccentricity_and_with_sigma() {
    let mut harness = speckled_rig();
    let full = harness.draw();
    harness.settings.filters = Filters { taa: false, ..Default::default() };
    harness.gaze = Gaze::new(0.4, 0.5);
    let bands = [0.0..12.0, 20.0..40.0, 60.0..90.0, 130.0..200.0];
    let errors = [1.2, 1.8, 3.0, 5.0].map(|sigma| {
        let picture = harness.with(Method::Kfr, sigma).draw();
        bands.clone().map(|band| picture.mean_error(&full, |at| band.contains(&at.distance(Vec2::new(128.0, 120.0)))))
    });
    assert!(errors[..3].iter().all(|by_band| by_band.is_sorted_by(|inner, outer| inner < outer)), "{errors:?}");
    assert!(errors.is_sorted_by(|fine, coarse| (0..3).all(|band| fine[band] < coarse[band])), "{errors:?}");
    assert!(errors[1][0] < errors[1][3] / 4.0, "{errors:?}");
}

#[test]
fn balanced_equals_full_in_the_fovea_and_fades_out_of_it_without_a_step() {
    let mut harness = Harness::new(&speckled_wall().with(sphere(), matte(Vec3::X), placed(-0.2, 0.1, 0.0, 0.15)), &SKY);
    harness.size = Size::new(320, 240);
    harness.gaze = Gaze::new(0.4013, 0.5);
    harness.settings.foveation.fovea = Some(Degrees(5.0));
    let radius = |at: Vec2| at.distance(Vec2::new(128.0, 120.0));
    for taa in [false, true] {
        harness.settings.filters.taa = taa;
        let [full, balanced] = [Method::Full, Method::Balanced].map(|method| {
            // Both then get the same jitter.
            harness.renderer.forget_history();
            harness.with(method, 3.0).settle(16)
        });
        let errors = [0.0..31.0, 32.0..34.0, 34.0..36.0, 38.0..45.0]
            .map(|band| balanced.mean_error(&full, |at| band.contains(&radius(at))));
        assert!(errors[0] < 0.2 && errors[1] < errors[3] / 3.0 && errors.is_sorted(), "{errors:?}");
    }
}

#[test]
fn contrast_preservation_raises_peripheral_contrast_and_leaves_the_fovea() {
    let mut harness = speckled_rig();
    let plain = harness.with(Method::Balanced, 3.0).draw();
    harness.settings.filters.contrast = 1.0;
    let restored = harness.draw();
    let contrast = |picture: &Picture| {
        (0..239).map(|y| u32::from(picture.pixel(20, y)[1].abs_diff(picture.pixel(20, y + 1)[1]))).sum::<u32>()
    };
    assert!(contrast(&restored) * 4 > contrast(&plain) * 5);
    assert_eq!(restored.mean_error(&plain, |at| at.distance(Vec2::new(160.0, 120.0)) < 12.0), 0.0);
}

#[test]
fn each_gaussian_blurs_only_its_own_part_of_the_periphery() {
    let mut harness = speckled_rig();
    let plain = harness.with(Method::Kfr, 1.8).draw();
    // The reach is 200 pixels: the post filter starts at a tenth of it, and the inner one at 127.
    for (inner_gaussian, start) in [(false, 20.0), (true, 127.0)] {
        harness.settings.filters =
            Filters { inner_gaussian, post_gaussian: !inner_gaussian, taa: false, ..Default::default() };
        let blurred = harness.draw();
        let radius = |at: Vec2| at.distance(Vec2::new(160.0, 120.0));
        assert!(blurred.mean_error(&plain, |at| radius(at) < start - 3.0) < 0.01);
        assert!(blurred.mean_error(&plain, |at| radius(at) > start + 30.0) > 2.0);
    }
}

#[test]
fn swapping_the_dominant_eye_swaps_the_buffers() {
    let mut harness = speckled_rig();
    harness.settings.foveation.method = Method::Kfr;
    harness.settings.stereo.enabled = true;
    harness.settings.stereo.eye_distance = 0.0;
    let mut draw = |dominant_eye| {
        harness.settings.stereo.dominant_eye = dominant_eye;
        (harness.draw_eyes(), [0, 1].map(|view| harness.renderer.read_buffer(view).unwrap()))
    };
    let ((pictures, buffers), (swapped_pictures, swapped_buffers)) = (draw(Eye::Right), draw(Eye::Left));
    assert_eq!([buffers[0].size, buffers[1].size], [Size::new(107, 80), Size::new(160, 120)]);
    assert!(buffers.iter().eq(swapped_buffers.iter().rev()) && pictures.iter().eq(swapped_pictures.iter().rev()));
}

#[test]
fn the_left_eye_sees_a_near_thing_farther_right() {
    let mut harness = Harness::in_the_dark(&empty().with(square(), glowing(Vec3::X), placed(0.0, 0.0, 0.0, 0.1)));
    harness.settings.stereo.enabled = true;
    harness.settings.stereo.eye_distance = 0.5;
    let reds: Vec<_> = harness.draw_eyes().iter().map(|eye| [eye.at(-0.25, 0.0)[0], eye.at(0.25, 0.0)[0]]).collect();
    assert_eq!(reds, [[0, 255], [255, 0]]);
}
