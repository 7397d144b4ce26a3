//! Finds or provides Godot, and runs projects in it.

mod download;
mod locate;
mod log;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result};

use crate::{addon, files, in_root, process, target_dir};

pub use locate::{Godot, find_or_provide, from_debian};

pub const DEMO: &str = "godot_project";
pub const TESTS: &str = "tests/godot";
/// The folders of the demo that are in the tests' project too.
pub const SHARED_WITH_TESTS: [&str; 2] = ["ship", "examples"];
pub const MODELS: &str = "tools/models";
pub const TIME_LIMIT: Duration = Duration::from_secs(20 * 60);
/// How many times as long the tests wait for an emulator before they call it a hang.
pub const EMULATORS_SLOWNESS: u32 = 15;

/// One of the checkout's projects, ready to run with a freshly built addon.
pub struct Project {
    godot: Godot,
    pub path: PathBuf,
}

impl Project {
    pub fn prepare(path: &str) -> Result<Self> {
        addon::build_for_editor()?;
        let project = Self::at(in_root(path))?;
        addon::link_into(&project.path)?;
        if path == TESTS {
            for part in SHARED_WITH_TESTS {
                files::link(&in_root(DEMO).join(part), &project.path.join(part))?;
            }
        }
        project.import().map(|()| project)
    }

    pub fn import(&self) -> Result<()> {
        addon::announce_to(&self.path)?;
        let mut import = self.headless();
        import.arg("--import");
        self.log_of(import, false).map(drop)
    }

    /// A new project in the target folder, with a copy of the addon as a user would have it.
    pub fn create(name: &str) -> Result<Self> {
        addon::build_for_editor()?;
        let path = target_dir().join(name);
        files::remove_folder(&path)?;
        files::copy(&in_root("addons"), &path.join("addons"))?;
        std::fs::write(path.join("project.godot"), "config_version=5\n")?;
        Self::at(path)
    }

    pub fn at(path: PathBuf) -> Result<Self> {
        Ok(Self::with(path, find_or_provide()?))
    }

    pub fn with(path: PathBuf, godot: Godot) -> Self {
        Self { godot, path }
    }

    /// Runs one of this project's commands, and gives its log if that is clean.
    pub fn run_cleanly(&self, command: Command) -> Result<String> {
        self.log_of(command, true)
    }

    fn log_of(&self, command: Command, is_shown: bool) -> Result<String> {
        let slowness = if self.godot.emulator.is_empty() { 1 } else { EMULATORS_SLOWNESS };
        let log = process::log_of(command, slowness * TIME_LIMIT, is_shown)?;
        let is_own = |line: &&str| self.godot.own_warnings.iter().any(|it| line.contains(it));
        log::check(&Vec::from_iter(log.lines().filter(|line| !is_own(line))).join("\n"))?;
        Ok(log)
    }

    /// With the project's preset "Linux". `kind` is Godot's flag for it.
    pub fn export(&self, kind: &str, program: &Path) -> Result<()> {
        std::fs::create_dir_all(program.with_file_name(""))?;
        let mut export = self.headless();
        export.args([kind, "Linux"]).arg(program);
        let log = process::log_of(export, TIME_LIMIT, false).context(
            "cannot export; if templates are missing, install them under Editor > Manage Export Templates",
        )?;
        log::check(&log)
    }

    pub fn headless(&self) -> Command {
        let mut command = self.godot.command();
        command.args(["--headless", "--path"]).arg(&self.path);
        command
    }

    pub fn windowed(&self) -> Command {
        let mut command = self.with_display(&self.godot.program);
        command.arg("--path").arg(&self.path);
        command
    }

    /// Runs Godot, or a game that it exported, on a virtual display if there is no real one.
    pub fn with_display(&self, program: &Path) -> Command {
        if has_display() {
            return Command::new(program);
        }
        let mut command = self.godot.virtual_display();
        command.arg(program).args(["--audio-driver", "Dummy"]);
        command
    }
}

/// Has the project or the exported game in `folder` run a script beside its own.
pub fn add_autoload(folder: &Path, script: &Path) -> Result<()> {
    let script = files::with_slashes(script);
    Ok(std::fs::write(folder.join("override.cfg"), format!("[autoload]\nTest=\"*{script}\"\n"))?)
}

/// Runs Godot and gives its log. A logged error or a leak is a failure, whatever the exit code.
pub fn run_cleanly(command: Command) -> Result<String> {
    let log = process::log_of(command, TIME_LIMIT, true)?;
    log::check(&log)?;
    Ok(log)
}

pub fn has_display() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    !cfg!(target_os = "linux") || is_set("DISPLAY") || is_set("WAYLAND_DISPLAY")
}
