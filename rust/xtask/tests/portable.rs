//! The checkout can be made on Windows and macOS.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// Made by commands, and never committed.
const GENERATED: [&str; 8] = [
    "target",
    ".git",
    "addons/portolan/bin",
    "godot_project/addons",
    "tests/godot/addons",
    "tests/godot/examples",
    "tests/godot/ship",
    "tools/models/addons",
];
/// Windows has room for 260 letters, and Godot's imports add a folder and a hash to a file's name.
const LONGEST_PATH: usize = 100;

fn problems_in(root: &Path, folder: &Path) -> Vec<String> {
    let (mut problems, mut names) = (Vec::new(), BTreeMap::<_, PathBuf>::new());
    for entry in fs::read_dir(root.join(folder)).unwrap().map(Result::unwrap) {
        let (path, kind) = (folder.join(entry.file_name()), entry.file_type().unwrap());
        let name = entry.file_name().to_string_lossy().to_lowercase();
        let is_pythons = entry.path().join("pyvenv.cfg").exists();
        if name == ".godot" || is_pythons || GENERATED.iter().any(|it| path == Path::new(it)) {
            continue;
        }
        let mut complain = |problem: &str| problems.push(format!("{} {problem}", path.display()));
        if kind.is_symlink() {
            complain("is a link");
        }
        if !is_allowed_on_windows(&name) || path.as_os_str().len() > LONGEST_PATH {
            complain("cannot be a path on Windows");
        }
        if let Some(other) = names.insert(name, path.clone()) {
            complain(&format!("differs from {} only in case", other.display()));
        }
        if kind.is_dir() {
            problems.extend(problems_in(root, &path));
        }
    }
    problems
}

fn is_allowed_on_windows(name: &str) -> bool {
    let stem = name.split('.').next().unwrap();
    let is_port =
        stem.len() == 4 && ["com", "lpt"].contains(&stem.trim_end_matches(char::is_numeric));
    let is_device = is_port || ["con", "prn", "aux", "nul"].contains(&stem);
    let has_bad_letter = name.contains(['<', '>', ':', '"', '\\', '|', '?', '*']);
    !(is_device || has_bad_letter || name.ends_with(['.', ' ']))
}

#[test]
fn every_path_suits_every_system() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap();
    assert_eq!(problems_in(root, Path::new("")), [""; 0]);
}

#[cfg(target_os = "linux")]
#[test]
fn unsuitable_paths_are_found() {
    let root = tempfile::tempdir().unwrap();
    for name in ["Sea.gd", "sea.gd", "aux.rs", "com1.txt", "why?.md", "common.rs"] {
        fs::write(root.path().join(name), "").unwrap();
    }
    std::os::unix::fs::symlink("sea.gd", root.path().join("link")).unwrap();
    assert_eq!(problems_in(root.path(), Path::new("")).len(), 5);
}
