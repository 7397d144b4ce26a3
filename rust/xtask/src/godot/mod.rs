//! Finds or provides Godot, and runs projects in it.

mod download;
mod locate;
mod log;

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;

use crate::{addon, in_root, process, target_dir};

pub const DEMO: &str = "godot_project";
pub const TESTS: &str = "tests/godot";
pub const MODELS: &str = "tools/models";
const TIME_LIMIT: Duration = Duration::from_secs(20 * 60);

/// One of the checkout's projects, ready to run with a freshly built addon.
pub struct Project {
    godot: locate::Godot,
    pub path: PathBuf,
}

impl Project {
    pub fn prepare(path: &str) -> Result<Self> {
        addon::build(false)?;
        let project = Self { godot: locate::find_or_provide()?, path: in_root(path) };
        addon::link_into(&project.path)?;
        if path == TESTS {
            for part in ["ship", "examples"] {
                addon::link(&in_root(DEMO).join(part), &project.path.join(part))?;
            }
        }
        let mut import = project.headless();
        import.arg("--import");
        log::check(&process::log_of(import, TIME_LIMIT, false)?)?;
        Ok(project)
    }

    /// A new project in the target folder, with a copy of the addon as a user would have it.
    pub fn create(name: &str) -> Result<Self> {
        addon::build(false)?;
        let path = target_dir().join(name);
        if path.exists() {
            std::fs::remove_dir_all(&path)?;
        }
        addon::copy(&in_root("addons"), &path.join("addons"))?;
        std::fs::write(path.join("project.godot"), "config_version=5\n")?;
        Ok(Self { godot: locate::find_or_provide()?, path })
    }

    pub fn headless(&self) -> Command {
        let mut command = Command::new(&self.godot.program);
        command.args(["--headless", "--path"]).arg(&self.path);
        command
    }

    /// On a virtual display if there is no real one.
    pub fn windowed(&self) -> Command {
        let mut command = Command::new(&self.godot.program);
        if !has_display() {
            command = self.godot.virtual_display();
            command.arg(&self.godot.program).args(["--audio-driver", "Dummy"]);
        }
        command.arg("--path").arg(&self.path);
        command
    }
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
