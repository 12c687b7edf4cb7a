//! Rows of a label, a control and a button that resets it.

use std::ops::RangeInclusive;

use egui::{Align, Button, ComboBox, Layout, Response, Slider, SliderClamping, Ui, vec2};
use foveal_engine::Choice;

use crate::window::theme::ROW_HEIGHT;

const LABEL_WIDTH: f32 = 96.0;
const NUMBER_WIDTH: f32 = 54.0;
const RESET_WIDTH: f32 = 18.0;
/// More choices than this go in a drop-down list.
const MAX_SEGMENTS: usize = 3;

/// A label and its tooltip.
#[derive(Clone, Copy)]
pub struct Row<'a>(pub &'a str, pub &'a str);

/// How a slider spreads and prints its values.
#[derive(Clone, Copy)]
pub enum Scale {
    Linear { decimals: usize, unit: &'static str },
    Logarithmic { decimals: usize, unit: &'static str },
}

impl Scale {
    pub const PLAIN: Self = Self::Linear { decimals: 2, unit: "" };
    pub const FACTOR: Self = Self::Logarithmic { decimals: 2, unit: "×" };
    pub const DEGREES: Self = Self::Linear { decimals: 0, unit: "°" };
}

impl Row<'_> {
    /// A row with nothing to reset.
    pub fn plain(self, ui: &mut Ui, control: impl FnOnce(&mut Ui)) {
        self.custom(ui, &mut (), (), |ui, ()| control(ui));
    }

    pub fn custom<T: PartialEq>(self, ui: &mut Ui, value: &mut T, default: T, control: impl FnOnce(&mut Ui, &mut T)) {
        let Self(label, tip) = self;
        ui.horizontal(|ui| {
            cell(ui, LABEL_WIDTH, |ui| _ = ui.label(label).on_hover_text(tip).on_disabled_hover_text(tip));
            cell(ui, ui.available_width() - RESET_WIDTH - ui.spacing().item_spacing.x, |ui| control(ui, value));
            let reset = ui.add_visible(*value != default, Button::new("↺").frame(false));
            if reset.on_hover_text("Reset to the default").clicked() {
                *value = default;
            }
        });
    }

    pub fn slider(self, ui: &mut Ui, value: &mut f32, default: f32, range: RangeInclusive<f32>, scale: Scale) {
        let (Scale::Linear { decimals, unit } | Scale::Logarithmic { decimals, unit }) = scale;
        self.custom(ui, value, default, |ui, value| {
            ui.spacing_mut().slider_width = ui.available_width() - NUMBER_WIDTH - ui.spacing().item_spacing.x;
            ui.spacing_mut().interact_size.x = NUMBER_WIDTH;
            let mut edited = *value;
            let slider = Slider::new(&mut edited, range.clone())
                .clamping(SliderClamping::Edits)
                .logarithmic(matches!(scale, Scale::Logarithmic { .. }))
                .smallest_positive(if decimals == 0 { 0.5 } else { 0.01 })
                .fixed_decimals(decimals)
                .suffix(unit)
                .custom_parser(parse_number);
            if self.explain(ui.add(slider)).changed() && range.contains(&edited) {
                *value = edited;
            }
        });
    }

    pub fn count(self, ui: &mut Ui, value: &mut u32, default: u32, range: RangeInclusive<f32>) {
        let mut edited = *value as f32;
        let scale = if *range.end() > 32.0 {
            Scale::Logarithmic { decimals: 0, unit: "" }
        } else {
            Scale::Linear { decimals: 0, unit: "" }
        };
        self.slider(ui, &mut edited, default as f32, range, scale);
        *value = edited.round() as u32;
    }

    pub fn switch(self, ui: &mut Ui, value: &mut bool, default: bool) {
        self.custom(ui, value, default, |ui, value| {
            let state = if *value { "on" } else { "off" };
            self.explain(ui.checkbox(value, state));
        });
    }

    pub fn choice<T: Choice>(self, ui: &mut Ui, value: &mut T, default: T) {
        self.custom(ui, value, default, |ui, value| {
            if T::ALL.len() <= MAX_SEGMENTS {
                return segments(ui, value, T::ALL, T::ALL.len());
            }
            let list = ComboBox::from_id_salt(self.0).width(ui.available_width()).selected_text(value.name());
            let list = list.show_ui(ui, |ui| {
                for &option in T::ALL {
                    ui.selectable_value(value, option, option.name()).on_hover_text(option.description());
                }
            });
            self.explain(list.response);
        });
    }

    /// Gives a control the row's tooltip, and the row's label as its accessible name.
    pub fn explain(self, control: Response) -> Response {
        control.ctx.accesskit_node_builder(control.id, |node| node.set_label(self.0));
        control.on_hover_text(self.1).on_disabled_hover_text(self.1)
    }
}

/// Buttons of which one is chosen, each as wide as one of `columns`.
pub fn segments<T: Choice>(ui: &mut Ui, value: &mut T, options: &[T], columns: usize) {
    let mut chosen = Some(*value);
    optional_segments(ui, &mut chosen, options, columns);
    *value = chosen.unwrap_or(*value);
}

pub fn optional_segments<T: Choice>(ui: &mut Ui, value: &mut Option<T>, options: &[T], columns: usize) {
    let width = column_width(ui, columns);
    ui.spacing_mut().button_padding.x = 2.0;
    for &option in options {
        if button(ui, width, Button::new(option.name()).selected(*value == Some(option)), option.description()) {
            *value = Some(option);
        }
    }
}

pub fn column_width(ui: &Ui, columns: usize) -> f32 {
    let gap = ui.spacing().item_spacing.x;
    ((ui.available_width() + gap) / columns as f32 - gap).floor().max(0.0)
}

/// Whether it was clicked.
pub fn button(ui: &mut Ui, width: f32, button: Button, tip: &str) -> bool {
    ui.add_sized([width, ROW_HEIGHT], button.truncate()).on_hover_text(tip).on_disabled_hover_text(tip).clicked()
}

/// Takes a decimal comma as well as a point.
pub fn parse_number(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").replace('−', "-").parse().ok().filter(|number: &f64| number.is_finite())
}

pub fn cell(ui: &mut Ui, width: f32, contents: impl FnOnce(&mut Ui)) {
    let size = vec2(width.max(0.0), ui.spacing().interact_size.y);
    ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
        ui.set_width(size.x);
        contents(ui);
    });
}
