//! Every command in the README and the tutorial works.

use crate::command::Folder;
use crate::desktop::Desktop;

const PAGES: [&str; 2] = [include_str!("../../../README.md"), include_str!("../../../docs/tutorial.md")];
/// They run the commands that build or install Foveal, which no test can.
const SCRIPTS: [&str; 2] = [include_str!("../../../.ci/run"), include_str!("../../../scripts/slow-checks")];

fn commands() -> impl Iterator<Item = &'static str> {
    let blocks =
        PAGES.iter().flat_map(|page| page.split("```sh\n").skip(1)).map(|rest| rest.split("```").next().unwrap());
    blocks.flat_map(str::lines).map(|line| line.split('#').next().unwrap().trim()).filter(|line| !line.is_empty())
}

#[test]
fn the_commands_of_the_readme_and_the_tutorial_work_in_their_order() {
    let mut folder = Folder::new();
    std::fs::copy(folder.path("tri.gltf"), folder.path("scene.gltf")).unwrap();
    assert!(commands().count() >= 8);
    for command in commands() {
        let Some(line) = command.strip_prefix("foveal ") else {
            assert!(SCRIPTS.iter().any(|script| script.contains(command)), "no script runs `{command}`");
            continue;
        };
        // Small images keep it quick.
        let small = format!("{line} --size 96x64");
        match line.split(' ').next().unwrap() {
            "timings" | "info" | "adapters" => _ = folder.run(line),
            "render" | "bench" | "compare" | "sweep" => _ = folder.run(&small),
            "calibrate" => _ = folder.run(&format!("{line} --simulate 2.4")),
            _ => {
                let mut desktop = Desktop::launch_in(folder, &small);
                desktop.focus("^foveal - ");
                desktop.wait_for_frames();
                desktop.xdotool("key ctrl+q");
                assert!(desktop.wait_for_exit().success(), "{command}: {}", desktop.stderr());
                folder = desktop.folder;
            }
        }
    }
}
