//! Reads a library as its system's loader would, and refuses one that might not load everywhere.

mod elf;
mod mach_o;
mod pe;
#[cfg(test)]
mod tests;

use anyhow::{Result, ensure};

use crate::system::System;

/// That of Godot's own builds.
pub const OLDEST_GLIBC: [u32; 2] = [2, 28];
const ENTRY_SYMBOL: &str = "portolan_init";

/// Gives a line on what the library needs.
pub fn check(system: System, library: &[u8]) -> Result<String> {
    match system {
        System::Linux => elf::check(library, goblin::elf::header::EM_X86_64),
        System::LinuxArm => elf::check(library, goblin::elf::header::EM_AARCH64),
        System::Windows => pe::check(library),
        System::Macos => mach_o::check(library),
    }
}

fn expect_only(needed: &[&str], is_the_systems: impl Fn(&str) -> bool) -> Result<()> {
    let foreign: Vec<_> = needed.iter().filter(|name| !is_the_systems(name)).collect();
    ensure!(foreign.is_empty(), "it needs {foreign:?}, which the system does not always have");
    Ok(())
}

fn expect_entry(is_exported: bool) -> Result<()> {
    ensure!(is_exported, "it does not export {ENTRY_SYMBOL}");
    Ok(())
}
