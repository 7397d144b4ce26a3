//! Writes the zip that users install.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::{addon, in_root, licenses, target_dir};

const FOLDER: &str = "addons/portolan";

/// It takes every library that is in the addon's `bin`, for whatever system.
pub fn write(is_prebuilt: bool) -> Result<PathBuf> {
    if !is_prebuilt {
        addon::build_all()?;
    }
    let path = target_dir().join(concat!("portolan-", env!("CARGO_PKG_VERSION"), ".zip"));
    let mut zip = ZipWriter::new(File::create(&path)?);
    let mut add = |name: &str, bytes: &[u8]| -> Result<()> {
        zip.start_file(format!("{FOLDER}/{name}"), SimpleFileOptions::default())?;
        Ok(zip.write_all(bytes)?)
    };
    let addon = in_root(FOLDER);
    for file in files_in(&addon)? {
        let name = file.strip_prefix(&addon)?.to_str().context("a file's name is not Unicode")?;
        add(&name.replace('\\', "/"), &fs::read(&file)?)?;
    }
    add("LICENSE", &fs::read(in_root("LICENSE"))?)?;
    add("CREDITS.md", &fs::read(in_root("docs/credits.md"))?)?;
    add("THIRD_PARTY.txt", licenses::of_the_library()?.as_bytes())?;
    zip.finish()?;
    println!("Wrote {}", path.display());
    Ok(path)
}

fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() { files.extend(files_in(&path)?) } else { files.push(path) }
    }
    files.sort();
    Ok(files)
}
