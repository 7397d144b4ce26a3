//! Godot's files, which may be inside an exported game's pack. Use them on the main thread.

use std::path::PathBuf;
use std::sync::Arc;

use godot::classes::file_access::ModeFlags;
use godot::classes::{FileAccess, Os, ProjectSettings, ResourceUid};
use godot::prelude::*;

/// The inspector stores a file as its uid://, which hides its name and its extension.
pub fn name_of(path: &GString) -> String {
    let plain = ResourceUid::ensure_path(path);
    if plain.is_empty() { path.to_string() } else { plain.to_string() }
}

/// The error is a problem that reads on from the file's name.
pub fn read(name: &str, max_gibibytes: u64) -> Result<Arc<[u8]>, String> {
    let Some(mut file) = FileAccess::open(name, ModeFlags::READ) else {
        let advice = if is_packed(name) { ", and that it was exported" } else { "" };
        return Err(format!("it cannot be opened; check the path{advice}"));
    };
    let length = file.get_length();
    if length > max_gibibytes << 30 {
        return Err(format!("it is larger than {max_gibibytes} GiB; use a smaller one"));
    }
    Ok(file.get_buffer(length as i64).as_slice().into())
}

/// Where the system has a file that is to be written.
pub fn writable(name: &str) -> Result<PathBuf, String> {
    if is_packed(name) {
        return Err("an exported game cannot write to res://; use user://".into());
    }
    Ok(ProjectSettings::singleton().globalize_path(name).to_string().into())
}

fn is_packed(name: &str) -> bool {
    name.starts_with("res://") && Os::singleton().has_feature("template")
}
