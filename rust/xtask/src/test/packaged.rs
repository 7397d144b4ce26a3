//! Runs the headless suites and the editor's test with a finished package, and builds nothing. The
//! package is put where Windows users may have it: in a path with spaces and accents, with CRLF.

use std::fs::{self, File};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::{editor, run_headless_suites};
use crate::addon::FOLDER;
use crate::godot::{self, Godot, Project};
use crate::{files, in_root};

/// Those that run again with the library for exported games.
const TEMPLATE_SUITES: &str = "suites/promises";

/// What it needs is made anew inside `scratch`.
pub fn test(package: &Path, godot: &Godot, scratch: &Path, filter: &str) -> Result<()> {
    let file = File::open(package).with_context(|| format!("cannot open {}", package.display()))?;
    let mut zip = zip::ZipArchive::new(file)?;
    let root = scratch.join("mön dépôt");
    files::remove_folder(&root)?;
    let mut install = |folder: &str| {
        let project = Project::with(root.join(folder), godot.clone());
        zip.extract(&project.path)?;
        files::end_lines_as_windows_does(&project.path.join(FOLDER))?;
        anyhow::Ok(project)
    };
    let mut passed = 0;
    if "editor".contains(filter) {
        editor::test_in(&install("new project")?)?;
        passed += 1;
    }
    copy_tests(&root)?;
    let project = install(godot::TESTS)?;
    project.import()?;
    passed += run_headless_suites(&project, filter)?;
    ensure!(passed > 0, "no test has \"{filter}\" in its file or name");

    let bin = project.path.join(FOLDER).join("bin");
    for library in files::under(&bin)? {
        let name = library.strip_prefix(&bin)?.to_string_lossy().replace(".template.", ".editor.");
        fs::rename(&library, bin.join(name))?;
    }
    let passed = run_headless_suites(&project, TEMPLATE_SUITES)?;
    ensure!(passed > 0, "no test ran with the library for exported games");
    Ok(())
}

/// As in the checkout, but with copies in place of links, and without the addon.
fn copy_tests(root: &Path) -> Result<()> {
    for folder in [godot::TESTS, godot::DEMO, "tests/game", "rust/world/tests/fixtures"] {
        files::copy(&in_root(folder), &root.join(folder))?;
        files::remove_folder(&root.join(folder).join("addons"))?;
    }
    for part in godot::SHARED_WITH_TESTS {
        files::copy(&in_root(godot::DEMO).join(part), &root.join(godot::TESTS).join(part))?;
    }
    Ok(())
}
