//! The examples that end each command's help.

pub const ALL: &str = "Examples:
  foveal
  foveal hall.glb --env dusk.hdr --method balanced --sigma 3
  foveal demo-march
  foveal render hall.glb --gaze 0.3,0.6 -o out.png
  foveal bench hall.glb --methods full,kfr:1.8,balanced:3
  foveal help render";

pub const VIEW: &str = "Examples:
  foveal view hall.glb --method balanced --sigma 3
  foveal view hall.glb --renderer ray --method reproject
  foveal view hall.glb --stereo-output anaglyph --fullscreen";

pub const RENDER: &str = "Examples:
  foveal render hall.glb --gaze 0.3,0.6 -o out.png
  foveal render hall.glb --move --frames 60 -o frame%04d.png
  foveal render hall.glb --renderer ray --ao-samples 16 --method full -o traced.png";

pub const BENCH: &str = "Examples:
  foveal bench hall.glb --methods full,kfr:1.8,balanced:3
  foveal bench hall.glb --stereo --methods full,kfr:2/3 --json
  foveal bench hall.glb --renderer ray --methods full,reproject,poisson,cells --frames 3";

pub const COMPARE: &str = "Examples:
  foveal compare hall.glb --method balanced --sigma 3 --move -o error.png";

pub const SWEEP: &str = "Examples:
  foveal sweep hall.glb --methods kfr,balanced --sigmas 1.8,2.4,3 --out swept";

pub const CALIBRATE: &str = "Examples:
  foveal calibrate
  foveal calibrate hall.glb --stereo-output anaglyph";

pub const STUDY: &str = "Examples:
  foveal study run staircase --out results
  foveal study run random --simulate 2/3 --out rehearsal
  foveal study report results";

pub const CAPTURE: &str = "Examples:
  foveal capture hall.glb --grid 9x9 --out hall-views";

pub const TIMINGS: &str = "Examples:
  foveal timings log.csv --trace run.json";

pub const INFO: &str = "Examples:
  foveal info hall.glb --json";

pub const GAZE: &str = "Examples:
  foveal gaze session.asc --csv";

pub const COMPLETIONS: &str = "Examples:
  foveal completions bash > ~/.local/share/bash-completion/completions/foveal
  foveal completions fish > ~/.config/fish/completions/foveal.fish";

#[cfg(test)]
mod tests {
    use clap::error::ErrorKind;
    use clap::{CommandFactory, Parser};

    use crate::commands::Cli;

    #[test]
    fn every_example_is_a_command_line_that_parses() {
        let root = Cli::command();
        let helps: Vec<_> =
            root.get_subcommands().chain([&root]).filter_map(|it| Some(it.get_after_help()?.to_string())).collect();
        assert!(helps.len() > 10);
        for line in helps.iter().flat_map(|help| help.lines().skip(1)) {
            let fault = Cli::try_parse_from(line.split_whitespace().take_while(|word| *word != ">")).err();
            assert!(fault.as_ref().is_none_or(|fault| fault.kind() == ErrorKind::DisplayHelp), "{line}: {fault:?}");
        }
    }
}
