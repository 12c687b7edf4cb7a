//! The progress bar for long commands.

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

/// It draws nothing unless standard error is a terminal.
pub fn progress_bar(steps: usize) -> ProgressBar {
    let time_left = |state: &ProgressState, text: &mut dyn std::fmt::Write| {
        if !state.eta().is_zero() {
            _ = write!(text, ", about {} left", HumanDuration(state.eta()));
        }
    };
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {msg}{left}")
        .expect("the template is well formed")
        .with_key("left", time_left);
    ProgressBar::new(steps as u64).with_style(style).with_finish(ProgressFinish::AndClear)
}
