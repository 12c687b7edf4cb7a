//! The frame with its crops outlined, and each entry's crops.

use std::fs;
use std::io::Cursor;

use anyhow::Result;
use base64::prelude::{BASE64_STANDARD, Engine};
use image::{ImageFormat, imageops};
use maud::{Markup, html};

use super::name;
use crate::commands::sweep::crops::Crops;
use crate::commands::sweep::folder::Folder;
use crate::commands::sweep::ranking::Ranked;

const OVERVIEW_SIDE: u32 = 720;

pub fn render(ranked: &[Ranked], Crops { reference, squares }: &Crops, folder: &Folder) -> Result<Markup> {
    let (width, height) = reference.dimensions();
    let reduction = width.max(height).div_ceil(OVERVIEW_SIDE);
    let mut overview = Cursor::new(Vec::new());
    imageops::thumbnail(*reference, width.div_ceil(reduction), height.div_ceil(reduction))
        .write_to(&mut overview, ImageFormat::Png)?;
    let share = |pixels: u32, whole: u32| format!("{:.2}%", 100.0 * f64::from(pixels) / f64::from(whole));
    let [fovea, periphery] = squares;

    Ok(html! {
        p {
            "Two squares of the last frame, " (fovea.side) " pixels wide and enlarged. In each pair the left is at the "
            "gaze and the right is " (periphery.eccentricity.0.round()) "° from it."
        }
        div.overview {
            img alt="The whole frame, drawn by full" src=(data_address(overview.get_ref()));
            @for crop in squares {
                span style={
                    "left:" (share(crop.left, width)) ";top:" (share(crop.top, height))
                    ";width:" (share(crop.side, width)) ";height:" (share(crop.side, height))
                } { small { (crop.name) } }
            }
        }
        div.crops {
            @for entry in ranked {
                figure {
                    @for crop in squares {
                        @match fs::read(crop.path(entry.row.point, folder)) {
                            Ok(png) => { img alt={ (entry.row.point) ", " (crop.name) } src=(data_address(&png)); }
                            Err(_) => { p { "The " (crop.name) "'s file is missing." } }
                        }
                    }
                    figcaption {
                        span { (name(entry)) }
                        span { (entry.row.text("speedup", 2)) "× · " (entry.row.text("weighted_ssim", 4)) }
                    }
                }
            }
        }
    })
}

fn data_address(png: &[u8]) -> String {
    format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png))
}
