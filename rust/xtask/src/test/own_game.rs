//! Runs a game that was not made for Portolan: imported models, plain characters and a split screen.

use anyhow::{Result, ensure};

use crate::godot::{self, Project};
use crate::{files, in_root};

pub fn test() -> Result<()> {
    let project = Project::create("own-game-test")?;
    let mut modeller = project.headless();
    modeller.arg("--script").arg(in_root("tests/own_game/make_models.gd"));
    godot::run_cleanly(modeller)?;
    project.import()?;
    files::copy(&in_root("tests/own_game"), &project.path)?;
    project.import()?;
    let mut game = project.headless();
    game.args(["--fixed-fps", "60"]);
    ensure!(godot::run_cleanly(game)?.contains("Ran to the end"), "the game stopped early");
    Ok(())
}
