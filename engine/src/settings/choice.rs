//! Settings that are one of a few names.

/// A setting that is one of a fixed list. Flags, presets and logs all use the same names.
pub trait Choice: Copy + PartialEq + 'static {
    /// Every value, in the order to list them.
    const ALL: &'static [Self];

    /// The name in flags, presets and logs.
    fn name(self) -> &'static str;

    /// One sentence for help texts.
    fn description(self) -> &'static str;

    /// The value with this name.
    fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|value| value.name() == name)
    }
}

macro_rules! choice {
    ($(#[$meta:meta])* $type:ident { $($variant:ident = $name:literal: $description:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        pub enum $type {
            $(#[doc = $description] #[serde(rename = $name)] $variant,)+
        }

        impl $crate::Choice for $type {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }

            fn description(self) -> &'static str {
                match self { $(Self::$variant => $description,)+ }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad($crate::Choice::name(*self))
            }
        }
    };
}
pub(crate) use choice;

choice! {
    /// Where the samples go.
    #[non_exhaustive]
    Method {
        Full = "full": "Every pixel is shaded: the baseline.",
        Uniform = "uniform": "The sample count of σ, spread evenly.",
        Kfr = "kfr": "Meng's kernel foveated rendering, in a log-polar buffer.",
        Balanced = "balanced": "Native pixels round the gaze and square, prefiltered texels beyond: the best for its cost.",
        Reproject = "reproject": "Weier's method: few rays in the periphery, and the last frame reprojected between them.",
        Poisson = "poisson": "Molenaar's method: rays at Poisson-disc points that thin out as contrast sensitivity falls.",
        Cells = "cells": "Siekawa's method: the same rays for each cell of one perceptual unit angle.",
    }
}

impl Method {
    /// The methods that need the ray tracer.
    pub const SPARSE: &'static [Self] = &[Self::Reproject, Self::Poisson, Self::Cells];

    /// Whether it is one of [`Self::SPARSE`].
    pub fn is_sparse(self) -> bool {
        Self::SPARSE.contains(&self)
    }

    /// What its [`crate::Settings::strength`] is called.
    pub fn strength_name(self) -> &'static str {
        if self.is_sparse() { "scale" } else { "σ" }
    }

    /// What its [`crate::Settings::strength`] may be.
    pub fn strength_range(self) -> std::ops::RangeInclusive<f32> {
        if self.is_sparse() { super::ranges::SCALE } else { super::ranges::SIGMA }
    }
}

choice! {
    /// The function K that shares `kfr`'s columns among radii.
    #[non_exhaustive]
    KernelFamily {
        Power = "power": "K(x) = x^α, the paper's choice.",
        Polynomial = "polynomial": "A weighted sum of x, x², … x⁶.",
        Sine = "sine": "K(x) = sin(πx/2), which crowds the samples at the gaze.",
        Exponential = "exponential": "K(x) = (e^x − 1)/(e − 1).",
    }
}

choice! {
    /// One of a stereo pair.
    Eye {
        Left = "left": "The left eye.",
        Right = "right": "The right eye.",
    }
}

choice! {
    /// How radiance is fitted to the display's range.
    #[non_exhaustive]
    ToneMap {
        Soft = "soft": "Linear, with highlights rolled off to white.",
        Filmic = "filmic": "The ACES curve: film-like contrast, and highlights that fade to white.",
        Neutral = "neutral": "Khronos PBR Neutral: `soft` with deeper darks, which keeps material colours in bright light.",
        Clamp = "clamp": "No curve: radiance above 1 is cut off.",
    }
}

choice! {
    /// What is drawn where there is no surface.
    #[non_exhaustive]
    Background {
        Sky = "sky": "The environment.",
        Transparent = "transparent": "Nothing: alpha is 0 there.",
    }
}

choice! {
    /// Which picture goes to the target.
    #[non_exhaustive]
    Show {
        Final = "final": "The finished image.",
        Buffer = "buffer": "The reduced buffer that was shaded.",
        Split = "split": "The method on the left of the wipe and full on its right.",
        Difference = "difference": "The error against full, from black (none) by red (16 levels) to white (64 or more).",
        Density = "density": "Samples a pixel, from red (2 or more) by yellow (1) to violet (1/64 or fewer).",
        Rings = "rings": "Rings of eccentricity round the gaze: 2°, 5°, then every 10°.",
        Albedo = "albedo": "Base colour.",
        Normal = "normal": "World-space shading normals.",
        Material = "material": "Occlusion in red, roughness in green and metalness in blue.",
        Depth = "depth": "Distance from the camera; near is bright.",
        Motion = "motion": "Movement on screen since the last frame; grey is none.",
        Triangles = "triangles": "A colour for each triangle.",
    }
}
