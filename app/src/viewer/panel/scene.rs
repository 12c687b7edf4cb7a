//! The group that chooses among a glTF file's scenes, material variants and animation clips.

use egui::{Button, ComboBox, Ui};
use foveal_engine::Clips;

use super::widgets::{Row, Scale, button, column_width};
use super::{Controls, Request};
use crate::content::SceneInfo;

pub fn has_choices(scene: &SceneInfo) -> bool {
    scene.scene_names.len() > 1 || !scene.variants.is_empty() || !scene.clips().is_empty()
}

pub fn show(ui: &mut Ui, controls: &mut Controls, scene: &SceneInfo) {
    let mut request = scene.request.clone();
    if scene.scene_names.len() > 1 {
        named(ui, Row("Scene", "Which of the file's scenes is drawn."), &mut request.options.scene, &scene.scene_names);
    }
    if !scene.variants.is_empty() {
        named(
            ui,
            Row("Variant", "Which of the file's sets of materials is used."),
            &mut request.options.variant,
            &scene.variants,
        );
    }
    if request != scene.request {
        controls.requests.push(Request::Reload(request));
    }
    if !scene.clips().is_empty() {
        animation(ui, controls, scene);
    }
}

fn named(ui: &mut Ui, row: Row, chosen: &mut Option<String>, names: &[String]) {
    row.custom(ui, chosen, None, |ui, chosen| {
        let text = chosen.as_deref().unwrap_or("default").to_owned();
        // Names need not be unique, and a repeated one is asked for by its number.
        let key = |index: usize| {
            if names[..index].contains(&names[index]) { index.to_string() } else { names[index].clone() }
        };
        list(ui, row, &text, chosen, names.iter().enumerate().map(|(index, name)| (Some(key(index)), name.as_str())));
    });
}

fn list<'a, T: PartialEq>(
    ui: &mut Ui,
    row: Row,
    text: &str,
    value: &mut T,
    options: impl Iterator<Item = (T, &'a str)>,
) {
    let list = ComboBox::from_id_salt(row.0).width(ui.available_width()).truncate().selected_text(text);
    let list = list.show_ui(ui, |ui| options.for_each(|(option, name)| _ = ui.selectable_value(value, option, name)));
    row.explain(list.response);
}

fn animation(ui: &mut Ui, controls: &mut Controls, scene: &SceneInfo) {
    let Controls { playhead, is_playing, .. } = controls;
    let single = scene.clips().iter().enumerate().map(|(index, clip)| (Clips::One(index), clip.name.as_str()));
    let options = single.chain([(Clips::All, "all clips"), (Clips::None, "rest pose")]);
    let text = options.clone().find(|(clips, _)| *clips == playhead.clips).map_or("", |(_, name)| name);
    let row = Row("Clip", "Which of the file's animations plays.");
    row.custom(ui, &mut playhead.clips, Clips::default(), |ui, clips| list(ui, row, text, clips, options));

    Row("Playback", "Play or pause. (K)").plain(ui, |ui| {
        let width = column_width(ui, 2);
        for (name, plays) in [("play", true), ("pause", false)] {
            if button(ui, width, Button::new(name).selected(*is_playing == plays), "Play or pause. (K)") {
                *is_playing = plays;
            }
        }
    });

    let playing = scene
        .clips()
        .iter()
        .enumerate()
        .filter(|(index, _)| [Clips::All, Clips::One(*index)].contains(&playhead.clips));
    let duration = playing.map(|(_, clip)| clip.duration_s).fold(0.0, f32::max);
    if duration > 0.0 {
        let is_within = (0.0..=duration.into()).contains(&playhead.time_s);
        let shown = if is_within { playhead.time_s } else { playhead.time_s.rem_euclid(duration.into()) } as f32;
        let mut scrubbed = shown;
        let seconds = Scale::Linear { decimals: 2, unit: " s" };
        Row("Time", "Drag to scrub, which pauses.").slider(ui, &mut scrubbed, 0.0, 0.0..=duration, seconds);
        if scrubbed != shown {
            (playhead.time_s, *is_playing) = (scrubbed.into(), false);
        }
    }
}
