//! The commands. Each has a module with its flags and its `run`.

mod adapters;
mod bench;
mod calibrate;
mod capture;
mod compare;
mod completions;
mod examples;
mod gaze;
mod info;
mod render;
mod study;
mod sweep;
mod timings;
mod view;

use anyhow::Result;
use clap::{Parser, Subcommand};

/// A foveated renderer: it shades finely where the viewer looks and coarsely elsewhere.
#[derive(Parser)]
#[command(name = "foveal", version, args_conflicts_with_subcommands = true, after_help = examples::ALL)]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    view: view::Arguments,
}

impl Cli {
    pub fn run(self) -> Result<()> {
        match self.command.unwrap_or(Command::View(self.view)) {
            Command::View(arguments) => view::run(&arguments),
            Command::Render(arguments) => render::run(&arguments),
            Command::Bench(arguments) => bench::run(&arguments),
            Command::Compare(arguments) => compare::run(&arguments),
            Command::Sweep(arguments) => sweep::run(&arguments),
            Command::Calibrate(arguments) => calibrate::run(&arguments),
            Command::Study(command) => study::run(&command),
            Command::Capture(arguments) => capture::run(&arguments),
            Command::Timings(arguments) => timings::run(&arguments),
            Command::Info(arguments) => info::run(&arguments),
            Command::Gaze(arguments) => gaze::run(&arguments),
            Command::Completions(arguments) => completions::run(&arguments),
            Command::Adapters(arguments) => adapters::run(&arguments),
        }
    }
}

#[derive(Subcommand)]
enum Command {
    /// Open the window (the default)
    #[command(after_help = examples::VIEW)]
    View(view::Arguments),
    /// Render to a PNG, without a window
    #[command(after_help = examples::RENDER)]
    Render(render::Arguments),
    /// Time methods against each other
    #[command(after_help = examples::BENCH)]
    Bench(bench::Arguments),
    /// Measure a method's quality against full
    #[command(after_help = examples::COMPARE)]
    Compare(compare::Arguments),
    /// Measure time and quality over a grid of settings
    #[command(after_help = examples::SWEEP)]
    Sweep(sweep::Arguments),
    /// Find your own σ in a few guided minutes, and save it as a preset
    #[command(after_help = examples::CALIBRATE)]
    Calibrate(calibrate::Arguments),
    /// Run the papers' perceptual tests, and analyse them
    #[command(subcommand, after_help = examples::STUDY)]
    Study(study::Command),
    /// Render a scene from a grid of cameras, as a light field
    #[command(after_help = examples::CAPTURE)]
    Capture(capture::Arguments),
    /// Summarise a timing log, or export it as a trace
    #[command(after_help = examples::TIMINGS)]
    Timings(timings::Arguments),
    /// Say what a scene holds and what of it is not drawn
    #[command(after_help = examples::INFO)]
    Info(info::Arguments),
    /// Say what a gaze recording holds and what of it is skipped
    #[command(after_help = examples::GAZE)]
    Gaze(gaze::Arguments),
    /// List the graphics adapters
    Adapters(adapters::Arguments),
    /// Print a completion script for a shell
    #[command(after_help = examples::COMPLETIONS)]
    Completions(completions::Arguments),
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn no_two_flags_collide() {
        super::Cli::command().debug_assert();
    }
}
