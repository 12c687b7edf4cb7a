//! The stereo output formats: side by side, half-width side by side, and red-cyan anaglyph.

use egui::Color32;
use foveal_engine::{Choice, Eye};
use serde::Serialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Packing {
    #[default]
    SideBySide,
    HalfWidth,
    Anaglyph,
}

impl Choice for Packing {
    const ALL: &'static [Self] = &[Self::SideBySide, Self::HalfWidth, Self::Anaglyph];

    fn name(self) -> &'static str {
        match self {
            Self::SideBySide => "side-by-side",
            Self::HalfWidth => "half-width",
            Self::Anaglyph => "anaglyph",
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::SideBySide => "Each eye has half of the screen, for a stereoscope or a headset.",
            Self::HalfWidth => "Side by side and squeezed, for a display that stretches each half to its full width.",
            Self::Anaglyph => "One picture for red-cyan glasses, with red over the left eye.",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct StereoOutput {
    pub packing: Packing,
    /// Whether the left eye has the right half, or cyan.
    pub is_swapped: bool,
}

impl StereoOutput {
    /// Whether `eye` has the left half, or red.
    pub fn comes_first(self, eye: Eye) -> bool {
        (eye == Eye::Left) != self.is_swapped
    }

    /// The colour mask for `eye`'s image. An anaglyph's masks have zero premultiplied alpha, so they blend additively.
    pub fn tint(self, eye: Option<Eye>) -> Color32 {
        match eye.filter(|_| self.packing == Packing::Anaglyph).map(|eye| self.comes_first(eye)) {
            Some(true) => Color32::from_rgb_additive(255, 0, 0),
            Some(false) => Color32::from_rgb_additive(0, 255, 255),
            None => Color32::WHITE,
        }
    }
}
