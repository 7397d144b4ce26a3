//! Writes the zip that users install.

mod extension;

use std::fs;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::addon::{self, FOLDER};
use crate::system::System;
use crate::{cross, files, in_root, licenses, target_dir};

const EXTENSION: &str = "portolan.gdextension";

pub fn write_for_all_systems() -> Result<PathBuf> {
    write(&cross::libraries(&System::ALL)?, &usual_path())
}

pub fn write_for_this_system() -> Result<PathBuf> {
    addon::build_for_package()?;
    write_prebuilt()
}

/// It takes every library that is in the addon's `bin`, for whatever system.
pub fn write_prebuilt() -> Result<PathBuf> {
    let bin = in_root(FOLDER).join("bin");
    ensure!(bin.is_dir(), "{} is missing; leave out --prebuilt to build it", bin.display());
    write(&files::under(&bin)?, &usual_path())
}

fn usual_path() -> PathBuf {
    target_dir().join(concat!("portolan-", env!("CARGO_PKG_VERSION"), ".zip"))
}

pub fn write(libraries: &[PathBuf], path: &Path) -> Result<PathBuf> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, bytes: &[u8]| -> Result<()> {
        zip.start_file(format!("{FOLDER}/{name}"), SimpleFileOptions::default())?;
        Ok(zip.write_all(bytes)?)
    };
    let addon = in_root(FOLDER);
    for file in files::under(&addon)? {
        let name = files::with_slashes(file.strip_prefix(&addon)?);
        if name != EXTENSION && !name.starts_with("bin/") {
            add(&name, &fs::read(&file)?)?;
        }
    }
    let mut names = Vec::new();
    for library in libraries {
        let name = library.file_name().unwrap_or_default().to_string_lossy().into_owned();
        add(&format!("bin/{name}"), &fs::read(library)?)?;
        names.push(name);
    }
    let listed = extension::with_only(&fs::read_to_string(addon.join(EXTENSION))?, &names);
    add(EXTENSION, listed.as_bytes())?;
    add("LICENSE", &fs::read(in_root("LICENSE"))?)?;
    add("CREDITS.md", &fs::read(in_root("docs/credits.md"))?)?;
    add("THIRD_PARTY.txt", licenses::of_the_library()?.as_bytes())?;
    files::write_whole(path, &zip.finish()?.into_inner())?;
    println!("Wrote {}", path.display());
    Ok(path.into())
}
