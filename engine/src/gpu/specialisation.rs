//! The pipeline constants that compile a layout and a tone curve into a shader.

use foveal_shaders::constants::colour::{TONE_CLAMP, TONE_FILMIC, TONE_NEUTRAL, TONE_SOFT};

use crate::settings::ToneMap;

/// Each layout is given by its kind: the packed flags and module number that `layouts/features.wesl` describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Specialisation {
    samples: u32,
    /// The history that a pass writes and the one that it reads.
    histories: [u32; 2],
    tone_curve: u32,
}

impl Specialisation {
    pub fn of(kind: u32) -> Self {
        Self { samples: kind, histories: [0; 2], tone_curve: TONE_CLAMP }
    }

    pub fn between(self, next: Self, past: Self) -> Self {
        Self { histories: [next.samples, past.samples], ..self }
    }

    pub fn shown_with(self, tone_map: ToneMap) -> Self {
        Self { tone_curve: tone_curve(tone_map), ..self }
    }

    pub fn constants(self) -> [(&'static str, f64); 4] {
        let Self { samples, histories: [next, past], tone_curve } = self;
        [("LAYOUT", samples), ("NEXT_LAYOUT", next), ("PAST_LAYOUT", past), ("TONE_CURVE", tone_curve)]
            .map(|(name, value)| (name, value.into()))
    }
}

/// The number that the shaders know a tone curve by.
pub(crate) fn tone_curve(tone_map: ToneMap) -> u32 {
    match tone_map {
        ToneMap::Soft => TONE_SOFT,
        ToneMap::Filmic => TONE_FILMIC,
        ToneMap::Neutral => TONE_NEUTRAL,
        ToneMap::Clamp => TONE_CLAMP,
    }
}
