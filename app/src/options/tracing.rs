//! The flags of the ray tracer and its sparse methods.

use clap::Args;
use foveal_engine::{Degrees, FovealRegion, Reconstruction, Settings, Technique, ranges};

use super::parse::{choice, number, pair, whole};
use super::settings::set;
use crate::report::note;

const TRACER: &str = "Ray tracer";
const SPARSE: &str = "Sparse methods (with --renderer ray)";

#[derive(Args)]
pub struct TracingArgs {
    /// How a glTF scene is drawn [default: raster]
    #[arg(long, value_parser = choice::<Technique>(), help_heading = TRACER)]
    renderer: Option<Technique>,
    /// Rays from the camera for each pixel, texel, point or cell, 1 to 64 [default: 1]
    #[arg(long, value_name = "N", value_parser = whole(ranges::SAMPLES), help_heading = TRACER)]
    samples: Option<u32>,
    /// Ambient occlusion rays from each surface [default: 0]
    #[arg(long, value_name = "N", value_parser = whole(ranges::AO_SAMPLES), help_heading = TRACER)]
    ao_samples: Option<u32>,
    /// Their length, as a share of the scene's diagonal [default: 0.04]
    #[arg(long, value_name = "SHARE", value_parser = number(ranges::AO_REACH), help_heading = TRACER)]
    ao_reach: Option<f32>,
    /// Shadow rays to each light: 1 gives hard shadows, and more give the lights an area [default: 1]
    #[arg(long, value_name = "N", value_parser = whole(ranges::LIGHT_SAMPLES), help_heading = TRACER)]
    light_samples: Option<u32>,
    /// The sun's radius as an area light [default: 2]
    #[arg(long, value_name = "DEGREES", value_parser = number(ranges::SUN_RADIUS), help_heading = TRACER)]
    sun_radius: Option<f32>,
    /// A lamp's radius as an area light; nothing within it casts a shadow [default: 0.1]
    #[arg(long, value_name = "METRES", value_parser = number(ranges::LAMP_RADIUS), help_heading = TRACER)]
    lamp_radius: Option<f32>,
    /// Let only the sun cast shadows, as in the rasteriser
    #[arg(long, help_heading = TRACER)]
    no_lamp_shadows: bool,
    /// How often a ray may be mirrored or refracted, 0 to 16 [default: 4]
    #[arg(long, value_name = "N", value_parser = whole(ranges::BOUNCES), help_heading = TRACER)]
    bounces: Option<u32>,

    /// What they have in place of σ: it multiplies every eccentricity, 0.25 to 8 [default: 1]
    #[arg(long, value_parser = number(ranges::SCALE), help_heading = SPARSE)]
    scale: Option<f32>,
    /// The scale for the non-dominant eye [default: the same]
    #[arg(long, value_name = "SCALE", value_parser = number(ranges::SCALE), help_heading = SPARSE)]
    scale_non_dominant: Option<f32>,
    /// reproject's fall-off [default: medium]
    #[arg(long, value_parser = choice::<FovealRegion>(), help_heading = SPARSE)]
    region: Option<FovealRegion>,
    /// reproject's own radii in degrees: every pixel is traced within the first, and the fewest beyond the second
    #[arg(long, value_name = "R0,R1", value_parser = pair(ranges::ECCENTRICITY), help_heading = SPARSE)]
    radii: Option<[f32; 2]>,
    /// The share of pixels that reproject traces beyond them
    #[arg(long, value_name = "SHARE", value_parser = number(ranges::FRACTION), help_heading = SPARSE)]
    least_share: Option<f32>,
    /// Calm the noise of occlusion and soft shadows where reproject traces edges again
    #[arg(long, help_heading = SPARSE)]
    light_filter: bool,
    /// How poisson makes pixels from points [default: nearest]
    #[arg(long, value_name = "KIND", value_parser = choice::<Reconstruction>(), help_heading = SPARSE)]
    reconstruction: Option<Reconstruction>,
    /// k, the points that make a pixel under shepard and rbf, 2 to 20 [default: 5]
    #[arg(long, value_name = "K", value_parser = whole(ranges::NEIGHBOURS), help_heading = SPARSE)]
    neighbours: Option<u32>,
}

impl TracingArgs {
    pub fn apply(&self, Settings { tracing, sparse, reproject, poisson, .. }: &mut Settings) {
        set(&mut tracing.renderer, self.renderer);
        let before = *tracing;
        set(&mut tracing.samples, self.samples);
        set(&mut tracing.ao_samples, self.ao_samples);
        set(&mut tracing.ao_reach, self.ao_reach);
        set(&mut tracing.light_samples, self.light_samples);
        set(&mut tracing.sun_radius, self.sun_radius.map(Degrees));
        set(&mut tracing.lamp_radius, self.lamp_radius);
        tracing.lamp_shadows &= !self.no_lamp_shadows;
        set(&mut tracing.bounces, self.bounces);
        if *tracing != before && tracing.renderer != Technique::Ray {
            note!("warning: the ray tracer's flags have no effect without --renderer ray");
        }

        set(&mut sparse.scale, self.scale);
        sparse.scale_non_dominant = self.scale_non_dominant.or(sparse.scale_non_dominant);
        *reproject = self.region.map_or(*reproject, |region| reproject.with_region(region));
        [reproject.inner, reproject.outer] =
            self.radii.map_or([reproject.inner, reproject.outer], |radii| radii.map(Degrees));
        set(&mut reproject.least_share, self.least_share);
        reproject.light_filter |= self.light_filter;
        set(&mut poisson.reconstruction, self.reconstruction);
        set(&mut poisson.neighbours, self.neighbours);
        if self.neighbours.is_some() && poisson.reconstruction == Reconstruction::Nearest {
            note!("warning: --neighbours has no effect without --reconstruction shepard or rbf");
        }
    }
}
