mod editor;
mod game;
mod install;
mod own_game;
pub mod packaged;
mod physics;
mod quitting;
mod rust_layer;

use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::godot::{self, Project, TIME_LIMIT};
use crate::process::{self, cargo, timed};
use crate::{addon, bindings, export, target_dir};
use physics::Physics;

/// Cargo chooses features by the packages that a command names. With these in every command, the
/// library and the Rust tests share one build of each crate.
const PACKAGES: &str = "--package portolan-layers --package portolan-world --package portolan-godot --features portolan-godot/editor";
/// The suites that run again with other settings of the physics.
const PHYSICS_SUITES: &str = "physics";
/// Those that run again with physical light units.
const EXPOSURE_SUITES: &str = "exposure";
const PHYSICAL_UNITS: &str = "[rendering]\nlights_and_shadows/use_physical_light_units=true\n";
/// Those that run with every renderer.
const PICTURE_SUITES: &str = "renderers";

/// Each with the name that a filter is matched against.
type EndToEnd = (&'static str, fn() -> Result<()>);
/// Two lanes that can run side by side. The first has those that share the demo's project.
const END_TO_END: [&[EndToEnd]; 2] = [
    &[("game", game::test), ("export", game::test_export)],
    &[
        ("editor", editor::test),
        ("package", install::test_package),
        ("own_game", own_game::test),
        ("quitting", quitting::test),
        ("rust_layer", rust_layer::test),
        ("crates", install::test_crates),
    ],
];

pub fn run(filter: Option<&str>) -> Result<()> {
    let Some(filter) = filter else { return run_all() };
    build()?;
    let passed = run_in_godot(&Project::prepare(godot::TESTS)?, filter)? + run_end_to_end(filter)?;
    ensure!(passed > 0, "no test has \"{filter}\" in its file or name");
    Ok(())
}

/// For daily work. It leaves out all that draws, other physics, and the end-to-end tests.
pub fn check(feature: &str) -> Result<()> {
    process::build_incrementally();
    build()?;
    let in_rust = || {
        let mut tests = rust_tests()?;
        tests.args(["--tests", "--quiet", "--", feature]);
        let log = process::log_of(tests, TIME_LIMIT, true)?;
        let passed =
            |line: &str| line.strip_prefix("test result: ok. ")?.split(' ').next()?.parse().ok();
        Ok(log.lines().filter_map::<u32, _>(passed).sum())
    };
    let project = Project::prepare(godot::TESTS)?;
    let in_godot = || run_headless_suites(&project, feature);
    let passed: u32 = side_by_side(in_godot, in_rust)?.iter().sum();
    ensure!(passed > 0, "no test has \"{feature}\" in its file or name");
    Ok(())
}

/// Most steps keep only one core busy, so they run in pairs.
fn run_all() -> Result<()> {
    side_by_side(
        || timed("the editor's library and the Rust tests' programs", build),
        || timed("the export's library", addon::build_for_export),
    )?;
    // A first import writes into folders that the two projects share.
    timed("the demo's import", || Project::prepare(godot::DEMO))?;
    let project = Project::prepare(godot::TESTS)?;
    let run_the_rest = || {
        timed("the Rust tests", || process::run(&mut rust_tests()?))?;
        timed("xtask's tests", || process::run(&mut own_tests()))?;
        // One at a time, since the suites beside them take as long with a whole core.
        END_TO_END.iter().map(|lane| run_lane(lane, "")).sum()
    };
    let [in_godot, _] = side_by_side(|| run_in_godot(&project, ""), run_the_rest)?;
    ensure!(in_godot > 0, "no test ran in Godot");
    Ok(())
}

/// The editor's library, and the Rust tests' programs with it.
pub fn build() -> Result<()> {
    addon::build_for_editor_with(&format!("build {PACKAGES} --lib --tests"))
}

fn rust_tests() -> Result<Command> {
    bindings::cargo(&format!("test {PACKAGES}"))
}

fn own_tests() -> Command {
    let mut tests = cargo("test --package xtask");
    if cfg!(windows) {
        // They link this program again, and Windows does not let cargo replace it while it runs.
        tests.arg("--target-dir").arg(target_dir().join("xtask-test"));
    }
    tests
}

fn side_by_side<T: Send>(
    first: impl FnOnce() -> Result<T>,
    second: impl FnOnce() -> Result<T> + Send,
) -> Result<[T; 2]> {
    std::thread::scope(|scope| {
        let second = scope.spawn(second);
        Ok([first()?, second.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?])
    })
}

fn run_in_godot(project: &Project, filter: &str) -> Result<u32> {
    let run = |step: &str, godot, settings: &str, filter| {
        timed(step, || run_suites(project, godot, settings, filter))
    };
    let plain = Physics::PLAIN.settings();
    let mut passed = run("the headless suites", project.headless(), &plain, filter)?;
    let others = match filter {
        "" => Physics::SOME_OTHERS.to_vec(),
        _ if filter.contains(PHYSICS_SUITES) => Physics::all_others(),
        _ => Vec::new(),
    };
    for physics in others {
        let suites = if filter.is_empty() { PHYSICS_SUITES } else { filter };
        passed += run(
            &format!("the suites under {physics}"),
            project.headless(),
            &physics.settings(),
            suites,
        )?;
    }
    passed += run("the rendered suites", project.windowed(), &plain, filter)?;
    if EXPOSURE_SUITES.contains(filter) {
        passed += run("physical light units", project.windowed(), PHYSICAL_UNITS, EXPOSURE_SUITES)?;
    }
    for renderer in
        ["mobile", "gl_compatibility"].iter().filter(|_| PICTURE_SUITES.contains(filter))
    {
        let mut godot = project.windowed();
        godot.args(["--rendering-method", renderer]);
        passed += run(&format!("the {renderer} renderer"), godot, &plain, PICTURE_SUITES)?;
    }
    Ok(passed)
}

fn run_headless_suites(project: &Project, filter: &str) -> Result<u32> {
    run_suites(project, project.headless(), &Physics::PLAIN.settings(), filter)
}

fn run_end_to_end(filter: &str) -> Result<u32> {
    let [first, second] = END_TO_END;
    Ok(side_by_side(|| run_lane(first, filter), || run_lane(second, filter))?.iter().sum())
}

fn run_lane(tests: &[EndToEnd], filter: &str) -> Result<u32> {
    let mut passed = 0;
    for &(name, test) in tests.iter().filter(|test| test.0.contains(filter)) {
        if name == "export" && !export::is_possible() {
            println!("The export test runs only on Linux on x86-64");
            continue;
        }
        timed(&format!("the {name} test"), test)?;
        passed += 1;
    }
    Ok(passed)
}

/// Gives the number of tests that ran, all of which passed.
fn run_suites(project: &Project, mut godot: Command, settings: &str, filter: &str) -> Result<u32> {
    let file = project.path.join("override.cfg");
    std::fs::write(&file, settings)?;
    // The tests' pictures are tiny, so Mesa's software driver would spend longer optimising shaders.
    godot.env("GALLIVM_PERF", "nopt");
    godot.args(["--fixed-fps", "60", "res://runner/runner.tscn", "--", filter]);
    let log = project.run_cleanly(godot);
    std::fs::remove_file(file)?;
    let passed = log?.lines().find_map(|line| line.strip_suffix(" passed, 0 failed")?.parse().ok());
    passed.context("the tests did not run to their end")
}
