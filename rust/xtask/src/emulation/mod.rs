//! Tests the builds for other systems on this one.

mod bits;
mod machine;
mod neon;

use anyhow::{Result, ensure};

use crate::cross::{self, Toolchain};
use crate::godot::{self, Godot};
use crate::process::{self, timed};
use crate::system::System;
use crate::{package, test};
use machine::Machine;

/// The Godot for Windows is built with the simpler text server, no renderer and no occlusion culling.
const OF_MISSING_MODULES: [&str; 3] = [
    "not properly supported by selected Text Server",
    "editor theme color '<null>_color'",
    "Occlusion culling is disabled at build-time",
];

#[derive(clap::Args)]
pub struct Options {
    /// The systems to test.
    #[arg(default_values = ["linux", "windows", "linux-arm"])]
    systems: Vec<System>,
    /// Runs only this part.
    #[arg(long)]
    only: Option<Part>,
    /// Runs only the tests whose file or name contains this.
    #[arg(long, default_value = "")]
    filter: String,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// Compares fingerprints with this machine's, with each kind of vector instructions.
    Bits,
    /// Runs the Rust tests.
    Crates,
    /// Runs the headless suites in a real Godot, with the packaged libraries.
    Godot,
}

pub fn run(Options { systems, only, filter }: &Options) -> Result<()> {
    ensure!(
        cfg!(all(target_os = "linux", target_arch = "x86_64")),
        "this needs Debian on x86-64; to test the system that you are on, run `cargo xtask test`"
    );
    let toolchain = Toolchain::provide(systems)?;
    let machines = systems.iter().map(|&system| Ok((system, Machine::of(system, &toolchain)?)));
    let machines: Vec<_> = machines.collect::<Result<_>>()?;
    let is_chosen = |part| only.is_none_or(|only| only == part);
    if is_chosen(Part::Bits) {
        timed("the fingerprints", || bits::compare(systems, &toolchain))?;
    }
    for (system, machine) in &machines {
        if is_chosen(Part::Crates) {
            let step = format!("the Rust tests on {system}");
            timed(&step, || test_crates(*system, machine, &toolchain, filter))?;
        }
        if is_chosen(Part::Godot) {
            timed(&format!("Godot on {system}"), || test_in_godot(*system, machine, filter))?;
        }
    }
    Ok(())
}

fn test_crates(system: System, machine: &Machine, tools: &Toolchain, filter: &str) -> Result<()> {
    if system == System::Linux {
        // `cargo xtask test` runs all the others on this system.
        let mut ignored = process::cargo("test --package xtask --bins -- --ignored");
        return process::run(ignored.arg(filter).env("PYTHON_WITH_ZIG", tools.python()));
    }
    let cargo = |arguments: &str| {
        let mut cargo = tools.cargo(arguments, system.targets()[0]);
        let runner = format!("target.{}.runner={:?}", system.targets()[0], machine.words());
        cargo.args(["--no-fail-fast", "--tests", "--config", &runner, "--", filter]);
        cargo
    };
    process::run(&mut cargo("test --package portolan-layers --package portolan-world"))?;
    if system == System::Windows {
        // Wine lacks the `curl` that Windows has.
        process::run(cargo("test --package xtask").args(["--skip", "download"]))?;
    }
    Ok(())
}

fn test_in_godot(system: System, machine: &Machine, filter: &str) -> Result<()> {
    let emulated = |program| Godot { program, emulator: machine.words().into(), own_warnings: &[] };
    let godot = match system {
        System::Windows => Godot {
            own_warnings: &OF_MISSING_MODULES,
            ..emulated(godot::from_debian("debian/godot-for-windows")?)
        },
        System::LinuxArm => {
            emulated(godot::from_debian("debian/godot-for-arm")?.join("usr/bin/godot"))
        }
        _ => godot::find_or_provide()?,
    };
    let scratch = cross::folder().join(system.to_string());
    let zip = package::write(&cross::libraries(&[system])?, &scratch.join("portolan.zip"))?;
    test::packaged::test(&zip, &godot, &scratch, filter)
}
