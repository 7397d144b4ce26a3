//! The systems that the package has libraries for, and what those are called.

use std::env::consts::{ARCH, OS};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum System {
    Linux,
    LinuxArm,
    Windows,
    Macos,
}

/// Which Godot loads a library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavor {
    Editor,
    /// Godot's word for an exported game.
    Template,
}

impl System {
    pub const ALL: [Self; 4] = [Self::Linux, Self::LinuxArm, Self::Windows, Self::Macos];

    /// Rust's targets. Those of one system are joined into one library.
    pub fn targets(self) -> &'static [&'static str] {
        match self {
            Self::Linux => &["x86_64-unknown-linux-gnu"],
            Self::LinuxArm => &["aarch64-unknown-linux-gnu"],
            Self::Windows => &["x86_64-pc-windows-gnu"],
            Self::Macos => &["x86_64-apple-darwin", "aarch64-apple-darwin"],
        }
    }

    pub fn library(self, flavor: Flavor) -> String {
        let (os, cpu) = self.os_and_cpu();
        library(os, flavor.tag(), cpu)
    }

    /// What cargo calls the library.
    pub fn cargos_library(self) -> &'static str {
        match self {
            Self::Linux | Self::LinuxArm => "libportolan.so",
            Self::Windows => "portolan.dll",
            Self::Macos => "libportolan.dylib",
        }
    }

    fn os_and_cpu(self) -> (&'static str, &'static str) {
        match self {
            Self::Linux => ("linux", "x86_64"),
            Self::LinuxArm => ("linux", "aarch64"),
            Self::Windows => ("windows", "x86_64"),
            Self::Macos => ("macos", "universal"),
        }
    }
}

impl fmt::Display for System {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(match self {
            Self::Linux => "Linux x86-64",
            Self::LinuxArm => "Linux ARM64",
            Self::Windows => "Windows x86-64",
            Self::Macos => "macOS",
        })
    }
}

impl Flavor {
    pub const BOTH: [Self; 2] = [Self::Editor, Self::Template];

    pub fn tag(self) -> &'static str {
        match self {
            Self::Editor => "editor",
            Self::Template => "template",
        }
    }
}

/// The name in `addons/portolan/bin` of a library that this machine builds for itself.
pub fn own_library(tags: &str) -> String {
    library(OS, tags, ARCH)
}

fn library(os: &str, tags: &str, cpu: &str) -> String {
    match os {
        // One file serves both CPUs, since Godot exports a universal game by default.
        "macos" => format!("portolan.macos.{tags}.dylib"),
        "windows" => format!("portolan.windows.{tags}.{cpu}.dll"),
        _ => format!("portolan.{os}.{tags}.{cpu}.so"),
    }
}
