//! Compares what each system and kind of CPU generates with what this machine does.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::machine::Machine;
use super::neon;
use crate::cross::{self, Toolchain};
use crate::system::System;
use crate::{process, target_dir};

/// The vector instructions that the program must report, and the model of QEMU's that has no wider.
/// QEMU has no AVX-512, so only a real CPU tries that.
const FORCED: [(&str, &str); 2] = [("SSE2", "qemu64"), ("AVX2", "max")];

pub fn compare(systems: &[System], toolchain: &Toolchain) -> Result<()> {
    let mut native = process::cargo("run --quiet --package portolan-world --example fingerprints");
    let native = process::output(&mut native)?;
    println!("{native}");
    let mut differing = 0;
    for &system in systems {
        let program = build(system, toolchain)?;
        let cpus = if system == System::LinuxArm {
            println!("{}", neon::check(&std::fs::read(&program)?)?);
            vec![("NEON", None)]
        } else {
            let forced = FORCED.map(|(vectors, cpu)| (vectors, Some(cpu)));
            [(split(&native)?.0, None)].into_iter().chain(forced).collect()
        };
        for (vectors, cpu) in cpus {
            let machine = Machine::with_cpu(system, toolchain, cpu)?;
            let others =
                differences(&native, &process::output(&mut machine.command(&program))?, vectors)?;
            let verdict = if others.is_empty() { "the same" } else { "DIFFERENT:" };
            let forced = if cpu.is_some() { "forced" } else { "" };
            println!("{system:<16}{vectors:<8}{forced:<8}{verdict} {}", others.join(", "));
            differing += u32::from(!others.is_empty());
        }
    }
    ensure!(differing == 0, "{differing} machines generate other bits than this one");
    Ok(())
}

fn build(system: System, toolchain: &Toolchain) -> Result<PathBuf> {
    if system == System::Linux {
        return Ok(target_dir().join("debug/examples/fingerprints"));
    }
    let mut cargo = toolchain
        .cargo("rustc --package portolan-world --example fingerprints", system.targets()[0]);
    // The inner loops are found by their names.
    process::run(cargo.args(["--", "-Cstrip=none"]))?;
    let program = cross::built(system.targets()[0], "examples/fingerprints");
    Ok(program.with_extension(if system == System::Windows { "exe" } else { "" }))
}

/// The vector instructions that were used, and the lines of fingerprints.
fn split(output: &str) -> Result<(&str, Vec<&str>)> {
    let mut lines = output.lines();
    let vectors = lines.next().and_then(|line| line.strip_prefix("vectors: "));
    Ok((vectors.context("the program printed no fingerprints")?, lines.collect()))
}

fn differences(native: &str, other: &str, vectors: &str) -> Result<Vec<String>> {
    let ((_, expected), (used, found)) = (split(native)?, split(other)?);
    ensure!(used == vectors, "the program used {used}, and not {vectors}");
    let missing = expected.into_iter().filter(|line| !found.contains(line));
    Ok(missing.filter_map(|line| Some(line.split_once(':')?.0.into())).collect())
}

#[cfg(test)]
mod tests {
    use super::differences;

    #[test]
    fn changed_and_missing_fingerprints_are_named() {
        let native = "vectors: AVX2\nmap: 1\ntowns: 2\nworld files: 3";
        let compare = |other| differences(native, other, "SSE2");
        assert!(
            compare("vectors: SSE2\r\nmap: 1\r\ntowns: 2\r\nworld files: 3").unwrap().is_empty()
        );
        assert_eq!(compare("vectors: SSE2\nmap: 1\ntowns: 7").unwrap(), ["towns", "world files"]);
        assert!(compare(native).is_err() && compare("").is_err());
    }
}
