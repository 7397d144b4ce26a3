//! Builds the addon, and links it into the checkout's Godot projects.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};

use crate::process::run;
use crate::system::own_library;
use crate::{bindings, files, in_root, target_dir};

pub const FOLDER: &str = "addons/portolan";

/// Builds the library that the editor loads, and with it any game that the editor runs.
pub fn build_for_editor() -> Result<()> {
    build_for_editor_with("build --package portolan-godot --features editor")
}

/// The same by another of cargo's commands, which then serves for the rest of this run.
pub fn build_for_editor_with(arguments: &str) -> Result<()> {
    static IS_BUILT: Mutex<bool> = Mutex::new(false);
    once(&IS_BUILT, || {
        run(&mut bindings::cargo(arguments)?)?;
        install("portolan", "debug", "editor", &in_root(FOLDER))
    })
}

pub fn build_all() -> Result<()> {
    build_for_editor()?;
    build_for_export()
}

/// Builds the library for exported games, which Godot calls templates.
pub fn build_for_export() -> Result<()> {
    static IS_BUILT: Mutex<bool> = Mutex::new(false);
    once(&IS_BUILT, || {
        run(&mut bindings::cargo("build --package portolan-godot --release")?)?;
        install("portolan", "release", "template", &in_root(FOLDER))
    })
}

/// Both as releases, which share most of their builds.
pub fn build_for_package() -> Result<()> {
    run(&mut bindings::cargo("build --package portolan-godot --release --features editor")?)?;
    install("portolan", "release", "editor", &in_root(FOLDER))?;
    build_for_export()
}

/// Tests run side by side, and none may find a library half installed.
fn once(is_done: &Mutex<bool>, work: impl FnOnce() -> Result<()>) -> Result<()> {
    let mut is_done = is_done.lock().unwrap_or_else(PoisonError::into_inner);
    if !*is_done {
        work()?;
        *is_done = true;
    }
    Ok(())
}

/// Puts a library that cargo has built where the addon in `addon` looks for its own.
pub fn install(name: &str, profile: &str, feature_tag: &str, addon: &Path) -> Result<()> {
    let built = target_dir().join(profile).join(format!("{DLL_PREFIX}{name}{DLL_SUFFIX}"));
    let library = fs::read(&built).with_context(|| format!("cannot read {}", built.display()))?;
    files::write_whole(&addon.join("bin").join(own_library(feature_tag)), &library)
}

pub fn link_into(project: &Path) -> Result<()> {
    files::link(&in_root(FOLDER), &project.join("addons").join("portolan"))
}

/// Godot aborts at the end of a first import unless it knows the extension from the start.
pub fn announce_to(project: &Path) -> Result<()> {
    fs::create_dir_all(project.join(".godot"))?;
    Ok(fs::write(
        project.join(".godot/extension_list.cfg"),
        "res://addons/portolan/portolan.gdextension\n",
    )?)
}
