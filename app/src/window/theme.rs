//! The interface's colours, type and spacing.

use egui::{Color32, FontDefinitions, FontFamily, FontId, TextStyle, Theme, vec2};

pub const PANEL: Color32 = Color32::from_rgb(30, 32, 37);
/// Behind the header and the plot.
pub const BAND: Color32 = Color32::from_rgb(22, 23, 27);
pub const ACCENT: Color32 = Color32::from_rgb(46, 108, 186);
pub const RECORDING: Color32 = Color32::from_rgb(176, 48, 52);
pub const ROW_HEIGHT: f32 = 20.0;

pub fn apply_theme(context: &egui::Context) {
    // The monospaced font has the arrows and superscripts that the proportional one lacks.
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families.get(&FontFamily::Monospace).cloned().unwrap_or_default();
    fonts.families.entry(FontFamily::Proportional).or_default().extend(fallbacks.into_iter().take(1));
    context.set_fonts(fonts);

    context.set_theme(Theme::Dark);
    context.style_mut_of(Theme::Dark, |style| {
        style.text_styles.insert(TextStyle::Small, FontId::proportional(11.5));
        style.interaction.selectable_labels = false;
        style.spacing.item_spacing = vec2(5.0, 4.0);
        style.spacing.interact_size.y = ROW_HEIGHT;
        style.spacing.slider_rail_height = 5.0;
        style.spacing.tooltip_width = 320.0;
        style.spacing.scroll.dormant_handle_opacity = 0.5;

        let visuals = &mut style.visuals;
        visuals.selection.bg_fill = ACCENT;
        visuals.selection.stroke.color = Color32::WHITE;
        visuals.slider_trailing_fill = true;
        visuals.window_fill = PANEL;
        visuals.extreme_bg_color = Color32::from_rgb(13, 14, 17);
        visuals.weak_text_color = Some(Color32::from_gray(150));
        visuals.error_fg_color = Color32::from_rgb(255, 138, 128);
        visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(205);
        visuals.widgets.noninteractive.bg_stroke.color = Color32::from_rgb(48, 51, 58);
        visuals.widgets.inactive.fg_stroke.color = Color32::from_gray(222);
        visuals.widgets.inactive.bg_fill = Color32::from_rgb(58, 62, 71);
        visuals.widgets.inactive.weak_bg_fill = Color32::from_rgb(48, 51, 59);
    });
}
