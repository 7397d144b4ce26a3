//! Makes a Linux release of the demo game.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::godot::{self, Project};
use crate::{addon, in_root, licenses};

/// Gives the program, which needs the files beside it.
pub fn game(folder: &Path) -> Result<PathBuf> {
    ensure!(
        is_possible(),
        "the game is exported for Linux on x86-64, and needs the library built there; elsewhere, export godot_project from the editor"
    );
    addon::build_all()?;
    let program = std::path::absolute(folder)?.join("portolan.x86_64");
    Project::prepare(godot::DEMO)?.export("--export-release", &program)?;
    fs::copy(in_root("LICENSE"), folder.join("LICENSE"))?;
    fs::copy(in_root("docs/credits.md"), folder.join("CREDITS.md"))?;
    fs::write(folder.join("THIRD_PARTY.txt"), licenses::of_the_library()?)?;
    println!("Wrote {}", program.display());
    Ok(program)
}

pub fn is_possible() -> bool {
    cfg!(all(target_os = "linux", target_arch = "x86_64"))
}
