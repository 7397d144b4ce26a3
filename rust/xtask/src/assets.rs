//! The tasks that write files which are committed.

use std::path::{Path, absolute};

use anyhow::{Result, ensure};

use crate::godot::{self, Project};
use crate::in_root;
use crate::process::{self, cargo};

/// A language is mixed from three.
const FEWEST_TEXTS: usize = 3;
const LINES_PER_TEXT: usize = 4;

pub fn count_letters(texts: &Path) -> Result<()> {
    let mut command = cargo("run --quiet --package portolan-world --example count_letters --");
    let counts = process::output(command.arg(absolute(texts)?))?;
    ensure!(
        counts.lines().count() >= FEWEST_TEXTS * LINES_PER_TEXT
            && counts.lines().any(|line| line == "eng"),
        "{} must hold eng.txt and at least two more texts",
        texts.display()
    );
    Ok(std::fs::write(in_root("rust/world/src/language/counts.txt"), counts)?)
}

pub fn make_models() -> Result<()> {
    let project = Project::prepare(godot::MODELS)?;
    for script in ["buildings/make_buildings", "plants/make_meshes", "make_flora", "ship/make_ship"]
    {
        let mut command = project.windowed();
        command.arg("--script").arg(format!("res://{script}.gd"));
        godot::run_cleanly(command)?;
    }
    Ok(())
}
