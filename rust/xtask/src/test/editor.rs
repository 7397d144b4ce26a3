//! Goes through the editor as a new user would, in a new project.

use anyhow::{Result, ensure};

use crate::godot::Project;
use crate::{files, in_root};

const SETTINGS: &str = "config_version=5

[editor_plugins]
enabled=PackedStringArray(\"res://addons/new_user/plugin.cfg\")
";

pub fn test() -> Result<()> {
    test_in(&Project::create("editor-test")?)
}

/// `project` has the addon, and nothing else.
pub fn test_in(project: &Project) -> Result<()> {
    files::copy(&in_root("tests/editor"), &project.path.join("addons").join("new_user"))?;
    std::fs::write(project.path.join("project.godot"), SETTINGS)?;
    let mut editor = project.headless();
    editor.arg("--editor");
    ensure!(project.run_cleanly(editor)?.contains("Edited to the end"), "the editor stopped early");

    let mut game = project.headless();
    game.args(["--script", "res://addons/new_user/play.gd"]);
    ensure!(project.run_cleanly(game)?.contains("Played to the end"), "the game stopped early");
    Ok(())
}
