//! What the reports share. Each is one HTML file that needs no other file, no network and no script.
//! `html!` escapes every name.

mod axis;

use maud::{DOCTYPE, Markup, PreEscaped, html};

pub use axis::Axis;

const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
/// A palette that stays distinct under the common kinds of colour blindness.
const COLOURS: [&str; 9] =
    ["#7d8590", "#e69f00", "#0072b2", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#6f4bb2", "#a89b1f"];

pub fn colour(index: usize) -> &'static str {
    COLOURS[index % COLOURS.len()]
}

/// A chart marker. Markers differ in shape as well as colour, so that they survive greyscale printing.
pub fn marker(index: usize) -> Markup {
    const SHAPES: [&str; 4] =
        ["M0-6 6 0 0 6-6 0z", "M-4.5-4.5h9v9h-9z", "M0-6 5.5 4h-11z", "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0"];
    html! { path d=(SHAPES[index % SHAPES.len()]) fill=(colour(index)) {} }
}

pub fn document(title: &str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (title) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body { (body) }
        }
    };
    page.into_string()
}
