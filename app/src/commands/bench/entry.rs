//! Parses the items of `bench --methods`.

use std::str::FromStr;

use anyhow::{Result, ensure};
use foveal_engine::{Choice, Method, Settings};

use crate::options::parse::number_in;

/// One item of `--methods`: `kfr`, `kfr:1.8` or `kfr:2/3`. A sparse method's numbers are its scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entry {
    method: Method,
    sigma: Option<f32>,
    sigma_non_dominant: Option<f32>,
}

impl FromStr for Entry {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, sigmas) = text.split_once(':').map_or((text, None), |(name, sigmas)| (name, Some(sigmas)));
        let names = || Method::ALL.iter().map(|method| method.name()).collect::<Vec<_>>().join(", ");
        let method =
            Method::from_name(name.trim()).ok_or_else(|| format!("expected one of {}, as in kfr:1.8", names()))?;
        let mut sigmas = sigmas
            .into_iter()
            .flat_map(|sigmas| sigmas.splitn(2, '/'))
            .map(|sigma| number_in(sigma, &method.strength_range()));
        Ok(Self { method, sigma: sigmas.next().transpose()?, sigma_non_dominant: sigmas.next().transpose()? })
    }
}

impl Entry {
    pub fn new(method: Method, sigma: Option<f32>) -> Self {
        Self { method, sigma, sigma_non_dominant: None }
    }

    pub fn applied_to(self, mut settings: Settings) -> Result<Settings> {
        let is_stereo = settings.stereo.enabled;
        ensure!(is_stereo || self.sigma_non_dominant.is_none(), "a σ for each eye in --methods needs --stereo");
        settings.foveation.method = self.method;
        for &eye in settings.eyes() {
            let is_other_eye = eye.is_some_and(|eye| eye != settings.stereo.dominant_eye);
            if let Some(strength) = if is_other_eye { self.sigma_non_dominant } else { self.sigma } {
                settings.set_strength(eye, strength);
            }
        }
        Ok(settings)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_set_the_sigma_of_the_eyes_in_use() {
        let mut stereo = Settings::default();
        stereo.stereo.enabled = true;
        let apply = |text: &str, settings| text.parse::<Entry>().unwrap().applied_to(settings);
        assert_eq!(apply("uniform:3", Settings::default()).unwrap().strength(None), 3.0);
        let both = apply("kfr:2.5/4", stereo).unwrap().stereo;
        assert_eq!((both.sigma_dominant, both.sigma_non_dominant), (2.5, 4.0));
        assert!(apply("kfr:2/3", Settings::default()).is_err());
        assert!(["fast", "kfr:", "kfr:9", "kfr:2/3/4", "8"].iter().all(|text| text.parse::<Entry>().is_err()));
    }
}
