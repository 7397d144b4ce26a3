//! Gathers the licences of the crates that are compiled into the library.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::process::{cargo, output};

const HEADING: &str = "\
Portolan's library contains these Rust crates, unchanged. Ship this file with your game.
Each crate's source is at the address beside it. The text of the Mozilla Public License 2.0
is at https://mozilla.org/MPL/2.0/.

";

pub fn of_the_library() -> Result<String> {
    let tree =
        "tree --package portolan-godot --edges normal,no-proc-macro --target all --prefix none";
    let tree = output(&mut cargo(tree))?;
    let used: BTreeSet<_> = tree.lines().map(|line| line.trim_end_matches(" (*)")).collect();
    let metadata: Value =
        serde_json::from_str(&output(&mut cargo("metadata --format-version 1"))?)?;

    let mut list = String::from(HEADING);
    let mut users_by_text: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for package in metadata["packages"].as_array().context("cargo lists no packages")? {
        let text = |key: &str| package[key].as_str().unwrap_or_default();
        let title = format!("{} v{}", text("name"), text("version"));
        // Portolan's own crates are listed with their folder, and so do not match.
        if used.contains(title.as_str()) {
            writeln!(list, "{title}: {}, {}", text("license"), text("repository"))?;
            for license in license_texts(Path::new(text("manifest_path")))? {
                users_by_text.entry(license).or_default().push(text("name"));
            }
        }
    }
    for (license, users) in users_by_text {
        write!(list, "\n======== {} ========\n\n{license}\n", users.join(", "))?;
    }
    Ok(list)
}

fn license_texts(manifest: &Path) -> Result<Vec<String>> {
    let files = fs::read_dir(manifest.with_file_name(""))?.flatten().filter(|file| {
        let name = file.file_name().to_string_lossy().to_uppercase();
        ["LICENSE", "LICENCE", "COPYING", "NOTICE"].iter().any(|start| name.starts_with(start))
    });
    Ok(files.filter_map(|file| Some(fs::read_to_string(file.path()).ok()?.trim().into())).collect())
}
