//! Runs each benchmark. They all give lines of `name = value`.

use std::process::Command;
use std::time::{SystemTime, UNIX_EPOCH};

use anyhow::{Context, Result};

use crate::godot::{self, Project};
use crate::process::{self, cargo};
use crate::target_dir;

const TIME_WORLDENGINE: &str = "
import time
from worldengine.plates import world_gen
started = time.perf_counter()
world_gen('bench', 512, 256, 1, verbose=False)
print('worldengine, ms =', round(1000 * (time.perf_counter() - started)))";

pub fn all() -> Result<String> {
    let project = Project::prepare(godot::TESTS)?;
    let shown = |text: String| {
        println!("{text}");
        text + "\n"
    };
    let mut log = shown(worldengine());
    log += &shown(process::output(&mut cargo("bench --quiet --package portolan-bench"))?);
    for scene in ["timing", "script_layers", "edits", "bodies", "curve"] {
        let mut godot = project.headless();
        godot.args(["--fixed-fps", "60", &format!("res://bench/{scene}.tscn")]);
        log += &godot::run_cleanly(godot)?;
    }
    log += &shown(lifetime(&project)?);
    let mut drawing = project.windowed();
    drawing.arg("res://bench/drawing.tscn");
    Ok(log + &godot::run_cleanly(drawing)?)
}

/// Nothing, unless it is installed.
fn worldengine() -> String {
    let pythons = [target_dir().join("worldengine/bin/python"), "python3".into()];
    let time = |python| Command::new(python).args(["-c", TIME_WORLDENGINE]).output().ok();
    let done = pythons.into_iter().filter_map(time).find(|output| output.status.success());
    done.map(|output| String::from_utf8_lossy(&output.stdout).trim().into()).unwrap_or_default()
}

/// Starting, memory and quitting, which have to be timed from outside the process.
fn lifetime(project: &Project) -> Result<String> {
    let run = |mut godot: Command, mode: &str| {
        godot.args(["--script", "res://bench/lifetime.gd", "--", mode]);
        let started = now_ms()?;
        let log = godot::run_cleanly(godot)?;
        anyhow::Ok((started, log, now_ms()?))
    };
    let (started, log, ended) = run(project.headless(), "streaming")?;
    let (_, generating_log, generating_ended) = run(project.headless(), "generating")?;
    let (_, voyage_log, _) = run(project.headless(), "voyage")?;
    let empty = Project::at(target_dir().join("empty-project"))?;
    std::fs::create_dir_all(empty.path.join("bench"))?;
    std::fs::write(empty.path.join("project.godot"), "config_version=5\n")?;
    std::fs::copy(project.path.join("bench/lifetime.gd"), empty.path.join("bench/lifetime.gd"))?;
    let (_, empty_log, _) = run(empty.headless(), "empty")?;
    let figures = [
        ("play to ground, ms", number(&log, "ground")? - started),
        ("play to the whole view, ms", number(&log, "view")? - started),
        ("quitting while streaming, ms", ended - number(&log, "quit")?),
        ("quitting while generating, ms", generating_ended - number(&generating_log, "quit")?),
        (
            "memory above an empty project, MB",
            number(&voyage_log, "peak")? - number(&empty_log, "peak")?,
        ),
        ("after one lap, MB", number(&voyage_log, "lap 1")?),
        ("after two laps, MB", number(&voyage_log, "lap 2")?),
    ];
    Ok(figures.map(|(name, value)| format!("{name} = {value:.0}")).join("\n"))
}

fn now_ms() -> Result<f64> {
    Ok(SystemTime::now().duration_since(UNIX_EPOCH)?.as_secs_f64() * 1000.0)
}

fn number(log: &str, name: &str) -> Result<f64> {
    let value = |line: &str| line.strip_prefix(name)?.strip_prefix(": ")?.parse().ok();
    log.lines().find_map(value).with_context(|| format!("lifetime.gd did not report \"{name}\""))
}
