//! Resizes an image to the size of its texture array and builds its mip chain on the CPU.
//!
//! Colours are averaged in linear light and not as sRGB codes. Normals are not renormalised below the top level, so
//! that the shader can turn the shortening of their mean into roughness (Toksvig 2005).

use std::borrow::Cow;
use std::sync::LazyLock;

use glam::Vec4;
use image::RgbaImage;

use crate::scene::{Sampling, Wrap};
use crate::units::Size;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Content {
    Colour,
    Data,
    /// Made unit length at the top level only: how much shorter a mean is tells the shader how bumpy it was.
    Normals,
}

type Texel = [u8; 4];

const LINEAR_STEPS: usize = 1 << 14;

static LINEAR_FROM_SRGB: LazyLock<[f32; 256]> = LazyLock::new(|| {
    std::array::from_fn(|code| match code as f32 / 255.0 {
        value if value <= 0.04045 => value / 12.92,
        value => ((value + 0.055) / 1.055).powf(2.4),
    })
});

static STEPS_FROM_SRGB: LazyLock<[usize; 256]> =
    LazyLock::new(|| LINEAR_FROM_SRGB.map(|value| (value * LINEAR_STEPS as f32).round() as usize));

static SRGB_FROM_LINEAR: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let encode = |value: f32| if value <= 0.0031308 { value * 12.92 } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 };
    (0..=LINEAR_STEPS).map(|step| (encode(step as f32 / LINEAR_STEPS as f32) * 255.0).round() as u8).collect()
});

struct Level<'a> {
    size: Size,
    texels: Cow<'a, [Texel]>,
}

/// Hands `write` each level's number and texels, from `size` down to one texel.
pub(crate) fn build(
    image: &RgbaImage,
    size: Size,
    content: Content,
    sampling: Sampling,
    mut write: impl FnMut(u32, &[u8]),
) {
    let mut level =
        Level { size: Size::new(image.width(), image.height()), texels: bytemuck::cast_slice(image.as_raw()).into() };
    while level.size != size {
        // A bilinear tap skips texels when it shrinks by more than half.
        let step = Size::new(size.width.max(level.size.width / 2), size.height.max(level.size.height / 2));
        let is_blocky = sampling.nearest && step.area() > level.size.area();
        level = level.resized(step, content, Sampling { nearest: is_blocky, ..sampling });
    }
    if content == Content::Normals {
        level.texels = level.texels.iter().map(unit_normal).collect();
    }
    for number in 0.. {
        write(number, level.texels.as_flattened());
        if level.size.area() == 1 {
            break;
        }
        let half = Size::new((level.size.width / 2).max(1), (level.size.height / 2).max(1));
        level = level.resized(half, content, Sampling { nearest: false, ..sampling });
    }
}

fn unit_normal(&[x, y, z, w]: &Texel) -> Texel {
    // Adding 2²³ leaves the rounded value in the low bits. A cast would keep the loop from being vectorised.
    let round = |value: f32| (value + 8_388_608.0).to_bits() as u8;
    let [x, y, z] = [x, y, z].map(|code| f32::from(code) - 127.5);
    let scale = 127.49 / (x * x + y * y + z * z).sqrt();
    [round(x * scale + 127.5), round(y * scale + 127.5), round(z * scale + 127.5), w]
}

impl Level<'_> {
    fn resized(&self, size: Size, content: Content, sampling: Sampling) -> Level<'static> {
        let texels = if self.size == Size::new(2 * size.width, 2 * size.height) {
            self.halved(content)
        } else if content == Content::Colour {
            let (linear, srgb) = (&*LINEAR_FROM_SRGB, &*SRGB_FROM_LINEAR);
            let decode = |[r, g, b, a]: Texel| {
                Vec4::new(linear[usize::from(r)], linear[usize::from(g)], linear[usize::from(b)], a.into())
            };
            let encode = |value: f32| srgb[(value * LINEAR_STEPS as f32 + 0.5) as usize];
            self.filtered(size, sampling, decode, |mean| {
                [encode(mean.x), encode(mean.y), encode(mean.z), (mean.w + 0.5) as u8]
            })
        } else {
            let encode = |mean: Vec4| (mean + 0.5).to_array().map(|value| value as u8);
            self.filtered(size, sampling, |texel| texel.map(f32::from).into(), encode)
        };
        Level { size, texels: texels.into() }
    }

    /// Nearly every level is made here, so it keeps to integers.
    fn halved(&self, content: Content) -> Vec<Texel> {
        let width = self.size.width as usize;
        let (linear, srgb) = (&*STEPS_FROM_SRGB, &*SRGB_FROM_LINEAR);
        let mut texels = Vec::with_capacity(self.texels.len() / 4);
        for rows in self.texels.chunks_exact(2 * width) {
            let (above, below) = (rows[..width].as_chunks::<2>().0, rows[width..].as_chunks::<2>().0);
            let blocks = above.iter().zip(below).map(|(&[a, b], &[c, d])| [a, b, c, d]);
            // Ties go to the even side; always up, the error would grow with each level.
            let mean = |block: [Texel; 4], channel: usize| {
                let sum: u16 = block.iter().map(|texel| u16::from(texel[channel])).sum();
                ((sum + 1 + (sum >> 2 & 1)) >> 2) as u8
            };
            let mean_light = |block: [Texel; 4], channel: usize| {
                srgb[(block.iter().map(|texel| linear[usize::from(texel[channel])]).sum::<usize>() + 2) / 4]
            };
            if content == Content::Colour {
                texels.extend(
                    blocks.map(|block| {
                        [mean_light(block, 0), mean_light(block, 1), mean_light(block, 2), mean(block, 3)]
                    }),
                );
            } else {
                texels.extend(blocks.map(|block| [mean(block, 0), mean(block, 1), mean(block, 2), mean(block, 3)]));
            }
        }
        texels
    }

    fn filtered(
        &self,
        size: Size,
        sampling: Sampling,
        decode: impl Fn(Texel) -> Vec4,
        encode: impl Fn(Vec4) -> Texel,
    ) -> Vec<Texel> {
        let columns = taps(self.size.width, size.width, sampling.wrap[0], sampling.nearest);
        let width = self.size.width as usize;
        let mut texels = Vec::with_capacity(size.area() as usize);
        for (above, below, down) in taps(self.size.height, size.height, sampling.wrap[1], sampling.nearest) {
            let [above, below] = [above, below].map(|row| &self.texels[row * width..][..width]);
            texels.extend(columns.iter().map(|&(left, right, across)| {
                let along = |row: &[Texel]| decode(row[left]).lerp(decode(row[right]), across);
                encode(along(above).lerp(along(below), down))
            }));
        }
        texels
    }
}

/// For each new texel, the two old ones that it lies between and the second's weight.
fn taps(old: u32, new: u32, wrap: Wrap, nearest: bool) -> Vec<(usize, usize, f32)> {
    let inside = |index: i64| match wrap {
        Wrap::Repeat => index.rem_euclid(old.into()) as usize,
        Wrap::Clamp | Wrap::Mirror => index.clamp(0, i64::from(old) - 1) as usize,
    };
    let tap = |index| {
        let at = (f64::from(index) + 0.5) * f64::from(old) / f64::from(new) - 0.5;
        let weight = (at - at.floor()) as f32;
        (inside(at.floor() as i64), inside(at.floor() as i64 + 1), if nearest { weight.round() } else { weight })
    };
    (0..new).map(tap).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn levels(image: &RgbaImage, size: Size, content: Content, nearest: bool) -> Vec<Vec<u8>> {
        let mut levels = Vec::new();
        build(image, size, content, Sampling { nearest, ..Default::default() }, |_, texels| {
            levels.push(texels.to_vec())
        });
        levels
    }

    fn stripes() -> RgbaImage {
        RgbaImage::from_fn(2, 2, |x, _| [[0, 0, 0, 0], [255, 255, 255, 254]][x as usize].into())
    }

    #[test]
    fn colour_is_averaged_as_light_and_data_as_numbers() {
        for size in [Size::new(2, 2), Size::new(2, 1)] {
            assert_eq!(levels(&stripes(), size, Content::Colour, false)[1], [188, 188, 188, 127]);
            assert_eq!(levels(&stripes(), size, Content::Data, false)[1], [128, 128, 128, 127]);
        }
    }

    #[test]
    fn a_blocky_image_stays_blocky_in_a_larger_pool() {
        let reds: Vec<_> =
            levels(&stripes(), Size::new(8, 1), Content::Colour, true)[0].iter().copied().step_by(4).collect();
        assert_eq!(reds, [0, 0, 0, 0, 255, 255, 255, 255]);
    }

    #[test]
    fn odd_and_shrunken_sizes_give_the_levels_that_the_device_expects() {
        let image = RgbaImage::from_pixel(37, 5, [9, 99, 199, 255].into());
        let levels = levels(&image, Size::new(7, 5), Content::Colour, false);
        assert_eq!(levels.iter().map(|level| level.len() / 4).collect::<Vec<_>>(), [35, 6, 1]);
        assert_eq!(levels[2], [9, 99, 199, 255]);
    }
}
