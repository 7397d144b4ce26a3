//! Quits a game while a script layer is in the middle of a chunk on a worker.

use anyhow::{Result, ensure};

use crate::godot::{self, Project};
use crate::in_root;

pub fn test() -> Result<()> {
    let project = Project::create("quitting-test")?;
    project.import()?;
    let mut game = project.headless();
    game.arg("--script").arg(in_root("tests/quitting/mid_chunk.gd"));
    let log = godot::run_cleanly(game)?;
    let [begun, ended] = ["Chunk begun", "Chunk ended"].map(|it| log.matches(it).count());
    ensure!(begun > 0 && ended == begun, "{begun} chunks were begun, and {ended} ended");
    ensure!(begun < 10, "quitting waited for {begun} chunks, and not just those under way");
    Ok(())
}
