use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::godot::{self, Project};
use crate::process::{self, cargo};
use crate::{editor, in_root};

/// The suites that run a second time, under Jolt.
const PHYSICS_SUITES: &str = "physics";
/// Those that run with every renderer.
const PICTURE_SUITES: &str = "renderers";

pub fn run(filter: Option<&str>) -> Result<()> {
    if filter.is_none() {
        process::run(&mut cargo(
            "test --package portolan-layers --package portolan-world --package xtask",
        ))?;
    }
    let project = Project::prepare(godot::TESTS)?;
    let filter = filter.unwrap_or_default();
    let mut passed = run_suites(&project, project.headless(), "GodotPhysics3D", filter)?;
    if PHYSICS_SUITES.contains(filter) {
        passed += run_suites(&project, project.headless(), "Jolt Physics", PHYSICS_SUITES)?;
    }
    passed += run_suites(&project, project.windowed(), "GodotPhysics3D", filter)?;
    for renderer in
        ["mobile", "gl_compatibility"].iter().filter(|_| PICTURE_SUITES.contains(filter))
    {
        let mut godot = project.windowed();
        godot.args(["--rendering-method", renderer]);
        passed += run_suites(&project, godot, "GodotPhysics3D", PICTURE_SUITES)?;
    }
    if editor::NAME.contains(filter) {
        editor::test()?;
        passed += 1;
    }
    ensure!(passed > 0, "no test has \"{filter}\" in its file or name");
    if filter.is_empty() {
        run_demo()?;
    }
    Ok(())
}

/// Gives the number of tests that ran, all of which passed.
fn run_suites(project: &Project, mut godot: Command, engine: &str, filter: &str) -> Result<u32> {
    // The engine cannot be chosen on the command line.
    let settings = project.path.join("override.cfg");
    std::fs::write(&settings, format!("[physics]\n3d/physics_engine=\"{engine}\"\n"))?;
    godot.args(["--fixed-fps", "60", "res://runner/runner.tscn", "--", filter]);
    let log = godot::run_cleanly(godot);
    std::fs::remove_file(settings)?;
    let passed = log?.lines().find_map(|line| line.strip_suffix(" passed, 0 failed")?.parse().ok());
    passed.context("the tests did not run to their end")
}

fn run_demo() -> Result<()> {
    let project = Project::prepare(godot::DEMO)?;
    for arguments in [["--seed", "-3"].as_slice(), &["--earth"]] {
        let mut command = project.headless();
        command.args(["--", "--quit-when-settled"]).args(arguments);
        ensure!(
            godot::run_cleanly(command)?.contains("Settled at "),
            "the demo did not reach its start port"
        );
    }
    let mut command = project.headless();
    command.args(["--fixed-fps", "60", "--script"]).arg(in_root("tests/godot/runner/play_demo.gd"));
    ensure!(godot::run_cleanly(command)?.contains("Played to the end"), "the demo stopped early");
    Ok(())
}
