use std::process::Command;

use anyhow::Result;

use crate::godot::{self, Project};
use crate::process::{self, cargo};
use crate::{bindings, in_root};

pub fn run() -> Result<()> {
    process::run(&mut cargo("fmt --all --check"))?;
    // The two precisions exclude each other, so not all features can be on.
    let mut clippy = bindings::cargo("clippy --workspace --all-targets --features editor")?;
    clippy.args(["--", "-D", "warnings"]);
    process::timed("clippy", || process::run(&mut clippy))?;

    let folders = ["addons", godot::DEMO, "tests", godot::MODELS, "rust/reefs/godot"];
    process::run(Command::new("gdformat").arg("--check").args(folders).current_dir(in_root("")))?;
    process::run(Command::new("gdlint").args(folders).current_dir(in_root("")))?;

    // The library that the tests use, so that it is not built again after them.
    crate::test::build()?;
    // The demo's project settings make untyped declarations errors, in the addon too.
    let mut command = Project::prepare(godot::DEMO)?.headless();
    command.arg("--script").arg(in_root("tests/godot/runner/load_every_script.gd"));
    godot::run_cleanly(command).map(drop)
}
