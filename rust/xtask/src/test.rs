use anyhow::{Result, ensure};

use crate::godot::{self, Project};
use crate::process::{self, cargo};

/// The suites that run a second time, under Jolt.
const PHYSICS_SUITES: &str = "physics";

pub fn run(filter: Option<&str>) -> Result<()> {
    if filter.is_none() {
        process::run(&mut cargo(
            "test --package portolan-layers --package portolan-world --package xtask",
        ))?;
    }
    let project = Project::prepare(godot::TESTS)?;
    let filter = filter.unwrap_or_default();
    run_suites(&project, "GodotPhysics3D", filter)?;
    if PHYSICS_SUITES.contains(filter) {
        run_suites(&project, "Jolt Physics", PHYSICS_SUITES)?;
    }
    if filter.is_empty() {
        run_demo()?;
    }
    Ok(())
}

fn run_suites(project: &Project, engine: &str, filter: &str) -> Result<()> {
    // The engine cannot be chosen on the command line.
    let settings = project.path.join("override.cfg");
    std::fs::write(&settings, format!("[physics]\n3d/physics_engine=\"{engine}\"\n"))?;
    let mut command = project.headless();
    command.args(["--fixed-fps", "60", "res://runner/runner.tscn", "--", filter]);
    let log = godot::run_cleanly(command);
    std::fs::remove_file(settings)?;
    ensure!(log?.contains(" passed, 0 failed"), "the tests did not run to their end");
    Ok(())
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
    Ok(())
}
