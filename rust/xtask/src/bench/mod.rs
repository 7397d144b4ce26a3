//! Gathers the benchmarks' figures, and holds them against the targets.

mod runs;

use std::collections::BTreeMap;
use std::path::{Path, absolute};

use anyhow::{Context, Result, ensure};

use crate::demo;
use crate::process::{self, cargo};
use Target::{AtLeast, AtMost};

#[derive(Clone, Copy)]
enum Target {
    AtLeast(f64),
    AtMost(f64),
}

/// A title, a figure, the figure that it is divided by if any, and what the result should be.
type Row = (&'static str, &'static str, Option<&'static str>, Target);

const WORLDENGINE: &str = "worldengine, ms";
const MAP: &str = "default map on two threads, ms";
const EDIT: &str = "edit, drawn and solid, ms";
#[rustfmt::skip]
const ROWS: &[Row] = &[
    ("default map, ms", MAP, None, AtMost(1500.0)),
    ("default map, times as fast as worldengine", WORLDENGINE, Some(MAP), AtLeast(50.0)),
    ("terrain chunk, times as fast as GDScript", "GDScript chunk, ms", Some("land chunk at lod 0, ms"), AtLeast(100.0)),
    ("plants, times as fast as fast_poisson", "plants a second", Some("fast_poisson points a second"), AtLeast(20.0)),
    ("cold fill on one thread, to layer-proc-gen", "cold fill, layer-proc-gen, ms", Some("cold fill, one thread, ms"), AtLeast(1.0)),
    ("moving viewer on one thread, likewise", "moving viewer, layer-proc-gen, ms", Some("moving viewer, one thread, ms"), AtLeast(1.0)),
    ("cold fill on two threads, likewise", "cold fill, layer-proc-gen, ms", Some("cold fill, two threads, ms"), AtLeast(1.7)),
    ("moving viewer on two threads, likewise", "moving viewer, layer-proc-gen, ms", Some("moving viewer, two threads, ms"), AtLeast(1.7)),
    ("main thread from the start port, p99, ms", "frame p99, ms", None, AtMost(2.0)),
    ("main thread past rainforest, p99, ms", "forest frame p99, ms", None, AtMost(2.0)),
    ("main thread past rainforest, worst, ms", "forest frame worst, ms", None, AtMost(8.0)),
    ("main thread for a lighthouse chunk, ms", "lighthouse chunk on workers, ms", None, AtMost(0.3)),
    ("an edit of 20 m, drawn and solid, ms", EDIT, None, AtMost(25.0)),
    ("main thread for that edit, ms", "edit, main thread, ms", None, AtMost(1.0)),
    ("the same on 10,000 dabs, times the time", "edit on 10,000 dabs, drawn and solid, ms", Some(EDIT), AtMost(1.1)),
    ("streaming among 100,000 edits, to none", "streaming among 100,000 edits, ms", Some("streaming without edits, ms"), AtMost(1.1)),
    ("memory of 100,000 edits, MB", "100,000 edits, MB", None, AtMost(40.0)),
    ("200 far bodies, to a viewer on each", "200 bodies, frame, ms", Some("200 bodies with viewers, frame, ms"), AtMost(1.0)),
    ("5,000 far meshes on the curve, to GDScript", "5,000 meshes on the curve, ms", Some("5,000 meshes lowered by a script, ms"), AtMost(1.0)),
    ("play to ground under the ship, ms", "play to ground, ms", None, AtMost(2000.0)),
    ("play to the whole view, ms", "play to the whole view, ms", None, AtMost(5000.0)),
    ("memory above an empty project, MB", "memory above an empty project, MB", None, AtMost(400.0)),
    ("memory after a second lap, to the first", "after two laps, MB", Some("after one lap, MB"), AtMost(1.05)),
    ("quitting while generating, ms", "quitting while generating, ms", None, AtMost(500.0)),
    ("quitting while streaming, ms", "quitting while streaming, ms", None, AtMost(500.0)),
    ("16 times the corners, times the time", "large map on two threads, ms", Some(MAP), AtMost(20.0)),
    ("16 times the corners, times the memory", "large map's peak, MB", Some("default map's peak, MB"), AtMost(17.0)),
    ("icosahedral globe of 100,000 tiles, ms", "Icosahedral globe, ms", None, AtMost(2000.0)),
    ("Fibonacci globe of 100,000 tiles, ms", "Fibonacci globe, ms", None, AtMost(2000.0)),
    ("meshing a volume chunk, ms", "volume chunk's mesh, ms", None, AtMost(2.0)),
    ("draw calls beside a rainforest", "forest draw calls", None, AtMost(1000.0)),
    ("triangles beside a rainforest", "forest triangles", None, AtMost(2e6)),
    ("terrain draw calls in the worst view", "draw calls", None, AtMost(400.0)),
    ("terrain triangles in the worst view", "triangles", None, AtMost(1e6)),
];

pub fn run() -> Result<()> {
    let log = runs::all()?;
    let pairs = log.lines().filter_map(|line| line.split_once(" = "));
    let figures: BTreeMap<_, f64> =
        pairs.filter_map(|(name, value)| Some((name, value.parse().ok()?))).collect();
    let figure = |name: &str| {
        figures.get(name).copied().with_context(|| format!("no benchmark reported \"{name}\""))
    };

    println!();
    let mut missed = 0;
    for &(title, name, divisor, target) in ROWS {
        if name == WORLDENGINE && !figures.contains_key(name) {
            println!("{title:<46}not measured: see docs/performance.md");
            continue;
        }
        let (above, below) = (figure(name)?, divisor.map(figure).transpose()?);
        let value = above / below.unwrap_or(1.0);
        let (is_met, target) = match target {
            AtLeast(bound) => (value >= bound, format!("at least {bound}")),
            AtMost(bound) => (value <= bound, format!("at most {bound}")),
        };
        let sides = below.map(|below| format!("{above} / {below} =")).unwrap_or_default();
        let verdict = if is_met { "ok" } else { "MISSED" };
        println!("{title:<46}{sides:>20}{value:>11.2}   {target:<17}{verdict}");
        missed += u32::from(!is_met);
    }
    ensure!(missed == 0, "{missed} targets were missed");
    Ok(())
}

pub fn score_earth(heightmap: &Path, koppen_map: &Path) -> Result<()> {
    let mut command = cargo("run --quiet --package portolan-world --example score_earth --");
    command.args([absolute(heightmap)?, absolute(koppen_map)?, demo::folder()?.join("koppen.png")]);
    process::run(&mut command)
}
