//! Writes egui's AccessKit tree to a file, so that the window tests can find widgets by their labels.
//!
//! It is on only when `FOVEAL_WIDGET_TREE` names the file. The file's form is for those tests, and may change.

use std::path::PathBuf;

use egui::accesskit::TreeUpdate;
use serde::Serialize;

use crate::files::user_file;

#[derive(PartialEq, Serialize)]
struct Widget {
    role: String,
    label: String,
    /// Left, top, right and bottom in the window, in points.
    bounds: [f64; 4],
}

pub struct WidgetTree {
    path: PathBuf,
    written: Vec<Widget>,
}

impl WidgetTree {
    pub fn from_environment(context: &egui::Context) -> Option<Self> {
        let path = std::env::var_os("FOVEAL_WIDGET_TREE")?.into();
        context.enable_accesskit();
        Some(Self { path, written: Vec::new() })
    }

    pub fn update(&mut self, tree: &TreeUpdate) {
        let widgets = tree.nodes.iter().filter_map(|(_, node)| {
            // AccessKit stores static text as the node's value, not its label.
            let (label, at) = node.label().or(node.value()).zip(node.bounds())?;
            Some(Widget {
                role: format!("{:?}", node.role()),
                label: label.into(),
                bounds: [at.x0, at.y0, at.x1, at.y1],
            })
        });
        let widgets: Vec<_> = widgets.collect();
        if widgets != self.written {
            let json = serde_json::to_vec(&widgets).map_err(anyhow::Error::from);
            if let Err(error) = json.and_then(|json| user_file::replace(&self.path, &json)) {
                log::warn!("{error:#}");
            }
            self.written = widgets;
        }
    }
}
