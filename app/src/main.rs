//! The `foveal` command: parses the command line, runs the command, and turns an error into an exit status.
//!
//! The modules are layered. Each imports only from rows below its own in this table, which a test enforces:
//!
//! | Modules | Job |
//! |---|---|
//! | [`commands`] | One file for each command, with its flags and its `run` |
//! | [`options`] | Groups of flags that commands share, each of which turns into a plain value |
//! | [`viewer`], [`study`] | The front ends |
//! | [`window`] | The surface, the event loop, egui and stereo output |
//! | [`playback`] | From a clock, a camera path and a gaze to views; offscreen frames; run files |
//! | [`gaze`], [`content`] | Gaze recordings and trackers; scenes and presets |
//! | [`report`], [`quality`] | Timing logs, tables and pages; image metrics |
//! | [`files`], [`device`] | Reading what users save, and atomic writes; the graphics adapter |

// These panic if the stream is closed. `report::print` and `report::note!` do not.
#![cfg_attr(not(test), deny(clippy::print_stdout, clippy::print_stderr))]

mod commands;
mod content;
mod device;
mod files;
mod gaze;
mod options;
mod playback;
mod quality;
mod report;
mod study;
mod viewer;
mod window;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    // Outside a desktop session, Mesa's device-select Vulkan layer prints an error. We sort the adapters ourselves,
    // so the layer can be switched off.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread has started.
        #[expect(unsafe_code)]
        unsafe {
            std::env::set_var("NODEVICE_SELECT", "1");
        }
    }
    device::silence_device_loss_panics();
    // Silent unless RUST_LOG is set, since wgpu also logs faults that a command reports in its own words.
    env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("off")).init();
    match commands::Cli::parse().run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            report::note!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
