//! Has godot-rust generate bindings for the classes in `rust/godot/classes.txt` only. All of
//! Godot's thousand would take most of a first build.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::{files, process, target_dir};

const USED_CLASSES: &str = include_str!("../../godot/classes.txt");

/// A cargo command that builds `portolan-godot` for Godot's official builds.
pub fn cargo(arguments: &str) -> Result<Command> {
    let mut command = process::cargo(arguments);
    select(&mut command, official_api()?)?;
    Ok(command)
}

pub fn official_api() -> Result<Value> {
    Ok(gdextension_api::version_4_6::load_extension_api_json().parse()?)
}

/// Makes a cargo command generate the bindings from a part of `api`.
pub fn select(cargo: &mut Command, mut api: Value) -> Result<()> {
    let used = USED_CLASSES.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    keep_classes(&mut api, used)?;
    cargo.args(["--no-default-features", "--features", "portolan-godot/custom-api"]);
    cargo.env("GDRUST_GODOT_API_JSON", store(&api)?);
    Ok(())
}

fn keep_classes<'a>(api: &mut Value, used: impl Iterator<Item = &'a str>) -> Result<()> {
    let unused = unused_classes(api, used)?;
    let is_unused = |name: &Value| {
        // Such as `Node`, `typedarray::Node` or `enum::Node.ProcessMode`.
        let mut words = name.as_str().unwrap_or_default().split([':', '.', ';', ',']);
        words.any(|word| unused.contains(word))
    };
    let needs_unused = |method: &Value| {
        let arguments = method["arguments"].as_array().into_iter().flatten();
        arguments.chain([&method["return_value"]]).any(|it| is_unused(&it["type"]))
    };
    remove(api, "singletons", |singleton| is_unused(&singleton["type"]));
    remove(api, "classes", |class| is_unused(&class["name"]));
    // They name classes in free text, and the library uses none of those that do.
    remove(api, "native_structures", |it| {
        it["format"].as_str().is_some_and(|it| it.contains("::"))
    });
    for class in api["classes"].as_array_mut().into_iter().flatten() {
        remove(class, "methods", needs_unused);
        remove(class, "signals", needs_unused);
    }
    Ok(())
}

fn unused_classes<'a>(
    api: &Value,
    used: impl Iterator<Item = &'a str>,
) -> Result<BTreeSet<String>> {
    let classes = api["classes"].as_array().context("Godot's API has no classes")?;
    let parents: BTreeMap<_, _> = classes
        .iter()
        .filter_map(|class| Some((class["name"].as_str()?, class["inherits"].as_str())))
        .collect();
    let mut unused: BTreeSet<_> = parents.keys().map(ToString::to_string).collect();
    for name in used {
        let mut class = Some(name);
        while let Some(name) = class {
            unused.remove(name);
            class = *parents.get(name).with_context(|| {
                format!("rust/godot/classes.txt names {name}, which is not a class of Godot")
            })?;
        }
    }
    Ok(unused)
}

fn remove(object: &mut Value, list: &str, is_removed: impl Fn(&Value) -> bool) {
    if let Some(items) = object.get_mut(list).and_then(Value::as_array_mut) {
        items.retain(|item| !is_removed(item));
    }
}

fn store(api: &Value) -> Result<PathBuf> {
    // The bindings are made again when the file's name changes, but not when its content does.
    let text = api.to_string();
    let file = target_dir().join(format!("extension-api-{:.16x}.json", Sha256::digest(&text)));
    if !file.exists() {
        files::write_whole(&file, text.as_bytes())?;
    }
    Ok(file)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(list: &Value) -> Vec<&str> {
        list.as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap()).collect()
    }

    #[test]
    fn ancestors_stay_and_methods_that_need_other_classes_go() {
        let mut api = official_api().unwrap();
        keep_classes(&mut api, ["Node3D", "Engine"].into_iter()).unwrap();
        assert_eq!(names(&api["classes"]), ["Engine", "Node3D", "Node", "Object"]);
        assert_eq!(names(&api["singletons"]), ["Engine"]);
        let methods = names(&api["classes"][1]["methods"]);
        assert!(methods.contains(&"get_parent_node_3d"));
        for gone in ["get_world_3d", "add_gizmo", "get_gizmos"] {
            assert!(!methods.contains(&gone), "{gone}");
        }
    }

    #[test]
    fn misspelt_class_is_named() {
        let error = keep_classes(&mut official_api().unwrap(), ["Node3d"].into_iter());
        assert!(error.unwrap_err().to_string().contains("names Node3d"));
    }
}
