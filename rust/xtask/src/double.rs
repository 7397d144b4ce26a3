//! Builds and checks the library for a Godot that was compiled with `precision=double`.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::godot::Project;
use crate::process::{self, cargo};
use crate::{addon, bindings, in_root};

const PACKAGE: &str = "--package portolan-godot --features double-precision";

/// Parts of the names of the classes whose numbers are `real_t` in Godot's source. Others, such as
/// `Gradient` and `MultiMesh`, take 32 bits at either precision.
const CLASSES_OF_REALS: [&str; 8] =
    ["Body3D", "Camera3D", "Curve", "Light3D", "NavigationAgent", "Node3D", "Physics", "Shape3D"];

/// Builds the library for the editor, and on request the one for exported games.
pub fn build(is_for_export_too: bool) -> Result<()> {
    let api = dump_api()?;
    ensure!(
        is_double(&api),
        "this Godot has single precision; set GODOT_BIN to an editor built with precision=double"
    );
    let addon = in_root("addons/portolan");
    process::run(&mut cargo_with(&api, &format!("build {PACKAGE} --features editor"))?)?;
    addon::install("portolan", "debug", "editor.double", &addon)?;
    if is_for_export_too {
        process::run(&mut cargo_with(&api, &format!("build {PACKAGE} --release"))?)?;
        addon::install("portolan", "release", "template.double", &addon)?;
    }
    Ok(())
}

/// With an ordinary Godot it checks against a likeness of the API, which is not fit to run.
pub fn lint() -> Result<()> {
    let mut api = dump_api()?;
    if !is_double(&api) {
        imitate_double(&mut api)?;
    }
    let mut clippy = cargo_with(&api, &format!("clippy {PACKAGE} --features editor"))?;
    process::run(clippy.args(["--", "-D", "warnings"]))
}

fn dump_api() -> Result<Value> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("project.godot"), "config_version=5\n")?;
    let mut godot = Project::at(folder.path().into())?.headless();
    process::output(godot.arg("--dump-extension-api").current_dir(folder.path()))?;
    let api = fs::read(folder.path().join("extension_api.json"));
    Ok(serde_json::from_slice(&api.context("Godot did not write its API")?)?)
}

fn is_double(api: &Value) -> bool {
    api["header"]["precision"] == "double"
}

fn imitate_double(api: &mut Value) -> Result<()> {
    api["header"]["precision"] = "double".into();
    for class in api["classes"].as_array_mut().context("Godot's API has no classes")? {
        let name = class["name"].as_str().unwrap_or_default();
        if CLASSES_OF_REALS.iter().any(|part| name.contains(part)) {
            widen_floats(class);
        }
    }
    Ok(())
}

fn widen_floats(value: &mut Value) {
    match value {
        Value::Object(fields) if fields.get("meta").is_some_and(|meta| meta == "float") => {
            fields["meta"] = "double".into();
        }
        Value::Object(fields) => fields.values_mut().for_each(widen_floats),
        Value::Array(items) => items.iter_mut().for_each(widen_floats),
        _ => {}
    }
}

fn cargo_with(api: &Value, arguments: &str) -> Result<Command> {
    let mut command = cargo(arguments);
    bindings::select(&mut command, api.clone())?;
    Ok(command)
}
