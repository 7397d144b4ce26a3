//! Gathers the benchmarks' figures, and holds them against the targets.

use std::collections::BTreeMap;
use std::path::{Path, absolute};

use anyhow::{Context, Result, ensure};

use crate::demo;
use crate::godot::{self, Project};
use crate::process::{self, cargo};

enum Target {
    AtLeast(f64),
    AtMost(f64),
}

pub fn run() -> Result<()> {
    let project = Project::prepare(godot::TESTS)?;
    let mut log =
        process::output(&mut cargo("bench --quiet --package portolan-world --bench generation"))?;
    println!("{log}");
    log.push('\n');
    let mut timing = project.headless();
    timing.args(["--fixed-fps", "60", "res://bench/timing.tscn"]);
    log += &godot::run_cleanly(timing)?;
    let mut drawing = project.windowed();
    drawing.arg("res://bench/drawing.tscn");
    log += &godot::run_cleanly(drawing)?;

    let pairs = log.lines().filter_map(|line| line.split_once(" = "));
    let figures: BTreeMap<_, f64> =
        pairs.filter_map(|(name, value)| Some((name, value.parse().ok()?))).collect();
    let figure = |name: &str| {
        figures.get(name).copied().with_context(|| format!("no benchmark reported \"{name}\""))
    };
    report(&[
        (
            "default map on two threads, ms",
            figure("default map on two threads, ms")?,
            Target::AtMost(1500.0),
        ),
        (
            "chunk with normals, times faster than GDScript",
            figure("GDScript chunk, ms")? / figure("land chunk at lod 0, ms")?,
            Target::AtLeast(40.0),
        ),
        (
            "main thread at 600 m/s, 99th percentile, ms",
            figure("frame p99, ms")?,
            Target::AtMost(2.0),
        ),
        (
            "plants placed, times faster than fast_poisson",
            figure("plants a second")? / figure("fast_poisson points a second")?,
            Target::AtLeast(10.0),
        ),
        ("draw calls beside a rainforest", figure("forest draw calls")?, Target::AtMost(1000.0)),
        ("triangles beside a rainforest", figure("forest triangles")?, Target::AtMost(2e6)),
        (
            "main thread beside a rainforest, 99th percentile, ms",
            figure("forest frame p99, ms")?,
            Target::AtMost(2.0),
        ),
        (
            "icosahedral globe of 100,000 tiles, ms",
            figure("Icosahedral globe, ms")?,
            Target::AtMost(2000.0),
        ),
        (
            "Fibonacci globe of 100,000 tiles, ms",
            figure("Fibonacci globe, ms")?,
            Target::AtMost(2000.0),
        ),
        ("meshing a volume chunk, ms", figure("volume chunk's mesh, ms")?, Target::AtMost(2.0)),
        ("terrain draw calls in the worst view", figure("draw calls")?, Target::AtMost(400.0)),
        ("terrain triangles in the worst view", figure("triangles")?, Target::AtMost(1e6)),
    ])
}

pub fn score_earth(heightmap: &Path, koppen_map: &Path) -> Result<()> {
    let mut command = cargo("run --quiet --package portolan-world --example score_earth --");
    command.args([absolute(heightmap)?, absolute(koppen_map)?, demo::folder()?.join("koppen.png")]);
    process::run(&mut command)
}

fn report(rows: &[(&str, f64, Target)]) -> Result<()> {
    println!();
    let mut missed = 0;
    for (name, value, target) in rows {
        let (is_met, target) = match *target {
            Target::AtLeast(bound) => (*value >= bound, format!("at least {bound}")),
            Target::AtMost(bound) => (*value <= bound, format!("at most {bound}")),
        };
        println!(
            "{name:<56}{:>10}   {target:<18}{}",
            (value * 100.0).round() / 100.0,
            if is_met { "ok" } else { "MISSED" }
        );
        missed += u32::from(!is_met);
    }
    ensure!(missed == 0, "{missed} targets were missed");
    Ok(())
}
