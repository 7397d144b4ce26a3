//! Builds the example of a layer in Rust, and runs it in a new project in place of the addon's library.

use anyhow::{Result, ensure};

use super::PACKAGES;
use crate::godot::{self, Project};
use crate::{addon, bindings, files, in_root, process};

/// GDScript in examples is fully typed too.
const SETTINGS: &str = "config_version=5
[debug]
gdscript/warnings/untyped_declaration=2
";

pub fn test() -> Result<()> {
    let project = Project::create("rust-layer-test")?;
    process::run(&mut bindings::cargo(&format!(
        "build {PACKAGES} --package portolan-reefs --lib --tests"
    ))?)?;
    let addon = project.path.join("addons").join("portolan");
    addon::install("reefs", "debug", "editor", &addon)?;
    files::copy(&in_root("rust/reefs/godot"), &project.path)?;
    std::fs::write(project.path.join("project.godot"), SETTINGS)?;
    project.import()?;
    let mut type_check = project.headless();
    type_check.args(["--check-only", "--script", "res://reef_layer.gd"]);
    godot::run_cleanly(type_check)?;

    std::fs::write(project.path.join("project.godot"), "config_version=5\n")?;
    let mut game = project.headless();
    game.arg("--script").arg(in_root("tests/rust_layer/check.gd"));
    ensure!(godot::run_cleanly(game)?.contains("Checked to the end"), "the check stopped early");
    Ok(())
}
