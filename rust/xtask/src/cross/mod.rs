//! Builds the library for any system, from any system.

mod toolchain;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use sha2::{Digest, Sha256};

use crate::system::{Flavor, System};
use crate::{bindings, files, in_root, loader, process, universal};
pub use toolchain::{Toolchain, built, folder};

const EXPORTS: &str = "rust/godot/exports.def";
/// All that a library is made from, besides the compiler and its command.
const SOURCES: [&str; 10] = [
    "Cargo.lock",
    "Cargo.toml",
    ".cargo",
    "rust/godot/Cargo.toml",
    "rust/godot/src",
    "rust/layers/Cargo.toml",
    "rust/layers/src",
    "rust/world/Cargo.toml",
    "rust/world/src",
    EXPORTS,
];

/// Gives the files of the systems' libraries, each of which has passed a loader's checks.
pub fn libraries(systems: &[System]) -> Result<Vec<PathBuf>> {
    let toolchain = Toolchain::provide(systems)?;
    let mut libraries = Vec::new();
    for &system in systems {
        for flavor in Flavor::BOTH {
            let name = system.library(flavor);
            let parts = system.targets().iter().map(|it| build(&toolchain, system, it, flavor));
            let parts = parts.collect::<Result<Vec<_>>>()?;
            let library = match name.strip_suffix(".dylib") {
                Some(identifier) => universal::sign_and_join(identifier, parts)?,
                None => parts.concat(),
            };
            let file = folder().join("bin").join(&name);
            files::write_whole(&file, &library)?;
            let report = loader::check(system, &library)
                .with_context(|| format!("{} is not fit to ship", file.display()))?;
            println!("{name}: {report}");
            libraries.push(file);
        }
    }
    Ok(libraries)
}

/// A finished library is kept until a source changes. Cargo alone would build each flavor again
/// after the other, since it writes both to one file.
fn build(toolchain: &Toolchain, system: System, target: &str, flavor: Flavor) -> Result<Vec<u8>> {
    let mut command = build_command(toolchain, system, target, flavor)?;
    let shelf = folder().join("finished").join(target).join(flavor.tag());
    let kept = shelf.join(hash_of_inputs(toolchain, &command)?);
    if !kept.exists() {
        let step = format!("the {} library for {target}", flavor.tag());
        process::timed(&step, || process::run(&mut command))?;
        files::remove_folder(&shelf)?;
        files::write_whole(&kept, &fs::read(built(target, system.cargos_library()))?)?;
    }
    Ok(fs::read(kept)?)
}

fn build_command(
    tools: &Toolchain,
    system: System,
    target: &str,
    flavor: Flavor,
) -> Result<Command> {
    let mut cargo = tools.cargo("rustc --package portolan-godot --lib --crate-type cdylib", target);
    if flavor == Flavor::Editor {
        cargo.args(["--features", "editor"]);
    }
    bindings::select(&mut cargo, bindings::official_api()?)?;
    match system {
        System::Linux | System::LinuxArm => &mut cargo,
        System::Windows => {
            cargo.arg("--").arg(format!("-Clink-arg={}", in_root(EXPORTS).display()))
        }
        System::Macos => cargo.args([
            "--",
            // A signature needs room in the header.
            "-Clink-arg=-Wl,-headerpad_max_install_names",
            "-Clink-arg=-Wl,-install_name,@rpath/libportolan.dylib",
            // Stripping takes a program that only rustup's Rust has.
            "-Cstrip=none",
        ]),
    };
    Ok(cargo)
}

fn hash_of_inputs(toolchain: &Toolchain, command: &Command) -> Result<String> {
    let mut hash = Sha256::new_with_prefix(toolchain.version()?);
    let settings = Vec::from_iter(command.get_envs().filter(|(_, value)| value.is_some()));
    hash.update(format!("{:?}{settings:?}", Vec::from_iter(command.get_args())));
    for source in SOURCES {
        for file in files::under(&in_root(source))? {
            hash.update(Sha256::digest(fs::read(file)?));
        }
    }
    Ok(format!("{:.16x}", hash.finalize()))
}
