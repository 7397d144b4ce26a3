//! Finds or installs a Rust that can build for other systems, and Zig, which links for all of them.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail};

use crate::system::System;
use crate::{loader, process, target_dir};

const ZIG_PACKAGES: [&str; 2] = ["ziglang==0.15.2", "cargo-zigbuild==0.24.1"];
/// Debian keeps the standard library's source in step with its own compiler.
const DEBIANS_RUSTC: &str = "/usr/bin/rustc";
const DEBIANS_CARGO: &str = "/usr/bin/cargo";
/// The oldest that Godot 4.6 runs on.
const OLDEST_MACOS: [(&str, &str); 2] =
    [("x86_64-apple-darwin", "10.13"), ("aarch64-apple-darwin", "11.0")];

pub struct Toolchain {
    /// The folder of programs in a Python environment that has Zig.
    zig: PathBuf,
    builds_std: bool,
}

impl Toolchain {
    pub fn provide(systems: &[System]) -> Result<Self> {
        let targets = Vec::from_iter(systems.iter().flat_map(|it| it.targets()).copied());
        let builds_std = !targets.iter().all(|target| has_std(target) || add_with_rustup(target));
        if builds_std && !has_debians_rust() {
            bail!(
                "Rust has no standard library for some of these targets. Run `rustup target add {}`. \
                 If rustup cannot be used, run `apt-get install rustc-web cargo-web rust-web-src` on Debian",
                targets.join(" ")
            );
        }
        let zig = provide_zig().with_context(|| {
            format!("cannot install {ZIG_PACKAGES:?}; that needs Python 3 with venv and pip")
        })?;
        Ok(Self { zig, builds_std })
    }

    /// `arguments` start with `rustc` or `test`.
    pub fn cargo(&self, arguments: &str, target: &str) -> Command {
        let mut cargo = process::cargo_called(self.zig.join("cargo-zigbuild"), arguments);
        cargo.arg("--release").arg("--target-dir").arg(folder());
        cargo.env("CARGO_ZIGBUILD_PYTHON_PATH", self.python());
        let [major, minor] = loader::OLDEST_GLIBC;
        let glibc = if target.contains("linux") { format!(".{major}.{minor}") } else { "".into() };
        cargo.arg("--target").arg(format!("{target}{glibc}"));
        for (_, version) in OLDEST_MACOS.iter().filter(|it| it.0 == target) {
            cargo.env("MACOSX_DEPLOYMENT_TARGET", version);
        }
        if self.builds_std {
            cargo.arg("-Zbuild-std").env("RUSTC_BOOTSTRAP", "1");
            cargo.env("CARGO", DEBIANS_CARGO).env("RUSTC", DEBIANS_RUSTC);
        }
        cargo
    }

    pub fn zig(&self) -> Command {
        let mut zig = Command::new(self.python());
        zig.args(["-m", "ziglang"]);
        zig
    }

    pub fn python(&self) -> PathBuf {
        self.zig.join(format!("python{EXE_SUFFIX}"))
    }

    pub fn version(&self) -> Result<String> {
        let rustc = if self.builds_std { DEBIANS_RUSTC } else { "rustc" };
        process::output(Command::new(rustc).arg("--version"))
    }
}

/// Apart from the ordinary builds, which may have another compiler.
pub fn folder() -> PathBuf {
    target_dir().join("systems")
}

/// A file that cargo has written.
pub fn built(target: &str, name: &str) -> PathBuf {
    folder().join(target).join("release").join(name)
}

fn has_std(target: &str) -> bool {
    let mut rustc = Command::new("rustc");
    rustc.args(["--print", "target-libdir", "--target", target]);
    process::output(&mut rustc).is_ok_and(|folder| Path::new(&folder).is_dir())
}

fn add_with_rustup(target: &str) -> bool {
    let mut rustup = Command::new("rustup");
    let is_added =
        process::run(rustup.args(["target", "add", target]).stderr(Stdio::null())).is_ok();
    println!("rustup {} {target}", if is_added { "has added" } else { "could not add" });
    is_added
}

fn has_debians_rust() -> bool {
    let sysroot = process::output(Command::new(DEBIANS_RUSTC).args(["--print", "sysroot"]));
    Path::new(DEBIANS_CARGO).is_file()
        && sysroot.is_ok_and(|it| Path::new(&it).join("lib/rustlib/src/rust/library").is_dir())
}

fn provide_zig() -> Result<PathBuf> {
    let environment = target_dir().join("zig");
    let programs = environment.join(if cfg!(windows) { "Scripts" } else { "bin" });
    let (receipt, wanted) = (environment.join("installed.txt"), ZIG_PACKAGES.join("\n"));
    if !std::fs::read_to_string(&receipt).is_ok_and(|installed| installed == wanted) {
        println!("Installing Zig into {}", environment.display());
        let python = if cfg!(windows) { "python" } else { "python3" };
        process::run(Command::new(python).args(["-m", "venv"]).arg(&environment))?;
        let mut pip = Command::new(programs.join("python"));
        process::run(pip.args(["-m", "pip", "install", "--quiet"]).args(ZIG_PACKAGES))?;
        std::fs::write(receipt, wanted)?;
    }
    Ok(programs)
}
