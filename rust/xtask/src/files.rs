//! Copying, linking and replacing files, in ways that work on every system.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// The files in a folder and its folders, in a fixed order, or the file itself.
pub fn under(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let mut files = Vec::new();
    for entry in fs::read_dir(path)? {
        let entry = entry?;
        if !is_litter(&entry.file_name().to_string_lossy()) {
            files.extend(under(&entry.path())?);
        }
    }
    files.sort();
    Ok(files)
}

/// Godot's imports, what Finder and Explorer leave, and Godot's copy of a DLL that it has loaded.
fn is_litter(name: &str) -> bool {
    name.starts_with('~')
        || name.starts_with("._")
        || [".godot", ".DS_Store", "Thumbs.db", "desktop.ini"].contains(&name)
}

pub fn copy(folder: &Path, to: &Path) -> Result<()> {
    for file in under(folder)? {
        let copy = to.join(file.strip_prefix(folder)?);
        fs::create_dir_all(copy.with_file_name(""))?;
        fs::copy(&file, copy).with_context(|| format!("cannot copy {}", file.display()))?;
    }
    Ok(())
}

pub fn remove_folder(folder: &Path) -> Result<()> {
    match fs::remove_dir_all(folder) {
        Err(error) if error.kind() != ErrorKind::NotFound => {
            Err(error).with_context(|| format!("cannot remove {}", folder.display()))
        }
        _ => Ok(()),
    }
}

/// Nobody finds the file half written, and a program that has loaded the old one keeps running.
pub fn write_whole(file: &Path, bytes: &[u8]) -> Result<()> {
    let folder = file.with_file_name("");
    fs::create_dir_all(&folder)?;
    let scratch = || tempfile::Builder::new().prefix("~").make_in(&folder, |it| fs::write(it, []));
    let draft = scratch()?.into_temp_path();
    fs::write(&draft, bytes)?;
    if fs::rename(&draft, file).is_ok() {
        return Ok(());
    }
    // Windows lets a loaded DLL be renamed, though not replaced. It is deleted here if it can be.
    let aside = scratch()?.into_temp_path();
    fs::rename(file, &aside)
        .and_then(|()| fs::rename(&draft, file))
        .with_context(|| format!("cannot replace {}; close Godot and try again", file.display()))
}

pub fn link(folder: &Path, link: &Path) -> Result<()> {
    if link.exists() {
        return Ok(());
    }
    link.parent().into_iter().try_for_each(fs::create_dir_all)?;
    // A link is left dangling when the checkout moves.
    let _ = fs::remove_file(link).or_else(|_| fs::remove_dir(link));
    #[cfg(unix)]
    let linked = std::os::unix::fs::symlink(folder, link);
    // A junction, unlike a symbolic link, needs no special rights.
    #[cfg(windows)]
    let linked = junction::create(folder, link);
    linked.with_context(|| {
        format!("cannot make the link {}; use a local drive that has links", link.display())
    })
}

/// Gives each text file the line ends that Git does on Windows, unless it is told not to.
pub fn end_lines_as_windows_does(folder: &Path) -> Result<()> {
    for file in under(folder)? {
        if let Some(text) = fs::read_to_string(&file).ok().filter(|text| !text.contains('\0')) {
            fs::write(file, text.replace("\r\n", "\n").replace('\n', "\r\n"))?;
        }
    }
    Ok(())
}

/// With forward slashes, as Godot and URLs have them.
pub fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copy_leaves_litter_behind() {
        let folder = tempfile::tempdir().unwrap();
        let [from, to] = ["mön jeu", "copy"].map(|name| folder.path().join(name));
        for name in ["bin/a.dll", "bin/~a.dll", ".DS_Store", "._b.gd", "b.gd", ".godot/cache"] {
            write_whole(&from.join(name), name.as_bytes()).unwrap();
        }
        copy(&from, &to).unwrap();
        let copied = under(&to).unwrap().into_iter().map(|it| fs::read_to_string(it).unwrap());
        assert_eq!(Vec::from_iter(copied), ["b.gd", "bin/a.dll"]);
        assert_eq!(fs::read_dir(&to).unwrap().count(), 2);
    }

    #[test]
    fn running_program_can_be_replaced() {
        const IS_CHILD: &str = "PORTOLAN_WAITS_FOR_INPUT";
        if std::env::var_os(IS_CHILD).is_some() {
            return drop(std::io::stdin().read_line(&mut String::new()));
        }
        let folder = tempfile::tempdir().unwrap();
        let program = folder.path().join("program.exe");
        fs::copy(std::env::current_exe().unwrap(), &program).unwrap();
        let mut command = std::process::Command::new(&program);
        command.arg("running_program").env(IS_CHILD, "1").stdin(std::process::Stdio::piped());
        // Linux calls the copy busy while another test's new process still holds it open.
        let mut tries = std::iter::repeat_with(|| command.spawn());
        let is_busy = |error: &std::io::Error| error.kind() == ErrorKind::ExecutableFileBusy;
        let mut child = tries.find(|it| !it.as_ref().is_err_and(is_busy)).unwrap().unwrap();
        write_whole(&program, b"new").unwrap();
        assert_eq!(fs::read(&program).unwrap(), b"new");
        assert!(child.wait().unwrap().success());
    }
}
