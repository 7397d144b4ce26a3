mod editor;
mod game;
mod install;

use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::godot::{self, Project};
use crate::process::{self, cargo};
use crate::{addon, export};

/// The suites that run a second time, under Jolt.
const PHYSICS_SUITES: &str = "physics";
/// Those that run with every renderer.
const PICTURE_SUITES: &str = "renderers";

/// Each with the name that a filter is matched against.
type EndToEnd = (&'static str, fn() -> Result<()>);
const END_TO_END: [EndToEnd; 5] = [
    ("editor", editor::test),
    ("game", game::test),
    ("package", install::test_package),
    ("export", game::test_export),
    ("crates", install::test_crates),
];

pub fn run(filter: Option<&str>) -> Result<()> {
    if filter.is_none() {
        process::run(&mut cargo(
            "test --package portolan-layers --package portolan-world --package xtask",
        ))?;
    }
    let project = Project::prepare(godot::TESTS)?;
    std::thread::scope(|scope| {
        // The last tests need it, and the first leave a core free.
        let building = filter.is_none().then(|| scope.spawn(addon::build_for_export));
        run_in_godot(&project, filter.unwrap_or_default())?;
        building.map_or(Ok(()), |it| it.join().expect("building does not panic"))
    })
}

fn run_in_godot(project: &Project, filter: &str) -> Result<()> {
    let mut passed = run_suites(project, project.headless(), "GodotPhysics3D", filter)?;
    if PHYSICS_SUITES.contains(filter) {
        passed += run_suites(project, project.headless(), "Jolt Physics", PHYSICS_SUITES)?;
    }
    passed += run_suites(project, project.windowed(), "GodotPhysics3D", filter)?;
    for renderer in
        ["mobile", "gl_compatibility"].iter().filter(|_| PICTURE_SUITES.contains(filter))
    {
        let mut godot = project.windowed();
        godot.args(["--rendering-method", renderer]);
        passed += run_suites(project, godot, "GodotPhysics3D", PICTURE_SUITES)?;
    }
    for (name, test) in END_TO_END.into_iter().filter(|test| test.0.contains(filter)) {
        if name == "export" && !export::is_possible() {
            println!("The export test runs only on Linux on x86-64");
            continue;
        }
        test().with_context(|| format!("the {name} test failed"))?;
        passed += 1;
    }
    ensure!(passed > 0, "no test has \"{filter}\" in its file or name");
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
