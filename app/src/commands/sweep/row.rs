//! One entry's measurements.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use foveal_engine::{Choice, Method, Pass};
use serde::Serialize;

use super::FORMAT_VERSION;
use super::conditions::Conditions;
use super::grid::Point;
use crate::commands::bench::Timed;
use crate::files::{Cells, escape_csv_formula};
use crate::quality::{Comparison, FOVEA, PERIPHERY, WHOLE_IMAGE};

const POINT_COLUMNS: [&str; 4] = ["method", "sigma", "alpha", "sigma_non_dominant"];
const FIGURE_COLUMNS: [&str; 19] = [
    "speedup",
    "weighted_ssim",
    "frame_ms",
    "frame_p95_ms",
    "frame_p99_ms",
    "low_1_percent_fps",
    "full_frame_ms",
    "cpu_ms",
    "gpu_ms",
    "shaded_samples",
    "frames",
    "psnr",
    "ssim",
    "flicker",
    "fovea_psnr",
    "fovea_ssim",
    "periphery_psnr",
    "periphery_ssim",
    "periphery_flicker",
];
const CONTEXT_COLUMNS: [&str; 6] = ["timing", "scene", "adapter", "width", "height", "format_version"];

#[derive(Serialize)]
pub struct Row {
    #[serde(flatten)]
    pub point: Point,
    /// By column. It has `speedup`, `weighted_ssim`, and whatever else was measured.
    #[serde(flatten)]
    figures: BTreeMap<String, f64>,
    pub timing: String,
}

fn figure_columns() -> impl Iterator<Item = String> {
    FIGURE_COLUMNS.map(String::from).into_iter().chain(Pass::ALL.iter().map(|pass| format!("{pass}_ms")))
}

/// Rounds to the CSV's six decimals, so that a row ranks the same before it is written and after it is read back.
pub fn rounded(figure: f64) -> f64 {
    (figure * 1e6).round() / 1e6
}

impl Row {
    /// `timed` begins with `full` and ends with the entry.
    pub fn new(point: Point, timed: &Timed, comparison: &Comparison) -> Option<Self> {
        let (full, outcome) = (timed.outcomes.first()?, timed.outcomes.last()?);
        let [whole, fovea, periphery] = [WHOLE_IMAGE, FOVEA, PERIPHERY].map(|range| comparison.scores(&range));
        let figures: [_; FIGURE_COLUMNS.len()] = [
            Some(outcome.speedup),
            Some(comparison.weighted_ssim()),
            Some(outcome.frame_ms.median),
            Some(outcome.frame_ms.p95),
            Some(outcome.frame_ms.p99),
            Some(outcome.low_1_percent_fps),
            Some(full.frame_ms.median),
            outcome.cpu_ms,
            outcome.gpu_ms,
            Some(outcome.shaded_samples as f64),
            Some(timed.frames as f64),
            whole.map(|scores| scores.psnr),
            whole.map(|scores| scores.ssim),
            whole.and_then(|scores| scores.flicker),
            fovea.map(|scores| scores.psnr),
            fovea.map(|scores| scores.ssim),
            periphery.map(|scores| scores.psnr),
            periphery.map(|scores| scores.ssim),
            periphery.and_then(|scores| scores.flicker),
        ];
        let passes = Pass::ALL.iter().map(|pass| outcome.passes_ms.get(pass.name()).copied());
        let measured = |(name, figure): (String, Option<f64>)| Some((name, rounded(figure?)));
        let figures = figure_columns().zip(figures.into_iter().chain(passes)).filter_map(measured).collect();
        Some(Self { point, figures, timing: timed.timing.to_string() })
    }

    pub fn figure(&self, column: &str) -> Option<f64> {
        self.figures.get(column).copied()
    }

    /// The figure to a number of decimals, or a dash.
    pub fn text(&self, column: &str, decimals: usize) -> String {
        self.figure(column).map_or("-".into(), |figure| format!("{figure:.decimals$}"))
    }

    pub fn speedup(&self) -> f64 {
        self.figure("speedup").unwrap_or_default()
    }

    /// The frame time as a share of `full`'s. It is positive and finite even if the table was edited.
    pub fn relative_time(&self) -> f64 {
        1.0 / self.speedup().max(1e-6)
    }

    pub fn quality(&self) -> f64 {
        self.figure("weighted_ssim").unwrap_or_default()
    }

    pub fn column_names() -> Vec<String> {
        POINT_COLUMNS
            .map(String::from)
            .into_iter()
            .chain(figure_columns())
            .chain(CONTEXT_COLUMNS.map(String::from))
            .collect()
    }

    pub fn cells(&self, Conditions { scene, adapter, size: [width, height], .. }: &Conditions) -> Vec<String> {
        let Point { method, sigma, alpha, sigma_non_dominant } = self.point;
        let point = [method.to_string(), sigma.to_string(), cell(alpha), cell(sigma_non_dominant)];
        let context = [self.timing.clone(), escape_csv_formula(scene), escape_csv_formula(adapter)];
        let numbers = [width, height, &FORMAT_VERSION].map(u32::to_string);
        point
            .into_iter()
            .chain(figure_columns().map(|name| cell(self.figure(&name))))
            .chain(context)
            .chain(numbers)
            .collect()
    }

    pub fn from_cells(cells: &Cells) -> Result<Self> {
        cells.check_version(FORMAT_VERSION)?;
        let method: String = cells.required("method")?;
        let point = Point {
            method: Method::from_name(&method).with_context(|| format!("no method is named {method:?}"))?,
            sigma: cells.required("sigma")?,
            sigma_non_dominant: cells.optional("sigma_non_dominant")?,
            alpha: cells.optional("alpha")?,
        };
        cells.number("speedup").and(cells.number("weighted_ssim"))?;
        let mut figures = BTreeMap::new();
        for name in figure_columns() {
            figures.extend(cells.optional_number(&name)?.map(|figure| (name, figure)));
        }
        Ok(Self { point, figures, timing: cells.required("timing")? })
    }
}

fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

#[cfg(test)]
impl Row {
    /// A row for each entry, as `bench` takes it, with its speed-up and quality. `full` takes 40 ms.
    pub fn examples(rows: &[(&str, f64, f64)]) -> Vec<Self> {
        let row = |&(entry, speedup, quality): &(&str, f64, f64)| {
            let mut settings = foveal_engine::Settings::default();
            settings.stereo.enabled = entry.contains('/');
            let settings = entry.parse::<crate::commands::bench::Entry>().unwrap().applied_to(settings).unwrap();
            let figures = [("speedup", speedup), ("weighted_ssim", quality), ("full_frame_ms", 40.0)];
            let figures = figures.map(|(name, figure)| (name.into(), figure)).into();
            Self { point: Point::of(&settings), figures, timing: String::new() }
        };
        rows.iter().map(row).collect()
    }
}
