use fastrand::Rng;
use glam::Vec2;

use super::layouts::balanced::Balanced;
use super::{Feature, Jitter, Layout, Planner, Shape};
use crate::units::{BufferPoint, Rect, ScreenPoint};
use crate::{Choice, Degrees, Foveation, Gaze, KernelFamily, Method, Settings, Size};

const FULL_HD: Size = Size::new(1920, 1080);

fn plan(foveation: Foveation, screen: Size, gaze: Gaze, jitter: Jitter) -> Layout {
    Planner::default().plan(&Settings { foveation, ..Default::default() }, foveation.sigma, screen, gaze, jitter)
}

fn kfr(screen: Size, sigma: f32, alpha: f32, gaze: Gaze) -> Layout {
    plan(Foveation { sigma, alpha, ..Default::default() }, screen, gaze, Jitter::default())
}

fn balanced(sigma: f32, alpha: f32, fovea: Option<Degrees>, gaze: Gaze) -> (Layout, Balanced) {
    let layout = plan(
        Foveation { method: Method::Balanced, sigma, alpha, fovea, ..Default::default() },
        FULL_HD,
        gaze,
        Jitter::default(),
    );
    let Shape::Balanced(mapping) = layout.shape else { panic!("σ {sigma} is not foveated") };
    (layout, mapping)
}

/// Any σ, α, kernel and jitter, with a gaze that is often on or past an edge.
pub(crate) fn random_layout(random: &mut Rng, method: Method, sides: std::ops::Range<u32>) -> Layout {
    let foveation = Foveation {
        method,
        sigma: 1.0 + 7.0 * random.f32().powi(2),
        alpha: [4.0, 1.0, 6.0, 1.0 + 5.0 * random.f32()][random.usize(..6).min(3)],
        fovea: (random.f32() < 0.3).then(|| Degrees(0.5 + 12.0 * random.f32())),
        kernel: KernelFamily::ALL[random.usize(..KernelFamily::ALL.len())],
        polynomial: [(); 6].map(|()| random.f32().powi(4) + 1e-6),
        ..Default::default()
    };
    let mut fraction = || [0.0, 1.0, random.f32(), random.f32(), 3.0 * random.f32() - 1.0][random.usize(..5)];
    let gaze = Gaze::new(fraction(), fraction());
    let screen = Size::new(random.u32(sides.clone()), random.u32(sides));
    plan(foveation, screen, gaze, Jitter::of_frame(random.u64(..1 << 40)))
}

fn random_pixel(random: &mut Rng, screen: Size) -> ScreenPoint {
    let mut along = |length: u32| [0, length - 1, random.u32(..length), random.u32(..length)][random.usize(..4)] as f32;
    ScreenPoint(Vec2::new(along(screen.width), along(screen.height)) + 0.5)
}

fn strips(layout: &Layout) -> Vec<Rect> {
    let mut strips = Vec::new();
    layout.cover(&mut strips);
    strips
}

fn strips_holding(strips: &[Rect], texel: Vec2) -> usize {
    let [x, y] = texel.as_uvec2().to_array();
    let holds =
        |strip: &&Rect| x.wrapping_sub(strip.x) < strip.size.width && y.wrapping_sub(strip.y) < strip.size.height;
    strips.iter().filter(holds).count()
}

fn samples(layout: &Layout) -> f32 {
    strips(layout).iter().map(|strip| strip.size.area() as f32).sum()
}

#[test]
fn the_mapping_gives_the_reference_values() {
    let (wide, wide_linear) = (kfr(FULL_HD, 1.8, 4.0, Gaze::CENTRE), kfr(FULL_HD, 1.8, 1.0, Gaze::CENTRE));
    let tall = kfr(Size::new(1280, 1440), 3.0, 4.0, Gaze::new(0.25, 0.25));
    assert_eq!((wide.buffer, tall.buffer), (Size::new(1067, 600), Size::new(427, 480)));
    for (layout, point, texel) in [
        (wide, [1060.0, 540.0], [199.37, 0.0]),
        (wide, [660.0, 940.0], [661.21, 211.45]),
        (wide, [990.0, 500.0], [103.82, 511.45]),
        (wide_linear, [660.0, 940.0], [946.69, 211.45]),
        (tall, [20.0, 760.0], [227.27, 169.16]),
    ] {
        let found = layout.shape.to_buffer(ScreenPoint(point.into())).0;
        assert!(found.abs_diff_eq(texel.into(), 0.006), "{point:?} goes to {found}, not {texel:?}");
    }
}

#[test]
fn a_pixel_comes_back_from_the_buffer_to_where_it_was() {
    let mut random = Rng::with_seed(1);
    for case in 0..900 {
        let layout = random_layout(&mut random, Method::LAYOUTS[case % Method::LAYOUTS.len()], 1..4000);
        for _ in 0..20 {
            let pixel = random_pixel(&mut random, layout.screen);
            let texel = layout.shape.to_buffer(pixel);
            assert!(
                texel.0.cmpge(Vec2::ZERO).all() && texel.0.cmple(layout.buffer.as_vec2()).all(),
                "{texel:?} in {layout:?}"
            );
            // The sine kernel is flat at its end, so there a float cannot tell nearby radii apart.
            let is_at_the_end = texel.0.x > 0.999 * layout.buffer.width as f32;
            let tolerance = 0.01 + pixel.0.distance(layout.gaze.0) * if is_at_the_end { 5e-3 } else { 5e-5 };
            assert!(layout.shape.to_screen(texel).0.distance(pixel.0) < tolerance, "{pixel:?} in {layout:?}");
        }
    }
}

#[test]
fn every_texel_that_a_pixel_reads_is_shaded_once() {
    let mut random = Rng::with_seed(2);
    for case in 0..900 {
        let layout =
            random_layout(&mut random, Method::LAYOUTS[case % Method::LAYOUTS.len()], 1..[20, 200, 2500][case % 3]);
        let (strips, size) = (strips(&layout), layout.buffer.as_vec2());
        assert!(strips.iter().all(
            |Rect { x, y, size }| x + size.width <= layout.buffer.width && y + size.height <= layout.buffer.height
        ));
        for _ in 0..40 {
            let pixel = random_pixel(&mut random, layout.screen);
            for corner in [[-0.49, -0.49], [0.49, -0.49], [-0.49, 0.49], [0.49, 0.49]] {
                let is_native = matches!(layout.shape, Shape::Balanced(mapping) if pixel.0.distance(mapping.centre.0) < mapping.grid.radius);
                let jitter = if is_native { Vec2::ZERO } else { layout.jitter.texel };
                let mut tap = (layout.shape.to_buffer(pixel).0 - jitter + Vec2::from(corner)).floor();
                if layout.wraps() {
                    tap.y = tap.y.rem_euclid(size.y);
                }
                let tap = tap.clamp(Vec2::ZERO, size - 1.0);
                assert_eq!(strips_holding(&strips, tap), 1, "{pixel:?} reads {tap} in {layout:?}");
            }
        }
    }
}

#[test]
fn every_texel_of_the_history_that_a_cubic_filter_reads_is_drawn_once() {
    let mut random = Rng::with_seed(3);
    let mut foveated = 0;
    for case in 0..300 {
        let history = random_layout(&mut random, Method::Balanced, 1..[200, 2500][case % 2]).history(8192);
        if history.has(Feature::Native) {
            continue;
        }
        foveated += 1;
        let strips = strips(&history);
        for _ in 0..40 {
            let pixel = random_pixel(&mut random, history.screen);
            for corner in [[-1.49, -1.49], [1.49, -1.49], [-1.49, 1.49], [1.49, 1.49]] {
                let tap = history.shape.to_buffer(pixel).0 + Vec2::from(corner);
                assert!(tap.min_element() >= 0.0, "{pixel:?} reads {tap} in {history:?}");
                assert_eq!(strips_holding(&strips, tap), 1, "{pixel:?} reads {tap} in {history:?}");
            }
        }
    }
    assert!(foveated > 100, "only {foveated} histories were foveated");
}

#[test]
fn the_history_is_native_in_the_fovea_and_shrinks_with_sigma() {
    let shares = [3.0, 4.0, 6.0].map(|sigma| {
        let (layout, Balanced { grid, .. }) = balanced(sigma, 4.0, None, Gaze::CENTRE);
        let history = layout.history(8192);
        let Shape::Balanced(Balanced { grid: finer, .. }) = history.shape else { panic!("σ {sigma}: {history:?}") };
        assert!(finer.radius >= grid.faded_radius());
        assert!((grid.texel_size(900.0) / finer.texel_size(900.0) - 1.5).abs() < 0.01);
        samples(&history) / FULL_HD.area() as f32
    });
    assert!(shares[0] < 0.25 && shares[1] < 0.6 * shares[0] && shares[2] < 0.5 * shares[1], "{shares:?}");
}

#[test]
fn a_history_that_the_device_cannot_hold_foveated_is_native() {
    let (layout, _) = balanced(3.0, 4.0, None, Gaze::CENTRE);
    let Size { width, height } = layout.history(8192).buffer;
    assert!(layout.history(width.max(height) - 1).has(Feature::Native));
}

#[test]
fn a_layouts_features_agree_with_what_it_offers() {
    let mut random = Rng::with_seed(5);
    for &method in Method::LAYOUTS {
        let layout = random_layout(&mut random, method, 500..900);
        let offers = [layout.centre().is_some(), layout.shape.disc().is_some(), layout.shape.shader_inputs().is_none()];
        assert_eq!(
            [Feature::Foveated, Feature::NativeDisc, Feature::Native].map(|it| layout.has(it)),
            offers,
            "{method}"
        );
    }
    assert!(Method::ALL.iter().all(|method| method.is_sparse() != Method::LAYOUTS.contains(method)));
}

#[test]
fn texels_far_off_screen_are_not_shaded() {
    for (gaze, on_screen) in [(Gaze::CENTRE, 0.81), (Gaze::new(0.1, 0.1), 0.42)] {
        let layout = kfr(FULL_HD, 1.8, 4.0, gaze);
        let share = samples(&layout) / layout.buffer.area() as f32;
        assert!((on_screen - 0.01..on_screen + 0.03).contains(&share), "{share} at {gaze:?}");
    }
}

#[test]
fn the_samples_reach_the_gaze() {
    let first_radius = |sigma, alpha| {
        let layout = kfr(FULL_HD, sigma, alpha, Gaze::CENTRE);
        layout.shape.to_screen(BufferPoint(Vec2::splat(0.5))).0.distance(layout.gaze.0)
    };
    // The logarithm alone would leave 2.8 and 12 pixels.
    assert!(first_radius(1.8, 4.0) <= 0.5 && first_radius(1.8, 1.0) <= 0.5);
    assert!(first_radius(8.0, 6.0) < 5.0);
}

#[test]
fn balanced_keeps_to_its_budget_at_any_gaze_on_one_grid() {
    let mut random = Rng::with_seed(8);
    for (sigma, alpha, fovea) in [
        (1.2, 4.0, None),
        (1.8, 1.0, None),
        (3.0, 4.0, None),
        (3.0, 6.0, Some(4.0)),
        (1.5, 2.0, Some(1.0)),
        (8.0, 3.0, None),
    ] {
        let budget = FULL_HD.area() as f32 / (sigma * sigma);
        let (central, Balanced { grid, .. }) = balanced(sigma, alpha, fovea.map(Degrees), Gaze::CENTRE);
        assert!((0.96..=1.0).contains(&(samples(&central) / budget)), "{} for {grid:?}", samples(&central) / budget);
        for _ in 0..20 {
            let (layout, moved) =
                balanced(sigma, alpha, fovea.map(Degrees), Gaze::new(random.f32() * 1.2 - 0.1, random.f32()));
            assert!(samples(&layout) <= budget && moved.grid == grid, "{} in {layout:?}", samples(&layout) / budget);
        }
    }
}

#[test]
fn balanced_is_native_over_the_radius_asked_for_and_square_beyond() {
    let (layout, mapping) = balanced(3.0, 2.5, Some(Degrees(4.0)), Gaze::new(0.3, 0.4));
    assert!((mapping.grid.radius - 152.0).abs() < 0.1, "4° on the monitor is 152 pixels, not {}", mapping.grid.radius);
    let mut random = Rng::with_seed(7);
    for _ in 0..200 {
        let near =
            ScreenPoint((mapping.centre.0 + Vec2::from_angle(random.f32() * 7.0) * random.f32() * 150.0).floor() + 0.5);
        assert_eq!(layout.shape.to_buffer(near).0.fract(), Vec2::splat(0.5));

        let pixel = random_pixel(&mut random, FULL_HD);
        let [along_u, along_v] = [Vec2::X, Vec2::Y].map(|step| {
            let texel = layout.shape.to_buffer(pixel).0;
            layout.shape.to_screen(BufferPoint(texel + step / 2.0)).0
                - layout.shape.to_screen(BufferPoint(texel - step / 2.0)).0
        });
        assert!(along_u.perp().distance(along_v) < 0.01 * along_u.length(), "{along_u} by {along_v} at {pixel:?}");
    }
}

#[test]
fn a_higher_alpha_gives_balanced_a_finer_far_periphery() {
    let far_texels =
        [1.0, 2.0, 4.0, 6.0].map(|alpha| balanced(3.0, alpha, None, Gaze::CENTRE).1.grid.texel_size(1000.0));
    assert!(far_texels.is_sorted_by(|coarser, finer| coarser > finer), "{far_texels:?}");
}

#[test]
fn balanced_rests_under_a_trembling_gaze_and_lands_with_a_saccade() {
    let settings =
        Settings { foveation: Foveation { method: Method::Balanced, ..Default::default() }, ..Default::default() };
    let mut planner = Planner::default();
    let mut centre = |x: f32| {
        planner.plan(&settings, 3.0, FULL_HD, Gaze::new(x / 1920.0, 0.5), Jitter::default()).centre().unwrap().0.x
    };
    assert_eq!([900.0, 911.0, 889.0, 905.0, 1400.0].map(&mut centre), [900.0, 900.0, 900.0, 900.0, 1400.0]);
    let lags: Vec<_> = (1401..1600).map(|x| x as f32 - centre(x as f32)).collect();
    assert!(lags.iter().all(|lag| (0.0..30.0).contains(lag)), "{lags:?}");
}

#[test]
fn a_fovea_wider_than_the_image_is_all_native() {
    let foveation = Foveation { method: Method::Balanced, fovea: Some(Degrees(45.0)), ..Default::default() };
    let mut settings = Settings { foveation, ..Default::default() };
    settings.output.display = "5deg".parse().unwrap();
    assert!(Planner::default().plan(&settings, 3.0, FULL_HD, Gaze::CENTRE, Jitter::default()).has(Feature::Native));
}
