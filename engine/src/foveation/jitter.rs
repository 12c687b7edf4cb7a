//! The offsets that make each frame sample new points, and how wide a sample may then be.

use glam::{DVec2, Vec2};

/// Roberts' R2 sequence steps by the inverse powers of the plastic number. Any run of its points is evenly spread,
/// wherever it starts, which suits a history whose texels are of all ages.
const R2: DVec2 = DVec2::new(0.754_877_666_246_692_7, 0.569_840_290_998_053_2);
/// The steps of a second such sequence, 1/φ and √97 − 9, which beat neither against each other nor against the first.
const LAYER_STEP: DVec2 = DVec2::new(0.618_033_988_749_894_9, 0.848_857_801_796_104);
/// The history averages about ten samples across a texel, so each stands for about a third of its side.
const TEXEL_SHARE: f32 = 0.35;
/// Half a mip level sharper, which offsets the softness of the history.
const PIXEL_SHARE: f32 = 0.7;
/// In texels. The resolve stage does not undo it, so more would blur.
const SCATTER: f32 = 0.25;

/// This frame's offsets, each within half a unit either way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Jitter {
    /// Moves the whole image, in pixels, and is not undone.
    pub pixel: Vec2,
    /// Moves the samples within their texels, and is undone by the inverse mapping.
    pub texel: Vec2,
    /// Moves a coarse layer of geometry within its own texels. In step with `texel`, the two grids would beat.
    pub layer: Vec2,
    /// A sample is prefiltered over this share of its texel's side, and no less than `pixel_share` of a pixel's.
    pub texel_share: f32,
    pub pixel_share: f32,
    /// In place of `texel_share`, for materials that are lit after they are filtered.
    pub material_share: f32,
    /// The range of a further offset that differs from texel to texel.
    pub scatter: f32,
}

/// None: each sample stands for its whole texel.
impl Default for Jitter {
    fn default() -> Self {
        let [pixel, texel, layer] = [Vec2::ZERO; 3];
        Self { pixel, texel, layer, texel_share: 1.0, pixel_share: 1.0, material_share: 1.0, scatter: 0.0 }
    }
}

impl Jitter {
    /// For the `frame`th frame of a history.
    ///
    /// Lighting is not linear: metal and cloth that are filtered together shine as neither does, and a glint that
    /// is spread out escapes the tone curve. So materials are filtered over a pixel, as under `full`, and the history
    /// averages them once they are lit, which keeps their mean. The first frame has no history to do that.
    pub fn of_frame(frame: u64) -> Self {
        let point = |step: DVec2| ((step * frame as f64 + 0.5).fract() - 0.5).as_vec2();
        Self {
            pixel: point(R2),
            // A quarter turn keeps the two offsets from always adding up.
            texel: point(R2).perp(),
            layer: point(LAYER_STEP),
            texel_share: TEXEL_SHARE,
            pixel_share: PIXEL_SHARE,
            material_share: if frame == 0 { TEXEL_SHARE } else { 0.0 },
            scatter: SCATTER,
        }
    }

    /// For a layout whose filters blur more than any prefilter does, and whose history is too short to stand in for one.
    pub fn prefiltered(self) -> Self {
        Self { material_share: self.texel_share, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_sixteen_frames_sample_every_quarter_of_a_texel_about_equally() {
        for first in [0, 1, 7, 1000, 1 << 40] {
            for offset in [|jitter: Jitter| jitter.texel, |jitter: Jitter| jitter.layer] {
                let mut quarters = [0; 4];
                for point in (first..first + 16).map(Jitter::of_frame).map(offset) {
                    assert!(point.abs().max_element() <= 0.5);
                    quarters[point.cmplt(Vec2::ZERO).bitmask() as usize] += 1;
                }
                assert!(quarters.iter().all(|count| (2..=6).contains(count)), "{quarters:?} from {first}");
            }
        }
    }
}
