//! The flags that override a preset.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use foveal_engine::{Background, Degrees, Display, Eye, KernelFamily, Method, Show, ToneMap, ranges};

use super::parse::{choice, number, polynomial, whole};
use super::steering::GazeAndPacingArgs;
use super::tracing::TracingArgs;
use crate::content::Preset;
use crate::report::note;

#[derive(Args)]
pub struct SettingsArgs {
    /// Settings to start from, which flags override: a file, or meng-kfr, meng-eye-dominance, log-polar or balanced
    #[arg(long, value_name = "FILE.toml")]
    pub preset: Option<PathBuf>,

    /// Where the samples go [default: kfr]
    #[arg(long, value_parser = choice::<Method>(), help_heading = "Foveation")]
    method: Option<Method>,
    /// σ, 1 to 8: about 1/σ² samples a pixel. In stereo, the dominant eye's [default: 1.8; in stereo 2]
    #[arg(long, value_parser = number(ranges::SIGMA), allow_hyphen_values = true, help_heading = "Foveation")]
    sigma: Option<f32>,
    /// α, 1 to 6: higher moves samples from the centre to the periphery [default: 4]
    #[arg(long, value_parser = number(ranges::ALPHA), allow_hyphen_values = true, help_heading = "Foveation")]
    alpha: Option<f32>,
    /// The kernel function [default: power]
    #[arg(long, value_parser = choice::<KernelFamily>(), help_heading = "Foveation")]
    kernel: Option<KernelFamily>,
    /// The polynomial kernel's weights for x to x⁶ [default: 0,0.25,0,0.5,0,0.25]
    #[arg(long, value_name = "WEIGHTS", value_parser = polynomial, help_heading = "Foveation")]
    polynomial: Option<[f32; 6]>,

    /// The radius that balanced keeps native; its fall-off is then solved to fit σ [default: follows from σ]
    #[arg(long, value_name = "DEGREES", value_parser = number(ranges::FOVEA), allow_hyphen_values = true, help_heading = "Foveation")]
    fovea: Option<f32>,
    /// Draw every triangle as the file has it, however coarse the samples are
    #[arg(long, help_heading = "Foveation")]
    no_lod: bool,

    /// Two eyes side by side, the left on the left
    #[arg(long, help_heading = "Stereo")]
    stereo: bool,
    /// The eye that gets --sigma [default: right]
    #[arg(long, value_name = "EYE", value_parser = choice::<Eye>(), help_heading = "Stereo")]
    dominant_eye: Option<Eye>,
    /// σ for the other eye [default: 3]
    #[arg(long, value_name = "SIGMA", value_parser = number(ranges::SIGMA), allow_hyphen_values = true, help_heading = "Stereo")]
    sigma_non_dominant: Option<f32>,
    /// The distance between the eyes [default: 0.063]
    #[arg(long, value_name = "METRES", value_parser = number(ranges::EYE_DISTANCE), allow_hyphen_values = true, help_heading = "Stereo")]
    eye_distance: Option<f32>,

    /// Switch temporal anti-aliasing off
    #[arg(long, help_heading = "Filters")]
    no_taa: bool,
    /// Switch both of kfr's Gaussians off
    #[arg(long, help_heading = "Filters")]
    no_gaussian: bool,
    /// Scale the Gaussian that widens with eccentricity, 0 to 3 [default: 1]
    #[arg(long, value_name = "SCALE", value_parser = number(ranges::GAUSSIAN_SCALE), allow_hyphen_values = true, help_heading = "Filters")]
    gaussian_scale: Option<f32>,

    /// Put back contrast that balanced and uniform lose, 0 to 2 [default: 0, which is off]
    #[arg(long, value_name = "STRENGTH", value_parser = number(ranges::CONTRAST), allow_hyphen_values = true, help_heading = "Filters")]
    contrast: Option<f32>,

    /// An equirectangular .hdr or .exr image [default: the built-in sky]
    #[arg(long, value_name = "FILE", help_heading = "Lighting")]
    env: Option<PathBuf>,
    /// Scale the environment's light [default: 1]
    #[arg(long, value_name = "SCALE", value_parser = number(ranges::INTENSITY), allow_hyphen_values = true, help_heading = "Lighting")]
    env_intensity: Option<f32>,
    /// Turn the environment about the vertical [default: 0]
    #[arg(long, value_name = "DEGREES", value_parser = number(ranges::ROTATION), allow_hyphen_values = true, help_heading = "Lighting")]
    env_rotation: Option<f32>,
    /// Scale the sun's light [default: 1]
    #[arg(long, value_name = "SCALE", value_parser = number(ranges::INTENSITY), allow_hyphen_values = true, help_heading = "Lighting")]
    sun_intensity: Option<f32>,
    /// Scale every other light [default: 1]
    #[arg(long, value_name = "SCALE", value_parser = number(ranges::INTENSITY), allow_hyphen_values = true, help_heading = "Lighting")]
    lamp_intensity: Option<f32>,
    /// Switch the sun's shadows off
    #[arg(long, help_heading = "Lighting")]
    no_shadows: bool,
    /// Each stop doubles the brightness [default: 0]
    #[arg(long, value_name = "STOPS", value_parser = number(ranges::EXPOSURE), allow_hyphen_values = true, help_heading = "Lighting")]
    exposure: Option<f32>,
    /// How radiance is fitted to the display [default: soft]
    #[arg(long, value_name = "CURVE", value_parser = choice::<ToneMap>(), help_heading = "Lighting")]
    tone_map: Option<ToneMap>,

    /// The finished image, or a view into its making [default: final]
    #[arg(long, value_name = "VIEW", value_parser = choice::<Show>(), help_heading = "Output")]
    show: Option<Show>,
    /// Where `--show split` divides the image, 0 to 1 [default: 0.5]
    #[arg(long, value_name = "FRACTION", value_parser = number(ranges::FRACTION), allow_hyphen_values = true, help_heading = "Output")]
    wipe: Option<f32>,
    /// What is drawn where there is no surface [default: sky]
    #[arg(long, value_parser = choice::<Background>(), help_heading = "Output")]
    background: Option<Background>,
    /// How many transparent surfaces show one behind another, 1 to 16 [default: 4]
    #[arg(long, value_name = "N", value_parser = whole(ranges::TRANSPARENT_LAYERS), help_heading = "Output")]
    transparent_layers: Option<u32>,
    /// monitor, headset, a width and distance such as 53cm@60cm, or a diagonal such as 110deg [default: monitor]
    #[arg(long, help_heading = "Output")]
    display: Option<Display>,

    #[command(flatten)]
    tracing: TracingArgs,
    #[command(flatten)]
    steering: GazeAndPacingArgs,
    #[command(flatten)]
    lens: super::light_field::LensArgs,
}

impl SettingsArgs {
    /// The defaults, then the preset, then the flags.
    pub fn resolve(&self) -> Result<Preset> {
        self.resolve_for(false)
    }

    /// `is_stereo` stands for `--stereo`, where another flag implies it.
    pub fn resolve_for(&self, is_stereo: bool) -> Result<Preset> {
        let mut preset = self.preset.as_deref().map(Preset::load).transpose()?.unwrap_or_default();
        preset.environment = self.env.clone().or(preset.environment);
        let settings = &mut preset.settings;

        let stereo = &mut settings.stereo;
        stereo.enabled |= self.stereo || is_stereo;
        set(&mut stereo.dominant_eye, self.dominant_eye);
        set(&mut stereo.sigma_non_dominant, self.sigma_non_dominant);
        set(&mut stereo.eye_distance, self.eye_distance);

        let foveation = &mut settings.foveation;
        set(&mut foveation.method, self.method);
        set(if stereo.enabled { &mut stereo.sigma_dominant } else { &mut foveation.sigma }, self.sigma);
        set(&mut foveation.alpha, self.alpha);
        set(&mut foveation.kernel, self.kernel.or(self.polynomial.map(|_| KernelFamily::Polynomial)));
        set(&mut foveation.polynomial, self.polynomial);
        foveation.fovea = self.fovea.map(Degrees).or(foveation.fovea);
        foveation.lod &= !self.no_lod;

        let filters = &mut settings.filters;
        filters.taa &= !self.no_taa;
        filters.inner_gaussian &= !self.no_gaussian;
        filters.post_gaussian &= !self.no_gaussian;
        set(&mut filters.gaussian_scale, self.gaussian_scale);
        set(&mut filters.contrast, self.contrast);

        let lighting = &mut settings.lighting;
        set(&mut lighting.env_intensity, self.env_intensity);
        set(&mut lighting.env_rotation, self.env_rotation.map(Degrees));
        set(&mut lighting.sun_intensity, self.sun_intensity);
        set(&mut lighting.lamp_intensity, self.lamp_intensity);
        lighting.shadows &= !self.no_shadows;
        set(&mut lighting.exposure, self.exposure);
        set(&mut lighting.tone_map, self.tone_map);

        let output = &mut settings.output;
        set(&mut output.show, self.show);
        set(&mut output.wipe, self.wipe);
        set(&mut output.background, self.background);
        set(&mut output.transparent_layers, self.transparent_layers);
        set(&mut output.display, self.display);

        self.tracing.apply(settings);
        self.steering.apply(settings);
        self.lens.apply(&mut settings.light_field);
        settings.validate()?;
        self.warn_of_unused_flags(&preset);
        Ok(preset)
    }

    fn warn_of_unused_flags(&self, Preset { settings, .. }: &Preset) {
        let kernel = settings.foveation.kernel;
        if self.alpha.is_some() && settings.foveation.method == Method::Kfr && kernel != KernelFamily::Power {
            note!("warning: --alpha shapes the power kernel, and has no effect on {kernel}");
        }
        let method = settings.foveation.method;
        if method.is_sparse() && (self.sigma.or(self.sigma_non_dominant).or(settings.pacing.target_ms)).is_some() {
            note!("warning: {method} has no σ to set or steer; --scale makes it coarser");
        }
        let has_stereo_flag = self.dominant_eye.is_some() || self.sigma_non_dominant.or(self.eye_distance).is_some();
        if has_stereo_flag && !settings.stereo.enabled {
            note!("warning: --dominant-eye, --sigma-non-dominant and --eye-distance have no effect without --stereo");
        }
    }
}

pub(super) fn set<T>(setting: &mut T, flag: Option<T>) {
    if let Some(value) = flag {
        *setting = value;
    }
}
