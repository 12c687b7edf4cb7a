//! The per-frame jitter for temporal anti-aliasing and upsampling, and the filter footprints that go with it.
//!
//! The image moves within a pixel and the samples within their texels, both by the R2 low-discrepancy sequence (Roberts
//! 2018). A further offset that differs from texel to texel breaks up moiré. Since the history averages many jittered
//! samples, each is prefiltered over only part of its texel, as with a negative mip bias. Without temporal
//! anti-aliasing there is no jitter, and the footprint is the whole texel.

use glam::{DVec2, Vec2};

/// Roberts' R2 sequence steps by the inverse powers of the plastic number. Any run of its points is evenly spread,
/// wherever it starts, which suits a history whose texels are of all ages.
const R2: DVec2 = DVec2::new(0.754_877_666_246_692_7, 0.569_840_290_998_053_2);
/// The steps of a second additive sequence, 1/φ and √97 − 9, which correlate neither with each other nor with R2.
const LAYER_STEP: DVec2 = DVec2::new(0.618_033_988_749_894_9, 0.848_857_801_796_104);
/// The history averages about ten samples across a texel, so each stands for about a third of its side.
const TEXEL_SHARE: f32 = 0.35;
/// Half a mip level sharper, which offsets the softness of the history.
const PIXEL_SHARE: f32 = 0.7;
/// The range of the per-texel offset, in texels. The resolve stage does not undo it, so more would blur.
const SCATTER: f32 = 0.25;

/// This frame's offsets, each within half a unit either way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Jitter {
    /// Moves the whole image, in pixels, and is not undone.
    pub pixel: Vec2,
    /// Moves the samples within their texels, and is undone by the inverse mapping.
    pub texel: Vec2,
    /// Moves a coarse layer of the visibility buffer within its texels. If it followed `texel`, the grids would alias.
    pub layer: Vec2,
    /// A sample is prefiltered over this share of its texel's side, and no less than `pixel_share` of a pixel's.
    pub texel_share: f32,
    pub pixel_share: f32,
    /// Replaces `texel_share` for material textures: see [`Self::of_frame`].
    pub material_share: f32,
    /// The range of a further offset that differs from texel to texel.
    pub scatter: f32,
}

/// No jitter, and each sample is prefiltered over its whole texel.
impl Default for Jitter {
    fn default() -> Self {
        let [pixel, texel, layer] = [Vec2::ZERO; 3];
        Self { pixel, texel, layer, texel_share: 1.0, pixel_share: 1.0, material_share: 1.0, scatter: 0.0 }
    }
}

impl Jitter {
    /// The jitter of the `frame`th frame since the history began.
    ///
    /// Shading is not linear in a material's parameters: lighting the average of metal and cloth does not give the
    /// average of the two lit. So material textures are filtered over only a pixel, as under `full`, and the history
    /// averages the lit results. The first frame has no history, so it filters more widely.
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

    /// Prefilters materials over `texel_share` too. This is for `kfr`, whose Gaussians blur more than the prefilter
    /// does and whose history is too short to replace it.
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
