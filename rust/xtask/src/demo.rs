//! The tasks that draw.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::godot::{self, Project};
use crate::{in_root, process, target_dir};

#[derive(clap::Args)]
pub struct Options {
    /// The planet's seed.
    #[arg(long, allow_negative_numbers = true)]
    seed: Option<i64>,
    /// Uses Earth's heightmap.
    #[arg(long)]
    earth: bool,
    /// Runs one of the examples instead. That takes a display.
    #[arg(long, value_parser = ["globe", "sprites", "volumes", "layers", "homestead", "server"], conflicts_with_all = ["seed", "earth"])]
    example: Option<String>,
}

#[derive(clap::Args)]
pub struct ScreenshotOptions {
    /// Renders only the views whose name contains this.
    filter: Option<String>,
    /// Godot's rendering method.
    #[arg(long, default_value = "forward_plus", value_parser = ["forward_plus", "mobile", "gl_compatibility"])]
    renderer: String,
}

pub fn open(options: &Options) -> Result<()> {
    let project = Project::prepare(godot::DEMO)?;
    let mut command = project.windowed();
    if let Some(name) = &options.example {
        ensure!(godot::has_display(), "an example needs a display; try `cargo xtask screenshots`");
        if name == "server" {
            return serve_and_join(&project);
        }
        return process::run(command.arg(format!("res://examples/{name}/{name}.tscn")));
    }
    command.arg("--");
    command.args(options.seed.iter().flat_map(|seed| ["--seed".into(), seed.to_string()]));
    command.args(options.earth.then_some("--earth"));
    if godot::has_display() {
        return process::run(&mut command);
    }
    command.arg("--screenshot").arg(folder()?.join("demo.png"));
    godot::run_cleanly(command).map(drop)
}

fn serve_and_join(project: &Project) -> Result<()> {
    let mut server =
        project.headless().args(["res://examples/server/server.tscn", "--", "--once"]).spawn()?;
    let played = process::run(project.windowed().arg("res://examples/server/client.tscn"));
    // It is still waiting if the client never joined.
    server.kill()?;
    server.wait()?;
    played
}

pub fn screenshots(options: &ScreenshotOptions) -> Result<()> {
    let mut command = Project::prepare(godot::TESTS)?.windowed();
    command.args([
        "--fixed-fps",
        "60",
        "--rendering-method",
        &options.renderer,
        "res://screenshots/screenshots.tscn",
        "--",
    ]);
    command.arg(folder()?).args(&options.filter);
    godot::run_cleanly(command)?;

    if options.filter.as_ref().is_none_or(|filter| "game".contains(filter)) {
        let saves = tempfile::tempdir()?;
        let mut game = Project::prepare(godot::DEMO)?.windowed();
        game.args(["--fixed-fps", "60", "--rendering-method", &options.renderer, "--script"]);
        game.arg(in_root("tests/game/run.gd")).args(["--", "poses"]).arg(folder()?);
        game.arg("--saves").arg(saves.path());
        godot::run_cleanly(game)?;
    }
    Ok(())
}

pub fn folder() -> Result<PathBuf> {
    let folder = target_dir().join("screenshots");
    std::fs::create_dir_all(&folder)?;
    Ok(folder)
}
