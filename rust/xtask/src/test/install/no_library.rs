//! Opens and runs a project whose addon has no library that Godot can load.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::godot::{Project, TIME_LIMIT};
use crate::system::own_library;
use crate::{files, in_root, process};

const SETTINGS: &str = "config_version=5
[application]
run/main_scene=\"res://first.tscn\"
[editor_plugins]
enabled=PackedStringArray(\"res://addons/no_library/plugin.cfg\")
";
/// It has Portolan only through another scene.
const OUTER_SCENE: &str = "[gd_scene format=3]
[ext_resource type=\"PackedScene\" path=\"res://first.tscn\" id=\"first\"]
[node name=\"Outer\" type=\"Node\"]
[node name=\"First\" parent=\".\" instance=ExtResource(\"first\")]
";
const PLAIN_SCENE: &str = "[gd_scene format=3]\n[node name=\"Plain\" type=\"Node\"]\n";
/// Parts of what Godot itself logs about a library, before any script runs.
const GODOTS_OWN: [&str; 4] =
    ["!FileAccess::exists(path)", "dynamic library", "GDExtension", "Error loading extension"];

/// `project` has the package unzipped in it, and has never been opened.
pub fn test(project: &Project) -> Result<()> {
    let file = |name: &str| project.path.join(name);
    files::copy(&in_root("tests/package"), &project.path)?;
    fs::rename(file("no_library"), file("addons/no_library"))?;
    fs::write(file("project.godot"), SETTINGS)?;
    fs::write(file("outer.tscn"), OUTER_SCENE)?;
    fs::write(file("plain.tscn"), PLAIN_SCENE)?;
    expect_of_game(project, &["has not been imported", "Open the project in the editor"])?;

    let bin = file("addons/portolan/bin");
    let library = own_library("editor");
    fs::remove_dir_all(&bin)?;
    let missing = [&format!("{library}\" is missing"), "`cargo xtask build`"];
    expect_of_editor(project, &missing)?;
    expect_of_game(project, &missing)?;

    fs::create_dir(&bin)?;
    fs::write(bin.join(&library), "damaged")?;
    expect_of_game(project, &["could not load", &library])?;

    // It stands in for a double-precision build, which has the one tag and lacks the other.
    fs::write(file("project.godot"), format!("_custom_features=\"double\"\n{SETTINGS}"))?;
    let extension = file("addons/portolan/portolan.gdextension");
    fs::write(&extension, fs::read_to_string(&extension)?.replace(".single", ".absent"))?;
    let log = expect_of_game(project, &["has double precision", "`cargo xtask build --double`"])?;
    ensure!(!log.contains(&library), "Godot tried the ordinary library:\n{log}");
    Ok(())
}

/// Takes the library from an exported game, and runs that.
pub fn test_export(program: &Path) -> Result<()> {
    let library = program.with_file_name(own_library("template"));
    fs::remove_file(&library)?;
    // Godot ends with a failure here, since it cannot load the main scene.
    let output = Command::new(program).args(["--headless", "--quit-after", "2"]).output()?;
    let log = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.code().is_some(), "the game crashed:\n{log}");
    expect_message(&log, &[&format!("{}\" is missing", library.display()), "Install the game"])
}

fn expect_of_game(project: &Project, words: &[&str]) -> Result<String> {
    let mut game = project.headless();
    game.args(["--quit-after", "2"]);
    let log = process::log_of(game, TIME_LIMIT, false)?;
    expect_message(&log, words)?;
    Ok(log)
}

fn expect_of_editor(project: &Project, words: &[&str]) -> Result<()> {
    let mut editor = project.headless();
    editor.arg("--editor");
    let log = process::log_of(editor, TIME_LIMIT, false)?;
    expect_message(&log, words)?;
    let is_shown = |line: &str| line.starts_with("Dialog: ") && has_all(line, words);
    ensure!(log.lines().any(is_shown), "no dialog has the message:\n{log}");
    ensure!(!log.contains("Untrue: "), "the editor did harm:\n{log}");
    ensure!(log.contains("Edited to the end"), "the editor stopped early:\n{log}");
    Ok(())
}

fn expect_message(log: &str, words: &[&str]) -> Result<()> {
    let is_right = complaints(log).first().is_some_and(|line| has_all(line, words));
    ensure!(is_right, "the first error does not say {words:?}:\n{log}");
    ensure!(log.matches("ERROR: Portolan cannot run").count() == 1, "it is repeated:\n{log}");
    ensure!(!log.contains("SCRIPT ERROR"), "errors of scripts bury it:\n{log}");
    Ok(())
}

fn complaints(log: &str) -> Vec<&str> {
    let is_complaint = |line: &&str| line.contains("ERROR:") || line.contains("WARNING:");
    let is_godots = |line: &str| GODOTS_OWN.iter().any(|part| line.contains(part));
    log.lines().filter(is_complaint).filter(|line| !is_godots(line)).collect()
}

fn has_all(line: &str, words: &[&str]) -> bool {
    words.iter().all(|word| line.contains(word))
}
