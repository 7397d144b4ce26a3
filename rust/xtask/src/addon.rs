//! Builds the addon, and links it into the checkout's Godot projects.

use std::env::consts::{ARCH, DLL_PREFIX, DLL_SUFFIX, OS};
use std::fs;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};

use crate::process::{cargo, run};
use crate::{in_root, target_dir};

const FOLDER: &str = "addons/portolan";

/// Builds the library that the editor loads, and with it any game that the editor runs.
pub fn build_for_editor() -> Result<()> {
    build_for_editor_with("build --package portolan-godot --features editor")
}

/// The same by another of cargo's commands, which then serves for the rest of this run.
pub fn build_for_editor_with(arguments: &str) -> Result<()> {
    static IS_BUILT: Mutex<bool> = Mutex::new(false);
    once(&IS_BUILT, || {
        run(&mut cargo(arguments))?;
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
        run(&mut cargo("build --package portolan-godot --release"))?;
        install("portolan", "release", "template", &in_root(FOLDER))
    })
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
    let folder = addon.join("bin");
    fs::create_dir_all(&folder)?;
    // Writing over a library would crash an editor that has it loaded; renaming does not.
    let fresh = folder.join("incoming");
    fs::copy(&built, &fresh).with_context(|| format!("cannot copy {}", built.display()))?;
    let library = folder.join(format!("portolan.{OS}.{feature_tag}.{ARCH}{DLL_SUFFIX}"));
    fs::rename(fresh, &library)
        .with_context(|| format!("cannot replace {}; close Godot and try again", library.display()))
}

pub fn link_into(project: &Path) -> Result<()> {
    link(&in_root(FOLDER), &project.join("addons").join("portolan"))
}

/// Godot aborts at the end of a first import unless it knows the extension from the start.
pub fn announce_to(project: &Path) -> Result<()> {
    fs::create_dir_all(project.join(".godot"))?;
    Ok(fs::write(
        project.join(".godot/extension_list.cfg"),
        "res://addons/portolan/portolan.gdextension\n",
    )?)
}

pub fn copy(folder: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy(&from, &to)? } else { _ = fs::copy(from, to)? }
    }
    Ok(())
}

pub fn link(folder: &Path, link: &Path) -> Result<()> {
    if link.exists() {
        return Ok(());
    }
    link.parent().into_iter().try_for_each(fs::create_dir_all)?;
    // A link is left dangling when the checkout moves.
    let _ = fs::remove_file(link).or_else(|_| fs::remove_dir(link));
    link_folder(folder, link)
}

#[cfg(unix)]
fn link_folder(folder: &Path, link: &Path) -> Result<()> {
    Ok(std::os::unix::fs::symlink(folder, link)?)
}

/// A junction, unlike a symbolic link, needs no special rights.
#[cfg(windows)]
fn link_folder(folder: &Path, link: &Path) -> Result<()> {
    run(std::process::Command::new("cmd").args(["/C", "mklink", "/J"]).arg(link).arg(folder))
}
