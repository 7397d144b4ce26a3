//! Has the scripted players in tests/game play the demo.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::godot::{self, Project};
use crate::{export, files, in_root};

pub fn test() -> Result<()> {
    let project = Project::prepare(godot::DEMO)?;
    for arguments in [["--seed", "-3"].as_slice(), &["--earth"]] {
        let mut command = project.headless();
        command.args(["--", "--quit-when-settled"]).args(arguments);
        let log = godot::run_cleanly(command)?;
        ensure!(log.contains("Settled at "), "the demo did not reach its start port");
    }
    for player in ["explores", "wins", "starves", "meets_bad_saves"] {
        play(&project, player, tempfile::tempdir()?.path())?;
    }
    // Players have such saves, so the fixture must never change.
    let saves = tempfile::tempdir()?;
    files::copy(&in_root("tests/game/first_release"), saves.path())?;
    let log = play(&project, "continues", saves.path())?;
    let recorded = fs::read_to_string(saves.path().join("voyage.txt"))?;
    ensure!(said(&log, "Voyage: ")? == recorded.trim(), "an old save came back changed");
    Ok(())
}

pub fn test_export() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let [built, moved, saves] = ["built", "mön jeu", "saves"].map(|it| folder.path().join(it));
    let name = export::game(&built)?.file_name().context("it has no name")?.to_owned();
    fs::rename(built, &moved)?;
    let play_export = |player: &str| {
        let script = in_root("tests/game").join(format!("{player}.gd"));
        godot::add_autoload(&moved, &script)?;
        let mut game = Command::new(moved.join(&name));
        game.current_dir(folder.path()).args(["--headless", "--fixed-fps", "60", "--"]);
        finish(game, &saves)
    };
    let (first, second) = (play_export("trades")?, play_export("continues")?);
    ensure!(said(&first, "Voyage: ")? == said(&second, "Voyage: ")?, "the save came back changed");

    let in_editor = play(&Project::prepare(godot::DEMO)?, "trades", tempfile::tempdir()?.path())?;
    ensure!(
        said(&first, "Fingerprint: ")? == said(&in_editor, "Fingerprint: ")?,
        "the exported game has another planet than the editor"
    );
    let mut earth = Command::new(moved.join(&name));
    fs::remove_file(moved.join("override.cfg"))?;
    earth.args(["--headless", "--", "--earth", "--quit-when-settled", "--saves"]).arg(&saves);
    ensure!(godot::run_cleanly(earth)?.contains("Settled at "), "Earth did not load from the pack");
    Ok(())
}

fn play(project: &Project, player: &str, saves: &Path) -> Result<String> {
    let mut game = project.headless();
    game.args(["--fixed-fps", "60", "--script"]).arg(in_root("tests/game/run.gd"));
    game.args(["--", player]);
    finish(game, saves)
}

fn finish(mut game: Command, saves: &Path) -> Result<String> {
    game.arg("--saves").arg(saves);
    let log = godot::run_cleanly(game)?;
    ensure!(log.contains("Played to the end"), "the player stopped early");
    Ok(log)
}

fn said<'a>(log: &'a str, start: &str) -> Result<&'a str> {
    let line = log.lines().find_map(|line| line.strip_prefix(start));
    line.with_context(|| format!("the player did not print \"{start}\""))
}
