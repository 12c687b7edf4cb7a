//! Which settings are measured.

use std::fmt;

use anyhow::Result;
use clap::Args;
use clap::builder::ArgPredicate::IsPresent;
use foveal_engine::{Method, Settings, ranges};
use serde::Serialize;

use crate::commands::bench::Entry;
use crate::content::takes_alpha;
use crate::options::parse::{choice, number};
use crate::report;

/// `--method`, `--sigma` or `--alpha` leaves its list empty, which stands for that one value.
#[derive(Args)]
pub struct Grid {
    /// The methods to measure beside full
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = choice::<Method>(), conflicts_with = "method")]
    #[arg(default_value = "uniform,kfr,balanced", default_value_if("method", IsPresent, None))]
    methods: Vec<Method>,
    /// The values of σ. In stereo, the dominant eye's
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = number(ranges::SIGMA), conflicts_with = "sigma")]
    #[arg(default_value = "1.4,1.8,2.4,3,4", default_value_if("sigma", IsPresent, None))]
    sigmas: Vec<f32>,
    /// The values of α, for the methods that it affects
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = number(ranges::ALPHA), conflicts_with = "alpha")]
    #[arg(default_value = "2,4", default_value_if("alpha", IsPresent, None))]
    alphas: Vec<f32>,
}

impl Grid {
    /// `full`, then every combination of method, α and σ, without those that differ only in a value that has no effect.
    pub fn entries(&self, base: Settings) -> Result<Vec<Settings>> {
        let mut entries = vec![Entry::new(Method::Full, None).applied_to(base)?];
        for method in each(&self.methods) {
            for alpha in each(&self.alphas) {
                for sigma in each(&self.sigmas) {
                    let mut settings = Entry::new(method.unwrap_or(base.foveation.method), sigma).applied_to(base)?;
                    settings.foveation.alpha = alpha.unwrap_or(base.foveation.alpha);
                    if entries.iter().all(|earlier| Point::of(earlier) != Point::of(&settings)) {
                        entries.push(settings);
                    }
                }
            }
        }
        Ok(entries)
    }
}

fn each<T: Copy>(list: &[T]) -> impl Iterator<Item = Option<T>> {
    list.iter().copied().map(Some).chain(list.is_empty().then_some(None))
}

/// A point of the grid: the parameters that identify an entry.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Point {
    pub method: Method,
    pub sigma: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sigma_non_dominant: Option<f32>,
    /// `None` where it has no effect.
    pub alpha: Option<f32>,
}

impl Point {
    pub fn of(settings: &Settings) -> Self {
        let (foveation, (sigma, sigma_non_dominant)) = (settings.foveation, report::sigmas(settings));
        let has_alpha = takes_alpha(foveation.method, foveation.kernel);
        Self { method: foveation.method, sigma, sigma_non_dominant, alpha: has_alpha.then_some(foveation.alpha) }
    }

    /// The method's name, which for `uniform` also says how it differs from the baseline.
    pub fn family(self) -> String {
        let is_unequal = self.method == Method::Uniform && !super::baseline::includes(self);
        format!("{}{}", self.method, if is_unequal { " with unequal eyes" } else { "" })
    }

    pub fn file_stem(self) -> String {
        let alpha = self.alpha.map(|alpha| format!("-a{alpha}")).unwrap_or_default();
        format!("{}-s{}{alpha}", self.method, self.sigma)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&report::label(self.method, self.sigma, self.sigma_non_dominant))?;
        self.alpha.map_or(Ok(()), |alpha| write!(f, " α{alpha}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn alpha_multiplies_only_the_methods_that_it_affects() {
        let methods = vec![Method::Kfr, Method::Full, Method::Uniform, Method::Balanced];
        let grid = Grid { methods, sigmas: vec![2.0, 2.0], alphas: vec![1.0, 3.0] };
        let labels =
            |base| Vec::from_iter(grid.entries(base).unwrap().iter().map(|entry| Point::of(entry).to_string()));
        let mut base = Settings::default();
        assert_eq!(labels(base), ["full", "kfr:2 α1", "kfr:2 α3", "uniform:2", "balanced:2 α1", "balanced:2 α3"]);
        (base.foveation.kernel, base.stereo.enabled) = (foveal_engine::KernelFamily::Sine, true);
        assert_eq!(labels(base)[1..3], ["kfr:2/3", "uniform:2/3"]);
    }
}
